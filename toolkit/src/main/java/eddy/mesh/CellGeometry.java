package eddy.mesh;

import eddy.core.EddyException;
import eddy.core.Vector;
import eddy.core.internal.Parallel;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;

/** Measures, checks and moves the cells of a mesh. */
final class CellGeometry {
    private CellGeometry() {}

    static double[] measure(Cells cells, double[] centres) {
        double[] measures = new double[cells.count()];
        Quadrature[] straight = Arrays.stream(Shape.values())
                .map(s -> Quadrature.of(s, s.isSimplex() ? 1 : 3))
                .toArray(Quadrature[]::new);
        Quadrature[] curved = new Quadrature[straight.length];
        if (cells.curved() != null) Arrays.setAll(curved, s -> Quadrature.of(Shape.values()[s], 5));
        Parallel.range(cells.count(), 2048, (from, to) -> {
            CellMap map = new CellMap(cells);
            for (int c = from; c < to; c++) {
                Quadrature rule = (cells.isCurved(c) ? curved : straight)[cells.shapes()[c].ordinal()];
                for (int q = 0; q < rule.size(); q++) {
                    double weight =
                            rule.weights()[q] * map.at(c, rule.points()[q]).determinant();
                    measures[c] += weight;
                    for (int d = 0; d < 3; d++) centres[3 * c + d] += weight * map.coordinate(d);
                }
                for (int d = 0; d < 3; d++) centres[3 * c + d] /= measures[c];
            }
        });
        return measures;
    }

    /** Refuses a cell whose map is not one to one. */
    static void check(Cells cells) {
        Quadrature[] rules =
                Arrays.stream(Shape.values()).map(s -> Quadrature.of(s, 2)).toArray(Quadrature[]::new);
        Parallel.range(cells.count(), 2048, (from, to) -> {
            CellMap map = new CellMap(cells);
            for (int c = from; c < to; c++) {
                Shape shape = cells.shapes()[c];
                double size = extent(cells, c);
                double least = 1e-13 * size * (cells.dimension() > 1 ? size : 1) * (cells.dimension() > 2 ? size : 1);
                for (double[] point : rules[shape.ordinal()].points()) {
                    double determinant = map.determinant(c, point);
                    if (!(determinant > least)) {
                        throw new EddyException(
                                "Cell " + c + " at " + map.at(c, shape.centre()).point() + " is "
                                        + (determinant < -least ? "inverted" : "flat")
                                        + ". Mend the mesh there, or move its vertices less.");
                    }
                    if (shape.isSimplex() && !cells.isCurved(c)) break;
                }
            }
        });
    }

    private static double extent(Cells cells, int cell) {
        double[] points = cells.points();
        int first = 3 * cells.vertex(cell, 0);
        double size = 0;
        for (int i = cells.start()[cell] + 1; i < cells.start()[cell + 1]; i++) {
            int v = 3 * cells.vertices()[i];
            for (int d = 0; d < cells.dimension(); d++)
                size = Math.max(size, Math.abs(points[v + d] - points[first + d]));
        }
        return size;
    }

    static Cells curved(Cells cells) {
        double[][] curved = new double[cells.count()][];
        for (int c = 0; c < curved.length; c++) {
            curved[c] = new double[3 * cells.shapes()[c].nodes.length];
            for (int i = 0; i < curved[c].length; i++) curved[c][i] = cells.node(c, i / 3, i % 3);
        }
        return cells.moved(cells.points(), curved);
    }

    static double[] movedPoints(Cells cells, Mesh.Move move) {
        double[] points = new double[cells.points().length];
        for (int v = 0; v < points.length / 3; v++) put(points, v, move.apply(v, cells.point(v)), cells.dimension());
        return points;
    }

    static void put(double[] points, int index, Vector point, int dimension) {
        for (int d = 0; d < dimension; d++) points[3 * index + d] = point.get(d);
    }

    static Cells mapped(Cells cells, UnaryOperator<Vector> map) {
        double[][] curved = cells.curved() == null ? null : new double[cells.count()][];
        for (int c = 0; curved != null && c < curved.length; c++) {
            if (!cells.isCurved(c)) continue;
            curved[c] = new double[3 * cells.shapes()[c].nodes.length];
            for (int n = 0; n < curved[c].length / 3; n++)
                put(curved[c], n, map.apply(cells.node(c, n)), cells.dimension());
        }
        return cells.moved(movedPoints(cells, (v, p) -> map.apply(p)), curved);
    }

