package eddy.methods;

import static eddy.Refusals.assertRefused;
import static eddy.expr.Formulas.formula;
import static eddy.expr.Formulas.vector;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import eddy.core.internal.Parallel;
import eddy.expr.Formula;
import eddy.fem.Field;
import eddy.flow.ExactFlow;
import eddy.flow.Flow;
import eddy.flow.FlowMethod;
import eddy.flow.FlowSolution;
import eddy.linalg.Vectors;
import eddy.mesh.Domain;
import eddy.mesh.Mesh;
import eddy.methods.pressuremesh.PressureMesh;
import eddy.methods.remeshed.RemeshedParticles;
import eddy.particles.PointCloud;
import java.util.Arrays;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The two projection methods whose particles carry scalars too. */
@Tag("slow")
class ParticleMeshTest {
    static Stream<FlowMethod> methods() {
        return Stream.of(PressureMesh.onePerCell(), PressureMesh.thinned(0.09), RemeshedParticles.standard());
    }

    /** De Vahl Davis (1983) has the Nusselt number 2.243 at Ra = 10⁴. */
    @ParameterizedTest
    @MethodSource("methods")
    void aHeatedCavityHasItsNusseltNumber(FlowMethod method) {
        FlowSolution end = Flow.on(Domain.unitSquare())
                .viscosity(0.71)
                .noSlip()
                .buoyancy(vector(0, 7100), 0.5)
                .temperature(t -> t.diffusivity(1)
                        .value("left", 1)
                        .value("right", 0)
                        .flux(0)
                        .initial(formula("1 - x")))
                .using(method)
                .resolution(20)
                .timeStep(2.5e-4)
                .until(0.2);
        assertEquals(2.243, end.nusselt("left", 1, 1), 0.05 * 2.243);
    }

    /** The flow runs up, in at a given velocity and out at a given pressure, past a wall with a given flux. */
    @ParameterizedTest
    @MethodSource("methods")
    void aChannelKeepsItsParabolaItsPressureAndItsSpecies(FlowMethod method) {
        Formula parabola = vector("0", "4*x*(1 - x)"), ramp = formula("2*x");
        Supplier<FlowSolution> run = () -> Flow.on(Domain.rectangle(0, 0, 1, 1.5))
                .viscosity(0.05)
                .initial(parabola)
                .velocity("bottom", parabola)
                .pressure("top", 3)
                .noSlip()
                .species(
                        "dye",
                        s -> s.diffusivity(0.02)
                                .initial(ramp)
                                .flux("right", 0.04)
                                .flux("top", 0)
                                .value(ramp))
                .using(method)
                .resolution(16)
                .until(1);
        FlowSolution end = run.get();
        assertEquals(0, end.velocity().errors(parabola).get("L2"), 0.02);
        assertEquals(3.3, end.pressure().at(0.5, 0.75), 0.02);
        assertEquals(0, end.field("dye").errors(ramp).get("L2"), 0.01);
        assertArrayEquals(
                end.pressure().values(), Parallel.serially(run).pressure().values());
    }

    @Test
    void aStreamSlidesThroughASlantedChannelOfSkewedCells() {
        Mesh mesh = Domain.rectangle(0, 0, 2, 1).triangles(6).perturbed(0.2, 1).mapped(vector("x", "y + x/2"));
        Formula stream = vector(1, 0.5);
        FlowSolution end = Flow.on(mesh)
                .viscosity(0.01)
                .initial(stream)
                .velocity("left", stream)
                .outflow("right")
                .slip("bottom", "top")
                .using(PressureMesh.onePerCell())
                .until(2);
        assertEquals(0, end.velocity().errors(stream).get("L2"), 1e-6);
        assertTrue(Arrays.stream(end.field("particles").values()).allMatch(n -> n == 1));
    }

    @Test
    void oneRemeshingHasThePublishedError() {
        Formula exact = ExactFlow.taylorGreen(0.01).velocity();
        Field u = Flow.on(Domain.unitSquare().periodic())
                .viscosity(0.01)
                .initial(exact)
                .using(RemeshedParticles.standard())
                .resolution(20)
                .timeStep(1e-5)
                .until(1e-5)
                .velocity()
                .x();
        double[] errors = PointCloud.centres(Domain.unitSquare(), 20)
                .values(u.minus(exact.component(0).with("t", 1e-5)));
        assertEquals(1.7601e-4, Vectors.norm(errors) / 20, 1e-8);
    }

    @Test
    void badSettingsAreRefused() {
        Flow stream = Flow.on(Domain.unitSquare().periodic()).viscosity(1e-3).initial(vector(1, 0));
        assertRefused(
                "more than a cell",
                () -> stream.using(RemeshedParticles.standard())
                        .resolution(8)
                        .timeStep(0.2)
                        .until(1));
        assertRefused(
                "past the method's limit",
                () -> stream.viscosity(1)
                        .using(RemeshedParticles.standard())
                        .timeStep(0.01)
                        .until(1));
        assertRefused("between 0.005 and 0.25", () -> PressureMesh.thinned(0));
    }
}
