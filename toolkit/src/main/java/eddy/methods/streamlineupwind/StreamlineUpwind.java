package eddy.methods.streamlineupwind;

import eddy.core.internal.Require;
import eddy.fem.Space;
import eddy.flow.Feature;
import eddy.flow.Simulation;
import eddy.flow.Transport;
import eddy.flow.TransportMethod;
import eddy.flow.TransportSolution;
import eddy.mesh.Mesh;
import java.util.EnumSet;
import java.util.Set;

/**
 * Streamline-upwind Petrov-Galerkin finite elements (Brooks and Hughes 1982), in 1D, 2D and 3D and on any mesh: the
 * reference method for transport. It is implicit and of second order in time, and solves for steady states directly.
 */
public final class StreamlineUpwind implements TransportMethod {
    private final int degree;

    private StreamlineUpwind(int degree) {
        this.degree = degree;
    }

    /** With continuous elements of this degree. */
    public static StreamlineUpwind degree(int degree) {
        return new StreamlineUpwind(Require.atLeast("degree of streamline-upwind elements", degree, 1));
    }

    @Override
    public String name() {
        return "StreamlineUpwind" + degree;
    }

    @Override
    public Set<Feature> features() {
        return EnumSet.of(
                Feature.ONE_DIMENSION,
                Feature.TWO_DIMENSIONS,
                Feature.THREE_DIMENSIONS,
                Feature.MESH,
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

    /** That of the time steps; a steady state converges with between degree + 1/2 and degree + 1. */
    @Override
    public double order() {
        return Math.min(2, degree + 0.5);
    }

    @Override
    public Simulation<TransportSolution> start(Transport transport, int resolution) {
        Mesh mesh = transport.geometry().mesh(resolution);
        return new UpwindSimulation(transport, new UpwindForms(transport, Space.lagrange(mesh, degree), degree));
    }

    @Override
    public String toString() {
        return name();
    }
}
