package eddy.methods.lowmach;

import static eddy.expr.Formulas.dot;
import static eddy.expr.Formulas.formula;

import eddy.core.Vector;
import eddy.core.internal.Parallel;
import eddy.expr.Formula;
import eddy.fem.Form;
import eddy.fem.Space;
import eddy.flow.Density;
import eddy.flow.Flow;
import eddy.flow.FlowSolution;
import eddy.flow.Simulation;
import eddy.flow.kit.StepLimits;
import eddy.linalg.Vectors;
import eddy.time.State;
import eddy.volumes.Limiter;
import eddy.volumes.internal.CellVolumes;
import eddy.volumes.internal.FaceValues;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The steps of section 2.4: the scalars, the density, the prediction (2.27) and the projection (2.28). */
final class Correction implements Simulation<FlowSolution> {
    private final Flow flow;
    private final Diamonds grid;
    private final Walls walls;
    private final Fluid fluid;
    private final Prediction prediction;
    private final Projection projection;
    private final Map<String, CarriedScalar> scalars = new LinkedHashMap<>();
    /** The scalars that set the density and the buoyancy. */
    private final @Nullable CarriedScalar mixture, heat;

    private final Formula buoyancyAtZero, buoyancy;
    /** The integrals of the force per unit mass, and of that per unit volume, with each basis function. */
    private final Form acceleration, force;

    private final double ambient;
    private final boolean forceChanges;

    private final double[] u, p, flux, reactions;
    /** The density of the present state, and the one before it that satisfies (2.26) for the coming step. */
    private final double[] present, earlier;

    private final double[] mass, right, accelerations, forces, outflow, impulse, ones;
    private final List<double[]> state = new ArrayList<>();
    private double total;
    private boolean started;

    Correction(Flow flow, Diamonds grid, FaceValues.Kind kind, Limiter limiter) {
        this.flow = flow;
        this.grid = grid;
        walls = new Walls(flow, grid);
        fluid = new Fluid(flow, grid, walls);
        u = grid.space.vector().interpolate(flow.initial()).values();
        walls.impose(u, 0);
        p = new double[grid.cells];
        flux = IntStream.range(0, grid.size).mapToDouble(i -> grid.across(i, u)).toArray();
        state.addAll(List.of(u, p));
        if (!flow.scalars().isEmpty()) {
            CellVolumes cells = new CellVolumes(grid.mesh);
            FaceValues muscl = kind == FaceValues.Kind.UPWIND ? null : new FaceValues(cells, kind, limiter);
            for (String name : flow.scalars())
                scalars.put(name, new CarriedScalar(flow.scalar(name), cells, grid, walls, muscl, fluid.factor));
        }
        for (CarriedScalar scalar : scalars.values()) {
            scalar.prepare(flux, 0);
            state.add(scalar.values);
        }
        mixture = flow.density().map(d -> scalars.get(d.scalar())).orElse(null);
        if (mixture != null) fluid.update(mixture, 0);
        Arrays.setAll(flux, i -> flux[i] * fluid.faceDensity[i]);
        buoyancyAtZero = flow.buoyancyAt(formula(0));
        buoyancy = flow.buoyancy();
        heat = buoyancy.isZero() ? null : scalars.get("temperature");
        Formula test = grid.space.vector().test().times(formula(grid.axisymmetric ? "2*pi*x" : "1"));
        acceleration = Form.of(grid.mesh, dot(flow.bodyForce(), test)).quadrature(4);
        force = Form.of(grid.mesh, dot(flow.manufacturedForce(), test)).quadrature(4);
        ambient = flow.density().map(Density::ambient).orElse(0.0);
        forceChanges =
                flow.bodyForce().dependsOnTime() || flow.manufacturedForce().dependsOnTime();
        prediction = new Prediction(grid, walls, flow, fluid.viscosity, fluid.density);
        projection = new Projection(grid, walls, mixture == null);
        present = fluid.density.clone();
        earlier = present.clone();
        total = Vectors.dot(present, grid.volume);
        outflow = new double[grid.cells];
        impulse = new double[grid.cells];
        ones = DoubleStream.generate(() -> 1).limit(grid.cells).toArray();
        mass = new double[grid.size];
        right = new double[u.length];
        accelerations = new double[u.length];
        forces = new double[u.length];
        reactions = new double[grid.dimension * walls.unknowns.length];
        sampleForces(0);
    }

