package eddy.methods.crouzeixraviart;

import eddy.flow.Feature;
import eddy.flow.Flow;
import eddy.flow.FlowMethod;
import eddy.flow.FlowSolution;
import eddy.flow.Settings;
import eddy.flow.Simulation;
import eddy.flow.internal.SlipWalls;
import eddy.flow.kit.Features;
import eddy.mesh.Mesh;
import eddy.mesh.Shape;
import java.util.Optional;
import java.util.Set;

/**
 * Flow on triangles with the velocity's unknowns on the edges, and three ways to take the pressure gradient, after
 * Chénier, Jamelot, Le Potier and Peitavy, "Improved Crouzeix-Raviart scheme for the Stokes and Navier-Stokes
 * problem". They differ in the spurious flow that a gradient force drives. Convection is by centred finite volumes
 * around the edges. Steady flows are found by Newton's method; time steps are Euler's, implicit but for convection.
 */
public final class CrouzeixRaviart implements FlowMethod {
    /** How the pressure acts on the velocity. */
    enum Gradient {
        CLASSICAL,
        ENRICHED,
        MULTIPOINT
    }

    private static final Settings.Key<Gradient> GRADIENT =
            Settings.Key.of("gradient", Gradient.CLASSICAL).inName();

    private final Settings settings;
    private final Gradient gradient;

    private CrouzeixRaviart(Settings settings) {
        this.settings = settings;
        gradient = settings.get(GRADIENT);
    }

    /** With one pressure in each cell; the paper's CR. The spurious flow is of size h²/ν. */
    public static CrouzeixRaviart classical() {
        return new CrouzeixRaviart(Settings.NONE.with(GRADIENT, Gradient.CLASSICAL));
    }

    /**
     * With a continuous linear pressure added, as in the code TrioCFD; the paper's Trio. The spurious flow is of size
     * h⁴/ν.
     */
    public static CrouzeixRaviart enriched() {
        return new CrouzeixRaviart(Settings.NONE.with(GRADIENT, Gradient.ENRICHED));
    }

    /**
     * With one pressure in each cell and its gradient from multipoint fluxes; the paper's Mps. The spurious flow is of
     * size h³/ν.
     */
    public static CrouzeixRaviart multipoint() {
        return new CrouzeixRaviart(Settings.NONE.with(GRADIENT, Gradient.MULTIPOINT));
    }

    @Override
    public String name() {
        return switch (gradient) {
            case CLASSICAL -> "CrouzeixRaviart";
            case ENRICHED -> "CrouzeixRaviartEnriched";
            case MULTIPOINT -> "CrouzeixRaviartMultipoint";
        };
    }

    @Override
    public Settings settings() {
        return settings;
    }

    @Override
    public Set<Feature> features() {
        Set<Feature> features = Features.union(
                Features.UNSTEADY_FLOW, Features.ANY_SHAPE, Features.OPENINGS, Set.of(Feature.STOKES, Feature.SLIP));
        if (gradient != Gradient.MULTIPOINT) features.add(Feature.TRACTION);
        return features;
    }

    /** That of the time steps; a steady flow converges with order 2. */
    @Override
    public double order() {
        return 1;
    }

    @Override
    public Optional<String> objection(Flow flow) {
        return flow.geometry().isMesh() && !flow.geometry().sample().shapes().equals(Set.of(Shape.TRIANGLE))
                ? Optional.of("it needs a mesh of triangles, which triangulated() makes of quadrilaterals")
                : SlipWalls.slanted(flow);
    }

    @Override
    public Simulation<FlowSolution> start(Flow flow, int resolution) {
        requireSolvable(flow);
        Mesh mesh = flow.geometry().mesh(resolution, Shape.QUADRILATERAL);
        if (mesh.shape(0) == Shape.QUADRILATERAL) mesh = mesh.triangulated();
        mesh = mesh.straight();
        return new EdgeSimulation(new EdgeSystem(flow, mesh, gradient));
    }

    @Override
    public String toString() {
        return settings.describe(name());
    }
}
