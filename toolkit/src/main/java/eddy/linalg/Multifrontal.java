package eddy.linalg;

import eddy.core.internal.Parallel;
import eddy.core.internal.Require;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The numerical phase of the direct solver: Cholesky, or LU with threshold pivoting, where a column without a stable
 * pivot is handed on to the parent front (Duff and Reid's delayed pivots).
 */
final class Multifrontal {
    /** What a front leaves for its parent: its first {@code delayed} rows and columns still want a pivot. */
    private record Update(int[] rows, int[] columns, int delayed, double[] entries) {}

    /** Larger updates are few, and keeping them would cost more memory than it saves. */
    private static final int LARGEST_SPARE = 1 << 19;

    private static final class Workspace {
        final DenseFront front;
        final int[] place;
        /** The entries of updates that are used up, by the power of two that their length is. */
        private final List<ArrayDeque<double[]>> spare = Stream.generate(() -> new ArrayDeque<double[]>())
                .limit(Integer.SIZE)
                .toList();

        Workspace(Tile tile, int n) {
            front = new DenseFront(tile);
            place = new int[n];
        }

        /** An array of at least this length, with any content. */
        double[] borrow(int length) {
            if (length > LARGEST_SPARE) return new double[length];
            int power = Integer.SIZE - Integer.numberOfLeadingZeros(length);
            double[] array = spare.get(power).poll();
            return array == null ? new double[1 << power] : array;
        }

        void giveBack(double[] array) {
            if (array.length <= LARGEST_SPARE && Integer.bitCount(array.length) == 1)
                spare.get(Integer.numberOfTrailingZeros(array.length)).push(array);
        }
    }

    private final SparseMatrix a;
    private final FrontTree tree;
    private final boolean symmetric;
    private final double[] rowScale;
    private final double[] columnScale;
    private final Factors.Block[] blocks, spent;
    private final @Nullable Update[] updates;
    private final int[][] byColumn;
    private volatile boolean failed;

    private Multifrontal(SparseMatrix a, boolean symmetric, Factors.Block[] spent) {
        this.spent = spent;
        this.a = a;
        this.symmetric = symmetric;
        tree = a.analysis();
        if (spent.length == 0) Require.memory("Factorising a " + a, tree.entries * (symmetric ? 8 : 16));
        byColumn = symmetric ? new int[0][] : tree.byColumn();
        blocks = new Factors.Block[tree.children.length];
        updates = new Update[blocks.length];
        rowScale = a.diagonal();
        columnScale = symmetric ? rowScale : new double[rowScale.length];
        if (symmetric) Arrays.setAll(rowScale, i -> 1 / Math.sqrt(rowScale[i]));
        else equilibrate();
    }

    /** The factors, or null if a pivot is zero or, for Cholesky, negative. */
    static @Nullable Factors factor(SparseMatrix a, boolean cholesky) {
        return factor(a, cholesky, new Factors.Block[0]);
    }

    /** The same, in the arrays of earlier factors where they fit. */
    static @Nullable Factors factor(SparseMatrix a, boolean cholesky, Factors.Block[] spent) {
        Multifrontal run = new Multifrontal(a, cholesky, spent);
        Tile tile = Product.tileFor(run.tree.entries);
        Workspace[] spaces = new Workspace[Parallel.workers()];
        run.tree.traverse((f, worker) -> {
            if (spaces[worker] == null) spaces[worker] = new Workspace(tile, a.rowCount());
            if (!run.failed) run.eliminate(f, spaces[worker]);
        });
        if (run.failed) return null;
        double smallest = Arrays.stream(spaces)
                .filter(Objects::nonNull)
                .mapToDouble(s -> s.front.smallestPivot)
                .min()
                .orElse(1);
        return new Factors(run.tree, run.blocks, run.rowScale, run.columnScale, smallest, cholesky);
    }

    /**
     * Scales the diagonal to one where it is not negligible, then the constraints' rows and columns to unit size, so
     * that pivoting does not depend on the units of velocity and pressure.
     */
    private void equilibrate() {
        int[] start = a.rowStart();
        int[] columns = a.columns();
        double[] values = a.values();
        int n = rowScale.length;
        double[] byDiagonal = new double[n];
        Parallel.range(n, a.rowGrain(), (from, to) -> {
            for (int i = from; i < to; i++) {
                byDiagonal[i] = Math.abs(rowScale[i]) > 1e-12 * a.rowSize(i) ? 1 / Math.sqrt(Math.abs(rowScale[i])) : 0;
            }
        });
        Parallel.range(n, a.rowGrain(), (from, to) -> {
            for (int i = from; i < to; i++) {
                double scaled = 0;
                double plain = 0;
                for (int k = start[i]; k < start[i + 1]; k++) {
                    scaled += Math.abs(values[k]) * byDiagonal[columns[k]];
                    plain += Math.abs(values[k]);
                }
                rowScale[i] = scaled > 0 ? 1 / scaled : plain > 0 ? 1 / plain : 1;
            }
        });
        Parallel.range(n, a.rowGrain(), (from, to) -> {
            for (int j = from; j < to; j++) {
                double size = 0;
                for (int k = byColumn[0][j]; k < byColumn[0][j + 1]; k++)
                    size += Math.abs(values[byColumn[2][k]]) * rowScale[byColumn[1][k]];
                columnScale[j] = size > 0 ? 1 / size : 1;
            }
        });
    }

    private void eliminate(int f, Workspace space) {
        DenseFront front = space.front;
        int own = tree.pivots(f);
        int[] border = tree.border[f];
        int summed = own;
        for (int child : tree.children[f]) summed += Objects.requireNonNull(updates[child]).delayed;
        front.reset(summed, summed + border.length, symmetric);
        for (int i = 0; i < front.size; i++) {
            if (i >= own && i < summed) continue;
            int p = i < own ? tree.first[f] + i : border[i - summed];
            space.place[p] = i;
            front.rows[i] = p;
            front.columns[i] = p;
        }
        for (int i = 0; i < own; i++) addOriginal(f, i, space);
        int next = own;
        for (int child : tree.children[f]) {
            Update update = Objects.requireNonNull(updates[child]);
            updates[child] = null;
            extendAdd(update, next, space);
            next += update.delayed;
            space.giveBack(update.entries);
        }
        int pivots = !symmetric ? front.lu() : front.cholesky() ? summed : -1;
        if (pivots < 0 || (pivots < summed && border.length == 0)) failed = true;
        else store(f, space, pivots);
    }

    /** Adds the matrix's own entries in the row and column of the front's i-th unknown. */
    private void addOriginal(int f, int i, Workspace space) {
        double[] entries = space.front.entries;
        double[] values = a.values();
        int[] columns = a.columns();
        int m = space.front.size;
        int unknown = tree.order[tree.first[f] + i];
        int least = symmetric ? tree.first[f] + i : tree.first[f];
        for (int k = a.rowStart()[unknown]; k < a.rowStart()[unknown + 1]; k++) {
            int p = tree.position[columns[k]];
            if (p >= least)
                entries[symmetric ? i * m + space.place[p] : space.place[p] * m + i] +=
                        rowScale[unknown] * values[k] * columnScale[columns[k]];
        }
        if (symmetric) return;
        for (int k = byColumn[0][unknown]; k < byColumn[0][unknown + 1]; k++) {
            int row = byColumn[1][k];
            int p = tree.position[row];
            if (p >= tree.first[f + 1])
                entries[i * m + space.place[p]] += rowScale[row] * values[byColumn[2][k]] * columnScale[unknown];
        }
    }

    private void extendAdd(Update update, int firstDelayed, Workspace space) {
        DenseFront front = space.front;
        int r = update.rows.length;
        int[] target = new int[r];
        for (int i = 0; i < r; i++) target[i] = i < update.delayed ? firstDelayed + i : space.place[update.rows[i]];
        System.arraycopy(update.rows, 0, front.rows, firstDelayed, update.delayed);
        System.arraycopy(update.columns, 0, front.columns, firstDelayed, update.delayed);
        for (int j = 0, k = 0; j < r; j++) {
            int from = symmetric ? j : 0;
            scatter(update.entries, k - from, target, from, front.entries, target[j] * front.size);
            k += r - from;
        }
    }

    private static void scatter(double[] source, int offset, int[] target, int from, double[] entries, int column) {
        for (int i = from; i < target.length; i++) entries[column + target[i]] += source[offset + i];
    }

    @SuppressWarnings("ReferenceEquality")
    private void store(int f, Workspace space, int pivots) {
        DenseFront front = space.front;
        int m = front.size;
        int r = m - pivots;
        boolean reuses =
                f < spent.length && spent[f].lower().length == m * pivots && spent[f].lower() != spent[f].upper();
        double[] lower = reuses ? spent[f].lower() : new double[m * pivots];
        double[] upper = symmetric ? lower : reuses ? spent[f].upper() : new double[m * pivots];
        System.arraycopy(front.entries, 0, lower, 0, lower.length);
        if (!symmetric) {
            if (reuses) Arrays.fill(upper, 0);
            for (int j = 0; j < m; j++)
                for (int p = 0, end = Math.min(j + 1, pivots); p < end; p++)
                    upper[p * m + j] = front.entries[j * m + p];
            for (int p = 0; p < pivots; p++) lower[p * m + p] = 1;
        }
        blocks[f] = new Factors.Block(pivots, front.rows, front.columns, lower, upper);
        double[] rest = space.borrow(symmetric ? (int) (r * (r + 1L) / 2) : r * r);
        for (int j = 0, k = 0; j < r; j++) {
            int from = symmetric ? j : 0;
            System.arraycopy(front.entries, (pivots + j) * m + pivots + from, rest, k, r - from);
            k += r - from;
        }
        int delayed = front.summed - pivots;
        updates[f] = new Update(
                symmetric ? tree.border[f] : Arrays.copyOfRange(front.rows, pivots, m),
                Arrays.copyOfRange(front.columns, pivots, pivots + delayed),
                delayed,
                rest);
    }
}
