package eddy.mesh.internal;

import eddy.mesh.Shape;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Cuts cells into segments, triangles or tetrahedra, on which a field can be taken as linear. */
public final class Simplices {
    private static final int[][] QUADRILATERAL = {{0, 1, 2}, {0, 2, 3}};
    private static final int[][] PRISM = {{0, 1, 2, 3}, {1, 2, 3, 4}, {2, 3, 4, 5}};
    /** Around the diagonal from vertex 0 to vertex 6. */
    private static final int[][] HEXAHEDRON = {
        {0, 1, 2, 6}, {0, 2, 3, 6}, {0, 3, 7, 6}, {0, 7, 4, 6}, {0, 4, 5, 6}, {0, 5, 1, 6}
    };

    private Simplices() {}

    /** Each simplex as indices of the shape's nodes: of its vertices alone, or of all if the cut is fine. */
    public static int[][] of(Shape shape, boolean fine) {
        int[][] whole = {IntStream.range(0, shape.vertexCount()).toArray()};
        int[][] cut =
                switch (shape) {
                    case QUADRILATERAL -> QUADRILATERAL;
                    case PRISM -> PRISM;
                    case HEXAHEDRON -> HEXAHEDRON;
                    default -> whole;
                };
        return Arrays.stream(fine ? shape.children() : whole)
                .flatMap(child -> Arrays.stream(cut)
                        .map(simplex ->
                                Arrays.stream(simplex).map(k -> child[k]).toArray()))
                .toArray(int[][]::new);
    }
}
