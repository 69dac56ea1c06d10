package eddy.methods.segregateddg;

import eddy.core.internal.Simd;

/**
 * Horner's scheme and its transpose for the polynomials of eight cells at once. Every array is made of rows, which have
 * one number for each of the cells. This is the version in plain Java.
 *
 * <p>A polynomial has the coefficients of the powers aⁱ bʲ of its cell's own coordinates, with i running fastest. A set
 * of points has the rows ∂a/∂x, ∂b/∂x and ∂b/∂y, and then a, b and the weight of each point. The results at a point are
 * the value and the two derivatives.
 */
class Horner {
    /** The length of a row. */
    static final int WIDTH = 8;

    static Horner fastest() {
        return Simd.AVAILABLE ? new VectorHorner() : new Horner();
    }

    /** Multiplies each cell's vector by its own sparse matrix. The matrices have one pattern. */
    void multiply(Pattern pattern, double[] matrix, double[] x, int from, double[] y, int to) {
        for (int lane = 0; lane < WIDTH; lane++) {
            for (int i = 0; i < pattern.start.length - 1; i++) {
                double sum = 0;
                for (int k = pattern.start[i]; k < pattern.start[i + 1]; k++)
                    sum += matrix[pattern.entries[k] + lane] * x[from + pattern.columns[k] + lane];
                y[to + WIDTH * i + lane] = sum;
            }
        }
    }

    /** Evaluates the polynomial that ends before {@code end}. The results of two points lie a stride apart. */
    void evaluate(int degree, double[] polynomial, int end, double[] points, double[] out, int first, int stride) {
        for (int lane = 0; lane < WIDTH; lane++) {
            for (int p = 3 * WIDTH + lane, to = first + lane; p < points.length; p += 3 * WIDTH, to += stride) {
                double a = points[p], b = points[p + WIDTH], value = 0, alongA = 0, alongB = 0;
                for (int row = 0, k = end + lane; row <= degree; row++) {
                    double sum = 0, slope = 0;
                    for (int i = 0; i <= row; i++) {
                        k -= WIDTH;
                        slope = slope * a + sum;
                        sum = sum * a + polynomial[k];
                    }
                    alongB = alongB * b + value;
                    alongA = alongA * b + slope;
                    value = value * b + sum;
                }
                out[to] = value;
                out[to + WIDTH] = alongA * points[lane] + alongB * points[WIDTH + lane];
                out[to + 2 * WIDTH] = alongB * points[2 * WIDTH + lane];
            }
        }
    }

    /** Adds, for each power, the weighted sum over some of the points of its value and derivatives times their factors. */
    void integrate(
            int degree,
            double[] sums,
            int start,
            double[] points,
            int from,
            int to,
            double[] factors,
            int first,
            int stride) {
        for (int lane = 0; lane < WIDTH; lane++) {
            for (int slot = from; slot < to; slot++) {
                int p = 3 * WIDTH * (slot + 1) + lane, at = first + stride * slot + lane;
                double a = points[p], b = points[p + WIDTH], weight = points[p + 2 * WIDTH];
                double x = weight * factors[at + WIDTH], y = weight * factors[at + 2 * WIDTH];
                double value = weight * factors[at];
                double alongA = x * points[lane], alongB = x * points[WIDTH + lane] + y * points[2 * WIDTH + lane];
                for (int row = degree, k = start + lane; row >= 0; row--) {
                    double term = value, slope = alongA;
                    for (int i = 0; i <= row; i++, k += WIDTH) {
                        sums[k] += term;
                        term = term * a + slope;
                        slope *= a;
                    }
                    value = value * b + alongB;
                    alongA *= b;
                    alongB *= b;
                }
            }
        }
    }

    /** Where the terms of each sum start, and for each term where its entry and its factor begin in their arrays. */
    record Pattern(int[] start, int[] entries, int[] columns) {}
}
