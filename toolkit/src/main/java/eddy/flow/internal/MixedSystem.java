package eddy.flow.internal;

import static eddy.expr.Formulas.div;
import static eddy.expr.Formulas.dot;
import static eddy.expr.Formulas.formula;
import static eddy.expr.Formulas.grad;
import static eddy.expr.Formulas.inner;
import static eddy.fem.Forms.cellMeasure;
import static eddy.fem.Forms.derivative;
import static eddy.fem.Forms.faceMeasure;
import static eddy.fem.Forms.normal;
import static eddy.fem.Forms.onBoundary;

import eddy.core.Vector;
import eddy.expr.Formula;
import eddy.fem.Dirichlet;
import eddy.fem.Field;
import eddy.fem.Form;
import eddy.fem.FreeConstant;
import eddy.fem.Space;
import eddy.flow.Condition;
import eddy.flow.Flow;
import eddy.flow.FlowSolution;
import eddy.flow.Transport;
import eddy.linalg.Operator;
import eddy.linalg.Preconditioner;
import eddy.linalg.SparseMatrix;
import eddy.linalg.Vectors;
import eddy.mesh.Faces;
import eddy.mesh.Mesh;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The discrete equations of a flow in a pair of velocity and pressure spaces, with the viscous term in gradient
 * form. The scalars that it carries follow, each in the space of a velocity component.
 */
public final class MixedSystem {
    /** The pieces of the weak form, from which a method builds terms of its own. The wind is what convects u. */
    public record Terms(
            Formula u,
            Formula p,
            Formula v,
            Formula q,
            Formula acceleration,
            Formula wind,
            Formula force,
            double viscosity) {}

    /** A term that is tested in another space, and where its equations go. */
    private static final class Borrowed {
        final Form residual;
        final Form jacobian;
        final int[] rows;
        final double[] values;

        @Nullable
        SparseMatrix matrix;

        Borrowed(Form residual, Form jacobian, int[] rows) {
            this.residual = residual;
            this.jacobian = jacobian;
            this.rows = rows;
            values = new double[rows.length];
        }

        void addTo(double[] r, double time) {
            residual.at(time).vector(values);
            for (int i = 0; i < rows.length; i++) r[rows[i]] += values[i];
        }

        void addTo(SparseMatrix a, double time) {
            matrix = matrix == null
                    ? jacobian.at(time).matrix()
                    : jacobian.at(time).matrix(matrix);
            for (int i = 0; i < rows.length; i++)
                for (int k = matrix.rowStart()[i]; k < matrix.rowStart()[i + 1]; k++)
                    if (matrix.values()[k] != 0)
                        a.values()[a.indexOf(rows[i], matrix.columns()[k])] += matrix.values()[k];
        }
    }

    /** The parts of the space; the scalars follow. */
    static final int VELOCITY = 0, PRESSURE = 1;

    private static final double SLIP_PENALTY = 10;

    final Flow flow;
    final Space space;
    final double[] x;
    final Field unknown;
    /** The time derivative is {@code rate} u + past. */
    final double[] past;

    double rate;
    /** The factor of the convection term, by which a steady flow is continued from Stokes's. */
    double inertia = 1;

    double time;
    /** The part that is the temperature, or 1 if there is none. */
    private final int heat;

    private final Terms terms;
    private final int quadrature;
    private final List<Borrowed> borrowed = new ArrayList<>();
    private final Dirichlet dirichlet;
    private final Form residual;
    private final Form jacobian;
    private final List<FreeConstant> constants;
    private final Map<String, Optional<double[][]>> bodies = new ConcurrentHashMap<>();
    private @Nullable SparseMatrix matrix;

