package eddy.fem.multigrid;

import eddy.core.EddyException;
import eddy.core.internal.Require;
import eddy.core.internal.Text;
import eddy.fem.LinearSystem;
import eddy.linalg.Operator;
import eddy.linalg.Preconditioner;

/** An iteration that damps the rough part of the error on one level of a {@link Multigrid}. */
public interface Smoother {
    /** One sweep for a system: {@code apply(b, x)} improves x in place towards the solution of A x = b. */
    Operator on(LinearSystem system);

    /** Jacobi's iteration, damped by a factor such as 0.7. */
    static Smoother jacobi(double damping) {
        Require.positive("damping", damping);
        return system -> Sweeps.damped(system.matrix(), Preconditioner.jacobi().of(system.matrix()), damping);
    }

    /** Successive over-relaxation in the order of the unknowns; the factor 1 gives Gauss-Seidel. */
    static Smoother sor(double relaxation) {
        if (!(relaxation > 0 && relaxation < 2))
            throw new EddyException(
                    "SOR converges only for a relaxation between 0 and 2, not " + Text.number(relaxation) + ".");
        return system -> Sweeps.sor(system.matrix(), relaxation);
    }

    /** Incomplete LU without fill in the reverse Cuthill-McKee order, damped by a factor such as 0.7. */
    static Smoother ilu(double damping) {
        Require.positive("damping", damping);
        return system -> Sweeps.damped(system.matrix(), Sweeps.reorderedIlu(system.matrix()), damping);
    }

    /** Vanka's smoother for saddle points: solves for all unknowns of one cell after another, and damps each update. */
    static Smoother vanka(double damping) {
        Require.positive("damping", damping);
        return system -> new Vanka(system, damping);
    }
}
