package eddy.methods.staggereddg;

import static org.junit.jupiter.api.Assertions.assertEquals;

import eddy.core.Vector;
import eddy.linalg.SparseMatrix;
import eddy.mesh.Domain;
import eddy.mesh.Mesh;
import eddy.mesh.Quadrature;
import eddy.mesh.Shape;
import eddy.mesh.StaggeredMesh;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * The operators in closed form against the paper's matrices, built by quadrature in a nodal basis of the dual
 * cells.
 */
class StaggeringTest {
    @Property(tries = 8, seed = "8")
    void theClosedFormsAreThePapersProducts(@ForAll @IntRange(min = 1, max = 4) int degree, @ForAll long seed) {
        Mesh mesh = Domain.unitSquare().triangles(2).perturbed(0.25, seed);
        Triangles grid = new Triangles(mesh, degree, false);
        int size = grid.cells * grid.size;
        DMatrixRMaj laplacian = new DMatrixRMaj(size, size),
                roundTrip = laplacian.createLike(),
                gradient = laplacian.createLike();
        int[] valued = mesh.boundary("left");
        for (int edge = 0; edge < mesh.faces().count(); edge++) {
            DMatrixRMaj[] m =
                    dualCell(grid, edge, !mesh.faces().isBoundary(edge) || Arrays.binarySearch(valued, edge) >= 0);
            CommonOps_DDRM.invert(m[0]);
            BiFunction<Integer, Integer, DMatrixRMaj> product =
                    (a, b) -> CommonOps_DDRM.multTransA(m[a], CommonOps_DDRM.mult(m[0], m[b], null), null);
            CommonOps_DDRM.addEquals(roundTrip, product.apply(1, 1));
            CommonOps_DDRM.addEquals(gradient, product.apply(1, 3));
            CommonOps_DDRM.addEquals(laplacian, product.apply(2, 2));
            CommonOps_DDRM.addEquals(laplacian, product.apply(3, 3));
        }
        Staggering operators = new Staggering(grid);
        assertSame(laplacian, operators.laplacian(valued).sparse());
        Transfers transfers = new Transfers(operators, valued);
        for (int j = 0; j < size; j++) {
            double[][] unit = grid.zeros(2), slope = grid.zeros(2);
            double[] convergence = new double[size];
            unit[1][j] = 1;
            transfers.gradient(unit[1], slope);
            transfers.smoothAndFindConvergence(unit, convergence);
            for (int i = 0; i < size; i++) {
                assertEquals(roundTrip.get(i, j), grid.area[i / grid.size] * unit[1][i], 1e-9);
                assertEquals(gradient.get(i, j), grid.area[i / grid.size] * slope[1][i], 1e-7);
                assertEquals(gradient.get(j, i), convergence[i], 1e-7);
            }
        }
    }

    private static void assertSame(DMatrixRMaj expected, SparseMatrix actual) {
        double tolerance = 1e-8 * CommonOps_DDRM.elementMaxAbs(expected);
        for (int i = 0; i < expected.numRows; i++)
            for (int j = 0; j < expected.numCols; j++) assertEquals(expected.get(i, j), actual.get(i, j), tolerance);
    }

    /** The mass matrix (24), the mixed mass (33) and the two components of the gradient (25) of one dual cell. */
    private static DMatrixRMaj[] dualCell(Triangles grid, int edge, boolean edgeTerm) {
        int p = grid.degree, sides = grid.mesh.faces().isBoundary(edge) ? 1 : 2;
        int rows = sides == 1 ? grid.size : (p + 1) * (p + 1);
        DMatrixRMaj[] m = IntStream.range(0, 4)
                .mapToObj(k -> new DMatrixRMaj(rows, k == 0 ? rows : grid.cells * grid.size))
                .toArray(DMatrixRMaj[]::new);
        StaggeredMesh dual = StaggeredMesh.of(grid.mesh);
        Vector a = dual.piece(edge, 0).get(0),
                along = dual.piece(edge, 0).get(1).minus(a);
        for (int side = 0; side < sides; side++) {
            int cell = grid.mesh.faces().cell(edge, side);
            Vector across = dual.piece(edge, side).get(2).minus(a);
            for (Shape shape : edgeTerm ? List.of(Shape.TRIANGLE, Shape.LINE) : List.of(Shape.TRIANGLE)) {
                Quadrature rule = Quadrature.of(shape, 2 * p);
                for (int q = 0; q < rule.size(); q++) {
                    double s = rule.points()[q][0], r = rule.points()[q][1];
                    double[] psi = new double[rows];
                    // Powers of s are shared; those with a factor r vanish on the edge and belong to one side.
                    for (int j = 0, k = 0; j <= p; j++)
                        for (int i = 0; i + j <= p; i++, k++)
                            psi[j == 0 ? k : k + side * (grid.size - p - 1)] = Math.pow(s, i) * Math.pow(r, j);
                    Vector x = a.plus(along.times(s)).plus(across.times(r));
                    double[] phi = grid.modes.at(grid.maps.xi(cell, x.x(), x.y()), grid.maps.eta(cell, x.x(), x.y()));
                    double w = shape == Shape.LINE ? 0 : rule.weights()[q] * 2 * dual.measure(edge, side);
                    Vector normal = grid.mesh
                            .faces()
                            .areaVector(edge)
                            .times(shape == Shape.LINE ? (1 - 2 * side) * rule.weights()[q] : 0);
                    for (int k = 0; k < rows; k++) {
                        for (int l = 0; l < rows; l++) m[0].add(k, l, w * psi[k] * psi[l]);
                        for (int l = 0; l < grid.size; l++) {
                            m[1].add(k, cell * grid.size + l, w * psi[k] * phi[l]);
                            for (int axis = 0; axis < 2; axis++)
                                m[2 + axis].add(
                                        k,
                                        cell * grid.size + l,
                                        psi[k] * (w * grid.derivative(cell, axis, phi, l) - normal.get(axis) * phi[l]));
                        }
                    }
                }
            }
        }
        return m;
    }
}
