package eddy.flow.internal;

import static eddy.expr.Formulas.div;
import static eddy.expr.Formulas.dot;
import static eddy.expr.Formulas.formula;
import static eddy.expr.Formulas.grad;
import static eddy.expr.Formulas.inner;
import static eddy.expr.Formulas.minus;
import static eddy.expr.Formulas.sym;
import static eddy.expr.Formulas.vector;
import static eddy.fem.Forms.cellMeasure;
import static eddy.fem.Forms.faceMeasure;
import static eddy.fem.Forms.frozen;
import static eddy.fem.Forms.normal;
import static eddy.fem.Forms.onBoundary;
import static eddy.flow.internal.MixedSystem.FIRST_SCALAR;
import static eddy.flow.internal.MixedSystem.PRESSURE;
import static eddy.flow.internal.MixedSystem.VELOCITY;

import eddy.expr.Formula;
import eddy.fem.Dirichlet;
import eddy.fem.Field;
import eddy.fem.Space;
import eddy.flow.Condition;
import eddy.flow.Flow;
import eddy.flow.Medium;
import eddy.flow.Transport;
import eddy.mesh.Mesh;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The weak form of a flow and its scalars in a mixed space, and the unknowns that are given. The viscous term is in
 * gradient form unless the viscosity varies. About an axis, integrals are over a full turn.
 */
final class MixedForms {
    /** Nitsche's method is stable above about 4 times ν k²/h for the degree k. */
    private static final double SLIP_PENALTY = 10;

    final MixedSystem.Terms terms;
    private final Flow flow;
    private final Medium medium;
    private final Space space;
    private final Mesh mesh;
    private final Field unknown, past;
    private final Formula rate, inertia, viscosity, turn;
    /** The velocity in its role of carrying itself and the scalars. */
    private final Formula carrier;

    private final boolean hasFluxes;

    /**
     * For the unknowns of a field, whose time derivative is rate × unknown + past.
     *
     * @param inertia the factor of all that is not linear
     * @param newtonShare how far the Jacobian follows a change of the carrying velocity: 0 is Picard's iteration, and 1 or null Newton's
     * @param hasFluxes whether the velocity's unknowns are fluxes through faces; the body force is then left out
     */
    MixedForms(
            Flow flow,
            Field unknown,
            Field past,
            Formula rate,
            Formula inertia,
            @Nullable Formula newtonShare,
            boolean hasFluxes) {
        this.flow = flow;
        this.unknown = unknown;
        this.past = past;
        this.rate = rate;
        this.inertia = inertia;
        this.hasFluxes = hasFluxes;
        medium = flow.medium();
        space = unknown.space();
        mesh = space.mesh();
        turn = formula(flow.isAxisymmetric() ? "2*pi*x" : "1");
        Formula u = unknown.part(VELOCITY).formula();
        carrier = newtonShare == null ? u : frozen(u).plus(u.minus(frozen(u)).times(newtonShare));
        double typical = flow.typicalViscosity();
        viscosity = medium.viscosityVaries()
                ? formula("typical*(nu/typical)^inertia")
                        .with("nu", medium.viscosity(u, this::scalar))
                        .with("typical", typical)
                        .with("inertia", inertia)
                : formula(typical);
        Formula force = hasFluxes ? flow.bodyForce().times(0) : coupled(flow.bodyForce());
        if (!flow.buoyancy().isZero()) force = force.plus(flow.buoyancyAt(scalar("temperature")));
        // Darcy's drag is linear, and stays at the inertia 0.
        force = force.minus(u.times(medium.drag(u.times(inertia), viscosity)));
        terms = new MixedSystem.Terms(
                u,
                unknown.part(PRESSURE).formula(),
                space.test(VELOCITY),
                space.test(PRESSURE),
                change(VELOCITY),
                carrier.times(flow.convects() ? inertia : formula(0)),
                force,
                typical);
    }

    private Formula scalar(String name) {
        return unknown.part(FIRST_SCALAR + flow.scalars().indexOf(name)).formula();
    }

    private Formula change(int part) {
        return unknown.part(part).times(rate).plus(past.part(part));
    }

    /** A source with the unknowns in it. If it has any, it fades with the inertia. */
    private Formula coupled(Formula source) {
        return medium.dependsOnSolution(source)
                ? medium.bound(source, unknown.part(VELOCITY).formula(), this::scalar)
                        .times(inertia)
                : source;
    }

