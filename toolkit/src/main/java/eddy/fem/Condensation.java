package eddy.fem;

import eddy.core.EddyException;
import eddy.core.internal.IntList;
import eddy.core.internal.Parallel;
import eddy.fem.internal.Blocks;
import eddy.linalg.Inverse;
import eddy.linalg.PackedFactors;
import eddy.linalg.Solver;
import eddy.linalg.SparseMatrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * Static condensation: a solver that first eliminates, cell by cell, the unknowns of a space's discontinuous
 * components. They must meet other cells only through the remaining ones, as in a hybrid method with {@link
 * Element#facets}.
 */
public final class Condensation implements Solver {
    private static final int GRAIN = 128;
    /** A cell is compared with so many earlier ones of its task. */
    private static final int MOST_KINDS = 8;
    /** What the rounding of a grid's vertices does to its cells' entries. */
    private static final double ROUND_OFF = 5e-14;

    private static final Blocks BLOCKS = Blocks.fastest();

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

    /** The columns of -C A⁻¹, and those of A⁻¹ followed by those of -A⁻¹ B. */
    private record Eliminated(double[] forward, double[] back) {}

    /** A cell's A, B and C, and what came of them. */
    private record Known(DMatrixRMaj inside, DMatrixRMaj b, DMatrixRMaj below, Eliminated blocks, DMatrixRMaj update) {}

    /** Whether two blocks differ by round-off alone: each entry, beside the largest of its row and that of its column. */
    private static boolean alike(DMatrixRMaj a, DMatrixRMaj b) {
        if (a.numRows != b.numRows || a.numCols != b.numCols) return false;
        for (int i = 0; i < a.numRows; i++) {
            for (int j = 0; j < a.numCols; j++) {
                double difference = Math.abs(a.get(i, j) - b.get(i, j)), inRow = 0, inColumn = 0;
                if (difference <= ROUND_OFF * Math.abs(a.get(i, j))) continue;
                for (int k = 0; k < a.numCols; k++) inRow = Math.max(inRow, Math.abs(a.get(i, k)));
                for (int k = 0; k < a.numRows; k++) inColumn = Math.max(inColumn, Math.abs(a.get(k, j)));
                if (!(difference <= ROUND_OFF * Math.min(inRow, inColumn))) return false;
            }
        }
        return true;
    }

    /** With a cell's blocks [A B; C D], what remains is D - C A⁻¹ B. */
    private final class Condensed implements Inverse {
        /** Each cell's blocks. Cells that are alike, as in a grid, share theirs, which then stay in the cache. */
        private final Eliminated[] cells = new Eliminated[own.length];
        /** What each cell passes on to its shared unknowns, in so many places for each. */
        private final double[] passed;

        private final int widest;
        private final double[][] scratch;
        private final double[] right = new double[kept.length], solution = new double[kept.length];
        private final Inverse inverse;

        Condensed(SparseMatrix a) {
            widest = IntStream.range(0, own.length)
                    .map(c -> Math.max(own[c].length, shared[c].length))
                    .max()
                    .orElse(0);
            passed = new double[widest * own.length];
            // Longer than they need be, so that no two threads write into one cache line.
            scratch = new double[Parallel.workers()][3 * widest + 16];
            DMatrixRMaj[] updates = new DMatrixRMaj[own.length];
            Parallel.range(own.length, GRAIN, (from, to) -> {
                List<Known> known = new ArrayList<>();
                for (int c = from; c < to; c++) updates[c] = eliminate(a, c, known);
            });
            SparseMatrix.Builder schur =
                    SparseMatrix.builder(kept.length, kept.length).add(0, 0, 1, a.select(kept, kept));
            for (int c = 0; c < own.length; c++)
                for (int i = 0; i < shared[c].length; i++)
                    for (int j = 0; j < shared[c].length; j++)
                        schur.add(shared[c][i], shared[c][j], updates[c].get(i, j));
            inverse = PackedFactors.checked(schur.build());
        }

        private DMatrixRMaj eliminate(SparseMatrix a, int c, List<Known> known) {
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
            for (Known other : known) {
                if (!(alike(inside, other.inside) && alike(b, other.b) && alike(below, other.below))) continue;
                cells[c] = other.blocks;
                return other.update;
            }
            DMatrixRMaj original = inside.copy();
            if (!CommonOps_DDRM.invert(inside) || !Double.isFinite(CommonOps_DDRM.elementSum(inside)))
                throw new EddyException(
                        "Cell " + c
                                + " cannot be condensed: its own equations are singular. Add a penalty on its faces, or use Solver.direct().");
            DMatrixRMaj outwards = new DMatrixRMaj(m, n), lifted = new DMatrixRMaj(n, m);
            CommonOps_DDRM.mult(-1, below, inside, outwards);
            CommonOps_DDRM.mult(-1, inside, b, lifted);
            DMatrixRMaj back = new DMatrixRMaj(n, n + m), update = CommonOps_DDRM.mult(below, lifted, null);
            CommonOps_DDRM.concatColumns(inside, lifted, back);
            cells[c] = new Eliminated(
                    CommonOps_DDRM.transpose(outwards, null).data, CommonOps_DDRM.transpose(back, null).data);
            if (known.size() < MOST_KINDS) known.add(new Known(original, b, below, cells[c], update));
            return update;
        }

        private static long nonZeros(double[] values, int from, int to) {
            return Arrays.stream(values, from, to).filter(v -> v != 0).count();
        }

        @Override
        public void solve(double[] b, double[] x) {
            Parallel.each(own.length, GRAIN, (c, worker) -> {
                int used = gather(b, own[c], scratch[worker], 0);
                BLOCKS.multiply(cells[c].forward, 0, shared[c].length, used, scratch[worker], 0, passed, widest * c);
            });
            for (int i = 0; i < kept.length; i++) right[i] = b[kept[i]];
            for (int c = 0; c < own.length; c++)
                for (int i = 0; i < shared[c].length; i++) right[shared[c][i]] += passed[widest * c + i];
            inverse.solve(right, solution);
            for (int i = 0; i < kept.length; i++) x[kept[i]] = solution[i];
            Parallel.each(own.length, GRAIN, (c, worker) -> {
                double[] y = scratch[worker];
                int n = own[c].length;
                gather(b, own[c], y, 0);
                gather(solution, shared[c], y, n);
                BLOCKS.multiply(cells[c].back, 0, n, n + shared[c].length, y, 0, y, 2 * widest);
                for (int i = 0; i < n; i++) x[own[c][i]] = y[2 * widest + i];
            });
        }

        /** Copies some entries, and counts them without the zeros at their end, such as those of a continuity equation. */
        private static int gather(double[] all, int[] indices, double[] out, int first) {
            for (int i = 0; i < indices.length; i++) out[first + i] = all[indices[i]];
            int used = indices.length;
            while (used > 0 && out[first + used - 1] == 0) used--;
            return used;
        }

        @Override
        public int iterations() {
            return inverse.iterations();
        }
    }
}
