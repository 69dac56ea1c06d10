package eddy.flow;

import static eddy.expr.Formulas.div;
import static eddy.expr.Formulas.dot;
import static eddy.expr.Formulas.dt;
import static eddy.expr.Formulas.formula;
import static eddy.expr.Formulas.grad;
import static eddy.expr.Formulas.laplacian;
import static eddy.expr.Formulas.sym;
import static eddy.expr.Formulas.vector;

import eddy.core.EddyException;
import eddy.core.internal.Text;
import eddy.expr.Expression;
import eddy.expr.Formula;
import eddy.flow.Condition.Kind;
import eddy.flow.internal.Compartments;
import eddy.mesh.Domain;
import eddy.mesh.Mesh;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * An incompressible flow of unit density: ∂u/∂t + (u·∇)u - ν Δu + ∇p = f and ∇·u = 0. It starts from rest unless it
 * has initial data. It may carry a temperature and species, be turbulent, or be of a non-Newtonian fluid or one
 * whose {@link Density} varies. Each call returns a new flow, and all formulas may hold t.
 */
public final class Flow implements Problem {
    /** A net flow above this part of all that crosses a closed boundary is no error of quadrature. */
    private static final double IMBALANCE = 0.01;

    private final Geometry geometry;
    private double viscosity = Double.NaN;
    private boolean convects = true;
    private @Nullable Formula initial;
    private Formula bodyForce;
    private Conditions conditions = Conditions.NONE;
    private @Nullable Formula manufacturedVelocity;
    private Formula manufacturedPressure = formula(0);
    private Map<String, Transport> carried = Map.of();
    private Formula buoyancy;
    private double referenceTemperature;
    private @Nullable Rheology rheology;
    private @Nullable KEpsilon turbulence;
    private @Nullable Density density;
    private boolean axisymmetric;
    private Set<String> open = Set.of();
    private @Nullable FlowSurvey survey;

    private Flow(Geometry geometry) {
        if (geometry.dimension() == 1)
            throw new EddyException("A flow needs two or three dimensions, not " + geometry + ".");
        this.geometry = geometry;
        bodyForce = rest();
        buoyancy = rest();
    }

    private Flow with(Consumer<Flow> change) {
        return with(geometry, change);
    }

    private Flow with(Geometry place, Consumer<Flow> change) {
        Flow copy = new Flow(place);
        copy.viscosity = viscosity;
        copy.convects = convects;
        copy.initial = initial;
        copy.bodyForce = bodyForce;
        copy.conditions = conditions;
        copy.manufacturedVelocity = manufacturedVelocity;
        copy.manufacturedPressure = manufacturedPressure;
        copy.carried = carried;
        copy.buoyancy = buoyancy;
        copy.referenceTemperature = referenceTemperature;
        copy.rheology = rheology;
        copy.turbulence = turbulence;
        copy.density = density;
        copy.axisymmetric = axisymmetric;
        copy.open = open;
        change.accept(copy);
        return copy;
    }

    /** A flow in a rectangle or a box, which each method fills with its own cells or particles. */
    public static Flow on(Domain domain) {
        return new Flow(new Geometry(domain));
    }

    /** A flow on a mesh. */
    public static Flow on(Mesh mesh) {
        return new Flow(new Geometry(mesh));
    }

    /** The same flow on its mesh refined once. */
    public Flow refined() {
        Geometry finer = geometry.refined();
        Map<String, Transport> moved = new LinkedHashMap<>(carried);
        moved.replaceAll((name, data) -> data.movedTo(finer));
        return with(finer, f -> f.carried = moved);
    }

