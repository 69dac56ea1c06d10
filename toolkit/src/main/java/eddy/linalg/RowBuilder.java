package eddy.linalg;

import eddy.core.internal.Internal;
import eddy.core.internal.Parallel;
import eddy.core.internal.Require;
import java.util.Arrays;

/** Builds a sparse matrix one row at a time, on all cores. */
@Internal
public final class RowBuilder {
    /** Fills one row. It is called once for each, from several threads. */
    public interface Filler {
        /** Adds the entries of row i. */
        void fill(int i, RowBuilder row);
    }

    private static final int GRAIN = 2048;

    private final double[] sums;
    private final int[] seenIn;
    private int[] found = new int[64];
    private int count;
    private int stamp;

    private RowBuilder(int columnCount) {
        sums = new double[columnCount];
        seenIn = new int[columnCount];
    }

    /** The matrix with the rows that the filler makes. */
    public static SparseMatrix build(int rowCount, int columnCount, Filler filler) {
        int pieces = (rowCount + GRAIN - 1) / GRAIN;
        int[] start = new int[rowCount + 1];
        int[][] columnPieces = new int[pieces][];
        double[][] valuePieces = new double[pieces][];
        RowBuilder[] builders = new RowBuilder[Parallel.workers()];
        Parallel.tasks(pieces, (piece, worker) -> {
            if (builders[worker] == null) builders[worker] = new RowBuilder(columnCount);
            RowBuilder row = builders[worker];
            int size = 0;
            double[] values = new double[4 * GRAIN];
            row.count = 0;
            for (int i = piece * GRAIN; i < Math.min(rowCount, (piece + 1) * GRAIN); i++) {
                row.stamp = i + 1;
                filler.fill(i, row);
                Arrays.sort(row.found, size, row.count);
                if (values.length < row.count) values = Arrays.copyOf(values, row.found.length);
                start[i + 1] = row.count - size;
                for (; size < row.count; size++) values[size] = row.sums[row.found[size]];
            }
            columnPieces[piece] = Arrays.copyOf(row.found, size);
            valuePieces[piece] = values;
        });
        int total = Require.length(
                "A sparse matrix", (double) Arrays.stream(start).asLongStream().sum(), 12);
        for (int i = 0; i < rowCount; i++) start[i + 1] += start[i];
        int[] columns = new int[total];
        double[] values = new double[total];
        Parallel.tasks(pieces, (piece, worker) -> {
            System.arraycopy(columnPieces[piece], 0, columns, start[piece * GRAIN], columnPieces[piece].length);
            System.arraycopy(valuePieces[piece], 0, values, start[piece * GRAIN], columnPieces[piece].length);
        });
        return SparseMatrix.of(columnCount, start, columns, values);
    }

    /** Adds to the entry in a column. */
    public void add(int column, double value) {
        if (seenIn[column] == stamp) {
            sums[column] += value;
            return;
        }
        if (count == found.length) found = Arrays.copyOf(found, 2 * count);
        found[count++] = column;
        seenIn[column] = stamp;
        sums[column] = value;
    }

    /** Adds a multiple of a matrix's row. */
    public void add(double factor, SparseMatrix matrix, int row) {
        int[] columns = matrix.columns();
        double[] values = matrix.values();
        for (int k = matrix.rowStart()[row], end = matrix.rowStart()[row + 1]; k < end; k++)
            add(columns[k], factor * values[k]);
    }
}
