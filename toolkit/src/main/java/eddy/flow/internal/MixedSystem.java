package eddy.flow.internal;

import static eddy.expr.Formulas.formula;
import static eddy.expr.Formulas.grad;
import static eddy.expr.Formulas.identity;
import static eddy.fem.Forms.derivative;
import static eddy.fem.Forms.onBoundary;

import eddy.core.Vector;
import eddy.expr.Formula;
import eddy.fem.Dirichlet;
import eddy.fem.Field;
import eddy.fem.Form;
import eddy.fem.FreeConstant;
import eddy.fem.Space;
import eddy.flow.Condition;
import eddy.flow.Feature;
import eddy.flow.Flow;
import eddy.flow.FlowSolution;
import eddy.flow.kit.StepLimits;
import eddy.linalg.Operator;
import eddy.linalg.Preconditioner;
import eddy.linalg.Refactoriser;
import eddy.linalg.SparseMatrix;
import eddy.mesh.Mesh;
import eddy.mesh.Shape;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The discrete equations of a flow in a pair of velocity and pressure spaces, whose weak form {@link MixedForms}
 * has. The scalars that it carries follow, each in the space of a velocity component.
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

    /** The parts of the space. */
    static final int VELOCITY = 0, PRESSURE = 1, FIRST_SCALAR = 2;

    final Flow flow;
    final Space space;
    final double[] x;
    final Field unknown;
    /** The time derivative is {@code rate} u + past. */
    final double[] past;

    double rate;
    /**
     * The factor of convection and of all else that is not linear, by which a steady flow is continued from Stokes's.
     */
    double inertia = 1;

    /** In a space that {@link MixedSolver} suits, the part of Newton's term (δu·∇)u that the Jacobian has. */
    double newtonShare = 1;

    double time;

    private final Terms terms;
    private final int quadrature;
    private final List<Borrowed> borrowed = new ArrayList<>();
    private final Dirichlet dirichlet;
    private final Form residual;
    private final Form jacobian;
    private final List<FreeConstant> constants;
    private final Reactions reactions;
    private final Refactoriser refactoriser = new Refactoriser();
    private final @Nullable MeanFlow meanFlow;
    private @Nullable SparseMatrix matrix;
    final MixedSolver solver;
    /** Whether the velocity's unknowns are fluxes through faces, and not values. */
    final boolean hasFluxes;

    private final @Nullable FineLoad load;
    private @Nullable BiFunction<Terms, Condition, Formula> weakTraction;

    /** The equations, with a method's own terms added to the residual; a quadrature degree below 0 is estimated. */
    public MixedSystem(Flow flow, Space velocity, Space pressure, Function<Terms, Formula> ownTerms, int quadrature) {
        this(flow, velocity, pressure, ownTerms, quadrature, false);
    }

    /** The same, perhaps with streamline upwinding. */
    public MixedSystem(
            Flow flow,
            Space velocity,
            Space pressure,
            Function<Terms, Formula> ownTerms,
            int quadrature,
            boolean stabilised) {
        this.flow = flow;
        this.quadrature = quadrature;
        Compartments compartments = new Compartments(flow, velocity.mesh());
        List<Space> parts = new ArrayList<>(List.of(velocity, compartments.separate(pressure)));
        hasFluxes = velocity.element(0).mapping().isPresent();
        for (int i = 0; i < flow.scalars().size(); i++)
            parts.add(hasFluxes ? continuous(velocity) : velocity.component(0));
        space = Space.mixed(parts.toArray(Space[]::new));
        x = new double[space.size()];
        past = new double[space.size()];
        unknown = space.field(x);
        load = hasFluxes ? new FineLoad(flow.bodyForce(), space) : null;
        MixedForms forms = new MixedForms(
                flow,
                unknown,
                space.field(past),
                formula(() -> rate),
                formula(() -> inertia),
                MixedSolver.suits(space) ? formula(() -> newtonShare) : null,
                hasFluxes);
        terms = forms.terms;
        Formula form = forms.residual(stabilised).plus(ownTerms.apply(terms));
        constants = compartments.constants(space, velocity.componentCount());
        dirichlet = forms.given()
                .pinAll(constants.stream().mapToInt(FreeConstant::pinned).toArray());
        residual = form(form);
        jacobian = form(derivative(form, unknown));
        reactions = new Reactions(flow, space);
        meanFlow = flow.medium()
                .meanVelocity()
                .map(mean -> new MeanFlow(mean, space, forms.fluidWeight(), dirichlet))
                .orElse(null);
        // A mean velocity's constraint needs exact responses to its force.
        solver = new MixedSolver(space, dirichlet.fixed(), meanFlow == null);
        unknown.part(VELOCITY).set(velocity.interpolate(flow.initial()));
        for (int part = FIRST_SCALAR; part < parts.size(); part++)
            unknown.part(part)
                    .set(parts.get(part)
                            .interpolate(flow.scalar(flow.scalars().get(part - FIRST_SCALAR))
                                    .initial()));
        for (int solid : forms.solidUnknowns()) x[solid] = 0;
    }

    /** The continuous functions of the degree to which a space of fluxes holds all polynomials. */
    private static Space continuous(Space fluxes) {
        Mesh mesh = fluxes.mesh();
        int degree = fluxes.element(0).degree(mesh.shape(0));
        return Space.lagrange(mesh, mesh.shapes().stream().allMatch(Shape::isSimplex) ? degree : degree - 1);
    }

    /**
     * For walls that fix the normal velocity alone: what a method's own terms take from the fluid there, per area.
     * Returns this system.
     */
    public MixedSystem withWeakWalls(BiFunction<Terms, Condition, Formula> traction) {
        weakTraction = traction;
        return this;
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

    void imposeBoundaryValues(double[] unknowns) {
        dirichlet.impose(unknowns, time);
        if (meanFlow != null) meanFlow.impose(unknowns, time);
    }

    /** The field of a change of the unknowns, whose pressure has no mean where that is free. */
    Field disturbance(double[] change) {
        for (FreeConstant constant : constants) constant.removeMean(change);
        return space.field(change);
    }

    /** The residual at a point, which becomes the state. */
    void residual(double[] at, double[] r) {
        System.arraycopy(at, 0, x, 0, x.length);
        residual.at(time).vector(r);
        for (Borrowed term : borrowed) term.addTo(r, time);
        if (load != null) load.subtractFrom(r, time);
        // Interpolated boundary values let a little volume in or out; spread it evenly, not into the pinned unknown.
        for (FreeConstant constant : constants) constant.balance(r);
        dirichlet.clear(r);
    }

    /** The inverse of the residual's derivative at a point, which becomes the state. An iterative one is inexact. It holds until the next call. */
    Operator factor(double[] at) {
        SparseMatrix derivative = jacobian(at);
        return iterates()
                ? solver.inverse(derivative, x, typicalUnknown(), rate == 0)
                : constrained(refactoriser.of(derivative));
    }

    /** Whether the present equations, steady or of a time step, are solved by iteration. */
    boolean iterates() {
        return solver.iterates(rate == 0);
    }

    /** The factors of a matrix like that derivative. With a given mean velocity, its corrections keep that. */
    Operator inverse(SparseMatrix derivative) {
        return constrained(Preconditioner.factors().of(derivative));
    }

    private Operator constrained(Operator factors) {
        return meanFlow == null ? factors : meanFlow.constrained(factors);
    }

    /** That derivative itself, which the next call overwrites. */
    SparseMatrix jacobian(double[] at) {
        System.arraycopy(at, 0, x, 0, x.length);
        jacobian.at(time);
        matrix = matrix == null ? jacobian.matrix() : jacobian.matrix(matrix);
        for (Borrowed term : borrowed) term.addTo(matrix, time);
        matrix.fix(dirichlet.fixed());
        return matrix;
    }

    /**
     * The state. The force on a body is the residual of its unknowns where it can be, which is more exact.
     */
    FlowSolution solution(double now, boolean solved) {
        double[] values = x.clone();
        for (FreeConstant constant : constants) constant.removeMean(values);
        Field copy = space.field(values);
        FlowSolution solution = new FlowSolution(flow, now, copy.part(0), copy.part(1));
        for (int i = 0; i < flow.scalars().size(); i++)
            solution.with(flow.scalars().get(i), copy.part(FIRST_SCALAR + i));
        if (!solved) return solution;
        double[] left = residual.at(time).vector();
        for (Borrowed term : borrowed) term.addTo(left, time);
        if (load != null) load.subtractFrom(left, time);
        if (meanFlow != null) solution.withDrivingForce(meanFlow.takeForce(left));
        return solution.withHeatFlows(name -> reactions.heatFlow(name, left))
                .withForces(name -> reactions
                        .force(name, left, stress(values), now)
                        .map(force -> force.plus(weakForce(name, values, now))));
    }

    /** The stress of a state at a constant viscosity, in the gradient form that the equations have. */
    private Formula stress(double[] state) {
        Field fields = space.field(state);
        return grad(fields.part(VELOCITY))
                .times(terms.viscosity)
                .minus(identity(space.mesh().dimension()).times(fields.part(PRESSURE)));
    }

    /** The part of a body's force that is not in the residual of given unknowns, for a state. */
    private Vector weakForce(String name, double[] state, double now) {
        if (weakTraction == null) return new Vector(0, 0);
        Formula u = space.field(state).part(VELOCITY).formula();
        Terms then = new Terms(
                u,
                terms.p,
                terms.v,
                terms.q,
                terms.acceleration,
                u.times(flow.convects() ? 1 : 0),
                terms.force,
                terms.viscosity);
        Formula traction = onBoundary(weakTraction.apply(then, flow.conditions().on(name)), name);
        return Vector.of(IntStream.range(0, u.size())
                .mapToDouble(d ->
                        Form.of(space.mesh(), traction.component(d)).at(now).value())
                .toArray());
    }

    /** Whether one correction solves a time step, with factors of any earlier one of the same length. */
    boolean isLinear() {
        return !flow.convects()
                && Collections.disjoint(
                        flow.features(),
                        Set.of(
                                Feature.SCALARS,
                                Feature.NON_NEWTONIAN,
                                Feature.VARIABLE_VISCOSITY,
                                Feature.POROUS_REGIONS,
                                Feature.COUPLED_SOURCES));
    }

    /** The first unknown of each part of the space, and the end of the last. */
    int[] starts() {
        int[] starts = new int[space.partCount() + 1];
        for (int i = 1; i < starts.length; i++)
            starts[i] = starts[i - 1] + space.part(i - 1).size();
        return starts;
    }

    /** The largest ratio of a change's norm to the state's, over the velocity and the scalars. */
    double relativeSize(double[] change, double[] state) {
        int[] starts = starts();
        double largest = 0;
        for (int part = 0; part + 1 < starts.length; part++) {
            if (part == PRESSURE) continue;
            double top = 0;
            // A fluid that its pressure holds at rest has only round-off for a velocity.
            double bottom = part == VELOCITY ? 1e-6 * starts[1] * Math.pow(typicalUnknown(), 2) : 0;
            for (int i = starts[part]; i < starts[part + 1]; i++) {
                top += change[i] * change[i];
                bottom += state[i] * state[i];
            }
            largest = Math.max(largest, Math.sqrt(top / Math.max(bottom, Double.MIN_NORMAL)));
        }
        return largest;
    }

    /** The size of an unknown of the velocity at the flow's typical speed. */
    double typicalUnknown() {
        return flow.speed()
                * (hasFluxes
                        ? Math.pow(
                                StepLimits.meanCell(space.mesh()), space.mesh().dimension() - 1)
                        : 1);
    }
}
