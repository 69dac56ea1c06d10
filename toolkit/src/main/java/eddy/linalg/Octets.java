package eddy.linalg;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * Arithmetic on eight vectors at once. They are interleaved in one array, so that row i, their i-th entries, fills
 * a cache line. It needs the vector module; ask {@link Tile#fastest()} first.
 */
final class Octets {
    static final int WIDTH = 8;

    private static final VectorSpecies<Double> SPECIES =
            DoubleVector.SPECIES_PREFERRED.length() > WIDTH ? DoubleVector.SPECIES_512 : DoubleVector.SPECIES_PREFERRED;
    private static final int LANES = SPECIES.length();

    private Octets() {}

    /**
     * Row {@code row} of y becomes scale (y - Σ c[first + k step] x[from + k]), with the sum over so many rows of x.
     */
    static void subtract(
            double[] y, int row, double[] c, int first, int step, double[] x, int from, int count, double scale) {
        for (int lane = 0; lane < WIDTH; lane += LANES) {
            DoubleVector sum = DoubleVector.zero(SPECIES);
            for (int k = 0; k < count; k++)
                sum = DoubleVector.fromArray(SPECIES, x, WIDTH * (from + k) + lane)
                        .fma(DoubleVector.broadcast(SPECIES, c[first + k * step]), sum);
            DoubleVector.fromArray(SPECIES, y, WIDTH * row + lane)
                    .sub(sum)
                    .mul(scale)
                    .intoArray(y, WIDTH * row + lane);
        }
    }

    /** The same without the scale for four rows of y in turn, whose coefficients lie a stride apart. */
    static void subtractFour(
            double[] y, int row, double[] c, int first, int step, int stride, double[] x, int from, int count) {
        for (int lane = 0; lane < WIDTH; lane += LANES) {
            DoubleVector s0 = DoubleVector.zero(SPECIES), s1 = s0, s2 = s0, s3 = s0;
            for (int k = 0, at = first; k < count; k++, at += step) {
                DoubleVector values = DoubleVector.fromArray(SPECIES, x, WIDTH * (from + k) + lane);
                s0 = values.fma(DoubleVector.broadcast(SPECIES, c[at]), s0);
                s1 = values.fma(DoubleVector.broadcast(SPECIES, c[at + stride]), s1);
                s2 = values.fma(DoubleVector.broadcast(SPECIES, c[at + 2 * stride]), s2);
                s3 = values.fma(DoubleVector.broadcast(SPECIES, c[at + 3 * stride]), s3);
            }
            int i = WIDTH * row + lane;
            DoubleVector.fromArray(SPECIES, y, i).sub(s0).intoArray(y, i);
            DoubleVector.fromArray(SPECIES, y, i + WIDTH).sub(s1).intoArray(y, i + WIDTH);
            DoubleVector.fromArray(SPECIES, y, i + 2 * WIDTH).sub(s2).intoArray(y, i + 2 * WIDTH);
            DoubleVector.fromArray(SPECIES, y, i + 3 * WIDTH).sub(s3).intoArray(y, i + 3 * WIDTH);
        }
    }

    /** The same for any number of rows of y. */
    static void subtractRows(
            double[] y,
            int row,
            int rows,
            double[] c,
            int first,
            int step,
            int stride,
            double[] x,
            int from,
            int count) {
        int r = 0;
        for (; r + 4 <= rows; r += 4) subtractFour(y, row + r, c, first + r * stride, step, stride, x, from, count);
        for (; r < rows; r++) subtract(y, row + r, c, first + r * stride, step, x, from, count, 1);
    }

    /** Adds a multiple of a row of x to a row of y. */
    static void add(double[] y, int row, double factor, double[] x, int from) {
        for (int lane = 0; lane < WIDTH; lane += LANES)
            DoubleVector.fromArray(SPECIES, x, WIDTH * from + lane)
                    .mul(factor)
                    .add(DoubleVector.fromArray(SPECIES, y, WIDTH * row + lane))
                    .intoArray(y, WIDTH * row + lane);
    }
}
