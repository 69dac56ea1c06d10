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
    /** The columns of the open row. */
    private final int[] found;

    private int count;
    private int stamp = 1;
    // The entries of the closed rows of the piece at hand.
    private int[] closedColumns = new int[64];
    private double[] closedValues = new double[64];
    private int size;

    private RowBuilder(int columnCount) {
        sums = new double[columnCount];
        seenIn = new int[columnCount];
        found = new int[columnCount];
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
            columnPieces[piece] = Arrays.copyOf(row.closedColumns, row.size);
            valuePieces[piece] = Arrays.copyOf(row.closedValues, row.size);
        });
        int[] columns = new int[Require.length("A sparse matrix", (double) Indices.accumulate(start), 12)];
        double[] values = new double[columns.length];
        Parallel.tasks(pieces, (piece, worker) -> {
            System.arraycopy(columnPieces[piece], 0, columns, start[piece * GRAIN], columnPieces[piece].length);
            System.arraycopy(valuePieces[piece], 0, values, start[piece * GRAIN], columnPieces[piece].length);
        });
        return SparseMatrix.of(columnCount, start, columns, values);
    }

    private void fill(int from, int to, Filler filler, int[] lengths) {
        size = 0;
        for (int i = from; i < to; i++) {
            filler.fill(i, this);
            lengths[i + 1] = close();
        }
    }

    /** Ends a row, and returns its length. */
    private int close() {
        int n = count;
        if (size + n > closedColumns.length) {
            closedColumns = Arrays.copyOf(closedColumns, 2 * (size + n));
            closedValues = Arrays.copyOf(closedValues, closedColumns.length);
        }
        Indices.sort(found, 0, n);
        for (int k = 0; k < n; k++) {
            closedColumns[size + k] = found[k];
            closedValues[size + k] = sums[found[k]];
            sums[found[k]] = 0;
        }
        size += n;
        count = 0;
        stamp++;
        return n;
    }

    /** Adds to the entry in a column. */
    public void add(int column, double value) {
        if (seenIn[column] != stamp) {
            seenIn[column] = stamp;
            found[count++] = column;
        }
        sums[column] += value;
    }

    /** Adds a multiple of a matrix's row. */
    public void add(double factor, SparseMatrix matrix, int row) {
        int[] columns = matrix.columns();
        double[] values = matrix.values();
        for (int k = matrix.rowStart()[row], end = matrix.rowStart()[row + 1]; k < end; k++)
            add(columns[k], factor * values[k]);
    }

    /** Adds a row of R A P, leaving out the entries of A that are round-off beside its diagonal. */
    void addProduct(SparseMatrix r, int row, SparseMatrix a, double[] inverseDiagonal, SparseMatrix p) {
        // With everything in local variables, the loops are twice as fast.
        int[] aStart = a.rowStart(), aColumns = a.columns(), pStart = p.rowStart(), pColumns = p.columns();
        double[] aValues = a.values(), pValues = p.values(), into = sums;
        int[] seen = seenIn, open = found;
        int now = stamp, n = count;
        for (int q = r.rowStart()[row]; q < r.rowStart()[row + 1]; q++) {
            int i = r.columns()[q];
            double factor = r.values()[q];
            double scale = inverseDiagonal[i];
            for (int k = aStart[i], end = aStart[i + 1]; k < end; k++) {
                if (Math.abs(aValues[k] * scale) < GaussSeidel.ROUND_OFF && scale != 0) continue;
                double weight = factor * aValues[k];
                for (int m = pStart[aColumns[k]], last = pStart[aColumns[k] + 1]; m < last; m++) {
                    int column = pColumns[m];
                    if (seen[column] != now) {
                        seen[column] = now;
                        open[n++] = column;
                    }
                    into[column] += weight * pValues[m];
                }
            }
        }
        count = n;
    }
}
