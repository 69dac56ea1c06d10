package eddy.particles.internal;

import static java.lang.Math.fma;

/**
 * The weighted sums of the monomials up to degree 4 over points in the plane, of which the normal equations of a
 * quadratic fit consist.
 */
final class PlaneMoments {
    /** Named by their monomials: x2y is the sum of w x² y. */
    double one, x, y, xx, xy, yy, x3, x2y, xy2, y3, x4, x3y, x2y2, xy3, y4;

    /** Sums those of degree 0 and 1. */
    void sumLow(double[] xs, double[] ys, double[] weights, int count) {
        double s = 0, sx = 0, sy = 0;
        for (int k = 0; k < count; k++) {
            s += weights[k];
            sx += weights[k] * xs[k];
            sy += weights[k] * ys[k];
        }
        one = s;
        x = sx;
        y = sy;
    }

    /** Sums those of degree 2 to 4. Local sums stay in the processor's registers, which fields would not. */
    void sumHigh(double[] xs, double[] ys, double[] weights, int count) {
        double s20 = 0,
                s11 = 0,
                s02 = 0,
                s30 = 0,
                s21 = 0,
                s12 = 0,
                s03 = 0,
                s40 = 0,
                s31 = 0,
                s22 = 0,
                s13 = 0,
                s04 = 0;
        for (int k = 0; k < count; k++) {
            double px = xs[k], py = ys[k], wx = weights[k] * px, wy = weights[k] * py;
            double wxx = wx * px, wyy = wy * py, wx3 = wxx * px, wy3 = wyy * py, wx2y = wxx * py;
            s20 += wxx;
            s11 = fma(wx, py, s11);
            s02 += wyy;
            s30 += wx3;
            s21 += wx2y;
            s12 = fma(wyy, px, s12);
            s03 += wy3;
            s40 = fma(wx3, px, s40);
            s31 = fma(wx3, py, s31);
            s22 = fma(wx2y, py, s22);
            s13 = fma(wy3, px, s13);
            s04 = fma(wy3, py, s04);
        }
        xx = s20;
        xy = s11;
        yy = s02;
        x3 = s30;
        x2y = s21;
        xy2 = s12;
        y3 = s03;
        x4 = s40;
        x3y = s31;
        x2y2 = s22;
        xy3 = s13;
        y4 = s04;
    }
}
