package eddy.mesh;

import eddy.core.EddyException;
import eddy.core.Vector;
import eddy.core.internal.Require;
import eddy.core.internal.Text;
import eddy.expr.Expression;
import eddy.expr.Formula;
import eddy.expr.Formulas;
import eddy.plot.Curve;
import java.awt.geom.Line2D;
import java.awt.geom.Path2D;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A polygon with circular or polygonal holes, to be meshed with triangles. Cells at a circle are curved, and grow from there
 * by a quarter of the distance. Each call returns a new polygon.
 */
public final class Polygon {
    /** A piece of the boundary from a point to the next one's. It is an arc if the radius is positive. */
    record Side(Vector start, String name, Vector centre, double radius) {
        Side at(Vector point) {
            return new Side(radius > 0 ? onCircle(point) : point, name, centre, radius);
        }

        Vector onCircle(Vector point) {
            return centre.plus(
                    point.minus(centre).times(radius / point.minus(centre).norm()));
        }
    }

    private static final int CIRCLE_SIDES = 24;
    /** Corners in a row that are closer than this part of their loop's size differ by round-off, and are one. */
    private static final double SAME = 1e-12;

    /** The outline, then the holes. */
    private final List<List<Side>> loops;

    private Polygon(List<List<Side>> loops) {
        this.loops = loops;
        List<Line2D> lines = loops.stream()
                .flatMap(loop -> IntStream.range(0, loop.size())
                        .mapToObj(i -> line(loop.get(i).start, loop.get((i + 1) % loop.size()).start)))
                .toList();
        for (int i = 0; i < lines.size(); i++) {
            for (int j = 0; j < i; j++) {
                Line2D a = lines.get(i);
                Line2D b = lines.get(j);
                if (a.intersectsLine(b)
                        && a.getP1().equals(b.getP2()) == a.getP2().equals(b.getP1())) {
                    throw new EddyException(
                            "The polygon's boundary touches or crosses itself near " + new Vector(a.getX1(), a.getY1())
                                    + ". List the corners in order, each once, and keep holes apart and inside.");
                }
            }
        }
        for (List<Side> hole : loops.subList(1, loops.size())) {
            Vector p = hole.get(0).start;
            if (!path(loops.get(0)).contains(p.x(), p.y())
                    || loops.stream()
                            .skip(1)
                            .anyMatch(
                                    other -> !other.equals(hole) && path(other).contains(p.x(), p.y()))) {
                throw new EddyException(
                        "The hole \"" + hole.get(0).name + "\" is outside the polygon, or inside another hole.");
            }
        }
    }

    private static Line2D line(Vector a, Vector b) {
        return new Line2D.Double(a.x(), a.y(), b.x(), b.y());
    }

    static Path2D path(List<Side> loop) {
        Path2D path = new Path2D.Double(Path2D.WIND_EVEN_ODD);
        path.moveTo(loop.get(0).start.x(), loop.get(0).start.y());
        for (Side side : loop) path.lineTo(side.start.x(), side.start.y());
        path.closePath();
        return path;
    }

    private static List<Side> loop(String name, double... xy) {
        if (xy.length < 6 || xy.length % 2 == 1 || !Arrays.stream(xy).allMatch(Double::isFinite))
            throw new EddyException(
                    "A polygon needs x and y of three corners or more, not " + Arrays.toString(xy) + ".");
        List<Vector> corners = IntStream.range(0, xy.length / 2)
                .mapToObj(i -> new Vector(xy[2 * i], xy[2 * i + 1]))
                .toList();
        double reach = corners.stream()
                .mapToDouble(p -> p.minus(corners.get(0)).norm())
                .max()
                .orElseThrow();
        List<Side> sides = new ArrayList<>();
        for (int i = 0; i < corners.size(); i++) {
            boolean repeated =
                    corners.get((i + 1) % corners.size()).minus(corners.get(i)).norm() <= SAME * reach;
            if (!repeated) sides.add(new Side(corners.get(i), name, new Vector(0, 0), 0));
        }
        if (sides.size() < 3)
            throw new EddyException("A polygon needs three different corners, not " + Arrays.toString(xy) + ".");
        return List.copyOf(sides);
    }

    /** The polygon with these corners, as x0, y0, x1, y1 and so on, either way round; the first may be repeated at the end. All its sides are named "wall". */
    public static Polygon of(double... corners) {
        return new Polygon(List.of(loop("wall", corners)));
    }

    /** With a name for each side, starting with that from the first corner to the second. Sides may share one. */
    public Polygon sides(String... names) {
        List<Side> outline = loops.get(0);
        if (names.length != outline.size())
            throw new EddyException(
                    "The polygon has " + outline.size() + " sides, but got " + names.length + " names.");
        List<List<Side>> all = new ArrayList<>(loops);
        all.set(
                0,
                IntStream.range(0, names.length)
                        .mapToObj(i -> new Side(outline.get(i).start, names[i], new Vector(0, 0), 0))
                        .toList());
        return new Polygon(all);
    }

    /** With a polygonal hole. */
    public Polygon hole(String name, double... corners) {
        return with(loop(name, corners));
    }

    /** With a hole whose corners are a curve's samples, such as the outline that {@code Data.airfoil} reads. */
    public Polygon hole(String name, Curve outline) {
        return hole(
                name,
                IntStream.range(0, 2 * outline.count())
                        .mapToDouble(i -> i % 2 == 0 ? outline.x(i / 2) : outline.y(i / 2))
                        .toArray());
    }

    /** With a circular hole. */
    public Polygon circularHole(String name, double x, double y, double radius) {
        Side arc = new Side(new Vector(x, y), name, new Vector(x, y), Require.positive("radius", radius));
        return with(IntStream.range(0, CIRCLE_SIDES)
                .mapToObj(i -> arc.at(new Vector(
                        x + Math.cos(2 * Math.PI * i / CIRCLE_SIDES), y + Math.sin(2 * Math.PI * i / CIRCLE_SIDES))))
                .toList());
    }

    private Polygon with(List<Side> hole) {
        return new Polygon(Stream.concat(loops.stream(), Stream.of(hole)).toList());
    }

    /** A mesh whose edges are about this long, or shorter where the boundary needs it. */
    public Mesh triangles(double size) {
        return triangles(Formulas.formula(size));
    }

    /** A mesh whose edges are about as long as a formula in x and y says. */
    public Mesh triangles(Expression size) {
        Formula given = size.formula().ofRank(0, "The cell size");
        List<Side> circles = loops.stream()
                .map(loop -> loop.get(0))
                .filter(side -> side.radius > 0)
                .toList();
        return Require.heap(
                "The polygon's mesh",
                () -> new DelaunayRefinement(loops, p -> {
                            double h = given.value(0, p.x(), p.y(), 0, 0);
                            if (!(h > 0))
                                throw new EddyException("The cell size must be positive, but it is " + Text.number(h)
                                        + " at " + p + ".");
                            for (Side c : circles)
                                h = Math.min(
                                        h,
                                        2 * Math.PI * c.radius / CIRCLE_SIDES
                                                + 0.25
                                                        * Math.abs(p.minus(c.centre)
                                                                        .norm()
                                                                - c.radius));
                            return h;
                        })
                        .mesh());
    }

    @Override
    public String toString() {
        return "polygon with " + loops.get(0).size() + " sides and " + (loops.size() - 1) + " holes";
    }
}
