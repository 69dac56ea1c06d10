package eddy.methods.divergencefree;

import eddy.core.EddyException;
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
 * Velocities whose normal component alone is continuous, with pressures that hold all of their divergences. The
 * velocity is then free of divergence at every point, and a force that is a gradient changes only the pressure. The
 * tangential components are joined by an interior penalty, and convection is upwinded. It is implicit and of second
 * order in time, and finds steady flows by Newton's method.
 */
public final class DivergenceFree implements FlowMethod {
    private static final Settings.Key<Integer> DEGREE =
            Settings.Key.<Integer>of("degree").inName();

    private final Settings settings;

    private DivergenceFree(Settings settings) {
        this.settings = settings;
    }

    /** With the degree 2 in 2D, and 1 in 3D, where the factors of degree 2 take gigabytes for a few thousand cells. */
    public static DivergenceFree standard() {
        return new DivergenceFree(Settings.NONE);
    }

    /**
     * With velocities of this degree, 1 to 4: BDM elements on triangles and tetrahedra, Raviart-Thomas elements on
     * other meshes.
     */
    public static DivergenceFree degree(int degree) {
        if (degree < 1 || degree > 4)
            throw new EddyException("The degree of divergence-free velocities must be 1 to 4, not " + degree + ".");
        return new DivergenceFree(Settings.NONE.with(DEGREE, degree));
    }

    @Override
    public String name() {
        return "DivergenceFree" + settings.find(DEGREE).map(String::valueOf).orElse("");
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
                Features.ANY_DIFFUSIVITY,
                Set.of(Feature.THREE_DIMENSIONS, Feature.STOKES, Feature.SLIP, Feature.TRACTION, Feature.NO_VISCOSITY));
    }

    /** That of the time steps; a steady flow converges with degree + 1. */
    @Override
    public double order() {
        return 2;
    }

    @Override
    public Optional<String> objection(Flow flow) {
        return flow.geometry().sample().shapes().contains(Shape.PRISM)
                ? Optional.of("it has no element for prisms")
                : Optional.empty();
    }

    @Override
    public Simulation<FlowSolution> start(Flow flow, int resolution) {
        requireSolvable(flow);
        Mesh mesh = flow.geometry().mesh(resolution, Shape.TRIANGLE, Shape.TETRAHEDRON);
        int degree = settings.find(DEGREE).orElse(mesh.dimension() == 2 ? 2 : 1);
        boolean simplices = mesh.shapes().stream().allMatch(Shape::isSimplex);
        Space velocity = simplices ? Space.bdm(mesh, degree) : Space.raviartThomas(mesh, degree);
        Space pressure = Space.discontinuous(mesh, simplices ? degree - 1 : degree);
        FaceTerms faces = new FaceTerms(flow, velocity);
        return new MixedSimulation(
                new MixedSystem(flow, velocity, pressure, faces::all, -1).withWeakWalls(faces::traction));
    }

    @Override
    public String toString() {
        return settings.describe(name());
    }
}
