package eddy.fem;

import eddy.expr.internal.Lanes;

/**
 * How a vector element's functions are mapped from the reference cell, where J is the Jacobian of the cell's map.
 */
public enum Piola {
    /** u = J û / det J, which keeps normal components: for spaces in H(div). */
    CONTRAVARIANT,
    /** u = J⁻ᵀ û, which keeps tangential components: for spaces in H(curl). */
    COVARIANT;

    /** The share of component {@code axis} of u in component {@code reference} of û, in one cell of a frame. */
    double pullBack(Frame frame, int reference, int axis, int lane) {
        return this == CONTRAVARIANT
                ? frame.determinant[lane] * frame.inverse[3 * reference + axis][lane]
                : frame.jacobian[3 * axis + reference][lane];
    }

    /** Writes the entry of the matrix T in u = T û for all cells of a frame. */
    void entry(Frame frame, int axis, int reference, double[] out) {
        if (this == CONTRAVARIANT)
            Lanes.divide(out, frame.jacobian[3 * axis + reference], frame.determinant, frame.count);
        else System.arraycopy(frame.inverse[3 * reference + axis], 0, out, 0, frame.count);
    }
}
