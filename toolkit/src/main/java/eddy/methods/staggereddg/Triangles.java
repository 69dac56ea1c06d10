package eddy.methods.staggereddg;

import eddy.core.Vector;
import eddy.core.internal.Parallel;
import eddy.core.internal.Require;
import eddy.expr.Formula;
import eddy.fem.Field;
import eddy.fem.Space;
import eddy.fem.internal.Modes;
import eddy.mesh.Mesh;
import eddy.mesh.Quadrature;
import eddy.mesh.Shape;
import java.util.Arrays;

/** Discontinuous polynomials on straight triangles, as coefficients of modes that are orthonormal in the mean. */
final class Triangles {
    /** Gives a function at a quadrature point, numbered through all cells. */
    interface Sampler {
        void sample(int cell, int point, int worker, double[] values);
    }

    private static final int GRAIN = 64;
    private static final double HAIR = 1e-11;

    final Mesh mesh;
    final int cells;
    final int degree;
    final int size;
    final Modes modes;
    final double[] area;
    /** For each cell its first vertex, then ∂ξ/∂x, ∂ξ/∂y, ∂η/∂x and ∂η/∂y. */
    final double[] map;
    /** The quadrature points in a cell. */
    final int points;

    final double[] x;
    final double[] y;
    /** At each quadrature point, the modes with their derivatives along ξ and η. */
    final double[][] table;
    /** The weights, which add up to 1. */
    final double[] weights;

    private final Space space;
    private final double[][] atNodes;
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
        area = new double[cells];
        map = new double[6 * cells];
        x = new double
                [Require.length("A staggered DG method on " + cells + " triangles", (double) cells * points, 100)];
        y = new double[x.length];
        for (int c = 0; c < cells; c++) {
            Vector o = mesh.vertex(mesh.vertexOf(c, 0));
            Vector a = mesh.vertex(mesh.vertexOf(c, 1)).minus(o);
            Vector b = mesh.vertex(mesh.vertexOf(c, 2)).minus(o);
            double det = a.cross(b).z();
            area[c] = det / 2;
            System.arraycopy(
                    new double[] {o.x(), o.y(), b.y() / det, -b.x() / det, -a.y() / det, a.x() / det},
                    0,
                    map,
                    6 * c,
                    6);
            for (int q = 0; q < points; q++) {
                x[c * points + q] = o.x() + xi[q] * a.x() + eta[q] * b.x();
                y[c * points + q] = o.y() + xi[q] * a.y() + eta[q] * b.y();
            }
        }
        space = Space.discontinuous(mesh, degree);
        atNodes = space.element(0).functionals(Shape.TRIANGLE).stream()
                .map(node -> modes.at(node.points()[0][0], node.points()[0][1]))
                .toArray(double[][]::new);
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
        return map[6 * cell + 2 + axis] * row[size + i] + map[6 * cell + 4 + axis] * row[2 * size + i];
    }

    /** A field at a quadrature point. */
    double value(double[] field, int cell, int point) {
        double[] row = table[point - cell * points];
        double sum = 0;
        for (int i = 0; i < size; i++) sum += row[i] * field[cell * size + i];
        return sum;
    }

    /** Adds a multiple of the L2 projections of some functions to as many fields (76). */
    void addProjection(double[][] fields, double factor, Sampler sampler) {
        Parallel.tasks((cells + GRAIN - 1) / GRAIN, (task, worker) -> {
            if (scratch[worker] == null || scratch[worker].length < fields.length)
                scratch[worker] = new double[fields.length + 16];
            double[] values = scratch[worker];
            for (int c = task * GRAIN; c < Math.min(cells, (task + 1) * GRAIN); c++) {
                for (int q = 0; q < points; q++) {
                    sampler.sample(c, c * points + q, worker, values);
                    double[] row = table[q];
                    for (int m = 0; m < fields.length; m++) {
                        double[] field = fields[m];
                        double part = factor * weights[q] * values[m];
                        for (int i = 0; i < size; i++) field[c * size + i] += part * row[i];
                    }
                }
            }
        });
    }

    /** The same for the components of a formula. */
    void addProjection(double[][] fields, double factor, Formula f, double time) {
        if (f.isZero()) return;
        addProjection(fields, factor, (cell, point, worker, values) -> {
            for (int m = 0; m < fields.length; m++) values[m] = f.value(m, x[point], y[point], 0, time);
        });
    }

    /** One or two components as a finite element field. */
    Field field(double[]... components) {
        double[] nodal = new double[components.length * cells * size];
        for (int k = 0; k < nodal.length; k++) {
            double[] modal = components[k / (cells * size)];
            int first = k % (cells * size) / size * size;
            for (int i = 0; i < size; i++) nodal[k] += atNodes[k % size][i] * modal[first + i];
        }
        return (components.length == 1 ? space : space.vector()).field(nodal);
    }
}
