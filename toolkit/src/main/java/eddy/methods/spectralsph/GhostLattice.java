package eddy.methods.spectralsph;

import eddy.core.EddyException;
import eddy.core.internal.DoubleList;
import eddy.core.internal.IntList;
import eddy.core.internal.Parallel;
import eddy.expr.Formula;
import eddy.expr.Formulas;
import eddy.flow.Condition;
import eddy.flow.Flow;
import eddy.mesh.Domain;
import eddy.particles.Kernel;
import eddy.particles.internal.Sweep;
import java.util.function.DoubleBinaryOperator;

/**
 * Particles at the centres of a lattice, in layers of periodic or mirrored ghosts. Every SPH sum on it is one
 * stencil.
 */
final class GhostLattice {
    /** For {@link #pad}, in place of a component of the velocity. */
    static final int PRESSURE = -1;

    /** Offsets in a padded array, with their weights. */
    record Stencil(int[] offsets, double[] weights) {}

    /** A ghost's value is this multiple of its original's, plus 1 - that times the wall's velocity. */
    private final double[][][] mirror = new double[2][2][2];

    private final Formula[][] wall = new Formula[2][2], wallRate = new Formula[2][2];
    private final Domain domain;
    private final int[] n, stride;
    private final double[] spacing;
    private final int layers;
    final Stencil[] gradient = new Stencil[2];
    final Stencil laplacian;

    GhostLattice(Flow flow, int resolution, Kernel kernel, double smoothing) {
        domain = flow.geometry().domain();
        n = domain.counts(resolution);
        spacing = new double[] {domain.length(0) / n[0], domain.length(1) / n[1]};
        double h = smoothing * Math.sqrt(spacing[0] * spacing[1]);
        layers = Math.max(2, (int) (kernel.support() * h / Math.min(spacing[0], spacing[1])));
        if (layers > Math.min(n[0], n[1]))
            throw new EddyException("The kernel reaches over " + layers + " particles, but the resolution is "
                    + resolution + ". Raise it to " + (layers + 1) + " or more.");
        stride = new int[] {1, n[0] + 2 * layers};
        for (int d = 0; d < 2; d++) {
            int axis = d;
            gradient[d] = stencil(kernel, h, (x, y) -> axis == 0 ? x : y);
            for (int end = 0; end < 2 && !domain.isPeriodic(d); end++) {
                Condition c = flow.conditions().on(Domain.side(d, end));
                boolean slip = c.kind() == Condition.Kind.SLIP;
                wall[d][end] = slip ? Formulas.vector(0, 0) : c.value();
                wallRate[d][end] = Formulas.dt(wall[d][end]);
                mirror[d][end][d] = -1;
                mirror[d][end][1 - d] = slip ? 1 : -1;
            }
        }
        laplacian = stencil(kernel, h, (x, y) -> 2);
    }

    /**
     * The sum of -V W'(r)/r factor(x, y) (f_j - f_i): equation (3.3) for a factor x or y, and Morris's Laplacian for 2.
     */
    private Stencil stencil(Kernel kernel, double h, DoubleBinaryOperator factor) {
        IntList offsets = new IntList();
        DoubleList weights = new DoubleList();
        double sum = 0;
        for (int j = -layers; j <= layers; j++) {
            for (int i = -layers; i <= layers; i++) {
                double x = i * spacing[0], y = j * spacing[1], r = Math.hypot(x, y);
                double w = r == 0
                        ? 0
                        : -spacing[0] * spacing[1] * kernel.slope(r / h) / (h * h * h * r) * factor.applyAsDouble(x, y);
                if (w == 0) continue;
                offsets.add(i + j * stride[1]);
                weights.add(w);
                sum += w;
            }
        }
        offsets.add(0);
        weights.add(-sum);
        return new Stencil(offsets.toArray(), weights.toArray());
    }

    int count(int axis) {
        return n[axis];
    }

