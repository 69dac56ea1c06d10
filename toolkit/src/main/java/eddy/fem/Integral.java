package eddy.fem;

import eddy.core.EddyException;
import eddy.core.internal.Parallel;
import eddy.expr.internal.Coordinate;
import eddy.expr.internal.Lambda;
import eddy.expr.internal.Lanes;
import eddy.expr.internal.Node;
import eddy.expr.internal.Symbol;
import eddy.expr.internal.Tape;
import eddy.fem.Leaves.Geometry;
import eddy.fem.Leaves.Measure;
import eddy.fem.Leaves.Place;
import eddy.fem.Leaves.Quantity;
import eddy.fem.Leaves.Role;
import eddy.fem.Leaves.Value;
import eddy.mesh.Locator;
import eddy.mesh.Mesh;
import eddy.mesh.Quadrature;
import eddy.mesh.Shape;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The part of a form that is integrated over one set of cells or faces, split symbolically into terms: a
 * coefficient times a derivative of a test function's component times one of a trial function's.
 */
final class Integral {
    /** One component of an argument on one side; its unknowns are consecutive rows or columns of a local tensor. */
    record Slot(DofMap map, int offset, int side) {}

    /** The terms of one test symbol in one block; a linear form's have no trial symbols. */
    record Row(Value test, List<Value> trials, int firstCoefficient) {}

    /** A block of the local tensor, whose entry (i, j) is at {@code first + i * width + j}. */
    record Block(Slot test, @Nullable Slot trial, List<Row> rows, int first, int width) {}

    /** A batch with its quadrature: the points on each side, and the weights. */
    record Piece(Batch batch, double[][][] points, double[] weights) {}

    /** From so many entries on, a local matrix is summed faster by {@link ReferenceProduct}. */
    private static final int LARGE = 400;

    final Mesh mesh;
    final Measure measure;
    final List<Block> blocks = new ArrayList<>();
    final List<Piece> pieces = new ArrayList<>();
    final int entries;
    final int lanes;
    private final List<Node> coefficients = new ArrayList<>();
    private final Tape tape;
    private final @Nullable Evaluator[] evaluators = new Evaluator[Parallel.workers()];
    private final double[][] scratch;
    /** For each thread and block; empty unless the local matrices are summed as products. */
    private final ReferenceProduct[][] products = new ReferenceProduct[Parallel.workers()][0];

    private final boolean byProducts;

    Integral(Mesh mesh, Measure measure, Node integrand, Rule quadrature) {
        if (measure.place() == Place.INTERIOR && mesh.hasHangingNodes())
            throw new EddyException(
                    "Terms on interior faces need a mesh without hanging nodes. Refine all of it, or grade it with mapped(...).");
        this.mesh = mesh;
        this.measure = measure;
        for (Symbol s : integrand.symbols()) checkPlace(s, measure.place());
        entries = split(integrand);
        tape = new Tape(coefficients);
        byProducts = measure.place() == Place.CELLS
                && entries >= LARGE
                && blocks.stream().allMatch(block -> ReferenceProduct.suits(block, mesh));
        // A batch's local matrices should stay in the cache. Products read them only once, and want whole tiles.
        lanes = byProducts
                ? Math.max(32, Math.min(Evaluator.LANES, 600_000 / entries / 32 * 32))
                : Math.max(16, Math.min(Evaluator.LANES, 60_000 / entries / 8 * 8));
        scratch = new double[Parallel.workers()][];
        Map<Long, Piece> known = new HashMap<>();
        for (Batch batch : Batch.of(mesh, measure, lanes)) {
            int cell = batch.cells()[0][0];
            Piece like = known.computeIfAbsent(batch.kind(mesh), key -> {
                if (measure.place() == Place.POINT) return atPoint(batch);
                Quadrature rule = quadrature.cells() != null && measure.place() == Place.CELLS
                        ? quadrature.cells()
                        : Quadrature.of(
                                batch.shape(mesh),
                                quadrature.degree() >= 0 ? quadrature.degree() : degree(integrand, cell));
                return new Piece(
                        batch,
                        IntStream.range(0, batch.cells().length)
                                .mapToObj(side -> batch.points(mesh, rule, side))
                                .toArray(double[][][]::new),
                        rule.weights());
            });
            pieces.add(new Piece(batch, like.points, like.weights));
        }
    }

