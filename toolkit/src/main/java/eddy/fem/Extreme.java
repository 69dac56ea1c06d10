package eddy.fem;

import eddy.core.Vector;
import eddy.mesh.Mesh;
import eddy.mesh.Shape;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;

/** A field's largest or smallest value and its place. All cells are sampled, and the best are searched between their samples. */
record Extreme(double value, Vector place) {
    private static final int SEARCHED_CELLS = 32;
    /** The search ends at this step in the reference cell, where a smooth extreme is flat to round-off. */
    private static final double SMALLEST_STEP = 1e-8;

    private record Candidate(int cell, double[] point, double height) {}

    /** The maximum for the sign 1, and the minimum for -1. */
    static Extreme of(Field field, int sign) {
        field.space().single("An extreme value");
        Mesh mesh = field.mesh();
        int divisions = field.space().element(0).degree(mesh.shape(0)) + 1;
        Map<Shape, List<double[]>> samples = new EnumMap<>(Shape.class);
        PriorityQueue<Candidate> best = new PriorityQueue<>(Comparator.comparingDouble(Candidate::height));
        for (int c = 0; c < mesh.cellCount(); c++) {
            Candidate own = null;
            for (double[] point :
                    samples.computeIfAbsent(mesh.shape(c), s -> inside(s, new double[3], 1.0 / divisions, divisions))) {
                double height = sign * size(field, c, point);
                if (own == null || height > own.height) own = new Candidate(c, point, height);
            }
            best.add(own);
            if (best.size() > SEARCHED_CELLS) best.remove();
        }
        Candidate top = best.stream()
                .map(start -> climb(field, sign, start, 0.5 / divisions))
                .max(Comparator.comparingDouble(Candidate::height))
                .orElseThrow();
        return new Extreme(
                sign * top.height, mesh.cellMap().at(top.cell, top.point).point());
    }

    private static double size(Field field, int cell, double[] point) {
        if (!field.space().isVector()) return field.value(0, cell, point);
        return new Vector(field.value(0, cell, point), field.value(1, cell, point), field.value(2, cell, point)).norm();
    }

    /** The points of a reference cell that are at most so many steps from a centre along each axis. */
    private static List<double[]> inside(Shape shape, double[] centre, double step, int steps) {
        List<double[]> points = new ArrayList<>();
        double[][] planes = shape.barycentric();
        int row = 2 * steps + 1;
        for (int index = 0; index < Math.pow(row, shape.dimension()); index++) {
            double[] p = centre.clone();
            for (int d = 0, rest = index; d < shape.dimension(); d++, rest /= row) p[d] += step * (rest % row - steps);
            if (Arrays.stream(planes).allMatch(b -> b[0] * p[0] + b[1] * p[1] + b[2] * p[2] + b[3] > -1e-14))
                points.add(p);
        }
        return points;
    }

    /** Moves to the best neighbour on a lattice that gets finer; the lattice runs along every face of a reference cell. */
    private static Candidate climb(Field field, int sign, Candidate start, double firstStep) {
        Candidate best = start;
        for (double step = firstStep; step > SMALLEST_STEP; step /= 2) {
            for (double[] point : inside(field.mesh().shape(start.cell), best.point, step, 2)) {
                double height = sign * size(field, start.cell, point);
                if (height > best.height) best = new Candidate(start.cell, point, height);
            }
        }
        return best;
    }
}
