package eddy.mesh;

import eddy.core.EddyException;
import eddy.core.internal.Internal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/**
 * The shape of a cell. Reference cells lie in the unit cube, and vertices are ordered as in Gmsh. The nodes of a curved
 * cell are its vertices, then the middles of its edges, of its four-sided faces and of a hexahedron. Every array
 * that a shape gives is a copy.
 */
@SuppressWarnings("ImmutableEnumChecker")
public enum Shape {
    POINT("000", "", "", "0", ""),
    LINE("000 100", "01", "", "10", "02 21", 1),
    TRIANGLE("000 100 010", "01 12 20", "012", "021", "035 143 254 345", 2),
    QUADRILATERAL("000 100 110 010", "01 12 23 30", "0123", "0321", "0487 1584 2685 3786", 1, 1),
    // Bey's order of the children's vertices, which keeps repeated refinement from flattening them.
    TETRAHEDRON(
            "000 100 010 001",
            "01 12 20 03 23 13",
            "021 013 123 032",
            "0213",
            "0467 4159 6528 7983 4679 5649 6798 9568",
            3),
    HEXAHEDRON(
            "000 100 110 010 001 101 111 011",
            "01 12 23 30 45 56 67 74 04 15 26 37",
            "0321 4567 0154 1265 2376 3047",
            "03214765",
            "",
            1,
            1,
            1),
    PRISM(
            "000 100 010 001 101 011",
            "01 12 20 34 45 53 03 14 25",
            "021 345 0143 1254 2035",
            "021354",
            "068cfh 176dgf 287ehg 678fgh cfh39b dgf4a9 ehg5ba fgh9ab",
            2,
            1);

    private final int dimension;
    // This package reads the tables themselves; the public methods of the same names copy them.
    final int[][][] entities;
    final int[][] faces;
    final int[][] nodeVertices;
    final double[][] nodes;
    private final int[] factors;
    /** The barycentric coordinates of each simplex factor, as coefficients of x, y, z and 1. */
    private final double[][] barycentric;
    /** Twice each node's barycentric coordinates. */
    private final int[][] exponents;

    final int[] mirror;
    final int[][] children;

    Shape(String vertices, String edges, String faces, String mirror, String children, int... factors) {
        this.factors = factors;
        this.mirror = digits(mirror)[0];
        dimension = Arrays.stream(factors).sum();
        int[][] corners = digits(vertices);
        int[] all = IntStream.range(0, corners.length).toArray();
        entities = new int[][][] {
            Arrays.stream(all).mapToObj(v -> new int[] {v}).toArray(int[][]::new),
            digits(edges),
            digits(faces),
            dimension == 3 ? new int[][] {all} : new int[0][]
        };
        this.faces = dimension == 0 ? new int[0][] : entities[dimension - 1];
        nodeVertices = Arrays.stream(entities)
                .flatMap(Arrays::stream)
                .filter(e -> e.length < 3 || e.length == 8 || (e.length == 4 && factors[0] != 3))
                .toArray(int[][]::new);
        nodes = Arrays.stream(nodeVertices)
                .map(set -> IntStream.range(0, 3)
                        .mapToDouble(d -> Arrays.stream(set)
                                .map(v -> corners[v][d])
                                .average()
                                .orElseThrow())
                        .toArray())
                .toArray(double[][]::new);
        List<double[]> planes = new ArrayList<>();
        int axis = 0;
        for (int factor : factors) {
            double[] rest = {0, 0, 0, 1};
            planes.add(rest);
            for (int i = 0; i < factor; i++, axis++) {
                rest[axis] = -1;
                planes.add(new double[4]);
                planes.get(planes.size() - 1)[axis] = 1;
            }
        }
        barycentric = planes.toArray(double[][]::new);
        exponents = Arrays.stream(nodes)
                .map(p -> planes.stream()
                        .mapToInt(b -> (int) Math.round(2 * affine(b, p)))
                        .toArray())
                .toArray(int[][]::new);
        this.children = corners.length < 8
                ? digits(children)
                : Arrays.stream(all)
                        .mapToObj(
                                c -> Arrays.stream(all).map(v -> between(c, v)).toArray())
                        .toArray(int[][]::new);
    }

    private static int[][] digits(String words) {
        return words.isEmpty()
                ? new int[0][]
                : Arrays.stream(words.split(" "))
                        .map(w -> w.chars().map(c -> Character.digit(c, 36)).toArray())
                        .toArray(int[][]::new);
    }

    private static double affine(double[] plane, double[] p) {
        return plane[0] * p[0] + plane[1] * p[1] + plane[2] * p[2] + plane[3];
    }