    /** A rule of one point, whose weight cancels the cell's Jacobian. */
    private Piece atPoint(Batch batch) {
        Locator found = measure.locate(mesh);
        double jacobian = mesh.cellMap().at(found.cell(), found.reference()).determinant();
        return new Piece(batch, new double[][][] {{found.reference()}}, new double[] {1 / jacobian});
    }

    static void checkPlace(Symbol s, Place place) {
        int side = s instanceof Value v ? v.side() : s instanceof Geometry g ? g.side() : 0;
        if (side == 1 && place != Place.INTERIOR)
            throw new EddyException(
                    "Jumps, averages and neighbours exist on interior faces only. Put their terms into onFaces(...).");
        if ((place == Place.CELLS || place == Place.POINT)
                && s instanceof Geometry g
                && (g.quantity() == Quantity.NORMAL || g.quantity() == Quantity.FACE_MEASURE)) {
            throw new EddyException(
                    "A cell has no normal or face measure. Put the term into onBoundary(...) or onFaces(...).");
        }
    }

    /** Exact for polynomial data on affine cells; other data count as if interpolated, with degree two at least. */
    private int degree(Node integrand, int cell) {
        Shape shape = mesh.shape(cell);
        boolean affine = shape.isSimplex() && !mesh.isCurved(cell);
        ToIntFunction<Symbol> ofElements = s -> s instanceof Value v
                ? Math.max(
                        0,
                        v.map()
                                        .element
                                        .on(
                                                v.map().mesh.equals(mesh)
                                                        ? shape
                                                        : v.map().mesh.shape(0))
                                        .degree
                                - (affine ? v.order() : 0))
                : 0;
        int highest = integrand.symbols().stream()
                .mapToInt(s -> s instanceof Value v ? v.map().degree() : 0)
                .max()
                .orElse(0);
        boolean hasTest = integrand.symbols().stream().anyMatch(s -> s instanceof Value v && v.is(Role.TEST));
        int withoutData = Math.min(Degree.of(integrand, ofElements), 3 * highest + 2);
        int withData = Degree.of(
                integrand,
                s -> s instanceof Coordinate && s != Coordinate.T
                        ? 1
                        : s instanceof Lambda f && f.takes(0) ? 9 : ofElements.applyAsInt(s));
        return Math.min(withData, withoutData + (hasTest ? Math.max(2, highest) : 8))
                + (affine ? 0 : hasTest ? 1 : 2 * mesh.dimension() - 1);
    }

    private int split(Node integrand) {
        List<Value> tests = arguments(integrand, Role.TEST);
        if (tests.isEmpty()) {
            coefficients.add(integrand);
            return 1;
        }
        Map<List<Slot>, Map<Value, Map<Value, Node>>> terms = new LinkedHashMap<>();
        checkHomogeneous(integrand, Role.TEST);
        if (!arguments(integrand, Role.TRIAL).isEmpty()) checkHomogeneous(integrand, Role.TRIAL);
        for (Value test : tests) {
            Node rest = factor(integrand, test, Role.TEST);
            List<Value> trials = arguments(rest, Role.TRIAL);
            if (trials.isEmpty() && !rest.isZero())
                terms.computeIfAbsent(List.of(slot(test)), k -> new LinkedHashMap<>())
                        .put(test, Map.of(test, rest));
            for (Value trial : trials) {
                terms.computeIfAbsent(List.of(slot(test), slot(trial)), k -> new LinkedHashMap<>())
                        .computeIfAbsent(test, k -> new LinkedHashMap<>())
                        .put(trial, factor(rest, trial, Role.TRIAL));
            }
        }
        Set<Shape> shapes = mesh.shapes();
        ToIntFunction<Slot> size = slot ->
                shapes.stream().mapToInt(s -> slot.map.element.on(s).size).max().orElse(0);
        int next = 0;
        for (var block : terms.entrySet()) {
            Slot trial = block.getKey().size() > 1 ? block.getKey().get(1) : null;
            List<Row> rows = new ArrayList<>();
            block.getValue().forEach((test, row) -> {
                rows.add(new Row(test, trial == null ? List.of() : List.copyOf(row.keySet()), coefficients.size()));
                coefficients.addAll(row.values());
            });
            int width = trial == null ? 1 : size.applyAsInt(trial);
            blocks.add(new Block(block.getKey().get(0), trial, rows, next, width));
            next += size.applyAsInt(block.getKey().get(0)) * width;
        }
        return Math.max(1, next);
    }

