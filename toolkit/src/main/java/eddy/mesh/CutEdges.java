package eddy.mesh;

import eddy.core.Vector;
import eddy.core.internal.IntList;
import java.util.Arrays;
import java.util.List;

/**
 * The vertices of a mesh that is being bisected, and the edges that have been cut. Edges are known by the keys of
 * their ends (see {@link Cells}), so that periodic twins are one edge, with one length, which is cut on both sides.
 */
final class CutEdges {
    /** A key counts the periods along each direction in four bits. */
    private static final int PERIOD_BITS = 4;

    private final List<Vector> periods;
    private final int firstMiddle;
    private double[] points;
    private long[] keys;
    private int count;
    /** For each class of twins, the last middle of an edge of which it is the lower end, or 0. */
    private int[] lastMiddle;
    /**
     * For each middle, counted from {@link #firstMiddle}: the one before it in that list, and the two ends of its edge.
     */
    private final IntList previous = new IntList();

    private final IntList lowerEnd = new IntList();
    private final IntList upperEnd = new IntList();

    CutEdges(Cells cells) {
        periods = cells.periods();
        count = firstMiddle = cells.keys().length;
        points = Arrays.copyOf(cells.points(), 6 * count);
        keys = Arrays.copyOf(cells.keys(), 2 * count);
        lastMiddle = new int[2 * count];
    }

    int vertexCount() {
        return count;
    }

    double[] points() {
        return Arrays.copyOf(points, 3 * count);
    }

    /** The first of a vertex's periodic twins. */
    private int twin(int vertex) {
        return (int) (keys[vertex] >> 32);
    }

    /** Whether the edge between two vertices, or a twin of it, has been cut. */
    boolean isCut(int a, int b) {
        return (keys[a] < keys[b] ? find(a, b, false) : find(b, a, false)) > 0;
    }

    /** The middle of an edge or, unless it has to be its own, of a twin; 0 if there is none. */
    private int find(int lower, int upper, boolean own) {
        for (int middle = lastMiddle[twin(lower)]; middle > 0; middle = previous.get(middle - firstMiddle)) {
            int start = lowerEnd.get(middle - firstMiddle);
            if (keys[upperEnd.get(middle - firstMiddle)] - keys[start] == keys[upper] - keys[lower]
                    && (!own || start == lower)) return middle;
        }
        return 0;
    }

    /** The vertex in the middle of an edge, which is made if need be. */
    int cut(int a, int b) {
        if (keys[a] > keys[b]) return cut(b, a);
        int known = find(a, b, true);
        if (known > 0) return known;
        if (count == keys.length) {
            points = Arrays.copyOf(points, 6 * count);
            keys = Arrays.copyOf(keys, 2 * count);
            lastMiddle = Arrays.copyOf(lastMiddle, 2 * count);
        }
        int middle = count++;
        int twin = find(a, b, false);
        keys[middle] = (long) (twin > 0 ? twin(twin) : middle) << 32 | (int) keys[a];
        for (int axis = 0; axis < 3; axis++)
            points[3 * middle + axis] = (points[3 * a + axis] + points[3 * b + axis]) / 2;
        previous.add(lastMiddle[twin(a)]);
        lowerEnd.add(a);
        upperEnd.add(b);
        lastMiddle[twin(a)] = middle;
        return middle;
    }

    void move(int vertex, Vector place) {
        CellGeometry.put(points, vertex, place, 3);
    }

    /**
     * Whether edge ab comes before edge cd in one order that all cells agree on: the longer first, then by the keys.
     */
    boolean isLonger(int a, int b, int c, int d) {
        if (keys[a] > keys[b]) return isLonger(b, a, c, d);
        if (keys[c] > keys[d]) return isLonger(a, b, d, c);
        double difference = squaredLength(a, b) - squaredLength(c, d);
        if (difference != 0) return difference > 0;
        return twin(a) != twin(c) ? twin(a) < twin(c) : keys[b] - keys[a] < keys[d] - keys[c];
    }

    /** It is measured between the ends' first twins, so that twin edges have the same round-off. */
    private double squaredLength(int lower, int upper) {
        int from = twin(lower);
        int to = twin(upper);
        int shifts = (int) (keys[upper] - keys[to]) - (int) (keys[lower] - keys[from]);
        double sum = 0;
        for (int axis = 0; axis < 3; axis++) {
            double span = points[3 * to + axis] - points[3 * from + axis];
            for (int k = 0, rest = shifts; rest != 0; k++) {
                int turns = (rest << (Integer.SIZE - PERIOD_BITS)) >> (Integer.SIZE - PERIOD_BITS);
                span += turns * periods.get(k).get(axis);
                rest = (rest - turns) >> PERIOD_BITS;
            }
            sum += span * span;
        }
        return sum;
    }

    /** Whether an edge is so short that round-off would spoil its halves. */
    boolean isTooShort(int a, int b) {
        double length = 0;
        double size = 0;
        for (int axis = 0; axis < 3; axis++) {
            length += Math.abs(points[3 * a + axis] - points[3 * b + axis]);
            size += Math.abs(points[3 * a + axis]);
        }
        return length < 1e-12 * size;
    }
}
