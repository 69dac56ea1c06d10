package eddy.fem.multigrid;

import eddy.core.EddyException;
import eddy.linalg.Operator;
import eddy.linalg.Preconditioner;
import eddy.linalg.RowBuilder;
import eddy.linalg.SparseMatrix;
import eddy.linalg.Vectors;
import java.util.stream.IntStream;

/** The smoothers that need only the matrix. */
final class Sweeps {
    private Sweeps() {}

    static Operator damped(SparseMatrix a, Operator inverse, double damping) {
        double[] residual = new double[a.rowCount()];
        double[] correction = new double[a.rowCount()];
        return (b, x) -> {
            a.residual(b, x, residual);
            inverse.apply(residual, correction);
            Vectors.add(x, damping, correction);
        };
    }

    static Operator sor(SparseMatrix a, double relaxation) {
        double[] factors = a.diagonal();
        for (int i = 0; i < factors.length; i++) {
            if (factors[i] == 0)
                throw new EddyException("SOR meets a zero on the diagonal, in row " + i
                        + ". For a saddle point use Smoother.vanka(0.7).");
            factors[i] = relaxation / factors[i];
        }
        return (b, x) -> {
            for (int i = 0; i < factors.length; i++) x[i] += factors[i] * (b[i] - a.rowTimes(i, x));
        };
    }

    static Operator reorderedIlu(SparseMatrix a) {
        int n = a.rowCount();
        int[] order = reverseCuthillMcKee(a);
        int[] place = new int[n];
        for (int i = 0; i < n; i++) place[order[i]] = i;
        Operator factors = Preconditioner.ilu().of(RowBuilder.build(n, n, (i, row) -> {
            for (int k = a.rowStart()[order[i]]; k < a.rowStart()[order[i] + 1]; k++)
                row.add(place[a.columns()[k]], a.values()[k]);
        }));
        double[] in = new double[n];
        double[] out = new double[n];
        return (r, z) -> {
            for (int i = 0; i < n; i++) in[i] = r[order[i]];
            factors.apply(in, out);
            for (int i = 0; i < n; i++) z[order[i]] = out[i];
        };
    }

    /** Breadth first from an unknown at the far end of each connected part, neighbours by rising degree, then reversed. */
    static int[] reverseCuthillMcKee(SparseMatrix a) {
        int n = a.rowCount();
        int[] order = new int[n];
        boolean[] seen = new boolean[n];
        int done = 0;
        for (int root = 0; root < n; root++) {
            if (seen[root]) continue;
            int end = search(a, root, order, done, seen);
            for (int k = done; k < end; k++) seen[order[k]] = false;
            done = search(a, order[end - 1], order, done, seen);
            // A pattern that is not symmetric may not lead back to the root.
            if (!seen[root]) done = search(a, root, order, done, seen);
        }
        for (int i = 0; i < n; i++) if (!seen[i]) order[done++] = i;
        return IntStream.range(0, n).map(i -> order[n - 1 - i]).toArray();
    }

    private static int search(SparseMatrix a, int root, int[] order, int from, boolean[] seen) {
        int[] start = a.rowStart();
        int end = from;
        order[end++] = root;
        seen[root] = true;
        for (int head = from; head < end; head++) {
            int first = end;
            for (int k = start[order[head]]; k < start[order[head] + 1]; k++) {
                int j = a.columns()[k];
                if (seen[j]) continue;
                seen[j] = true;
                int at = end++;
                for (; at > first && start[order[at - 1] + 1] - start[order[at - 1]] > start[j + 1] - start[j]; at--)
                    order[at] = order[at - 1];
                order[at] = j;
            }
        }
        return end;
    }
}
