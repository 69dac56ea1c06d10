package eddy.methods.pressuremesh;

import static eddy.methods.pressuremesh.VectorSums.LANES;
import static eddy.methods.pressuremesh.VectorSums.RECORD;

import java.util.Arrays;

/**
 * Many of the quadratic fits of {@link Fit} side by side, in the lanes of vectors. It takes the usual ones, and says of
 * the others that they have failed: those across a periodic side, with too many points, or badly conditioned. Use one
 * for each thread.
 */
final class FitBatch {
    private static final int SIZE = Layout.GRAIN;
    private static final int MOST_POINTS = 80;
    /** A pivot below this part of its diagonal entry is left to {@link Fit} to judge. */
    private static final double DOUBTFUL = 1e-8;
    /** Which of the sums of monomials each entry of the normal equations is. */
    private static final int[][] SUM_AT = {
        {0}, {1, 3}, {2, 4, 5}, {3, 6, 7, 10}, {4, 7, 8, 11, 12}, {5, 8, 9, 12, 13, 14}
    };

    /** Each fit's coefficients of 1, x, y, x², xy and y². */
    final double[][] coefficients = new double[6][SIZE];
    /** The sum of each Laplacian's weights. */
    final double[] totals = new double[SIZE];

    /** Each group of lanes has room for the most points. Those that a fit lacks have the weight zero. */
    private final double[] records = new double[SIZE / LANES * MOST_POINTS * RECORD];

    private final int[] points = new int[SIZE * MOST_POINTS + 2], counts = new int[SIZE];
    /** By group, the most points of a fit. */
    private final int[] longest = new int[SIZE / LANES];

    private final boolean[] failed = new boolean[SIZE];
    private final double[] width = new double[SIZE], height = new double[SIZE], sizes = new double[SIZE];
    private final double[] row = new double[SIZE];
    private final double[][] sums = new double[15][SIZE], column = new double[6][SIZE];
    /** L below the diagonal, and on it the inverses of the pivots. */
    private final double[][][] factors = new double[6][6][SIZE];

    /** Lists the points of a stencil for a fit. Fits are given in order, from 0. */
    private int list(int fit, Stencils stencils, int stencil, Points p) {
        int[] start = p.start, members = stencils.members, found = points;
        int first = fit * MOST_POINTS, n = first, limit = first + MOST_POINTS;
        int from = stencils.start[stencil], last = stencils.start[stencil + 1];
        if (stencils.wraps[stencil] || last - from >= MOST_POINTS) return 0;
        if (stencils.largest[stencil] < p.singles) {
            System.arraycopy(members, from, found, first, last - from);
            return last - from;
        }
        for (int k = from; k < last; k++) {
            int point = start[members[k]], length = start[members[k] + 1] - point;
            if (n + length >= limit) return 0;
            // Writing three whatever the length spares a branch that cannot be predicted.
            found[n] = point;
            found[n + 1] = point + 1;
            found[n + 2] = point + 2;
            if (length > 3) for (int j = 3; j < length; j++) found[n + j] = point + j;
            n += length;
        }
        return n - first;
    }

    private static int groupStart(int fit) {
        return fit / LANES * MOST_POINTS * RECORD;
    }

    private int groupEnd(int fit) {
        return groupStart(fit) + longest[fit / LANES] * RECORD;
    }

    /** Writes a fit's offsets from a place, and as its values the points' velocities along a vector. */
    private void loadVelocity(int fit, Points p, double x, double y, double alongX, double alongY) {
        double[] xs = p.x, ys = p.y, u = p.values[0], v = p.values[1], to = records;
        int at = groupStart(fit) + fit % LANES;
        for (int j = fit * MOST_POINTS, end = j + counts[fit]; j < end; j++, at += RECORD) {
            int point = points[j];
            to[at + VectorSums.VALUE] = alongX * u[point] + alongY * v[point];
            to[at + VectorSums.X] = xs[point] - x;
            to[at + VectorSums.Y] = ys[point] - y;
        }
    }

    /** The same with the points' first values less a level. */
    private void loadScalar(int fit, Points p, double x, double y, double level) {
        double[] xs = p.x, ys = p.y, values = p.values[0], to = records;
        int at = groupStart(fit) + fit % LANES;
        for (int j = fit * MOST_POINTS, end = j + counts[fit]; j < end; j++, at += RECORD) {
            int point = points[j];
            to[at + VectorSums.VALUE] = values[point] - level;
            to[at + VectorSums.X] = xs[point] - x;
            to[at + VectorSums.Y] = ys[point] - y;
        }
    }

    /** Sets up the fit (32) of the points' velocity along a vector, about a place between two cells. */
    void addVelocity(int fit, Layout layout, int face, Points p, int cell, int other) {
        counts[fit] = list(fit, layout.stencils.faces(), face, p);
        double[] place = layout.middles, along = layout.normals;
        loadVelocity(fit, p, place[2 * face], place[2 * face + 1], along[2 * face], along[2 * face + 1]);
        width[fit] = (layout.extents[2 * cell] + layout.extents[2 * other]) / 2;
        height[fit] = (layout.extents[2 * cell + 1] + layout.extents[2 * other + 1]) / 2;
    }

    /** Sets up the fit (33, 34) of the points' first values, about a place in a cell. */
    void addScalar(int fit, Layout layout, Points p, int cell, double x, double y) {
        int count = list(fit, layout.stencils.cells(), cell, p);
        counts[fit] = count < Fit.FEWEST_FOR_GRADIENT ? 0 : count;
        loadScalar(fit, p, x, y, p.values[0][p.start[cell]]);
        width[fit] = layout.extents[2 * cell];
        height[fit] = layout.extents[2 * cell + 1];
    }

