package eddy.time;

import eddy.core.EddyException;
import eddy.core.NotFiniteException;
import eddy.core.Progress;
import eddy.core.internal.Internal;
import eddy.core.internal.Require;
import eddy.core.internal.Text;
import eddy.linalg.Vectors;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleConsumer;

/**
 * Advances a stepper in equal steps that end exactly at the time asked for. It shows progress, can be interrupted
 * between steps, and stops at a blow-up.
 */
public final class TimeLoop {
    /** Growth beyond this factor within {@link #MEMORY} steps, to as far beyond the size of the data, is a blow-up. */
    private static final double GROWTH = 1e8;

    private static final int MEMORY = 200;
    private static final int REVIEW = 10;
    private static final double MOST_STEPS = 1e10;
    /**
     * A scheme that remembers earlier steps cannot take one that is so many times longer than the last. The steps then
     * grow by the second factor each.
     */
    private static final double LEAP = 10, EASING = 2.5;

    private final Stepper stepper;
    private final List<DoubleConsumer> observers = new ArrayList<>();
    private double givenStep = Double.NaN;
    private double longestStep = Double.POSITIVE_INFINITY;
    private StepSchedule schedule = new StepSchedule();
    private double dataSize = 1;
    private double time;
    private double dt = Double.NaN;
    private long steps;
    private double earlierSize;
    private double recentSize;
    /** The equal steps under way: where they start and end, how many they are, and how many are taken. */
    private double from;

    private double to;
    private long planned;
    private long taken;

    private TimeLoop(Stepper stepper) {
        this.stepper = stepper;
    }

    /** A loop at time 0. */
    public static TimeLoop of(Stepper stepper) {
        return new TimeLoop(stepper);
    }

    /** Takes this step, shortened a little if it does not divide the time to go. */
    public TimeLoop timeStep(double step) {
        givenStep = Require.positive("time step", step);
        return this;
    }

    /** Limits the step that the loop chooses by itself. */
    public TimeLoop longestStep(double step) {
        longestStep = Require.positive("longest time step", step);
        return this;
    }

    /**
     * Limits the steps that it chooses by itself to those that follow the data, and tells how large these make the
     * state.
     */
    @Internal
    public TimeLoop following(StepSchedule limits, double size) {
        schedule = limits;
        dataSize = size;
        return this;
    }

    /** Calls an observer with the time after each step. */
    public TimeLoop afterEachStep(DoubleConsumer observer) {
        observers.add(observer);
        return this;
    }

    /** The time reached. */
    public double time() {
        return time;
    }

    /** The number of steps taken. */
    public long steps() {
        return steps;
    }

    /** The step that the loop would take now. */
    public double timeStep() {
        if (!Double.isNaN(givenStep)) return givenStep;
        double stable = Math.min(longestStep, stepper.stableTimeStep());
        // Some slack, as a method may have to factorise again whenever the step changes.
        return dt <= 1.2 * stable && dt >= 0.4 * stable ? dt : stable;
    }

    /** Advances to a time. It may be called again to go on. */
    public TimeLoop until(double end) {
        if (!(end >= time && Double.isFinite(end)))
            throw new EddyException(
                    "The final time must be a number from " + Text.number(time) + " on, not " + Text.number(end) + ".");
        if (steps == 0) earlierSize = size();
        double start = time;
        try (Progress progress = Progress.start("Time steps")) {
            while (time < end) {
                if (taken == planned || to > end || isUnstable()) plan(end);
                step();
                progress.update((time - start) / (end - start));
            }
        }
        return this;
    }

    private boolean isUnstable() {
        return Double.isNaN(givenStep)
                && (steps < REVIEW || steps % REVIEW == 0)
                && dt > 1.2 * stepper.stableTimeStep();
    }

    private void plan(double goal) {
        double wanted = Require.positive("time step", timeStep());
        if (wanted > stepper.timeStepLimit() * (1 + 1e-12)) {
            throw new EddyException("The time step " + Text.number(wanted) + " is past the method's limit of "
                    + Text.number(stepper.timeStepLimit())
                    + ". Use a smaller one, or leave out timeStep(...).");
        }
        StepSchedule.Leg leg =
                Double.isNaN(givenStep) ? schedule.leg(time, goal, wanted) : new StepSchedule.Leg(goal, wanted);
        double end = leg.end();
        double count = Math.max(1, Math.ceil((end - time) / leg.step() * (1 - 1e-9)));
        boolean easing = planned == 1 && to < goal;
        if (steps > 0 && count <= MOST_STEPS && (end - time) / count > (easing ? EASING : LEAP) * dt) {
            end = time + Math.min(EASING * dt, (end - time) / 2);
            count = 1;
        }
        if (count > MOST_STEPS)
            throw steps > 0
                    ? blowUp("the stable time step has shrunk to " + Text.number(wanted, 3))
                    : new EddyException("Reaching t = " + Text.number(end) + " would take " + Text.number(count, 2)
                            + " steps. Use a larger time step or an earlier end.");
        if (!(Math.abs((end - time) / count - dt) <= 1e-9 * dt)) dt = (end - time) / count;
        from = time;
        to = end;
        planned = (long) count;
        taken = 0;
    }

    /** Saves or restores the loop and its stepper, between steps or from an observer. */
    public void exchange(State state) {
        time = state.value("time", time);
        dt = state.value("dt", dt);
        steps = state.value("steps", steps);
        earlierSize = state.value("earlierSize", earlierSize);
        recentSize = state.value("recentSize", recentSize);
        from = state.value("from", from);
        to = state.value("to", to);
        planned = state.value("planned", planned);
        taken = state.value("taken", taken);
        stepper.exchange(state.part("method"));
    }

    private void step() {
        try {
            stepper.step(time, dt);
        } catch (NotFiniteException e) {
            throw blowUp(e.getMessage() + " So it holds values that are not finite");
        }
        time = ++taken == planned ? to : from + (double) taken * dt;
        steps++;
        double size = size();
        if (!Double.isFinite(size)) throw blowUp("it holds values that are not finite");
        if (steps == 1) earlierSize = Math.max(earlierSize, size);
        if (size > GROWTH * Math.max(dataSize, earlierSize)) throw blowUp("it has grown to " + Text.number(size, 2));
        if (steps % MEMORY == 0) {
            earlierSize = Math.max(earlierSize, recentSize);
            recentSize = size;
        }
        for (int i = 0; i < observers.size(); i++) observers.get(i).accept(time);
    }

    private double size() {
        List<double[]> state = stepper.state();
        double size = 0;
        for (int i = 0; i < state.size(); i++) size = Math.max(size, Vectors.maxNorm(state.get(i)));
        return size;
    }

    private EddyException blowUp(String symptom) {
        return new EddyException(
                "The solution blew up at t = " + Text.number(time) + ", after " + steps + " steps, the last of "
                        + Text.number(dt, 3) + ": " + symptom + ". "
                        + (Double.isNaN(givenStep)
                                ? "The resolution is probably too low for this problem; raise it, or give a smaller timeStep(...)."
                                : "The time step is probably too large; use a smaller one, or leave out timeStep(...)."));
    }
}
