package eddy.methods.crouzeixraviart;

import static eddy.Refusals.assertRefused;
import static eddy.expr.Formulas.dx;
import static eddy.expr.Formulas.formula;
import static eddy.expr.Formulas.grad;
import static eddy.expr.Formulas.vector;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import eddy.expr.Formula;
import eddy.flow.ExactFlow;
import eddy.flow.Feature;
import eddy.flow.Flow;
import eddy.flow.FlowSolution;
import eddy.mesh.Domain;
import eddy.mesh.Mesh;
import java.util.function.Function;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class CrouzeixRaviartTest {
    static Stream<CrouzeixRaviart> schemes() {
        return Stream.of(CrouzeixRaviart.classical(), CrouzeixRaviart.enriched(), CrouzeixRaviart.multipoint());
    }

    private static double spurious(Mesh mesh, CrouzeixRaviart method, String potential) {
        return Flow.on(mesh)
                .viscosity(1)
                .stokes()
                .noSlip()
                .bodyForce(grad(formula(potential)))
                .using(method)
                .steady()
                .velocity()
                .norm();
    }

    /** These meshes have triangles with two edges on the boundary. */
    @Property(tries = 6, seed = "11")
    void polynomialPotentialsDriveNoFlow(@ForAll long seed) {
        Mesh mesh = Domain.rectangle(0, 0, 2, 1).triangles(4).perturbed(0.25, seed);
        assertEquals(0, spurious(mesh, CrouzeixRaviart.multipoint(), "x + 2*y"), 1e-12);
        assertEquals(0, spurious(mesh, CrouzeixRaviart.enriched(), "x^2 + x*y"), 1e-12);
        assertTrue(spurious(mesh, CrouzeixRaviart.classical(), "x + 2*y") > 1e-4);
    }

    private static void assertOrders(CrouzeixRaviart method, Function<Mesh, Flow> flow, Formula u, Formula p) {
        Mesh coarse =
                Domain.rectangle(0, 0, 1.5, 1).triangles(6).perturbed(0.15, 2).refined();
        FlowSolution a = flow.apply(coarse).using(method).steady();
        FlowSolution b = flow.apply(coarse.refined()).using(method).steady();
        double velocity =
                a.velocity().errors(u).get("L2") / b.velocity().errors(u).get("L2");
        double pressure =
                a.pressure().errors(p).get("L2") / b.pressure().errors(p).get("L2");
        assertTrue(velocity > 3.3 && pressure > 1.7, "The errors fell by " + velocity + " and " + pressure);
    }

    @ParameterizedTest
    @MethodSource("schemes")
    void kovasznaysFlowConverges(CrouzeixRaviart method) {
        ExactFlow exact = ExactFlow.kovasznay(0.1);
        assertOrders(
                method, m -> Flow.on(m).viscosity(0.1).velocity(exact.velocity()), exact.velocity(), exact.pressure());
        Formula traction =
                dx(exact.velocity()).times(0.1).minus(exact.pressure().times(vector(1, 0)));
        if (method.features().contains(Feature.TRACTION))
            assertOrders(
                    method,
                    m -> Flow.on(m).viscosity(0.1).velocity(exact.velocity()).traction("right", traction),
                    exact.velocity(),
                    exact.pressure());
    }

    @ParameterizedTest
    @MethodSource("schemes")
    void aPressureDrivesHalfAChannel(CrouzeixRaviart method) {
        assertOrders(
                method,
                m -> Flow.on(m)
                        .viscosity(0.5)
                        .pressure("left", 3.5)
                        .pressure("right", 2)
                        .noSlip("top")
                        .slip("bottom"),
                vector("1 - y^2", "0"),
                formula("3.5 - x"));
    }

    @ParameterizedTest
    @MethodSource("schemes")
    void findsTheCavitysEddy(CrouzeixRaviart method) {
        FlowSolution s = Flow.on(Domain.unitSquare())
                .viscosity(0.01)
                .velocity("top", vector(1, 0))
                .noSlip()
                .using(method)
                .steady();
        // Ghia, Ghia and Shin (1982), at Re = 100.
        assertEquals(-0.2109, s.velocity().at(0.5, 0.4531).x(), 0.01);
    }

    @Test
    void refusesWhatItCannotDo() {
        Mesh squares = Domain.unitSquare().quadrilaterals(2);
        assertRefused(
                "triangulated()", () -> Flow.on(squares).viscosity(1).noSlip().using(CrouzeixRaviart.classical()));
        assertRefused(
                "along x or y",
                () -> Flow.on(squares.triangulated().mapped(vector("x", "y + 0.2*x")))
                        .viscosity(1)
                        .noSlip()
                        .slip("top")
                        .using(CrouzeixRaviart.classical()));
    }
}
