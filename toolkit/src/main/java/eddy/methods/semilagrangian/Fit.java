package eddy.methods.semilagrangian;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * The least-squares fit of one element. Its rows are the identity for the nodes and a matrix R for the faces and the mass.
 * For nodal values q and targets b the solution is q + (I + RᵀR)⁻¹ Rᵀ (b - R q).
 */
final class Fit {
    /** (I + RᵀR)⁻¹. */
    final double[][] inverse;
    /** The change of the nodal values for a unit residual in each row of R. */
    final double[][] response;
    /** The mass row: the quadrature weights on [-1, 1]. Its scale matters, since no row holds exactly. */
    final double[] mass;

    Fit(ElementGrid grid, boolean massRow) {
        mass = Arrays.stream(grid.weights).map(w -> w * (1 << grid.dimension)).toArray();
        DMatrixRMaj rows = new DMatrixRMaj(grid.slots + (massRow ? 1 : 0), grid.size);
        for (int s = 0; s < grid.slots; s++)
            for (int j = 0; j < grid.basis.size; j++)
                rows.set(
                        s,
                        grid.line(grid.axis(s), s % grid.perFace) + j * grid.stride(grid.axis(s)),
                        grid.basis.ends[grid.end(s)][j]);
        for (int i = 0; massRow && i < grid.size; i++) rows.set(grid.slots, i, mass[i]);
        DMatrixRMaj normal = CommonOps_DDRM.identity(grid.size);
        CommonOps_DDRM.multAddTransA(rows, rows, normal);
        CommonOps_DDRM.invert(normal);
        inverse = normal.get2DData();
        response = CommonOps_DDRM.mult(rows, normal, null).get2DData();
    }
}
