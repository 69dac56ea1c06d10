package eddy.mesh;

import eddy.core.Vector;
import java.util.Arrays;
import java.util.function.IntBinaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Cuts a cell into tetrahedra, or a face into triangles, without new vertices. Each diagonal starts at the vertex with the
 * least number, so neighbours agree (Dompierre, Labbé, Vallet and Camarero, 1999).
 */
final class Simplices {
    private static final int[][] PYRAMID_FACES = {{0, 1, 2, 3}, {0, 1, 4}, {1, 2, 4}, {2, 3, 4}, {3, 0, 4}};
    /** For two vertices of a pyramid, the node between them. */
    private static final int[][] PYRAMID_MIDDLES = {
        {0, 5, 13, 8, 9}, {5, 1, 6, 13, 10}, {13, 6, 2, 7, 11}, {8, 13, 7, 3, 12}, {9, 10, 11, 12, 4}
    };

    private final MeshBuilder builder;
    private final int[] nodes;
    /** Which of the nodes lies between two vertices; null for a straight cell. */
    private final @Nullable IntBinaryOperator middle;

    private Simplices(MeshBuilder builder, int[] nodes, @Nullable IntBinaryOperator middle) {
        this.builder = builder;
        this.nodes = nodes;
        this.middle = middle;
    }

    static void ofPyramid(MeshBuilder builder, int[] given) {
        int[] nodes = Arrays.copyOf(given, 14);
        if (given.length == 13) {
            Vector centre = Vector.of(0, 0, 0);
            for (int k = 0; k < 4; k++)
                centre = centre.plus(builder.place(given[5 + k]).times(0.5))
                        .minus(builder.place(given[k]).times(0.25));
            nodes[13] = builder.node(centre);
        }
        new Simplices(builder, nodes, given.length == 5 ? null : (a, b) -> PYRAMID_MIDDLES[a][b])
                .cone(5, PYRAMID_FACES);
    }

    static void of(MeshBuilder builder, Shape shape, int[] given) {
        boolean curved = given.length > shape.vertexCount();
        int[] nodes = Arrays.copyOf(given, shape.nodes.length);
        double[] xyz = new double[3 * nodes.length];
        for (int k = 0; curved && k < nodes.length; k++) {
            if (k >= given.length) {
                CellGeometry.blend(shape, xyz, k);
                nodes[k] = builder.node(new Vector(xyz[3 * k], xyz[3 * k + 1], xyz[3 * k + 2]));
            }
            for (int d = 0; d < 3; d++) xyz[3 * k + d] = builder.place(nodes[k]).get(d);
        }
        new Simplices(builder, nodes, curved ? shape::between : null).cone(shape.vertexCount(), shape.faces);
    }

    /** Joins the least vertex to each face that does not hold it. */
    private void cone(int vertices, int[][] faces) {
        int apex = least(IntStream.range(0, vertices).toArray());
        for (int[] face : faces) {
            if (Arrays.stream(face).anyMatch(v -> v == apex)) continue;
            int first = least(face);
            if (face.length == 2) add(Shape.TRIANGLE, apex, face[0], face[1]);
            for (int k = 1; k + 1 < face.length; k++)
                add(
                        Shape.TETRAHEDRON,
                        apex,
                        face[first],
                        face[(first + k) % face.length],
                        face[(first + k + 1) % face.length]);
        }
    }

    /** The place among these vertices of the one with the least number. */
    private int least(int[] vertices) {
        int best = 0;
        for (int k = 1; k < vertices.length; k++) if (nodes[vertices[k]] < nodes[vertices[best]]) best = k;
        return best;
    }

    private void add(Shape shape, int... corners) {
        int[] own = new int[middle == null ? corners.length : shape.nodes.length];
        for (int n = 0; n < own.length; n++) {
            int[] ends = shape.nodeVertices[n];
            own[n] = nodes[
                    middle == null || ends.length == 1
                            ? corners[n]
                            : middle.applyAsInt(corners[ends[0]], corners[ends[1]])];
        }
        builder.cell(shape, own);
    }
}
