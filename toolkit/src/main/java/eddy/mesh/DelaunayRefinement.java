package eddy.mesh;

import eddy.core.Progress;
import eddy.core.Vector;
import eddy.core.internal.DoubleList;
import eddy.core.internal.Require;
import eddy.mesh.Polygon.Side;
import java.awt.geom.Path2D;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.tinfour.common.IConstraint;
import org.tinfour.common.PolygonConstraint;
import org.tinfour.common.Vertex;
import org.tinfour.standard.IncrementalTin;
import org.tinfour.utils.TriangleCollector;

/**
 * Ruppert's Delaunay refinement, in rounds: each puts a point at the centre of the circumcircles that are too large, or
 * halves the boundary side that such a point would crowd. Tinfour makes the constrained triangulation of each round.
 */
final class DelaunayRefinement {
    private static final int ROUNDS = 60;
    private static final int SMOOTHING = 3;
    /** A triangle is thin if its circumradius is this many times its shortest edge: an angle below 23 degrees. */
    private static final double THIN = 1.3;
    /** Thin triangles are mended down to this part of the cell size; a sharp corner would never end. */
    private static final double SMALLEST = 0.02;

    /**
     * Tinfour's tolerances are not free of units: with short sides it takes any four points as lying on one circle. If
     * the shortest side is not between these, it is handed coordinates in which that is about 1.
     */
    private static final double SHORTEST_UNSCALED = 1e-3, LONGEST_UNSCALED = 1e3;

    private record Circle(Vector centre, double radius) {}

    private record Square(int level, long column, long row) {}

    private final List<List<Side>> loops = new ArrayList<>();
    private final List<Vector> inner = new ArrayList<>();
    private final ToDoubleFunction<Vector> size;
    /** The boundary's points, then the inner ones. */
    private final List<Vector> points = new ArrayList<>();

    private final List<int[]> triangles = new ArrayList<>();

    DelaunayRefinement(List<List<Side>> corners, ToDoubleFunction<Vector> size) {
        this.size = size;
        for (List<Side> loop : corners) {
            List<Side> sides = new ArrayList<>();
            for (int i = 0; i < loop.size(); i++)
                divide(loop.get(i), loop.get((i + 1) % loop.size()).start(), sides);
            loops.add(sides);
        }
    }

    /** Cuts a side into pieces of equal ∫ ds / size. */
    private void divide(Side side, Vector end, List<Side> out) {
        Vector span = end.minus(side.start());
        DoubleList places = new DoubleList();
        double s = 0;
        for (; s < 1; s += 0.05 * size.applyAsDouble(side.start().plus(span.times(s))) / span.norm()) {
            places.add(s);
            Require.memory("A mesh with cells this small", 1e3 * places.size());
        }
        double steps = places.size() - (s - 1) / (s - places.get(places.size() - 1));
        int pieces = (int) Math.max(1, Math.round(steps / 20));
        out.add(side);
        for (int k = 1; k < pieces; k++) {
            double at = steps * k / pieces;
            int i = Math.min((int) at, places.size() - 2);
            out.add(side.at(side.start()
                    .plus(span.times(places.get(i) + (at - i) * (places.get(i + 1) - places.get(i))))));
        }
    }

    Mesh mesh() {
        triangulate();
        for (int round = 0; round < ROUNDS && refine(); round++) triangulate();
        for (int round = 0; round < SMOOTHING; round++) {
            smooth();
            triangulate();
        }
        MeshBuilder builder = new MeshBuilder();
        points.forEach(builder::node);

        Map<Set<Integer>, Vector> bulges = new HashMap<>();
        int first = 0;
        for (List<Side> loop : loops) {
            for (int i = 0; i < loop.size(); i++) {
                int a = first + i;
                int b = first + (i + 1) % loop.size();
                builder.name(builder.cell(Shape.LINE, a, b), loop.get(i).name());
                if (loop.get(i).radius() > 0)
                    bulges.put(
                            Set.of(a, b),
                            loop.get(i)
                                    .onCircle(points.get(a).plus(points.get(b)).times(0.5)));
            }
            first += loop.size();
        }
        for (int[] t : triangles) {
            List<Set<Integer>> edges = List.of(Set.of(t[0], t[1]), Set.of(t[1], t[2]), Set.of(t[2], t[0]));
            IntStream middles = edges.stream().noneMatch(bulges::containsKey)
                    ? IntStream.empty()
                    : IntStream.range(0, 3)
                            .map(k -> builder.node(bulges.getOrDefault(
                                    edges.get(k),
                                    points.get(t[k])
                                            .plus(points.get(t[(k + 1) % 3]))
                                            .times(0.5))));
            builder.cell(
                    Shape.TRIANGLE, IntStream.concat(Arrays.stream(t), middles).toArray());
        }
        return builder.build();
    }

