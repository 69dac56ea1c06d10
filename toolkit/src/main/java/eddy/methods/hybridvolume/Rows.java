package eddy.methods.hybridvolume;

import static java.lang.Math.fma;

import eddy.expr.internal.Lanes;
import eddy.volumes.Limiter;

/** Arithmetic on rows that hold one number for each cell of a block. The compiler vectorises only loops with few operations, and a fused multiplication and addition counts as one. */
final class Rows {
    private Rows() {}

    static void gather(double[] out, double[] from, int[] index, int n) {
        for (int i = 0; i < n; i++) out[i] = from[index[i]];
    }

    /** Gathers vectors whose components follow each other. */
    static void gather(double[][] out, double[] from, int[] index, int n) {
        double[] x = out[0], y = out[1], z = out[out.length - 1];
        if (out.length == 2) {
            for (int i = 0; i < n; i++) {
                int at = 2 * index[i];
                x[i] = from[at];
                y[i] = from[at + 1];
            }
        } else {
            for (int i = 0; i < n; i++) {
                int at = 3 * index[i];
                x[i] = from[at];
                y[i] = from[at + 1];
                z[i] = from[at + 2];
            }
        }
    }

    /** Gathers the values on a tetrahedron's first three faces, less that on its fourth. */
    static void gatherRises(double[][] out, double[] from, int[][] index, int n) {
        int[] a = index[0], b = index[1], c = index[2], d = index[3];
        double[] x = out[0], y = out[1], z = out[2];
        for (int i = 0; i < n; i++) {
            double last = from[d[i]];
            x[i] = from[a[i]] - last;
            y[i] = from[b[i]] - last;
            z[i] = from[c[i]] - last;
        }
    }

    /** Stores vectors in space, each times a factor, component after component for the cells from {@code first} on. */
    static void store(double[][] rows, double[] factor, double[] to, int first, int n) {
        double[] x = rows[0], y = rows[1], z = rows[2];
        for (int i = 0, at = 3 * first; i < n; i++, at += 3) {
            to[at] = factor[i] * x[i];
            to[at + 1] = factor[i] * y[i];
            to[at + 2] = factor[i] * z[i];
        }
    }

    /** out = Σ a[k] b[k], of two to four terms. */
    static void dot(double[] out, double[][] a, double[][] b, int n) {
        dot(out, a, b, a.length, n);
    }

    /** The same of the first terms. */
    static void dot(double[] out, double[][] a, double[][] b, int terms, int n) {
        if (terms == 3) dot3(out, a[0], b[0], a[1], b[1], a[2], b[2], n);
        else dot2(out, a[0], b[0], a[1], b[1], n);
        if (terms == 4) addDot2(out, out, a[2], b[2], a[3], b[3], n);
    }

    /** out = base + Σ a[k] b[k], of two or three terms. */
    static void addDot(double[] out, double[] base, double[][] a, double[][] b, int n) {
        if (a.length == 2) addDot2(out, base, a[0], b[0], a[1], b[1], n);
        else addDot3(out, base, a[0], b[0], a[1], b[1], a[2], b[2], n);
    }

    static void dot2(double[] out, double[] a, double[] b, double[] c, double[] d, int n) {
        for (int i = 0; i < n; i++) out[i] = a[i] * b[i] + c[i] * d[i];
    }

    private static void dot3(
            double[] out, double[] a, double[] b, double[] c, double[] d, double[] e, double[] f, int n) {
        for (int i = 0; i < n; i++) out[i] = fma(e[i], f[i], fma(c[i], d[i], a[i] * b[i]));
    }

    private static void addDot2(double[] out, double[] base, double[] a, double[] b, double[] c, double[] d, int n) {
        for (int i = 0; i < n; i++) out[i] = fma(c[i], d[i], fma(a[i], b[i], base[i]));
    }

    private static void addDot3(
            double[] out,
            double[] base,
            double[] a,
            double[] b,
            double[] c,
            double[] d,
            double[] e,
            double[] f,
            int n) {
        for (int i = 0; i < n; i++) out[i] = fma(e[i], f[i], fma(c[i], d[i], fma(a[i], b[i], base[i])));
    }

    /** out += factor a, over a range. */
    static void addMultiple(double[] out, double factor, double[] a, int from, int to) {
        for (int i = from; i < to; i++) out[i] += factor * a[i];
    }

    /** out = p a + q b. */
    static void mix(double[] out, double p, double[] a, double q, double[] b, int n) {
        for (int i = 0; i < n; i++) out[i] = p * a[i] + q * b[i];
    }

    /** out += weight (a - b). */
    static void addDifference(double[] out, double[] weight, double[] a, double[] b, int n) {
        for (int i = 0; i < n; i++) out[i] += weight[i] * (a[i] - b[i]);
    }

    /** out = factor (a - b). */
    static void scaledDifference(double[] out, double[] factor, double[] a, double[] b, int n) {
        for (int i = 0; i < n; i++) out[i] = factor[i] * (a[i] - b[i]);
    }

    /** out = (a + b) (c - d). */
    static void sumTimesDifference(double[] out, double[] a, double[] b, double[] c, double[] d, int n) {
        for (int i = 0; i < n; i++) out[i] = (a[i] + b[i]) * (c[i] - d[i]);
    }

    /** out = factor max(|a|, |b|). */
    static void largerSize(double[] out, double factor, double[] a, double[] b, int n) {
        for (int i = 0; i < n; i++) out[i] = factor / 2 * (Math.abs(a[i] + b[i]) + Math.abs(a[i] - b[i]));
    }

    /** Moves a multiple of a flux from one row to another. */
    static void move(double[] from, double[] to, double factor, double[] flux, int n) {
        Lanes.combine(from, from, -factor, flux, n);
        Lanes.combine(to, to, factor, flux, n);
    }

    /** out = base + factor times the limited change. */
    static void limit(
            double[] out, double[] base, double factor, Limiter limiter, double[] upwind, double[] across, int n) {
        if (limiter.equals(Limiter.MINMOD)) minmod(upwind, across, n);
        else if (limiter.equals(Limiter.ENO)) smaller(upwind, across, n);
        else for (int i = 0; i < n; i++) upwind[i] = limiter.change(upwind[i], across[i]);
        Lanes.combine(out, base, factor, upwind, n);
    }

    /** The smaller of a and b in size, without branches. */
    private static void smaller(double[] a, double[] b, int n) {
        for (int i = 0; i < n; i++) {
            double gap = Math.abs(b[i]) - Math.abs(a[i]);
            a[i] = 0.5 * (a[i] + b[i] + gap / (Math.abs(gap) + 1e-200) * (a[i] - b[i]));
        }
    }

    /** The median of 0, a and b, without branches. */
    private static void minmod(double[] a, double[] b, int n) {
        for (int i = 0; i < n; i++) {
            double sum = a[i] + b[i];
            double gap = Math.abs(a[i] - b[i]);
            a[i] = 0.25 * (2 * sum + Math.abs(sum - gap) - Math.abs(sum + gap));
        }
    }
}
