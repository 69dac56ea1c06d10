package eddy.linalg;

import eddy.core.EddyException;
import eddy.core.Progress;
import eddy.core.internal.DoubleList;
import eddy.core.internal.Require;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.netlib.arpack.Dnaupd;
import org.netlib.arpack.Dneupd;
import org.netlib.util.doubleW;
import org.netlib.util.intW;

/**
 * The invariant subspace of an operator's largest eigenvalues, by ARPACK's implicitly restarted Arnoldi iteration.
 */
final class Arnoldi {
    /** ARPACK and LAPACK keep their state in static variables, so only one thread at a time may use them. */
    static final Object NETLIB = new Object();

    private static final double TOLERANCE = 1e-10;
    /** Enough to tell whether an eigenvalue was passed over. */
    private static final double SEARCH_TOLERANCE = 1e-2;

    private static final int SEARCH_VECTORS = 12;
    private static final int SPARE_VECTORS = 20;
    private static final int RESTARTS = 300;

    private final Operator operator;
    private final int size;
    private final List<double[]> basis = new ArrayList<>();
    private final DoubleList moduli = new DoubleList();
    private final SplittableRandom random = new SplittableRandom(1);

    /** Orthonormal vectors, and the moduli of the eigenvalues in their span. */
    private record Found(List<double[]> vectors, double[] moduli) {}

    private Arnoldi(Operator operator, int size) {
        this.operator = operator;
        this.size = size;
    }

    /**
     * An orthonormal basis of a subspace that holds the eigenvectors of so many largest eigenvalues, and perhaps of
     * more.
     */
    static List<double[]> dominant(Operator operator, int size, int count) {
        if (size <= 2 * (2 * count + SPARE_VECTORS))
            return IntStream.range(0, size).mapToObj(i -> unit(size, i)).toList();
        Arnoldi arnoldi = new Arnoldi(operator, size);
        try (Progress progress = Progress.start("Eigenvalues")) {
            arnoldi.keep(arnoldi.iterate(count, Math.max(2 * count, count + SPARE_VECTORS), TOLERANCE, progress));
            // A Krylov space holds one direction of each eigenspace, so copies of a multiple eigenvalue may be missing.
            while (arnoldi.basis.size() < 2 * count + 2) {
                double left = Vectors.maxNorm(arnoldi.iterate(1, SEARCH_VECTORS, SEARCH_TOLERANCE, progress).moduli);
                if (left <= (1 + 1e-6) * arnoldi.largest(count)) break;
                arnoldi.keep(arnoldi.iterate(1, SPARE_VECTORS, TOLERANCE, progress));
            }
        }
        return arnoldi.basis;
    }

    private static double[] unit(int size, int index) {
        double[] unit = new double[size];
        unit[index] = 1;
        return unit;
    }

    /** The modulus of this rank among those found, counted from 1. */
    private double largest(int rank) {
        double[] sorted = moduli.toArray();
        Arrays.sort(sorted);
        return sorted[sorted.length - rank];
    }

    private void keep(Found found) {
        for (double modulus : found.moduli) moduli.add(modulus);
        for (double[] vector : found.vectors) {
            deflate(vector);
            Vectors.combine(vector, 1 / Vectors.norm(vector), vector, 0, vector);
            basis.add(vector);
        }
    }

    private void deflate(double[] vector) {
        for (double[] known : basis) Vectors.add(vector, -Vectors.dot(known, vector), known);
    }

    /**
     * The largest eigenvalues that the basis does not hold yet. The names of ARPACK's arguments are those of its
     * manual.
     */
    private Found iterate(int count, int ncv, double tolerance, Progress progress) {
        double[] resid = random.doubles(size, -1, 1).toArray();
        deflate(resid);
        double[] v = new double[Require.length("A search for " + count + " eigenvalues", (double) size * ncv, 8)];
        double[] workd = new double[3 * size];
        double[] workl = new double[3 * ncv * ncv + 6 * ncv];
        // Exact shifts, the limit of restarts, and the plain problem OP x = θ x.
        int[] iparam = {1, 0, RESTARTS, 1, 0, 0, 1, 0, 0, 0, 0};
        int[] ipntr = new int[14];
        intW ido = new intW(0);
        // 1 says that resid holds the start.
        intW info = new intW(1);
        double[] x = new double[size];
        double[] y = new double[size];
        double[] real = new double[ncv + 1];
        double[] imaginary = new double[ncv + 1];
        synchronized (NETLIB) {
            while (true) {
                Dnaupd.dnaupd(
                        ido,
                        "I",
                        size,
                        "LM",
                        count,
                        new doubleW(tolerance),
                        resid,
                        0,
                        ncv,
                        v,
                        0,
                        size,
                        iparam,
                        0,
                        ipntr,
                        0,
                        workd,
                        0,
                        workl,
                        0,
                        workl.length,
                        info);
                if (Math.abs(ido.val) != 1) break;
                progress.update(0);
                System.arraycopy(workd, ipntr[0] - 1, x, 0, size);
                operator.apply(x, y);
                deflate(y);
                System.arraycopy(y, 0, workd, ipntr[1] - 1, size);
            }
            if (info.val != 0 || iparam[4] < count) throw failure(iparam[4], count, info.val);
            Dneupd.dneupd(
                    true,
                    "P",
                    new boolean[ncv],
                    0,
                    real,
                    0,
                    imaginary,
                    0,
                    v,
                    0,
                    size,
                    0,
                    0,
                    new double[3 * ncv],
                    0,
                    "I",
                    size,
                    "LM",
                    new intW(count),
                    tolerance,
                    resid,
                    0,
                    ncv,
                    v,
                    0,
                    size,
                    iparam,
                    0,
                    ipntr,
                    0,
                    workd,
                    0,
                    workl,
                    0,
                    workl.length,
                    info);
            if (info.val != 0) throw failure(0, count, info.val);
        }
        int converged = iparam[4];
        return new Found(
                IntStream.range(0, converged)
                        .mapToObj(j -> Arrays.copyOfRange(v, j * size, (j + 1) * size))
                        .toList(),
                IntStream.range(0, converged)
                        .mapToDouble(j -> Math.hypot(real[j], imaginary[j]))
                        .toArray());
    }

    private static EddyException failure(int converged, int count, int code) {
        return new EddyException(
                "The eigenvalues did not converge: " + converged + " of " + count + " did (ARPACK's code " + code
                        + "). They may lie close together, as seen from the shift. Move the shift nearer to them, or ask for another number of them.");
    }
}
