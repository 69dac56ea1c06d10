package eddy.methods.staggereddg;

import static eddy.expr.Formulas.formula;

import eddy.expr.Formula;
import eddy.flow.Condition;
import eddy.flow.Flow;
import eddy.flow.FlowSolution;
import eddy.flow.Simulation;
import eddy.flow.kit.StepLimits;
import eddy.flow.kit.Variables;
import eddy.linalg.Vectors;
import eddy.mesh.Mesh;
import eddy.time.ImexTableau;
import eddy.time.State;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** A flow, with the scalars that it carries: the fields are the velocity's two components, then the scalars. */
final class FlowStages extends Stages implements Simulation<FlowSolution> {
    private final Variables variables;
    /** The diffusion of each scalar, by its variable. */
    private final Map<Integer, Diffusion> scalars = new TreeMap<>();

    private final Flow flow;
    private final double typicalSpeed;
    private final Formula force, buoyancyAtZero;
    private final Diffusion viscosity;
    private final Projection projection;
    private final @Nullable Condition[] onEdge;

    private final double[][] velocity;
    private final double[][] explicit;
    private final double[][] carrying;

    FlowStages(Flow flow, Triangles grid, ImexTableau tableau) {
        super(grid, tableau, 2 + flow.scalars().size());
        this.flow = flow;
        typicalSpeed = flow.speed();
        Mesh mesh = grid.mesh;
        force = flow.bodyForce();
        buoyancyAtZero = flow.buoyancyAt(formula(0));
        Map<Condition, int[]> conditions = flow.conditions().on(mesh);
        onEdge = new Condition[mesh.faces().count()];
        conditions.forEach((condition, edges) -> Arrays.stream(edges).forEach(f -> onEdge[f] = condition));

        for (int axis = 0; axis < 2; axis++) bound(axis, axis, conditions);
        viscosity = new Diffusion(operators, flow.viscosity(), conditions);
        variables = Variables.of(flow);
        for (int v = variables.dimension(); v < variables.count(); v++) {
            Variables.Variable scalar = variables.get(v);
            Map<Condition, int[]> own = scalar.conditions().on(mesh);
            scalars.put(v, new Diffusion(operators, scalar.diffusivity(), own));
            bound(v, 0, own);
            grid.addProjection(new double[][] {q[v]}, 1, scalar.initial(), 0);
        }
        projection = new Projection(operators, conditions);
        velocity = Arrays.copyOf(q, 2);
        explicit = grid.zeros(2);
        carrying = grid.zeros(2);
        grid.addProjection(velocity, 1, flow.initial(), 0);
        // In so short a time, a boundary's pressure does not move the fluid.
        projection.project(velocity, 1e-14 * flow.timeScale(), 0);
        // The first pressure is the one that balances the forces.
        for (int axis = 0; axis < 2; axis++) System.arraycopy(q[axis], 0, explicit[axis], 0, q[axis].length);
        push(explicit, flow.timeScale(), 0);
        projection.project(explicit, flow.timeScale(), 0);
    }

    @Override
    boolean enters(int edge, double x, double y, double time, double nx, double ny) {
        Condition condition = onEdge[edge];
        if (condition == null || condition.kind() == Condition.Kind.SLIP) return false;
        return condition.kind() == Condition.Kind.PRESSURE
                || inwards(condition.value(), typicalSpeed, x, y, time, nx, ny);
    }

    @Override
    void prepareVelocity(double[] row, double time, double dt) {
        if (!flow.convects()) return;
        if (row.length > 0) carry(explicit, row, row.length, time, dt);
        for (int axis = 0; axis < 2; axis++)
            grid.toMonomials(row.length > 0 ? explicit[axis] : q[axis], carrying[axis]);
    }

    @Override
    double velocity(Walker foot, int axis, double time) {
        return foot.value(carrying[axis]);
    }

    /**
     * The paper lets forces and pressure act after the viscous solve. That is of first order in a force, and makes a
     * wall slip by τ times their sum. Here the viscous solve sees them, with the last stage's pressure.
     */
    @Override
    void solve(double[][] start, double tau, double time) {
        scalars.forEach((v, diffusion) -> {
            double[][] field = {q[v]};
            grid.addProjection(field, tau, variables.get(v).source(), time);
            diffusion.solve(field, tau, time);
        });
        push(velocity, tau, time);
        for (int axis = 0; axis < 2; axis++) Vectors.add(q[axis], -tau, projection.gradient[axis]);
        viscosity.solve(velocity, tau, time);
        for (int axis = 0; axis < 2; axis++) Vectors.add(q[axis], tau, projection.gradient[axis]);
        projection.project(velocity, tau, time);
        for (int axis = 0; axis < 2; axis++) projection.smooth(start[axis]);
    }

    /** Lets the body force and the buoyancy act on a velocity for the time τ. */
    private void push(double[][] target, double tau, double time) {
        grid.addProjection(target, tau, force, time);
        Formula buoyancy = flow.buoyancy();
        if (buoyancy.isZero()) return;
        double[] temperature = q[variables.temperature()];
        grid.addProjection(target, tau, buoyancyAtZero, time);
        if (buoyancy.isConstant()) {
            for (int axis = 0; axis < 2; axis++)
                Vectors.add(target[axis], tau * buoyancy.value(axis, 0, 0, 0, 0), temperature);
            return;
        }
        grid.addProjection(target, tau, (cell, worker, values) -> {
            for (int axis = 0; axis < 2; axis++) {
                grid.values(temperature, cell, values, axis * grid.points);
                for (int k = 0, point = cell * grid.points; k < grid.points; k++, point++)
                    values[axis * grid.points + k] *= buoyancy.value(axis, grid.x[point], grid.y[point], 0, time);
            }
        });
    }

    /** A foot that lies on an edge may change sides from step to step, so the state never quite comes to rest. */
    @Override
    public double steadyTolerance() {
        return 1e-4;
    }

    /** Stability asks for no limit; this step crosses about a mean cell, and at most two of any size. */
    @Override
    public double stableTimeStep() {
        double rate = 1 / StepLimits.resolving(flow, spacing);
        for (int c = 0; c < grid.cells; c++) {
            double speed = Math.hypot(q[0][c * grid.size], q[1][c * grid.size]);
            rate = Math.max(rate, speed / Math.min(spacing, 2 * Math.sqrt(2 * grid.area[c])));
        }
        return 1 / rate;
    }

    @Override
    public int timeOrder() {
        return order;
    }

    @Override
    public FlowSolution solution(double time) {
        double[][] nodal =
                Arrays.stream(q).map(modal -> grid.output.nodal(modal, 0, 1)).toArray(double[][]::new);
        return variables.solution(time, grid.output.space, nodal, grid.field(projection.pressure));
    }

    @Override
    public void exchange(State state) {
        super.exchange(state);
        state.arrays("pressure", projection.pressure, projection.gradient[0], projection.gradient[1]);
    }
}
