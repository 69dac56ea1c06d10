package eddy.methods.segregateddg;

import eddy.core.EddyException;
import eddy.core.Vector;
import eddy.core.internal.Parallel;
import eddy.core.internal.Text;
import eddy.expr.Formula;
import eddy.expr.internal.PointSampler;
import eddy.fem.Field;
import eddy.flow.Condition;
import eddy.flow.Flow;
import eddy.flow.FlowSolution;
import eddy.flow.KEpsilon;
import eddy.flow.Simulation;
import eddy.flow.Transport;
import eddy.flow.kit.BoundarySites;
import eddy.flow.kit.Sources;
import eddy.flow.kit.StepLimits;
import eddy.flow.kit.Variables;
import eddy.linalg.Vectors;
import eddy.mesh.Mesh;
import eddy.time.Bdf;
import eddy.time.State;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The time step of Section 4: the momentum equation, the pressure correction, and then each scalar. */
final class SegregatedSimulation implements Simulation<FlowSolution> {
    /** The first step has no pressure to start from, and finds it by iteration. */
    private static final int FIRST_ITERATIONS = 3;
    /**
     * Without viscosity, a stream along a grid's lines needs steps that are so many times shorter. Half of that margin
     * is due at this cell Péclet number.
     */
    private static final double INVISCID_MARGIN = 4, HALF_MARGIN_PECLET = 1000;

    /** A flow through a wall at so many times the speed of the fastest cell inside is no error of discretisation. */
    private static final double MOST_LEAK = 2;

    private final Flow flow;
    private final double typicalSpeed;
    private final SegregatedDg method;
    private final Patches patches;
    private final Fluxes momentum;
    private final Unknown velocity;
    private final Continuity continuity;
    private final @Nullable Turbulence turbulence;
    private final @Nullable PointSampler givenEddy;
    private final List<Carried> scalars = new ArrayList<>();
    private final Map<String, Unknown> unknowns = new LinkedHashMap<>();
    private final Variables variables;
    private final Sources sources;
    private final BoundarySites boundary;
    /** The state that the sources read: the temperature at each point, if it drives the flow. */
    private final double[][] atPoints;

    /** For each boundary face the force of the fluid on it, and then the heat that enters through it. */
    private final double[][] loads;

    private double lastStep;
    private boolean projected;
    /** Whether only the steady state counts, which steps of first order with damped sources reach sooner. */
    private boolean marching;

    SegregatedSimulation(Flow flow, Mesh mesh, SegregatedDg method) {
        this.flow = flow;
        this.method = method;
        typicalSpeed = flow.speed();
        patches = new Patches(mesh, method.degree, method.quadrature);
        Fluxes.Wind wind = new Fluxes.Wind(patches.perPoint(), patches.perPoint(), patches.perPoint());
        momentum = new Fluxes(
                patches,
                2,
                method.degree,
                flow.turbulence().map(KEpsilon::hasTranspose).orElse(true),
                wind);
        Arrays.fill(momentum.diffusivity, flow.viscosity());
        momentum.leakage = method.plainWalls ? 0 : 0.5;
        boundary = patches.sites(flow.conditions());
        for (int site = 0; site < boundary.count(); site++)
            momentum.sides[boundary.face(site)] = switch (boundary.condition(site)
                    .kind()) {
                case VALUE -> Fluxes.Side.VALUE;
                case SLIP -> Fluxes.Side.SLIP;
                case FLUX, PRESSURE -> Fluxes.Side.FLUX;
            };
        variables = Variables.of(flow);
        sources = variables.velocitySources(patches.places(patches.pointsInside));
        atPoints = new double[variables.count()][];
        if (!flow.buoyancy().isZero()) atPoints[variables.temperature()] = patches.perPoint();
        Formula initial = flow.initial();
        velocity = new Unknown(
                momentum,
                patches.project(2, momentum.modes, (a, p) -> initial.value(a, patches.x[p], patches.y[p], 0, 0)),
                method.tolerance);
        unknowns.put("velocity", velocity);
        turbulence = flow.turbulence()
                .map(model -> new Turbulence(flow, model, momentum, method))
                .orElse(null);
        if (turbulence != null)
            for (Carried scalar : List.of(turbulence.k, turbulence.epsilon)) unknowns.put(scalar.name, scalar.unknown);
        for (String name : flow.scalars()) {
            Transport problem = flow.scalar(name);
            scalars.add(new Carried(name, problem, false, problem.source(), patches, wind, method));
            unknowns.put(name, scalars.get(scalars.size() - 1).unknown);
        }
        givenEddy = method.eddyViscosity == null
                ? null
                : new PointSampler(method.eddyViscosity.nodes(), patches.places(patches.pointCount));
        continuity = new Continuity(momentum, method.degree - 1);
        loads = new double[3][patches.faces.count()];
        prepareMomentum(0);
        measureLoads();
    }

