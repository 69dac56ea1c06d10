package eddy.linalg;

import eddy.core.Progress;
import eddy.core.internal.Require;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** An iterative solver. It stops when the residual is 1e-12 of the right-hand side, or fails after 2000 iterations. */
public final class Krylov implements Solver {
    enum Kind {
        CG,
        BICGSTAB,
        GMRES
    }

    private static final int RESTART = 50;

    private final Kind kind;
    private final Preconditioner preconditioner;
    private final double tolerance;
    private final int limit;

    Krylov(Kind kind, Preconditioner preconditioner) {
        this(kind, preconditioner, 1e-12, 2000);
    }

    private Krylov(Kind kind, Preconditioner preconditioner, double tolerance, int limit) {
        this.kind = kind;
        this.preconditioner = preconditioner;
        this.tolerance = tolerance;
        this.limit = limit;
    }

    /** Stops when the residual's norm is this part of the right-hand side's. */
    public Krylov tolerance(double relative) {
        return new Krylov(kind, preconditioner, Require.positive("tolerance", relative), limit);
    }

    /** Fails after so many iterations. */
    public Krylov maxIterations(int count) {
        return new Krylov(kind, preconditioner, tolerance, Require.atLeast("number of iterations", count, 1));
    }

    /** The matrix is not copied: if its values change, later solves use them with the old preconditioner. */
    @Override
    public Inverse prepare(SparseMatrix a) {
        return prepare(Systems.checked(a), preconditioner.of(a), a.rowCount());
    }

    /** A solver for a linear operator on n unknowns, with this approximate inverse as the preconditioner. */
    public Inverse prepare(Operator a, Operator approximateInverse, int n) {
        return new Iteration(a, approximateInverse, n);
    }

    private final class Iteration implements Inverse {
        private final Operator a;
        private final Operator m;
        private final int n;
        private final List<double[]> vectors = new ArrayList<>();
        private final double[] history = new double[Math.min(limit, 100_000) + 1];
        private double[][] hessenberg = new double[0][];
        private double goal;
        private int count;

        Iteration(Operator a, Operator m, int n) {
            this.a = a;
            this.m = m;
            this.n = n;
        }

        @Override
        public int iterations() {
            return count;
        }

        private double[] vector(int index) {
            while (vectors.size() <= index) vectors.add(new double[n]);
            return vectors.get(index);
        }

        @Override
        @SuppressWarnings("ReferenceEquality")
        public void solve(double[] rightSide, double[] x) {
            Systems.check(n, rightSide, x);
            double[] b = rightSide == x ? rightSide.clone() : rightSide;
            goal = tolerance * Vectors.norm(b);
            if (goal == 0) Arrays.fill(x, 0);
            count = 0;
            double[] r = vector(0);
            boolean done = false;
            while (!done) {
                if (Vectors.maxNorm(x) == 0) Arrays.fill(r, 0);
                else a.apply(x, r);
                Vectors.combine(r, 1, b, -1, r);
                done = converged(Vectors.norm(r))
                        || switch (kind) {
                            case CG -> cg(x, r);
                            case BICGSTAB -> bicgstab(x, r);
                            case GMRES -> gmres(x, r);
                        };
            }
        }

        private boolean converged(double residual) {
            Progress.checkInterrupt();
            history[Math.min(count, history.length - 1)] = residual;
            if (residual <= goal) return true;
            if (count < limit && Double.isFinite(residual)) return false;
            throw failure(
                    "Try a stronger preconditioner, or Solver.direct(), which also tells whether the matrix is singular.");
        }

        private ConvergenceException failure(String advice) {
            return new ConvergenceException(
                    kind.toString(), Arrays.copyOf(history, Math.min(count + 1, history.length)), advice);
        }

