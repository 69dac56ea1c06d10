package eddy.linalg;

import eddy.core.internal.Parallel;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Triangular factors in dense blocks, and the substitutions with them. */
final class Factors implements Operator {
    /** A front's columns of L and rows of U, each as long as the front. */
    record Block(int pivots, int[] rows, int[] columns, double[] lower, double[] upper) {}

    /** The smallest pivot of the scaled matrix. */
    final double smallestPivot;

    final FrontTree tree;
    final Block[] blocks;
    final double[] rowScale;
    final double[] columnScale;
    final int[] rowAt;
    final int[] columnAt;
    final int topStart;
    private final double[] work;
    private final double[][] local;
    /** What each subtree adds to the rows of the top, kept apart so that subtrees can run side by side. */
    private final double[][] spill;

    Factors(
            FrontTree tree,
            Block[] blocks,
            double[] rowScale,
            double[] columnScale,
            double smallestPivot,
            boolean symmetric) {
        this.tree = tree;
        this.blocks = blocks;
        this.rowScale = rowScale;
        this.columnScale = columnScale;
        this.smallestPivot = smallestPivot;
        int n = rowScale.length;
        work = new double[n];
        IntStream below = tree.subtrees.stream().flatMapToInt(s -> IntStream.rangeClosed(s[0], s[1]));
        int[] sequence = IntStream.concat(below, Arrays.stream(tree.top)).toArray();
        rowAt = renumber(sequence, Block::rows);
        columnAt = symmetric ? rowAt : renumber(sequence, Block::columns);
        int widest = 0;
        for (Block block : blocks) widest = Math.max(widest, block.rows.length);
        topStart = n - Arrays.stream(tree.top).map(f -> blocks[f].pivots).sum();
        local = new double[Parallel.workers()][widest];
        spill = new double[tree.subtrees.size()][n - topStart];
    }

    /**
     * Numbers the blocks' rows or columns by their pivots, in this sequence of fronts, and returns the unknown at each
     * step.
     */
    private int[] renumber(int[] sequence, Function<Block, int[]> labels) {
        int[] step = new int[work.length];
        int[] unknownAt = new int[work.length];
        int next = 0;
        for (int f : sequence) next = number(labels.apply(blocks[f]), blocks[f].pivots, next, step, unknownAt);
        Parallel.each(blocks.length, 256, (f, worker) -> {
            int[] own = labels.apply(blocks[f]);
            for (int i = 0; i < own.length; i++) own[i] = step[own[i]];
        });
        return unknownAt;
    }

    private int number(int[] labels, int pivots, int first, int[] step, int[] unknownAt) {
        for (int p = 0; p < pivots; p++) {
            step[labels[p]] = first + p;
            unknownAt[first + p] = tree.order[labels[p]];
        }
        return first + pivots;
    }

    /** Solves; b and x may be one array. */
    @Override
    public void apply(double[] b, double[] x) {
        for (int i = 0; i < work.length; i++) work[i] = b[rowAt[i]] * rowScale[rowAt[i]];
        substitute();
        for (int i = 0; i < work.length; i++) x[columnAt[i]] = work[i] * columnScale[columnAt[i]];
    }

    /** A lower bound of the norm of the scaled matrix's inverse, from two steps of inverse iteration. */
    double inverseNorm() {
        SplittableRandom random = new SplittableRandom(1);
        Arrays.setAll(work, i -> random.nextDouble());
        substitute();
        double[] first = new double[work.length];
        double norm = Vectors.norm(work);
        for (int i = 0; i < work.length; i++) first[columnAt[i]] = work[i] / norm;
        for (int i = 0; i < work.length; i++) work[i] = first[rowAt[i]];
        substitute();
        return Math.max(norm / Math.sqrt(work.length), Vectors.norm(work));
    }

    private void substitute() {
        Parallel.tasks(spill.length, (s, worker) -> {
            Arrays.fill(spill[s], 0);
            int[] range = tree.subtrees.get(s);
            for (int f = range[0]; f <= range[1]; f++) forward(blocks[f], local[worker], spill[s], topStart);
        });
        for (double[] part : spill) for (int i = 0; i < part.length; i++) work[topStart + i] += part[i];
        for (int f : tree.top) forward(blocks[f], local[0], work, work.length);
        for (int k = tree.top.length - 1; k >= 0; k--) backward(blocks[tree.top[k]], local[0]);
        Parallel.tasks(spill.length, (s, worker) -> {
            int[] range = tree.subtrees.get(s);
            for (int f = range[1]; f >= range[0]; f--) backward(blocks[f], local[worker]);
        });
    }

