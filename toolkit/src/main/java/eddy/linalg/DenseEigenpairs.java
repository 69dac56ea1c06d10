package eddy.linalg;

import eddy.core.EddyException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.netlib.lapack.Dgeevx;
import org.netlib.util.doubleW;
import org.netlib.util.intW;

/** The eigenproblem that is left after the projection onto a few vectors. */
final class DenseEigenpairs {
    private DenseEigenpairs() {}

    /** All eigenpairs of a small matrix in columns, with unit vectors, the largest first. */
    static List<Eigenpair> of(double[] matrix, int n) {
        double[] real = new double[n];
        double[] imaginary = new double[n];
        double[] vectors = new double[n * n];
        intW info = new intW(0);
        synchronized (Arnoldi.NETLIB) {
            // Balancing would spoil the vectors of a matrix that is triangular but for round-off.
            Dgeevx.dgeevx(
                    "N",
                    "N",
                    "V",
                    "N",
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
                    new intW(0),
                    new intW(0),
                    new double[n],
                    0,
                    new doubleW(0),
                    new double[n],
                    0,
                    new double[n],
                    0,
                    new double[8 * n],
                    0,
                    8 * n,
                    new int[2 * n],
                    0,
                    info);
        }
        if (info.val != 0) throw new EddyException("The eigenvalues did not converge. Move the shift a little.");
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
        pairs.sort(Comparator.comparingDouble((Eigenpair p) -> -Math.hypot(p.value(), p.imaginaryValue()))
                .thenComparingDouble(Eigenpair::imaginaryValue));
        return pairs;
    }
}
