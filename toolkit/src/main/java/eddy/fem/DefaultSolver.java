package eddy.fem;

import eddy.linalg.Solver;

/** Chooses the solver for a system by its size and kind. */
final class DefaultSolver {
    private DefaultSolver() {}

    static Solver of(LinearSystem system) {
        return Solver.direct();
    }
}
