package eddy.methods.crouzeixraviart;

import eddy.core.EddyException;
import eddy.core.internal.Buckets;
import eddy.expr.Formula;
import eddy.fem.Space;
import eddy.linalg.SparseMatrix;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * The pressure gradient (21) to (26) from symmetric multipoint fluxes. It is constant on the quadrangle that each vertex
 * has in each triangle. Each half of an edge has an auxiliary pressure; those around a vertex are eliminated together.
 */
final class MultipointGradient {
    /** The integrals over a vertex's quadrangle, in cell areas, of the basis functions of its leaving, far and arriving edge. */
    private static final double[] INTEGRALS = {11.0 / 54, -2.0 / 27, 11.0 / 54};

    private final Triangles t;
    private final Formula force;
    /** The given pressure on each edge of an opening, by its unknown. */
    private final Map<Integer, Formula> openings;
    /** The place of each boundary half edge, times 2, plus 1 for the half at the edge's end. */
    private final int[] halves;

    private final double[] data;
    private final SparseMatrix ofData;

    /** Adds the gradient of the cells' pressures, tested with the velocities, to a matrix in which they follow these. */
    MultipointGradient(
            Triangles triangles, Formula force, Map<Integer, Formula> openings, SparseMatrix.Builder matrix) {
        t = triangles;
        this.force = force;
        this.openings = openings;
        halves = Arrays.stream(t.mesh.boundary())
                .map(t::place)
                .flatMap(p -> IntStream.of(2 * p, 2 * p + 1))
                .sorted()
                .toArray();
        data = new double[halves.length];
        Space vertices = Space.lagrange(t.mesh, 1);
        Buckets corners = Buckets.of(
                vertices.size(),
                IntStream.range(0, t.cells)
                        .flatMap(c -> Arrays.stream(vertices.unknowns(c)))
                        .toArray());
        SparseMatrix.Builder known = SparseMatrix.builder(2 * t.edges, halves.length);
        for (int v = 0; v < vertices.size(); v++)
            eliminate(Arrays.copyOfRange(corners.items(), corners.start()[v], corners.start()[v + 1]), matrix, known);
        ofData = known.build();
    }

    /** One vertex, given the places of the edges that leave it. */
    private void eliminate(int[] corners, SparseMatrix.Builder matrix, SparseMatrix.Builder known) {
        int m = corners.length;
        // The half edges at the vertex: entry 2i leaves it in triangle i, and entry 2i + 1 arrives.
        int[] places = IntStream.range(0, 2 * m)
                .map(i -> Triangles.turned(corners[i / 2], 2 * (i % 2)))
                .toArray();
        List<Integer> around =
                Arrays.stream(places).map(p -> t.edge[p]).distinct().boxed().toList();
        int[] own = Arrays.stream(places).map(p -> around.indexOf(t.edge[p])).toArray();
        int n = around.size();
        // The columns of the right side are the m cells' pressures, then the datum of each half edge.
        DMatrixRMaj left = new DMatrixRMaj(n, n);
        DMatrixRMaj right = new DMatrixRMaj(n, m + n);
        int[] datum = new int[n];
        for (int i = 0; i < 2 * m; i++) {
            int row = own[i];
            datum[row] = Arrays.binarySearch(halves, 2 * places[i] + i % 2);
            if (datum[row] >= 0) right.set(row, m + row, 1);
            if (openings.containsKey(around.get(row))) {
                left.set(row, row, 1);
                continue;
            }
            // The flux G·S/2: continuous inside (22), and given on a wall (24).
            double factor = 0.75 / t.area[places[i] / 3];
            left.add(row, row, factor * t.product(places[i], places[i]));
            left.add(row, own[i ^ 1], factor * t.product(places[i], places[i ^ 1]));
            right.add(row, i / 2, -factor * t.product(places[i], Triangles.turned(corners[i / 2], 1)));
        }
        DMatrixRMaj auxiliary = new DMatrixRMaj(n, m + n);
        if (!CommonOps_DDRM.solve(left, right, auxiliary))
            throw new EddyException("The triangles around vertex " + t.mesh.vertexOf(corners[0] / 3, corners[0] % 3)
                    + " are too flat for multipoint fluxes. Mend the mesh there.");
        for (int i = 0; i < m; i++)
            for (int axis = 0; axis < 2; axis++)
                for (int j = 0; j < m + n; j++) {
                    if (j >= m && datum[j - m] < 0) continue;
                    double[] normal = t.normal[axis];
                    // (21), times the cell's area.
                    double gradient = 1.5
                            * (auxiliary.get(own[2 * i], j) * normal[places[2 * i]]
                                    + auxiliary.get(own[2 * i + 1], j) * normal[places[2 * i + 1]]
                                    + (j == i ? normal[Triangles.turned(corners[i], 1)] : 0));
                    for (int k = 0; k < 3; k++) {
                        int row = axis * t.edges + t.edge[Triangles.turned(corners[i], k)];
                        if (j < m) matrix.add(row, 2 * t.edges + corners[j] / 3, INTEGRALS[k] * gradient);
                        else known.add(row, datum[j - m], INTEGRALS[k] * gradient);
                    }
                }
    }

    /** Subtracts from a load the part of the gradient that the boundary's data give at a time. */
    void subtractKnown(double[] load, double time) {
        for (int i = 0; i < halves.length; i++) {
            int place = halves[i] / 2;
            Formula pressure = openings.get(t.edge[place]);
            int half = halves[i] % 2;
            data[i] = pressure != null
                    ? t.along(pressure, 0, place, (1 + half) / 3.0, time)
                    : t.flux(force, place, half / 2.0, (half + 1) / 2.0, 1, 1, time);
        }
        for (int i = 0; i < 2 * t.edges; i++) load[i] -= ofData.rowTimes(i, data);
    }
}
