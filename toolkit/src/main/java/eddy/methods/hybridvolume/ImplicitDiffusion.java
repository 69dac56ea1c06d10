package eddy.methods.hybridvolume;

import eddy.core.EddyException;
import eddy.core.NotFiniteException;
import eddy.core.Vector;
import eddy.core.internal.DoubleList;
import eddy.core.internal.IntList;
import eddy.expr.internal.Lanes;
import eddy.linalg.Operator;
import eddy.linalg.PackedFactors;
import eddy.linalg.SparseMatrix;
import eddy.linalg.Vectors;
import eddy.time.State;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A backward Euler step of diffusion for a scalar or a velocity, by matrix-free conjugate gradients from the last step's change.
 * The diagonal preconditions them while it suffices; then the factors of an earlier step do, until renewing them pays.
 */
final class ImplicitDiffusion {
    /** The error against the values. */
    private static final double TOLERANCE = 1e-11;
    /** The error against the step's change. */
    private static final double PART_OF_CHANGE = 1e-3;

    private static final int PATIENCE = 25;
    private static final int RENEWALS = 8;

    /** The caller puts each gradient's diffusivity here. */
    final double[] diffusivity;

    private final Stencils stencils;
    private final double[] masses;
    private final int n;
    private final int components;
    private final boolean transposed;
    private final boolean positive;
    /** For each unknown: itself if it is free, -1 if it is given, or another whose value it has. */
    private final int[] owner;

    private final IntList bound = new IntList(), slipping = new IntList();
    private final DoubleList normals = new DoubleList();
    private final double[] stiffness, weights, factored, change, x, residual, z, direction, product, diagonal;
    private @Nullable Operator factors;
    private @Nullable SparseMatrix matrix;
    /** Where each of the {@link #entries} goes in the matrix. */
    private int[] places = new int[0];

    private int wasted, placed;

    /** A positive scalar is solved for to the same relative accuracy everywhere, however small it is. */
    ImplicitDiffusion(Stencils stencils, double[] masses, int components, boolean transposed, boolean positive) {
        this.stencils = stencils;
        this.masses = masses;
        this.components = components;
        this.transposed = transposed;
        this.positive = positive;
        n = masses.length;
        owner = IntStream.range(0, components * n).toArray();
        diffusivity = new double[stencils.count()];
        weights = new double[stencils.count()];
        factored = new double[stencils.count()];
        stiffness = new double[stencils.count()];
        for (int e = 0; e < stiffness.length; e++)
            for (int k = stencils.start()[e]; k < stencils.start()[e + 1]; k++)
                stiffness[e] += stencils.entry(k, 0, k, 0, false) / stencils.measure()[e];
        change = new double[owner.length];
        x = change.clone();
        residual = change.clone();
        z = change.clone();
        direction = change.clone();
        product = change.clone();
        diagonal = change.clone();
    }

    /** A node's component keeps its value, or takes that of another node, unless that is -1. */
    void bind(int component, int node, int other) {
        if (owner[component * n + node] == component * n + node) bound.add(component * n + node);
        owner[component * n + node] = other < 0 ? -1 : component * n + other;
    }

    /** A free node's velocity keeps its part along a unit normal. */
    void slip(int node, Vector normal) {
        if (owner[node] != node) return;
        slipping.add(node);
        normals.add(normal.x());
        normals.add(normal.y());
    }

    /** Advances the components, which are the arrays of w from the first on. */
    void advance(double[][] w, int first, double dt) {
        double[] measure = stencils.measure();
        for (int e = 0; e < weights.length; e++) weights[e] = diffusivity[e] * measure[e] * dt;
        for (int c = 0; c < components; c++) System.arraycopy(w[first + c], 0, x, c * n, n);
        for (int i = 0; i < x.length; i++) x[i] += positive && change[i] < -x[i] ? 0 : change[i];
        copyToBound(x, false);
        for (int renewal = 0; !iterate(w, first); renewal++) {
            if (renewal == RENEWALS)
                throw new EddyException(
                        "The implicit diffusion does not converge, as its coefficient ranges too widely. Use a smaller timeStep(...).");
            factor(weights);
        }
        if (wasted > 2 * PATIENCE) factor(weights);
        for (int c = 0; c < components; c++) {
            double[] old = w[first + c];
            if (bound.size() + slipping.size() == 0) conserve(old, c * n);
            for (int i = 0, j = c * n; i < n; i++, j++) {
                change[j] = owner[j] == j ? x[j] - old[i] : 0;
                old[i] = x[j];
            }
        }
    }

