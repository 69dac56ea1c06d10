package eddy.linalg;

import eddy.core.internal.Internal;
import eddy.core.internal.Noise;
import eddy.core.internal.Parallel;

/** Tests a square matrix by y·Ax = x·Ay for two scattered vectors, with its rows and columns scaled to a unit size. */
@Internal
public final class Symmetry {
    private final int[] start;
    private final int[] columns;
    private final double[] values;
    private final int grain;
    /** The entries of x and y in turn. */
    private final double[] probes;

    private boolean positiveDiagonal = true;

    /** Prepares the test. */
    public Symmetry(SparseMatrix a) {
        start = a.rowStart();
        columns = a.columns();
        values = a.values();
        grain = a.rowGrain();
        probes = new double[2 * a.rowCount()];
        Parallel.each(a.rowCount(), grain, (i, worker) -> survey(i));
    }

    private void survey(int row) {
        double size = 0;
        double diagonal = 0;
        for (int k = start[row], end = start[row + 1]; k < end; k++) {
            size += Math.abs(values[k]);
            if (columns[k] == row) diagonal = values[k];
        }
        if (!(diagonal > 0)) positiveDiagonal = false;
        double scale = 0x1p-32 / Math.sqrt(size == 0 ? 1 : size);
        long bits = Noise.bits(row);
        probes[2 * row] = scale * (int) bits;
        probes[2 * row + 1] = scale * (int) (bits >> 32);
    }

    /** Whether the whole diagonal is positive, as that of a positive definite matrix is. */
    public boolean hasPositiveDiagonal() {
        return positiveDiagonal;
    }

    /** Whether the matrix equals its transpose up to round-off. */
    public boolean holds() {
        int n = start.length - 1;
        double defect = Parallel.sum(n, grain, (from, to) -> {
            double sum = 0;
            for (int i = from; i < to; i++) sum += defect(i);
            return sum;
        });
        return Math.abs(defect) <= 1e-15 * Math.sqrt(n);
    }

    private double defect(int row) {
        double x = probes[2 * row];
        double y = probes[2 * row + 1];
        double sum = 0;
        for (int k = start[row], end = start[row + 1]; k < end; k++)
            sum += values[k] * (y * probes[2 * columns[k]] - x * probes[2 * columns[k] + 1]);
        return sum;
    }
}
