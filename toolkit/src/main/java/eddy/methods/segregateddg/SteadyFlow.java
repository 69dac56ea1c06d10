package eddy.methods.segregateddg;

import eddy.core.NotFiniteException;
import eddy.core.Progress;
import eddy.fem.internal.BlockMatrix;
import eddy.linalg.ConvergenceException;
import eddy.linalg.Inverse;
import eddy.linalg.Operator;
import eddy.linalg.Preconditioner;
import eddy.linalg.SingularMatrixException;
import eddy.linalg.Solver;
import eddy.linalg.SparseMatrix;
import eddy.linalg.Vectors;
import eddy.mesh.Faces;
import java.util.Arrays;

/** A steady laminar flow by Picard's iteration on the coupled system (38), whose factors serve until GMRES slows down. */
final class SteadyFlow {
    private static final double TOLERANCE = 1e-10;
    private static final int MOST_ITERATIONS = 80;
    private static final int SLOW = 12;

    private final Unknown velocity;
    private final Continuity continuity;
    private final int cells;
    private final int m;
    private final int n;
    private final double[] u;
    private final double[] p;
    private final double[][] work;

    SteadyFlow(Unknown velocity, Continuity continuity) {
        this.velocity = velocity;
        this.continuity = continuity;
        cells = velocity.fluxes.patches.cells;
        m = 2 * velocity.fluxes.modes;
        n = continuity.modes;
        u = new double[cells * m];
        p = new double[cells * n];
        work = new double[][] {u.clone(), u.clone(), p.clone()};
    }

    /** Iterates from the present velocity, calling {@code convect} whenever it has changed; false if that does not converge. */
    boolean solve(Runnable convect) {
        double[] r = new double[cells * (m + n)];
        double[] start = velocity.now.clone();
        Operator factors = null;
        try (Progress progress = Progress.start("Picard's iteration")) {
            for (int iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
                convect.run();
                if (factors == null) factors = Preconditioner.factors().of(matrix());
                Operator inverse = factors;
                equations(velocity.now, continuity.pressure, r, 1);
                inverse.apply(r, r);
                // Preconditioned from the left, every iterate is free of divergence and the norm is that of the error.
                Inverse gmres = Solver.gmres(Preconditioner.none())
                        .tolerance(0.05)
                        .maxIterations(100)
                        .prepare(
                                (x, y) -> {
                                    split(x);
                                    equations(u, p, y, 0);
                                    if (Vectors.maxNorm(y) > 0) inverse.apply(y, y);
                                },
                                (x, y) -> System.arraycopy(x, 0, y, 0, x.length),
                                r.length);
                split(gmres.solve(r));
                Vectors.add(velocity.now, -1, u);
                Vectors.add(continuity.pressure, -1, p);
                double change = Vectors.maxNorm(u)
                        / Math.max(
                                Vectors.maxNorm(velocity.now), 1e-4 * Math.sqrt(Vectors.maxNorm(continuity.pressure)));
                if (!(change > TOLERANCE)) return true;
                progress.update(Math.max(0, Math.log(change) / Math.log(TOLERANCE)));
                if (gmres.iterations() > SLOW) factors = null;
            }
        } catch (SingularMatrixException | ConvergenceException | NotFiniteException e) {
            // Marching takes over: it needs no wall to fix the mean flow, and says so if there is no steady state.
        }
        System.arraycopy(start, 0, velocity.now, 0, start.length);
        Arrays.fill(continuity.pressure, 0);
        return false;
    }

    private void split(double[] x) {
        for (int c = 0; c < cells; c++) {
            System.arraycopy(x, c * (m + n), u, c * m, m);
            System.arraycopy(x, c * (m + n) + m, p, c * n, n);
        }
    }

    private void equations(double[] v, double[] q, double[] out, double given) {
        velocity.form.apply(v, work[0], given);
        continuity.gradient.apply(q, work[1]);
        Vectors.add(work[0], 1, work[1]);
        continuity.divergence.apply(v, work[2]);
        Vectors.add(work[2], -given, continuity.inflow);
        if (continuity.enclosed) work[2][0] -= pin() * q[0];
        for (int c = 0; c < cells; c++) {
            System.arraycopy(work[0], c * m, out, c * (m + n), m);
            System.arraycopy(work[2], c * n, out, c * (m + n) + m, n);
        }
    }

    /** The weight, of the size of the pressure's Schur complement, that holds the first cell's pressure at zero. */
    private double pin() {
        return velocity.fluxes.patches.area[0] / velocity.fluxes.diffusivity[0];
    }

    private SparseMatrix matrix() {
        BlockMatrix a = velocity.form.matrix(0, m + n);
        BlockMatrix d = continuity.blocks();
        Faces faces = a.mesh.faces();
        for (int c = 0; c < cells; c++) place(d.cell(c), a.cell(c), a.cell(c));
        for (int f : faces.interior())
            for (int side = 0; side < 2; side++)
                place(d.face(f, side, 1 - side), a.face(f, side, 1 - side), a.face(f, 1 - side, side));
        if (continuity.enclosed) a.cell(0)[m * (m + n) + m] -= pin();
        return a.sparse();
    }

    private void place(double[] divergence, double[] block, double[] mirrored) {
        for (int i = 0; i < n; i++)
            for (int j = 0; j < m; j++)
                block[(m + i) * (m + n) + j] = mirrored[j * (m + n) + m + i] = divergence[i * m + j];
    }
}
