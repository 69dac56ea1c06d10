package eddy.mesh;

import eddy.core.EddyException;
import eddy.core.Vector;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** Joins boundaries that are translates of each other. */
final class Periodicity {
    private Periodicity() {}

    /** The cells with the boundary vertices joined that lie one period apart. Each of {@code from} must have a twin. */
    static Cells join(Cells cells, int[] from, int[] to, Vector period) {
        double tolerance = 1e-7 * period.norm();
        Vector direction = new Vector(0.8191725134, 0.6710436067, 0.5497004779);
        Integer[] sorted = Arrays.stream(to)
                .boxed()
                .sorted(Comparator.comparingDouble(v -> cells.point(v).dot(direction)))
                .toArray(Integer[]::new);
        double[] places = Arrays.stream(sorted)
                .mapToDouble(v -> cells.point(v).dot(direction))
                .toArray();
        long[] keys = cells.keys().clone();
        long step = 1L << 4 * cells.periods().size();
        // For each class of vertices, what to add to its keys to make them those of the class it joins.
        long[] change = new long[keys.length];
        for (int v : from) {
            Vector target = cells.point(v).plus(period);
            int found = Arrays.binarySearch(places, target.dot(direction) - 2 * tolerance);
            int k = found < 0 ? -found - 1 : found;
            while (k < places.length && cells.point(sorted[k]).minus(target).norm() > tolerance) k++;
            if (k == places.length)
                throw new EddyException("The mesh cannot be periodic: the vertex at " + cells.point(v)
                        + " has no twin at " + target + ". Opposite boundaries need matching vertices.");
            change[(int) (keys[sorted[k]] >> 32)] = keys[v] + step - keys[sorted[k]];
        }
        for (int v = 0; v < keys.length; v++) keys[v] += change[(int) (keys[v] >> 32)];
        List<Vector> periods =
                Stream.concat(cells.periods().stream(), Stream.of(period)).toList();
        return new Cells(
                cells.dimension(),
                cells.points(),
                cells.shapes(),
                cells.start(),
                cells.vertices(),
                cells.curved(),
                keys,
                periods);
    }
}