    double[] padded() {
        return new double[stride[1] * (n[1] + 2 * layers)];
    }

    private int place(int i, int j) {
        return i + layers + (j + layers) * stride[1];
    }

    /**
     * Copies a velocity component, or the pressure, and fills the ghosts. In a corner, a wall's velocity is reflected
     * through the other wall, to which it is normal, and so changes its sign.
     */
    void pad(double[] values, int component, double time, double[] out) {
        pad(values, component, wall, time, out);
    }

    /** The same for a component of ∂u/∂t, whose ghosts mirror it about the walls' acceleration. */
    void padRate(double[] values, int component, double time, double[] out) {
        pad(values, component, wallRate, time, out);
    }

    private void pad(double[] values, int component, Formula[][] given, double time, double[] out) {
        for (int j = 0; j < n[1]; j++) System.arraycopy(values, j * n[0], out, place(0, j), n[0]);
        for (int d = 1; d >= 0; d--) {
            int beyond = d == 0 ? layers : 0;
            for (int end = 0; end < 2; end++) {
                int outward = (2 * end - 1) * stride[d];
                double sign = component == PRESSURE || domain.isPeriodic(d) ? 1 : mirror[d][end][component];
                boolean moves = sign < 0 && component != d && !given[d][end].isZero();
                for (int k = -beyond; k < n[1 - d] + beyond; k++) {
                    int edge = d == 0 ? place(end * (n[0] - 1), k) : place(k, end * (n[1] - 1));
                    double shift = moves ? 2 * onWall(given[d][end], d, end, k, component, time) : 0;
                    for (int l = 1; l <= layers; l++)
                        out[edge + l * outward] =
                                shift + sign * out[edge + (domain.isPeriodic(d) ? l - n[d] : 1 - l) * outward];
                }
            }
        }
    }

    private double onWall(Formula given, int d, int end, int k, int component, double time) {
        int m = n[1 - d];
        int inside = domain.isPeriodic(1 - d) ? Math.floorMod(k, m) : k < 0 ? -1 - k : k >= m ? 2 * m - 1 - k : k;
        double along = domain.lower().get(1 - d) + (inside + 0.5) * spacing[1 - d],
                across = domain.lower().get(d) + end * domain.length(d);
        double value = given.value(component, d == 0 ? across : along, d == 0 ? along : across, 0, time);
        return inside == k || domain.isPeriodic(1 - d) ? value : -value;
    }

    void apply(Stencil s, double[] padded, double[] out) {
        Parallel.range(n[1], Math.max(1, 4096 / n[0]), (from, to) -> {
            for (int j = from; j < to; j++)
                Sweep.best().apply(s.offsets, s.weights, 0, s.offsets.length, padded, place(0, j), out, j * n[0], n[0]);
        });
    }

    /** The bicubic interpolant of a padded array, at points of the domain. */
    double[] interpolate(double[] padded, double[] x, double[] y) {
        double[] out = new double[x.length];
        Parallel.range(x.length, 2048, (from, to) -> {
            for (int k = from; k < to; k++) {
                double s = (x[k] - domain.lower().x()) / spacing[0] - 0.5,
                        t = (y[k] - domain.lower().y()) / spacing[1] - 0.5;
                int i = (int) Math.floor(s), j = (int) Math.floor(t);
                double sum = 0;
                for (int b = -1; b <= 2; b++)
                    for (int a = -1; a <= 2; a++)
                        sum += cubic(a, s - i) * cubic(b, t - j) * padded[place(i + a, j + b)];
                out[k] = sum;
            }
        });
        return out;
    }

    private static double cubic(int node, double s) {
        return switch (node) {
            case -1 -> -s * (s - 1) * (s - 2) / 6;
            case 0 -> (s + 1) * (s - 1) * (s - 2) / 2;
            case 1 -> -(s + 1) * s * (s - 2) / 2;
            default -> (s + 1) * s * (s - 1) / 6;
        };
    }
}
