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
import java.util.List;

/** Integrates the L2 norm and the broken H1 seminorm of a formula, and finds its largest value, in one pass. */
final class Norms {
    private Norms() {}

    /** The largest value is taken over the quadrature points and the vertices. */
    static Errors of(Mesh mesh, Formula f, int elementDegree, double time) {
        f.symbols().forEach(s -> Integral.checkPlace(s, Leaves.Place.CELLS));
        List<Node> nodes = new ArrayList<>(f.nodes());
        int values = nodes.size();
        for (Node node : f.nodes()) for (int d = 0; d < mesh.dimension(); d++) nodes.add(node.derivative(d));
        Tape tape = new Tape(nodes);
        Tape valueTape = new Tape(f.nodes());
        List<Batch> batches = Batch.of(mesh, Leaves.Measure.ALL_CELLS, Evaluator.LANES);
        Evaluator[][] evaluators = new Evaluator[Parallel.workers()][];
        double[][][] scratch = new double[Parallel.workers()][4][Evaluator.LANES];
        double[][] sums = new double[3][batches.size()];
        Parallel.tasks(batches.size(), (b, worker) -> {
            if (evaluators[worker] == null)
                evaluators[worker] = new Evaluator[] {
                    new Evaluator(mesh, nodes, tape, Evaluator.LANES),
                    new Evaluator(mesh, f.nodes(), valueTape, Evaluator.LANES)
                };
            Batch batch = batches.get(b);
            Shape shape = batch.shape(mesh);
            double[][] lanes = scratch[worker];
            for (double[] row : lanes) Arrays.fill(row, 0);
            Evaluator evaluator = evaluators[worker][0];
            evaluator.load(batch, time);
            Quadrature rule = Quadrature.of(
                    shape, 2 * Math.max(1, elementDegree) + (shape.isSimplex() && mesh.dimension() > 1 ? 2 : 3));
            for (int q = 0; q < rule.size(); q++) {
                evaluator.evaluate(rule.points()[q], rule.weights()[q]);
                squares(evaluator, 0, values, true, lanes[3]);
                Lanes.addProduct(lanes[0], lanes[3], evaluator.weights, batch.size());
                keepLarger(lanes[2], lanes[3], batch.size());
                squares(evaluator, values, nodes.size(), true, lanes[3]);
                Lanes.addProduct(lanes[1], lanes[3], evaluator.weights, batch.size());
            }
            evaluator = evaluators[worker][1];
            evaluator.load(batch, time);
            for (int v = 0; v < shape.vertexCount(); v++) {
                evaluator.evaluate(shape.nodes()[v], 0);
                squares(evaluator, 0, values, false, lanes[3]);
                keepLarger(lanes[2], lanes[3], batch.size());
            }
            for (int lane = 0; lane < batch.size(); lane++) {
                sums[0][b] += lanes[0][lane];
                sums[1][b] += lanes[1][lane];
                sums[2][b] = Math.max(sums[2][b], lanes[2][lane]);
            }
        });
        return Errors.of("L2", Math.sqrt(Arrays.stream(sums[0]).sum()))
                .and("H1", Math.sqrt(Arrays.stream(sums[1]).sum()))
                .and("Linf", Math.sqrt(Vectors.maxNorm(sums[2])));
    }

    private static void squares(Evaluator evaluator, int from, int to, boolean checked, double[] out) {
        int n = evaluator.frames[0].count;
        Arrays.fill(out, 0, n, 0);
        for (int k = from; k < to; k++) Lanes.addProduct(out, evaluator.unchecked(k), evaluator.unchecked(k), n);
        if (checked && Lanes.firstNotFinite(out, n) >= 0) for (int k = from; k < to; k++) evaluator.result(k);
    }

    /** A NaN, as 0/0 in a corner, is passed over. */
    private static void keepLarger(double[] largest, double[] values, int n) {
        for (int i = 0; i < n; i++) if (values[i] > largest[i]) largest[i] = values[i];
    }
}