    /** Sets up the Laplacian (16) at point i of a cell. */
    void addLaplacian(int fit, Layout layout, Points p, int cell, int i) {
        int count = Math.max(0, list(fit, layout.stencils.cells(), cell, p) - 1), first = fit * MOST_POINTS;
        if (count > 0) points[first + i - p.start[cell]] = points[first + count];
        counts[fit] = count;
        loadScalar(fit, p, p.x[i], p.y[i], 0);
        width[fit] = Fit.NEAREST_FOR_LAPLACIAN
                * Fit.NEAREST_FOR_LAPLACIAN
                * layout.extents[2 * cell]
                * layout.extents[2 * cell + 1];
    }

    /** Finds the coefficients of so many fits of values. */
    void solveValues(int count) {
        fillUp(count);
        for (int fit = 0; fit < count; fit += LANES) {
            int from = groupStart(fit), to = groupEnd(fit);
            VectorSums.presence(records, from, to, row, fit);
            VectorSums.kernel(records, from, to, width, height, fit);
            VectorSums.lowSums(records, from, to, false, sums, fit);
            VectorSums.highSums(records, from, to, sums, fit);
            VectorSums.lowSums(records, from, to, true, coefficients, fit);
        }
        factor(0);
        substitute(0, coefficients);
    }

    /**
     * Fails those of these fits whose value may amplify too much. By Cauchy and Schwarz, the square of the sum of the
     * sizes of its weights is at most the total weight times the first entry of the inverse matrix.
     */
    void limitAmplification() {
        double[] total = sums[0];
        for (int i = 0; i < 6; i++) Arrays.fill(column[i], i == 0 ? 1 : 0);
        substitute(0, column);
        for (int fit = 0; fit < SIZE; fit++)
            failed[fit] |= !(total[fit] * column[0][fit] <= Fit.AMPLIFICATION * Fit.AMPLIFICATION);
    }

    /** Finds the weights of so many Laplacians, halved. */
    void solveLaplacians(int count) {
        fillUp(count);
        for (int fit = 0; fit < count; fit += LANES) {
            int from = groupStart(fit), to = groupEnd(fit);
            VectorSums.presence(records, from, to, row, fit);
            VectorSums.inverseDistances(records, from, to, width, fit);
            VectorSums.lowSums(records, from, to, false, sums, fit);
            VectorSums.highSums(records, from, to, sums, fit);
        }
        factor(1);
        for (int i = 1; i < 6; i++) Arrays.fill(coefficients[i], i == 3 || i == 5 ? 1 : 0);
        substitute(1, coefficients);
        for (int fit = 0; fit < count; fit += LANES)
            VectorSums.weigh(records, groupStart(fit), groupEnd(fit), coefficients, totals, sizes, fit);
        for (int fit = 0; fit < count; fit++) failed[fit] |= !(sizes[fit] <= Fit.AMPLIFICATION * totals[fit]);
    }

    boolean hasFailed(int fit) {
        return failed[fit];
    }

    /** Hands a Laplacian's points and weights to a single fit. */
    void copyWeights(int fit, Fit to) {
        to.count = counts[fit];
        to.reserve(to.count);
        System.arraycopy(points, fit * MOST_POINTS, to.points, 0, to.count);
        double[] weights = to.weights;
        int at = groupStart(fit) + fit % LANES + VectorSums.WEIGHT;
        for (int j = 0; j < counts[fit]; j++) weights[j] = records[at + j * RECORD];
    }

    /** Leaves the unused lanes without points, and puts the counts into the row. */
    private void fillUp(int count) {
        Arrays.fill(counts, count, SIZE, 0);
        Arrays.fill(longest, 0);
        for (int fit = 0; fit < SIZE; fit++) {
            longest[fit / LANES] = Math.max(longest[fit / LANES], counts[fit]);
            row[fit] = counts[fit];
            failed[fit] = false;
        }
    }

    /** L D Lᵀ of the normal equations of the polynomials from a first one on. The upper triangle takes L D. */
    private void factor(int first) {
        for (int i = first; i < 6; i++) {
            for (int j = first; j <= i; j++) {
                double[] entry = factors[j][i], original = sums[SUM_AT[i][j]];
                System.arraycopy(original, 0, entry, 0, SIZE);
                for (int k = first; k < j; k++) subtractProduct(entry, factors[k][i], factors[j][k]);
                if (j < i) multiply(factors[i][j], entry, factors[j][j]);
                else invert(entry, original);
            }
        }
    }

    private void invert(double[] pivots, double[] diagonal) {
        for (int fit = 0; fit < SIZE; fit++) if (!(pivots[fit] > DOUBTFUL * diagonal[fit])) failed[fit] = true;
        for (int fit = 0; fit < SIZE; fit++) pivots[fit] = 1 / pivots[fit];
    }

    private void substitute(int first, double[][] x) {
        for (int i = first; i < 6; i++) for (int j = first; j < i; j++) subtractProduct(x[i], factors[i][j], x[j]);
        for (int i = 5; i >= first; i--) {
            multiply(x[i], x[i], factors[i][i]);
            for (int j = i + 1; j < 6; j++) subtractProduct(x[i], factors[j][i], x[j]);
        }
    }

    private static void subtractProduct(double[] out, double[] a, double[] b) {
        for (int fit = 0; fit < SIZE; fit++) out[fit] -= a[fit] * b[fit];
    }

    private static void multiply(double[] out, double[] a, double[] b) {
        for (int fit = 0; fit < SIZE; fit++) out[fit] = a[fit] * b[fit];
    }
}
