package eddy.flow;

import static eddy.Refusals.assertRefused;
import static eddy.expr.Formulas.formula;
import static eddy.expr.Formulas.vector;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import eddy.expr.Formula;
import eddy.linalg.Vectors;
import eddy.mesh.Domain;
import eddy.mesh.Mesh;
import eddy.methods.Methods;
import eddy.methods.divergencefree.DivergenceFree;
import eddy.methods.finitepoint.FinitePoint;
import eddy.methods.streamlineupwind.StreamlineUpwind;
import eddy.methods.taylorhood.TaylorHood;
import java.util.List;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("slow")
class AdaptationTest {
    private static final Formula WAKE = ExactFlow.kovasznay(0.05).velocity();
    private static final Domain BOX = Domain.rectangle(-0.5, -0.5, 1, 0.5);
    private static final Flow CAVITY = Flow.on(Domain.unitSquare())
            .viscosity(0.01)
            .velocity("top", vector(1, 0))
            .noSlip();

    @Test
    void theErrorEndsNearTheTolerance() {
        for (FlowMethod method : List.of(TaylorHood.degree(2), DivergenceFree.degree(2))) {
            FlowSolution solution = Flow.on(BOX)
                    .viscosity(0.05)
                    .velocity(WAKE)
                    .using(method)
                    .resolution(3)
                    .adapt(2e-3, 50_000);
            double error = solution.velocity().errors(WAKE).get("L2")
                    / solution.velocity().norm();
            assertTrue(error < 2e-3 && error > 2e-4, method + ": " + error);
            assertEquals(List.of(), solution.warnings());
        }
    }

    @Test
    void theBudgetIsKeptAndAMissedToleranceIsTold() {
        FlowSolution solution = CAVITY.using(TaylorHood.degree(2)).resolution(6).adapt(1e-6, 4000);
        assertTrue(solution.unknowns() <= 4000 && solution.unknowns() > 3300, solution.unknowns() + " unknowns");
        assertTrue(
                solution.warnings().stream().anyMatch(w -> w.contains("budget")),
                solution.warnings().toString());
        assertEquals(-0.2140, solution.velocity().at(0.5, 0.4531).x(), 5e-4);
    }

    @Test
    void aScalarsLayerIsFound() {
        Formula exact = formula("300 + tanh(30*(x + y - 1))");
        TransportSolution solution = Transport.on(Domain.unitSquare())
                .diffusivity(1)
                .carriedBy(vector(1, 0))
                .manufactured(exact)
                .using(StreamlineUpwind.degree(2))
                .resolution(12)
                .adapt(1e-3, 50_000);
        assertEquals(0, solution.scalar().errors(exact).get("L2"), 2e-3);
    }

    @Test
    void everyMethodThatTakesAMeshTakesABisectedOne() {
        Formula exact = ExactFlow.taylorGreen(0.05).velocity();
        Mesh plain = Domain.unitSquare().triangles(8);
        Mesh mesh = plain.bisected(p -> p.x() < 0.4).bisected(p -> p.norm() < 0.3);
        UnaryOperator<Flow> data = flow -> flow.viscosity(0.05).velocity(exact).initial(exact);
        for (FlowMethod method : Methods.supporting(data.apply(Flow.on(plain)))) {
            // A meshfree method takes its points from the mesh, and refuses uneven ones.
            if (method.refusal(data.apply(Flow.on(mesh))).orElse("").contains("evenly spaced")) continue;
            FlowSolution solution = data.apply(Flow.on(mesh)).using(method).until(0.02);
            assertEquals(0, solution.velocity().errors(exact).get("L2"), 0.1, method.name());
            assertTrue(Vectors.norm(solution.errorIndicator()) > 0, method.name());
        }
    }

    @Test
    void mistakesAreNamed() {
        Run<Flow, FlowSolution> run = CAVITY.using(TaylorHood.degree(2)).resolution(4);
        assertRefused("more than the budget", () -> run.adapt(0, 50));
        assertRefused("relative error", () -> run.adapt(5000, 1));
        assertRefused(
                "takes no mesh", () -> CAVITY.using(FinitePoint.standard()).adapt(0.01, 1000));
        assertRefused(
                "triangulated()",
                () -> Flow.on(BOX.quadrilaterals(2))
                        .viscosity(1)
                        .noSlip()
                        .using(TaylorHood.degree(2))
                        .adapt(0.01, 1000));
    }
}
