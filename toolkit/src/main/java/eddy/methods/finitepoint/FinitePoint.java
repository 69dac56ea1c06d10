package eddy.methods.finitepoint;

import eddy.core.EddyException;
import eddy.core.internal.Text;
import eddy.flow.Feature;
import eddy.flow.Flow;
import eddy.flow.FlowMethod;
import eddy.flow.ParticleSimulation;
import eddy.flow.Settings;
import eddy.flow.kit.Features;
import java.util.Set;

/**
 * The regularised Lagrangian finite point method (Fang and Parriaux, 2008): Chorin's projection on particles that
 * move with the flow, with least-squares derivatives, and remeshing onto a regular set. Each setting returns a new
 * method.
 */
public final class FinitePoint implements FlowMethod {
    private static final Settings.Key<Double> DRIFT = Settings.Key.of("remeshing distance", 0.25);
    private static final Settings.Key<Double> GAMMA = Settings.Key.of("stabilisation", 1.0);
    private static final Settings.Key<Double> JITTER = Settings.Key.of("jitter", 0.0);
    private static final Settings.Key<Long> SEED = Settings.Key.of("seed", 0L);
    private static final Settings.Key<Boolean> RENEWS = Settings.Key.of("new jitter at each remeshing", false);

    private final Settings settings;
    final double drift;
    final double gamma;
    final double jitter;
    final long seed;
    final boolean renews;

    private FinitePoint(Settings settings) {
        this.settings = settings;
        drift = settings.get(DRIFT);
        gamma = settings.get(GAMMA);
        jitter = settings.get(JITTER);
        seed = settings.get(SEED);
        renews = settings.get(RENEWS);
    }

    private <T> FinitePoint with(Settings.Key<T> key, T value) {
        return new FinitePoint(settings.with(key, value));
    }

    /** On a lattice, remeshed when a particle has gone a quarter of a spacing, with γ = 1. */
    public static FinitePoint standard() {
        return new FinitePoint(Settings.NONE);
    }

    /** Remeshed when a particle has gone so many spacings, at most 0.5; with 0, at every step. */
    public FinitePoint remeshAfter(double spacings) {
        if (!(spacings >= 0 && spacings <= 0.5))
            throw new EddyException(
                    "The distance before remeshing is from 0 to 0.5 spacings, not " + Text.number(spacings) + ".");
        return with(DRIFT, spacings);
    }

    /** With this weight γ, from 0 to 1, of the pressure equation in the walls' Neumann condition. */
    public FinitePoint stabilisation(double gamma) {
        if (!(gamma >= 0 && gamma <= 1))
            throw new EddyException("The stabilisation is from 0 to 1, not " + Text.number(gamma) + ".");
        return with(GAMMA, gamma);
    }

    /** With the regular set jittered by up to this part of a spacing. */
    public FinitePoint jittered(double fraction, long seed) {
        return with(JITTER, fraction).with(SEED, seed).with(RENEWS, false);
    }

    /** With a regular set that is jittered anew at each remeshing. */
    public FinitePoint rejittered(double fraction, long seed) {
        return jittered(fraction, seed).with(RENEWS, true);
    }

    @Override
    public String name() {
        return "FinitePoint";
    }

    @Override
    public Settings settings() {
        return settings;
    }

    @Override
    public Set<Feature> features() {
        return Features.union(Features.UNSTEADY_FLOW, Set.of(Feature.BODIES));
    }

    @Override
    public double order() {
        return 1;
    }

    @Override
    public ParticleSimulation start(Flow flow, int resolution) {
        requireSolvable(flow);
        return new MovingPoints(flow, resolution, this);
    }

    @Override
    public String toString() {
        return settings.describe(name());
    }
}
