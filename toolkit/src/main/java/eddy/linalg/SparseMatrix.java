package eddy.linalg;

import eddy.core.EddyException;
import eddy.core.internal.Buckets;
import eddy.core.internal.DoubleList;
import eddy.core.internal.IntList;
import eddy.core.internal.Internal;
import eddy.core.internal.Parallel;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixSparseCSC;
import org.jspecify.annotations.Nullable;

/**
 * A matrix in compressed rows. Its pattern is fixed and its values may change. Copies share the pattern, and with it
 * the direct solver's analysis.
 */
public final class SparseMatrix implements Operator {
    private final int columnCount;
    private final int[] start;
    private final int[] columns;
    private final double[] values;
    private final AtomicReference<@Nullable FrontTree> analysis;

    private SparseMatrix(
            int columnCount,
            int[] start,
            int[] columns,
            double[] values,
            AtomicReference<@Nullable FrontTree> analysis) {
        this.columnCount = columnCount;
        this.start = start;
        this.columns = columns;
        this.values = values;
        this.analysis = analysis;
    }

    /** Wraps compressed rows without copying them. Within a row the columns must ascend. */
    public static SparseMatrix of(int columnCount, int[] rowStart, int[] columns, double[] values) {
        if (rowStart.length == 0
                || rowStart[rowStart.length - 1] != columns.length
                || values.length != columns.length) {
            throw new EddyException(
                    "Compressed rows need as many values as columns, and that count as the last row start.");
        }
        return new SparseMatrix(columnCount, rowStart, columns, values, new AtomicReference<>());
    }

    /** A copy of an EJML matrix. */
    public static SparseMatrix of(DMatrixSparseCSC matrix) {
        int n = matrix.nz_length;
        return of(
                        matrix.numRows,
                        Arrays.copyOf(matrix.col_idx, matrix.numCols + 1),
                        Arrays.copyOf(matrix.nz_rows, n),
                        Arrays.copyOf(matrix.nz_values, n))
                .transpose();
    }

    /** The square matrix with this diagonal. */
    public static SparseMatrix diagonal(double[] diagonal) {
        int n = diagonal.length;
        return of(
                n, IntStream.rangeClosed(0, n).toArray(), IntStream.range(0, n).toArray(), diagonal.clone());
    }

    /** Collects entries in any order. */
    public static Builder builder(int rows, int columns) {
        return new Builder(rows, columns);
    }

    /** The number of rows. */
    public int rowCount() {
        return start.length - 1;
    }

    /** The number of columns. */
    public int columnCount() {
        return columnCount;
    }

    /** Row i has the entries from {@code rowStart()[i]} up to {@code rowStart()[i + 1]}. Do not change it. */
    public int[] rowStart() {
        return start;
    }

    /** The column of each entry. Do not change it. */
    public int[] columns() {
        return columns;
    }

    /** The value of each entry; writing to it changes the matrix. */
    public double[] values() {
        return values;
    }

    /** Where an entry is in {@link #values()}, or a negative number if the pattern lacks it. */
    public int indexOf(int row, int column) {
        return Arrays.binarySearch(columns, start[row], start[row + 1], column);
    }

    /** An entry. */
    public double get(int row, int column) {
        int k = indexOf(row, column);
        return k < 0 ? 0 : values[k];
    }

    /** The diagonal. */
    public double[] diagonal() {
        double[] diagonal = new double[rowCount()];
        Parallel.each(diagonal.length, 1 << 13, (i, worker) -> diagonal[i] = get(i, i));
        return diagonal;
    }

    /** A matrix with the same pattern and its own copy of the values. */
    public SparseMatrix copy() {
        return new SparseMatrix(columnCount, start, columns, values.clone(), analysis);
    }

    @Override
    public void apply(double[] x, double[] y) {
        if (x.length != columnCount || y.length != rowCount()) {
            throw new EddyException("A " + this + " cannot map " + x.length + " numbers to " + y.length + ".");
        }
        Parallel.range(y.length, rowGrain(), (from, to) -> {
            for (int i = from; i < to; i++) y[i] = rowTimes(i, x);
        });
    }

    /** r = b - A x. */
    public void residual(double[] b, double[] x, double[] r) {
        Parallel.range(r.length, rowGrain(), (from, to) -> {
            for (int i = from; i < to; i++) r[i] = b[i] - rowTimes(i, x);
        });
    }

    int rowGrain() {
        return (int) Math.max(1, (1L << 15) * rowCount() / Math.max(1, values.length));
    }

    /** The sum of a row's absolute values. */
    double rowSize(int row) {
        double size = 0;
        for (int k = start[row], end = start[row + 1]; k < end; k++) size += Math.abs(values[k]);
        return size;
    }

    /** One row's product with a vector. */
    public double rowTimes(int row, double[] x) {
        double sum = 0;
        for (int k = start[row], end = start[row + 1]; k < end; k++) sum += values[k] * x[columns[k]];
        return sum;
    }

    /** The product with a vector. */
    public double[] times(double[] x) {
        double[] y = new double[rowCount()];
        apply(x, y);
        return y;
    }

    /** The product with a matrix. */
    public SparseMatrix times(SparseMatrix other) {
        if (columnCount != other.rowCount())
            throw new EddyException("Cannot multiply a " + this + " by a " + other + ".");
        return RowBuilder.build(rowCount(), other.columnCount, (i, row) -> {
            for (int k = start[i]; k < start[i + 1]; k++) row.add(values[k], other, columns[k]);
        });
    }

    /** A multiple. */
    public SparseMatrix times(double factor) {
        SparseMatrix result = copy();
        Vectors.combine(result.values, factor, values, 0, values);
        return result;
    }

