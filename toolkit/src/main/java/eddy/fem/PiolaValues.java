package eddy.fem;

import eddy.core.EddyException;
import eddy.expr.internal.Lanes;
import java.util.Arrays;

/**
 * Maps the functions of a vector element, and their derivatives, from the reference cell to the cells of a frame: u
 * = T û.
 */
final class PiolaValues {
    private final Frame frame;
    private final BasisValues reference;
    private final Piola piola;
    private final int dimension;
    private final double[] entry;
    private final double[] factor;
    /** A physical derivative of the Jacobian, at 3i + j. */
    private final double[][] slope;

    PiolaValues(Frame frame, BasisValues reference, Piola piola) {
        this.frame = frame;
        this.reference = reference;
        this.piola = piola;
        dimension = frame.dimension;
        entry = new double[frame.capacity];
        factor = new double[frame.capacity];
        slope = new double[9][frame.capacity];
    }

    /** Writes a derivative of one component of each function. */
    void evaluate(int component, int derivative, double[][] out) {
        int n = frame.count;
        if (derivative >= 4 && !frame.affine)
            throw new EddyException("The element " + reference.basis.name
                    + " has second derivatives on straight triangles and tetrahedra only. Integrate by parts.");
        for (double[] lanes : out) Arrays.fill(lanes, 0, n, 0);
        boolean varies = derivative > 0 && !frame.affine;
        if (varies) differentiateJacobian(derivative - 1);
        for (int j = 0; j < dimension; j++) {
            piola.entry(frame, component, j, entry);
            if (derivative == 0) add(0, j, entry, out);
            else if (derivative < 4) addSlope(derivative - 1, j, out);
            else addCurvature((derivative - 4) / 3, (derivative - 4) % 3, j, out);
            if (varies) {
                differentiateEntry(component, j);
                add(0, j, factor, out);
            }
        }
    }

    /** Adds weights times a reference derivative of component j of û. */
    private void add(int derivative, int j, double[] weights, double[][] out) {
        double[] values = reference.onReference(derivative);
        for (int i = 0; i < out.length; i++)
            if (values[i * dimension + j] != 0)
                Lanes.combine(out[i], out[i], values[i * dimension + j], weights, frame.count);
    }

    private void addSlope(int axis, int j, double[][] out) {
        for (int r = 0; r < dimension; r++) {
            Lanes.multiply(factor, entry, frame.inverse[3 * r + axis], frame.count);
            add(1 + r, j, factor, out);
        }
    }

    private void addCurvature(int a, int b, int j, double[][] out) {
        for (int r = 0; r < dimension; r++) {
            for (int s = 0; s < dimension; s++) {
                Lanes.multiply(factor, entry, frame.inverse[3 * r + a], frame.count);
                Lanes.multiply(factor, factor, frame.inverse[3 * s + b], frame.count);
                add(4 + 3 * Math.min(r, s) + Math.max(r, s), j, factor, out);
            }
        }
    }

    private void differentiateJacobian(int axis) {
        for (int i = 0; i < dimension; i++) {
            for (int j = 0; j < dimension; j++) {
                Arrays.fill(slope[3 * i + j], 0, frame.count, 0);
                for (int r = 0; r < dimension; r++) {
                    frame.position(4 + 3 * Math.min(j, r) + Math.max(j, r), i, factor);
                    Lanes.addProduct(slope[3 * i + j], factor, frame.inverse[3 * r + axis], frame.count);
                }
            }
        }
    }

    /**
     * Puts the derivative of T's entry into {@link #factor}: J'/det J - T tr(J⁻¹ J'), or the transpose of -J⁻¹ J' J⁻¹.
     */
    private void differentiateEntry(int axis, int j) {
        double[][] inverse = frame.inverse;
        for (int lane = 0; lane < frame.count; lane++) {
            double sum = 0;
            for (int p = 0; p < dimension; p++)
                for (int q = 0; q < dimension; q++)
                    sum += slope[3 * p + q][lane]
                            * (piola == Piola.CONTRAVARIANT
                                    ? inverse[3 * q + p][lane]
                                    : inverse[3 * j + p][lane] * inverse[3 * q + axis][lane]);
            factor[lane] = piola == Piola.CONTRAVARIANT
                    ? slope[3 * axis + j][lane] / frame.determinant[lane] - entry[lane] * sum
                    : -sum;
        }
    }
}
