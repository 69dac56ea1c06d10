package eddy.fem;

import eddy.core.EddyException;
import eddy.core.Vector;
import eddy.mesh.Faces;
import eddy.mesh.Mesh;
import eddy.plot.Picture;
import java.awt.Color;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/** Draws a 3D field on boundaries in a parallel projection: each pixel shows the face that is nearest to the viewer. */
final class SurfacePicture {
    private static final Vector EYE = new Vector(-0.5, 0.4, 0.77).times(1 / new Vector(-0.5, 0.4, 0.77).norm());
    private static final Vector ACROSS = new Vector(EYE.z(), 0, -EYE.x()).times(1 / Math.hypot(EYE.x(), EYE.z()));
    private static final Vector UP = EYE.cross(ACROSS);
    private static final int BINS = 64;

    /** A triangle of a face: its corners on the screen, with z towards the viewer, and in its cell's reference shape. */
    private record Facet(int cell, List<Vector> screen, List<Vector> reference) {
        /** The barycentric coordinates of a point of the screen; not finite if the facet is seen edge-on. */
        Vector weights(double x, double y) {
            Vector a = screen.get(0),
                    b = screen.get(1).minus(a),
                    c = screen.get(2).minus(a),
                    p = new Vector(x, y).minus(a);
            double area = b.cross(c).z(),
                    second = p.cross(c).z() / area,
                    third = b.cross(p).z() / area;
            return new Vector(1 - second - third, second, third);
        }

        static Vector mix(List<Vector> corners, Vector w) {
            return corners.get(0)
                    .times(w.x())
                    .plus(corners.get(1).times(w.y()))
                    .plus(corners.get(2).times(w.z()));
        }

        double depth(double x, double y) {
            Vector w = weights(x, y);
            return Math.min(w.x(), Math.min(w.y(), w.z())) >= -1e-9
                    ? mix(screen, w).z()
                    : Double.NEGATIVE_INFINITY;
        }
    }

    private final Field field;
    private final List<List<Vector>> outlines = new ArrayList<>();
    private final Map<Integer, List<Facet>> bins = new HashMap<>();
    private final DoubleSummaryStatistics across = new DoubleSummaryStatistics(), up = new DoubleSummaryStatistics();

    SurfacePicture(Field field, String... boundaries) {
        this.field = field;
        Mesh mesh = field.mesh();
        if (mesh.dimension() != 3)
            throw new EddyException("Only a 3D field has a surface to draw. Draw a 2D field with plot().");
        Faces faces = (boundaries.length == 0 ? mesh.withoutPeriods() : mesh).faces();
        List<Facet> facets = new ArrayList<>();
        for (int f : boundaries.length == 0 ? faces.boundary() : mesh.boundary(boundaries)) {
            int cell = faces.cell(f, 0);
            List<Vector> reference = Arrays.stream(faces.corners(f, 0))
                    .mapToObj(k -> Vector.of(mesh.shape(cell).sharedNodes()[k]))
                    .toList();
            List<Vector> screen = Arrays.stream(faces.vertices(f))
                    .mapToObj(mesh::vertex)
                    .map(p -> new Vector(p.dot(ACROSS), p.dot(UP), p.dot(EYE)))
                    .toList();
            outlines.add(screen);
            for (Vector p : screen) {
                across.accept(p.x());
                up.accept(p.y());
            }
            for (int k = 2; k < screen.size(); k++)
                facets.add(new Facet(
                        cell,
                        List.of(screen.get(0), screen.get(k - 1), screen.get(k)),
                        List.of(reference.get(0), reference.get(k - 1), reference.get(k))));
        }
        for (Facet facet : facets) {
            var columns =
                    facet.screen.stream().mapToInt(p -> bin(across, p.x())).summaryStatistics();
            var rows = facet.screen.stream().mapToInt(p -> bin(up, p.y())).summaryStatistics();
            for (int i = columns.getMin(); i <= columns.getMax(); i++)
                for (int j = rows.getMin(); j <= rows.getMax(); j++)
                    bins.computeIfAbsent(BINS * i + j, key -> new ArrayList<>()).add(facet);
        }
    }

    private static int bin(DoubleSummaryStatistics range, double place) {
        return (int)
                Math.max(0, Math.min(BINS - 1, BINS * (place - range.getMin()) / (range.getMax() - range.getMin())));
    }

    private Optional<Facet> nearest(double x, double y) {
        return bins.getOrDefault(BINS * bin(across, x) + bin(up, y), List.of()).stream()
                .filter(f -> Double.isFinite(f.depth(x, y)))
                .max(Comparator.comparingDouble(f -> f.depth(x, y)));
    }

    private double value(double x, double y) {
        return nearest(x, y)
                .map(facet -> {
                    Vector r = Facet.mix(facet.reference, facet.weights(x, y));
                    double[] reference = {r.x(), r.y(), r.z()};
                    return field.space().isVector()
                            ? Vector.of(IntStream.range(0, 3)
                                            .mapToDouble(c -> field.value(c, facet.cell, reference))
                                            .toArray())
                                    .norm()
                            : field.value(0, facet.cell, reference);
                })
                .orElse(Double.NaN);
    }

    /** The colours, and the edges whose middle nothing hides. */
    Picture picture() {
        double slack = 1e-6 * (across.getMax() - across.getMin());
        List<double[]> edges = new ArrayList<>();
        for (List<Vector> outline : outlines) {
            for (int k = 0; k < outline.size(); k++) {
                Vector a = outline.get(k),
                        b = outline.get((k + 1) % outline.size()),
                        m = a.plus(b).times(0.5);
                if (nearest(m.x(), m.y())
                        .map(f -> f.depth(m.x(), m.y()) <= m.z() + slack)
                        .orElse(true)) edges.add(new double[] {a.x(), a.y(), b.x(), b.y()});
            }
        }
        return Picture.of(across.getMin(), up.getMin(), across.getMax(), up.getMax())
                .contours(this::value)
                .lines(edges, new Color(0, 0, 0, 70), 0.4);
    }
}
