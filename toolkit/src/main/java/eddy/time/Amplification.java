package eddy.time;

import eddy.core.EddyException;
import eddy.core.internal.Require;
import eddy.core.internal.Text;
import eddy.linalg.Vectors;
import eddy.plot.Curve;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.Complex_F64;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.ZMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;

/**
 * A linear scheme at one Courant number ν: the new values of cell i are Σ block(j) × the old ones of cell i + j. Lengths are in
 * cells, so a wavenumber k is the phase from one cell to the next.
 */
public final class Amplification {
    private static final int WAVES = 128;

    private final double[] nodes;
    private final DMatrixRMaj[] blocks;
    private final double courant;
    private final int n;

    Amplification(double[] nodes, DMatrixRMaj[] blocks, double courant) {
        this.nodes = nodes;
        this.blocks = blocks;
        this.courant = courant;
        n = nodes.length;
    }

    /** How many cells the stencil reaches to either side. */
    public int reach() {
        return blocks.length / 2;
    }

    /** The matrix that acts on the cell so many to the right. */
    public DMatrixRMaj block(int offset) {
        return Math.abs(offset) > reach() ? new DMatrixRMaj(n, n) : blocks[reach() + offset].copy();
    }

    /** The amplification matrix G(k) = Σ block(j) exp(i j k). */
    public ZMatrixRMaj matrix(double k) {
        ZMatrixRMaj g = new ZMatrixRMaj(n, n);
        for (int b = 0; b < blocks.length; b++) {
            double cos = Math.cos((b - reach()) * k);
            double sin = Math.sin((b - reach()) * k);
            for (int i = 0; i < n * n; i++) {
                g.data[2 * i] += cos * blocks[b].get(i);
                g.data[2 * i + 1] += sin * blocks[b].get(i);
            }
        }
        return g;
    }

    /** The eigenvalues of G(k), the largest first. */
    public List<Complex_F64> eigenvalues(double k) {
        ZMatrixRMaj g = matrix(k);
        // The real form of twice the size has the conjugates too. Lifting the spectrum above the real axis tells them
        // apart.
        double lift = 1 + Vectors.norm(g.data);
        DMatrixRMaj real = new DMatrixRMaj(2 * n, 2 * n);
        for (int i = 0; i < n; i++) {
            for (int j = 0; j < n; j++) {
                double imaginary = g.getImag(i, j) + (i == j ? lift : 0);
                real.set(i, j, g.getReal(i, j));
                real.set(n + i, n + j, g.getReal(i, j));
                real.set(i, n + j, -imaginary);
                real.set(n + i, j, imaginary);
            }
        }
        return eigenvalues(real).stream()
                .filter(z -> z.imaginary > 0)
                .map(z -> new Complex_F64(z.real, z.imaginary - lift))
                .sorted(Comparator.comparingDouble(z -> -z.getMagnitude()))
                .toList();
    }

    /** The eigenvalues of a real matrix, such as a {@link #block}, the largest first. */
    public static List<Complex_F64> eigenvalues(DMatrixRMaj matrix) {
        var eigen = DecompositionFactory_DDRM.eig(matrix.numRows, false, false);
        if (matrix.numRows != matrix.numCols || !eigen.decompose(matrix.copy()))
            throw new EddyException("The eigenvalues could not be found. The matrix must be square and finite.");
        return IntStream.range(0, matrix.numRows)
                .mapToObj(eigen::getEigenvalue)
                .sorted(Comparator.comparingDouble(z -> -z.getMagnitude()))
                .toList();
    }

    /** The largest factor by which any wave grows in a step. */
    public double spectralRadius() {
        return Curve.of(k -> eigenvalues(k).get(0).getMagnitude(), 0, Math.PI, WAVES + 1)
                .max();
    }

    /** The wavenumber with which the physical mode moves, -arg λ/ν, against the true one, up to π for each value in a cell. */
    public Curve dispersion() {
        return physicalMode(true).labelled("k", "effective k");
    }

    /** The physical mode's rate of growth, ln |λ|/ν, in the time that it takes to cross a cell; negative if it is damped. */
    public Curve dissipation() {
        return physicalMode(false).labelled("k", "growth rate");
    }

    /** Follows the eigenvalue that is 1 at k = 0, by taking the one nearest to where it was heading. */
    private Curve physicalMode(boolean phase) {
        double[] k = IntStream.rangeClosed(0, WAVES * n)
                .mapToDouble(i -> Math.PI * i / WAVES)
                .toArray();
        double[] y = new double[k.length];
        Complex_F64 last = new Complex_F64(1, 0);
        Complex_F64 heading = new Complex_F64(1, 0);
        double angle = 0;
        for (int i = 0; i < k.length; i++) {
            Complex_F64 expected = heading;
            Complex_F64 z = Collections.min(
                    eigenvalues(k[i]),
                    Comparator.comparingDouble(e -> e.minus(expected).getMagnitude()));
            angle += Math.IEEEremainder(Math.atan2(z.imaginary, z.real) - angle, 2 * Math.PI);
            y[i] = (phase ? -angle : Math.log(z.getMagnitude())) / courant;
            heading = i == 0
                    ? z.times(new Complex_F64(Math.cos(courant * k[1]), -Math.sin(courant * k[1])))
                    : z.plus(z.minus(last));
            last = z;
        }
        return Curve.of(k, y);
    }

