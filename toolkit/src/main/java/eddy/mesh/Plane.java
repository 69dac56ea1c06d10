package eddy.mesh;

import eddy.core.Vector;
import eddy.core.internal.Warnings;
import java.util.Comparator;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** Lays a 2D mesh that was drawn in any plane into the plane of x and y. */
final class Plane {
    /** Points lie in a plane if none is further from it than this part of their width. Single precision passes. */
    private static final double FLAT = 1e-6;

    private Plane() {}

    /**
     * Turns the points, in place, if those whose number is not negative lie in a plane other than z = constant. It
     * returns the turn.
     */
    static UnaryOperator<Vector> layFlat(double[] xyz, int[] number) {
        IntFunction<Vector> point = i -> new Vector(xyz[3 * i], xyz[3 * i + 1], xyz[3 * i + 2]);
        int[] used =
                IntStream.range(0, number.length).filter(i -> number[i] >= 0).toArray();
        Vector origin = point.apply(used[0]);
        if (IntStream.of(used).allMatch(i -> xyz[3 * i + 2] == origin.z())) return UnaryOperator.identity();
        IntFunction<Vector> offset = i -> point.apply(i).minus(origin);
        Vector along = furthest(used, offset, Vector::norm);
        Vector spanned = along.cross(furthest(used, offset, p -> along.cross(p).norm()));
        // Round-off must not tilt a plane of two axes.
        Vector normal = unit(Vector.of(IntStream.range(0, 3)
                .mapToDouble(d -> Math.abs(spanned.get(d)) < 1e-12 * spanned.norm() ? 0 : spanned.get(d))
                .toArray()));
        double thickness =
                Math.abs(furthest(used, offset, p -> Math.abs(p.dot(normal))).dot(normal));
        if (!(thickness <= FLAT * spanned.norm() / along.norm()) || Math.hypot(normal.x(), normal.y()) < 1e-8)
            return UnaryOperator.identity();
        // The two axes that lie nearest to the plane become x and y, in their order.
        int dropped = IntStream.of(2, 1, 0)
                .boxed()
                .max(Comparator.comparingDouble(d -> Math.abs(normal.get(d))))
                .orElseThrow();
        Vector newX = unit(without(dropped == 0 ? new Vector(0, 1) : new Vector(1, 0), normal));
        Vector newY = unit(without(without(dropped == 2 ? new Vector(0, 1) : new Vector(0, 0, 1), normal), newX));
        UnaryOperator<Vector> turn = p -> new Vector(p.dot(newX), p.dot(newY));
        for (int i = 0; i < number.length; i++) CellGeometry.put(xyz, i, turn.apply(point.apply(i)), 3);
        Warnings.add("The cells lie in a plane other than z = constant, and are read as a 2D mesh whose x runs along "
                + newX + " and whose y along " + newY
                + ". If they are only a side of a solid, mesh that with gmsh -3 and put it into a physical group.");
        return turn;
    }

    private static Vector furthest(int[] used, IntFunction<Vector> offset, ToDoubleFunction<Vector> distance) {
        return IntStream.of(used)
                .mapToObj(offset)
                .max(Comparator.comparingDouble(distance))
                .orElseThrow();
    }

    private static Vector without(Vector v, Vector direction) {
        return v.minus(direction.times(v.dot(direction)));
    }

    private static Vector unit(Vector v) {
        return v.times(1 / v.norm());
    }
}
