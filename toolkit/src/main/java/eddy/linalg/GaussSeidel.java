package eddy.linalg;

import eddy.core.internal.Buckets;
import eddy.core.internal.Indices;
import eddy.core.internal.Parallel;
import java.util.Arrays;
import java.util.BitSet;

/**
 * Symmetric Gauss-Seidel sweeps on all cores. Runs of rows are coloured so that those of one colour do not touch, which
 * gives the plain method in another order. The off-diagonal entries are kept in single precision, as a sweep is bound by
 * the memory's speed and only preconditions.
 */
final class GaussSeidel {
    /** An entry below this part of its row's diagonal is round-off in place of a zero. */
    static final double ROUND_OFF = 1e-13;

    private static final int RUN = 11;

    private final double[] inverseDiagonal;
    /** Row i has the entries of earlier rows from start[2i], and those of later rows from start[2i + 1]. */
    private final int[] start;

    private final int[] columns;
    /** Divided by their row's diagonal, which keeps them in the range of a float. */
    private final float[] values;

    private final Buckets byColour;

    GaussSeidel(SparseMatrix a, double[] inverseDiagonal) {
        int n = a.rowCount();
        this.inverseDiagonal = inverseDiagonal;
        start = new int[2 * n + 1];
        boolean[][] touches = new boolean[(n >> RUN) + 1][(n >> RUN) + 1];
        Parallel.each(n, 1 << RUN, (row, worker) -> survey(a, row, touches[row >> RUN]));
        int[] colours = colour(touches);
        byColour = Buckets.of(Arrays.stream(colours).max().orElse(0) + 1, colours);
        columns = new int[(int) Indices.accumulate(start)];
        values = new float[columns.length];
        Parallel.each(n, 1 << RUN, (row, worker) -> split(a, row, colours));
    }

    /** With zero for a zero. */
    static double[] inverseDiagonal(SparseMatrix a) {
        double[] inverse = a.diagonal();
        for (int i = 0; i < inverse.length; i++) if (inverse[i] != 0) inverse[i] = 1 / inverse[i];
        return inverse;
    }

    /** Counts a row's entries, and marks the runs that they touch. */
    private void survey(SparseMatrix a, int row, boolean[] touched) {
        int[] all = a.columns();
        double[] entries = a.values();
        int count = 0;
        for (int k = a.rowStart()[row], end = a.rowStart()[row + 1]; k < end; k++) {
            if (isLeftOut(row, all[k], entries[k])) continue;
            touched[all[k] >> RUN] = true;
            count++;
        }
        start[2 * row + 2] = count;
    }

    private boolean isLeftOut(int row, int column, double entry) {
        return column == row || Math.abs(entry * inverseDiagonal[row]) < ROUND_OFF;
    }

    private static int[] colour(boolean[][] touches) {
        int[] colours = new int[touches.length];
        for (int r = 0; r < colours.length; r++) {
            BitSet taken = new BitSet();
            for (int other = 0; other < r; other++)
                if (touches[r][other] || touches[other][r]) taken.set(colours[other]);
            colours[r] = taken.nextClearBit(0);
        }
        return colours;
    }

    private void split(SparseMatrix a, int row, int[] colours) {
        int[] all = a.columns();
        double[] entries = a.values();
        int earlier = start[2 * row];
        int later = start[2 * row + 2];
        int own = colours[row >> RUN];
        for (int k = a.rowStart()[row], end = a.rowStart()[row + 1]; k < end; k++) {
            int j = all[k];
            if (isLeftOut(row, j, entries[k])) continue;
            int colour = colours[j >> RUN];
            int place = (colour == own ? j < row : colour < own) ? earlier++ : --later;
            columns[place] = j;
            values[place] = (float) (entries[k] * inverseDiagonal[row]);
        }
        start[2 * row + 1] = earlier;
    }

    private double sum(int from, int to, double[] x) {
        double sum = 0;
        for (int k = from; k < to; k++) sum += values[k] * x[columns[k]];
        return sum;
    }

    /** A forward sweep from zero; r becomes the residual. */
    void forward(double[] b, double[] x, double[] r) {
        for (int c = 0; c + 1 < byColour.start().length; c++) {
            int from = byColour.start()[c];
            Parallel.tasks(byColour.start()[c + 1] - from, (k, worker) -> {
                int first = byColour.items()[from + k] << RUN;
                for (int i = first, end = Math.min(x.length, first + (1 << RUN)); i < end; i++)
                    x[i] = b[i] * inverseDiagonal[i] - sum(start[2 * i], start[2 * i + 1], x);
            });
        }
        Parallel.range(x.length, 1 << RUN, (from, to) -> {
            for (int i = from; i < to; i++)
                r[i] = inverseDiagonal[i] == 0 ? 0 : -sum(start[2 * i + 1], start[2 * i + 2], x) / inverseDiagonal[i];
        });
    }

    /** A backward sweep. */
    void backward(double[] b, double[] x) {
        for (int c = byColour.start().length - 2; c >= 0; c--) {
            int from = byColour.start()[c];
            Parallel.tasks(byColour.start()[c + 1] - from, (k, worker) -> {
                int first = byColour.items()[from + k] << RUN;
                for (int i = Math.min(x.length, first + (1 << RUN)) - 1; i >= first; i--)
                    x[i] = b[i] * inverseDiagonal[i] - sum(start[2 * i], start[2 * i + 2], x);
            });
        }
    }
}
