package eddy.methods.staggereddg;

import eddy.core.Vector;
import eddy.core.internal.Parallel;
import eddy.fem.internal.Blocks;
import eddy.mesh.Faces;

/**
 * The operators of {@link Staggering} that need no matrix. All cells share the products that take their modes to the
 * Legendre moments on their sides and to their derivatives, so that only the fields are read from memory.
 */
final class Transfers {
    private static final Blocks BLOCKS = Blocks.fastest();
    private static final int GRAIN = 256;

    private final Triangles grid;
    /** The modes, the moments on one side, and those on all three. */
    private final int n, perSide, perCell;
    /** By columns: modes to moments, modes to the modes of the derivatives along ξ and then η, and their transposes. */
    private final double[] trace, lift, derive, deriveTransposed;
    /** For each side of each cell, where the moments of the cell beyond begin; -1 on the boundary. */
    private final int[] beyond;
    /** For each side of each cell, its share in the dual cell, and its outward area vector if it has an edge term. */
    private final double[] share, outwardX, outwardY;
    /** For each moment of each cell, what closing a unit jump takes from it. */
    private final double[] closing;
    /** The moments of two components and of a scalar. */
    private final double[][] moments;

    private final double[][][] scratch;

    /** With a given pressure on some boundary edges. */
    Transfers(Staggering operators, int[] valued) {
        grid = operators.grid;
        n = grid.size;
        perSide = grid.degree + 1;
        perCell = 3 * perSide;
        trace = new double[perCell * n];
        lift = new double[perCell * n];
        for (int k = 0; k < perCell; k++)
            for (int i = 0; i < n; i++)
                trace[i * perCell + k] = lift[k * n + i] = operators.traces[k / perSide][k % perSide][i];
        derive = new double[2 * n * n];
        deriveTransposed = new double[2 * n * n];
        for (int along = 0; along < 2; along++) {
            double[] block = operators.products(0, 1 + along);
            for (int i = 0; i < n; i++)
                for (int j = 0; j < n; j++)
                    derive[(2 * j + along) * n + i] = deriveTransposed[(along * n + i) * n + j] = block[i * n + j];
        }
        beyond = new int[3 * grid.cells];
        share = new double[beyond.length];
        outwardX = new double[beyond.length];
        outwardY = new double[beyond.length];
        closing = new double[perCell * grid.cells];
        boolean[] hasValue = new boolean[operators.faces.count()];
        for (int edge : valued) hasValue[edge] = true;
        for (int side = 0; side < beyond.length; side++) describe(operators, side, hasValue);
        moments = new double[3][closing.length];
        // Longer than they need be, so that no two threads write into one cache line.
        scratch = new double[Parallel.workers()][3][2 * n + perCell + 16];
    }

    private void describe(Staggering operators, int side, boolean[] hasValue) {
        Faces faces = operators.faces;
        int cell = side / 3, edge = faces.of(cell, side % 3), own = faces.sideOf(cell, side % 3);
        boolean outer = faces.isBoundary(edge);
        beyond[side] = outer ? -1 : perCell * faces.cell(edge, 1 - own) + perSide * faces.local(edge, 1 - own);
        share[side] = operators.share(edge, own);
        Vector outward = faces.areaVector(edge).times(outer && !hasValue[edge] ? 0 : 1 - 2 * own);
        outwardX[side] = outward.x();
        outwardY[side] = outward.y();
        for (int k = 0; k < perSide; k++)
            closing[perSide * side + k] = operators.reducedArea(edge) / (operators.norm(k) * grid.area[cell]);
    }

    private void findMoments(int cell, double[] field, double[] out) {
        BLOCKS.multiply(trace, 0, perCell, n, field, cell * n, out, cell * perCell);
    }

    /** The k-th moment of the cell beyond a side, which runs along it the other way; 0 on the boundary. */
    private double other(double[] all, int side, int k) {
        return beyond[side] < 0 ? 0 : (1 - 2 * (k & 1)) * all[beyond[side] + k];
    }

