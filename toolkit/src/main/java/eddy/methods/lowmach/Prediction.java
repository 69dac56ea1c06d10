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
import eddy.linalg.PackedFactors;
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
    private static final double STIFF = 200;

    private final Diamonds grid;
    private final Walls walls;
    private final boolean convects;
    private final Form viscousForm, bulkForm;
    private final @Nullable SparseMatrix bulk;
    private final SparseMatrix viscous, matrix, reference;
    /** Where each dual flux goes in the matrix. */
    private final int[] place;

    private final double[] dual, hoop, viscosity, referenceMass, change, column;
    private final Inverse iteration, rescue;
    private final IncompleteFactors incomplete;
    final Forecast forecast;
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
        hoop = new double[grid.size];
        column = new double[grid.size];
        change = new double[grid.area.length];
        referenceMass = IntStream.range(0, grid.size)
                .mapToDouble(i -> grid.integral(i, density))
                .toArray();
        incomplete = new IncompleteFactors(matrix, grid.dimension, walls.fixed());
        forecast = new Forecast(change.length);
        Operator held = (in, out) -> {
            apply(in, out);
            walls.clear(out);
        };
        iteration = Solver.bicgstab(Preconditioner.none())
                .tolerance(1e-7)
                .maxIterations(grid.dimension == 3 ? 300 : 100)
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
        if (!grid.axisymmetric) return;
        double radius = grid.centre[3 * i];
        hoop[i] = radius > 0 ? grid.integral(i, viscosity) / (radius * radius) : 0;
    }

    private void apply(double[] in, double[] out) {
        Parallel.range(grid.size, 2 * Diamonds.GRAIN, (from, to) -> {
            if (grid.dimension == 2) applyPlane(in, out, from, to);
            else applySpace(in, out, from, to);
            for (int first = 0; bulk != null && first < out.length; first += grid.size)
                for (int k = first + from; k < first + to; k++) out[k] += bulk.rowTimes(k, in);
        });
    }

    private void applyPlane(double[] in, double[] out, int from, int to) {
        int[] start = matrix.rowStart(), columns = matrix.columns();
        double[] values = matrix.values();
        int y = grid.size;
        for (int i = from; i < to; i++) {
            double u = grid.axisymmetric ? hoop[i] * in[i] : 0, v = 0;
            for (int k = start[i]; k < start[i + 1]; k++) {
                u += values[k] * in[columns[k]];
                v += values[k] * in[y + columns[k]];
            }
            out[i] = u;
            out[y + i] = v;
        }
    }

    private void applySpace(double[] in, double[] out, int from, int to) {
        int[] start = matrix.rowStart(), columns = matrix.columns();
        double[] values = matrix.values();
        int y = grid.size, z = 2 * grid.size;
        for (int i = from; i < to; i++) {
            double u = 0, v = 0, w = 0;
            for (int k = start[i]; k < start[i + 1]; k++) {
                u += values[k] * in[columns[k]];
                v += values[k] * in[y + columns[k]];
                w += values[k] * in[z + columns[k]];
            }
            out[i] = u;
            out[y + i] = v;
            out[z + i] = w;
        }
    }

    /** One component of one unknown's row of the matrix times a velocity. */
    double row(int i, int component, double[] u) {
        int first = component * grid.size;
        double sum = component == 0 ? hoop[i] * u[i] : 0;
        for (int k = matrix.rowStart()[i]; k < matrix.rowStart()[i + 1]; k++)
            sum += matrix.values()[k] * u[first + matrix.columns()[k]];
        return bulk == null ? sum : sum + bulk.rowTimes(first + i, u);
    }

    /** Turns a right-hand side into the residual of a velocity. */
    void residual(double[] u, double[] right) {
        apply(u, change);
        Vectors.add(right, -1, change);
    }

    private void precondition(double[] in, double[] out) {
        if (factors == null) incomplete.apply(in, out);
        for (int first = 0; factors != null && first < in.length; first += grid.size) {
            System.arraycopy(in, first, column, 0, grid.size);
            factors.apply(column, column);
            System.arraycopy(column, 0, out, first, grid.size);
        }
        walls.clear(out);
    }

    /** Adds to the velocity what removes its residual, which is used up. */
    void solve(double dt, double[] mass, double[] residual, double[] u) {
        if (dt != preparedStep) prepare(dt);
        if (factors == null) incomplete.update(mass, dt);
        walls.clear(residual);
        forecast.guess(dt, change);
        try {
            iteration.solve(residual, change);
        } catch (ConvergenceException stalled) {
            solveConvective(dt, mass, residual);
        }
        forecast.remember(change);
        Vectors.add(u, 1, change);
    }

    /**
     * BiCGStab stalls where centred convection crosses several cells in a step; GMRES cannot, as the matrix is
     * positive. Incomplete factors may then be unstable, and exact ones cost too much in 3D.
     */
    private void solveConvective(double dt, double[] mass, double[] residual) {
        Operator usual = factors;
        if (grid.dimension == 3) {
            double[] diagonal = matrix.diagonal();
            Arrays.setAll(diagonal, i -> Math.max(diagonal[i], mass[i] / dt));
            factors = Preconditioner.jacobi().of(SparseMatrix.diagonal(diagonal));
        } else {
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
        factors = new PackedFactors(a);
    }
}
