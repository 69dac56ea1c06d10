package eddy.mesh;

import eddy.core.EddyException;
import eddy.core.Vector;
import eddy.core.internal.Require;
import eddy.core.internal.Text;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * An interval, a rectangle or a box. Its sides are left and right (x), bottom and top (y), front and back (z), the
 * lower first. Meshes take n cells across the shortest side, or a count for each direction.
 */
public final class Domain {
    static final List<String> SIDES = List.of("left", "right", "bottom", "top", "front", "back");

    private final int dimension;
    private final Vector lower;
    private final Vector upper;
    private final int periodicAxes;
    private final Vector grading;
    private final Map<String, Body> bodies;

    private Domain(
            int dimension, Vector lower, Vector upper, int periodicAxes, Vector grading, Map<String, Body> bodies) {
        this.bodies = bodies;
        this.dimension = dimension;
        this.lower = lower;
        this.upper = upper;
        this.periodicAxes = periodicAxes;
        this.grading = grading;
        for (int d = 0; d < dimension; d++) {
            if (!(length(d) > 0 && Double.isFinite(length(d))))
                throw new EddyException("A domain goes from its lower corner to its upper, but " + lower
                        + " is not below " + upper + " in " + "xyz".charAt(d) + ". A rectangle is (x0, y0, x1, y1).");
        }
    }

    private static Domain of(int dimension, Vector lower, Vector upper) {
        return new Domain(dimension, lower, upper, 0, new Vector(0, 0), Map.of());
    }

    /** From a to b. */
    public static Domain interval(double a, double b) {
        return of(1, new Vector(a, 0), new Vector(b, 0));
    }

    /** From the lower left to the upper right corner. */
    public static Domain rectangle(double x0, double y0, double x1, double y1) {
        return of(2, new Vector(x0, y0), new Vector(x1, y1));
    }

    /** From the lower to the upper corner. */
    public static Domain box(double x0, double y0, double z0, double x1, double y1, double z1) {
        return of(3, new Vector(x0, y0, z0), new Vector(x1, y1, z1));
    }

    /** (0, 1)². */
    public static Domain unitSquare() {
        return rectangle(0, 0, 1, 1);
    }

    /** (0, 1)³. */
    public static Domain unitCube() {
        return box(0, 0, 0, 1, 1, 1);
    }

    /** Periodic in the directions "x", "y" or "z", or in all if none is given. */
    public Domain periodic(String... directions) {
        int axes = directions.length == 0 ? (1 << dimension) - 1 : periodicAxes;
        for (String direction : directions) axes |= 1 << axis(direction);
        return new Domain(dimension, lower, upper, axes, grading, bodies);
    }

    /**
     * With cells that grow from both ends of a direction, until those in the middle are about so many times as long.
     * {@link Mesh#mapped} gives any other grading.
     */
    public Domain graded(String direction, double ratio) {
        if (!(ratio >= 1 && ratio < 1e12))
            throw new EddyException("A grading's ratio is 1 or more, not " + Text.number(ratio) + ".");
        double[] strength = {grading.x(), grading.y(), grading.z()};
        strength[axis(direction)] = Math.log(Math.sqrt(ratio) + Math.sqrt(ratio - 1));
        return new Domain(dimension, lower, upper, periodicAxes, Vector.of(strength), bodies);
    }

    /** A rectangle with a body taken out. Its surface is a boundary of this name, and only triangles can mesh it. */
    public Domain without(String name, Body body) {
        if (dimension != 2) throw new EddyException("Only a rectangle can have bodies, not " + this + ".");
        if (name.isEmpty() || SIDES.contains(name) || bodies.containsKey(name))
            throw new EddyException("A body needs a name that no side and no other body has, not \"" + name + "\".");
        Map<String, Body> all = new LinkedHashMap<>(bodies);
        all.put(name, body);
        return new Domain(dimension, lower, upper, periodicAxes, grading, Collections.unmodifiableMap(all));
    }

    /** The bodies by their names. */
    public Map<String, Body> bodies() {
        return bodies;
    }

    /** The distance to the nearest body: negative inside one, and infinite if there is none. */
    public double distanceToBodies(double x, double y) {
        double least = Double.POSITIVE_INFINITY;
        for (Body body : bodies.values()) least = Math.min(least, body.distance(x, y));
        return least;
    }

    private int axis(String direction) {
        List<String> directions = List.of("x", "y", "z").subList(0, dimension);
        if (!directions.contains(direction))
            throw new EddyException("The domain has no direction \"" + direction + "\". Its directions are "
                    + Text.names(directions) + ".");
        return directions.indexOf(direction);
    }

    /** 1, 2 or 3. */
    public int dimension() {
        return dimension;
    }