    /** The equations, with a method's own terms added to the residual; a quadrature degree below 0 is estimated. */
    public MixedSystem(Flow flow, Space velocity, Space pressure, Function<Terms, Formula> ownTerms, int quadrature) {
        this.flow = flow;
        this.quadrature = quadrature;
        Compartments compartments = new Compartments(flow, velocity.mesh());
        List<Space> parts = new ArrayList<>(List.of(velocity, compartments.separate(pressure)));
        parts.addAll(Collections.nCopies(flow.scalars().size(), velocity.component(0)));
        space = Space.mixed(parts.toArray(Space[]::new));
        x = new double[space.size()];
        past = new double[space.size()];
        Field history = space.field(past);
        unknown = space.field(x);
        Formula u = unknown.part(0).formula();
        Formula wind = u.times(flow.convects() ? formula(() -> inertia) : formula(0));
        heat = 2 + flow.scalars().indexOf("temperature");
        Terms t = new Terms(
                u,
                unknown.part(1).formula(),
                space.test(0),
                space.test(1),
                u.times(formula(() -> rate)).plus(history.part(0)),
                wind,
                heat < 2 ? flow.bodyForce() : flow.bodyForce().plus(flow.buoyancyAt(unknown.part(heat))),
                flow.viscosity());
        terms = t;
        Formula form = dot(t.acceleration.plus(dot(grad(u), wind)).minus(t.force), t.v)
                .plus(inner(grad(u), grad(t.v)).times(t.viscosity))
                .minus(t.p.times(div(t.v)))
                .minus(t.q.times(div(u)))
                .plus(ownTerms.apply(t));
        Dirichlet given = Dirichlet.on(space);
        for (var entry : flow.conditions().on(space.mesh()).entrySet()) {
            Condition c = entry.getKey();
            switch (c.kind()) {
                case VALUE -> given = given.with(space.trial(0), entry.getValue(), c.value());
                case FLUX -> form = form.minus(onBoundary(dot(c.value(), t.v), c.name()));
                case PRESSURE -> form = form.plus(onBoundary(c.value().times(dot(normal(), t.v)), c.name()));
                case SLIP -> {
                    int axis = commonNormal(entry.getValue());
                    if (axis >= 0) given = given.with(space.trial(0).component(axis), entry.getValue(), formula(0));
                    else form = form.plus(onBoundary(weakSlip(t), c.name()));
                }
            }
        }
        for (int i = 2; i < parts.size(); i++) {
            Transport data = flow.scalar(flow.scalars().get(i - 2));
            Field s = unknown.part(i);
            Formula w = space.test(i);
            Formula change = s.times(formula(() -> rate))
                    .plus(history.part(i))
                    .plus(dot(u, grad(s)).times(formula(() -> inertia)));
            form = form.plus(change.minus(data.source()).times(w)).plus(dot(data.diffusiveFlux(s), grad(w)));
            for (var entry : data.conditions().on(space.mesh()).entrySet()) {
                Condition c = entry.getKey();
                if (c.kind() == Condition.Kind.VALUE) given = given.with(space.trial(i), entry.getValue(), c.value());
                else
                    form = form.minus(data.conditions()
                            .onFacesOf(c, space.mesh(), c.value().times(w)));
            }
            s.set(parts.get(i).interpolate(data.initial()));
        }
        constants = compartments.constants(space, velocity.componentCount());
        for (FreeConstant constant : constants) given = given.pin(constant.pinned());
        dirichlet = given;
        residual = form(form);
        jacobian = form(derivative(form, unknown));
        unknown.part(0).set(velocity.interpolate(flow.initial()));
    }

    private Form form(Formula integrand) {
        return quadrature < 0 ? Form.of(integrand) : Form.of(integrand).quadrature(quadrature);
    }

    /**
     * Adds a term that is tested in another space, for weights that differ from one test function to the next. Its
     * equation i joins the system's equation rows[i], and may hold only unknowns that this one holds already. Returns
     * this system.
     */
    public MixedSystem with(Function<Terms, Formula> term, int[] rows) {
        Formula integrand = term.apply(terms);
        borrowed.add(new Borrowed(form(integrand), form(derivative(integrand, unknown)), rows));
        return this;
    }

    /** The axis that all these faces are normal to, or -1. */
    private int commonNormal(int[] faces) {
        int[] axes = Arrays.stream(faces)
                .map(space.mesh().faces()::normalAxis)
                .distinct()
                .toArray();
        return axes.length == 1 ? axes[0] : -1;
    }

    /** Nitsche's terms for u·n = 0, with the one that makes the natural condition zero shear on a curved wall too. */
    private Formula weakSlip(Terms t) {
        Formula n = normal();
        Formula un = dot(t.u, n);
        Formula vn = dot(t.v, n);
        double degree = space.element(0).degree(space.mesh().shape(0));
        Formula penalty = faceMeasure()
                .over(cellMeasure())
                .times(t.viscosity * degree * degree)
                .plus(flow.speed())
                .times(SLIP_PENALTY);
        return dot(dot(n, grad(t.u)), t.v)
                .minus(dot(n, dot(grad(t.u), n)).times(vn).times(2))
                .minus(dot(n, dot(grad(t.v), n)).times(un))
                .times(t.viscosity)
                .plus(t.p.times(vn))
                .plus(t.q.times(un))
                .plus(penalty.times(un).times(vn));
    }

