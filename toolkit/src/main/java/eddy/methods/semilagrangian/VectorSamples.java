package eddy.methods.semilagrangian;

import eddy.linalg.Vectors;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * The step of {@link Remap} with one sample in each lane of the processor's vectors. If all particles move alike and the degree
 * is moderate, it holds coefficients of powers of 2ξ - 1, for which a shift is cheap; otherwise, in 1D only, nodal values.
 */
final class VectorSamples implements Samples {
    private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;
    private static final int L = SPECIES.length();

    private final ElementGrid grid;
    private final int n;
    private final int count;
    /** The length of the fields of one vector of samples. */
    private final int pack;

    private final boolean powers;
    private final double[][] toNodal;
    private final double[][] fromNodal;
    private final double[][] ends;
    private final double[][] response;
    private final double[] traces;
    private final double[] residuals;
    private final double[] places;
    private final double[] scaled;
    private final double[] given;
    private final int[] onBoundary;

    /** Beyond these degrees, powers would lose more than six digits. */
    static boolean suitsPowers(ElementGrid grid) {
        return grid.basis.size <= (grid.dimension == 1 ? 13 : 9);
    }

    VectorSamples(ElementGrid grid, Fit fit, int count, boolean powers) {
        this.grid = grid;
        this.count = count;
        this.powers = powers;
        n = grid.basis.size;
        pack = grid.elements * grid.size * L;
        DMatrixRMaj basis = CommonOps_DDRM.identity(n);
        for (int i = 0; powers && i < n * n; i++) basis.set(i, Math.pow(2 * grid.basis.nodes[i / n] - 1, i % n));
        toNodal = basis.get2DData();
        CommonOps_DDRM.invert(basis);
        fromNodal = basis.get2DData();
        ends = powers
                ? new double[][] {
                    IntStream.range(0, n).mapToDouble(j -> 1 - 2 * (j % 2)).toArray(),
                    DoubleStream.generate(() -> 1).limit(n).toArray()
                }
                : grid.basis.ends;
        response = new double[grid.slots][];
        for (int s = 0; s < grid.slots; s++) {
            double[] nodal = new double[grid.size];
            int k = s % grid.perFace;
            for (int q = 0; q < grid.perFace; q++) Vectors.add(nodal, toNodal[q][k], fit.response[s - k + q]);
            response[s] = grid.transformed(fromNodal, nodal);
        }
        traces = new double[grid.across.length * count];
        residuals = new double[2 * count];
        places = new double[n * L];
        scaled = new double[n * L];
        given = new double[grid.across.length];
        onBoundary = IntStream.range(0, given.length)
                .filter(s -> grid.across[s] < 0 && s % grid.perFace == 0)
                .toArray();
    }

    @Override
    public void fill(double[] block, double[] values) {
        double[] own = grid.transformed(fromNodal, values);
        for (int i = 0; i < own.length; i++) Arrays.fill(block, i * L, (i + 1) * L, own[i]);
        for (int first = pack; first < block.length; first += pack) System.arraycopy(block, 0, block, first, pack);
    }

    @Override
    public double[] sum(double[] block, int used) {
        double[] sum = new double[pack / L];
        for (int k = 0; k < used; k++)
            for (int i = 0, at = k / L * pack + k % L; i < sum.length; i++) sum[i] += block[at + i * L];
        return grid.transformed(toNodal, sum);
    }

    @Override
    public void step(double[] block, Motion motion, double[] boundary, double[] noise) {
        for (int slot : onBoundary) {
            if (grid.dimension == 1) given[slot] = boundary[slot];
            else NodalBasis.apply(fromNodal, boundary, slot, given, slot, 1);
        }
        for (int e = 0; e < grid.elements; e++) {
            for (int d = 0; d < grid.dimension; d++) {
                for (int k = 0; k < grid.perFace; k++) {
                    if (powers)
                        shift(
                                block,
                                (e * grid.size + grid.line(d, k)) * L,
                                grid.stride(d) * L,
                                motion.drift[d][0],
                                motion.spread[d][0],
                                noise,
                                d * count);
                    else
                        for (int lane = 0; lane < count; lane += L)
                            move(block, lane / L * pack, e * n, motion, noise, lane);
                }
            }
            for (int d = 0; d < grid.dimension; d++)
                for (int k = 0; k < grid.perFace; k++)
                    trace(
                            block,
                            (e * grid.size + grid.line(d, k)) * L,
                            grid.stride(d) * L,
                            e * grid.slots + 2 * d * grid.perFace + k);
        }
        for (int e = 0; e < grid.elements; e++)
            for (int d = 0; d < grid.dimension; d++)
                for (int k = 0; k < grid.perFace; k++)
                    correct(block, e, 2 * d * grid.perFace + k, motion, noise, d * count);
    }

    private static DoubleVector load(double[] array, int index) {
        return DoubleVector.fromArray(SPECIES, array, index);
    }

    private static DoubleVector all(double value) {
        return DoubleVector.broadcast(SPECIES, value);
    }

