package eddy.linalg;

import eddy.core.NotFiniteException;
import eddy.core.Progress;
import eddy.core.internal.Aside;
import eddy.core.internal.Parallel;
import eddy.core.internal.Require;

/** A factorisation whose solutions are checked against the matrix, and refined where they need it. */
final class DirectInverse implements Inverse {
    private static final double GOOD = 1e-13;
    private static final double USABLE = 1e-8;
    private static final int REFINEMENTS = 5;

    private final SparseMatrix matrix;
    private final Operator factors;
    private final double[] rowSize;
    private final double[] residual;
    private int refinements;

    DirectInverse(SparseMatrix a) {
        this(a, DirectInverse::factor);
    }

    DirectInverse(SparseMatrix a, Preconditioner exact) {
        matrix = a.copy();
        try (Aside<double[]> sizes = Aside.start(a.values().length, () -> rowSizes(a))) {
            factors = exact.of(matrix);
            residual = new double[a.rowCount()];
            rowSize = sizes.get();
        }
    }

    private static double[] rowSizes(SparseMatrix a) {
        double[] sizes = new double[a.rowCount()];
        Parallel.inOrder(sizes.length, (i, worker) -> sizes[i] = a.rowSize(i));
        return sizes;
    }

    static Factors factor(SparseMatrix a) {
        return factor(a, new Factors.Block[0]);
    }

    /** May overwrite the blocks of earlier factors. */
    static Factors factor(SparseMatrix a, Factors.Block[] spent) {
        return Require.heap("Factorising a " + a, () -> {
            try (Progress progress = Progress.start("Direct solver")) {
                progress.stage("factorising " + a.rowCount() + " unknowns");
                Factors factors = analyse(a) ? Multifrontal.factor(a, true) : null;
                if (factors == null) factors = Multifrontal.factor(a, false, spent);
                // Round-off turns a zero pivot into a small one; only an estimate of the condition tells the two apart.
                if (factors == null || (factors.smallestPivot < 1e-6 && !(factors.inverseNorm() < 1e14)))
                    throw new SingularMatrixException(a);
                return factors;
            }
        });
    }

    /** Orders the unknowns, and tells whether Cholesky's method is worth a try. */
    private static boolean analyse(SparseMatrix a) {
        try (Aside<Boolean> definite = Aside.start(a.values().length, () -> {
            Product.warmUpFor(a);
            return Systems.looksDefinite(a);
        })) {
            a.analysis();
            return definite.get();
        }
    }

    @Override
    @SuppressWarnings("ReferenceEquality")
    public void solve(double[] rightSide, double[] x) {
        Systems.check(matrix.rowCount(), rightSide, x);
        double[] b = rightSide == x ? rightSide.clone() : rightSide;
        factors.apply(b, x);
        for (refinements = 0; ; refinements++) {
            matrix.residual(b, x, residual);
            double size = Vectors.maxNorm(x);
            double worst = 0;
            for (int i = 0; i < x.length; i++)
                if (Math.abs(residual[i]) > worst * rowSize[i]) worst = Math.abs(residual[i]) / rowSize[i];
            if (!Double.isFinite(size))
                throw new NotFiniteException("The solution of a linear system is too large for double precision.");
            if (worst <= (refinements < REFINEMENTS ? GOOD : USABLE) * size) return;
            if (refinements == REFINEMENTS) throw new SingularMatrixException(matrix);
            factors.apply(residual, residual);
            Vectors.add(x, 1, residual);
        }
    }

    @Override
    public int iterations() {
        return refinements;
    }
}
