package eddy.linalg;

import eddy.core.EddyException;

/** A linear system has no unique solution. */
public final class SingularMatrixException extends EddyException {
    private static final long serialVersionUID = 1;

    SingularMatrixException(SparseMatrix a) {
        super(
                "The matrix of " + a.rowCount()
                        + " unknowns is singular: the equations do not determine the solution. Usually a Dirichlet condition is missing, or a"
                        + " constant is free, as in a pure Neumann problem or the pressure of an enclosed flow; zeroMean() on an Equation removes it.");
    }
}
