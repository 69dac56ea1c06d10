package eddy.flow;

import static eddy.Refusals.assertRefused;
import static eddy.expr.Formulas.formula;
import static eddy.expr.Formulas.vector;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import eddy.core.Vector;
import eddy.expr.Formula;
import eddy.fem.Field;
import eddy.fem.Space;
import eddy.mesh.Domain;
import eddy.mesh.Mesh;
import eddy.mesh.Polygon;
import eddy.mesh.TestMeshes;
import eddy.methods.taylorhood.TaylorHood;
import eddy.plot.Curve;
import org.junit.jupiter.api.Test;

class WallDataTest {
    private static final Mesh RING = TestMeshes.rounded(TestMeshes.ring(6));

    private static FlowSolution of(Mesh mesh, Formula velocity, String pressure) {
        Space space = Space.lagrange(mesh, 2);
        Flow flow = Flow.on(mesh)
                .viscosity(0.5)
                .noSlip()
                .temperature(t -> t.diffusivity(2).value(0));
        return new FlowSolution(flow, 0, space.vector().interpolate(velocity), space.interpolate(formula(pressure)))
                .with("temperature", space.interpolate(formula("x*y + z")));
    }

    @Test
    void aClosedBodyIsGoneRoundClockwiseFromTheLeft() {
        Field field = Space.lagrange(RING, 2).interpolate(formula("y"));
        for (int radius = 1; radius <= 2; radius++) {
            String wall = radius == 1 ? "inner" : "outer";
            Curve curve = field.along(wall), positions = field.along(wall, "x");
            assertEquals(2 * Math.PI * radius, curve.x(curve.count() - 1), 2e-3);
            for (int i = 0; i < curve.count(); i++) {
                assertEquals(radius * Math.sin(curve.x(i) / radius), curve.y(i), 2e-3);
                assertEquals(-radius * Math.cos(curve.x(i) / radius), positions.x(i), 2e-3);
            }
        }
        assertRefused("\"s\"", () -> field.along("inner", "angle"));
    }

    @Test
    void taylorCouetteFlowHasItsTorqueShearAndHeatFlux() {
        FlowSolution solution = Flow.on(RING)
                .viscosity(0.1)
                .velocity("inner", vector("-y", "x"))
                .noSlip()
                .temperature(t -> t.diffusivity(1).value("inner", 1).value("outer", 0))
                .using(TaylorHood.degree(2))
                .steady();
        assertEquals(
                -1.6 * Math.PI / 3, solution.moment("inner", new Vector(0, 0)).z(), 0.02);
        assertEquals(
                1.6 * Math.PI / 3, solution.moment("outer", new Vector(5, 3)).z(), 0.005);
        assertEquals(0.8 / 3, solution.wallShear("inner").min(), 0.003);
        assertEquals(0.8 / 3, solution.wallShear("inner").max(), 0.003);
        assertEquals(-0.2 / 3, solution.wallShear("outer").mean(), 0.001);
        assertEquals(1 / Math.log(2), solution.heatFlux("inner").mean(), 0.015);
    }

    @Test
    void aWallStandsAgainstXUnlessItTurnsAcross() {
        Mesh mesh = Polygon.of(0, 1, 1, 1, 1, 0, 3, 0, 3, 2, 0, 2)
                .sides("step", "step", "step", "end", "roof", "end")
                .triangles(0.3);
        FlowSolution solution = of(mesh, vector("y", "-3*x"), "0");
        assertEquals("x", solution.wallShear("roof").xLabel());
        assertEquals(1, solution.wallShear("roof").at(1), 1e-12);
        Curve step = solution.wallShear("step");
        assertEquals("arc length", step.xLabel());
        assertArrayEquals(new double[] {-1, 1, -1}, new double[] {step.at(0.5), step.at(1.5), step.at(3)}, 1e-12);
        Curve ends = solution.pressure().along("end");
        assertEquals(3, ends.x(ends.count() - 1), 1e-12);
        assertEquals(0, ends.mean(), 1e-12);
    }

