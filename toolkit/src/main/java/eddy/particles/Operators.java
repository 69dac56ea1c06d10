package eddy.particles;

import eddy.core.EddyException;
import eddy.core.Vector;
import eddy.core.internal.DoubleList;
import eddy.core.internal.IntList;
import eddy.core.internal.Parallel;
import eddy.core.internal.Require;
import eddy.linalg.SparseMatrix;
import eddy.linalg.Vectors;
import eddy.particles.internal.CellList;
import eddy.particles.internal.Support;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;

/** The matrices that take values on a cloud to their derivatives, at its own points or at others. */
public record Operators(SparseMatrix dx, SparseMatrix dy, SparseMatrix laplacian) {
    /** Finds the support of target i and sets its weights. */
    private interface Rule {
        void weigh(int i, Support s);
    }

    private static final int GRAIN = 1024;

    /** A degenerate support is widened so many times, by a fifth each, before it is reported. */
    private static final int WIDENINGS = 3;

    /** ∂u/∂x + ∂v/∂y. */
    public double[] divergence(double[] u, double[] v) {
        double[] sum = dx.times(u);
        Vectors.add(sum, 1, dy.times(v));
        return sum;
    }

    /** SPH's difference gradient and Morris's Laplacian, for a smoothing length h. Each point has the volume spacing². */
    public static Operators sph(PointCloud cloud, Kernel kernel, double h) {
        double radius = cloud.checkedRadius(kernel.support() * h), volume = cloud.spacing() * cloud.spacing();
        CellList cells = cloud.cells(radius);
        return derivatives(cloud, cloud, (i, s) -> {
            others(cloud, cells, i, radius, s);
            for (int k = 0; k < s.size; k++) {
                double r = Math.sqrt(s.squaredDistance(k));
                double factor = r == 0 ? 0 : -volume * kernel.slope(r / h) / (h * h * h * r);
                s.ddx[k] = factor * s.x[k];
                s.ddy[k] = factor * s.y[k];
                s.laplacian[k] = 2 * factor;
            }
            differences(i, s);
        });
    }

    /** The gradient and the Laplacian of the moving particle semi-implicit method, with the weight W(r/h). */
    public static Operators mps(PointCloud cloud, Kernel kernel, double h) {
        double radius = cloud.checkedRadius(kernel.support() * h);
        CellList cells = cloud.cells(radius);
        return derivatives(cloud, cloud, (i, s) -> {
            others(cloud, cells, i, radius, s);
            double density = 0, moment = 0;
            for (int k = 0; k < s.size; k++) {
                s.weight[k] = s.index[k] == i ? 0 : kernel.value(Math.sqrt(s.squaredDistance(k)) / h);
                density += s.weight[k];
                moment += s.weight[k] * s.squaredDistance(k);
            }
            if (density == 0) throw lonely(cloud, i);
            for (int k = 0; k < s.size; k++) {
                double factor = s.index[k] == i ? 0 : 2 * s.weight[k] / (density * s.squaredDistance(k));
                s.ddx[k] = factor * s.x[k];
                s.ddy[k] = factor * s.y[k];
                s.laplacian[k] = 4 * s.weight[k] / moment;
            }
            differences(i, s);
        });
    }

    private static EddyException lonely(PointCloud cloud, int i) {
        return new EddyException(
                "The point at " + new Vector(cloud.x[i], cloud.y[i]) + " has no neighbour. Use a larger radius.");
    }

    private static void others(PointCloud cloud, CellList cells, int i, double radius, Support s) {
        cells.within(cloud.x[i], cloud.y[i], radius, s);
        s.sort(false);
        if (s.size < 2) throw lonely(cloud, i);
        for (int k = 0; k < s.size; k++)
            if (s.index[k] != i && s.squaredDistance(k) < 1e-24 * radius * radius)
                throw new EddyException("The points " + i + " and " + s.index[k] + " coincide at "
                        + new Vector(cloud.x[i], cloud.y[i]) + ". Remove one.");
    }

    /** Makes the weights act on the differences from point i's own value. */
    private static void differences(int i, Support s) {
        int self = 0;
        double x = 0, y = 0, laplacian = 0;
        for (int k = 0; k < s.size; k++) {
            if (s.index[k] == i) self = k;
            x += s.ddx[k];
            y += s.ddy[k];
            laplacian += s.laplacian[k];
        }
        s.ddx[self] -= x;
        s.ddy[self] -= y;
        s.laplacian[self] -= laplacian;
    }

