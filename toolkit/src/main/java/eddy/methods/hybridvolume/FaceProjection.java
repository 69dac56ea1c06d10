package eddy.methods.hybridvolume;

import eddy.linalg.Operator;
import eddy.linalg.Preconditioner;
import eddy.linalg.SparseMatrix;
import eddy.linalg.Vectors;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Makes the normal velocities on a Cartesian grid's faces free of divergence in every cell, as (38) asks. */
final class FaceProjection {
    private final CartesianGrid grid;
    private final int[] free;
    private final boolean enclosed;
    private final Operator inverse;
    private final double[] potential;

    /** Of the faces on the boundary, only the openings may change. */
    FaceProjection(CartesianGrid grid, int[] openings) {
        this.grid = grid;
        free = IntStream.concat(Arrays.stream(grid.mesh.faces().interior()), Arrays.stream(openings))
                .toArray();
        enclosed = openings.length == 0;
        potential = new double[grid.volumes.length];
        SparseMatrix.Builder builder = SparseMatrix.builder(potential.length, potential.length);
        for (int i = 0; i < potential.length; i++) builder.add(i, i, 0);
        for (int f : free) {
            double weight = grid.area[f] / grid.distance[f];
            builder.add(grid.low[f], grid.low[f], weight)
                    .add(grid.high[f], grid.high[f], weight)
                    .add(grid.low[f], grid.high[f], -weight)
                    .add(grid.high[f], grid.low[f], -weight);
        }
        boolean[] fixed = new boolean[potential.length];
        Arrays.fill(fixed, grid.cells, fixed.length, true);
        fixed[0] = enclosed;
        SparseMatrix matrix = builder.build();
        matrix.fix(fixed);
        inverse = Preconditioner.factors().of(matrix);
    }

    void apply(double[] speed) {
        Arrays.fill(potential, 0);
        for (int f = 0; f < speed.length; f++) {
            potential[grid.low[f]] -= speed[f] * grid.area[f];
            potential[grid.high[f]] += speed[f] * grid.area[f];
        }
        Arrays.fill(potential, grid.cells, potential.length, 0);
        if (enclosed) {
            double excess = 0, total = 0;
            for (int c = 0; c < grid.cells; c++) {
                excess += potential[c];
                total += grid.volumes[c];
            }
            Vectors.add(potential, -excess / total, grid.volumes);
            potential[0] = 0;
        }
        inverse.apply(potential, potential);
        for (int f : free) speed[f] -= (potential[grid.high[f]] - potential[grid.low[f]]) / grid.distance[f];
    }
}
