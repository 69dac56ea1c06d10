package eddy.flow;

import eddy.core.EddyException;
import eddy.core.Vector;
import eddy.core.internal.DoubleList;
import eddy.core.internal.Text;
import eddy.expr.Formula;
import eddy.expr.Formulas;
import eddy.mesh.CellMap;
import eddy.mesh.Mesh;
import eddy.mesh.Shape;
import java.util.Arrays;
import java.util.BitSet;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/** Samples a transport problem's data, to tell how fast it is and to refuse what has no solution. */
final class TransportSurvey {

    /** A normal velocity below this part of the speed is the error of a computed flow at a wall. */
    private static final double LEAK = 1e-3;

    private final Transport transport;
    private final Mesh mesh;
    /** Each cell's centre and a point just inside each of its corners, as x, y, z. */
    private final double[] points;

    final Timeline timeline;
    private final double[] times;
    private final double speed;
    private final double initialDiffusivity;
    private final double effectiveDiffusivity;
    private final Set<Feature> features = EnumSet.noneOf(Feature.class);

    TransportSurvey(Transport transport, Timeline timeline) {
        this.timeline = timeline;
        this.transport = transport;
        mesh = transport.geometry().sample();
        Formula u = transport.velocity();
        points = points(
                u.isConstant()
                                && transport
                                        .diffusivity()
                                        .over(transport.capacity())
                                        .isConstant()
                        ? 1
                        : mesh.cellCount());
        times = u.dependsOnTime() ? timeline.times() : new double[1];
        Formula size = Formulas.magnitude(u);
        double largest = 0;
        for (double t : u.dependsOnTime() ? timeline.peaks() : times)
            for (int i = 0; i < points.length; i += 3)
                largest = Math.max(largest, size.value(0, points[i], points[i + 1], points[i + 2], t));
        speed = largest;
        initialDiffusivity = sampleDiffusivity(0);
        double diffusivity =
                Arrays.stream(timeline.peaks()).map(this::diffusivity).max().orElseThrow();
        Formula perCapacity = transport.diffusivity().over(transport.capacity());
        effectiveDiffusivity = transport.capacity().isConstant()
                ? diffusivity / transport.capacity().at()
                : transport.geometry().largest(perCapacity);
    }

    /** The largest diffusivity over the heat capacity, in all of the span. */
    double effectiveDiffusivity() {
        return effectiveDiffusivity;
    }

    private double[] points(int cells) {
        DoubleList all = new DoubleList();
        CellMap map = mesh.cellMap();
        for (int cell = 0; cell < cells; cell++) {
            Shape shape = mesh.shape(cell);
            double[] centre = shape.centre();
            double[][] nodes = shape.sharedNodes();
            for (int v = -1; v < shape.vertexCount(); v++) {
                double[] point = centre.clone();
                for (int d = 0; v >= 0 && d < shape.dimension(); d++) point[d] += 0.99 * (nodes[v][d] - centre[d]);
                map.at(cell, point);
                for (int d = 0; d < 3; d++) all.add(map.coordinate(d));
            }
        }
        return all.toArray();
    }

    /** The least diffusivity over the heat capacity at t = 0; of a tensor, the mean of its diagonal. */
    double leastDiffusivity() {
        Formula d = transport.diffusivity();
        Formula mean = (d.rank() == 0
                        ? d
                        : Formulas.inner(d, Formulas.identity(d.size())).over(d.size()))
                .over(transport.capacity());
        double least = Double.POSITIVE_INFINITY;
        for (int i = 0; i < points.length; i += 3)
            least = Math.min(least, mean.value(0, points[i], points[i + 1], points[i + 2], 0));
        return least;
    }

    double diffusivity(double time) {
        return transport.diffusivity().dependsOnTime() ? sampleDiffusivity(time) : initialDiffusivity;
    }

