package eddy.fem;

import eddy.linalg.ConvergenceException;
import eddy.linalg.Preconditioner;
import eddy.linalg.Solver;
import eddy.linalg.SparseMatrix;
import eddy.linalg.Symmetry;

/**
 * Chooses the solver for a system by its size and kind. A large scalar problem is solved by iteration: with multigrid if
 * it is symmetric, with ILU if it is not and is 3D. Anything else, and whatever does not converge, is factorised.
 */
final class DefaultSolver {
    private static final int LARGE_2D = 100_000;
    private static final int LARGE_3D = 15_000;
    private static final double TOLERANCE = 1e-11;

    private DefaultSolver() {}

    static double[] solve(LinearSystem system) {
        SparseMatrix a = system.matrix();
        int dimension = system.space().mesh().dimension();
        boolean large = dimension > 1 && a.rowCount() > (dimension == 2 ? LARGE_2D : LARGE_3D);
        Symmetry symmetry = large && system.space().componentCount() == 1 ? new Symmetry(a) : null;
        if (symmetry != null && symmetry.hasPositiveDiagonal()) {
            try {
                if (symmetry.holds())
                    return Solver.cg(system.multigrid())
                            .tolerance(TOLERANCE)
                            .maxIterations(dimension == 2 ? 100 : 500)
                            .solve(a, system.rightSide());
                if (dimension == 3)
                    return Solver.gmres(Preconditioner.ilu())
                            .tolerance(TOLERANCE)
                            .maxIterations(1000)
                            .solve(a, system.rightSide());
            } catch (ConvergenceException e) {
                return Solver.direct().solve(a, system.rightSide());
            }
        }
        return Solver.direct().solve(a, system.rightSide());
    }
}