    /** The coefficients and data of the momentum equation, from the present fields. */
    private void prepareMomentum(double time) {
        updateData(time);
        continuity.update();
        convect(flow.convects());
        if (turbulence != null) {
            turbulence.predict(momentum.damping);
            double[] eddy = givenEddy == null ? turbulence.eddy : givenEddy.at(time)[0];
            double nu = flow.viscosity();
            Parallel.range(eddy.length, 4096, (from, to) -> {
                for (int p = from; p < to; p++) momentum.diffusivity[p] = nu + eddy[p];
            });
        }
    }

    /** The forces in the cells, and the velocities and tractions on the boundary. */
    private void updateData(double time) {
        if (!flow.buoyancy().isZero()) {
            Carried temperature = scalars.get(flow.scalars().indexOf("temperature"));
            temperature.values(atPoints[variables.temperature()]);
        }
        for (int axis = 0; axis < 2; axis++) {
            Arrays.fill(momentum.data[axis], 0, patches.pointsInside, 0);
            sources.add(axis, time, atPoints, 1, momentum.data[axis]);
        }
        double[][] given = boundary.values(time);
        for (int site = 0; site < boundary.count(); site++) {
            int p = boundary.unknown(site);
            // A pressure becomes the traction -p n, with the normal of the curved face.
            boolean pressure = boundary.has(site, Condition.Kind.PRESSURE);
            momentum.data[0][p] = pressure ? -given[0][site] * patches.nx[p] : given[0][site];
            momentum.data[1][p] = pressure ? -given[0][site] * patches.ny[p] : given[1][site];
        }
    }

    /** Makes the present velocity, or none, the convecting one. */
    private void convect(boolean moving) {
        Fluxes.Wind wind = momentum.wind;
        double factor = moving ? 1 : 0;
        double[][] both = {wind.u(), wind.v()};
        if (moving) patches.groups.each((g, worker) -> momentum.polynomials.values(g, velocity.now, both, worker));
        else for (double[] component : both) Arrays.fill(component, 0);
        for (int f : patches.boundary) {
            for (int p = patches.start[patches.side(f, 0)]; p < patches.end[patches.side(f, 0)]; p++)
                wind.through()[p] = switch (momentum.sides[f]) {
                    case VALUE -> factor * (momentum.data[0][p] * patches.nx[p] + momentum.data[1][p] * patches.ny[p]);
                    case FLUX -> wind.u()[p] * patches.nx[p] + wind.v()[p] * patches.ny[p];
                    case SLIP -> 0;
                };
        }
    }

    /** The initial velocity need not fit the boundary, or be free of divergence. */
    private void projectOnce() {
        if (!projected) continuity.project(velocity.now);
        projected = true;
    }

