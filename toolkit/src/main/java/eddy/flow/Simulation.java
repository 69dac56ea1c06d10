package eddy.flow;

import eddy.time.Stepper;

/** A discretised problem with its current state, which starts as the initial data. */
public interface Simulation<S extends Solution> extends Stepper {
    /** The state as a solution, which later steps leave unchanged. */
    S solution(double time);

    /**
     * The order in time at which it follows forces and boundary values that change. A run of first order takes shorter
     * default steps for them.
     */
    default int timeOrder() {
        return 1;
    }

    /** Makes the state the steady one and returns true, or returns false to have it found by marching. */
    default boolean solveSteady() {
        return false;
    }

    /** The relative change, still to come or going on for ever, at which marching takes the state as steady. */
    default double steadyTolerance() {
        return 1e-6;
    }

    /**
     * Whether marching may skip ahead by extrapolating the numbers of {@link #exchange}. They must then be all of the
     * state, keep their count and their meaning from step to step, and change smoothly.
     */
    default boolean mayBeExtrapolated() {
        return false;
    }

    /** Whether the state never comes to rest, as with moving particles, so that its running mean is the steady one. */
    default boolean fluctuates() {
        return false;
    }
}
