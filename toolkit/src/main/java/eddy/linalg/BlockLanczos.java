package eddy.linalg;

import static eddy.linalg.Octets.WIDTH;

import eddy.core.Progress;
import eddy.core.internal.Parallel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;
import org.jspecify.annotations.Nullable;

/**
 * The quick way to the lowest eigenvalues of a large definite problem: Lanczos's method on C = L⁻¹ M L⁻ᵀ, where L
 * Lᵀ = A - σ M, with eight vectors a step. ARPACK takes one, and reads the factor five times as often. This does
 * not restart: where it would have to, or might miss an eigenvalue, it gives up and leaves the problem to ARPACK.
 */
final class BlockLanczos {
    /** Below this size the vector code does not repay its compilation. */
    private static final int LARGE = 20_000;
    /** The residual, relative to θ, that is aimed at. An eigenvalue's error is about its square. */
    private static final double TOLERANCE = 1e-8;

    private static final int SQUARE = WIDTH * WIDTH;
    /** The rows of a task, and those that stay in the first cache. */
    private static final int TASK = 8192, STRIP = 128;

    private final int size;
    private final Factors factors;
    private final OctetSubstitution substitution;
    /** M, scaled and ordered as the factor is. */
    private final SparseMatrix mass;

    private final List<double[]> basis = new ArrayList<>();
    /** L⁻ᵀ times the last vectors that C was applied to. */
    private final double[] solved;

    private BlockLanczos(Factors factors, SparseMatrix m) {
        this.factors = factors;
        size = m.rowCount();
        substitution = new OctetSubstitution(factors);
        solved = new double[WIDTH * size];
        int[] step = new int[size];
        for (int i = 0; i < size; i++) step[factors.rowAt[i]] = i;
        mass = RowBuilder.build(size, size, (i, row) -> {
            int own = factors.rowAt[i];
            for (int k = m.rowStart()[own]; k < m.rowStart()[own + 1]; k++)
                row.add(step[m.columns()[k]], factors.rowScale[own] * m.values()[k] * factors.rowScale[m.columns()[k]]);
        });
    }

    /** The lowest eigenpairs, given the Cholesky factor of A - σ M, or none. */
    static List<Eigenpair> lowest(Factors factors, SparseMatrix m, double shift, int count) {
        double roomFor = 0.3 * (double) Runtime.getRuntime().maxMemory() / (8.0 * WIDTH * m.rowCount());
        int steps = (int) Math.min(roomFor, 30 + count / 2.0);
        if (m.rowCount() < LARGE || count > 100 || steps < 12 + count / 3 || Tile.fastest() instanceof Tile.Plain)
            return List.of();
        try (Progress progress = Progress.start("Eigenvalues")) {
            return new BlockLanczos(factors, m)
                    .iterate(count, steps, progress).stream()
                            .map(ritz -> Eigenvectors.normalised(
                                    m, shift + 1 / ritz.value(), 0, ritz.vector(), ritz.imaginaryVector()))
                            .toList();
        }
    }

    private List<Eigenpair> iterate(int count, int steps, Progress progress) {
        double[] block = new double[WIDTH * size];
        SplittableRandom random = new SplittableRandom(1);
        for (int i = 0; i < block.length; i++) block[i] = random.nextDouble() - 0.5;
        if (normalise(block) == null) return List.of();
        // C projected onto the basis, which is tridiagonal in blocks.
        DMatrixRMaj projected = new DMatrixRMaj(WIDTH * (steps + 1), WIDTH * (steps + 1));
        for (int step = 0; step < steps; step++) {
            progress.update(0);
            basis.add(block);
            block = image(block);
            double[] shares = orthogonalise(block, basis.subList(Math.max(0, step - 1), step + 1));
            DMatrixRMaj first = normalise(block);
            if (first == null) return List.of();
            orthogonalise(block, basis);
            DMatrixRMaj second = normalise(block);
            if (second == null) return List.of();
            DMatrixRMaj coupling = CommonOps_DDRM.mult(second, first, null);
            int at = WIDTH * step;
            for (int i = 0; i < WIDTH; i++) {
                for (int j = 0; j < WIDTH; j++) {
                    projected.set(
                            at + i, at + j, shares[shares.length - SQUARE + WIDTH * Math.min(i, j) + Math.max(i, j)]);
                    projected.set(at + WIDTH + i, at + j, coupling.get(i, j));
                    projected.set(at + j, at + WIDTH + i, coupling.get(i, j));
                }
            }
            if (at < 3 * count + 2 * WIDTH) continue;
            List<Eigenpair> ritz = largest(CommonOps_DDRM.extract(projected, 0, at + WIDTH, 0, at + WIDTH), count);
            if (ritz.stream().allMatch(pair -> hasConverged(pair, coupling)))
                return mayLackCopies(ritz) ? List.of() : checked(ritz);
        }
        return List.of();
    }

    private static List<Eigenpair> largest(DMatrixRMaj matrix, int count) {
        EigenDecomposition_F64<DMatrixRMaj> all = DecompositionFactory_DDRM.eig(matrix.numRows, true, true);
        if (!all.decompose(matrix)) return List.of();
        return IntStream.range(0, matrix.numRows)
                .mapToObj(i -> new Eigenpair(
                        all.getEigenvalue(i).real,
                        0,
                        Objects.requireNonNull(all.getEigenVector(i)).data,
                        new double[0]))
                .sorted(Comparator.comparingDouble(pair -> -pair.value()))
                .limit(count)
                .toList();
    }

