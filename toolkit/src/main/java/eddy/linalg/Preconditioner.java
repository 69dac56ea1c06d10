package eddy.linalg;

import eddy.expr.internal.Lanes;

/** Makes a cheap approximate inverse of a matrix. */
public interface Preconditioner {
    /** The approximate inverse. */
    Operator of(SparseMatrix a);

    /** The identity. */
    static Preconditioner none() {
        return a -> (x, y) -> System.arraycopy(x, 0, y, 0, x.length);
    }

    /** Division by the diagonal. */
    static Preconditioner jacobi() {
        return a -> {
            double[] diagonal = a.diagonal();
            for (int i = 0; i < diagonal.length; i++) if (diagonal[i] == 0) throw IncompleteLu.zeroPivot("Jacobi", i);
            return (x, y) -> Lanes.divide(y, x, diagonal, x.length);
        };
    }

    /** Incomplete LU without fill, in the order of the unknowns. */
    static Preconditioner ilu() {
        return IncompleteLu::new;
    }

    /** Algebraic multigrid by smoothed aggregation, for matrices like the Laplacian's in low-order spaces. */
    static Preconditioner multigrid() {
        return AlgebraicMultigrid::of;
    }

    /** The same with a given first coarse level, as high-order spaces need: the columns of a prolongation span it. */
    static Preconditioner multigrid(SparseMatrix prolongation) {
        return a -> AlgebraicMultigrid.of(a, prolongation);
    }

    /** The exact factors, without refinement; those of an earlier matrix precondition a later one well. */
    static Preconditioner factors() {
        return a -> DirectInverse.factor(Systems.checked(a));
    }
}
