package eddy.linalg;

import eddy.core.EddyException;
import eddy.core.internal.Parallel;
import eddy.core.internal.Require;
import eddy.linalg.LineTransform.Ends;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Solves Δp = b on a uniform grid of any size and dimension by Fourier, cosine and sine transforms. Values sit at the cells'
 * centres, with the first direction running fastest. Where the solution is free by a constant, the mean of b is ignored
 * and that of p is zero. Each setting returns a new solver: {@code FastPoisson.grid().periodic(64, 2).neumann(32, 1)}.
 */
public final class FastPoisson implements Inverse {
    private record Direction(Ends ends, int cells, double length) {}

    /** Lines are taken so many at a time, so that those across the memory still use whole cache lines. */
    private static final int BLOCK = 32;

    private final List<Direction> directions;
    private final int order;
    private final @Nullable ToDoubleFunction<double[]> symbol;
    private double[] factors = new double[0];
    private LineTransform[][] transforms = new LineTransform[0][];
    private double[][][][] lines = new double[0][][][];

    private FastPoisson(List<Direction> directions, int order, @Nullable ToDoubleFunction<double[]> symbol) {
        this.directions = directions;
        this.order = order;
        this.symbol = symbol;
    }

    /** A grid with no direction yet, and the exact eigenvalues -k². */
    public static FastPoisson grid() {
        return new FastPoisson(List.of(), 0, null);
    }

    private FastPoisson and(Ends ends, int cells, double length) {
        Direction next =
                new Direction(ends, Require.atLeast("number of cells", cells, 1), Require.positive("length", length));
        return new FastPoisson(
                Stream.concat(directions.stream(), Stream.of(next)).toList(), order, symbol);
    }

    /** With a further direction, which is periodic. */
    public FastPoisson periodic(int cells, double length) {
        return and(Ends.PERIODIC, cells, length);
    }

    /** With a further direction, at whose ends the slope is zero. */
    public FastPoisson neumann(int cells, double length) {
        return and(Ends.NEUMANN, cells, length);
    }

    /** With a further direction, at whose ends the value is zero. */
    public FastPoisson dirichlet(int cells, double length) {
        return and(Ends.DIRICHLET, cells, length);
    }

    /** With the eigenvalues of central differences of order 2 or 4. */
    public FastPoisson differences(int accuracy) {
        if (accuracy != 2 && accuracy != 4)
            throw new EddyException("The differences have the order 2 or 4, not " + accuracy + ".");
        return new FastPoisson(directions, accuracy, null);
    }

    /** For any operator that is even in each direction, by its eigenvalue for the wave numbers. Modes with a zero are dropped. */
    public FastPoisson eigenvalues(ToDoubleFunction<double[]> ofWaveNumbers) {
        return new FastPoisson(directions, 0, ofWaveNumbers);
    }

    private double eigenvalue(double[] k) {
        if (symbol != null) return symbol.applyAsDouble(k);
        double sum = 0;
        for (int d = 0; d < k.length; d++) {
            double h = directions.get(d).length / directions.get(d).cells;
            double s = order == 0 ? 0 : Math.pow(Math.sin(k[d] * h / 2), 2);
            sum -= order == 0 ? k[d] * k[d] : 4 * s * (order == 2 ? 1 : 1 + s / 3) / (h * h);
        }
        return sum;
    }

    private void prepare() {
        if (directions.isEmpty())
            throw new EddyException("The grid has no direction. Add one with periodic, neumann or dirichlet.");
        factors = new double
                [Require.length(
                        "A grid",
                        directions.stream().mapToDouble(Direction::cells).reduce(1, (a, b) -> a * b),
                        8)];
        double[] k = new double[directions.size()];
        // The factors are stored line by line of the last direction, as they are used.
        int last = directions.get(k.length - 1).cells;
        for (int i = 0; i < factors.length; i++) {
            for (int d = 0, rest = i / last + i % last * (factors.length / last); d < k.length; d++) {
                Direction direction = directions.get(d);
                k[d] = Math.PI
                        * LineTransform.halfWaves(direction.ends, direction.cells, rest % direction.cells)
                        / direction.length;
                rest /= direction.cells;
            }
            double eigenvalue = eigenvalue(k);
            factors[i] = eigenvalue == 0 ? 0 : 1 / eigenvalue;
        }
        transforms = new LineTransform[k.length][Parallel.workers()];
        lines = new double[k.length][Parallel.workers()][][];
    }

