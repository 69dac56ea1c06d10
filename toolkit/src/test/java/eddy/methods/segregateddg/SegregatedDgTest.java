package eddy.methods.segregateddg;

import static eddy.Refusals.assertRefused;
import static eddy.expr.Formulas.curl;
import static eddy.expr.Formulas.formula;
import static eddy.expr.Formulas.grad;
import static eddy.expr.Formulas.vector;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import eddy.core.EddyException;
import eddy.core.Vector;
import eddy.expr.Formula;
import eddy.fem.Errors;
import eddy.flow.ExactFlow;
import eddy.flow.Flow;
import eddy.flow.FlowSolution;
import eddy.flow.KEpsilon;
import eddy.mesh.Domain;
import eddy.mesh.Mesh;
import eddy.mesh.Shape;
import eddy.study.Convergence;
import eddy.study.Data;
import java.nio.file.Path;
import java.util.List;
import java.util.function.ToDoubleFunction;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Tag("slow")
@net.jqwik.api.Tag("slow")
class SegregatedDgTest {
    private static final SegregatedDg METHOD = SegregatedDg.degree(2);

    @ParameterizedTest
    @CsvSource({"TRIANGLE,2", "QUADRILATERAL,3", "TRIANGLE,4", "QUADRILATERAL,5"})
    void aSteadyPolynomialFlowIsExact(Shape shape, int degree) {
        Formula u = curl(formula("0.3 + x - 0.7*y").pow(degree + 1).plus(formula("x^2*y")))
                .times(0.2);
        Formula p = formula("x + 2*y").pow(degree - 1);
        Formula traction = grad(u).times(0.5).times(vector(1, 0)).minus(p.times(vector(1, 0)));
        FlowSolution s = Flow.on(Domain.unitSquare().mesh(shape, 3).perturbed(0.2, 1))
                .viscosity(0.5)
                .manufactured(u, p)
                .traction("right", traction)
                .using(SegregatedDg.degree(degree).quadrature(3 * degree + 1))
                .steady();
        assertEquals(0, s.velocity().errors(u).get("L2"), 1e-9);
        assertEquals(0, s.pressure().errors(p).get("L2"), 1e-8);
    }

    @Test
    void theCylindersForcesOnACurvedGmshMesh() {
        Vector force = Flow.on(Data.mesh("cylinder-coarse"))
                .viscosity(1e-3)
                .velocity("inlet", vector("1.2*y*(0.41 - y)/0.41^2", "0"))
                .noSlip("walls", "cylinder")
                .outflow("outlet")
                .using(SegregatedDg.degree(3))
                .steady()
                .force("cylinder")
                .times(500);
        assertEquals(5.5795, force.x(), 1e-3);
        assertEquals(0.01062, force.y(), 1e-4);
    }

    @Property(tries = 4, seed = "8")
    void aUniformScalarStaysSoOnlyAtThePressuresDegree(@ForAll long seed) {
        Flow cavity = Flow.on(Domain.unitSquare().quadrilaterals(4).perturbed(0.2, seed))
                .viscosity(0.02)
                .velocity("top", vector(1, 0))
                .noSlip()
                // No dye enters at this wall. Its value keeps the run from taking the level 1 out.
                .species(
                        "dye", dye -> dye.initial(formula(1)).value("bottom", 0).flux(0));
        ToDoubleFunction<SegregatedDg> error = method ->
                cavity.using(method).until(0.3).field("dye").errors("1").get("L2");
        assertEquals(0, error.applyAsDouble(METHOD), 1e-11);
        assertTrue(error.applyAsDouble(METHOD.scalarDegree(2)) > 1e-3);
    }

    private static Flow manufactured(Formula u, Formula k, Formula epsilon) {
        return Flow.on(Domain.unitSquare())
                .viscosity(0.01)
                .manufactured(u, formula("x*y"))
                .turbulence(KEpsilon.standard().manufactured(k, epsilon));
    }

    @Test
    void aManufacturedTurbulentFlowConverges() {
        Formula u = curl(formula("0.3*sin(2*x + t)*cos(y)")),
                k = formula("0.3*exp(0.5*sin(2*x - y + t))"),
                epsilon = formula("0.2 + 0.1*cos(x + 2*y)*t");
        for (SegregatedDg method : List.of(METHOD, METHOD.dampedSources())) {
            var study = Convergence.over("n", 4, 8).run(n -> {
                FlowSolution s = manufactured(u, k, epsilon)
                        .using(method)
                        .resolution(n)
                        .timeStep(0.2 / n)
                        .until(0.5);
                return Errors.of("u", s.velocity().errors(u).get("L2"))
                        .and("k", s.field("k").errors(k).get("L2"))
                        .and("epsilon", s.field("epsilon").errors(epsilon).get("L2"));
            });
            for (String name : study.quantities()) assertTrue(study.order(name) > 1.75, study.toString());
        }
    }

