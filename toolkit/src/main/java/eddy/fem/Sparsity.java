package eddy.fem;

import eddy.core.internal.Buckets;
import eddy.core.internal.Parallel;
import eddy.core.internal.Require;
import eddy.fem.Integral.Block;
import eddy.fem.Integral.Slot;
import eddy.linalg.SparseMatrix;
import eddy.mesh.Faces;
import eddy.mesh.Mesh;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;

/** The pattern of a bilinear form's matrix: the unknowns that share a cell, or a face if the form couples across it. */
final class Sparsity {
    private static final int GRAIN = 4096;

    /** A trial component that a test component meets, in its own cells or also in their neighbours. */
    private record Coupling(DofMap map, int offset, boolean acrossFaces) {}

    private final Mesh mesh;
    private final int[] seen;
    private int[] found = new int[1 << 16];
    private int count;

    private Sparsity(Mesh mesh, int columns) {
        this.mesh = mesh;
        seen = new int[columns];
    }

    /** A matrix of zeros. A square one has its whole diagonal, so that any unknown can be fixed. */
    static SparseMatrix of(Space test, Space trial, List<Block> blocks) {
        int[] start = new int[test.size() + 1];
        List<int[]> pieces = new ArrayList<>();
        Sparsity[] workers = new Sparsity[Parallel.workers()];
        for (int c = 0; c < test.componentCount(); c++) {
            DofMap map = test.map(c);
            int offset = test.offset(c);
            Coupling[] couplings = couplings(blocks, offset);
            Buckets cellsOf = map.cellsOf();
            int[][] own = new int[(map.size + GRAIN - 1) / GRAIN][];
            Parallel.tasks(own.length, (piece, worker) -> {
                if (workers[worker] == null) workers[worker] = new Sparsity(test.mesh(), trial.size());
                Sparsity s = workers[worker];
                s.count = 0;
                for (int i = piece * GRAIN; i < Math.min(map.size, (piece + 1) * GRAIN); i++)
                    start[offset + i + 1] = s.row(offset + i, cellsOf, i, couplings, test.size() == trial.size());
                own[piece] = Arrays.copyOf(s.found, s.count);
            });
            pieces.addAll(Arrays.asList(own));
        }
        int[] columns = new int
                [Require.length(
                        "The matrix of " + test.size() + " unknowns",
                        pieces.stream().mapToDouble(p -> p.length).sum(),
                        16)];
        for (int i = 0; i < test.size(); i++) start[i + 1] += start[i];
        int next = 0;
        for (int[] piece : pieces) {
            System.arraycopy(piece, 0, columns, next, piece.length);
            next += piece.length;
        }
        return SparseMatrix.of(trial.size(), start, columns, new double[columns.length]);
    }

    private static Coupling[] couplings(List<Block> blocks, int testOffset) {
        Map<Integer, Coupling> byOffset = new TreeMap<>();
        for (Block block : blocks) {
            Slot trial = Objects.requireNonNull(block.trial());
            if (block.test().offset() == testOffset)
                byOffset.merge(
                        trial.offset(),
                        new Coupling(
                                trial.map(),
                                trial.offset(),
                                trial.side() != block.test().side()),
                        (a, b) -> a.acrossFaces ? a : b);
        }
        return byOffset.values().toArray(Coupling[]::new);
    }

    private int row(int row, Buckets cellsOf, int dof, Coupling[] couplings, boolean square) {
        int first = count;
        for (Coupling coupling : couplings) {
            Faces faces = coupling.acrossFaces ? mesh.faces() : null;
            for (int k = cellsOf.start()[dof]; k < cellsOf.start()[dof + 1]; k++) {
                int cell = cellsOf.items()[k];
                add(row + 1, coupling, cell);
                for (int f = 0; faces != null && f < mesh.shape(cell).faces().length; f++) {
                    int face = faces.of(cell, f);
                    if (!faces.isBoundary(face))
                        add(row + 1, coupling, faces.cell(face, 0) + faces.cell(face, 1) - cell);
                }
            }
        }
        if (count == found.length) found = Arrays.copyOf(found, 2 * count);
        if (square && seen[row] != row + 1) found[count++] = row;
        Arrays.sort(found, first, count);
        return count - first;
    }

    private void add(int stamp, Coupling coupling, int cell) {
        DofMap map = coupling.map;
        if (count + map.start[cell + 1] - map.start[cell] > found.length)
            found = Arrays.copyOf(found, 2 * found.length);
        for (int k = map.start[cell], end = map.start[cell + 1]; k < end; k++) {
            int column = coupling.offset + map.dofs[k];
            found[count] = column;
            count += seen[column] == stamp ? 0 : 1;
            seen[column] = stamp;
        }
    }
}
