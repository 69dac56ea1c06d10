package eddy.methods.multislope;

import eddy.core.internal.Parallel;
import eddy.expr.Formula;
import eddy.flow.Condition;
import eddy.flow.Feature;
import eddy.flow.Simulation;
import eddy.flow.Transport;
import eddy.flow.TransportSolution;
import eddy.flow.internal.CellBoundary;
import eddy.flow.kit.BoundarySites;
import eddy.flow.kit.StepLimits;
import eddy.time.State;
import eddy.volumes.internal.CellVolumes;
import eddy.volumes.internal.FaceValues;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The step (3.27): explicit convection and sources, then implicit diffusion. */
final class VolumeSimulation implements Simulation<TransportSolution> {
    private static final int GRAIN = 2048;

    private final MultislopeMuscl method;
    private final Transport transport;
    private final CellVolumes grid;
    private final FaceValues convection;
    private final Formula source;
    /** For each boundary face, its cell. */
    private final int[] inner;

    private final BoundarySites boundary;
    private final @Nullable Diffusion diffusion;
    private final double[] phi, values, flux, onFaces, load, right;
    private final List<double[]> state;
    private final boolean velocityChanges, sourceChanges;
    private double now;

    VolumeSimulation(MultislopeMuscl method, Transport transport, CellVolumes grid) {
        this.method = method;
        this.transport = transport;
        this.grid = grid;
        convection = new FaceValues(
                grid, transport.velocity().isZero() ? FaceValues.Kind.UPWIND : method.kind, method.limiter);
        source = transport.source();
        velocityChanges = transport.velocity().dependsOnTime();
        sourceChanges = source.dependsOnTime();

        boundary = CellBoundary.sites(grid, transport.conditions());
        inner = boundary.unknowns();
        phi = new double[grid.cells];
        load = new double[grid.cells];
        right = new double[grid.cells];
        values = new double[grid.size()];
        flux = new double[grid.faces];
        onFaces = new double[grid.faces];
        state = List.of(phi);
        CellVolumes.sample(transport.initial(), 0, 0, grid.centre, phi);
        CellVolumes.sample(source, 0, 0, grid.centre, load);
        findFluxes(0);
        diffusion = transport.diffusivity().isZero() ? null : new Diffusion(transport, grid, this::hasValue);
    }

    private void findFluxes(double time) {
        Arrays.fill(flux, 0);
        for (int d = 0; d < grid.dimension; d++) {
            CellVolumes.sample(transport.velocity(), d, time, grid.faceCentre, onFaces);
            for (int f = 0; f < flux.length; f++) flux[f] += onFaces[f] * grid.area[3 * f + d];
        }
    }

    private boolean hasValue(int place) {
        return boundary.has(place - grid.cells, Condition.Kind.VALUE);
    }

    /** Without diffusion, a value counts only where the flow enters. */
    private boolean counts(int place) {
        return hasValue(place) && (diffusion != null || flux[grid.interior + place - grid.cells] < 0);
    }

    private void gather(double time) {
        System.arraycopy(phi, 0, values, 0, phi.length);
        for (int b = 0; b < inner.length; b++)
            values[grid.cells + b] = counts(grid.cells + b) ? boundary.value(b, 0, time) : phi[inner[b]];
    }

    @Override
    public void step(double time, double dt) {
        gather(time);
        convection.compute(flux, values, onFaces);
        now = time + dt;
        if (sourceChanges) CellVolumes.sample(source, 0, now, grid.centre, load);
        double own = transport.isConservative() ? 0 : 1;
        Parallel.range(grid.cells, GRAIN, (from, to) -> {
            for (int c = from; c < to; c++) {
                double out = grid.outflow(c, flux, onFaces, own * values[c]);
                phi[c] += dt * (load[c] - out / grid.volume[c]);
                right[c] = grid.volume[c] * phi[c] / dt;
            }
        });
        if (diffusion != null) diffuse(diffusion, 1 / dt);
        if (velocityChanges) findFluxes(now);
    }

    private void diffuse(Diffusion scheme, double rate) {
        for (int b = 0; b < inner.length; b++) values[grid.cells + b] = boundary.value(b, 0, now);
        scheme.solve(rate, now, values, right, phi);
    }

    @Override
    public boolean solveSteady() {
        if (diffusion == null
                || !transport.velocity().isZero()
                || !transport.features().contains(Feature.BOUNDARY_VALUE)) return false;
        Arrays.setAll(right, c -> grid.volume[c] * load[c]);
        diffuse(diffusion, 0);
        return true;
    }

    @Override
    public List<double[]> state() {
        return state;
    }

    @Override
    public void exchange(State saved) {
        saved.arrays("means", phi);
        now = saved.value("time", now);
        if (saved.isRestoring()) findFluxes(now);
    }

    /** The loop may overstep this by a fifth. Diffusion sets no limit, but its decay is to be resolved. */
    @Override
    public double stableTimeStep() {
        double cell = StepLimits.meanCell(grid.mesh);
        double rate = Math.max(
                convection.fastestRate(flux, grid.volume, false), velocityChanges ? transport.speed() / cell : 0);
        return Math.min(
                Math.min(method.courant / rate, 0.8 / convection.fastestRate(flux, grid.volume, true)),
                Math.max(method.courant, 0.5) * StepLimits.resolving(transport, cell));
    }

    @Override
    public double timeStepLimit() {
        return 1 / convection.fastestRate(flux, grid.volume, false);
    }

    @Override
    public TransportSolution solution(double time) {
        gather(time);
        return new TransportSolution(transport, time, grid.linear(values, this::counts))
                .with("means", grid.means(values));
    }
}
