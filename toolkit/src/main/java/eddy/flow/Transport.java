package eddy.flow;

import static eddy.expr.Formulas.div;
import static eddy.expr.Formulas.dot;
import static eddy.expr.Formulas.dt;
import static eddy.expr.Formulas.formula;
import static eddy.expr.Formulas.grad;
import static eddy.expr.Formulas.vector;
import static eddy.flow.TransportTerms.CAPACITY;
import static eddy.flow.TransportTerms.CONDITIONS;
import static eddy.flow.TransportTerms.CONSERVATIVE;
import static eddy.flow.TransportTerms.DIFFUSIVITY;
import static eddy.flow.TransportTerms.EXACT;
import static eddy.flow.TransportTerms.INITIAL;
import static eddy.flow.TransportTerms.REGIONAL_CAPACITY;
import static eddy.flow.TransportTerms.REGIONAL_DIFFUSIVITY;
import static eddy.flow.TransportTerms.REGIONAL_SOURCE;
import static eddy.flow.TransportTerms.SOURCE;
import static eddy.flow.TransportTerms.TRANSFER;
import static eddy.flow.TransportTerms.VELOCITY;

import eddy.core.EddyException;
import eddy.core.internal.Internal;
import eddy.core.internal.Require;
import eddy.core.internal.Text;
import eddy.expr.Expression;
import eddy.expr.Formula;
import eddy.flow.Condition.Kind;
import eddy.flow.internal.Compartments;
import eddy.mesh.Domain;
import eddy.mesh.Mesh;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A scalar that is carried and diffuses. The form is advective, ∂φ/∂t + u·∇φ = ∇·(D ∇φ) + s, unless {@link
 * #conservative} puts ∇·(u φ) in place of u·∇φ; the two agree where ∇·u = 0. What is not given is zero. Each call
 * returns a new problem, and all formulas may hold t.
 *
 * <p>With diffusion, each boundary needs a value or a flux. Without it, only those where the flow enters need a
 * value, and a value counts only there.
 */
public final class Transport implements Problem {
    private final Geometry geometry;
    private final Terms terms;
    /** The time up to which its data count; NaN outside a run. */
    private final double horizon;

    /** These are read in loops over particles and nodes, and so are put together once. */
    private final Formula velocity, diffusivity, capacity, initial;

    private final boolean conservative;
    private @Nullable TransportSurvey survey;

    Transport(Geometry geometry) {
        this(geometry, Terms.NONE, Double.NaN);
    }

    private Transport(Geometry geometry, Terms terms, double horizon) {
        this.geometry = geometry;
        this.terms = terms;
        this.horizon = horizon;
        velocity = terms.get(VELOCITY, vector(new double[geometry.dimension()]));
        diffusivity = geometry.byRegion(terms.get(DIFFUSIVITY, formula(0)), terms.get(REGIONAL_DIFFUSIVITY, Map.of()));
        capacity = geometry.byRegion(terms.get(CAPACITY, formula(1)), terms.get(REGIONAL_CAPACITY, Map.of()));
        initial = terms.get(INITIAL, formula(0));
        conservative = terms.has(CONSERVATIVE);
    }

    Transport with(Terms changed) {
        return new Transport(geometry, changed, horizon);
    }

    private <T> Transport with(Term<T> term, T value) {
        return with(terms.with(term, value));
    }

    Terms terms() {
        return terms;
    }

    Transport movedTo(Geometry place) {
        return new Transport(place, terms, horizon);
    }

    /** The same problem, whose data count up to a time. */
    Transport during(double end) {
        return dependsOnTime() ? new Transport(geometry, terms, end) : this;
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
        return with(VELOCITY, Formula.of(1, dimension, f::node));
    }

    /** With a constant diffusivity D. */
    public Transport diffusivity(double d) {
        return diffusivity(checkedDiffusivity(d));
    }

    private static Formula checkedDiffusivity(double d) {
        if (!(d >= 0 && Double.isFinite(d)))
            throw new EddyException("The diffusivity must be positive or 0, not " + Text.number(d) + ".");
        return formula(d);
    }

    /** With a diffusivity D that is a scalar or a tensor. One that is negative or indefinite somewhere is refused. */
    public Transport diffusivity(Expression d) {
        return with(DIFFUSIVITY, checkedDiffusivity(d));
    }

    /** With another diffusivity in a region of the mesh. */
    public Transport diffusivity(String region, Expression d) {
        return inRegion(REGIONAL_DIFFUSIVITY, region, checkedDiffusivity(d));
    }

    /** With another constant diffusivity in a region. */
    public Transport diffusivity(String region, double d) {
        return diffusivity(region, checkedDiffusivity(d));
    }

    private Transport inRegion(Term<Map<String, Formula>> term, String region, Formula value) {
        geometry.indicator(region);
        return with(terms.withEntry(term, region, value));
    }

    private Formula checkedDiffusivity(Expression d) {
        Formula f = d.formula();
        if (f.rank() == 1 || (f.rank() == 2 && f.size() != geometry.dimension()))
            throw new EddyException("The diffusivity must be a scalar or a " + geometry.dimension() + " × "
                    + geometry.dimension() + " tensor, as in tensor(vector(1, 0), vector(0, 2)), but it is " + f + ".");
        return f;
    }

    /** With this source s. In a flow it may hold the names of the scalars, T for the temperature, and u, v and w. */
    public Transport source(Expression s) {
        return with(SOURCE, s.formula().ofRank(0, "The source"));
    }

    /** With a constant source. */
    public Transport source(double s) {
        return source(formula(s));
    }

    /** With another source in a region of the mesh. */
    public Transport source(String region, Expression s) {
        return inRegion(REGIONAL_SOURCE, region, s.formula().ofRank(0, "The source"));
    }

    /** With another constant source in a region. */
    public Transport source(String region, double s) {
        return source(region, formula(s));
    }

    /** With a heat capacity c per volume: c (∂φ/∂t + u·∇φ) = ∇·(D ∇φ) + s. With c = ρ c_p, D is the conductivity. */
    public Transport capacity(double c) {
        return Require.positive("heat capacity", c) == 1 ? with(terms.without(CAPACITY)) : with(CAPACITY, formula(c));
    }

    /** With another heat capacity in a region of the mesh. */
    public Transport capacity(String region, double c) {
        return inRegion(REGIONAL_CAPACITY, region, formula(Require.positive("heat capacity", c)));
    }

    /** In conservative form: φ is a density, which grows where the flow converges. */
    public Transport conservative() {
        return with(CONSERVATIVE, true);
    }

    /** With this φ at t = 0: a formula, or a computed field. */
    public Transport initial(Expression scalar) {
        return with(INITIAL, scalar.formula().ofRank(0, "The initial value"));
    }

    /**
     * With the source that makes this formula the solution, and its value on all of the boundary that has no other
     * condition. If it holds t, it gives the initial value too.
     */
    public Transport manufactured(Expression exact) {
        Formula f = exact.formula().ofRank(0, "A manufactured solution");
        Transport stated = value(f).with(EXACT, f);
        return f.dependsOnTime() ? stated.initial(f) : stated;
    }

    private Transport condition(Kind kind, String boundary, Expression value) {
        Formula f = value.formula().ofRank(0, "A boundary's value or flux");
        Map<String, Formula> transfers = new LinkedHashMap<>(terms.get(TRANSFER, Map.of()));
        transfers.remove(boundary);
        Terms rest = transfers.isEmpty() ? terms.without(TRANSFER) : terms.with(TRANSFER, transfers);
        return with(rest.with(CONDITIONS, conditions().with(geometry, new Condition(boundary, kind, f))));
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

    /**
     * With (D ∇φ)·n given, for the outward normal n: what diffuses in. What the flow carries across is not part of it.
     */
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

    /** With a flux that grows with the difference from the surroundings: (D ∇φ)·n = h (ambient - φ). */
    public Transport transfer(String boundary, Expression h, Expression ambient) {
        Formula coefficient = h.formula().ofRank(0, "A transfer coefficient");
        if (coefficient.isConstant() && !(coefficient.at() >= 0))
            throw new EddyException(
                    "The transfer coefficient on \"" + boundary + "\" must be positive or 0, not " + coefficient + ".");
        Transport stated = flux(boundary, coefficient.times(ambient));
        return coefficient.isZero() ? stated : with(stated.terms.withEntry(TRANSFER, boundary, coefficient));
    }

    /** The same with constants. */
    public Transport transfer(String boundary, double h, double ambient) {
        return transfer(boundary, formula(h), formula(ambient));
    }

    /** A run of this problem by a method. One that cannot solve it is refused, with those that can. */
    public Run<Transport, TransportSolution> using(TransportMethod method) {
        return new Run<>(new TransportStatement(this), method);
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

    /** The heat capacity; 1 unless it was given. */
    public Formula capacity() {
        return capacity;
    }

    /** What diffuses in through a boundary with a flux or a transfer, if φ has this value there. */
    public Formula inflow(Condition flux, Expression value) {
        return flux.value().minus(transfer(flux).times(value));
    }

    /** The coefficient h of a boundary's transfer; 0 for any other condition. */
    @Internal
    public Formula transfer(Condition flux) {
        return terms.get(TRANSFER, Map.of()).getOrDefault(flux.name(), formula(0));
    }

    /** Whether a condition holds φ to a level: a given value or a transfer does, and a flux does not. */
    boolean isHeldBy(Condition c) {
        return c.kind() == Kind.VALUE || !transfer(c).isZero();
    }

    /** Whether any boundary holds φ to a level. If none does, a steady state depends on the initial value. */
    @Internal
    public boolean isHeld() {
        return conditions().on(geometry.sample()).keySet().stream().anyMatch(this::isHeldBy);
    }

    /** D ∇f. */
    public Formula diffusiveFlux(Expression f) {
        Formula gradient = Formula.of(1, geometry.dimension(), grad(f)::node);
        return diffusivity.rank() == 0 ? gradient.times(diffusivity) : dot(diffusivity, gradient);
    }

    /** The problem's operator without ∂/∂t and the source: u·∇f or ∇·(u f), minus ∇·(D ∇f). */
    public Formula operator(Expression f) {
        return (isConservative() ? div(velocity().times(f)) : dot(velocity(), grad(f)))
                .times(capacity())
                .minus(div(diffusiveFlux(f)));
    }

    /** Whether the form is conservative. */
    public boolean isConservative() {
        return conservative;
    }

    /** The source, that of a manufactured solution included. */
    public Formula source() {
        Formula given = geometry.byRegion(terms.get(SOURCE, formula(0)), terms.get(REGIONAL_SOURCE, Map.of()));
        return manufactured()
                .map(exact -> given.plus(dt(exact).times(capacity())).plus(operator(exact)))
                .orElse(given);
    }

    /** The solution that it was manufactured from, if any. */
    public Optional<Formula> manufactured() {
        return terms.find(EXACT);
    }

    /** φ at t = 0; zero if none was given. */
    public Formula initial() {
        return initial;
    }

    /** The boundary conditions, of the kinds VALUE and FLUX. */
    public Conditions conditions() {
        return terms.get(CONDITIONS, Conditions.NONE);
    }

    /** About the largest speed; for a velocity that changes, the largest over the span of the run. */
    public double speed() {
        return survey().speed();
    }

    /** About the largest diffusivity at a time. It refuses one that is negative or indefinite then, with the place. */
    public double largestDiffusivity(double time) {
        return survey().diffusivity(time);
    }

    @Override
    public double timeScale() {
        double rate = speed() / geometry.length()
                + 10 * survey().effectiveDiffusivity() / (geometry.length() * geometry.length());
        return rate > 0 ? 1 / rate : 1;
    }

    @Override
    public boolean dependsOnTime() {
        return data().stream().anyMatch(Datum::dependsOnTime);
    }

    List<Datum> data() {
        return terms.data("", geometry);
    }

    synchronized TransportSurvey survey() {
        if (survey == null) survey = new TransportSurvey(this, Timeline.of(new TransportStatement(this), horizon));
        return survey;
    }

    @Override
    public Set<Feature> features() {
        Set<Feature> features = geometry.features();

        features.addAll(terms.features());
        features.addAll(survey().boundaryFeatures());
        features.addAll(Compartments.features(this));
        features.add(diffusivity.isZero() ? Feature.NO_DIFFUSION : Feature.DIFFUSION);
        if (!diffusivity.isConstant()) features.add(Feature.VARIABLE_DIFFUSIVITY);
        if (diffusivity.rank() == 2) features.add(Feature.TENSOR_DIFFUSIVITY);
        if (!velocity.isZero()) features.add(Feature.ADVECTION);
        if (!velocity.isConstant()) features.add(Feature.VARIABLE_VELOCITY);

        if (!source().isZero()) features.add(Feature.SOURCE);
        return features;
    }

    @Override
    public String toString() {
        return "Transport in " + (isConservative() ? "conservative" : "advective") + " form on " + geometry
                + "; velocity " + velocity() + "; diffusivity " + terms.get(DIFFUSIVITY, formula(0))
                + (conditions().list().isEmpty() ? "" : "; " + conditions());
    }
}