    @Override
    public void step(double time, double dt) {
        projectOnce();
        // After a much shorter step, extrapolation would magnify its errors.
        Bdf bdf = method.bdf == 2 && !marching && dt < 3 * lastStep ? Bdf.of(dt, lastStep) : Bdf.of(dt);
        for (Unknown unknown : unknowns.values()) unknown.predict(bdf);
        continuity.addGradient(velocity.known, 1, continuity.pressure);
        for (int left = Math.max(method.iterations, lastStep == 0 ? FIRST_ITERATIONS : 1); left > 0; left--) {
            prepareMomentum(time + dt);
            velocity.solve();
            double[] change = continuity.project(velocity.now);
            Vectors.add(continuity.pressure, bdf.derivative(0), change);
            if (left > 1) continuity.addGradient(velocity.known, bdf.derivative(0), change);
            if (unknowns.size() > 1) solveScalars(time + dt);
        }
        lastStep = dt;
        measureLoads();
        if (method.plainWalls) requireTightWalls(time + dt);
    }

    /**
     * What leaks through a plain wall gains energy. The eddy viscosity may then hold the speed at some tens of times the
     * stream's, which the time loop would not take for a blow-up.
     */
    private void requireTightWalls(double time) {
        double speed = typicalSpeed;
        for (int c = 0, n = momentum.modes; c < patches.cells; c++) {
            double u = velocity.now[2 * n * c], v = velocity.now[2 * n * c + n];
            if (u * u + v * v > speed * speed && !touchesBoundary(c)) speed = Math.hypot(u, v);
        }
        double[] in = new double[6];
        for (int f : patches.boundary) {
            int patch = patches.side(f, 0);
            for (int p = patches.start[patch]; momentum.sides[f] == Fluxes.Side.SLIP && p < patches.end[patch]; p++) {
                patches.gather(patch, p, velocity.now, 2, momentum.modes, in);
                double leak = Math.abs(in[0] * patches.nx[p] + in[3] * patches.ny[p]);
                if (leak > MOST_LEAK * speed)
                    throw new EddyException(
                            "The solution blew up at t = " + Text.number(time) + ": the flow crosses the wall at "
                                    + new Vector(patches.x[p], patches.y[p]) + " with the speed " + Text.number(leak, 2)
                                    + ". Leave out plainWalls(), or refine the mesh there.");
            }
        }
    }

    private boolean touchesBoundary(int cell) {
        for (int k = 0; k < patches.sidesOf[cell].length; k++) if (patches.faces.beyond(cell, k) < 0) return true;
        return false;
    }

    private void solveScalars(double time) {
        convect(true);
        if (turbulence != null) {
            turbulence.sources(velocity, time, damped());
            turbulence.solve(time);
        }
        for (Carried scalar : scalars) {
            scalar.update(time);
            if (turbulence != null) {
                double schmidt = flow.turbulence().orElseThrow().constants().schmidt();
                double[] diffusivity = scalar.unknown.fluxes.diffusivity;
                for (int p = 0; p < diffusivity.length; p++)
                    diffusivity[p] = scalar.molecular + turbulence.eddy[p] / schmidt;
            }
            scalar.unknown.solve();
        }
    }

    /** Integrates the method's own fluxes, which balance what the fluid gains. */
    private void measureLoads() {
        double[] in = new double[6], out = new double[6];
        Unknown heat = unknowns.get("temperature");
        for (int f : patches.boundary) {
            int patch = patches.side(f, 0);
            loads[0][f] = loads[1][f] = loads[2][f] = 0;
            for (int p = patches.start[patch]; p < patches.end[patch]; p++) {
                patches.gather(patch, p, velocity.now, 2, momentum.modes, in);
                momentum.stress(f, p, in, out, 1);
                double pressure = patches.value(
                        patch, p, continuity.pressure, patches.owner[patch] * continuity.modes, continuity.modes);
                if (momentum.sides[f] == Fluxes.Side.FLUX) pressure = 0;
                loads[0][f] += patches.weight[p] * (out[0] + pressure * patches.nx[p]);
                loads[1][f] += patches.weight[p] * (out[3] + pressure * patches.ny[p]);
                if (heat == null || lastStep == 0) continue;
                patches.gather(patch, p, heat.now, 1, heat.fluxes.modes, in);
                heat.fluxes.stress(f, p, in, out, 1);
                loads[2][f] -= patches.weight[p] * out[0];
            }
        }
    }

