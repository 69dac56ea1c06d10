package eddy.methods.lowmach;

import eddy.core.internal.Parallel;
import eddy.linalg.SparseMatrix;
import java.util.Arrays;

/**
 * ILU(0) of the momentum matrix, for all components of a velocity at once. It leaves out what couples one piece of
 * the rows to another, so that the pieces can share the cores.
 */
final class IncompleteFactors {
    /** Each cut costs iterations, so a piece has at least so many rows, and there are at most so many pieces. */
    private static final int LEAST_ROWS = 2048, MOST_PIECES = 4;

    private final SparseMatrix matrix;
    private final int size, dimension, grain;
    private final boolean[] fixed;
    /** Each row's entries within its piece: the first, the diagonal one, and the end. */
    private final int[] first, middle, end;
    /** L below the diagonal, the inverses of the pivots on it, and U over its pivots above it. */
    private final double[] values;

    /** The fixed unknowns get the value zero. */
    IncompleteFactors(SparseMatrix matrix, int dimension, boolean[] fixed) {
        this.matrix = matrix;
        this.dimension = dimension;
        this.fixed = fixed;
        size = matrix.rowCount();
        int pieces = Math.min(MOST_PIECES, Integer.highestOneBit(Math.max(1, size / LEAST_ROWS)));
        grain = (size + pieces - 1) / pieces;
        values = new double[matrix.values().length];
        first = Arrays.copyOf(matrix.rowStart(), size);
        end = Arrays.copyOfRange(matrix.rowStart(), 1, size + 1);
        middle = new int[size];
        for (int i = 0; i < size; i++) {
            middle[i] = matrix.indexOf(i, i);
            while (matrix.columns()[first[i]] / grain < i / grain) first[i]++;
            while (matrix.columns()[end[i] - 1] / grain > i / grain) end[i]--;
        }
    }

    /** Factors the matrix as it is now. No pivot falls below its row's inertia, which convection could otherwise do. */
    void update(double[] mass, double dt) {
        int[] start = matrix.rowStart(), columns = matrix.columns();
        Parallel.range(size, grain, (from, to) -> {
            System.arraycopy(matrix.values(), start[from], values, start[from], start[to] - start[from]);
            for (int i = from; i < to; i++) {
                for (int k = first[i]; k < middle[i]; k++) eliminate(i, k, columns);
                double inverse = fixed[i] ? 0 : 1 / Math.max(values[middle[i]], mass[i] / dt);
                values[middle[i]] = inverse;
                for (int k = middle[i] + 1; k < end[i]; k++) values[k] *= inverse;
            }
        });
    }

    /** Takes the multiple of an earlier row off row i that its entry k asks for. Both rows' columns ascend. */
    private void eliminate(int i, int k, int[] columns) {
        int earlier = columns[k];
        double factor = values[k];
        for (int own = k + 1, other = middle[earlier] + 1; own < end[i] && other < end[earlier]; ) {
            int ownColumn = columns[own], otherColumn = columns[other];
            if (ownColumn == otherColumn) values[own] -= factor * values[other];
            if (ownColumn <= otherColumn) own++;
            if (otherColumn <= ownColumn) other++;
        }
    }

    void apply(double[] in, double[] out) {
        Parallel.range(size, grain, (from, to) -> {
            if (dimension == 2) solvePlane(in, out, from, to);
            else solveSpace(in, out, from, to);
        });
    }

    private void solvePlane(double[] in, double[] out, int from, int to) {
        int[] columns = matrix.columns();
        int y = size;
        for (int i = from; i < to; i++) {
            double u = in[i], v = in[y + i];
            for (int k = first[i]; k < middle[i]; k++) {
                u -= values[k] * out[columns[k]];
                v -= values[k] * out[y + columns[k]];
            }
            out[i] = u * values[middle[i]];
            out[y + i] = v * values[middle[i]];
        }
        for (int i = to - 1; i >= from; i--) {
            double u = out[i], v = out[y + i];
            for (int k = end[i] - 1; k > middle[i]; k--) {
                u -= values[k] * out[columns[k]];
                v -= values[k] * out[y + columns[k]];
            }
            out[i] = u;
            out[y + i] = v;
        }
    }

    private void solveSpace(double[] in, double[] out, int from, int to) {
        int[] columns = matrix.columns();
        int y = size, z = 2 * size;
        for (int i = from; i < to; i++) {
            double u = in[i], v = in[y + i], w = in[z + i];
            for (int k = first[i]; k < middle[i]; k++) {
                u -= values[k] * out[columns[k]];
                v -= values[k] * out[y + columns[k]];
                w -= values[k] * out[z + columns[k]];
            }
            out[i] = u * values[middle[i]];
            out[y + i] = v * values[middle[i]];
            out[z + i] = w * values[middle[i]];
        }
        for (int i = to - 1; i >= from; i--) {
            double u = out[i], v = out[y + i], w = out[z + i];
            for (int k = end[i] - 1; k > middle[i]; k--) {
                u -= values[k] * out[columns[k]];
                v -= values[k] * out[y + columns[k]];
                w -= values[k] * out[z + columns[k]];
            }
            out[i] = u;
            out[y + i] = v;
            out[z + i] = w;
        }
    }
}