    private void triangulate() {
        Progress.checkInterrupt();
        points.clear();
        double shortest = shortestSide();
        boolean suits = shortest >= SHORTEST_UNSCALED && shortest <= LONGEST_UNSCALED;
        double scale = suits ? 1 : Math.scalb(1.0, -Math.getExponent(shortest));
        Vector origin = origin();
        Function<Vector, Vertex> vertex = p -> {
            points.add(p);
            return new Vertex((p.x() - origin.x()) * scale, (p.y() - origin.y()) * scale, 0, points.size() - 1);
        };
        List<IConstraint> constraints = new ArrayList<>();
        for (List<Side> loop : loops) {
            List<Vertex> vertices = new ArrayList<>();
            Vector first = loop.get(0).start();
            double area = 0;
            for (int i = 0; i < loop.size(); i++) {
                Vector next = loop.get((i + 1) % loop.size()).start();
                area += loop.get(i)
                        .start()
                        .minus(first)
                        .cross(next.minus(first))
                        .z();
                vertices.add(vertex.apply(loop.get(i).start()));
            }
            // The region is on the left of each side.
            if (area > 0 != constraints.isEmpty()) Collections.reverse(vertices);
            PolygonConstraint constraint = new PolygonConstraint(vertices);
            constraint.complete();
            constraints.add(constraint);
        }
        IncrementalTin tin = new IncrementalTin(shortest * scale);
        List<Vertex> vertices = new ArrayList<>(inner.stream().map(vertex).toList());
        if (vertices.size() > 16) new org.tinfour.utils.HilbertSort().sort(vertices);
        constraints.forEach(c -> vertices.addAll(0, c.getVertices()));
        tin.add(vertices, null);
        tin.addConstraints(constraints, false);
        triangles.clear();
        TriangleCollector.visitTrianglesConstrained(
                tin, t -> triangles.add(new int[] {t[0].getIndex(), t[1].getIndex(), t[2].getIndex()}));
        tin.dispose();
    }

    private double shortestSide() {
        double shortest = Double.POSITIVE_INFINITY;
        for (List<Side> loop : loops)
            for (int i = 0; i < loop.size(); i++)
                shortest = Math.min(
                        shortest,
                        loop.get((i + 1) % loop.size())
                                .start()
                                .minus(loop.get(i).start())
                                .norm());
        return shortest;
    }

    /** The point of the box around the outline that is nearest to (0, 0). */
    private Vector origin() {
        double[] nearest = new double[2];
        for (int d = 0; d < 2; d++) {
            int axis = d;
            var range =
                    loops.get(0).stream().mapToDouble(s -> s.start().get(axis)).summaryStatistics();
            nearest[d] = Math.max(range.getMin(), Math.min(0, range.getMax()));
        }
        return Vector.of(nearest);
    }

    private Optional<Circle> tooLarge(int[] t) {
        Vector a = points.get(t[0]);
        Vector b = points.get(t[1]).minus(a);
        Vector c = points.get(t[2]).minus(a);
        Vector offset = new Vector(c.y() * b.dot(b) - b.y() * c.dot(c), b.x() * c.dot(c) - c.x() * b.dot(b))
                .times(0.5 / b.cross(c).z());
        double h = size.applyAsDouble(a.plus(b.plus(c).times(1.0 / 3)));
        double shortest = Math.min(b.minus(c).norm(), Math.min(b.norm(), c.norm()));
        return offset.norm() > 0.75 * h || (offset.norm() > THIN * shortest && shortest > SMALLEST * h)
                ? Optional.of(new Circle(a.plus(offset), offset.norm()))
                : Optional.empty();
    }