    @Override
    public boolean solveSteady() {
        marching = unknowns.size() > 1 || !new SteadyFlow(velocity, continuity).solve(() -> convect(flow.convects()));
        if (marching) return false;
        if (continuity.enclosed) continuity.removeMean();
        measureLoads();
        return true;
    }

    /**
     * With BDF2, the extrapolated velocity that convects sets a limit: without viscosity we measured Courant numbers of
     * about 0.4 for degree 2 and 0.25 for degree 3. A stream along a grid's lines has modes that only viscosity damps,
     * and needs a margin. Explicit sources of k and ε set another.
     */
    @Override
    public double stableTimeStep() {
        projectOnce();
        boolean implicit = marching || method.bdf == 1;
        double courant = implicit ? 2 : 1.2 / (method.degree * method.degree);
        double rate = 1 / (courant * StepLimits.resolving(flow, StepLimits.meanCell(patches.mesh)));
        for (int c = 0, n = momentum.modes; c < patches.cells; c++) {
            double through = 0;
            for (int k = 0; k < patches.mesh.shape(c).faceCount(); k++) {
                int f = patches.faces.of(c, k);
                int p = patches.start[patches.side(f, 0)];
                through += patches.faces.measure(f)
                        * Math.abs(
                                velocity.now[2 * n * c] * patches.nx[p] + velocity.now[2 * n * c + n] * patches.ny[p]);
            }
            double peclet = through / 2 / flow.viscosity();
            double margin = implicit ? 1 : 1 + (INVISCID_MARGIN - 1) * peclet / (peclet + HALF_MARGIN_PECLET);
            rate = Math.max(rate, margin * through / (2 * patches.area[c] * courant));
        }
        return 1 / (turbulence == null ? rate : Math.max(rate, turbulence.rate(velocity) / (damped() ? 2 : 1)));
    }

    @Override
    public int timeOrder() {
        return method.bdf;
    }

    private boolean damped() {
        return marching || method.dampedSources;
    }

    @Override
    public List<double[]> state() {
        return Stream.concat(unknowns.values().stream().map(u -> u.now), Stream.of(continuity.pressure))
                .toList();
    }

    @Override
    public void exchange(State state) {
        unknowns.forEach((name, unknown) -> unknown.exchange(state.part(name)));
        state.arrays("pressure", continuity.pressure);
        state.arrays("loads", loads);
        lastStep = state.value("last step", lastStep);
        projected = state.value("projected", projected);
        if (state.isRestoring() && !projected) prepareMomentum(0);
    }

    @Override
    public boolean mayBeExtrapolated() {
        return true;
    }

    @Override
    public FlowSolution solution(double time) {
        double[][] kept = Arrays.stream(loads).map(double[]::clone).toArray(double[][]::new);
        Mesh mesh = patches.mesh;
        BiFunction<String, Integer, Double> sum = (name, k) ->
                Arrays.stream(mesh.boundary(name)).mapToDouble(f -> kept[k][f]).sum();
        FlowSolution solution = new FlowSolution(
                        flow, time, velocityField(), patches.field(continuity.pressure, v -> v))
                .withForces(name -> Optional.of(new Vector(sum.apply(name, 0), sum.apply(name, 1))));
        if (unknowns.containsKey("temperature") && lastStep > 0)
            solution.withHeatFlows(name -> OptionalDouble.of(sum.apply(name, 2)));
        if (turbulence != null) turbulence.addTo(solution);
        for (Carried scalar : scalars) solution.with(scalar.name, patches.field(scalar.unknown.now, v -> v));
        return solution;
    }

    private Field velocityField() {
        double[] both = IntStream.range(0, 2)
                .mapToObj(axis -> patches.output.nodal(velocity.now, axis, 2))
                .flatMapToDouble(Arrays::stream)
                .toArray();
        return patches.output.space.vector().field(both);
    }
}
