package eddy.fem;

import eddy.core.EddyException;
import eddy.expr.internal.Coordinate;
import eddy.expr.internal.Lanes;
import eddy.expr.internal.Tape;
import eddy.mesh.Quadrature;
import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.LinearSolverFactory_DDRM;
import org.ejml.interfaces.linsol.LinearSolverDense;

/** A nonparametric element's basis in each cell of a frame: its polynomials in the cell's affine coordinates, made dual. */
final class CellwiseBasis {
    private final Frame frame;
    private final Basis basis;
    private final int n;
    /** Stands at the cells' centres, where the affine coordinates are fitted. */
    private final Frame centre;

    private final Frame sampler;
    private final double[] middle;
    /** The share of polynomial j in basis function k, at j n + k. */
    private final double[][] coefficients;

    private final double[][] affine;
    private final double[][] combined;
    private final double[] scratch;
    private final double[][][] registers = new double[4][][];
    private final DMatrixRMaj matrix;
    private final DMatrixRMaj inverse;
    private final LinearSolverDense<DMatrixRMaj> solver;
    private long load = -1;

    CellwiseBasis(Frame frame, Basis basis) {
        this.frame = frame;
        this.basis = basis;
        n = basis.size;
        centre = new Frame(frame.mesh, frame.capacity);
        sampler = new Frame(frame.mesh, frame.capacity);
        middle = basis.shape.centre();
        coefficients = new double[n * n][frame.capacity];
        affine = new double[3][frame.capacity];
        combined = new double[n][frame.capacity];
        scratch = new double[frame.capacity];
        matrix = new DMatrixRMaj(n, n);
        inverse = new DMatrixRMaj(n, n);
        solver = LinearSolverFactory_DDRM.lu(n);
    }

    void evaluate(int code, double[][] out) {
        if (code >= 4)
            throw new EddyException("The nonparametric element " + basis.name + " has first derivatives only.");
        if (load != frame.loads) fit();
        int lanes = frame.count;
        for (double[] row : combined) Arrays.fill(row, 0, lanes, 0);
        for (int r = 0; r < (code == 0 ? 1 : frame.dimension); r++) {
            Tape tape = basis.tape(code == 0 ? 0 : 1 + r);
            double[][] values = polynomials(code == 0 ? 0 : 1 + r, frame);
            for (int j = 0; j < n; j++) {
                if (code == 0) System.arraycopy(values[tape.output(j)], 0, combined[j], 0, lanes);
                else Lanes.addProduct(combined[j], values[tape.output(j)], centre.inverse[3 * r + code - 1], lanes);
            }
        }
        for (int k = 0; k < n; k++) {
            Lanes.multiply(out[k], combined[0], coefficients[k], lanes);
            for (int j = 1; j < n; j++) Lanes.addProduct(out[k], combined[j], coefficients[j * n + k], lanes);
        }
    }

    private double[][] polynomials(int code, Frame at) {
        int lanes = frame.count;
        for (int r = 0; r < frame.dimension; r++) Arrays.fill(affine[r], 0, lanes, middle[r]);
        for (int d = 0; d < frame.dimension; d++) {
            Lanes.combine(scratch, at.x[d], -1, centre.x[d], lanes);
            for (int r = 0; r < frame.dimension; r++)
                Lanes.addProduct(affine[r], centre.inverse[3 * r + d], scratch, lanes);
        }
        Tape tape = basis.tape(code);
        if (registers[code] == null) registers[code] = tape.registers(frame.capacity);
        for (int s = 0; s < tape.symbols().size(); s++)
            registers[code][tape.input(s)] = affine[((Coordinate) tape.symbols().get(s)).ordinal()];
        tape.run(registers[code], lanes);
        return registers[code];
    }

    private void fit() {
        load = frame.loads;
        int lanes = frame.count;
        centre.load(frame.cells, 0, lanes);
        centre.moveTo(middle);
        sampler.load(frame.cells, 0, lanes);
        for (double[] row : coefficients) Arrays.fill(row, 0, lanes, 0);
        for (int i = 0; i < n; i++) {
            Quadrature functional = basis.functionals.get(i);
            for (int q = 0; q < functional.size(); q++) {
                sampler.moveTo(functional.points()[q]);
                double[][] values = polynomials(0, sampler);
                for (int j = 0; j < n; j++)
                    Lanes.combine(
                            coefficients[i * n + j],
                            coefficients[i * n + j],
                            functional.weights()[q],
                            values[basis.tape(0).output(j)],
                            lanes);
            }
        }
        for (int lane = 0; lane < lanes; lane++) {
            for (int k = 0; k < n * n; k++) matrix.data[k] = coefficients[k][lane];
            if (!solver.setA(matrix))
                throw new EddyException("The element " + basis.name + " has no basis on cell " + frame.cells[lane]
                        + ", which is too distorted.");
            solver.invert(inverse);
            for (int k = 0; k < n * n; k++) coefficients[k][lane] = inverse.data[k];
        }
    }
}
