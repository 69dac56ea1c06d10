package eddy.methods.finitepoint;

import eddy.core.internal.Parallel;
import eddy.linalg.FastPoisson;
import eddy.linalg.Vectors;
import eddy.mesh.Domain;
import eddy.particles.Operators;
import eddy.particles.PointCloud;
import eddy.particles.internal.CollocatedPoisson;
import eddy.particles.internal.Support;
import eddy.time.State;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Solves the pressure equation of moved particles by corrections with the inverse for their home: an FFT, or sparse factors. */
final class PressureIteration {
    private static final double TOLERANCE = 1e-3;
    private static final int PATIENCE = 20, GRAIN = 1024;
    private final double radius, gamma;
    private final @Nullable CollocatedPoisson factors;
    private final FastPoisson transforms;
    private final double[] residual, correction;
    private double constant;
    long iterations;

    PressureIteration(PointCloud home, int resolution, double radius, double gamma) {
        this.radius = radius;
        this.gamma = gamma;
        residual = new double[home.size()];
        correction = new double[home.size()];
        factors = home.wall().length > 0 ? factorise(home) : null;
        Domain box = home.domain();
        int[] n = box.counts(resolution);
        Support s = new Support();
        double dx = box.length(0) / n[0], dy = box.length(1) / n[1];
        s.reserve(81);
        for (int k = 0; k < 81; k++) {
            int column = k % 9 - 4, row = k / 9 - 4;
            s.x[s.size] = column * dx;
            s.y[s.size] = row * dy;
            if (s.squaredDistance(s.size) <= radius * radius * Support.RIM) s.size++;
        }
        s.gaussian(radius);
        s.fitDerivatives(false);
        transforms = FastPoisson.grid()
                .periodic(n[0], box.length(0))
                .periodic(n[1], box.length(1))
                .eigenvalues(k -> IntStream.range(0, s.size)
                        .mapToDouble(j -> s.laplacian[j] * (Math.cos(k[0] * s.x[j]) * Math.cos(k[1] * s.y[j]) - 1))
                        .sum());
    }

    private CollocatedPoisson factorise(PointCloud cloud) {
        return new CollocatedPoisson(cloud, Operators.leastSquares(cloud, radius), gamma, null);
    }

    void exchange(State saved) {
        constant = saved.value("constant", constant);
        iterations = saved.value("iterations", iterations);
    }

    /** Row i's combination of a Laplacian and a gradient: the former alone, but for (19) on a wall. */
    double row(int i, double laplacian, double dx, double dy) {
        return factors == null ? laplacian : factors.row(i, laplacian, dx, dy);
    }

    /** Improves p, and sets its gradient. Should the corrections stall, it factorises the matrix of the present cloud. */
    void solve(Weights w, double[] b, double[] p, double[][] gradient, Supplier<PointCloud> present) {
        double goal = TOLERANCE * TOLERANCE * Vectors.dot(b, b);
        for (int k = 0; k < PATIENCE; k++) {
            double squares = Parallel.sum(p.length, GRAIN, (from, to) -> {
                double sum = 0;
                for (int i = from; i < to; i++) {
                    double laplacian = w.derivatives(i, p, gradient) + constant;
                    residual[i] = b[i] - row(i, laplacian, gradient[0][i], gradient[1][i]);
                    sum += residual[i] * residual[i];
                }
                return sum;
            });
            // One correction is always made, lest a slow change of the pressure go unseen.
            if ((k > 0 && squares <= goal) || !Double.isFinite(squares)) return;
            iterations++;
            if (factors != null) {
                constant += factors.solve(residual, correction);
            } else {
                transforms.solve(residual, correction);
                double sum = 0;
                for (double r : residual) sum += r;
                constant += sum / p.length;
            }
            Vectors.add(p, 1, correction);
        }
        constant = factorise(present.get()).solve(b, p);
        for (int i = 0; i < p.length; i++) w.derivatives(i, p, gradient);
    }
}
