package eddy.flow;

import static eddy.expr.Formulas.curl;
import static eddy.expr.Formulas.div;
import static eddy.expr.Formulas.dot;
import static eddy.expr.Formulas.formula;
import static eddy.expr.Formulas.grad;
import static eddy.expr.Formulas.inner;
import static eddy.expr.Formulas.sym;
import static eddy.expr.Formulas.transpose;
import static eddy.expr.Formulas.vector;
import static eddy.fem.Forms.integral;
import static eddy.fem.Forms.neighbour;
import static eddy.fem.Forms.normal;
import static eddy.fem.Forms.onBoundary;
import static eddy.fem.Forms.onFaces;

import eddy.core.EddyException;
import eddy.core.Vector;
import eddy.core.internal.Internal;
import eddy.core.internal.Require;
import eddy.expr.Formula;
import eddy.fem.BoundarySamples;
import eddy.fem.Equation;
import eddy.fem.Field;
import eddy.fem.Form;
import eddy.fem.Space;
import eddy.fem.VectorField;
import eddy.fem.WallCurve;
import eddy.flow.internal.Periods;
import eddy.flow.internal.SlipWalls;
import eddy.mesh.Domain;
import eddy.plot.Curve;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.stream.IntStream;

/** A computed flow, whatever the method. */
public final class FlowSolution extends Solution {
    /** The flow as it was stated, and the way back from the form that the method has solved. */
    private final Flow flow;

    private final Reduction reduction;

    private Optional<Vector> drivingForce = Optional.empty();
    private Function<String, OptionalDouble> ownHeatFlows = name -> OptionalDouble.empty();
    private Function<String, Optional<Vector>> ownForces = name -> Optional.empty();

    /**
     * A method's result. One without finite elements interpolates its velocity and pressure into fields of a lattice;
     * the meshes of those must have the flow's boundary names.
     */
    public FlowSolution(Flow flow, double time, Field velocity, Field pressure) {
        super(time);
        this.flow = flow.stated();
        reduction = flow.reduction();
        Field whole = reduction.pressure(pressure);
        fields.put("velocity", velocity.vector().field().atTime(time));
        fields.put("pressure", (flow.isEnclosed() ? whole.upToConstant() : whole).atTime(time));
    }

    /**
     * For methods: adds a further field, and returns this solution. Each scalar has its own name; a turbulent flow has
     * "k" and "epsilon", and "viscosity" is for a total viscosity that does not follow from those.
     */
    public FlowSolution with(String name, Field field) {
        fields.put(name, reduction.restored(name, field).atTime(time()));
        return this;
    }

    /** For methods that know better forces than the stress integrated over a boundary; returns this solution. */
    public FlowSolution withForces(Function<String, Optional<Vector>> forces) {
        ownForces = forces;
        return this;
    }

    /** For methods that know better heat flows than the gradient integrated over a boundary; returns this solution. */
    public FlowSolution withHeatFlows(Function<String, OptionalDouble> heatFlows) {
        ownHeatFlows = heatFlows;
        return this;
    }

    /** For methods that hold a mean velocity; returns this solution. */
    @Internal
    public FlowSolution withDrivingForce(Vector force) {
        drivingForce = Optional.of(force);
        return this;
    }

    /**
     * The uniform force per unit mass that holds the flow's {@link Flow#meanVelocity}. Times the density, it is the
     * fall of the pressure per length.
     */
    public Vector drivingForce() {
        return drivingForce.orElseThrow(() ->
                new EddyException("Only a flow with a meanVelocity(...) has a driving force, from its first step on."));
    }

    @Override
    double typicalSpeed() {
        return flow.speed();
    }

    /** The velocity. */
    public VectorField velocity() {
        return field("velocity").vector();
    }

    /** The pressure. If the flow is enclosed, its errors ignore the free constant. */
    public Field pressure() {
        return field("pressure");
    }

    /** The temperature. */
    public Field temperature() {
        return field(Scalars.TEMPERATURE);
    }