    /** A quadratic through each point's value, fitted to its neighbours within h with the weight exp(-6.3 r²/h²). */
    public static Operators leastSquares(PointCloud cloud, double h) {
        CellList cells = cloud.cells(Require.positive("radius", h));
        return derivatives(cloud, cloud, (i, s) -> {
            fit(cells, cloud, i, h, s, f -> f.fitDerivatives(false));
            differences(i, s);
        });
    }

    /** A quadratic with a free constant, fitted around each target to the cloud's points within h. */
    public static Operators leastSquares(PointCloud cloud, PointCloud targets, double h) {
        CellList cells = cloud.cells(Require.positive("radius", h));
        return derivatives(cloud, targets, (i, s) -> fit(cells, targets, i, h, s, f -> f.fitDerivatives(true)));
    }

    /** The matrix that gives the values at the targets: a point's own where one lies there, else those of a fit within 3 spacings. */
    public static SparseMatrix interpolation(PointCloud cloud, PointCloud targets) {
        CellList cells = cloud.cells(3 * cloud.spacing());
        return build(cloud, targets, List.of(s -> s.value), (i, s) -> {
                    cells.within(targets.x[i], targets.y[i], 1e-9 * cloud.spacing(), s);
                    if (s.size == 1) s.value[0] = 1;
                    else fit(cells, targets, i, 3 * cloud.spacing(), s, Support::fitValue);
                })
                .get(0);
    }

    private static void fit(CellList cells, PointCloud targets, int i, double h, Support s, Predicate<Support> fit) {
        double radius = h;
        for (int attempt = 0; attempt <= WIDENINGS; attempt++, radius *= 1.2) {
            cells.within(targets.x[i], targets.y[i], radius, s);
            s.sort(false);
            s.gaussian(radius);
            if (fit.test(s)) return;
        }
        throw s.degenerate(targets.x[i], targets.y[i]);
    }

    private static Operators derivatives(PointCloud cloud, PointCloud targets, Rule rule) {
        List<SparseMatrix> m = build(cloud, targets, List.of(s -> s.ddx, s -> s.ddy, s -> s.laplacian), rule);
        return new Operators(m.get(0), m.get(1), m.get(2));
    }

    /** Builds several matrices from one search. A support is in the order of its indices; periodic images of a point are added up. */
    private static List<SparseMatrix> build(
            PointCloud cloud, PointCloud targets, List<Function<Support, double[]>> parts, Rule rule) {
        int n = targets.size(), pieces = (n + GRAIN - 1) / GRAIN;
        int[] start = new int[n + 1];
        int[][] columns = new int[pieces][];
        double[][][] values = new double[parts.size()][pieces][];
        Parallel.tasks(pieces, (piece, worker) -> {
            Support s = new Support();
            IntList found = new IntList();
            List<DoubleList> weights =
                    parts.stream().map(part -> new DoubleList()).toList();
            for (int i = piece * GRAIN; i < Math.min(n, (piece + 1) * GRAIN); i++) {
                rule.weigh(i, s);
                for (int k = 0, end = 0; k < s.size; k = end) {
                    while (end < s.size && s.index[end] == s.index[k]) end++;
                    found.add(s.index[k]);
                    start[i + 1]++;
                    for (int p = 0; p < parts.size(); p++) {
                        double sum = 0;
                        for (int j = k; j < end; j++) sum += parts.get(p).apply(s)[j];
                        weights.get(p).add(sum);
                    }
                }
            }
            columns[piece] = found.toArray();
            for (int p = 0; p < parts.size(); p++)
                values[p][piece] = weights.get(p).toArray();
        });
        int[] all = new int
                [Require.length(
                        "An operator",
                        (double) Arrays.stream(start).asLongStream().sum(),
                        4 + 8 * parts.size())];
        for (int i = 0; i < n; i++) start[i + 1] += start[i];
        for (int p = 0; p < pieces; p++) System.arraycopy(columns[p], 0, all, start[p * GRAIN], columns[p].length);
        return Arrays.stream(values)
                .map(part -> {
                    double[] joined = new double[all.length];
                    for (int p = 0; p < pieces; p++)
                        System.arraycopy(part[p], 0, joined, start[p * GRAIN], part[p].length);
                    return SparseMatrix.of(cloud.size(), start, all, joined);
                })
                .toList();
    }
}
