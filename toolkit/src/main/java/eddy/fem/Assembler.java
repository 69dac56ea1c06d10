package eddy.fem;

import eddy.core.EddyException;
import eddy.core.internal.Parallel;
import eddy.fem.Integral.Block;
import eddy.fem.Integral.Piece;
import eddy.fem.Integral.Slot;
import eddy.linalg.SparseMatrix;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Objects;
import java.util.function.IntConsumer;
import java.util.stream.Collectors;

/**
 * Adds an integral's local tensors into a global one, in rounds. First the threads share the batches; then they share the
 * rows, and each adds to its rows in the order of the cells. So no locks are needed, and the sums do not depend on the
 * number of threads.
 */
final class Assembler {
    private static final int ROUND_NUMBERS = 150_000;
    private static final int ROW_RUN = 6;

    private final Integral integral;
    private final double[][][] local;
    private final int[][] places = new int[Parallel.workers()][];

    Assembler(Integral integral) {
        this.integral = integral;
        int round = Math.max(4 * Parallel.workers(), Math.min(64, ROUND_NUMBERS / (integral.entries * integral.lanes)));
        local = new double[Math.min(round, integral.pieces.size())][integral.entries][integral.lanes];
    }

    Integral integral() {
        return integral;
    }

    private void inRounds(double time, IntConsumer finish) {
        for (int first = 0; first < integral.pieces.size(); first += local.length) {
            int from = first;
            Parallel.tasks(
                    count(from),
                    (k, worker) -> integral.compute(integral.pieces.get(from + k), time, worker, local[k]));
            finish.accept(from);
        }
    }

    private int count(int from) {
        return Math.min(local.length, integral.pieces.size() - from);
    }

    double value(double time) {
        double[] sum = new double[1];
        inRounds(time, from -> {
            for (int k = 0; k < count(from); k++)
                sum[0] += Arrays.stream(
                                local[k][0],
                                0,
                                integral.pieces.get(from + k).batch().size())
                        .sum();
        });
        return sum[0];
    }

    void addTo(double[] vector, double time) {
        inRounds(time, from -> {
            for (int k = 0; k < count(from); k++)
                for (Block block : integral.blocks) scatter(integral.pieces.get(from + k), block, local[k], vector);
        });
    }

    private static void scatter(Piece piece, Block block, double[][] entries, double[] vector) {
        DofMap map = block.test().map();
        int offset = block.test().offset();
        int[] cells = piece.batch().cells()[block.test().side()];
        for (int lane = 0; lane < cells.length; lane++) {
            int first = map.start[cells[lane]];
            for (int k = first; k < map.start[cells[lane] + 1]; k++)
                vector[offset + map.dofs[k]] += map.sign(k) * entries[block.first() + k - first][lane];
        }
    }

    void addTo(SparseMatrix matrix, double time) {
        int owners = Integer.highestOneBit(Parallel.workers());
        Block[][] byTest = integral.blocks.stream()
                .collect(Collectors.groupingBy(Block::test, LinkedHashMap::new, Collectors.toList()))
                .values()
                .stream()
                .map(l -> l.toArray(Block[]::new))
                .toArray(Block[][]::new);
        inRounds(
                time,
                from -> Parallel.tasks(owners, (owner, worker) -> {
                    if (places[owner] == null) places[owner] = new int[matrix.columnCount()];
                    for (int k = 0; k < count(from); k++) {
                        int[][] cells = integral.pieces.get(from + k).batch().cells();
                        for (int lane = 0; lane < cells[0].length; lane++)
                            for (Block[] blocks : byTest) scatter(cells, lane, blocks, local[k], matrix, owner, owners);
                    }
                }));
    }

    private void scatter(
            int[][] cells, int lane, Block[] blocks, double[][] entries, SparseMatrix matrix, int owner, int owners) {
        Slot test = blocks[0].test();
        int[] place = places[owner];
        int[] columns = matrix.columns();
        double[] values = matrix.values();
        int first = test.map().start[cells[test.side()][lane]];
        for (int k = first, end = test.map().start[cells[test.side()][lane] + 1]; k < end; k++) {
            int row = test.offset() + test.map().dofs[k];
            if ((row >> ROW_RUN & owners - 1) != owner) continue;
            int rowStart = matrix.rowStart()[row];
            int rowEnd = matrix.rowStart()[row + 1];
            for (int p = rowStart; p < rowEnd; p++) place[columns[p]] = p;
            double sign = test.map().sign(k);
            for (Block block : blocks) {
                Slot trial = Objects.requireNonNull(block.trial());
                DofMap map = trial.map();
                int cell = cells[trial.side()][lane];
                int entry = block.first() + (k - first) * block.width();
                for (int j = map.start[cell], last = map.start[cell + 1]; j < last; j++) {
                    int p = place[trial.offset() + map.dofs[j]];
                    if (p < rowStart || p >= rowEnd)
                        throw new EddyException(
                                "The matrix lacks entries that the form needs. Make it with this form's matrix(), or that of a sum which includes it.");
                    values[p] += sign * map.sign(j) * entries[entry++][lane];
                }
            }
        }
    }
}
