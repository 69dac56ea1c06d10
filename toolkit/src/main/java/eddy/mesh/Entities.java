package eddy.mesh;

import eddy.core.internal.Buckets;
import eddy.core.internal.Indices;
import eddy.core.internal.Internal;
import eddy.core.internal.Parallel;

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
        if (dimension == cells.dimension())
            return new Entities(cells.count(), Indices.upTo(cells.count() + 1), Indices.upTo(cells.count()));
        if (dimension == 0) return vertices(cells);
        // A polygon has as many edges as vertices.
        int[] start = cells.dimension() == 2 ? cells.start() : starts(cells.shapes(), dimension);
        int[] ids = new int[start[cells.count()]];
        // An entity is known by its lowest vertex and the offsets to its next two, which periodic twins share.
        long[] second = new long[ids.length];
        long[] third = new long[dimension > 1 ? ids.length : 0];
        Parallel.each(cells.count(), GRAIN, (c, worker) -> describe(cells, c, dimension, start[c], ids, second, third));
        Buckets byLowest = Buckets.of(cells.keys().length, ids);
        int[] first = byLowest.start();
        int[] items = byLowest.items();
        Parallel.each(
                cells.keys().length,
                GRAIN,
                (v, worker) -> findFirsts(items, first[v], first[v + 1], second, third, ids));
        return new Entities(numberFirsts(ids), start, ids);
    }

    private static int[] starts(Shape[] shapes, int dimension) {
        int[] start = new int[shapes.length + 1];
        for (int c = 0; c < shapes.length; c++) start[c + 1] = start[c] + shapes[c].entities[dimension].length;
        return start;
    }

    private static Entities vertices(Cells cells) {
        int[] vertices = cells.vertices();
        long[] keys = cells.keys();
        int[] ids = new int[vertices.length];
        int[] numberAfter = new int[keys.length];
        int count = 0;
        for (int i = 0; i < ids.length; i++) {
            int twin = (int) (keys[vertices[i]] >> 32);
            if (numberAfter[twin] == 0) numberAfter[twin] = ++count;
            ids[i] = numberAfter[twin] - 1;
        }
        return new Entities(count, cells.start(), ids);
    }

    /** Replaces the pointers to first appearances with the entities' numbers, and counts these. */
    private static int numberFirsts(int[] ids) {
        int count = 0;
        for (int i = 0; i < ids.length; i++) ids[i] = ids[i] == i ? count++ : ids[ids[i]];
        return count;
    }

    private static void describe(
            Cells cells, int cell, int dimension, int first, int[] lowest, long[] second, long[] third) {
        int i = first;
        for (int[] entity : cells.shapes()[cell].entities[dimension]) {
            long a = Long.MAX_VALUE, b = a, c = a;
            for (int v : entity) {
                long key = cells.keys()[cells.vertex(cell, v)];
                c = Math.min(c, Math.max(b, key));
                b = Math.min(b, Math.max(a, key));
                a = Math.min(a, key);
            }
            lowest[i] = (int) (a >> 32);
            second[i] = b - a;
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
                    && (second[items[known]] != second[i] || (third.length > 0 && third[items[known]] != third[i])))
                known++;
            if (known == end) items[end++] = i;
            firsts[i] = items[known];
        }
    }
}
