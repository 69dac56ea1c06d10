package eddy.fem.internal;

import eddy.linalg.Vectors;
import java.util.Arrays;

/**
 * The polynomials in x and y up to a total degree, orthonormal in the mean over one cell. They are hierarchical: the first
 * is 1, and those of a lower degree come first, and within a degree those with the higher power of x.
 */
public final class Modes {
    /** How many there are. */
    public final int size;

    private final int degree;
    private final double centreX;
    private final double centreY;
    /** Takes x and y to coordinates in which the cell is round, so that thin cells lose no digits. */
    private final double[] frame;
    /** Mode i is the sum of coefficients[i][j] times monomial j. */
    private final double[][] coefficients;

    /** For the cell with this quadrature rule, which must be exact to twice the degree. */
    public Modes(int degree, double[] x, double[] y, double[] weights) {
        this.degree = degree;
        size = count(degree);
        double area = Arrays.stream(weights).sum();
        double[] w = Arrays.stream(weights).map(v -> v / area).toArray();
        centreX = Vectors.dot(w, x);
        centreY = Vectors.dot(w, y);
        double xx = 0, xy = 0, yy = 0;
        for (int q = 0; q < w.length; q++) {
            xx += w[q] * (x[q] - centreX) * (x[q] - centreX);
            xy += w[q] * (x[q] - centreX) * (y[q] - centreY);
            yy += w[q] * (y[q] - centreY) * (y[q] - centreY);
        }
        double across = 1 / Math.sqrt(yy - xy * xy / xx);
        frame = new double[] {1 / Math.sqrt(xx), -across * xy / xx, across};
        coefficients = new double[size][size];
        double[][] values = new double[size][w.length];
        double[] m = new double[size];
        for (int q = 0; q < w.length; q++) {
            monomials(x[q], y[q], m);
            for (int i = 0; i < size; i++) values[i][q] = m[i] * Math.sqrt(w[q]);
        }
        for (int i = 0; i < size; i++) {
            coefficients[i][i] = 1;
            // Gram and Schmidt, twice over.
            for (int j = 0; j < 2 * i; j++) {
                double part = Vectors.dot(values[i], values[j % i]);
                Vectors.add(values[i], -part, values[j % i]);
                Vectors.add(coefficients[i], -part, coefficients[j % i]);
            }
            double scale = 1 / Vectors.norm(values[i]);
            Vectors.combine(values[i], scale, values[i], 0, values[i]);
            Vectors.combine(coefficients[i], scale, coefficients[i], 0, coefficients[i]);
        }
    }

    /** The number of polynomials up to a degree. */
    public static int count(int degree) {
        return (degree + 1) * (degree + 2) / 2;
    }

    /** The cell's own coordinate a. */
    public double first(double x) {
        return frame[0] * (x - centreX);
    }

    /** Its coordinate b. */
    public double second(double x, double y) {
        return frame[1] * (x - centreX) + frame[2] * (y - centreY);
    }

    /** With the cell's own coordinates a and b: ∂a/∂x (0), ∂b/∂x (1) or ∂b/∂y (2). */
    public double frame(int index) {
        return frame[index];
    }

    /** The factor of a monomial in a mode. */
    public double coefficient(int mode, int monomial) {
        return coefficients[mode][monomial];
    }

    /** The monomials of the cell's own coordinates at a point. */
    public void monomials(double x, double y, double[] out) {
        double a = first(x), b = second(x, y);
        out[0] = 1;
        for (int d = 1, i = 1; d <= degree; d++, i++) {
            for (int k = 0; k < d; k++, i++) out[i] = a * out[i - d];
            out[i] = b * out[i - d - 1];
        }
    }

    /** The modes at a point, followed by their derivatives along x and then along y. */
    public double[] at(double x, double y) {
        double[] m = new double[size];
        double[] out = new double[3 * size];
        monomials(x, y, m);
        for (int d = 0, j = 0; d <= degree; d++) {
            for (int k = 0; k <= d; k++, j++) {
                double da = k < d ? (d - k) * m[j - d] : 0;
                double db = k > 0 ? k * m[j - d - 1] : 0;
                for (int i = j; i < size; i++) {
                    out[i] += coefficients[i][j] * m[j];
                    out[size + i] += coefficients[i][j] * (frame[0] * da + frame[1] * db);
                    out[2 * size + i] += coefficients[i][j] * frame[2] * db;
                }
            }
        }
        return out;
    }
}
