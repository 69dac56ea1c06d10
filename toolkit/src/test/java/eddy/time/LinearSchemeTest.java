package eddy.time;

import static eddy.Refusals.assertRefused;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.junit.jupiter.api.Test;

class LinearSchemeTest {
    private static final LinearScheme UPWIND = LinearScheme.of(LinearSchemeTest::upwind);

    private static double[] upwind(double[] q, double nu) {
        return IntStream.range(0, q.length)
                .mapToDouble(i -> q[i] - nu * (q[i] - q[(i + q.length - 1) % q.length]))
                .toArray();
    }

    @Property(tries = 20, seed = "1")
    void theUpwindSchemeIsAsInTheTextbook(@ForAll @DoubleRange(min = 0.05, max = 0.45) double nu) {
        Amplification step = UPWIND.at(nu);
        assertArrayEquals(
                new double[] {0, 0, (1 - nu) / 2, -(2 * nu * nu - 3 * nu + 1) / 6}, step.modifiedEquation(3), 1e-12);
        assertEquals((1 - nu) / 2, step.truncationError(2)[2], 1e-12);
        assertEquals(nu, step.block(-1).get(0), 1e-15);
        assertEquals(-nu, step.eigenvalues(Math.PI / 2).get(0).imaginary, 1e-12);
        assertEquals(Math.atan2(nu, 1 - nu) / nu, step.dispersion().at(Math.PI / 2), 1e-10);
        assertEquals(Math.log(1 - 2 * nu) / nu, step.dissipation().last(), 1e-10);
    }

    @Test
    void groupingCellsChangesOnlyTheUnitOfLength() {
        LinearScheme paired = LinearScheme.of(new double[] {0.25, 0.75}, (q, nu) -> upwind(q, 2 * nu));
        assertEquals(1, UPWIND.stabilityLimit(3), 1e-6);
        assertEquals(0.5, paired.stabilityLimit(3), 1e-6);
        for (int m = 1; m <= 5; m++)
            assertEquals(
                    UPWIND.at(0.2).modifiedEquation(5)[m] / Math.pow(2, m - 1),
                    paired.at(0.1).modifiedEquation(5)[m],
                    1e-12);
        assertEquals(
                2 * UPWIND.at(0.2).dispersion().at(0.75 * Math.PI),
                paired.at(0.1).dispersion().at(1.5 * Math.PI),
                1e-9);
    }

    @Test
    void anImplicitSchemeHasNoLimit() {
        LinearScheme implicit = LinearScheme.of((q, nu) -> {
            double[] next = q.clone();
            for (int i = 0; i < 40 * q.length; i++)
                next[i % q.length] = (q[i % q.length] + nu * next[(i + q.length - 1) % q.length]) / (1 + nu);
            return next;
        });
        assertEquals(1.5, implicit.at(2).modifiedEquation(2)[2], 1e-9);
        assertEquals(Double.POSITIVE_INFINITY, implicit.stabilityLimit(0.5));
    }

    @Test
    void refusesWhatItCannotAnalyse() {
        assertRefused(
                "not linear",
                () -> LinearScheme.of((q, nu) -> Arrays.stream(q).map(Math::abs).toArray())
                        .at(0.5));
        assertRefused(
                "as many finite values",
                () -> LinearScheme.of((q, nu) -> new double[1]).at(0.5));
        assertRefused(
                "as many finite values",
                () -> LinearScheme.of((q, nu) -> upwind(q, Double.NaN)).at(0.5));
        assertRefused(
                "keep a constant",
                () -> LinearScheme.of((q, nu) -> new double[q.length]).at(0.5).modifiedEquation(2));
        assertRefused("different places", () -> LinearScheme.of(new double[2], LinearSchemeTest::upwind));
    }
}
