package eddy.mesh;

import eddy.core.EddyException;
import eddy.core.Vector;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Joins boundaries that are translates of each other. */
final class Periodicity {
    private Periodicity() {}

    /** The cells with those of the twins joined that are to be. */
    static Cells joined(Cells plain, List<Mesh.Twins> twins) {
        Cells joined = plain.withoutPeriods();
        for (Mesh.Twins pair : twins) {
            if (!pair.joined()) continue;
            int[] from = plain.verticesOf(pair.from());
            int[] to = plain.verticesOf(pair.to());
            if (from.length != to.length)
                throw new EddyException("The mesh cannot be periodic: one boundary has " + from.length
                        + " vertices and its twin " + to.length + ".");
            joined = join(joined, from, to, mean(plain, to).minus(mean(plain, from)));
        }
        return joined;
    }

    private static Vector mean(Cells cells, int[] vertices) {
        return Arrays.stream(vertices)
                .mapToObj(cells::point)
                .reduce(new Vector(0, 0), Vector::plus)
                .times(1.0 / vertices.length);
    }

    /** The boundary faces that a translation takes to others, and those others; not yet joined. */
    static Mesh.Twins twins(Faces faces, Vector period) {
        int[] boundary = faces.boundary();
        List<Vector> centres = Arrays.stream(boundary).mapToObj(faces::centre).toList();
        int[] twin = match(centres, centres, period);
        int[] paired = IntStream.range(0, twin.length).filter(i -> twin[i] >= 0).toArray();
        return new Mesh.Twins(
                Arrays.stream(paired).map(i -> faces.side(boundary[i])).toArray(),
                Arrays.stream(paired).map(i -> faces.side(boundary[twin[i]])).toArray(),
                false);
    }

    /** For each point, the index of the target that lies one period on, or -1. */
    private static int[] match(List<Vector> points, List<Vector> targets, Vector period) {
        double farthest = targets.stream().mapToDouble(Vector::norm).max().orElse(0);
        // The period is a difference of means, whose round-off grows with the distance from the origin.
        double tolerance = 1e-7 * period.norm() + Locator.LAST_PLACES * Math.sqrt(points.size()) * Math.ulp(farthest);
        Vector direction = new Vector(0.8191725134, 0.6710436067, 0.5497004779);
        List<Integer> sorted = IntStream.range(0, targets.size())
                .boxed()
                .sorted(Comparator.comparingDouble(i -> targets.get(i).dot(direction)))
                .toList();
        double[] places =
                sorted.stream().mapToDouble(i -> targets.get(i).dot(direction)).toArray();
        return points.stream()
                .map(period::plus)
                .mapToInt(p -> {
                    int found = Arrays.binarySearch(places, p.dot(direction) - 2 * tolerance);
                    for (int k = found < 0 ? -found - 1 : found;
                            k < places.length && places[k] < p.dot(direction) + 2 * tolerance;
                            k++) {
                        if (targets.get(sorted.get(k)).minus(p).norm() <= tolerance) return sorted.get(k);
                    }
                    return -1;
                })
                .toArray();
    }

    /** The cells with the boundary vertices joined that lie one period apart. Each of {@code from} must have a twin. */
    private static Cells join(Cells cells, int[] from, int[] to, Vector period) {
        int[] twin = match(
                Arrays.stream(from).mapToObj(cells::point).toList(),
                Arrays.stream(to).mapToObj(cells::point).toList(),
                period);
        long[] keys = cells.keys().clone();
        long step = 1L << 4 * cells.periods().size();
        // For each class of vertices, what to add to its keys to make them those of the class it joins.
        long[] change = new long[keys.length];
        for (int i = 0; i < from.length; i++) {
            if (twin[i] < 0)
                throw new EddyException(
                        "The mesh cannot be periodic: the vertex at " + cells.point(from[i]) + " has no twin at "
                                + cells.point(from[i]).plus(period) + ". Opposite boundaries need matching vertices.");
            change[(int) (keys[to[twin[i]]] >> 32)] = keys[from[i]] + step - keys[to[twin[i]]];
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
