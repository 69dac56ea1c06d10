package eddy.particles;

import eddy.core.EddyException;
import eddy.core.Vector;
import eddy.core.internal.Require;
import eddy.core.internal.Text;
import eddy.expr.Expression;
import eddy.expr.Formula;
import eddy.fem.Field;
import eddy.mesh.Domain;
import eddy.mesh.Mesh;
import eddy.particles.internal.CellList;
import eddy.particles.internal.FieldNodes;
import eddy.particles.internal.Support;
import eddy.plot.Picture;
import java.awt.Color;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * Points in a rectangle, which may be periodic. Some lie on named walls and have a normal. Values on it are plain
 * arrays.
 */
public final class PointCloud {
    private final Domain domain;
    final double[] x, y;
    private final double spacing;
    private final Map<String, int[]> walls;
    private final @Nullable Vector[] normals;

    PointCloud(
            Domain domain,
            double[] x,
            double[] y,
            double spacing,
            Map<String, int[]> walls,
            @Nullable Vector[] normals) {
        if (x.length != y.length || x.length == 0)
            throw new EddyException(
                    "A cloud needs as many x as y, and at least one point, not " + x.length + " and " + y.length + ".");
        for (int i = 0; i < x.length; i++)
            if (!Double.isFinite(x[i] + y[i]))
                throw new EddyException("Point " + i + " is at " + new Vector(x[i], y[i]) + ", which is not finite.");
        this.domain = plane(domain);
        this.x = x;
        this.y = y;
        this.spacing = spacing;
        this.walls = walls;
        this.normals = normals;
    }

    static Domain plane(Domain domain) {
        if (domain.dimension() != 2) throw new EddyException("Point clouds are 2D, but the domain is " + domain + ".");
        return domain;
    }

    /** Your own points, without walls. The domain gives the periods, and its area the spacing. */
    public static PointCloud of(Domain domain, double[] x, double[] y) {
        return new PointCloud(
                domain,
                x.clone(),
                y.clone(),
                Math.sqrt(domain.length(0) * domain.length(1) / x.length),
                Map.of(),
                new Vector[x.length]);
    }

    /** A mesh's vertices, with its boundaries as walls. Those without a name are the wall "". */
    public static PointCloud of(Mesh mesh) {
        return Seeding.nodes(mesh);
    }

    /** The nodes of a lattice with n spacings across the shortest side, and wall points around the bodies. */
    public static PointCloud lattice(Domain domain, int n) {
        return lattice(domain, n, 0.5);
    }

    /** The same, without the nodes that are within so many spacings of a body. */
    public static PointCloud lattice(Domain domain, int n, double clearance) {
        return Seeding.lattice(domain, n, 0, Require.positive("clearance", clearance));
    }

    /** The centres of a lattice's cells outside the bodies, row by row, without wall points. */
    public static PointCloud centres(Domain domain, int n) {
        return Seeding.lattice(domain, n, 0.5, 0);
    }

    /** With each point off the walls moved at random, in each direction by up to this part of the spacing. */
    public PointCloud jittered(double fraction, long seed) {
        if (!(fraction >= 0 && fraction < 0.5))
            throw new EddyException("The jitter is from 0 to below 0.5 spacings, so that points stay apart, not "
                    + Text.number(fraction) + ".");
        SplittableRandom random = new SplittableRandom(seed);
        double[] px = x.clone(), py = y.clone();
        for (int i = 0; i < px.length; i++) {
            if (isWall(i)) continue;
            px[i] += fraction * spacing * random.nextDouble(-1, 1);
            py[i] += fraction * spacing * random.nextDouble(-1, 1);
        }
        return movedTo(px, py);
    }

    /** The same points and walls at other positions. */
    public PointCloud movedTo(double[] newX, double[] newY) {
        return new PointCloud(domain, checked(newX).clone(), newY.clone(), spacing, walls, normals);
    }

    double[] checked(double[] values) {
        if (values.length != size())
            throw new EddyException("The cloud has " + size() + " points, but there are " + values.length + " values.");
        return values;
    }

    /** The number of points. */
    public int size() {
        return x.length;
    }

    /** The box, with its periods. */
    public Domain domain() {
        return domain;
    }

    /** The typical distance between neighbours. */
    public double spacing() {
        return spacing;
    }

    /** A point's x. */
    public double x(int point) {
        return x[point];
    }

