package eddy.methods.taylorhood;

import eddy.core.EddyException;
import eddy.fem.Space;
import eddy.flow.Feature;
import eddy.flow.Flow;
import eddy.flow.FlowMethod;
import eddy.flow.FlowSolution;
import eddy.flow.Settings;
import eddy.flow.Simulation;
import eddy.flow.kit.MixedElements;
import eddy.mesh.Mesh;
import eddy.mesh.Shape;
import java.util.Set;

/**
 * Continuous velocities of degree k and pressures of degree k - 1, in 2D and 3D and on any mesh: the reference
 * method. It is implicit and of second order in time, and finds steady flows by Newton's method.
 */
public final class TaylorHood implements FlowMethod {
    private static final Settings.Key<Integer> DEGREE =
            Settings.Key.<Integer>of("degree").inName();

    private static final Settings.Key<Boolean> STABILISED =
            Settings.Key.of("stabilisation", false).inName();

    private final Settings settings;
    private final int degree;

    private TaylorHood(Settings settings) {
        this.settings = settings;
        degree = settings.get(DEGREE);
    }

    /** With velocities of this degree, 2 or more. */
    public static TaylorHood degree(int degree) {
        if (degree < 2)
            throw new EddyException("The degree of Taylor-Hood velocities must be at least 2, not " + degree + ".");
        return new TaylorHood(Settings.NONE.with(DEGREE, degree));
    }

    /**
     * With streamline upwinding and a penalty on the divergence, for cells that are too coarse for the Reynolds or
     * Péclet number. It keeps the order.
     */
    public TaylorHood stabilised() {
        return new TaylorHood(settings.with(STABILISED, true));
    }

    @Override
    public String name() {
        return "TaylorHood" + degree + (settings.get(STABILISED) ? "-stabilised" : "");
    }

    @Override
    public Settings settings() {
        return settings;
    }

    @Override
    public Set<Feature> features() {
        return MixedElements.features();
    }

    /** That of the time steps; a steady flow converges with degree + 1. */
    @Override
    public double order() {
        return 2;
    }

    @Override
    public Simulation<FlowSolution> start(Flow flow, int resolution) {
        requireSolvable(flow);
        Mesh mesh = flow.geometry().mesh(resolution, Shape.TRIANGLE, Shape.HEXAHEDRON);
        MixedElements pair = MixedElements.of(Space.lagrange(mesh, degree).vector(), Space.lagrange(mesh, degree - 1));
        return (settings.get(STABILISED) ? pair.stabilised() : pair).start(flow);
    }

    @Override
    public String toString() {
        return settings.describe(name());
    }
}
