package eddy.linalg;

import java.util.List;

/**
 * Gives eigenvectors their length and phase: |x̄ᵀ M x| is 1, and the largest entry that has mass is real and
 * positive.
 */
final class Eigenvectors {
    private Eigenvectors() {}

    /** A real pair whose vector, which is changed, is orthogonal under M to the known ones. */
    static Eigenpair orthonormal(SparseMatrix m, double value, double[] x, List<Eigenpair> known) {
        double[] weighted = m.times(x);
        for (Eigenpair other : known) Vectors.add(x, -Vectors.dot(other.vector(), weighted), other.vector());
        return normalised(m, value, 0, x, new double[x.length]);
    }

    /** The pair with the vector x + iy, which is changed. */
    static Eigenpair normalised(SparseMatrix m, double value, double imaginaryValue, double[] x, double[] y) {
        double[] mx = m.times(x);
        double[] my = m.times(y);
        int largest = 0;
        double most = 0;
        for (int i = 0; i < x.length; i++) {
            double square = x[i] * x[i] + y[i] * y[i];
            // The margin keeps round-off from choosing between the equal peaks of a symmetric mode.
            if (square > (1 + 1e-6) * most && (mx[i] != 0 || my[i] != 0)) {
                most = square;
                largest = i;
            }
        }
        double mass = Math.hypot(Vectors.dot(x, mx) + Vectors.dot(y, my), Vectors.dot(x, my) - Vectors.dot(y, mx));
        // Under an M that is not definite a vector may have no length; its largest entry then becomes 1.
        double bound = Math.hypot(Vectors.norm(x), Vectors.norm(y)) * Math.hypot(Vectors.norm(mx), Vectors.norm(my));
        double factor = 1 / Math.sqrt(most * (mass > 1e-14 * bound ? mass : most));
        double cosine = factor * x[largest];
        double sine = factor * y[largest];
        for (int i = 0; i < x.length; i++) {
            double real = cosine * x[i] + sine * y[i];
            y[i] = imaginaryValue == 0 ? 0 : cosine * y[i] - sine * x[i];
            x[i] = real;
        }
        return new Eigenpair(value, imaginaryValue, x, y);
    }

    /** Takes from x + iy its projection onto a known vector. */
    static void removeShare(Eigenpair known, double[] x, double[] y) {
        double[] p = known.vector();
        double[] q = known.imaginaryVector();
        double square = Vectors.dot(p, p) + Vectors.dot(q, q);
        double real = (Vectors.dot(p, x) + Vectors.dot(q, y)) / square;
        double imaginary = (Vectors.dot(p, y) - Vectors.dot(q, x)) / square;
        for (int i = 0; i < x.length; i++) {
            x[i] -= real * p[i] - imaginary * q[i];
            y[i] -= real * q[i] + imaginary * p[i];
        }
    }
}