    /**
     * The total viscosity: the fluid's at the local shear rate, and that of the eddies. With a density it is the
     * dynamic one.
     */
    public Formula viscosity() {
        if (fields.containsKey("viscosity")) return field("viscosity").formula();
        Formula own = flow.medium()
                .viscosity(velocity().formula(), name -> field(name).formula());
        return flow.turbulence()
                .map(model -> own.plus(model.eddyViscosity(field("k"), field("epsilon"))))
                .orElse(own)
                .times(reduction.density());
    }

    private Formula conduction() {
        Formula molecular = flow.scalar(Scalars.TEMPERATURE)
                .diffusiveFlux(temperature())
                .times(flow.density()
                        .map(law -> law.viscosityFactorAt(field(law.scalar())))
                        .orElse(formula(1)));
        return dot(
                flow.turbulence()
                        .map(model -> molecular.plus(grad(temperature())
                                .times(viscosity()
                                        .over(reduction.density())
                                        .minus(flow.viscosity())
                                        .over(model.constants().schmidt()))))
                        .orElse(molecular),
                normal());
    }

    /** The flux that is given on all of a boundary, or else the computed one. */
    private Formula conductionThrough(String boundary) {
        if (isSolid(boundary)) return conduction();
        int[] faces = mesh().boundary(boundary);
        Condition[] held = flow.scalar(Scalars.TEMPERATURE).conditions().at(mesh(), faces);
        boolean given = held[0].kind() == Condition.Kind.FLUX
                && Arrays.stream(held).allMatch(held[0]::equals)
                && Arrays.stream(faces).allMatch(mesh().faces()::isBoundary);
        return given ? flow.scalar(Scalars.TEMPERATURE).inflow(held[0], temperature()) : conduction();
    }

    /**
     * The heat that is conducted into the fluid through a boundary, or out of a solid region, in unit time: the
     * integral of α ∂T/∂n.
     */
    public double heatFlow(String boundary) {
        return ownHeatFlows.apply(boundary).orElseGet(() -> onBothSides(conductionThrough(boundary), boundary));
    }

    /**
     * The heat flux α ∂T/∂n into the fluid along a wall of a 2D flow, against the same abscissa as {@link
     * #wallShear(String)}.
     */
    public Curve heatFlux(String boundary) {
        return alongWall(boundary, conductionThrough(boundary), "", "heat flux", "heatFluxField");
    }

    /** The same against "x", "y" or the arc length "s". */
    public Curve heatFlux(String boundary, String against) {
        return alongWall(boundary, conductionThrough(boundary), against, "heat flux", "heatFluxField");
    }

    /**
     * The heat flux into the fluid as a field that holds on a wall only, in 2D or 3D; {@code surface(boundary)} shows
     * it.
     */
    public Field heatFluxField(String boundary) {
        return BoundarySamples.field(mesh(), boundary, conductionThrough(boundary), time());
    }

    private Curve alongWall(String boundary, Formula flux, String against, String label, String inSpace) {
        if (mesh().dimension() != 2)
            throw new EddyException("The " + label + " is a curve in 2D only. In 3D use " + inSpace + "(name).");
        WallCurve wall = WallCurve.ofFlux(mesh(), boundary, flux, time());
        Curve curve = wall.against(against.isEmpty() ? wall.usualAbscissa() : against);
        return curve.labelled(curve.xLabel(), label);
    }

    /**
     * A wall's mean Nusselt number: its heat flow, in or out, over what a difference of temperature conducts across a
     * length.
     */
    public double nusselt(String boundary, double difference, double length) {
        Formula conducted = dot(flow.scalar(Scalars.TEMPERATURE).diffusivity().times(normal()), normal());
        return Math.abs(heatFlow(boundary))
                * Require.positive("length", length)
                / (Require.positive("difference of temperature", difference) * total(conducted, boundary));
    }

    /** About an axis, integrals are over a full turn. */
    private Formula turn() {
        return formula(flow.isAxisymmetric() ? "2*pi*x" : "1");
    }

    private double total(Formula f, String boundary) {
        return integral(mesh(), onBoundary(f.times(turn()), boundary));
    }

