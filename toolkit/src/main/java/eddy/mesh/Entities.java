package eddy.mesh;

import eddy.core.internal.Buckets;
import eddy.core.internal.Internal;
import eddy.core.internal.Parallel;
import java.util.Arrays;

/**
 * The vertices, edges or faces of a mesh, numbered in order of first appearance; periodic twins count as one. The k-th
 * of cell c is {@code ids[start[c] + k]}. Do not change the arrays.
 */
@Internal
public record Entities(int count, int[] start, int[] ids) {
    private static final int GRAIN = 1 << 13;

    /** The number of a cell's k-th. */
    public int of(int cell, int k) {
        return ids[start[cell] + k];
    }

    static Entities number(Cells cells, int dimension) {
        int[] start = new int[cells.count() + 1];
        for (int c = 0; c < cells.count(); c++) start[c + 1] = start[c] + cells.shapes()[c].entities(dimension).length;
        int[] ids = new int[start[cells.count()]];
        if (dimension == cells.dimension()) {
            Arrays.setAll(ids, i -> i);
            return new Entities(ids.length, start, ids);
        }
        // An entity is known by its lowest vertex and the offsets to its next two, which periodic twins share.
        int[] lowest = new int[ids.length];
        long[] second = new long[dimension > 0 ? ids.length : 0];
        long[] third = new long[dimension > 1 ? ids.length : 0];
        Parallel.range(cells.count(), GRAIN, (from, to) -> {
            for (int c = from; c < to; c++) describe(cells, c, dimension, start[c], lowest, second, third);
        });
        Buckets byLowest = Buckets.of(cells.keys().length, lowest);
        Parallel.range(cells.keys().length, GRAIN, (from, to) -> {
            for (int v = from; v < to; v++)
                findFirsts(byLowest.items(), byLowest.start()[v], byLowest.start()[v + 1], second, third, ids);
        });
        int count = 0;
        for (int i = 0; i < ids.length; i++) ids[i] = ids[i] == i ? count++ : ids[ids[i]];
        return new Entities(count, start, ids);
    }

    private static void describe(
            Cells cells, int cell, int dimension, int first, int[] lowest, long[] second, long[] third) {
        int i = first;
        for (int[] entity : cells.shapes()[cell].entities(dimension)) {
            long a = Long.MAX_VALUE, b = a, c = a;
            for (int v : entity) {
                long key = cells.keys()[cells.vertex(cell, v)];
                c = Math.min(c, Math.max(b, key));
                b = Math.min(b, Math.max(a, key));
                a = Math.min(a, key);
            }
            lowest[i] = (int) (a >> 32);
            if (dimension > 0) second[i] = b - a;
            if (dimension > 1) third[i] = c - a;
            i++;
        }
    }

    /** Points each appearance in a bucket to the first of its entity; the firsts gather at the bucket's start. */
    private static void findFirsts(int[] items, int from, int to, long[] second, long[] third, int[] firsts) {
        int end = from;
        for (int k = from; k < to; k++) {
            int i = items[k];
            int known = from;
            while (known < end
                    && ((second.length > 0 && second[items[known]] != second[i])
                            || (third.length > 0 && third[items[known]] != third[i]))) known++;
            if (known == end) items[end++] = i;
            firsts[i] = items[known];
        }
    }
}