    @Override
    public void solve(double[] b, double[] p) {
        if (factors.length == 0) prepare();
        if (b.length != factors.length || p.length != factors.length)
            throw new EddyException("The grid has " + factors.length + " cells, but the arrays have " + b.length
                    + " and " + p.length + " values.");
        int last = directions.size() - 1;
        for (int d = 0; d <= last; d++) pass(d, d == 0 ? b : p, p, true, d == last);
        for (int d = last - 1; d >= 0; d--) pass(d, p, p, false, true);
    }

    /** Transforms all lines of a direction; if both ways, with the division in between. */
    private void pass(int d, double[] from, double[] to, boolean forward, boolean backward) {
        Direction direction = directions.get(d);
        int n = direction.cells, count = factors.length / n, stride = stride(d);
        int share = BLOCK * Math.max(1, 256 / n);
        Parallel.tasks((count + share - 1) / share, (task, worker) -> {
            if (transforms[d][worker] == null) {
                transforms[d][worker] = new LineTransform(direction.ends, n);
                lines[d][worker] = new double[Math.min(BLOCK, count)][n];
            }
            double[][] block = lines[d][worker];
            int end = Math.min(count, (task + 1) * share);
            for (int line = task * share; line < end; ) {
                int size = Math.min(Math.min(BLOCK, end - line), stride - line % stride);
                int first = line / stride * stride * n + line % stride;
                gather(from, first, stride, block, size);
                for (int l = 0; l < size; l++, line++) {
                    double[] a = block[l];
                    if (forward) transforms[d][worker].forward(a);
                    if (forward && backward) for (int i = 0; i < n; i++) a[i] *= factors[line * n + i];
                    if (backward) transforms[d][worker].backward(a);
                }
                scatter(to, first, stride, block, size);
            }
        });
    }

    private int stride(int direction) {
        int stride = 1;
        for (int d = 0; d < direction; d++) stride *= directions.get(d).cells;
        return stride;
    }

    /** Four rows at a time: more would evict each other from the cache when the stride is a power of two. */
    private static void gather(double[] grid, int first, int stride, double[][] block, int size) {
        int n = block[0].length, i = 0;
        if (stride == 1) {
            System.arraycopy(grid, first, block[0], 0, n);
            return;
        }
        for (; i + 3 < n; i += 4) {
            for (int l = 0, at = first + i * stride; l < size; l++, at++) {
                double[] line = block[l];
                line[i] = grid[at];
                line[i + 1] = grid[at + stride];
                line[i + 2] = grid[at + 2 * stride];
                line[i + 3] = grid[at + 3 * stride];
            }
        }
        for (; i < n; i++) for (int l = 0; l < size; l++) block[l][i] = grid[first + i * stride + l];
    }

    private static void scatter(double[] grid, int first, int stride, double[][] block, int size) {
        int n = block[0].length, i = 0;
        if (stride == 1) {
            System.arraycopy(block[0], 0, grid, first, n);
            return;
        }
        for (; i + 3 < n; i += 4) {
            for (int l = 0, at = first + i * stride; l < size; l++, at++) {
                double[] line = block[l];
                grid[at] = line[i];
                grid[at + stride] = line[i + 1];
                grid[at + 2 * stride] = line[i + 2];
                grid[at + 3 * stride] = line[i + 3];
            }
        }
        for (; i < n; i++) for (int l = 0; l < size; l++) grid[first + i * stride + l] = block[l][i];
    }

    @Override
    public int iterations() {
        return 0;
    }

    @Override
    public String toString() {
        return directions.stream()
                .map(d -> d.cells + " " + d.ends.name().toLowerCase(Locale.ROOT))
                .collect(Collectors.joining(" x ", "Poisson solver by transforms on ", " cells"));
    }
}
