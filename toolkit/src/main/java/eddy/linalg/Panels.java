package eddy.linalg;

import static java.lang.Math.fma;

import eddy.core.internal.DoubleList;
import eddy.core.internal.IntList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;

/**
 * Consecutive columns of a lower triangular factor, in panels of four that keep only their rows with an entry. A
 * substitution reads them as one stream, which the processor fetches ahead. The rows of U serve as columns too.
 */
final class Panels {
    private static final int WIDTH = 4;
    /** A panel's own triangle, by rows and with the inverses of the pivots on its diagonal, has so many entries. */
    private static final int TRIANGLE = 10;

    /** The step of the elimination of the first column, and the number of columns. */
    private final int first, size;
    /** The later steps that these columns touch. */
    private final int[] later;

    /** Each panel's first row in the two arrays that follow. A row is a place in {@link #x}. */
    private final int[] start, rows;

    private final double[] entries, triangles;
    /** The unknowns of these columns, filled up to whole panels, and then those of the later steps. */
    private final double[] x;

    /** For the columns of some blocks that have pivots. The scratch array has a zero for each step, and keeps them. */
    Panels(
            List<Factors.Block> blocks,
            Function<Factors.Block, int[]> labels,
            Function<Factors.Block, double[]> values,
            int[] place) {
        first = labels.apply(blocks.get(0))[0];
        size = blocks.stream().mapToInt(Factors.Block::pivots).sum();
        int panels = (size + WIDTH - 1) / WIDTH;
        IntList outside = new IntList();
        for (Factors.Block block : blocks)
            for (int step : labels.apply(block)) {
                if (step < first + size || place[step] > 0) continue;
                place[step] = WIDTH * panels + outside.size();
                outside.add(step);
            }
        later = outside.toArray();
        x = new double[WIDTH * panels + later.length];
        Packer packer = new Packer(x.length);
        for (Factors.Block block : blocks) {
            int[] places = labels.apply(block).clone();
            for (int i = 0; i < places.length; i++)
                places[i] = places[i] < first + size ? places[i] - first : place[places[i]];
            for (int pivot = 0; pivot < block.pivots(); pivot++) packer.add(places, values.apply(block), pivot);
        }
        for (int padding = size; padding < WIDTH * panels; padding++)
            packer.add(new int[] {padding}, new double[] {1}, 0);
        for (int step : later) place[step] = 0;
        start = packer.start.toArray();
        rows = packer.rows.toArray();
        entries = packer.entries.toArray();
        triangles = packer.triangles.toArray();
    }

    /** Collects one column after another. */
    private static final class Packer {
        final IntList start = new IntList(), rows = new IntList();
        final DoubleList entries = new DoubleList(), triangles = new DoubleList();
        /** The open panel with all its rows, and the last panel that had each row, counted from 1. */
        private final double[] dense;

        private final int[] lastPanel;
        private int column;

        Packer(int rowCount) {
            dense = new double[WIDTH * rowCount];
            lastPanel = new int[rowCount];
            start.add(0);
        }

        void add(int[] places, double[] block, int pivot) {
            int panel = column / WIDTH + 1;
            for (int i = pivot; i < places.length; i++) {
                double value = block[pivot * places.length + i];
                if (value == 0) continue;
                int row = places[i];
                dense[WIDTH * row + column % WIDTH] = value;
                if (row >= WIDTH * panel && lastPanel[row] != panel) rows.add(row);
                lastPanel[row] = panel;
            }
            if (++column % WIDTH == 0) close();
        }

        private void close() {
            for (int i = 0, at = WIDTH * (column - WIDTH); i < WIDTH; i++, at += WIDTH)
                for (int j = 0; j <= i; j++) triangles.add(i == j ? 1 / dense[at + j] : dense[at + j]);
            for (int k = start.get(start.size() - 1); k < rows.size(); k++)
                for (int at = WIDTH * rows.get(k), j = 0; j < WIDTH; j++) {
                    entries.add(dense[at + j]);
                    dense[at + j] = 0;
                }
            start.add(rows.size());
        }
    }

    /** Solves for these columns' unknowns in an array by steps, and keeps what they add to the later ones. */
    void forward(double[] work) {
        System.arraycopy(work, first, x, 0, size);
        Arrays.fill(x, size, x.length, 0);
        for (int panel = 0; panel < start.length - 1; panel++) forward(panel);
        System.arraycopy(x, 0, work, first, size);
    }

    private void forward(int panel) {
        double[] t = triangles, l = entries, v = x;
        int p = WIDTH * panel, at = TRIANGLE * panel;
        double a = v[p] * t[at];
        double b = (v[p + 1] - a * t[at + 1]) * t[at + 2];
        double c = (v[p + 2] - a * t[at + 3] - b * t[at + 4]) * t[at + 5];
        double d = (v[p + 3] - a * t[at + 6] - b * t[at + 7] - c * t[at + 8]) * t[at + 9];
        v[p] = a;
        v[p + 1] = b;
        v[p + 2] = c;
        v[p + 3] = d;
        for (int k = start[panel], end = start[panel + 1]; k < end; k++)
            v[rows[k]] -= fma(a, l[4 * k], b * l[4 * k + 1]) + fma(c, l[4 * k + 2], d * l[4 * k + 3]);
    }

    /** Adds what {@link #forward} has kept. Panels that ran side by side may share later steps, so call it in turn. */
    void passOn(double[] work) {
        for (int i = 0, at = x.length - later.length; i < later.length; i++) work[later[i]] += x[at + i];
    }

    /** Solves with the transpose, once the later steps are known. */
    void backward(double[] work) {
        System.arraycopy(work, first, x, 0, size);
        Arrays.fill(x, size, x.length - later.length, 0);
        for (int i = 0, at = x.length - later.length; i < later.length; i++) x[at + i] = work[later[i]];
        for (int panel = start.length - 2; panel >= 0; panel--) backward(panel);
        System.arraycopy(x, 0, work, first, size);
    }

    private void backward(int panel) {
        double[] t = triangles, u = entries, v = x;
        double a = 0, b = 0, c = 0, d = 0;
        for (int k = start[panel + 1] - 1, end = start[panel]; k >= end; k--) {
            double known = v[rows[k]];
            a += u[4 * k] * known;
            b += u[4 * k + 1] * known;
            c += u[4 * k + 2] * known;
            d += u[4 * k + 3] * known;
        }
        int p = WIDTH * panel, at = TRIANGLE * panel;
        d = (v[p + 3] - d) * t[at + 9];
        c = (v[p + 2] - c - d * t[at + 8]) * t[at + 5];
        b = (v[p + 1] - b - d * t[at + 7] - c * t[at + 4]) * t[at + 2];
        v[p] = (v[p] - a - d * t[at + 6] - c * t[at + 3] - b * t[at + 1]) * t[at];
        v[p + 1] = b;
        v[p + 2] = c;
        v[p + 3] = d;
    }
}
