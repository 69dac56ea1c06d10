package eddy.expr.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class ElementaryTest {
    private static void assertAgrees(int lastPlaces, double... a) {
        double[][] found = new double[3][a.length];
        Elementary.sine(found[0], a, 0, new double[a.length], a.length);
        Elementary.sine(found[1], a, 1, new double[a.length], a.length);
        Elementary.exp(found[2], a, new double[a.length], a.length);
        for (int i = 0; i < a.length; i++) {
            double[] expected = {StrictMath.sin(a[i]), StrictMath.cos(a[i]), StrictMath.exp(a[i])};
            for (int f = 0; f < 3; f++) {
                double slack = Double.isFinite(expected[f]) ? lastPlaces * Math.ulp(expected[f]) : 0;
                assertEquals(expected[f], found[f][i], slack, "function " + f + " at " + a[i]);
            }
        }
    }

    @Property(tries = 200, seed = "1")
    void theyAgreeWithTheJdkAtEveryScale(@ForAll long seed, @ForAll @IntRange(min = -30, max = 24) int scale) {
        double size = Math.scalb(1.0, scale);
        assertAgrees(2, new SplittableRandom(seed).doubles(1001, -size, size).toArray());
    }

    @Test
    void zerosAndTheTurnsBetweenThemAreResolved() {
        assertAgrees(
                2,
                IntStream.range(-130_000, 130_000)
                        .mapToDouble(k -> k * Math.PI / 4)
                        .toArray());
    }

    @Test
    void specialArgumentsAreExact() {
        assertAgrees(0, 0, Double.MIN_VALUE, 1e-300, Double.NaN, Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY);
        assertAgrees(2, -746, -740, -700, 700, 709.7, 710, 1e5, 1e300, -1e300);
    }
}
