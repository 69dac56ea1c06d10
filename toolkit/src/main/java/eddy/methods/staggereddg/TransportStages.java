package eddy.methods.staggereddg;

import eddy.expr.Formula;
import eddy.flow.Condition;
import eddy.flow.Simulation;
import eddy.flow.Transport;
import eddy.flow.TransportSolution;
import eddy.flow.kit.StepLimits;
import eddy.time.ImexTableau;
import java.util.Map;

/** A scalar in a prescribed flow (Section 4.1). */
final class TransportStages extends Stages implements Simulation<TransportSolution> {
    private final Transport transport;
    private final double typicalSpeed;
    private final Formula velocity;
    private final Formula source;
    private final Diffusion diffusion;

    TransportStages(Transport transport, Triangles grid, ImexTableau tableau) {
        super(grid, tableau, 1);
        this.transport = transport;
        typicalSpeed = transport.speed();
        velocity = transport.velocity();
        source = transport.source();
        Map<Condition, int[]> conditions = transport.conditions().on(grid.mesh);
        bound(0, 0, conditions);
        diffusion = new Diffusion(operators, transport.diffusivity().at(), conditions);
        grid.addProjection(q, 1, transport.initial(), 0);
        grid.addProjection(lastFlux, 1, source, 0);
    }

    @Override
    boolean enters(int edge, double x, double y, double time, double nx, double ny) {
        return inwards(velocity, typicalSpeed, x, y, time, nx, ny);
    }

    @Override
    void prepareVelocity(double[] row, double time, double dt) {}

    @Override
    double velocity(Walker foot, int axis, double time) {
        return velocity.value(axis, foot.x, foot.y, 0, time);
    }

    @Override
    void solve(double[][] start, double tau, double time) {
        grid.addProjection(q, tau, source, time);
        diffusion.solve(q, tau, time);
    }

    /** Any step is stable; this one crosses about a cell. */
    @Override
    public double stableTimeStep() {
        return StepLimits.resolving(transport, spacing);
    }

    @Override
    public int timeOrder() {
        return order;
    }

    @Override
    public TransportSolution solution(double time) {
        return new TransportSolution(transport, time, grid.field(q[0]));
    }
}
