package eddy.time;

import eddy.core.EddyException;
import java.util.List;

/** Something that advances in time. */
public interface Stepper {
    /** Advances from this time by dt. The step may differ from the one before. */
    void step(double time, double dt);

    /** The arrays that hold the solution. The loop watches them for a blow-up. */
    List<double[]> state();

    /**
     * A step that is stable for the present state and shrinks with the cells. The loop takes it unless it is given one,
     * and asks again now and then.
     */
    double stableTimeStep();

    /**
     * Saves or restores everything that later steps and solutions depend on, so that a restored stepper goes on to the same
     * bits. It is called between steps, and saving must change nothing.
     */
    default void exchange(State state) {
        throw new EddyException(
                "This method cannot save its state. Leave out checkpoint(...), or implement exchange(State) in its simulation.");
    }

    /** A step beyond which the method is known to fail, and which is therefore refused. */
    default double timeStepLimit() {
        return Double.POSITIVE_INFINITY;
    }
}
