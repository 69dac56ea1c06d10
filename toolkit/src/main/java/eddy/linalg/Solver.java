package eddy.linalg;

/** A way to solve linear systems. */
public interface Solver {
    /** Does the work that depends on the matrix alone. */
    Inverse prepare(SparseMatrix a);

    /** The solution of A x = b. */
    default double[] solve(SparseMatrix a, double[] b) {
        return prepare(a).solve(b);
    }

    /**
     * Multifrontal Cholesky or pivoted LU after nested dissection, with iterative refinement. The analysis is kept with
     * the matrix's pattern, so preparing it again with new values costs less.
     */
    static Solver direct() {
        return a -> new DirectInverse(Systems.checked(a));
    }

    /** Conjugate gradients, for symmetric positive definite matrices. */
    static Krylov cg(Preconditioner preconditioner) {
        return new Krylov(Krylov.Kind.CG, preconditioner);
    }

    /** BiCGStab, for any matrix. */
    static Krylov bicgstab(Preconditioner preconditioner) {
        return new Krylov(Krylov.Kind.BICGSTAB, preconditioner);
    }

    /** Restarted flexible GMRES, for any matrix. */
    static Krylov gmres(Preconditioner preconditioner) {
        return new Krylov(Krylov.Kind.GMRES, preconditioner);
    }
}
