package eddy.methods.upwindkernel;

import eddy.core.EddyException;
import eddy.flow.Simulation;
import eddy.flow.Solution;

/** A simulation that has a steady state and no time steps. */
interface Steady<S extends Solution> extends Simulation<S> {
    @Override
    default void step(double time, double dt) {
        throw new EddyException("The upwind kernel is for steady problems only. Use steady().");
    }

    @Override
    default double stableTimeStep() {
        return Double.POSITIVE_INFINITY;
    }
}
