package eddy.particles.internal;

import static java.lang.Math.fma;

import eddy.core.EddyException;
import eddy.core.Vector;
import java.util.Arrays;

/**
 * The points around one place, and the weights of a quadratic least-squares fit to them. Scratch space for one
 * thread.
 */
public final class Support {
    /** A pivot below this part of its moments means that the points lie near one conic, such as two lines. */
    private static final double DEGENERATE = 1e-3;

    /** A radius times this takes in the lattice points that lie exactly on the circle. */
    public static final double RIM = 1 + 1e-9;

    public int size;
    public int[] index = new int[64];

    /** Each point's offset from the place, and its weight in the fit. */
    public double[] x = new double[64], y = new double[64], weight = new double[64];

    /** What each point's value contributes to the value, the derivatives and the Laplacian at the place. */
    public double[] value = new double[64], ddx = new double[64], ddy = new double[64], laplacian = new double[64];

    private final double[] mean = new double[5], a = new double[5], b = new double[5], c = new double[5];
    private final PlaneMoments sums = new PlaneMoments();
    /** The entries of L below its diagonal, and the inverses of those of D. */
    private double l10, l20, l21, l30, l31, l32, l40, l41, l42, l43, r0, r1, r2, r3, r4;

    /** Makes room for so many more points. */
    public void reserve(int more) {
        if (size + more <= index.length) return;
        int n = 2 * (size + more);
        index = Arrays.copyOf(index, n);
        x = Arrays.copyOf(x, n);
        y = Arrays.copyOf(y, n);
        weight = new double[n];
        value = new double[n];
        ddx = new double[n];
        ddy = new double[n];
        laplacian = new double[n];
    }

    public double squaredDistance(int k) {
        return x[k] * x[k] + y[k] * y[k];
    }

    /** Weighs by exp(-6.3 r²/h²), to about 1e-6: a fit is exact for quadratics whatever its weights. */
    public void gaussian(double h) {
        double scale = -6.3 / (16 * h * h);
        double[] px = x, py = y, w = weight;
        for (int k = 0, n = size; k < n; k++) {
            double t = fma(px[k], px[k], py[k] * py[k]) * scale;
            double e =
                    fma(t, fma(t, fma(t, fma(t, fma(t, fma(t, 1.0 / 720, 1.0 / 120), 1.0 / 24), 1.0 / 6), 0.5), 1), 1);
            e *= e;
            e *= e;
            e *= e;
            w[k] = e * e;
        }
    }

    /** Puts the points in the order of their distance, or else of their index. */
    public void sort(boolean byDistance) {
        for (int k = 0; k < size; k++) {
            int i = index[k], j = k;
            double px = x[k], py = y[k], key = byDistance ? squaredDistance(k) : i;
            for (; j > 0 && weight[j - 1] > key; j--) {
                index[j] = index[j - 1];
                x[j] = x[j - 1];
                y[j] = y[j - 1];
                weight[j] = weight[j - 1];
            }
            index[j] = i;
            x[j] = px;
            y[j] = py;
            weight[j] = key;
        }
    }

    /**
     * Factorises the normal equations for x, y, x², xy, y² as L D Lᵀ; false if they are degenerate. With a free
     * constant, the monomials' means are taken out, which eliminates that sixth unknown.
     */
    private boolean factor(boolean freeConstant) {
        sums.sumHigh(x, y, weight, size);
        sums.sumLow(x, y, weight, freeConstant ? size : 0);
        double m = sums.one, mx = sums.x, my = sums.y, xx = sums.xx, xy = sums.xy, yy = sums.yy;
        double x3 = sums.x3, x2y = sums.x2y, xy2 = sums.xy2, y3 = sums.y3;
        double x4 = sums.x4, x3y = sums.x3y, x2y2 = sums.x2y2, xy3 = sums.xy3, y4 = sums.y4;
        double s = freeConstant ? 1 / m : 0;
        double q0 = s * mx, q1 = s * my, q2 = s * xx, q3 = s * xy, q4 = s * yy;
        mean[0] = q0;
        mean[1] = q1;
        mean[2] = q2;
        mean[3] = q3;
        mean[4] = q4;

        double d0 = xx - q0 * mx, t10 = xy - q1 * mx, t20 = x3 - q2 * mx, t30 = x2y - q3 * mx, t40 = xy2 - q4 * mx;
        r0 = 1 / d0;
        l10 = t10 * r0;
        l20 = t20 * r0;
        l30 = t30 * r0;
        l40 = t40 * r0;
        double d1 = yy - q1 * my - l10 * t10,
                t21 = x2y - q2 * my - l20 * t10,
                t31 = xy2 - q3 * my - l30 * t10,
                t41 = y3 - q4 * my - l40 * t10;
        r1 = 1 / d1;
        l21 = t21 * r1;
        l31 = t31 * r1;
        l41 = t41 * r1;
        double d2 = x4 - q2 * xx - l20 * t20 - l21 * t21,
                t32 = x3y - q3 * xx - l30 * t20 - l31 * t21,
                t42 = x2y2 - q4 * xx - l40 * t20 - l41 * t21;
        r2 = 1 / d2;
        l32 = t32 * r2;
        l42 = t42 * r2;
        double d3 = x2y2 - q3 * xy - l30 * t30 - l31 * t31 - l32 * t32,
                t43 = xy3 - q4 * xy - l40 * t30 - l41 * t31 - l42 * t32;
        r3 = 1 / d3;
        l43 = t43 * r3;
        double d4 = y4 - q4 * yy - l40 * t40 - l41 * t41 - l42 * t42 - l43 * t43;
        r4 = 1 / d4;
        double second = DEGENERATE * (xx + yy), fourth = DEGENERATE * (x4 + y4);
        return d0 > second && d1 > second && d2 > fourth && d3 > fourth && d4 > fourth;
    }

