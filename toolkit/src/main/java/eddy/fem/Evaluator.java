package eddy.fem;

import eddy.expr.Formula;
import eddy.expr.internal.Coordinate;
import eddy.expr.internal.Lambda;
import eddy.expr.internal.Lanes;
import eddy.expr.internal.Node;
import eddy.expr.internal.Symbol;
import eddy.expr.internal.Tape;
import eddy.fem.Leaves.Data;
import eddy.fem.Leaves.Geometry;
import eddy.fem.Leaves.Quantity;
import eddy.fem.Leaves.Value;
import eddy.mesh.Faces;
import eddy.mesh.Mesh;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Evaluates expressions at one point of each cell or face of a batch. Use one for each thread. */
final class Evaluator {
    static final int LANES = 128;

    final Frame[] frames;
    /** The quadrature weight times the cell's or face's Jacobian. */
    final double[] weights;

    private final Mesh mesh;
    private final List<Node> expressions;
    private final Tape tape;
    private final Symbol[] symbols;
    private final double[][] registers;
    private final double[][] normal;
    private final double[] referenceNormal = new double[3];
    /** For each symbol of a field on this mesh, its component, which its derivatives share. */
    private final @Nullable FieldValues[] fields;

    private boolean onFaces;
    private double time;

    Evaluator(Mesh mesh, List<Node> expressions, Tape tape, int lanes) {
        this.mesh = mesh;
        this.expressions = expressions;
        this.tape = tape;
        frames = new Frame[] {new Frame(mesh, lanes), new Frame(mesh, lanes)};
        weights = new double[lanes];
        normal = new double[3][lanes];
        registers = tape.registers(lanes);
        symbols = tape.symbols().toArray(Symbol[]::new);
        fields = new FieldValues[symbols.length];
        Map<Value, FieldValues> shared = new HashMap<>();
        for (int s = 0; s < symbols.length; s++) {
            if (symbols[s] instanceof Value v
                    && v.owner() instanceof Data
                    && v.map().mesh.equals(mesh)) {
                Value component = new Value(v.owner(), v.map(), v.offset(), 0, v.side(), false);
                fields[s] = shared.computeIfAbsent(component, key -> new FieldValues(frames[v.side()], key));
            } else if (symbols[s] instanceof Coordinate c && c != Coordinate.T) {
                registers[tape.input(s)] = frames[0].x[c.ordinal()];
            } else if (symbols[s] instanceof Geometry g
                    && (g.quantity() == Quantity.NORMAL || g.quantity() == Quantity.CELL_AXIS)) {
                registers[tape.input(s)] =
                        g.quantity() == Quantity.NORMAL ? normal[g.index()] : frames[g.side()].jacobian[g.index()];
            }
        }
    }

    void load(Batch batch, double newTime) {
        time = newTime;
        onFaces = batch.corners().length > 0;
        for (int side = 0; side < batch.cells().length; side++) frames[side].load(batch.cells()[side], 0, batch.size());
        if (onFaces) findReferenceNormal(batch.corners()[0]);
        for (int s = 0; s < symbols.length; s++) {
            double[] register = registers[tape.input(s)];
            if (symbols[s] instanceof Geometry g) geometry(g, batch, register);
            else if (isUniform(symbols[s])) Arrays.fill(register, symbols[s].value(0, 0, 0, time));
        }
    }

    private static boolean isUniform(Symbol symbol) {
        return symbol == Coordinate.T || (symbol instanceof Lambda f && !f.takes(0) && !f.takes(1) && !f.takes(2));
    }

    private void geometry(Geometry g, Batch batch, double[] out) {
        if (g.quantity() == Quantity.CELL_SIZE) frames[g.side()].longestEdges(out);
        if (g.quantity() != Quantity.CELL_MEASURE && g.quantity() != Quantity.FACE_MEASURE) return;
        boolean cell = g.quantity() == Quantity.CELL_MEASURE;
        Faces faces = cell ? null : mesh.faces();
        int[] which = cell ? batch.cells()[g.side()] : batch.faces();
        for (int lane = 0; lane < which.length; lane++)
            out[lane] = faces == null ? mesh.cellMeasure(which[lane]) : faces.measure(which[lane]);
    }

    private void findReferenceNormal(int[] corners) {
        double[][] p = frames[0].shape.sharedNodes();
        double[] origin = p[corners[0]];
        double[] a = p[corners[Math.min(1, corners.length - 1)]];
        double[] b = p[corners[corners.length - 1]];
        for (int d = 0; d < 3; d++) {
            int i = (d + 1) % 3, j = (d + 2) % 3;
            referenceNormal[d] = switch (mesh.dimension()) {
                case 1 -> 2 * origin[0] - 1;
                case 2 -> d == 0 ? a[1] - origin[1] : origin[0] - a[0];
                default -> (a[i] - origin[i]) * (b[j] - origin[j]) - (a[j] - origin[j]) * (b[i] - origin[i]);
            };
        }
    }

    /** Evaluates at a reference point of the first frame; a second must be moved before. */
    void evaluate(double[] point, double weight) {
        Frame frame = frames[0];
        int n = frame.count;
        frame.moveTo(point);
        Lanes.scale(weights, weight, frame.determinant, n);
        if (onFaces) applyNanson(frame, n);
        for (int s = 0; s < symbols.length; s++) {
            double[] register = registers[tape.input(s)];
            Symbol symbol = symbols[s];
            FieldValues field = fields[s];
            if (field != null) {
                field.evaluate(((Value) symbol).code(), register);
            } else if (!(symbol instanceof Coordinate || symbol instanceof Geometry || isUniform(symbol))) {
                for (int lane = 0; lane < n; lane++)
                    register[lane] = symbol.value(frame.x[0][lane], frame.x[1][lane], frame.x[2][lane], time);
            }
        }
        tape.run(registers, n);
    }

    /** n ds = det(J) J^-T n̂ dŝ. */
    private void applyNanson(Frame frame, int n) {
        for (int d = 0; d < frame.dimension; d++) {
            Lanes.scale(normal[d], referenceNormal[0], frame.inverse[d], n);
            for (int r = 1; r < frame.dimension; r++)
                Lanes.combine(normal[d], normal[d], referenceNormal[r], frame.inverse[3 * r + d], n);
        }
        for (int lane = 0; lane < n; lane++) {
            double length = Math.sqrt(normal[0][lane] * normal[0][lane]
                    + normal[1][lane] * normal[1][lane]
                    + normal[2][lane] * normal[2][lane]);
            weights[lane] *= length;
            for (int d = 0; d < 3; d++) normal[d][lane] /= length;
        }
    }

    double[][] basis(Value v) {
        Frame frame = frames[v.side()];
        return frame.values(v.map().element.on(frame.shape)).get(v.code());
    }

    /** An expression's values, which may be NaN. */
    double[] unchecked(int expression) {
        return registers[tape.output(expression)];
    }

    /** An expression's values. */
    double[] result(int expression) {
        double[] values = unchecked(expression);
        int lane = Lanes.firstNotFinite(values, frames[0].count);
        if (lane >= 0) throw Formula.notFinite(expressions.get(expression), values[lane], frames[0].point(lane), time);
        return values;
    }
}
