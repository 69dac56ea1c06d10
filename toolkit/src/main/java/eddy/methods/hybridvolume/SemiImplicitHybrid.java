package eddy.methods.hybridvolume;

import eddy.core.EddyException;
import eddy.flow.Feature;
import eddy.flow.Flow;
import eddy.flow.FlowMethod;
import eddy.flow.FlowSolution;
import eddy.flow.KEpsilon;
import eddy.flow.Settings;
import eddy.flow.Simulation;
import eddy.mesh.Mesh;
import eddy.mesh.Shape;
import eddy.volumes.Limiter;
import eddy.volumes.NumericalFlux;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * The splitting method of Busto, Dumbser and Río-Martín (2021) for turbulent and non-Newtonian flows in 2D:
 * explicit finite volumes for convection, implicit diffusion, a projection by finite elements, and the sources of k
 * and ε in logarithms, which keeps both positive. It is of second order in space and of first order in time.
 */
public final class SemiImplicitHybrid implements FlowMethod {
    private static final Settings.Key<Boolean> CARTESIAN =
            Settings.Key.of("Cartesian grid", false).inName();
    private static final Settings.Key<Limiter> LIMITER = Settings.Key.of("limiter");
    private static final Settings.Key<NumericalFlux> FLUX = Settings.Key.of("flux", NumericalFlux.RUSANOV);
    private static final Settings.Key<Boolean> THIN_LAYERS = Settings.Key.of("thin layers", false);

    private static final Settings.Key<Boolean> CONSERVATIVE = Settings.Key.of("conservative scalars", false);

    private final Settings settings;
    final boolean conservative;
    private final boolean cartesian;
    final Limiter limiter;
    final NumericalFlux flux;
    final boolean thinLayers;

    private SemiImplicitHybrid(Settings settings) {
        this.settings = settings;
        conservative = settings.get(CONSERVATIVE);
        cartesian = settings.get(CARTESIAN);
        limiter = settings.find(LIMITER).orElse(cartesian ? Limiter.MINMOD : Limiter.NONE);
        flux = settings.get(FLUX);
        thinLayers = settings.get(THIN_LAYERS);
    }

    private <T> SemiImplicitHybrid with(Settings.Key<T> key, T value) {
        return new SemiImplicitHybrid(settings.with(key, value));
    }

    /**
     * On triangles: LADER with fixed stencils and Rusanov's flux on the dual mesh, and diffusion by linear elements.
     */
    public static SemiImplicitHybrid triangles() {
        return new SemiImplicitHybrid(Settings.NONE);
    }

    /** On upright rectangles of any sizes: MUSCL-Hancock with minmod, and diffusion by finite volumes. */
    public static SemiImplicitHybrid cartesian() {
        return new SemiImplicitHybrid(Settings.NONE.with(CARTESIAN, true));
    }

    /** With another limiter. */
    public SemiImplicitHybrid limiter(Limiter other) {
        return with(LIMITER, other);
    }

    /** On triangles, with another numerical flux. */
    public SemiImplicitHybrid flux(NumericalFlux other) {
        if (cartesian)
            throw new EddyException(
                    "A Cartesian grid has one velocity on each face, and upwinds by it. Choose a flux with triangles().");
        return with(FLUX, other);
    }

    /**
     * On a Cartesian grid, with two additions that very flat cells need. A second projection makes the faces'
     * velocities free of divergence in each cell, which the paper assumes and does not ensure. And the stress takes
     * each face's own difference of velocities, as the corner gradients let neighbouring columns of cells drift apart.
     */
    public SemiImplicitHybrid thinLayers() {
        if (!cartesian)
            throw new EddyException("The additions for thin layers are for a Cartesian grid. Start from cartesian().");
        return with(THIN_LAYERS, true);
    }

    /**
     * With the temperature and the species in the paper's conservative form. By default they are in advective form, as
     * the velocity is not free of divergence in each control volume, and a uniform scalar would not stay uniform.
     */
    public SemiImplicitHybrid conservativeScalars() {
        return with(CONSERVATIVE, true);
    }

    @Override
    public String name() {
        return "SemiImplicitHybrid(" + (cartesian ? "cartesian" : "triangles") + ")";
    }

    @Override
    public Settings settings() {
        return settings;
    }

    @Override
    public Set<Feature> features() {
        Set<Feature> features = Hybrids.features();
        features.addAll(List.of(Feature.NON_NEWTONIAN, Feature.WALL_DAMPING));
        // Corner gradients do not see a chequerboard, which only the upwinding damps.
        if (cartesian) features.remove(Feature.STOKES);
        else features.add(Feature.BODIES);
        return features;
    }

    @Override
    public double order() {
        return 1;
    }

    @Override
    public double cellReynoldsLimit() {
        return cartesian ? 11 : 24;
    }

    @Override
    public Optional<String> objection(Flow flow) {
        if (cartesian
                && flow.geometry().isMesh()
                && !CartesianGrid.fits(flow.geometry().sample()))
            return Optional.of("it needs rectangles whose sides follow the axes");
        KEpsilon model = flow.turbulence().orElse(KEpsilon.standard());
        if (model.constants().c1() < 1 || model.constants().c2() < 1)
            return Optional.of("its step for the sources of k and epsilon needs C1 and C2 of at least 1");
        if (model.isDamped() && flow.viscosity() == 0)
            return Optional.of("the damping at walls needs a positive viscosity");
        return Hybrids.objection(flow, !cartesian);
    }

    @Override
    public Simulation<FlowSolution> start(Flow flow, int resolution) {
        requireSolvable(flow);
        Mesh mesh = flow.geometry().mesh(resolution, cartesian ? Shape.QUADRILATERAL : Shape.TRIANGLE);
        return cartesian ? new CartesianSimulation(this, flow, mesh) : new TriangleSimulation(this, flow, mesh);
    }

    @Override
    public String toString() {
        return settings.describe(name());
    }
}
