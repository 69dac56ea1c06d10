package eddy.flow.internal;

import eddy.core.NotFiniteException;
import eddy.core.internal.Text;
import eddy.fem.Field;
import eddy.fem.Space;
import eddy.flow.Condition;
import eddy.flow.Feature;
import eddy.flow.Flow;
import eddy.flow.FlowSolution;
import eddy.flow.Simulation;
import eddy.flow.Transport;
import eddy.flow.kit.StepLimits;
import eddy.linalg.ConvergenceException;
import eddy.linalg.Operator;
import eddy.linalg.SparseMatrix;
import eddy.linalg.Vectors;
import eddy.time.Bdf;
import eddy.time.State;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Solves a {@link MixedSystem}. A steady flow is found by Newton's method, continued from Stokes's flow where need
 * be. In time it takes implicit BDF2 steps, and keeps the factors of an earlier Jacobian for as long as they
 * converge quickly.
 */
public final class MixedSimulation implements Simulation<FlowSolution> {
    /** A step's iteration ends when its error is this part of the predictor's, which is that of the scheme. */
    private static final double STEP_TOLERANCE = 0.02;

    private static final double LEAP = 10.5;
    /** Factors are renewed when a correction is more than this part of the one before. */
    private static final double SLOW = 0.3;

    private static final int ITERATIONS = 30;
    /** Above this Reynolds number a leap from Stokes's flow mostly fails, which GMRES takes long to find out. */
    private static final double FAR_FROM_STOKES = 500;

    /** A checkpoint's flags: there are factors, and the iterative solver has stalled and is not used again. */
    private static final int FACTORED = 1, DIRECT = 2;

    private final MixedSystem system;
    private final double[] x;
    /** The last three states, the newest first, and the steps between them. */
    private final double[][] old;

    private final double[] oldSteps = new double[2];
    private final double[] correction;
    private final List<double[]> state;
    private final double cellSize;
    private int known;
    private @Nullable Operator factors;
    /** The unknowns and the past at which the factors were made, and the rate and the time then. */
    private final double[][] factoredAt;
    /** The first unknown of each part of the space, and the end of the last. */
    private final int[] starts;

    private final boolean linear;
    private boolean solved;

    /** A simulation that starts from the system's state. */
    public MixedSimulation(MixedSystem system) {
        this.system = system;
        x = system.x;
        state = List.of(x);
        old = new double[3][x.length];
        correction = new double[x.length];
        factoredAt = new double[][] {x.clone(), x.clone(), new double[2]};
        starts = system.starts();
        linear = system.isLinear();

        cellSize = StepLimits.meanCell(system.space.mesh());
    }

    @Override
    public List<double[]> state() {
        return state;
    }

    @Override
    public FlowSolution solution(double time) {
        return system.solution(time, solved);
    }

    /** Any step is stable; this one moves the fluid by half a cell, and resolves viscous decay. */
    @Override
    public double stableTimeStep() {
        Flow flow = system.flow;
        double speed = StepLimits.speed(flow, velocities());
        return StepLimits.resolving(flow, cellSize / 2, speed, flow.typicalViscosity());
    }

    @Override
    public int timeOrder() {
        return 2;
    }

    /** The velocity's components at the nodes. */
    private double[] velocities() {
        Field velocity = system.unknown.part(MixedSystem.VELOCITY);
        return (system.hasFluxes ? Space.lagrange(velocity.mesh(), 1).vector().interpolate(velocity) : velocity)
                .values();
    }

    /** The equations M dx/dt + J x = 0 of small disturbances x, and the mixed field of such a vector. */
    public record Linearised(SparseMatrix jacobian, SparseMatrix mass, Function<double[], Field> field) {}

    /** The equations linearised about the state, which is steady. */
    public Linearised linearised() {
        // The Jacobian is J + rate M. At a rate that dwarfs J, the difference gives M without cancellation.
        double rate = 1e9 / system.flow.timeScale();
        SparseMatrix fast = jacobianAtRate(x, rate);
        SparseMatrix jacobian = system.jacobian(x);
        return new Linearised(jacobian, fast.plus(-1, jacobian).times(1 / rate), system::disturbance);
    }

