package eddy.methods.pressuremesh;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The loops over the points of a {@link FitBatch}, for as many fits at once as a vector has lanes. A point is a record
 * of vectors; the arrays by fit are read and written from a first fit on. It needs the vector module. No vector is
 * passed between methods, as a call that is not inlined would box it.
 */
final class VectorSums {
    private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;

    static final int LANES = SPECIES.length();
    /** The places of a point's offset, value and weight in its record, and the record's length. */
    static final int X = 0, Y = LANES, VALUE = 2 * LANES, WEIGHT = 3 * LANES, RECORD = 4 * LANES;

    private VectorSums() {}

    /** Gives each fit's first so many points the weight 1, and the rest 0. */
    static void presence(double[] points, int from, int to, double[] counts, int fit) {
        DoubleVector left = DoubleVector.fromArray(SPECIES, counts, fit);
        DoubleVector one = DoubleVector.broadcast(SPECIES, 1.0);
        for (int at = from; at < to; at += RECORD) {
            DoubleVector present = left.min(one);
            present.intoArray(points, at + WEIGHT);
            left = left.sub(present);
        }
    }

    /** Multiplies the weights, which are 1 or 0, by the kernel (35). Its ellipse has margins beyond the furthest point. */
    static void kernel(double[] points, int from, int to, double[] width, double[] height, int fit) {
        DoubleVector widest = DoubleVector.zero(SPECIES), highest = widest;
        for (int at = from; at < to; at += RECORD) {
            DoubleVector present = DoubleVector.fromArray(SPECIES, points, at + WEIGHT);
            widest = widest.max(
                    DoubleVector.fromArray(SPECIES, points, at + X).abs().mul(present));
            highest = highest.max(
                    DoubleVector.fromArray(SPECIES, points, at + Y).abs().mul(present));
        }
        DoubleVector one = DoubleVector.broadcast(SPECIES, 1.0);
        DoubleVector a = one.div(widest.add(DoubleVector.fromArray(SPECIES, width, fit)));
        DoubleVector b = one.div(highest.add(DoubleVector.fromArray(SPECIES, height, fit)));
        DoubleVector least = DoubleVector.broadcast(SPECIES, Fit.NEAREST);
        for (int at = from; at < to; at += RECORD) {
            DoubleVector x = DoubleVector.fromArray(SPECIES, points, at + X).mul(a);
            DoubleVector y = DoubleVector.fromArray(SPECIES, points, at + Y).mul(b);
            one.div(x.fma(x, y.fma(y, least)).sqrt())
                    .max(one)
                    .sub(one)
                    .mul(DoubleVector.fromArray(SPECIES, points, at + WEIGHT))
                    .intoArray(points, at + WEIGHT);
        }
    }

    /** Multiplies the weights by the square of 1/r³ in (16), which stops growing at each fit's least r². */
    static void inverseDistances(double[] points, int from, int to, double[] leastSquares, int fit) {
        DoubleVector least = DoubleVector.fromArray(SPECIES, leastSquares, fit);
        for (int at = from; at < to; at += RECORD) {
            DoubleVector x = DoubleVector.fromArray(SPECIES, points, at + X);
            DoubleVector y = DoubleVector.fromArray(SPECIES, points, at + Y);
            DoubleVector ratio = least.div(x.fma(x, y.mul(y)).max(least));
            ratio.mul(ratio)
                    .mul(ratio)
                    .mul(DoubleVector.fromArray(SPECIES, points, at + WEIGHT))
                    .intoArray(points, at + WEIGHT);
        }
    }

