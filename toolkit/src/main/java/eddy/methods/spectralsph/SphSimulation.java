package eddy.methods.spectralsph;

import eddy.expr.Formula;
import eddy.expr.Formulas;
import eddy.flow.Flow;
import eddy.flow.FlowSolution;
import eddy.flow.ParticleSimulation;
import eddy.flow.internal.CloudFields;
import eddy.flow.kit.StepLimits;
import eddy.flow.kit.Variables;
import eddy.linalg.FastPoisson;
import eddy.linalg.Inverse;
import eddy.linalg.Preconditioner;
import eddy.linalg.Solver;
import eddy.linalg.Vectors;
import eddy.mesh.Domain;
import eddy.mesh.Shape;
import eddy.particles.PointCloud;
import eddy.particles.internal.FieldNodes;
import eddy.time.State;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Explicit stages, each followed by a projection. */
final class SphSimulation implements ParticleSimulation {
    /** For each stage, the weights of its own rate and of the one before (Wray's low-storage scheme). */
    private static final double[][] RUNGE_KUTTA = {{8.0 / 15, 0}, {5.0 / 12, -17.0 / 60}, {3.0 / 4, -5.0 / 12}},
            EULER = {{1, 0}};

    private final Flow flow;
    private final int resolution;
    private final SpectralSph method;
    private final GhostLattice lattice;
    private final PointCloud cloud;
    private final Inverse poisson;
    private final Formula force;
    private final boolean forceVaries;
    private final double[] x, y, p, source, term, product;
    private final double[][] u, rate, earlier, forcing, padded;
    private final Variables variables;
    private @Nullable FieldNodes nodes;
    private double now;
    private long iterations;

    SphSimulation(Flow flow, int resolution, SpectralSph method) {
        this.flow = flow;
        this.resolution = resolution;
        this.method = method;
        lattice = new GhostLattice(flow, resolution, method.kernel, method.smoothing);
        cloud = PointCloud.centres(flow.geometry().domain(), resolution);
        int n = cloud.size();
        x = cloud.values(Formulas.formula("x"));
        y = cloud.values(Formulas.formula("y"));
        p = new double[n];
        source = new double[n];
        term = new double[n];
        u = new double[2][n];
        rate = new double[2][n];
        earlier = new double[2][n];
        forcing = new double[2][n];
        padded = new double[][] {lattice.padded(), lattice.padded()};
        product = lattice.padded();
        variables = Variables.of(flow);
        force = flow.bodyForce();
        forceVaries = force.dependsOnTime();
        CloudFields.sample(flow.initial(), x, y, 0, u);
        CloudFields.sample(force, x, y, 0, forcing);
        poisson = method.pressure == SpectralSph.Pressure.ITERATIVE ? iterative() : transforms();
    }

    private Inverse transforms() {
        Domain box = cloud.domain();
        FastPoisson grid = FastPoisson.grid();
        for (int d = 0; d < 2; d++)
            grid = box.isPeriodic(d)
                    ? grid.periodic(lattice.count(d), box.length(d))
                    : grid.neumann(lattice.count(d), box.length(d));
        return method.pressure == SpectralSph.Pressure.SPECTRAL ? grid : grid.differences(4);
    }

    /**
     * Equation (4.3). The diagonal is constant, so Jacobi's scaling changes nothing; a source of zero mean needs no
     * fixed corner.
     */
    private Inverse iterative() {
        return Solver.bicgstab(Preconditioner.none())
                .tolerance(1e-10)
                .maxIterations(1000)
                .prepare(
                        (in, out) -> {
                            lattice.pad(in, GhostLattice.PRESSURE, 0, product);
                            lattice.apply(lattice.laplacian, product, out);
                        },
                        (in, out) -> System.arraycopy(in, 0, out, 0, in.length),
                        p.length);
    }