    /** Writes the amounts of a cell's moments that close its jumps. */
    private void closeJumps(int cell, double[] all, double[] amounts) {
        for (int side = 3 * cell, at = perCell * cell, i = 0; side < 3 * cell + 3; side++)
            for (int k = 0; k < perSide; k++, at++, i++) amounts[i] = closing[at] * (other(all, side, k) - all[at]);
    }

    /** Adds the polynomials that represent these amounts of the moments. */
    private void addLifted(int cell, double[] amounts, double[] field, double[] work) {
        BLOCKS.multiply(lift, 0, n, perCell, amounts, 0, work, 0);
        for (int i = 0; i < n; i++) field[cell * n + i] += work[i];
    }

    /** Sends a field to the dual cells (61) and back (60): M⁻¹ Uᵀ M̂⁻¹ U. */
    void smooth(double[] field) {
        smooth(field, moments[0]);
    }

    private void smooth(double[] field, double[] all) {
        Parallel.each(grid.cells, GRAIN, (cell, worker) -> findMoments(cell, field, all));
        Parallel.each(grid.cells, GRAIN, (cell, worker) -> {
            closeJumps(cell, all, scratch[worker][0]);
            addLifted(cell, scratch[worker][0], field, scratch[worker][1]);
        });
    }

    /** Writes Qᵀ M̂⁻¹ U v, minus the integrals of a velocity's dual divergence, and smooths that velocity. */
    void smoothAndFindConvergence(double[][] velocity, double[] out) {
        for (int axis = 0; axis < 2; axis++) smooth(velocity[axis], moments[axis]);
        Parallel.each(grid.cells, GRAIN, (cell, worker) -> {
            double[] amounts = scratch[worker][0], along = scratch[worker][1];
            for (int coordinate = 0; coordinate < 2; coordinate++) {
                double x = grid.area[cell] * grid.maps.slope(cell, coordinate, 0);
                double y = grid.area[cell] * grid.maps.slope(cell, coordinate, 1);
                for (int i = 0; i < n; i++)
                    along[coordinate * n + i] = x * velocity[0][cell * n + i] + y * velocity[1][cell * n + i];
            }
            BLOCKS.multiply(deriveTransposed, 0, n, 2 * n, along, 0, out, cell * n);
            for (int side = 3 * cell, i = 0; side < 3 * cell + 3; side++)
                for (int k = 0; k < perSide; k++, i++)
                    amounts[i] =
                            -outwardX[side] * mean(moments[0], side, k) - outwardY[side] * mean(moments[1], side, k);
            addLifted(cell, amounts, out, along);
        });
    }

    private double mean(double[] all, int side, int k) {
        return share[side] * all[perSide * side + k] + (1 - share[side]) * other(all, side, k);
    }

    /** Writes the dual gradient (84) of a scalar, moved to the triangles: M⁻¹ Uᵀ M̂⁻¹ Q. */
    void gradient(double[] scalar, double[][] out) {
        Parallel.each(grid.cells, GRAIN, (cell, worker) -> {
            double[] along = scratch[worker][0];
            BLOCKS.multiply(derive, 0, 2 * n, n, scalar, cell * n, along, 0);
            findMoments(cell, scalar, moments[2]);
            for (int axis = 0; axis < 2; axis++) {
                double xi = grid.maps.slope(cell, 0, axis), eta = grid.maps.slope(cell, 1, axis);
                for (int i = 0; i < n; i++) out[axis][cell * n + i] = xi * along[i] + eta * along[n + i];
                findMoments(cell, out[axis], moments[axis]);
            }
        });
        Parallel.each(grid.cells, GRAIN, (cell, worker) -> {
            double[] x = scratch[worker][0], y = scratch[worker][1];
            closeJumps(cell, moments[0], x);
            closeJumps(cell, moments[1], y);
            for (int side = 3 * cell, i = 0; side < 3 * cell + 3; side++) {
                double scale = share[side] / grid.area[cell];
                for (int k = 0; k < perSide; k++, i++) {
                    double jump = scale * (moments[2][perSide * side + k] - other(moments[2], side, k));
                    x[i] -= outwardX[side] * jump;
                    y[i] -= outwardY[side] * jump;
                }
            }
            addLifted(cell, x, out[0], scratch[worker][2]);
            addLifted(cell, y, out[1], scratch[worker][2]);
        });
    }
}
