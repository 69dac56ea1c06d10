package eddy.methods.lowmach;

import static eddy.expr.Formulas.div;
import static eddy.expr.Formulas.dot;
import static eddy.expr.Formulas.formula;
import static eddy.expr.Formulas.grad;

import eddy.core.internal.Parallel;
import eddy.expr.Formula;
import eddy.fem.Form;
import eddy.fem.Space;
import eddy.flow.Flow;
import eddy.linalg.ConvergenceException;
import eddy.linalg.Inverse;
import eddy.linalg.Operator;
import eddy.linalg.Preconditioner;
import eddy.linalg.Solver;
import eddy.linalg.SparseMatrix;
import eddy.linalg.Vectors;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The matrix of the momentum balance (2.24), which is the same for all components but for the term in ∇·u, and its solution. */
final class Prediction {
    /** Beyond this ratio of the viscous to the inertial diagonal, factors of the symmetric part precondition the iteration. */
    private static final double STIFF = 25;

    private final Diamonds grid;
    private final Walls walls;
    private final boolean convects;
    private final Form viscousForm, bulkForm;
    private final @Nullable SparseMatrix bulk;
    private final SparseMatrix viscous, matrix, reference;
    /** Where each dual flux goes in the matrix. */
    private final int[] place;

    private final double[] dual, diagonal, hoop, viscosity, referenceMass, change, column;
    private final Inverse iteration, rescue;
    private @Nullable Operator factors;
    private double preparedStep;

    /** The arrays of the cells' viscosities and densities are read now, and the former at each {@link #updateViscosity}. */
    Prediction(Diamonds grid, Walls walls, Flow flow, double[] viscosity, double[] density) {
        this.grid = grid;
        this.walls = walls;
        this.viscosity = viscosity;
        convects = flow.convects();
        Formula weight =
                Space.discontinuous(grid.mesh, 0).field(viscosity).times(formula(grid.axisymmetric ? "2*pi*x" : "1"));
        Space vectors = grid.space.vector();
        bulkForm = Form.of(divergence(vectors.trial())
                .times(divergence(vectors.test()))
                .times(weight)
                .over(3));
        bulk = flow.density().isPresent() ? bulkForm.matrix() : null;
        viscousForm =
                Form.of(dot(grad(grid.space.trial()), grad(grid.space.test())).times(weight));
        viscous = viscousForm.matrix();
        matrix = viscous.copy();
        reference = viscous.copy();
        place = new int[grid.pairs[grid.cells]];
        for (int c = 0; c < grid.cells; c++)
            for (int a = grid.start[c], k = grid.pairs[c]; a < grid.start[c + 1]; a++)
                for (int b = grid.start[c]; b < grid.start[c + 1]; b++)
                    place[k++] = matrix.indexOf(grid.unknown[a], grid.unknown[b]);
        dual = new double[place.length];
        diagonal = new double[grid.size];
        hoop = new double[grid.size];
        column = new double[grid.size];
        change = new double[grid.area.length];
        referenceMass = IntStream.range(0, grid.size)
                .mapToDouble(i -> grid.integral(i, density))
                .toArray();
        Operator held = (in, out) -> {
            apply(in, out);
            walls.clear(out);
        };
        iteration = Solver.bicgstab(Preconditioner.none())
                .tolerance(1e-7)
                .maxIterations(grid.dimension == 3 ? 1000 : 100)
                .prepare(held, this::precondition, change.length);
        rescue = Solver.gmres(Preconditioner.none())
                .tolerance(1e-7)
                .maxIterations(10_000)
                .prepare(held, this::precondition, change.length);
    }

    private Formula divergence(Formula v) {
        return grid.axisymmetric ? div(v).plus(v.component(0).over(formula("x"))) : div(v);
    }

    void updateViscosity() {
        if (bulk != null) bulkForm.matrix(bulk);
        viscousForm.matrix(viscous);
    }