    /**
     * Makes the state the steady one by Newton's method from a solution on another mesh, or leaves it and returns
     * false.
     */
    public boolean solveSteadyFrom(FlowSolution guess, ToDoubleFunction<String> offsets) {
        if (!isDetermined()) return false;
        Field start = system.space.zero();
        start.part(MixedSystem.VELOCITY)
                .set(system.space.part(MixedSystem.VELOCITY).interpolate(guess.velocity()));
        // The equations are linear in the pressure, which thus needs no guess.
        int part = MixedSystem.PRESSURE + 1;
        for (String name : system.flow.scalars())
            start.part(part)
                    .set(system.space.part(part++).interpolate(guess.field(name).minus(offsets.applyAsDouble(name))));
        return tryNewton(start.values(), system::factor);
    }

    /**
     * As {@link #solveSteady}, but where no wall holds the fluid, it looks for the steady state nearest to the initial
     * data, stable or not. The Jacobian of a very long time step leaves the mean velocity as it is.
     */
    public boolean solveSteadyEvenIfFree() {
        if (isDetermined()) return solveSteady();
        return tryNewton(x.clone(), at -> system.inverse(jacobianAtRate(at, 1e-4 / system.flow.timeScale())));
    }

    /** J + rate M. */
    private SparseMatrix jacobianAtRate(double[] at, double rate) {
        system.rate = rate;
        Vectors.combine(system.past, -rate, at, 0, at);
        SparseMatrix matrix = system.jacobian(at).copy();
        system.rate = 0;
        Arrays.fill(system.past, 0);
        return matrix;
    }

    private boolean tryNewton(double[] values, Function<double[], Operator> inverseJacobian) {
        double[] before = x.clone();
        system.imposeBoundaryValues(values);
        system.solver.mayGiveUp(true);
        try {
            newton(inverseJacobian).improve(values, 1e-10);
            solved = true;
        } catch (ConvergenceException tooFar) {
            solved = false;
        }
        system.solver.mayGiveUp(false);
        System.arraycopy(solved ? values : before, 0, x, 0, x.length);
        return solved;
    }

    private Continuation newton(Function<double[], Operator> inverseJacobian) {
        // Its factors take the place of those of the time steps.
        factors = null;
        double speed = system.flow.speed();
        return new Continuation(system::residual, inverseJacobian, starts, system.typicalUnknown(), speed * speed);
    }

    /** Whether the steady equations have a solution of their own, whatever the initial data. */
    private boolean isDetermined() {
        // Without a wall to hold it, the mean velocity is that of the initial data, which only marching knows.
        Flow flow = system.flow;
        boolean held = flow.conditions().have(Condition.Kind.VALUE, system.space.mesh())
                || !Collections.disjoint(flow.features(), Set.of(Feature.SOLIDS, Feature.POROUS_REGIONS));
        return held && flow.viscosity() > 0 && flow.scalars().stream().allMatch(this::isHeld);
    }

    /** A value on an open boundary does not count, as it holds only where the flow enters. */
    private boolean isHeld(String scalar) {
        Transport data = system.flow.scalar(scalar);
        return data.conditions().on(system.space.mesh()).keySet().stream()
                .anyMatch(c -> (c.kind() == Condition.Kind.VALUE && !system.flow.isOpen(c.name()))
                        || !data.transfer(c).isZero());
    }

    @Override
    public boolean solveSteady() {
        if (!isDetermined()) return false;
        double[] start = x.clone();
        system.imposeBoundaryValues(start);
        factors = null;
        double[] reached = start.clone();
        if (!(system.iterates() && new InexactNewton(system).solve(reached))) reached = continuedOrDirect(start);
        System.arraycopy(reached, 0, x, 0, x.length);
        solved = true;
        return true;
    }

    private double[] continuedOrDirect(double[] start) {
        try {
            return continued(start);
        } catch (ConvergenceException e) {
            if (!system.solver.turnDirectIfStalled()) throw e;
            return continued(start);
        }
    }

    private double[] continued(double[] start) {
        Flow flow = system.flow;
        double reynolds = flow.speed() * Math.cbrt(system.space.mesh().measure()) / flow.typicalViscosity();
        boolean far = system.iterates() && flow.convects() && reynolds > FAR_FROM_STOKES;
        try {
            return newton(system::factor).solve(this::setInertia, start, far ? 0.25 : 1);
        } finally {
            system.solver.mayGiveUp(false);
        }
    }

