package eddy.linalg;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class PackedFactorsTest {
    /** The sizes reach from less than a panel to a tree with several levels on top. A weak diagonal forces pivoting. */
    @Property(tries = 12, seed = "1")
    void solvesWhatTheMatrixWasAppliedTo(@ForAll @IntRange(min = 1, max = 90) int side, @ForAll boolean symmetric) {
        SplittableRandom random = new SplittableRandom(side);
        int n = side * side;
        SparseMatrix.Builder builder = SparseMatrix.builder(n, n);
        for (int i = 0; i < n; i++) {
            builder.add(i, i, symmetric ? 4 : 0.01);
            for (int j : new int[] {i + 1, i + side}) {
                double entry = random.nextDouble(0.5, 1);
                if (j < n) builder.add(i, j, -entry).add(j, i, symmetric ? -entry : entry);
            }
        }
        SparseMatrix a = builder.build();
        double[] expected = random.doubles(n).toArray(), x = a.times(expected);
        new PackedFactors(a).apply(x, x);
        assertArrayEquals(expected, x, 1e-8);
    }
}
