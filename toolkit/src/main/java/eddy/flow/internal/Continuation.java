package eddy.flow.internal;

import eddy.core.EddyException;
import eddy.core.Progress;
import eddy.core.internal.Text;
import eddy.expr.internal.Lanes;
import eddy.linalg.ConvergenceException;
import eddy.linalg.Newton;
import eddy.linalg.Operator;
import eddy.linalg.Vectors;
import java.util.Arrays;
import java.util.function.DoubleConsumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/**
 * Newton's method for a steady flow, continued from Stokes's flow in the factor of its nonlinear terms where need
 * be. Each part of the unknowns is measured against its own size, so that the path does not depend on units.
 */
public final class Continuation {
    /** The continuation is given up when it gains less than this part of what it has reached. */
    private static final double LEAST_STRIDE = 0.03;
    /** For the solution, and for the stages on the way. */
    private static final double TOLERANCE = 1e-11, STAGE_TOLERANCE = 1e-3;

    private final Operator residual;
    private final Function<double[], Operator> inverseJacobian;
    private final int[] starts;
    private final double[] leastSizes;

    /**
     * For equations whose unknowns are in parts.
     *
     * @param starts the first unknown of each part, and the end of the last
     * @param leastSizes for the first parts, sizes of an unknown below which it is round-off
     */
    public Continuation(
            Operator residual, Function<double[], Operator> inverseJacobian, int[] starts, double... leastSizes) {
        this.residual = residual;
        this.inverseJacobian = inverseJacobian;
        this.starts = starts;
        this.leastSizes = Arrays.copyOf(leastSizes, starts.length - 1);
    }

    /** Improves a state by Newton's method, until a correction is below a part of it. */
    public void improve(double[] x, double tolerance) {
        double[] sizes = sizes(x), scaled = new double[x.length], plain = new double[x.length];
        UnaryOperator<double[]> unscaled = y -> {
            Lanes.multiply(plain, y, sizes, x.length);
            return plain;
        };
        Lanes.divide(scaled, x, sizes, x.length);
        new Newton((y, r) -> residual.apply(unscaled.apply(y), r), y -> {
                    Operator inverse = inverseJacobian.apply(unscaled.apply(y));
                    return (r, step) -> {
                        inverse.apply(r, step);
                        Lanes.divide(step, step, sizes, x.length);
                    };
                })
                .solve(scaled, tolerance);
        Lanes.multiply(x, scaled, sizes, x.length);
    }

    /** For each unknown the largest of its part, as a power of two, by which it is divided without round-off. */
    private double[] sizes(double[] x) {
        double[] sizes = new double[x.length];
        for (int part = 0; part < leastSizes.length; part++) {
            double largest =
                    Math.max(leastSizes[part], Vectors.maxNorm(Arrays.copyOfRange(x, starts[part], starts[part + 1])));
            Arrays.fill(
                    sizes,
                    starts[part],
                    starts[part + 1],
                    largest > 0 ? Math.scalb(1.0, Math.getExponent(largest)) : 1);
        }
        return sizes;
    }

    /** Solves equations that are linear. The second pass removes the round-off of the first. */
    public void solveLinear(double[] x) {
        Operator inverse = inverseJacobian.apply(x);
        double[] left = new double[x.length], step = new double[x.length];
        for (int pass = 0; pass < 2; pass++) {
            residual.apply(x, left);
            Arrays.fill(step, 0);
            inverse.apply(left, step);
            Vectors.add(x, -1, step);
        }
    }

    /**
     * The solution with the factor 1.
     *
     * @param inertia sets the factor in the equations, which are linear at 0
     * @param start holds the boundary values
     */
    public double[] solve(DoubleConsumer inertia, double[] start) {
        return solve(inertia, start, 1);
    }

    /** The same, where the first factor to try after 0 is given. */
    double[] solve(DoubleConsumer inertia, double[] start, double first) {
        try (Progress progress = Progress.start("Steady flow")) {
            return solve(inertia, start, first, progress);
        }
    }

    private double[] solve(DoubleConsumer inertia, double[] start, double first, Progress progress) {
        double[] reached = start.clone();
        progress.stage("Stokes flow");
        inertia.accept(0);
        solveLinear(reached);
        double done = 0;
        double next = first;
        while (done < 1) {
            progress.stage("at " + Text.number(100 * next, 2) + "% of the Reynolds number");
            inertia.accept(next);
            double[] trial = reached.clone();
            try {
                improve(trial, next < 1 ? STAGE_TOLERANCE : TOLERANCE);
                reached = trial;
                double stride = done == 0 ? next : 1.5 * (next - done);
                done = next;
                next = Math.min(1, done + stride);
            } catch (ConvergenceException e) {
                next = done + (next - done) / (done == 0 ? 4 : 3);
                if (next - done < LEAST_STRIDE * Math.max(done, 1e-4)) throw stuck(done, e);
            }
        }
        return reached;
    }

    private static EddyException stuck(double done, ConvergenceException last) {
        return new ConvergenceException(
                "Newton's method, continued from Stokes flow to " + Text.number(100 * done, 2)
                        + "% of the Reynolds number,",
                last.residuals(),
                "The cells are probably too coarse for this Reynolds number: refine them, or add stabilisation, as TaylorHood.degree(2).stabilised() and edgeStabilisation(...) do. If the flow has no steady state, follow it in time with until(t).");
    }
}
