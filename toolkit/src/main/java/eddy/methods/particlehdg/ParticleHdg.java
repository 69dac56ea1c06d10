package eddy.methods.particlehdg;

import eddy.core.EddyException;
import eddy.core.internal.Require;
import eddy.core.internal.Text;
import eddy.flow.Feature;
import eddy.flow.Flow;
import eddy.flow.FlowMethod;
import eddy.flow.FlowSolution;
import eddy.flow.Settings;
import eddy.flow.Simulation;
import eddy.flow.internal.SlipWalls;
import eddy.flow.kit.Features;
import eddy.mesh.Shape;
import java.util.Optional;
import java.util.Set;

/**
 * Particles carry the momentum, and a hybridised discontinuous Galerkin method takes a Stokes step on triangles
 * (Maljaars, Labeur and Möller 2018). Its velocity is nearly free of divergence at every point, which keeps the
 * particles evenly spread. The solution's field "particles" counts those of each cell.
 */
public final class ParticleHdg implements FlowMethod {
    private static final Settings.Key<Integer> DEGREE =
            Settings.Key.<Integer>of("degree").inName();
    private static final Settings.Key<Double> THETA = Settings.Key.of("theta", 0.5);
    private static final Settings.Key<Double> PER_CELL = Settings.Key.of("particles per cell", 0.0);
    private static final Settings.Key<Boolean> EXTRAPOLATES = Settings.Key.of("extrapolation", false);
    private static final Settings.Key<Boolean> HYBRID =
            Settings.Key.of("hybrid", true).inName();
    private static final Settings.Key<Boolean> FLUX_FORCES = Settings.Key.of("forces by the flux", false);
    private static final Settings.Key<Long> SEED = Settings.Key.of("seed", 1L);

    private final Settings settings;
    final int degree;
    final double theta;

    /** The mean number in a cell if they are uniform and left alone, else 0. */
    final double perCell;

    final boolean extrapolates;
    final boolean hybrid;
    final boolean fluxForces;
    final long seed;

    private ParticleHdg(Settings settings) {
        this.settings = settings;
        degree = settings.get(DEGREE);
        theta = settings.get(THETA);
        perCell = settings.get(PER_CELL);
        extrapolates = settings.get(EXTRAPOLATES);
        hybrid = settings.get(HYBRID);
        fluxForces = settings.get(FLUX_FORCES);
        seed = settings.get(SEED);
    }

    private <T> ParticleHdg with(Settings.Key<T> key, T value) {
        return new ParticleHdg(settings.with(key, value));
    }

    /**
     * With polynomials of degree 1, 2 or 3. Each cell starts with six particles for each polynomial, and is refilled or
     * thinned when it has under half or over twice that, so graded meshes need no care.
     */
    public static ParticleHdg degree(int degree) {
        if (degree < 1 || degree > 3)
            throw new EddyException("The degree of ParticleHdg must be 1, 2 or 3, not " + degree + ".");
        return new ParticleHdg(Settings.NONE.with(DEGREE, degree));
    }

    /** With the paper's particles: uniform over the mesh, so many to a cell on average, and added only at inlets. */
    public ParticleHdg particlesPerCell(double mean) {
        return with(PER_CELL, Require.positive("number of particles per cell", mean));
    }

    /** With this weight of the new acceleration against the old, from 1/2 (the default) to 1. */
    public ParticleHdg theta(double weight) {
        if (!(weight >= 0.5 && weight <= 1))
            throw new EddyException("Theta must lie between 0.5 and 1, not " + Text.number(weight) + ".");
        return with(THETA, weight);
    }

    /**
     * With particles moved by the velocity extrapolated to the middle of the step. The paper's frozen one is of first
     * order.
     */
    public ParticleHdg extrapolated() {
        return with(EXTRAPOLATES, true);
    }

    /** With Taylor-Hood elements of this degree for the Stokes step, to see what a divergence does to the particles. */
    public ParticleHdg taylorHood() {
        Require.atLeast("degree of Taylor-Hood velocities", degree, 2);
        return with(HYBRID, false);
    }

    /**
     * With forces as the integral of the numerical flux, as in the paper. That is of first order; by default a wall's force
     * is the residual of its own unknowns.
     */
    public ParticleHdg fluxForces() {
        return with(FLUX_FORCES, true);
    }

    /** With other random places for the particles. */
    public ParticleHdg seed(long newSeed) {
        return with(SEED, newSeed);
    }

    @Override
    public String name() {
        return (hybrid ? "ParticleHdg" : "ParticleTaylorHood") + degree;
    }

    @Override
    public Settings settings() {
        return settings;
    }

    @Override
    public Set<Feature> features() {
        return Features.union(
                Features.UNSTEADY_FLOW, Features.ANY_SHAPE, Features.OPENINGS, Set.of(Feature.SLIP, Feature.TRACTION));
    }

    @Override
    public double order() {
        return extrapolates && theta == 0.5 ? 2 : 1;
    }

    @Override
    public Optional<String> objection(Flow flow) {
        return flow.geometry().isMesh() && flow.geometry().sample().shapes().size() > 1
                ? Optional.of("it needs a mesh of one shape of cell")
                : SlipWalls.slanted(flow);
    }

    @Override
    public Simulation<FlowSolution> start(Flow flow, int resolution) {
        requireSolvable(flow);
        return new Splitting(this, flow, flow.geometry().mesh(resolution, Shape.TRIANGLE));
    }

    @Override
    public String toString() {
        return settings.describe(name());
    }
}
