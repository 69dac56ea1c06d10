package eddy.methods.segregateddg;

import eddy.core.EddyException;
import eddy.core.internal.Require;
import eddy.core.internal.Text;
import eddy.expr.Expression;
import eddy.expr.Formula;
import eddy.flow.Feature;
import eddy.flow.Flow;
import eddy.flow.FlowMethod;
import eddy.flow.FlowSolution;
import eddy.flow.Simulation;
import java.util.EnumSet;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Tiberga, Hennink, Kloosterman and Lathouwers' discontinuous Galerkin method for laminar and turbulent flow in 2D. The
 * velocity has the total degree P, on triangles and quadrilaterals alike, and the pressure and all scalars have P - 1. Each
 * implicit step solves for one field after the other, with an algebraic pressure correction. It solves for ln k and ln ε,
 * so both stay positive; its solutions have these as "log k" and "log epsilon". Each call returns a new method.
 */
public final class SegregatedDg implements FlowMethod {
    /** The settings. */
    static final class Options {
        int degree;
        int scalarDegree;
        int quadrature;
        int bdf = 2;
        int iterations = 1;
        double tolerance = 1e-4;
        boolean dampedSources;
        boolean plainWalls;

        @Nullable
        Formula eddyViscosity;
    }

    private final Options options = new Options();

    private SegregatedDg() {}

    private SegregatedDg with(Consumer<Options> change) {
        SegregatedDg copy = new SegregatedDg();
        copy.options.degree = options.degree;
        copy.options.scalarDegree = options.scalarDegree;
        copy.options.quadrature = options.quadrature;
        copy.options.bdf = options.bdf;
        copy.options.iterations = options.iterations;
        copy.options.tolerance = options.tolerance;
        copy.options.dampedSources = options.dampedSources;
        copy.options.plainWalls = options.plainWalls;
        copy.options.eddyViscosity = options.eddyViscosity;
        change.accept(copy.options);
        return copy;
    }

    private static int within(String what, int value, int least, int most) {
        if (value >= least && value <= most) return value;
        throw new EddyException(
                "The " + what + " of the segregated DG method is " + least + " to " + most + ", not " + value + ".");
    }

    /** With velocities of this degree, 2 to 5. */
    public static SegregatedDg degree(int degree) {
        return new SegregatedDg().with(o -> {
            o.degree = within("degree", degree, 2, 5);
            o.scalarDegree = degree - 1;
            o.quadrature = 3 * degree - 1;
        });
    }

    /** With scalars of another degree, up to the velocity's. With the velocity's own, a uniform scalar does not stay uniform. */
    public SegregatedDg scalarDegree(int degree) {
        return with(o -> o.scalarDegree = within("degree of scalars", degree, 1, o.degree));
    }

    /** With the backward differentiation formula of order 1 or 2; by default 2. */
    public SegregatedDg bdf(int order) {
        return with(o -> o.bdf = within("order in time", order, 1, 2));
    }

    /** With so many passes through all equations in each step, for violent transients; by default 1. */
    public SegregatedDg iterations(int count) {
        return with(o -> o.iterations = Require.atLeast("number of iterations", count, 1));
    }

    /** With quadrature that is exact to this degree; by default 3 P - 1. */
    public SegregatedDg quadrature(int degree) {
        return with(o -> o.quadrature = within("degree of quadrature", degree, 2 * o.degree + 1, 60));
    }

    /** With linear solves that leave this part of the predictor's residual; by default 1e-4. */
    public SegregatedDg tolerance(double relative) {
        if (!(relative >= 1e-12 && relative <= 0.1))
            throw new EddyException(
                    "The tolerance of the segregated DG method is 1e-12 to 0.1, not " + Text.number(relative) + ".");
        return with(o -> o.tolerance = relative);
    }

    /**
     * With the change of ln k and ln ε from their predictors damped at the rate of their sources. That allows longer steps than
     * the paper's explicit sources do, and keeps the order and the steady states.
     */
    public SegregatedDg dampedSources() {
        return with(o -> o.dampedSources = true);
    }

    /**
     * With no convective term on slip walls and wall functions, as in the paper. By default there is one for what leaks through
     * them, without which the flow can blow up on coarse cells at a corner.
     */
    public SegregatedDg plainWalls() {
        return with(o -> o.plainWalls = true);
    }

    /** With this eddy viscosity in the momentum equation of a turbulent flow, in place of the model's: an aid to verification. */
    public SegregatedDg eddyViscosity(Expression given) {
        return with(o -> o.eddyViscosity = given.formula().ofRank(0, "The eddy viscosity"));
    }

    @Override
    public String name() {
        return "SegregatedDg" + options.degree + (options.bdf == 1 ? "-BDF1" : "");
    }

    @Override
    public Set<Feature> features() {
        return EnumSet.of(
                Feature.TWO_DIMENSIONS,
                Feature.MESH,
                Feature.BODIES,
                Feature.PERIODIC,
                Feature.INITIAL_DATA,
                Feature.BODY_FORCE,
                Feature.STOKES,
                Feature.NO_SLIP,
                Feature.MOVING_WALLS,
                Feature.INFLOW,
                Feature.SLIP,
                Feature.OUTFLOW,
                Feature.PRESSURE,
                Feature.TRACTION,
                Feature.SCALARS,
                Feature.BUOYANCY,
                Feature.SOURCE,
                Feature.NO_DIFFUSION,
                Feature.BOUNDARY_FLUX,
                Feature.TURBULENCE,
                Feature.WALL_FUNCTIONS,
                Feature.STRESS_WITHOUT_TRANSPOSE);
    }

    @Override
    public Optional<String> objection(Flow flow) {
        return options.eddyViscosity != null && flow.turbulence().isEmpty()
                ? Optional.of("it has a given eddy viscosity, and the flow is not turbulent")
                : Optional.empty();
    }

    /** That of the time steps; a steady laminar flow converges with degree + 1. */
    @Override
    public double order() {
        return options.bdf;
    }

    @Override
    public Simulation<FlowSolution> start(Flow flow, int resolution) {
        return new SegregatedSimulation(flow, flow.geometry().mesh(resolution), options);
    }

    @Override
    public String toString() {
        return name();
    }
}
