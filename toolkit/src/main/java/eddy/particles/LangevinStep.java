package eddy.particles;

/**
 * The exact update of dX = U dt, dU = -U dt/T + σ √(2/T) dW over a time s. With independent standard normal a and b,
 * X += reach U + xa a + xb b and U = decay U + ua a. One object serves many steps.
 */
public final class LangevinStep {
    /** Below this s/T, series replace the formulas that cancel. */
    private static final double SHORT = 0.06;

    private double decay, reach, xa, xb, ua;

    /** Makes this the step over a time s, for a time scale T and a standard deviation σ of the velocity. */
    public LangevinStep over(double s, double timeScale, double deviation) {
        double z = s / timeScale, z2 = z * z, m = relaxed(z), ratio = m / (2 - m);
        double excess = z < SHORT
                ? z * z2 * (1.0 / 12 - z2 * (1.0 / 120 - z2 * (17.0 / 20160 - z2 * (31.0 / 362880))))
                : z - 2 * ratio;
        decay = 1 - m;
        reach = timeScale * m;
        ua = deviation * Math.sqrt(m * (2 - m));
        xa = timeScale * ratio * ua;
        xb = deviation * timeScale * Math.sqrt(2 * excess);
        return this;
    }

    /** 1 - exp(-z). */
    static double relaxed(double z) {
        if (z >= SHORT) return 1 - Math.exp(-z);
        double z2 = z * z;
        return z
                * ((1 - z * 0.5 + z2 * (1.0 / 6 - z * (1.0 / 24)))
                        + z2 * z2 * (1.0 / 120 - z * (1.0 / 720) + z2 * (1.0 / 5040 - z * (1.0 / 40320))));
    }

    /** The part of the velocity that is left. */
    public double decay() {
        return decay;
    }

    /** How far a unit velocity carries. */
    public double reach() {
        return reach;
    }

    /** The position's share of the noise that drives the velocity. */
    public double xa() {
        return xa;
    }

    /** The position's own noise. */
    public double xb() {
        return xb;
    }

    /** The velocity's noise. */
    public double ua() {
        return ua;
    }
}
