package eddy.linalg;

import eddy.core.EddyException;
import eddy.core.internal.Text;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** An iteration did not converge. */
public final class ConvergenceException extends EddyException {
    private static final long serialVersionUID = 1;
    private static final int SHOWN = 8;

    private final double[] residuals;

    /** Names the iteration that failed and what to try. */
    public ConvergenceException(String iteration, double[] residuals, String advice) {
        super(iteration + " did not converge in " + Math.max(0, residuals.length - 1) + " iterations. Residuals: "
                + summary(residuals) + ". " + advice);
        this.residuals = residuals.clone();
    }

    private static String summary(double[] residuals) {
        int n = residuals.length;
        return IntStream.range(0, n)
                .filter(i -> i < 2 || i >= n - SHOWN)
                .mapToObj(i -> (i == n - SHOWN && i > 2 ? "…, " : "") + Text.number(residuals[i], 2))
                .collect(Collectors.joining(", "));
    }

    /** The residual's norm at the start and after each iteration. */
    public double[] residuals() {
        return residuals.clone();
    }
}