    private static Slot slot(Value v) {
        return new Slot(v.map(), v.offset(), v.side());
    }

    private static List<Value> arguments(Node node, Role role) {
        return node.symbols().stream()
                .filter(s -> s instanceof Value v && v.is(role))
                .map(Value.class::cast)
                .toList();
    }

    static void checkHomogeneous(Node node, Role role) {
        Node rest = node.replace(s -> s instanceof Value v && v.is(role) ? Node.ZERO : Node.of(s));
        if (!rest.isZero()) throw missing(role, rest);
    }

    static EddyException missing(Role role, Node rest) {
        return new EddyException(
                role == Role.TEST
                        ? "Every term of a form needs the test function, but this has none: " + rest
                        : "Every term of a bilinear form needs the trial function. Move this to the right-hand side: "
                                + rest);
    }

    private static Node factor(Node node, Value symbol, Role role) {
        Node factor = node.derivative(s -> s.equals(symbol) ? Node.ONE : Node.ZERO);
        if (arguments(factor, role).isEmpty()) return factor;
        throw new EddyException(
                "The form is not linear in its "
                        + (role == Role.TEST
                                ? "test function."
                                : "trial function. For a nonlinear equation write a field in its place, and use Equation.nonlinear(residual, field)."));
    }

    /** Overwrites {@code local[entry][lane]} with the local tensors of a piece. */
    void compute(Piece piece, double time, int worker, double[][] local) {
        Evaluator evaluator = evaluators[worker];
        if (evaluator == null) {
            evaluators[worker] = evaluator = new Evaluator(mesh, coefficients, tape, lanes);
            scratch[worker] = new double[lanes];
            if (byProducts)
                products[worker] = blocks.stream()
                        .map(block -> new ReferenceProduct(block, lanes))
                        .toArray(ReferenceProduct[]::new);
        }
        int n = piece.batch.size();
        evaluator.load(piece.batch, time);
        if (byProducts) {
            for (int q = 0; q < piece.weights.length; q++) {
                evaluator.evaluate(piece.points[0][q], piece.weights[q]);
                for (ReferenceProduct product : products[worker]) product.collect(evaluator, piece, q);
            }
            for (ReferenceProduct product : products[worker]) product.sum(evaluator.frames[0], piece, local);
            return;
        }
        for (double[] entry : local) Arrays.fill(entry, 0, n, 0);
        for (int q = 0; q < piece.weights.length; q++) {
            if (piece.points.length > 1) evaluator.frames[1].moveTo(piece.points[1][q]);
            evaluator.evaluate(piece.points[0][q], piece.weights[q]);
            if (blocks.isEmpty() && !coefficients.isEmpty())
                Lanes.addProduct(local[0], evaluator.result(0), evaluator.weights, n);
            for (int b = 0; b < blocks.size(); b++) {
                Block block = blocks.get(b);
                for (int r = 0; r < block.rows.size(); r++)
                    accumulate(evaluator, block, block.rows.get(r), scratch[worker], local, n);
            }
        }
    }

    private static void accumulate(Evaluator evaluator, Block block, Row row, double[] sum, double[][] local, int n) {
        double[][] tests = evaluator.basis(row.test);
        int columns = row.trials.isEmpty() ? 1 : evaluator.basis(row.trials.get(0)).length;
        for (int k = 0; k < Math.max(1, row.trials.size()); k++) evaluator.result(row.firstCoefficient + k);
        for (int j = 0; j < columns; j++) {
            if (row.trials.isEmpty()) System.arraycopy(evaluator.unchecked(row.firstCoefficient), 0, sum, 0, n);
            for (int k = 0; k < row.trials.size(); k++) {
                double[] trial = evaluator.basis(row.trials.get(k))[j];
                if (k == 0) Lanes.multiply(sum, evaluator.unchecked(row.firstCoefficient), trial, n);
                else Lanes.addProduct(sum, evaluator.unchecked(row.firstCoefficient + k), trial, n);
            }
            Lanes.multiply(sum, sum, evaluator.weights, n);
            for (int i = 0; i < tests.length; i++)
                Lanes.addProduct(local[block.first + i * block.width + j], tests[i], sum, n);
        }
    }
}
