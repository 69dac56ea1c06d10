package eddy.fem.internal;

import eddy.core.NotFiniteException;
import eddy.core.internal.IntList;
import eddy.linalg.Operator;
import eddy.mesh.Faces;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * Incomplete LU factors of a block matrix in which only the diagonal blocks change. The cells are swept from left to right.
 */
public final class BlockIlu implements Operator {
    /** A cell's inverse pivot, its blocks towards earlier cells, and the inverse pivot times those towards later ones. */
    private record Row(int cell, double[] pivot, int[] earlier, double[][] lower, int[] later, double[][] upper) {}

    private final Row[] rows;
    private final int n;
    private final double[] work;

    /** Factorises a matrix with square blocks, which it overwrites. */
    public BlockIlu(BlockMatrix a) {
        n = a.rows;
        work = new double[n];
        Faces faces = a.mesh.faces();
        double[] centres = a.mesh.cellCentres();
        int[] order = IntStream.range(0, a.mesh.cellCount())
                .boxed()
                .sorted(Comparator.comparingDouble(c -> (float) centres[3 * c]))
                .mapToInt(c -> c)
                .toArray();
        rows = new Row[order.length];
        boolean[] done = new boolean[order.length];
        DMatrixRMaj product = new DMatrixRMaj(n, n);
        for (int r = 0; r < order.length; r++) {
            int c = order[r];
            IntList[] others = {new IntList(), new IntList()};
            List<double[]> lower = new ArrayList<>();
            List<double[]> upper = new ArrayList<>();
            DMatrixRMaj pivot = wrap(a.cell(c));
            if (!CommonOps_DDRM.invert(pivot)) throw new NotFiniteException("A cell's equations are singular.");
            for (int k = 0; k < a.mesh.shape(c).faceCount(); k++) {
                int f = faces.of(c, k);
                int side = faces.cell(f, 0) == c ? 0 : 1;
                int other = faces.cell(f, 1 - side);
                if (other < 0 || other == c) continue;
                others[done[other] ? 0 : 1].add(other);
                if (done[other]) {
                    lower.add(a.face(f, side, 1 - side).clone());
                } else {
                    CommonOps_DDRM.mult(pivot, wrap(a.face(f, side, 1 - side)), product);
                    upper.add(product.data.clone());
                    CommonOps_DDRM.multAdd(-1, wrap(a.face(f, 1 - side, side)), product, wrap(a.cell(other)));
                }
            }
            rows[r] = new Row(
                    c,
                    pivot.data.clone(),
                    others[0].toArray(),
                    lower.toArray(double[][]::new),
                    others[1].toArray(),
                    upper.toArray(double[][]::new));
            done[c] = true;
        }
    }

    private DMatrixRMaj wrap(double[] block) {
        return DMatrixRMaj.wrap(n, n, block);
    }

    @Override
    public void apply(double[] b, double[] x) {
        for (Row row : rows) {
            for (int i = 0; i < n; i++) {
                work[i] = -b[row.cell * n + i];
                x[row.cell * n + i] = 0;
            }
            for (int k = 0; k < row.earlier.length; k++) add(1, row.lower[k], x, row.earlier[k] * n, work, 0);
            add(-1, row.pivot, work, 0, x, row.cell * n);
        }
        for (int r = rows.length - 1; r >= 0; r--) {
            Row row = rows[r];
            for (int k = 0; k < row.later.length; k++) add(-1, row.upper[k], x, row.later[k] * n, x, row.cell * n);
        }
    }

    private void add(double sign, double[] block, double[] x, int from, double[] y, int to) {
        // With a constant size, the compiler unrolls the loops of the commonest blocks.
        if (n == 3) add(3, sign, block, x, from, y, to);
        else if (n == 12) add(12, sign, block, x, from, y, to);
        else add(n, sign, block, x, from, y, to);
    }

    private static void add(int n, double sign, double[] block, double[] x, int from, double[] y, int to) {
        for (int i = 0; i < n; i++) {
            double sum = 0;
            for (int j = 0; j < n; j++) sum += block[i * n + j] * x[from + j];
            y[to + i] += sign * sum;
        }
    }
}
