package eddy.expr.internal;

import eddy.expr.Formula.Function4;
import java.util.Arrays;

/**
 * A derivative of a Java function, by central differences of fourth order. Nothing tells over what lengths and times the function
 * varies, so each point finds its steps on a ladder: short enough that the function is smooth over them, and long enough that
 * round-off does not show.
 */
final class Differences implements Function4 {
    /** The step that is tried first; it suits a function that varies over lengths near 1. */
    private static final double FIRST_STEP = 5e-4;
    /** The ratio of the ladder's steps. It is irrational, so that no period divides two of them. */
    private static final double RATIO = Math.E * Math.E;
    /** The ladder reaches so many rungs down and up, which is ten decades. */
    private static final int RUNGS = 12;
    /** A roughness up to this makes an error of about its square over 30, or 1e-9. */
    private static final double SMOOTH = 2e-4;
    /** The part of a first difference, and of a second one, that round-off may be. */
    private static final double[] NOISE = {1e-10, 1e-7};

    /**
     * What five values a step apart tell: the larger of the first two differences, the second, the larger of the next two, and the
     * round-off in the values. All are NaN where the function has no value.
     */
    private record Stencil(double step, double variation, double bend, double ripple, double noise) {
        boolean isFlat() {
            return variation <= 4 * noise;
        }

        /** About the square of the step over the length on which the function varies. */
        double roughness() {
            return isFlat() || Double.isNaN(variation) ? Double.POSITIVE_INFINITY : Math.max(ripple, noise) / variation;
        }

        boolean isSmooth() {
            return roughness() <= SMOOTH;
        }
    }

    private final Function4 function;
    /** The axis of each derivative that is taken, counted from 0. */
    private final int[] axes;

    private Differences(Function4 function, int... axes) {
        this.function = function;
        this.axes = axes;
    }

    /** The derivative along an axis. That of a derivative goes back to the function itself. */
    static Differences of(Function4 function, int axis) {
        if (!(function instanceof Differences earlier)) return new Differences(function, axis);
        int[] all = Arrays.copyOf(earlier.axes, earlier.axes.length + 1);
        all[earlier.axes.length] = axis;
        return new Differences(earlier.function, all);
    }

    @Override
    public double at(double x, double y, double z, double t) {
        double[] point = {x, y, z, t};
        double[] steps = new double[4];
        for (int axis : axes) if (steps[axis] == 0) steps[axis] = step(point, axis);
        return derivative(point, steps, axes.length);
    }

    /** The first so many derivatives. The point is moved, and put back. */
    private double derivative(double[] point, double[] steps, int count) {
        if (count == 0) return function.at(point[0], point[1], point[2], point[3]);
        int axis = axes[count - 1];
        double centre = point[axis];
        double sum = 0;
        for (int k = 1; k <= 2; k++) {
            point[axis] = centre + k * steps[axis];
            double ahead = derivative(point, steps, count - 1);
            point[axis] = centre - k * steps[axis];
            sum += (k == 1 ? 8 : -1) * (ahead - derivative(point, steps, count - 1));
        }
        point[axis] = centre;
        return sum / (12 * steps[axis]);
    }

    private double step(double[] point, int axis) {
        Stencil first = stencil(point, axis, Math.max(FIRST_STEP, RATIO * shortest(point[axis])));
        // Downwards, to the first smooth step that the next one confirms: a fast wave may look smooth by chance.
        Stencil best = first;
        Stencil flat = null;
        Stencil upper = first;
        for (int rung = 0; rung < RUNGS && upper.step / RATIO >= shortest(point[axis]); rung++) {
            Stencil lower = stencil(point, axis, upper.step / RATIO);
            if (upper.isSmooth() && lower.ripple <= SMOOTH * lower.variation + 16 * lower.noise && agree(upper, lower))
                return lengthened(point, axis, upper);
            if (lower.roughness() < best.roughness()) best = lower;
            if (flat == null && lower.isFlat() && upper.variation > upper.noise / SMOOTH) flat = lower;
            upper = lower;
        }
        // Upwards, for a function that varies too slowly. One that is constant up to a kink nearby does not.
        double longest = flat == null ? Double.POSITIVE_INFINITY : 0.01 * Math.abs(point[axis]);
        Stencil lower = first;
        for (int rung = 0; rung < RUNGS && RATIO * lower.step < longest && !Double.isNaN(lower.variation); rung++) {
            lower = stencil(point, axis, RATIO * lower.step);
            if (lower.isSmooth()) return lengthened(point, axis, lower);
        }
        return (flat != null ? flat : best).step;
    }

    /** Whether the variation shrinks with the step, as it does on a slope (by the ratio) or at an extreme (by its square). */
    private static boolean agree(Stencil upper, Stencil lower) {
        return lower.variation < 2 * upper.variation / RATIO + 4 * lower.noise;
    }

    private static double shortest(double coordinate) {
        return 16 * Math.ulp(coordinate);
    }

    /** A smooth step, made longer while round-off shows in it and the function stays smooth. */
    private double lengthened(double[] point, int axis, Stencil smooth) {
        Stencil chosen = smooth;
        for (int rung = 0; rung < RUNGS / 2; rung++) {
            boolean clear = axes.length == 1
                    ? chosen.noise <= NOISE[0] * chosen.variation
                    : chosen.noise <= NOISE[1] * chosen.bend;
            // Round-off inside the function, which its values' size does not tell of, shows as a ripple that falls with
            // a longer step.
            if (clear && chosen.step <= FIRST_STEP * 1.5) break;
            Stencil longer = stencil(point, axis, RATIO * chosen.step);
            if (!longer.isSmooth() || (clear && longer.roughness() > chosen.roughness())) break;
            chosen = longer;
        }
        return chosen.step;
    }

    private Stencil stencil(double[] point, int axis, double wanted) {
        double centre = point[axis];
        // A step that the coordinate can hold exactly.
        double step = (Math.abs(centre) + wanted) - Math.abs(centre);
        double[] f = new double[5];
        double size = 0;
        try {
            for (int k = 0; k < f.length; k++) {
                point[axis] = centre + (k - 2) * step;
                f[k] = function.at(point[0], point[1], point[2], point[3]);
                size = Math.max(size, Math.abs(f[k]));
            }
        } catch (RuntimeException outsideItsDomain) {
            // If no step does better, the derivative itself meets this again.
            Arrays.fill(f, Double.NaN);
        } finally {
            point[axis] = centre;
        }
        double bend = Math.abs(f[1] - 2 * f[2] + f[3]);
        double variation = Math.max(Math.abs(f[3] - f[1]) / 2, bend);
        double third = (f[4] - 2 * f[3] + 2 * f[1] - f[0]) / 2;
        double fourth = f[4] - 4 * f[3] + 6 * f[2] - 4 * f[1] + f[0];
        double ripple = Math.max(Math.abs(third), Math.abs(fourth));
        if (!Double.isFinite(ripple)) return new Stencil(step, Double.NaN, Double.NaN, Double.NaN, Double.NaN);
        return new Stencil(step, variation, bend, ripple, Math.ulp(size) + Math.ulp(centre) * variation / step);
    }
}
