package eddy.methods.pressuremesh;

import eddy.core.EddyException;
import eddy.core.Vector;
import eddy.particles.internal.PlaneFit;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The method's fits about one place, to the points of a stencil. Use one for each thread. */
final class Fit extends PlaneFit {
    /** Interpolation weights that add up to more than this in size come from points that nearly lie on a conic. */
    static final double AMPLIFICATION = 3;
    /** The kernel (35) stops growing at this square of a distance in its ellipse, and that of (16) at this part of a cell. */
    static final double NEAREST = 1e-12, NEAREST_FOR_LAPLACIAN = 0.05;
    /** With fewer points the gradient takes the wide stencil. */
    static final int FEWEST_FOR_GRADIENT = 9;

    private final Stencils.Three stencils;
    /** Each cell's extent along x and y. */
    private final double[] extents;

    /** Does the usual fits faster; there is none without the vector module. */
    final @Nullable FitBatch batch =
            ModuleLayer.boot().findModule("jdk.incubator.vector").isPresent() ? new FitBatch() : null;

    private int[] members = new int[64];

    Fit(Stencils.Three stencils, double[] extents) {
        this.stencils = stencils;
        this.extents = extents;
    }

    /** Collects the points below a number in a stencil, except one of the stencil's own cell, which comes first. */
    private void gather(Stencils from, int s, Points p, double x, double y, int except, int below) {
        int n = 0;
        boolean periodic = from.shifts.length > 0;
        for (int k = from.start[s], last = from.start[s + 1]; k < last; k++) {
            int first = p.start[from.members[k]], length = first < below ? p.start[from.members[k] + 1] - first : 0;
            reserve(n + length + 2);
            // Writing two whatever the length spares a branch that cannot be predicted.
            points[n] = first;
            points[n + 1] = first + 1;
            members[n] = members[n + 1] = k;
            for (int j = 2; j < length; j++) {
                points[n + j] = first + j;
                members[n + j] = k;
            }
            n += length;
        }
        if (except >= 0) {
            points[except - p.start[s]] = points[--n];
            members[except - p.start[s]] = members[n];
        }
        for (int j = 0; j < n; j++) {
            dx[j] = p.x[points[j]] - x + (periodic ? from.shifts[2 * members[j]] : 0);
            dy[j] = p.y[points[j]] - y + (periodic ? from.shifts[2 * members[j] + 1] : 0);
        }
        count = n;
    }

    /** Makes room for so many points. */
    void reserve(int needed) {
        if (needed <= points.length) return;
        int length = 2 * needed;
        points = Arrays.copyOf(points, length);
        members = Arrays.copyOf(members, length);
        dx = new double[length];
        dy = new double[length];
        w = new double[length];
        weights = new double[length];
    }

    /** The kernel (35), whose ellipse reaches a cell beyond the furthest point. */
    private void kernel(int cell, int other) {
        double width = 0, height = 0;
        for (int j = 0; j < count; j++) {
            width = Math.max(width, Math.abs(dx[j]));
            height = Math.max(height, Math.abs(dy[j]));
        }
        double a = 1 / (width + (extents[2 * cell] + extents[2 * other]) / 2),
                b = 1 / (height + (extents[2 * cell + 1] + extents[2 * other + 1]) / 2);
        for (int j = 0; j < count; j++) {
            double x = a * dx[j], y = b * dy[j];
            w[j] = Math.max(1, 1 / Math.sqrt(NEAREST + x * x + y * y)) - 1;
        }
    }

    private boolean interpolates(int polynomials) {
        return factor(0, polynomials) && weigh(VALUE) <= AMPLIFICATION;
    }

    /** The weights of the value (32) at a place in a cell. */
    Fit value(Points p, int cell, double x, double y) {
        gather(stencils.cells(), cell, p, x, y, -1, Integer.MAX_VALUE);
        return value(p, cell, cell, x, y);
    }

