package eddy.linalg;

import eddy.core.internal.Indices;
import java.util.Arrays;

/**
 * ILU(0) as a smoother. The unknowns are taken in reverse breadth-first order, in which far less is dropped than in
 * that of a space of higher degree. Each row is divided by its diagonal, and kept in single precision.
 */
final class OrderedIlu implements Operator {
    /** A pivot that has shrunk below this part of its diagonal entry would make the sweeps unstable. */
    private static final double LEAST_PIVOT = 0.05;

    private final int[] order, start, diagonal, columns;
    private final float[] values;
    private final double[] scale, work;

    /** The matrix needs a diagonal without zeros. */
    OrderedIlu(SparseMatrix a) {
        int n = a.rowCount();
        order = order(a);
        int[] position = new int[n];
        for (int i = 0; i < n; i++) position[order[i]] = i;
        start = new int[n + 1];
        diagonal = new int[n];
        columns = new int[a.columns().length];
        values = new float[columns.length];
        scale = GaussSeidel.inverseDiagonal(a);
        work = new double[n];
        for (int i = 0; i < n; i++) {
            int row = order[i], end = start[i];
            for (int k = a.rowStart()[row]; k < a.rowStart()[row + 1]; k++) {
                columns[end++] = position[a.columns()[k]];
                work[position[a.columns()[k]]] = a.values()[k] * scale[row];
            }
            start[i + 1] = end;
            Indices.sort(columns, start[i], end);
            eliminate(i);
        }
    }

    /** Row i is in the work array. What falls outside its pattern lands there too, and is never read. */
    private void eliminate(int i) {
        int k = start[i];
        for (; columns[k] < i; k++) {
            int j = columns[k];
            double factor = work[j] *= values[diagonal[j]];
            for (int q = diagonal[j] + 1, end = start[j + 1]; q < end; q++) work[columns[q]] -= factor * values[q];
        }
        diagonal[i] = k;
        work[i] = work[i] > LEAST_PIVOT ? 1 / work[i] : 1;
        for (k = start[i]; k < start[i + 1]; k++) values[k] = (float) work[columns[k]];
    }

    private static int[] order(SparseMatrix a) {
        int n = a.rowCount(), count = 0;
        int[] queue = new int[n];
        boolean[] seen = new boolean[n];
        for (int seed = 0, head = 0; seed < n; seed++) {
            if (seen[seed]) continue;
            seen[seed] = true;
            queue[count++] = seed;
            for (; head < count; head++) {
                for (int k = a.rowStart()[queue[head]]; k < a.rowStart()[queue[head] + 1]; k++) {
                    int j = a.columns()[k];
                    if (!seen[j]) queue[count++] = j;
                    seen[j] = true;
                }
            }
        }
        int[] reversed = new int[n];
        Arrays.setAll(reversed, i -> queue[n - 1 - i]);
        return reversed;
    }

    private double sum(int from, int to) {
        double sum = 0;
        for (int k = from; k < to; k++) sum += values[k] * work[columns[k]];
        return sum;
    }

    @Override
    public void apply(double[] b, double[] x) {
        for (int i = 0; i < order.length; i++) work[i] = b[order[i]] * scale[order[i]] - sum(start[i], diagonal[i]);
        for (int i = order.length - 1; i >= 0; i--)
            x[order[i]] = work[i] = (work[i] - sum(diagonal[i] + 1, start[i + 1])) * values[diagonal[i]];
    }
}
