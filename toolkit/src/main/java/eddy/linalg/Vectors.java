package eddy.linalg;

import eddy.core.internal.Parallel;

/** Arithmetic on long arrays, on all cores and with results that do not depend on their number. */
public final class Vectors {
    private static final int GRAIN = 1 << 15;

    private Vectors() {}

    /** The scalar product. */
    public static double dot(double[] a, double[] b) {
        return Parallel.sum(a.length, GRAIN, (from, to) -> {
            double even = 0;
            double odd = 0;
            int i = from;
            for (; i + 1 < to; i += 2) {
                even += a[i] * b[i];
                odd += a[i + 1] * b[i + 1];
            }
            return even + odd + (i < to ? a[i] * b[i] : 0);
        });
    }

    /** The Euclidean norm. */
    public static double norm(double[] a) {
        return Math.sqrt(dot(a, a));
    }

    /** The largest absolute value; NaN if there is one. */
    public static double maxNorm(double[] a) {
        // The bits of non-negative doubles are ordered as the numbers are, with NaN on top.
        long largest = 0;
        for (double value : a) largest = Math.max(largest, Double.doubleToRawLongBits(value) & Long.MAX_VALUE);
        return Double.longBitsToDouble(largest);
    }

    /** out = α a + β b, where out may be a or b. */
    public static void combine(double[] out, double alpha, double[] a, double beta, double[] b) {
        Parallel.range(out.length, GRAIN, (from, to) -> {
            for (int i = from; i < to; i++) out[i] = alpha * a[i] + beta * b[i];
        });
    }

    /** y += factor x. */
    public static void add(double[] y, double factor, double[] x) {
        combine(y, 1, y, factor, x);
    }
}
