package eddy.methods.remeshed;

import eddy.particles.internal.PlaneFit;

/**
 * The fits (19, 20) to the nine particles around each centre, weighted by the square of the kernel (18). Use one
 * for each thread.
 */
class Fits {
    /** The kernel is A + C q² + D q³ + E q⁴, where q² is the squared distance in cells times SCALE. */
    static final double A = 1.2511552061, C = -7.5207937096, D = 10.0369665949, E = -3.7673280913, SCALE = 0.125;

    final int stride;
    final double[] xs, ys;
    final double[][] carried, fitted;
    private final int polynomials;
    private final PlaneFit fit = new PlaneFit();

    Fits(int polynomials, int stride, double[][] shifts, double[][] carried, double[][] fitted) {
        this.polynomials = polynomials;
        this.stride = stride;
        xs = shifts[0];
        ys = shifts[1];
        this.carried = carried;
        this.fitted = fitted;
    }

    /** The fastest that this JVM can run. */
    static Fits of(int polynomials, int stride, double[][] shifts, double[][] carried, double[][] fitted) {
        return ModuleLayer.boot().findModule("jdk.incubator.vector").isPresent()
                ? VectorFits.create(polynomials, stride, shifts, carried, fitted)
                : new Fits(polynomials, stride, shifts, carried, fitted);
    }

    /** Fits the centres of a row. */
    void apply(int from, int to) {
        fit.count = 9;
        for (int centre = from; centre < to; centre++) {
            for (int n = 0; n < 9; n++) {
                int k = centre + (n / 3 - 1) * stride + n % 3 - 1;
                double x = n % 3 - 1 + xs[k], y = n / 3 - 1 + ys[k], squared = (x * x + y * y) * SCALE;
                double kernel = A + squared * (C + D * Math.sqrt(squared) + E * squared);
                fit.points[n] = k;
                fit.dx[n] = x;
                fit.dy[n] = y;
                fit.w[n] = kernel * kernel;
            }
            fit.factor(0, polynomials);
            fit.weigh(PlaneFit.VALUE);
            for (int k = 0; k < carried.length; k++) fitted[k][centre] = fit.of(carried[k]);
        }
    }
}
