package eddy.methods.hybridvolume;

import static eddy.expr.Formulas.dot;
import static eddy.expr.Formulas.grad;

import eddy.fem.Form;
import eddy.fem.Space;
import eddy.flow.Condition;
import eddy.flow.Flow;
import eddy.linalg.Inverse;
import eddy.linalg.Operator;
import eddy.linalg.Preconditioner;
import eddy.linalg.Solver;
import eddy.linalg.SparseMatrix;
import eddy.linalg.Vectors;
import eddy.mesh.Mesh;
import java.util.Arrays;

/** The Poisson problem of the projection with continuous linear or bilinear elements. Its matrix is factored once. */
final class PressureSystem {
    /** Beyond so many vertices in 3D the factors need too much memory, and multigrid takes over. */
    private static final int MOST_FACTORED = 150_000;

    final Space space;
    /** The integral of each basis function. */
    final double[] masses;
    /** The caller puts ∫ u·∇z here. */
    final double[] divergence;

    final BoundaryData openings;
    private final BoundaryData inflow;
    private final SparseMatrix stiffness;
    private final Operator inverse;
    private final boolean[] fixed;
    private final double measure;

    PressureSystem(Flow flow, Space space) {
        this.space = space;
        Mesh mesh = space.mesh();
        // These points integrate a linear u·n times a basis function exactly.
        inflow = new BoundaryData(
                mesh,
                flow.conditions(),
                Condition.Kind.VALUE,
                BoundaryData.vertices(space, 1.0 / (mesh.dimension() + 1)));
        openings = new BoundaryData(mesh, flow.conditions(), Condition.Kind.PRESSURE, BoundaryData.vertices(space, 1));
        stiffness = Form.of(dot(grad(space.trial()), grad(space.test()))).matrix();
        masses = Form.of(space.test()).vector();
        measure = Arrays.stream(masses).sum();
        divergence = new double[space.size()];
        fixed = new boolean[space.size()];
        for (int v : openings.unknown) fixed[v] = true;
        if (openings.unknown.length == 0) fixed[0] = true;
        SparseMatrix matrix = withoutZeros(stiffness);
        matrix.fix(fixed);
        inverse = mesh.dimension() == 2 || space.size() <= MOST_FACTORED
                ? Preconditioner.factors().of(matrix)
                : iterated(matrix);
    }

    /** Right angles give entries that are zero but for round-off, and would only add to the factors. */
    private static SparseMatrix withoutZeros(SparseMatrix a) {
        double[] diagonal = a.diagonal();
        SparseMatrix.Builder kept = SparseMatrix.builder(diagonal.length, diagonal.length);
        for (int i = 0; i < diagonal.length; i++) {
            for (int e = a.rowStart()[i]; e < a.rowStart()[i + 1]; e++) {
                int j = a.columns()[e];
                if (Math.abs(a.values()[e]) > 1e-14 * Math.min(diagonal[i], diagonal[j])) kept.add(i, j, a.values()[e]);
            }
        }
        return kept.build();
    }

    private static Operator iterated(SparseMatrix matrix) {
        Inverse cg = Solver.cg(Preconditioner.multigrid()).tolerance(1e-8).prepare(matrix);
        return (b, x) -> {
            Arrays.fill(x, 0);
            cg.solve(b, x);
        };
    }

    /** What to add to a pressure so that the velocity is free of divergence after a step of dt that ends at this time. */
    void solve(double time, double dt, double[] pressure, double[] change) {
        double[] b = divergence;
        double[][] given = inflow.at(time);
        for (int k = 0; k < given.length; k++)
            for (int s = 0; s < inflow.unknown.length; s++) b[inflow.unknown[s]] -= given[k][s] * inflow.area[k][s];
        boolean enclosed = openings.unknown.length == 0;
        double excess = 0;
        for (int v = 0; v < b.length && enclosed; v++) excess += b[v];
        Rows.mix(b, 1 / dt, b, -excess / measure / dt, masses, b.length);
        if (enclosed) {
            b[0] = 0;
        } else {
            Arrays.fill(change, 0);
            openings.impose(time, 0, change);
            for (int v = 0; v < b.length; v++) if (fixed[v]) lift(v, change[v] -= pressure[v]);
            for (int v : openings.unknown) b[v] = change[v];
        }
        inverse.apply(b, change);
        double mean = enclosed ? Vectors.dot(masses, change) / measure : 0;
        for (int v = 0; v < b.length; v++) change[v] -= mean;
    }

    private void lift(int vertex, double value) {
        for (int e = stiffness.rowStart()[vertex]; e < stiffness.rowStart()[vertex + 1]; e++)
            divergence[stiffness.columns()[e]] -= value * stiffness.values()[e];
    }
}
