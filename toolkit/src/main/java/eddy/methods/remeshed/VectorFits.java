package eddy.methods.remeshed;

import java.util.Arrays;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/** The same fits with SIMD, a block of centres at a time. At the end of a row the vectors overlap, which only repeats a result. */
final class VectorFits extends Fits {
    private static final VectorSpecies<Double> LANES = DoubleVector.SPECIES_PREFERRED;
    private static final int BLOCK = 48;
    /** The rows of the scratch: each particle's x, y and weight, the lower triangle of the normal equations, and their solution. */
    private static final int GRAM = 27, SOLUTION = 48, FACTOR = 54;

    private final double[] scratch = new double[(FACTOR + 1) * BLOCK];
    private final int polynomials;

    private VectorFits(int polynomials, int stride, double[][] shifts, double[][] carried, double[][] fitted) {
        super(polynomials, stride, shifts, carried, fitted);
        this.polynomials = polynomials;
    }

    static Fits create(int polynomials, int stride, double[][] shifts, double[][] carried, double[][] fitted) {
        return new VectorFits(polynomials, stride, shifts, carried, fitted);
    }

    private static int gram(int i, int j) {
        return GRAM + i * (i + 1) / 2 + j;
    }

    /** A place in the scratch. No vector is passed between methods, as a call that is not inlined would box it. */
    private static int at(int row, int lane) {
        return row * BLOCK + lane;
    }

    @Override
    void apply(int from, int to) {
        int width = LANES.length(), last = to - width;
        if (last < from) super.apply(from, to);
        for (int first = from; last >= from && first < to; first += BLOCK) {
            int count = Math.min(BLOCK, to - first);
            for (int lane = 0; lane < count; lane += width) {
                offsets(xs, 0, Math.min(first + lane, last), lane);
                offsets(ys, 1, Math.min(first + lane, last), lane);
                weigh(lane);
                lowMoments(lane);
                highMoments(lane);
            }
            solve(count);
            for (int lane = 0; lane < count; lane += width) {
                finishWeights(lane);
                for (int k = 0; k < carried.length; k++) sum(carried[k], fitted[k], Math.min(first + lane, last), lane);
            }
        }
    }

    private void offsets(double[] shifts, int axis, int centre, int lane) {
        for (int n = 0; n < 9; n++) {
            int i = n % 3 - 1, j = n / 3 - 1;
            DoubleVector.fromArray(LANES, shifts, centre + j * stride + i)
                    .add(DoubleVector.broadcast(LANES, axis == 0 ? i : j))
                    .intoArray(scratch, at(3 * n + axis, lane));
        }
    }

    private void weigh(int lane) {
        for (int n = 0; n < 9; n++) {
            DoubleVector x = DoubleVector.fromArray(LANES, scratch, at(3 * n, lane)),
                    y = DoubleVector.fromArray(LANES, scratch, at(3 * n + 1, lane)),
                    squared = x.fma(x, y.mul(y)).mul(DoubleVector.broadcast(LANES, SCALE));
            DoubleVector kernel = squared.lanewise(VectorOperators.SQRT)
                    .fma(
                            DoubleVector.broadcast(LANES, D),
                            squared.fma(DoubleVector.broadcast(LANES, E), DoubleVector.broadcast(LANES, C)))
                    .fma(squared, DoubleVector.broadcast(LANES, A));
            kernel.mul(kernel).intoArray(scratch, at(3 * n + 2, lane));
        }
    }

    private void lowMoments(int lane) {
        DoubleVector m = DoubleVector.zero(LANES), mx = m, my = m, xx = m, xy = m, yy = m;
        for (int n = 0; n < 9; n++) {
            DoubleVector x = DoubleVector.fromArray(LANES, scratch, at(3 * n, lane)),
                    y = DoubleVector.fromArray(LANES, scratch, at(3 * n + 1, lane)),
                    w = DoubleVector.fromArray(LANES, scratch, at(3 * n + 2, lane)),
                    wx = w.mul(x),
                    wy = w.mul(y);
            m = m.add(w);
            mx = mx.add(wx);
            my = my.add(wy);
            xx = wx.fma(x, xx);
            xy = wx.fma(y, xy);
            yy = wy.fma(y, yy);
        }
        m.intoArray(scratch, at(gram(0, 0), lane));
        mx.intoArray(scratch, at(gram(1, 0), lane));
        my.intoArray(scratch, at(gram(2, 0), lane));
        xx.intoArray(scratch, at(gram(1, 1), lane));
        xx.intoArray(scratch, at(gram(3, 0), lane));
        xy.intoArray(scratch, at(gram(2, 1), lane));
        xy.intoArray(scratch, at(gram(4, 0), lane));
        yy.intoArray(scratch, at(gram(2, 2), lane));
        yy.intoArray(scratch, at(gram(5, 0), lane));
    }

