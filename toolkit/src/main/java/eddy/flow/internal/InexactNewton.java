package eddy.flow.internal;

import eddy.core.NotFiniteException;
import eddy.core.Progress;
import eddy.core.internal.Text;
import eddy.linalg.Anderson;
import eddy.linalg.Vectors;
import java.util.Arrays;

/**
 * Finds a large steady flow with few and rough linear solves. It first approaches the solution by corrections that lie
 * halfway between Picard's and Newton's, which converge from far away and are easy for GMRES. Where even these grow,
 * each becomes an implicit step in a pseudo-time. Newton's method then finishes.
 */
final class InexactNewton {
    /** The corrections of both stages together, after which it gives up. */
    private static final int CORRECTIONS = 50;
    /** The error that may be left, as a part of the solution. */
    private static final double TOLERANCE = 1e-8;
    /** Below this Reynolds number Newton's method is tried at once. */
    private static final double NEAR_STOKES = 100;
    /** The approach ends with a correction of this part of the solution. */
    private static final double NEAR = 0.03;
    /** A step this many times as long as the flow's own time counts as endless. */
    private static final double ENDLESS = 10;
    /** The part of the residual that GMRES leaves: in the approach, and at most and at least in Newton's method. */
    private static final double ROUGH = 0.2, LOOSE = 0.1, TIGHT = 1e-3;
    /** A Jacobian is kept while the residual that it does not foresee is below this part. */
    private static final double QUICK = 0.05;

    /** Corrections below this size are nearly linear, and are mixed with so many earlier ones. */
    private static final double FAR = 0.3;

    private static final int DEPTH = 4;
    /** A correction may be so many times the one before, and a step of the flow's own time is about this much shorter than an endless one. */
    private static final double GROWTH = 1.5, SHORTENING = 4;

    private final MixedSystem system;
    private final double[] residual, correction;
    /** The flow's speed over its size. */
    private final double ownRate;

    private final double reynolds;
    private int corrections;

    InexactNewton(MixedSystem system) {
        this.system = system;
        residual = new double[system.x.length];
        correction = new double[system.x.length];
        double size = Math.cbrt(system.space.mesh().measure());
        ownRate = system.flow.speed() / size;
        reynolds = system.flow.convects() ? system.flow.speed() * size / system.flow.typicalViscosity() : 0;
    }

    /** Turns a state with the boundary values into the steady one, or returns false. */
    boolean solve(double[] x) {
        try (Progress progress = Progress.start("Steady flow")) {
            if (reynolds <= NEAR_STOKES && finish(x, progress)) return true;
            for (double near = NEAR; approach(x, near, progress); near /= 3) if (finish(x, progress)) return true;
            return false;
        } catch (NotFiniteException e) {
            return false;
        } finally {
            setStep(x, 0);
            system.newtonShare = 1;
        }
    }

    private boolean approach(double[] x, double near, Progress progress) {
        // With nothing to hold it back, buoyancy would start the fluid far too fast.
        double rate = system.flow.buoyancy().isZero() ? 0 : ownRate, before = Double.POSITIVE_INFINITY;
        system.newtonShare = 0.5;
        Anderson mixing = new Anderson(DEPTH);
        while (corrections < CORRECTIONS) {
            setStep(x, rate);
            system.residual(x, residual);
            boolean solved = correct(linearised(x), ROUGH);
            if (!solved && !system.solver.forgivesStall()) return false;
            // A short step changes little however far the solution is.
            double size = solved ? apply(x, progress) * (1 + SHORTENING * rate / ownRate) : Double.POSITIVE_INFINITY;
            if (size < near) return true;
            boolean grows = !(size < GROWTH * before);
            if (grows || rate > 0 || size > FAR) mixing.forget();
            else mixing.improve(x, Arrays.copyOf(correction, system.starts()[MixedSystem.PRESSURE]));
            before = grows ? Double.POSITIVE_INFINITY : Math.min(size, GROWTH * before);
            rate = grows ? Math.max(3 * rate, ownRate) : rate / 2;
            if (rate < ownRate / ENDLESS) rate = 0;
        }
        return false;
    }

    /** Newton's method. If its corrections do not shrink, it puts the state back. */
    private boolean finish(double[] x, Progress progress) {
        double[] start = x.clone();
        setStep(x, 0);
        system.newtonShare = 1;
        system.residual(x, residual);
        MixedSolver.Inexact inverse = null;
        double tolerance = LOOSE, before = Double.POSITIVE_INFINITY;
        while (corrections < CORRECTIONS) {
            if (Vectors.maxNorm(residual) == 0) return true;
            if (inverse == null) inverse = linearised(x);
            if (!correct(inverse, tolerance)) {
                system.solver.forgivesStall();
                break;
            }
            double whole = inverse.norm(residual), size = apply(x, progress);
            system.residual(x, residual);
            double left = inverse.norm(residual) / whole, unforeseen = inverse.unforeseen(residual) / whole;
            // The error can be some times larger than the residual suggests.
            double error = size * Math.min(1, 3 * left);
            if (error <= TOLERANCE) return true;
            if (!(size < before)) break;
            before = size;
            if (unforeseen > QUICK) inverse = null;
            tolerance = Math.min(LOOSE, Math.max(Math.max(TIGHT, unforeseen / 3), TOLERANCE / error / 3));
        }
        System.arraycopy(start, 0, x, 0, x.length);
        return false;
    }

    private MixedSolver.Inexact linearised(double[] x) {
        return system.solver.inverse(system.jacobian(x), x, system.typicalUnknown(), true);
    }

    private boolean correct(MixedSolver.Inexact inverse, double tolerance) {
        corrections++;
        return inverse.solve(residual, correction, tolerance);
    }

    /** Applies the correction, and returns its size beside the state's. */
    private double apply(double[] x, Progress progress) {
        Vectors.add(x, -1, correction);
        double size = system.relativeSize(correction, x);
        progress.stage("correction " + corrections + ", of size " + Text.number(size, 2));
        return size;
    }

    /** Makes the equations those of an implicit step from a state. The rate is one over its length. */
    private void setStep(double[] from, double rate) {
        system.rate = rate;
        if (rate == 0) Arrays.fill(system.past, 0);
        else Vectors.combine(system.past, -rate, from, 0, from);
    }
}
