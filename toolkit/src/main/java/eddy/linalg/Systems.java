package eddy.linalg;

import eddy.core.EddyException;
import eddy.core.NotFiniteException;

/** Checks of linear systems. */
final class Systems {
    private Systems() {}

    /** The matrix, if it is square and finite. */
    static SparseMatrix checked(SparseMatrix a) {
        if (a.rowCount() != a.columnCount())
            throw new EddyException("A solver needs a square matrix, not a " + a + ".");
        if (!Double.isFinite(Vectors.maxNorm(a.values())))
            throw new NotFiniteException("The matrix holds NaN or an infinite number. Check the coefficients.");
        return a;
    }

    static void check(int n, double[] b, double[] x) {
        if (b.length != n || x.length != n)
            throw new EddyException("The matrix has " + n + " rows, the right-hand side " + b.length
                    + " and the solution " + x.length + ".");
        if (!Double.isFinite(Vectors.maxNorm(b)))
            throw new NotFiniteException("The right-hand side holds NaN or an infinite number. Check the data.");
    }

    /** Whether it is symmetric with a positive diagonal, as a positive definite matrix must be. */
    static boolean looksDefinite(SparseMatrix a) {
        Symmetry symmetry = new Symmetry(a);
        return symmetry.hasPositiveDiagonal() && symmetry.holds();
    }
}
