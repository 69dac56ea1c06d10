package eddy.methods.remeshed;

import static eddy.expr.Formulas.formula;

import eddy.core.EddyException;
import eddy.core.Vector;
import eddy.core.internal.Parallel;
import eddy.fem.CompactDifferences.End;
import eddy.flow.Condition;
import eddy.flow.Conditions;
import eddy.flow.Flow;
import eddy.flow.FlowSolution;
import eddy.flow.Simulation;
import eddy.flow.kit.Sources;
import eddy.flow.kit.StepLimits;
import eddy.flow.kit.Variables;
import eddy.linalg.Vectors;
import eddy.mesh.Domain;
import eddy.time.State;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A step: diffuse, move a particle from each centre, fit the centres to the particles, project. */
final class Remeshing implements Simulation<FlowSolution> {
    /** The largest eigenvalue of the compact second derivative, times h². */
    private static final double SYMBOL = 9.6;

    private static final double COURANT = 0.25;

    private final Flow flow;
    private final Lattice lattice;
    private final int polynomials;
    private final Variables variables;
    private final Sources sources;
    /** Each variable on the lattice. */
    private final List<Quantity> quantities = new ArrayList<>();

    private final double[] diffusivities;
    private final double[][] values;
    private final Projection projection;
    /** The particles' values, and how far they are from their points, in cells. */
    private final double[][] carried, shifts;

    private final double[] first, second;
    private final @Nullable Fits[] fits = new Fits[Parallel.workers()];
    private final List<double[]> state;

    Remeshing(RemeshedParticles method, Flow flow, Lattice lattice) {
        this.flow = flow;
        this.lattice = lattice;
        polynomials = (method.fit + 1) * (method.fit + 2) / 2;
        variables = Variables.of(flow);
        diffusivities = IntStream.range(0, variables.count())
                .mapToDouble(v -> variables.get(v).diffusivity())
                .toArray();
        double[] points = lattice.innerPoints();
        sources = variables.sources(points);
        double[][] initial = variables.initial(points);
        for (int v = 0; v < variables.count(); v++) {
            int index = v;
            Quantity quantity = new Quantity(lattice, method.differences, side -> side(index, side));
            System.arraycopy(initial[v], 0, quantity.values, 0, lattice.size);
            quantity.frame(quantity.values, 0);
            quantities.add(quantity);
        }
        projection = new Projection(lattice, side -> on(flow.conditions(), side));
        carried = new double[quantities.size()][lattice.size];
        shifts = new double[2][lattice.size];
        for (int side = 0; side < 4; side++)
            for (int m = 0; m < lattice.length(side); m++) shifts[side / 2][lattice.frame(side, m)] = 0.5 - side % 2;
        first = new double[lattice.size];
        second = new double[lattice.size];
        values = quantities.stream().map(quantity -> quantity.values).toArray(double[][]::new);
        state = List.of(values);
    }

    private static Condition on(Conditions conditions, int side) {
        return conditions.on(Domain.side(side / 2, side % 2));
    }

    private Quantity.Side side(int variable, int side) {
        Conditions all = variables.get(variable).conditions();
        Condition c = on(all, side);
        int beaten = (int) IntStream.range(0, 4)
                .filter(other -> !lattice.isPeriodic(other) && all.precedence().compare(c, on(all, other)) > 0)
                .count();
        return switch (c.kind()) {
            case VALUE ->
                new Quantity.Side(End.VALUE, variable < 2 ? c.value().component(variable) : c.value(), beaten);
            case FLUX -> new Quantity.Side(End.SLOPE, c.value().over(diffusivities[variable]), beaten);
            // No fluid passes a slip wall, not even in its corners.
            case SLIP -> new Quantity.Side(variable == side / 2 ? End.VALUE : End.SLOPE, formula(0), Integer.MAX_VALUE);
            case PRESSURE -> new Quantity.Side(End.SLOPE, formula(0), beaten);
        };
    }

    @Override
    public void step(double time, double dt) {
        for (int k = 0; k < carried.length; k++) diffuse(k, time, dt);
        for (int d = 0; d < 2; d++) move(d, dt);
        int grain = Math.max(1, 4096 / lattice.counts[0]), rows = lattice.counts[1];
        Parallel.tasks((rows + grain - 1) / grain, (task, worker) -> {
            Fits fit = fits[worker];
            if (fit == null) fits[worker] = fit = Fits.of(polynomials, lattice.stride[1], shifts, carried, values);
            for (int j = task * grain + 1; j <= Math.min(rows, (task + 1) * grain); j++)
                fit.apply(j * lattice.stride[1] + 1, (j + 1) * lattice.stride[1] - 1);
        });
        for (Quantity quantity : quantities) quantity.frame(quantity.values, time + dt);
        projection.solve(state.get(0), state.get(1), time + dt, dt);
        for (int d = 0; d < 2; d++) {
            projection.pressure.differentiate(d, time + dt, first, second);
            Vectors.add(state.get(d), -dt / lattice.spacing[d], first);
            quantities.get(d).frame(state.get(d), time + dt);
        }
    }

    /** The explicit step (16). */
    private void diffuse(int k, double time, double dt) {
        double[] own = carried[k];
        for (int d = 0; d < 2; d++) {
            quantities.get(k).differentiate(d, time, first, second);
            Vectors.combine(
                    own,
                    1,
                    d == 0 ? state.get(k) : own,
                    dt * diffusivities[k] / (lattice.spacing[d] * lattice.spacing[d]),
                    second);
        }
        sources.add(k, time, values, dt, own);
        quantities.get(k).frame(own, time + dt);
    }

    /**
     * The move (17). Particles with a given velocity stay; on an outlet or a slip wall they follow their cell's along
     * it.
     */
    private void move(int axis, double dt) {
        double[] shift = shifts[axis], velocity = carried[axis];
        double scale = dt / lattice.spacing[axis];
        lattice.rows((from, to) -> {
            for (int k = from; k < to; k++) {
                shift[k] = scale * velocity[k];
                if (Math.abs(shift[k]) >= 1)
                    throw new EddyException(
                            "The particle at " + new Vector(lattice.x[k], lattice.y[k])
                                    + " moves more than a cell in a step. Use a smaller time step, or leave out timeStep(...).");
            }
        });
        for (int side = 0; side < 4; side++)
            if (side / 2 != axis && quantities.get(axis).sides.get(side).end() == End.SLOPE) lattice.copy(side, shift);
        for (int side = 0; side < 4; side++) if (lattice.isPeriodic(side)) lattice.copy(side, shift);
    }

    @Override
    public List<double[]> state() {
        return state;
    }

    @Override
    public double timeStepLimit() {
        return 2
                / (SYMBOL
                        * Vectors.maxNorm(diffusivities)
                        * (Math.pow(lattice.spacing[0], -2) + Math.pow(lattice.spacing[1], -2)));
    }

    @Override
    public double stableTimeStep() {
        double speed = StepLimits.speed(flow, values[0], values[1]);
        return Math.min(0.9 * timeStepLimit(), COURANT * Math.min(lattice.spacing[0], lattice.spacing[1]) / speed);
    }

    @Override
    public void exchange(State saved) {
        saved.arrays("values", values);
        saved.arrays("pressure", projection.pressure.values);
    }

    @Override
    public FlowSolution solution(double time) {
        double[][] nodal = Arrays.stream(values).map(lattice::nodal).toArray(double[][]::new);
        return variables.solution(
                time, lattice.space, nodal, lattice.space.field(lattice.nodal(projection.pressure.values)));
    }
}
