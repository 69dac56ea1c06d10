package eddy.mesh;

import eddy.core.EddyException;
import eddy.core.Vector;
import eddy.core.internal.Require;
import eddy.expr.Expression;
import eddy.expr.Formula;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;

/** A solid shape in the plane, which {@link Domain#without} takes out of a rectangle. It may reach beyond the sides. */
public final class Body {
    private final DoubleBinaryOperator distance;
    private final DoubleFunction<List<Vector>> outline;

    private Body(DoubleBinaryOperator distance, DoubleFunction<List<Vector>> outline) {
        this.distance = distance;
        this.outline = outline;
    }

    /** A disc, by its centre and radius. */
    public static Body circle(double x, double y, double radius) {
        Require.positive("radius", radius);
        finite(x, y);
        return new Body((px, py) -> Math.hypot(px - x, py - y) - radius, spacing -> {
            int n = 2 * (int) Math.max(3, Math.round(2.5 * radius / spacing));
            return IntStream.range(0, n)
                    .mapToObj(k -> new Vector(
                            x + radius * Math.cos(2 * Math.PI * k / n), y + radius * Math.sin(2 * Math.PI * k / n)))
                    .toList();
        });
    }

    /** From the lower left to the upper right corner. */
    public static Body rectangle(double x0, double y0, double x1, double y1) {
        if (!(x0 < x1 && y0 < y1))
            throw new EddyException(
                    "A rectangle goes from its lower left corner to its upper right: (x0, y0, x1, y1).");
        return polygon(x0, y0, x1, y0, x1, y1, x0, y1);
    }

    /** A polygon through the corners x0, y0, x1, y1 and so on, in either sense. */
    public static Body polygon(double... corners) {
        if (corners.length < 6 || corners.length % 2 == 1)
            throw new EddyException(
                    "A polygon needs x and y of three or more corners, not " + corners.length + " numbers.");
        finite(corners);
        double[] c = corners.clone();
        return new Body((x, y) -> polygonDistance(c, x, y), spacing -> {
            List<Vector> points = new ArrayList<>();
            for (int k = 0; k < c.length; k += 2) {
                double ex = c[(k + 2) % c.length] - c[k], ey = c[(k + 3) % c.length] - c[k + 1];
                // Counted along the longer axis, so that an edge through lattice nodes gets those nodes.
                long n = Math.max(1, Math.round(Math.max(Math.abs(ex), Math.abs(ey)) / spacing));
                for (long i = 0; i < n; i++)
                    points.add(new Vector(c[k] + ex * (double) i / n, c[k + 1] + ey * (double) i / n));
            }
            return points;
        });
    }

    /** The region where a smooth formula in x and y is negative, such as {@code "x^2/4 + y^2 - 1"}. */
    public static Body levelSet(Expression negativeInside) {
        Formula f = negativeInside.formula().ofRank(0, "A body's level set");
        return new Body(
                (x, y) -> {
                    double e = 1e-7 * Math.max(1e-3, Math.abs(x) + Math.abs(y));
                    double value = f.at(x, y);
                    double slope = Math.hypot(f.at(x + e, y) - value, f.at(x, y + e) - value) / e;
                    return value / Math.max(slope, 1e-100);
                },
                spacing -> List.of());
    }

    private static void finite(double... coordinates) {
        if (!Arrays.stream(coordinates).allMatch(Double::isFinite))
            throw new EddyException("A body's coordinates must be finite, not " + Arrays.toString(coordinates) + ".");
    }

    private static double polygonDistance(double[] c, double x, double y) {
        double least = Double.POSITIVE_INFINITY;
        boolean inside = false;
        for (int k = 0; k < c.length; k += 2) {
            double nextY = c[(k + 3) % c.length];
            double ex = c[(k + 2) % c.length] - c[k], ey = nextY - c[k + 1], px = x - c[k], py = y - c[k + 1];
            double t = Math.max(0, Math.min(1, (px * ex + py * ey) / Math.max(ex * ex + ey * ey, Double.MIN_NORMAL)));
            least = Math.min(least, (px - t * ex) * (px - t * ex) + (py - t * ey) * (py - t * ey));
            if ((c[k + 1] > y) != (nextY > y) && px < ex * py / ey) inside = !inside;
        }
        return inside ? -Math.sqrt(least) : Math.sqrt(least);
    }

    /** The distance from the surface, negative inside. For a level set it is right to first order. */
    public double distance(double x, double y) {
        return distance.applyAsDouble(x, y);
    }

    /** Points about a spacing apart on the surface, corners included; none for a level set, which has to be searched. */
    public List<Vector> outline(double spacing) {
        return outline.apply(Require.positive("spacing", spacing));
    }
}
