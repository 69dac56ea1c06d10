package eddy.methods.hybridpressure;

import eddy.expr.Formula;
import eddy.expr.Formulas;
import eddy.flow.Flow;
import eddy.flow.FlowSolution;
import eddy.flow.ParticleSimulation;
import eddy.flow.internal.CloudFields;
import eddy.flow.kit.BoundarySites;
import eddy.flow.kit.StepLimits;
import eddy.linalg.Operator;
import eddy.linalg.Vectors;
import eddy.particles.Operators;
import eddy.particles.PointCloud;
import eddy.particles.internal.SharedStencils;
import eddy.time.State;
import java.util.List;
import java.util.stream.IntStream;

/** The Adams-Bashforth predictor (3) and the correction (4) on a fixed cloud. */
final class FixedPoints implements ParticleSimulation {
    private final Flow flow;
    private final CloudFields fields;
    private final PointCloud cloud;
    private final BoundarySites walls;
    private final Projection projection;
    private final Operator dx, dy, laplacian;
    private final Formula force;
    private final boolean forceVaries;
    private final double stiffness;
    private final double[] x, y, alongX, alongY, second;

    /** The rate without the pressure's part, and the whole rate of the step before. */
    private final double[][] rate, earlier;

    private final double[][] u, predicted, forcing;
    private double lastStep;

    FixedPoints(
            Flow flow,
            CloudFields fields,
            PointCloud cloud,
            BoundarySites walls,
            Operators operators,
            Projection projection) {
        this.flow = flow;
        this.fields = fields;
        this.cloud = cloud;
        this.walls = walls;
        this.projection = projection;
        dx = new SharedStencils(operators.dx());
        dy = new SharedStencils(operators.dy());
        laplacian = new SharedStencils(operators.laplacian());
        int n = cloud.size();
        double[] diagonal = operators.laplacian().diagonal();
        stiffness = IntStream.range(0, n)
                .filter(i -> !cloud.isWall(i))
                .mapToDouble(i -> -diagonal[i])
                .max()
                .orElse(0);
        x = cloud.values(Formulas.formula("x"));
        y = cloud.values(Formulas.formula("y"));
        alongX = new double[n];
        alongY = new double[n];
        second = new double[n];
        u = new double[2][n];
        predicted = new double[2][n];
        rate = new double[2][n];
        earlier = new double[2][n];
        forcing = new double[2][n];
        force = flow.bodyForce();
        forceVaries = force.dependsOnTime();
        CloudFields.sample(flow.initial(), x, y, 0, u);
        CloudFields.sample(force, x, y, 0, forcing);
        walls.impose(0, u);
    }

    @Override
    public void step(double time, double dt) {
        if (forceVaries) CloudFields.sample(force, x, y, time, forcing);
        double old = lastStep == 0 ? 0 : dt * dt / (2 * lastStep), span = dt + old;
        for (int c = 0; c < 2; c++) {
            laplacian.apply(u[c], second);
            if (flow.convects()) {
                dx.apply(u[c], alongX);
                dy.apply(u[c], alongY);
            }
            evaluate(rate[c], forcing[c], u[0], u[1], flow.viscosity());
            Vectors.combine(predicted[c], 1, u[c], span, rate[c]);
            Vectors.add(predicted[c], -old, earlier[c]);
        }

        double[][] gradient = projection.gradient(predicted, walls.values(time + dt), dt, span);
        for (int c = 0; c < 2; c++) correct(u[c], predicted[c], earlier[c], rate[c], gradient[c], span);
        walls.impose(time + dt, u);
        lastStep = dt;
    }

    private void evaluate(double[] r, double[] f, double[] a, double[] b, double viscosity) {
        for (int i = 0; i < r.length; i++) r[i] = f[i] + viscosity * second[i] - a[i] * alongX[i] - b[i] * alongY[i];
    }

    private static void correct(
            double[] w, double[] predicted, double[] whole, double[] r, double[] gradient, double span) {
        for (int i = 0; i < w.length; i++) {
            w[i] = predicted[i] - span * gradient[i];
            whole[i] = r[i] - gradient[i];
        }
    }

    @Override
    public void exchange(State saved) {
        saved.arrays("points", u[0], u[1], earlier[0], earlier[1]);
        lastStep = saved.value("lastStep", lastStep);
        projection.exchange(saved);
    }

    @Override
    public List<double[]> state() {
        return List.of(u[0], u[1]);
    }

    @Override
    public double stableTimeStep() {
        double speed = StepLimits.speed(flow, u);
        return Math.min(0.25 * cloud.spacing() / speed, 0.5 / (flow.viscosity() * stiffness));
    }

    @Override
    public PointCloud particles() {
        return cloud;
    }

    @Override
    public double[] velocity(int axis) {
        return u[axis].clone();
    }

    @Override
    public double[] pressure() {
        return projection.pressure();
    }

    @Override
    public long iterations() {
        return projection.solves();
    }

    @Override
    public FlowSolution solution(double time) {
        return fields.solution(flow, time, cloud, velocity(0), velocity(1), pressure());
    }
}
