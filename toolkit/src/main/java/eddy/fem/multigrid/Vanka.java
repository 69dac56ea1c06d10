package eddy.fem.multigrid;

import eddy.core.EddyException;
import eddy.core.internal.Parallel;
import eddy.fem.LinearSystem;
import eddy.linalg.Operator;
import eddy.linalg.SparseMatrix;
import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** Block Gauss-Seidel whose blocks are the unknowns of each cell. */
final class Vanka implements Operator {
    private final SparseMatrix matrix;
    private final int[][] unknowns;
    /** The damped inverse of each block, by rows. */
    private final double[][] inverses;

    private final double[] residual;

    Vanka(LinearSystem system, double damping) {
        matrix = system.matrix();
        int cells = system.space().mesh().cellCount();
        unknowns = new int[cells][];
        inverses = new double[cells][];
        Parallel.range(cells, 256, (from, to) -> {
            for (int c = from; c < to; c++) {
                int[] own = Arrays.stream(system.space().unknowns(c))
                        .filter(i -> !system.fixed()[i])
                        .distinct()
                        .toArray();
                DMatrixRMaj block = new DMatrixRMaj(own.length, own.length);
                for (int i = 0; i < own.length; i++)
                    for (int j = 0; j < own.length; j++) block.set(i, j, matrix.get(own[i], own[j]));
                if (own.length > 0
                        && !(CommonOps_DDRM.invert(block) && Double.isFinite(CommonOps_DDRM.elementSum(block))))
                    throw new EddyException("Vanka's smoother meets singular equations in cell " + c
                            + ". Choose a stable pair of elements, best with a discontinuous pressure.");
                CommonOps_DDRM.scale(damping, block);
                unknowns[c] = own;
                inverses[c] = block.data;
            }
        });
        residual = new double
                [Arrays.stream(unknowns).mapToInt(own -> own.length).max().orElse(0)];
    }

    @Override
    public void apply(double[] b, double[] x) {
        for (int c = 0; c < unknowns.length; c++) {
            int[] own = unknowns[c];
            double[] inverse = inverses[c];
            for (int i = 0; i < own.length; i++) residual[i] = b[own[i]] - matrix.rowTimes(own[i], x);
            for (int i = 0; i < own.length; i++) {
                double sum = 0;
                for (int j = 0; j < own.length; j++) sum += inverse[i * own.length + j] * residual[j];
                x[own[i]] += sum;
            }
        }
    }
}
