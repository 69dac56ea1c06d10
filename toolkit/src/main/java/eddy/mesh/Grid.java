package eddy.mesh;

import eddy.core.internal.IntList;
import eddy.core.internal.Parallel;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Meshes of a box from the places of its grid lines. */
final class Grid {
    /** Squares cut the other way, so that no triangle has two edges on the boundary. */
    private static final int[][] CORNER_TRIANGLES = {{0, 1, 2}, {1, 3, 2}};

    private final Shape shape;
    private final double[][] ticks;
    private final int[][] usual;
    /** The boxes along each axis. */
    private final int[] n;

    private final int row;
    private final int layer;
    private final double[] points;
    private final int[] vertices;

    private Grid(Shape shape, double[][] ticks) {
        this.shape = shape;
        this.ticks = ticks;
        usual = pattern(shape);
        n = Arrays.stream(ticks).mapToInt(t -> Math.max(1, t.length - 1)).toArray();
        row = ticks[0].length;
        layer = row * ticks[1].length;
        points = new double[3 * layer * ticks[2].length];
        vertices = new int[n[0] * n[1] * n[2] * usual.length * shape.vertexCount()];
    }

    /** The cells of one box, by its corners, whose bits are x, y and z. */
    private static int[][] pattern(Shape shape) {
        return switch (shape) {
            case POINT, LINE -> new int[][] {{0, 1}};
            case TRIANGLE -> new int[][] {{0, 1, 3}, {0, 3, 2}};
            case QUADRILATERAL -> new int[][] {{0, 1, 3, 2}};
            case TETRAHEDRON ->
                new int[][] {{0, 1, 3, 7}, {3, 2, 0, 7}, {0, 2, 6, 7}, {6, 4, 0, 7}, {0, 4, 5, 7}, {5, 1, 0, 7}};
            case HEXAHEDRON -> new int[][] {{0, 1, 3, 2, 4, 5, 7, 6}};
            case PRISM -> new int[][] {{0, 1, 3, 4, 5, 7}, {0, 3, 2, 4, 7, 6}};
        };
    }

    static Mesh mesh(Shape shape, double[][] ticks) {
        Grid grid = new Grid(shape, ticks);
        Shape[] shapes = new Shape[grid.vertices.length / shape.vertexCount()];
        Arrays.fill(shapes, shape);
        Parallel.inOrder(grid.points.length / 3, (v, worker) -> grid.place(v));
        Parallel.inOrder(shapes.length / grid.usual.length, (box, worker) -> grid.cut(box));
        Map<String, int[]> names = new LinkedHashMap<>();
        for (int side = 0; side < 2 * shape.dimension(); side++) names.put(Domain.SIDES.get(side), grid.side(side));
        return new Mesh(
                new Cells(shape.dimension(), grid.points, shapes, grid.vertices, null), names, Map.of(), List.of());
    }

    private void place(int v) {
        points[3 * v] = ticks[0][v % row];
        points[3 * v + 1] = ticks[1][v % layer / row];
        points[3 * v + 2] = ticks[2][v / layer];
    }

    private int[][] cellsOf(int i, int j) {
        boolean corner = (i == 0 && j == n[1] - 1) || (i == n[0] - 1 && j == 0);
        return corner && shape == Shape.TRIANGLE && Math.min(n[0], n[1]) > 1 ? CORNER_TRIANGLES : usual;
    }

    private void cut(int box) {
        int i = box % n[0];
        int j = box / n[0] % n[1];
        int origin = i + row * j + layer * (box / n[0] / n[1]);
        int next = box * usual.length * usual[0].length;
        for (int[] corners : cellsOf(i, j))
            for (int corner : corners)
                vertices[next++] = origin + (corner & 1) + row * (corner >> 1 & 1) + layer * (corner >> 2);
    }

    /** The cells' sides that make one of the box's. */
    private int[] side(int side) {
        int[] from = new int[3];
        int[] to = n.clone();
        from[side / 2] = side % 2 * (n[side / 2] - 1);
        to[side / 2] = from[side / 2] + 1;
        IntList found = new IntList();
        for (int k = from[2]; k < to[2]; k++) {
            for (int j = from[1]; j < to[1]; j++) {
                for (int i = from[0]; i < to[0]; i++) {
                    int cell = (i + n[0] * (j + n[1] * k)) * usual.length;
                    for (int[] corners : cellsOf(i, j)) addSides(corners, cell++, side, found);
                }
            }
        }
        return found.toArray();
    }

    private void addSides(int[] corners, int cell, int side, IntList found) {
        for (int k = 0; k < shape.faces.length; k++) {
            boolean on = true;
            for (int v : shape.faces[k]) on &= (corners[v] >> side / 2 & 1) == side % 2;
            if (on) found.add(8 * cell + k);
        }
    }
}
