package eddy.mesh;

import eddy.core.Vector;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The arrays of a mesh. A curved cell c has its nodes' coordinates at {@code curved[c]}, a straight one null there.
 * Vertices that periodicity identifies share a key's upper half; its lower half counts the periods between them.
 */
record Cells(
        int dimension,
        double[] points,
        Shape[] shapes,
        int[] start,
        int[] vertices,
        double @Nullable [][] curved,
        long[] keys,
        List<Vector> periods) {
    private static final long MIDDLE = 1L << 20;

    Cells(int dimension, double[] points, Shape[] shapes, int[] vertices, double @Nullable [][] curved) {
        this(dimension, points, shapes, starts(shapes), vertices, curved, plainKeys(points.length / 3), List.of());
    }

    private static int[] starts(Shape[] shapes) {
        int[] start = new int[shapes.length + 1];
        for (int c = 0; c < shapes.length; c++) start[c + 1] = start[c] + shapes[c].vertexCount();
        return start;
    }

    static long[] plainKeys(int count) {
        long[] keys = new long[count];
        for (int v = 0; v < count; v++) keys[v] = (long) v << 32 | MIDDLE;
        return keys;
    }

    int count() {
        return shapes.length;
    }

    int vertex(int cell, int local) {
        return vertices[start[cell] + local];
    }

    Vector point(int vertex) {
        return new Vector(points[3 * vertex], points[3 * vertex + 1], points[3 * vertex + 2]);
    }

    /** The vertices of these sides, each once. */
    int[] verticesOf(int[] sides) {
        return Arrays.stream(sides)
                .flatMap(s -> Arrays.stream(shapes[s >> 3].faces[s & 7]).map(v -> vertex(s >> 3, v)))
                .distinct()
                .toArray();
    }

    boolean touch(int a, int b) {
        for (int i = start[a]; i < start[a + 1]; i++)
            for (int j = start[b]; j < start[b + 1]; j++) if (vertices[i] == vertices[j]) return true;
        return false;
    }

    boolean isCurved(int cell) {
        return curved != null && curved[cell] != null;
    }

    /** A coordinate of a node, of a straight cell too. */
    double node(int cell, int node, int axis) {
        if (curved != null && curved[cell] != null) return curved[cell][3 * node + axis];
        if (node < shapes[cell].vertexCount()) return points[3 * vertex(cell, node) + axis];
        int[] ends = shapes[cell].nodeVertices[node];
        double sum = 0;
        for (int v : ends) sum += points[3 * vertex(cell, v) + axis];
        return sum / ends.length;
    }

    void nodes(int[] cells, int n, int node, double[] x, double[] y, double[] z) {
        if (curved == null && node < shapes[cells[0]].vertexCount()) {
            for (int i = 0; i < n; i++) {
                int at = 3 * vertex(cells[i], node);
                x[i] = points[at];
                y[i] = points[at + 1];
                z[i] = points[at + 2];
            }
            return;
        }
        for (int i = 0; i < n; i++) {
            x[i] = node(cells[i], node, 0);
            y[i] = node(cells[i], node, 1);
            if (dimension == 3) z[i] = node(cells[i], node, 2);
        }
    }

    Vector node(int cell, int node) {
        return new Vector(node(cell, node, 0), node(cell, node, 1), node(cell, node, 2));
    }

    Cells withoutPeriods() {
        return periods.isEmpty() ? this : new Cells(dimension, points, shapes, vertices, curved);
    }

    Cells moved(double[] newPoints, double @Nullable [][] newCurved) {
        return new Cells(dimension, newPoints, shapes, start, vertices, newCurved, keys, periods);
    }
}
