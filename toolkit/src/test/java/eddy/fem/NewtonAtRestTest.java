package eddy.fem;

import static eddy.expr.Formulas.dot;
import static eddy.expr.Formulas.grad;
import static eddy.expr.Formulas.magnitude;
import static eddy.expr.Formulas.vector;
import static org.junit.jupiter.api.Assertions.assertEquals;

import eddy.expr.Formula;
import eddy.mesh.Domain;
import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

class NewtonAtRestTest {
    @Test
    void aDragWithARootStartsFromRest() {
        Space space = Space.lagrange(Domain.unitSquare().triangles(2), 1).vector();
        List<Function<Field, Formula>> sizes = List.of(
                u -> magnitude(u),
                u -> dot(u, u).pow(0.5),
                u -> magnitude(u).pow(0.75),
                u -> dot(u, u).pow(0.2));
        for (var size : sizes) {
            Field u = space.zero();
            Equation.nonlinear(dot(u.plus(size.apply(u).times(u)).minus(vector(1.2, 1.6)), space.test()), u)
                    .solve();
            assertEquals(0.8, u.vector().at(0.3, 0.4).y(), 1e-9);
        }
    }

    /** -((1 + |u'|) u')' = 0 has the straight line, from a start that is flat but for the last cell. */
    @Test
    void soDoesADiffusivityWithTheGradientsLength() {
        Space space = Space.lagrange(Domain.unitSquare().triangles(4), 1);
        Field u = space.zero();
        Equation.nonlinear(
                        dot(grad(u), grad(space.test()))
                                .times(magnitude(grad(u)).plus(1)),
                        u)
                .dirichlet("left", 0)
                .dirichlet("right", 1)
                .solve();
        assertEquals(0.3, u.at(0.3, 0.4), 1e-9);
    }
}
