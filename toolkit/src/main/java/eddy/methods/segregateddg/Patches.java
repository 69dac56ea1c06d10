package eddy.methods.segregateddg;

import eddy.core.Vector;
import eddy.core.internal.Parallel;
import eddy.core.internal.Require;
import eddy.fem.Field;
import eddy.fem.internal.ModalSpace;
import eddy.fem.internal.Modes;
import eddy.flow.Conditions;
import eddy.flow.kit.BoundarySites;
import eddy.mesh.CellMap;
import eddy.mesh.Faces;
import eddy.mesh.Mesh;
import eddy.mesh.Quadrature;
import eddy.mesh.Shape;
import java.util.Arrays;
import java.util.function.BiFunction;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * The modal basis (16) at all quadrature points. A patch is a cell, or one side of a face; points are numbered
 * through the cells and then through the sides. A field has, cell by cell, so many of the first modes for each of
 * its components.
 */
final class Patches {
    /** The work on one patch or cell. */
    interface Body {
        void run(int index, int worker);
    }

    private static final int GRAIN = 128;

    final Mesh mesh;
    final Faces faces;
    final int cells;
    final int[] boundary;
    /** The first point of each patch. */
    final int[] start;
    /** The cell of each patch; -1 outside. */
    final int[] owner;
    /** For each patch, point by point and mode by mode: the value and the derivatives along x and y. */
    final double[][] table;
    /** The modes at a point of the table. */
    final int size;

    final double[] x;
    final double[] y;
    final double[] weight;
    final double[] nx;
    final double[] ny;
    final double[] area;

    final ModalSpace output;

    Patches(Mesh mesh, int degree, int quadrature) {
        this.mesh = mesh;
        faces = mesh.faces();
        cells = mesh.cellCount();
        boundary = faces.boundary();
        size = Modes.count(degree);
        Quadrature line = Quadrature.of(Shape.LINE, quadrature);
        Require.memory(
                "A DG method of degree " + degree + " on " + cells + " cells",
                30.0 * size * cells * line.size() * (line.size() + 4));
        owner = IntStream.range(0, cells + 2 * faces.count())
                .map(k -> k < cells ? k : faces.cell((k - cells) / 2, (k - cells) % 2))
                .toArray();
        start = new int[owner.length + 1];
        for (int k = 0; k < owner.length; k++)
            start[k + 1] = start[k]
                    + (k < cells ? Quadrature.of(mesh.shape(k), quadrature).size() : owner[k] < 0 ? 0 : line.size());
        x = perPoint();
        y = perPoint();
        weight = perPoint();
        nx = perPoint();
        ny = perPoint();
        area = new double[cells];
        table = new double[owner.length][];

        CellMap map = mesh.cellMap();
        Modes[] modes = new Modes[cells];
        for (int c = 0; c < cells; c++) modes[c] = placeCell(c, degree, Quadrature.of(mesh.shape(c), quadrature), map);
        output = new ModalSpace(
                mesh,
                degree,
                (c, node) -> Arrays.copyOf(modes[c].at(map.at(c, node).coordinate(0), map.coordinate(1)), size));
        for (int f = 0; f < faces.count(); f++) placeFace(f, line, map);
        each(owner.length, (k, worker) -> {
            table[k] = new double[3 * size * (start[k + 1] - start[k])];
            for (int p = start[k], at = 0; p < start[k + 1]; p++) {
                double[] row = modes[owner[k]].at(x[p], y[p]);
                for (int i = 0; i < 3 * size; i++) table[k][at++] = row[i % 3 * size + i / 3];
            }
        });
    }

    private Modes placeCell(int c, int degree, Quadrature rule, CellMap map) {
        for (int q = 0, p = start[c]; q < rule.size(); q++, p++) {
            x[p] = map.at(c, rule.points()[q]).coordinate(0);
            y[p] = map.coordinate(1);
            weight[p] = rule.weights()[q] * map.determinant();
            area[c] += weight[p];
        }
        UnaryOperator<double[]> own = all -> Arrays.copyOfRange(all, start[c], start[c + 1]);
        return new Modes(degree, own.apply(x), own.apply(y), own.apply(weight));
    }

    private void placeFace(int f, Quadrature line, CellMap map) {
        int c = faces.cell(f, 0);
        DoubleFunction<Vector> edge =
                s -> map.at(c, mesh.shape(c).embed(faces.corners(f, 0), new double[] {s, 0, 0}, 1))
                        .point();
        Vector shift = faces.shift(f);
        for (int q = 0; q < line.size(); q++) {
            double s = line.points()[q][0];
            Vector place = edge.apply(s);
            // Exact, as an edge is at most quadratic.
            Vector tangent = edge.apply(s + 0.5).minus(edge.apply(s - 0.5));
            for (int side = 0; side < (faces.isBoundary(f) ? 1 : 2); side++) {
                int p = start[side(f, side)] + q;
                x[p] = place.x() - side * shift.x();
                y[p] = place.y() - side * shift.y();
                weight[p] = line.weights()[q] * tangent.norm();
                nx[p] = tangent.y() / tangent.norm();
                ny[p] = -tangent.x() / tangent.norm();
            }
        }
    }

