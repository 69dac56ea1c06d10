package eddy.flow.internal;

import eddy.core.EddyException;
import eddy.core.NotFiniteException;
import eddy.fem.FlowBlocks;
import eddy.fem.Space;
import eddy.linalg.ConvergenceException;
import eddy.linalg.Operator;
import eddy.linalg.Preconditioner;
import eddy.linalg.RecyclingGmres;
import eddy.linalg.SaddlePoint;
import eddy.linalg.SingularMatrixException;
import eddy.linalg.SparseMatrix;
import eddy.linalg.Vectors;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Finds the corrections of a large 3D {@link MixedSystem} by GMRES with {@link SaddlePoint}. They are inexact, which
 * the iteration around them makes up for. Once GMRES has stalled, the direct solver takes over for good.
 */
final class MixedSolver {
    /** The unknowns above which iteration pays. Time steps share their factors, so there it is mostly for the memory. */
    private static final int LARGE_STEADY = 25_000, LARGE_UNSTEADY = 80_000;

    /** The part of the residual that a correction leaves. */
    private static final double STEADY_TOLERANCE = 1e-2, STEP_TOLERANCE = 1e-3;

    /** From so many unknowns on, memory is worth a collection for each Jacobian. */
    private static final int HUGE = 500_000;

    private static final int ITERATIONS = 600;
    /** GMRES keeps as many directions as have this many numbers in all, within these bounds. */
    private static final int NUMBERS = 30_000_000, FEWEST_DIRECTIONS = 45, MOST_DIRECTIONS = 300;
    /** So many stalls are put down to a state that is far from the solution. */
    private static final int FORGIVEN = 3;

    /** Whether the direct solver has taken over. */
    boolean direct;
    /** The unknowns above which it iterates, and its limit of iterations, which tests lower. */
    int largeSteady = LARGE_STEADY, largeUnsteady = LARGE_UNSTEADY, limit = ITERATIONS;
    /** The solves and the iterations so far. */
    int solves, iterations;

    private final Space space;
    private final boolean[] fixed;
    private final boolean suits;
    private @Nullable FlowBlocks blocks;
    private RecyclingGmres.Store store = new RecyclingGmres.Store();

    private boolean mayGiveUp;
    private int stalls;

    /** For a space and its given unknowns; it never iterates unless that is allowed. */
    MixedSolver(Space space, boolean[] fixed, boolean allowed) {
        this.space = space;
        this.fixed = fixed;
        suits = allowed && suits(space);
    }

    static boolean suits(Space space) {
        return space.mesh().dimension() == 3 && FlowBlocks.suits(space);
    }

    boolean iterates(boolean steady) {
        return suits && !direct && space.size() > (steady ? largeSteady : largeUnsteady);
    }

    /** Whether the caller has an easier problem to try, so that a stall may end in a {@link ConvergenceException}. */
    void mayGiveUp(boolean may) {
        mayGiveUp = may;
    }

    /** Counts a stall, and tells whether GMRES may still be tried on an easier problem. */
    boolean forgivesStall() {
        return ++stalls <= FORGIVEN;
    }

    /** Lets the direct solver take over if GMRES has ever stalled, and tells whether that is a change. */
    boolean turnDirectIfStalled() {
        if (direct || stalls == 0) return false;
        direct = true;
        return true;
    }

    /** The inexact inverse of the Jacobian at a state. The matrix must stay as it is while that is used, which is until the next call. */
    Inexact inverse(SparseMatrix jacobian, double[] state, double typicalSpeed, boolean steady) {
        return new Inexact(jacobian, state.clone(), typicalSpeed, steady);
    }

    final class Inexact implements Operator {
        private final SparseMatrix jacobian;
        private final double[] state, rightSide;
        private final double speed;
        private final boolean steady;
        private @Nullable SaddlePoint preconditioner;
        private @Nullable RecyclingGmres gmres;
        private @Nullable Operator factors;

        Inexact(SparseMatrix jacobian, double[] state, double typicalSpeed, boolean steady) {
            this.jacobian = jacobian;
            this.state = state;
            this.steady = steady;
            rightSide = new double[state.length];
            double fastest = Vectors.maxNorm(
                    Arrays.copyOf(state, space.part(MixedSystem.VELOCITY).size()));
            speed = Math.max(typicalSpeed, fastest);
        }

        @Override
        public void apply(double[] b, double[] x) {
            System.arraycopy(b, 0, rightSide, 0, b.length);
            if (!direct) {
                if (!Double.isFinite(Vectors.maxNorm(b))) throw new NotFiniteException("The residual is not finite.");
                if (solve(rightSide, x, steady ? STEADY_TOLERANCE : STEP_TOLERANCE)) return;
                if (forgivesStall() && mayGiveUp)
                    throw new ConvergenceException(
                            "GMRES",
                            gmres == null ? new double[0] : gmres.residuals(),
                            "Start nearer to the solution.");
                direct = true;
                gmres = null;
                store = new RecyclingGmres.Store();
                preconditioner = null;
            }
            if (factors == null) factors = factorise();
            factors.apply(rightSide, x);
        }

        /** The norm in which the last solve has measured its residual. */
        double norm(double[] r) {
            return Objects.requireNonNull(gmres).norm(r);
        }

        /** In that norm, how far a residual is from the one that the last solve has foreseen. */
        double unforeseen(double[] r) {
            return Objects.requireNonNull(gmres).distanceFromResidual(r);
        }

        /** By GMRES alone; false if that stalls. */
        boolean solve(double[] b, double[] x, double tolerance) {
            if (blocks == null) blocks = new FlowBlocks(space, fixed);
            // Java would rather grow its heap than take back the last preconditioner, which has a gigabyte for a
            // million unknowns.
            if (preconditioner == null && steady && x.length > HUGE) System.gc();
            try {
                if (preconditioner == null) preconditioner = blocks.of(jacobian);
            } catch (SingularMatrixException e) {
                return false;
            }
            // A time step recycles nothing, as a checkpoint would have to hold the directions.
            if (gmres == null || !steady) {
                int room = Math.max(FEWEST_DIRECTIONS, Math.min(MOST_DIRECTIONS, NUMBERS / x.length));
                gmres = new RecyclingGmres(
                        preconditioner.matrix(), preconditioner, preconditioner.weights(speed, state, b), room, store);
            }
            boolean converged = gmres.solve(b, x, tolerance, limit);
            solves++;
            iterations += gmres.residuals().length - 1;
            return converged;
        }

        private Operator factorise() {
            try {
                return Preconditioner.factors().of(jacobian);
            } catch (SingularMatrixException e) {
                throw e;
            } catch (EddyException e) {
                throw new EddyException(
                        "The iterative solver stalled, as it does where the cells are too coarse for the Reynolds number or very flat, or the time step is very long. Refine the cells, use TaylorHood.degree(2).stabilised(), or follow the flow in shorter steps. The direct solver could not take over: "
                                + e.getMessage());
            }
        }
    }
}
