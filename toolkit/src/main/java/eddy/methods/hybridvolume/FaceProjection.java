package eddy.methods.hybridvolume;

import eddy.flow.kit.BoundarySites;
import eddy.flow.kit.PressurePoisson;
import eddy.linalg.SparseMatrix;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Makes the normal velocities on a Cartesian grid's faces free of divergence in every cell, as (38) asks. */
final class FaceProjection {
    private final CartesianGrid grid;
    private final int[] free;
    private final PressurePoisson poisson;
    private final double[] inflow, potential;

    /** Of the faces on the boundary, only the openings may change. */
    FaceProjection(CartesianGrid grid, BoundarySites openings) {
        this.grid = grid;
        free = IntStream.concat(
                        Arrays.stream(grid.mesh.faces().interior()),
                        IntStream.range(0, openings.count()).map(openings::face).distinct())
                .toArray();
        inflow = new double[grid.volumes.length];
        potential = new double[grid.volumes.length];
        SparseMatrix.Builder builder = SparseMatrix.builder(potential.length, potential.length);

        for (int f : free) {
            double weight = grid.area[f] / grid.distance[f];
            builder.add(grid.low[f], grid.low[f], weight)
                    .add(grid.high[f], grid.high[f], weight)
                    .add(grid.low[f], grid.high[f], -weight)
                    .add(grid.high[f], grid.low[f], -weight);
        }
        // The nodes on the boundary keep the potential 0.
        poisson = PressurePoisson.of(
                grid.mesh,
                builder.build(),
                grid.volumes,
                IntStream.range(grid.cells, potential.length).toArray());
    }

    void apply(double[] speed) {
        grid.inflow(speed, inflow);
        poisson.solve(inflow, potential);
        for (int f : free) speed[f] -= (potential[grid.high[f]] - potential[grid.low[f]]) / grid.distance[f];
    }
}
