package eddy.linalg;

import eddy.core.NotFiniteException;
import eddy.core.Progress;
import eddy.core.internal.DoubleList;
import eddy.core.internal.Text;
import java.util.Arrays;
import java.util.function.Function;

/**
 * Damped Newton iteration. A step is accepted if the next correction, computed with the same factors, is shorter
 * (Deuflhard's natural monotonicity test), which does not depend on how the equations are scaled. Factors are kept
 * for as long as the corrections shrink quickly.
 */
public final class Newton {
    private static final int ITERATIONS = 80;
    private static final double LEAST_DAMPING = 0.05;
    private static final double QUICK = 0.3;

    private final Operator residual;
    private final Function<double[], Operator> inverseJacobian;

    /**
     * An iteration for F(x) = 0.
     *
     * @param residual writes F(x)
     * @param inverseJacobian gives the inverse of F's derivative at a point, or something near it
     */
    public Newton(Operator residual, Function<double[], Operator> inverseJacobian) {
        this.residual = residual;
        this.inverseJacobian = inverseJacobian;
    }

    /** Improves x until a correction is below 1e-10 of it, and returns the residuals' norms. */
    public double[] solve(double[] x) {
        return solve(x, 1e-10);
    }

    /**
     * Improves x until a correction is below this part of it, and returns the residuals' norms.
     *
     * @throws ConvergenceException if it cannot
     */
    public double[] solve(double[] x, double tolerance) {
        int n = x.length;
        double[] r = new double[n];
        double[] step = new double[n];
        double[] trial = new double[n];
        double[] trialResidual = new double[n];
        double[] next = new double[n];
        DoubleList history = new DoubleList();
        residual.apply(x, r);
        history.add(Vectors.norm(r));
        double startSize = Vectors.norm(x);
        Operator inverse = null;
        try (Progress progress = Progress.start("Newton")) {
            while (history.size() <= ITERATIONS && history.get(history.size() - 1) > 0) {
                progress.stage("iteration " + history.size() + ", residual "
                        + Text.number(history.get(history.size() - 1), 2));
                boolean fresh = inverse == null;
                if (inverse == null) {
                    inverse = inverseJacobian.apply(x);
                    Arrays.fill(step, 0);
                    inverse.apply(r, step);
                }
                double length = Vectors.norm(step);
                if (length <= tolerance * Math.max(Vectors.norm(x), 1e-3 * startSize)) {
                    Vectors.add(x, -1, step);
                    return history.toArray();
                }
                double damping = 2;
                double contraction;
                do {
                    damping /= 2;
                    Vectors.combine(trial, 1, x, -damping, step);
                    contraction = correction(inverse, trial, trialResidual, next) / length;
                } while (fresh && !(contraction < 1 - damping / 4) && damping / 2 > LEAST_DAMPING);
                if (contraction < 1 - damping / 4) {
                    System.arraycopy(trial, 0, x, 0, n);
                    System.arraycopy(trialResidual, 0, r, 0, n);
                    System.arraycopy(next, 0, step, 0, n);
                    history.add(Vectors.norm(r));
                } else if (fresh) {
                    // A correction that is round-off cannot shrink.
                    if (length <= 1e3 * tolerance * Vectors.norm(x)) return history.toArray();
                    break;
                }
                if (!(contraction < QUICK)) inverse = null;
            }
        }
        if (history.get(history.size() - 1) == 0) return history.toArray();
        throw new ConvergenceException(
                "Newton's method",
                history.toArray(),
                "Start nearer to the solution, or approach it through easier problems.");
    }

    /** The length of the correction at a point; infinite if the equations have no value there. */
    private double correction(Operator inverse, double[] point, double[] r, double[] out) {
        try {
            residual.apply(point, r);
            Arrays.fill(out, 0);
            inverse.apply(r, out);
            return Vectors.norm(out);
        } catch (NotFiniteException e) {
            return Double.POSITIVE_INFINITY;
        }
    }
}
