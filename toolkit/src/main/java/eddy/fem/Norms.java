package eddy.fem;

import eddy.core.internal.Parallel;
import eddy.expr.Formula;
import eddy.expr.internal.Lanes;
import eddy.expr.internal.Node;
import eddy.expr.internal.Tape;
import eddy.linalg.Vectors;
import eddy.mesh.Mesh;
import eddy.mesh.Quadrature;
import eddy.mesh.Shape;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Integrates the L2 norm and the broken H1 seminorm of a formula, and finds its largest value, in one pass. */
final class Norms {
    private final Evaluator withGradient;
    private final Evaluator plain;
    private final int values;
    private final int outputs;
    private final double[] l2 = new double[Evaluator.LANES];
    private final double[] h1 = new double[Evaluator.LANES];
    private final double[] largest = new double[Evaluator.LANES];
    private final double[] square = new double[Evaluator.LANES];

    private Norms(Evaluator withGradient, int outputs, Evaluator plain, int values) {
        this.withGradient = withGradient;
        this.outputs = outputs;
        this.plain = plain;
        this.values = values;
    }

    /** The largest value is taken over the quadrature points and the vertices. */
    static Errors of(Mesh mesh, Formula f, int elementDegree, double time) {
        f.symbols().forEach(s -> Integral.checkPlace(s, Leaves.Place.CELLS));
        List<Node> nodes = new ArrayList<>(f.nodes());
        int values = nodes.size();
        for (Node node : f.nodes()) for (int d = 0; d < mesh.dimension(); d++) nodes.add(node.derivative(d));
        Tape tape = new Tape(nodes);
        Tape valueTape = new Tape(f.nodes());
        List<Batch> batches = Batch.of(mesh, Leaves.Measure.ALL_CELLS, Evaluator.LANES);
        Map<Shape, Quadrature> rules = new EnumMap<>(Shape.class);
        for (Shape shape : mesh.shapes())
            rules.put(
                    shape,
                    Quadrature.of(
                            shape,
                            2 * Math.max(1, elementDegree) + (shape.isSimplex() && mesh.dimension() > 1 ? 2 : 3)));
        Norms[] workers = new Norms[Parallel.workers()];
        double[][] sums = new double[3][batches.size()];
        Parallel.tasks(batches.size(), (b, worker) -> {
            if (workers[worker] == null)
                workers[worker] = new Norms(
                        new Evaluator(mesh, nodes, tape, Evaluator.LANES),
                        nodes.size(),
                        new Evaluator(mesh, f.nodes(), valueTape, Evaluator.LANES),
                        values);
            Batch batch = batches.get(b);
            workers[worker].integrate(batch, Objects.requireNonNull(rules.get(batch.shape(mesh))), time);
            workers[worker].visitVertices(batch, batch.shape(mesh), time);
            workers[worker].collect(batch.size(), sums, b);
        });
        return Errors.of("L2", Math.sqrt(Arrays.stream(sums[0]).sum()))
                .and("H1", Math.sqrt(Arrays.stream(sums[1]).sum()))
                .and("Linf", Math.sqrt(Vectors.maxNorm(sums[2])));
    }

    private void integrate(Batch batch, Quadrature rule, double time) {
        withGradient.load(batch, time);
        for (int q = 0; q < rule.size(); q++) {
            withGradient.evaluate(rule.points()[q], rule.weights()[q]);
            squares(withGradient, 0, values, true);
            Lanes.addProduct(l2, square, withGradient.weights, batch.size());
            keepLarger(largest, square, batch.size());
            squares(withGradient, values, outputs, true);
            Lanes.addProduct(h1, square, withGradient.weights, batch.size());
        }
    }

    private void visitVertices(Batch batch, Shape shape, double time) {
        plain.load(batch, time);
        for (int v = 0; v < shape.vertexCount(); v++) {
            plain.evaluate(shape.sharedNodes()[v], 0);
            squares(plain, 0, values, false);
            keepLarger(largest, square, batch.size());
        }
    }

    /** Moves the lanes' results into those of a batch. */
    private void collect(int n, double[][] sums, int batch) {
        double sumL2 = 0, sumH1 = 0, most = 0;
        for (int lane = 0; lane < n; lane++) {
            sumL2 += l2[lane];
            sumH1 += h1[lane];
            most = Math.max(most, largest[lane]);
            l2[lane] = h1[lane] = largest[lane] = 0;
        }
        sums[0][batch] = sumL2;
        sums[1][batch] = sumH1;
        sums[2][batch] = most;
    }

    private void squares(Evaluator evaluator, int from, int to, boolean checked) {
        int n = evaluator.frames[0].count;
        Lanes.multiply(square, evaluator.unchecked(from), evaluator.unchecked(from), n);
        for (int k = from + 1; k < to; k++) Lanes.addProduct(square, evaluator.unchecked(k), evaluator.unchecked(k), n);
        if (checked && Lanes.firstNotFinite(square, n) >= 0) for (int k = from; k < to; k++) evaluator.result(k);
    }

    /** A NaN, as 0/0 in a corner, is passed over. */
    private static void keepLarger(double[] largest, double[] values, int n) {
        for (int i = 0; i < n; i++) if (values[i] > largest[i]) largest[i] = values[i];
    }
}
