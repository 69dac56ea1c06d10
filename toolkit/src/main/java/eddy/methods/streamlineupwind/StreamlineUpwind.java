package eddy.methods.streamlineupwind;

import eddy.core.internal.Require;
import eddy.fem.Space;
import eddy.flow.Feature;
import eddy.flow.Settings;
import eddy.flow.Simulation;
import eddy.flow.Transport;
import eddy.flow.TransportMethod;
import eddy.flow.TransportSolution;
import eddy.flow.kit.Features;
import eddy.mesh.Mesh;
import java.util.Optional;
import java.util.Set;

/**
 * Streamline-upwind Petrov-Galerkin finite elements (Brooks and Hughes 1982), in 1D, 2D and 3D and on any mesh: the
 * reference method for transport. It is implicit and of second order in time, and solves for steady states
 * directly.
 */
public final class StreamlineUpwind implements TransportMethod {
    private static final Settings.Key<Integer> DEGREE =
            Settings.Key.<Integer>of("degree").inName();

    private final Settings settings;
    private final int degree;

    private StreamlineUpwind(Settings settings) {
        this.settings = settings;
        degree = settings.get(DEGREE);
    }

    /** With continuous elements of this degree. */
    public static StreamlineUpwind degree(int degree) {
        return new StreamlineUpwind(
                Settings.NONE.with(DEGREE, Require.atLeast("degree of streamline-upwind elements", degree, 1)));
    }

    @Override
    public String name() {
        return "StreamlineUpwind" + degree;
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
                        Feature.CONSERVATIVE_FORM,
                        Feature.HEAT_CAPACITY,
                        Feature.BOUNDARY_TRANSFER,
                        Feature.SOURCE,
                        Feature.BOUNDARY_FLUX));
    }

    @Override
    public Optional<String> objection(Transport transport) {
        return transport.isConservative() && transport.features().contains(Feature.HEAT_CAPACITY)
                ? Optional.of("it takes a heat capacity in advective form only")
                : Optional.empty();
    }

    /** That of the time steps; a steady state converges with between degree + 1/2 and degree + 1. */
    @Override
    public double order() {
        return Math.min(2, degree + 0.5);
    }

    @Override
    public Simulation<TransportSolution> start(Transport transport, int resolution) {
        requireSolvable(transport);
        Mesh mesh = transport.geometry().mesh(resolution);
        return new UpwindSimulation(transport, new UpwindForms(transport, Space.lagrange(mesh, degree), degree));
    }

    @Override
    public String toString() {
        return settings.describe(name());
    }
}
