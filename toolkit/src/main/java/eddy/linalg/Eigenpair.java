package eddy.linalg;

import eddy.core.internal.Text;
import java.util.List;

/** An eigenvalue λ of A x = λ M x with its vector x, each as a real and an imaginary part. */
public record Eigenpair(double value, double imaginaryValue, double[] vector, double[] imaginaryVector) {
    /**
     * The lowest eigenvalues, in ascending order, if A and M are symmetric; otherwise, and with a constraint such as a
     * pressure's, those nearest to zero.
     */
    public static List<Eigenpair> smallest(SparseMatrix a, SparseMatrix m, int count) {
        return new ShiftInvert(a, m).smallest(count);
    }

    /**
     * The eigenvalues nearest to a complex number, the nearest first. M may be singular. A symmetric problem's vectors
     * are real and orthonormal under M; others have |x̄ᵀ M x| = 1.
     */
    public static List<Eigenpair> nearest(
            SparseMatrix a, SparseMatrix m, double shift, double imaginaryShift, int count) {
        return new ShiftInvert(a, m).nearest(shift, imaginaryShift, count);
    }

    @Override
    public String toString() {
        return "eigenvalue " + Text.number(value)
                + (imaginaryValue == 0
                        ? ""
                        : (imaginaryValue < 0 ? " - " : " + ") + Text.number(Math.abs(imaginaryValue)) + "i");
    }
}
