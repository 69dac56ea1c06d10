package eddy.methods.segregateddg;

import static eddy.methods.segregateddg.Horner.WIDTH;

import eddy.core.internal.Parallel;
import eddy.fem.internal.Modes;
import eddy.mesh.Mesh;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/**
 * The cells in groups of eight that lie close together, with what {@link Horner} needs to know of them. A cell's lane
 * is its place in its group. All cells have the same number of slots for points, of which some may stay empty.
 */
final class Groups {
    /** The groups in one task. */
    private static final int GRAIN = 8;

    final int count;
    /** The cell in each lane of each group; -1 after the last. */
    final int[] cellAt;
    /** The inverse of that. */
    final int[] placeOf;
    /** A cell's slots for its own points, and for those on its faces. */
    final int insideSlots, sideSlots;
    /** For each group, those two sets of points. */
    final double[][] inside, sides;
    /** The modes of each cell. */
    final Modes[] modes;
    /** For each patch, its first slot in its set. */
    final int[] firstSlot;

    Groups(Patches patches, int[] order, Modes[] modes) {
        count = (patches.cells + WIDTH - 1) / WIDTH;
        cellAt = IntStream.range(0, WIDTH * count)
                .map(k -> k < order.length ? order[k] : -1)
                .toArray();
        placeOf = new int[patches.cells];
        for (int k = 0; k < order.length; k++) placeOf[order[k]] = k;

        firstSlot = new int[patches.owner.length];
        int[] onSides = new int[patches.cells];
        for (int patch = patches.cells; patch < firstSlot.length; patch++) {
            if (patches.owner[patch] < 0) continue;
            firstSlot[patch] = onSides[patches.owner[patch]];
            onSides[patches.owner[patch]] += patches.points(patch);
        }
        insideSlots =
                IntStream.range(0, patches.cells).map(patches::points).max().orElse(0);
        sideSlots = Arrays.stream(onSides).max().orElse(0);
        inside = new double[count][3 * WIDTH * (1 + insideSlots)];
        sides = new double[count][3 * WIDTH * (1 + sideSlots)];
        this.modes = modes;
        for (int patch = 0; patch < firstSlot.length; patch++)
            if (patches.owner[patch] >= 0) place(patches, patch, modes[patches.owner[patch]]);
    }

    /** The cells in an order that keeps neighbours close in memory. */
    static int[] neighboursTogether(Mesh mesh) {
        Integer[] order = IntStream.range(0, mesh.cellCount()).boxed().toArray(Integer[]::new);
        bisect(order, 0, order.length, mesh.cellCentres());
        return Arrays.stream(order).mapToInt(c -> c).toArray();
    }

    /** Sorts some cells along the longer side of their box, and then each half. */
    private static void bisect(Integer[] cells, int from, int to, double[] centres) {
        if (to - from <= WIDTH) return;
        double[] extent = new double[2];
        for (int axis = 0; axis < 2; axis++) {
            int along = axis;
            var range = Arrays.stream(cells, from, to)
                    .mapToDouble(c -> centres[3 * c + along])
                    .summaryStatistics();
            extent[axis] = range.getMax() - range.getMin();
        }
        int longer = extent[0] >= extent[1] ? 0 : 1;
        Arrays.sort(cells, from, to, Comparator.comparingDouble(c -> centres[3 * c + longer]));
        int middle = from + (to - from + WIDTH) / (2 * WIDTH) * WIDTH;
        bisect(cells, from, middle, centres);
        bisect(cells, middle, to, centres);
    }

    private void place(Patches patches, int patch, Modes modes) {
        int group = placeOf[patches.owner[patch]] / WIDTH, lane = placeOf[patches.owner[patch]] % WIDTH;
        double[] set = (patch < patches.cells ? inside : sides)[group];
        for (int k = 0; k < 3; k++) set[WIDTH * k + lane] = modes.frame(k);
        for (int q = 0; q < patches.points(patch); q++) {
            int p = patches.start[patch] + q, at = 3 * WIDTH * (1 + firstSlot[patch] + q) + lane;
            set[at] = modes.first(patches.x[p]);
            set[at + WIDTH] = modes.second(patches.x[p], patches.y[p]);
            set[at + 2 * WIDTH] = patches.weight[p];
        }
    }

    /** Runs a body for each group, on all cores. */
    void each(Parallel.Task body) {
        Parallel.each(count, GRAIN, body);
    }
}
