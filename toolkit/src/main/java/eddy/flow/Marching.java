package eddy.flow;

import eddy.core.Progress;
import eddy.core.internal.DoubleList;
import eddy.core.internal.Text;
import eddy.linalg.ConvergenceException;
import eddy.linalg.Vectors;
import eddy.time.TimeLoop;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;

/** Steps in time until a solution, or its running mean, has settled. */
final class Marching<S extends Solution> {
    /**
     * A march has stalled after so many time scales in which its changes have hardly shrunk, and is given up after the
     * second number.
     */
    private static final int STALLED = 5, PATIENCE = 150;
    /** A change that goes nowhere may be so many times the tolerance. */
    private static final int FLICKER = 50;
    /** Means of a fluctuating state settle only as the root of the time. */
    private static final double MEAN_TOLERANCE = 5e-3;
    /** In time scales: the window in which no change counts as transient, and the time after which no window starts. */
    private static final int LONG_WINDOW = 16, LONGEST_MEAN = 250;

    private static final int SAMPLES_PER_SCALE = 5, MOST_SAMPLES = 2000;
    /**
     * What may be left of a scalar's way to its steady state, as a part of its spread; and a change that is round-off.
     */
    private static final double SCALAR_TOLERANCE = 1e-3, ROUND_OFF = 1e-10;

    /** A shortcut starts when a change is this part of the one before, and has so many stretches in a time scale. */
    private static final double DECAYING = 0.95, STRETCHES = 6;
    /** Another is tried when the changes have shrunk so many times, or have grown and are shrinking again. */
    private static final double RETRY = 30;

    private final Simulation<S> simulation;
    private final TimeLoop loop;
    private final double timeScale;
    private final boolean mayShortcut;
    private final DoubleList changes = new DoubleList();
    /** For each scalar, a rate that its slowest mode decays at least at. */
    private final Map<String, Double> slowestRates = new LinkedHashMap<>();

    /** The largest size that each field has had. */
    private final Map<String, Double> sizes = new HashMap<>();

    private double start;
    /** The state, or the mean, one window before the latest, and the length of that window. */
    private S previous;

    private double lastWindow;

    Marching(Simulation<S> simulation, TimeLoop loop, Problem problem, Map<String, Transport> scalars) {
        this.simulation = simulation;
        this.loop = loop;
        timeScale = problem.timeScale();
        // A fluid with a yield stress creeps before it flows, and extrapolation takes that for its steady state.
        mayShortcut = simulation.mayBeExtrapolated() && !problem.features().contains(Feature.NON_NEWTONIAN);
        previous = simulation.solution(0);
        Geometry geometry = problem.geometry();
        // A quarter of a wave along the longest side decays at (π/2)² D/L², where D is the least diffusivity.
        // Without diffusion, a scalar has no time scale but the flow's.
        scalars.forEach((name, data) -> slowestRates.put(
                name,
                data.diffusivity().isZero()
                        ? 1 / timeScale
                        : 2 * data.survey().leastDiffusivity() / Math.pow(geometry.extent(), 2)));
    }

    /** The steady state, of data that have settled at a time. */
    S run(double settled) {
        loop.longestStep(timeScale).until(settled);
        start = settled;
        try (Progress progress = Progress.start("Marching to the steady state")) {
            return awaitScalars(simulation.fluctuates() ? mean(progress) : rest(progress), progress);
        }
    }

    /**
     * A scalar that diffuses slowly may hardly change within the flow's time scale, and yet have far to go. So it is
     * watched over windows that double. It has arrived when its drift cannot add up to much, or when a longer window
     * shows no more of it.
     */
    private S awaitScalars(S reached, Progress progress) {
        double tolerance = simulation.fluctuates() ? 2 * MEAN_TOLERANCE : SCALAR_TOLERANCE;
        Map<String, Double> earlier = new HashMap<>();
        S before = previous, now = reached;
        for (double window = lastWindow; ; ) {
            boolean arrived = true;
            for (var scalar : slowestRates.entrySet()) {
                double change = scalarChange(scalar.getKey(), now, before);
                boolean bounded = change <= tolerance * Math.min(1, scalar.getValue() * window) + ROUND_OFF;
                Double last = earlier.put(scalar.getKey(), change);
                arrived &= bounded
                        || (last != null
                                && window >= (loop.time() - start) / 2
                                && change <= tolerance
                                && change < 1.3 * last);
            }
            if (arrived) return now;
            if (loop.time() - start > patience()) throw unsettled();
            progress.update(0.99);
            window = Math.max(2 * window, loop.time() - start);
            before = now;
            now = simulation.fluctuates() ? meanOver(window) : advance(window);
        }
    }

    /** The root mean square of a scalar's change, over its spread. */
    private double scalarChange(String name, S now, S before) {
        double[] values = now.field(name).values();
        double size = sizes.merge(name, size(name, values), Math::max);
        Vectors.add(values, -1, before.field(name).values());
        return Vectors.norm(values) / Math.sqrt(values.length) / Math.max(size, Double.MIN_NORMAL);
    }

    /** A scalar's zero means nothing, so its changes are measured against its spread, unless that is round-off. */
    private double size(String name, double[] values) {
        double largest = Vectors.maxNorm(values);
        if (!slowestRates.containsKey(name)) return largest;
        DoubleSummaryStatistics range = Arrays.stream(values).summaryStatistics();
        return Math.min(largest, Math.max(range.getMax() - range.getMin(), 1e-5 * largest));
    }

