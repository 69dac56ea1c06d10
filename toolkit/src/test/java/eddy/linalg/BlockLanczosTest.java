package eddy.linalg;

import static org.junit.jupiter.api.Assertions.assertEquals;

import eddy.fem.Form;
import eddy.fem.Space;
import eddy.fem.WeakForm;
import eddy.mesh.Domain;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("slow")
class BlockLanczosTest {
    /** The free square has a zero eigenvalue, which dwarfs the others after the shift, and double ones. */
    @Test
    void itAgreesWithArpack() {
        WeakForm forms = WeakForm.on(Space.lagrange(Domain.unitSquare().quadrilaterals(143), 1));
        SparseMatrix a = Form.of(forms.formula("dot(grad(u), grad(v))")).matrix();
        SparseMatrix m = Form.of(forms.formula("u*v")).matrix();
        List<Eigenpair> quick = BlockLanczos.lowest(Multifrontal.factor(a.plus(0.1, m), true), m, -0.1, 11);
        List<Eigenpair> reference = Eigenpair.nearest(a, m, -1, 0, 11);
        assertEquals(11, quick.size());
        for (int i = 0; i < quick.size(); i++) {
            Eigenpair pair = quick.get(i);
            assertEquals(reference.get(i).value(), pair.value(), 1e-8);
            assertEquals(0, Vectors.norm(a.plus(-pair.value(), m).times(pair.vector())), 1e-5);
            for (int j = 0; j <= i; j++)
                assertEquals(i == j ? 1 : 0, Vectors.dot(quick.get(j).vector(), m.times(pair.vector())), 1e-8);
        }
    }

    @Test
    void moreCopiesThanItCanHoldAreLeftToArpack() {
        double[] values =
                IntStream.range(0, 20_000).mapToDouble(i -> i < 10 ? 1 : i).toArray();
        double[] ones = IntStream.range(0, values.length).mapToDouble(i -> 1).toArray();
        List<Eigenpair> found = Eigenpair.smallest(SparseMatrix.diagonal(values), SparseMatrix.diagonal(ones), 11);
        assertEquals(1, found.get(9).value(), 1e-10);
        assertEquals(10, found.get(10).value(), 1e-10);
    }
}
