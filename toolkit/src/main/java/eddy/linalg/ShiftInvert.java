package eddy.linalg;

import static eddy.expr.Formulas.inverse;

import eddy.core.EddyException;
import eddy.core.internal.Parallel;
import eddy.core.internal.Require;
import eddy.core.internal.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.netlib.lapack.Dgeev;
import org.netlib.util.intW;

/**
 * Solves A x = λ M x near a shift σ, where θ = 1/(λ - σ) are the largest eigenvalues of (A - σ M)⁻¹ M. The
 * iteration runs on the unknowns that have mass, scaled by its root, so that it is blind to the cells' sizes and
 * the units of constraints. With a complex shift a vector is its real part followed by its imaginary part, and each
 * θ comes with its conjugate.
 */
final class ShiftInvert {
    /** The largest residual of an accepted eigenpair, relative to θ. */
    private static final double RESIDUAL = 1e-7;
    /** A θ below this part of the largest is round-off, and stands for an infinite λ. */
    private static final double NEGLIGIBLE = 1e-13;
    /** The part of a typical eigenvalue by which a shift steps off an eigenvalue that it has hit. */
    private static final double NUDGE = 1e-6;
    /** A smaller pivot of a scaled Cholesky factor may be a zero. */
    private static final double SAFE_PIVOT = 1e-6;

    private final SparseMatrix a;
    private final SparseMatrix m;
    private final int size;
    /** The unknowns that have mass, and its root for each. */
    private final int[] massive;

    private final double[] scale;
    /** The size of the high eigenvalues. */
    private final double typical;
    /** Whether both matrices are symmetric and M has no negative diagonal, so that the eigenvalues are real. */
    private final boolean symmetric;

    ShiftInvert(SparseMatrix a, SparseMatrix m) {
        this.a = Systems.checked(a);
        this.m = Systems.checked(m);
        size = a.rowCount();
        if (m.rowCount() != size)
            throw new EddyException("An eigenproblem needs matrices of one size, not a " + a + " and a " + m + ".");
        double[] masses = new double[size];
        for (int k = 0; k < m.values().length; k++) masses[m.columns()[k]] += Math.abs(m.values()[k]);
        massive = IntStream.range(0, size).filter(i -> masses[i] > 0).toArray();
        if (massive.length == 0)
            throw new EddyException(
                    "The right-hand side of the eigenproblem is zero for all free unknowns, so it has no eigenvalues.");
        scale = new double[massive.length];
        double stiffness = 0;
        double mass = 0;
        double[] diagonal = m.diagonal();
        boolean positive = true;
        for (int k = 0; k < massive.length; k++) {
            scale[k] = Math.sqrt(masses[massive[k]]);
            stiffness += a.rowSize(massive[k]);
            mass += masses[massive[k]];
            positive &= diagonal[massive[k]] > 0;
        }
        typical = stiffness > 0 ? stiffness / mass : 1;
        symmetric = positive && a.isSymmetric() && m.isSymmetric();
    }

    List<Eigenpair> smallest(int count) {
        checkCount(count);
        double[] diagonal = a.diagonal();
        for (int i : massive) diagonal[i] = 1;
        if (symmetric && Arrays.stream(diagonal).allMatch(d -> d > 0)) {
            // Cholesky's method succeeds once the shift lies below all eigenvalues.
            for (double shift = 0; shift > -1e3 * typical; shift = shift == 0 ? -NUDGE * typical : 4 * shift) {
                SparseMatrix shifted = shift == 0 ? a : a.plus(-shift, m);
                if (!Arrays.stream(shifted.diagonal()).allMatch(d -> d > 0)) continue;
                Factors factors = Require.heap(
                                "Factorising a " + a, () -> Optional.ofNullable(Multifrontal.factor(shifted, true)))
                        .orElse(null);
                if (factors == null || (shift == 0 && factors.smallestPivot < SAFE_PIVOT)) continue;
                List<Eigenpair> found = BlockLanczos.lowest(factors, m, shift, count);
                return found.isEmpty() ? nearestOf(new Search(factors, shift, 0).find(count), shift, 0, count) : found;
            }
        }
        return nearest(0, 0, count);
    }

    List<Eigenpair> nearest(double shift, double imaginaryShift, int count) {
        checkCount(count);
        if (!Double.isFinite(shift + imaginaryShift))
            throw new EddyException("The shift of an eigenproblem must be a finite number.");
        double imaginary = symmetric ? 0 : imaginaryShift;
        List<Eigenpair> found;
        try {
            found = new Search(inverse(shift, imaginary), shift, imaginary).find(count);
        } catch (SingularMatrixException | Inexact e) {
            // The shift may be an eigenvalue, beside which the others are lost in round-off.
            double beside = shift - Math.max(NUDGE * typical, 1e-4 * Math.hypot(shift, imaginary));
            try {
                found = new Search(inverse(beside, imaginary), beside, imaginary).find(count);
            } catch (SingularMatrixException again) {
                throw new EddyException(
                        "A - λM is singular for every λ. An unknown is in neither form, or a pressure is free by a constant: remove that with zeroMean(p).");
            }
        }
        return nearestOf(found, shift, imaginary, count);
    }

