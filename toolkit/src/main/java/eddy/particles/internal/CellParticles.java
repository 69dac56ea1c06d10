package eddy.particles.internal;

import eddy.core.internal.Parallel;
import eddy.core.internal.Require;
import java.util.Arrays;

/**
 * Particles that are stored cell by cell. Each is a row of numbers that starts with its position. Moving, adding and removing
 * only mark them; {@link #sort} then restores the order, which does not depend on the threads.
 */
public final class CellParticles {
    /** The numbers in a row. */
    public final int stride;
    /** After a sort, cell c has the particles from {@code start[c]} up to {@code start[c + 1]}. */
    public final int[] start;
    /** The rows. Adding and sorting may replace the array. */
    public double[] data = new double[0];
    /** Each particle's cell; -1 removes it. Adding and sorting may replace the array. */
    public int[] cell = new int[0];

    private double[] spare = new double[0];
    private int[] source = new int[0];
    private int count;

    /** No particles yet. */
    public CellParticles(int cells, int stride) {
        this.stride = stride;
        start = new int[cells + 1];
    }

    /** How many there are, with those removed since the last sort. */
    public int count() {
        return count;
    }

    /** How many a cell had at the last sort. */
    public int count(int inCell) {
        return start[inCell + 1] - start[inCell];
    }

    /** Adds a particle in a plane, and returns the place of its row in {@link #data}. */
    public int add(int toCell, double x, double y) {
        if (count == cell.length) {
            data = Arrays.copyOf(
                    data, Require.length("Storing " + count + " particles", stride * (16.0 + count + count / 4.0), 18));
            cell = Arrays.copyOf(cell, data.length / stride);
        }
        cell[count] = toCell;
        data[stride * count] = x;
        data[stride * count + 1] = y;
        return stride * count++;
    }

    /** Drops the removed particles and orders the rest by cell, keeping their order within each. */
    public void sort() {
        if (spare.length < data.length) {
            spare = new double[data.length];
            source = new int[cell.length];
        }
        int cells = start.length - 1;
        Arrays.fill(start, 0);
        for (int i = 0; i < count; i++) if (cell[i] >= 0) start[cell[i]]++;
        for (int c = 0; c < cells; c++) start[c + 1] += start[c];
        for (int i = count - 1; i >= 0; i--) if (cell[i] >= 0) source[--start[cell[i]]] = i;
        count = start[cells];
        double[] from = data, to = spare;
        Parallel.range(cells, Math.max(1, (int) (8192L * cells / Math.max(1, count))), (first, last) -> {
            for (int i = start[first]; i < start[last]; i++)
                System.arraycopy(from, stride * source[i], to, stride * i, stride);
            for (int c = first; c < last; c++) Arrays.fill(cell, start[c], start[c + 1], c);
        });
        data = to;
        spare = from;
    }

    /** A copy of the rows. */
    public double[] rows() {
        return Arrays.copyOf(data, stride * count);
    }

    /** A copy of the cells. */
    public int[] cells() {
        return Arrays.copyOf(cell, count);
    }

    /** Replaces all particles, and leaves them unsorted. */
    public void set(double[] rows, int[] cells) {
        data = rows;
        cell = cells;
        count = cells.length;
        spare = new double[0];
    }
}
