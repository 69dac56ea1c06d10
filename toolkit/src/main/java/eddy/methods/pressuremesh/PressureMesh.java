package eddy.methods.pressuremesh;

import eddy.core.EddyException;
import eddy.core.internal.Text;
import eddy.flow.Feature;
import eddy.flow.Flow;
import eddy.flow.FlowMethod;
import eddy.flow.FlowSolution;
import eddy.flow.Simulation;
import java.util.EnumSet;
import java.util.Set;

/**
 * Particles carry the velocity and any scalars, and the pressure lives in the cells of a fixed mesh of triangles and quadrilaterals
 * (Ng, Sheu and Hwang 2016). Particles have no mass, so they are removed and added freely. The solution's field "particles" counts
 * those of each cell.
 */
public final class PressureMesh implements FlowMethod {
    /** The square of the least distance between particles over the cell's diagonal; 0 for one particle in each cell. */
    final double alpha;

    private PressureMesh(double alpha) {
        this.alpha = alpha;
    }

    /** Keeps in each cell only the particle that is nearest to its centroid: the paper's UMPPM*. */
    public static PressureMesh onePerCell() {
        return new PressureMesh(0);
    }

    /** Removes one of two particles that are closer than √α times their cell's diagonal: the paper's UMPPM, with α = 0.05 or 0.09. */
    public static PressureMesh thinned(double alpha) {
        if (!(alpha >= 0.005 && alpha <= 0.25))
            throw new EddyException("Alpha must lie between 0.005 and 0.25, not " + Text.number(alpha) + ".");
        return new PressureMesh(alpha);
    }

    @Override
    public String name() {
        return alpha == 0 ? "PressureMesh" : "PressureMeshThinned";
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
                Feature.NO_SLIP,
                Feature.MOVING_WALLS,
                Feature.INFLOW,
                Feature.SLIP,
                Feature.OUTFLOW,
                Feature.PRESSURE,
                Feature.SCALARS,
                Feature.BUOYANCY,
                Feature.SOURCE,
                Feature.BOUNDARY_FLUX);
    }

    @Override
    public double order() {
        return 1;
    }

    @Override
    public Simulation<FlowSolution> start(Flow flow, int resolution) {
        return new Projection(alpha, flow, flow.geometry().mesh(resolution));
    }

    @Override
    public String toString() {
        return name() + (alpha == 0 ? "" : " with alpha = " + Text.number(alpha));
    }
}