    /** The lower corner. */
    public Vector lower() {
        return lower;
    }

    /** The upper corner. */
    public Vector upper() {
        return upper;
    }

    /** The extent along x (0), y (1) or z (2). */
    public double length(int axis) {
        return upper.get(axis) - lower.get(axis);
    }

    /** Whether a direction is periodic. */
    public boolean isPeriodic(int axis) {
        return (periodicAxes >> axis & 1) == 1;
    }

    /** The name of the lower (0) or upper (1) side in a direction. */
    public static String side(int axis, int end) {
        return SIDES.get(2 * axis + end);
    }

    /** The cells in each direction that make them nearly square, with n across the shortest side. */
    public int[] counts(int n) {
        Require.atLeast("number of cells", n, 1);
        double shortest =
                IntStream.range(0, dimension).mapToDouble(this::length).min().orElseThrow();
        return IntStream.range(0, dimension)
                .map(d -> (int) Math.rint(n * length(d) / shortest))
                .toArray();
    }

    /** A mesh of an interval. */
    public Mesh segments(int n) {
        return mesh(Shape.LINE, n);
    }

    /** Squares cut from lower left to upper right, but through the domain's corner in its corners. */
    public Mesh triangles(int... n) {
        return mesh(Shape.TRIANGLE, n);
    }

    /** Rectangles, numbered along x first. */
    public Mesh quadrilaterals(int... n) {
        return mesh(Shape.QUADRILATERAL, n);
    }

    /** Cubes cut into six tetrahedra around their diagonal. */
    public Mesh tetrahedra(int... n) {
        return mesh(Shape.TETRAHEDRON, n);
    }

    /** Boxes, numbered along x first, then y. */
    public Mesh hexahedra(int... n) {
        return mesh(Shape.HEXAHEDRON, n);
    }

    /** A mesh of any shape of this dimension. */
    public Mesh mesh(Shape shape, int... n) {
        if (shape.dimension() != dimension) {
            throw new EddyException("A " + shape + " is " + shape.dimension() + "D, but the domain is " + dimension
                    + "D. Use "
                    + List.of("segments(n)", "triangles(n) or quadrilaterals(n)", "tetrahedra(n) or hexahedra(n)")
                            .get(dimension - 1)
                    + ".");
        }
        if (n.length != 1 && n.length != dimension)
            throw new EddyException("Give one number of cells, or one for each of the " + dimension + " directions.");
        int[] counts = n.length == 1 ? counts(n[0]) : n;
        String what = "A mesh of " + Arrays.toString(counts) + " cells";
        Require.length(
                what,
                Arrays.stream(counts)
                        .mapToDouble(c -> Require.atLeast("number of cells", c, 1))
                        .reduce(dimension == 3 ? 24 : 8, (a, b) -> a * b),
                8);
        double[][] ticks = {{0}, {0}, {0}};
        for (int d = 0; d < dimension; d++) ticks[d] = ticks(d, counts[d]);
        Mesh mesh = Require.heap(what, () -> Grid.mesh(shape, ticks));
        if (!bodies.isEmpty()) return fitted(shape, mesh);
        for (int d = 0; d < dimension; d++) if (isPeriodic(d)) mesh = mesh.periodic(side(d, 0), side(d, 1));
        return mesh;
    }

    private Mesh fitted(Shape shape, Mesh lattice) {
        if (shape != Shape.TRIANGLE)
            throw new EddyException("Only triangles can be fitted to the bodies of " + this + ". Use triangles(n).");
        Mesh mesh = FittedMesh.of(this, lattice);
        for (String name : bodies.keySet())
            if (!mesh.boundaryNames().contains(name))
                throw new EddyException("No cell meets the body \"" + name
                        + "\". It lies outside the domain, or is too small for the resolution.");
        return mesh;
    }

    private double[] ticks(int axis, int n) {
        double strength = grading.get(axis);
        double[] ticks = new double[n + 1];
        for (int i = 0; i < n; i++)
            ticks[i] = lower.get(axis)
                    + (strength == 0
                            ? length(axis) * i / n
                            : length(axis) * (1 + Math.tanh(strength * (2.0 * i / n - 1)) / Math.tanh(strength)) / 2);
        ticks[n] = upper.get(axis);
        return ticks;
    }

    @Override
    public String toString() {
        return IntStream.range(0, dimension)
                .mapToObj(d -> "[" + Text.number(lower.get(d)) + ", " + Text.number(upper.get(d)) + "]"
                        + (isPeriodic(d) ? " periodic" : ""))
                .collect(Collectors.joining(
                        " x ", "", bodies.isEmpty() ? "" : " without " + Text.names(bodies.keySet())));
    }
}
