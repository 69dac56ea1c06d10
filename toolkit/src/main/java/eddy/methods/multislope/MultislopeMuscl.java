package eddy.methods.multislope;

import eddy.core.internal.Require;
import eddy.flow.Feature;
import eddy.flow.Simulation;
import eddy.flow.Transport;
import eddy.flow.TransportMethod;
import eddy.flow.TransportSolution;
import eddy.volumes.Limiter;
import eddy.volumes.internal.CellVolumes;
import eddy.volumes.internal.FaceValues;
import java.util.EnumSet;
import java.util.Set;

/**
 * One value in each cell of any mesh, hanging nodes included (Ansanay-Alex, 2009). A step is explicit Euler for convection,
 * with limited slopes towards each neighbour, and implicit Euler for diffusion by the scheme SUSHI. Without diffusion and
 * sources, the default step and minmod keep the scalar within its bounds.
 *
 * <p>The solution's {@code field("means")} has the cells' values, and its scalar is linear in each cell.
 */
public final class MultislopeMuscl implements TransportMethod {
    final FaceValues.Kind kind;
    final Limiter limiter;
    final double courant;

    private MultislopeMuscl(FaceValues.Kind kind, Limiter limiter, double courant) {
        this.kind = kind;
        this.limiter = limiter;
        this.courant = courant;
    }

    /** With values at the faces' centres, and minmod. */
    public static MultislopeMuscl centre() {
        return new MultislopeMuscl(FaceValues.Kind.CENTRE, Limiter.MINMOD, 0.1);
    }

    /** With values where the line between two centroids meets their face, and minmod. */
    public static MultislopeMuscl intersection() {
        return new MultislopeMuscl(FaceValues.Kind.INTERSECTION, Limiter.MINMOD, 0.1);
    }

    /** The classical MUSCL scheme with van Leer's limiter, to compare with. A face with none opposite is upwinded. */
    public static MultislopeMuscl structured() {
        return new MultislopeMuscl(FaceValues.Kind.STRUCTURED, Limiter.VAN_LEER, 0.1);
    }

    /** The upwind scheme, without slopes. */
    public static MultislopeMuscl upwind() {
        return new MultislopeMuscl(FaceValues.Kind.UPWIND, Limiter.ZERO, 0.5);
    }

    /** With another limiter. The multislope methods may then overshoot. */
    public MultislopeMuscl limiter(Limiter other) {
        return new MultislopeMuscl(kind, other, courant);
    }

    /** With a default step in which at most this part of a cell flows out: otherwise 0.1, and 0.5 for upwind. */
    public MultislopeMuscl courant(double number) {
        return new MultislopeMuscl(kind, limiter, Require.positive("Courant number", number));
    }

    @Override
    public String name() {
        return switch (kind) {
            case CENTRE -> "MultislopeMuscl";
            case INTERSECTION -> "IntersectionMuscl";
            case STRUCTURED -> "StructuredMuscl";
            case UPWIND -> "UpwindVolumes";
        };
    }

    @Override
    public Set<Feature> features() {
        return EnumSet.of(
                Feature.ONE_DIMENSION,
                Feature.TWO_DIMENSIONS,
                Feature.THREE_DIMENSIONS,
                Feature.MESH,
                Feature.HANGING_NODES,
                Feature.BODIES,
                Feature.PERIODIC,
                Feature.INITIAL_DATA,
                Feature.ADVECTION,
                Feature.VARIABLE_VELOCITY,
                Feature.CONSERVATIVE_FORM,
                Feature.DIFFUSION,
                Feature.NO_DIFFUSION,
                Feature.VARIABLE_DIFFUSIVITY,
                Feature.TENSOR_DIFFUSIVITY,
                Feature.SOURCE,
                Feature.BOUNDARY_VALUE,
                Feature.BOUNDARY_FLUX,
                Feature.FREE_BOUNDARY);
    }

    /** That of the time steps; steady diffusion converges with order 2. */
    @Override
    public double order() {
        return 1;
    }

    @Override
    public Simulation<TransportSolution> start(Transport transport, int resolution) {
        return new VolumeSimulation(
                this, transport, new CellVolumes(transport.geometry().mesh(resolution)));
    }

    @Override
    public String toString() {
        return name();
    }
}
