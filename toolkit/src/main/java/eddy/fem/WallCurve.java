package eddy.fem;

import eddy.core.EddyException;
import eddy.core.Vector;
import eddy.core.internal.Internal;
import eddy.expr.Formula;
import eddy.expr.Formulas;
import eddy.fem.WallPath.Step;
import eddy.mesh.Mesh;
import eddy.plot.Curve;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;

/** Samples of a formula, which may hold fields and the normal, in their order along a boundary of a 2D mesh. */
@Internal
public final class WallCurve {
    private static final double GAUSS = 0.5 / Math.sqrt(3);
    /** Where each edge is sampled: its ends, its middle, and its two Gauss points, at which gradients are most exact. */
    private static final double[] FRACTIONS = {0, 0.5 - GAUSS, 0.5, 0.5 + GAUSS, 1};

    private static final int LAST = FRACTIONS.length - 1;

    private record Sample(double length, Vector place, double value) {
        Sample with(double newValue) {
            return new Sample(length, place, newValue);
        }
    }

    private final WallPath path;
    /** For each piece, the samples of each of its edges. */
    private final List<List<Sample[]>> pieces = new ArrayList<>();

    private final boolean isFlux;

    private WallCurve(Mesh mesh, String name, Formula f, double time, boolean isFlux) {
        if (mesh.dimension() != 2)
            throw new EddyException("Only a boundary of a 2D mesh is a curve, and \"" + name + "\" belongs to a "
                    + mesh.dimension() + "D mesh. In 3D, field.surface(name) shows a field on it.");
        this.isFlux = isFlux;
        path = new WallPath(mesh, name);
        Map<Integer, Sample[]> onFace = new HashMap<>();
        Formula tangent = Formulas.vector(
                Formulas.minus(Forms.normal().component(1)), Forms.normal().component(0));
        for (BoundarySamples.Part part : BoundarySamples.parts(mesh, mesh.boundary(name), mesh.reversed(name))) {
            Formula both = part.sum(f).times(isFlux || part.sides() == 1 ? 1 : 0.5);
            Formula scalar = f.rank() == 0 ? both : Formulas.dot(both, tangent);
            // Until the edges are put in order, a sample's length is that of its edge per unit of the fraction.
            part.sample(
                    scalar,
                    time,
                    FRACTIONS,
                    (face, k, place, stretch, value) ->
                            onFace.computeIfAbsent(face, key -> new Sample[FRACTIONS.length])[k] =
                                    new Sample(stretch, place, value));
        }
        double length = 0;
        for (List<Step> piece : path.pieces) {
            List<Sample[]> edges = new ArrayList<>();
            for (Step step : piece) {
                Sample[] edge =
                        follow(java.util.Objects.requireNonNull(onFace.get(step.face())), step, length, f.rank() > 0);
                length = edge[LAST].length;
                edges.add(edge);
            }
            pieces.add(edges);
        }
    }

    /** An edge's samples in the direction of a step, with their arc lengths by the trapezoidal rule. */
    private static Sample[] follow(Sample[] own, Step step, double start, boolean directed) {
        Sample[] edge = new Sample[own.length];
        double length = start;
        for (int k = 0; k <= LAST; k++) {
            Sample sample = own[step.forward() ? k : LAST - k];
            if (k > 0)
                length += (FRACTIONS[k] - FRACTIONS[k - 1])
                        * (sample.length + own[step.forward() ? k - 1 : LAST - k + 1].length)
                        / 2;
            edge[k] = new Sample(length, sample.place, directed && !step.forward() ? -sample.value : sample.value);
        }
        return edge;
    }

    /** A scalar, from end to end. At a vertex, and on a line inside the mesh, it is the mean of the two sides. */
    static WallCurve ofValues(Mesh mesh, String name, Formula f, double time) {
        return new WallCurve(mesh, name, f, time, false);
    }

    /**
     * A flux through the wall, at the Gauss points; of a vector, the part along the wall. On a wall inside the mesh it is the
     * sum of the two sides.
     */
    public static WallCurve ofFlux(Mesh mesh, String name, Formula f, double time) {
        return new WallCurve(mesh, name, f, time, true);
    }

    /** The coordinate along which the wall extends furthest, or "s" if the wall turns back or across. */
    public String usualAbscissa() {
        return path.ascends() ? "xy".substring(path.axis, path.axis + 1) : "s";
    }

    /** The curve against "x", "y" or the arc length "s". */
    public Curve against(String abscissa) {
        ToDoubleFunction<Sample> position =
                switch (abscissa) {
                    case "s" -> Sample::length;
                    case "x" -> sample -> sample.place.x();
                    case "y" -> sample -> sample.place.y();
                    default ->
                        throw new EddyException(
                                "A wall's data stand against \"x\", \"y\" or the arc length \"s\", not \"" + abscissa
                                        + "\".");
                };
        List<Sample> all = new ArrayList<>();
        for (int i = 0; i < pieces.size(); i++) {
            if (i > 0) all.add(all.get(all.size() - 1).with(Double.NaN));
            boolean closed = WallPath.isClosed(path.pieces.get(i));
            all.addAll(isFlux ? gaussPoints(pieces.get(i), closed) : allPoints(pieces.get(i), closed));
        }
        return new Curve(
                abscissa.equals("s") ? "arc length" : abscissa,
                "value",
                all.stream().mapToDouble(position).toArray(),
                all.stream().mapToDouble(Sample::value).toArray());
    }

    private static List<Sample> allPoints(List<Sample[]> edges, boolean closed) {
        List<Sample> samples = new ArrayList<>();
        Sample end = edges.get(edges.size() - 1)[LAST];
        Sample before = closed ? end : edges.get(0)[0];
        for (Sample[] edge : edges) {
            samples.add(edge[0].with((before.value + edge[0].value) / 2));
            samples.addAll(Arrays.asList(edge).subList(1, LAST));
            before = edge[LAST];
        }
        samples.add(closed ? end.with(samples.get(0).value) : end);
        return samples;
    }

    /** A closed piece also begins and ends with its first vertex, so that a change of sign there shows. */
    private static List<Sample> gaussPoints(List<Sample[]> edges, boolean closed) {
        List<Sample> samples = new ArrayList<>();
        for (Sample[] edge : edges) samples.addAll(List.of(edge[1], edge[LAST - 1]));
        if (!closed) return samples;
        Sample[] first = edges.get(0), last = edges.get(edges.size() - 1);
        double ahead = first[1].length - first[0].length, behind = last[LAST].length - last[LAST - 1].length;
        double seam = (behind * first[1].value + ahead * last[LAST - 1].value) / (ahead + behind);
        samples.add(0, first[0].with(seam));
        samples.add(last[LAST].with(seam));
        return samples;
    }
}
