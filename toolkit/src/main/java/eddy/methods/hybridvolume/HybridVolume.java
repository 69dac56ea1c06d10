package eddy.methods.hybridvolume;

import eddy.core.internal.Require;
import eddy.flow.Feature;
import eddy.flow.Flow;
import eddy.flow.FlowMethod;
import eddy.flow.FlowSolution;
import eddy.flow.Settings;
import eddy.flow.Simulation;
import eddy.mesh.Shape;
import eddy.volumes.Limiter;
import eddy.volumes.NumericalFlux;
import eddy.volumes.Reconstruction;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;

/**
 * The projection method of Busto, Ferrín, Toro and Vázquez-Cendón (2018) on triangles or tetrahedra. Explicit
 * finite volumes on the face-based dual mesh advance momentum, k, ε and species; continuous linear elements give
 * the pressure's increment.
 */
public final class HybridVolume implements FlowMethod {
    private static final Settings.Key<Reconstruction.Kind> RECONSTRUCTION =
            Settings.Key.<Reconstruction.Kind>of("reconstruction").inName();
    private static final Settings.Key<Limiter> LIMITER = Settings.Key.of("limiter");
    private static final Settings.Key<NumericalFlux> FLUX = Settings.Key.of("flux", NumericalFlux.RUSANOV);
    private static final Settings.Key<Boolean> TWO_POINT =
            Settings.Key.of("two-point diffusion", false).inName();
    private static final Settings.Key<Double> CFL = Settings.Key.of("CFL number", Double.NaN);

    private static final Settings.Key<Boolean> CONSERVATIVE = Settings.Key.of("conservative scalars", false);

    private final Settings settings;
    final boolean conservative;
    private final Reconstruction.Kind kind;
    private final Limiter limiter;
    final NumericalFlux flux;
    final boolean twoPoint;
    final double cfl;

    private HybridVolume(Settings settings) {
        this.settings = settings;
        conservative = settings.get(CONSERVATIVE);
        kind = settings.get(RECONSTRUCTION);
        limiter = settings.find(LIMITER).orElse(usualLimiter(kind));
        flux = settings.get(FLUX);
        twoPoint = settings.get(TWO_POINT);
        cfl = settings.get(CFL);
    }

    private <T> HybridVolume with(Settings.Key<T> key, T value) {
        return new HybridVolume(settings.with(key, value));
    }

    /** With this reconstruction, Rusanov's flux, and diffusion by the cells' Galerkin gradients. */
    public static HybridVolume of(Reconstruction reconstruction) {
        HybridVolume usual = new HybridVolume(Settings.NONE.with(RECONSTRUCTION, reconstruction.kind()));
        return reconstruction.limiter().equals(usual.limiter) ? usual : usual.with(LIMITER, reconstruction.limiter());
    }

    private static Limiter usualLimiter(Reconstruction.Kind kind) {
        return switch (kind) {
            case CONSTANT -> Reconstruction.constant().limiter();
            case KOLGAN -> Reconstruction.kolgan().limiter();
            case LADER -> Reconstruction.lader().limiter();
        };
    }

    /** With another numerical flux. */
    public HybridVolume flux(NumericalFlux other) {
        return with(FLUX, other);
    }

    /** With only the orthogonal part of the diffusive flux, which is consistent only on equilateral cells. */
    public HybridVolume twoPointDiffusion() {
        return with(TWO_POINT, true);
    }

    /**
     * With the paper's time step CFL L² / (2 |u| L + D), where L is a control volume's measure over its surface. L is
     * far below the cells' size, so that numbers above 1 are stable.
     */
    public HybridVolume courant(double number) {
        return with(CFL, Require.positive("CFL number", number));
    }

    /**
     * With the temperature and the species in the paper's conservative form. By default they are in advective form, as
     * the velocity is not free of divergence in each control volume, and a uniform scalar would not stay uniform.
     */
    public HybridVolume conservativeScalars() {
        return with(CONSERVATIVE, true);
    }

    @Override
    public String name() {
        return "HybridVolume(" + kind.name().toLowerCase(Locale.ROOT) + (twoPoint ? ",two-point)" : ")");
    }

    @Override
    public Settings settings() {
        return settings;
    }

    @Override
    public Set<Feature> features() {
        Set<Feature> features = Hybrids.features();
        features.addAll(List.of(Feature.THREE_DIMENSIONS, Feature.BODIES));
        return features;
    }

    @Override
    public double order() {
        return twoPoint ? 0 : kind == Reconstruction.Kind.LADER ? 2 : 1;
    }

    @Override
    public double cellReynoldsLimit() {
        return 16;
    }

    @Override
    public Optional<String> objection(Flow flow) {
        return Hybrids.objection(flow, true);
    }

    @Override
    public Simulation<FlowSolution> start(Flow flow, int resolution) {
        requireSolvable(flow);
        return new ExplicitSimulation(this, flow, flow.geometry().mesh(resolution, Shape.TRIANGLE, Shape.TETRAHEDRON));
    }

    Reconstruction reconstruction() {
        return new Reconstruction(kind, limiter);
    }

    @Override
    public String toString() {
        return settings.describe(name());
    }
}
