package eddy.methods.semilagrangian;

import eddy.core.EddyException;
import eddy.core.internal.Require;
import eddy.core.internal.Text;
import eddy.expr.Expression;
import eddy.expr.Formulas;
import eddy.flow.Feature;
import eddy.flow.Settings;
import eddy.flow.Simulation;
import eddy.flow.Transport;
import eddy.flow.TransportMethod;
import eddy.flow.TransportSolution;
import eddy.flow.kit.Features;
import eddy.mesh.Domain;
import eddy.time.LinearScheme;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * The explicit semi-Lagrangian spectral element method of Natarajan and Jacobs, on intervals and rectangles.
 * Particles leave the nodes of each element for one short step; the polynomial through them is then fitted back to
 * the nodes by least squares, with upwind face values as further rows. Diffusion is the mean over Brownian shifts
 * of the whole field (Natarajan, Popov and Jacobs), found by quadrature unless {@link #samples} are asked for.
 */
public final class SemiLagrangian implements TransportMethod {
    private static final int HIGHEST_DEGREE = 28;

    private static final Settings.Key<Integer> DEGREE =
            Settings.Key.<Integer>of("degree").inName();
    private static final Settings.Key<List<Double>> NODES = Settings.Key.of("nodes");
    private static final Settings.Key<Integer> TIME_ORDER =
            Settings.Key.of("order in time", 2).inName();
    private static final Settings.Key<Boolean> MASS_ROW =
            Settings.Key.of("a mass row", false).inName();
    private static final Settings.Key<Boolean> ENERGY_ROW =
            Settings.Key.of("an energy row", false).inName();
    private static final Settings.Key<Boolean> SHARED_FLUXES = Settings.Key.of("conservative fluxes", false);
    private static final Settings.Key<Boolean> BACKTRACKS =
            Settings.Key.of("backtracking", false).inName();
    private static final Settings.Key<Double> OMEGA =
            Settings.Key.of("Lax-Friedrichs weight", Double.NaN).inName();
    private static final Settings.Key<Double> COURANT_LIMIT = Settings.Key.of("Courant limit", 1.0);
    private static final Settings.Key<Integer> SAMPLES =
            Settings.Key.of("samples", 0).inName();
    private static final Settings.Key<Integer> RESEEDING = Settings.Key.of("steps between re-seedings", 0);
    private static final Settings.Key<Long> SEED = Settings.Key.of("seed", 1L);

    private final Settings settings;
    final int timeOrder;
    final boolean massRow;
    final boolean energyRow;
    final boolean sharesFluxes;
    final boolean backtracks;

    /** The Lax-Friedrichs weight; NaN for upwinding. */
    final double omega;

    final double courantLimit;
    final int samples;
    final int reseeding;
    final long seed;
    final NodalBasis basis;

    private SemiLagrangian(Settings settings) {
        this.settings = settings;
        timeOrder = settings.get(TIME_ORDER);
        massRow = settings.get(MASS_ROW);
        energyRow = settings.get(ENERGY_ROW);
        sharesFluxes = settings.get(SHARED_FLUXES);
        backtracks = settings.get(BACKTRACKS);
        omega = settings.get(OMEGA);
        courantLimit = settings.get(COURANT_LIMIT);
        samples = settings.get(SAMPLES);
        reseeding = settings.get(RESEEDING);
        seed = settings.get(SEED);
        basis = new NodalBasis(settings.find(NODES)
                .map(nodes -> nodes.stream().mapToDouble(x -> x).toArray())
                .orElseGet(() -> chebyshevGauss(settings.get(DEGREE))));
    }

    private static double[] chebyshevGauss(int degree) {
        return IntStream.rangeClosed(0, degree)
                .mapToDouble(i -> (1 - Math.cos((i + 0.5) * Math.PI / (degree + 1))) / 2)
                .toArray();
    }

    private <T> SemiLagrangian with(Settings.Key<T> key, T value) {
        return new SemiLagrangian(settings.with(key, value));
    }

    /**
     * With polynomials of this degree on Chebyshev-Gauss nodes, paths of second order and upwind faces. Diffusion
     * converges from degree 2 on.
     */
    public static SemiLagrangian degree(int degree) {
        if (degree < 0 || degree > HIGHEST_DEGREE)
            throw new EddyException(
                    "The semi-Lagrangian method has degrees 0 to " + HIGHEST_DEGREE + ", not " + degree + ".");
        return new SemiLagrangian(Settings.NONE.with(DEGREE, degree));
    }

    /** With these nodes, one more than the degree, ascending between 0 and 1. */
    public SemiLagrangian nodes(double... nodes) {
        boolean sound = nodes.length == basis.size;
        for (int i = 0; sound && i < nodes.length; i++) sound = nodes[i] > (i == 0 ? 0 : nodes[i - 1]) && nodes[i] < 1;
        if (!sound)
            throw new EddyException("Degree " + (basis.size - 1) + " needs " + basis.size
                    + " nodes that ascend strictly between 0 and 1, not " + Arrays.toString(nodes) + ".");
        return with(NODES, Arrays.stream(nodes).boxed().toList());
    }

    /** With evenly spaced nodes, (i + 1)/(degree + 2). */
    public SemiLagrangian uniformNodes() {
        return nodes(IntStream.rangeClosed(1, basis.size)
                .mapToDouble(i -> i / (basis.size + 1.0))
                .toArray());
    }

    /** With paths and balances integrated at this order: 1 (Euler), 2 (Heun) or 3 (Shu and Osher). */
    public SemiLagrangian timeOrder(int order) {
        if (order < 1 || order > 3) throw new EddyException("The time order must be 1, 2 or 3, not " + order + ".");
        return with(TIME_ORDER, order);
    }

    /** With each element's balance of mass as a further row of the fit. */
    public SemiLagrangian massRow() {
        return with(MASS_ROW, true);
    }

    /** With a row for each element's balance of φ² too. That balance holds only without sources and where ∇·u = 0. */
    public SemiLagrangian energyRow() {
        return massRow().with(ENERGY_ROW, true);
    }

    /**
     * With a mass row whose fluxes are upwinded at every stage, so that what one element loses its neighbour gains. By
     * default only the last stage's are, which gives the paper's Table 2.
     */
    public SemiLagrangian conservativeFluxes() {
        return massRow().with(SHARED_FLUXES, true);
    }

    /** With face values from the old polynomial at the foot of the path, not from the moved polynomial. */
    public SemiLagrangian backtracking() {
        return with(BACKTRACKS, true);
    }

    /** With face values that weigh the upwind side by (1 + ω u dt/h)/2, in place of upwinding. */
    public SemiLagrangian laxFriedrichs(double weight) {
        if (!Double.isFinite(weight))
            throw new EddyException("The Lax-Friedrichs weight must be a finite number, not " + weight + ".");
        return with(OMEGA, weight);
    }

    /**
     * With steps allowed that move a particle by so many times the gap between a face and the nearest node. The default
     * is 1, which keeps particles in their element; more may be unstable.
     */
    public SemiLagrangian courantLimit(double gaps) {
        return with(COURANT_LIMIT, Require.positive("Courant limit", gaps));
    }

    /** With diffusion by Monte Carlo: the mean of so many fields, each shifted by its own Brownian path. */
    public SemiLagrangian samples(int count) {
        return with(SAMPLES, Require.atLeast("number of samples", count, 1));
    }

    /**
     * With every sample reset to the mean after so many steps, which lowers the noise and keeps samples smooth at
     * walls.
     */
    public SemiLagrangian reseedEvery(int steps) {
        return with(RESEEDING, Require.atLeast("number of steps between re-seedings", steps, 1));
    }

    /** With this seed for the samples; by default 1. It gives the same result on any number of threads. */
    public SemiLagrangian seed(long value) {
        return with(SEED, value);
    }

    /** The gap between a face and the nearest node, as a part of the element's width. */
    public double gap() {
        return Math.min(basis.nodes[0], 1 - basis.nodes[basis.size - 1]);
    }

    /**
     * The default step: the drift, summed over the directions, and one standard deviation of diffusion make one {@link
     * #gap}.
     */
    public double timeStep(Transport transport, int resolution) {
        return new Paths(this, transport, new ElementGrid(transport.geometry().domain(), resolution, basis))
                .stableStep(0);
    }

    /** The errors and totals of a solution on this method's nodes, as the papers define them. */
    public NodalNorms norms(TransportSolution solution, Expression exact) {
        return NodalNorms.of(basis, solution.scalar(), exact.formula().ofRank(0, "The exact solution"));
    }

    /** This method's step for φ_t + a φ_x = 0, for analysis. Its Courant number is a dt/h. */
    public LinearScheme scheme() {
        return LinearScheme.of(basis.nodes, (values, courant) -> {
            int cells = values.length / basis.size;
            Domain line = Domain.interval(0, cells).periodic();
            SpectralSimulation simulation = new SpectralSimulation(
                    courantLimit(Double.MAX_VALUE),
                    Transport.on(line).carriedBy(Formulas.formula(1)),
                    new ElementGrid(line, cells, basis));
            System.arraycopy(values, 0, simulation.state().get(0), 0, values.length);
            simulation.step(0, courant);
            return simulation.state().get(0);
        });
    }

    @Override
    public String name() {
        return "SemiLagrangian" + (basis.size - 1) + (timeOrder == 2 ? "" : "-order" + timeOrder)
                + (energyRow ? "-energy" : massRow ? "-mass" : "") + (backtracks ? "-backtracking" : "")
                + (Double.isNaN(omega) ? "" : "-omega" + Text.number(omega))
                + (samples == 0 ? "" : "-" + samples + "samples");
    }

    @Override
    public Settings settings() {
        return settings;
    }

    @Override
    public Set<Feature> features() {
        return Features.union(
                Features.TRANSPORT,
                Features.PURE_ADVECTION,
                Set.of(
                        Feature.ONE_DIMENSION,
                        Feature.TWO_DIMENSIONS,
                        Feature.CONSERVATIVE_FORM,
                        Feature.VARIABLE_DIFFUSIVITY,
                        Feature.SOURCE));
    }

    @Override
    public Optional<String> objection(Transport transport) {
        int weight = 1 + 2 * transport.geometry().dimension();
        if (basis.size == 1 && omega != weight)
            return Optional.of("at degree 0 it has the right speed only with laxFriedrichs(" + weight + ")");
        if (transport.diffusivity().isZero()) return Optional.empty();
        if (massRow || backtracks || !Double.isNaN(omega))
            return Optional.of(
                    "with diffusion it has no mass or energy row, no backtracking and no Lax-Friedrichs weight");
        return Optional.empty();
    }

    /** The degree, unless the order of the paths is lower. With diffusion it is at most 2. */
    @Override
    public double order() {
        return Math.max(1, Math.min(basis.size - 1, timeOrder));
    }

    @Override
    public Simulation<TransportSolution> start(Transport transport, int resolution) {
        requireSolvable(transport);
        ElementGrid grid = new ElementGrid(transport.geometry().domain(), resolution, basis);
        return samples > 0 && !transport.diffusivity().isZero()
                ? new SampledSimulation(this, transport, grid)
                : new SpectralSimulation(this, transport, grid);
    }

    @Override
    public String toString() {
        return settings.describe(name());
    }
}