    private double sampleDiffusivity(double time) {
        Formula f = transport.diffusivity();
        Formula symmetric = f.rank() == 0 ? f : Formulas.sym(f);
        int n = f.size();
        double[] d = new double[9];
        double largest = 0;
        for (int i = 0; i < points.length; i += 3) {
            for (int k = 0; k < n * n; k++)
                d[3 * (k / n) + k % n] = symmetric.value(k, points[i], points[i + 1], points[i + 2], time);
            if (!isSemidefinite(d))
                throw new EddyException("The diffusivity " + f
                        + (f.rank() == 0 ? " is negative" : " is indefinite or negative") + " at "
                        + new Vector(points[i], points[i + 1], points[i + 2])
                        + (time == 0 ? "" : " and t = " + Text.number(time))
                        + ", where diffusion would run backwards. "
                        + (f.rank() == 0 ? "It must be positive or 0." : "No eigenvalue may be negative."));
            for (int row = 0; row < 9; row += 3)
                largest = Math.max(largest, Math.abs(d[row]) + Math.abs(d[row + 1]) + Math.abs(d[row + 2]));
        }
        return largest;
    }

    /** The eigenvalues of a symmetric matrix are all positive or zero if its three invariants are. */
    private static boolean isSemidefinite(double[] d) {
        double trace = d[0] + d[4] + d[8];
        double minors = d[0] * d[4] + d[0] * d[8] + d[4] * d[8] - d[1] * d[1] - d[2] * d[2] - d[5] * d[5];
        double determinant = d[0] * (d[4] * d[8] - d[5] * d[5])
                - d[1] * (d[1] * d[8] - d[5] * d[2])
                + d[2] * (d[1] * d[5] - d[4] * d[2]);
        return trace >= 0 && minors >= -1e-12 * trace * trace && determinant >= -1e-12 * trace * trace * trace;
    }

    /** The kinds of boundary, after refusing one that lacks its condition. */
    synchronized Set<Feature> boundaryFeatures() {
        if (!features.isEmpty()) return features;
        Set<Feature> found = EnumSet.noneOf(Feature.class);
        boolean diffuses = !transport.diffusivity().isZero();
        if (diffuses)
            transport
                    .conditions()
                    .checkComplete(
                            mesh, face -> true, "value or flux; flux(name, 0) makes an insulated wall or an outlet");
        BitSet free = new BitSet();
        for (int f : mesh.boundary()) free.set(f);
        transport.conditions().on(mesh).forEach((c, faces) -> {
            if (c.kind() == Condition.Kind.VALUE || diffuses) {
                found.add(c.kind() == Condition.Kind.VALUE ? Feature.BOUNDARY_VALUE : Feature.BOUNDARY_FLUX);
                for (int f : faces) free.clear(f);
            } else if (transport.isHeldBy(c) || !c.value().isZero()) {
                throw new EddyException("A boundary has the diffusive flux " + c.value()
                        + ", but the diffusivity is 0. Give a diffusivity, or a value where the flow enters.");
            }
        });
        free.stream().forEach(this::refuseInflow);
        if (!free.isEmpty()) found.add(Feature.FREE_BOUNDARY);
        features.addAll(found);
        return features;
    }

    private void refuseInflow(int face) {
        int cell = mesh.faces().cell(face, 0);
        int[] corners = mesh.faces().corners(face, 0);
        double[] centre = Shape.of(mesh.dimension() - 1, corners.length).centre();
        Vector p = mesh.cellMap()
                .at(cell, mesh.shape(cell).embed(corners, centre, mesh.dimension() - 1))
                .point();
        Vector area = mesh.faces().areaVector(face);
        for (double t : times) {
            if (transport.velocity().vectorAt(p.x(), p.y(), p.z(), t).dot(area) >= -LEAK * speed * area.norm())
                continue;
            List<String> names = mesh.boundaryNames().stream()
                    .filter(n -> Arrays.stream(mesh.boundary(n)).anyMatch(f -> f == face))
                    .toList();
            throw new EddyException("The flow enters through the boundary "
                    + (names.isEmpty() ? "" : Text.names(names) + " ") + "at " + p
                    + (t == 0 ? "" : " and t = " + Text.number(t, 3))
                    + ", which has no value. Give it one with value(name, f), or value(f) for all.");
        }
    }

    double speed() {
        return speed;
    }
}
