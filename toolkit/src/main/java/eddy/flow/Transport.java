package eddy.flow;

import static eddy.expr.Formulas.div;
import static eddy.expr.Formulas.dot;
import static eddy.expr.Formulas.dt;
import static eddy.expr.Formulas.formula;
import static eddy.expr.Formulas.grad;
import static eddy.expr.Formulas.vector;

import eddy.core.EddyException;
import eddy.core.internal.Text;
import eddy.expr.Expression;
import eddy.expr.Formula;
import eddy.flow.Condition.Kind;
import eddy.flow.internal.Compartments;
import eddy.mesh.Domain;
import eddy.mesh.Mesh;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A scalar that is carried and diffuses. The form is advective, ∂φ/∂t + u·∇φ = ∇·(D ∇φ) + s, unless {@link #conservative}
 * puts ∇·(u φ) in place of u·∇φ; the two agree where ∇·u = 0. What is not given is zero. Each call returns a new problem,
 * and all formulas may hold t.
 *
 * <p>With diffusion, each boundary needs a value or a flux. Without it, only those where the flow enters need a value, and
 * a value counts only there.
 */
public final class Transport implements Problem {
    private final Geometry geometry;
    private Formula velocity;
    private Formula diffusivity = formula(0);
    private Formula source = formula(0);
    private boolean conservative;
    private @Nullable Formula initial;
    private @Nullable Formula manufactured;
    private Conditions conditions = Conditions.NONE;
    private @Nullable TransportSurvey survey;

    Transport(Geometry geometry) {
        this.geometry = geometry;
        velocity = vector(new double[geometry.dimension()]);
    }

    private Transport with(Consumer<Transport> change) {
        Transport copy = movedTo(geometry);
        change.accept(copy);
        return copy;
    }

    Transport movedTo(Geometry place) {
        Transport copy = new Transport(place);
        copy.velocity = velocity;
        copy.diffusivity = diffusivity;
        copy.source = source;
        copy.conservative = conservative;
        copy.initial = initial;
        copy.manufactured = manufactured;
        copy.conditions = conditions;
        return copy;
    }

    /** A problem in an interval, a rectangle or a box, which each method fills with its own cells. */
    public static Transport on(Domain domain) {
        return new Transport(new Geometry(domain));
    }

    /** A problem on a mesh. */
    public static Transport on(Mesh mesh) {
        return new Transport(new Geometry(mesh));
    }

    /** The same problem on its mesh refined once. */
    public Transport refined() {
        return movedTo(geometry.refined());
    }

    /** With this velocity u: a vector formula, a computed flow's velocity, or in 1D a scalar. */
    public Transport carriedBy(Expression u) {
        int dimension = geometry.dimension();
        Formula f = dimension == 1 && u.formula().rank() == 0
                ? vector(u)
                : u.formula().ofRank(1, "The carrying velocity");
        if (f.size() < dimension
                || IntStream.range(dimension, 3).anyMatch(d -> !f.component(d).isZero()))
            throw new EddyException("The carrying velocity needs " + dimension
                    + (dimension == 1 ? " component" : " components") + ", but it is " + f + ".");
        return with(p -> p.velocity = Formula.of(1, dimension, f::node));
    }

    /** With a constant diffusivity D. */
    public Transport diffusivity(double d) {
        if (!(d >= 0 && Double.isFinite(d)))
            throw new EddyException("The diffusivity must be positive or 0, not " + Text.number(d) + ".");
        return diffusivity(formula(d));
    }

    /** With a diffusivity D that is a scalar or a tensor. One that is negative or indefinite somewhere is refused. */
    public Transport diffusivity(Expression d) {
        Formula f = d.formula();
        if (f.rank() == 1 || (f.rank() == 2 && f.size() != geometry.dimension()))
            throw new EddyException("The diffusivity must be a scalar or a " + geometry.dimension() + " × "
                    + geometry.dimension() + " tensor, as in tensor(vector(1, 0), vector(0, 2)), but it is " + f + ".");
        return with(p -> p.diffusivity = f);
    }

    /** With this source s. */
    public Transport source(Expression s) {
        return with(p -> p.source = s.formula().ofRank(0, "The source"));
    }

    /** With a constant source. */
    public Transport source(double s) {
        return source(formula(s));
    }

    /** In conservative form: φ is a density, which grows where the flow converges. */
    public Transport conservative() {
        return with(p -> p.conservative = true);
    }

    /** With this φ at t = 0: a formula, or a computed field. */
    public Transport initial(Expression scalar) {
        return with(p -> p.initial = scalar.formula().ofRank(0, "The initial value"));
    }

    /**
     * With the source that makes this formula the solution, and its value on all of the boundary that has no other
     * condition. If it holds t, it gives the initial value too.
     */
    public Transport manufactured(Expression exact) {
        Formula f = exact.formula().ofRank(0, "A manufactured solution");
        return value(f).with(p -> {
            p.manufactured = f;
            if (f.dependsOnTime()) p.initial = f;
        });
    }

    private Transport condition(Kind kind, String boundary, Expression value) {
        Formula f = value.formula().ofRank(0, "A boundary's value or flux");
        return with(p -> p.conditions = conditions.with(geometry, new Condition(boundary, kind, f)));
    }

    /** With this value on a boundary. */
    public Transport value(String boundary, Expression value) {
        return condition(Kind.VALUE, boundary, value);
    }

    /** With a constant value on a boundary. */
    public Transport value(String boundary, double value) {
        return value(boundary, formula(value));
    }

    /** With this value on all of the boundary that has no other condition. */
    public Transport value(Expression value) {
        return value("", value);
    }

    /** With a constant value on all of the boundary that has no other condition. */
    public Transport value(double value) {
        return value("", value);
    }

    /** With (D ∇φ)·n given, for the outward normal n: what diffuses in. What the flow carries across is not part of it. */
    public Transport flux(String boundary, Expression flux) {
        return condition(Kind.FLUX, boundary, flux);
    }

    /** With a constant flux; 0 makes an insulated wall or an outlet. */
    public Transport flux(String boundary, double flux) {
        return flux(boundary, formula(flux));
    }

    /** With a constant flux on all of the boundary that has no other condition. */
    public Transport flux(double flux) {
        return flux("", flux);
    }

    /** The formula that it was manufactured from, if any. */
    @Nullable
    Formula exact() {
        return manufactured;
    }

    Transport withFurtherSource(Formula s) {
        return with(p -> p.source = source.plus(s));
    }

    void sign(Signature signature, String of) {
        signature.add(of + "velocity", velocity);
        signature.add(of + "diffusivity", diffusivity);
        signature.add(of + "source", source());
        signature.add(of + "form", conservative ? 1 : 0);
        signature.add(of + "initial data", initial());
        conditions.sign(signature, of);
    }

    /** A run of this problem by a method. One that cannot solve it is refused, with those that can. */
    public Run<Transport, TransportSolution> using(TransportMethod method) {
        return new Run<>(this, method, signature -> sign(signature, ""));
    }

    @Override
    public Geometry geometry() {
        return geometry;
    }

    /** The carrying velocity, with as many components as there are dimensions. */
    public Formula velocity() {
        return velocity;
    }

    /** The diffusivity: a scalar or a tensor. */
    public Formula diffusivity() {
        return diffusivity;
    }

    /** D ∇f. */
    public Formula diffusiveFlux(Expression f) {
        Formula gradient = Formula.of(1, geometry.dimension(), grad(f)::node);
        return diffusivity.rank() == 0 ? gradient.times(diffusivity) : dot(diffusivity, gradient);
    }

    /** The problem's operator without ∂/∂t and the source: u·∇f or ∇·(u f), minus ∇·(D ∇f). */
    public Formula operator(Expression f) {
        return (conservative ? div(velocity.times(f)) : dot(velocity, grad(f))).minus(div(diffusiveFlux(f)));
    }

    /** Whether the form is conservative. */
    public boolean isConservative() {
        return conservative;
    }

    /** The source, that of a manufactured solution included. */
    public Formula source() {
        return manufactured == null ? source : source.plus(dt(manufactured)).plus(operator(manufactured));
    }

    /** The solution that it was manufactured from, if any. */
    public Optional<Formula> manufactured() {
        return Optional.ofNullable(manufactured);
    }

    /** φ at t = 0; zero if none was given. */
    public Formula initial() {
        return initial == null ? formula(0) : initial;
    }

    /** The boundary conditions, of the kinds VALUE and FLUX. */
    public Conditions conditions() {
        return conditions;
    }

    /** About the largest speed; for a velocity that changes, the largest at a few times. */
    public double speed() {
        return survey().speed();
    }

    /** About the largest diffusivity at a time. It refuses one that is negative or indefinite then, with the place. */
    public double largestDiffusivity(double time) {
        return survey().diffusivity(time);
    }

    @Override
    public double timeScale() {
        double rate =
                speed() / geometry.length() + 10 * largestDiffusivity(0) / (geometry.length() * geometry.length());
        return rate > 0 ? 1 / rate : 1;
    }

    @Override
    public boolean dependsOnTime() {
        return conditions.dependOnTime()
                || velocity.dependsOnTime()
                || diffusivity.dependsOnTime()
                || source().dependsOnTime();
    }

    private synchronized TransportSurvey survey() {
        if (survey == null) survey = new TransportSurvey(this);
        return survey;
    }

    @Override
    public Set<Feature> features() {
        Set<Feature> features = geometry.features();
        features.addAll(survey().boundaryFeatures());
        features.addAll(Compartments.features(this));
        features.add(diffusivity.isZero() ? Feature.NO_DIFFUSION : Feature.DIFFUSION);
        if (!diffusivity.isConstant()) features.add(Feature.VARIABLE_DIFFUSIVITY);
        if (diffusivity.rank() == 2) features.add(Feature.TENSOR_DIFFUSIVITY);
        if (!velocity.isZero()) features.add(Feature.ADVECTION);
        if (!velocity.isConstant()) features.add(Feature.VARIABLE_VELOCITY);
        if (conservative) features.add(Feature.CONSERVATIVE_FORM);
        if (initial != null) features.add(Feature.INITIAL_DATA);
        if (!source().isZero()) features.add(Feature.SOURCE);
        return features;
    }

    @Override
    public String toString() {
        return "Transport in " + (conservative ? "conservative" : "advective") + " form on " + geometry + "; velocity "
                + velocity + "; diffusivity " + diffusivity
                + (conditions.toString().isEmpty() ? "" : "; " + conditions);
    }
}
