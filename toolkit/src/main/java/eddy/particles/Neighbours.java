package eddy.particles;

import eddy.core.internal.Parallel;
import eddy.core.internal.Require;
import eddy.particles.internal.CellList;
import eddy.particles.internal.Support;
import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;

/** For each of some points, the indices of its neighbours in a cloud. */
public final class Neighbours {
    private static final int GRAIN = 4096;

    private final int[] start, indices;

    private Neighbours(int[] start, int[] indices) {
        this.start = start;
        this.indices = indices;
    }

    /** Searches in the cells' order, piece by piece, and then puts the lists into the points' order. */
    static Neighbours within(CellList cells, double radius) {
        int[] order = cells.order(), start = new int[order.length + 1];
        int[][] pieces = new int[(order.length + GRAIN - 1) / GRAIN][], buffers = new int[Parallel.workers()][GRAIN];
        Parallel.tasks(pieces.length, (piece, worker) -> {
            Support found = new Support();
            int[] list = buffers[worker];
            int size = 0;
            for (int k = piece * GRAIN; k < Math.min(order.length, (piece + 1) * GRAIN); k++) {
                cells.around(k, radius, found);
                if (size + found.size > list.length) list = Arrays.copyOf(list, 2 * (size + found.size));
                System.arraycopy(found.index, 0, list, size, found.size);
                int self = size;
                while (list[self] != order[k]) self++;
                size += found.size - 1;
                list[self] = list[size];
                start[order[k] + 1] = found.size - 1;
            }
            buffers[worker] = list;
            pieces[piece] = Arrays.copyOf(list, size);
        });
        double total = (double) Arrays.stream(start).asLongStream().sum();
        int[] indices = new int[Require.length("The neighbours", total, 4)];
        for (int i = 0; i < order.length; i++) start[i + 1] += start[i];
        Parallel.range(order.length, GRAIN, (from, to) -> {
            for (int k = from, at = 0; k < to; k++) {
                int count = start[order[k] + 1] - start[order[k]];
                System.arraycopy(pieces[from / GRAIN], at, indices, start[order[k]], count);
                at += count;
            }
        });
        return new Neighbours(start, indices);
    }

    static Neighbours nearest(CellList cells, int[] order, double[] x, double[] y, int count) {
        int[] indices = new int[Require.length("The neighbours", (double) x.length * count, 4)];
        Parallel.range(x.length, GRAIN, (from, to) -> {
            Support found = new Support();
            for (int k = from; k < to; k++) {
                cells.nearest(x[order[k]], y[order[k]], count, found);
                System.arraycopy(found.index, 0, indices, order[k] * count, count);
            }
        });
        return new Neighbours(
                IntStream.rangeClosed(0, x.length).map(i -> i * count).toArray(), indices);
    }

    /** The number of neighbours of all points together. */
    public int total() {
        return indices.length;
    }

    /** The number of a point's neighbours. */
    public int count(int point) {
        return start[point + 1] - start[point];
    }

    /** A point's k-th neighbour. */
    public int get(int point, int k) {
        return indices[start[point] + Objects.checkIndex(k, count(point))];
    }

    /** A point's neighbours. */
    public int[] of(int point) {
        return Arrays.copyOfRange(indices, start[point], start[point + 1]);
    }

    @Override
    public String toString() {
        return total() + " neighbours of " + (start.length - 1) + " points";
    }
}
