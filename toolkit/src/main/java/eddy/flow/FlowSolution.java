package eddy.flow;

import static eddy.expr.Formulas.curl;
import static eddy.expr.Formulas.dot;
import static eddy.expr.Formulas.formula;
import static eddy.expr.Formulas.grad;
import static eddy.expr.Formulas.minus;
import static eddy.expr.Formulas.sym;
import static eddy.expr.Formulas.vector;
import static eddy.fem.Forms.integral;
import static eddy.fem.Forms.normal;
import static eddy.fem.Forms.onBoundary;

import eddy.core.EddyException;
import eddy.core.Vector;
import eddy.core.internal.Require;
import eddy.expr.Formula;
import eddy.fem.BoundarySamples;
import eddy.fem.Equation;
import eddy.fem.Field;
import eddy.fem.Space;
import eddy.fem.VectorField;
import eddy.plot.Curve;
import java.util.Comparator;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.stream.IntStream;

/** A computed flow, whatever the method. */
public final class FlowSolution extends Solution {
    private final Flow flow;
    private Function<String, OptionalDouble> ownHeatFlows = name -> OptionalDouble.empty();
    private Function<String, Optional<Vector>> ownForces = name -> Optional.empty();

    /**
     * A method's result. One without finite elements interpolates its velocity and pressure into fields of a lattice; the
     * meshes of those must have the flow's boundary names.
     */
    public FlowSolution(Flow flow, double time, Field velocity, Field pressure) {
        super(time);
        this.flow = flow;
        fields.put("velocity", velocity.vector().field().atTime(time));
        fields.put("pressure", (flow.isEnclosed() ? pressure.upToConstant() : pressure).atTime(time));
    }

    /**
     * For methods: adds a further field, and returns this solution. Each scalar has its own name; a turbulent flow has "k"
     * and "epsilon", and "viscosity" is for a total viscosity that does not follow from those.
     */
    public FlowSolution with(String name, Field field) {
        fields.put(name, field.atTime(time()));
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

    /** The total viscosity: the fluid's at the local shear rate, and that of the eddies. */
    public Formula viscosity() {
        if (fields.containsKey("viscosity")) return field("viscosity").formula();
        Formula own = flow.rheology().map(r -> r.viscosity(velocity())).orElse(formula(flow.viscosity()));
        return flow.turbulence()
                .map(model -> own.plus(model.eddyViscosity(field("k"), field("epsilon"))))
                .orElse(own);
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
                                        .minus(flow.viscosity())
                                        .over(model.constants().schmidt()))))
                        .orElse(molecular),
                normal());
    }

    /** The heat that is conducted into the fluid through a boundary in unit time: the integral of α ∂T/∂n. */
    public double heatFlow(String boundary) {
        return ownHeatFlows.apply(boundary).orElseGet(() -> total(conduction(), boundary));
    }

    /** The heat flux α ∂T/∂n into the fluid along a wall of a 2D flow, against x; for a wall that is taller than wide, y. */
    public Curve heatFlux(String boundary) {
        if (mesh().dimension() != 2)
            throw new EddyException("The heat flux is a curve in 2D only. In 3D use heatFlow(name).");
        BoundarySamples samples = BoundarySamples.of(mesh(), boundary, conduction());
        int axis = samples.longestAxis();
        return samples.curve(axis, v -> v[0]).labelled(axis == 0 ? "x" : "y", "heat flux");
    }

    /** A wall's mean Nusselt number: its heat flow, in or out, over what a difference of temperature conducts across a length. */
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

    /** The viscous force per area that the fluid puts on a wall. */
    private Formula friction() {
        return dot(sym(grad(velocity())), normal()).times(viscosity()).times(-2);
    }

    /** The force of the fluid on a boundary: for a flow along x, its x is the drag and its y the lift. */
    public Vector force(String boundary) {
        return ownForces.apply(boundary).orElseGet(() -> {
            Formula traction = friction().plus(pressure().times(normal()));
            return Vector.of(IntStream.range(0, mesh().dimension())
                    .mapToDouble(d -> d == 0 && flow.isAxisymmetric() ? 0 : total(traction.component(d), boundary))
                    .toArray());
        });
    }

    /** The volume that leaves through a boundary in unit time; negative at an inlet. */
    public double flowRate(String boundary) {
        return total(dot(velocity(), normal()), boundary);
    }

    /**
     * The shear stress on a wall of a 2D flow against x, positive where the fluid beside it moves towards larger x; for a
     * wall that is taller than wide, the same with y. Its {@link Curve#zeros()} are where the flow separates and reattaches.
     */
    public Curve wallShear(String boundary) {
        if (mesh().dimension() != 2)
            throw new EddyException("Wall shear is a curve in 2D only. In 3D use force(name).");
        BoundarySamples samples = BoundarySamples.of(
                mesh(),
                boundary,
                vector(
                        dot(friction(), vector(minus(normal().component(1)), normal().component(0))),
                        normal().component(0),
                        normal().component(1)));
        int axis = samples.longestAxis();
        return samples.curve(axis, v -> v[0] * Math.signum(axis == 0 ? -v[2] : v[1]))
                .labelled(axis == 0 ? "x" : "y", "wall shear");
    }

    /** The curl of the velocity, averaged where cells meet: a scalar in 2D, a vector in 3D. */
    public Field vorticity() {
        Space space = Space.lagrange(mesh(), 2);
        return (mesh().dimension() == 2 ? space : space.vector()).interpolate(curl(gradable()), time());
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
                        .times(flow.density().isPresent() ? field("density") : formula(1)))
                / 2;
    }
}