    private void checkCount(int count) {
        if (Require.atLeast("number of eigenvalues", count, 1) > massive.length) throw tooFew(massive.length, count);
    }

    private static EddyException tooFew(int most, int count) {
        return new EddyException("The problem has at most " + most + " finite eigenvalues, not " + count
                + ". Ask for fewer, or refine the mesh.");
    }

    private static List<Eigenpair> nearestOf(List<Eigenpair> found, double real, double imaginary, int count) {
        return found.stream()
                .sorted(Comparator.comparingDouble(p -> Math.hypot(p.value() - real, p.imaginaryValue() - imaginary)))
                .limit(count)
                .toList();
    }

    private Operator inverse(double real, double imaginary) {
        SparseMatrix shifted = a.plus(-real, m);
        if (imaginary == 0) return Solver.direct().prepare(shifted)::solve;
        return Solver.direct().prepare(complex(shifted, m.times(-imaginary)))::solve;
    }

    /** The real form [B -C; C B] of B + iC. */
    private SparseMatrix complex(SparseMatrix b, SparseMatrix c) {
        return RowBuilder.build(2 * size, 2 * size, (i, row) -> {
            int r = i % size;
            int own = i - r;
            for (int k = b.rowStart()[r]; k < b.rowStart()[r + 1]; k++) row.add(own + b.columns()[k], b.values()[k]);
            for (int k = c.rowStart()[r]; k < c.rowStart()[r + 1]; k++)
                if (c.values()[k] != 0) row.add(size - own + c.columns()[k], own == 0 ? -c.values()[k] : c.values()[k]);
        });
    }

    /** An eigenpair that does not meet its equation. */
    private static final class Inexact extends EddyException {
        private static final long serialVersionUID = 1;

        Inexact(double residual) {
            super("An eigenvalue did not converge: its relative residual is " + Text.number(residual, 2)
                    + ". Move the shift nearer to the eigenvalues that you want, or ask for fewer.");
        }
    }

    /** The search about one shift. */
    private final class Search {
        private final Operator inverse;
        private final double shift;
        private final double imaginaryShift;
        /** 2 with a complex shift, else 1. */
        private final int halves;

        private final double[] spread = new double[size];
        private final double[] load;
        /** The image of the last vector, with all unknowns. */
        private final double[] whole;

        Search(Operator inverse, double shift, double imaginaryShift) {
            this.inverse = inverse;
            this.shift = shift;
            this.imaginaryShift = imaginaryShift;
            halves = imaginaryShift == 0 ? 1 : 2;
            load = new double[halves * size];
            whole = new double[halves * size];
        }

        private void apply(double[] x, double[] y) {
            int n = massive.length;
            for (int half = 0; half < halves; half++) {
                for (int k = 0; k < n; k++) spread[massive[k]] = x[half * n + k] / scale[k];
                int first = half * size;
                Parallel.range(size, m.rowGrain(), (from, to) -> {
                    for (int i = from; i < to; i++) load[first + i] = m.rowTimes(i, spread);
                });
            }
            inverse.apply(load, whole);
            restrict(whole, y);
        }

        private void restrict(double[] all, double[] y) {
            int n = massive.length;
            for (int half = 0; half < halves; half++)
                for (int k = 0; k < n; k++) y[half * n + k] = all[half * size + massive[k]] * scale[k];
        }

        List<Eigenpair> find(int count) {
            int n = halves * massive.length;
            List<double[]> basis = Arnoldi.dominant(this::apply, n, halves * count);
            List<double[]> images = new ArrayList<>();
            int k = basis.size();
            double[] projected = new double[k * k];
            double[] image = new double[n];
            for (int j = 0; j < k; j++) {
                apply(basis.get(j), image);
                images.add(whole.clone());
                for (int i = 0; i < k; i++) projected[j * k + i] = Vectors.dot(basis.get(i), image);
            }
            List<Eigenpair> small = dense(projected, k);
            List<Eigenpair> found = new ArrayList<>();
            for (Eigenpair ritz : small) {
                if (found.size() == count || modulus(ritz) <= NEGLIGIBLE * modulus(small.get(0))) break;
                double[] real = combination(images, ritz.vector());
                double[] imaginary = combination(images, ritz.imaginaryVector());
                check(ritz, basis, real, imaginary);
                eigenpair(ritz, real, imaginary, found).ifPresent(found::add);
            }
            if (found.size() < count) throw tooFew(found.size(), count);
            return found;
        }

