package eddy.linalg;

import eddy.core.internal.Internal;
import eddy.core.internal.Parallel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The exact factors of a matrix that is solved with hundreds of times. Packing them into {@link Panels} costs about ten
 * substitutions, and makes each of those two or three times as fast.
 */
@Internal
public final class PackedFactors implements Operator {
    private static final int GRAIN = 1 << 14;

    /** A subtree or a top front. */
    private record Part(Panels lower, Panels upper) {}

    /** The parts of a level depend only on those of the levels before it. */
    private final List<List<Part>> levels = new ArrayList<>();

    private final int[] rowAt, columnAt;
    /** By steps of the elimination. */
    private final double[] rowScale, columnScale, work;

    /** Factorises a matrix, which is left unchanged. */
    public PackedFactors(SparseMatrix a) {
        Factors factors = DirectInverse.factor(Systems.checked(a));
        rowAt = factors.rowAt;
        columnAt = factors.columnAt;
        rowScale = Arrays.stream(rowAt).mapToDouble(i -> factors.rowScale[i]).toArray();
        columnScale =
                Arrays.stream(columnAt).mapToDouble(i -> factors.columnScale[i]).toArray();
        work = new double[rowAt.length];
        int[] scratch = new int[work.length], level = new int[factors.blocks.length];
        for (int[] range : factors.tree.subtrees) pack(factors, range[0], range[1], 0, scratch);
        for (int front : factors.tree.top) {
            for (int child : factors.tree.children[front]) level[front] = Math.max(level[front], level[child] + 1);
            pack(factors, front, front, level[front], scratch);
        }
    }

    /** As {@link Solver#direct()}, which checks and refines its solutions, with packed factors. */
    public static Inverse checked(SparseMatrix a) {
        return new DirectInverse(Systems.checked(a), PackedFactors::new);
    }

    /** Packs a run of fronts, and lets go of their dense blocks. */
    @SuppressWarnings("ReferenceEquality")
    private void pack(Factors factors, int first, int last, int level, int[] scratch) {
        List<Factors.Block> blocks = Arrays.stream(factors.blocks, first, last + 1)
                .filter(block -> block.pivots() > 0)
                .toList();
        if (blocks.isEmpty()) return;
        Panels lower = new Panels(blocks, Factors.Block::rows, Factors.Block::lower, scratch);
        boolean symmetric = blocks.get(0).lower() == blocks.get(0).upper();
        Panels upper = symmetric ? lower : new Panels(blocks, Factors.Block::columns, Factors.Block::upper, scratch);
        while (levels.size() <= level) levels.add(new ArrayList<>());
        levels.get(level).add(new Part(lower, upper));
        Factors.Block empty = new Factors.Block(0, new int[0], new int[0], new double[0], new double[0]);
        Arrays.fill(factors.blocks, first, last + 1, empty);
    }

    /** Solves; b and x may be one array. */
    @Override
    public void apply(double[] b, double[] x) {
        Parallel.range(work.length, GRAIN, (from, to) -> {
            for (int i = from; i < to; i++) work[i] = b[rowAt[i]] * rowScale[i];
        });
        for (int level = 0; level < levels.size(); level++) {
            List<Part> parts = levels.get(level);
            Parallel.tasks(parts.size(), (p, worker) -> parts.get(p).lower.forward(work));
            for (int p = 0; p < parts.size(); p++) parts.get(p).lower.passOn(work);
        }
        for (int level = levels.size() - 1; level >= 0; level--) {
            List<Part> parts = levels.get(level);
            // What was read last is still in the cache.
            Parallel.tasks(
                    parts.size(),
                    (p, worker) -> parts.get(parts.size() - 1 - p).upper.backward(work));
        }
        Parallel.range(work.length, GRAIN, (from, to) -> {
            for (int i = from; i < to; i++) x[columnAt[i]] = work[i] * columnScale[i];
        });
    }
}
