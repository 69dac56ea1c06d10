package eddy.methods.hybridpressure;

import eddy.core.EddyException;
import eddy.core.internal.Require;
import eddy.core.internal.Text;
import eddy.flow.Feature;
import eddy.flow.Flow;
import eddy.flow.FlowMethod;
import eddy.flow.Geometry;
import eddy.flow.ParticleSimulation;
import eddy.flow.internal.CloudFields;
import eddy.flow.internal.WallVelocity;
import eddy.linalg.Solver;
import eddy.particles.Operators;
import eddy.particles.PointCloud;
import eddy.particles.internal.CollocatedPoisson;
import java.util.EnumSet;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Fang's (2023) hybrid projection: the velocity lives on a fixed cloud that fits the walls, and the pressure on a uniform grid
 * over fluid and solids alike, where transforms solve for it. A force keeps the solids at rest. Each setting returns a new method.
 */
public final class HybridPressure implements FlowMethod {
    private static final double CLEARANCE = 0.7;

    double tolerance = 1e-3;
    double gridRatio = 1;
    boolean staggered = true;
    boolean spectral;
    boolean forcesSolid = true;
    private double gamma;
    private boolean collocated;
    private @Nullable Solver solver;

    private HybridPressure() {}

    /** With the pressure at the centres of the lattice's cells, five-point eigenvalues, and a force tolerance of 1e-3. */
    public static HybridPressure standard() {
        return new HybridPressure();
    }

    private HybridPressure with(Consumer<HybridPressure> change) {
        HybridPressure copy = new HybridPressure();
        copy.tolerance = tolerance;
        copy.gridRatio = gridRatio;
        copy.staggered = staggered;
        copy.spectral = spectral;
        copy.forcesSolid = forcesSolid;
        copy.gamma = gamma;
        copy.collocated = collocated;
        copy.solver = solver;
        change.accept(copy);
        return copy;
    }

    /** Iterates until the mean square change of the force is below this part of its mean square. */
    public HybridPressure tolerance(double relative) {
        return with(m -> m.tolerance = Require.positive("tolerance", relative));
    }

    /** With a pressure grid of this many cells for each spacing of the cloud, such as 0.64. */
    public HybridPressure pressureGrid(double ratio) {
        return with(m -> m.gridRatio = Require.positive("pressure grid's ratio", ratio));
    }

    /** With the pressure on the lattice's nodes in periodic directions. */
    public HybridPressure unstaggered() {
        return with(m -> m.staggered = false);
    }

    /** With the exact eigenvalues -k². */
    public HybridPressure spectral() {
        return with(m -> m.spectral = true);
    }

    /** With the force on the wall points alone, and not inside the solids. */
    public HybridPressure forceOnWallsOnly() {
        return with(m -> m.forcesSolid = false);
    }

    /**
     * The paper's reference method: the pressure is collocated on the cloud, and solved for directly.
     *
     * @param stabilisation 0 for plain Neumann rows; corners need 1
     */
    public HybridPressure collocated(double stabilisation) {
        if (!(stabilisation >= 0 && stabilisation <= 1))
            throw new EddyException("The stabilisation is from 0 to 1, not " + Text.number(stabilisation) + ".");
        return with(m -> {
            m.gamma = stabilisation;
            m.collocated = true;
        });
    }

    /** The reference method with a solver of your choice, which starts from the last pressure. */
    public HybridPressure collocated(double stabilisation, Solver iterative) {
        return collocated(stabilisation).with(m -> m.solver = iterative);
    }

    @Override
    public String name() {
        return !collocated ? "HybridPressure" : "CollocatedPressure";
    }

    @Override
    public Set<Feature> features() {
        return EnumSet.of(
                Feature.TWO_DIMENSIONS,
                Feature.PERIODIC,
                Feature.BODIES,
                Feature.MESH,
                Feature.INITIAL_DATA,
                Feature.BODY_FORCE,
                Feature.STOKES,
                Feature.NO_SLIP,
                Feature.MOVING_WALLS,
                Feature.INFLOW);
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
        refusal(flow).ifPresent(reason -> {
            throw new EddyException(name() + " cannot solve this problem: " + reason + ".");
        });
        Geometry geometry = flow.geometry();
        PointCloud cloud = geometry.isMesh()
                ? PointCloud.of(geometry.mesh(resolution))
                : PointCloud.lattice(geometry.domain(), resolution, CLEARANCE);
        Operators operators = Operators.leastSquares(cloud, 3 * cloud.spacing());
        WallVelocity walls = new WallVelocity(cloud, flow);
        Projection projection = !collocated
                ? new ImmersedProjection(
                        cloud,
                        walls,
                        geometry.isMesh()
                                ? Extension.of(geometry.mesh(resolution), cloud, CLEARANCE)
                                : Extension.of(geometry.domain(), resolution, cloud, CLEARANCE),
                        this)
                : new CollocatedProjection(
                        cloud, walls, operators, new CollocatedPoisson(cloud, operators, gamma, solver));
        return new FixedPoints(flow, new CloudFields(geometry, resolution), cloud, walls, operators, projection);
    }

    @Override
    public String toString() {
        return name();
    }
}
