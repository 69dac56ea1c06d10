package eddy.linalg;

import eddy.core.internal.Parallel;
import java.util.Arrays;

/**
 * The product with a matrix whose first rows are those of a vector's three components. A node's three rows mostly
 * have the same columns, so these and the entries of x are read once for all three.
 */
final class NodeRows implements Operator {
    private final SparseMatrix a;
    /** For each node, in how many of their first columns its rows agree. */
    private final int[] shared;

    NodeRows(SparseMatrix a, int nodes) {
        this.a = a;
        shared = new int[nodes];
        Parallel.each(
                nodes,
                a.rowGrain(),
                (i, worker) -> shared[i] = Math.min(common(i, nodes + i), common(i, 2 * nodes + i)));
    }

    private int common(int row, int other) {
        int[] start = a.rowStart();
        int first =
                Arrays.mismatch(a.columns(), start[row], start[row + 1], a.columns(), start[other], start[other + 1]);
        return first < 0 ? start[row + 1] - start[row] : first;
    }

    @Override
    public void apply(double[] x, double[] y) {
        Parallel.range(shared.length, a.rowGrain(), (from, to) -> {
            for (int node = from; node < to; node++) multiply(node, x, y);
        });
        int done = 3 * shared.length;
        Parallel.range(y.length - done, a.rowGrain(), (from, to) -> {
            for (int row = done + from; row < done + to; row++) y[row] = a.rowTimes(row, x);
        });
    }

    private void multiply(int node, double[] x, double[] y) {
        int[] start = a.rowStart(), columns = a.columns();
        double[] values = a.values();
        int nodes = shared.length, count = shared[node];
        int startU = start[node], startV = start[nodes + node], startW = start[2 * nodes + node];
        double u = 0, v = 0, w = 0;
        for (int k = 0; k < count; k++) {
            double factor = x[columns[startU + k]];
            u += values[startU + k] * factor;
            v += values[startV + k] * factor;
            w += values[startW + k] * factor;
        }
        y[node] = u + rest(node, count, x);
        y[nodes + node] = v + rest(nodes + node, count, x);
        y[2 * nodes + node] = w + rest(2 * nodes + node, count, x);
    }

    private double rest(int row, int skipped, double[] x) {
        double sum = 0;
        for (int k = a.rowStart()[row] + skipped; k < a.rowStart()[row + 1]; k++)
            sum += a.values()[k] * x[a.columns()[k]];
        return sum;
    }
}
