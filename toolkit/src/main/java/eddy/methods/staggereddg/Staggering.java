package eddy.methods.staggereddg;

import eddy.core.Vector;
import eddy.expr.Formula;
import eddy.fem.internal.BlockMatrix;
import eddy.fem.internal.TriangleMaps;
import eddy.linalg.Vectors;
import eddy.mesh.Faces;
import eddy.mesh.Quadrature;
import eddy.mesh.Shape;
import eddy.mesh.StaggeredMesh;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;

/**
 * The operators that pass through the dual cells, with the dual unknowns eliminated by hand.
 *
 * <p>A dual function is a polynomial of degree p on each of the two pieces at an edge, whose p + 1 Legendre moments
 * along the edge agree. On a piece of area A, the polynomials that represent these moments are orthogonal, and the
 * k-th has the squared norm d/A with d = (p + 1 - k)(p + 2 + k)/2. So the inverse of the dual mass matrix (24) is
 * known, and each product of it with the gradient (25) and the mixed mass (33) is an integral over the triangles
 * plus p + 1 terms of rank one for each edge.
 */
final class Staggering {
    /** One Legendre moment on one edge, of the modes on side 0 and then of those on side 1. */
    private record Moment(double d, double[] jump, double[][] gradientJump, double[] meanSlope) {}

    final Triangles grid;
    final Faces faces;
    private final StaggeredMesh dual;
    private final int n;
    private final Quadrature rule;
    /** Orthonormal Legendre polynomials at the rule's points, times its weights. */
    private final double[][] legendre;
    /** For each side of the reference triangle, the moments of the modes and of their derivatives. */
    final double[][][] traces;

    Staggering(Triangles grid) {
        this.grid = grid;
        faces = grid.mesh.faces();
        dual = StaggeredMesh.of(grid.mesh);
        n = grid.size;
        rule = Quadrature.gauss(grid.degree + 2);
        legendre = new double[grid.degree + 1][rule.size()];
        traces = new double[3][grid.degree + 1][3 * n];
        for (int q = 0; q < rule.size(); q++) {
            double s = 2 * rule.points()[q][0] - 1;
            double before = 0;
            double now = 1;
            for (int k = 0; k <= grid.degree; k++) {
                legendre[k][q] = rule.weights()[q] * Math.sqrt(2 * k + 1.0) * now;
                double next = ((2 * k + 1) * s * now - k * before) / (k + 1);
                before = now;
                now = next;
                for (int side = 0; side < 3; side++) {
                    double[] p = Shape.TRIANGLE.embed(Shape.TRIANGLE.faces()[side], rule.points()[q], 1);
                    Vectors.add(traces[side][k], legendre[k][q], grid.modes.at(p[0], p[1]));
                }
            }
        }
    }

    Vector normal(int edge) {
        return faces.areaVector(edge).times(1 / faces.measure(edge));
    }

    private double area(int edge) {
        return dual.measure(edge, 0) + dual.measure(edge, 1);
    }

    /** The part of an edge's dual cell that lies on one side. */
    double share(int edge, int side) {
        return dual.measure(edge, side) / area(edge);
    }

    /** The d of the k-th moment. */
    double norm(int k) {
        return (grid.degree + 1 - k) * (grid.degree + 2 + k) / 2.0;
    }

    /** What it costs, in the L2 norm, to close a jump; 0 on the boundary. */
    double reducedArea(int edge) {
        return dual.measure(edge, 0) * dual.measure(edge, 1) / area(edge);
    }

    private List<Moment> moments(int edge) {
        Vector normal = normal(edge);
        List<Moment> moments = new ArrayList<>();
        for (int k = 0; k <= grid.degree; k++) {
            Moment m = new Moment(norm(k), new double[2 * n], new double[2][2 * n], new double[2 * n]);
            for (int side = 0; side < (faces.isBoundary(edge) ? 1 : 2); side++) {
                double[] trace = traces[faces.local(edge, side)][k];
                // Side 1 runs along the edge the other way.
                double turn = side == 1 && k % 2 == 1 ? -1 : 1;
                double sign = side == 0 ? turn : -turn;
                double share = turn * share(edge, side);
                for (int i = 0; i < n; i++) {
                    m.jump[side * n + i] = sign * trace[i];
                    for (int axis = 0; axis < 2; axis++) {
                        double slope = grid.derivative(faces.cell(edge, side), axis, trace, i);
                        m.gradientJump[axis][side * n + i] = sign * slope;
                        m.meanSlope[side * n + i] += share * slope * normal.get(axis);
                    }
                }
            }
            moments.add(m);
        }
        return moments;
    }

