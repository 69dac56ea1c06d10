package eddy.mesh;

import eddy.core.EddyException;
import eddy.core.Progress;
import eddy.core.internal.Indices;
import eddy.core.internal.IntList;
import eddy.core.internal.Require;
import eddy.core.internal.Text;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * Rivara's refinement of simplices: a cell is cut in two through the middle of its longest edge, and so is every
 * cell that has a cut edge, until none is left. No angle of a triangle falls below half of the smallest at the
 * start. A half has its parent's vertices with the middle in place of one, so that its faces keep their numbers.
 */
final class Bisection {
    private final Mesh mesh;
    private final Shape shape;
    private final int corners;
    private final CutEdges edges;
    private final CellMap map;
    /** For each vertex of the shape, the bit of the face that does not hold it. */
    private final int[] opposite;

    private int count;
    private int[] vertices;
    /**
     * For each cell: the mesh's cell that it lies in, the next cell in that one or -1, and the bits of its faces that
     * lie in that one's.
     */
    private int[] origin;

    private int[] next;
    private int[] outerFaces;
    /** For each cell of a curved origin, its vertices' reference coordinates there; null for the others. */
    private double[][][] reference;

    private Bisection(Mesh mesh) {
        this.mesh = mesh;
        shape = mesh.shape(0);
        corners = shape.vertexCount();
        // Boundaries that wait to be joined are cut alike too.
        List<Mesh.Twins> all = mesh.twins.stream()
                .map(t -> new Mesh.Twins(t.from(), t.to(), true))
                .toList();
        edges = new CutEdges(
                all.size() == mesh.periods().size()
                        ? mesh.cells
                        : new Mesh(mesh.cells, mesh.sides, mesh.regions, all).cells);
        map = mesh.cellMap();
        opposite = new int[corners];
        for (int v = 0; v < corners; v++)
            for (int f = 0; f < corners; f++) if ((Shape.mask(shape.faces[f]) & (1 << v)) == 0) opposite[v] = 1 << f;
        count = mesh.cellCount();
        vertices = mesh.cells.vertices().clone();
        origin = Indices.upTo(count);
        next = new int[count];
        Arrays.fill(next, -1);
        outerFaces = new int[count];
        Arrays.fill(outerFaces, (1 << corners) - 1);
        reference = new double[count][][];
        for (int c = 0; c < count; c++) if (mesh.isCurved(c)) reference[c] = Arrays.copyOf(shape.nodes, corners);
    }

    /** With these cells cut, and as many more as leave no vertex hanging. */
    static Mesh of(Mesh mesh, int[] chosen) {
        if (mesh.hasHangingNodes())
            throw new EddyException(
                    "A mesh with hanging nodes cannot be bisected. Bisect the mesh that it was refined from.");
        if (!mesh.shapes().stream().allMatch(Shape::isSimplex))
            throw new EddyException("Bisection is for lines, triangles and tetrahedra, but the mesh has "
                    + mesh.shapes() + ". Use triangulated() first, or refined(p -> ...), which leaves hanging nodes.");
        Bisection bisection = new Bisection(mesh);
        for (int cell : chosen) bisection.cut(cell);
        bisection.close();
        return bisection.result();
    }

    /**
     * The fewest cells that hold this part of the sum of the squared indicators (Dörfler's marking), in ascending
     * order.
     */
    static int[] marked(double[] indicator, double fraction, int cellCount) {
        if (indicator.length != cellCount)
            throw new EddyException("The indicator has " + indicator.length + " numbers, but the mesh " + cellCount
                    + " cells. Compute it from a field of this mesh.");
        if (!(fraction > 0 && fraction <= 1))
            throw new EddyException("The part of the error that is refined must be above 0 and at most 1, not "
                    + Text.number(fraction) + ".");
        double[] sorted = indicator.clone();
        Arrays.sort(sorted);
        double largest = sorted[cellCount - 1];
        if (!(sorted[0] >= 0 && Double.isFinite(largest)))
            throw new EddyException("An error indicator must be finite and not negative, but this has "
                    + (sorted[0] < 0 ? sorted[0] : largest) + ".");
        // With nothing to choose by, all cells are cut, so that a loop up to a size ends.
        if (largest == 0 || fraction == 1) return Indices.upTo(cellCount);
        double total = 0;
        for (double value : sorted) total += (value / largest) * (value / largest);
        int first = cellCount;
        for (double sum = 0; first > 0 && sum < fraction * total; ) sum += Math.pow(sorted[--first] / largest, 2);
        int ties = 0;
        while (first + ties < cellCount && sorted[first + ties] == sorted[first]) ties++;
        IntList chosen = new IntList();
        for (int c = 0; c < cellCount; c++)
            if (indicator[c] > sorted[first] || (indicator[c] == sorted[first] && ties-- > 0)) chosen.add(c);
        return chosen.toArray();
    }

    private void close() {
        for (int before = 0; before < count; ) {
            Progress.checkInterrupt();
            before = count;
            for (int cell = 0; cell < count; cell++) while (hasCutEdge(cell)) cut(cell);
        }
    }

