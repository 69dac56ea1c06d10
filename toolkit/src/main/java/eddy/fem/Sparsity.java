package eddy.fem;

import eddy.core.internal.Aside;
import eddy.core.internal.Buckets;
import eddy.core.internal.Indices;
import eddy.core.internal.Parallel;
import eddy.core.internal.Require;
import eddy.fem.Integral.Block;
import eddy.fem.Integral.Slot;
import eddy.linalg.SparseMatrix;
import eddy.mesh.Faces;
import eddy.mesh.Mesh;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The pattern of a bilinear form's matrix: the unknowns that share a cell, or a face if the form couples across it.
 */
final class Sparsity {
    private static final int GRAIN = 4096;

    /** A trial component that a test component meets, in its own cells or also in their neighbours. */
    private record Coupling(DofMap map, int offset, boolean acrossFaces) {}

    private final Mesh mesh;
    private final int[] seen;
    private int[] found = new int[64];
    private int count;
    private int stamp;

    private Sparsity(Mesh mesh, int columns) {
        this.mesh = mesh;
        seen = new int[columns];
    }

    /**
     * A matrix of zeros. A square one has its whole diagonal, so that any unknown can be fixed. Each row is found
     * twice, first to count it, which is quicker than to take the memory for a second copy.
     */
    static SparseMatrix of(Space test, Space trial, List<Block> blocks) {
        int[] start = new int[test.size() + 1];
        Sparsity[] workers = new Sparsity[Parallel.workers()];
        forRows(test, trial, blocks, workers, start, null);
        int entries =
                Require.length("The matrix of " + test.size() + " unknowns", (double) Indices.accumulate(start), 12);
        try (Aside<double[]> values = Aside.start(entries, () -> new double[entries])) {
            int[] columns = new int[entries];
            forRows(test, trial, blocks, workers, start, columns);
            return SparseMatrix.of(trial.size(), start, columns, values.get());
        }
    }

    /** Writes the rows' columns or, without an array for them, each row's length after its start. */
    private static void forRows(
            Space test, Space trial, List<Block> blocks, Sparsity[] workers, int[] start, int @Nullable [] columns) {
        boolean square = test.size() == trial.size();
        for (int c = 0; c < test.componentCount(); c++) {
            if (!test.hasOwnUnknowns(c)) continue;
            int offset = test.offset(c);
            int size = test.map(c).size;
            Coupling[] couplings = couplings(blocks, offset);
            Buckets cellsOf = test.map(c).cellsOf();
            Parallel.tasks((size - 1) / GRAIN + 1, (piece, worker) -> {
                if (workers[worker] == null) workers[worker] = new Sparsity(test.mesh(), trial.size());
                Sparsity own = workers[worker];
                for (int i = piece * GRAIN, end = Math.min(size, i + GRAIN); i < end; i++) {
                    own.find(offset + i, cellsOf, i, couplings, square);
                    own.store(offset + i, start, columns);
                }
            });
        }
    }

    private void store(int row, int[] start, int @Nullable [] columns) {
        if (columns == null) {
            start[row + 1] = count;
        } else {
            Indices.sort(found, 0, count);
            System.arraycopy(found, 0, columns, start[row], count);
        }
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

    private void find(int row, Buckets cellsOf, int dof, Coupling[] couplings, boolean square) {
        count = 0;
        stamp++;
        if (square) {
            found[count++] = row;
            seen[row] = stamp;
        }
        for (Coupling coupling : couplings) {
            for (int k = cellsOf.start()[dof]; k < cellsOf.start()[dof + 1]; k++) {
                add(coupling, cellsOf.items()[k]);
                if (coupling.acrossFaces) addNeighbours(coupling, cellsOf.items()[k]);
            }
        }
    }

    private void addNeighbours(Coupling coupling, int cell) {
        Faces faces = mesh.faces();
        for (int f = 0; f < mesh.shape(cell).faceCount(); f++) {
            int face = faces.of(cell, f);
            if (!faces.isBoundary(face)) add(coupling, faces.cell(face, 0) + faces.cell(face, 1) - cell);
        }
    }

    private void add(Coupling coupling, int cell) {
        int[] dofs = coupling.map.dofs;
        int from = coupling.map.start[cell];
        int to = coupling.map.start[cell + 1];
        if (count + to - from > found.length) found = Arrays.copyOf(found, 2 * (count + to - from));
        int[] into = found, marks = seen;
        int n = count, now = stamp, offset = coupling.offset;
        for (int k = from; k < to; k++) {
            int column = offset + dofs[k];
            if (marks[column] == now) continue;
            marks[column] = now;
            into[n++] = column;
        }
        count = n;
    }
}
