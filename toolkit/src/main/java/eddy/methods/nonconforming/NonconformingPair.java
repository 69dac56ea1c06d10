package eddy.methods.nonconforming;

import static eddy.expr.Formulas.formula;
import static eddy.expr.Formulas.grad;
import static eddy.expr.Formulas.inner;
import static eddy.fem.Forms.faceMeasure;
import static eddy.fem.Forms.jump;
import static eddy.fem.Forms.onFaces;

import eddy.core.EddyException;
import eddy.core.internal.Text;
import eddy.expr.Formula;
import eddy.fem.Element;
import eddy.fem.Functional;
import eddy.fem.Space;
import eddy.flow.Feature;
import eddy.flow.Flow;
import eddy.flow.FlowMethod;
import eddy.flow.FlowSolution;
import eddy.flow.Settings;
import eddy.flow.Simulation;
import eddy.flow.internal.MixedSimulation;
import eddy.flow.internal.MixedSystem;
import eddy.flow.kit.Features;
import eddy.mesh.Mesh;
import eddy.mesh.Shape;
import java.util.Optional;
import java.util.Set;

/**
 * Flow on quadrilaterals with one of the {@link NonconformingElements} for the velocity and a discontinuous
 * pressure, so that each cell conserves mass. It is implicit and of second order in time, and finds steady flows by
 * Newton's method.
 */
public final class NonconformingPair implements FlowMethod {
    private static final Element MAPPED_LINEAR = Element.of("P1dc", Shape.QUADRILATERAL, "1", "x", "y")
            .onCells(Functional.mean(), Functional.moment("3*x"), Functional.moment("3*y"));
    private static final Element LINEAR = MAPPED_LINEAR.nonparametric("P1dcn");
    private static final double INVISCID_STABILISATION = 0.01;

    private static final Settings.Key<Element> VELOCITY =
            Settings.Key.<Element>of("velocity element").inName();
    private static final Settings.Key<Boolean> MAPPED = Settings.Key.of("a mapped pressure", false);
    private static final Settings.Key<Double> GAMMA = Settings.Key.of("gamma", 0.0);
    private static final Settings.Key<Double> GAMMA_STAR = Settings.Key.of("gamma*");

    private final Settings settings;
    private final Element velocity;
    private final boolean mapped;
    private final double gamma;

    private NonconformingPair(Settings settings) {
        this.settings = settings;
        velocity = settings.get(VELOCITY);
        mapped = settings.get(MAPPED);
        gamma = settings.get(GAMMA);
    }

    private <T> NonconformingPair with(Settings.Key<T> key, T value) {
        return new NonconformingPair(settings.with(key, value));
    }

    /**
     * With this velocity element; the conforming {@code Element.lagrange(2)} will do too. The pressure is constant in
     * each cell for an element with one unknown a face, and else linear in x and y.
     */
    public static NonconformingPair of(Element velocity) {
        if (velocity.degree(Shape.QUADRILATERAL) < 2)
            throw new EddyException(
                    "The velocity element " + velocity
                            + " is not stable with a discontinuous pressure. Take one of NonconformingElements, or Element.lagrange(2).");
        return new NonconformingPair(Settings.NONE.with(VELOCITY, velocity));
    }

    /**
     * With a pressure that is linear in the reference coordinates, as in the paper. On distorted meshes it costs an
     * order.
     */
    public NonconformingPair mappedPressure() {
        return with(MAPPED, true);
    }

    /**
     * With the penalty (46) on the gradient's jumps, of weight max(γ ν h, γ* h²) on an edge of length h. By default
     * there is none, but γ* = 0.01 without viscosity.
     */
    public NonconformingPair edgeStabilisation(double gamma, double gammaStar) {
        if (!(gamma >= 0 && gammaStar >= 0 && Double.isFinite(gamma + gammaStar)))
            throw new EddyException("The weights of the edge stabilisation must be positive or 0, such as 0.01, not "
                    + Text.number(gamma) + " and " + Text.number(gammaStar) + ".");
        return with(GAMMA, gamma).with(GAMMA_STAR, gammaStar);
    }

    private boolean isFirstOrder() {
        return velocity.functionals(Shape.QUADRILATERAL).size() == 4;
    }

    /** The pressure's element. */
    public Element pressureElement() {
        return isFirstOrder() ? Element.discontinuous(0) : mapped ? MAPPED_LINEAR : LINEAR;
    }

    @Override
    public String name() {
        return velocity.name().replaceAll("\\s", "") + (isFirstOrder() ? "P0" : "P1");
    }

    @Override
    public Settings settings() {
        return settings;
    }

    @Override
    public Set<Feature> features() {
        return Features.union(
                Features.UNSTEADY_FLOW,
                Features.OPENINGS,
                Set.of(Feature.MESH, Feature.STOKES, Feature.NO_VISCOSITY, Feature.SLIP, Feature.TRACTION));
    }

    /** That of the time steps; a steady flow converges with order 3 in the second-order elements. */
    @Override
    public double order() {
        return 2;
    }

    @Override
    public Optional<String> objection(Flow flow) {
        return flow.geometry().isMesh() && !flow.geometry().sample().shapes().equals(Set.of(Shape.QUADRILATERAL))
                ? Optional.of("it needs a mesh of quadrilaterals")
                : Optional.empty();
    }

    @Override
    public Simulation<FlowSolution> start(Flow flow, int resolution) {
        requireSolvable(flow);
        Mesh mesh = flow.geometry().mesh(resolution, Shape.QUADRILATERAL);
        // The degree 2k + 1 of k + 1 Gauss points each way, which integrate the mass matrix.
        int quadrature = 2 * velocity.degree(Shape.QUADRILATERAL) + 1;
        return new MixedSimulation(new MixedSystem(
                flow,
                Space.of(mesh, velocity).vector(),
                Space.of(mesh, pressureElement()),
                this::stabilisation,
                quadrature));
    }

    private Formula stabilisation(MixedSystem.Terms t) {
        double star = settings.find(GAMMA_STAR).orElse(t.viscosity() == 0 ? INVISCID_STABILISATION : 0);
        if (star == 0 && gamma == 0) return formula(0);
        Formula weight = formula("max(a*h, b*h^2)")
                .with("a", gamma * t.viscosity())
                .with("b", star)
                .with("h", faceMeasure());
        return onFaces(weight.times(inner(jump(grad(t.u())), jump(grad(t.v())))));
    }

    @Override
    public String toString() {
        return settings.describe(name());
    }
}