    /** This plus a multiple of another. */
    public SparseMatrix plus(double factor, SparseMatrix other) {
        if (rowCount() != other.rowCount() || columnCount != other.columnCount)
            throw new EddyException("Cannot add a " + this + " and a " + other + ".");
        if (Arrays.equals(start, other.start) && Arrays.equals(columns, other.columns)) {
            SparseMatrix sum = copy();
            Vectors.add(sum.values, factor, other.values);
            return sum;
        }
        return RowBuilder.build(rowCount(), columnCount, (i, row) -> {
            row.add(1, this, i);
            row.add(factor, other, i);
        });
    }

    /** The transpose. */
    public SparseMatrix transpose() {
        int[] first = Buckets.ends(columnCount, columns);
        int[] rows = new int[columns.length];
        double[] moved = new double[columns.length];
        for (int k = columns.length - 1, i = rowCount() - 1; k >= 0; k--) {
            while (start[i] > k) i--;
            int place = --first[columns[k]];
            rows[place] = i;
            moved[place] = values[k];
        }
        return of(rowCount(), first, rows, moved);
    }

    /** The matrix of these rows and columns, in the order given. */
    public SparseMatrix select(int[] rows, int[] keptColumns) {
        int[] place = new int[columnCount];
        Arrays.fill(place, -1);
        for (int j = 0; j < keptColumns.length; j++) place[keptColumns[j]] = j;
        return RowBuilder.build(rows.length, keptColumns.length, (i, row) -> {
            for (int k = start[rows[i]]; k < start[rows[i] + 1]; k++)
                if (place[columns[k]] >= 0) row.add(place[columns[k]], values[k]);
        });
    }

    /** Replaces, in place, the rows and columns of the marked unknowns with the identity's. */
    public void fix(boolean[] fixed) {
        Parallel.each(rowCount(), rowGrain(), (i, worker) -> {
            if (meets(i, fixed)) clear(i, fixed);
        });
    }

    /** The same for a right-hand side that holds the marked unknowns' values, and takes over their columns. */
    @Internal
    public void fix(boolean[] fixed, double[] b) {
        Parallel.each(rowCount(), rowGrain(), (i, worker) -> {
            if (!meets(i, fixed)) return;
            for (int k = start[i]; k < start[i + 1] && !fixed[i]; k++)
                if (fixed[columns[k]]) b[i] -= values[k] * b[columns[k]];
            clear(i, fixed);
        });
    }

    private boolean meets(int row, boolean[] fixed) {
        boolean any = fixed[row];
        for (int k = start[row], end = start[row + 1]; k < end; k++) any |= fixed[columns[k]];
        return any;
    }

    private void clear(int row, boolean[] fixed) {
        if (fixed[row] && indexOf(row, row) < 0)
            throw new EddyException(
                    "Unknown " + row + " cannot be fixed, as its row has no diagonal entry. Add a zero there.");
        for (int k = start[row]; k < start[row + 1]; k++)
            if (fixed[row] || fixed[columns[k]]) values[k] = columns[k] == row ? 1 : 0;
    }

    /** Whether it equals its transpose up to round-off. */
    public boolean isSymmetric() {
        return rowCount() == columnCount && new Symmetry(this).holds();
    }

    /** A copy for EJML. */
    public DMatrixSparseCSC toEjml() {
        SparseMatrix t = transpose();
        DMatrixSparseCSC matrix = new DMatrixSparseCSC(rowCount(), columnCount, 0);
        matrix.col_idx = t.start;
        matrix.nz_rows = t.columns;
        matrix.nz_values = t.values;
        matrix.nz_length = values.length;
        matrix.indicesSorted = true;
        return matrix;
    }

    FrontTree analysis() {
        FrontTree tree = analysis.get();
        if (tree == null) {
            tree = new FrontTree(this);
            analysis.set(tree);
        }
        return tree;
    }

    @Override
    public String toString() {
        return rowCount() + " x " + columnCount + " matrix with " + values.length + " entries";
    }

    /** Entries in any order; those at one place add up. */
    public static final class Builder {
        private final int rowCount;
        private final int columnCount;
        private final IntList rows = new IntList();
        private final IntList columns = new IntList();
        private final DoubleList values = new DoubleList();

        private Builder(int rowCount, int columnCount) {
            this.rowCount = rowCount;
            this.columnCount = columnCount;
        }

        /** Adds to an entry. */
        public Builder add(int row, int column, double value) {
            if (row < 0 || row >= rowCount || column < 0 || column >= columnCount) {
                throw new EddyException("Entry (" + row + ", " + column + ") is outside a " + rowCount + " x "
                        + columnCount + " matrix; indices count from 0.");
            }
            rows.add(row);
            columns.add(column);
            values.add(value);
            return this;
        }

        /** Adds a multiple of a matrix, with its first entry at this row and column. */
        public Builder add(int row, int column, double factor, SparseMatrix block) {
            for (int i = 0; i < block.rowCount(); i++) {
                for (int k = block.start[i]; k < block.start[i + 1]; k++)
                    add(row + i, column + block.columns[k], factor * block.values[k]);
            }
            return this;
        }

        /** The matrix. */
        public SparseMatrix build() {
            Buckets byRow = Buckets.of(rowCount, rows.toArray());
            return RowBuilder.build(rowCount, columnCount, (i, row) -> {
                for (int k = byRow.start()[i]; k < byRow.start()[i + 1]; k++)
                    row.add(columns.get(byRow.items()[k]), values.get(byRow.items()[k]));
            });
        }
    }
}
