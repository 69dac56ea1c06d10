package eddy.linalg;

import static eddy.linalg.Octets.WIDTH;

import eddy.core.internal.Parallel;
import java.util.Arrays;

/**
 * The two substitutions with a Cholesky factor L, in place, for {@link Octets} in the order of elimination. Reading
 * the factor takes most of a substitution's time, so eight cost little more than one.
 */
final class OctetSubstitution {
    private final Factors factors;
    private final FrontTree tree;
    private final double[][] local;
    /** What each subtree adds to the rows of the top. */
    private final double[][] spill;

    OctetSubstitution(Factors factors) {
        this.factors = factors;
        tree = factors.tree;
        local = new double[Parallel.workers()]
                [WIDTH
                        * Arrays.stream(factors.blocks)
                                .mapToInt(b -> b.rows().length)
                                .max()
                                .orElse(0)];
        spill = new double[tree.subtrees.size()][WIDTH * (factors.rowAt.length - factors.topStart)];
    }

    /** x becomes L⁻¹ x. */
    void forward(double[] x) {
        Parallel.tasks(spill.length, (s, worker) -> {
            Arrays.fill(spill[s], 0);
            int[] range = tree.subtrees.get(s);
            for (int f = range[0]; f <= range[1]; f++)
                forward(factors.blocks[f], x, local[worker], spill[s], factors.topStart);
        });
        for (double[] part : spill)
            for (int i = 0; i < part.length / WIDTH; i++) Octets.add(x, factors.topStart + i, 1, part, i);
        for (int f : tree.top) forward(factors.blocks[f], x, local[0], x, x.length);
    }

    /** x becomes L⁻ᵀ x. */
    void backward(double[] x) {
        for (int k = tree.top.length - 1; k >= 0; k--) backward(factors.blocks[tree.top[k]], x, local[0]);
        Parallel.tasks(spill.length, (s, worker) -> {
            int[] range = tree.subtrees.get(s);
            for (int f = range[1]; f >= range[0]; f--) backward(factors.blocks[f], x, local[worker]);
        });
    }

    private static void forward(Factors.Block block, double[] x, double[] v, double[] outside, int limit) {
        int k = block.pivots();
        if (k == 0) return;
        int[] rows = block.rows();
        double[] l = block.lower();
        int m = rows.length;
        int first = rows[0];
        v[0] = fetch(l);
        for (int group = 0; group < k; group += 4) {
            int end = Math.min(k, group + 4);
            Octets.subtractRows(x, first + group, end - group, l, group, m, 1, x, first, group);
            for (int p = group; p < end; p++)
                Octets.subtract(x, first + p, l, group * m + p, m, x, first + group, p - group, 1 / l[p * m + p]);
        }
        Arrays.fill(v, 0, WIDTH * (m - k), 0);
        Octets.subtractRows(v, 0, m - k, l, k, m, 1, x, first, k);
        for (int i = k; i < m; i++)
            Octets.add(rows[i] < limit ? x : outside, rows[i] < limit ? rows[i] : rows[i] - limit, 1, v, i - k);
    }

    private static void backward(Factors.Block block, double[] x, double[] v) {
        int k = block.pivots();
        if (k == 0) return;
        int[] rows = block.rows();
        double[] l = block.lower();
        int m = rows.length;
        v[0] = fetch(l);
        System.arraycopy(x, WIDTH * rows[0], v, 0, WIDTH * k);
        for (int i = k; i < m; i++) System.arraycopy(x, WIDTH * rows[i], v, WIDTH * i, WIDTH);
        for (int end = k; end > 0; end -= 4) {
            int group = Math.max(0, end - 4);
            Octets.subtractRows(v, group, end - group, l, group * m + end, 1, m, v, end, m - end);
            for (int p = end - 1; p >= group; p--)
                Octets.subtract(v, p, l, p * m + p + 1, 1, v, p + 1, end - p - 1, 1 / l[p * m + p]);
        }
        System.arraycopy(v, 0, x, WIDTH * rows[0], WIDTH * k);
    }

    /**
     * Reads each cache line of a block in order, which is quicker than to wait for them one by one. The sum is stored
     * so that this stays.
     */
    private static double fetch(double[] block) {
        long sum = 0;
        for (int i = 0; i < block.length; i += WIDTH) sum += Double.doubleToRawLongBits(block[i]);
        return (double) sum;
    }
}