    private boolean refine() {
        List<Circle> circles = triangles.stream()
                .flatMap(t -> tooLarge(t).stream())
                .sorted(Comparator.comparingDouble(c -> -c.radius))
                .toList();
        Require.memory("A mesh with cells this small", 2e3 * (triangles.size() + 2.0 * circles.size()));
        Path2D region = new Path2D.Double(Path2D.WIND_EVEN_ODD);
        loops.forEach(loop -> region.append(Polygon.path(loop), false));
        Map<Square, List<Vector>> added = new HashMap<>();
        TreeSet<Integer> levels = new TreeSet<>();
        Set<Side> halved = new HashSet<>();
        int before = inner.size();
        for (Circle circle : circles) {
            if (isNear(added, levels, circle)
                    || crowds(circle, halved)
                    || !region.contains(circle.centre.x(), circle.centre.y())) continue;
            int level = Math.getExponent(circle.radius) + 1;
            levels.add(level);
            added.computeIfAbsent(square(level, circle.centre, 0, 0), key -> new ArrayList<>())
                    .add(circle.centre);
            inner.add(circle.centre);
        }
        for (List<Side> loop : loops) {
            for (int i = loop.size() - 1; i >= 0; i--) {
                if (halved.contains(loop.get(i)))
                    loop.add(
                            i + 1,
                            loop.get(i)
                                    .at(loop.get(i)
                                            .start()
                                            .plus(loop.get((i + 1) % loop.size())
                                                    .start())
                                            .times(0.5)));
            }
        }
        return inner.size() > before || !halved.isEmpty();
    }

    private static Square square(int level, Vector p, int right, int up) {
        return new Square(
                level,
                (long) Math.floor(Math.scalb(p.x(), -level)) + right,
                (long) Math.floor(Math.scalb(p.y(), -level)) + up);
    }

    /** Whether this round has put a point into the circle already. */
    private static boolean isNear(Map<Square, List<Vector>> added, Set<Integer> levels, Circle circle) {
        for (int level : levels) {
            for (int k = 0; k < 9; k++) {
                for (Vector p : added.getOrDefault(square(level, circle.centre, k % 3 - 1, k / 3 - 1), List.of()))
                    if (p.minus(circle.centre).norm() < circle.radius) return true;
            }
        }
        return false;
    }

    /** Whether the centre lies in the circle on a boundary side; such a side is marked, unless it is tiny. */
    private boolean crowds(Circle circle, Set<Side> halved) {
        boolean any = false;
        for (List<Side> loop : loops) {
            for (int i = 0; i < loop.size(); i++) {
                Vector a = loop.get(i).start();
                Vector b = loop.get(i + 1 < loop.size() ? i + 1 : 0).start();
                Vector p = circle.centre;
                if ((a.x() - p.x()) * (b.x() - p.x()) + (a.y() - p.y()) * (b.y() - p.y()) > 0) continue;
                any = true;
                if (b.minus(a).norm() > SMALLEST * size.applyAsDouble(a)) halved.add(loop.get(i));
            }
        }
        return any;
    }

    /** Moves each inner point to the mean of its triangles' centroids. */
    private void smooth() {
        int first = points.size() - inner.size();
        Vector[] sums = new Vector[points.size()];
        int[] counts = new int[points.size()];
        for (int[] t : triangles) {
            Vector centroid = points.get(t[0])
                    .plus(points.get(t[1]))
                    .plus(points.get(t[2]))
                    .times(1.0 / 3);
            for (int v : t) sums[v] = counts[v]++ == 0 ? centroid : sums[v].plus(centroid);
        }
        for (int v = first; v < points.size(); v++)
            if (counts[v] > 0) inner.set(v - first, sums[v].times(1.0 / counts[v]));
    }
}
