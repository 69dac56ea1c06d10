package eddy.fem;

import eddy.core.EddyException;
import eddy.core.internal.IntList;
import eddy.core.internal.Parallel;
import eddy.linalg.Inverse;
import eddy.linalg.Solver;
import eddy.linalg.SparseMatrix;
import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * Static condensation: a solver that first eliminates, cell by cell, the unknowns of a space's discontinuous
 * components. They must meet other cells only through the remaining ones, as in a hybrid method with {@link
 * Element#facets}.
 */
public final class Condensation implements Solver {
    private static final int GRAIN = 128;

    private final int size;
    /** Each cell's own unknowns. */
    private final int[][] own;
    /** The others of each cell, by their numbers in the condensed system. */
    private final int[][] shared;
    /** The unknown of the space that each of those numbers stands for. */
    private final int[] kept;

    private Condensation(Space space) {
        size = space.size();
        int[] number = new int[size];
        IntList remaining = new IntList();
        for (int c = 0; c < space.componentCount(); c++) {
            if (!space.hasOwnUnknowns(c)) continue;
            DofMap map = space.map(c);
            for (int i = space.offset(c); i < space.offset(c) + map.size; i++) {
                number[i] = map.size == map.dofs.length ? -1 : remaining.size();
                if (number[i] >= 0) remaining.add(i);
            }
        }
        kept = remaining.toArray();
        if (kept.length == 0 || kept.length == size)
            throw new EddyException("Condensation needs discontinuous and shared components, but got a " + space
                    + ". Use Solver.direct().");
        own = new int[space.mesh().cellCount()][];
        shared = new int[own.length][];
        for (int c = 0; c < own.length; c++) {
            int[] all = space.unknowns(c);
            own[c] = Arrays.stream(all).filter(i -> number[i] < 0).toArray();
            shared[c] = Arrays.stream(all)
                    .map(i -> number[i])
                    .filter(i -> i >= 0)
                    .distinct()
                    .toArray();
        }
    }

    /** The solver for matrices of a space. It factorises what remains. */
    public static Condensation of(Space space) {
        return new Condensation(space);
    }

    /** How many unknowns remain. */
    public int remaining() {
        return kept.length;
    }

    @Override
    public Inverse prepare(SparseMatrix a) {
        if (a.rowCount() != size || a.columnCount() != size)
            throw new EddyException("The condensation is for " + size + " unknowns, not for a " + a + ".");
        return new Condensed(a);
    }

    private static DMatrixRMaj block(SparseMatrix a, int[] rows, int[] columns) {
        DMatrixRMaj block = new DMatrixRMaj(rows.length, columns.length);
        for (int i = 0; i < rows.length; i++)
            for (int j = 0; j < columns.length; j++) block.set(i, j, a.get(rows[i], columns[j]));
        return block;
    }

    /** With a cell's blocks [A B; C D], what remains is D - C A⁻¹ B. */
    private final class Condensed implements Inverse {
        /** For each cell the columns of A⁻¹ above those of -C A⁻¹, and the columns of -A⁻¹ B. */
        private final double[][] forward = new double[own.length][], back = new double[own.length][];

        private final double[][] local = new double[own.length][];
        private final double[] right = new double[kept.length], solution = new double[kept.length];
        private final Inverse inverse;

        Condensed(SparseMatrix a) {
            DMatrixRMaj[] updates = new DMatrixRMaj[own.length];
            Parallel.range(own.length, GRAIN, (from, to) -> {
                for (int c = from; c < to; c++) updates[c] = eliminate(a, c);
            });
            SparseMatrix.Builder schur =
                    SparseMatrix.builder(kept.length, kept.length).add(0, 0, 1, a.select(kept, kept));
            for (int c = 0; c < own.length; c++)
                for (int i = 0; i < shared[c].length; i++)
                    for (int j = 0; j < shared[c].length; j++)
                        schur.add(shared[c][i], shared[c][j], updates[c].get(i, j));
            inverse = Solver.direct().prepare(schur.build());
        }

        private DMatrixRMaj eliminate(SparseMatrix a, int c) {
            int[] outer = Arrays.stream(shared[c]).map(i -> kept[i]).toArray();
            int n = own[c].length, m = outer.length;
            DMatrixRMaj inside = block(a, own[c], own[c]), b = block(a, own[c], outer), below = block(a, outer, own[c]);
            long entries = Arrays.stream(own[c])
                    .mapToLong(i -> nonZeros(a.values(), a.rowStart()[i], a.rowStart()[i + 1]))
                    .sum();
            if (entries > nonZeros(inside.data, 0, n * n) + nonZeros(b.data, 0, n * m))
                throw new EddyException(
                        "Cell " + c
                                + " cannot be condensed: the form couples its own unknowns to another cell's. Use Solver.direct().");
            if (!CommonOps_DDRM.invert(inside) || !Double.isFinite(CommonOps_DDRM.elementSum(inside)))
                throw new EddyException(
                        "Cell " + c
                                + " cannot be condensed: its own equations are singular. Add a penalty on its faces, or use Solver.direct().");
            DMatrixRMaj passed = new DMatrixRMaj(m, n),
                    lifted = new DMatrixRMaj(n, m),
                    both = new DMatrixRMaj(n + m, n);
            CommonOps_DDRM.mult(-1, below, inside, passed);
            CommonOps_DDRM.mult(-1, inside, b, lifted);
            CommonOps_DDRM.concatRows(inside, passed, both);
            forward[c] = CommonOps_DDRM.transpose(both, null).data;
            back[c] = CommonOps_DDRM.transpose(lifted, null).data;
            local[c] = new double[n + m];
            return CommonOps_DDRM.mult(below, lifted, null);
        }

        private static long nonZeros(double[] values, int from, int to) {
            return Arrays.stream(values, from, to).filter(v -> v != 0).count();
        }

        @Override
        public void solve(double[] b, double[] x) {
            Parallel.range(own.length, GRAIN, (from, to) -> {
                for (int c = from; c < to; c++) {
                    double[] y = local[c];
                    Arrays.fill(y, 0);
                    for (int j = 0; j < own[c].length; j++) addColumn(forward[c], j, y.length, b[own[c][j]], y);
                }
            });
            for (int i = 0; i < kept.length; i++) right[i] = b[kept[i]];
            for (int c = 0; c < own.length; c++)
                for (int i = 0; i < shared[c].length; i++) right[shared[c][i]] += local[c][own[c].length + i];
            inverse.solve(right, solution);
            for (int i = 0; i < kept.length; i++) x[kept[i]] = solution[i];
            Parallel.range(own.length, GRAIN, (from, to) -> {
                for (int c = from; c < to; c++) {
                    for (int j = 0; j < shared[c].length; j++)
                        addColumn(back[c], j, own[c].length, solution[shared[c][j]], local[c]);
                    for (int i = 0; i < own[c].length; i++) x[own[c][i]] = local[c][i];
                }
            });
        }

        private static void addColumn(double[] columns, int j, int length, double factor, double[] sum) {
            if (factor != 0) for (int i = 0; i < length; i++) sum[i] += factor * columns[j * length + i];
        }

        @Override
        public int iterations() {
            return inverse.iterations();
        }
    }
}
