package eddy.fem;

import static eddy.expr.Formulas.div;
import static eddy.expr.Formulas.dot;
import static eddy.expr.Formulas.formula;
import static eddy.expr.Formulas.grad;
import static eddy.expr.Formulas.inner;
import static eddy.expr.Formulas.vector;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import eddy.core.EddyException;
import eddy.expr.Formula;
import eddy.linalg.Solver;
import eddy.mesh.Domain;
import eddy.mesh.Mesh;
import org.junit.jupiter.api.Test;

class SaddlePointTest {
    private static Equation stokes(Mesh mesh, double continuitySign) {
        Space space = Space.mixed(Space.lagrange(mesh, 2).vector(), Space.lagrange(mesh, 1));
        Formula u = space.trial(0), p = space.trial(1), v = space.test(0), q = space.test(1);
        Formula force = mesh.dimension() == 2
                ? vector(formula("y^2"), formula(0))
                : vector(formula("y^2"), formula("z"), formula(0));
        return Equation.of(
                        inner(grad(u), grad(v))
                                .minus(p.times(div(v)))
                                .plus(q.times(div(u)).times(continuitySign)),
                        dot(force, v))
                .dirichlet(u, force.times(0))
                .zeroMean(p);
    }

    @Test
    void preconditionsStokesWithEitherSignOfContinuity() {
        for (Mesh mesh :
                new Mesh[] {Domain.unitSquare().triangles(12), Domain.unitCube().hexahedra(3)}) {
            for (double sign : new double[] {-1, 1}) {
                Equation equation = stokes(mesh, sign);
                Solver iterative = Solver.gmres(equation.assemble().saddlePoint())
                        .tolerance(1e-10)
                        .maxIterations(100);
                assertArrayEquals(
                        equation.solve().values(),
                        equation.solver(iterative).solve().values(),
                        1e-7);
            }
        }
    }

    @Test
    void refusesASpaceThatIsNotOfAFlow() {
        Space space = Space.lagrange(Domain.unitSquare().triangles(2), 1);
        LinearSystem system =
                Equation.of(space.trial().times(space.test()), space.test()).assemble();
        assertTrue(assertThrows(EddyException.class, system::saddlePoint)
                .getMessage()
                .contains("Solver.direct()"));
    }
}
