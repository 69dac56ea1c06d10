package eddy.time;

import eddy.core.EddyException;
import eddy.core.internal.Require;

/** A backward differentiation formula for steps of any lengths, with the extrapolation of the same order. */
public final class Bdf {
    /** The times of the new level and the old ones, counted back from the new one. */
    private final double[] age;

    private Bdf(double[] age) {
        this.age = age;
    }

    /** For these steps: the one to take, then the earlier ones, the latest first. Their number, 1 to 6, is the order. */
    public static Bdf of(double... steps) {
        if (steps.length < 1 || steps.length > 6)
            throw new EddyException("A stable BDF spans 1 to 6 steps, not " + steps.length + ".");
        double[] age = new double[steps.length + 1];
        for (int j = 0; j < steps.length; j++) age[j + 1] = age[j] + Require.positive("time step", steps[j]);
        return new Bdf(age);
    }

    /** The order. */
    public int order() {
        return age.length - 1;
    }

    /** The weight of a level in the derivative at the new time. Level 0 is the new one, and level 1 the last known. */
    public double derivative(int level) {
        if (level > 0) return level > order() ? 0 : -extrapolation(level) / age[level];
        double sum = 0;
        for (int j = 1; j < age.length; j++) sum += 1 / age[j];
        return sum;
    }

    /** The weight of a known level, from 1 on, in the prediction of the new one; 0 for levels beyond the order. */
    public double extrapolation(int level) {
        if (Require.atLeast("level", level, 1) > order()) return 0;
        double weight = 1;
        for (int j = 1; j < age.length; j++) if (j != level) weight *= age[j] / (age[j] - age[level]);
        return weight;
    }

    @Override
    public String toString() {
        return "BDF" + order();
    }
}