    private void solve(double b0, double b1, double b2, double b3, double b4, double[] z) {
        double y1 = b1 - l10 * b0, y2 = b2 - l20 * b0 - l21 * y1, y3 = b3 - l30 * b0 - l31 * y1 - l32 * y2;
        z[4] = r4 * (b4 - l40 * b0 - l41 * y1 - l42 * y2 - l43 * y3);
        z[3] = r3 * y3 - l43 * z[4];
        z[2] = r2 * y2 - l32 * z[3] - l42 * z[4];
        z[1] = r1 * y1 - l21 * z[2] - l31 * z[3] - l41 * z[4];
        z[0] = r0 * b0 - l10 * z[1] - l20 * z[2] - l30 * z[3] - l40 * z[4];
    }

    /** The constant term that goes with a polynomial in the monomials less their means. */
    private double constant(double[] z) {
        return -z[0] * mean[0] - z[1] * mean[1] - z[2] * mean[2] - z[3] * mean[3] - z[4] * mean[4];
    }

    /**
     * Fits the derivatives, with a free constant or to the differences from the place's own value; false if degenerate.
     */
    public boolean fitDerivatives(boolean freeConstant) {
        return fitDerivatives(freeConstant, ddx, ddy, laplacian, 0);
    }

    /** The same, into other arrays from a place on. */
    public boolean fitDerivatives(boolean freeConstant, double[] alongX, double[] alongY, double[] second, int at) {
        if (!factor(freeConstant)) return false;
        solve(1, 0, 0, 0, 0, a);
        solve(0, 1, 0, 0, 0, b);
        solve(0, 0, 2, 0, 2, c);
        double a0 = a[0], a1 = a[1], a2 = a[2], a3 = a[3], a4 = a[4], a5 = constant(a);
        double b0 = b[0], b1 = b[1], b2 = b[2], b3 = b[3], b4 = b[4], b5 = constant(b);
        double c0 = c[0], c1 = c[1], c2 = c[2], c3 = c[3], c4 = c[4], c5 = constant(c);
        for (int k = 0; k < size; k++) {
            double px = x[k], py = y[k], w = weight[k];
            alongX[at + k] = w * fma(px, fma(a2, px, fma(a3, py, a0)), fma(py, fma(a4, py, a1), a5));
            alongY[at + k] = w * fma(px, fma(b2, px, fma(b3, py, b0)), fma(py, fma(b4, py, b1), b5));
            second[at + k] = w * fma(px, fma(c2, px, fma(c3, py, c0)), fma(py, fma(c4, py, c1), c5));
        }
        return true;
    }

    /** Fits the value; false if degenerate. */
    public boolean fitValue() {
        if (!factor(true)) return false;
        solve(-mean[0], -mean[1], -mean[2], -mean[3], -mean[4], a);
        double shift = 1 / sums.one + constant(a);
        for (int k = 0; k < size; k++)
            value[k] = weight[k] * (shift + x[k] * (a[0] + a[2] * x[k] + a[3] * y[k]) + y[k] * (a[1] + a[4] * y[k]));
        return true;
    }

    /** The error for a place where no fit is possible. */
    public EddyException degenerate(double px, double py) {
        return new EddyException("No quadratic can be fitted at " + new Vector(px, py) + ": "
                + (size < 6
                        ? "it has only " + size + " points in reach"
                        : "the " + size + " points in reach are collinear, coincide or lie on two lines")
                + ". Use a larger radius, or more points there.");
    }
}
