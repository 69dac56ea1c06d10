package eddy.methods.spectralsph;

import eddy.core.EddyException;
import eddy.core.internal.Text;
import eddy.flow.Feature;
import eddy.flow.Flow;
import eddy.flow.FlowMethod;
import eddy.flow.ParticleSimulation;
import eddy.flow.Settings;
import eddy.flow.kit.Features;
import eddy.particles.Kernel;
import java.util.Set;

/**
 * Incompressible SPH on a fixed lattice, with the pressure equation solved by Fourier and cosine transforms
 * (Fourtakas, Rogers and Nasar, 2021). Walls are mirrors. Each setting returns a new method.
 */
public final class SpectralSph implements FlowMethod {
    /** How the pressure equation is solved. */
    public enum Pressure {
        /** By transforms, with the exact eigenvalues. */
        SPECTRAL,
        /** By transforms, with the eigenvalues of fourth-order differences. */
        FOURTH_ORDER,
        /** With the SPH Laplacian, by Bi-CGSTAB to 1e-10. */
        ITERATIVE
    }

    private static final Settings.Key<Kernel> KERNEL =
            Settings.Key.<Kernel>of("kernel").inName();
    private static final Settings.Key<Double> SMOOTHING = Settings.Key.of("smoothing length", 1.3);
    private static final Settings.Key<Boolean> EULER = Settings.Key.of("Euler steps", false);
    private static final Settings.Key<Boolean> DIVERGENCE_FORM = Settings.Key.of("the divergence form", false);
    private static final Settings.Key<Pressure> PRESSURE = Settings.Key.of("pressure solver", Pressure.SPECTRAL);

    private final Settings settings;
    final Kernel kernel;
    final double smoothing;
    final boolean euler;
    final boolean conservative;
    final Pressure pressure;

    private SpectralSph(Settings settings) {
        this.settings = settings;
        kernel = settings.get(KERNEL);
        smoothing = settings.get(SMOOTHING);
        euler = settings.get(EULER);
        conservative = settings.get(DIVERGENCE_FORM);
        pressure = settings.get(PRESSURE);
    }

    private <T> SpectralSph with(Settings.Key<T> key, T value) {
        return new SpectralSph(settings.with(key, value));
    }

    /**
     * With this kernel, h = 1.3 spacings, third-order Runge-Kutta steps, convection as (u·∇)u and a spectral pressure.
     */
    public static SpectralSph kernel(Kernel kernel) {
        return new SpectralSph(Settings.NONE.with(KERNEL, kernel));
    }

    /** With a smoothing length of so many spacings, from 1 to 10. */
    public SpectralSph smoothing(double spacings) {
        if (!(spacings >= 1 && spacings <= 10))
            throw new EddyException(
                    "The smoothing length is from 1 to 10 spacings, not " + Text.number(spacings) + ".");
        return with(SMOOTHING, spacings);
    }

    /** With Euler's step and one projection. */
    public SpectralSph firstOrder() {
        return with(EULER, true);
    }

    /** With convection as ∇·(u u), which lasts longer without viscosity. */
    public SpectralSph divergenceForm() {
        return with(DIVERGENCE_FORM, true);
    }

    /** With another pressure solver. */
    public SpectralSph pressure(Pressure solver) {
        return with(PRESSURE, solver);
    }

    @Override
    public String name() {
        return "SpectralSph-" + kernel.toString().replaceAll("\\s", "");
    }

    @Override
    public Settings settings() {
        return settings;
    }

    @Override
    public Set<Feature> features() {
        return Features.union(Features.UNSTEADY_FLOW, Set.of(Feature.STOKES, Feature.NO_VISCOSITY, Feature.SLIP));
    }

    /** The order with walls. In a periodic box, G4 with Runge-Kutta steps has order 4. */
    @Override
    public double order() {
        return euler ? 1 : 2;
    }

    @Override
    public ParticleSimulation start(Flow flow, int resolution) {
        requireSolvable(flow);
        return new SphSimulation(flow, resolution, this);
    }

    @Override
    public String toString() {
        return settings.describe(name());
    }
}
