package eddy.flow.internal;

import eddy.core.Progress;
import eddy.core.internal.Text;
import eddy.linalg.ConvergenceException;
import eddy.linalg.Newton;
import java.util.function.DoubleConsumer;

/** Newton's method for a steady flow, continued from Stokes's flow in the factor of the convection term where need be. */
public final class Continuation {
    private static final double LEAST_STRIDE = 0.03;

    private Continuation() {}

    /**
     * The solution with the factor 1.
     *
     * @param inertia sets the factor in the iteration's equations
     * @param start holds the boundary values
     */
    public static double[] solve(Newton newton, DoubleConsumer inertia, double[] start) {
        try (Progress progress = Progress.start("Steady flow")) {
            return continued(
                    newton,
                    factor -> {
                        progress.stage(
                                factor == 0
                                        ? "Stokes flow"
                                        : "at " + Text.number(100 * factor, 2) + "% of the Reynolds number");
                        inertia.accept(factor);
                    },
                    start);
        }
    }

    private static double[] continued(Newton newton, DoubleConsumer inertia, double[] start) {
        double[] reached = start.clone();
        inertia.accept(0);
        newton.solve(reached, 1e-6);
        double done = 0;
        double next = 1;
        while (done < 1) {
            inertia.accept(next);
            double[] trial = reached.clone();
            try {
                newton.solve(trial, next < 1 ? 1e-3 : 1e-11);
                reached = trial;
                double stride = done == 0 ? next : 1.5 * (next - done);
                done = next;
                next = Math.min(1, done + stride);
            } catch (ConvergenceException e) {
                next = done + (next - done) / (done == 0 ? 4 : 3);
                if (next - done < LEAST_STRIDE * Math.max(done, 1e-4)) {
                    throw new ConvergenceException(
                            "Newton's method, continued from Stokes flow to " + Text.number(100 * done, 2)
                                    + "% of the Reynolds number,",
                            e.residuals(),
                            "Refine the mesh, or follow the flow in time with until(t): it may have no steady state.");
                }
            }
        }
        return reached;
    }
}