    /** The weight of an integral over the fluid. */
    Formula fluidWeight() {
        return medium.fluid().times(turn);
    }

    /** All equations, perhaps with streamline upwinding. */
    Formula residual(boolean stabilised) {
        Formula sum =
                momentum().plus(stabilised ? momentumUpwinding() : formula(0)).times(medium.fluid());
        for (var entry : flow.conditions().on(mesh).entrySet())
            sum = sum.plus(boundaryTerm(entry.getKey(), entry.getValue()));
        for (int part = FIRST_SCALAR; part < space.partCount(); part++) sum = sum.plus(transport(part, stabilised));
        return sum.times(turn);
    }

    /** u/r about an axis, and else 0. */
    private Formula hoop(Formula vector) {
        return flow.isAxisymmetric() ? vector.component(0).over(formula("x")) : formula(0);
    }

    private Formula divergence(Formula vector) {
        return div(vector).plus(hoop(vector));
    }

    /** The viscous stress over the viscosity, without its hoop part. */
    private Formula strain(Formula u) {
        return medium.viscosityVaries() ? sym(grad(u)).times(2) : grad(u);
    }

    private Formula inertial() {
        return terms.acceleration().plus(dot(grad(terms.u()), terms.wind())).minus(terms.force());
    }

    private Formula momentum() {
        Formula u = terms.u(), v = terms.v();
        Formula friction =
                inner(strain(u), grad(v)).plus(hoop(u).times(hoop(v)).times(medium.viscosityVaries() ? 2 : 1));
        return dot(inertial(), v)
                .plus(friction.times(viscosity))
                .minus(terms.p().times(divergence(v)))
                .minus(terms.q().times(divergence(u)));
    }

    /**
     * Brooks and Hughes's term, which tests the whole residual with τ u·∇v, and a penalty on the divergence. Both
     * vanish for the exact flow.
     */
    private Formula momentumUpwinding() {
        Formula u = terms.u(), wind = frozen(terms.wind()), nu = frozen(viscosity);
        Formula stress = strain(u).times(nu);
        Formula friction = div(stress);
        if (flow.isAxisymmetric()) {
            Formula radial = vector(1, 0);
            friction = friction.plus(dot(stress, radial)
                    .minus(radial.times(hoop(u)).times(nu).times(medium.viscosityVaries() ? 2 : 1))
                    .over(formula("x")));
        }
        Formula tau = Upwinding.intrinsicTime(wind, nu, mesh.dimension(), degree());
        Formula left = inertial().plus(grad(terms.p())).minus(friction);
        return dot(left, dot(grad(terms.v()), wind))
                .plus(divergence(u).times(divergence(terms.v())).times(dot(wind, wind)))
                .times(tau);
    }

    private int degree() {
        return space.element(0).degree(mesh.shape(0));
    }

    private Formula boundaryTerm(Condition c, int[] faces) {
        Formula v = terms.v();
        Formula integrand =
                switch (c.kind()) {
                    case VALUE -> formula(0);
                    case FLUX -> minus(dot(c.value(), v)).minus(transposedTraction());
                    case PRESSURE ->
                        c.value()
                                .times(dot(normal(), v))
                                .minus(transposedTraction())
                                .plus(
                                        flow.isOpen(c.name())
                                                ? entering(terms.wind())
                                                        .times(dot(terms.u(), v))
                                                        .over(2)
                                                : formula(0));
                    case SLIP -> hasFluxes || commonNormal(faces) >= 0 ? formula(0) : weakSlip();
                };
        return integrand.isZero() ? integrand : onBoundary(integrand.times(medium.fluid()), c.name());
    }

    /** An opening gives ν ∂u/∂n - p n, which lacks the transposed part of the stress. */
    private Formula transposedTraction() {
        return medium.viscosityVaries()
                ? dot(dot(normal(), grad(terms.u())), terms.v()).times(viscosity)
                : formula(0);
    }

    /** The speed at which a velocity enters; 0 where it leaves. */
    private static Formula entering(Formula velocity) {
        return formula("max(-w, 0)").with("w", dot(velocity, normal()));
    }