    /** The weighted sums of 1, x, y, x², xy and y², or of the values times these. */
    static void lowSums(double[] points, int from, int to, boolean ofValues, double[][] sums, int fit) {
        DoubleVector one = DoubleVector.zero(SPECIES), sx = one, sy = one, xx = one, xy = one, yy = one;
        // Without values the weight is multiplied by 0 times the value plus 1.
        DoubleVector share = DoubleVector.broadcast(SPECIES, ofValues ? 1.0 : 0.0);
        DoubleVector rest = DoubleVector.broadcast(SPECIES, ofValues ? 0.0 : 1.0);
        for (int at = from; at < to; at += RECORD) {
            DoubleVector x = DoubleVector.fromArray(SPECIES, points, at + X);
            DoubleVector y = DoubleVector.fromArray(SPECIES, points, at + Y);
            DoubleVector w = DoubleVector.fromArray(SPECIES, points, at + VALUE)
                    .fma(share, rest)
                    .mul(DoubleVector.fromArray(SPECIES, points, at + WEIGHT));
            DoubleVector wx = w.mul(x), wy = w.mul(y);
            one = one.add(w);
            sx = sx.add(wx);
            sy = sy.add(wy);
            xx = wx.fma(x, xx);
            xy = wx.fma(y, xy);
            yy = wy.fma(y, yy);
        }
        one.intoArray(sums[0], fit);
        sx.intoArray(sums[1], fit);
        sy.intoArray(sums[2], fit);
        xx.intoArray(sums[3], fit);
        xy.intoArray(sums[4], fit);
        yy.intoArray(sums[5], fit);
    }

    /** Those of x³ to y³ and of x⁴ to y⁴, which follow the six above. */
    static void highSums(double[] points, int from, int to, double[][] sums, int fit) {
        DoubleVector x3 = DoubleVector.zero(SPECIES), x2y = x3, xy2 = x3, y3 = x3;
        DoubleVector x4 = x3, x3y = x3, x2y2 = x3, xy3 = x3, y4 = x3;
        for (int at = from; at < to; at += RECORD) {
            DoubleVector x = DoubleVector.fromArray(SPECIES, points, at + X);
            DoubleVector y = DoubleVector.fromArray(SPECIES, points, at + Y);
            DoubleVector w = DoubleVector.fromArray(SPECIES, points, at + WEIGHT);
            DoubleVector xx = x.mul(x), xy = x.mul(y), yy = y.mul(y), wxx = w.mul(xx), wyy = w.mul(yy);
            x3 = wxx.fma(x, x3);
            x2y = wxx.fma(y, x2y);
            xy2 = wyy.fma(x, xy2);
            y3 = wyy.fma(y, y3);
            x4 = wxx.fma(xx, x4);
            x3y = wxx.fma(xy, x3y);
            x2y2 = wxx.fma(yy, x2y2);
            xy3 = wyy.fma(xy, xy3);
            y4 = wyy.fma(yy, y4);
        }
        x3.intoArray(sums[6], fit);
        x2y.intoArray(sums[7], fit);
        xy2.intoArray(sums[8], fit);
        y3.intoArray(sums[9], fit);
        x4.intoArray(sums[10], fit);
        x3y.intoArray(sums[11], fit);
        x2y2.intoArray(sums[12], fit);
        xy3.intoArray(sums[13], fit);
        y4.intoArray(sums[14], fit);
    }

    /** Multiplies the weights by each fit's quadratic without a constant, and sums them and their sizes. */
    static void weigh(double[] points, int from, int to, double[][] c, double[] sums, double[] sizes, int fit) {
        DoubleVector cx = DoubleVector.fromArray(SPECIES, c[1], fit), cy = DoubleVector.fromArray(SPECIES, c[2], fit);
        DoubleVector cxx = DoubleVector.fromArray(SPECIES, c[3], fit), cxy = DoubleVector.fromArray(SPECIES, c[4], fit);
        DoubleVector cyy = DoubleVector.fromArray(SPECIES, c[5], fit), sum = DoubleVector.zero(SPECIES), size = sum;
        for (int at = from; at < to; at += RECORD) {
            DoubleVector x = DoubleVector.fromArray(SPECIES, points, at + X);
            DoubleVector y = DoubleVector.fromArray(SPECIES, points, at + Y);
            DoubleVector w = x.fma(x.fma(cxx, y.fma(cxy, cx)), y.mul(y.fma(cyy, cy)))
                    .mul(DoubleVector.fromArray(SPECIES, points, at + WEIGHT));
            w.intoArray(points, at + WEIGHT);
            sum = sum.add(w);
            size = size.add(w.abs());
        }
        sum.intoArray(sums, fit);
        size.intoArray(sizes, fit);
    }
}
