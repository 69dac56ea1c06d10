package eddy.particles.internal;

import eddy.core.internal.DoubleList;
import eddy.core.internal.IntList;
import eddy.core.internal.Parallel;
import eddy.linalg.Operator;
import eddy.linalg.SparseMatrix;

/** A sparse matrix in which a run of rows with the same stencil, as on a lattice, keeps one copy of it. */
public final class SharedStencils implements Operator {
    private static final double ROUND_OFF = 1e-11;

    private final int[] firstRow, start, columns;
    private final double[] weights;

    public SharedStencils(SparseMatrix a) {
        IntList rows = new IntList(), starts = new IntList(), kept = new IntList();
        DoubleList values = new DoubleList();
        int[] rowStart = a.rowStart();
        for (int i = 0; i < a.rowCount(); ) {
            double largest = 0;
            for (int k = rowStart[i]; k < rowStart[i + 1]; k++) largest = Math.max(largest, Math.abs(a.values()[k]));
            rows.add(i);
            starts.add(kept.size());
            for (int k = rowStart[i]; k < rowStart[i + 1]; k++) {
                if (Math.abs(a.values()[k]) <= ROUND_OFF * largest) continue;
                kept.add(a.columns()[k]);
                values.add(a.values()[k]);
            }
            int first = i++;
            while (i < a.rowCount() && repeats(a, first, i, ROUND_OFF * largest)) i++;
        }
        rows.add(a.rowCount());
        starts.add(kept.size());
        firstRow = rows.toArray();
        start = starts.toArray();
        columns = kept.toArray();
        weights = values.toArray();
    }

    private static boolean repeats(SparseMatrix a, int first, int row, double tolerance) {
        int from = a.rowStart()[first], at = a.rowStart()[row], n = a.rowStart()[first + 1] - from;
        if (a.rowStart()[row + 1] - at != n) return false;
        for (int k = 0; k < n; k++)
            if (a.columns()[at + k] - a.columns()[from + k] != row - first
                    || Math.abs(a.values()[at + k] - a.values()[from + k]) > tolerance) return false;
        return true;
    }

    @Override
    public void apply(double[] in, double[] out) {
        Parallel.range(firstRow.length - 1, 1024, (from, to) -> {
            for (int r = from; r < to; r++)
                Sweep.best()
                        .apply(
                                columns,
                                weights,
                                start[r],
                                start[r + 1],
                                in,
                                0,
                                out,
                                firstRow[r],
                                firstRow[r + 1] - firstRow[r]);
        });
    }
}