    private boolean hasCutEdge(int cell) {
        for (int[] edge : shape.entities[1]) if (edges.isCut(vertex(cell, edge[0]), vertex(cell, edge[1]))) return true;
        return false;
    }

    private int vertex(int cell, int corner) {
        return vertices[corners * cell + corner];
    }

    private void cut(int cell) {
        int[] longest = shape.entities[1][0];
        for (int[] edge : shape.entities[1])
            if (edges.isLonger(
                    vertex(cell, edge[0]), vertex(cell, edge[1]), vertex(cell, longest[0]), vertex(cell, longest[1])))
                longest = edge;
        int a = longest[0];
        int b = longest[1];
        if (edges.isTooShort(vertex(cell, a), vertex(cell, b)))
            throw new EddyException(
                    "The cells near " + mesh.cellCentre(origin[cell])
                            + " are too small to be cut again. The solution is singular there: round the corner or smooth the data, or stop earlier.");
        int known = edges.vertexCount();
        int middle = edges.cut(vertex(cell, a), vertex(cell, b));
        int half = copy(cell);
        vertices[corners * cell + b] = vertices[corners * half + a] = middle;
        outerFaces[cell] &= ~opposite[a];
        outerFaces[half] &= ~opposite[b];
        double[][] places = reference[cell];
        if (places == null) return;
        double[] between = new double[3];
        Arrays.setAll(between, axis -> (places[a][axis] + places[b][axis]) / 2);
        double[][] others = reference[half] = places.clone();
        places[b] = others[a] = between;
        if (middle >= known) edges.move(middle, map.at(origin[cell], between).point());
    }

    /** A new cell like this one, which follows it in its origin. */
    private int copy(int cell) {
        if (count == origin.length) {
            int room = 2 * count;
            vertices =
                    Arrays.copyOf(vertices, Require.length("A mesh of " + room + " cells", (double) corners * room, 4));
            origin = Arrays.copyOf(origin, room);
            next = Arrays.copyOf(next, room);
            outerFaces = Arrays.copyOf(outerFaces, room);
            reference = Arrays.copyOf(reference, room);
        }
        int copy = count++;
        System.arraycopy(vertices, corners * cell, vertices, corners * copy, corners);
        origin[copy] = origin[cell];
        outerFaces[copy] = outerFaces[cell];
        next[copy] = next[cell];
        next[cell] = copy;
        return copy;
    }

    /** The pieces of each cell follow each other, so that cells with near numbers stay near. */
    private Mesh result() {
        int[] order = new int[count];
        int[] first = new int[mesh.cellCount() + 1];
        for (int parent = 0, k = 0; parent < mesh.cellCount(); parent++) {
            for (int cell = parent; cell >= 0; cell = next[cell]) order[k++] = cell;
            first[parent + 1] = k;
        }
        UnaryOperator<int[]> fine = coarse -> {
            IntList found = new IntList();
            for (int side : coarse)
                for (int k = first[side >> 3]; k < first[(side >> 3) + 1]; k++)
                    if ((outerFaces[order[k]] & (1 << (side & 7))) != 0) found.add(8 * k + (side & 7));
            return found.toArray();
        };
        Map<String, int[]> sides = new LinkedHashMap<>(mesh.sides);
        sides.replaceAll((name, group) -> fine.apply(group));
        Map<String, int[]> regions = new LinkedHashMap<>(mesh.regions);
        regions.replaceAll((name, group) -> Arrays.stream(group)
                .flatMap(c -> IntStream.range(first[c], first[c + 1]))
                .toArray());
        List<Mesh.Twins> twins = mesh.twins.stream()
                .map(t -> new Mesh.Twins(fine.apply(t.from()), fine.apply(t.to()), t.joined()))
                .toList();
        return new Mesh(cells(order), sides, regions, twins);
    }

    private Cells cells(int[] order) {
        int[] sorted = new int[corners * count];
        for (int k = 0; k < count; k++) System.arraycopy(vertices, corners * order[k], sorted, corners * k, corners);
        Shape[] shapes = new Shape[count];
        Arrays.fill(shapes, shape);
        double[][] curved = mesh.cells.curved() == null ? null : new double[count][];
        for (int k = 0; curved != null && k < count; k++) {
            double[][] places = reference[order[k]];
            if (places != null) curved[k] = nodes(origin[order[k]], places);
        }
        return new Cells(mesh.dimension(), edges.points(), shapes, sorted, curved);
    }

    /** The nodes of a part of a curved cell, given by its vertices' reference coordinates. */
    private double[] nodes(int parent, double[][] places) {
        double[] nodes = new double[3 * shape.nodes.length];
        for (int n = 0; n < shape.nodes.length; n++) {
            double[] place = new double[3];
            for (int v : shape.nodeVertices[n])
                for (int axis = 0; axis < 3; axis++) place[axis] += places[v][axis] / shape.nodeVertices[n].length;
            CellGeometry.put(nodes, n, map.at(parent, place).point(), 3);
        }
        return nodes;
    }
}
