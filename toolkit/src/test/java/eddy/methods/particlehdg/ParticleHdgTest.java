package eddy.methods.particlehdg;

import static eddy.Refusals.assertRefused;
import static eddy.expr.Formulas.div;
import static eddy.expr.Formulas.formula;
import static eddy.expr.Formulas.vector;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import eddy.core.internal.Parallel;
import eddy.expr.Formula;
import eddy.fem.Forms;
import eddy.flow.Flow;
import eddy.flow.FlowSolution;
import eddy.mesh.Domain;
import eddy.mesh.Mesh;
import eddy.mesh.Polygon;
import eddy.methods.taylorhood.TaylorHood;
import java.util.Arrays;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

class ParticleHdgTest {
    @Test
    void taylorGreenHasThePublishedErrorOnAnyThreadCount() {
        Formula exact = vector("-cos(pi*x)*sin(pi*y)", "sin(pi*x)*cos(pi*y)").times(formula("exp(-0.004*pi^2*t)"));
        Supplier<FlowSolution> run =
                () -> Flow.on(Domain.rectangle(-1, -1, 1, 1).periodic())
                        .viscosity(2e-3)
                        .initial(exact)
                        .using(ParticleHdg.degree(2).theta(1).particlesPerCell(50))
                        .resolution(14)
                        .timeStep(0.05)
                        .until(2);
        FlowSolution end = run.get();
        assertEquals(0.226, end.velocity().errors(exact).get("L2"), 0.002);
        assertEquals(0, Forms.integral(div(end.velocity()).pow(2)), 1e-12);
        assertEquals(
                50 * 2 * 14 * 14, Arrays.stream(end.field("particles").values()).sum());
        assertArrayEquals(
                end.pressure().values(), Parallel.serially(run).pressure().values());
    }

    @Test
    void aChannelBetweenTwoPressuresKeepsItsParabolaAndItsParticles() {
        Formula exact = vector("4*y*(1 - y)", "0");
        FlowSolution end = Flow.on(
                        Domain.rectangle(0, 0, 2, 1).quadrilaterals(4).mapped(vector("x*(1 + x)/3", "y")))
                .viscosity(0.1)
                .initial(exact)
                .pressure("left", 1.6)
                .outflow("right")
                .noSlip()
                .using(ParticleHdg.degree(2))
                .until(3);
        assertEquals(0, end.velocity().errors(exact).get("L2"), 1e-6);
        assertEquals(0.8, end.force("bottom").x(), 1e-5);
        assertTrue(Arrays.stream(end.field("particles").values()).allMatch(n -> n >= 18 && n <= 80));
    }

    @Test
    void theForceOnABodyIsTaylorHoodsOnTheSamePolygon() {
        Mesh mesh = Polygon.of(0, 0, 2, 0, 2, 1, 0, 1)
                .sides("wall", "out", "wall", "in")
                .circularHole("body", 0.7, 0.5, 0.2)
                .triangles(0.1)
                .moved((v, p) -> p);
        Flow flow = Flow.on(mesh)
                .viscosity(0.1)
                .velocity("in", vector("4*y*(1 - y)", "0"))
                .outflow("out")
                .noSlip();
        double drag = flow.using(TaylorHood.degree(2)).steady().force("body").x();
        assertEquals(
                drag, flow.using(ParticleHdg.degree(2)).until(1.5).force("body").x(), 0.015 * drag);
        // The paper's formula is of first order, and so further off.
        double byFlux = flow.using(ParticleHdg.degree(2).fluxForces())
                .until(1.5)
                .force("body")
                .x();
        assertTrue(Math.abs(byFlux / drag - 1) > 0.015 && Math.abs(byFlux / drag - 1) < 0.15, "" + byFlux / drag);
    }

    @Test
    void badSettingsAreRefused() {
        assertRefused("1, 2 or 3", () -> ParticleHdg.degree(4));
        assertRefused("between 0.5 and 1", () -> ParticleHdg.degree(2).theta(0.2));
        assertRefused(
                "along x or y",
                () -> Flow.on(Domain.unitSquare().triangles(2).mapped(vector("x + y/2", "y")))
                        .viscosity(1)
                        .slip()
                        .using(ParticleHdg.degree(1)));
    }
}
