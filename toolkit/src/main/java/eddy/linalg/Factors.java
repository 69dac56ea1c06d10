package eddy.linalg;

import eddy.core.internal.Parallel;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Triangular factors in dense blocks, and the substitutions with them. */
final class Factors implements Operator {
    /** A front's columns of L and rows of U, each as long as the front. */
    record Block(int pivots, int[] rows, int[] columns, double[] lower, double[] upper) {}

    /** The smallest pivot of the scaled matrix. */
    final double smallestPivot;

    private final FrontTree tree;
    private final Block[] blocks;
    private final double[] rowScale;
    private final double[] columnScale;
    private final int[] rowAt;
    private final int[] columnAt;
    private final int topStart;
    private final double[] work;
    private final double[][] local;
    /** What each subtree adds to the rows of the top, kept apart so that subtrees can run side by side. */
    private final double[][] spill;

    Factors(FrontTree tree, Block[] blocks, double[] rowScale, double[] columnScale, double smallestPivot) {
        this.tree = tree;
        this.blocks = blocks;
        this.rowScale = rowScale;
        this.columnScale = columnScale;
        this.smallestPivot = smallestPivot;
        int n = rowScale.length;
        rowAt = new int[n];
        columnAt = new int[n];
        work = new double[n];
        // Number rows and columns by their pivots, those of the top last.
        int[] rowStep = new int[n];
        int[] columnStep = new int[n];
        int step = 0;
        int widest = 0;
        IntStream sequence = IntStream.concat(
                tree.subtrees.stream().flatMapToInt(s -> IntStream.rangeClosed(s[0], s[1])), Arrays.stream(tree.top));
        for (int f : sequence.toArray()) {
            Block block = blocks[f];
            widest = Math.max(widest, block.rows.length);
            for (int p = 0; p < block.pivots; p++, step++) {
                rowStep[block.rows[p]] = step;
                columnStep[block.columns[p]] = step;
                rowAt[step] = tree.order[block.rows[p]];
                columnAt[step] = tree.order[block.columns[p]];
            }
        }
        for (Block block : blocks) {
            for (int i = 0; i < block.rows.length; i++) {
                block.rows[i] = rowStep[block.rows[i]];
                block.columns[i] = columnStep[block.columns[i]];
            }
        }
        topStart = n - Arrays.stream(tree.top).map(f -> blocks[f].pivots).sum();
        local = new double[Parallel.workers()][widest];
        spill = new double[tree.subtrees.size()][n - topStart];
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
        double[] l = block.lower;
        System.arraycopy(work, rows[0], v, 0, k);
        Arrays.fill(v, k, m, 0);
        int p = 0;
        for (; p + 3 < k; p += 4) {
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
        for (; p < k; p++) {
            double vp = v[p] / l[p * m + p];
            v[p] = vp;
            for (int i = p + 1; i < m; i++) v[i] -= vp * l[p * m + i];
        }
        System.arraycopy(v, 0, work, rows[0], k);
        for (int i = k; i < m; i++) {
            if (rows[i] < limit) work[rows[i]] += v[i];
            else outside[rows[i] - limit] += v[i];
        }
    }

    private void backward(Block block, double[] v) {
        int k = block.pivots;
        if (k == 0) return;
        int[] columns = block.columns;
        int m = columns.length;
        double[] u = block.upper;
        for (int j = 0; j < m; j++) v[j] = work[columns[j]];
        int end = k;
        for (; end >= 4; end -= 4) {
            int p = end - 4;
            int a = p * m, b = a + m, c = b + m, d = c + m;
            double sa = v[p], sb = v[p + 1], sc = v[p + 2], sd = v[p + 3];
            for (int j = end; j < m; j++) {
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
        for (int p = end - 1; p >= 0; p--) {
            double sum = v[p];
            for (int j = p + 1; j < m; j++) sum -= u[p * m + j] * v[j];
            v[p] = sum / u[p * m + p];
        }
        System.arraycopy(v, 0, work, columns[0], k);
    }
}