    private double at(Formula f, int component, int i, double time) {
        return f.value(component, grid.centre[3 * i], grid.centre[3 * i + 1], grid.centre[3 * i + 2], time);
    }

    private void sampleForces(double time) {
        acceleration.at(time).vector(accelerations);
        force.at(time).vector(forces);
    }

    /**
     * Finds the densities and masses for a step. Where an impulsive start would empty a cell, the earlier density is
     * kept positive.
     */
    private void weigh(double dt) {
        System.arraycopy(fluid.density, 0, present, 0, grid.cells);
        for (int c = 0; c < grid.cells && mixture != null; c++)
            earlier[c] = Math.max(0.01 * present[c], present[c] + dt * grid.outflow(c, flux) / grid.volume[c]);
        for (int i = 0; i < grid.size && (mixture != null || mass[grid.size - 1] == 0); i++)
            mass[i] = grid.integral(i, present);
    }

    /** Writes the right-hand side of (2.24). */
    private void load(double time, double dt) {
        Parallel.range(grid.size, Diamonds.GRAIN, (from, to) -> {
            for (int i = from; i < to; i++) {
                double volume = grid.integral(i, ones), push = grid.jump(i, p);
                double inertia = (flow.convects() ? grid.integral(i, earlier) : mass[i]) / dt;
                double warmth = heat == null ? 0 : grid.integral(i, heat.values) / volume;
                for (int d = 0, k = i; d < grid.dimension; d++, k += grid.size) {
                    right[k] = inertia * u[k]
                            + push * grid.area[k]
                            + (mass[i] / volume - ambient) * accelerations[k]
                            + forces[k];
                    if (heat != null)
                        right[k] += mass[i] * (at(buoyancyAtZero, d, i, time) + warmth * at(buoyancy, d, i, time));
                }
            }
        });
        walls.push(right, time);
    }

    /**
     * Makes a flow of constant density free of divergence, and finds the pressure that keeps the divergence as it is.
     */
    private void begin(double time, double dt) {
        weigh(dt);
        Arrays.fill(outflow, 0);
        if (mixture == null) {
            ImpulsiveStart.apply(flow, grid, walls, u);
            projection.solve(fluid.faceDensity, mass, outflow, u, flux, impulse);
        }
        prediction.assemble(dt, mass, flux, fluid.faceDensity, u);
        load(time, dt);
        prediction.residual(u, right);
        Arrays.setAll(right, k -> right[k] / mass[k % grid.size]);
        walls.clear(right);
        double[] later = u.clone();
        walls.impose(later, time + 1e-3 * dt);
        for (int i : walls.unknowns)
            for (int k = i; k < u.length; k += grid.size) right[k] += (later[k] - u[k]) / (1e-3 * dt);
        Arrays.fill(outflow, 0);
        projection.solve(fluid.faceDensity, mass, outflow, right, flux.clone(), p);
        started = true;
    }

