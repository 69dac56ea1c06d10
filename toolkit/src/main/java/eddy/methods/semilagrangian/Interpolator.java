package eddy.methods.semilagrangian;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.LinearSolverFactory_DDRM;
import org.ejml.interfaces.linsol.LinearSolverDense;
import org.jspecify.annotations.Nullable;

/** Finds, at an element's nodes, the polynomial through its moved particles. Each thread has its own. */
final class Interpolator {
    /** With fewer nodes a side, factors cost no more than corrections. */
    private static final int LEAST_CORRECTED = 5;

    private static final double ROUND_OFF = 1e-14;
    /** A correction must leave less than this part of the residual. */
    private static final double SLOWEST = 0.5;

    private final ElementGrid grid;
    private final NodalBasis basis;
    private final double[][][] shifts;
    private final double[] shifted = {Double.NaN, Double.NaN};
    private final double[][] along;
    /** Each 1D polynomial at each moved particle of an element: by axis, polynomial and particle. */
    private final double[][][] atParticles;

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
        atParticles = new double[grid.dimension][basis.size][grid.size];
        work = new double[grid.size];
        carried = new DMatrixRMaj(grid.size, 1);
        found = new DMatrixRMaj(grid.size, 1);
    }

    /** If all particles move alike, it is the old polynomial at shifted points, one direction after the other. */
    void shift(int e, Motion motion, double[] noise, double[] in, double[] out) {
        int first = e * grid.size;
        for (int d = 0; d < grid.dimension; d++) shiftBy(d, motion.drift[d][0] + motion.spread[d][0] * noise[d]);
        applyShifts(carry(first, motion, in), out, first);
    }

    private void shiftBy(int axis, double distance) {
        for (int i = 0; distance != shifted[axis] && i < basis.size; i++)
            basis.at(basis.nodes[i] - distance, shifts[axis][i]);
        shifted[axis] = distance;
    }

    private void applyShifts(double[] values, double[] out, int first) {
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

    /**
     * In 2D it takes a linear system. Its factors are left in {@code kept}, if given, for the next step. Where they
     * would serve only once, corrections are cheaper.
     */
    void plane(int e, Motion motion, double[] noise, double[] in, double[] out, @Nullable Factors kept) {
        int first = e * grid.size;
        if (kept == null && basis.size >= LEAST_CORRECTED && correct(first, motion, noise, in, out)) return;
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

    /**
     * The particles of an element move nearly alike, so the shift by their mean displacement nearly inverts the system.
     * This applies it to the residual until only round-off is left, and returns false if that goes too slowly.
     */
    private boolean correct(int first, Motion motion, double[] noise, double[] in, double[] out) {
        for (int d = 0; d < 2; d++) {
            double displacement = 0;
            for (int i = 0; i < grid.size; i++) {
                double place = place(first, i, d, motion, noise);
                displacement += place - grid.reference(i, d);
                basis.at(place, along[d]);
                for (int j = 0; j < basis.size; j++) atParticles[d][j][i] = along[d][j];
            }
            shiftBy(d, displacement / grid.size);
        }
        double[] residual = carry(first, motion, in), correction = found.data;
        double size = largest(residual), wanted = ROUND_OFF * size;
        Arrays.fill(out, first, first + grid.size, 0);
        while (size > wanted) {
            applyShifts(residual, correction, 0);
            for (int i = 0; i < grid.size; i++) out[first + i] += correction[i];
            subtractAtParticles(correction, residual);
            double before = size;
            size = largest(residual);
            if (!(size < SLOWEST * before)) return false;
        }
        return Double.isFinite(size);
    }

    /** Takes a polynomial's values at the moved particles off the residual, a row of nodes at a time. */
    private void subtractAtParticles(double[] nodal, double[] residual) {
        for (int k = 0; k < basis.size; k++) {
            Arrays.fill(work, 0);
            for (int j = 0; j < basis.size; j++) {
                double value = nodal[k * basis.size + j];
                double[] alongX = atParticles[0][j];
                for (int i = 0; i < work.length; i++) work[i] += value * alongX[i];
            }
            double[] alongY = atParticles[1][k];
            for (int i = 0; i < work.length; i++) residual[i] -= alongY[i] * work[i];
        }
    }

    private static double largest(double[] values) {
        double largest = 0;
        for (double value : values) largest = Math.max(largest, Math.abs(value));
        return largest;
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
