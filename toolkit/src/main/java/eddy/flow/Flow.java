package eddy.flow;

import static eddy.expr.Formulas.formula;
import static eddy.expr.Formulas.vector;
import static eddy.flow.FlowTerms.AXIS;
import static eddy.flow.FlowTerms.BODY_FORCE;
import static eddy.flow.FlowTerms.BUOYANCY;
import static eddy.flow.FlowTerms.CONDITIONS;
import static eddy.flow.FlowTerms.DENSITY;
import static eddy.flow.FlowTerms.DENSITY_LAW;
import static eddy.flow.FlowTerms.EXACT_PRESSURE;
import static eddy.flow.FlowTerms.EXACT_VELOCITY;
import static eddy.flow.FlowTerms.GRAVITY;
import static eddy.flow.FlowTerms.INITIAL;
import static eddy.flow.FlowTerms.MEAN_VELOCITY;
import static eddy.flow.FlowTerms.OPEN;
import static eddy.flow.FlowTerms.OUTLETS;
import static eddy.flow.FlowTerms.OVERWRITTEN;
import static eddy.flow.FlowTerms.POROUS;
import static eddy.flow.FlowTerms.REFERENCE_TEMPERATURE;
import static eddy.flow.FlowTerms.RHEOLOGY;
import static eddy.flow.FlowTerms.SCALARS;
import static eddy.flow.FlowTerms.SOLIDS;
import static eddy.flow.FlowTerms.STOKES;
import static eddy.flow.FlowTerms.TURBULENCE;
import static eddy.flow.FlowTerms.VISCOSITY;
import static eddy.flow.FlowTerms.VISCOSITY_FORMULA;

