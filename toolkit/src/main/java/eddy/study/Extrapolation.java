package eddy.study;

import eddy.core.EddyException;
import eddy.core.internal.Text;
import eddy.core.internal.Warnings;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.hipparchus.analysis.solvers.BrentSolver;

/**
 * Richardson's estimate of a limit from three levels, with Roache's grid convergence index: the relative error band of the
 * finest value, with a safety factor of 1.25.
 */
public record Extrapolation(double limit, double order, double gridConvergenceIndex) {
    /** Few methods converge with an order outside these: a first-order one, and cubic elements for an integral. */
    private static final double LOWEST_LIKELY = 0.75, HIGHEST_LIKELY = 6.5;
    /** Two observed orders agree if they differ by less than this part of the later one. */
    private static final double AGREEMENT = 0.3;

    /** From the last three of the values at cell sizes h, coarsest first, whose ratios need not be equal. */
    static Extrapolation of(String quantity, double[] h, double[] f) {
        int last = f.length - 1;
        double order = order(h, f, last);
        if (Double.isNaN(order))
            throw new EddyException(
                    "The values " + Arrays.toString(Arrays.copyOfRange(f, last - 2, last + 1))
                            + " do not approach a limit from one side as the levels get finer, so they cannot be extrapolated. Add finer levels.");
        double before = last > 2 ? order(h, f, last - 1) : Double.NaN;
        boolean doubtful = Double.isNaN(before)
                ? order < LOWEST_LIKELY || order > HIGHEST_LIKELY
                : Math.abs(order - before) > AGREEMENT * order;
        if (doubtful)
            Warnings.add("The observed order of \"" + quantity + "\" is " + Text.number(order, 3)
                    + (Double.isNaN(before)
                            ? ", which few methods have"
                            : ", but " + Text.number(before, 3) + " one level earlier")
                    + ". The meshes are too coarse to extrapolate from, and the limit and its error band may be far off."
                    + " Add finer levels until the order settles.");
        double remaining = (f[last] - f[last - 1]) / (Math.pow(h[last - 1] / h[last], order) - 1);
        return new Extrapolation(f[last] + remaining, order, 1.25 * Math.abs(remaining / f[last]));
    }

    /** The observed order of the three levels up to a fine one, or NaN if they do not converge from one side. */
    private static double order(double[] h, double[] f, int fine) {
        int middle = fine - 1, coarse = fine - 2;
        double ratio = (f[coarse] - f[middle]) / (f[middle] - f[fine]);
        DoubleUnaryOperator expected = p -> (Math.pow(h[coarse] / h[fine], p) - Math.pow(h[middle] / h[fine], p))
                / (Math.pow(h[middle] / h[fine], p) - 1);
        double low = 0.01;
        double high = 30;
        boolean converges = h[coarse] > h[middle]
                && h[middle] > h[fine]
                && ratio > expected.applyAsDouble(low)
                && ratio < expected.applyAsDouble(high);
        if (!converges) return Double.NaN;
        return new BrentSolver(1e-12).solve(500, p -> Math.log(expected.applyAsDouble(p) / ratio), low, high);
    }

    @Override
    public String toString() {
        return "limit " + Text.number(limit, 8) + ", observed order " + Text.number(order, 3)
                + ", grid convergence index " + Text.number(100 * gridConvergenceIndex, 2) + "%";
    }
}
