package eddy.flow;

import eddy.core.Progress;
import eddy.core.internal.DoubleList;
import eddy.core.internal.Text;
import eddy.linalg.ConvergenceException;
import eddy.linalg.Vectors;
import eddy.time.TimeLoop;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;

/** Steps in time until a solution, or its running mean, has settled. */
final class Marching<S extends Solution> {
    private static final int STALLED = 5;
    private static final int FLICKER = 50;
    private static final double MEAN_TOLERANCE = 5e-3;
    private static final int PATIENCE = 150;
    /** In time scales: the window in which no change counts as transient, and the time after which no window starts. */
    private static final int LONG_WINDOW = 16, LONGEST_MEAN = 250;

    private static final int SAMPLES_PER_SCALE = 5;

    private final Simulation<S> simulation;
    private final TimeLoop loop;
    private final double timeScale;
    private final DoubleList changes = new DoubleList();

    Marching(Simulation<S> simulation, TimeLoop loop, double timeScale) {
        this.simulation = simulation;
        this.loop = loop;
        this.timeScale = timeScale;
    }

    S run() {
        loop.longestStep(timeScale);
        try (Progress progress = Progress.start("Marching to the steady state")) {
            return simulation.fluctuates() ? mean(progress) : rest(progress);
        }
    }

    /** Whole steps, so that the step does not change. */
    private S advance(double span) {
        double dt = loop.timeStep();
        return simulation.solution(
                loop.until(loop.time() + dt * Math.ceil(span / dt)).time());
    }

    /** Stops when the change still to come, judged by how fast the changes shrink, is small in each field but the pressure. */
    private S rest(Progress progress) {
        double tolerance = simulation.steadyTolerance();
        S before = simulation.solution(0);
        S earlier = before;
        Map<String, Double> sizes = new HashMap<>();
        double best = Double.POSITIVE_INFINITY;
        for (int idle = 0; idle < PATIENCE; idle++) {
            S now = advance(timeScale);
            double change = distance(now, before, sizes);
            double ratio = changes.size() == 0 ? 1 : change / changes.get(changes.size() - 1);
            changes.add(change);
            if (change < tolerance * (idle >= STALLED ? 1 : Math.max(1e-3, 1 - ratio))) return now;
            if (change < 0.8 * best) {
                best = change;
                idle = 0;
            }
            if (idle % STALLED == 0) {
                // A switch in a scheme may flicker for ever; unlike a slow transient, it goes nowhere.
                if (idle > 0 && change < FLICKER * tolerance && distance(now, earlier, sizes) < 2 * change) return now;
                earlier = now;
            }
            progress.update(Math.min(0.99, Math.log(best) / Math.log(0.1 * tolerance)));
            before = now;
        }
        throw unsettled();
    }

    /** The largest difference in any field but the pressure, over the largest size that the field has had. */
    private double distance(S now, S before, Map<String, Double> sizes) {
        double largest = 0;
        for (String name : now.fields.keySet()) {
            if (name.equals("pressure")) continue;
            double[] values = now.field(name).values();
            double size = sizes.merge(name, Vectors.maxNorm(values), Math::max);
            Vectors.add(values, -1, before.field(name).values());
            largest = Math.max(largest, Vectors.maxNorm(values) / Math.max(size, Double.MIN_NORMAL));
        }
        return largest;
    }

    /**
     * Compares the means over successive windows. While their changes keep one direction, they are the transient, and what is
     * still to come of it must be small. Changes that turn about are noise: they lengthen the window, and may be larger the
     * longer it is, as particles also wander slowly.
     */
    private S mean(Progress progress) {
        double[] before = meanOver(2).main().values();
        double[] lastChange = new double[before.length];
        double size = Math.max(Double.MIN_NORMAL, Vectors.norm(before));
        for (int scales = 2; loop.time() < LONGEST_MEAN * timeScale; ) {
            S now = meanOver(scales);
            double[] mean = now.main().values();
            Vectors.combine(before, 1, mean, -1, before);
            size = Math.max(size, Vectors.norm(mean));
            double change = Vectors.norm(before);
            double ratio = change / Vectors.norm(lastChange);
            changes.add(change / size);
            if (scales < LONG_WINDOW && Vectors.dot(before, lastChange) > 0.5 * change * Vectors.norm(lastChange)) {
                if (change * Math.max(1, ratio / Math.max(0, 1 - ratio)) <= MEAN_TOLERANCE * size) return now;
                if (ratio > 0.8 && ratio < 1.25) scales *= 2;
            } else if (changes.size() > 1) {
                if (change <= MEAN_TOLERANCE * Math.min(scales / 2, 4) * size) return now;
                scales *= 2;
            }
            progress.update(0);
            lastChange = before;
            before = mean;
        }
        throw unsettled();
    }

    private S meanOver(int scales) {
        Map<String, double[]> sums = new HashMap<>();
        int samples = SAMPLES_PER_SCALE * scales;
        S now = simulation.solution(loop.time());
        for (int i = 0; i < samples; i++) {
            now = advance(timeScale / SAMPLES_PER_SCALE);
            now.fields.forEach((name, field) -> Vectors.add(
                    sums.computeIfAbsent(name, key -> new double[field.space().size()]),
                    1.0 / samples,
                    field.values()));
        }
        now.fields.forEach((name, field) -> field.set(field.space().field(Objects.requireNonNull(sums.get(name)))));
        return now;
    }

    private ConvergenceException unsettled() {
        return new ConvergenceException(
                "Marching to t = " + Text.number(loop.time(), 3),
                changes.toArray(),
                "The problem may have no stable steady state; follow it in time with until(t).");
    }
}
