package eddy.methods.semilagrangian;

/**
 * What one step does to the particles that start at some points. In units of the element's width, each moves by drift +
 * spread × a standard normal number, and its value φ becomes gain × φ + added.
 */
final class Motion {
    final double[][] drift;
    final double[][] spread;
    final double[] gain;
    final double[] added;
    /** The same along the normal at each slot, which tells the upwind side. */
    final double[] faceDrift;

    final double[] faceSpread;
    /** Counts the times that it was filled, so that what is derived from it can be kept. */
    long version;

    double step = Double.NaN;

    Motion(ElementGrid grid, int perElement) {
        drift = new double[grid.dimension][grid.elements * perElement];
        spread = new double[grid.dimension][grid.elements * perElement];
        gain = new double[grid.elements * perElement];
        added = new double[gain.length];
        faceDrift = new double[grid.across.length];
        faceSpread = new double[grid.across.length];
    }
}
