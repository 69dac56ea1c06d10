package eddy.flow.kit;

import eddy.core.Vector;
import eddy.core.internal.Internal;
import eddy.expr.internal.PointSampler;
import eddy.fem.Space;
import eddy.flow.Condition;
import eddy.flow.Conditions;
import eddy.mesh.Faces;
import eddy.mesh.Mesh;
import eddy.particles.PointCloud;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BinaryOperator;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Boundary data where a method needs them. A site is a point of the boundary that belongs to one of the method's
 * unknowns, and it stands for an equal share of its face. Sites are counted from 0. Where two share an unknown, as
 * in a corner, the later one is that of the condition that takes precedence.
 */
public final class BoundarySites {
    /** A point of a face, and the unknown that it belongs to. */
    public record Site(int unknown, Vector point) {}

    /** A site with its condition, its face, and the outward normal that is as long as its share is large. */
    private record Placed(Site site, Condition condition, int face, Vector area) {}

    private final List<Placed> placed;
    private final int dimension;
    private final int[] unknowns;
    private final Condition[] conditions;
    private final double[] points, normals, measures;
    private final double[][] values;
    private final List<Run> runs = new ArrayList<>();
    private final boolean varies;
    private double sampledTime = Double.NaN;

    private BoundarySites(int dimension, List<Placed> placed) {
        this.dimension = dimension;
        this.placed = placed;
        unknowns = placed.stream().mapToInt(p -> p.site.unknown).toArray();
        conditions = placed.stream().map(Placed::condition).toArray(Condition[]::new);
        measures = placed.stream().mapToDouble(p -> p.area.norm()).toArray();
        points = new double[3 * count()];
        normals = new double[3 * count()];
        for (int i = 0; i < points.length; i++) {
            points[i] = placed.get(i / 3).site.point.get(i % 3);
            normals[i] = placed.get(i / 3).area.get(i % 3) / measures[i / 3];
        }
        values = new double[dimension][count()];
        for (int from = 0, to = 0; from < count(); from = to) {
            while (to < count() && conditions[to].equals(conditions[from])) to++;
            runs.add(new Run(from, to));
        }
        varies = runs.stream().anyMatch(run -> run.varies);
    }

    /** The sites on every face that has a condition. The function gives those of a face. */
    public static BoundarySites of(Mesh mesh, Conditions conditions, IntFunction<List<Site>> sites) {
        List<Placed> placed = new ArrayList<>();
        conditions.on(mesh).forEach((condition, faces) -> {
            for (int face : faces) place(mesh, face, condition, sites.apply(face), placed);
        });
        return new BoundarySites(mesh.dimension(), placed);
    }

    private static void place(Mesh mesh, int face, Condition condition, List<Site> sites, List<Placed> into) {
        Vector share = mesh.faces().areaVector(face).times(1.0 / sites.size());
        for (Site site : sites) into.add(new Placed(site, condition, face, share));
    }

    /**
     * One site on each of these faces, in their order. The function is given the place in that order. A face without a
     * condition has a zero flux.
     */
    @Internal
    public static BoundarySites inOrder(Mesh mesh, Conditions conditions, int[] faces, IntFunction<Site> site) {
        Condition[] found = conditions.at(mesh, faces);
        List<Placed> placed = new ArrayList<>();
        for (int i = 0; i < faces.length; i++) place(mesh, faces[i], found[i], List.of(site.apply(i)), placed);
        return new BoundarySites(mesh.dimension(), placed);
    }

    /** A site for each wall point of a cloud, in their order. It has no face, and the measure 1. */
    @Internal
    public static BoundarySites of(PointCloud cloud, Conditions conditions) {
        Map<Integer, Condition> found = new TreeMap<>();
        for (String name : cloud.wallNames())
            for (int i : cloud.wall(name))
                found.merge(i, conditions.on(name), BinaryOperator.maxBy(conditions.precedence()));
        List<Placed> placed = new ArrayList<>();
        found.forEach((i, condition) -> placed.add(
                new Placed(new Site(i, new Vector(cloud.x(i), cloud.y(i))), condition, -1, cloud.normal(i))));
        return new BoundarySites(2, placed);
    }

    /** For {@link #of}: one site at the centre of each face. The function gives a face's unknown. */
    public static IntFunction<List<Site>> centres(Mesh mesh, IntUnaryOperator unknown) {
        return face -> List.of(new Site(unknown.applyAsInt(face), mesh.faces().centre(face)));
    }