    static Cells snapped(Cells cells, int[] vertices, int[] sides, UnaryOperator<Vector> projection) {
        double[] points = cells.points().clone();
        for (int v : vertices) put(points, v, projection.apply(cells.point(v)), cells.dimension());
        Cells straight = cells.moved(points, null);
        if (cells.curved() == null) return straight;
        Set<Set<Integer>> onBoundary = new HashSet<>();
        for (int side : sides) {
            Shape shape = cells.shapes()[side >> 3];
            for (int n = 0; n < shape.nodes.length; n++) {
                if ((Shape.mask(shape.nodeVertices[n]) & ~Shape.mask(shape.faces[side & 7])) == 0)
                    onBoundary.add(ends(cells, side >> 3, n));
            }
        }
        Cells before = cells.moved(cells.points(), null);
        double[][] curved = new double[cells.count()][];
        for (int c = 0; c < curved.length; c++) {
            if (!cells.isCurved(c)) continue;
            Shape shape = cells.shapes()[c];
            double[] shifts = new double[3 * shape.nodes.length];
            curved[c] = new double[shifts.length];
            for (int n = 0; n < shape.nodes.length; n++) {
                // A node inside a face or a cell follows those around it.
                if (shape.nodeVertices[n].length > 2) blend(shape, shifts, n);
                Vector carried = cells.node(c, n).plus(straight.node(c, n)).minus(before.node(c, n));
                Vector place = onBoundary.contains(ends(cells, c, n))
                        ? projection.apply(cells.node(c, n))
                        : carried.plus(new Vector(shifts[3 * n], shifts[3 * n + 1], shifts[3 * n + 2]));
                put(shifts, n, place.minus(carried), cells.dimension());
                put(curved[c], n, place, cells.dimension());
            }
        }
        return cells.moved(points, curved);
    }

    private static Set<Integer> ends(Cells cells, int cell, int node) {
        return Arrays.stream(cells.shapes()[cell].nodeVertices[node])
                .mapToObj(v -> cells.vertex(cell, v))
                .collect(Collectors.toSet());
    }

    /**
     * Puts the middle of a four-sided face or a hexahedron where transfinite interpolation of the nodes around it does.
     */
    static void blend(Shape shape, double[] nodes, int node) {
        int[] around = shape.nodeVertices[node];
        Arrays.fill(nodes, 3 * node, 3 * node + 3, 0);
        for (int n = 0; n < node; n++) {
            if ((Shape.mask(shape.nodeVertices[n]) & ~Shape.mask(around)) != 0) continue;
            double share = (double) shape.nodeVertices[n].length / around.length;
            for (int d = 0; d < 3; d++) nodes[3 * node + d] += (share == 0.25 ? -share : share) * nodes[3 * n + d];
        }
    }

    static Mesh.Move perturbation(Mesh mesh, double fraction, long seed) {
        boolean[] fixed = new boolean[mesh.vertexCount()];
        Faces plain = mesh.withoutPeriods().faces();
        for (int f : plain.boundary()) for (int v : plain.vertices(f)) fixed[v] = true;
        double[] shortest = shortestEdges(mesh.cells);
        SplittableRandom random = new SplittableRandom(seed);
        return (v, p) -> fixed[v]
                ? p
                : p.plus(Vector.of(random.doubles(mesh.dimension(), -1, 1).toArray())
                        .times(fraction * shortest[v]));
    }

    static double[] shortestEdges(Cells cells) {
        double[] shortest = new double[cells.points().length / 3];
        Arrays.fill(shortest, Double.POSITIVE_INFINITY);
        for (int c = 0; c < cells.count(); c++) {
            for (int[] edge : cells.shapes()[c].entities[1]) {
                double length =
                        cells.node(c, edge[0]).minus(cells.node(c, edge[1])).norm();
                for (int v : edge) shortest[cells.vertex(c, v)] = Math.min(shortest[cells.vertex(c, v)], length);
            }
        }
        return shortest;
    }
}
