package eddy.methods.spectralsph;

import eddy.core.EddyException;
import eddy.core.internal.Text;
import eddy.flow.Feature;
import eddy.flow.Flow;
import eddy.flow.FlowMethod;
import eddy.flow.ParticleSimulation;
import eddy.particles.Kernel;
import java.util.EnumSet;
import java.util.Set;

/**
 * Incompressible SPH on a fixed lattice, with the pressure equation solved by Fourier and cosine transforms (Fourtakas,
 * Rogers and Nasar, 2021). Walls are mirrors. Each setting returns a new method.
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

    record Settings(Kernel kernel, double smoothing, boolean rungeKutta, boolean conservative, Pressure pressure) {}

    private final Settings s;

    private SpectralSph(Settings settings) {
        s = settings;
    }

    /** With this kernel, h = 1.3 spacings, third-order Runge-Kutta steps, convection as (u·∇)u and a spectral pressure. */
    public static SpectralSph kernel(Kernel kernel) {
        return new SpectralSph(new Settings(kernel, 1.3, true, false, Pressure.SPECTRAL));
    }

    /** With a smoothing length of so many spacings, from 1 to 10. */
    public SpectralSph smoothing(double spacings) {
        if (!(spacings >= 1 && spacings <= 10))
            throw new EddyException(
                    "The smoothing length is from 1 to 10 spacings, not " + Text.number(spacings) + ".");
        return new SpectralSph(new Settings(s.kernel, spacings, s.rungeKutta, s.conservative, s.pressure));
    }

    /** With Euler's step and one projection. */
    public SpectralSph firstOrder() {
        return new SpectralSph(new Settings(s.kernel, s.smoothing, false, s.conservative, s.pressure));
    }

    /** With convection as ∇·(u u), which lasts longer without viscosity. */
    public SpectralSph divergenceForm() {
        return new SpectralSph(new Settings(s.kernel, s.smoothing, s.rungeKutta, true, s.pressure));
    }

    /** With another pressure solver. */
    public SpectralSph pressure(Pressure solver) {
        return new SpectralSph(new Settings(s.kernel, s.smoothing, s.rungeKutta, s.conservative, solver));
    }

    @Override
    public String name() {
        return "SpectralSph-" + s.kernel.toString().replaceAll("\\s", "");
    }

    @Override
    public Set<Feature> features() {
        return EnumSet.of(
                Feature.TWO_DIMENSIONS,
                Feature.PERIODIC,
                Feature.INITIAL_DATA,
                Feature.BODY_FORCE,
                Feature.STOKES,
                Feature.NO_VISCOSITY,
                Feature.NO_SLIP,
                Feature.MOVING_WALLS,
                Feature.SLIP);
    }

    /** The order with walls. In a periodic box, G4 with Runge-Kutta steps has order 4. */
    @Override
    public double order() {
        return s.rungeKutta ? 2 : 1;
    }

    @Override
    public ParticleSimulation start(Flow flow, int resolution) {
        refusal(flow).ifPresent(reason -> {
            throw new EddyException(name() + " cannot solve this problem: " + reason + ".");
        });
        return new SphSimulation(flow, resolution, s);
    }

    @Override
    public String toString() {
        return name();
    }
}