    /**
     * For {@link #of}: a site for each vertex of a face, with its unknown in a linear space. It lies this part of the
     * way from the face's centre to the vertex.
     */
    public static IntFunction<List<Site>> vertices(Space linear, double part) {
        Mesh mesh = linear.mesh();
        Faces faces = mesh.faces();
        return face -> {
            int cell = faces.cell(face, 0);
            int[] unknowns = linear.unknowns(cell);
            Vector rest = faces.centre(face).times(1 - part);
            return Arrays.stream(faces.corners(face, 0))
                    .mapToObj(k -> new Site(
                            unknowns[k],
                            mesh.vertex(mesh.vertexOf(cell, k)).times(part).plus(rest)))
                    .toList();
        };
    }

    /** The sites that have one kind of condition. */
    public BoundarySites only(Condition.Kind kind) {
        return new BoundarySites(
                dimension,
                placed.stream().filter(p -> p.condition.kind() == kind).toList());
    }

    /** How many sites there are. */
    public int count() {
        return unknowns.length;
    }

    /** A site's unknown. */
    public int unknown(int site) {
        return unknowns[site];
    }

    /** A copy of each site's unknown. */
    public int[] unknowns() {
        return unknowns.clone();
    }

    /** The face of the mesh that a site lies on. */
    public int face(int site) {
        return placed.get(site).face;
    }

    /** A site's condition. */
    public Condition condition(int site) {
        return conditions[site];
    }

    /** Whether a site's condition is of this kind. */
    public boolean has(int site, Condition.Kind kind) {
        return conditions[site].kind() == kind;
    }

    /** A component of a site's outward unit normal. */
    public double normal(int site, int axis) {
        return normals[3 * site + axis];
    }

    /** The length or area that a site stands for. */
    public double measure(int site) {
        return measures[site];
    }

    /** A component of what a site's condition gives at a time; a scalar has the component 0 alone. */
    public double value(int site, int component, double time) {
        return conditions[site]
                .value()
                .value(component, points[3 * site], points[3 * site + 1], points[3 * site + 2], time);
    }

    /** A component of ν ∂u/∂n - p n at a site of an opening, whether that has a given pressure or a given traction. */
    public double traction(int site, int axis, double time) {
        return has(site, Condition.Kind.PRESSURE)
                ? -value(site, 0, time) * normal(site, axis)
                : value(site, axis, time);
    }

    /** Each {@link #value}, by component and site, in arrays that are used again. Do not change them. */
    @Internal
    public double[][] values(double time) {
        if (time == sampledTime || (!varies && !Double.isNaN(sampledTime))) return values;
        for (int r = 0; r < runs.size(); r++)
            if (runs.get(r).varies || Double.isNaN(sampledTime)) runs.get(r).sample(time);
        sampledTime = time;
        return values;
    }

    /** Consecutive sites that have the same condition. */
    private final class Run {
        /** A formula that changes is evaluated in batches from so many sites on. */
        private static final int LEAST_BATCH = 64;

        final int from, to;
        final boolean varies;
        private @Nullable PointSampler sampler;

        Run(int from, int to) {
            this.from = from;
            this.to = to;
            varies = conditions[from].value().dependsOnTime();
        }

        void sample(double time) {
            if (!varies || to - from < LEAST_BATCH) {
                for (int component = 0; component < dimension; component++)
                    for (int site = from; site < to; site++) values[component][site] = value(site, component, time);
                return;
            }
            if (sampler == null)
                sampler = new PointSampler(
                        conditions[from].value().nodes(), Arrays.copyOfRange(points, 3 * from, 3 * to));
            double[][] found = sampler.at(time);
            for (int component = 0; component < Math.min(dimension, found.length); component++)
                System.arraycopy(found[component], 0, values[component], from, to - from);
        }
    }

    /** Writes a component of the given values into the sites' unknowns. */
    public void impose(double time, int component, double[] to) {
        double[] given = values(time)[component];
        for (int site = 0; site < count(); site++) to[unknowns[site]] = given[site];
    }

    /** Writes all components of a given velocity into the first arrays of a state. */
    public void impose(double time, double[][] state) {
        for (int axis = 0; axis < dimension; axis++) impose(time, axis, state[axis]);
    }

    /** Adds what a scalar's given flux brings in over a time step to the values in control volumes of these sizes. */
    public void addFlux(double time, double dt, double[] volumes, double[] to) {
        double[] given = values(time)[0];
        for (int site = 0; site < count(); site++)
            to[unknowns[site]] += dt * given[site] * measures[site] / volumes[unknowns[site]];
    }

    /** Takes the part along each site's normal out of a velocity, which is the first arrays of a state. */
    public void removeNormal(double[][] state) {
        for (int site = 0; site < count(); site++) {
            double across = 0;
            for (int axis = 0; axis < dimension; axis++) across += state[axis][unknowns[site]] * normal(site, axis);
            for (int axis = 0; axis < dimension; axis++) state[axis][unknowns[site]] -= across * normal(site, axis);
        }
    }
}