    /** The same in the middle of the face between two cells. */
    Fit onFace(Points p, int face, int cell, int other, double x, double y) {
        gather(stencils.faces(), face, p, x, y, -1, Integer.MAX_VALUE);
        return value(p, cell, other, x, y);
    }

    private Fit value(Points p, int cell, int other, double x, double y) {
        kernel(cell, other);
        if (interpolates(QUADRATIC)) return this;
        gather(stencils.wide(), cell, p, x, y, -1, Integer.MAX_VALUE);
        kernel(cell, other);
        if (!interpolates(QUADRATIC) && !interpolates(LINEAR) && !interpolates(CONSTANT)) throw emptied(x, y);
        return this;
    }

    private static EddyException emptied(double x, double y) {
        return new EddyException("No particle is left near " + new Vector(x, y)
                + ": they move several cells in a step. Use a smaller time step.");
    }

    /** The weights of a linear interpolation between the points below a number, led by the nearest. */
    Fit linear(Points p, int below, int cell, double x, double y) {
        gather(stencils.cells(), cell, p, x, y, -1, below);
        if (count == 0) gather(stencils.wide(), cell, p, x, y, -1, below);
        inverseDistances(cell, 0.2);
        if (!interpolates(LINEAR) && !interpolates(CONSTANT)) throw emptied(x, y);
        return this;
    }

    /** The squares of the weights 1/r³ in (16), which stop growing at a part of the cell. */
    private void inverseDistances(int cell, double floor) {
        double least = floor * floor * extents[2 * cell] * extents[2 * cell + 1];
        for (int j = 0; j < count; j++) {
            double squared = dx[j] * dx[j] + dy[j] * dy[j], ratio = squared > least ? least / squared : 1;
            w[j] = ratio * ratio * ratio;
        }
    }

    /** The weights of the differences from point i that give half the Laplacian (16), and their sum; none if the points cannot. */
    double laplacian(Points p, int cell, int i) {
        for (int attempt = 0; attempt < 3; attempt++) {
            gather(attempt < 2 ? stencils.cells() : stencils.wide(), cell, p, p.x[i], p.y[i], i, Integer.MAX_VALUE);
            inverseDistances(cell, attempt == 0 ? NEAREST_FOR_LAPLACIAN : attempt);
            if (!factor(1, QUADRATIC)) continue;
            double size = weigh(HALF_LAPLACIAN), sum = 0;
            for (int j = 0; j < count; j++) sum += weights[j];
            // Large weights of both signs would amplify the noise that they should diffuse.
            if (size <= AMPLIFICATION * sum) return sum;
        }
        count = 0;
        return 0;
    }

    /** The derivative of some values along a direction at point i, by the Taylor fit of the Laplacian. */
    double slope(Points p, int cell, int i, double[] values, double nx, double ny) {
        gather(stencils.cells(), cell, p, p.x[i], p.y[i], -1, Integer.MAX_VALUE);
        inverseDistances(cell, 0.5);
        if (!factor(1, QUADRATIC) && !factor(1, LINEAR)) return 0;
        double slope = 0;
        for (int axis = 0; axis < 2; axis++) {
            weigh(axis == 0 ? SLOPE_X : SLOPE_Y);
            for (int j = 0; j < count; j++)
                slope += (axis == 0 ? nx : ny) * weights[j] * (values[points[j]] - values[i]);
        }
        return slope;
    }

    /** Writes the gradient (33, 34) of the first values at a place in a cell. */
    void gradient(Points p, int cell, double x, double y, double[] out) {
        gather(stencils.cells(), cell, p, x, y, -1, Integer.MAX_VALUE);
        if (count < FEWEST_FOR_GRADIENT) gather(stencils.wide(), cell, p, x, y, -1, Integer.MAX_VALUE);
        kernel(cell, cell);
        int polynomials = factor(0, QUADRATIC) ? QUADRATIC : factor(0, LINEAR) ? LINEAR : 0;
        double[] c = coefficients(p.values[0]);
        for (int d = 0; d < 2; d++) out[d] = polynomials > 0 ? c[1 + d] : 0;
    }
}
