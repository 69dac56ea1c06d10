package eddy.methods.segregateddg;

import static eddy.methods.segregateddg.Horner.WIDTH;

import eddy.core.internal.IntList;
import eddy.core.internal.Parallel;
import eddy.fem.internal.Modes;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Takes fields of one degree from their modes to the quadrature points, and integrals back, a group at a time. The
 * samples at a point are, component by component, rows of the value and of the derivatives along x and y.
 */
final class Polynomials {
    private static final Horner HORNER = Horner.fastest();
    /** Scratch arrays are so much longer than they need be, so that no two threads write into one cache line. */
    private static final int PADDING = 16;

    /** How far the samples of a cell's points lie apart. */
    final int stride;

    private final Patches patches;
    private final Groups groups;
    private final int components;
    private final int degree;
    private final int modes;
    private final Horner.Pattern toPowers;
    private final Horner.Pattern toModes;
    /** For each group, the factors of the powers in the modes. */
    private final double[][] coefficients;
    /** For each worker: one component's modes, all the components' powers, and the samples at a set of points. */
    private final double[][] modal, powers, samples;

    Polynomials(Patches patches, int components, int degree) {
        this.patches = patches;
        this.components = components;
        this.degree = degree;
        groups = patches.groups;
        modes = Modes.count(degree);
        stride = 3 * WIDTH * components;
        int[] monomials = monomials();
        // The terms of the sums that give the powers, in the order in which they are read.
        int[][] terms = IntStream.range(0, modes)
                .boxed()
                .flatMap(power -> IntStream.range(monomials[power], modes).mapToObj(mode -> new int[] {power, mode}))
                .toArray(int[][]::new);
        toPowers = pattern(terms, 0);
        toModes = pattern(terms, 1);
        coefficients = new double[groups.count][WIDTH * terms.length];
        for (int place = 0; place < patches.cells; place++)
            for (int k = 0; k < terms.length; k++)
                coefficients[place / WIDTH][WIDTH * k + place % WIDTH] =
                        groups.modes[groups.cellAt[place]].coefficient(terms[k][1], monomials[terms[k][0]]);
        modal = new double[Parallel.workers()][WIDTH * modes + PADDING];
        powers = new double[Parallel.workers()][WIDTH * modes * components + PADDING];
        samples = new double[Parallel.workers()][stride * Math.max(groups.insideSlots, groups.sideSlots) + PADDING];
    }

    /** For each power in Horner's order, its place among the monomials of {@link Modes}. */
    private int[] monomials() {
        IntList monomials = new IntList();
        for (int ofB = 0; ofB <= degree; ofB++)
            for (int total = ofB; total <= degree; total++) monomials.add(total * (total + 1) / 2 + ofB);
        return monomials.toArray();
    }

    /** The matrix of some terms, each a power and a mode, with a row for each power (0) or for each mode (1). */
    private Horner.Pattern pattern(int[][] terms, int rows) {
        int[] start = new int[modes + 1];
        IntList entries = new IntList(), columns = new IntList();
        for (int row = 0; row < modes; row++) {
            for (int k = 0; k < terms.length; k++) {
                if (terms[k][rows] != row) continue;
                entries.add(WIDTH * k);
                columns.add(WIDTH * terms[k][1 - rows]);
            }
            start[row + 1] = entries.size();
        }
        return new Horner.Pattern(start, entries.toArray(), columns.toArray());
    }

    /** Makes a group's part of a field the worker's present polynomials. */
    void load(int group, double[] field, int worker) {
        double[] rows = modal[worker];
        for (int a = 0; a < components; a++) {
            for (int lane = 0; lane < WIDTH; lane++) {
                // An empty lane has no coefficients and no weights, so any cell will do.
                int first = (Math.max(0, groups.cellAt[WIDTH * group + lane]) * components + a) * modes;
                for (int i = 0; i < modes; i++) rows[WIDTH * i + lane] = field[first + i];
            }
            HORNER.multiply(toPowers, coefficients[group], rows, 0, powers[worker], WIDTH * modes * a);
        }
    }

    /** Samples the present polynomials at a set of points. */
    void evaluate(double[] points, double[] out, int worker) {
        for (int a = 0; a < components; a++)
            HORNER.evaluate(degree, powers[worker], WIDTH * modes * (a + 1), points, out, 3 * WIDTH * a, stride);
    }

    /** The samples of a field at the points inside a group's cells, in an array that the worker reuses. */
    double[] inside(int group, double[] field, int worker) {
        load(group, field, worker);
        evaluate(groups.inside[group], samples[worker], worker);
        return samples[worker];
    }

    /** Writes a field's values at all points of a group's cells and of their sides, into an array for each component. */
    void values(int group, double[] field, double[][] out, int worker) {
        double[] sampled = inside(group, field, worker);
        for (int place = WIDTH * group; place < Math.min(WIDTH * (group + 1), patches.cells); place++)
            copy(groups.cellAt[place], sampled, place % WIDTH, out);
        evaluate(groups.sides[group], sampled, worker);
        for (int place = WIDTH * group; place < Math.min(WIDTH * (group + 1), patches.cells); place++)
            for (int patch : patches.sidesOf[groups.cellAt[place]]) copy(patch, sampled, place % WIDTH, out);
    }

    private void copy(int patch, double[] sampled, int lane, double[][] out) {
        int from = patches.start[patch], to = patches.end[patch];
        for (int a = 0; a < components; a++) {
            double[] values = out[a];
            for (int p = from, at = stride * groups.firstSlot[patch] + 3 * WIDTH * a + lane; p < to; p++, at += stride)
                values[p] = sampled[at];
        }
    }

    /** Begins the worker's integrals. They take the place of its polynomials. */
    void clear(int worker) {
        Arrays.fill(powers[worker], 0);
    }

    /** Adds the integrals, over some slots of a set of points, of the polynomials and their gradients times some factors. */
    void integrate(double[] points, int from, int to, double[] factors, int worker) {
        for (int a = 0; a < components; a++)
            HORNER.integrate(
                    degree, powers[worker], WIDTH * modes * a, points, from, to, factors, 3 * WIDTH * a, stride);
    }

    /** Writes the integrals into a group's part of a field. */
    void store(int group, double[] field, int worker) {
        double[] rows = modal[worker];
        for (int a = 0; a < components; a++) {
            HORNER.multiply(toModes, coefficients[group], powers[worker], WIDTH * modes * a, rows, 0);
            for (int lane = 0; lane < Math.min(WIDTH, patches.cells - WIDTH * group); lane++) {
                int first = (groups.cellAt[WIDTH * group + lane] * components + a) * modes;
                for (int i = 0; i < modes; i++) field[first + i] = rows[WIDTH * i + lane];
            }
        }
    }
}