    /** A point's y. */
    public double y(int point) {
        return y[point];
    }

    /** The way from one point to the nearest image of another. */
    public Vector offset(int from, int to) {
        return new Vector(shortest(domain, 0, x[to] - x[from]), shortest(domain, 1, y[to] - y[from]));
    }

    static double shortest(Domain domain, int axis, double offset) {
        return domain.isPeriodic(axis)
                ? offset - domain.length(axis) * Math.rint(offset / domain.length(axis))
                : offset;
    }

    /** Whether a point lies on a wall. */
    public boolean isWall(int point) {
        return normals[point] != null;
    }

    /** The unit normal out of the fluid: the bisector in a corner, and zero off the walls. */
    public Vector normal(int point) {
        return Objects.requireNonNullElse(normals[point], new Vector(0, 0));
    }

    /** The names of the walls. */
    public List<String> wallNames() {
        return List.copyOf(walls.keySet());
    }

    /** The points on some walls, or on all if none is named. A corner belongs to both of its walls. */
    public int[] wall(String... names) {
        return (names.length == 0 ? wallNames() : List.of(names))
                .stream()
                        .flatMapToInt(name -> {
                            int[] points = walls.get(name);
                            if (points == null)
                                throw new EddyException("The cloud has no wall \"" + name + "\". It has "
                                        + Text.names(walls.keySet()) + ".");
                            return Arrays.stream(points);
                        })
                        .distinct()
                        .toArray();
    }

    /** A scalar formula or field at the points. */
    public double[] values(Expression scalar) {
        Formula f = scalar.formula().ofRank(0, "What a cloud samples");
        double[] values = new double[size()];
        Arrays.setAll(values, i -> f.at(x[i], y[i]));
        return values;
    }

    /** A mesh's piecewise linear field through values at the points, by {@link Operators#interpolation}. */
    public Field field(double[] values, Mesh mesh) {
        FieldNodes nodes = new FieldNodes(mesh, 1);
        return nodes.space.field(
                Operators.interpolation(this, of(domain, nodes.x, nodes.y)).times(checked(values)));
    }

    CellList cells(double width) {
        return new CellList(domain, x, y, width);
    }

    double checkedRadius(double radius) {
        for (int d = 0; d < 2; d++)
            if (domain.isPeriodic(d) && 2 * radius * Support.RIM >= domain.length(d))
                throw new EddyException("The radius " + Text.number(radius) + " reaches half way round the period "
                        + Text.number(domain.length(d)) + ". Raise the resolution, or use a smaller radius.");
        return Require.positive("radius", radius);
    }

    /** For each point, the others within a radius, those exactly on the circle included. */
    public Neighbours neighbours(double radius) {
        return Neighbours.within(cells(checkedRadius(radius)), radius);
    }

    /** For each target, so many points of this cloud, the nearest first. The targets may be this cloud itself. */
    public Neighbours nearest(PointCloud targets, int count) {
        if (Require.atLeast("number of neighbours", count, 1) > size())
            throw new EddyException("The cloud has only " + size() + " points, so it has no " + count + " nearest.");
        CellList cells = cells(spacing * Math.sqrt((count + 2 * Math.sqrt(count)) / Math.PI));
        return Neighbours.nearest(
                cells,
                (equals(targets) ? cells : targets.cells(4 * targets.spacing)).order(),
                targets.x,
                targets.y,
                count);
    }

    private Picture frame() {
        return Picture.of(
                domain.lower().x() - spacing,
                domain.lower().y() - spacing,
                domain.upper().x() + spacing,
                domain.upper().y() + spacing);
    }

    /** The points, with those on walls in red. */
    public Picture plot() {
        int[] wall = wall();
        Picture all = frame().dots(x, y, new Color(0x3b6ea5));
        return wall.length == 0
                ? all
                : all.dots(
                        Arrays.stream(wall).mapToDouble(i -> x[i]).toArray(),
                        Arrays.stream(wall).mapToDouble(i -> y[i]).toArray(),
                        new Color(0xc0392b));
    }

    /** The points, coloured by values. */
    public Picture plot(double[] values) {
        return frame().dots(x, y, checked(values).clone());
    }

    @Override
    public String toString() {
        return size() + " points, " + wall().length + " of them on walls, about " + Text.number(spacing, 3)
                + " apart in " + domain;
    }
}
