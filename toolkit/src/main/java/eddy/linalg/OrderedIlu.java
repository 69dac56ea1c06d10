package eddy.linalg;

import eddy.core.internal.Indices;
import java.util.Arrays;

/**
 * ILU(0) as a smoother, for {@link Triples} of vectors. The unknowns are taken in reverse breadth-first order, in which far less is dropped than in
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
        work = new double[Triples.WIDTH * n];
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

    /** Takes a stretch of a row, times the work array, from that row's three entries, and scales them. */
    private void substitute(int row, int from, int to, double factor) {
        int own = Triples.WIDTH * row;
        double first = work[own], second = work[own + 1], third = work[own + 2];
        for (int k = from; k < to; k++) {
            int j = Triples.WIDTH * columns[k];
            double entry = values[k];
            first -= entry * work[j];
            second -= entry * work[j + 1];
            third -= entry * work[j + 2];
        }
        work[own] = factor * first;
        work[own + 1] = factor * second;
        work[own + 2] = factor * third;
    }

    @Override
    public void apply(double[] b, double[] x) {
        int width = Triples.WIDTH;
        for (int i = 0; i < order.length; i++)
            for (int place = 0; place < width; place++)
                work[width * i + place] = b[width * order[i] + place] * scale[order[i]];
        for (int i = 0; i < order.length; i++) substitute(i, start[i], diagonal[i], 1);
        for (int i = order.length - 1; i >= 0; i--) substitute(i, diagonal[i] + 1, start[i + 1], values[diagonal[i]]);
        for (int i = 0; i < order.length; i++)
            for (int place = 0; place < width; place++) x[width * order[i] + place] = work[width * i + place];
    }
}
