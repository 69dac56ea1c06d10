package eddy.mesh;

import eddy.core.Vector;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** Meshes that otherwise come from files. */
public final class TestMeshes {
    private TestMeshes() {}

    /** The mesh with a name for the interior faces whose centre passes a test. */
    public static Mesh withLine(Mesh mesh, String name, Predicate<Vector> test) {
        MeshBuilder builder = new MeshBuilder();
        for (int v = 0; v < mesh.vertexCount(); v++) builder.node(mesh.vertex(v));
        for (int c : IntStream.range(0, mesh.cellCount()).toArray())
            builder.cell(
                    mesh.shape(c),
                    IntStream.range(0, mesh.shape(c).vertexCount())
                            .map(k -> mesh.vertexOf(c, k))
                            .toArray());
        for (String boundary : mesh.boundaryNames())
            for (int f : mesh.boundary(boundary)) builder.name(face(builder, mesh, f), boundary);
        for (int f : mesh.faces().interior())
            if (test.test(mesh.faces().centre(f))) builder.name(face(builder, mesh, f), name);
        return builder.build();
    }

    private static int face(MeshBuilder builder, Mesh mesh, int face) {
        int[] vertices = mesh.faces().vertices(face);
        return builder.cell(Shape.of(mesh.dimension() - 1, vertices.length), vertices);
    }

    /**
     * The ring between the radii 1 and 2 in straight quadrilaterals, n across and 8 n round, with the walls "inner" and
     * "outer".
     */
    public static Mesh ring(int n) {
        MeshBuilder builder = new MeshBuilder();
        int round = 8 * n;
        for (int j = 0; j < round; j++) {
            Vector ray = new Vector(Math.cos(2 * Math.PI * j / round), Math.sin(2 * Math.PI * j / round));
            for (int i = 0; i <= n; i++) builder.node(ray.times(1 + (double) i / n));
        }
        for (int j = 0; j < round; j++) {
            for (int i = 0; i < n; i++) {
                int here = j * (n + 1) + i, next = (j + 1) % round * (n + 1) + i;
                builder.cell(Shape.QUADRILATERAL, here, here + 1, next + 1, next);
            }
        }
        return builder.build().named("inner", "hypot(x, y) < 1.5").named("outer", "hypot(x, y) > 1.5");
    }

    /** A ring with its walls bent onto their circles. */
    public static Mesh rounded(Mesh ring) {
        return ring.curved().snapped("inner", p -> p.times(1 / p.norm())).snapped("outer", p -> p.times(2 / p.norm()));
    }
}
