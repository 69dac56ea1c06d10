package eddy.methods.staggereddg;

import eddy.core.Vector;
import eddy.core.internal.Parallel;
import eddy.core.internal.Require;
import eddy.expr.Formula;
import eddy.fem.Field;
import eddy.fem.internal.Blocks;
import eddy.fem.internal.ModalSpace;
import eddy.fem.internal.Modes;
import eddy.fem.internal.TriangleMaps;
import eddy.mesh.Mesh;
import eddy.mesh.Quadrature;
import eddy.mesh.Shape;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Discontinuous polynomials on straight triangles, as coefficients of modes that are orthonormal in the mean. */
final class Triangles {
    /** Gives some functions at a cell's quadrature points, one function after the other. */
    interface Sampler {
        void sample(int cell, int worker, double[] values);
    }

    private static final Blocks BLOCKS = Blocks.fastest();
    private static final int GRAIN = 64;
    private static final double HAIR = 1e-11;

    final Mesh mesh;
    final int cells;
    final int degree;
    final int size;
    final Modes modes;
    final double[] area;
    final TriangleMaps maps;
    final ModalSpace output;
    /** The quadrature points in a cell. */
    final int points;

    final double[] x;
    final double[] y;
    /** At each quadrature point, the modes with their derivatives along ξ and η. */
    final double[][] table;
    /** The weights, which add up to 1. */
    final double[] weights;

    /** By columns: the matrices that take modes to monomials, modes to values at the points, and those back to modes. */
    private final double[] toMonomials, toPoints, toModes;

    private final double[][] scratch = new double[Parallel.workers()][];

    Triangles(Mesh mesh, int degree, boolean gauss) {
        this.mesh = mesh;
        this.degree = degree;
        cells = mesh.cellCount();
        Quadrature rule = rule(degree, gauss);
        points = rule.size();
        double[] xi = Arrays.stream(rule.points()).mapToDouble(p -> p[0]).toArray();
        double[] eta = Arrays.stream(rule.points()).mapToDouble(p -> p[1]).toArray();
        weights = Arrays.stream(rule.weights()).map(w -> 2 * w).toArray();
        modes = new Modes(degree, xi, eta, weights);
        size = modes.size;
        table = Arrays.stream(rule.points()).map(p -> modes.at(p[0], p[1])).toArray(double[][]::new);
        toMonomials = new double[size * size];
        Arrays.setAll(toMonomials, k -> modes.coefficient(k / size, k % size));
        toPoints = new double[size * points];
        Arrays.setAll(toPoints, k -> table[k % points][k / points]);
        toModes = new double[size * points];
        Arrays.setAll(toModes, k -> weights[k / size] * table[k / size][k % size]);
        area = new double[cells];
        maps = new TriangleMaps(mesh);
        x = new double
                [Require.length("A staggered DG method on " + cells + " triangles", (double) cells * points, 100)];
        y = new double[x.length];
        for (int c = 0; c < cells; c++) {
            Vector o = mesh.vertex(mesh.vertexOf(c, 0));
            Vector a = mesh.vertex(mesh.vertexOf(c, 1)).minus(o);
            Vector b = mesh.vertex(mesh.vertexOf(c, 2)).minus(o);
            area[c] = a.cross(b).z() / 2;
            for (int q = 0; q < points; q++) {
                x[c * points + q] = o.x() + xi[q] * a.x() + eta[q] * b.x();
                y[c * points + q] = o.y() + xi[q] * a.y() + eta[q] * b.y();
            }
        }
        Map<List<Double>, double[]> alike = new HashMap<>();
        output = new ModalSpace(
                mesh, degree, (cell, p) -> alike.computeIfAbsent(List.of(p[0], p[1]), key -> modes.at(p[0], p[1])));
    }

    /** The points of (76): Gauss's or Lobatto's each way on a square, which is collapsed to the triangle. */
    private static Quadrature rule(int degree, boolean gauss) {
        // Points on the edges would move a constant on by a cell in each step, however short.
        if (degree == 0) return Quadrature.of(Shape.TRIANGLE, 6);
        Quadrature line = gauss ? Quadrature.gauss(degree + 1) : Quadrature.lobatto(degree + 2);
        int n = line.size();
        Quadrature rule = new Quadrature(new double[n * (degree + 1)][], new double[n * (degree + 1)]);
        for (int k = 0; k < rule.size(); k++) {
            // A hair inside, so that data which jump across an edge are read in the right cell.
            double xi = HAIR + (1 - 3 * HAIR) * line.points()[k / n][0];
            double rest = 1 - line.points()[k / n][0];
            rule.points()[k] = new double[] {xi, HAIR + (1 - 3 * HAIR) * rest * line.points()[k % n][0], 0};
            rule.weights()[k] = rest * line.weights()[k / n] * line.weights()[k % n];
        }
        return rule;
    }

    /** So many fields of zeros. */
    double[][] zeros(int count) {
        return new double[count][cells * size];
    }

    /** The derivative along x (axis 0) or y of mode i in a cell, from a row like those of the table. */
    double derivative(int cell, int axis, double[] row, int i) {
        return maps.slope(cell, 0, axis) * row[size + i] + maps.slope(cell, 1, axis) * row[2 * size + i];
    }

    /** Writes a field's values at the quadrature points of a cell, from an index on. */
    void values(double[] field, int cell, double[] out, int first) {
        BLOCKS.multiply(toPoints, 0, points, size, field, cell * size, out, first);
    }

    /** Turns a field's modes into the monomials of the reference cell, which are cheaper to evaluate anywhere. */
    void toMonomials(double[] modal, double[] out) {
        Parallel.each(
                cells,
                16 * GRAIN,
                (c, worker) -> BLOCKS.multiply(toMonomials, 0, size, size, modal, c * size, out, c * size));
    }

    /** Adds a multiple of the L2 projections of some functions to as many fields (76). */
    void addProjection(double[][] fields, double factor, Sampler sampler) {
        int projected = fields.length * points;
        Parallel.each(cells, GRAIN, (c, worker) -> {
            // Longer than it need be, so that no two threads write into one cache line.
            if (scratch[worker] == null || scratch[worker].length < projected + size + 16)
                scratch[worker] = new double[projected + size + 16];
            double[] values = scratch[worker];
            sampler.sample(c, worker, values);
            for (int m = 0; m < fields.length; m++) {
                BLOCKS.multiply(toModes, 0, size, points, values, m * points, values, projected);
                double[] field = fields[m];
                for (int i = 0; i < size; i++) field[c * size + i] += factor * values[projected + i];
            }
        });
    }

    /** The same for the components of a formula. */
    void addProjection(double[][] fields, double factor, Formula f, double time) {
        if (f.isZero()) return;
        if (f.isConstant()) {
            for (int m = 0; m < fields.length; m++) {
                double mean = factor * f.value(m, 0, 0, 0, 0);
                for (int c = 0; c < cells; c++) fields[m][c * size] += mean;
            }
            return;
        }
        addProjection(fields, factor, (cell, worker, values) -> {
            for (int m = 0; m < fields.length; m++)
                for (int q = 0, point = cell * points; q < points; q++, point++)
                    values[m * points + q] = f.value(m, x[point], y[point], 0, time);
        });
    }

    /** A scalar as a finite element field. */
    Field field(double[] modal) {
        return output.space.field(output.nodal(modal, 0, 1));
    }
}
