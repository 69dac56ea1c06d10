package eddy.flow.kit;

import static eddy.expr.Formulas.formula;

import eddy.core.internal.Internal;
import eddy.expr.Formula;
import eddy.expr.internal.Node;
import eddy.expr.internal.PointSampler;
import eddy.fem.Field;
import eddy.fem.Space;
import eddy.flow.Conditions;
import eddy.flow.Flow;
import eddy.flow.FlowSolution;
import eddy.flow.KEpsilon;
import eddy.flow.Transport;
import java.util.ArrayList;
import java.util.List;

/**
 * What a flow carries, as a list of scalar variables: the velocity's components, then k and ε if it is turbulent,
 * then the temperature and the species. A state is an array of values for each variable, in this order.
 */
public final class Variables {
    /**
     * One variable. It diffuses with {@code diffusivity + eddyShare * ν_t}.
     *
     * @param component which component of its conditions' values it is: the axis for the velocity, and 0 for a scalar
     * @param diffusivity the molecular one; NaN unless it is a constant number
     * @param source for the velocity the body force, without buoyancy
     */
    public record Variable(
            String name,
            int component,
            double diffusivity,
            double eddyShare,
            Formula initial,
            Formula source,
            Conditions conditions) {}

    private final Flow flow;
    private final List<Variable> all = new ArrayList<>();
    private final int dimension;
    private final int temperature;
    private final Formula buoyancy;
    private final Formula buoyancyAtZero;

    private Variables(Flow flow) {
        this.flow = flow;
        dimension = flow.geometry().dimension();
        Formula force = flow.bodyForce();
        for (int axis = 0; axis < dimension; axis++)
            all.add(new Variable(
                    "velocity",
                    axis,
                    flow.viscosity(),
                    1,
                    flow.initial().component(axis),
                    force.component(axis),
                    flow.conditions()));
        KEpsilon.Constants constants =
                flow.turbulence().orElse(KEpsilon.standard()).constants();
        if (flow.turbulence().isPresent()) {
            addScalar("k", constants.sigmaK());
            addScalar("epsilon", constants.sigmaEpsilon());
        }
        for (String name : flow.scalars()) addScalar(name, constants.schmidt());
        temperature = indexOf("temperature");
        buoyancy = flow.buoyancy();
        buoyancyAtZero = flow.buoyancyAt(formula(0));
    }

    /** Those of a flow. */
    public static Variables of(Flow flow) {
        return new Variables(flow);
    }

    private void addScalar(String name, double turbulentPrandtl) {
        Transport data = flow.scalar(name);
        Formula d = data.diffusivity();
        all.add(new Variable(
                name,
                0,
                d.rank() == 0 && d.isConstant() ? d.at() : Double.NaN,
                1 / turbulentPrandtl,
                data.initial(),
                data.source(),
                data.conditions()));
    }

    /** How many there are. */
    public int count() {
        return all.size();
    }

    /** The number of the velocity's components, which is the index of the first scalar. */
    public int dimension() {
        return dimension;
    }

    /** A variable by its index. */
    public Variable get(int index) {
        return all.get(index);
    }

    /** The index of a scalar, or -1 if the flow does not carry it. */
    public int indexOf(String name) {
        return all.stream().map(Variable::name).toList().indexOf(name);
    }

    /** The index of the temperature, or -1. */
    public int temperature() {
        return temperature;
    }

    /** The initial state at points that are listed as x, y and z. */
    public double[][] initial(double[] points) {
        return new PointSampler(all.stream().map(v -> v.initial.node(0)).toList(), points).at(0);
    }

    /** The sources at fixed points that are listed as x, y and z. */
    public Sources sources(double[] points) {
        return new Sources(this, count(), points);
    }

    /** Those of the velocity alone. */
    @Internal
    public Sources velocitySources(double[] points) {
        return new Sources(this, dimension, points);
    }

    /** Whether buoyancy acts on a variable. */
    boolean isBuoyant(int index) {
        return index < dimension && !buoyancy.node(index).isZero();
    }

    /** The force of buoyancy on a variable at the temperature 0, and its growth with the temperature. */
    List<Node> buoyancy(int index) {
        return List.of(buoyancyAtZero.node(index), buoyancy.node(index));
    }

    /** Whether a variable has a source, be it only buoyancy. */
    @Internal
    public boolean hasSource(int index) {
        return isBuoyant(index) || !all.get(index).source.isZero();
    }

    /** A variable's source at a particle in the plane, whose values are at one place of the state's arrays. */
    @Internal
    public double source(int index, double x, double y, double time, double[][] state, int particle) {
        double given = all.get(index).source.value(0, x, y, 0, time);
        if (!isBuoyant(index)) return given;
        return given
                + buoyancyAtZero.value(index, x, y, 0, time)
                + state[temperature][particle] * buoyancy.value(index, x, y, 0, time);
    }

    /** The solution of a state whose arrays are the unknowns of one scalar space. They are copied. */
    public FlowSolution solution(double time, Space space, double[][] state, Field pressure) {
        double[] velocity = new double[dimension * space.size()];
        for (int axis = 0; axis < dimension; axis++)
            System.arraycopy(state[axis], 0, velocity, axis * space.size(), space.size());
        FlowSolution solution = new FlowSolution(flow, time, space.vector().field(velocity), pressure);
        for (int v = dimension; v < count(); v++) solution.with(get(v).name, space.field(state[v].clone()));
        return solution;
    }
}
