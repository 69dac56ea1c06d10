package eddy.methods;

import static eddy.Refusals.assertRefused;
import static eddy.expr.Formulas.formula;
import static eddy.expr.Formulas.vector;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import eddy.core.Vector;
import eddy.core.internal.Parallel;
import eddy.expr.Formula;
import eddy.fem.Field;
import eddy.flow.ExactFlow;
import eddy.flow.Feature;
import eddy.flow.Flow;
import eddy.flow.FlowMethod;
import eddy.flow.FlowSolution;
import eddy.flow.Transport;
import eddy.linalg.Vectors;
import eddy.mesh.Body;
import eddy.mesh.Domain;
import eddy.methods.finitepoint.FinitePoint;
import eddy.methods.hybridpressure.HybridPressure;
import eddy.methods.spectralsph.SpectralSph;
import eddy.methods.upwindkernel.UpwindKernel;
import eddy.particles.Kernel;
import eddy.particles.PointCloud;
import eddy.study.Convergence;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** What the conformance tests leave out: bodies, forces, openings, variants and published values. */
class MeshfreeTest {
    static Stream<FlowMethod> withBodies() {
        return Stream.of(
                FinitePoint.standard(),
                FinitePoint.standard().rejittered(0.1, 1),
                HybridPressure.standard(),
                HybridPressure.standard().collocated(1),
                UpwindKernel.CENTRE.forFlows());
    }

    @ParameterizedTest
    @MethodSource("withBodies")
    void wallsCarryTheForceThatDrivesTheFlow(FlowMethod method) {
        Domain domain = Domain.rectangle(0, 0, 1.2, 1)
                .periodic()
                .without("egg", Body.levelSet(formula("(x - 0.55)^2 + 1.5*(y - 0.48)^2 - 0.08")));
        var run = Flow.on(domain)
                .viscosity(0.2)
                .bodyForce(vector(1, 0.5))
                .noSlip("egg")
                .using(method)
                .resolution(28);
        FlowSolution s = method.features().contains(Feature.INITIAL_DATA) ? run.until(1.5) : run.steady();
        assertEquals(
                0,
                s.force("egg")
                        .times(1 / s.mesh().measure())
                        .minus(new Vector(1, 0.5))
                        .norm(),
                0.1);
    }

    @Test
    void pressureDrivesPoiseuilleFlowExactly() {
        FlowSolution s = Flow.on(Domain.rectangle(0, 0, 1.73, 1))
                .viscosity(0.1)
                .noSlip()
                .pressure("left", 1.73)
                .outflow("right")
                .using(UpwindKernel.CENTRE.forFlows())
                .resolution(10)
                .steady();
        assertEquals(1.25, s.velocity().at(1, 0.5).x(), 1e-6);
        assertEquals(0.73, s.pressure().at(1, 0.3), 1e-6);
    }

    @ParameterizedTest
    @CsvSource({"CENTRE, 0.5633", "TABULATED, 0.2890", "PRINTED, 0.0440"})
    void gartlandErrorsAreThoseOfTableFiveButForThePrintedForm(UpwindKernel kernel, double printed) {
        Formula exact = formula("exp(50*x) * sin(pi*y) * (2*exp(-50)*sinh(l*x) + sinh(l*(1 - x))) / sinh(l)")
                .with("l", Math.hypot(Math.PI, 50));
        Field phi = Transport.on(Domain.unitSquare())
                .carriedBy(vector(1, 0))
                .diffusivity(0.01)
                .value(exact)
                .using(kernel.forTransport())
                .resolution(16)
                .steady()
                .scalar();
        assertEquals(
                printed,
                Vectors.maxNorm(PointCloud.lattice(Domain.unitSquare(), 16).values(phi.minus(exact))),
                2e-4);
    }

    @Test
    void theGaussianKernelHasOrderFourInAPeriodicBox() {
        ExactFlow exact = ExactFlow.taylorGreen(0.02).drifting(0.5, 0.2);
        Flow flow = Flow.on(Domain.unitSquare().periodic()).viscosity(0.02).initial(exact.velocity());
        Convergence c = Convergence.over("N", 16, 32).run(n -> {
            FlowSolution s = flow.using(SpectralSph.kernel(Kernel.gaussian4()))
                    .resolution(n)
                    .until(0.1);
            return Map.of(
                    "u",
                    s.velocity().errors(exact.velocity()).get("L2"),
                    "p",
                    s.pressure().errors(exact.pressure()).get("L2"));
        });
        assertEquals(4, c.order("u"), 0.4);
        assertEquals(4, c.order("p"), 0.4);
    }

    @Test
    void threadsDoNotChangeTheResult() {
        Flow cavity = Flow.on(Domain.unitSquare())
                .viscosity(0.01)
                .velocity("top", vector(1, 0))
                .noSlip();
        for (FlowMethod method : List.of(FinitePoint.standard().rejittered(0.1, 3), HybridPressure.standard())) {
            Supplier<double[]> run = () ->
                    cavity.using(method).resolution(40).until(0.1).pressure().values();
            assertArrayEquals(Parallel.serially(run), run.get());
        }
    }

    @Test
    void refusalsNameTheCause() {
        Flow holed = Flow.on(Domain.unitSquare().without("disc", Body.circle(0.5, 0.5, 0.2)))
                .viscosity(1)
                .noSlip();
        assertRefused("bodies in the domain", () -> holed.using(SpectralSph.kernel(Kernel.quintic())));
        assertRefused(
                "steady problems only",
                () -> holed.using(UpwindKernel.CENTRE.forFlows()).until(1));
        assertRefused(
                "evenly spaced",
                () -> Flow.on(Domain.unitSquare().graded("y", 10).quadrilaterals(8))
                        .viscosity(1)
                        .noSlip()
                        .using(HybridPressure.standard()));
        Flow stream = Flow.on(Domain.unitSquare().periodic()).viscosity(1e-3).initial(vector(1, 0));
        assertRefused(
                "smaller time step",
                () -> stream.using(FinitePoint.standard()).timeStep(0.5).until(1));
        assertRefused(
                "Raise it",
                () -> stream.using(SpectralSph.kernel(Kernel.gaussian4()))
                        .resolution(3)
                        .until(1));
    }
}
