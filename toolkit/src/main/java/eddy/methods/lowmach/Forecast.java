package eddy.methods.lowmach;

import eddy.core.internal.Parallel;
import eddy.time.State;
import java.util.Arrays;

/** Guesses the solution of a step's linear system, by a polynomial through those of the last steps. */
final class Forecast {
    /** By the number of known solutions, their weights, the latest first. */
    private static final double[][] WEIGHTS = {{0, 0, 0}, {1, 0, 0}, {2, -1, 0}, {3, -3, 1}};

    private final double[][] past;
    private int known;
    private double lastStep;

    Forecast(int size) {
        past = new double[3][size];
    }

    /** A step of another length starts afresh. */
    void guess(double dt, double[] out) {
        if (Math.abs(dt - lastStep) > 1e-6 * dt) known = 0;
        lastStep = dt;
        double a = WEIGHTS[known][0], b = WEIGHTS[known][1], c = WEIGHTS[known][2];
        double[] last = past[0], second = past[1], third = past[2];
        Parallel.range(out.length, 16 * Diamonds.GRAIN, (from, to) -> {
            for (int i = from; i < to; i++) out[i] = a * last[i] + b * second[i] + c * third[i];
        });
    }

    void remember(double[] solution) {
        double[] oldest = past[2];
        System.arraycopy(past, 0, past, 1, 2);
        past[0] = oldest;
        System.arraycopy(solution, 0, oldest, 0, oldest.length);
        known = Math.min(known + 1, past.length);
    }

    /** A checkpoint need not hold a forecast, which only saves iterations. */
    void exchange(State saved) {
        if (saved.isRestoring() && saved.names().isEmpty()) {
            known = 0;
            for (double[] solution : past) Arrays.fill(solution, 0);
            return;
        }
        saved.arrays("past", past);
        known = saved.value("known", known);
        lastStep = saved.value("step", lastStep);
    }
}
