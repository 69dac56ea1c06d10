package eddy.flow.internal;

import eddy.core.Vector;
import eddy.core.internal.Parallel;
import eddy.expr.Formula;
import eddy.fem.Field;
import eddy.fem.Space;
import eddy.flow.Flow;
import eddy.flow.FlowSolution;
import eddy.flow.Geometry;
import eddy.flow.kit.Variables;
import eddy.linalg.SparseMatrix;
import eddy.mesh.Domain;
import eddy.mesh.Faces;
import eddy.mesh.Mesh;
import eddy.mesh.Shape;
import eddy.particles.Operators;
import eddy.particles.PointCloud;
import eddy.particles.internal.FieldNodes;
import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What methods on point clouds share: the way from values at points to fields and forces. */
public final class CloudFields {
    /** Clouds are of even spacing, so a mesh's cells may differ in area by this factor at most. */
    private static final double UNEVENNESS = 4;

    private final Space space;
    private final PointCloud nodes;
    private @Nullable PointCloud cloud;
    private @Nullable SparseMatrix transfer;
    private @Nullable Variables variables;

    public CloudFields(Geometry geometry, int resolution) {
        boolean cut = !geometry.isMesh() && !geometry.domain().bodies().isEmpty();
        Mesh mesh = geometry.mesh(resolution, cut ? Shape.TRIANGLE : Shape.QUADRILATERAL);
        FieldNodes vertices = new FieldNodes(mesh, 1);
        space = vertices.space;
        nodes = PointCloud.of(Domain.unitSquare(), vertices.x, vertices.y);
    }

    /** Why the vertices of a given mesh are no cloud of even spacing, if they are not. */
    public static Optional<String> objection(Geometry geometry) {
        if (!geometry.isMesh()) return Optional.empty();
        Mesh mesh = geometry.sample();
        var lengths = Arrays.stream(mesh.faces().measures()).summaryStatistics();
        var areas = Arrays.stream(mesh.cellMeasures()).summaryStatistics();
        return areas.getMax() > UNEVENNESS * areas.getMin() || lengths.getMax() > 2.5 * lengths.getMin()
                ? Optional.of(
                        "it needs evenly spaced points, but the mesh's cells differ much in size or are stretched")
                : Optional.empty();
    }

    /** Evaluates a vector at some points. */
    public static void sample(Formula f, double[] x, double[] y, double time, double[][] out) {
        Parallel.range(x.length, 512, (from, to) -> {
            for (int c = 0; c < 2; c++) for (int i = from; i < to; i++) out[c][i] = f.value(c, x[i], y[i], 0, time);
        });
    }

    private Variables variables(Flow flow) {
        if (variables == null) variables = Variables.of(flow);
        return variables;
    }

    private double[] atNodes(PointCloud points, double[] values) {
        if (transfer == null || !points.equals(cloud)) transfer = Operators.interpolation(points, nodes);
        cloud = points;
        return transfer.times(values);
    }

    public Field scalar(PointCloud points, double[] values) {
        return space.field(atNodes(points, values));
    }

    /**
     * The solution of arrays that nobody changes afterwards. The pressure of an enclosed flow gets zero mean over the
     * points.
     */
    public FlowSolution solution(Flow flow, double time, PointCloud points, double[] u, double[] v, double[] p) {
        double[][] velocity = {atNodes(points, u), atNodes(points, v)};
        double mean = flow.isEnclosed() ? Arrays.stream(p).average().orElse(0) : 0;
        double[] level = Arrays.stream(p).map(value -> value - mean).toArray();
        return variables(flow)
                .solution(time, space, velocity, scalar(points, level))
                .withForces(name -> Optional.of(force(name, flow.viscosity(), points, u, v, level)));
    }

    /** Takes the stress from fits at the faces' centres, which is an order better than the linear fields' own. */
    private Vector force(String boundary, double viscosity, PointCloud points, double[] u, double[] v, double[] p) {
        Faces faces = space.mesh().faces();
        int[] wall = space.mesh().boundary(boundary);
        PointCloud centres = PointCloud.of(
                points.domain(),
                Arrays.stream(wall).mapToDouble(f -> faces.centre(f).x()).toArray(),
                Arrays.stream(wall).mapToDouble(f -> faces.centre(f).y()).toArray());
        Operators d = Operators.leastSquares(points, centres, 3 * points.spacing());
        double[] ux = d.dx().times(u), uy = d.dy().times(u), vx = d.dx().times(v), vy = d.dy().times(v);
        double[] pressure = Operators.interpolation(points, centres).times(p);
        Vector sum = new Vector(0, 0);
        for (int k = 0; k < wall.length; k++) {
            Vector n = faces.areaVector(wall[k]);
            double shear = uy[k] + vx[k];
            sum = sum.plus(n.times(pressure[k]))
                    .minus(new Vector(2 * ux[k] * n.x() + shear * n.y(), shear * n.x() + 2 * vy[k] * n.y())
                            .times(viscosity));
        }
        return sum;
    }
}
