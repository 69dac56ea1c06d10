package eddy.methods.crouzeixraviart;

import eddy.flow.Condition;
import eddy.flow.Flow;
import eddy.flow.FlowSolution;
import eddy.flow.Simulation;
import eddy.flow.internal.Continuation;
import eddy.flow.kit.StepLimits;
import eddy.linalg.Operator;
import eddy.linalg.Preconditioner;
import eddy.linalg.SparseMatrix;
import eddy.linalg.Vectors;
import eddy.time.State;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Solves an {@link EdgeSystem}. The prediction and correction (30) to (32), whose projection holds the viscous term
 * too, are one coupled solve of a semi-implicit Euler step; its factors serve as long as the step stays the same.
 */
final class EdgeSimulation implements Simulation<FlowSolution> {
    private final EdgeSystem system;
    private final Flow flow;
    private final double[] x;
    private final double[] old;
    private final double[] r;
    private final List<double[]> state;
    private final SparseMatrix matrix;
    /** The least height of a triangle. */
    private final double height;

    private double inertia;
    private @Nullable Operator factors;
    private double factoredStep;

    EdgeSimulation(EdgeSystem system) {
        this.system = system;
        flow = system.flow;
        old = system.space.part(0).interpolate(flow.initial()).values();
        x = Arrays.copyOf(old, system.space.size());
        r = new double[x.length];
        state = List.of(x);
        matrix = system.stokes.copy();
        Triangles t = system.triangles;
        height = IntStream.range(0, t.edge.length)
                .mapToDouble(p -> 2 * t.area[p / 3] / Math.sqrt(t.product(p, p)))
                .min()
                .orElseThrow();
    }

    @Override
    public void exchange(State saved) {
        saved.arrays("unknowns", x);
        factoredStep = saved.value("factoredStep", factoredStep);
        if (saved.isRestoring()) factors = factoredStep > 0 ? factor(1 / factoredStep, 0, x) : null;
    }

    @Override
    public List<double[]> state() {
        return state;
    }

    @Override
    public FlowSolution solution(double time) {
        return system.solution(x, time);
    }

    /** Explicit centred convection is stable only while viscosity outweighs it: dt |u|² below 2ν. */
    @Override
    public double stableTimeStep() {
        int edges = system.triangles.edges;
        double square = flow.speed() * flow.speed();
        for (int e = 0; e < edges; e++) square = Math.max(square, x[e] * x[e] + x[edges + e] * x[edges + e]);
        double speed = Math.sqrt(square);
        double accurate = StepLimits.resolving(flow, 0.3 * height, speed, flow.viscosity());
        // The loop may overstep by a fifth.
        double stable = 0.75 * StepLimits.centredEuler(speed, flow.viscosity());
        return flow.convects() ? Math.min(accurate, stable) : accurate;
    }

    @Override
    public boolean solveSteady() {
        // Without a wall to hold it, the mean velocity is that of the initial data, which only marching knows.
        if (!flow.conditions().have(Condition.Kind.VALUE, system.space.mesh())) return false;
        system.dirichlet.impose(x, 0);
        int[] starts = {0, old.length, x.length};
        Continuation steady = new Continuation(
                this::steadyResidual, at -> factor(0, inertia, at), starts, flow.speed(), flow.speed() * flow.speed());
        if (flow.convects()) System.arraycopy(steady.solve(value -> inertia = value, x), 0, x, 0, x.length);
        else steady.solveLinear(x);
        return true;
    }

    private void steadyResidual(double[] at, double[] out) {
        system.linearResidual(at, 0, out);
        if (inertia > 0) system.convection.addTo(out, inertia, at);
        system.constrain(at, out);
    }

    private Operator factor(double rate, double convection, double[] at) {
        System.arraycopy(system.stokes.values(), 0, matrix.values(), 0, matrix.values().length);
        for (int i = 0; i < old.length; i++) matrix.values()[matrix.indexOf(i, i)] += rate * system.mass[i];
        if (convection > 0) system.convection.addTo(matrix, convection, at);
        system.constrain(matrix);
        return Preconditioner.factors().of(matrix);
    }

    @Override
    public void step(double time, double dt) {
        if (factors == null || Math.abs(dt - factoredStep) > 1e-9 * dt) {
            factors = factor(1 / dt, 0, x);
            factoredStep = dt;
        }
        System.arraycopy(x, 0, old, 0, old.length);
        system.dirichlet.impose(x, time + dt);
        system.linearResidual(x, time + dt, r);
        for (int i = 0; i < old.length; i++) r[i] += system.mass[i] * (x[i] - old[i]) / dt;
        if (flow.convects()) system.convection.addTo(r, 1, old);
        system.constrain(x, r);
        factors.apply(r, r);
        Vectors.add(x, -1, r);
    }
}
