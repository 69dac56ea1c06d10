package eddy.fem;

import eddy.expr.internal.Lanes;
import eddy.expr.internal.Tape;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The basis functions of one element, and their physical derivatives, at a frame's point. Each is computed on
 * demand.
 */
final class BasisValues {
    private static final int CODES = Basis.CODES;

    final Basis basis;
    private final Frame frame;
    private final double[][] registers = new double[CODES][];
    private final double[][] onReference = new double[CODES][];
    private final double[][][] physical = new double[3 * CODES][][];
    private final long[] referenceMove = new long[CODES];
    private final long[] physicalMove = new long[3 * CODES];
    private final double[] scratch;
    private final double[] curvature;
    private @Nullable CellwiseBasis cellwise;
    private @Nullable PiolaValues mapped;

    BasisValues(Frame frame, Basis basis) {
        this.frame = frame;
        this.basis = basis;
        scratch = new double[frame.capacity];
        curvature = new double[frame.capacity];
    }

    /** A derivative of each function with respect to the reference coordinates. */
    double[] onReference(int code) {
        if (referenceMove[code] != frame.moves) {
            referenceMove[code] = frame.moves;
            at(code, frame.reference);
        }
        return onReference[code];
    }

    /** The same at any reference point. */
    double[] onReference(int code, double[] point) {
        referenceMove[code] = -1;
        at(code, point);
        return onReference[code];
    }

    private void at(int code, double[] point) {
        Tape tape = basis.tape(code);
        if (registers[code] == null) {
            registers[code] = tape.registers();
            onReference[code] = new double[basis.size * basis.width];
        }
        tape.run(registers[code], point[0], point[1], point[2], 0);
        for (int i = 0; i < basis.size * basis.width; i++) onReference[code][i] = registers[code][tape.output(i)];
    }

    /** A derivative of each function in each cell. */
    double[][] get(int code) {
        if (physicalMove[code] == frame.moves) return physical[code];
        physicalMove[code] = frame.moves;
        if (physical[code] == null) physical[code] = new double[basis.size][frame.capacity];
        double[][] out = physical[code];
        if (basis.piola != null) {
            if (mapped == null) mapped = new PiolaValues(frame, this, basis.piola);
            mapped.evaluate(code / CODES, code % CODES, out);
        } else if (!basis.parametric) {
            if (cellwise == null) cellwise = new CellwiseBasis(frame, basis);
            cellwise.evaluate(code, out);
        } else if (code == 0) {
            for (int i = 0; i < out.length; i++) Arrays.fill(out[i], 0, frame.count, onReference(0)[i]);
        } else if (code < 4) {
            gradient(code - 1, out);
        } else {
            hessian((code - 4) / 3, (code - 4) % 3, out);
        }
        return out;
    }

    private void gradient(int axis, double[][] out) {
        for (int r = 0; r < frame.dimension; r++) {
            double[] slopes = onReference(1 + r);
            for (int i = 0; i < out.length; i++) {
                if (r == 0) Lanes.scale(out[i], slopes[i], frame.inverse[axis], frame.count);
                else if (slopes[i] != 0)
                    Lanes.combine(out[i], out[i], slopes[i], frame.inverse[3 * r + axis], frame.count);
            }
        }
    }

    /** φ_ab = Σ ξ_r,a ξ_s,b (φ_rs - Σ φ_c x_c,rs). */
    private void hessian(int a, int b, double[][] out) {
        int n = frame.count;
        for (double[] lanes : out) Arrays.fill(lanes, 0, n, 0);
        for (int r = 0; r < frame.dimension; r++) {
            for (int s = 0; s < frame.dimension; s++) {
                int code = 4 + 3 * Math.min(r, s) + Math.max(r, s);
                Lanes.multiply(scratch, frame.inverse[3 * r + a], frame.inverse[3 * s + b], n);
                for (int i = 0; i < out.length; i++) Lanes.combine(out[i], out[i], onReference(code)[i], scratch, n);
                for (int c = 0; c < frame.dimension && !frame.affine; c++) {
                    frame.position(code, c, curvature);
                    Lanes.multiply(curvature, curvature, scratch, n);
                    Lanes.scale(curvature, -1, curvature, n);
                    double[][] slopes = get(1 + c);
                    for (int i = 0; i < out.length; i++) Lanes.addProduct(out[i], curvature, slopes[i], n);
                }
            }
        }
    }
}
