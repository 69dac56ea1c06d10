package eddy.mesh.internal;

import eddy.core.EddyException;
import eddy.mesh.MeshBuilder;
import eddy.mesh.Shape;
import java.util.Arrays;
import java.util.function.Function;
import java.util.stream.IntStream;

/** A kind of cell in a file: its shape, and which of the shape's nodes each of its own is. A pyramid stands as a tetrahedron. */
record CellType(Shape shape, int[] nodes, boolean pyramid) {
    private static final String HEX_EDGES = "01 12 23 30 45 56 67 74 04 15 26 37";
    private static final String PRISM_EDGES = "01 12 20 34 45 53 03 14 25";
    private static final String GMSH_HEX_EDGES = "01 03 04 12 15 23 26 37 45 47 56 67";
    private static final String GMSH_PRISM_EDGES = "01 02 03 12 14 25 34 35 45";
    /** The codes of the straight and the complete second-order cell of each shape. */
    private static final int[][] GMSH = {{15, 15}, {1, 8}, {2, 9}, {3, 10}, {4, 11}, {5, 12}, {6, 13}};

    private static final int[][] VTK = {{1, 1}, {3, 21}, {5, 22}, {9, 28}, {10, 24}, {12, 29}, {13, 32}};

    private CellType(Shape shape, int[] nodes) {
        this(shape, nodes, false);
    }

    private static CellType pyramid(int count, int... order) {
        return new CellType(Shape.TETRAHEDRON, Arrays.copyOf(order, count), true);
    }

    /** Adds a cell of this kind, and returns its number. */
    int addTo(MeshBuilder builder, int[] cellNodes) {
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
        return switch ((int) Math.max(0, Math.min(code, 999))) {
            case 15 -> straight(Shape.POINT);
            case 1, 2, 3, 4, 5, 6 -> straight(Shape.values()[(int) code]);
            case 8 -> new CellType(Shape.LINE, "01");
            case 9 -> new CellType(Shape.TRIANGLE, "01 12 20");
            case 10 -> new CellType(Shape.QUADRILATERAL, "01 12 23 30 0123");
            case 16 -> new CellType(Shape.QUADRILATERAL, "01 12 23 30");
            case 11 -> new CellType(Shape.TETRAHEDRON, "01 12 20 03 23 13");
            case 12 -> new CellType(Shape.HEXAHEDRON, GMSH_HEX_EDGES + " 0123 0145 0347 1256 2367 4567 01234567");
            case 17 -> new CellType(Shape.HEXAHEDRON, GMSH_HEX_EDGES);
            case 13 -> new CellType(Shape.PRISM, GMSH_PRISM_EDGES + " 0134 0235 1245");
            case 18 -> new CellType(Shape.PRISM, GMSH_PRISM_EDGES);
            case 7, 14, 19 ->
                pyramid(code == 7 ? 5 : code == 14 ? 14 : 13, 0, 1, 2, 3, 4, 5, 8, 9, 6, 10, 7, 11, 12, 13);
            default -> throw error.apply(unknown(code));
        };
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
            case 29 -> new CellType(Shape.HEXAHEDRON, HEX_EDGES + " 0374 1265 0154 3267 0123 4567 01234567");
            case 26 -> new CellType(Shape.PRISM, PRISM_EDGES);
            case 32 -> new CellType(Shape.PRISM, PRISM_EDGES + " 0143 1254 2035");
            case 14, 27 -> pyramid(code == 14 ? 5 : 13, IntStream.range(0, 13).toArray());
            default -> throw error.apply(unknown(code));
        };
    }

    private static String unknown(long code) {
        return "cell type " + code + " is not known; cells are of first or second order, and not polygons";
    }
}
