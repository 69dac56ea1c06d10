package eddy.methods.particlehdg;

import eddy.core.Vector;
import eddy.core.internal.Parallel;
import eddy.fem.Space;
import eddy.flow.Flow;
import eddy.flow.FlowSolution;
import eddy.flow.Simulation;
import eddy.flow.kit.StepLimits;
import eddy.linalg.Vectors;
import eddy.mesh.Mesh;
import eddy.mesh.Shape;
import eddy.particles.internal.CellParticles;
import eddy.particles.internal.CellPlanes;
import eddy.particles.internal.CellWalk;
import eddy.particles.internal.TrianglePolynomials;
import eddy.time.State;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The four stages of a step: move the particles, fit the mesh to them, solve Stokes's equations, accelerate the
 * particles.
 */
final class Splitting implements Simulation<FlowSolution> {
    private static final int GRAIN = 8 * Mover.BLOCK;
    private static final double COURANT = 0.8, WARM_COURANT = 3, WARM_SCALES = 10;

    private final ParticleHdg method;
    private final Flow flow;
    private final Mesh mesh;
    private final TrianglePolynomials polynomials;
    private final StokesStep stokes;
    private final Population population;
    private final CellParticles particles;
    private final Mover[] movers = new Mover[Parallel.workers()];
    private final double[] velocity, earlier, carrying, fitted, acceleration;
    private final Space counts;
    private final double speed;
    private long steps;
    private double lastStep;

    Splitting(ParticleHdg method, Flow flow, Mesh given) {
        this.method = method;
        this.flow = flow;
        boolean curved = IntStream.range(0, given.cellCount()).anyMatch(given::isCurved);
        mesh = given.shapes().contains(Shape.QUADRILATERAL) ? given.triangulated() : given.straight();
        speed = flow.speed();
        polynomials = new TrianglePolynomials(mesh, method.degree);
        stokes = new StokesStep(method, flow, mesh, polynomials);
        CellPlanes planes = new CellPlanes(mesh);
        population = new Population(method, flow, planes, polynomials);
        particles = population.particles;
        Arrays.setAll(movers, i -> new Mover(polynomials, new CellWalk(planes, population.open)));
        velocity = polynomials.zero();
        earlier = polynomials.zero();
        carrying = polynomials.zero();
        fitted = polynomials.zero();
        acceleration = polynomials.zero();
        counts = Space.discontinuous(mesh, 0);
        stokes.initialise(velocity);
        // A straightened cell may reach beyond the mesh of a computed initial velocity.
        population.seed(curved ? null : flow.initial(), velocity);
    }

    @Override
    public void step(double time, double dt) {
        step(time, dt, steps == 0 ? 1 : method.theta, method.extrapolates && steps > 1 ? dt / (2 * lastStep) : 0);
    }

    private void step(double time, double dt, double theta, double ahead) {
        Vectors.combine(carrying, 1 + ahead, velocity, -ahead, earlier);
        System.arraycopy(velocity, 0, earlier, 0, velocity.length);
        population.updateOpenings(time + dt / 2, velocity);
        int count = particles.count();
        Parallel.tasks((count + GRAIN - 1) / GRAIN, (task, worker) -> {
            for (int i = task * GRAIN; i < Math.min(count, (task + 1) * GRAIN); i += Mover.BLOCK)
                movers[worker].move(particles, i, Math.min(count, i + Mover.BLOCK), carrying, dt);
        });
        population.feed(steps, time, dt, velocity, acceleration);
        particles.sort();
        polynomials.fit(particles, earlier, fitted);
        stokes.solve(fitted, time + dt, dt, velocity);
        Vectors.combine(acceleration, 1 / dt, velocity, -1 / dt, fitted);
        accelerate(dt, theta);
        population.balance(steps++, velocity, acceleration);
        lastStep = dt;
    }

    /** The update (48). */
    private void accelerate(double dt, double theta) {
        double[] data = particles.data;
        Parallel.range(particles.count(), 4 * GRAIN, (from, to) -> {
            for (int i = from; i < to; i++) {
                int row = Population.STRIDE * i, own = row + Population.VELOCITY, old = row + Population.ACCELERATION;
                int c = particles.cell[i];
                double xi = polynomials.maps.xi(c, data[row], data[row + 1]);
                double eta = polynomials.maps.eta(c, data[row], data[row + 1]);
                double a = polynomials.at(acceleration, 0, c, xi, eta), b = polynomials.at(acceleration, 1, c, xi, eta);
                data[own] += dt * ((1 - theta) * data[old] + theta * a);
                data[own + 1] += dt * ((1 - theta) * data[old + 1] + theta * b);
                data[old] = a;
                data[old + 1] = b;
            }
        });
    }

    @Override
    public List<double[]> state() {
        return List.of(stokes.x);
    }

    @Override
    public double stableTimeStep() {
        double spacing = Math.sqrt(2) * StepLimits.meanCell(mesh);
        double rate = speed / spacing;
        for (int c = 0; c < mesh.cellCount(); c++) {
            Vector centre = mesh.cellCentre(c);
            double u = polynomials.value(velocity, 0, c, centre.x(), centre.y()),
                    v = polynomials.value(velocity, 1, c, centre.x(), centre.y());
            rate = Math.max(rate, Math.sqrt((u * u + v * v) / (2 * mesh.cellMeasure(c))));
        }
        return Math.min(COURANT / rate, COURANT * StepLimits.resolving(flow, spacing));
    }

    /** Gets past the transient in long steps, and leaves it to marching to find the mean. */
    @Override
    public boolean solveSteady() {
        double dt = Math.min(WARM_COURANT / COURANT * stableTimeStep(), flow.timeScale() / 4);
        for (double time = 0; time < WARM_SCALES * flow.timeScale(); time += dt) {
            step(0, dt, method.theta, 0);
        }
        // What the particles hold beyond the mesh's velocity is never damped, and long steps make much of it.
        population.reset(velocity);
        return false;
    }

    @Override
    public boolean fluctuates() {
        return true;
    }

    @Override
    public void exchange(State state) {
        state.arrays("mesh", stokes.x, velocity, earlier, acceleration);
        steps = state.value("steps", steps);
        lastStep = state.value("last step", lastStep);
        double[] rows = state.values("particles", particles.rows());
        int[] cells = state.values("cells", particles.cells());
        if (state.isRestoring()) particles.set(rows, cells);
    }

    @Override
    public FlowSolution solution(double time) {
        double[] numbers = new double[mesh.cellCount()];
        for (int i = 0; i < particles.count(); i++) if (particles.cell[i] >= 0) numbers[particles.cell[i]]++;
        return stokes.solution(time).with("particles", counts.field(numbers));
    }
}
