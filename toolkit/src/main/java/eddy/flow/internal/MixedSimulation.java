package eddy.flow.internal;

import eddy.core.internal.Text;
import eddy.flow.Condition;
import eddy.flow.Flow;
import eddy.flow.FlowSolution;
import eddy.flow.Simulation;
import eddy.flow.kit.StepLimits;
import eddy.linalg.ConvergenceException;
import eddy.linalg.Newton;
import eddy.linalg.Operator;
import eddy.linalg.Vectors;
import eddy.mesh.Mesh;
import eddy.time.Bdf;
import eddy.time.State;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Solves a {@link MixedSystem}. A steady flow is found by Newton's method, continued from Stokes's flow where need
 * be. In time it takes implicit BDF2 steps, and keeps the factors of an earlier Jacobian for as long as they
 * converge quickly.
 */
public final class MixedSimulation implements Simulation<FlowSolution> {
    /** A step's iteration ends when its error is this part of the predictor's, which is that of the scheme. */
    private static final double STEP_TOLERANCE = 0.02;

    private static final double SLOW = 0.3;
    private static final int ITERATIONS = 30;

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

    private boolean solved;

    /** A simulation that starts from the system's state. */
    public MixedSimulation(MixedSystem system) {
        this.system = system;
        x = system.x;
        state = List.of(x);
        old = new double[3][x.length];
        correction = new double[x.length];
        factoredAt = new double[][] {x.clone(), x.clone(), new double[2]};
        starts = new int[system.space.partCount() + 1];
        for (int i = 1; i < starts.length; i++)
            starts[i] = starts[i - 1] + system.space.part(i - 1).size();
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
        double speed = StepLimits.speed(flow, system.unknown.part(0).values());
        return StepLimits.resolving(flow, cellSize / 2, speed, flow.viscosity());
    }

    @Override
    public boolean solveSteady() {
        // Without a wall to hold it, the mean velocity is that of the initial data, which only marching knows.
        Mesh mesh = system.space.mesh();
        if (!system.flow.conditions().have(Condition.Kind.VALUE, mesh)) return false;
        if (system.flow.viscosity() == 0) return false;
        for (String name : system.flow.scalars())
            if (!system.flow.scalar(name).conditions().have(Condition.Kind.VALUE, mesh)) return false;
        double[] start = x.clone();
        system.imposeBoundaryValues(start);
        double[] reached = Continuation.solve(
                new Newton(system::residual, system::factor), value -> system.inertia = value, start);
        System.arraycopy(reached, 0, x, 0, x.length);
        solved = true;
        return true;
    }

    @Override
    public void step(double time, double dt) {
        double[] recycled = old[2];
        System.arraycopy(old, 0, old, 1, 2);
        old[0] = recycled;
        System.arraycopy(x, 0, old[0], 0, x.length);
        known = Math.min(3, known + 1);
        Bdf bdf = known == 1 ? Bdf.of(dt) : Bdf.of(dt, oldSteps[0]);
        system.rate = bdf.derivative(0);
        Vectors.combine(system.past, bdf.derivative(1), old[0], bdf.derivative(2), old[1]);
        system.time = time + dt;
        predict(known < 3 ? bdf : Bdf.of(dt, oldSteps[0], oldSteps[1]));
        system.imposeBoundaryValues(x);
        iterate(dt);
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
            lengths[k] = relativeSize(correction);
            boolean linear = !system.flow.convects() && system.flow.scalars().isEmpty();
            if (linear || !Double.isFinite(lengths[k]) || lengths[k] <= 1e-12) return;
            if (k == 0) continue;
            double contraction = lengths[k] / lengths[k - 1];
            if (contraction > SLOW) factors = null;
            if (contraction * lengths[k] <= (1 - contraction) * STEP_TOLERANCE * Math.min(lengths[0], 0.01)) return;
        }
        throw new ConvergenceException(
                "The implicit step to t = " + Text.number(system.time),
                lengths,
                "The time step " + Text.number(dt, 3)
                        + " is probably too large, or the mesh too coarse for this viscosity.");
    }

    /** The largest ratio of a change's norm to the state's, over the velocity and the scalars. */
    private double relativeSize(double[] change) {
        double largest = 0;
        for (int part = 0; part + 1 < starts.length; part++) {
            if (part == MixedSystem.PRESSURE) continue;
            double top = 0;
            // A fluid that its pressure holds at rest has only round-off for a velocity.
            double bottom = part == MixedSystem.VELOCITY ? 1e-6 * starts[1] * Math.pow(system.flow.speed(), 2) : 0;
            for (int i = starts[part]; i < starts[part + 1]; i++) {
                top += change[i] * change[i];
                bottom += x[i] * x[i];
            }
            largest = Math.max(largest, Math.sqrt(top / Math.max(bottom, Double.MIN_NORMAL)));
        }
        return largest;
    }

    @Override
    public void exchange(State saved) {
        saved.arrays("factoredAt", factoredAt);
        boolean factored = saved.value("factored", factors != null);
        if (saved.isRestoring()) {
            System.arraycopy(factoredAt[1], 0, system.past, 0, x.length);
            system.rate = factoredAt[2][0];
            system.time = factoredAt[2][1];
            factors = factored ? system.factor(factoredAt[0]) : null;
        }
        saved.arrays("unknowns", x, system.past, old[0], old[1], old[2], oldSteps);
        system.rate = saved.value("rate", system.rate);
        system.time = saved.value("time", system.time);
        known = saved.value("known", known);
        solved = saved.value("solved", solved);
    }
}
