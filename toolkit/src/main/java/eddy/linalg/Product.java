package eddy.linalg;

import eddy.core.internal.Parallel;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicBoolean;

/** The update of a block of a dense front by some of its pivots: a cache-blocked matrix product. */
final class Product {
    private static final int ROWS = 256;
    private static final int DEPTH = 128;
    private static final Tile PLAIN = new Tile.Plain();
    private static final AtomicBoolean WARM = new AtomicBoolean();
    private static final ThreadLocal<Product> OWN = ThreadLocal.withInitial(Product::new);

    /** Loaded on first use, as small problems do not repay the vector classes' start. */
    private static final class Fastest {
        static final Tile TILE = Tile.fastest();
    }

    private final double[] left = new double[ROWS * DEPTH];
    private final double[] right = new double[Tile.COLUMNS * DEPTH];
    private final double[] edge = new double[Tile.COLUMNS * ROWS];

    private Product() {}

    /** The kernel for a factor with so many entries. */
    static Tile tileFor(double entries) {
        return entries < 1e6 ? PLAIN : Fastest.TILE;
    }

    /**
     * Gets the kernel compiled that a matrix is likely to need, which can be done while the matrix is analysed. Until then, the
     * vector kernel is far slower and fills the heap with boxed vectors.
     */
    static void warmUpFor(SparseMatrix a) {
        Tile tile = tileFor(3.0 * a.values().length);
        if (tile instanceof Tile.Plain || WARM.getAndSet(true)) return;
        double[] zeros = new double[tile.rows() * DEPTH];
        for (int i = 0; i < 200; i++) tile.subtract(DEPTH / 2, zeros, 0, zeros, zeros, 0, tile.rows());
    }

    /**
     * F[i, j] -= Σ F[i, p] F[p, j] for i0 <= i < i1, j0 <= j < j1 and p0 <= p < p1, where F is m x m by columns. If it is
     * symmetric, F[j, p] stands for F[p, j], and entries above the diagonal are left undefined.
     */
    static void subtract(
            Tile tile, double[] f, int m, boolean symmetric, int i0, int i1, int j0, int j1, int p0, int p1) {
        int blocks = (i1 - i0 + ROWS - 1) / ROWS;
        if (p1 == p0 || j1 == j0) return;
        if (blocks > 1 && (double) (i1 - i0) * (j1 - j0) * (p1 - p0) > 2e6) {
            Parallel.tasks(blocks, (task, worker) -> {
                int from = i0 + (blocks - 1 - task) * ROWS;
                OWN.get().block(tile, f, m, symmetric, from, Math.min(i1, from + ROWS), j0, j1, p0, p1);
            });
        } else {
            for (int from = i0; from < i1; from += ROWS)
                OWN.get().block(tile, f, m, symmetric, from, Math.min(i1, from + ROWS), j0, j1, p0, p1);
        }
    }

    private void block(
            Tile tile, double[] f, int m, boolean symmetric, int i0, int i1, int j0, int j1, int p0, int p1) {
        int height = tile.rows();
        for (int p = p0; p < p1; p += DEPTH) {
            int k = Math.min(DEPTH, p1 - p);
            for (int i = i0; i < i1; i += height)
                packLeft(f, p * m + i, m, Math.min(height, i1 - i), height, k, (i - i0) * k);
            for (int j = j0; j < (symmetric ? Math.min(j1, i1) : j1); j += Tile.COLUMNS) {
                int width = Math.min(Tile.COLUMNS, j1 - j);
                if (symmetric) packRight(f, p * m + j, m, 1, width, k);
                else packRight(f, j * m + p, 1, m, width, k);
                int skipped = symmetric && j > i0 ? (j - i0) / height * height : 0;
                for (int i = i0 + skipped; i < i1; i += height) {
                    if (i + height <= i1 && width == Tile.COLUMNS)
                        tile.subtract(k, left, (i - i0) * k, right, f, j * m + i, m);
                    else partial(tile, k, (i - i0) * k, f, j * m + i, m, Math.min(height, i1 - i), width);
                }
            }
        }
    }

    private void packLeft(double[] f, int from, int m, int rows, int height, int k, int to) {
        if (rows < height) Arrays.fill(left, to, to + height * k, 0);
        for (int p = 0; p < k; p++) System.arraycopy(f, from + p * m, left, to + p * height, rows);
    }

    private void packRight(double[] f, int from, int alongP, int alongJ, int width, int k) {
        int second = width > 1 ? alongJ : 0;
        int third = width > 2 ? 2 * alongJ : 0;
        int fourth = width > 3 ? 3 * alongJ : 0;
        for (int p = 0, at = from; p < k; p++, at += alongP) {
            right[4 * p] = f[at];
            right[4 * p + 1] = f[at + second];
            right[4 * p + 2] = f[at + third];
            right[4 * p + 3] = f[at + fourth];
        }
    }

    private void partial(Tile tile, int k, int leftStart, double[] f, int at, int m, int rows, int width) {
        int height = tile.rows();
        for (int j = 0; j < width; j++) System.arraycopy(f, at + j * m, edge, j * height, rows);
        tile.subtract(k, left, leftStart, right, edge, 0, height);
        for (int j = 0; j < width; j++) System.arraycopy(edge, j * height, f, at + j * m, rows);
    }
}
