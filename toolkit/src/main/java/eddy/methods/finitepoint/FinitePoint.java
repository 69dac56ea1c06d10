package eddy.methods.finitepoint;

import eddy.core.EddyException;
import eddy.core.internal.Text;
import eddy.flow.Feature;
import eddy.flow.Flow;
import eddy.flow.FlowMethod;
import eddy.flow.ParticleSimulation;
import java.util.EnumSet;
import java.util.Set;

/**
 * The regularised Lagrangian finite point method (Fang and Parriaux, 2008): Chorin's projection on particles that move with
 * the flow, with least-squares derivatives, and remeshing onto a regular set. Each setting returns a new method.
 */
public final class FinitePoint implements FlowMethod {
    record Settings(double drift, double gamma, double jitter, long seed, boolean renews) {}

    private final Settings s;

    private FinitePoint(Settings settings) {
        s = settings;
    }

    /** On a lattice, remeshed when a particle has gone a quarter of a spacing, with γ = 1. */
    public static FinitePoint standard() {
        return new FinitePoint(new Settings(0.25, 1, 0, 0, false));
    }

    /** Remeshed when a particle has gone so many spacings, at most 0.5; with 0, at every step. */
    public FinitePoint remeshAfter(double spacings) {
        if (!(spacings >= 0 && spacings <= 0.5))
            throw new EddyException(
                    "The distance before remeshing is from 0 to 0.5 spacings, not " + Text.number(spacings) + ".");
        return new FinitePoint(new Settings(spacings, s.gamma, s.jitter, s.seed, s.renews));
    }

    /** With this weight γ, from 0 to 1, of the pressure equation in the walls' Neumann condition. */
    public FinitePoint stabilisation(double gamma) {
        if (!(gamma >= 0 && gamma <= 1))
            throw new EddyException("The stabilisation is from 0 to 1, not " + Text.number(gamma) + ".");
        return new FinitePoint(new Settings(s.drift, gamma, s.jitter, s.seed, s.renews));
    }

    /** With the regular set jittered by up to this part of a spacing. */
    public FinitePoint jittered(double fraction, long seed) {
        return new FinitePoint(new Settings(s.drift, s.gamma, fraction, seed, false));
    }

    /** With a regular set that is jittered anew at each remeshing. */
    public FinitePoint rejittered(double fraction, long seed) {
        return new FinitePoint(new Settings(s.drift, s.gamma, fraction, seed, true));
    }

    @Override
    public String name() {
        return "FinitePoint";
    }

    @Override
    public Set<Feature> features() {
        return EnumSet.of(
                Feature.TWO_DIMENSIONS,
                Feature.PERIODIC,
                Feature.BODIES,
                Feature.INITIAL_DATA,
                Feature.BODY_FORCE,
                Feature.NO_SLIP,
                Feature.MOVING_WALLS);
    }

    @Override
    public double order() {
        return 1;
    }

    @Override
    public ParticleSimulation start(Flow flow, int resolution) {
        refusal(flow).ifPresent(reason -> {
            throw new EddyException(name() + " cannot solve this problem: " + reason + ".");
        });
        return new MovingPoints(flow, resolution, s);
    }

    @Override
    public String toString() {
        return name();
    }
}
