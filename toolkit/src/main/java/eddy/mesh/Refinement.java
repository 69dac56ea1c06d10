package eddy.mesh;

import eddy.core.internal.DoubleList;
import eddy.core.internal.IntList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.IntStream;

/** Uniform refinement: the nodes of each cell become the vertices of its children. */
final class Refinement {
    private final Cells cells;
    private final int children;

    private Refinement(Cells cells) {
        this.cells = cells;
        children = 1 << cells.dimension();
    }

    static Mesh of(Mesh mesh) {
        Refinement r = new Refinement(mesh.cells.withoutPeriods());
        Map<String, int[]> sides = new LinkedHashMap<>();
        mesh.sides.forEach((name, group) -> sides.put(name, r.sides(group)));
        Map<String, int[]> regions = new LinkedHashMap<>();
        mesh.regions.forEach((name, group) -> regions.put(
                name,
                Arrays.stream(group)
                        .flatMap(c -> IntStream.range(0, r.children).map(j -> r.child(c, j)))
                        .sorted()
                        .toArray()));
        return new Mesh(
                r.refine(),
                sides,
                regions,
                mesh.twins.stream()
                        .map(t -> new Mesh.Twins(r.sides(t.from()), r.sides(t.to()), t.joined()))
                        .toList());
    }

    private int child(int cell, int j) {
        return j == 0 ? cell : cells.count() + (children - 1) * cell + j - 1;
    }

    private Cells refine() {
        // The new vertex of each node of each cell, numbered by the dimension of what the node is the middle of.
        int[][] nodes = new int[cells.count()][];
        DoubleList points = new DoubleList();
        for (double x : cells.points()) points.add(x);
        for (int c = 0; c < nodes.length; c++) {
            nodes[c] = new int[cells.shapes()[c].nodes.length];
            Arrays.fill(nodes[c], -1);
            System.arraycopy(cells.vertices(), cells.start()[c], nodes[c], 0, cells.shapes()[c].vertexCount());
        }
        int[] filled =
                Arrays.stream(cells.shapes()).mapToInt(Shape::vertexCount).toArray();
        for (int d = 1; d <= cells.dimension(); d++) {
            Entities entities = Entities.number(cells, d);
            int[] middle = new int[entities.count()];
            for (int c = 0; c < nodes.length; c++) {
                int[][] local = cells.shapes()[c].entities[d];
                for (int k = 0; k < local.length; k++) {
                    if (local[k].length != 1 << d) continue;
                    int e = entities.of(c, k);
                    if (middle[e] == 0) {
                        middle[e] = points.size() / 3;
                        for (int axis = 0; axis < 3; axis++) points.add(cells.node(c, filled[c], axis));
                    }
                    nodes[c][filled[c]++] = middle[e];
                }
            }
        }
        return connect(nodes, points.toArray());
    }

    private Cells connect(int[][] nodes, double[] points) {
        int n = cells.count();
        Shape[] shapes = new Shape[n * children];
        double[][] curved = cells.curved() == null ? null : new double[shapes.length][];
        IntList vertices = new IntList();
        CellMap map = new CellMap(cells);
        for (int c = 0; c < shapes.length; c++) {
            int parent = c < n ? c : (c - n) / (children - 1);
            Shape shape = cells.shapes()[parent];
            int[] corners = shape.children[c < n ? 0 : (c - n) % (children - 1) + 1];
            shapes[c] = shape;
            for (int node : corners) vertices.add(nodes[parent][node]);
            if (curved == null || !cells.isCurved(parent)) continue;
            curved[c] = new double[3 * shape.nodes.length];
            for (int k = 0; k < shape.nodes.length; k++) {
                CellGeometry.put(
                        curved[c],
                        k,
                        map.at(parent, shape.embed(corners, shape.nodes[k], shape.dimension()))
                                .point(),
                        3);
            }
        }
        return new Cells(cells.dimension(), points, shapes, vertices.toArray(), curved);
    }

    private int[] sides(int[] coarse) {
        IntList fine = new IntList();
        for (int side : coarse) {
            Shape shape = cells.shapes()[side >> 3];
            int outside = ~Shape.mask(shape.faces[side & 7]);
            for (int j = 0; j < children; j++) {
                int[] corners = shape.children[j];
                for (int k = 0; k < shape.faces.length; k++) {
                    if (Arrays.stream(shape.faces[k])
                            .allMatch(v -> (Shape.mask(shape.nodeVertices(corners[v])) & outside) == 0))
                        fine.add(8 * child(side >> 3, j) + k);
                }
            }
        }
        return fine.toArray();
    }
}
