package eddy.methods.hybridvolume;

import eddy.core.EddyException;
import eddy.core.Vector;
import eddy.core.internal.DoubleList;
import eddy.core.internal.IntList;
import eddy.expr.Formula;
import eddy.expr.internal.PointSampler;
import eddy.fem.Field;
import eddy.fem.Forms;
import eddy.fem.Space;
import eddy.flow.Condition;
import eddy.flow.Conditions;
import eddy.mesh.Faces;
import eddy.mesh.Mesh;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** The values of one kind of boundary condition at sites on its faces. Where two sites share an unknown, the later wins. */
final class BoundaryData {
    /** A point of a face, and the unknown that it belongs to. */
    record Site(int unknown, Vector point) {}

    final int[] unknown;
    final int[] face;
    /** The outward normal of each site's face, as long as the face is large, shared equally among its sites. */
    final double[][] area;

    final double[] measure;
    private final PointSampler[] samplers;
    private final double[][] values;
    private final boolean varies;
    private double time = Double.NaN;

    BoundaryData(Mesh mesh, Conditions conditions, Condition.Kind kind, IntFunction<List<Site>> sites) {
        IntList unknowns = new IntList(), faces = new IntList();
        List<Vector> shares = new ArrayList<>();
        List<Formula> formulas = new ArrayList<>();
        List<PointSampler> found = new ArrayList<>();
        conditions.on(mesh).forEach((condition, own) -> {
            if (condition.kind() != kind) return;
            DoubleList points = new DoubleList();
            for (int f : own) {
                if (!mesh.faces().isBoundary(f))
                    throw new EddyException(
                            "\"" + condition.name()
                                    + "\" lies inside the mesh, where a hybrid method takes no condition. Cut the mesh open there.");
                List<Site> here = sites.apply(f);
                for (Site site : here) {
                    unknowns.add(site.unknown);
                    faces.add(f);
                    shares.add(mesh.faces().areaVector(f).times(1.0 / here.size()));
                    for (int k = 0; k < 3; k++) points.add(site.point.get(k));
                }
            }
            formulas.add(condition.value());
            found.add(new PointSampler(condition.value().nodes(), points.toArray()));
        });
        unknown = unknowns.toArray();
        face = faces.toArray();
        area = new double[mesh.dimension()][];
        Arrays.setAll(area, k -> shares.stream().mapToDouble(s -> s.get(k)).toArray());
        measure = shares.stream().mapToDouble(Vector::norm).toArray();
        samplers = found.toArray(PointSampler[]::new);
        varies = formulas.stream().anyMatch(Formula::dependsOnTime);
        values = new double[mesh.dimension()][unknown.length];
    }

    /** One site at the centre of each face. */
    static IntFunction<List<Site>> centres(Mesh mesh, IntUnaryOperator unknown) {
        return f -> List.of(new Site(unknown.applyAsInt(f), mesh.faces().centre(f)));
    }

    /** A site for each vertex of a face, with its unknown of a linear space, this part of the way from the centre to it. */
    static IntFunction<List<Site>> vertices(Space linear, double part) {
        Mesh mesh = linear.mesh();
        Faces faces = mesh.faces();
        return f -> {
            int c = faces.cell(f, 0);
            int[] unknowns = linear.unknowns(c);
            return Arrays.stream(faces.corners(f, 0))
                    .mapToObj(k -> new Site(
                            unknowns[k],
                            mesh.vertex(mesh.vertexOf(c, k))
                                    .times(part)
                                    .plus(faces.centre(f).times(1 - part))))
                    .toList();
        };
    }

    /** Each component at each site. */
    double[][] at(double t) {
        if (t == time || (!varies && !Double.isNaN(time))) return values;
        time = t;
        for (int p = 0, first = 0; p < samplers.length; p++) {
            double[][] part = samplers[p].at(t);
            for (int k = 0; k < part.length; k++) System.arraycopy(part[k], 0, values[k], first, part[k].length);
            first += part[0].length;
        }
        return values;
    }

    /** Overwrites the unknowns with one component. */
    void impose(double t, int component, double[] to) {
        double[] given = at(t)[component];
        for (int s = 0; s < unknown.length; s++) to[unknown[s]] = given[s];
    }

    /** Adds what a scalar's given flux brings in over a time step to the values in these volumes. */
    void addFlux(double t, double dt, double[] volumes, double[] to) {
        double[] given = at(t)[0];
        for (int s = 0; s < unknown.length; s++) to[unknown[s]] += dt * given[s] * measure[s] / volumes[unknown[s]];
    }

    /** The force on a boundary, if each of its faces has one site here: their viscous forces, and that of the pressure. */
    Optional<Vector> force(String name, double[][] viscous, Field pressure) {
        BitSet faces = new BitSet();
        for (int f : pressure.mesh().boundary(name)) faces.set(f);
        int[] sites =
                IntStream.range(0, face.length).filter(s -> faces.get(face[s])).toArray();
        if (sites.length < faces.cardinality()) return Optional.empty();
        return Optional.of(Vector.of(IntStream.range(0, viscous.length)
                .mapToDouble(k ->
                        Arrays.stream(sites).mapToDouble(s -> viscous[k][s]).sum()
                                + Forms.integral(Forms.onBoundary(
                                        pressure.times(Forms.normal().component(k)), name)))
                .toArray()));
    }

    /** Takes away the velocity's part along each site's normal. */
    void removeNormal(double[][] u) {
        for (int s = 0; s < unknown.length; s++) {
            double part = 0;
            for (int k = 0; k < area.length; k++) part += u[k][unknown[s]] * area[k][s] / (measure[s] * measure[s]);
            for (int k = 0; k < area.length; k++) u[k][unknown[s]] -= part * area[k][s];
        }
    }
}
