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
 * through the cells and then through the sides, in the order of the {@link Groups}. A field has, cell by cell, so many of the first modes for each of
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
    /** The first point of each patch, and the one after its last. The points of a face's side 1 follow those of side 0. */
    final int[] start, end;
    /** The number of points in cells, and of all points. */
    final int pointsInside, pointCount;
    /** The faces in the order of their points. */
    final int[] faceOrder;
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

    /** The patches on the sides of each cell. */
    final int[][] sidesOf;

    final ModalSpace output;
    final Groups groups;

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
        int[] cellOrder = Groups.neighboursTogether(mesh);
        faceOrder = Arrays.stream(cellOrder)
                .flatMap(c -> IntStream.range(0, mesh.shape(c).faceCount())
                        .filter(k -> faces.sideOf(c, k) == 0)
                        .map(k -> faces.of(c, k)))
                .toArray();
        start = new int[owner.length];
        end = new int[owner.length];
        int next = 0;
        for (int c : cellOrder)
            next = number(c, next, Quadrature.of(mesh.shape(c), quadrature).size());
        pointsInside = next;
        for (int f : faceOrder) {
            next = number(side(f, 0), next, line.size());
            next = number(side(f, 1), next, faces.isBoundary(f) ? 0 : line.size());
        }
        pointCount = next;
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
            table[k] = new double[3 * size * (end[k] - start[k])];
            for (int p = start[k], at = 0; p < end[k]; p++) {
                double[] row = modes[owner[k]].at(x[p], y[p]);
                for (int i = 0; i < 3 * size; i++) table[k][at++] = row[i % 3 * size + i / 3];
            }
        });
        sidesOf = IntStream.range(0, cells)
                .mapToObj(c -> IntStream.range(0, mesh.shape(c).faceCount())
                        .map(k -> side(faces.of(c, k), faces.sideOf(c, k)))
                        .toArray())
                .toArray(int[][]::new);
        groups = new Groups(this, cellOrder, modes);
    }

    private int number(int patch, int first, int count) {
        start[patch] = first;
        end[patch] = first + count;
        return end[patch];
    }

    /** Checkpoints have the points in the order of their patches. This copies values to that order, or back from it. */
    void reorder(double[] own, double[] stored, boolean back) {
        for (int patch = 0, at = 0; patch < owner.length; at += points(patch++)) {
            if (back) System.arraycopy(stored, at, own, start[patch], points(patch));
            else System.arraycopy(own, start[patch], stored, at, points(patch));
        }
    }

    private Modes placeCell(int c, int degree, Quadrature rule, CellMap map) {
        for (int q = 0, p = start[c]; q < rule.size(); q++, p++) {
            x[p] = map.at(c, rule.points()[q]).coordinate(0);
            y[p] = map.coordinate(1);
            weight[p] = rule.weights()[q] * map.determinant();
            area[c] += weight[p];
        }
        UnaryOperator<double[]> own = all -> Arrays.copyOfRange(all, start[c], end[c]);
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

    /** How many points a patch has. */
    int points(int patch) {
        return end[patch] - start[patch];
    }

    /** A zero for each point. */
    double[] perPoint() {
        return new double[pointCount];
    }

    /** The value at a patch's point of the function with n coefficients from an index on. */
    double value(int patch, int point, double[] field, int first, int n) {
        double[] t = table[patch];
        int k = 3 * size * (point - start[patch]);
        double sum = field[first] + t[k + 3] * field[first + 1] + t[k + 6] * field[first + 2];
        for (int j = 3; j < n; j++) sum += t[k + 3 * j] * field[first + j];
        return sum;
    }

    /** Writes the value and the gradient of each of m components with n modes, at a single point. */
    void gather(int patch, int point, double[] field, int m, int n, double[] out) {
        double[] t = table[patch];
        int k = 3 * size * (point - start[patch]);
        Arrays.fill(out, 0);
        for (int a = 0; a < m; a++)
            for (int j = 0; j < n; j++)
                for (int d = 0; d < 3; d++) out[3 * a + d] += t[k + 3 * j + d] * field[(owner[patch] * m + a) * n + j];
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
            for (int p = start[c]; p < end[c]; p++) {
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

    /** So many of the first points, as x, y and z. */
    double[] places(int count) {
        double[] points = new double[3 * count];
        for (int p = 0; p < count; p++) {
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
                face -> IntStream.range(start[side(face, 0)], end[side(face, 0)])
                        .mapToObj(p -> new BoundarySites.Site(p, new Vector(x[p], y[p])))
                        .toList());
    }
}
