package eddy.methods.crouzeixraviart;

import eddy.linalg.SparseMatrix;

/**
 * Centred finite volumes on the diamond around each edge. The segment from a vertex to the centroid parts the diamonds of
 * the two edges at that vertex, and carries the mean of their velocities. As each triangle conserves volume, a diamond's
 * own velocity times its net flux is zero and is left out, which also accounts for what crosses the boundary.
 */
final class DiamondConvection {
    /** At the segment's middle, the basis functions of the edge that leaves the vertex, the far one, and the arriving one. */
    private static final double[] MIDDLE = {2.0 / 3, -1.0 / 3, 2.0 / 3};

    private final Triangles t;

    DiamondConvection(Triangles triangles) {
        t = triangles;
    }

    /** The segment's normal, from the leaving edge's diamond into the arriving one's. */
    private double normal(int place, int axis) {
        return (t.normal[axis][Triangles.turned(place, 2)] - t.normal[axis][place]) / 3;
    }

    private double flux(int place, double[] u) {
        double flux = 0;
        for (int k = 0; k < 3; k++) {
            int e = t.edge[Triangles.turned(place, k)];
            flux += MIDDLE[k] * (u[e] * normal(place, 0) + u[t.edges + e] * normal(place, 1));
        }
        return flux;
    }

    /** Adds a multiple of the term to a residual. */
    void addTo(double[] r, double factor, double[] u) {
        for (int place = 0; place < t.edge.length; place++) {
            double half = factor * flux(place, u) / 2;
            for (int offset = 0; offset <= t.edges; offset += t.edges) {
                int a = offset + t.edge[place];
                int b = offset + t.edge[Triangles.turned(place, 2)];
                r[a] += half * (u[b] - u[a]);
                r[b] += half * (u[b] - u[a]);
            }
        }
    }

    /** Adds a multiple of its derivative to a matrix that couples all velocities of each cell. */
    void addTo(SparseMatrix matrix, double factor, double[] u) {
        double[] values = matrix.values();
        for (int place = 0; place < t.edge.length; place++) {
            double half = factor * flux(place, u) / 2;
            for (int offset = 0; offset <= t.edges; offset += t.edges) {
                int a = offset + t.edge[place];
                int b = offset + t.edge[Triangles.turned(place, 2)];
                for (int side = 0; side < 2; side++) {
                    int row = side == 0 ? a : b;
                    values[matrix.indexOf(row, b)] += half;
                    values[matrix.indexOf(row, a)] -= half;
                    for (int k = 0; k < 3; k++)
                        for (int axis = 0; axis < 2; axis++)
                            values[matrix.indexOf(row, axis * t.edges + t.edge[Triangles.turned(place, k)])] +=
                                    factor * MIDDLE[k] * normal(place, axis) * (u[b] - u[a]) / 2;
                }
            }
        }
    }

    /** Makes room for the derivative. */
    void reserve(SparseMatrix.Builder matrix) {
        for (int place = 0; place < t.edge.length; place++)
            for (int k = 0; k < 3; k++) {
                int other = t.edge[Triangles.turned(place, k)];
                matrix.add(t.edge[place], t.edges + other, 0).add(t.edges + t.edge[place], other, 0);
            }
    }
}