    /** Gives back the little of the integral that the unfinished iteration has lost. */
    private void conserve(double[] old, int offset) {
        double lost = 0, total = 0;
        for (int i = 0; i < n; i++) {
            lost += masses[i] * (old[i] - x[offset + i]);
            total += masses[i] * (positive ? x[offset + i] : 1);
        }
        double share = lost / total;
        for (int i = offset; i < offset + n; i++) x[i] += share * (positive ? x[i] : 1);
    }

    private boolean iterate(double[][] w, int first) {
        if (factors == null) fillDiagonal();
        apply(x, residual);
        for (int c = 0; c < components; c++)
            for (int i = 0; i < n; i++) residual[c * n + i] = masses[i] * w[first + c][i] - residual[c * n + i];
        restrict(residual);
        double size = 0, before = 0, start = 0, mismatch = mismatch();
        for (int i = 0; i < x.length; i++) if (Math.abs(x[i]) > size) size = Math.abs(x[i]);
        for (int iteration = 0; iteration <= PATIENCE; iteration++) {
            if (factors == null) Lanes.divide(z, residual, diagonal, z.length);
            else factors.apply(residual, z);
            removeNormals(z);
            copyToBound(z, true);
            double now = Vectors.dot(residual, z);
            if (!Double.isFinite(now))
                throw new NotFiniteException("The implicit diffusion met a number that is not finite.");
            if (iteration == 0) start = now;
            // Unless each step also reduces the error that it starts with, a steady state flickers at the tolerance.
            if (now <= 0 || isSmall(w, first, size, mismatch, now < 0.01 * start ? PART_OF_CHANGE : 0)) {
                Lanes.combine(x, x, 1, z, x.length);
                if (factors != null) wasted += Math.max(0, iteration - 2);
                return true;
            }
            Lanes.combine(direction, z, iteration == 0 ? 0 : now / before, direction, z.length);
            apply(direction, product);
            restrict(product);
            double step = now / Vectors.dot(direction, product);
            Lanes.combine(x, x, step, direction, x.length);
            Lanes.combine(residual, residual, -step, product, x.length);
            before = now;
        }
        return false;
    }

    /** By how much the preconditioner may misjudge an error; the diagonal counts as factors without diffusion. */
    private double mismatch() {
        double worst = 1;
        for (int e = 0; e < weights.length; e++) {
            double now = 1 + weights[e] * stiffness[e], then = 1 + factored[e] * stiffness[e];
            if (now > worst * then) worst = now / then;
            if (then > worst * now) worst = then / now;
        }
        return worst;
    }

    private boolean isSmall(double[][] w, int first, double size, double mismatch, double part) {
        double moved = 0, error = 0;
        for (int c = 0; c < components; c++) {
            double[] old = w[first + c];
            for (int i = 0, j = c * n; i < n; i++, j++) {
                double scale = positive ? 1 / (Math.abs(x[j]) + Double.MIN_NORMAL) : 1,
                        step = Math.abs(x[j] - old[i]) * scale,
                        correction = Math.abs(z[j]) * scale;
                if (step > moved && masses[i] > 0) moved = step;
                if (correction > error) error = correction;
            }
        }
        double whole = positive ? 1 : size;
        return mismatch * error <= TOLERANCE * whole + part * Math.min(moved, whole);
    }

    private void apply(double[] in, double[] out) {
        for (int c = 0; c < components; c++) for (int i = 0; i < n; i++) out[c * n + i] = masses[i] * in[c * n + i];
        if (transposed) stencils.addStress(weights, in, out);
        else for (int c = 0; c < components; c++) stencils.addLaplacian(weights, c * n, in, out);
    }