    private void forward(Block block, double[] v, double[] outside, int limit) {
        int k = block.pivots;
        if (k == 0) return;
        int[] rows = block.rows;
        int m = rows.length;
        System.arraycopy(work, rows[0], v, 0, k);
        Arrays.fill(v, k, m, 0);
        for (int p = 0; p < k; p += p + 3 < k ? 4 : 1) {
            if (p + 3 < k) forwardFour(block.lower, m, p, v);
            else forwardOne(block.lower, m, p, v);
        }
        System.arraycopy(v, 0, work, rows[0], k);
        scatter(v, k, rows, outside, limit);
    }

    private static void forwardFour(double[] l, int m, int p, double[] v) {
        int a = p * m, b = a + m, c = b + m, d = c + m;
        double va = v[p] / l[a + p];
        double vb = (v[p + 1] - va * l[a + p + 1]) / l[b + p + 1];
        double vc = (v[p + 2] - va * l[a + p + 2] - vb * l[b + p + 2]) / l[c + p + 2];
        double vd = (v[p + 3] - va * l[a + p + 3] - vb * l[b + p + 3] - vc * l[c + p + 3]) / l[d + p + 3];
        v[p] = va;
        v[p + 1] = vb;
        v[p + 2] = vc;
        v[p + 3] = vd;
        for (int i = p + 4; i < m; i++) v[i] -= va * l[a + i] + vb * l[b + i] + (vc * l[c + i] + vd * l[d + i]);
    }

    private static void forwardOne(double[] l, int m, int p, double[] v) {
        double vp = v[p] / l[p * m + p];
        v[p] = vp;
        for (int i = p + 1; i < m; i++) v[i] -= vp * l[p * m + i];
    }

    private void scatter(double[] v, int from, int[] rows, double[] outside, int limit) {
        for (int i = from; i < rows.length; i++) {
            if (rows[i] < limit) work[rows[i]] += v[i];
            else outside[rows[i] - limit] += v[i];
        }
    }

    private void backward(Block block, double[] v) {
        int k = block.pivots;
        if (k == 0) return;
        int m = block.columns.length;
        gather(block.columns, v);
        for (int end = k; end > 0; end -= end >= 4 ? 4 : 1) {
            if (end >= 4) backwardFour(block.upper, m, end - 4, v);
            else backwardOne(block.upper, m, end - 1, v);
        }
        System.arraycopy(v, 0, work, block.columns[0], k);
    }

    private void gather(int[] columns, double[] v) {
        for (int j = 0; j < columns.length; j++) v[j] = work[columns[j]];
    }

    private static void backwardFour(double[] u, int m, int p, double[] v) {
        int a = p * m, b = a + m, c = b + m, d = c + m;
        double sa = v[p], sb = v[p + 1], sc = v[p + 2], sd = v[p + 3];
        for (int j = p + 4; j < m; j++) {
            sa -= u[a + j] * v[j];
            sb -= u[b + j] * v[j];
            sc -= u[c + j] * v[j];
            sd -= u[d + j] * v[j];
        }
        v[p + 3] = sd / u[d + p + 3];
        v[p + 2] = (sc - u[c + p + 3] * v[p + 3]) / u[c + p + 2];
        v[p + 1] = (sb - u[b + p + 2] * v[p + 2] - u[b + p + 3] * v[p + 3]) / u[b + p + 1];
        v[p] = (sa - u[a + p + 1] * v[p + 1] - u[a + p + 2] * v[p + 2] - u[a + p + 3] * v[p + 3]) / u[a + p];
    }

    private static void backwardOne(double[] u, int m, int p, double[] v) {
        double sum = v[p];
        for (int j = p + 1; j < m; j++) sum -= u[p * m + j] * v[j];
        v[p] = sum / u[p * m + p];
    }
}