    /** The means over the reference triangle of products of modes (0) and their derivatives (1 and 2). */
    double[] products(int test, int trial) {
        double[] block = new double[n * n];
        for (int q = 0; q < grid.points; q++)
            for (int k = 0; k < n * n; k++)
                block[k] += grid.weights[q] * grid.table[q][test * n + k / n] * grid.table[q][trial * n + k % n];
        return block;
    }

    /** Qᵀ M̂⁻¹ Q of (26) and (34), with a given value on some boundary edges and a given flux on the others. */
    BlockMatrix laplacian(int[] valued) {
        BlockMatrix k = new BlockMatrix(grid.mesh, n, n);
        for (int ab = 0; ab < 4; ab++) {
            double[] block = products(1 + ab / 2, 1 + ab % 2);
            for (int c = 0; c < grid.cells; c++) {
                TriangleMaps maps = grid.maps;
                double metric = maps.slope(c, ab / 2, 0) * maps.slope(c, ab % 2, 0)
                        + maps.slope(c, ab / 2, 1) * maps.slope(c, ab % 2, 1);
                Vectors.add(k.cell(c), grid.area[c] * metric, block);
            }
        }
        for (int edge : faces.interior()) addEdge(k, edge, 1);
        for (int edge : valued) addEdge(k, edge, 1);
        return k;
    }

    /** Adds a multiple of an edge's terms to a Laplacian. */
    void addEdge(BlockMatrix k, int edge, double factor) {
        double length = faces.measure(edge);
        double reduced = reducedArea(edge);
        for (Moment m : moments(edge)) {
            for (double[] jump : m.gradientJump) k.add(edge, -factor * reduced / m.d, jump, jump);
            k.add(edge, factor * length, m.jump, lifted(edge, m));
            k.add(edge, -factor * length, m.meanSlope, m.jump);
        }
    }

    /** Minus the moment of the dual gradient's normal component. */
    private double[] lifted(int edge, Moment m) {
        double[] lifted = new double[2 * n];
        Vectors.combine(lifted, faces.measure(edge) * m.d / area(edge), m.jump, -1, m.meanSlope);
        return lifted;
    }

    /** The right-hand side that a given value on boundary edges adds to the Laplacian. */
    Load valueLoad(int[] edges, Formula value) {
        return load(edges, value, false, (edge, m) -> lifted(edge, m));
    }

    /** The integrals over boundary edges of the modes times a formula, itself times a factor for each edge. */
    Load load(int[] edges, Formula f, boolean normalPart) {
        return load(edges, f, normalPart, (edge, m) -> m.jump);
    }

    private Load load(int[] edges, Formula f, boolean normalPart, BiFunction<Integer, Moment, double[]> test) {
        int count = f.isZero() ? 0 : edges.length * rule.size();
        Load load =
                new Load(f, normalPart, new int[count], new Vector[count], new Vector[count], new double[count][2 * n]);
        for (int j = 0; j < count; j++) {
            int edge = edges[j / rule.size()];
            int q = j % rule.size();
            List<Vector> ends = dual.piece(edge, 0);
            load.first[j] = faces.cell(edge, 0) * n;
            load.places[j] = ends.get(0).plus(ends.get(1).minus(ends.get(0)).times(rule.points()[q][0]));
            load.normals[j] = normal(edge);
            List<Moment> moments = moments(edge);
            for (int k = 0; k < moments.size(); k++)
                Vectors.add(load.shares[j], faces.measure(edge) * legendre[k][q], test.apply(edge, moments.get(k)));
        }
        return load;
    }

    /** Boundary data at quadrature points, with each point's share in the equations of its cell. */
    record Load(Formula data, boolean normalPart, int[] first, Vector[] places, Vector[] normals, double[][] shares) {
        /**
         * Adds a multiple for one component: of the data, or if normalPart of a scalar times the normal; -1 means data·n.
         */
        void addTo(double[] b, int offset, double factor, int component, double time) {
            for (int j = 0; j < first.length; j++) {
                double x = places[j].x(), y = places[j].y();
                double value = !normalPart
                        ? data.value(component, x, y, 0, time)
                        : data.rank() == 0
                                ? data.value(0, x, y, 0, time) * normals[j].get(component)
                                : data.value(0, x, y, 0, time) * normals[j].x()
                                        + data.value(1, x, y, 0, time) * normals[j].y();
                for (int i = 0; i < shares[j].length / 2; i++)
                    b[offset + first[j] + i] += factor * value * shares[j][i];
            }
        }
    }
}
