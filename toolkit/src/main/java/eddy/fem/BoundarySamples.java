package eddy.fem;

import eddy.core.Vector;
import eddy.core.internal.Internal;
import eddy.expr.Expression;
import eddy.expr.internal.Node;
import eddy.expr.internal.Tape;
import eddy.mesh.Mesh;
import eddy.mesh.Quadrature;
import eddy.plot.Curve;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** The values of a formula, which may hold fields and the normal, at two Gauss points of each edge of a 2D boundary. */
@Internal
public final class BoundarySamples {
    private record Sample(Vector place, double[] values) {}

    private final List<Sample> samples = new ArrayList<>();

    private BoundarySamples() {}

    /** Samples a scalar or a vector. */
    public static BoundarySamples of(Mesh mesh, String boundary, Expression function) {
        List<Node> nodes = function.formula().nodes();
        function.formula().symbols().forEach(s -> Integral.checkPlace(s, Leaves.Place.BOUNDARY));
        Evaluator evaluator = new Evaluator(mesh, nodes, new Tape(nodes), Evaluator.LANES);
        BoundarySamples result = new BoundarySamples();
        for (Batch batch :
                Batch.of(mesh, new Leaves.Measure(Leaves.Place.BOUNDARY, List.of(boundary)), Evaluator.LANES)) {
            evaluator.load(batch, 0);
            for (double[] point : batch.points(mesh, Quadrature.of(batch.shape(mesh), 3), 0)) {
                evaluator.evaluate(point, 1);
                List<double[]> results = IntStream.range(0, nodes.size())
                        .mapToObj(evaluator::result)
                        .toList();
                IntStream.range(0, batch.size())
                        .forEach(lane -> result.samples.add(new Sample(
                                evaluator.frames[0].point(lane),
                                results.stream().mapToDouble(r -> r[lane]).toArray())));
            }
        }
        return result;
    }

    /** The axis along which the boundary extends furthest. */
    public int longestAxis() {
        return IntStream.range(0, 3)
                .boxed()
                .max(Comparator.comparingDouble(d -> {
                    var range =
                            samples.stream().mapToDouble(s -> s.place.get(d)).summaryStatistics();
                    return (range.getMax() - range.getMin()) * (1 - 0.05 * d);
                }))
                .orElseThrow();
    }

    /** A function of the components against a coordinate, in its ascending order. */
    public Curve curve(int axis, ToDoubleFunction<double[]> quantity) {
        List<Sample> sorted = samples.stream()
                .sorted(Comparator.comparingDouble(s -> s.place.get(axis)))
                .toList();
        return new Curve(
                "xyz".substring(axis, axis + 1),
                "value",
                sorted.stream().mapToDouble(s -> s.place.get(axis)).toArray(),
                sorted.stream().map(Sample::values).mapToDouble(quantity).toArray());
    }
}
