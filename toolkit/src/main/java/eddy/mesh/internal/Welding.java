package eddy.mesh.internal;

import eddy.core.Vector;
import eddy.core.internal.Indices;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;

/**
 * Joins the points of a file that gives each cell, or each patch of cells, points of its own, as files of results do. A
 * few repeated points are left alone: they are the two sides of a slit.
 */
final class Welding {
    /** With this part of the points repeated, the file has no connections to speak of. */
    private static final double REPEATED = 0.2;

    private Welding() {}

    /** For each point, given by three coordinates, the one that stands for it. The cells' nodes are listed in a row. */
    static int[] of(double[] points, double[] cellNodes) {
        int[] first = new int[points.length / 3];
        Map<Vector, Integer> places = new HashMap<>();
        for (int i = 0; i < first.length; i++) {
            // Adding zero makes -0 and 0 one place.
            Vector place = new Vector(points[3 * i] + 0.0, points[3 * i + 1] + 0.0, points[3 * i + 2] + 0.0);
            Integer earlier = places.putIfAbsent(place, i);
            first[i] = earlier == null ? i : earlier;
        }
        BitSet used = new BitSet();
        for (double node : cellNodes) if (node >= 0 && node < first.length) used.set((int) node);
        boolean noneShared = used.cardinality() == cellNodes.length;
        return noneShared || places.size() <= (1 - REPEATED) * first.length ? first : Indices.upTo(first.length);
    }
}
