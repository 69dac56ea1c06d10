package eddy.methods.nonconforming;

import static eddy.expr.Formulas.dot;
import static eddy.expr.Formulas.formula;
import static eddy.expr.Formulas.grad;
import static eddy.expr.Formulas.laplacian;
import static eddy.expr.Formulas.minus;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import eddy.expr.Formula;
import eddy.fem.Element;
import eddy.fem.Equation;
import eddy.fem.Space;
import eddy.mesh.Domain;
import eddy.mesh.Mesh;
import eddy.mesh.Shape;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class NonconformingElementsTest {
    private static double error(Element element, Mesh mesh, Formula exact) {
        Space space = Space.of(mesh, element);
        return Equation.of(
                        dot(grad(space.trial()), grad(space.test())),
                        minus(laplacian(exact)).times(space.test()))
                .dirichlet(exact)
                .solve()
                .errors(exact)
                .get("H1");
    }

    @Test
    void theBasisIsDualToTheMoments() {
        List<Formula> basis = NonconformingElements.Q2T.basis(Shape.QUADRILATERAL);
        double x = 0.3;
        double y = -0.6;
        assertEquals(
                formula("-1/4 - 3*y/4 + 3*y^2/4 + 3*x^2*y/4").at(x, y),
                basis.get(0).at((x + 1) / 2, (y + 1) / 2),
                1e-13);
        assertEquals(
                formula("-3*x/4 - 3*x*y/4 + 9*x*y^2/4 + 15/8*(x^3*y - x*y^3)").at(x, y),
                basis.get(1).at((x + 1) / 2, (y + 1) / 2),
                1e-13);
        assertEquals(formula("2 - 3*(x^2 + y^2)/2").at(x, y), basis.get(8).at((x + 1) / 2, (y + 1) / 2), 1e-13);
    }

    @Property(tries = 10, seed = "1")
    void onlyTheRobustElementsHoldQuadraticsOnDistortedCells(@ForAll long seed) {
        Mesh mesh = Domain.unitSquare().quadrilaterals(2).refined().perturbed(0.2, seed);
        Formula quadratic = formula("x^2 - 3*x*y + 2*y^2");
        assertEquals(0, error(NonconformingElements.Q2TB, mesh, quadratic), 1e-11);
        assertEquals(0, error(NonconformingElements.Q2TN, mesh, quadratic), 1e-11);
        assertEquals(0, error(NonconformingElements.Q1T, mesh, formula("x - 2*y")), 1e-11);
        assertTrue(error(NonconformingElements.Q2T, mesh, quadratic) > 1e-5);
    }
}
