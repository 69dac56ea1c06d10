package eddy.linalg;

import eddy.core.internal.Parallel;
import java.util.Arrays;

/** The prolongation of smoothed aggregation (Vaněk, Mandel and Brezina, 1996), for a matrix that nearly annihilates constants. */
final class Aggregation {
    /** An entry is strong if it is this part of its row's largest off-diagonal one. */
    private static final double STRONG = 0.2;

    private final int[] start;
    private final int[] columns;
    private final double[] values;
    private final double[] threshold;
    /** Each unknown's aggregate, or -1 for one that is coupled to nothing and left to the smoother. */
    private final int[] aggregate;

    private int count;

    private Aggregation(SparseMatrix a) {
        start = a.rowStart();
        columns = a.columns();
        values = a.values();
        threshold = new double[a.rowCount()];
        aggregate = new int[a.rowCount()];
        Arrays.fill(aggregate, -1);
    }

    static SparseMatrix prolongation(SparseMatrix a) {
        Aggregation g = new Aggregation(a);
        int n = a.rowCount();
        Parallel.each(n, a.rowGrain(), (i, worker) -> g.findThreshold(i));
        Parallel.inOrder(n, (i, worker) -> g.seed(i));
        int[] seeded = g.aggregate.clone();
        Parallel.each(n, a.rowGrain(), (i, worker) -> {
            if (seeded[i] < 0) g.join(i, seeded);
        });
        return RowBuilder.build(n, g.count, g::smooth);
    }

    private void findThreshold(int i) {
        double largest = 0;
        double diagonal = 0;
        for (int k = start[i]; k < start[i + 1]; k++) {
            if (columns[k] == i) diagonal = values[k];
            else if (-values[k] > largest) largest = -values[k];
        }
        threshold[i] = largest > 1e-3 * diagonal ? STRONG * largest : Double.POSITIVE_INFINITY;
    }

    private boolean isStrong(int i, int k) {
        return -values[k] >= threshold[i];
    }

    /** Makes an aggregate of an unknown and its strong neighbours, if all are free. */
    private void seed(int i) {
        if (aggregate[i] >= 0 || Double.isInfinite(threshold[i])) return;
        for (int k = start[i]; k < start[i + 1]; k++) if (isStrong(i, k) && aggregate[columns[k]] >= 0) return;
        for (int k = start[i]; k < start[i + 1]; k++) if (isStrong(i, k)) aggregate[columns[k]] = count;
        aggregate[i] = count++;
    }

    private void join(int i, int[] seeded) {
        double strongest = 0;
        for (int k = start[i]; k < start[i + 1]; k++) {
            if (isStrong(i, k) && seeded[columns[k]] >= 0 && -values[k] > strongest) {
                strongest = -values[k];
                aggregate[i] = seeded[columns[k]];
            }
        }
    }

    /** One damped Jacobi step on the aggregates' indicators, with the weak entries lumped into the diagonal. */
    private void smooth(int i, RowBuilder row) {
        if (aggregate[i] < 0) return;
        double strong = 0;
        double all = 0;
        for (int k = start[i]; k < start[i + 1]; k++) {
            all += values[k];
            if (isStrong(i, k)) strong -= values[k];
        }
        double damping = strong == 0 ? 0 : 2.0 / 3;
        row.add(aggregate[i], 1 - damping);
        for (int k = start[i]; k < start[i + 1]; k++) {
            if (isStrong(i, k) && aggregate[columns[k]] >= 0)
                row.add(aggregate[columns[k]], -damping * values[k] / (strong + Math.max(0, all)));
        }
    }
}
