package eddy.particles.internal;

/** L D Lᵀ factors of the small normal equations of a fit, in place and without allocation. */
public final class SmallSystems {
    /** A pivot below this part of its diagonal entry counts as zero. */
    private static final double SINGULAR = 1e-11;

    private SmallSystems() {}

    /** Factors the lower triangle of an n x n matrix, row by row; false if it is singular. */
    public static boolean factor(double[] a, int n) {
        if (n == 6) return factorSix(a);
        boolean regular = true;
        for (int i = 0; i < n; i++) {
            double pivot = a[n * i + i];
            for (int j = 0; j < i; j++) {
                // The upper triangle takes L D, and the diagonal the pivots' inverses.
                double sum = a[n * i + j];
                for (int k = 0; k < j; k++) sum -= a[n * k + i] * a[n * j + k];
                a[n * j + i] = sum;
                a[n * i + j] = sum * a[n * j + j];
                pivot -= sum * a[n * i + j];
            }
            regular &= pivot > SINGULAR * a[n * i + i];
            a[n * i + i] = 1 / pivot;
        }
        return regular;
    }

    /** Quadratics in the plane are the usual case, and written out they take a third of the time. */
    private static boolean factorSix(double[] a) {
        double p0 = a[0], d0 = 1 / p0;
        double s10 = a[6], l10 = s10 * d0;
        a[6] = l10;
        double p1 = a[7] - s10 * l10, d1 = 1 / p1;
        double s20 = a[12], l20 = s20 * d0;
        a[12] = l20;
        double s21 = a[13] - s20 * l10, l21 = s21 * d1;
        a[13] = l21;
        double p2 = a[14] - s20 * l20 - s21 * l21, d2 = 1 / p2;
        double s30 = a[18], l30 = s30 * d0;
        a[18] = l30;
        double s31 = a[19] - s30 * l10, l31 = s31 * d1;
        a[19] = l31;
        double s32 = a[20] - s30 * l20 - s31 * l21, l32 = s32 * d2;
        a[20] = l32;
        double p3 = a[21] - s30 * l30 - s31 * l31 - s32 * l32, d3 = 1 / p3;
        double s40 = a[24], l40 = s40 * d0;
        a[24] = l40;
        double s41 = a[25] - s40 * l10, l41 = s41 * d1;
        a[25] = l41;
        double s42 = a[26] - s40 * l20 - s41 * l21, l42 = s42 * d2;
        a[26] = l42;
        double s43 = a[27] - s40 * l30 - s41 * l31 - s42 * l32, l43 = s43 * d3;
        a[27] = l43;
        double p4 = a[28] - s40 * l40 - s41 * l41 - s42 * l42 - s43 * l43, d4 = 1 / p4;
        double s50 = a[30], l50 = s50 * d0;
        a[30] = l50;
        double s51 = a[31] - s50 * l10, l51 = s51 * d1;
        a[31] = l51;
        double s52 = a[32] - s50 * l20 - s51 * l21, l52 = s52 * d2;
        a[32] = l52;
        double s53 = a[33] - s50 * l30 - s51 * l31 - s52 * l32, l53 = s53 * d3;
        a[33] = l53;
        double s54 = a[34] - s50 * l40 - s51 * l41 - s52 * l42 - s53 * l43, l54 = s54 * d4;
        a[34] = l54;
        double p5 = a[35] - s50 * l50 - s51 * l51 - s52 * l52 - s53 * l53 - s54 * l54, d5 = 1 / p5;
        boolean regular = p0 > SINGULAR * a[0]
                && p1 > SINGULAR * a[7]
                && p2 > SINGULAR * a[14]
                && p3 > SINGULAR * a[21]
                && p4 > SINGULAR * a[28]
                && p5 > SINGULAR * a[35];
        a[0] = d0;
        a[7] = d1;
        a[14] = d2;
        a[21] = d3;
        a[28] = d4;
        a[35] = d5;
        return regular;
    }

    private static void solveSix(double[] a, double[] x, int k) {
        double y0 = x[k];
        double y1 = x[k + 1] - a[6] * y0;
        double y2 = x[k + 2] - a[12] * y0 - a[13] * y1;
        double y3 = x[k + 3] - a[18] * y0 - a[19] * y1 - a[20] * y2;
        double y4 = x[k + 4] - a[24] * y0 - a[25] * y1 - a[26] * y2 - a[27] * y3;
        double y5 = x[k + 5] - a[30] * y0 - a[31] * y1 - a[32] * y2 - a[33] * y3 - a[34] * y4;
        double x5 = y5 * a[35];
        x[k + 5] = x5;
        double x4 = y4 * a[28] - a[34] * x5;
        x[k + 4] = x4;
        double x3 = y3 * a[21] - a[33] * x5 - a[27] * x4;
        x[k + 3] = x3;
        double x2 = y2 * a[14] - a[32] * x5 - a[26] * x4 - a[20] * x3;
        x[k + 2] = x2;
        double x1 = y1 * a[7] - a[31] * x5 - a[25] * x4 - a[19] * x3 - a[13] * x2;
        x[k + 1] = x1;
        x[k] = y0 * a[0] - a[30] * x5 - a[24] * x4 - a[18] * x3 - a[12] * x2 - a[6] * x1;
    }

    /** Replaces the n numbers from an offset on by the solution for them. */
    public static void solve(double[] a, int n, double[] x, int offset) {
        if (n == 6) {
            solveSix(a, x, offset);
            return;
        }
        for (int i = 1; i < n; i++) {
            double sum = x[offset + i];
            for (int j = 0; j < i; j++) sum -= a[n * i + j] * x[offset + j];
            x[offset + i] = sum;
        }
        for (int i = n - 1; i >= 0; i--) {
            double sum = x[offset + i] * a[n * i + i];
            for (int j = i + 1; j < n; j++) sum -= a[n * j + i] * x[offset + j];
            x[offset + i] = sum;
        }
    }
}