    @Test
    void aTurbulentChannelBalancesItsForceAndFollowsTheWallLaw() {
        Mesh mesh = Domain.rectangle(0, 0, 1, 2).periodic("x").graded("y", 10).quadrilaterals(3, 16);
        FlowSolution s = Flow.on(mesh)
                .viscosity(1 / 2000.0)
                .bodyForce(vector(1, 0))
                .initial(vector(20, 0))
                .turbulence(KEpsilon.standard()
                        .initial(2, 5)
                        .wallFunction("top", 0.03)
                        .wallFunction("bottom", 0.03))
                .using(METHOD)
                .steady();
        assertEquals(1, s.force("bottom").x(), 1e-3);
        // The friction velocity is 1, and in equilibrium k = 1/√C_μ.
        assertEquals(1 / 0.3, s.field("k").at(0.5, 0), 0.25);
        assertEquals(Math.log(9 * 60) / 0.41, s.velocity().at(0.5, 0).x(), 0.6);
    }

    @Test
    void aSuddenStreamOverACoarseStepSettles() {
        Mesh mesh = Domain.rectangle(-1, -1, 9, 2).quadrilaterals(15, 9).keep(c -> c.x() > 1 || c.y() > 0, "step");
        KEpsilon model = KEpsilon.standard().initial(0.008, 0.008).value("left", 0.008, 0.008);
        for (String wall : List.of("top", "step", "bottom")) model = model.wallFunction(wall, 0.02);
        FlowSolution s = Flow.on(mesh)
                .viscosity(2e-5)
                .velocity("left", vector(1, 0))
                .outflow("right")
                .turbulence(model)
                .using(METHOD)
                .steady();
        assertTrue(s.velocity().at(3, -1).x() < 0 && s.velocity().at(8.5, -1).x() > 0);
        assertEquals(2, s.flowRate("right"), 1e-9);
    }

    @Test
    void aLeakThroughAPlainWallStopsTheRunAndIsNamed() {
        // Cells as wide as the channel, and a viscosity whose penalty cannot hold the wall.
        Flow stream = Flow.on(Domain.rectangle(0, 0, 4, 1).triangles(4, 2))
                .viscosity(1e-6)
                .velocity("left", vector(1, 0))
                .outflow("right")
                .slip("bottom", "top")
                .bodyForce(vector("0", "5*exp(-10*((x - 1.5)^2 + (y - 0.7)^2))"));
        String message = assertThrows(
                        EddyException.class,
                        () -> stream.using(METHOD.plainWalls()).timeStep(0.01).until(10))
                .getMessage();
        assertTrue(message.contains("crosses the wall") && message.contains("plainWalls()"), message);
        assertTrue(stream.using(METHOD).timeStep(0.01).until(10).velocity().norm() < 4);
    }

    @Test
    void aTurbulentRunResumesToTheSameBits(@TempDir Path folder) {
        var run = manufactured(curl(formula("0.3*sin(2*x + t)*cos(y)")), formula("0.3 + 0.1*x*t"), formula(0.2))
                .using(METHOD)
                .resolution(4)
                .timeStep(0.02);
        String file = folder.resolve("run.eddy").toString();
        run.checkpoint(file).until(0.1);
        assertArrayEquals(
                run.at(0.1, 0.2).get(1).field("k").values(),
                run.checkpoint(file).until(0.2).field("k").values());
    }

    @Test
    void aHeatedCavityHasItsNusseltNumber() {
        FlowSolution s = Flow.on(Domain.unitSquare())
                .viscosity(0.71)
                .noSlip()
                .buoyancy(vector(0, 0.71e4), 0.5)
                .temperature(
                        t -> t.diffusivity(1).value("left", 1).value("right", 0).flux(0))
                .using(SegregatedDg.degree(3))
                .resolution(6)
                .steady();
        assertEquals(2.243, s.nusselt("left", 1, 1), 0.02);
        assertEquals(0, s.heatFlow("left") + s.heatFlow("right"), 1e-4);
    }

    @Test
    void theDefaultStepIsStableAtAHighReynoldsNumber() {
        for (Shape shape : List.of(Shape.TRIANGLE, Shape.QUADRILATERAL)) {
            Formula u = ExactFlow.taylorGreen(1e-7).velocity().times(0.01).plus(vector(1, 0));
            Flow stream = Flow.on(Domain.unitSquare().periodic().mesh(shape, 4))
                    .viscosity(3e-4)
                    .initial(u);
            assertTrue(stream.using(METHOD)
                            .until(10)
                            .velocity()
                            .errors(vector(1, 0))
                            .get("L2")
                    < 0.008);
        }
    }

    @Test
    void badInputIsRefusedByName() {
        Flow channel = Flow.on(Domain.unitSquare())
                .viscosity(0.01)
                .velocity("left", vector(1, 0))
                .outflow("right")
                .slip("top", "bottom");
        assertRefused(
                "initial epsilon",
                () -> channel.turbulence(KEpsilon.standard().initial(1, 0).value("left", 1, 1))
                        .using(METHOD));
        assertRefused(
                "The given k is",
                () -> channel.turbulence(KEpsilon.standard()
                                .initial(0.01, 0.01)
                                .value("left", formula("0.01*(t < 0.1)"), formula(0.01)))
                        .using(METHOD)
                        .resolution(4)
                        .until(0.3));
        assertRefused("not turbulent", () -> channel.using(METHOD.eddyViscosity(formula(1))));
        assertRefused("2 to 5", () -> SegregatedDg.degree(1));
        assertRefused("1 to 2", () -> METHOD.bdf(3));
    }
}
