package eddy.methods.hybridpressure;

import eddy.core.EddyException;
import eddy.core.Vector;
import eddy.flow.kit.BoundarySites;
import eddy.linalg.FastPoisson;
import eddy.linalg.Operator;
import eddy.mesh.Domain;
import eddy.particles.Operators;
import eddy.particles.PointCloud;
import eddy.particles.internal.SharedStencils;
import eddy.time.State;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Iterates the pressure equation (20) on the grid with the force (19) on the wall and virtual points. */
final class ImmersedProjection implements Projection {
    private static final int MOST_ITERATIONS = 200;

    private final PointCloud cloud, grid;
    private final BoundarySites walls;
    private final double tolerance;
    private final FastPoisson poisson;
    private final Operator[] divergence, gradient;

    /** The grid points with a source; the forced points; and for each of those its place among the walls, or -1. */
    private final int[] wet, forced, wallOf;

    /** For each velocity component, the places among the walls where it crosses a side of the box. */
    private final int[][] crossing = new int[2][];

    private final double[] p, source;
    private final double[][] extended, slope, parts, force;
    private @Nullable Operator toCloud;
    private long solves;

    ImmersedProjection(PointCloud cloud, BoundarySites walls, Extension extension, HybridPressure method) {
        this.cloud = cloud;
        this.walls = walls;
        tolerance = method.tolerance;
        Domain box = extension.box();
        int[] n = extension.cells().stream()
                .mapToInt(c -> (int) Math.max(4, Math.round(c * method.gridRatio)))
                .toArray();
        double[] offset = IntStream.range(0, 2)
                .mapToDouble(d -> method.staggered || !box.isPeriodic(d) ? 0.5 : 0)
                .toArray();
        List<Vector> centres = IntStream.range(0, n[1])
                .boxed()
                .flatMap(j -> IntStream.range(0, n[0])
                        .mapToObj(i -> box.lower()
                                .plus(new Vector(
                                        box.length(0) * (i + offset[0]) / n[0],
                                        box.length(1) * (j + offset[1]) / n[1]))))
                .toList();
        grid = points(box, centres);
        wet = IntStream.range(0, grid.size())
                .filter(i -> extension.hasSource().test(centres.get(i)))
                .toArray();
        PointCloud all = points(
                box,
                Stream.concat(
                                IntStream.range(0, cloud.size()).mapToObj(i -> new Vector(cloud.x(i), cloud.y(i))),
                                extension.virtual().stream())
                        .toList());
        divergence = shared(Operators.leastSquares(
                all, points(box, Arrays.stream(wet).mapToObj(centres::get).toList()), 3 * cloud.spacing()));
        gradient = shared(Operators.leastSquares(grid, all, 3 * grid.spacing()));
        FastPoisson transforms = FastPoisson.grid();
        for (int d = 0; d < 2; d++) {
            int axis = d;
            transforms = box.isPeriodic(d)
                    ? transforms.periodic(n[d], box.length(d))
                    : transforms.neumann(n[d], box.length(d));
            crossing[d] = IntStream.range(0, walls.count())
                    .filter(k -> !extension.immersed().contains(walls.unknown(k))
                            && cloud.normal(walls.unknown(k)).get(axis) != 0)
                    .toArray();
        }
        poisson = method.spectral ? transforms : transforms.differences(2);
        forced = IntStream.range(0, method.forcesSolid ? all.size() : cloud.size())
                .filter(i -> i >= cloud.size() || extension.immersed().contains(i))
                .toArray();
        int[] wallPoints = walls.unknowns();
        wallOf = Arrays.stream(forced)
                .map(i -> Math.max(-1, Arrays.binarySearch(wallPoints, i)))
                .toArray();
        p = new double[grid.size()];
        source = new double[grid.size()];
        extended = new double[2][all.size()];
        slope = new double[2][all.size()];
        parts = new double[2][wet.length];
        force = new double[2][forced.length];
    }

    private static PointCloud points(Domain box, List<Vector> points) {
        return PointCloud.of(
                box,
                points.stream().mapToDouble(Vector::x).toArray(),
                points.stream().mapToDouble(Vector::y).toArray());
    }

    private static Operator[] shared(Operators operators) {
        return new Operator[] {new SharedStencils(operators.dx()), new SharedStencils(operators.dy())};
    }

    @Override
    public double[][] gradient(double[][] predicted, double[][] onWalls, double dt, double span) {
        for (int c = 0; c < 2; c++) {
            System.arraycopy(predicted[c], 0, extended[c], 0, cloud.size());
            // On a side of the box the cosine transform has ∂p/∂n = 0, so the normal velocity must be right already.
            for (int k : crossing[c]) extended[c][walls.unknown(k)] = onWalls[c][k];
        }
        for (int iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
            for (int c = 0; c < 2; c++) {
                for (int k = 0; k < forced.length; k++)
                    extended[c][forced[k]] = (wallOf[k] < 0 ? 0 : predicted[c][forced[k]]) + dt * force[c][k];
                divergence[c].apply(extended[c], parts[c]);
            }
            double factor = 1 / span;
            for (int k = 0; k < wet.length; k++) source[wet[k]] = factor * (parts[0][k] + parts[1][k]);
            poisson.solve(source, p);
            solves++;
            for (int c = 0; c < 2; c++) gradient[c].apply(p, slope[c]);
            if (updateForce(predicted, onWalls, dt, span)) return slope;
        }
        throw new EddyException("The force on the solids has not settled in " + MOST_ITERATIONS
                + " iterations. Use a larger tolerance, or a smaller time step.");
    }

    /** Equation (19), with the wall's velocity; returns whether the force has settled. */
    private boolean updateForce(double[][] predicted, double[][] onWalls, double dt, double span) {
        double change = 0, size = 0, rate = 1 / dt;
        for (int k = 0; k < forced.length; k++) {
            double before = force[0][k] * force[0][k] + force[1][k] * force[1][k];
            for (int c = 0; c < 2; c++)
                force[c][k] = rate
                        * (span * slope[c][forced[k]]
                                + (wallOf[k] < 0 ? 0 : onWalls[c][wallOf[k]] - predicted[c][forced[k]]));
            double after = force[0][k] * force[0][k] + force[1][k] * force[1][k];
            change += before + after - 2 * Math.sqrt(before * after);
            size += before;
        }
        return !(change > tolerance * size);
    }

    @Override
    public double[] pressure() {
        if (toCloud == null) toCloud = new SharedStencils(Operators.interpolation(grid, cloud));
        double[] values = new double[cloud.size()];
        toCloud.apply(p, values);
        return values;
    }

    @Override
    public void exchange(State saved) {
        saved.arrays("projection", p, force[0], force[1]);
        solves = saved.value("solves", solves);
    }

    @Override
    public long solves() {
        return solves;
    }
}
