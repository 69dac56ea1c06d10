package eddy.methods.hybridpressure;

import eddy.core.EddyException;
import eddy.core.internal.Require;
import eddy.core.internal.Text;
import eddy.flow.Feature;
import eddy.flow.Flow;
import eddy.flow.FlowMethod;
import eddy.flow.Geometry;
import eddy.flow.ParticleSimulation;
import eddy.flow.Settings;
import eddy.flow.internal.CloudFields;
import eddy.flow.kit.BoundarySites;
import eddy.flow.kit.Features;
import eddy.linalg.Solver;
import eddy.particles.Operators;
import eddy.particles.PointCloud;
import eddy.particles.internal.CollocatedPoisson;
import java.util.Optional;
import java.util.Set;

/**
 * Fang's (2023) hybrid projection: the velocity lives on a fixed cloud that fits the walls, and the pressure on a
 * uniform grid over fluid and solids alike, where transforms solve for it. A force keeps the solids at rest. Each
 * setting returns a new method.
 */
public final class HybridPressure implements FlowMethod {
    private static final double CLEARANCE = 0.7;

    private static final Settings.Key<Double> TOLERANCE = Settings.Key.of("tolerance", 1e-3);
    private static final Settings.Key<Double> GRID_RATIO = Settings.Key.of("pressure grid", 1.0);
    private static final Settings.Key<Boolean> STAGGERED = Settings.Key.of("staggered", true);
    private static final Settings.Key<Boolean> SPECTRAL = Settings.Key.of("exact eigenvalues", false);
    private static final Settings.Key<Boolean> FORCES_SOLID = Settings.Key.of("force inside solids", true);
    private static final Settings.Key<Boolean> COLLOCATED =
            Settings.Key.of("a collocated pressure", false).inName();
    private static final Settings.Key<Double> GAMMA = Settings.Key.of("stabilisation", 0.0);
    private static final Settings.Key<Solver> SOLVER = Settings.Key.of("solver");

    private final Settings settings;
    final double tolerance;
    final double gridRatio;
    final boolean staggered;
    final boolean spectral;
    final boolean forcesSolid;
    private final boolean collocated;
    private final double gamma;

    private HybridPressure(Settings settings) {
        this.settings = settings;
        tolerance = settings.get(TOLERANCE);
        gridRatio = settings.get(GRID_RATIO);
        staggered = settings.get(STAGGERED);
        spectral = settings.get(SPECTRAL);
        forcesSolid = settings.get(FORCES_SOLID);
        collocated = settings.get(COLLOCATED);
        gamma = settings.get(GAMMA);
    }

    private <T> HybridPressure with(Settings.Key<T> key, T value) {
        return new HybridPressure(settings.with(key, value));
    }

    /**
     * With the pressure at the centres of the lattice's cells, five-point eigenvalues, and a force tolerance of 1e-3.
     */
    public static HybridPressure standard() {
        return new HybridPressure(Settings.NONE);
    }

    /** Iterates until the mean square change of the force is below this part of its mean square. */
    public HybridPressure tolerance(double relative) {
        return with(TOLERANCE, Require.positive("tolerance", relative));
    }

    /** With a pressure grid of this many cells for each spacing of the cloud, such as 0.64. */
    public HybridPressure pressureGrid(double ratio) {
        return with(GRID_RATIO, Require.positive("pressure grid's ratio", ratio));
    }

    /** With the pressure on the lattice's nodes in periodic directions. */
    public HybridPressure unstaggered() {
        return with(STAGGERED, false);
    }

    /** With the exact eigenvalues -k². */
    public HybridPressure spectral() {
        return with(SPECTRAL, true);
    }

    /** With the force on the wall points alone, and not inside the solids. */
    public HybridPressure forceOnWallsOnly() {
        return with(FORCES_SOLID, false);
    }

    /**
     * The paper's reference method: the pressure is collocated on the cloud, and solved for directly.
     *
     * @param stabilisation 0 for plain Neumann rows; corners need 1
     */
    public HybridPressure collocated(double stabilisation) {
        if (!(stabilisation >= 0 && stabilisation <= 1))
            throw new EddyException("The stabilisation is from 0 to 1, not " + Text.number(stabilisation) + ".");
        return with(GAMMA, stabilisation).with(COLLOCATED, true);
    }

    /** The reference method with a solver of your choice, which starts from the last pressure. */
    public HybridPressure collocated(double stabilisation, Solver iterative) {
        return collocated(stabilisation).with(SOLVER, iterative);
    }

    @Override
    public String name() {
        return !collocated ? "HybridPressure" : "CollocatedPressure";
    }

    @Override
    public Settings settings() {
        return settings;
    }

    @Override
    public Set<Feature> features() {
        return Features.union(Features.UNSTEADY_FLOW, Features.ANY_SHAPE, Set.of(Feature.STOKES, Feature.INFLOW));
    }

    @Override
    public Optional<String> objection(Flow flow) {
        return CloudFields.objection(flow.geometry());
    }

    /** The approximate projection leaves an error of the order of the time step. */
    @Override
    public double order() {
        return 1;
    }

    @Override
    public ParticleSimulation start(Flow flow, int resolution) {
        requireSolvable(flow);
        Geometry geometry = flow.geometry();
        PointCloud cloud = geometry.isMesh()
                ? PointCloud.of(geometry.mesh(resolution))
                : PointCloud.lattice(geometry.domain(), resolution, CLEARANCE);
        Operators operators = Operators.leastSquares(cloud, 3 * cloud.spacing());
        BoundarySites walls = BoundarySites.of(cloud, flow.conditions());
        Projection projection = !collocated
                ? new ImmersedProjection(
                        cloud,
                        walls,
                        geometry.isMesh()
                                ? Extension.of(geometry.mesh(resolution), cloud, CLEARANCE)
                                : Extension.of(geometry.domain(), resolution, cloud, CLEARANCE),
                        this)
                : new CollocatedProjection(
                        cloud,
                        walls,
                        operators,
                        new CollocatedPoisson(
                                cloud, operators, gamma, settings.find(SOLVER).orElse(null)));
        return new FixedPoints(flow, new CloudFields(geometry, resolution), cloud, walls, operators, projection);
    }

    @Override
    public String toString() {
        return settings.describe(name());
    }
}
