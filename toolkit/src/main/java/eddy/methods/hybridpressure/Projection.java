package eddy.methods.hybridpressure;

import eddy.time.State;

/** The pressure step. */
interface Projection {
    /**
     * Finds the pressure that makes predicted - span ∇p free of divergence, and returns ∇p at the cloud's points. The
     * walls' velocity is given by axis and site.
     */
    double[][] gradient(double[][] predicted, double[][] onWalls, double dt, double span);

    /** The last pressure at the cloud's points. */
    double[] pressure();

    /** The Poisson equations solved so far. */
    long solves();

    /** Saves or restores what the next step starts from. */
    void exchange(State saved);
}
