package eddy.linalg;

import eddy.core.internal.Require;
import java.util.Arrays;

/** A dense frontal matrix, stored by columns, and its partial factorisation. One thread reuses one of these. */
final class DenseFront {
    private static final int PANEL = 4;
    /** A pivot is at least this part of its column's largest entry. */
    private static final double THRESHOLD = 0.01;

    private final Tile tile;
    double[] entries = new double[0];
    int[] rows = new int[0];
    int[] columns = new int[0];
    int size;
    /** The leading rows and columns that have all their contributions, and so may hold pivots. */
    int summed;

    double smallestPivot = Double.POSITIVE_INFINITY;

    DenseFront(Tile tile) {
        this.tile = tile;
    }

    /** Without pivoting, the rows and the columns share one array of labels. */
    void reset(int newSummed, int newSize, boolean symmetric) {
        summed = newSummed;
        size = newSize;
        if (entries.length < (double) size * size)
            entries = new double[Require.length("A dense block of the direct solver", 1.2 * size * size, 8)];
        else Arrays.fill(entries, 0, size * size, 0);
        rows = new int[size];
        columns = symmetric ? rows : new int[size];
    }

    /** Eliminates all summed columns by Cholesky's method; false if the matrix is not positive definite. */
    boolean cholesky() {
        if (!cholesky(0, summed)) return false;
        Product.subtract(tile, entries, size, true, summed, size, summed, size, 0, summed);
        return true;
    }

    private boolean cholesky(int from, int to) {
        if (to - from > PANEL) {
            int middle = middle(from, to);
            if (!cholesky(from, middle)) return false;
            Product.subtract(tile, entries, size, true, middle, size, middle, to, from, middle);
            return cholesky(middle, to);
        }
        for (int j = from; j < to; j++) {
            double pivot = entries[j * size + j];
            if (!(pivot > 0)) return false;
            smallestPivot = Math.min(smallestPivot, pivot);
            scale(j, j, 1 / Math.sqrt(pivot));
            for (int later = j + 1; later < to; later++) subtract(later, j, later, entries[j * size + later]);
        }
        return true;
    }

    /** Eliminates the summed columns that have a stable pivot, moves the others behind them, and counts the former. */
    int lu() {
        int done = 0;
        while (done < summed) {
            int found = lu(done, summed);
            if (found == 0) break;
            done += found;
        }
        update(0, done, summed, size);
        return done;
    }

    /** Finds pivots for columns from..to, leaves all of these columns up to date, and returns how many it found. */
    private int lu(int from, int to) {
        if (to - from <= PANEL) return panel(from, to);
        int middle = middle(from, to);
        int next = from + lu(from, middle);
        update(from, next, middle, to);
        int end = to - (middle - next);
        for (int j = next, other = to - 1; j < middle && other >= middle; j++, other--) swapColumns(j, other);
        int last = next + lu(next, end);
        update(next, last, end, to);
        return last - from;
    }

    private int panel(int from, int to) {
        int j = from;
        for (int end = to; j < end; ) {
            int row = pivotRow(j);
            if (row < 0) {
                swapColumns(j, --end);
                continue;
            }
            if (row != j) swapRows(j, row);
            smallestPivot = Math.min(smallestPivot, Math.abs(entries[j * size + j]));
            scale(j, j + 1, 1 / entries[j * size + j]);
            for (int later = j + 1; later < to; later++) subtract(later, j, j + 1, entries[later * size + j]);
            j++;
        }
        return j - from;
    }

    private int pivotRow(int j) {
        int at = j * size;
        int row = j;
        double best = 0;
        for (int i = j; i < summed; i++) {
            if (Math.abs(entries[at + i]) > best) {
                best = Math.abs(entries[at + i]);
                row = i;
            }
        }
        double chosen = Math.abs(entries[at + j]) >= 0.25 * best ? Math.abs(entries[at + j]) : best;
        boolean diagonal = chosen == Math.abs(entries[at + j]);
        for (int i = summed; i < size; i++) if (THRESHOLD * Math.abs(entries[at + i]) > chosen) return -1;
        // Round-off in place of a zero is no pivot while later rows may bring a true one.
        return best == 0 || (best < 1e-12 && summed < size) ? -1 : diagonal ? j : row;
    }

    /** Applies the pivots p0..p1 to the columns j0..j1. */
    private void update(int p0, int p1, int j0, int j1) {
        solveUnitLower(p0, p1, j0, j1);
        Product.subtract(tile, entries, size, false, p1, size, j0, j1, p0, p1);
    }

    private void solveUnitLower(int p0, int p1, int j0, int j1) {
        if (p1 - p0 > 4 * PANEL) {
            int middle = p0 + (p1 - p0 + 31) / 32 * 16;
            solveUnitLower(p0, middle, j0, j1);
            Product.subtract(tile, entries, size, false, middle, p1, j0, j1, p0, middle);
            solveUnitLower(middle, p1, j0, j1);
            return;
        }
        double[] f = entries;
        int j = j0;
        for (; j + 3 < j1; j += 4) {
            int a = j * size, b = a + size, c = b + size, d = c + size;
            for (int i = p0 + 1; i < p1; i++) {
                double sa = f[a + i], sb = f[b + i], sc = f[c + i], sd = f[d + i];
                for (int p = p0; p < i; p++) {
                    double l = f[p * size + i];
                    sa -= l * f[a + p];
                    sb -= l * f[b + p];
                    sc -= l * f[c + p];
                    sd -= l * f[d + p];
                }
                f[a + i] = sa;
                f[b + i] = sb;
                f[c + i] = sc;
                f[d + i] = sd;
            }
        }
        for (; j < j1; j++) {
            for (int p = p0; p < p1; p++)
                for (int i = p + 1; i < p1; i++) f[j * size + i] -= f[p * size + i] * f[j * size + p];
        }
    }

    private static int middle(int from, int to) {
        return from + (to - from + 2 * PANEL - 1) / (2 * PANEL) * PANEL;
    }

    private void scale(int column, int firstRow, double factor) {
        double[] f = entries;
        for (int i = column * size + firstRow, end = (column + 1) * size; i < end; i++) f[i] *= factor;
    }

    private void subtract(int column, int source, int firstRow, double factor) {
        double[] f = entries;
        int shift = (source - column) * size;
        if (factor != 0)
            for (int i = column * size + firstRow, end = (column + 1) * size; i < end; i++)
                f[i] -= factor * f[i + shift];
    }

    private void swapRows(int a, int b) {
        for (int j = 0; j < size; j++) swap(j * size + a, j * size + b);
        int label = rows[a];
        rows[a] = rows[b];
        rows[b] = label;
    }

    private void swapColumns(int a, int b) {
        for (int i = 0; i < size; i++) swap(a * size + i, b * size + i);
        int label = columns[a];
        columns[a] = columns[b];
        columns[b] = label;
    }

    private void swap(int a, int b) {
        double value = entries[a];
        entries[a] = entries[b];
        entries[b] = value;
    }
}