import eddy.core.EddyException;
import eddy.core.internal.Internal;
import eddy.core.internal.Require;
import eddy.core.internal.Text;
import eddy.expr.Expression;
import eddy.expr.Formula;
import eddy.flow.Condition.Kind;
import eddy.mesh.Domain;
import eddy.mesh.Mesh;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * An incompressible flow: ∂u/∂t + (u·∇)u - ν Δu + ∇p = f and ∇·u = 0, where p is the pressure over the density
 * unless a {@link #density(double)} is given. It starts from rest unless it has initial data. It may carry a
 * temperature and species, be turbulent, or be of a non-Newtonian fluid or one whose {@link Density} varies. Each
 * call returns a new flow, and all formulas may hold t.
 */
public final class Flow implements Problem {
    private final Geometry geometry;
    private final Terms terms;
    /** The time up to which its data count; NaN outside a run. */
    private final double horizon;
    /** What a run has taken out of the pressure and the scalars. */
    private final Offsets offsets;

    /** Methods read these in their loops. */
    private final boolean convects;

    private final Formula initial;
    private final Flow stated;
    private final Reduction reduction;
    private @Nullable FlowSurvey survey;

    private Flow(Geometry geometry, Terms terms, double horizon, Offsets offsets) {
        if (geometry.dimension() == 1)
            throw new EddyException("A flow needs two or three dimensions, not " + geometry + ".");
        this.geometry = geometry;
        this.terms = terms;
        this.horizon = horizon;
        this.offsets = offsets;
        convects = !terms.has(STOKES);
        initial = terms.get(INITIAL, vector(new double[geometry.dimension()]));
        stated = offsets.equals(Offsets.NONE) ? this : new Flow(geometry, terms, horizon, Offsets.NONE);
        reduction = new Reduction(this, offsets);
    }

    Flow with(Terms changed) {
        return new Flow(geometry, changed, horizon, offsets);
    }

    private <T> Flow with(Term<T> term, T value) {
        return with(terms.with(term, value));
    }

    Terms terms() {
        return terms;
    }

    /** The same flow as a run hands it to its method: with data that count up to a time, and less some offsets. */
    Flow during(double end, Offsets taken) {
        return taken.equals(offsets) && !dependsOnTime() ? this : new Flow(geometry, terms, end, taken);
    }

    /** The same flow without those offsets. */
    Flow stated() {
        return stated;
    }

    /** A flow in a rectangle or a box, which each method fills with its own cells or particles. */
    public static Flow on(Domain domain) {
        return new Flow(new Geometry(domain), Terms.NONE, Double.NaN, Offsets.NONE);
    }

    /** A flow on a mesh. */
    public static Flow on(Mesh mesh) {
        return new Flow(new Geometry(mesh), Terms.NONE, Double.NaN, Offsets.NONE);
    }

    /** The same flow on its mesh refined once. */
    public Flow refined() {
        return movedTo(geometry.refined());
    }

    Flow movedTo(Geometry place) {
        Terms moved = terms;
        for (var entry : terms.get(SCALARS, Map.of()).entrySet())
            moved = moved.withEntry(SCALARS, entry.getKey(), entry.getValue().movedTo(place));
        return new Flow(place, moved, horizon, offsets);
    }

    Formula rest() {
        return vector(new double[geometry.dimension()]);
    }

    private Formula checked(Expression given, String role) {
        Formula f = given.formula().ofRank(1, role);
        if (f.size() < geometry.dimension()
                || (geometry.dimension() == 2 && !f.component(2).isZero())) {
            throw new EddyException(role + " needs " + geometry.dimension() + " components, but it is " + f + ".");
        }
        return Formula.of(1, geometry.dimension(), f::node);
    }

    /** With this viscosity: the kinematic one, or the dynamic one if a density is given. 0 gives Euler's equations. */
    public Flow viscosity(double nu) {
        if (!(nu >= 0 && Double.isFinite(nu)))
            throw new EddyException(
                    "The viscosity must be positive, or 0 for an inviscid flow, not " + Text.number(nu) + ".");
        return with(terms.without(RHEOLOGY, VISCOSITY_FORMULA).with(VISCOSITY, nu));
    }

    /**
     * With a viscosity that is a formula of the place, or of T and the names of species. The stress is then ν (∇u +
     * ∇uᵀ).
     */
    public Flow viscosity(Expression nu) {
        Formula law = nu.formula().ofRank(0, "The viscosity");
        return law.isConstant()
                ? viscosity(law.at())
                : with(terms.without(RHEOLOGY, VISCOSITY).with(VISCOSITY_FORMULA, law));
    }

    /** With a viscosity that depends on the shear rate. The stress is then ν (∇u + ∇uᵀ). */
    public Flow viscosity(Rheology fluid) {
        return with(terms.without(VISCOSITY, VISCOSITY_FORMULA).with(RHEOLOGY, fluid));
    }

    /**
     * With a constant density. The viscosity is then the dynamic one, and pressures, tractions and forces are physical
     * ones.
     */
    public Flow density(double rho) {
        return with(terms.without(DENSITY_LAW).with(DENSITY, Require.positive("density", rho)));
    }

    /**
     * Under uniform gravity, such as {@code vector(0, -9.81)}. The hydrostatic pressure balances it exactly, so a tank
     * stays at rest. A given pressure is the whole one, and so is the solution's. An outflow or a traction is what acts
     * beyond the hydrostatic pressure.
     */
    public Flow gravity(Expression g) {
        Formula uniform = checked(g, "Gravity");
        if (!uniform.isConstant())
            throw new EddyException("Gravity must be a constant vector, not " + uniform
                    + ". Give a force that varies with bodyForce(...).");
        return with(GRAVITY, uniform);
    }

    /**
     * With a region of the mesh that is solid. Only the scalars are solved for in it, and its surface is a no-slip
     * wall.
     */
    public Flow solid(String region) {
        geometry.indicator(region);
        Flow stated = with(terms.withEntry(SOLIDS, region, true));
        if (stated.solidCells().cardinality() == geometry.sample().cellCount())
            throw new EddyException(
                    "The solid \"" + region + "\" leaves no fluid. For conduction alone, use Transport.");
        return stated;
    }

    /** With a porous region of the mesh, whose drag is -ν u/K for the permeability K; u is the superficial velocity. */
    public Flow porous(String region, double permeability) {
        return porous(region, permeability, 0);
    }

    /** The same with Forchheimer's drag -c |u| u/√K as well. */
    public Flow porous(String region, double permeability, double c) {
        geometry.indicator(region);
        Require.positive("permeability of \"" + region + '"', permeability);
        if (c != 0) Require.positive("Forchheimer coefficient of \"" + region + '"', c);
        return with(terms.withEntry(POROUS, region, vector(1 / permeability, c / Math.sqrt(permeability))));
    }

    /** Driven along its periodic directions by the uniform force that gives the fluid this mean velocity. */
    public Flow meanVelocity(Expression mean) {
        return with(MEAN_VELOCITY, checked(mean, "The mean velocity"));
    }

    /** With a density that depends on one of its scalars. Give it before {@link #manufactured}. */
    public Flow density(Density law) {
        return with(terms.without(DENSITY).with(DENSITY_LAW, law));
    }

    /**
     * As a half plane through an axis of symmetry, without swirl: x is the radius and y runs along the axis, which
     * takes {@link #slip}.
     */
    public Flow axisymmetric() {
        if (geometry.dimension() != 2 || geometry.sample().lower().x() < -1e-6 * geometry.length())
            throw new EddyException("An axisymmetric flow needs a 2D domain in which the radius x is not negative, not "
                    + geometry + ".");
        return with(AXIS, true);
    }

    /** As the mean of a turbulent flow. */
    public Flow turbulence(KEpsilon model) {
        model.data(new Transport(geometry));
        return with(TURBULENCE, model).noSlip(model.wallFunctions().keySet());
    }

    private Flow noSlip(Set<String> walls) {
        return walls.isEmpty() ? this : noSlip(walls.toArray(String[]::new));
    }

    /**
     * With a temperature, stated as a transport problem whose velocity is the flow's:
     * {@code temperature(T -> T.diffusivity(0.01).value("left", 1).flux(0))}. A second call adds to the first.
     */
    public Flow temperature(UnaryOperator<Transport> data) {
        return species(Scalars.TEMPERATURE, data);
    }

    /** With a scalar that it carries, stated as the temperature is. The solution has a field of this name. */
    public Flow species(String name, UnaryOperator<Transport> data) {
        if (name.isBlank()
                || Scalars.TURBULENT.contains(name)
                || List.of("velocity", "pressure", "viscosity", "density").contains(name))
            throw new EddyException("A species cannot be named \"" + name + "\". Choose another name.");
        Transport stated = data.apply(terms.get(SCALARS, Map.of()).getOrDefault(name, new Transport(geometry)));
        if (!stated.geometry().equals(geometry) || !stated.velocity().isZero())
            throw new EddyException("The flow itself carries \"" + name
                    + "\". Add to the problem that the lambda is given, and leave out carriedBy(...).");
        return with(terms.withEntry(SCALARS, name, stated));
    }

    /**
     * With Boussinesq's force (T - reference) b. For gravity g and the expansion coefficient β, b is -β g: it points
     * up.
     */
    public Flow buoyancy(Expression b, double reference) {
        if (!Double.isFinite(reference))
            throw new EddyException("The reference temperature must be a number, not " + reference + ".");
        return with(BUOYANCY, checked(b, "The buoyancy")).with(REFERENCE_TEMPERATURE, reference);
    }

    /** Without the convection term. */
    public Flow stokes() {
        return with(STOKES, true);
    }

    /** With this velocity at t = 0: a formula, or a computed velocity. */
    public Flow initial(Expression velocity) {
        return with(INITIAL, checked(velocity, "The initial velocity"));
    }

    /** With this force per unit mass. It may hold the names of species, T for the temperature, and u, v and w. */
    public Flow bodyForce(Expression force) {
        return with(BODY_FORCE, checked(force, "The body force"));
    }

    /**
     * With the body force that makes these fields the solution, and this velocity on all of the boundary that has no
     * other condition. If they hold t, the velocity is the initial one too.
     */
    public Flow manufactured(Expression velocity, Expression pressure) {
        Formula u = checked(velocity, "A manufactured velocity");
        Formula p = pressure.formula().ofRank(0, "A manufactured pressure");
        if (!terms.has(DENSITY_LAW)) Manufactured.checkDivergence(geometry, u);
        Flow stated = velocity(u).with(EXACT_VELOCITY, u).with(EXACT_PRESSURE, p);
        return u.dependsOnTime() || p.dependsOnTime() ? stated.initial(u) : stated;
    }

    private Flow condition(Kind kind, Formula value, String... names) {
        List<String> chosen = chosen(names);
        Conditions before = terms.get(CONDITIONS, Conditions.NONE), all = before;
        for (String name : chosen) all = all.with(geometry, new Condition(name, kind, value));
        List<String> replaced = before.list().stream()
                .filter(c -> names.length == 0 && chosen.contains(c.name()) && c.kind() != kind)
                .map(Condition::name)
                .toList();
        return with(terms.with(CONDITIONS, all)
                .withNames(OPEN, chosen, false)
                .withNames(OUTLETS, chosen, false)
                .withNames(OVERWRITTEN, List.of(names), false)
                .withNames(OVERWRITTEN, replaced, true));
    }

    private List<String> chosen(String... names) {
        return names.length == 0 ? geometry.boundaryNames() : List.of(names);
    }

    /** With this velocity on a boundary. */
    public Flow velocity(String boundary, Expression velocity) {
        return condition(Kind.VALUE, checked(velocity, "The velocity on a boundary"), boundary);
    }

    /** With this velocity on all of the boundary that has no other condition. */
    public Flow velocity(Expression velocity) {
        return velocity("", velocity);
    }

    /** With walls at rest; without names, wherever there is no other condition. */
    public Flow noSlip(String... boundaries) {
        return boundaries.length == 0 ? velocity(rest()) : condition(Kind.VALUE, rest(), boundaries);
    }

    /** With walls that the fluid slides along freely; without names, all of them. */
    public Flow slip(String... boundaries) {
        return condition(Kind.SLIP, formula(0), boundaries);
    }

    /** With "do-nothing" outlets, ν ∂u/∂n - p n = 0, which a developed channel flow leaves undisturbed. */
    public Flow outflow(String... boundaries) {
        return with(
                condition(Kind.PRESSURE, formula(0), boundaries).terms.withNames(OUTLETS, chosen(boundaries), true));
    }

    /**
     * With boundaries that the fluid may enter too, and gain no energy by it: as {@link #outflow} where it leaves, and
     * with ν ∂u/∂n - p n = (u·n) u / 2 where it enters. A scalar's value counts there only where it enters.
     */
    public Flow open(String... boundaries) {
        return with(outflow(boundaries).terms.withNames(OPEN, chosen(boundaries), true));
    }

    /** With an opening at this pressure: ν ∂u/∂n - p n = -value n. */
    public Flow pressure(String boundary, Expression value) {
        return condition(Kind.PRESSURE, value.formula().ofRank(0, "The pressure on a boundary"), boundary);
    }

    /** With an opening at a constant pressure. */
    public Flow pressure(String boundary, double value) {
        return pressure(boundary, formula(value));
    }

    /** With ν ∂u/∂n - p n given. This is not the physical stress, which has ν (∇u)ᵀ n as well. */
    public Flow traction(String boundary, Expression value) {
        return condition(Kind.FLUX, checked(value, "A traction"), boundary);
    }

    /** A run of this flow by a method. One that cannot solve it is refused, with those that can. */
    public Run<Flow, FlowSolution> using(FlowMethod method) {
        return new Run<>(new FlowStatement(this), method);
    }

    @Override
    public Geometry geometry() {
        return geometry;
    }

    // What methods read. It is the flow's reduced form, of unit density and without the hydrostatic pressure.

    /** The kinematic viscosity; for a non-Newtonian fluid that at the shear rate 1, and for a formula its mean. */
    public double viscosity() {
        return reduction().viscosity();
    }

    /**
     * The same, but for a non-Newtonian fluid at the flow's typical shear rate, which does not depend on the unit of
     * time.
     */
    @Internal
    public double typicalViscosity() {
        return survey().viscosityAt(speed());
    }

    /** The fluid's kinematic law, if it is not Newtonian. */
    public Optional<Rheology> rheology() {
        return reduction().rheology();
    }

    /** The law of the density, if it varies. */
    public Optional<Density> density() {
        return reduction().densityLaw();
    }

    /** Whether x is the distance from an axis of symmetry. */
    public boolean isAxisymmetric() {
        return terms.has(AXIS);
    }

    /** Whether a boundary is {@link #open}. Its condition is then that of an outflow. */
    public boolean isOpen(String boundary) {
        return terms.get(OPEN, Set.of()).contains(boundary);
    }

    /**
     * If the density varies, the force per unit volume of a manufactured solution, which {@link #bodyForce()} then
     * lacks; else zero.
     */
    public Formula manufacturedForce() {
        return terms.has(DENSITY_LAW) ? new Manufactured(stated()).forcePerVolume() : rest();
    }

    /** The model of turbulence, if there is one. */
    public Optional<KEpsilon> turbulence() {
        return terms.find(TURBULENCE);
    }

    /** The names of the temperature, which is "temperature", and of the species. */
    public List<String> scalars() {
        return List.copyOf(terms.get(SCALARS, Map.of()).keySet());
    }

    /**
     * The diffusivity, source, initial value and boundary conditions of one of the scalars, or of "k" or "epsilon". The
     * diffusivity is the molecular one, the source is that beside the model's own, and every boundary has a condition.
     */
    public Transport scalar(String name) {
        return offsets.takenFrom(name, carried().complete(name)).during(horizon);
    }

    /** The growth b of the force of buoyancy with the temperature; zero if there is none. */
    public Formula buoyancy() {
        return terms.get(BUOYANCY, rest());
    }

    /** The force of buoyancy at a temperature; zero if there is none. */
    public Formula buoyancyAt(Expression temperature) {
        return buoyancy()
                .times(temperature.minus(terms.get(REFERENCE_TEMPERATURE, 0.0) - offsets.of(Scalars.TEMPERATURE)));
    }

    /** Whether it has the convection term. */
    public boolean convects() {
        return convects;
    }

    /** The velocity at t = 0; zero if none was given. */
    public Formula initial() {
        return initial;
    }

    /**
     * The force per unit mass without buoyancy. It has that of a manufactured solution, and what no pressure balances
     * of gravity.
     */
    public Formula bodyForce() {
        Formula given = terms.get(BODY_FORCE, rest()).plus(reduction().unbalancedGravity());
        return terms.has(DENSITY_LAW) ? given : new Manufactured(stated()).addedTo(given);
    }

    /** The conditions on the velocity. */
    public Conditions conditions() {
        return reduction().conditions();
    }

    /** The terms that few methods handle. */
    @Internal
    public Medium medium() {
        return new Medium(this);
    }

    BitSet solidCells() {
        BitSet cells = new BitSet();
        for (String region : terms.get(SOLIDS, Map.of()).keySet())
            for (int cell : geometry.sample().region(region)) cells.set(cell);
        return cells;
    }

    /** Whether it has no opening, so that the pressure is free by a constant. */
    public boolean isEnclosed() {
        return survey().isEnclosed();
    }

    /**
     * A typical speed, from the initial data, the boundary values and what drives the flow, over the span of the run.
     */
    public double speed() {
        return survey().speed();
    }

    @Override
    public double timeScale() {
        double rate = speed() / geometry.length() + 10 * typicalViscosity() / (geometry.length() * geometry.length());
        return rate > 0 ? 1 / rate : 1;
    }

    @Override
    public boolean dependsOnTime() {
        return terms.data("", geometry).stream().anyMatch(Datum::dependsOnTime);
    }

    @Override
    public Set<Feature> features() {
        return survey().features();
    }

    Scalars carried() {
        return new Scalars(this, terms.get(SCALARS, Map.of()));
    }

    Reduction reduction() {
        return reduction;
    }

    synchronized FlowSurvey survey() {
        if (survey == null) survey = new FlowSurvey(this, Timeline.of(new FlowStatement(stated()), horizon));
        return survey;
    }

    @Override
    public String toString() {
        String viscosity = terms.find(RHEOLOGY)
                .map(Rheology::toString)
                .or(() -> terms.find(VISCOSITY_FORMULA).map(Formula::toString))
                .or(() -> terms.find(VISCOSITY).map(Text::number))
                .orElse("not given");
        return (convects() ? "Navier-Stokes" : "Stokes") + " flow on " + geometry
                + terms.find(DENSITY)
                        .map(rho -> "; density " + Text.number(rho))
                        .orElse("") + "; viscosity " + viscosity + "; " + terms.get(CONDITIONS, Conditions.NONE)
                + (terms.has(TURBULENCE) ? "; k-epsilon model" : "")
                + (scalars().isEmpty() ? "" : "; carrying " + String.join(", ", scalars()));
    }
}