    private void setInertia(double inertia) {
        system.inertia = inertia;
        system.solver.mayGiveUp(inertia > 0);
    }

    @Override
    public void step(double time, double dt) {
        double[] recycled = old[2];
        System.arraycopy(old, 0, old, 1, 2);
        old[0] = recycled;
        System.arraycopy(x, 0, old[0], 0, x.length);
        // After a much shorter step the earlier states would mislead, so the formula starts afresh.
        known = dt > LEAP * oldSteps[0] ? 1 : Math.min(3, known + 1);
        Bdf bdf = known == 1 ? Bdf.of(dt) : Bdf.of(dt, oldSteps[0]);
        system.rate = bdf.derivative(0);
        Vectors.combine(system.past, bdf.derivative(1), old[0], bdf.derivative(2), old[1]);
        system.time = time + dt;
        predict(known < 3 ? bdf : Bdf.of(dt, oldSteps[0], oldSteps[1]));
        system.imposeBoundaryValues(x);
        try {
            iterate(dt);
        } catch (ConvergenceException | NotFiniteException tooFar) {
            // Just after a sudden change, the last state is a better start than its extrapolation.
            System.arraycopy(old[0], 0, x, 0, x.length);
            system.imposeBoundaryValues(x);
            iterateDamped(dt);
        }
        oldSteps[1] = oldSteps[0];
        oldSteps[0] = dt;
        solved = true;
    }

    /** Extrapolates through as many earlier states as the formula spans. */
    private void predict(Bdf formula) {
        Vectors.combine(x, formula.extrapolation(1), old[0], formula.extrapolation(2), old[1]);
        Vectors.add(x, formula.extrapolation(3), old[2]);
    }

    private void iterate(double dt) {
        if (Math.abs(system.rate - factoredAt[2][0]) > 1e-9 * system.rate) factors = null;
        double[] lengths = new double[ITERATIONS];
        for (int k = 0; k < ITERATIONS; k++) {
            if (factors == null) {
                factors = system.factor(x);
                System.arraycopy(x, 0, factoredAt[0], 0, x.length);
                System.arraycopy(system.past, 0, factoredAt[1], 0, x.length);
                factoredAt[2][0] = system.rate;
                factoredAt[2][1] = system.time;
            }
            system.residual(x, correction);
            factors.apply(correction, correction);
            Vectors.add(x, -1, correction);
            lengths[k] = system.relativeSize(correction, x);

            if ((linear && !system.iterates()) || lengths[k] <= 1e-12) return;
            if (!Double.isFinite(lengths[k])) throw new NotFiniteException("The implicit step diverged.");
            if (k == 0) continue;
            double contraction = lengths[k] / lengths[k - 1];
            if (contraction > SLOW) factors = null;
            if (contraction * lengths[k] <= (1 - contraction) * STEP_TOLERANCE * Math.min(lengths[0], 0.01)) return;
        }
        throw stuck(lengths, dt);
    }

    private void iterateDamped(double dt) {
        double[] values = x.clone();
        try {
            newton(system::factor).improve(values, 1e-8);
        } catch (ConvergenceException e) {
            throw stuck(e.residuals(), dt);
        }
        System.arraycopy(values, 0, x, 0, x.length);
    }

    private ConvergenceException stuck(double[] residuals, double dt) {
        return new ConvergenceException(
                "The implicit step to t = " + Text.number(system.time),
                residuals,
                "The time step " + Text.number(dt, 3)
                        + " is probably too large, or the mesh too coarse for this viscosity.");
    }

    @Override
    public void exchange(State saved) {
        saved.arrays("factoredAt", factoredAt);
        int flags = saved.value("factored", (factors != null ? FACTORED : 0) | (system.solver.direct ? DIRECT : 0));
        if (saved.isRestoring()) {
            system.solver.direct = (flags & DIRECT) != 0;
            System.arraycopy(factoredAt[1], 0, system.past, 0, x.length);
            system.rate = factoredAt[2][0];
            system.time = factoredAt[2][1];
            factors = (flags & FACTORED) != 0 ? system.factor(factoredAt[0]) : null;
        }
        saved.arrays("unknowns", x, system.past, old[0], old[1], old[2], oldSteps);
        system.rate = saved.value("rate", system.rate);
        system.time = saved.value("time", system.time);
        known = saved.value("known", known);
        solved = saved.value("solved", solved);
    }
}