    /**
     * The coefficients b[m], m up to an order, of the equation that the physical mode really solves: q_t + a q_x = Σ b[m] a
     * dx^(m-1) ∂ᵐq/∂xᵐ. They are those of the series of ln λ/ν in ik, which perturbation theory gives exactly.
     */
    public double[] modifiedEquation(int order) {
        double[] lambda = eigenvalueSeries(Require.atLeast("order of the modified equation", order, 1));
        double[] log = new double[order + 1];
        for (int m = 1; m <= order; m++) {
            log[m] = lambda[m];
            for (int j = 1; j < m; j++) log[m] -= j * log[j] * lambda[m - j] / m;
        }
        return IntStream.rangeClosed(0, order)
                .mapToDouble(m -> log[m] / courant + (m == 1 ? 1 : 0))
                .toArray();
    }

    /** Order m of G v = λ v is (G₀ - I) v_m - λ_m v₀ = Σ (λ_j - G_j) v_(m-j) without λ_m, with v₀ = 1 and Σ v_m = 0. */
    private double[] eigenvalueSeries(int order) {
        DMatrixRMaj[] g =
                Stream.generate(() -> new DMatrixRMaj(n, n)).limit(order + 1L).toArray(DMatrixRMaj[]::new);
        for (int b = 0; b < blocks.length; b++) {
            double term = 1;
            for (int m = 0; m <= order; m++) {
                CommonOps_DDRM.addEquals(g[m], term, blocks[b]);
                term *= (b - reach()) / (m + 1.0);
            }
        }
        boolean keepsConstants =
                Arrays.stream(CommonOps_DDRM.sumRows(g[0], null).data).allMatch(sum -> Math.abs(sum - 1) < 1e-9);
        if (!keepsConstants
                || eigenvalues(g[0]).stream()
                                .filter(z -> Math.hypot(z.real - 1, z.imaginary) < 1e-9)
                                .count()
                        > 1)
            throw new EddyException("The scheme has no modified equation, since "
                    + (keepsConstants ? "constants are not its only steady states." : "it does not keep a constant."));
        DMatrixRMaj bordered = new DMatrixRMaj(n + 1, n + 1);
        CommonOps_DDRM.insert(g[0], bordered, 0, 0);
        double[][] v = new double[order + 1][n];
        for (int i = 0; i < n; i++) {
            bordered.add(i, i, -1);
            bordered.set(i, n, -1);
            bordered.set(n, i, 1);
            v[0][i] = 1;
        }
        double[] lambda = new double[order + 1];
        for (int m = 1; m <= order; m++) {
            DMatrixRMaj right = new DMatrixRMaj(n + 1, 1);
            for (int j = 1; j <= m; j++) {
                for (int i = 0; i < n; i++) {
                    right.data[i] += lambda[j] * v[m - j][i];
                    for (int l = 0; l < n; l++) right.data[i] -= g[j].get(i, l) * v[m - j][l];
                }
            }
            DMatrixRMaj found = new DMatrixRMaj(n + 1, 1);
            CommonOps_DDRM.solve(bordered, right, found);
            v[m] = Arrays.copyOf(found.data, n);
            lambda[m] = found.get(n);
        }
        return lambda;
    }

    /** The new polynomial at a cell's centre, as weights on the old values against their distance from that centre. */
    public Curve centreStencil() {
        double[] offsets = new double[blocks.length * n];
        double[] weights = new double[offsets.length];
        for (int i = 0; i < n; i++) {
            double lagrange = 1;
            for (int l = 0; l < n; l++) if (l != i) lagrange *= (0.5 - nodes[l]) / (nodes[i] - nodes[l]);
            for (int s = 0; s < offsets.length; s++) {
                int cell = s / n - reach();
                offsets[s] = cell + nodes[s % n] - 0.5;
                weights[s] += lagrange * blocks[s / n].get(i, s % n);
            }
        }
        return new Curve("offset", "weight", offsets, weights);
    }

    /**
     * The coefficients b[m] of one step's truncation error at a cell's centre, scaled as in {@link #modifiedEquation}. With one
     * value in a cell the leading ones agree. With more, these include errors that do not add up from step to step.
     */
    public double[] truncationError(int order) {
        Curve stencil = centreStencil();
        double[] b = new double[Require.atLeast("order of the truncation error", order, 1) + 1];
        double factorial = 1;
        for (int m = 0; m <= order; m++) {
            for (int s = 0; s < stencil.count(); s++) b[m] += stencil.y(s) * Math.pow(stencil.x(s), m);
            b[m] = (b[m] - Math.pow(-courant, m)) / (factorial * courant);
            factorial *= m + 1;
        }
        return b;
    }

    /** The size of the factor that the {@link #centreStencil} puts on a wave, for k from 0 to π. */
    public Curve centreGain() {
        Curve stencil = centreStencil();
        return Curve.of(
                        k -> {
                            double real = 0;
                            double imaginary = 0;
                            for (int s = 0; s < stencil.count(); s++) {
                                real += stencil.y(s) * Math.cos(k * stencil.x(s));
                                imaginary += stencil.y(s) * Math.sin(k * stencil.x(s));
                            }
                            return Math.hypot(real, imaginary);
                        },
                        0,
                        Math.PI,
                        WAVES + 1)
                .labelled("k", "|g|");
    }

    @Override
    public String toString() {
        return "scheme at the Courant number " + Text.number(courant) + ": reach " + reach() + ", spectral radius "
                + Text.number(spectralRadius());
    }
}