    @Override
    public void step(double time, double dt) {
        if (!started) begin(time, dt);
        weigh(dt);
        for (CarriedScalar scalar : scalars.values()) {
            scalar.prepare(flux, time);
            scalar.step(time, dt, earlier, present);
        }
        if (forceChanges) sampleForces(time + dt);
        if (fluid.viscosityVaries) prediction.updateViscosity();
        prediction.assemble(dt, mass, flux, fluid.faceDensity, u);
        load(time + dt, dt);
        for (int b = 0; b < reactions.length; b++)
            reactions[b] = right[b % grid.dimension * grid.size + walls.unknowns[b / grid.dimension]];
        walls.impose(u, time + dt);
        prediction.residual(u, right);
        prediction.solve(dt, mass, right, u);
        for (int b = 0; b < reactions.length; b++)
            reactions[b] -= prediction.row(walls.unknowns[b / grid.dimension], b % grid.dimension, u);
        if (mixture != null) {
            fluid.update(mixture, time + dt);
            if (flow.isEnclosed()) total = fluid.keepMass(total, dt, u);
        }
        for (int c = 0; c < grid.cells; c++) outflow[c] = grid.volume[c] * (present[c] - fluid.density[c]) / dt;
        if (mixture != null) projection.forecast.guess(dt, impulse);
        projection.solve(fluid.faceDensity, mass, outflow, u, flux, impulse);
        if (mixture != null) projection.forecast.remember(impulse);
        Vectors.add(p, 1 / dt, impulse);
        for (int b = 0; b < reactions.length; b++) {
            int i = walls.unknowns[b / grid.dimension];
            reactions[b] += grid.jump(i, impulse) / dt * grid.area[b % grid.dimension * grid.size + i];
        }
    }

    @Override
    public List<double[]> state() {
        return state;
    }

    @Override
    public void exchange(State saved) {
        saved.arrays("unknowns", state.toArray(double[][]::new));
        saved.arrays("fluid", flux, reactions, fluid.density, fluid.faceDensity, fluid.factor, fluid.viscosity);
        total = saved.value("mass", total);
        started = saved.value("started", started);
        prediction.forecast.exchange(saved.part("forecast of the velocity"));
        projection.forecast.exchange(saved.part("forecast of the pressure"));
        scalars.forEach((name, scalar) -> scalar.forecast.exchange(saved.part("forecast of scalar " + name)));
    }

    /** Any step is stable for the velocity; this one moves the fluid by half a cell, and resolves viscous decay. */
    @Override
    public double stableTimeStep() {
        double cell = StepLimits.meanCell(grid.mesh), viscosity = flow.viscosity() / Vectors.maxNorm(fluid.density);
        return Math.min(flow.timeScale(), StepLimits.resolving(flow, cell / 2, StepLimits.speed(flow, u), viscosity));
    }

    @Override
    public boolean mayBeExtrapolated() {
        return true;
    }

    @Override
    public FlowSolution solution(double time) {
        double[] pressure = p.clone();

        double mean = flow.isEnclosed() ? Vectors.dot(pressure, grid.volume) / Vectors.dot(ones, grid.volume) : 0;
        Vectors.add(pressure, -mean, ones);
        Space constants = Space.discontinuous(grid.mesh, 0);
        FlowSolution solution =
                new FlowSolution(flow, time, grid.space.vector().field(u.clone()), constants.field(pressure));
        scalars.forEach((name, scalar) -> {
            scalar.prepare(flux, time);
            solution.with(name, scalar.field());
            if (name.equals("temperature")) solution.withHeatFlows(scalar.inflows());
        });
        if (mixture != null) solution.with("density", constants.field(fluid.density.clone()));
        if (fluid.viscosityVaries) solution.with("viscosity", constants.field(fluid.viscosity.clone()));
        double[] kept = reactions.clone();
        return started ? solution.withForces(name -> force(name, kept, mean)) : solution;
    }

    /** What is left of the momentum balance on the faces of a boundary with a given velocity. */
    private Optional<Vector> force(String name, double[] rows, double meanPressure) {
        BitSet own = new BitSet();
        for (int f : grid.mesh.boundary(name)) own.set(grid.ofFace[f]);
        double[] sum = new double[3];
        for (int b = 0; b < walls.unknowns.length; b++) {
            int i = walls.unknowns[b];
            if (!own.get(i)) continue;
            if (!walls.closed[i]) return Optional.empty();
            for (int d = grid.axisymmetric ? 1 : 0; d < grid.dimension; d++)
                sum[d] += rows[grid.dimension * b + d] - meanPressure * grid.area[d * grid.size + i];
        }
        return Optional.of(Vector.of(sum));
    }
}
