package eddy.flow.internal;

/** The logarithmic law with two velocity scales, at a distance from a smooth wall. */
public record WallLaw(double distance, double viscosity, double cMu) {
    private static final double KARMAN = 0.41;
    private static final double SMOOTH = 9;
    private static final double SUBLAYER = 11.06;

    /** The velocity scale of the turbulence. */
    private double scale(double k) {
        return Math.sqrt(Math.sqrt(cMu) * k);
    }

    /** The wall's shear stress over the speed along it. Within the viscous sublayer it keeps its value at the edge, about ν/y. */
    public double friction(double k) {
        double yPlus = Math.max(SUBLAYER, distance * scale(k) / viscosity);
        return yPlus * viscosity / distance * KARMAN / Math.log(SMOOTH * yPlus);
    }

    /** The dissipation ε. */
    public double dissipation(double k) {
        double u = scale(k);
        return u * u * u / (KARMAN * distance);
    }
}
