package eddy.fem.internal;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

/** The kernels in vector instructions against those in plain Java. */
class BlocksTest {
    @Property(tries = 40, seed = "1")
    void aProductIsTheSameAndTouchesNothingElse(
            @ForAll @IntRange(min = 1, max = 40) int rows, @ForAll @IntRange(max = 9) int columns) {
        SplittableRandom random = new SplittableRandom(rows);
        double[] block = random.doubles(1 + rows * columns).toArray();
        double[] x = random.doubles(2 + columns).toArray();
        double[] plain = random.doubles(rows + 5).toArray(), fast = plain.clone();
        new Blocks().multiply(block, 1, rows, columns, x, 2, plain, 3);
        Blocks.fastest().multiply(block, 1, rows, columns, x, 2, fast, 3);
        assertArrayEquals(plain, fast, 1e-14);
    }

    @Property(tries = 20, seed = "2")
    void soIsThatOfAPanel(@ForAll @IntRange(min = 1, max = 42) int n) {
        SplittableRandom random = new SplittableRandom(n);
        int stride = n + Blocks.SLACK;
        float[] panel = new float[2 * n * n + Blocks.SLACK], plain = new float[3 * stride];
        for (int i = 0; i < panel.length; i++) panel[i] = (float) random.nextDouble();
        for (int i = 0; i < plain.length; i++) plain[i] = (float) random.nextDouble();
        float[] fast = plain.clone();
        int[] sources = {2 * stride, 0};
        new Blocks().multiplyAdd(panel, 0, n, sources, plain, stride, stride);
        Blocks.fastest().multiplyAdd(panel, 0, n, sources, fast, stride, stride);
        for (int i = 0; i < n; i++) assertEquals(plain[stride + i], fast[stride + i], 1e-4);
    }
}