    @Test
    void aSurfaceHasItsShearHeatFluxAndMoment() {
        FlowSolution solution = of(Domain.unitCube().tetrahedra(3), vector("y*(1 + z)", "y^2", "2*y"), "x");
        assertEquals(
                0,
                solution.wallShearField("bottom")
                        .at(0.3, 1e-4, 0.6)
                        .minus(new Vector(0.8, 0, 1))
                        .norm(),
                1e-3);
        assertEquals(-2 * 0.3, solution.heatFluxField("bottom").at(0.3, 0, 0.6), 1e-9);
        // The traction there is ((1 + z)/2, -x, 1).
        Vector moment = solution.moment("bottom", new Vector(0, 1, 0));
        assertEquals(
                0,
                moment.minus(new Vector(0.25 - 1, 5.0 / 12 - 0.5, 0.75 - 1.0 / 3))
                        .norm(),
                1e-12);
        assertRefused("wallShearField", () -> solution.wallShear("bottom"));
    }

    @Test
    void vorticityAndQInThreeDimensions() {
        FlowSolution solution = of(Domain.unitCube().hexahedra(2), vector("-3*y + x", "3*x - y", "2*x"), "0");
        assertEquals(
                0,
                solution.vorticity()
                        .vector()
                        .at(0.3, 0.2, 0.7)
                        .minus(new Vector(0, -2, 6))
                        .norm(),
                1e-12);
        assertEquals(9 - 1, solution.qCriterion().at(0.3, 0.2, 0.7), 1e-12);
    }

    @Test
    void extremesLieBetweenTheNodes() {
        for (Mesh mesh : new Mesh[] {
            Domain.unitSquare().triangles(5),
            Domain.unitCube().hexahedra(2),
            Domain.unitCube().tetrahedra(2)
        }) {
            Field field = Space.lagrange(mesh, 2).interpolate(formula("2 - (x - 0.31)^2 - 3*(y - 0.77)^2 - z"));
            assertEquals(2, field.max(), 1e-12);
            assertEquals(0, field.argMax().minus(new Vector(0.31, 0.77)).norm(), 1e-6);
            assertEquals(
                    0,
                    field.argMin().minus(new Vector(1, 0, mesh.dimension() - 2)).norm(),
                    1e-12);
        }
        assertEquals(
                2,
                Space.lagrange(RING, 2)
                        .vector()
                        .interpolate(vector("-y", "x"))
                        .vector()
                        .max(),
                1e-5);
    }

    @Test
    void aLineHasAGapAtEachHoleHoweverThin() {
        Mesh mesh = Polygon.of(0, 0, 4, 0, 4, 1, 0, 1)
                .circularHole("pin", 1, 0.5, 0.2)
                .hole("blade", 3.004, 0.4, 3.006, 0.4, 3.006, 0.6, 3.004, 0.6)
                .triangles(0.3);
        Curve line = Space.lagrange(mesh, 2).interpolate(formula("x - 1")).along(0, 0.5, 4, 0.5);
        assertRefused("gap", () -> line.at(1.1));
        assertRefused("gap", () -> line.at(3.005));
        assertRefused("gap", () -> line.between(0.5, 2).at(0.9));
        assertEquals(-0.202, line.at(0.798), 1e-9);
        assertEquals(0, line.zeros().length);
        assertEquals((4 - 0.002 * 2.005) / (4 - 0.402), line.mean(), 2e-3);
        assertTrue(line.plot().xchart().getTitle().isEmpty());
    }

    @Test
    void aSpectrumGivesFrequenciesAndAmplitudesFromUnevenSamples() {
        Curve times = Curve.of(s -> 100 + s + 0.4 * Math.sin(s), 0, 20, 1500);
        Formula signal = formula("300 + 2*sin(2*pi*1.37*x) + 0.01*cos(2*pi*4.11*x)");
        Curve spectrum = Curve.of(times.y(), times.map(signal::at).y()).spectrum();
        assertEquals(1.37, spectrum.argMax(), 2e-3);
        assertEquals(2, spectrum.max(), 2e-3);
        assertEquals(4.11, spectrum.between(3, 30).argMax(), 2e-3);
        assertEquals(0.01, spectrum.between(3, 30).max(), 1e-4);
        assertRefused("samples", () -> Curve.of(x -> x, 0, 1, 3).spectrum());
    }
}