    /** Taylor's shift of a line by repeated synthetic division, four divisions to a pass. */
    private void shift(double[] c, int line, int stride, double drift, double spread, double[] noise, int drawn) {
        for (int low = 0; low < n - 1; low += 4) {
            for (int lane = 0, first = line; lane < count; lane += L, first += pack) {
                DoubleVector d = load(noise, drawn + lane).mul(-2 * spread).add(-2 * drift);
                DoubleVector p0 = load(c, first + (n - 1) * stride);
                DoubleVector p1 = all(0);
                DoubleVector p2 = p1;
                DoubleVector p3 = p1;
                for (int j = n - 2; j >= low; j--) {
                    p3 = p3.fma(d, p2);
                    p2 = p2.fma(d, p1);
                    p1 = p1.fma(d, p0);
                    p0 = p0.fma(d, load(c, first + j * stride));
                    if (j + 3 < n) p3.intoArray(c, first + (j + 3) * stride);
                }
                p0.intoArray(c, first + low * stride);
                p1.intoArray(c, first + (low + 1) * stride);
                if (low + 2 < n) p2.intoArray(c, first + (low + 2) * stride);
            }
        }
    }

    /** As {@link Interpolator#line}. Each loop is a method of its own, so that it is compiled early. */
    private void move(double[] block, int start, int node, Motion motion, double[] noise, int lane) {
        int first = start + node * L;
        double[] nodes = grid.basis.nodes;
        for (int j = 0; j < n; j++)
            affine(noise, lane, motion.spread[0][node + j], nodes[j] + motion.drift[0][node + j], places, j * L);
        for (int j = 0; j < n; j++)
            affine(block, first + j * L, motion.gain[node + j], motion.added[node + j], scaled, j * L);
        for (int j = 0; j < n; j++) divideByDistances(j * L);
        for (int i = 0; i < n; i++) evaluate(nodes[i], block, first + i * L);
    }

    private static void affine(double[] in, int from, double factor, double term, double[] out, int to) {
        load(in, from).fma(all(factor), all(term)).intoArray(out, to);
    }

    private void divideByDistances(int j) {
        DoubleVector place = load(places, j);
        DoubleVector product = all(1);
        for (int k = 0; k < j; k += L) product = product.mul(place.sub(load(places, k)));
        for (int k = j + L; k < n * L; k += L) product = product.mul(place.sub(load(places, k)));
        load(scaled, j).div(product).intoArray(scaled, j);
    }

    private void evaluate(double x, double[] block, int to) {
        DoubleVector sum = all(0);
        DoubleVector product = all(1);
        for (int j = 0; j < n * L; j += L) {
            DoubleVector distance = all(x).sub(load(places, j));
            sum = sum.fma(distance, load(scaled, j).mul(product));
            product = product.mul(distance);
        }
        sum.intoArray(block, to);
    }

    /** The two ends of a line. */
    private void trace(double[] block, int line, int stride, int slot) {
        double[] lower = ends[0];
        double[] upper = ends[1];
        for (int lane = 0, first = line; lane < count; lane += L, first += pack) {
            DoubleVector a = all(0);
            DoubleVector b = a;
            for (int j = 0; j < n; j++) {
                DoubleVector value = load(block, first + j * stride);
                a = value.fma(all(lower[j]), a);
                b = value.fma(all(upper[j]), b);
            }
            a.intoArray(traces, slot * count + lane);
            b.intoArray(traces, (slot + grid.perFace) * count + lane);
        }
    }

    /** The rows of the two ends of a line, from the lower slot s. */
    private void correct(double[] block, int e, int s, Motion motion, double[] noise, int drawn) {
        residual(e * grid.slots + s, 1, motion, noise, drawn, 0);
        residual(e * grid.slots + s + grid.perFace, -1, motion, noise, drawn, count);
        double[] lower = response[s];
        double[] upper = response[s + grid.perFace];
        for (int lane = 0, first = e * grid.size * L; lane < count; lane += L, first += pack) {
            DoubleVector a = load(residuals, lane);
            DoubleVector b = load(residuals, count + lane);
            for (int i = 0; i < lower.length; i++)
                a.fma(all(lower[i]), b.fma(all(upper[i]), load(block, first + i * L)))
                        .intoArray(block, first + i * L);
        }
    }

    private void residual(int slot, int inward, Motion motion, double[] noise, int drawn, int to) {
        int other = grid.across[slot];
        if (other < 0) {
            for (int lane = 0; lane < count; lane += L)
                all(given[slot]).sub(load(traces, slot * count + lane)).intoArray(residuals, to + lane);
            return;
        }
        double drift = inward * motion.faceDrift[slot];
        double spread = inward * motion.faceSpread[slot];
        double share = drift == 0 && spread == 0 ? 0.5 : 1;
        for (int lane = 0; lane < count; lane += L) {
            DoubleVector jump = load(traces, other * count + lane)
                    .sub(load(traces, slot * count + lane))
                    .mul(share);
            jump.blend(all(0), load(noise, drawn + lane).mul(spread).add(drift).lt(all(0)))
                    .intoArray(residuals, to + lane);
        }
    }
}
