package eddy.flow;

import static eddy.Refusals.assertRefused;
import static eddy.expr.Formulas.formula;
import static eddy.expr.Formulas.tensor;
import static eddy.expr.Formulas.vector;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import eddy.expr.Formula;
import eddy.fem.Field;
import eddy.fem.VectorField;
import eddy.mesh.Domain;
import eddy.mesh.Mesh;
import eddy.methods.streamlineupwind.StreamlineUpwind;
import eddy.methods.taylorhood.TaylorHood;
import java.util.List;
import org.junit.jupiter.api.Test;

class TransportTest {
    private static final TransportMethod REFERENCE = StreamlineUpwind.degree(2);
    private final Transport square = Transport.on(Domain.unitSquare());

    @Test
    void refusesDiffusionThatRunsBackwards() {
        assertRefused("positive or 0", () -> square.diffusivity(-1));
        assertRefused(
                "is negative at (2.08",
                () -> square.diffusivity(formula("x - 0.01")).value(0).using(REFERENCE));
        assertRefused(
                "indefinite",
                () -> square.diffusivity(tensor(vector("1", "2*x"), vector("2*x", "1")))
                        .value(0)
                        .using(REFERENCE));
        assertRefused(
                "and t = ",
                () -> square.diffusivity(formula("0.1 - t"))
                        .value(0)
                        .using(REFERENCE)
                        .resolution(2)
                        .until(1));
        assertRefused("2 × 2 tensor", () -> square.diffusivity(vector(1, 2)));
    }

    @Test
    void namesTheBoundaryThatLacksACondition() {
        assertRefused("\"left\"", () -> square.carriedBy(vector(1, 0)).using(REFERENCE));
        assertRefused("\"top\"", () -> square.diffusivity(1).value("left", 1).using(REFERENCE));
        assertRefused("diffusivity is 0", () -> square.flux("top", 1).using(REFERENCE));
        assertRefused("2 components", () -> square.carriedBy(vector(1, 0, 1)));
    }

    @Test
    void withoutDiffusionAValueCountsOnlyWhereTheFlowEnters() {
        Transport inlet = square.carriedBy(vector(1, 0)).value("left", formula("y^2"));
        for (Transport transport : List.of(inlet, inlet.value(7), inlet.conservative())) {
            TransportSolution solution =
                    transport.using(REFERENCE).resolution(3).steady();
            assertEquals(0, solution.scalar().errors("y^2").get("L2"), 1e-12);
            assertEquals(1.0 / 3, solution.outflow("right"), 1e-12);
        }
    }

    @Test
    void theConservativeFormKeepsTheTotalAndTheAdvectiveOneAConstant() {
        Transport ring = Transport.on(Domain.interval(0, 1).periodic())
                .carriedBy(formula("exp(sin(2*pi*x))"))
                .diffusivity(0.01)
                .initial(formula(1));
        TransportSolution density =
                ring.conservative().using(REFERENCE).resolution(8).until(0.3);
        assertEquals(1, density.total(), 1e-12);
        assertTrue(density.scalar().errors("1").get("L2") > 0.3);
        assertEquals(
                0,
                ring.using(REFERENCE)
                        .resolution(8)
                        .until(0.3)
                        .scalar()
                        .errors("1")
                        .get("L2"),
                1e-12);
    }

    @Test
    void anUnresolvedLayerDoesNotPolluteTheRest() {
        Field phi = Transport.on(Domain.interval(0, 1))
                .carriedBy(vector(1))
                .diffusivity(1e-6)
                .source(1)
                .value(0)
                .using(StreamlineUpwind.degree(1))
                .resolution(10)
                .steady()
                .scalar();
        for (int i = 0; i < 10; i++) assertEquals(i / 10.0, phi.at(i / 10.0), 1e-4);
    }

    @Test
    void aComputedFlowCarriesAScalarOnAnyMesh() {
        Mesh mesh = Domain.rectangle(0, 0, 2, 1).triangles(4).perturbed(0.2, 1);
        VectorField u = Flow.on(mesh)
                .viscosity(1)
                .stokes()
                .noSlip()
                .velocity("left", vector("y*(1 - y)", "0"))
                .outflow("right")
                .using(TaylorHood.degree(2))
                .steady()
                .velocity();
        Formula exact = formula("x + y^2");
        for (Transport on : List.of(Transport.on(mesh), Transport.on(Domain.rectangle(0, 0, 2, 1)))) {
            Transport heat = on.carriedBy(u)
                    .diffusivity(0.1)
                    .source(formula("y*(1 - y) - 0.2"))
                    .value("left", exact)
                    .value("top", exact)
                    .flux("bottom", 0)
                    .flux(0.1);
            assertEquals(
                    0, heat.using(REFERENCE).steady().scalar().errors(exact).get("L2"), 1e-9);
        }
    }

    @Test
    void anInsulatedBoxSettlesAtItsMean() {
        TransportSolution solution = square.diffusivity(1)
                .flux(0)
                .initial(formula("x"))
                .using(REFERENCE)
                .resolution(3)
                .steady();
        assertEquals(0, solution.scalar().errors("0.5").get("L2"), 1e-5);
        assertEquals(2, square.source(1).using(REFERENCE).resolution(2).until(2).total(), 1e-12);
    }
}