    /** All of ∂u/∂t but the pressure's part. */
    private void evaluate(double time) {
        if (forceVaries) CloudFields.sample(force, x, y, time, forcing);
        for (int c = 0; c < 2; c++) lattice.pad(u[c], c, time, padded[c]);
        for (int c = 0; c < 2; c++) {
            double[] r = rate[c];
            if (flow.viscosity() > 0) lattice.apply(lattice.laplacian, padded[c], term);
            Vectors.combine(r, 1, forcing[c], flow.viscosity(), term);
            for (int d = 0; d < 2 && flow.convects(); d++) {
                double[] carrier = u[d], a = padded[c], b = padded[d];
                if (method.conservative) {
                    for (int i = 0; i < product.length; i++) product[i] = a[i] * b[i];
                    lattice.apply(lattice.gradient[d], product, term);
                    Vectors.add(r, -1, term);
                } else {
                    lattice.apply(lattice.gradient[d], a, term);
                    for (int i = 0; i < r.length; i++) r[i] -= carrier[i] * term[i];
                }
            }
        }
    }

    /** Solves Δ result = factor ∇·w, for the w in the padded arrays. */
    private void solve(double factor, double[] result) {
        for (int d = 0; d < 2; d++) lattice.apply(lattice.gradient[d], padded[d], d == 0 ? source : term);
        double mean = 0;
        for (int i = 0; i < source.length; i++) mean += source[i] + term[i];
        mean /= source.length;
        for (int i = 0; i < source.length; i++) source[i] = factor * (source[i] + term[i] - mean);
        poisson.solve(source, result);
    }

    @Override
    public void step(double time, double dt) {
        now = time;
        for (double[] stage : method.euler ? EULER : RUNGE_KUTTA) {
            evaluate(now);
            double span = (stage[0] + stage[1]) * dt;
            for (int c = 0; c < 2; c++) {
                double[] w = u[c], r = rate[c], e = earlier[c];
                for (int i = 0; i < w.length; i++) w[i] += dt * (stage[0] * r[i] + stage[1] * e[i]);
                earlier[c] = r;
                rate[c] = e;
            }
            now += span;
            for (int d = 0; d < 2; d++) lattice.pad(u[d], d, now, padded[d]);
            solve(1 / span, p);
            iterations += Math.max(1, poisson.iterations());
            lattice.pad(p, GhostLattice.PRESSURE, now, product);
            for (int d = 0; d < 2; d++) {
                lattice.apply(lattice.gradient[d], product, term);
                Vectors.add(u[d], -span, term);
            }
        }
    }

    @Override
    public void exchange(State saved) {
        saved.arrays("particles", u[0], u[1], p, forcing[0], forcing[1]);
        now = saved.value("time", now);
        iterations = saved.value("iterations", iterations);
    }

    @Override
    public List<double[]> state() {
        return List.of(u[0], u[1]);
    }

    /** The paper's 0.1 dx/U, and the limits of viscosity and, for Euler's step, of the diffusion that it takes away. */
    @Override
    public double stableTimeStep() {
        double speed = StepLimits.speed(flow, u);
        double viscous = flow.viscosity()
                * Arrays.stream(lattice.laplacian.weights()).map(Math::abs).sum();
        double dt = Math.min(0.1 * cloud.spacing() / speed, 1.8 / viscous);
        if (method.euler && flow.viscosity() > 0) dt = Math.min(dt, StepLimits.centredEuler(speed, flow.viscosity()));
        return Math.min(dt, flow.timeScale());
    }

    @Override
    public int timeOrder() {
        return method.euler ? 1 : 2;
    }

    @Override
    public PointCloud particles() {
        return cloud;
    }

    @Override
    public double[] velocity(int axis) {
        return u[axis].clone();
    }

    /** A stage's pressure lags behind the velocity, so this solves for the one that belongs to it. */
    @Override
    public double[] pressure() {
        double[] result = new double[p.length];
        evaluate(now);
        for (int d = 0; d < 2; d++) lattice.padRate(rate[d], d, now, padded[d]);
        solve(1, result);
        return result;
    }

    @Override
    public long iterations() {
        return iterations;
    }

    @Override
    public FlowSolution solution(double time) {
        if (nodes == null) nodes = new FieldNodes(flow.geometry().mesh(resolution, Shape.QUADRILATERAL), 3);
        now = time;
        double[][] velocity = {atNodes(nodes, u[0], 0), atNodes(nodes, u[1], 1)};
        return variables.solution(
                time, nodes.space, velocity, nodes.space.field(atNodes(nodes, pressure(), GhostLattice.PRESSURE)));
    }

    private double[] atNodes(FieldNodes to, double[] values, int component) {
        lattice.pad(values, component, now, product);
        return lattice.interpolate(product, to.x, to.y);
    }
}
