package eddy.fem;

import eddy.core.Vector;
import eddy.core.internal.DoubleList;
import eddy.mesh.Faces;
import eddy.mesh.Mesh;
import eddy.plot.Curve;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** A scalar field along a straight line, whose points are told by the fraction of the way from its start. */
final class LineSamples {
    private static final int SAMPLES = 201;
    /** The sample beside a hole stays this part of a step from its wall, so that a value that vanishes there keeps its sign. */
    private static final double CLEARANCE = 1.0 / 32;

    private final Field field;
    private final Vector from;
    private final Vector span;
    private final DoubleList fractions = new DoubleList();
    private final DoubleList values = new DoubleList();

    LineSamples(Field field, Vector from, Vector to) {
        for (Vector end : List.of(from, to)) field.value(0, end.x(), end.y(), end.z());
        this.field = field;
        this.from = from;
        span = to.minus(from);
    }

    private Vector point(double fraction) {
        return from.plus(span.times(fraction));
    }

    private double value(double fraction) {
        return field.valueUpToWall(0, point(fraction));
    }

    private void add(double fraction, double value) {
        fractions.add(fraction);
        values.add(value);
    }

    Curve curve() {
        int samples = Math.max(
                SAMPLES, field.mesh().dimension() == 1 ? 10 * field.space().size() + 1 : 0);
        double clearance = CLEARANCE / (samples - 1);
        double[] holes = holes();
        for (int i = 0; i < samples; i++) {
            double now = i / (samples - 1.0);
            double value = value(now);
            if (Double.isNaN(value)) continue;
            double last = fractions.size() == 0 ? now : fractions.get(fractions.size() - 1);
            double[] outside =
                    Arrays.stream(holes).filter(h -> h > last && h < now).toArray();
            if (outside.length > 0) {
                double leaves = wall(last, outside[0], clearance) - clearance;
                double returns = wall(now, outside[outside.length - 1], clearance) + clearance;
                if (leaves > last) add(leaves, value(leaves));
                add(outside[0], Double.NaN);
                if (returns < now) add(returns, value(returns));
            }
            add(now, value);
        }
        int axis = IntStream.range(0, 3)
                .filter(d -> Math.abs(span.get(d)) == span.norm())
                .findFirst()
                .orElse(-1);
        return new Curve(
                axis < 0 ? "distance" : "xyz".substring(axis, axis + 1),
                "value",
                Arrays.stream(fractions.toArray())
                        .map(s -> axis < 0 ? point(s).minus(from).norm() : point(s).get(axis))
                        .toArray(),
                values.toArray());
    }

    /** A fraction in each stretch outside the mesh, in ascending order. The faces tell of holes that are thinner than a step. */
    private double[] holes() {
        Mesh mesh = field.mesh();
        Faces faces = mesh.faces();
        DoubleList crossings = new DoubleList();
        for (int i = 0; i < SAMPLES; i++) crossings.add(i / (SAMPLES - 1.0));
        for (int f : faces.boundary()) {
            Vector centre = faces.centre(f);
            Vector area = faces.areaVector(f);
            double fraction = centre.minus(from).dot(area) / span.dot(area);
            if (!(fraction > 0 && fraction < 1)) continue;
            double distance = point(fraction).minus(centre).norm();
            if (Arrays.stream(faces.vertices(f))
                    .anyMatch(
                            v -> distance <= 1.01 * mesh.vertex(v).minus(centre).norm())) crossings.add(fraction);
        }
        double[] sorted = Arrays.stream(crossings.toArray()).sorted().toArray();
        return IntStream.range(1, sorted.length)
                .mapToDouble(i -> (sorted[i - 1] + sorted[i]) / 2)
                .filter(s -> Double.isNaN(value(s)))
                .toArray();
    }

    /** The last fraction inside the mesh on the way to one outside, by bisection. */
    private double wall(double start, double end, double tolerance) {
        double inside = start, outside = end;
        while (Math.abs(outside - inside) > tolerance / 4) {
            double middle = (inside + outside) / 2;
            if (Double.isNaN(value(middle))) outside = middle;
            else inside = middle;
        }
        return inside;
    }
}
