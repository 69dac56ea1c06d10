package eddy.methods.semilagrangian;

import eddy.flow.Feature;
import eddy.flow.Simulation;
import eddy.flow.Transport;
import eddy.flow.TransportSolution;
import eddy.time.State;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The method without sampling. A step is linear and its Wiener increment is independent of the field, so the mean
 * of infinitely many samples advances by the step's mean over that increment, which a quadrature gives.
 */
final class SpectralSimulation implements Simulation<TransportSolution> {
    private static final NormalRule CERTAIN = new NormalRule(new double[1], new double[] {1});

    private final SemiLagrangian method;
    private final Transport transport;
    private final ElementGrid grid;
    private final Paths paths;
    private final Remap remap;
    private final Motion motion;
    private final @Nullable Motion backward;
    private final @Nullable Balances balances;
    private final double[] values;
    private final double[] next;
    private final double[] boundary;
    private final double[] offers;
    private final double[] noise = new double[2];
    private final NormalRule[] rules = {CERTAIN, CERTAIN};
    private final double[] splits = {Double.NaN, Double.NaN};
    private final List<double[]> state;
    private double now;

    SpectralSimulation(SemiLagrangian method, Transport transport, ElementGrid grid) {
        this.method = method;
        this.transport = transport;
        this.grid = grid;
        paths = new Paths(method, transport, grid);
        Fit fit = new Fit(grid, method.massRow);
        remap = new Remap(grid, paths, fit, method.omega);
        motion = new Motion(grid, grid.size);
        backward = method.backtracks ? new Motion(grid, grid.slots) : null;
        balances = method.massRow ? new Balances(method, transport, grid, paths, fit) : null;
        values = grid.sample(transport.initial());
        next = new double[values.length];
        boundary = new double[grid.across.length];
        offers = method.backtracks ? new double[boundary.length] : remap.traces;
        state = List.of(values);
    }

    @Override
    public void step(double time, double dt) {
        paths.checkStep(paths.forward(motion, time, dt), time);
        paths.boundary(time + dt, boundary);
        if (paths.diffuses) chooseRules();
        if (backward != null) remap.backtrack(paths.backward(backward, time, dt), values, offers);
        if (balances != null) balances.predict(values, time, dt);
        Arrays.fill(next, 0);
        for (int i = 0; i < rules[0].points().length; i++) {
            for (int j = 0; j < rules[1].points().length; j++) {
                noise[0] = rules[0].points()[i];
                noise[1] = rules[1].points()[j];
                remap.move(motion, noise, values);
                remap.fit(motion, noise, offers, boundary, rules[0].weights()[i] * rules[1].weights()[j], next);
            }
        }
        if (balances != null) balances.correct(remap.moved, next);
        System.arraycopy(next, 0, values, 0, values.length);
        now = time + dt;
    }

    /**
     * If all particles move alike, the step is a polynomial in the increment on each side of the one that turns the
     * wind, and the rule is exact. Otherwise that place differs from face to face, and 1D can afford more points for
     * it.
     */
    private void chooseRules() {
        int half = Math.min(12, (grid.basis.size + 1) / 2 + (paths.uniform || grid.dimension == 2 ? 0 : 6));
        for (int d = 0; d < grid.dimension; d++) {
            double split = paths.uniform && motion.spread[d][0] > 0 ? -motion.drift[d][0] / motion.spread[d][0] : 0;
            if (split != splits[d]) rules[d] = NormalRule.of(split, half);
            splits[d] = split;
        }
    }

    @Override
    public boolean solveSteady() {
        if (method.energyRow || paths.changes || !transport.features().contains(Feature.BOUNDARY_VALUE)) return false;
        double[] start = values.clone();
        double dt = stableTimeStep();
        Optional<double[]> found = FixedPoint.of(grid, x -> {
            System.arraycopy(x, 0, values, 0, x.length);
            step(-dt, dt);
            return values.clone();
        });
        System.arraycopy(found.orElse(start), 0, values, 0, values.length);
        return found.isPresent();
    }

    @Override
    public void exchange(State saved) {
        saved.arrays("values", values);
        now = saved.value("time", now);
    }

    @Override
    public List<double[]> state() {
        return state;
    }

    @Override
    public double stableTimeStep() {
        return paths.stableStep(now);
    }

    @Override
    public int timeOrder() {
        return method.timeOrder;
    }

    @Override
    public double timeStepLimit() {
        return paths.stepLimit(now);
    }

    @Override
    public TransportSolution solution(double time) {
        return new TransportSolution(transport, time, grid.field(values));
    }
}
