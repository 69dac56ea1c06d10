package eddy.study;

import eddy.core.EddyException;
import eddy.core.internal.Text;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;

/**
 * Richardson's estimate of a limit from three levels, with Roache's grid convergence index: the relative error band of the
 * finest value, with a safety factor of 1.25.
 */
public record Extrapolation(double limit, double order, double gridConvergenceIndex) {
    /** From values at cell sizes h, coarsest first, whose ratios need not be equal. */
    static Extrapolation of(double[] h, double[] f) {
        double ratio = (f[0] - f[1]) / (f[1] - f[2]);
        DoubleUnaryOperator expected =
                p -> (Math.pow(h[0] / h[2], p) - Math.pow(h[1] / h[2], p)) / (Math.pow(h[1] / h[2], p) - 1);
        double low = 0.01;
        double high = 30;
        if (!(h[0] > h[1]
                && h[1] > h[2]
                && ratio > expected.applyAsDouble(low)
                && ratio < expected.applyAsDouble(high))) {
            throw new EddyException(
                    "The values " + Arrays.toString(f)
                            + " do not approach a limit from one side as the levels get finer, so they cannot be extrapolated. Add finer levels.");
        }
        double order = new org.hipparchus.analysis.solvers.BrentSolver(1e-12)
                .solve(500, p -> Math.log(expected.applyAsDouble(p) / ratio), low, high);
        double remaining = (f[2] - f[1]) / (Math.pow(h[1] / h[2], order) - 1);
        return new Extrapolation(f[2] + remaining, order, 1.25 * Math.abs(remaining / f[2]));
    }

    @Override
    public String toString() {
        return "limit " + Text.number(limit, 8) + ", observed order " + Text.number(order, 3)
                + ", grid convergence index " + Text.number(100 * gridConvergenceIndex, 2) + "%";
    }
}
