package eddy.methods.segregateddg;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/** {@link Horner}'s loops in vector instructions. */
final class VectorHorner extends Horner {
    private static final VectorSpecies<Double> SPECIES =
            DoubleVector.SPECIES_PREFERRED.length() > WIDTH ? DoubleVector.SPECIES_512 : DoubleVector.SPECIES_PREFERRED;
    private static final int LANES = SPECIES.length();

    @Override
    void multiply(Pattern pattern, double[] matrix, double[] x, int from, double[] y, int to) {
        int[] start = pattern.start(), entries = pattern.entries(), columns = pattern.columns();
        for (int lane = 0; lane < WIDTH; lane += LANES) {
            for (int i = 0, k = 0; i < start.length - 1; i++) {
                DoubleVector sum = DoubleVector.zero(SPECIES);
                for (; k < start[i + 1]; k++)
                    sum = DoubleVector.fromArray(SPECIES, matrix, entries[k] + lane)
                            .fma(DoubleVector.fromArray(SPECIES, x, from + columns[k] + lane), sum);
                sum.intoArray(y, to + WIDTH * i + lane);
            }
        }
    }

    @Override
    void evaluate(int degree, double[] polynomial, int end, double[] points, double[] out, int first, int stride) {
        for (int lane = 0; lane < WIDTH; lane += LANES) {
            DoubleVector ax = DoubleVector.fromArray(SPECIES, points, lane);
            DoubleVector bx = DoubleVector.fromArray(SPECIES, points, WIDTH + lane);
            DoubleVector by = DoubleVector.fromArray(SPECIES, points, 2 * WIDTH + lane);
            DoubleVector highest = DoubleVector.fromArray(SPECIES, polynomial, end - WIDTH + lane);
            for (int p = 3 * WIDTH + lane, to = first + lane; p < points.length; p += 3 * WIDTH, to += stride) {
                DoubleVector a = DoubleVector.fromArray(SPECIES, points, p);
                DoubleVector b = DoubleVector.fromArray(SPECIES, points, p + WIDTH);
                DoubleVector value = highest, alongA = DoubleVector.zero(SPECIES), alongB = alongA;
                for (int row = 1, k = end - 2 * WIDTH + lane; row <= degree; row++) {
                    DoubleVector slope = DoubleVector.fromArray(SPECIES, polynomial, k);
                    DoubleVector sum = slope.fma(a, DoubleVector.fromArray(SPECIES, polynomial, k - WIDTH));
                    k -= 2 * WIDTH;
                    for (int i = 1; i < row; i++, k -= WIDTH) {
                        slope = slope.fma(a, sum);
                        sum = sum.fma(a, DoubleVector.fromArray(SPECIES, polynomial, k));
                    }
                    alongB = alongB.fma(b, value);
                    alongA = alongA.fma(b, slope);
                    value = value.fma(b, sum);
                }
                value.intoArray(out, to);
                alongA.fma(ax, alongB.mul(bx)).intoArray(out, to + WIDTH);
                alongB.mul(by).intoArray(out, to + 2 * WIDTH);
            }
        }
    }

    @Override
    void integrate(
            int degree,
            double[] sums,
            int start,
            double[] points,
            int from,
            int to,
            double[] factors,
            int first,
            int stride) {
        for (int lane = 0; lane < WIDTH; lane += LANES) {
            DoubleVector ax = DoubleVector.fromArray(SPECIES, points, lane);
            DoubleVector bx = DoubleVector.fromArray(SPECIES, points, WIDTH + lane);
            DoubleVector by = DoubleVector.fromArray(SPECIES, points, 2 * WIDTH + lane);
            for (int slot = from; slot < to; slot++) {
                int p = 3 * WIDTH * (slot + 1) + lane, at = first + stride * slot + lane;
                DoubleVector a = DoubleVector.fromArray(SPECIES, points, p);
                DoubleVector b = DoubleVector.fromArray(SPECIES, points, p + WIDTH);
                DoubleVector weight = DoubleVector.fromArray(SPECIES, points, p + 2 * WIDTH);
                DoubleVector value =
                        DoubleVector.fromArray(SPECIES, factors, at).mul(weight);
                DoubleVector x =
                        DoubleVector.fromArray(SPECIES, factors, at + WIDTH).mul(weight);
                DoubleVector y =
                        DoubleVector.fromArray(SPECIES, factors, at + 2 * WIDTH).mul(weight);
                DoubleVector alongA = x.mul(ax), alongB = x.fma(bx, y.mul(by));
                for (int row = degree, k = start + lane; row >= 0; row--) {
                    DoubleVector term = value, slope = alongA;
                    for (int i = 0; i <= row; i++, k += WIDTH) {
                        DoubleVector.fromArray(SPECIES, sums, k).add(term).intoArray(sums, k);
                        term = term.fma(a, slope);
                        slope = slope.mul(a);
                    }
                    value = value.fma(b, alongB);
                    alongA = alongA.mul(b);
                    alongB = alongB.mul(b);
                }
            }
        }
    }
}
