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
import eddy.flow.Settings;
import eddy.flow.Simulation;
import eddy.flow.kit.Features;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Tiberga, Hennink, Kloosterman and Lathouwers' discontinuous Galerkin method for laminar and turbulent flow in 2D.
 * The velocity has the total degree P, on triangles and quadrilaterals alike, and the pressure and all scalars have
 * P - 1. Each implicit step solves for one field after the other, with an algebraic pressure correction. It solves
 * for ln k and ln ε, so both stay positive; its solutions have these as "log k" and "log epsilon". Each call
 * returns a new method.
 */
public final class SegregatedDg implements FlowMethod {
    private static final Settings.Key<Integer> DEGREE =
            Settings.Key.<Integer>of("degree").inName();
    private static final Settings.Key<Integer> SCALAR_DEGREE = Settings.Key.of("degree of scalars");
    private static final Settings.Key<Integer> QUADRATURE = Settings.Key.of("degree of quadrature");
    private static final Settings.Key<Integer> BDF =
            Settings.Key.of("order in time", 2).inName();
    private static final Settings.Key<Integer> ITERATIONS = Settings.Key.of("iterations", 1);
    private static final Settings.Key<Double> TOLERANCE = Settings.Key.of("tolerance", 1e-4);
    private static final Settings.Key<Boolean> DAMPED_SOURCES = Settings.Key.of("damped sources", false);
    private static final Settings.Key<Boolean> PLAIN_WALLS = Settings.Key.of("plain walls", false);
    private static final Settings.Key<Formula> EDDY_VISCOSITY = Settings.Key.of("eddy viscosity");

    private final Settings settings;
    final int degree;
    final int bdf;
    final int iterations;
    final double tolerance;
    final boolean dampedSources;
    final boolean plainWalls;
    final int scalarDegree;
    final int quadrature;
    final @Nullable Formula eddyViscosity;

    private SegregatedDg(Settings settings) {
        this.settings = settings;
        degree = settings.get(DEGREE);
        bdf = settings.get(BDF);
        iterations = settings.get(ITERATIONS);
        tolerance = settings.get(TOLERANCE);
        dampedSources = settings.get(DAMPED_SOURCES);
        plainWalls = settings.get(PLAIN_WALLS);
        scalarDegree = settings.find(SCALAR_DEGREE).orElse(degree - 1);
        quadrature = settings.find(QUADRATURE).orElse(3 * degree - 1);
        eddyViscosity = settings.find(EDDY_VISCOSITY).orElse(null);
    }

    private <T> SegregatedDg with(Settings.Key<T> key, T value) {
        return new SegregatedDg(settings.with(key, value));
    }

    private static int within(String what, int value, int least, int most) {
        if (value >= least && value <= most) return value;
        throw new EddyException(
                "The " + what + " of the segregated DG method is " + least + " to " + most + ", not " + value + ".");
    }

    /** With velocities of this degree, 2 to 5. */
    public static SegregatedDg degree(int degree) {
        return new SegregatedDg(Settings.NONE.with(DEGREE, within("degree", degree, 2, 5)));
    }

    /**
     * With scalars of another degree, up to the velocity's. With the velocity's own, a uniform scalar does not stay
     * uniform.
     */
    public SegregatedDg scalarDegree(int degree) {
        return with(SCALAR_DEGREE, within("degree of scalars", degree, 1, this.degree));
    }

    /** With the backward differentiation formula of order 1 or 2; by default 2. */
    public SegregatedDg bdf(int order) {
        return with(BDF, within("order in time", order, 1, 2));
    }

    /** With so many passes through all equations in each step, for violent transients; by default 1. */
    public SegregatedDg iterations(int count) {
        return with(ITERATIONS, Require.atLeast("number of iterations", count, 1));
    }

    /** With quadrature that is exact to this degree; by default 3 P - 1. */
    public SegregatedDg quadrature(int degree) {
        return with(QUADRATURE, within("degree of quadrature", degree, 2 * this.degree + 1, 60));
    }

    /** With linear solves that leave this part of the predictor's residual; by default 1e-4. */
    public SegregatedDg tolerance(double relative) {
        if (!(relative >= 1e-12 && relative <= 0.1))
            throw new EddyException(
                    "The tolerance of the segregated DG method is 1e-12 to 0.1, not " + Text.number(relative) + ".");
        return with(TOLERANCE, relative);
    }

    /**
     * With the change of ln k and ln ε from their predictors damped at the rate of their sources. That allows longer
     * steps than the paper's explicit sources do, and keeps the order and the steady states.
     */
    public SegregatedDg dampedSources() {
        return with(DAMPED_SOURCES, true);
    }

    /**
     * With no convective term on slip walls and wall functions, as in the paper. By default there is one for what leaks
     * through them, without which the flow can blow up on coarse cells. A run then stops, and names the place.
     */
    public SegregatedDg plainWalls() {
        return with(PLAIN_WALLS, true);
    }

    /**
     * With this eddy viscosity in the momentum equation of a turbulent flow, in place of the model's: an aid to
     * verification.
     */
    public SegregatedDg eddyViscosity(Expression given) {
        return with(EDDY_VISCOSITY, given.formula().ofRank(0, "The eddy viscosity"));
    }

    @Override
    public String name() {
        return "SegregatedDg" + degree + (bdf == 1 ? "-BDF1" : "");
    }

    @Override
    public Settings settings() {
        return settings;
    }

    @Override
    public Set<Feature> features() {
        return Features.union(
                Features.UNSTEADY_FLOW,
                Features.ANY_SHAPE,
                Features.OPENINGS,
                Features.HEAT,
                Set.of(
                        Feature.STOKES,
                        Feature.SLIP,
                        Feature.TRACTION,
                        Feature.NO_DIFFUSION,
                        Feature.TURBULENCE,
                        Feature.WALL_FUNCTIONS,
                        Feature.STRESS_WITHOUT_TRANSPOSE));
    }

    @Override
    public Optional<String> objection(Flow flow) {
        return eddyViscosity != null && flow.turbulence().isEmpty()
                ? Optional.of("it has a given eddy viscosity, and the flow is not turbulent")
                : Optional.empty();
    }

    /** That of the time steps; a steady laminar flow converges with degree + 1. */
    @Override
    public double order() {
        return bdf;
    }

    @Override
    public Simulation<FlowSolution> start(Flow flow, int resolution) {
        requireSolvable(flow);
        return new SegregatedSimulation(flow, flow.geometry().mesh(resolution), this);
    }

    @Override
    public String toString() {
        return settings.describe(name());
    }
}