    int between(int a, int b) {
        return IntStream.range(0, nodes.length)
                .filter(n -> IntStream.range(0, 3).allMatch(d -> 2 * nodes[n][d] == nodes[a][d] + nodes[b][d]))
                .findFirst()
                .orElseThrow();
    }

    /** The shape in so many dimensions with so many vertices. */
    public static Shape of(int dimension, int vertices) {
        for (Shape shape : values()) if (shape.dimension == dimension && shape.vertexCount() == vertices) return shape;
        throw new EddyException("No " + dimension + "D cell has " + vertices
                + " vertices. Use lines, triangles, quadrilaterals, tetrahedra, hexahedra or prisms.");
    }

    /** 0 to 3. */
    public int dimension() {
        return dimension;
    }

    /** The number of vertices. */
    public int vertexCount() {
        return entities[0].length;
    }

    /** Whether a straight cell is an affine image of the reference cell. */
    public boolean isSimplex() {
        return factors.length < 2;
    }

    /** The vertices of each vertex (0), edge (1), surface (2) or volume (3). */
    public int[][] entities(int entityDimension) {
        return copy(entities[entityDimension]);
    }

    /** {@link #entities} without the copy, for loops that only read. */
    @Internal
    public int[][] sharedEntities(int entityDimension) {
        return entities[entityDimension];
    }

    private static int[][] copy(int[][] table) {
        int[][] copy = new int[table.length][];
        for (int i = 0; i < table.length; i++) copy[i] = table[i].clone();
        return copy;
    }

    static double[][] copy(double[][] table) {
        double[][] copy = new double[table.length][];
        for (int i = 0; i < table.length; i++) copy[i] = table[i].clone();
        return copy;
    }

    /** The number of faces. */
    public int faceCount() {
        return faces.length;
    }

    /** The vertices of each face, ordered so that the normal points outwards. */
    public int[][] faces() {
        return copy(faces);
    }

    /** The reference coordinates of the nodes, vertices first. */
    public double[][] nodes() {
        return copy(nodes);
    }

    /** {@link #nodes} without the copy, for loops that only read. */
    @Internal
    public double[][] sharedNodes() {
        return nodes;
    }

    /** The vertices that a node is the middle of. */
    public int[] nodeVertices(int node) {
        return nodeVertices[node].clone();
    }

    /** The node in the middle of these vertices. */
    public int nodeOf(int... vertices) {
        for (int n = 0; n < nodes.length; n++) if (mask(nodeVertices[n]) == mask(vertices)) return n;
        throw new EddyException("A " + this + " has no node between vertices " + Arrays.toString(vertices) + ".");
    }

    static int mask(int[] vertices) {
        int mask = 0;
        for (int v : vertices) mask |= 1 << v;
        return mask;
    }

    /** The nodes that are the vertices of each cell of a refinement. */
    public int[][] children() {
        return copy(children);
    }

    /** The reference cell's centroid. */
    public double[] centre() {
        double[] centre = new double[3];
        for (int v = 0; v < vertexCount(); v++) for (int d = 0; d < 3; d++) centre[d] += nodes[v][d] / vertexCount();
        return centre;
    }

    /** The affine functions, as coefficients of x, y, z and 1, that are positive inside. */
    public double[][] barycentric() {
        return copy(barycentric);
    }

    int[] factors() {
        return factors;
    }

    /** How far a reference point is outside the cell; negative inside. */
    double excess(double[] point) {
        double excess = -1;
        for (double[] plane : barycentric) excess = Math.max(excess, -affine(plane, point));
        return excess;
    }

    /** Writes the gradient and then the value of a node's linear or quadratic shape function into out. */
    void function(int node, boolean quadratic, double[] point, double[] out) {
        out[0] = out[1] = out[2] = 0;
        out[3] = 1;
        for (int b = 0; b < barycentric.length; b++) {
            int exponent = exponents[node][b];
            if (exponent == 0) continue;
            double lambda = affine(barycentric[b], point);
            double value = !quadratic ? lambda : exponent == 1 ? 2 * lambda : lambda * (2 * lambda - 1);
            double slope = !quadratic ? 1 : exponent == 1 ? 2 : 4 * lambda - 1;
            for (int d = 0; d < 3; d++) out[d] = out[d] * value + out[3] * slope * barycentric[b][d];
            out[3] *= value;
        }
    }

    /** The reference point with these coordinates on the entity that has these vertices, in this order. */
    public double[] embed(int[] vertices, double[] coordinates, int entityDimension) {
        Shape entity = of(entityDimension, vertices.length);
        double[] point = new double[3];
        double[] weight = new double[4];
        for (int v = 0; v < vertices.length; v++) {
            entity.function(v, false, coordinates, weight);
            for (int d = 0; d < 3; d++) point[d] += weight[3] * nodes[vertices[v]][d];
        }
        return point;
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
