package eddy.linalg;

import eddy.core.EddyException;
import eddy.core.internal.Aside;
import eddy.core.internal.Parallel;

/** One level of an algebraic multigrid cycle, and through it all coarser ones. */
final class AlgebraicMultigrid implements Operator {
    private static final int COARSEST = 4000;

    private final GaussSeidel smoother;
    private final SparseMatrix prolongation;
    private final SparseMatrix restriction;
    private final Operator coarse;
    private final double[] inverseDiagonal;
    private final double[] residual;
    private final double[] coarseResidual;
    private final double[] coarseCorrection;

    private AlgebraicMultigrid(SparseMatrix a, SparseMatrix prolongation, boolean aggregated) {
        this.prolongation = prolongation;
        inverseDiagonal = GaussSeidel.inverseDiagonal(a);
        try (Aside<GaussSeidel> sweeps = Aside.start(a.values().length, () -> new GaussSeidel(a, inverseDiagonal))) {
            restriction = prolongation.transpose();
            residual = new double[a.rowCount()];
            coarseResidual = new double[restriction.rowCount()];
            coarseCorrection = new double[restriction.rowCount()];
            SparseMatrix galerkin = galerkin(restriction, a, inverseDiagonal, prolongation);
            Operator cycle = of(galerkin);
            // On few aggregates a second cycle costs little, and makes up for their poor approximation.
            coarse = aggregated
                            && cycle instanceof AlgebraicMultigrid
                            && galerkin.values().length < 0.4 * a.values().length
                    ? twice(galerkin, cycle)
                    : cycle;
            smoother = sweeps.get();
        }
    }

    static Operator of(SparseMatrix a) {
        return a.rowCount() <= COARSEST ? DirectInverse.factor(a) : of(a, Aggregation.prolongation(a), true);
    }

    static Operator of(SparseMatrix a, SparseMatrix prolongation) {
        if (prolongation.rowCount() != a.rowCount())
            throw new EddyException("A " + prolongation + " does not prolong to the unknowns of a " + a + ".");
        return of(a, prolongation, false);
    }

    private static Operator of(SparseMatrix a, SparseMatrix prolongation, boolean aggregated) {
        try {
            return new AlgebraicMultigrid(a, prolongation, aggregated);
        } catch (SingularMatrixException e) {
            throw new SingularMatrixException(a);
        }
    }

    /** R A P, row by row, without storing A P. A coarse unknown that prolongs to nothing gets a unit diagonal. */
    static SparseMatrix galerkin(
            SparseMatrix restriction, SparseMatrix a, double[] inverseDiagonal, SparseMatrix prolongation) {
        return RowBuilder.build(restriction.rowCount(), restriction.rowCount(), (i, row) -> {
            if (restriction.rowStart()[i] == restriction.rowStart()[i + 1]) row.add(i, 1);
            else row.addProduct(restriction, i, a, inverseDiagonal, prolongation);
        });
    }

    private static Operator twice(SparseMatrix a, Operator cycle) {
        double[] r = new double[a.rowCount()];
        double[] correction = new double[a.rowCount()];
        return (b, x) -> {
            cycle.apply(b, x);
            a.residual(b, x, r);
            cycle.apply(r, correction);
            Vectors.add(x, 1, correction);
        };
    }

    @Override
    public void apply(double[] b, double[] x) {
        smoother.forward(b, x, residual);
        restriction.apply(residual, coarseResidual);
        coarse.apply(coarseResidual, coarseCorrection);
        Parallel.range(x.length, 1 << 13, (from, to) -> {
            for (int i = from; i < to; i++) x[i] += prolongation.rowTimes(i, coarseCorrection);
        });
        smoother.backward(b, x);
    }
}