    /** As {@link #total}, but a wall inside the mesh counts with both its sides. */
    private double onBothSides(Formula flux, String boundary) {
        if (isSolid(boundary)) return onSolid(flux.times(turn()), boundary);
        return Form.of(mesh(), BoundarySamples.onWall(mesh(), flux.times(turn()), boundary))
                .at(time())
                .value();
    }

    private boolean isSolid(String name) {
        return flow.terms().get(FlowTerms.SOLIDS, Map.of()).containsKey(name)
                && !mesh().boundaryNames().contains(name);
    }

    /** The integral of a flux along the normal over the surface of a solid region, on the fluid's side of it. */
    private double onSolid(Formula flux, String region) {
        Formula wet = flux.times(flow.medium().fluid()), solid = flow.geometry().indicator(region);
        // Seen from the other side of a face, the normal points the other way.
        return Form.of(
                        mesh(),
                        onFaces(wet.times(neighbour(solid)).minus(neighbour(wet).times(solid))))
                .at(time())
                .value();
    }

    /** The viscous force per area that the fluid puts on a wall. */
    private Formula friction() {
        return dot(sym(grad(velocity())), normal()).times(viscosity()).times(-2);
    }

    /** The whole force per area that the fluid puts on a wall. */
    private Formula traction() {
        return friction().plus(pressure().times(normal()));
    }

    /**
     * The force of the fluid on a boundary or a solid region; on a wall inside the mesh, that on both its sides.
     * For a flow along x, its x is the drag and its y the lift.
     */
    public Vector force(String boundary) {
        return ownForces
                .apply(boundary)
                .map(own -> own.times(reduction.density())
                        .plus(resultant(reduction.unseenPressure().times(normal()), boundary)))
                .orElseGet(() -> resultant(traction(), boundary));
    }

    private Vector resultant(Formula traction, String boundary) {
        if (traction.isZero()) return new Vector(0, 0);
        return Vector.of(IntStream.range(0, mesh().dimension())
                .mapToDouble(d -> d == 0 && flow.isAxisymmetric() ? 0 : onBothSides(traction.component(d), boundary))
                .toArray());
    }

    /**
     * The moment of the fluid's force on a boundary about a point. In 2D it is {@code z()}, and positive
     * counterclockwise.
     */
    public Vector moment(String boundary, Vector point) {
        if (flow.isAxisymmetric()) return point.times(-1).cross(force(boundary));
        // The stress is integrated about the boundary's own centre, so that the long arm carries the more exact force.
        Formula place = isSolid(boundary) ? flow.geometry().indicator(boundary) : onBoundary(formula(1), boundary);
        double size = integral(mesh(), place);
        Vector centre = Vector.of(List.of("x", "y", "z").stream()
                .mapToDouble(x -> integral(mesh(), formula(x).times(place)) / size)
                .toArray());
        Formula arm = vector("x", "y", "z").minus(vector(centre.x(), centre.y(), centre.z()));
        double[] own = new double[3];
        for (int d = mesh().dimension() == 2 ? 2 : 0; d < 3; d++) {
            int next = (d + 1) % 3, last = (d + 2) % 3;
            Formula turning = arm.component(next)
                    .times(traction().component(last))
                    .minus(arm.component(last).times(traction().component(next)));
            own[d] = onBothSides(turning, boundary);
        }
        return Vector.of(own).plus(centre.minus(point).cross(force(boundary)));
    }

    /**
     * The volume that leaves through a boundary in unit time; negative at an inlet. Through a line or surface inside
     * the mesh it counts outwards if that is closed, and else up the axis that it faces most. A periodic side goes by
     * the name that it has in a rectangle or a box, such as "right".
     */
    public double flowRate(String boundary) {
        for (int side = 0;
                side < 2 * mesh().dimension() && !mesh().boundaryNames().contains(boundary);
                side++) {
            int axis = side / 2;
            Optional<Vector> period = mesh().periods().stream()
                    .filter(p -> p.get(axis) != 0)
                    .max(Comparator.comparingDouble(p -> Math.abs(p.get(axis)) / p.norm()));
            if (!Domain.side(axis, side % 2).equals(boundary) || period.isEmpty()) continue;
            // Without divergence, each cut across the period carries the same flow, so their mean does too.
            Vector across = Periods.across(mesh(), period.get())
                    .times(Math.signum(period.get().get(axis)) * (side % 2 == 0 ? -1 : 1));
            return integral(
                    dot(velocity(), vector(across.x(), across.y(), across.z())).times(turn()));
        }
        return total(dot(velocity(), normal()), boundary);
    }

