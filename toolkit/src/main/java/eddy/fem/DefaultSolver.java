package eddy.fem;

import eddy.core.internal.Aside;
import eddy.linalg.ConvergenceException;
import eddy.linalg.Preconditioner;
import eddy.linalg.Solver;
import eddy.linalg.SparseMatrix;
import eddy.linalg.Symmetry;
import org.jspecify.annotations.Nullable;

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
        if (large && system.space().componentCount() == 1) {
            try {
                Solver iteration = iteration(system, dimension);
                if (iteration != null) return iteration.solve(a, system.rightSide());
            } catch (ConvergenceException e) {
                return Solver.direct().solve(a, system.rightSide());
            }
        }
        return Solver.direct().solve(a, system.rightSide());
    }

    private static @Nullable Solver iteration(LinearSystem system, int dimension) {
        try (Aside<Preconditioner> multigrid = Aside.start(system.matrix().rowCount(), system::multigrid)) {
            Symmetry symmetry = new Symmetry(system.matrix());
            if (!symmetry.hasPositiveDiagonal()) return null;
            if (symmetry.holds())
                return Solver.cg(multigrid.get()).tolerance(TOLERANCE).maxIterations(dimension == 2 ? 100 : 500);
            return dimension == 3
                    ? Solver.gmres(Preconditioner.ilu()).tolerance(TOLERANCE).maxIterations(1000)
                    : null;
        }
    }
}
