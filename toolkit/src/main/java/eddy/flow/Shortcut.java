package eddy.flow;

import eddy.core.EddyException;
import eddy.core.Progress;
import eddy.linalg.Anderson;
import eddy.linalg.Vectors;
import eddy.time.Checkpoint;
import eddy.time.TimeLoop;
import java.util.function.Function;

/**
 * Skips the slow decay at the end of a march. After each short stretch of steps it extrapolates the simulation's whole
 * state by {@link Anderson}'s method. The steps are the method's own, so its steady state stays what it is.
 */
final class Shortcut<S extends Solution> {
    private static final int DEPTH = 20;
    /** It gives up after so many stretches that have brought no smaller change. */
    private static final int PATIENCE = 6;

    /** A change so many times the least one is a setback. */
    private static final double SETBACK = 1.5;
    /**
     * A mode that a stretch multiplies by λ has λ/(1 - λ) of its last change still to come. The real part of that is
     * below -1/2 just if the mode grows, so a jump further back than this shows an instability.
     */
    private static final double BACKWARDS = -0.6;

    /** The fewest steps in a stretch, as restoring a state can cost as much as a few steps. */
    private static final int FEWEST_STEPS = 4;

    private static final String PART = "march";

    private final Simulation<S> simulation;
    private final TimeLoop loop;
    /** The march where its change was least. */
    private Checkpoint best = new Checkpoint();

    private final Function<S, double[]> scaledValues;

    /** The function lists the values whose changes count, each over the size of its field. */
    Shortcut(Simulation<S> simulation, TimeLoop loop, Function<S, double[]> scaledValues) {
        this.simulation = simulation;
        this.loop = loop;
        this.scaledValues = scaledValues;
    }

    /** Goes on in stretches of about this length, until no value changes faster than a rate, or it gets no further. */
    void take(double stretch, double rate) {
        Checkpoint start = saved();
        best = start;
        try {
            if (!extrapolate(stretch, rate)) best = start;
        } catch (EddyException blowUp) {
            // An extrapolated state may be one that the method cannot step from. An interruption is passed on.
            Progress.checkInterrupt();
        }
        loop.exchange(best.restoring(PART));
    }

    /** False if it is heading for a steady state that plain steps would leave. */
    private boolean extrapolate(double stretch, double rate) {
        Anderson mixing = new Anderson(DEPTH);
        double least = Double.POSITIVE_INFINITY, lastStep = 0;
        double[] start = values();
        for (int idle = 0; idle < PATIENCE; idle++) {
            double dt = loop.timeStep(), span = dt * Math.max(FEWEST_STEPS, Math.ceil(stretch / dt));
            if (Math.abs(dt - lastStep) > 1e-9 * dt) mixing.forget();
            lastStep = dt;
            loop.until(loop.time() + span);
            double[] end = values(), change = difference(end, start);
            double speed = Vectors.maxNorm(change) / span;
            if (speed < 0.9 * least || speed < rate) {
                best = saved();
                least = speed;
                idle = 0;
            }
            if (speed < rate) break;
            // A switch in the scheme, such as a limiter, makes the earlier stretches misleading.
            if (speed > SETBACK * least) mixing.forget();
            mix(mixing, change);
            start = values();
            double ahead = Vectors.dot(difference(start, end), change) / Vectors.dot(change, change);
            if (ahead < BACKWARDS) return false;
        }
        return true;
    }

    private void mix(Anderson mixing, double[] change) {
        Checkpoint state = new Checkpoint();
        simulation.exchange(state.saving(PART));
        double[] numbers = state.numbers();
        mixing.improve(numbers, change);
        state.setNumbers(numbers);
        simulation.exchange(state.restoring(PART));
    }

    private Checkpoint saved() {
        Checkpoint march = new Checkpoint();
        loop.exchange(march.saving(PART));
        return march;
    }

    private static double[] difference(double[] a, double[] b) {
        double[] difference = a.clone();
        Vectors.add(difference, -1, b);
        return difference;
    }

    private double[] values() {
        return scaledValues.apply(simulation.solution(loop.time()));
    }
}
