package eddy.mesh;

import eddy.core.EddyException;
import eddy.core.Vector;
import eddy.core.internal.Buckets;
import eddy.core.internal.DoubleList;
import eddy.core.internal.IntList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;

/**
 * Makes a mesh from nodes and cells as files list them. The cells of the highest dimension are the mesh, and named ones
 * of the next lower are its boundaries. Unused nodes are dropped, and clockwise cells turned.
 */
public final class MeshBuilder {
    private final DoubleList points = new DoubleList();
    private final List<Shape> shapes = new ArrayList<>();
    private final Map<Integer, List<Vector>> links = new LinkedHashMap<>();
    private final IntList start = new IntList();
    private final IntList nodes = new IntList();
    private final Map<String, IntList> groups = new LinkedHashMap<>();

    private final BitSet pyramids = new BitSet();
    private int highest;

    /** An empty builder. */
    public MeshBuilder() {
        start.add(0);
    }

    /** Adds a node and returns its number. */
    public int node(Vector place) {
        if (!Double.isFinite(place.x() + place.y() + place.z()))
            throw new EddyException("Node " + points.size() / 3 + " is at " + place + ", which is not a finite place.");
        for (int d = 0; d < 3; d++) points.add(place.get(d));
        return points.size() / 3 - 1;
    }

    /**
     * Adds a cell or a face and returns its number. Give its vertices, or also the middles of its edges and further
     * {@link Shape#nodes()}.
     */
    public int cell(Shape shape, int... cellNodes) {
        int n = cellNodes.length;
        if (n != shape.vertexCount() && (n < shape.vertexCount() + shape.entities[1].length || n > shape.nodes.length))
            throw new EddyException("A " + shape + " cannot have " + n + " nodes.");
        return add(shape, cellNodes);
    }

    /**
     * Adds a pyramid and returns its number: the base and the apex, and perhaps the middles of the base's edges, of the other
     * edges and of the base. Eddy has no such shape, so all cells of its mesh are then cut into tetrahedra.
     */
    public int pyramid(int... cellNodes) {
        if (!List.of(5, 13, 14).contains(cellNodes.length))
            throw new EddyException("A pyramid cannot have " + cellNodes.length + " nodes.");
        int cell = add(Shape.TETRAHEDRON, cellNodes);
        pyramids.set(cell);
        return cell;
    }

    private int add(Shape shape, int[] cellNodes) {
        for (int node : cellNodes) {
            if (node < 0 || node >= points.size() / 3)
                throw new EddyException("A cell uses node " + node + ", but there are " + points.size() / 3
                        + " nodes, counted from 0.");
        }
        for (int node : cellNodes) nodes.add(node);
        start.add(nodes.size());
        shapes.add(shape);
        highest = Math.max(highest, shape.dimension());
        return shapes.size() - 1;
    }

    /** Puts a face into a named boundary, or a cell into a region. It may be in several. */
    public MeshBuilder name(int cell, String name) {
        groups.computeIfAbsent(name, key -> new IntList()).add(Objects.checkIndex(cell, shapes.size()));
        return this;
    }

    /** A node's place. */
    public Vector place(int node) {
        return new Vector(points.get(3 * node), points.get(3 * node + 1), points.get(3 * node + 2));
    }

    /** Notes that some entities of this dimension are translates of others, for {@link Mesh#periodic()} to join. */
    public MeshBuilder link(int dimension, Vector translation) {
        List<Vector> known = links.computeIfAbsent(dimension, key -> new ArrayList<>());
        if (known.size() < 3
                && translation.norm() > 0
                && known.stream().allMatch(t -> t.cross(translation).norm() > 1e-6 * t.norm() * translation.norm()))
            known.add(translation);
        return this;
    }

    private Mesh inTetrahedra() {
        MeshBuilder cut = new MeshBuilder();
        for (int node = 0; node < points.size() / 3; node++) cut.node(place(node));
        cut.links.putAll(links);
        int[] all = nodes.toArray();
        int[] firstPiece = new int[shapes.size() + 1];
        for (int i = 0; i < shapes.size(); i++) {
            int[] own = Arrays.copyOfRange(all, start.get(i), start.get(i + 1));
            if (pyramids.get(i)) Simplices.ofPyramid(cut, own);
            else if (shapes.get(i).dimension() > 1) Simplices.of(cut, shapes.get(i), own);
            firstPiece[i + 1] = cut.shapes.size();
        }
        groups.forEach((name, members) -> {
            for (int i : members.toArray())
                for (int piece = firstPiece[i]; piece < firstPiece[i + 1]; piece++) cut.name(piece, name);
        });
        return cut.build();
    }

