package eddy.mesh.internal;

import eddy.core.EddyException;
import eddy.core.Vector;
import eddy.core.internal.Indices;
import eddy.core.internal.Warnings;
import eddy.mesh.MeshBuilder;
import eddy.mesh.Shape;
import java.util.Arrays;
import java.util.Collection;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A kind of cell in a file: its shape, and which of the shape's nodes each of its own is. A pyramid stands as a
 * tetrahedron.
 */
record CellType(
        Shape shape, int[] nodes, boolean pyramid, @Nullable Reduction reduction) {
    private static final String HEX_EDGES = "01 12 23 30 45 56 67 74 04 15 26 37";
    private static final String HEX_FACES = " 0374 1265 0154 3267 0123 4567 01234567";
    private static final String PRISM_EDGES = "01 12 20 34 45 53 03 14 25";
    private static final String GMSH_HEX_EDGES = "01 03 04 12 15 23 26 37 45 47 56 67";
    private static final String GMSH_PRISM_EDGES = "01 02 03 12 14 25 34 35 45";
    /** The codes of the straight and the complete second-order cell of each shape. */
    private static final int[][] GMSH = {{15, 15}, {1, 8}, {2, 9}, {3, 10}, {4, 11}, {5, 12}, {6, 13}};

    private static final int[][] VTK = {{1, 1}, {3, 21}, {5, 22}, {9, 28}, {10, 24}, {12, 29}, {13, 32}};

    /** Gmsh's cells of the orders 3, 4 and 5, by the code of the second-order cell with nodes on its edges only. */
    private static final Map<Integer, int[][]> HIGHER = Map.of(
            // For each order: the complete cell's code and number of nodes, and the code of the one without inner
            // nodes.
            8, new int[][] {{26, 4, 26}, {27, 5, 27}, {28, 6, 28}},
            9, new int[][] {{21, 10, 20}, {23, 15, 22}, {25, 21, 24}},
            16, new int[][] {{36, 16, 39}, {37, 25, 40}, {38, 36, 41}},
            11, new int[][] {{29, 20, 137}, {30, 35, 32}, {31, 56, 33}},
            17, new int[][] {{92, 64, 99}, {93, 125, 100}, {94, 216, 101}},
            18, new int[][] {{90, 40, 111}, {91, 75, 112}, {106, 126, 113}},
            19, new int[][] {{118, 30, 125}, {119, 55, 126}, {120, 91, 127}});

    /**
     * Makes a cell of a higher order one of the second: its vertices come first, and then the nodes of each edge in a
     * row.
     */
    record Reduction(int order, CellType second) {
        /** For each order, the weights in an edge's middle of its two ends, the two nodes next to them, and so on. */
        private static final double[][] WEIGHTS = {
            {-1 / 16.0, 9 / 16.0}, {0, 0, 0.5}, {3 / 256.0, -25 / 256.0, 150 / 256.0}
        };

        private static final int[][] PYRAMID_EDGES = {{0, 1}, {1, 2}, {2, 3}, {3, 0}, {0, 4}, {1, 4}, {2, 4}, {3, 4}};

        int addTo(MeshBuilder builder, int[] listed) {
            int corners = second.vertexCount();
            int[] own = Arrays.copyOf(listed, second.nodes.length);
            for (int edge = 0; corners + edge < own.length; edge++) {
                int node = second.nodes[corners + edge];
                int[] ends = second.pyramid ? PYRAMID_EDGES[node - corners] : second.shape.nodeVertices(node);
                int first = corners + edge * (order - 1), last = first + order - 2;
                double[] weights = WEIGHTS[order - 3];
                Vector middle = builder.place(listed[ends[0]])
                        .plus(builder.place(listed[ends[1]]))
                        .times(weights[0]);
                for (int k = 1; k < weights.length; k++)
                    middle = middle.plus(builder.place(listed[first + k - 1])
                            .plus(builder.place(listed[last - k + 1]))
                            .times(weights[k]));
                own[node] = builder.node(middle);
            }
            return second.addTo(builder, own);
        }
    }

    private CellType(Shape shape, int[] nodes) {
        this(shape, nodes, false, null);
    }

    private static CellType pyramid(int count, int... order) {
        return new CellType(Shape.TETRAHEDRON, Arrays.copyOf(order, count), true, null);
    }

    int vertexCount() {
        return pyramid ? 5 : shape.vertexCount();
    }

    /** Warns if a file had cells of these kinds whose order was reduced. */
    static void warnOfReduction(String file, Collection<CellType> kinds) {
        kinds.stream()
                .map(CellType::reduction)
                .filter(Objects::nonNull)
                .mapToInt(Reduction::order)
                .max()
                .ifPresent(order -> Warnings.add(file + " has cells of order " + order
                        + ", which are read as cells of order 2. Save it with order 2 to be rid of this warning."));
    }

    /** Gmsh's cell of any order with the vertices of a straight one and so many nodes, if there is one. */
    Optional<CellType> withNodes(int count) {
        return IntStream.rangeClosed(1, 137)
                .mapToObj(CellType::gmsh)
                .flatMap(Optional::stream)
                .filter(t -> t.shape == shape && t.pyramid == pyramid && t.nodes.length == count)
                .findFirst();
    }

    /** Adds a cell of this kind, and returns its number. */
    int addTo(MeshBuilder builder, int[] cellNodes) {
        if (reduction != null) return reduction.addTo(builder, cellNodes);
        return pyramid ? builder.pyramid(cellNodes) : builder.cell(shape, cellNodes);
    }

    /** The vertices, then the nodes in the middle of these groups of vertices. */
    private CellType(Shape shape, String middles) {
        this(
                shape,
                IntStream.concat(
                                IntStream.range(0, shape.vertexCount()),
                                Arrays.stream(middles.split(" "))
                                        .filter(m -> !m.isEmpty())
                                        .mapToInt(m -> shape.nodeOf(
                                                m.chars().map(c -> c - '0').toArray())))
                        .toArray());
    }

    static CellType straight(Shape shape) {
        return new CellType(shape, "");
    }

    static int gmshCode(Shape shape, boolean curved) {
        return GMSH[shape.ordinal()][curved ? 1 : 0];
    }

    static int vtkCode(Shape shape, boolean curved) {
        return VTK[shape.ordinal()][curved ? 1 : 0];
    }

    static CellType gmsh(long code, Function<String, EddyException> error) {
        return gmsh((int) Math.max(0, Math.min(code, 999)))
                .orElseThrow(() -> error.apply(
                        "cell type " + code + " is not known; cells are of order 1 to 5, and not polygons"));
    }

    private static Optional<CellType> gmsh(int code) {
        return Optional.ofNullable(
                switch (code) {
                    case 15 -> straight(Shape.POINT);
                    case 1, 2, 3, 4, 5, 6 -> straight(Shape.values()[(int) code]);
                    case 8 -> new CellType(Shape.LINE, "01");
                    case 9 -> new CellType(Shape.TRIANGLE, "01 12 20");
                    case 10 -> new CellType(Shape.QUADRILATERAL, "01 12 23 30 0123");
                    case 16 -> new CellType(Shape.QUADRILATERAL, "01 12 23 30");
                    case 11 -> new CellType(Shape.TETRAHEDRON, "01 12 20 03 23 13");
                    case 12 ->
                        new CellType(Shape.HEXAHEDRON, GMSH_HEX_EDGES + " 0123 0145 0347 1256 2367 4567 01234567");
                    case 17 -> new CellType(Shape.HEXAHEDRON, GMSH_HEX_EDGES);
                    case 13 -> new CellType(Shape.PRISM, GMSH_PRISM_EDGES + " 0134 0235 1245");
                    case 18 -> new CellType(Shape.PRISM, GMSH_PRISM_EDGES);
                    case 7, 14, 19 ->
                        pyramid(code == 7 ? 5 : code == 14 ? 14 : 13, 0, 1, 2, 3, 4, 5, 8, 9, 6, 10, 7, 11, 12, 13);
                    default -> higher(code);
                });
    }

    private static @Nullable CellType higher(int code) {
        for (var family : HIGHER.entrySet()) {
            for (int order = 3; order <= 5; order++) {
                int[] codes = family.getValue()[order - 3];
                if (code != codes[0] && code != codes[2]) continue;
                CellType second = gmsh(family.getKey()).orElseThrow();
                int edges = second.nodes.length - second.vertexCount();
                int count = code == codes[0] ? codes[1] : second.vertexCount() + edges * (order - 1);
                return new CellType(second.shape, Indices.upTo(count), second.pyramid, new Reduction(order, second));
            }
        }
        return null;
    }

    /** A cell of VTK with so many nodes, which tell a polygon's shape and a Lagrange cell's order. */
    static CellType vtk(long code, int count, Function<String, EddyException> error) {
        if (code == 7 && (count == 3 || count == 4)) return straight(Shape.of(2, count));
        if (code < 68 || code > 73) return vtk(code, error);
        Shape shape = Shape.values()[(int) code - 67];
        if (count == shape.vertexCount()) return straight(shape);
        if (count != shape.nodes().length)
            throw error.apply("a Lagrange " + shape + " has " + count + " nodes; only those of order 1 and 2 are read");
        return vtk(vtkCode(shape, true), error);
    }

    /** VTK's Lagrange hexahedron as files before version 2.1 have it, with its last two edges exchanged. */
    static CellType oldLagrangeHexahedron() {
        return new CellType(Shape.HEXAHEDRON, HEX_EDGES.replace("26 37", "37 26") + HEX_FACES);
    }

    /** VTK's codes, which SU2 uses too. */
    static CellType vtk(long code, Function<String, EddyException> error) {
        return switch ((int) Math.max(0, Math.min(code, 999))) {
            case 1, 3, 5, 9, 10, 12, 13 ->
                straight(Arrays.stream(Shape.values())
                        .filter(s -> vtkCode(s, false) == code)
                        .findFirst()
                        .orElseThrow());
            case 8 -> new CellType(Shape.QUADRILATERAL, new int[] {0, 1, 3, 2});
            case 11 -> new CellType(Shape.HEXAHEDRON, new int[] {0, 1, 3, 2, 4, 5, 7, 6});
            case 21 -> gmsh(8, error);
            case 22 -> gmsh(9, error);
            case 23 -> gmsh(16, error);
            case 28 -> gmsh(10, error);
            case 24 -> new CellType(Shape.TETRAHEDRON, "01 12 20 03 13 23");
            case 25 -> new CellType(Shape.HEXAHEDRON, HEX_EDGES);
            case 29 -> new CellType(Shape.HEXAHEDRON, HEX_EDGES + HEX_FACES);
            case 26 -> new CellType(Shape.PRISM, PRISM_EDGES);
            case 32 -> new CellType(Shape.PRISM, PRISM_EDGES + " 0143 1254 2035");
            case 14, 27 -> pyramid(code == 14 ? 5 : 13, IntStream.range(0, 13).toArray());
            default ->
                throw error.apply(
                        "cell type " + code + " is not known; cells are of first or second order, and not polygons");
        };
    }
}