    /**
     * The shear stress on a wall of a 2D flow, in the order of {@link Field#along(String)}, and positive where the
     * fluid beside it moves that way. It stands against x, or y if the wall is taller than wide, unless the wall turns
     * back or across, as a closed body does: then against the arc length. Its {@link Curve#zeros()} are where the flow
     * separates and reattaches.
     */
    public Curve wallShear(String boundary) {
        return wallShear(boundary, "");
    }

    /** The same against "x", "y" or the arc length "s". */
    public Curve wallShear(String boundary, String against) {
        return alongWall(boundary, friction(), against, "wall shear", "wallShearField");
    }

    /**
     * The shear stress as a field of vectors that holds on a wall only, in 2D or 3D; {@code field().surface(boundary)}
     * shows it.
     */
    public VectorField wallShearField(String boundary) {
        Formula shear = friction().minus(normal().times(dot(friction(), normal())));
        return BoundarySamples.field(mesh(), boundary, shear, time()).vector();
    }

    /** The curl of the velocity, averaged where cells meet: a scalar in 2D, a vector in 3D. */
    public Field vorticity() {
        Space space = Space.lagrange(mesh(), 2);
        return (mesh().dimension() == 2 ? space : space.vector()).interpolate(curl(gradable()), time());
    }

    /**
     * Hunt's Q, half of the squared rotation less the squared strain, averaged where cells meet. It is positive in
     * vortices.
     */
    public Field qCriterion() {
        Formula slope = grad(gradable());
        Formula twice = inner(slope, transpose(slope));
        if (!flow.isAxisymmetric()) return Space.lagrange(mesh(), 2).interpolate(twice.times(-0.5), time());
        // The hoop strain u/r is what the two others leave of a divergence of zero, and has a value on the axis too.
        return Space.lagrange(mesh(), 2)
                .interpolate(twice.plus(div(gradable()).pow(2)).times(-0.5), time());
    }

    /** A velocity that is constant in each cell has no derivatives there; its continuous average has. */
    private Formula gradable() {
        Field u = field("velocity");
        return u.space().unknowns(0).length > mesh().dimension()
                ? u.formula()
                : Space.lagrange(mesh(), 1).vector().interpolate(u).formula();
    }

    /** The ψ whose (ψ_y, -ψ_x) is nearest to the velocity of a 2D flow, with ψ = 0 at the lowest vertex on the left. */
    public Field streamFunction() {
        if (mesh().dimension() != 2 || flow.isAxisymmetric())
            throw new EddyException("Only a plane flow has a stream function.");
        Space space = Space.lagrange(mesh().withoutPeriods(), 3);
        Field psi = Equation.of(dot(grad(space.trial()), grad(space.test())), dot(velocity(), curl(space.test())))
                .zeroMean()
                .solve();
        Vector corner = IntStream.range(0, mesh().vertexCount())
                .mapToObj(mesh()::vertex)
                .min(Comparator.comparingDouble(Vector::x).thenComparingDouble(Vector::y))
                .orElseThrow();
        return space.interpolate(psi.minus(psi.at(corner.x(), corner.y())), time());
    }

    /** ½ ∫ ρ |u|². */
    public double kineticEnergy() {
        return integral(dot(velocity(), velocity())
                        .times(turn())
                        .times(flow.density().isPresent() ? field("density") : formula(reduction.density())))
                / 2;
    }

    @Override
    Solution review() {
        SlipWalls.warnIfRound(flow, mesh());
        return this;
    }
}
