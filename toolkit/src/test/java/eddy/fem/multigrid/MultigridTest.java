package eddy.fem.multigrid;

import static eddy.Refusals.assertRefused;
import static eddy.expr.Formulas.div;
import static eddy.expr.Formulas.dot;
import static eddy.expr.Formulas.formula;
import static eddy.expr.Formulas.grad;
import static eddy.expr.Formulas.inner;
import static eddy.expr.Formulas.vector;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import eddy.expr.Formula;
import eddy.fem.Element;
import eddy.fem.Equation;
import eddy.fem.Space;
import eddy.flow.Flow;
import eddy.flow.FlowSolution;
import eddy.linalg.Solver;
import eddy.mesh.Domain;
import eddy.mesh.Mesh;
import eddy.methods.nonconforming.NonconformingElements;
import eddy.methods.nonconforming.NonconformingPair;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class MultigridTest {
    private static Equation poisson(Mesh mesh, Element element) {
        Space space = Space.of(mesh, element);
        return Equation.of(dot(grad(space.trial()), grad(space.test())), space.test())
                .dirichlet(formula("x*y"));
    }

    private static Equation cavity(Mesh mesh) {
        Space space = Space.mixed(
                Space.of(mesh, NonconformingElements.Q2TB).vector(),
                Space.of(mesh, NonconformingPair.of(NonconformingElements.Q2TB).pressureElement()));
        Formula u = space.trial(0);
        Formula v = space.test(0);
        return Equation.of(inner(grad(u), grad(v))
                        .minus(space.trial(1).times(div(v)))
                        .minus(space.test(1).times(div(u))))
                .dirichlet(u, vector("x*(1 - x)*(y > 0.999)", "0"));
    }

    static Stream<Arguments> cases() {
        Domain square = Domain.unitSquare();
        return Stream.of(
                Arguments.of(
                        square.quadrilaterals(2).perturbed(0.2, 1),
                        NonconformingElements.Q2T,
                        Smoother.sor(1.2),
                        Multigrid.Cycle.V,
                        5),
                Arguments.of(
                        square.quadrilaterals(2).perturbed(0.2, 2),
                        NonconformingElements.Q2TN,
                        Smoother.ilu(0.7),
                        Multigrid.Cycle.F,
                        5),
                Arguments.of(square.triangles(2), Element.lagrange(3), Smoother.sor(1), Multigrid.Cycle.V, 4),
                Arguments.of(
                        square.triangles(2), Element.crouzeixRaviart(), Smoother.jacobi(0.7), Multigrid.Cycle.W, 5),
                Arguments.of(
                        Domain.unitCube().tetrahedra(2), Element.lagrange(1), Smoother.sor(1), Multigrid.Cycle.F, 4));
    }

    @ParameterizedTest
    @MethodSource("cases")
    void findsTheDirectSolutionAtAGoodRate(
            Mesh mesh, Element element, Smoother smoother, Multigrid.Cycle cycle, int levels) {
        Multigrid.Result result = Multigrid.on(mesh, levels, m -> poisson(m, element))
                .cycle(cycle)
                .smoother(smoother, 2)
                .solve();
        assertTrue(result.rate() < 0.4, result.toString());
        assertArrayEquals(
                poisson(result.field().mesh(), element)
                        .solver(Solver.direct())
                        .solve()
                        .values(),
                result.field().values(),
                1e-7);
    }

    @Property(tries = 8, seed = "3")
    void prolongationKeepsQuadraticsOnDistortedCells(@ForAll long seed) {
        Mesh mesh = Domain.unitSquare().quadrilaterals(3).perturbed(0.25, seed);
        Space coarse = Space.of(mesh, NonconformingElements.Q2TB).vector();
        Space fine = Space.of(mesh.refined(), NonconformingElements.Q2TB).vector();
        Formula f = vector("x^2 - 3*x*y", "1 + y^2 + x");
        assertArrayEquals(
                fine.interpolate(f).values(),
                Multigrid.prolongation(coarse, fine).times(coarse.interpolate(f).values()),
                1e-12);
    }

    @Test
    void vankaSolvesAnEnclosedFlow() {
        Multigrid.Result result = Multigrid.on(Domain.unitSquare().quadrilaterals(2), 4, MultigridTest::cavity)
                .solve();
        assertTrue(result.rate() < 0.3, result.toString());
        assertEquals(0, result.field().part(1).mean(), 1e-10);
        FlowSolution direct = Flow.on(result.field().mesh())
                .stokes()
                .viscosity(1)
                .velocity(vector("x*(1 - x)*(y > 0.999)", "0"))
                .using(NonconformingPair.of(NonconformingElements.Q2TB))
                .steady();
        assertArrayEquals(
                direct.velocity().field().values(), result.field().part(0).values(), 1e-7);
    }

    @Test
    void namesWhatIsWrong() {
        Mesh mesh = Domain.unitSquare().quadrilaterals(2);
        Function<Mesh, Equation> linear = m -> poisson(m, Element.lagrange(1));
        assertRefused(
                "not the refinement",
                () -> Multigrid.on(List.of(mesh, Domain.unitSquare().quadrilaterals(4)), linear));
        assertRefused(
                "vanka",
                () -> Multigrid.on(mesh, 2, MultigridTest::cavity)
                        .smoother(Smoother.sor(1), 2)
                        .solve());
        assertRefused(
                "damping",
                () -> Multigrid.on(mesh, 3, linear)
                        .smoother(Smoother.jacobi(3), 2)
                        .solve());
        assertRefused("between 0 and 2", () -> Smoother.sor(2));
        assertRefused(
                "no solution",
                () -> Multigrid.on(mesh, 2, m -> {
                            Space space = Space.lagrange(m, 1);
                            return Equation.of(dot(grad(space.trial()), grad(space.test())), space.test());
                        })
                        .solve());
    }
}
