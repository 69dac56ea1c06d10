package eddy.linalg;

import eddy.core.internal.Buckets;
import eddy.core.internal.Parallel;
import java.util.Arrays;
import java.util.BitSet;

/**
 * Symmetric Gauss-Seidel sweeps on all cores. Runs of rows are coloured so that those of one colour do not touch, which
 * gives the plain method in another order. The off-diagonal entries are kept in single precision, as a sweep is bound by
 * the memory's speed and only preconditions.
 */
final class GaussSeidel {
    private static final int RUN = 11;
    private static final double ROUND_OFF = 1e-13;

    /** One run's entries: row i has those of earlier rows from start[2i], and those of later rows from start[2i + 1]. */
    private record Rows(int first, int[] start, int[] columns, float[] values) {
        int count() {
            return start.length / 2;
        }

        double sum(int from, int to, double[] x) {
            double sum = 0;
            for (int k = from; k < to; k++) sum += values[k] * x[columns[k]];
            return sum;
        }
    }

    private final double[] inverseDiagonal;
    private final Rows[] runs;
    private final Buckets byColour;

    GaussSeidel(SparseMatrix a) {
        inverseDiagonal = new double[a.rowCount()];
        runs = new Rows[(a.rowCount() >> RUN) + 1];
        int[] colours = colour(a, runs.length);
        byColour = Buckets.of(Arrays.stream(colours).max().orElse(0) + 1, colours);
        Parallel.tasks(runs.length, (r, worker) -> runs[r] = split(a, r, colours));
    }

    private static int[] colour(SparseMatrix a, int count) {
        boolean[][] touches = new boolean[count][count];
        Parallel.tasks(count, (r, worker) -> {
            int[] columns = a.columns();
            boolean[] touched = touches[r];
            for (int k = a.rowStart()[r << RUN], end = a.rowStart()[Math.min(a.rowCount(), r + 1 << RUN)]; k < end; k++)
                touched[columns[k] >> RUN] = true;
        });
        int[] colours = new int[count];
        for (int r = 0; r < count; r++) {
            BitSet taken = new BitSet();
            for (int other = 0; other < r; other++)
                if (touches[r][other] || touches[other][r]) taken.set(colours[other]);
            colours[r] = taken.nextClearBit(0);
        }
        return colours;
    }

    /** The entries are stored divided by their row's diagonal, which keeps them in the range of a float. */
    private Rows split(SparseMatrix a, int run, int[] colours) {
        int first = run << RUN;
        int count = Math.min(a.rowCount() - first, 1 << RUN);
        int[] start = new int[2 * count + 1];
        int[] columns = new int[a.rowStart()[first + count] - a.rowStart()[first]];
        float[] values = new float[columns.length];
        for (int i = 0; i < count; i++) {
            double diagonal = a.get(first + i, first + i);
            inverseDiagonal[first + i] = diagonal == 0 ? 0 : 1 / diagonal;
            start[2 * i + 1] = take(a, first + i, true, colours, columns, values, start[2 * i]);
            start[2 * i + 2] = take(a, first + i, false, colours, columns, values, start[2 * i + 1]);
        }
        return new Rows(first, start, columns, values);
    }

    private int take(SparseMatrix a, int row, boolean earlier, int[] colours, int[] columns, float[] values, int from) {
        int next = from;
        int own = colours[row >> RUN];
        for (int k = a.rowStart()[row], end = a.rowStart()[row + 1]; k < end; k++) {
            int j = a.columns()[k];
            double value = a.values()[k] * inverseDiagonal[row];
            int colour = colours[j >> RUN];
            if (j == row || Math.abs(value) < ROUND_OFF || (colour == own ? j < row : colour < own) != earlier)
                continue;
            columns[next] = j;
            values[next++] = (float) value;
        }
        return next;
    }

    /** The size below which an entry of a row is round-off in place of a zero. */
    double negligible(int row) {
        return inverseDiagonal[row] == 0 ? 0 : ROUND_OFF / Math.abs(inverseDiagonal[row]);
    }

    /** A forward sweep from zero; r becomes the residual. */
    void forward(double[] b, double[] x, double[] r) {
        for (int c = 0; c + 1 < byColour.start().length; c++) {
            int from = byColour.start()[c];
            Parallel.tasks(byColour.start()[c + 1] - from, (k, worker) -> {
                Rows rows = runs[byColour.items()[from + k]];
                for (int i = 0, row = rows.first; i < rows.count(); i++, row++)
                    x[row] = b[row] * inverseDiagonal[row] - rows.sum(rows.start[2 * i], rows.start[2 * i + 1], x);
            });
        }
        Parallel.tasks(runs.length, (k, worker) -> {
            Rows rows = runs[k];
            for (int i = 0, row = rows.first; i < rows.count(); i++, row++)
                r[row] = inverseDiagonal[row] == 0
                        ? 0
                        : -rows.sum(rows.start[2 * i + 1], rows.start[2 * i + 2], x) / inverseDiagonal[row];
        });
    }

    /** A backward sweep. */
    void backward(double[] b, double[] x) {
        for (int c = byColour.start().length - 2; c >= 0; c--) {
            int from = byColour.start()[c];
            Parallel.tasks(byColour.start()[c + 1] - from, (k, worker) -> {
                Rows rows = runs[byColour.items()[from + k]];
                for (int i = rows.count() - 1, row = rows.first + i; i >= 0; i--, row--)
                    x[row] = b[row] * inverseDiagonal[row] - rows.sum(rows.start[2 * i], rows.start[2 * i + 2], x);
            });
        }
    }
}
