package eddy.methods.semilagrangian;

import eddy.linalg.Vectors;
import eddy.mesh.Quadrature;

/** The Lagrange polynomials of some nodes in [0, 1]. */
final class NodalBasis {
    final int size;
    final double[] nodes;
    /** The polynomials' integrals; on Chebyshev-Gauss nodes, Fejér's first rule. */
    final double[] weights;
    /** The polynomials at 0 and at 1. */
    final double[][] ends;

    private final double[] scales;

    NodalBasis(double[] nodes) {
        this.nodes = nodes;
        size = nodes.length;
        scales = new double[size];
        for (int j = 0; j < size; j++) scales[j] = 1 / productOfDistances(nodes, j);
        ends = new double[][] {at(0), at(1)};
        weights = new double[size];
        Quadrature rule = Quadrature.gauss(size);
        for (int q = 0; q < size; q++) Vectors.add(weights, rule.weights()[q], at(rule.points()[q][0]));
    }

    static double productOfDistances(double[] points, int j) {
        double product = 1;
        for (int k = 0; k < points.length; k++) if (k != j) product *= points[j] - points[k];
        return product;
    }

    double[] at(double x) {
        double[] values = new double[size];
        at(x, values);
        return values;
    }

    /** Products from the left and from the right, which need no division and so no care near a node. */
    void at(double x, double[] values) {
        double product = 1;
        for (int j = 0; j < size; j++) {
            values[j] = product * scales[j];
            product *= x - nodes[j];
        }
        product = 1;
        for (int j = size - 1; j >= 0; j--) {
            values[j] *= product;
            product *= x - nodes[j];
        }
    }

    /** Multiplies one line of an element's values by a matrix. The two arrays must differ. */
    static void apply(double[][] matrix, double[] in, int from, double[] out, int to, int stride) {
        for (int i = 0; i < matrix.length; i++) {
            double[] row = matrix[i];
            double sum = 0;
            for (int j = 0; j < row.length; j++) sum += row[j] * in[from + j * stride];
            out[to + i * stride] = sum;
        }
    }
}