    /**
     * Nitsche's terms for u·n = 0. In gradient form, one more makes the natural condition zero shear on a curved wall
     * too.
     */
    private Formula weakSlip() {
        Formula n = normal(), u = terms.u(), v = terms.v();
        Formula un = dot(u, n), vn = dot(v, n);
        Formula penalty = faceMeasure()
                .over(cellMeasure())
                .times(viscosity)
                .times(degree() * degree())
                .plus(flow.speed())
                .times(SLIP_PENALTY);
        Formula transposed = medium.viscosityVaries() ? formula(0) : dot(dot(n, grad(u)), v);
        return transposed
                .minus(dot(n, dot(grad(u), n)).times(vn).times(2))
                .minus(dot(n, dot(grad(v), n)).times(un))
                .times(viscosity)
                .plus(terms.p().times(vn))
                .plus(terms.q().times(un))
                .plus(penalty.times(un).times(vn));
    }

    private Formula transport(int part, boolean stabilised) {
        Transport data = flow.scalar(flow.scalars().get(part - FIRST_SCALAR));
        Formula s = unknown.part(part).formula(), w = space.test(part);
        Formula wind = carrier.times(inertia);
        Formula gain =
                change(part).plus(dot(wind, grad(s))).times(data.capacity()).minus(coupled(data.source()));
        Formula sum = gain.times(w).plus(dot(data.diffusiveFlux(s), grad(w)));
        if (stabilised) {
            Formula tau = Upwinding.intrinsicTime(
                    frozen(wind), data.diffusivity().over(data.capacity()), mesh.dimension(), degree());
            sum = sum.plus(gain.minus(divergence(data.diffusiveFlux(s)))
                    .times(dot(frozen(wind), grad(w)))
                    .times(tau));
        }
        for (var entry : data.conditions().on(mesh).entrySet()) {
            Condition c = entry.getKey();
            if (c.kind() == Condition.Kind.FLUX)
                sum = sum.minus(
                        data.conditions().onFacesOf(c, mesh, data.inflow(c, s).times(w)));
        }
        for (String name : openBoundaries()) {
            Condition c = data.conditions().on(name);
            if (c.kind() == Condition.Kind.VALUE)
                sum = sum.plus(onBoundary(
                        entering(wind)
                                .times(data.capacity())
                                .times(s.minus(c.value()))
                                .times(w),
                        name));
        }
        return sum;
    }

    private List<String> openBoundaries() {
        return mesh.boundaryNames().stream().filter(flow::isOpen).toList();
    }

    /** The given values, but for the pressure's free constants. */
    Dirichlet given() {
        Dirichlet given = Dirichlet.on(space);
        Formula velocity = space.trial(VELOCITY);
        for (var entry : flow.conditions().on(mesh).entrySet()) {
            int[] faces = entry.getValue();
            if (entry.getKey().kind() == Condition.Kind.VALUE)
                given = given.with(velocity, faces, entry.getKey().value());
            if (entry.getKey().kind() != Condition.Kind.SLIP) continue;
            if (hasFluxes) given = given.with(velocity, faces, formula(0));
            else if (commonNormal(faces) >= 0)
                given = given.with(velocity.component(commonNormal(faces)), faces, formula(0));
        }
        BitSet open = new BitSet();
        for (String name : openBoundaries()) for (int face : mesh.boundary(name)) open.set(face);
        for (int part = FIRST_SCALAR; part < space.partCount(); part++) {
            for (var entry : flow.scalar(flow.scalars().get(part - FIRST_SCALAR))
                    .conditions()
                    .on(mesh)
                    .entrySet()) {
                int[] held = Arrays.stream(entry.getValue())
                        .filter(face -> !open.get(face))
                        .toArray();
                if (entry.getKey().kind() == Condition.Kind.VALUE && held.length > 0)
                    given = given.with(space.trial(part), held, entry.getKey().value());
            }
        }
        return given.pinAll(solidUnknowns());
    }

    /** Those of the velocity and the pressure in the solids. The pressure's space is cut along their surface. */
    int[] solidUnknowns() {
        int end = space.part(VELOCITY).size() + space.part(PRESSURE).size();
        return medium.solidCells().stream()
                .flatMap(cell -> Arrays.stream(space.unknowns(cell)))
                .filter(i -> i < end)
                .distinct()
                .toArray();
    }

    /** The axis that all these faces are normal to, or -1. */
    private int commonNormal(int[] faces) {
        int[] axes = Arrays.stream(faces)
                .map(space.mesh().faces()::normalAxis)
                .distinct()
                .toArray();
        return axes.length == 1 ? axes[0] : -1;
    }
}
