package eddy.time;

import eddy.core.EddyException;
import eddy.core.internal.Require;
import eddy.core.internal.Text;
import eddy.linalg.Vectors;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * Any linear one-step scheme for q_t + a q_x = 0 on a uniform periodic grid, explicit or implicit, with one or more values
 * in each cell. It is analysed by applying it to unit vectors, so the analysis is that of the code itself.
 */
public final class LinearScheme {
    /** One step. */
    public interface Step {
        /** The new values from the old ones, cell by cell, at the Courant number a dt/dx. It may change and return its argument. */
        double[] apply(double[] values, double courant);
    }

    private static final int[] CELLS = {11, 41, 161, 641};
    private static final int SCAN = 100;

    private final double[] nodes;
    private final Step step;

    private LinearScheme(double[] nodes, Step step) {
        this.nodes = nodes;
        this.step = step;
    }

    /** A scheme with one value in each cell. */
    public static LinearScheme of(Step step) {
        return of(new double[] {0.5}, step);
    }

    /** A scheme with values at these places of each cell, which spans 0 to 1. */
    public static LinearScheme of(double[] nodes, Step step) {
        if (nodes.length == 0
                || Arrays.stream(nodes).filter(x -> x >= 0 && x <= 1).distinct().count() < nodes.length)
            throw new EddyException(
                    "A scheme's nodes must be different places from 0 to 1, not " + Arrays.toString(nodes) + ".");
        return new LinearScheme(nodes.clone(), step);
    }

    /** The scheme at one Courant number. One that is not linear, or not the same in all cells, is refused. */
    public Amplification at(double courant) {
        Require.positive("Courant number", courant);
        int n = nodes.length;
        for (int cells : CELLS) {
            int reach = cells / 2;
            DMatrixRMaj[] blocks =
                    Stream.generate(() -> new DMatrixRMaj(n, n)).limit(cells).toArray(DMatrixRMaj[]::new);
            for (int j = 0; j < n; j++) {
                double[] unit = new double[cells * n];
                unit[reach * n + j] = 1;
                double[] column = apply(unit, courant);
                for (int i = 0; i < column.length; i++) blocks[cells - 1 - i / n].set(i % n, j, column[i]);
            }
            check(blocks, courant);
            int cut = 0;
            while (cut < reach
                    && CommonOps_DDRM.elementMaxAbs(blocks[cut]) + CommonOps_DDRM.elementMaxAbs(blocks[cells - 1 - cut])
                            < 1e-15) cut++;
            // A stencil that moves by whole cells could hide by wrapping around a short grid.
            if (cut >= 2 && courant < reach - 2)
                return new Amplification(nodes, Arrays.copyOfRange(blocks, cut, cells - cut), courant);
        }
        throw new EddyException(
                "At the Courant number " + Text.number(courant) + " the scheme's stencil has not died out after "
                        + CELLS[CELLS.length - 1] / 2 + " cells, so it cannot be analysed cell by cell.");
    }

    private double[] apply(double[] values, double courant) {
        double[] result = step.apply(values.clone(), courant);
        if (result.length != values.length || !Double.isFinite(Vectors.maxNorm(result)))
            throw new EddyException("A step must return as many finite values as it is given (" + values.length
                    + "), but at the Courant number " + Text.number(courant) + " it does not.");
        return result;
    }

    private void check(DMatrixRMaj[] blocks, double courant) {
        int n = nodes.length;
        int cells = blocks.length;
        double[] values =
                new SplittableRandom(1).doubles((long) cells * n, -1, 1).toArray();
        double[] defect = apply(values, courant);
        double size = Math.max(1, Vectors.maxNorm(defect));
        for (int i = 0; i < defect.length; i++)
            for (int b = 0; b < cells; b++)
                for (int j = 0; j < n; j++)
                    defect[i] -= blocks[b].get(i % n, j) * values[Math.floorMod(i / n + b - cells / 2, cells) * n + j];
        if (Vectors.maxNorm(defect) > 1e-8 * size)
            throw new EddyException(
                    "The scheme is not linear, or not the same in every cell of a periodic grid. Look for limiters, sources and boundary conditions.");
    }

    /** The Courant number from which some wave grows, searched up to a largest one; infinite if none grows up to there. */
    public double stabilityLimit(double largest) {
        return firstWhere(largest, a -> a.spectralRadius() > 1 + 1e-9);
    }

    /** The least Courant number, up to a largest one, at which a condition holds; infinite if it never does. */
    public double firstWhere(double largest, Predicate<Amplification> condition) {
        double stride = Require.positive("largest Courant number", largest) / SCAN;
        for (int i = 1; i <= SCAN; i++) {
            if (!condition.test(at(i * stride))) continue;
            double low = (i - 1) * stride;
            double high = i * stride;
            for (int k = 0; k < 20; k++) {
                double middle = (low + high) / 2;
                if (condition.test(at(middle))) high = middle;
                else low = middle;
            }
            return low;
        }
        return Double.POSITIVE_INFINITY;
    }

    @Override
    public String toString() {
        return "linear scheme with " + nodes.length + (nodes.length == 1 ? " value" : " values") + " in a cell";
    }
}
