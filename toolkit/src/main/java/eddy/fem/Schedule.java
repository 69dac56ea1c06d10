package eddy.fem;

import eddy.core.internal.Buckets;
import eddy.core.internal.Parallel;
import eddy.mesh.Mesh;
import java.util.List;

/**
 * An order of work in which threads can add to shared rows without locks. Batches are joined into tasks, and the
 * tasks coloured so that those of one colour share no vertex. It does not depend on the number of threads, so sums
 * do not.
 */
final class Schedule {
    private static final int TASKS = 48;
    private static final int LONGEST_TASK = 32;

    private final int batches;
    private final int perTask;
    private final Buckets byColour;

    /** If all cells share a row, there is only one task. */
    Schedule(Mesh mesh, List<Batch> all, boolean sharedRow) {
        batches = all.size();
        perTask = Math.max(1, sharedRow ? batches : Math.min(LONGEST_TASK, batches / TASKS));
        int[] colours = new int[(batches + perTask - 1) / perTask];
        long[] used = new long[mesh.vertexCount()];
        int overflow = Long.SIZE;
        for (int task = 0; task < colours.length; task++) {
            List<Batch> own = all.subList(task * perTask, Math.min(batches, (task + 1) * perTask));
            long taken = 0;
            for (Batch batch : own) for (int[] cells : batch.cells()) taken |= mark(mesh, cells, used, 0);
            colours[task] = taken == -1 ? overflow++ : Long.numberOfTrailingZeros(~taken);
            for (Batch batch : own)
                for (int[] cells : batch.cells()) mark(mesh, cells, used, Long.lowestOneBit(~taken));
        }
        byColour = Buckets.of(overflow, colours);
    }

    /** Adds a colour to the cells' vertices, and returns all that these have. */
    private static long mark(Mesh mesh, int[] cells, long[] used, long colour) {
        long taken = 0;
        int corners = mesh.shape(cells[0]).vertexCount();
        for (int cell : cells) {
            for (int k = 0; k < corners; k++) {
                int vertex = (int) (mesh.vertexKey(mesh.vertexOf(cell, k)) >> 32);
                used[vertex] |= colour;
                taken |= used[vertex];
            }
        }
        return taken;
    }

    /** Gives each batch's number to the work. */
    void run(Parallel.Task work) {
        for (int colour = 0; colour + 1 < byColour.start().length; colour++) {
            int first = byColour.start()[colour];
            if (first == byColour.start()[colour + 1]) continue;
            Parallel.tasks(byColour.start()[colour + 1] - first, (k, worker) -> {
                int task = byColour.items()[first + k];
                for (int b = task * perTask; b < Math.min(batches, (task + 1) * perTask); b++) work.run(b, worker);
            });
        }
    }
}
