package eddy.mesh;

import eddy.core.internal.IntList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Meshes of a box from the places of its grid lines. */
final class Grid {
    /** Squares cut the other way, so that no triangle has two edges on the boundary. */
    private static final int[][] CORNER_TRIANGLES = {{0, 1, 2}, {1, 3, 2}};

    private Grid() {}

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
        int row = ticks[0].length;
        int layer = row * ticks[1].length;
        double[] points = new double[3 * layer * ticks[2].length];
        for (int v = 0; v < points.length / 3; v++) {
            points[3 * v] = ticks[0][v % row];
            points[3 * v + 1] = ticks[1][v % layer / row];
            points[3 * v + 2] = ticks[2][v / layer];
        }
        int[] n = Arrays.stream(ticks).mapToInt(t -> Math.max(1, t.length - 1)).toArray();
        int[][] usual = pattern(shape);
        Shape[] shapes = new Shape[n[0] * n[1] * n[2] * usual.length];
        Arrays.fill(shapes, shape);
        int[] vertices = new int[shapes.length * shape.vertexCount()];
        IntList[] sides =
                Stream.generate(IntList::new).limit(2L * shape.dimension()).toArray(IntList[]::new);
        int[] at = new int[3];
        for (int box = 0, cell = 0; cell < shapes.length; box++) {
            at[0] = box % n[0];
            at[1] = box / n[0] % n[1];
            at[2] = box / n[0] / n[1];
            boolean corner = shape == Shape.TRIANGLE
                    && Math.min(n[0], n[1]) > 1
                    && ((at[0] == 0 && at[1] == n[1] - 1) || (at[0] == n[0] - 1 && at[1] == 0));
            for (int[] corners : corner ? CORNER_TRIANGLES : usual) {
                for (int k = 0; k < corners.length; k++) {
                    vertices[cell * corners.length + k] = at[0]
                            + (corners[k] & 1)
                            + row * (at[1] + (corners[k] >> 1 & 1))
                            + layer * (at[2] + (corners[k] >> 2));
                }
                for (int side = 0; side < sides.length; side++) {
                    if (at[side / 2] == side % 2 * (n[side / 2] - 1)) addSides(shape, corners, cell, side, sides[side]);
                }
                cell++;
            }
        }
        Map<String, int[]> names = new LinkedHashMap<>();
        for (int side = 0; side < sides.length; side++) names.put(Domain.SIDES.get(side), sides[side].toArray());
        return new Mesh(new Cells(shape.dimension(), points, shapes, vertices, null), names, Map.of(), List.of());
    }

    private static void addSides(Shape shape, int[] corners, int cell, int side, IntList found) {
        for (int k = 0; k < shape.faces().length; k++) {
            boolean on = true;
            for (int v : shape.faces()[k]) on &= (corners[v] >> side / 2 & 1) == side % 2;
            if (on) found.add(8 * cell + k);
        }
    }
}
