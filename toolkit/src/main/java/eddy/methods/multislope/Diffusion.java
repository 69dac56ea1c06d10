package eddy.methods.multislope;

import eddy.flow.Transport;
import eddy.linalg.Inverse;
import eddy.linalg.Preconditioner;
import eddy.linalg.RowBuilder;
import eddy.linalg.Solver;
import eddy.linalg.SparseMatrix;
import eddy.volumes.internal.CellVolumes;
import eddy.volumes.internal.Sushi;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The implicit part of a step. Its matrix is prepared again only when the step or the diffusivity changes. */
final class Diffusion {
    private static final int LARGE_3D = 15_000;
    /** Below this ratio of the diagonal to its mass, a few iterations cost less than the factors. */
    private static final double MILD = 2;

    private final Transport transport;
    private final CellVolumes grid;
    private final Sushi sushi;
    /** What the boundary's data, values and fluxes alike, add to the cells' equations. */
    private SparseMatrix fromBoundary;

    private SparseMatrix stiffness;
    private final IntPredicate hasValue;
    private @Nullable Inverse inverse;
    private double preparedRate = Double.NaN;

    Diffusion(Transport transport, CellVolumes grid, IntPredicate hasValue) {
        this.transport = transport;
        this.grid = grid;
        this.hasValue = hasValue;
        sushi = new Sushi(grid, hasValue);
        assemble(0);
    }

    private void assemble(double time) {
        transport.largestDiffusivity(time);
        SparseMatrix whole = sushi.matrix(grid.sample(transport.diffusivity(), time));
        int[] cells = IntStream.range(0, grid.cells).toArray();
        stiffness = whole.select(cells, cells);
        SparseMatrix columns = whole.select(
                        cells, IntStream.range(grid.cells, grid.size()).toArray())
                .transpose();
        fromBoundary = RowBuilder.build(columns.rowCount(), grid.size(), (b, row) -> {
            if (hasValue.test(grid.cells + b)) row.add(-1, columns, b);
            else row.add(CellVolumes.at(grid.area, grid.interior + b).norm(), sushi.onFaces, grid.interior + b);
        });
        inverse = null;
    }

    /** Solves (rate M + K) φ = right + the boundary's part, from the φ that is given. The data end the vector of values. */
    void solve(double rate, double time, double[] data, double[] right, double[] phi) {
        if (transport.diffusivity().dependsOnTime()) assemble(time);
        if (inverse == null || rate != preparedRate) inverse = prepare(rate);
        for (int b = 0; b < fromBoundary.rowCount(); b++)
            for (int k = fromBoundary.rowStart()[b]; k < fromBoundary.rowStart()[b + 1]; k++)
                right[fromBoundary.columns()[k]] += fromBoundary.values()[k] * data[grid.cells + b];
        inverse.solve(right, phi);
    }

    private Inverse prepare(double rate) {
        preparedRate = rate;
        double[] diagonal = stiffness.diagonal();
        boolean mild = IntStream.range(0, grid.cells).allMatch(c -> diagonal[c] < MILD * rate * grid.volume[c]);
        SparseMatrix a = stiffness.plus(rate, SparseMatrix.diagonal(grid.volume));
        if (!(a.isSymmetric() && (mild || (grid.dimension == 3 && grid.cells > LARGE_3D))))
            return Solver.direct().prepare(a);
        return Solver.cg(mild ? Preconditioner.jacobi() : Preconditioner.multigrid())
                .tolerance(1e-12)
                .maxIterations(5000)
                .prepare(a);
    }
}