    private static boolean hasConverged(Eigenpair ritz, DMatrixRMaj coupling) {
        double[] y = ritz.vector();
        DMatrixRMaj last = new DMatrixRMaj(Arrays.copyOfRange(y, y.length - WIDTH, y.length));
        return Vectors.norm(CommonOps_DDRM.mult(coupling, last, null).data) < TOLERANCE * ritz.value();
    }

    /** Eight vectors find at most eight copies of an eigenvalue. */
    private static boolean mayLackCopies(List<Eigenpair> ritz) {
        return IntStream.range(WIDTH, ritz.size())
                .anyMatch(i -> ritz.get(i - WIDTH).value()
                        < (1 + 1e-4) * ritz.get(i - 1).value());
    }

    /** Each θ with its vector of the original unknowns, or none if one fails its equation. */
    private List<Eigenpair> checked(List<Eigenpair> ritz) {
        List<Eigenpair> pairs = new ArrayList<>();
        for (int first = 0; first < ritz.size(); first += WIDTH) {
            List<Eigenpair> own = ritz.subList(first, Math.min(ritz.size(), first + WIDTH));
            double[] weights = new double[SQUARE * basis.size()];
            double[] values = new double[SQUARE];
            for (int j = 0; j < own.size(); j++) {
                for (int i = 0; i < WIDTH * basis.size(); i++)
                    weights[WIDTH * i + j] = own.get(j).vector()[i];
                values[WIDTH * j + j] = own.get(j).value();
            }
            double[] vectors = new double[WIDTH * size];
            subtract(vectors, basis, weights);
            double[] residuals = image(vectors);
            subtract(residuals, List.of(vectors), values);
            double[] squares = products(List.of(residuals), residuals);
            double[][] x = new double[own.size()][size];
            Parallel.each(size, TASK, (i, worker) -> {
                for (int j = 0; j < x.length; j++)
                    x[j][factors.rowAt[i]] = solved[WIDTH * i + j] * factors.rowScale[factors.rowAt[i]];
            });
            for (int j = 0; j < own.size(); j++) {
                if (!(Math.sqrt(squares[WIDTH * j + j])
                        < 10 * TOLERANCE * own.get(j).value())) return List.of();
                pairs.add(new Eigenpair(own.get(j).value(), 0, x[j], new double[size]));
            }
        }
        return pairs;
    }

    /** C x. */
    private double[] image(double[] x) {
        Vectors.combine(solved, 1, x, 0, x);
        substitution.backward(solved);
        double[] y = new double[x.length];
        Parallel.each(size, TASK, (i, worker) -> {
            for (int k = mass.rowStart()[i]; k < mass.rowStart()[i + 1]; k++)
                Octets.add(y, i, mass.values()[k], solved, mass.columns()[k]);
        });
        substitution.forward(y);
        return y;
    }

    /** Takes from x its shares of some orthonormal blocks, and returns those. */
    private double[] orthogonalise(double[] x, List<double[]> blocks) {
        double[] shares = products(blocks, x);
        subtract(x, blocks, shares);
        return shares;
    }

    /** Qᵀ x, row by row, where Q is the blocks side by side. */
    private double[] products(List<double[]> blocks, double[] x) {
        double[][] parts = new double[(size - 1) / TASK + 1][SQUARE * blocks.size()];
        Parallel.range(size, TASK, (from, to) -> {
            for (int b = 0; b < blocks.size(); b++)
                for (int row = from; row < to; row += STRIP)
                    Octets.subtractRows(
                            parts[from / TASK],
                            WIDTH * b,
                            WIDTH,
                            blocks.get(b),
                            WIDTH * row,
                            WIDTH,
                            1,
                            x,
                            row,
                            Math.min(STRIP, to - row));
        });
        double[] sum = new double[parts[0].length];
        for (double[] part : parts) Vectors.add(sum, -1, part);
        return sum;
    }

    /** x -= Q weights. */
    private void subtract(double[] x, List<double[]> blocks, double[] weights) {
        Parallel.range(size, TASK, (from, to) -> {
            for (int b = 0; b < blocks.size(); b++)
                Octets.subtractRows(
                        x, from, to - from, blocks.get(b), WIDTH * from, 1, WIDTH, weights, WIDTH * b, WIDTH);
        });
    }

    /** Makes the eight vectors orthonormal and returns R with x = Q R, or null if they are all but dependent. */
    private @Nullable DMatrixRMaj normalise(double[] x) {
        DMatrixRMaj r = DMatrixRMaj.wrap(WIDTH, WIDTH, products(List.of(x), x));
        double largest = CommonOps_DDRM.trace(r);
        var cholesky = DecompositionFactory_DDRM.chol(WIDTH, false);
        if (!cholesky.decompose(r)) return null;
        r = cholesky.getT(null);
        for (int i = 0; i < WIDTH; i++) if (!(r.get(i, i) * r.get(i, i) > 1e-13 * largest)) return null;
        DMatrixRMaj change = r.copy();
        CommonOps_DDRM.invert(change);
        CommonOps_DDRM.changeSign(change);
        Parallel.range(size, TASK, (from, to) -> {
            double[] strip = new double[WIDTH * STRIP];
            for (int row = from; row < to; row += STRIP) {
                int rows = Math.min(STRIP, to - row);
                Arrays.fill(strip, 0);
                Octets.subtractRows(strip, 0, rows, x, WIDTH * row, 1, WIDTH, change.data, 0, WIDTH);
                System.arraycopy(strip, 0, x, WIDTH * row, WIDTH * rows);
            }
        });
        return r;
    }
}