    /** Fills the matrix for the diamonds' masses and the last projection's mass fluxes. */
    void assemble(double dt, double[] mass, double[] flux, double[] faceDensity, double[] u) {
        if (convects)
            Parallel.range(grid.cells, Diamonds.GRAIN, (from, to) -> {
                for (int c = from; c < to; c++) grid.dualFluxes(c, flux, faceDensity, u, dual);
            });
        Parallel.range(grid.size, Diamonds.GRAIN, (from, to) -> {
            int first = matrix.rowStart()[from];
            System.arraycopy(viscous.values(), first, matrix.values(), first, matrix.rowStart()[to] - first);
            for (int i = from; i < to; i++) fill(i, mass[i] / dt, flux[i]);
        });
    }

    private void fill(int i, double inertia, double flux) {
        double[] values = matrix.values();
        // (B.7) halves what convection brings in through an open boundary.
        double own = inertia + (convects && grid.isBoundary(i) ? walls.open[i] && flux < 0 ? flux / 2 : flux : 0);
        int middle = 0;
        for (int side = 2 * i; side < 2 * i + 2 && grid.halves[side] >= 0; side++) {
            int h = grid.halves[side], c = grid.cell[h], n = grid.start[c + 1] - grid.start[c];
            int row = grid.pairs[c] + n * (h - grid.start[c]);
            middle = place[row + h - grid.start[c]];
            for (int k = row; k < row + n; k++) {
                values[place[k]] += dual[k] / 2;
                own += dual[k] / 2;
            }
        }
        values[middle] += own;
        double radius = grid.centre[3 * i];
        hoop[i] = grid.axisymmetric && radius > 0 ? grid.integral(i, viscosity) / (radius * radius) : 0;
        diagonal[i] = Math.max(values[middle], inertia);
    }

    private void apply(double[] in, double[] out) {
        int[] start = matrix.rowStart(), columns = matrix.columns();
        double[] values = matrix.values();
        Parallel.range(grid.size, 2 * Diamonds.GRAIN, (from, to) -> {
            int n = grid.size, last = (grid.dimension - 1) * n;
            for (int i = from; i < to; i++) {
                double a = hoop[i] * in[i], b = 0, c = 0;
                for (int k = start[i]; k < start[i + 1]; k++) {
                    a += values[k] * in[columns[k]];
                    b += values[k] * in[n + columns[k]];
                    c += values[k] * in[last + columns[k]];
                }
                out[i] = a;
                out[n + i] = b;
                out[last + i] = c;
                for (int k = i; bulk != null && k < out.length; k += n) out[k] += bulk.rowTimes(k, in);
            }
        });
    }

    /** Turns a right-hand side into the residual of a velocity. */
    void residual(double[] u, double[] right) {
        apply(u, change);
        Vectors.add(right, -1, change);
    }

    private void precondition(double[] in, double[] out) {
        for (int first = 0; first < in.length; first += grid.size) {
            if (factors == null) {
                for (int i = 0; i < grid.size; i++) out[first + i] = in[first + i] / diagonal[i];
                continue;
            }
            System.arraycopy(in, first, column, 0, grid.size);
            factors.apply(column, column);
            System.arraycopy(column, 0, out, first, grid.size);
        }
        walls.clear(out);
    }

    /** Adds to the velocity what removes its residual, which is used up. */
    void solve(double dt, double[] residual, double[] u) {
        if (dt != preparedStep) prepare(dt);
        walls.clear(residual);
        Arrays.fill(change, 0);
        try {
            iteration.solve(residual, change);
        } catch (ConvergenceException stalled) {
            solveConvective(residual);
        }
        Vectors.add(u, 1, change);
    }

    /** BiCGStab stalls where centred convection crosses several cells in a step; GMRES cannot, as the matrix is positive. */
    private void solveConvective(double[] residual) {
        Operator usual = factors;
        if (grid.dimension < 3) {
            SparseMatrix a = matrix.copy();
            a.fix(walls.fixed());
            factors = Preconditioner.factors().of(a);
        }
        Arrays.fill(change, 0);
        rescue.solve(residual, change);
        factors = usual;
    }

    private void prepare(double dt) {
        preparedStep = dt;
        double[] friction = reference.diagonal();
        factors = null;
        if (grid.dimension == 3
                || IntStream.range(0, grid.size).allMatch(i -> dt * friction[i] < STIFF * referenceMass[i])) return;
        SparseMatrix a = reference.plus(1 / dt, SparseMatrix.diagonal(referenceMass));
        a.fix(walls.fixed());
        factors = Preconditioner.factors().of(a);
    }
}
