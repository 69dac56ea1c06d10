package eddy.methods.segregateddg;

import static eddy.methods.segregateddg.Horner.WIDTH;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import eddy.fem.internal.Modes;
import eddy.linalg.Vectors;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class HornerTest {
    private static final int POINTS = 4, STRIDE = 3 * WIDTH;

    @Property(tries = 10, seed = "1")
    void bothVersionsAgreeAndIntegrationIsTheTranspose(
            @ForAll @IntRange(min = 1, max = 5) int degree, @ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        double[] polynomial = random.doubles((long) WIDTH * Modes.count(degree)).toArray();
        double[] points = random.doubles(STRIDE * (POINTS + 1)).toArray();
        double[] factors = random.doubles(STRIDE * POINTS).toArray();
        double[][] samples = new double[2][factors.length], sums = new double[2][polynomial.length];
        for (int version = 0; version < 2; version++) {
            Horner horner = version == 0 ? new Horner() : Horner.fastest();
            horner.evaluate(degree, polynomial, polynomial.length, points, samples[version], 0, STRIDE);
            horner.integrate(degree, sums[version], 0, points, 0, POINTS, factors, 0, STRIDE);
        }
        assertArrayEquals(samples[0], samples[1], 1e-12);
        assertArrayEquals(sums[0], sums[1], 1e-12);

        double weighted = 0;
        for (int k = 0; k < factors.length; k++)
            weighted += points[STRIDE * (k / STRIDE + 1) + 2 * WIDTH + k % WIDTH] * factors[k] * samples[0][k];
        assertEquals(weighted, Vectors.dot(sums[0], polynomial), 1e-10);
    }
}