    /** The time within which whatever is going to settle has done so. */
    private double patience() {
        double slowest = slowestRates.values().stream()
                .filter(rate -> rate > 0)
                .mapToDouble(rate -> 1 / rate)
                .max()
                .orElse(0);
        return Math.max(20 * LONGEST_MEAN * timeScale, 50 * slowest);
    }

    /** Whole steps, so that the step does not change. */
    private S advance(double span) {
        double dt = loop.timeStep();
        return simulation.solution(
                loop.until(loop.time() + dt * Math.ceil(span / dt)).time());
    }

    /**
     * Stops when the change still to come, judged by how fast the changes shrink, is small in each field but the
     * pressure.
     */
    private S rest(Progress progress) {
        double tolerance = simulation.steadyTolerance();
        S before = simulation.solution(start);
        S earlier = before;
        double best = Double.POSITIVE_INFINITY;
        int falling = 0;
        boolean jumped = false;
        double shortcutBelow = mayShortcut ? Double.POSITIVE_INFINITY : 0;
        for (int idle = 0; idle < PATIENCE; idle++) {
            S now = advance(timeScale);
            previous = before;
            lastWindow = timeScale;
            double change = distance(now, before);
            double ratio = changes.size() == 0 ? 1 : change / changes.get(changes.size() - 1);
            changes.add(change);
            if (change < tolerance * (idle >= STALLED ? 1 : Math.max(1e-3, 1 - ratio))) return now;
            // Only a change that is dying away leads to the state at which plain steps would end.
            if (ratio > 1 && shortcutBelow > 0) shortcutBelow = Math.max(shortcutBelow, change / 2);
            if (ratio < DECAYING && change < shortcutBelow) {
                shortcutBelow = change / RETRY;
                // It aims a little lower than this loop, so that the next window confirms it.
                double rate = tolerance * (1 - ratio) / timeScale / 3;
                new Shortcut<>(simulation, loop, this::scaledValues).take(timeScale / STRETCHES, rate);
                now = simulation.solution(loop.time());
                jumped = true;
            } else if (jumped && change > RETRY * best) {
                // The march is leaving the state that it jumped to, so it goes on plainly, with fresh patience.
                jumped = false;
                shortcutBelow = 0;
                best = Double.POSITIVE_INFINITY;
            }
            if (change < 0.8 * best) {
                best = change;
                idle = 0;
            }
            // A slow scalar shrinks its changes little by little, but never stops.
            falling = ratio < 1 ? falling + 1 : 0;
            if (falling >= idle && idle == PATIENCE - 1 && !slowestRates.isEmpty() && loop.time() - start < patience())
                idle = STALLED;
            if (idle % STALLED == 0) {
                // A switch in a scheme may flicker for ever; unlike a slow transient, it goes nowhere.
                if (idle > 0 && change < FLICKER * tolerance && distance(now, earlier) < 2 * change) return now;
                earlier = now;
            }
            progress.update(Math.min(0.99, Math.log(best) / Math.log(0.1 * tolerance)));
            before = now;
        }
        throw unsettled();
    }

    /** The values of all fields but the pressure, each over the largest size that {@link #distance} has seen it have. */
    private double[] scaledValues(S state) {
        return state.fields.keySet().stream()
                .filter(sizes::containsKey)
                .flatMapToDouble(name -> {
                    double size = Math.max(sizes.getOrDefault(name, 0.0), Double.MIN_NORMAL);
                    return Arrays.stream(state.field(name).values()).map(value -> value / size);
                })
                .toArray();
    }

    /** The largest difference in any field but the pressure, over the largest size that the field has had. */
    private double distance(S now, S before) {
        double largest = 0;
        for (String name : now.fields.keySet()) {
            if (name.equals("pressure")) continue;
            double[] values = now.field(name).values();
            double size = sizes.merge(name, size(name, values), Math::max);
            Vectors.add(values, -1, before.field(name).values());
            largest = Math.max(largest, Vectors.maxNorm(values) / Math.max(size, Double.MIN_NORMAL));
        }
        return largest;
    }

    /**
     * Compares the means over successive windows. While their changes keep one direction, they are the transient, and
     * what is still to come of it must be small. Changes that turn about are noise: they lengthen the window, and may
     * be larger the longer it is, as particles also wander slowly.
     */
    private S mean(Progress progress) {
        S latest = meanOver(2 * timeScale);
        double[] before = latest.main().values();
        double[] lastChange = new double[before.length];
        double size = Math.max(Double.MIN_NORMAL, Vectors.norm(before));
        for (int scales = 2; loop.time() - start < LONGEST_MEAN * timeScale; ) {
            S now = meanOver(scales * timeScale);
            previous = latest;
            latest = now;
            lastWindow = scales * timeScale;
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

    private S meanOver(double window) {
        Map<String, double[]> sums = new HashMap<>();
        int samples = (int) Math.min(MOST_SAMPLES, Math.round(SAMPLES_PER_SCALE * window / timeScale));
        S now = simulation.solution(loop.time());
        for (int i = 0; i < samples; i++) {
            now = advance(samples < MOST_SAMPLES ? timeScale / SAMPLES_PER_SCALE : window / samples);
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
