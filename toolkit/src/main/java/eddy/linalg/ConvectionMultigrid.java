package eddy.linalg;

import eddy.core.internal.Aside;
import eddy.core.internal.Parallel;

/**
 * Algebraic multigrid for convection and diffusion of one scalar, at any cell Péclet number and for {@link Triples} of vectors. Gauss-Seidel sweeps
 * diverge on central differences, so each level is smoothed by the incomplete factors of an upwinded matrix. It
 * smooths only after the coarse correction, as smoothing before it too saves no outer iterations.
 */
final class ConvectionMultigrid implements Operator {
    private static final int COARSEST = 500;
    /** The part of full upwinding that keeps the incomplete factors stable. */
    private static final double UPWINDING = 0.5;

    private final Triples matrix, prolongation, restriction;
    private final Operator smoother, coarse;
    private final double[] residual, coarseResidual, coarseCorrection;

    /** The columns of the prolongation span the first coarse level. */
    ConvectionMultigrid(SparseMatrix a, SparseMatrix upwinded, SparseMatrix prolongation) {
        matrix = new Triples(a);
        this.prolongation = new Triples(prolongation);
        SparseMatrix transposed = prolongation.transpose();
        restriction = new Triples(transposed);
        try (Aside<OrderedIlu> factors = Aside.start(a.values().length, () -> new OrderedIlu(upwinded))) {
            coarse = of(
                    upwinded(AlgebraicMultigrid.galerkin(transposed, a, GaussSeidel.inverseDiagonal(a), prolongation)));
            smoother = factors.get();
        }
        residual = new double[Triples.WIDTH * a.rowCount()];
        coarseResidual = new double[Triples.WIDTH * transposed.rowCount()];
        coarseCorrection = new double[coarseResidual.length];
    }

    /** For an upwinded matrix, the cycle whose coarse levels are all aggregates. */
    static Operator of(SparseMatrix a) {
        if (a.rowCount() <= COARSEST) return Triples.ofEach(DirectInverse.factor(a), a.rowCount());
        SparseMatrix prolongation = Aggregation.prolongation(a.plus(1, a.transpose()));
        // Where the diagonal dominates, as in a short time step, nothing is aggregated and the smoother is enough.
        return prolongation.columnCount() == 0 ? new OrderedIlu(a) : new ConvectionMultigrid(a, a, prolongation);
    }

    /** Adds diffusion between each two unknowns whose skew coupling outweighs the symmetric one. Row sums stay. */
    static SparseMatrix upwinded(SparseMatrix a) {
        SparseMatrix result = a.copy();
        int[] start = a.rowStart(), columns = a.columns();
        Parallel.each(a.rowCount(), a.rowGrain(), (i, worker) -> {
            double added = 0;
            for (int k = start[i]; k < start[i + 1]; k++) {
                double own = a.values()[k], mirrored = a.get(columns[k], i);
                double diffusion = Math.max(0, UPWINDING * Math.abs(own - mirrored) - Math.abs(own + mirrored)) / 2;
                result.values()[k] -= diffusion;
                added += diffusion;
            }
            result.values()[a.indexOf(i, i)] += added;
        });
        return result;
    }

    @Override
    public void apply(double[] b, double[] x) {
        restriction.apply(b, coarseResidual);
        coarse.apply(coarseResidual, coarseCorrection);
        prolongation.apply(coarseCorrection, x);
        matrix.apply(x, residual);
        Vectors.combine(residual, 1, b, -1, residual);
        smoother.apply(residual, residual);
        Vectors.add(x, 1, residual);
    }
}