        private boolean cg(double[] x, double[] r) {
            double[] z = vector(1);
            double[] p = vector(2);
            Arrays.fill(p, 0);
            double previous = 1;
            do {
                m.apply(r, z);
                double rz = Vectors.dot(r, z);
                Vectors.combine(p, 1, z, rz / previous, p);
                previous = rz;
                a.apply(p, z);
                double alpha = rz / Vectors.dot(p, z);
                if (!(alpha > 0))
                    throw failure("The matrix is singular or not positive definite; use GMRES or Solver.direct().");
                Vectors.add(x, alpha, p);
                Vectors.add(r, -alpha, z);
                count++;
            } while (!converged(Vectors.norm(r)));
            return true;
        }

        /** Returns false on a breakdown, to be restarted. */
        private boolean bicgstab(double[] x, double[] r) {
            double[] shadow = vector(1);
            double[] p = vector(2);
            double[] v = vector(3);
            double[] z = vector(4);
            double[] t = vector(5);
            System.arraycopy(r, 0, shadow, 0, n);
            System.arraycopy(r, 0, p, 0, n);
            double rho = Vectors.dot(shadow, r);
            while (true) {
                count++;
                m.apply(p, z);
                a.apply(z, v);
                double alpha = rho / Vectors.dot(shadow, v);
                if (!Double.isFinite(alpha)) return false;
                Vectors.add(x, alpha, z);
                Vectors.add(r, -alpha, v);
                if (converged(Vectors.norm(r))) return true;
                m.apply(r, z);
                a.apply(z, t);
                double omega = Vectors.dot(t, r) / Vectors.dot(t, t);
                Vectors.add(x, omega, z);
                Vectors.add(r, -omega, t);
                if (converged(Vectors.norm(r))) return true;
                double next = Vectors.dot(shadow, r);
                double beta = next / rho * alpha / omega;
                if (!Double.isFinite(beta) || next == 0) return false;
                rho = next;
                Vectors.add(p, -omega, v);
                Vectors.combine(p, 1, r, beta, p);
            }
        }

        /** One cycle. Vector 2j is the j-th of the basis, and vector 2j + 1 its preconditioned image. */
        private boolean gmres(double[] x, double[] r) {
            if (hessenberg.length == 0) hessenberg = new double[RESTART + 3][RESTART + 1];
            double[] g = hessenberg[RESTART];
            double[] cos = hessenberg[RESTART + 1];
            double[] sin = hessenberg[RESTART + 2];
            g[0] = Vectors.norm(r);
            Vectors.combine(r, 1 / g[0], r, 0, r);
            boolean done = false;
            int k = 0;
            for (; k < RESTART && !done; k++) {
                double[] h = hessenberg[k];
                double[] w = vector(2 * k + 2);
                m.apply(vector(2 * k), vector(2 * k + 1));
                a.apply(vector(2 * k + 1), w);
                for (int i = 0; i <= k; i++) {
                    h[i] = Vectors.dot(w, vector(2 * i));
                    Vectors.add(w, -h[i], vector(2 * i));
                }
                double below = Vectors.norm(w);
                if (below > 0) Vectors.combine(w, 1 / below, w, 0, w);
                for (int i = 0; i < k; i++) {
                    double rotated = cos[i] * h[i] + sin[i] * h[i + 1];
                    h[i + 1] = cos[i] * h[i + 1] - sin[i] * h[i];
                    h[i] = rotated;
                }
                double length = Math.hypot(h[k], below);
                cos[k] = h[k] / length;
                sin[k] = below / length;
                h[k] = length;
                g[k + 1] = -sin[k] * g[k];
                g[k] *= cos[k];
                count++;
                done = converged(Math.abs(g[k + 1]));
            }
            for (int j = k - 1; j >= 0; j--) {
                g[j] /= hessenberg[j][j];
                for (int i = 0; i < j; i++) g[i] -= hessenberg[j][i] * g[j];
                Vectors.add(x, g[j], vector(2 * j + 1));
            }
            return done;
        }
    }
}
