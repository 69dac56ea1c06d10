package eddy.methods.pressuremesh;

import eddy.core.EddyException;
import eddy.core.internal.Text;
import eddy.flow.Feature;
import eddy.flow.Flow;
import eddy.flow.FlowMethod;
import eddy.flow.FlowSolution;
import eddy.flow.Settings;
import eddy.flow.Simulation;
import eddy.flow.kit.Features;
import java.util.Set;

/**
 * Particles carry the velocity and any scalars, and the pressure lives in the cells of a fixed mesh of triangles
 * and quadrilaterals (Ng, Sheu and Hwang 2016). Particles have no mass, so they are removed and added freely. The
 * solution's field "particles" counts those of each cell.
 */
public final class PressureMesh implements FlowMethod {
    private static final Settings.Key<Double> ALPHA = Settings.Key.of("alpha", 0.0);

    private final Settings settings;

    /** The square of the least distance between particles over the cell's diagonal; 0 for one particle in each cell. */
    private final double alpha;

    private PressureMesh(Settings settings) {
        this.settings = settings;
        alpha = settings.get(ALPHA);
    }

    /** Keeps in each cell only the particle that is nearest to its centroid: the paper's UMPPM*. */
    public static PressureMesh onePerCell() {
        return new PressureMesh(Settings.NONE);
    }

    /**
     * Removes one of two particles that are closer than √α times their cell's diagonal: the paper's UMPPM, with α =
     * 0.05 or 0.09.
     */
    public static PressureMesh thinned(double alpha) {
        if (!(alpha >= 0.005 && alpha <= 0.25))
            throw new EddyException("Alpha must lie between 0.005 and 0.25, not " + Text.number(alpha) + ".");
        return new PressureMesh(Settings.NONE.with(ALPHA, alpha));
    }

    @Override
    public String name() {
        return alpha == 0 ? "PressureMesh" : "PressureMeshThinned";
    }

    @Override
    public Settings settings() {
        return settings;
    }

    @Override
    public Set<Feature> features() {
        return Features.union(
                Features.UNSTEADY_FLOW, Features.ANY_SHAPE, Features.OPENINGS, Features.HEAT, Set.of(Feature.SLIP));
    }

    @Override
    public double order() {
        return 1;
    }

    @Override
    public Simulation<FlowSolution> start(Flow flow, int resolution) {
        requireSolvable(flow);
        return new Projection(alpha, flow, flow.geometry().mesh(resolution));
    }

    @Override
    public String toString() {
        return settings.describe(name());
    }
}
