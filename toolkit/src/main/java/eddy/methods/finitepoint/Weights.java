package eddy.methods.finitepoint;

import eddy.particles.internal.Support;

/** The least-squares derivatives of one arrangement of the particles, in arrays that each step fills again. */
final class Weights {
    private final int[] start, end, index;
    private final double[] ddx, ddy, laplacian;

    /** With room for row i from start[i] up to start[i + 1]. */
    Weights(int[] start) {
        this.start = start;
        end = new int[start.length - 1];
        index = new int[start[end.length]];
        ddx = new double[index.length];
        ddy = new double[index.length];
        laplacian = new double[index.length];
    }

    /** Fits row i to a weighted support; false if that is degenerate. */
    boolean fit(int i, Support s) {
        end[i] = start[i] + s.size;
        System.arraycopy(s.index, 0, index, start[i], s.size);
        return s.fitDerivatives(false, ddx, ddy, laplacian, start[i]);
    }

    /** Sets entry i of the Laplacians of a vector's components. */
    void laplacians(int i, double[][] vector, double[][] out) {
        double[] u = vector[0], v = vector[1];
        double a = 0, b = 0, ownU = u[i], ownV = v[i];
        for (int k = start[i], last = end[i]; k < last; k++) {
            a += laplacian[k] * (u[index[k]] - ownU);
            b += laplacian[k] * (v[index[k]] - ownV);
        }
        out[0][i] = a;
        out[1][i] = b;
    }

    double divergence(int i, double[][] vector) {
        double[] u = vector[0], v = vector[1];
        double a = 0, b = 0, ownU = u[i], ownV = v[i];
        for (int k = start[i], last = end[i]; k < last; k++) {
            a += ddx[k] * (u[index[k]] - ownU);
            b += ddy[k] * (v[index[k]] - ownV);
        }
        return a + b;
    }

    /** Sets entry i of a scalar's gradient, and returns its Laplacian. */
    double derivatives(int i, double[] f, double[][] gradient) {
        double a = 0, b = 0, c = 0, own = f[i];
        for (int k = start[i], last = end[i]; k < last; k++) {
            double difference = f[index[k]] - own;
            a += ddx[k] * difference;
            b += ddy[k] * difference;
            c += laplacian[k] * difference;
        }
        gradient[0][i] = a;
        gradient[1][i] = b;
        return c;
    }
}