    private void fillDiagonal() {
        for (int c = 0; c < components; c++) {
            System.arraycopy(masses, 0, diagonal, c * n, n);
            stencils.addDiagonal(weights, transposed && c == 0 ? 2 : 1, transposed && c == 1 ? 2 : 1, c * n, diagonal);
        }
        for (int b = 0; b < bound.size(); b++) diagonal[bound.get(b)] = 1;
    }

    private void copyToBound(double[] values, boolean zeroGiven) {
        for (int b = 0; b < bound.size(); b++) {
            int i = bound.get(b);
            if (owner[i] >= 0) values[i] = values[owner[i]];
            else if (zeroGiven) values[i] = 0;
        }
    }

    /** The transpose of what {@link #copyToBound} and {@link #removeNormals} do. */
    private void restrict(double[] values) {
        for (int b = 0; b < bound.size(); b++) {
            int i = bound.get(b);
            if (owner[i] >= 0) values[owner[i]] += values[i];
            values[i] = 0;
        }
        removeNormals(values);
    }

    private void removeNormals(double[] values) {
        for (int s = 0; s < slipping.size(); s++) {
            int i = slipping.get(s);
            double part = values[i] * normals.get(2 * s) + values[n + i] * normals.get(2 * s + 1);
            values[i] -= part * normals.get(2 * s);
            values[n + i] -= part * normals.get(2 * s + 1);
        }
    }

    private interface Entries {
        void add(int row, int column, double value);
    }

    private void entries(Entries to) {
        for (int i = 0; i < owner.length; i++) to.add(i, i, owner[i] == i ? masses[i % n] : 1);
        for (int e = 0; e < factored.length; e++) {
            for (int k = stencils.start()[e]; k < stencils.start()[e + 1]; k++) {
                for (int l = stencils.start()[e]; l < stencils.start()[e + 1]; l++) {
                    for (int ab = 0; ab < components * components; ab++) {
                        int a = ab / components, b = ab % components;
                        int row = owner[a * n + stencils.node()[k]], column = owner[b * n + stencils.node()[l]];
                        if (row >= 0 && column >= 0 && (a == b || transposed))
                            to.add(row, column, factored[e] * stencils.entry(k, a, l, b, transposed));
                    }
                }
            }
        }
    }

    /** Slip enters the factors as a penalty. The matrix is kept, and with it the analysis of its pattern. */
    private void factor(double[] at) {
        System.arraycopy(at, 0, factored, 0, at.length);
        if (matrix == null) {
            SparseMatrix.Builder pattern = SparseMatrix.builder(owner.length, owner.length);
            entries(pattern::add);
            for (int s = 0; s < slipping.size(); s++)
                pattern.add(slipping.get(s), n + slipping.get(s), 0).add(n + slipping.get(s), slipping.get(s), 0);
            SparseMatrix built = pattern.build();
            IntList found = new IntList();
            entries((row, column, value) -> found.add(built.indexOf(row, column)));
            places = found.toArray();
            matrix = built;
        }
        SparseMatrix a = matrix;
        Arrays.fill(a.values(), 0);
        placed = 0;
        entries((row, column, value) -> a.values()[places[placed++]] += value);
        for (int s = 0; s < slipping.size(); s++) {
            int i = slipping.get(s);
            double penalty = 1e4 * a.get(i, i);
            for (int ab = 0; ab < 4; ab++)
                a.values()[a.indexOf(ab / 2 * n + i, ab % 2 * n + i)] +=
                        penalty * (normals.get(2 * s + ab / 2) * normals.get(2 * s + ab % 2));
        }
        factors = new PackedFactors(a);
        wasted = 0;
    }

    void exchange(State saved) {
        saved.arrays("change", change);
        saved.arrays("factored", factored);
        boolean hasFactors = saved.value("has factors", factors != null);
        int count = saved.value("wasted", wasted);
        if (!saved.isRestoring()) return;
        factors = null;
        if (hasFactors) factor(factored);
        wasted = count;
    }
}
