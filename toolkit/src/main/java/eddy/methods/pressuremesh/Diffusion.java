package eddy.methods.pressuremesh;

import static eddy.methods.pressuremesh.Layout.GRAIN;

import eddy.core.internal.Parallel;
import eddy.flow.Condition;
import eddy.flow.kit.BoundarySites;
import eddy.linalg.Krylov;
import eddy.linalg.Operator;
import eddy.linalg.Preconditioner;
import eddy.linalg.Solver;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The implicit steps (14) and (37) on the particles. A boundary particle has its given value, or else that of the
 * fluid at a point on its normal, which makes the gradient the given one.
 */
final class Diffusion {
    private static final Krylov SOLVER = Solver.bicgstab(Preconditioner.none()).tolerance(1e-8);

    private final Layout layout;
    private final Points points;
    private final List<Piece> pieces = new ArrayList<>();
    /** Each fluid particle's sum of weights. */
    private double[] sums = new double[0];

    private int fluid;

    /** The weights of as many points as one thread takes at a time, row after row. */
    private static final class Piece {
        final int[] start = new int[GRAIN + 1];
        int[] columns = new int[0];
        double[] weights = new double[0];

        void put(int row, Fit fit) {
            int end = start[row] + fit.count;
            if (end > columns.length) {
                columns = Arrays.copyOf(columns, end + end / 2);
                weights = Arrays.copyOf(weights, columns.length);
            }
            System.arraycopy(fit.points, 0, columns, start[row], fit.count);
            System.arraycopy(fit.weights, 0, weights, start[row], fit.count);
            start[row + 1] = end;
        }

        double times(int row, double[] x, int offset) {
            double sum = 0;
            for (int j = start[row]; j < start[row + 1]; j++) sum += weights[j] * x[offset + columns[j]];
            return sum;
        }
    }

    Diffusion(Layout layout, Points points) {
        this.layout = layout;
        this.points = points;
    }

    /** Finds the weights for the points as they are now, given the cell of each that is not on the boundary. */
    void prepare(int[] cells) {
        fluid = points.start[layout.cells];
        if (sums.length < fluid) sums = new double[points.x.length];
        while (GRAIN * pieces.size() < points.count()) pieces.add(new Piece());
        layout.forPieces(points.count(), (fit, from, to) -> {
            Piece piece = pieces.get(from / GRAIN);
            FitBatch batch = fit.batch;
            int inside = Math.min(to, fluid);
            if (batch != null && from < inside) {
                for (int i = from; i < inside; i++) batch.addLaplacian(i - from, layout, points, cells[i], i);
                batch.solveLaplacians(inside - from);
            }
            for (int i = from; i < to; i++) {
                if (i >= fluid) {
                    mirror(fit, i);
                } else if (batch == null || batch.hasFailed(i - from)) {
                    sums[i] = fit.laplacian(points, cells[i], i);
                } else {
                    sums[i] = batch.totals[i - from];
                    batch.copyWeights(i - from, fit);
                }
                piece.put(i - from, fit);
            }
        });
    }

    /** The weights of the fluid's value on the normal of a boundary particle. */
    private void mirror(Fit fit, int i) {
        int b = i - fluid;
        double x = points.x[i] - layout.depths[b] * layout.normal(b, 0);
        double y = points.y[i] - layout.depths[b] * layout.normal(b, 1);
        fit.linear(points, fluid, layout.cellOf(b), x, y);
    }

    private double row(int i, double[] x, int offset) {
        return pieces.get(i / GRAIN).times(i % GRAIN, x, offset);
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
            double[] given = sites.values(time)[d];
            for (int b = 0; b < sites.count(); b++) {
                if (sites.has(b, Condition.Kind.VALUE)) x[d * n + fluid + b] = right[d * n + fluid + b] = given[b];
                if (sites.has(b, Condition.Kind.FLUX)) right[fluid + b] = given[b] * layout.depths[b] / diffusivity;
            }
        }
        Operator matrix = (in, out) -> {
            Parallel.range(fluid, 4 * GRAIN, (from, to) -> {
                if (parts == 1) for (int i = from; i < to; i++) out[i] = in[i] - k / (1 + k * sums[i]) * row(i, in, 0);
                else for (int i = from; i < to; i += GRAIN) applyToBoth(i, Math.min(to, i + GRAIN), k, in, out);
            });
            applyOnBoundary(sites, parts, in, out);
        };
        SOLVER.prepare(matrix, (in, out) -> System.arraycopy(in, 0, out, 0, in.length), x.length)
                .solve(right, x);
        for (int d = 0; d < parts; d++) System.arraycopy(x, d * n, points.values[first + d], 0, n);
    }

    /** The fluid's rows of one piece, for both components of the velocity. */
    private void applyToBoth(int from, int to, double k, double[] in, double[] out) {
        Piece piece = pieces.get(from / GRAIN);
        int[] start = piece.start, columns = piece.columns;
        double[] weights = piece.weights;
        int n = points.count();
        for (int i = from; i < to; i++) {
            double u = 0, v = 0, scale = k / (1 + k * sums[i]);
            for (int j = start[i - from], end = start[i - from + 1]; j < end; j++) {
                u += weights[j] * in[columns[j]];
                v += weights[j] * in[n + columns[j]];
            }
            out[i] = in[i] - scale * u;
            out[n + i] = in[n + i] - scale * v;
        }
    }

    private void applyOnBoundary(BoundarySites sites, int parts, double[] in, double[] out) {
        int n = points.count();
        for (int b = 0, i = fluid; i < n; b++, i++) {
            Condition.Kind kind = sites.condition(b).kind();
            double through = kind == Condition.Kind.SLIP
                    ? row(i, in, 0) * layout.normal(b, 0) + row(i, in, n) * layout.normal(b, 1)
                    : 0;
            for (int d = 0; d < parts; d++)
                out[d * n + i] = in[d * n + i]
                        - (kind == Condition.Kind.VALUE ? 0 : row(i, in, d * n) - through * layout.normal(b, d));
        }
    }
}
