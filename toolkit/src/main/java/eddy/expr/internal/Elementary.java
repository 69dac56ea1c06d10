package eddy.expr.internal;

/**
 * Sine, cosine and exponential of the first n entries of an array, within two units of the last place. The JDK's functions take
 * one number at a time. These are Taylor polynomials of a reduced argument, in short loops without branches, which the JIT
 * compiler vectorises. All arrays of a call must differ.
 */
final class Elementary {
    /** Adding and subtracting it rounds to a whole number. */
    private static final double ROUND = 0x1.8p52;
    /** Arguments beyond these go to the JDK's functions. */
    private static final double LARGEST_ANGLE = 1e5;

    private static final double LARGEST_EXPONENT = 700;

    // π/2 and ln 2 as sums, whose leading terms have 33 bits, so that their whole multiples are exact.
    private static final double HALF_PI_1 = 0x1.921fb544p0;
    private static final double HALF_PI_2 = 0x1.0b4611a6p-34;
    private static final double HALF_PI_3 = 0x1.3198a2e037073p-69;
    private static final double LN2_1 = 0x1.62e42fefp-1;
    private static final double LN2_2 = 0x1.473de6af278edp-34;

    private Elementary() {}

    /** The sine of a plus so many right angles: 0, or 1 for the cosine. */
    static void sine(double[] out, double[] a, int rightAngles, double[] scratch, int n) {
        reduceAngle(scratch, a, n);
        sineSeries(out, scratch, n);
        cosineSeries(scratch, n);
        turn(out, scratch, a, rightAngles, n);
        for (int i = firstBeyond(LARGEST_ANGLE, a, 0, n); i < n; i = firstBeyond(LARGEST_ANGLE, a, i + 1, n))
            out[i] = rightAngles == 0 ? Math.sin(a[i]) : Math.cos(a[i]);
    }

    static void exp(double[] out, double[] a, double[] scratch, int n) {
        reduceExponent(out, scratch, a, n);
        expSeries(out, n);
        timesPowerOfTwo(out, scratch, n);
        for (int i = firstBeyond(LARGEST_EXPONENT, a, 0, n); i < n; i = firstBeyond(LARGEST_EXPONENT, a, i + 1, n))
            out[i] = Math.exp(a[i]);
    }

    private static int firstBeyond(double limit, double[] a, int from, int n) {
        for (int i = from; i < n; i++) if (!(Math.abs(a[i]) <= limit)) return i;
        return n;
    }

    private static void reduceAngle(double[] rest, double[] a, int n) {
        for (int i = 0; i < n; i++) {
            double k = a[i] * (2 / Math.PI) + ROUND - ROUND;
            rest[i] = a[i] - k * HALF_PI_1 - k * HALF_PI_2 - k * HALF_PI_3;
        }
    }

    private static void sineSeries(double[] out, double[] r, int n) {
        for (int i = 0; i < n; i++) {
            double s = r[i] * r[i];
            double high =
                    1 / 39916800.0 - s * (1 / 6227020800.0 - s * (1 / 1307674368000.0 - s * (1 / 355687428096000.0)));
            out[i] = r[i] - r[i] * s * (1 / 6.0 - s * (1 / 120.0 - s * (1 / 5040.0 - s * (1 / 362880.0 - s * high))));
        }
    }

    private static void cosineSeries(double[] r, int n) {
        for (int i = 0; i < n; i++) {
            double s = r[i] * r[i];
            double high = 1 / 3628800.0 - s * (1 / 479001600.0 - s * (1 / 87178291200.0 - s * (1 / 20922789888000.0)));
            r[i] = 1 - s * (0.5 - s * (1 / 24.0 - s * (1 / 720.0 - s * (1 / 40320.0 - s * high))));
        }
    }

    /** sin(r + qπ/2) = (1 - |q|) sin r + q (2 - |q|) cos r for a whole q from -2 to 2. */
    private static void turn(double[] sine, double[] cosine, double[] a, double rightAngles, int n) {
        for (int i = 0; i < n; i++) {
            double k = a[i] * (2 / Math.PI) + ROUND - ROUND + rightAngles;
            double q = k - 4 * (0.25 * k + ROUND - ROUND);
            sine[i] = (1 - Math.abs(q)) * sine[i] + q * (2 - Math.abs(q)) * cosine[i];
        }
    }

    /** a = k ln 2 + rest, and k stands in the low bits of the power. */
    private static void reduceExponent(double[] rest, double[] power, double[] a, int n) {
        for (int i = 0; i < n; i++) {
            double x = a[i];
            double shifted = x * (1 / (LN2_1 + LN2_2)) + ROUND;
            power[i] = shifted;
            rest[i] = x - (shifted - ROUND) * LN2_1 - (shifted - ROUND) * LN2_2;
        }
    }

    private static void expSeries(double[] x, int n) {
        for (int i = 0; i < n; i++) {
            double r = x[i];
            double high = 1 / 3628800.0 + r * (1 / 39916800.0 + r * (1 / 479001600.0 + r * (1 / 6227020800.0)));
            double middle = 1 / 720.0 + r * (1 / 5040.0 + r * (1 / 40320.0 + r * (1 / 362880.0 + r * high)));
            x[i] = 1 + (r + r * r * (0.5 + r * (1 / 6.0 + r * (1 / 24.0 + r * (1 / 120.0 + r * middle)))));
        }
    }

    private static void timesPowerOfTwo(double[] x, double[] power, int n) {
        for (int i = 0; i < n; i++)
            x[i] *= Double.longBitsToDouble((Double.doubleToRawLongBits(power[i]) + 1023) << 52);
    }
}