    /** The mesh. */
    public Mesh build() {
        if (!pyramids.isEmpty()) return inTetrahedra();
        int dimension = highest;
        if (dimension == 0)
            throw new EddyException(
                    "The mesh has no cells. In Gmsh, mesh the geometry (gmsh -2) and put its surface or volume into a physical group.");
        int[] number = new int[points.size() / 3];
        Arrays.fill(number, -1);
        int[] kept = markCells(number);
        Cells cells = cells(dimension, kept, number, flattened(renumber(number), dimension));
        Orientation.turnInverted(cells);
        CellGeometry.check(cells);
        Map<String, int[]> sides = new LinkedHashMap<>();
        Map<String, int[]> regions = new LinkedHashMap<>();
        Buckets around = Buckets.inverse(cells.keys().length, cells.start(), cells.vertices());
        groups.forEach((name, members) -> {
            int[] faces = Arrays.stream(members.toArray())
                    .filter(i -> shapes.get(i).dimension() == dimension - 1)
                    .map(i -> side(cells, around, number, i))
                    .filter(s -> s >= 0)
                    .toArray();
            int[] inside = Arrays.stream(members.toArray())
                    .map(i -> Arrays.binarySearch(kept, i))
                    .filter(c -> c >= 0)
                    .toArray();
            if (faces.length > 0) sides.put(name, faces);
            if (inside.length > 0) regions.put(name, inside);
        });
        Mesh mesh = new Mesh(cells, sides, regions, List.of());
        mesh.faces().checkUnfolded();
        for (int[] named : sides.values()) Orientation.align(mesh, named);
        List<Mesh.Twins> twins = links.getOrDefault(dimension - 1, List.of()).stream()
                .map(t -> Periodicity.twins(mesh.faces(), t))
                .filter(t -> t.from().length > 0)
                .toList();
        return twins.isEmpty() ? mesh : new Mesh(cells, sides, regions, twins);
    }

    /** The cells of the highest dimension, whose vertices get the number 0. */
    private int[] markCells(int[] number) {
        IntList kept = new IntList();
        for (int i = 0; i < shapes.size(); i++) {
            if (shapes.get(i).dimension() < highest) continue;
            kept.add(i);
            for (int k = start.get(i), end = k + shapes.get(i).vertexCount(); k < end; k++) number[nodes.get(k)] = 0;
        }
        return kept.toArray();
    }

    /** Numbers the marked nodes, and returns their coordinates. */
    private double[] renumber(int[] number) {
        double[] xyz = points.toArray();
        int used = 0;
        for (int node = 0; node < number.length; node++) {
            if (number[node] < 0) continue;
            for (int d = 0; d < 3; d++) xyz[3 * used + d] = xyz[3 * node + d];
            number[node] = used++;
        }
        return used == number.length ? xyz : Arrays.copyOf(xyz, 3 * used);
    }

    private static double[] flattened(double[] xyz, int dimension) {
        double size = 0;
        double spread = 0;
        for (int d = 0; d < 3; d++) {
            if (d < dimension) size = Math.max(size, extent(xyz, d));
            else spread = Math.max(spread, extent(xyz, d));
        }
        if (spread > 1e-7 * size) {
            throw new EddyException("The cells are " + dimension + "D but do not lie "
                    + (dimension == 1 ? "along the x axis" : "in a plane z = constant")
                    + ". If they are only the boundary, put the " + (dimension == 1 ? "surface" : "volume")
                    + " into a physical group too, and mesh with gmsh -" + (dimension + 1) + ".");
        }
        for (int d = dimension; d < 3; d++) for (int i = d; i < xyz.length; i += 3) xyz[i] = 0;
        return xyz;
    }

    private static double extent(double[] xyz, int axis) {
        double largest = 0;
        for (int i = axis; i < xyz.length; i += 3) largest = Math.max(largest, Math.abs(xyz[i] - xyz[axis]));
        return largest;
    }

    private Cells cells(int dimension, int[] kept, int[] number, double[] xyz) {
        IntList vertices = new IntList();
        Shape[] cellShapes = new Shape[kept.length];
        double[][] given = new double[kept.length][];
        for (int c = 0; c < kept.length; c++) {
            Shape shape = shapes.get(kept[c]);
            int first = start.get(kept[c]);
            int count = start.get(kept[c] + 1) - first;
            cellShapes[c] = shape;
            for (int k = 0; k < shape.vertexCount(); k++) vertices.add(number[nodes.get(first + k)]);
            if (count == shape.vertexCount()) continue;
            given[c] = new double[3 * shape.nodes.length];
            for (int k = 0; k < count; k++)
                for (int d = 0; d < dimension; d++) given[c][3 * k + d] = points.get(3 * nodes.get(first + k) + d);
            for (int k = count; k < shape.nodes.length; k++) CellGeometry.blend(shape, given[c], k);
        }
        Cells straight = new Cells(dimension, xyz, cellShapes, vertices.toArray(), null);
        boolean any = false;
        for (int c = 0; c < kept.length; c++) {
            if (given[c] == null) continue;
            double bend = 0;
            for (int i = 0; i < given[c].length; i++)
                bend = Math.max(bend, Math.abs(given[c][i] - straight.node(c, i / 3, i % 3)));
            Vector corner = straight.node(c, 0);
            double roundOff =
                    1e-8 * corner.minus(straight.node(c, 1)).norm() + Locator.LAST_PLACES * Math.ulp(corner.norm());
            if (bend <= roundOff) given[c] = null;
            else any = true;
        }
        return any ? straight.moved(xyz, given) : straight;
    }

    /** The side of a cell that a face is, or -1 if it belongs to a part that was not meshed. */
    private int side(Cells cells, Buckets around, int[] number, int face) {
        int[] wanted = IntStream.range(0, shapes.get(face).vertexCount())
                .map(k -> number[nodes.get(start.get(face) + k)])
                .sorted()
                .toArray();
        if (wanted[0] < 0) return -1;
        for (int i = around.start()[wanted[0]]; i < around.start()[wanted[0] + 1]; i++) {
            int c = around.items()[i];
            int[][] faces = cells.shapes()[c].faces;
            for (int k = 0; k < faces.length; k++) {
                boolean same = faces[k].length == wanted.length;
                for (int v : faces[k]) same &= Arrays.binarySearch(wanted, cells.vertex(c, v)) >= 0;
                if (same) return 8 * c + k;
            }
        }
        return -1;
    }
}