    private void highMoments(int lane) {
        DoubleVector xxx = DoubleVector.zero(LANES),
                xxy = xxx,
                xyy = xxx,
                yyy = xxx,
                x4 = xxx,
                x3y = xxx,
                x2y2 = xxx,
                xy3 = xxx,
                y4 = xxx;
        for (int n = 0; n < 9; n++) {
            DoubleVector x = DoubleVector.fromArray(LANES, scratch, at(3 * n, lane)),
                    y = DoubleVector.fromArray(LANES, scratch, at(3 * n + 1, lane)),
                    w = DoubleVector.fromArray(LANES, scratch, at(3 * n + 2, lane));
            DoubleVector xx = x.mul(x), xy = x.mul(y), yy = y.mul(y), wxx = w.mul(xx), wyy = w.mul(yy);
            xxx = wxx.fma(x, xxx);
            xxy = wxx.fma(y, xxy);
            xyy = wyy.fma(x, xyy);
            yyy = wyy.fma(y, yyy);
            x4 = wxx.fma(xx, x4);
            x3y = wxx.fma(xy, x3y);
            x2y2 = wxx.fma(yy, x2y2);
            xy3 = wyy.fma(xy, xy3);
            y4 = wyy.fma(yy, y4);
        }
        xxx.intoArray(scratch, at(gram(3, 1), lane));
        xxy.intoArray(scratch, at(gram(3, 2), lane));
        xxy.intoArray(scratch, at(gram(4, 1), lane));
        xyy.intoArray(scratch, at(gram(4, 2), lane));
        xyy.intoArray(scratch, at(gram(5, 1), lane));
        yyy.intoArray(scratch, at(gram(5, 2), lane));
        x4.intoArray(scratch, at(gram(3, 3), lane));
        x3y.intoArray(scratch, at(gram(4, 3), lane));
        x2y2.intoArray(scratch, at(gram(4, 4), lane));
        x2y2.intoArray(scratch, at(gram(5, 3), lane));
        xy3.intoArray(scratch, at(gram(5, 4), lane));
        y4.intoArray(scratch, at(gram(5, 5), lane));
    }

    /** Solves for the first unit vector, eliminating from the last polynomial down, which leaves the right side as it is. */
    private void solve(int count) {
        for (int p = polynomials - 1; p >= 0; p--) {
            invert(gram(p, p), count);
            for (int i = p - 1; i >= 0; i--) {
                multiply(FACTOR, gram(p, i), gram(p, p), count);
                for (int j = 0; j <= i; j++) subtract(gram(i, j), FACTOR, gram(p, j), count);
                System.arraycopy(scratch, FACTOR * BLOCK, scratch, gram(p, i) * BLOCK, BLOCK);
            }
        }
        Arrays.fill(scratch, SOLUTION * BLOCK, FACTOR * BLOCK, 0);
        System.arraycopy(scratch, GRAM * BLOCK, scratch, SOLUTION * BLOCK, BLOCK);
        for (int p = 1; p < polynomials; p++)
            for (int i = 0; i < p; i++) subtract(SOLUTION + p, gram(p, i), SOLUTION + i, count);
    }

    private void invert(int row, int count) {
        for (int lane = 0; lane < count; lane += LANES.length())
            DoubleVector.broadcast(LANES, 1)
                    .div(DoubleVector.fromArray(LANES, scratch, at(row, lane)))
                    .intoArray(scratch, at(row, lane));
    }

    private void multiply(int row, int a, int b, int count) {
        for (int lane = 0; lane < count; lane += LANES.length())
            DoubleVector.fromArray(LANES, scratch, at(a, lane))
                    .mul(DoubleVector.fromArray(LANES, scratch, at(b, lane)))
                    .intoArray(scratch, at(row, lane));
    }

    private void subtract(int row, int a, int b, int count) {
        for (int lane = 0; lane < count; lane += LANES.length())
            DoubleVector.fromArray(LANES, scratch, at(row, lane))
                    .sub(DoubleVector.fromArray(LANES, scratch, at(a, lane))
                            .mul(DoubleVector.fromArray(LANES, scratch, at(b, lane))))
                    .intoArray(scratch, at(row, lane));
    }

    private void finishWeights(int lane) {
        DoubleVector c0 = DoubleVector.fromArray(LANES, scratch, at(SOLUTION, lane)),
                c1 = DoubleVector.fromArray(LANES, scratch, at(SOLUTION + 1, lane)),
                c2 = DoubleVector.fromArray(LANES, scratch, at(SOLUTION + 2, lane));
        DoubleVector c3 = DoubleVector.fromArray(LANES, scratch, at(SOLUTION + 3, lane)),
                c4 = DoubleVector.fromArray(LANES, scratch, at(SOLUTION + 4, lane)),
                c5 = DoubleVector.fromArray(LANES, scratch, at(SOLUTION + 5, lane));
        for (int n = 0; n < 9; n++) {
            DoubleVector x = DoubleVector.fromArray(LANES, scratch, at(3 * n, lane)),
                    y = DoubleVector.fromArray(LANES, scratch, at(3 * n + 1, lane));
            x.fma(x.fma(c3, y.fma(c4, c1)), y.fma(y.fma(c5, c2), c0))
                    .mul(DoubleVector.fromArray(LANES, scratch, at(3 * n + 2, lane)))
                    .intoArray(scratch, at(3 * n + 2, lane));
        }
    }

    private void sum(double[] values, double[] out, int centre, int lane) {
        DoubleVector sum = DoubleVector.zero(LANES);
        for (int n = 0; n < 9; n++)
            sum = DoubleVector.fromArray(LANES, values, centre + (n / 3 - 1) * stride + n % 3 - 1)
                    .fma(DoubleVector.fromArray(LANES, scratch, at(3 * n + 2, lane)), sum);
        sum.intoArray(out, centre);
    }
}
