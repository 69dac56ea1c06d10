package eddy.fem;

import static eddy.fem.Forms.integral;

import eddy.core.EddyException;
import eddy.core.internal.Parallel;
import eddy.fem.Integral.Block;
import eddy.fem.Integral.Piece;
import eddy.fem.Integral.Slot;
import eddy.linalg.SparseMatrix;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;

/** Adds an integral's local tensors into a global one, on all cores. */
final class Assembler {
    private final Integral integral;
    private final Schedule schedule;
    private final double[][][] local = new double[Parallel.workers()][][];
    /** For each thread, where each column stands in the row at hand. */
    private final int[][] places = new int[Parallel.workers()][];

    private final Block[][] byTest;

    Assembler(Integral integral) {
        this.integral = integral;
        schedule = new Schedule(
                integral.mesh,
                integral.blocks.isEmpty()
                        ? List.of()
                        : integral.pieces.stream().map(Piece::batch).toList(),
                integral.blocks.stream().anyMatch(b -> b.test().map().isGlobal()));
        byTest = integral.blocks.stream()
                .collect(Collectors.groupingBy(Block::test, LinkedHashMap::new, Collectors.toList()))
                .values()
                .stream()
                .map(l -> l.toArray(Block[]::new))
                .toArray(Block[][]::new);
    }

    Integral integral() {
        return integral;
    }

    private double[][] compute(int piece, double time, int worker) {
        if (local[worker] == null) local[worker] = new double[integral.entries][integral.lanes];
        integral.compute(integral.pieces.get(piece), time, worker, local[worker]);
        return local[worker];
    }

    double value(double time) {
        double[] sums = new double[integral.pieces.size()];
        Parallel.tasks(
                sums.length,
                (k, worker) -> sums[k] = Arrays.stream(
                                compute(k, time, worker)[0],
                                0,
                                integral.pieces.get(k).batch().size())
                        .sum());
        return Arrays.stream(sums).sum();
    }

    void addTo(double[] vector, double time) {
        schedule.run((k, worker) -> {
            double[][] entries = compute(k, time, worker);
            for (Block[] blocks : byTest)
                scatter(integral.pieces.get(k).batch().cells()[blocks[0].test().side()], blocks[0], entries, vector);
        });
    }

    private static void scatter(int[] cells, Block block, double[][] entries, double[] vector) {
        DofMap map = block.test().map();
        int offset = block.test().offset();
        for (int i = 0, n = map.start[cells[0] + 1] - map.start[cells[0]]; i < n; i++) {
            double[] lanes = entries[block.first() + i];
            for (int lane = 0; lane < cells.length; lane++) {
                int k = map.start[cells[lane]] + i;
                vector[offset + map.dofs[k]] += map.sign(k) * lanes[lane];
            }
        }
    }

    void addTo(SparseMatrix matrix, double time) {
        schedule.run((k, worker) -> {
            if (places[worker] == null) places[worker] = new int[matrix.columnCount()];
            double[][] entries = compute(k, time, worker);
            int[][] cells = integral.pieces.get(k).batch().cells();
            for (int lane = 0; lane < cells[0].length; lane++)
                for (Block[] blocks : byTest) scatter(cells, lane, blocks, entries, matrix, places[worker]);
        });
    }

    private static void scatter(
            int[][] cells, int lane, Block[] blocks, double[][] entries, SparseMatrix matrix, int[] place) {
        Slot test = blocks[0].test();
        int first = test.map().start[cells[test.side()][lane]];
        for (int k = first, end = test.map().start[cells[test.side()][lane] + 1]; k < end; k++) {
            int row = test.offset() + test.map().dofs[k];
            int rowStart = matrix.rowStart()[row];
            int rowEnd = matrix.rowStart()[row + 1];
            if (!test.map().isGlobal()) index(matrix.columns(), rowStart, rowEnd, place);
            for (Block block : blocks) {
                Slot trial = Objects.requireNonNull(block.trial());
                if (test.map().isGlobal()) lookUp(matrix, row, trial, cells[trial.side()][lane], place);
                addRow(
                        trial,
                        cells[trial.side()][lane],
                        test.map().sign(k),
                        entries,
                        block.first() + (k - first) * block.width(),
                        lane,
                        place,
                        matrix.values(),
                        rowStart,
                        rowEnd);
            }
        }
    }

    /** Indexes one cell's columns alone, in a row that is too long to index for each cell. */
    private static void lookUp(SparseMatrix matrix, int row, Slot trial, int cell, int[] place) {
        DofMap map = trial.map();
        for (int j = map.start[cell]; j < map.start[cell + 1]; j++)
            place[trial.offset() + map.dofs[j]] = matrix.indexOf(row, trial.offset() + map.dofs[j]);
    }

    private static void index(int[] columns, int from, int to, int[] place) {
        for (int p = from; p < to; p++) place[columns[p]] = p;
    }

    private static void addRow(
            Slot trial,
            int cell,
            double sign,
            double[][] entries,
            int entry,
            int lane,
            int[] place,
            double[] values,
            int rowStart,
            int rowEnd) {
        DofMap map = trial.map();
        for (int first = map.start[cell], j = first, last = map.start[cell + 1]; j < last; j++) {
            int p = place[trial.offset() + map.dofs[j]];
            if (p < rowStart || p >= rowEnd)
                throw new EddyException(
                        "The matrix lacks entries that the form needs. Make it with this form's matrix(), or that of a sum which includes it.");
            values[p] += sign * map.sign(j) * entries[entry + j - first][lane];
        }
    }
}
