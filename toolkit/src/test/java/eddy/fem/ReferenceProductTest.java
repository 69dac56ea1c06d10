package eddy.fem;

import static eddy.expr.Formulas.div;
import static eddy.expr.Formulas.dot;
import static eddy.expr.Formulas.formula;
import static eddy.expr.Formulas.grad;
import static eddy.expr.Formulas.inner;
import static eddy.expr.Formulas.vector;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import eddy.expr.Formula;
import eddy.linalg.Vectors;
import eddy.mesh.Domain;
import eddy.mesh.Mesh;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class ReferenceProductTest {
    /** A vector is assembled point by point, so it is a check of the matrix, which is summed as a product. */
    @Test
    void aMatrixActsAsItsFormDoes() {
        for (Mesh mesh : List.of(
                Domain.unitCube().tetrahedra(2).perturbed(0.2, 1),
                Domain.unitCube().hexahedra(2).perturbed(0.2, 2))) {
            Space space = Space.mixed(Space.lagrange(mesh, 2).vector(), Space.lagrange(mesh, 1));
            double[] x = new Random(3).doubles(space.size()).toArray();
            Field field = space.field(x);
            double[] wanted = form(space, field.part(0).formula(), field.part(1).formula())
                    .vector();
            assertArrayEquals(
                    wanted,
                    form(space, space.trial(0), space.trial(1)).matrix().times(x),
                    1e-12 * Vectors.maxNorm(wanted));
        }
    }

    private static Form form(Space space, Formula u, Formula p) {
        Formula v = space.test(0), q = space.test(1), wind = vector("1 + y", "x*z", "-2");
        return Form.of(inner(grad(u), grad(v))
                        .times(formula("1 + x"))
                        .plus(div(u).times(div(v)))
                        .plus(dot(dot(grad(u), wind).plus(u), v))
                        .plus(dot(grad(p), v))
                        .minus(dot(u, grad(q))))
                .quadrature(5);
    }
}