    /** Runs a body for each index below a count, on all cores. */
    static void each(int count, Body body) {
        Parallel.tasks((count + GRAIN - 1) / GRAIN, (task, worker) -> {
            for (int k = task * GRAIN; k < Math.min(count, (task + 1) * GRAIN); k++) body.run(k, worker);
        });
    }

    /** The patch on a side of a face. */
    int side(int face, int side) {
        return cells + 2 * face + side;
    }

    /** A zero for each point. */
    double[] perPoint() {
        return new double[start[owner.length]];
    }

    /** The value at a patch's point of the function with n coefficients from an index on. */
    double value(int patch, int point, double[] field, int first, int n) {
        double[] t = table[patch];
        int k = 3 * size * (point - start[patch]);
        double sum = field[first] + t[k + 3] * field[first + 1] + t[k + 6] * field[first + 2];
        for (int j = 3; j < n; j++) sum += t[k + 3 * j] * field[first + j];
        return sum;
    }

    /**
     * Writes the value and the gradient of each of m components with n modes. The modes up to degree 2 are written out,
     * as a loop so short is slow; the first is 1, and the second does not depend on y.
     */
    void gather(int patch, int point, double[] field, int m, int n, double[] out) {
        double[] t = table[patch];
        int k = 3 * size * (point - start[patch]);
        gather(t, k, field, owner[patch] * m * n, n, out, 0);
        if (m == 2) gather(t, k, field, (owner[patch] * m + 1) * n, n, out, 3);
    }

    private static void gather(double[] t, int k, double[] field, int i, int n, double[] out, int to) {
        double p = field[i + 1], q = field[i + 2];
        double v = field[i] + t[k + 3] * p + t[k + 6] * q, vx = t[k + 4] * p + t[k + 7] * q, vy = t[k + 8] * q;
        if (n > 3) {
            p = field[i + 3];
            q = field[i + 4];
            double r = field[i + 5];
            v += t[k + 9] * p + t[k + 12] * q + t[k + 15] * r;
            vx += t[k + 10] * p + t[k + 13] * q + t[k + 16] * r;
            vy += t[k + 11] * p + t[k + 14] * q + t[k + 17] * r;
            for (int j = 6; j < n; j++) {
                v += t[k + 3 * j] * field[i + j];
                vx += t[k + 3 * j + 1] * field[i + j];
                vy += t[k + 3 * j + 2] * field[i + j];
            }
        }
        out[to] = v;
        out[to + 1] = vx;
        out[to + 2] = vy;
    }

    /**
     * The transpose, with the point's weight: adds the factors of the test functions and their gradients, from an index
     * on.
     */
    void scatter(int patch, int point, double[] factors, int m, int n, double[] target, int first) {
        double[] t = table[patch];
        int k = 3 * size * (point - start[patch]);
        double w = weight[point];
        scatter(t, k, w * factors[0], w * factors[1], w * factors[2], n, target, first);
        if (m == 2) scatter(t, k, w * factors[3], w * factors[4], w * factors[5], n, target, first + n);
    }

    private static void scatter(double[] t, int k, double v, double vx, double vy, int n, double[] target, int i) {
        target[i] += v;
        target[i + 1] += v * t[k + 3] + vx * t[k + 4];
        target[i + 2] += v * t[k + 6] + vx * t[k + 7] + vy * t[k + 8];
        if (n == 3) return;
        target[i + 3] += v * t[k + 9] + vx * t[k + 10] + vy * t[k + 11];
        target[i + 4] += v * t[k + 12] + vx * t[k + 13] + vy * t[k + 14];
        target[i + 5] += v * t[k + 15] + vx * t[k + 16] + vy * t[k + 17];
        for (int j = 6; j < n; j++) target[i + j] += v * t[k + 3 * j] + vx * t[k + 3 * j + 1] + vy * t[k + 3 * j + 2];
    }

    /** The L2 projection of a function of the component and the point. */
    double[] project(int m, int n, BiFunction<Integer, Integer, Double> function) {
        double[] field = new double[cells * m * n];
        each(cells, (c, worker) -> {
            double[] factors = new double[6];
            for (int p = start[c]; p < start[c + 1]; p++) {
                for (int a = 0; a < m; a++) factors[3 * a] = function.apply(a, p) / area[c];
                scatter(c, p, factors, m, n, field, c * m * n);
            }
        });
        return field;
    }

    /** A function of a modal scalar, as a finite element field that has its values at the nodes. */
    Field field(double[] modal, DoubleUnaryOperator function) {
        return output.space.field(
                Arrays.stream(output.nodal(modal, 0, 1)).map(function).toArray());
    }

    /** The points in the cells, as x, y and z. */
    double[] cellPoints() {
        double[] points = new double[3 * start[cells]];
        for (int p = 0; p < start[cells]; p++) {
            points[3 * p] = x[p];
            points[3 * p + 1] = y[p];
        }
        return points;
    }

    /** The points on the faces that have a condition, each with its number as its unknown. */
    BoundarySites sites(Conditions conditions) {
        return BoundarySites.of(
                mesh,
                conditions,
                face -> IntStream.range(start[side(face, 0)], start[side(face, 1)])
                        .mapToObj(p -> new BoundarySites.Site(p, new Vector(x[p], y[p])))
                        .toList());
    }
}
