package eddy.flow.internal;

import eddy.core.Vector;
import eddy.mesh.Mesh;
import java.util.ArrayList;
import java.util.List;

/** The directions in which a mesh is periodic. */
public final class Periods {
    private Periods() {}

    /** Orthogonal unit vectors that span them. */
    public static List<Vector> directions(Mesh mesh) {
        List<Vector> directions = new ArrayList<>();
        for (Vector period : mesh.periods()) {
            Vector rest = period.minus(projection(directions, period));
            directions.add(rest.times(1 / rest.norm()));
        }
        return directions;
    }

    /** The part of a vector that lies along them. */
    public static Vector projection(Mesh mesh, Vector vector) {
        return projection(directions(mesh), vector);
    }

    private static Vector projection(List<Vector> directions, Vector vector) {
        Vector sum = new Vector(0, 0);
        for (Vector direction : directions) sum = sum.plus(direction.times(direction.dot(vector)));
        return sum;
    }

    /**
     * The vector whose product with a velocity has, as its integral over the cells, the flow through one periodic side.
     * It is normal to the other periods, and its product with the side's own is 1.
     */
    public static Vector across(Mesh mesh, Vector period) {
        List<Vector> others = new ArrayList<>();
        for (Vector other : mesh.periods()) {
            Vector rest = other.minus(projection(others, other));
            if (other.cross(period).norm() > 1e-9 * other.norm() * period.norm())
                others.add(rest.times(1 / rest.norm()));
        }
        Vector normal = period.minus(projection(others, period));
        return normal.times(1 / normal.dot(period));
    }
}
