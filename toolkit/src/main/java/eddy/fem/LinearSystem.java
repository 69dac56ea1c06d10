package eddy.fem;

import eddy.linalg.SparseMatrix;

/** An assembled equation. The rows and columns of the unknowns that Dirichlet conditions fix are the identity's. */
public record LinearSystem(Space space, SparseMatrix matrix, double[] rightSide, boolean[] fixed) {
    @Override
    public String toString() {
        return "linear system with a " + matrix;
    }
}
