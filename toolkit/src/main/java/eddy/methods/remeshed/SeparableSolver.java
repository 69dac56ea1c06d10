package eddy.methods.remeshed;

import eddy.core.internal.Parallel;
import eddy.linalg.Inverse;
import eddy.particles.internal.Sweep;
import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;

/**
 * The negative five-point Laplacian on a grid that has a given value at just one end of an axis, which no fast transform fits. It is
 * diagonalised across that axis by a dense product, and tridiagonal along it.
 */
final class SeparableSolver implements Inverse {
    private final int along, across, stepAlong, stepAcross;
    private final double coupling;
    /** The eigenvectors across, by rows and by columns, and each one's inverse pivots along. */
    private final double[][] modes, transposed, pivots;

    private final int[] offsets;
    private final double[] grid, spectrum;

    /** For each direction's symmetric matrix, x first, and the axis whose matrix is tridiagonal and definite. */
    SeparableSolver(DMatrixRMaj[] matrices, int axis) {
        DMatrixRMaj line = matrices[axis];
        along = line.numRows;
        across = matrices[1 - axis].numRows;
        stepAlong = axis == 0 ? 1 : across;
        stepAcross = axis == 0 ? along : 1;
        coupling = line.get(0, 1);
        var eigen = DecompositionFactory_DDRM.eig(across, true, true);
        eigen.decompose(matrices[1 - axis]);
        modes = IntStream.range(0, across)
                .mapToObj(m -> Objects.requireNonNull(eigen.getEigenVector(m)).data)
                .toArray(double[][]::new);
        transposed = IntStream.range(0, across)
                .mapToObj(j -> Arrays.stream(modes).mapToDouble(mode -> mode[j]).toArray())
                .toArray(double[][]::new);
        pivots = new double[across][along];
        for (int m = 0; m < across; m++)
            for (int i = 0; i < along; i++)
                pivots[m][i] = 1
                        / (line.get(i, i)
                                + eigen.getEigenvalue(m).real
                                - (i > 0 ? coupling * coupling * pivots[m][i - 1] : 0));
        offsets = IntStream.range(0, across).map(j -> j * along).toArray();
        grid = new double[along * across];
        spectrum = new double[grid.length];
    }

    @Override
    public void solve(double[] b, double[] x) {
        for (int j = 0; j < across; j++)
            for (int i = 0; i < along; i++) grid[j * along + i] = b[j * stepAcross + i * stepAlong];
        multiply(modes, grid, spectrum);
        for (int m = 0; m < across; m++) {
            double[] pivot = pivots[m];
            double last = 0;
            for (int i = 0, k = m * along; i < along; i++, k++)
                spectrum[k] = last = pivot[i] * spectrum[k] - coupling * pivot[i] * last;
            for (int i = along - 2, k = m * along + i; i >= 0; i--, k--)
                spectrum[k] = last = spectrum[k] - coupling * pivot[i] * last;
        }
        multiply(transposed, spectrum, grid);
        for (int j = 0; j < across; j++)
            for (int i = 0; i < along; i++) x[j * stepAcross + i * stepAlong] = grid[j * along + i];
    }

    /** Strips of 32 columns stay in the cache. */
    private void multiply(double[][] matrix, double[] in, double[] out) {
        Parallel.range(along, 128, (from, to) -> {
            for (int i = from; i < to; i += 32)
                for (int m = 0; m < across; m++)
                    Sweep.best().apply(offsets, matrix[m], 0, across, in, i, out, m * along + i, Math.min(32, to - i));
        });
    }

    @Override
    public int iterations() {
        return 0;
    }
}
