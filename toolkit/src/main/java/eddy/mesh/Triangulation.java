package eddy.mesh;

import eddy.core.EddyException;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** Cuts quadrilaterals into triangles. */
final class Triangulation {
    private Triangulation() {}

    /** Equal diagonals count as shorter, whatever the round-off. */
    static boolean firstIsShorter(Mesh mesh, int c) {
        return mesh.cells.node(c, 2).minus(mesh.cells.node(c, 0)).norm()
                <= (1 + 1e-9)
                        * mesh.cells.node(c, 3).minus(mesh.cells.node(c, 1)).norm();
    }

    static Mesh of(Mesh mesh, IntPredicate fromFirstVertex) {
        if (!mesh.shapes().equals(Set.of(Shape.QUADRILATERAL)))
            throw new EddyException(
                    "Only a mesh of quadrilaterals can be cut into triangles, not one of " + mesh.shapes() + ".");
        int n = mesh.cellCount();
        Faces faces = mesh.faces();
        // The local vertex, 0 or 1, that each cell's diagonal starts from.
        int[] from = new int[n];
        int[] vertices = new int[6 * n];
        for (int c = 0; c < n; c++) {
            from[c] = fromFirstVertex.test(c) ? 0 : 1;
            for (int k = 0; k < 4; k++)
                if (faces.isBoundary(faces.of(c, k)) && faces.isBoundary(faces.of(c, (k + 3) % 4))) from[c] = k % 2;
            for (int k = 0; k < 6; k++) vertices[6 * c + k] = mesh.vertexOf(c, (from[c] + k - k / 3) % 4);
        }
        UnaryOperator<int[]> sidesOf = group -> Arrays.stream(group)
                .map(side -> {
                    int k = ((side & 7) + 4 - from[side >> 3]) % 4;
                    return 8 * (2 * (side >> 3) + k / 2) + k % 2;
                })
                .toArray();
        Map<String, int[]> sides = new LinkedHashMap<>();
        mesh.sides.forEach((name, group) -> sides.put(name, sidesOf.apply(group)));
        Map<String, int[]> regions = new LinkedHashMap<>();
        mesh.regions.forEach((name, group) -> regions.put(
                name,
                Arrays.stream(group)
                        .flatMap(c -> IntStream.of(2 * c, 2 * c + 1))
                        .toArray()));
        Shape[] shapes = new Shape[2 * n];
        Arrays.fill(shapes, Shape.TRIANGLE);
        return new Mesh(
                new Cells(2, mesh.cells.points(), shapes, vertices, null),
                sides,
                regions,
                mesh.twins.stream()
                        .map(t -> new Mesh.Twins(sidesOf.apply(t.from()), sidesOf.apply(t.to()), t.joined()))
                        .toList());
    }
}
