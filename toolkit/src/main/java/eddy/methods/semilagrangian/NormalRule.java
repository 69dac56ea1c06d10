package eddy.methods.semilagrangian;

import eddy.linalg.Vectors;
import eddy.mesh.Quadrature;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;

/** Gauss rules for the mean over a standard normal number, of a function that is smooth on both sides of one point. */
record NormalRule(double[] points, double[] weights) {
    private static final double FAR = 14;
    private static final Quadrature FINE = Quadrature.gauss(64);

    /** With so many points on each side of the split. */
    static NormalRule of(double split, int half) {
        NormalRule rule = new NormalRule(new double[2 * half], new double[2 * half]);
        // The weight beyond a far split is below rounding.
        double at = Math.abs(split) < 8 ? split : 0;
        rule.fill(0, half, -FAR, at);
        rule.fill(half, half, at, FAR);
        double sum = Arrays.stream(rule.weights).sum();
        Arrays.setAll(rule.weights, i -> rule.weights[i] / sum);
        return rule;
    }

    /** Stieltjes's recurrence on a fine rule gives the Jacobi matrix, whose eigenvalues are the points (Golub and Welsch). */
    private void fill(int first, int count, double from, double to) {
        double[] x = Arrays.stream(FINE.points())
                .mapToDouble(p -> from + (to - from) * p[0])
                .toArray();
        double[] now = IntStream.range(0, x.length)
                .mapToDouble(q -> Math.sqrt((to - from) * FINE.weights()[q]) * Math.exp(-x[q] * x[q] / 4))
                .toArray();
        double[] before = new double[x.length];
        double mass = Vectors.dot(now, now);
        DMatrixRMaj jacobi = new DMatrixRMaj(count, count);
        for (int k = 0; k < count; k++) {
            double norm = Vectors.norm(now);
            double centre = 0;
            for (int q = 0; q < x.length; q++) {
                now[q] /= norm;
                centre += x[q] * now[q] * now[q];
            }
            jacobi.set(k, k, centre);
            if (k > 0) {
                jacobi.set(k, k - 1, norm);
                jacobi.set(k - 1, k, norm);
            }
            for (int q = 0; q < x.length; q++) {
                double next = (x[q] - centre) * now[q] - norm * before[q];
                before[q] = now[q];
                now[q] = next;
            }
        }
        var eigen = DecompositionFactory_DDRM.eig(count, true, true);
        eigen.decompose(jacobi);
        for (int k = 0; k < count; k++) {
            points[first + k] = eigen.getEigenvalue(k).real;
            weights[first + k] = mass * Math.pow(eigen.getEigenVector(k).get(0), 2);
        }
    }
}
