package eddy.fem;

import eddy.expr.internal.Lanes;
import eddy.fem.Leaves.Data;
import eddy.fem.Leaves.Value;

/**
 * One component of a field in the cells of a frame. Its value and gradient are summed on the reference cell, so that one
 * gradient is mapped to each cell, and not that of every basis function.
 */
final class FieldValues {
    private final Frame frame;
    private final DofMap map;
    private final int offset;
    private final double[] values;
    /** Each local unknown in each cell. */
    private final double[][] unknowns;
    /** The derivatives with respect to the reference coordinates. */
    private final double[][] slopes;

    private long gatheredAt = -1;
    private long slopesAt = -1;

    FieldValues(Frame frame, Value component) {
        this.frame = frame;
        map = component.map();
        offset = component.offset();
        values = ((Data) component.owner()).values();
        int most = 0;
        for (var shape : frame.mesh.shapes()) most = Math.max(most, map.element.on(shape).size);
        unknowns = new double[most][frame.capacity];
        slopes = new double[frame.dimension][frame.capacity];
    }

    /** Writes the derivative with this code at the frame's point. */
    void evaluate(int code, double[] out) {
        if (gatheredAt != frame.loads) gather();
        BasisValues basis = frame.values(map.element.on(frame.shape));
        int n = frame.count;
        if (!basis.basis.parametric || code >= 4) {
            double[][] functions = basis.get(code);
            Lanes.multiply(out, functions[0], unknowns[0], n);
            for (int i = 1; i < functions.length; i++) Lanes.addProduct(out, functions[i], unknowns[i], n);
        } else if (code == 0) {
            sum(basis.onReference(0), out);
        } else {
            if (slopesAt != frame.moves)
                for (int r = 0; r < slopes.length; r++) sum(basis.onReference(1 + r), slopes[r]);
            slopesAt = frame.moves;
            Lanes.multiply(out, slopes[0], frame.inverse[code - 1], n);
            for (int r = 1; r < slopes.length; r++)
                Lanes.addProduct(out, slopes[r], frame.inverse[3 * r + code - 1], n);
        }
    }

    private void sum(double[] weights, double[] out) {
        Lanes.scale(out, weights[0], unknowns[0], frame.count);
        for (int i = 1; i < weights.length; i++) Lanes.combine(out, out, weights[i], unknowns[i], frame.count);
    }

    private void gather() {
        gatheredAt = frame.loads;
        for (int lane = 0; lane < frame.count; lane++) {
            int first = map.start[frame.cells[lane]];
            for (int k = first; k < map.start[frame.cells[lane] + 1]; k++)
                unknowns[k - first][lane] = map.sign(k) * values[offset + map.dofs[k]];
        }
    }
}
