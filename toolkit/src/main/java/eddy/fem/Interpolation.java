package eddy.fem;

import eddy.core.internal.Parallel;
import eddy.expr.Formula;
import eddy.expr.internal.Lanes;
import eddy.expr.internal.Node;
import eddy.expr.internal.Tape;
import eddy.mesh.Mesh;
import eddy.mesh.Quadrature;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Applies a space's functionals to a formula, cell by cell. */
final class Interpolation {
    private static final int ROUND = 32;

    private Interpolation() {}

    static double[] of(Space space, Formula function, double time) {
        function.symbols().forEach(s -> Integral.checkPlace(s, Leaves.Place.CELLS));
        Mesh mesh = space.mesh();
        DofMap map = space.map(0);
        List<Node> components = IntStream.range(0, space.componentCount())
                .mapToObj(function::node)
                .toList();
        Tape tape = new Tape(components);
        List<Batch> batches = Batch.of(mesh, Leaves.Measure.ALL_CELLS, Evaluator.LANES);
        Evaluator[] evaluators = new Evaluator[Parallel.workers()];
        int most = mesh.shapes().stream()
                .mapToInt(s -> map.element.on(s).size)
                .max()
                .orElse(0);
        double[][][] local = new double[Math.min(ROUND, batches.size())][most * components.size()][Evaluator.LANES];
        double[] values = new double[space.size()];
        int[] shares = new int[map.size];
        for (int first = 0; first < batches.size(); first += ROUND) {
            List<Batch> round = batches.subList(first, Math.min(batches.size(), first + ROUND));
            Parallel.tasks(round.size(), (k, worker) -> {
                if (evaluators[worker] == null)
                    evaluators[worker] = new Evaluator(mesh, components, tape, Evaluator.LANES);
                evaluators[worker].load(round.get(k), time);
                apply(map.basis(round.get(k).cells()[0][0]), evaluators[worker], components.size(), local[k]);
            });
            for (int k = 0; k < round.size(); k++) average(map, round.get(k).cells()[0], local[k], values, shares);
        }
        return values;
    }

    private static void apply(Basis basis, Evaluator evaluator, int components, double[][] local) {
        for (double[] lanes : local) Arrays.fill(lanes, 0);
        if (basis.piola != null) {
            applyToVector(basis, evaluator, local);
            return;
        }
        for (int i = 0; i < basis.size; i++) {
            Quadrature functional = basis.functionals.get(i);
            for (int q = 0; q < functional.size(); q++) {
                evaluator.evaluate(functional.points()[q], 1);
                for (int c = 0; c < components; c++)
                    Lanes.combine(
                            local[i * components + c],
                            local[i * components + c],
                            functional.weights()[q],
                            evaluator.result(c),
                            evaluator.frames[0].count);
            }
        }
    }

    private static void applyToVector(Basis basis, Evaluator evaluator, double[][] local) {
        Frame frame = evaluator.frames[0];
        for (int i = 0; i < basis.size; i++) {
            double[][] points = basis.functionals.get(i).points();
            for (int q = 0; q < points.length; q++) {
                evaluator.evaluate(points[q], 1);
                for (int axis = 0; axis < basis.width; axis++) {
                    double[] values = evaluator.result(axis);
                    for (int lane = 0; lane < frame.count; lane++)
                        local[i][lane] += basis.weight(i, q, axis, frame, lane) * values[lane];
                }
            }
        }
    }

    private static void average(DofMap map, int[] cells, double[][] local, double[] values, int[] shares) {
        int components = values.length / map.size;
        for (int lane = 0; lane < cells.length; lane++) {
            int first = map.start[cells[lane]];
            for (int k = first; k < map.start[cells[lane] + 1]; k++) {
                int dof = map.dofs[k];
                shares[dof]++;
                for (int c = 0; c < components; c++)
                    values[c * map.size + dof] +=
                            (map.sign(k) * local[(k - first) * components + c][lane] - values[c * map.size + dof])
                                    / shares[dof];
            }
        }
    }
}
