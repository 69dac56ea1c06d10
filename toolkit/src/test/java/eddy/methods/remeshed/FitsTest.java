package eddy.methods.remeshed;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class FitsTest {
    @Property(tries = 15, seed = "4")
    void vectorFitsAreThePlainOnes(
            @ForAll @IntRange(min = 1, max = 110) int cells, @ForAll @IntRange(max = 2) int degree) {
        SplittableRandom random = new SplittableRandom(cells);
        int stride = cells + 2, polynomials = (degree + 1) * (degree + 2) / 2;
        double[][] shifts = {
            random.doubles(3L * stride, -0.3, 0.3).toArray(),
            random.doubles(3L * stride, -0.3, 0.3).toArray()
        };
        double[][] values = {random.doubles(3L * stride).toArray()},
                plain = new double[1][3 * stride],
                fast = new double[1][3 * stride];
        new Fits(polynomials, stride, shifts, values, plain).apply(stride + 1, 2 * stride - 1);
        Fits.of(polynomials, stride, shifts, values, fast).apply(stride + 1, 2 * stride - 1);
        assertArrayEquals(plain[0], fast[0], 1e-11);
    }
}
