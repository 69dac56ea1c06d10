package eddy.methods.multislope;

import eddy.core.internal.Require;
import eddy.flow.Feature;
import eddy.flow.Settings;
import eddy.flow.Simulation;
import eddy.flow.Transport;
import eddy.flow.TransportMethod;
import eddy.flow.TransportSolution;
import eddy.flow.kit.Features;
import eddy.volumes.Limiter;
import eddy.volumes.internal.CellVolumes;
import eddy.volumes.internal.FaceValues;
import java.util.Set;

/**
 * One value in each cell of any mesh, hanging nodes included (Ansanay-Alex, 2009). A step is explicit Euler for
 * convection, with limited slopes towards each neighbour, and implicit Euler for diffusion by the scheme SUSHI.
 * Without diffusion and sources, the default step and minmod keep the scalar within its bounds.
 *
 * <p>The solution's {@code field("means")} has the cells' values, and its scalar is linear in each cell.
 */
public final class MultislopeMuscl implements TransportMethod {
    private static final Settings.Key<FaceValues.Kind> KIND =
            Settings.Key.of("face values", FaceValues.Kind.CENTRE).inName();
    private static final Settings.Key<Limiter> LIMITER = Settings.Key.of("limiter");
    private static final Settings.Key<Double> COURANT = Settings.Key.of("Courant number");

    private final Settings settings;
    final FaceValues.Kind kind;
    final Limiter limiter;
    final double courant;

    private MultislopeMuscl(Settings settings) {
        this.settings = settings;
        kind = settings.get(KIND);
        limiter = settings.find(LIMITER).orElse(kind == FaceValues.Kind.STRUCTURED ? Limiter.VAN_LEER : Limiter.MINMOD);
        courant = settings.find(COURANT).orElse(kind == FaceValues.Kind.UPWIND ? 0.5 : 0.1);
    }

    private <T> MultislopeMuscl with(Settings.Key<T> key, T value) {
        return new MultislopeMuscl(settings.with(key, value));
    }

    /** With values at the faces' centres, and minmod. */
    public static MultislopeMuscl centre() {
        return new MultislopeMuscl(Settings.NONE);
    }

    /** With values where the line between two centroids meets their face, and minmod. */
    public static MultislopeMuscl intersection() {
        return centre().with(KIND, FaceValues.Kind.INTERSECTION);
    }

    /** The classical MUSCL scheme with van Leer's limiter, to compare with. A face with none opposite is upwinded. */
    public static MultislopeMuscl structured() {
        return centre().with(KIND, FaceValues.Kind.STRUCTURED);
    }

    /** The upwind scheme, without slopes. */
    public static MultislopeMuscl upwind() {
        return centre().with(KIND, FaceValues.Kind.UPWIND);
    }

    /** With another limiter. The multislope methods may then overshoot. */
    public MultislopeMuscl limiter(Limiter other) {
        return with(LIMITER, other);
    }

    /** With a default step in which at most this part of a cell flows out: otherwise 0.1, and 0.5 for upwind. */
    public MultislopeMuscl courant(double number) {
        return with(COURANT, Require.positive("Courant number", number));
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
    public Settings settings() {
        return settings;
    }

    @Override
    public Set<Feature> features() {
        return Features.union(
                Features.TRANSPORT,
                Features.ANY_SHAPE,
                Features.ANY_DIFFUSIVITY,
                Features.PURE_ADVECTION,
                Set.of(
                        Feature.ONE_DIMENSION,
                        Feature.TWO_DIMENSIONS,
                        Feature.THREE_DIMENSIONS,
                        Feature.HANGING_NODES,
                        Feature.CONSERVATIVE_FORM,
                        Feature.SOURCE,
                        Feature.BOUNDARY_FLUX));
    }

    /** That of the time steps; steady diffusion converges with order 2. */
    @Override
    public double order() {
        return 1;
    }

    @Override
    public Simulation<TransportSolution> start(Transport transport, int resolution) {
        requireSolvable(transport);
        return new VolumeSimulation(
                this, transport, new CellVolumes(transport.geometry().mesh(resolution)));
    }

    @Override
    public String toString() {
        return settings.describe(name());
    }
}