    private Formula rest() {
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

    /** With this kinematic viscosity; 0 gives Euler's equations. */
    public Flow viscosity(double nu) {
        if (!(nu >= 0 && Double.isFinite(nu)))
            throw new EddyException(
                    "The viscosity must be positive, or 0 for an inviscid flow, not " + Text.number(nu) + ".");
        return with(f -> {
            f.viscosity = nu;
            f.rheology = null;
        });
    }

    /** With a viscosity that depends on the shear rate. The stress is then ν (∇u + ∇uᵀ). */
    public Flow viscosity(Rheology fluid) {
        return with(f -> {
            f.viscosity = fluid.viscosity(1);
            f.rheology = fluid;
        });
    }

    /** With a density that depends on one of its scalars. Give it before {@link #manufactured}. */
    public Flow density(Density law) {
        return with(f -> f.density = law);
    }

    /**
     * As a half plane through an axis of symmetry, without swirl: x is the radius and y runs along the axis, which
     * takes {@link #slip}.
     */
    public Flow axisymmetric() {
        if (geometry.dimension() != 2 || geometry.sample().lower().x() < -1e-6 * geometry.length())
            throw new EddyException("An axisymmetric flow needs a 2D domain in which the radius x is not negative, not "
                    + geometry + ".");
        return with(f -> f.axisymmetric = true);
    }

    /** As the mean of a turbulent flow. */
    public Flow turbulence(KEpsilon model) {
        model.data(new Transport(geometry));
        return with(f -> f.turbulence = model).noSlip(model.wallFunctions().keySet());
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
        Transport stated = data.apply(carried.getOrDefault(name, new Transport(geometry)));
        if (!stated.geometry().equals(geometry) || !stated.velocity().isZero())
            throw new EddyException("The flow itself carries \"" + name
                    + "\". Add to the problem that the lambda is given, and leave out carriedBy(...).");
        Map<String, Transport> all = new LinkedHashMap<>(carried);
        all.put(name, stated);
        return with(f -> f.carried = all);
    }

    /**
     * With Boussinesq's force (T - reference) b. For gravity g and the expansion coefficient β, b is -β g: it points
     * up.
     */
    public Flow buoyancy(Expression b, double reference) {
        if (!Double.isFinite(reference))
            throw new EddyException("The reference temperature must be a number, not " + reference + ".");
        return with(f -> {
            f.buoyancy = checked(b, "The buoyancy");
            f.referenceTemperature = reference;
        });
    }

    /** Without the convection term. */
    public Flow stokes() {
        return with(f -> f.convects = false);
    }

    /** With this velocity at t = 0: a formula, or a computed velocity. */
    public Flow initial(Expression velocity) {
        return with(f -> f.initial = checked(velocity, "The initial velocity"));
    }

    /** With this force per unit mass. */
    public Flow bodyForce(Expression force) {
        return with(f -> f.bodyForce = checked(force, "The body force"));
    }

    /**
     * With the body force that makes these fields the solution, and this velocity on all of the boundary that has no
     * other condition. If they hold t, the velocity is the initial one too.
     */
    public Flow manufactured(Expression velocity, Expression pressure) {
        Formula u = checked(velocity, "A manufactured velocity");
        Formula p = pressure.formula().ofRank(0, "A manufactured pressure");
        Formula early = u.with("t", 0.37);
        if (density == null && geometry.largest(div(early)) > 1e-6 * geometry.largest(grad(early)))
            throw new EddyException("A manufactured velocity must be free of divergence, but that of " + u + " is "
                    + div(u) + ". The curl of any formula is.");
        return velocity(u).with(f -> {
            f.manufacturedVelocity = u;
            f.manufacturedPressure = p;
            if (u.dependsOnTime() || p.dependsOnTime()) f.initial = u;
        });
    }

    private Flow condition(Kind kind, Formula value, String... names) {
        return with(f -> {
            List<String> chosen = names.length == 0 ? geometry.boundaryNames() : List.of(names);
            for (String name : chosen) f.conditions = f.conditions.with(geometry, new Condition(name, kind, value));
            f.open = open.stream().filter(name -> !chosen.contains(name)).collect(Collectors.toSet());
        });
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
        return condition(Kind.PRESSURE, formula(0), boundaries);
    }

    /**
     * With boundaries that the fluid may enter too, and gain no energy by it: as {@link #outflow} where it leaves, and
     * with ν ∂u/∂n - p n = (u·n) u / 2 where it enters. A scalar's value counts there only where it enters.
     */
    public Flow open(String... boundaries) {
        Set<String> all = new HashSet<>(open);
        all.addAll(boundaries.length == 0 ? geometry.boundaryNames() : List.of(boundaries));
        return outflow(boundaries).with(f -> f.open = all);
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
        return new Run<>(this, method, this::sign);
    }

    private void sign(Signature signature) {
        signature.add("viscosity", viscosity());
        if (rheology != null)
            for (double rate : new double[] {1e-3, 10}) signature.add("viscosity", rheology.viscosity(rate));
        signature.add("convection", convects ? 1 : 0);
        signature.add("initial data", initial());
        signature.add("body force", bodyForce());
        signature.add("buoyancy", buoyancy.times(formula("x").minus(referenceTemperature)));
        conditions.sign(signature, "");
        for (String name : carried().names()) scalar(name).sign(signature, name + "'s ");
        if (turbulence != null) turbulence.sign(signature);
        if (axisymmetric || !open.isEmpty())
            signature.add("symmetry or open boundaries", axisymmetric + " " + new TreeSet<>(open));
        if (density != null) {
            Formula s = scalar(density.scalar()).initial().plus(formula("x/10"));
            signature.add(
                    "density", density.at(s).plus(density.viscosityFactorAt(s)).plus(density.ambient()));
        }
    }

    @Override
    public Geometry geometry() {
        return geometry;
    }

    /** The kinematic viscosity; for a non-Newtonian fluid, that at the shear rate 1. */
    public double viscosity() {
        if (Double.isNaN(viscosity))
            throw new EddyException("The flow has no viscosity. Give it one: .viscosity(0.01).");
        return viscosity;
    }

    /** The fluid's law, if it is not Newtonian. */
    public Optional<Rheology> rheology() {
        return Optional.ofNullable(rheology);
    }

    /** The law of the density, if it varies. */
    public Optional<Density> density() {
        return Optional.ofNullable(density);
    }

    /** Whether x is the distance from an axis of symmetry. */
    public boolean isAxisymmetric() {
        return axisymmetric;
    }

    /** Whether a boundary is {@link #open}. Its condition is then that of an outflow. */
    public boolean isOpen(String boundary) {
        return open.contains(boundary);
    }

    /**
     * If the density varies, the force per unit volume of a manufactured solution, which {@link #bodyForce()} then
     * lacks; else zero.
     */
    public Formula manufacturedForce() {
        Formula u = manufacturedVelocity;
        if (u == null || density == null) return rest();
        Formula scalar = carried().exact(density.scalar());
        Formula mu = density.viscosityFactorAt(scalar).times(viscosity());
        Formula force = (convects ? dt(u).plus(dot(grad(u), u)) : dt(u))
                .times(density.at(scalar))
                .plus(grad(manufacturedPressure.minus(div(u).times(mu).over(3))))
                .minus(div(grad(u).times(mu)));
        return buoyancy.isZero()
                ? force
                : force.minus(buoyancyAt(carried().exact(Scalars.TEMPERATURE)).times(density.at(scalar)));
    }

    /** The model of turbulence, if there is one. */
    public Optional<KEpsilon> turbulence() {
        return Optional.ofNullable(turbulence);
    }

    /** The names of the temperature, which is "temperature", and of the species. */
    public List<String> scalars() {
        return List.copyOf(carried.keySet());
    }

    /**
     * The diffusivity, source, initial value and boundary conditions of one of the scalars, or of "k" or "epsilon". The
     * diffusivity is the molecular one, the source is that beside the model's own, and every boundary has a condition.
     */
    public Transport scalar(String name) {
        return carried().complete(name);
    }

    Scalars carried() {
        return new Scalars(this, carried);
    }

    @Nullable
    Formula exactVelocity() {
        return manufacturedVelocity;
    }

    /** The growth b of the force of buoyancy with the temperature; zero if there is none. */
    public Formula buoyancy() {
        return buoyancy;
    }

    /** The force of buoyancy at a temperature; zero if there is none. */
    public Formula buoyancyAt(Expression temperature) {
        return buoyancy.times(temperature.minus(referenceTemperature));
    }

    /** Whether it has the convection term. */
    public boolean convects() {
        return convects;
    }

    /** The velocity at t = 0; zero if none was given. */
    public Formula initial() {
        return initial == null ? rest() : initial;
    }

    /** The force per unit mass without buoyancy, that of a manufactured solution included. */
    public Formula bodyForce() {
        Formula u = manufacturedVelocity;
        if (u == null || density != null) return bodyForce;
        Formula force = bodyForce.plus(dt(u)).minus(friction(u)).plus(grad(manufacturedPressure));
        if (!buoyancy.isZero()) force = force.minus(buoyancyAt(carried().exact(Scalars.TEMPERATURE)));
        return convects ? force.plus(dot(grad(u), u)) : force;
    }

    /** The divergence of the viscous stress of a manufactured velocity. */
    private Formula friction(Formula u) {
        if (rheology == null && turbulence == null) return laplacian(u).times(viscosity());
        Formula nu = (rheology == null ? formula(viscosity()) : rheology.viscosity(u))
                .plus(carried().exactEddyViscosity());
        return div(
                (turbulence == null || turbulence.hasTranspose() ? sym(grad(u)).times(2) : grad(u)).times(nu));
    }

    /** The conditions on the velocity. */
    public Conditions conditions() {
        return conditions;
    }

    /** Whether it has no opening, so that the pressure is free by a constant. */
    public boolean isEnclosed() {
        return Collections.disjoint(
                survey().boundaryFeatures(), Set.of(Feature.OUTFLOW, Feature.PRESSURE, Feature.TRACTION));
    }

    /** A typical speed, from the initial data, the boundary values and what drives the flow. */
    public double speed() {
        return survey().speed();
    }

    @Override
    public double timeScale() {
        double rate = speed() / geometry.length() + 10 * viscosity() / (geometry.length() * geometry.length());
        return rate > 0 ? 1 / rate : 1;
    }

    @Override
    public boolean dependsOnTime() {
        return conditions.dependOnTime()
                || bodyForce().dependsOnTime()
                || buoyancy.dependsOnTime()
                || manufacturedForce().dependsOnTime()
                || carried().names().stream().anyMatch(name -> scalar(name).dependsOnTime());
    }

    private synchronized FlowSurvey survey() {
        if (survey == null) survey = new FlowSurvey(this);
        return survey;
    }

    @Override
    public Set<Feature> features() {
        Set<Feature> features = geometry.features();
        if (viscosity() == 0) features.add(Feature.NO_VISCOSITY);
        conditions.checkComplete(geometry.sample(), "velocity, noSlip, slip, outflow or pressure");
        if (isEnclosed() && density == null && !axisymmetric) survey().checkBalance(IMBALANCE);
        if (axisymmetric && manufacturedVelocity != null)
            throw new EddyException("An axisymmetric flow cannot be manufactured. Give its force with bodyForce(...).");
        if (axisymmetric) features.add(Feature.AXISYMMETRY);
        if (!open.isEmpty()) features.add(Feature.OPEN_BOUNDARY);
        if (density != null) features.add(carried().checked(density));
        if (initial != null) features.add(Feature.INITIAL_DATA);
        if (!convects) features.add(Feature.STOKES);
        if (!bodyForce().isZero()) features.add(Feature.BODY_FORCE);
        if (!buoyancy.isZero()) features.add(Feature.BUOYANCY);
        if (rheology != null) features.add(Feature.NON_NEWTONIAN);
        if (turbulence != null) features.addAll(turbulence.features());
        features.addAll(carried().features(survey().inlets()));
        features.addAll(survey().boundaryFeatures());
        features.addAll(Compartments.features(this));
        return features;
    }

    @Override
    public String toString() {
        return (convects ? "Navier-Stokes" : "Stokes") + " flow on " + geometry + "; viscosity "
                + (rheology != null ? rheology : Double.isNaN(viscosity) ? "not given" : Text.number(viscosity)) + "; "
                + conditions
                + (turbulence == null ? "" : "; k-epsilon model")
                + (carried.isEmpty() ? "" : "; carrying " + String.join(", ", carried.keySet()));
    }
}
