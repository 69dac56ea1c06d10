package eddy.fem;

import eddy.expr.internal.Lanes;
import eddy.fem.Integral.Block;
import eddy.fem.Integral.Piece;
import eddy.fem.Integral.Row;
import eddy.fem.Leaves.Value;
import eddy.linalg.TileProduct;
import eddy.mesh.Mesh;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Sums one block of large local matrices as a matrix product, for one thread. The coefficients are turned to the
 * reference cell, where the basis functions are the same for all cells. Entry (i, j) of each cell is then the sum, over
 * the points and over pairs of reference derivatives, of the cell's coefficient times a number that all cells share.
 */
final class ReferenceProduct {
    /** The value and the three first derivatives. */
    private static final int CODES = 4;

    private final TileProduct tile = new TileProduct();
    private final Block block;
    /** The pairs that occur, each as CODES × the test function's derivative + the trial function's. */
    private final List<Integer> pairs = new ArrayList<>();

    private final double[][] turned = new double[CODES * CODES][];
    private final double[] weighted, half, sums;
    private final int lanes;
    /** The coefficients, tile by tile, and the basis functions by derivative, function and point. */
    private double[] coefficients = {}, shared = {};

    private double[][][] tests = {}, trials = {};
    private double[][] tabulatedAt = {};

    ReferenceProduct(Block block, int lanes) {
        this.block = block;
        this.lanes = lanes;
        for (Row row : block.rows())
            for (Value trial : row.trials())
                for (int a = first(row.test()); a <= last(row.test()); a++)
                    for (int b = first(trial); b <= last(trial); b++)
                        if (!pairs.contains(CODES * a + b)) pairs.add(CODES * a + b);
        for (int pair : pairs) turned[pair] = new double[lanes];
        weighted = new double[lanes];
        half = new double[lanes];
        sums = new double[TileProduct.COLUMNS * tile.rows()];
    }

    /** Whether a block is a matrix in 3D, with no second derivatives and only elements that are plainly mapped. */
    static boolean suits(Block block, Mesh mesh) {
        return mesh.dimension() == 3
                && block.trial() != null
                && block.rows().stream()
                        .allMatch(row -> isPlain(row.test(), mesh)
                                && row.trials().stream().allMatch(v -> isPlain(v, mesh)));
    }

    private static boolean isPlain(Value v, Mesh mesh) {
        return v.code() < CODES
                && mesh.shapes().stream()
                        .map(v.map().element::on)
                        .allMatch(basis -> basis.parametric && basis.piola == null);
    }

    /** A value is itself on the reference cell, and a derivative is a sum of all three. */
    private static int first(Value v) {
        return v.code() == 0 ? 0 : 1;
    }

    private static int last(Value v) {
        return v.code() == 0 ? 0 : 3;
    }

    /** Takes the coefficients at the evaluator's point, which is the piece's point q. */
    void collect(Evaluator evaluator, Piece piece, int q) {
        int n = piece.batch().size(), points = piece.weights().length, depth = pairs.size() * points;
        if (coefficients.length < depth * lanes) coefficients = new double[depth * lanes];
        for (int k = 0; k < pairs.size(); k++) Arrays.fill(turned[pairs.get(k)], 0);
        for (int r = 0; r < block.rows().size(); r++) {
            Row row = block.rows().get(r);
            for (int k = 0; k < row.trials().size(); k++) {
                Lanes.multiply(weighted, evaluator.result(row.firstCoefficient() + k), evaluator.weights, n);
                turn(row.test(), row.trials().get(k), evaluator.frames[0].inverse, n);
            }
        }
        int rows = tile.rows();
        for (int k = 0; k < pairs.size(); k++)
            for (int lane = 0; lane < n; lane += rows)
                System.arraycopy(
                        turned[pairs.get(k)], lane, coefficients, lane * depth + (k * points + q) * rows, rows);
    }

    /** Adds the weighted coefficient of two physical derivatives to those of the reference ones, by the chain rule. */
    private void turn(Value test, Value trial, double[][] inverse, int n) {
        for (int a = first(test); a <= last(test); a++) {
            if (a == 0) System.arraycopy(weighted, 0, half, 0, n);
            else Lanes.multiply(half, weighted, inverse[3 * (a - 1) + test.code() - 1], n);
            for (int b = first(trial); b <= last(trial); b++) {
                double[] sum = turned[CODES * a + b];
                if (b == 0) Lanes.combine(sum, sum, 1, half, n);
                else Lanes.addProduct(sum, half, inverse[3 * (b - 1) + trial.code() - 1], n);
            }
        }
    }

    /** Writes the block's entries, once all points are collected. */
    void sum(Frame frame, Piece piece, double[][] local) {
        double[][] points = piece.points()[0];
        if (!Arrays.equals(tabulatedAt, points)) {
            Row row = block.rows().get(0);
            tests = table(frame, row.test(), points);
            trials = table(frame, row.trials().get(0), points);
            shared = new double[TileProduct.COLUMNS * pairs.size() * points.length];
            tabulatedAt = points;
        }
        int width = trials[0].length, count = tests[0].length * width;
        int rows = tile.rows(), depth = pairs.size() * points.length;
        for (int entry = 0; entry < count; entry += TileProduct.COLUMNS) {
            int columns = Math.min(TileProduct.COLUMNS, count - entry);
            for (int c = 0; c < columns; c++) share((entry + c) / width, (entry + c) % width, c);
            for (int lane = 0; lane < piece.batch().size(); lane += rows) {
                Arrays.fill(sums, 0);
                tile.subtract(depth, coefficients, lane * depth, shared, sums, 0, rows);
                for (int c = 0; c < columns; c++)
                    System.arraycopy(
                            sums,
                            c * rows,
                            local[block.first() + (entry + c) / width * block.width() + (entry + c) % width],
                            lane,
                            rows);
            }
        }
    }

    /** The products of test function i and trial function j, negated because a tile subtracts. */
    private void share(int i, int j, int column) {
        int at = column;
        for (int k = 0; k < pairs.size(); k++) {
            double[] test = tests[pairs.get(k) / CODES][i], trial = trials[pairs.get(k) % CODES][j];
            for (int q = 0; q < test.length; q++, at += TileProduct.COLUMNS) shared[at] = -test[q] * trial[q];
        }
    }

    private static double[][][] table(Frame frame, Value v, double[][] points) {
        BasisValues values = frame.values(v.map().element.on(frame.shape));
        double[][][] table = new double[CODES][values.basis.size][points.length];
        for (int code = 0; code < CODES; code++) {
            for (int q = 0; q < points.length; q++) {
                double[] functions = values.onReference(code, points[q]);
                for (int i = 0; i < values.basis.size; i++) table[code][i][q] = functions[i];
            }
        }
        return table;
    }
}
