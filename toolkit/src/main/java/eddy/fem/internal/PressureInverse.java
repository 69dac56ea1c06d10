package eddy.fem.internal;

import eddy.linalg.Operator;
import eddy.linalg.Preconditioner;
import eddy.linalg.SparseMatrix;
import java.util.Arrays;

/** The factors of a discrete Laplacian in a modal basis, which without an opening fixes the pressure only up to a constant. */
public final class PressureInverse {
    private final Operator factors;
    private final double[] areas;
    private final double total;
    private final int modes;
    private final boolean enclosed;

    /** Factorises the matrix, which it changes. The first unknown of each cell is the mean. */
    public PressureInverse(SparseMatrix laplacian, double[] areas, boolean enclosed) {
        this.areas = areas;
        this.enclosed = enclosed;
        total = Arrays.stream(areas).sum();
        modes = laplacian.rowCount() / areas.length;
        if (enclosed) laplacian.values()[laplacian.indexOf(0, 0)] += 1;
        factors = Preconditioner.factors().of(laplacian);
    }

    /** Turns a right-hand side into the pressure. If enclosed, any net source is spread evenly, and the mean is zero. */
    public void solve(double[] b) {
        if (enclosed) {
            double net = 0;
            for (int c = 0; c < areas.length; c++) net += b[c * modes];
            for (int c = 0; c < areas.length; c++) b[c * modes] -= net * areas[c] / total;
        }
        factors.apply(b, b);
        if (enclosed) removeMean(b, areas);
    }

    /** Subtracts a pressure's mean. */
    public static void removeMean(double[] p, double[] areas) {
        int modes = p.length / areas.length;
        double total = Arrays.stream(areas).sum();
        double mean = 0;
        for (int c = 0; c < areas.length; c++) mean += p[c * modes] * areas[c] / total;
        for (int c = 0; c < areas.length; c++) p[c * modes] -= mean;
    }
}
