package eddy.mesh;

import eddy.core.Vector;
import java.util.ArrayList;
import java.util.List;

/** Tells by how many periods a point must be moved to reach a mesh. The periods may be at any angle to each other. */
final class PeriodicImages {
    /** Those that are independent; a hexagon's third period is a sum of the other two. */
    final List<Vector> periods = new ArrayList<>();

    /** The dual basis: a point's product with the k-th is its coordinate along period k. */
    private final Vector[] duals;

    private final double[] least;
    private final double[] most;

    PeriodicImages(Cells cells) {
        for (Vector period : cells.periods())
            if (rest(period, periods).norm() > 1e-6 * period.norm()) periods.add(period);
        duals = new Vector[periods.size()];
        least = new double[duals.length];
        most = new double[duals.length];
        for (int k = 0; k < duals.length; k++) {
            List<Vector> others = new ArrayList<>(periods);
            Vector across = rest(others.remove(k), others);
            duals[k] = across.times(1 / across.dot(across));
            least[k] = Double.POSITIVE_INFINITY;
            most[k] = Double.NEGATIVE_INFINITY;
            for (int v = 0; v < cells.keys().length; v++) {
                least[k] = Math.min(least[k], cells.point(v).dot(duals[k]));
                most[k] = Math.max(most[k], cells.point(v).dot(duals[k]));
            }
        }
    }

    /** The part of a vector that is normal to all the others. */
    private static Vector rest(Vector vector, List<Vector> others) {
        Vector rest = vector;
        for (int i = 0; i < others.size(); i++) {
            Vector normal = rest(others.get(i), others.subList(0, i));
            rest = rest.minus(normal.times(rest.dot(normal) / normal.dot(normal)));
        }
        return rest;
    }

    /** The most periods k that can be taken from a point without passing the mesh. */
    double turns(int k, double x, double y, double z) {
        return Math.floor(x * duals[k].x() + y * duals[k].y() + z * duals[k].z() - least[k]);
    }

    /** How many images of a point along period k may lie in the mesh: 1 unless its periodic sides are bent. */
    int candidates(int k) {
        return (int) Math.ceil(most[k] - least[k] - 1e-6);
    }
}
