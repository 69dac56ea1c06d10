package eddy.methods.semilagrangian;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.LinearSolverFactory_DDRM;
import org.ejml.interfaces.linsol.LinearSolverDense;
import org.jspecify.annotations.Nullable;

/** Finds, at an element's nodes, the polynomial through its moved particles. Each thread has its own. */
final class Interpolator {
    private final ElementGrid grid;
    private final NodalBasis basis;
    private final double[][][] shifts;
    private final double[] shifted = {Double.NaN, Double.NaN};
    private final double[][] along;
    private final double[] work;
    private final DMatrixRMaj carried;
    private final DMatrixRMaj found;
    private final DMatrixRMaj matrix = new DMatrixRMaj(1, 1);
    private final Factors own = new Factors();

    /** The factors of an element's matrix in 2D, with the version of the motion that they are for. */
    static final class Factors {
        final LinearSolverDense<DMatrixRMaj> solver = LinearSolverFactory_DDRM.lu(1);
        long version = -1;
    }

    Interpolator(ElementGrid grid) {
        this.grid = grid;
        basis = grid.basis;
        shifts = new double[grid.dimension][basis.size][basis.size];
        along = new double[2][basis.size];
        work = new double[grid.size];
        carried = new DMatrixRMaj(grid.size, 1);
        found = new DMatrixRMaj(grid.size, 1);
    }

    /** If all particles move alike, it is the old polynomial at shifted points, one direction after the other. */
    void shift(int e, Motion motion, double[] noise, double[] in, double[] out) {
        int first = e * grid.size;
        for (int d = 0; d < grid.dimension; d++) {
            double distance = motion.drift[d][0] + motion.spread[d][0] * noise[d];
            for (int i = 0; distance != shifted[d] && i < basis.size; i++)
                basis.at(basis.nodes[i] - distance, shifts[d][i]);
            shifted[d] = distance;
        }
        double[] values = carry(first, motion, in);
        if (grid.dimension == 1) {
            NodalBasis.apply(shifts[0], values, 0, out, first, 1);
            return;
        }
        for (int k = 0; k < basis.size; k++)
            NodalBasis.apply(shifts[0], values, k * basis.size, work, k * basis.size, 1);
        for (int k = 0; k < basis.size; k++) NodalBasis.apply(shifts[1], work, k, out, first + k, basis.size);
    }

    /** In 1D it is Lagrange's formula, with its products built up as in Horner's rule. */
    void line(int e, Motion motion, double[] noise, double[] in, double[] out) {
        int first = e * grid.size;
        double[] values = carry(first, motion, in);
        for (int j = 0; j < basis.size; j++) work[j] = place(first, j, 0, motion, noise);
        for (int j = 0; j < basis.size; j++) values[j] /= NodalBasis.productOfDistances(work, j);
        for (int i = 0; i < basis.size; i++) {
            double sum = 0;
            double product = 1;
            for (int j = 0; j < basis.size; j++) {
                double distance = basis.nodes[i] - work[j];
                sum = sum * distance + values[j] * product;
                product *= distance;
            }
            out[first + i] = sum;
        }
    }

    /** In 2D it takes a linear system. Its factors are left in {@code kept}, if given, for the next step. */
    void plane(int e, Motion motion, double[] noise, double[] in, double[] out, @Nullable Factors kept) {
        int first = e * grid.size;
        Factors factors = kept == null ? own : kept;
        if (kept == null || kept.version != motion.version) {
            matrix.reshape(grid.size, grid.size);
            for (int i = 0, entry = 0; i < grid.size; i++) {
                for (int d = 0; d < 2; d++) basis.at(place(first, i, d, motion, noise), along[d]);
                for (double y : along[1]) for (double x : along[0]) matrix.data[entry++] = x * y;
            }
            factors.solver.setA(matrix);
            factors.version = motion.version;
        }
        carry(first, motion, in);
        factors.solver.solve(carried, found);
        System.arraycopy(found.data, 0, out, first, grid.size);
    }

    /** An element's polynomial at the foot of the path that ends in one of its slots, with the change along that path. */
    double backtracked(int e, int s, Motion backward, double[] values) {
        int slot = e * grid.slots + s;
        along[1][0] = 1;
        for (int d = 0; d < grid.dimension; d++) basis.at(grid.slotReference(s, d) + backward.drift[d][slot], along[d]);
        double sum = 0;
        for (int i = 0; i < grid.size; i++)
            sum += along[0][i % basis.size] * along[1][i / basis.size] * values[e * grid.size + i];
        return (sum - backward.added[slot]) / backward.gain[slot];
    }

    private double place(int first, int node, int axis, Motion motion, double[] noise) {
        return grid.reference(node, axis)
                + motion.drift[axis][first + node]
                + motion.spread[axis][first + node] * noise[axis];
    }

    private double[] carry(int first, Motion motion, double[] in) {
        for (int i = 0; i < grid.size; i++)
            carried.data[i] = motion.gain[first + i] * in[first + i] + motion.added[first + i];
        return carried.data;
    }
}