        /** Refuses a Ritz pair (θ, y) unless the image of Q y, given in its two parts, is θ Q y. */
        private void check(Eigenpair ritz, List<double[]> basis, double[] real, double[] imaginary) {
            double[] p = combination(basis, ritz.vector());
            double[] q = combination(basis, ritz.imaginaryVector());
            double[] rest = new double[p.length];
            restrict(real, rest);
            Vectors.add(rest, -ritz.value(), p);
            Vectors.add(rest, ritz.imaginaryValue(), q);
            double residual = Vectors.norm(rest);
            restrict(imaginary, rest);
            Vectors.add(rest, -ritz.value(), q);
            Vectors.add(rest, -ritz.imaginaryValue(), p);
            residual = Math.hypot(residual, Vectors.norm(rest)) / modulus(ritz);
            if (!(residual <= RESIDUAL)) throw new Inexact(residual);
        }

        /** The problem's eigenpair of a Ritz pair, unless that is only the conjugate of one, or repeats one. */
        private Optional<Eigenpair> eigenpair(
                Eigenpair ritz, double[] real, double[] imaginary, List<Eigenpair> found) {
            double square = modulus(ritz) * modulus(ritz);
            double value = shift + ritz.value() / square;
            double imaginaryValue = imaginaryShift - ritz.imaginaryValue() / square;
            if (symmetric) {
                // Round-off may turn a double eigenvalue into a complex pair, whose vector's two parts span the
                // eigenspace.
                double[] x = ritz.imaginaryValue() < 0 ? imaginary : real;
                return Optional.of(Eigenvectors.orthonormal(m, value, x, found));
            }
            if (halves == 1) return Optional.of(Eigenvectors.normalised(m, value, imaginaryValue, real, imaginary));
            double[] x = new double[size];
            double[] y = new double[size];
            for (int i = 0; i < size; i++) {
                x[i] = real[i] - imaginary[size + i];
                y[i] = imaginary[i] + real[size + i];
            }
            double before = Math.hypot(Vectors.norm(real), Vectors.norm(imaginary));
            for (Eigenpair known : found)
                if (Math.hypot(known.value() - value, known.imaginaryValue() - imaginaryValue) * modulus(ritz)
                        < RESIDUAL) Eigenvectors.removeShare(known, x, y);
            if (Math.hypot(Vectors.norm(x), Vectors.norm(y)) < 1e-3 * before) return Optional.empty();
            boolean isReal = Math.abs(imaginaryValue) * modulus(ritz) < 1e-2 * RESIDUAL;
            return Optional.of(Eigenvectors.normalised(m, value, isReal ? 0 : imaginaryValue, x, y));
        }
    }

    private static double modulus(Eigenpair pair) {
        return Math.hypot(pair.value(), pair.imaginaryValue());
    }

    private static double[] combination(List<double[]> vectors, double[] weights) {
        double[] sum = new double[vectors.get(0).length];
        for (int j = 0; j < weights.length; j++) if (weights[j] != 0) Vectors.add(sum, weights[j], vectors.get(j));
        return sum;
    }

    /** All eigenpairs of a small matrix in columns, with unit vectors, the largest first. */
    private static List<Eigenpair> dense(double[] matrix, int n) {
        double[] real = new double[n];
        double[] imaginary = new double[n];
        double[] vectors = new double[n * n];
        intW info = new intW(0);
        synchronized (Arnoldi.NETLIB) {
            Dgeev.dgeev(
                    "N",
                    "V",
                    n,
                    matrix,
                    0,
                    n,
                    real,
                    0,
                    imaginary,
                    0,
                    new double[1],
                    0,
                    1,
                    vectors,
                    0,
                    n,
                    new double[8 * n],
                    0,
                    8 * n,
                    info);
        }
        if (info.val != 0) throw new Inexact(Double.NaN);
        List<Eigenpair> pairs = new ArrayList<>();
        for (int j = 0; j < n; j++) {
            // LAPACK stores a conjugate pair's vector once, in two columns.
            int column = imaginary[j] < 0 ? j - 1 : j;
            double[] second = new double[n];
            for (int i = 0; i < n && imaginary[j] != 0; i++)
                second[i] = Math.signum(imaginary[j]) * vectors[(column + 1) * n + i];
            pairs.add(new Eigenpair(
                    real[j], imaginary[j], Arrays.copyOfRange(vectors, column * n, (column + 1) * n), second));
        }
        // Of a conjugate pair, the θ below the axis comes first, as its λ lies above.
        pairs.sort(Comparator.comparingDouble((Eigenpair p) -> -modulus(p))
                .thenComparingDouble(Eigenpair::imaginaryValue));
        return pairs;
    }
}
