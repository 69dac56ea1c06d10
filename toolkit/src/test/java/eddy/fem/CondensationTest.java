package eddy.fem;

import static eddy.Refusals.assertRefused;
import static eddy.expr.Formulas.dot;
import static eddy.expr.Formulas.formula;
import static eddy.expr.Formulas.grad;
import static eddy.expr.Formulas.laplacian;
import static eddy.expr.Formulas.minus;
import static eddy.fem.Forms.cellMeasure;
import static eddy.fem.Forms.faceMeasure;
import static eddy.fem.Forms.jump;
import static eddy.fem.Forms.normal;
import static eddy.fem.Forms.onCellBoundaries;
import static eddy.fem.Forms.onFaces;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import eddy.expr.Formula;
import eddy.linalg.Solver;
import eddy.mesh.Domain;
import eddy.mesh.Mesh;
import eddy.mesh.Shape;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CondensationTest {
    private static final Formula EXACT = formula("exp(x) * sin(2*y) + x*z");

    /** Poisson's equation by the hybrid interior penalty method. */
    private static Equation hybrid(Space space, int degree) {
        Formula u = space.trial(0), v = space.test(0), du = u.minus(space.trial(1)), dv = v.minus(space.test(1));
        Formula faces = du.times(dv)
                .times(faceMeasure().over(cellMeasure()))
                .times(6 * degree * degree)
                .minus(dot(grad(u), normal()).times(dv))
                .minus(dot(grad(v), normal()).times(du));
        return Equation.of(
                        dot(grad(u), grad(v)).plus(onCellBoundaries(faces)),
                        minus(laplacian(EXACT)).times(v))
                .dirichlet(space.trial(1), EXACT);
    }

    private static Space space(Shape shape, int n, int degree) {
        Mesh mesh = (shape.dimension() == 2 ? Domain.unitSquare() : Domain.unitCube())
                .mesh(shape, n)
                .perturbed(0.1, 1);
        return Space.mixed(Space.discontinuous(mesh, degree), Space.of(mesh, Element.facets(degree)));
    }

    @ParameterizedTest
    @CsvSource({"TRIANGLE, 1, 6", "TRIANGLE, 3, 4", "QUADRILATERAL, 2, 4", "TETRAHEDRON, 2, 2"})
    void aHybridMethodConvergesAndCondensesToTheSameSolution(Shape shape, int degree, int n) {
        Space coarse = space(shape, n, degree), fine = space(shape, 2 * n, degree);
        Field whole = hybrid(coarse, degree).solver(Solver.direct()).solve();
        assertArrayEquals(
                whole.values(),
                hybrid(coarse, degree).solver(Condensation.of(coarse)).solve().values(),
                1e-10);
        assertEquals(coarse.part(1).size(), Condensation.of(coarse).remaining());
        double error = hybrid(fine, degree)
                .solver(Condensation.of(fine))
                .solve()
                .part(0)
                .errors(EXACT)
                .get("L2");
        assertEquals(degree + 1, Math.log(whole.part(0).errors(EXACT).get("L2") / error) / Math.log(2), 0.4);
    }

    @Test
    void whatCannotBeCondensedIsRefused() {
        Space space = space(Shape.TRIANGLE, 2, 1);
        assertRefused("needs discontinuous and shared", () -> Condensation.of(space.part(1)));
        Formula coupled = onFaces(jump(space.trial(0)).times(jump(space.test(0))));
        assertRefused(
                "couples its own unknowns",
                () -> Condensation.of(space).prepare(Form.of(coupled).matrix()));
    }
}
