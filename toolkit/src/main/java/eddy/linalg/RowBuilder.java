package eddy.linalg;

import eddy.core.internal.Indices;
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
    private double[] closed = new double[64];
    private int size;
    private int count;
    private int stamp = 1;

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
        Parallel.tasks(pieces, filler.getClass(), (piece, worker) -> {
            if (builders[worker] == null) builders[worker] = new RowBuilder(columnCount);
            RowBuilder row = builders[worker];
            row.fill(piece * GRAIN, Math.min(rowCount, (piece + 1) * GRAIN), filler, start);
            columnPieces[piece] = Arrays.copyOf(row.found, row.size);
            valuePieces[piece] = Arrays.copyOf(row.closed, row.size);
        });
        int[] columns = new int[Require.length("A sparse matrix", Indices.accumulate(start), 12)];
        double[] values = new double[columns.length];
        Parallel.tasks(pieces, (piece, worker) -> {
            System.arraycopy(columnPieces[piece], 0, columns, start[piece * GRAIN], columnPieces[piece].length);
            System.arraycopy(valuePieces[piece], 0, values, start[piece * GRAIN], columnPieces[piece].length);
        });
        return SparseMatrix.of(columnCount, start, columns, values);
    }

    private void fill(int from, int to, Filler filler, int[] lengths) {
        size = 0;
        count = 0;
        for (int i = from; i < to; i++) {
            filler.fill(i, this);
            lengths[i + 1] = close();
        }
    }

    /** Ends a row, and returns its length. */
    private int close() {
        int first = size;
        Indices.sort(found, first, count);
        for (int k = first; k < count; k++) {
            closed[k] = sums[found[k]];
            sums[found[k]] = 0;
        }
        size = count;
        stamp++;
        return count - first;
    }

    /** Adds to the entry in a column. */
    public void add(int column, double value) {
        if (count == found.length) grow(1);
        count = put(column, value, count);
    }

    /** Adds a multiple of a matrix's row. */
    public void add(double factor, SparseMatrix matrix, int row) {
        int[] columns = matrix.columns();
        double[] values = matrix.values();
        int from = matrix.rowStart()[row];
        int to = matrix.rowStart()[row + 1];
        if (count + to - from > found.length) grow(to - from);
        int n = count;
        for (int k = from; k < to; k++) n = put(columns[k], factor * values[k], n);
        count = n;
    }

    /** Without a branch, as whether a column is new cannot be predicted. Returns the new count. */
    private int put(int column, double value, int n) {
        int isNew = (seenIn[column] - stamp) >>> 31;
        found[n] = column;
        seenIn[column] = stamp;
        sums[column] += value;
        return n + isNew;
    }

    private void grow(int more) {
        found = Arrays.copyOf(found, 2 * (count + more));
        closed = Arrays.copyOf(closed, found.length);
    }
}
