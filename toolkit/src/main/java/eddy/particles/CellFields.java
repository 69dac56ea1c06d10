package eddy.particles;

import static eddy.expr.Formulas.dt;
import static eddy.expr.Formulas.formula;
import static eddy.expr.Formulas.grad;
import static eddy.expr.Formulas.minus;
import static eddy.expr.Formulas.vector;

import eddy.core.EddyException;
import eddy.core.Vector;
import eddy.core.internal.Parallel;
import eddy.core.internal.Text;
import eddy.expr.Formula;
import eddy.expr.Formulas;
import eddy.mesh.CellMap;
import eddy.mesh.Faces;
import eddy.mesh.Mesh;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A tracking's fields at the cells' centroids, and what follows from them. */
final class CellFields {
    static final int STRIDE = 6, TIME_SCALE = 3, DEVIATION = 4, SIZE = 5;
    /** A boundary is an outlet if the flow leaves it at more than this part of the mean speed. */
    private static final double LEAVING = 0.05;

    /** For each cell the velocity that particles relax to, the time scale, the deviation and the cell's size. */
    final double[] values;

    private final Tracking tracking;
    private final Mesh mesh;
    private boolean current;

    CellFields(Tracking tracking) {
        this.tracking = tracking;
        mesh = tracking.mesh;
        values = new double[STRIDE * mesh.cellCount()];
        double[] volumes = mesh.cellMeasures(), areas = mesh.faces().measures();
        for (int c = 0; c < volumes.length; c++) {
            double largest = 0;
            for (int k = 0; k < mesh.shape(c).faceCount(); k++)
                largest = Math.max(largest, areas[mesh.faces().of(c, k)]);
            values[STRIDE * c + SIZE] = volumes[c] / largest;
        }
        update(tracking.startTime);
    }

    void update(double t) {
        if (current) return;
        Formula u = tracking.velocity.apply(t), scale = tracking.timeScale == null ? formula(0) : tracking.timeScale;
        Formula force = acceleration(u);
        Parallel.range(mesh.cellCount(), 512, (from, to) -> {
            for (int c = from; c < to; c++) {
                Vector centre = mesh.cellCentre(c);
                double x = centre.x(), y = centre.y(), z = centre.z();
                double time = scale.value(0, x, y, z, t), deviation = tracking.deviation.value(0, x, y, z, t);
                if (!(time >= 0 && deviation >= 0))
                    throw new EddyException(
                            "The time scale and the deviation cannot be negative, but they are " + Text.number(time)
                                    + " and " + Text.number(deviation) + " at " + new Vector(x, y, z) + ".");
                values[STRIDE * c + TIME_SCALE] = time;
                values[STRIDE * c + DEVIATION] = deviation;
                for (int d = 0; d < mesh.dimension(); d++)
                    values[STRIDE * c + d] = u.value(d, x, y, z, t) + time * force.value(d, x, y, z, t);
            }
        });
        current = Stream.of(u, scale, tracking.deviation, force).noneMatch(Formula::dependsOnTime);
    }

    /** Without the flow's acceleration, particles would be flung out of every vortex. */
    private Formula acceleration(Formula u) {
        if (tracking.timeScale == null) return vector(0, 0, 0);
        if (tracking.pressure != null) return minus(grad(tracking.pressure));
        Formula variance = tracking.deviation.times(tracking.deviation);
        List<UnaryOperator<Formula>> slopes = List.of(Formulas::dx, Formulas::dy, Formulas::dz);
        Formula[] parts = new Formula[mesh.dimension()];
        for (int d = 0; d < parts.length; d++) {
            parts[d] = dt(u.component(d)).plus(slopes.get(d).apply(variance));
            for (int e = 0; e < parts.length; e++)
                parts[d] = parts[d].plus(u.component(e).times(slopes.get(e).apply(u.component(d))));
        }
        return vector(parts);
    }

    private double speed(int c) {
        return new Vector(values[STRIDE * c], values[STRIDE * c + 1], values[STRIDE * c + 2]).norm();
    }

    /** The shortest time in which a particle crosses half a cell. */
    double timeStep() {
        return IntStream.range(0, mesh.cellCount())
                .mapToDouble(c -> values[STRIDE * c + SIZE] / 2 / (speed(c) + values[STRIDE * c + DEVIATION]))
                .min()
                .orElseThrow();
    }

    /** The faces of each outlet; the boundary without a name is called "". */
    Map<String, int[]> outlets() {
        Map<String, int[]> groups = new LinkedHashMap<>();
        Faces faces = mesh.faces();
        BitSet taken = new BitSet();
        for (String name : tracking.outlets == null ? mesh.boundaryNames() : tracking.outlets) {
            int[] own = Arrays.stream(mesh.boundary(name))
                    .filter(f -> faces.isBoundary(f) && !taken.get(f))
                    .toArray();
            if (tracking.outlets == null && !isLeft(own)) continue;
            groups.put(name, own);
            for (int f : own) taken.set(f);
        }
        for (String name : mesh.boundaryNames()) for (int f : mesh.boundary(name)) taken.set(f);
        int[] unnamed =
                Arrays.stream(mesh.boundary()).filter(f -> !taken.get(f)).toArray();
        if (tracking.outlets == null && isLeft(unnamed)) groups.put("", unnamed);
        return groups;
    }

    private boolean isLeft(int[] group) {
        Formula u = tracking.velocity.apply(tracking.startTime);
        Faces faces = mesh.faces();
        CellMap map = mesh.cellMap();
        double out = 0, area = 0, speed = 0;
        for (int f : group) {
            int c = faces.cell(f, 0);
            double[] middle = new double[3];
            int[] corners = faces.corners(f, 0);
            for (int v : corners)
                for (int d = 0; d < 3; d++) middle[d] += mesh.shape(c).sharedNodes()[v][d] / corners.length;
            Vector p = map.at(c, middle).point();
            double flux = 0;
            for (int d = 0; d < mesh.dimension(); d++)
                flux += u.value(d, p.x(), p.y(), p.z(), tracking.startTime)
                        * faces.areaVector(f).get(d);
            out += Math.max(0, flux);
            area += faces.measure(f);
        }
        for (int c = 0; c < mesh.cellCount(); c++) speed += speed(c) * mesh.cellMeasure(c);
        return out > LEAVING * area * speed / mesh.measure();
    }
}
