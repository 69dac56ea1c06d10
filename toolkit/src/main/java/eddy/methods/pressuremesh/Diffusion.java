package eddy.methods.pressuremesh;

import eddy.core.internal.Parallel;
import eddy.flow.Condition;
import eddy.flow.kit.BoundarySites;
import eddy.linalg.Krylov;
import eddy.linalg.Operator;
import eddy.linalg.Preconditioner;
import eddy.linalg.Solver;

/**
 * The implicit steps (14) and (37) on the particles. A boundary particle has its given value, or else that of the
 * fluid at a point on its normal, which makes the gradient the given one.
 */
final class Diffusion {
    private static final Krylov SOLVER = Solver.bicgstab(Preconditioner.none()).tolerance(1e-8);

    private final Layout layout;
    private final Points points;
    private int[][] columns = new int[0][];
    private double[][] weights = new double[0][];
    private int[] lengths = new int[0];
    private double[] sums = new double[0];
    private int fluid;

    Diffusion(Layout layout, Points points) {
        this.layout = layout;
        this.points = points;
    }

    /** Finds the weights for the points as they are now, given the cell of each that is not on the boundary. */
    void prepare(int[] cells) {
        fluid = points.start[layout.cells];
        if (lengths.length < points.count()) {
            lengths = new int[points.x.length];
            sums = new double[lengths.length];
            columns = new int[lengths.length][0];
            weights = new double[lengths.length][0];
        }
        layout.forEach(points.count(), (fit, i) -> {
            int b = i - fluid;
            if (b < 0) fit.laplacian(points, cells[i], i);
            else
                fit.linear(
                        points,
                        fluid,
                        layout.cellOf(b),
                        points.x[i] - layout.depths[b] * layout.normal(b, 0),
                        points.y[i] - layout.depths[b] * layout.normal(b, 1));
            if (columns[i].length < fit.count) {
                columns[i] = new int[fit.count + 4];
                weights[i] = new double[fit.count + 4];
            }
            lengths[i] = fit.count;
            System.arraycopy(fit.points, 0, columns[i], 0, fit.count);
            System.arraycopy(fit.weights, 0, weights[i], 0, fit.count);
            sums[i] = 0;
            for (int j = 0; j < fit.count; j++) sums[i] += fit.weights[j];
        });
    }

    private double row(int i, double[] x, int offset) {
        int[] at = columns[i];
        double[] w = weights[i];
        double sum = 0;
        for (int j = 0; j < lengths[i]; j++) sum += w[j] * x[offset + at[j]];
        return sum;
    }

    /** Diffuses a scalar, or from variable 0 on both components of the velocity, in place and up to a time. */
    void solve(int first, double time, double dt) {
        int n = points.count(), parts = first == 0 ? 2 : 1;
        BoundarySites sites = layout.sites[first];
        double diffusivity = layout.variables.get(first).diffusivity();
        // The weights give half the Laplacian.
        double k = 2 * diffusivity * dt;
        double[] right = new double[parts * n], x = new double[parts * n];
        for (int d = 0; d < parts; d++) {
            System.arraycopy(points.values[first + d], 0, x, d * n, n);
            for (int i = 0; i < fluid; i++) right[d * n + i] = x[d * n + i] / (1 + k * sums[i]);
            for (int b = 0; b < sites.count(); b++) {
                if (sites.has(b, Condition.Kind.VALUE))
                    x[d * n + fluid + b] = right[d * n + fluid + b] = layout.given(first + d, b, time);
                if (sites.has(b, Condition.Kind.FLUX))
                    right[fluid + b] = layout.given(first, b, time) * layout.depths[b] / diffusivity;
            }
        }
        Operator matrix = (in, out) -> {
            Parallel.range(fluid, 1024, (from, to) -> {
                for (int i = from; i < to; i++) {
                    double scale = k / (1 + k * sums[i]);
                    for (int d = 0; d < parts; d++) out[d * n + i] = in[d * n + i] - scale * row(i, in, d * n);
                }
            });
            for (int b = 0, i = fluid; i < n; b++, i++) {
                Condition.Kind kind = sites.condition(b).kind();
                double through = kind == Condition.Kind.SLIP
                        ? row(i, in, 0) * layout.normal(b, 0) + row(i, in, n) * layout.normal(b, 1)
                        : 0;
                for (int d = 0; d < parts; d++)
                    out[d * n + i] = in[d * n + i]
                            - (kind == Condition.Kind.VALUE ? 0 : row(i, in, d * n) - through * layout.normal(b, d));
            }
        };
        SOLVER.prepare(matrix, (in, out) -> System.arraycopy(in, 0, out, 0, in.length), x.length)
                .solve(right, x);
        for (int d = 0; d < parts; d++) System.arraycopy(x, d * n, points.values[first + d], 0, n);
    }
}
