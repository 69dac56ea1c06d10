package eddy.time;

import static eddy.Refusals.assertRefused;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class TimeSchemesTest {
    private static final List<ImexTableau> PAIRS =
            List.of(ImexTableau.EULER, ImexTableau.SSP2, ImexTableau.SDIRK2, ImexTableau.SDIRK3);

    @Test
    void thePairsMeetTheirOrderConditions() {
        assertEquals(List.of(1, 2, 2, 3), PAIRS.stream().map(ImexTableau::order).toList());
        // Each scheme alone would do; the explicit times are wrong for the shared weights.
        assertEquals(
                1,
                ImexTableau.of("late", new double[][] {{}, {1}}, new double[][] {
                            ImexTableau.SDIRK2.implicit(0), ImexTableau.SDIRK2.implicit(1)
                        })
                        .order());
    }

    /** y' = 1 + y - y², with one factor of the square implicit. */
    private static double error(ImexTableau pair, int steps) {
        double y = 1, dt = 1.0 / steps;
        double[] k = new double[pair.stages()];
        for (int n = 0; n < steps; n++) {
            double implicit = y;
            for (int s = 0; s < k.length; s++) {
                double explicit = y;
                implicit = y;
                for (int j = 0; j < s; j++) {
                    explicit += dt * pair.explicit(s)[j] * k[j];
                    implicit += dt * pair.implicit(s)[j] * k[j];
                }
                double tau = dt * pair.implicit(s)[s];
                implicit = (implicit + tau * (1 + explicit)) / (1 + tau * explicit);
                k[s] = 1 + explicit - explicit * implicit;
            }
            y = implicit;
        }
        double root = Math.sqrt(5) / 2;
        double start = 0.5 * Math.log((root + 0.5) / (root - 0.5));
        return Math.abs(y - 0.5 - root * Math.tanh(root + start));
    }

    @Test
    void thePairsConvergeAtTheirOrders() {
        for (ImexTableau pair : PAIRS)
            assertEquals(
                    pair.order(), Math.log(error(pair, 100) / error(pair, 200)) / Math.log(2), 0.1, pair.toString());
    }

    @Property(tries = 30, seed = "8")
    void bdfIsExactForPolynomialsOnAnySteps(@ForAll @IntRange(min = 1, max = 6) int order, @ForAll long seed) {
        double[] steps = new SplittableRandom(seed).doubles(order, 0.1, 0.5).toArray();
        Bdf bdf = Bdf.of(steps);
        double slope = bdf.derivative(0), value = 0, t = 1;
        for (int level = 1; level <= order; level++) {
            t -= steps[level - 1];
            slope += bdf.derivative(level) * Math.pow(t, order);
            value += bdf.extrapolation(level) * Math.pow(t, order - 1);
        }
        assertEquals(order, slope, 1e-9);
        assertEquals(1, value, 1e-9);
    }

    @Test
    void badSchemesAreRefused() {
        assertRefused("s + 1 implicit", () -> ImexTableau.of("square", new double[][] {{0}}, new double[][] {{1}}));
        assertRefused("add up to 1", () -> ImexTableau.of("short", new double[][] {{}}, new double[][] {{0.9}}));
        assertRefused("1 to 6", () -> Bdf.of());
        assertRefused("time step", () -> Bdf.of(0.1, 0));
    }
}