    void imposeBoundaryValues(double[] unknowns) {
        dirichlet.impose(unknowns, time);
    }

    /** The residual at a point, which becomes the state. */
    void residual(double[] at, double[] r) {
        System.arraycopy(at, 0, x, 0, x.length);
        residual.at(time).vector(r);
        for (Borrowed term : borrowed) term.addTo(r, time);
        // Interpolated boundary values let a little volume in or out; spread it evenly, not into the pinned unknown.
        for (FreeConstant constant : constants) constant.balance(r);
        dirichlet.clear(r);
    }

    /** The factors of the residual's derivative at a point, which becomes the state. */
    Operator factor(double[] at) {
        System.arraycopy(at, 0, x, 0, x.length);
        jacobian.at(time);
        matrix = matrix == null ? jacobian.matrix() : jacobian.matrix(matrix);
        for (Borrowed term : borrowed) term.addTo(matrix, time);
        matrix.fix(dirichlet.fixed());
        return Preconditioner.factors().of(matrix);
    }

    /**
     * The state. The force on a body that touches no other boundary is the residual of its unknowns, which is more
     * exact.
     */
    FlowSolution solution(double now, boolean solved) {
        double[] values = x.clone();
        for (FreeConstant constant : constants) constant.removeMean(values);
        Field copy = space.field(values);
        FlowSolution solution = new FlowSolution(flow, now, copy.part(0), copy.part(1));
        for (int i = 0; i < flow.scalars().size(); i++)
            solution.with(flow.scalars().get(i), copy.part(2 + i));
        if (!solved) return solution;
        double[] reactions = residual.at(time).vector();
        for (Borrowed term : borrowed) term.addTo(reactions, time);
        if (heat >= 2) solution.withHeatFlows(name -> heatFlow(name, reactions));
        return solution.withForces(name -> bodies.computeIfAbsent(name, this::unitVelocities)
                .map(units -> Vector.of(Arrays.stream(units)
                        .mapToDouble(e -> -Vectors.dot(e, reactions))
                        .toArray())));
    }

    /** The residual of a wall's unknowns, if it has a given temperature and touches no other such wall. */
    private OptionalDouble heatFlow(String name, double[] reactions) {
        Map<Condition, int[]> walls =
                new LinkedHashMap<>(flow.scalar("temperature").conditions().on(space.mesh()));
        walls.keySet().removeIf(c -> c.kind() != Condition.Kind.VALUE);
        if (walls.keySet().stream().noneMatch(c -> c.name().equals(name))
                || touches(name, walls.values().stream().flatMapToInt(Arrays::stream))) return OptionalDouble.empty();
        return OptionalDouble.of(Vectors.dot(unit(space.trial(heat), name), reactions));
    }

    private Optional<double[][]> unitVelocities(String name) {
        Mesh mesh = space.mesh();
        boolean given = flow.conditions().on(mesh).keySet().stream()
                .anyMatch(c -> c.kind() == Condition.Kind.VALUE && c.name().equals(name));
        IntStream walls = flow.conditions().on(mesh).values().stream().flatMapToInt(Arrays::stream);
        if (touches(name, walls) || !given) return Optional.empty();
        return Optional.of(IntStream.range(0, mesh.dimension())
                .mapToObj(d -> unit(space.trial(0).component(d), name))
                .toArray(double[][]::new));
    }

    /** Whether a boundary shares a vertex with any of these faces that is not its own. */
    private boolean touches(String name, IntStream others) {
        Faces all = space.mesh().faces();
        int[] faces = space.mesh().boundary(name);
        Set<Integer> own = Arrays.stream(faces)
                .flatMap(f -> Arrays.stream(all.vertices(f)))
                .boxed()
                .collect(Collectors.toSet());
        return others.filter(f -> Arrays.binarySearch(faces, f) < 0)
                .flatMap(f -> Arrays.stream(all.vertices(f)))
                .anyMatch(own::contains);
    }

    /** The unknowns that make one component 1 on a boundary. */
    private double[] unit(Formula component, String name) {
        double[] unit = new double[x.length];
        Dirichlet.on(space)
                .with(component, space.mesh().boundary(name), formula(1))
                .impose(unit, 0);
        return unit;
    }
}
