package eddy.mesh.internal;

import static eddy.plot.internal.Solid.Facets.VALUE;

import eddy.core.EddyException;
import eddy.core.Progress;
import eddy.core.Vector;
import eddy.core.internal.DoubleList;
import eddy.mesh.CellMap;
import eddy.mesh.Faces;
import eddy.mesh.Mesh;
import eddy.mesh.Shape;
import eddy.plot.internal.Solid;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The surfaces of a 3D mesh, with the values of a field if there is one, and else with the cells' edges. */
public final class MeshSolid implements Solid {
    /** A field's value at a reference point of a cell. */
    public interface Values {
        double at(int cell, double[] reference);
    }

    /** The cosine of 40°: faces that meet at a sharper angle have an edge of the outline between them. */
    private static final double SMOOTH = 0.766;
    /** Cells and faces are subdivided to show what is inside them, while there are few enough for a browser. */
    private static final int FEW_CELLS = 30_000, FEW_TRIANGLES = 20_000;

    private final Mesh mesh;
    private final @Nullable Values values;

    public MeshSolid(Mesh mesh, @Nullable Values values) {
        if (mesh.dimension() != 3)
            throw new EddyException("view() turns what is 3D, and this mesh is " + mesh.dimension() + "D. Use plot().");
        this.mesh = mesh;
        this.values = values;
    }

    @Override
    public boolean hasValues() {
        return values != null;
    }

    @Override
    public Vector lower() {
        return mesh.lower();
    }

    @Override
    public Vector upper() {
        return mesh.upper();
    }

    @Override
    public Facets outline() {
        Faces faces = mesh.withoutPeriods().faces();
        Map<List<Integer>, Vector> normals = new HashMap<>();
        Drawing drawing = new Drawing();
        for (int face : faces.boundary()) {
            int[] vertices = faces.vertices(face);
            Vector normal =
                    faces.areaVector(face).times(1 / faces.areaVector(face).norm());
            for (int k = 0; k < vertices.length; k++) {
                int a = vertices[k];
                int b = vertices[(k + 1) % vertices.length];
                Vector other = normals.put(List.of(Math.min(a, b), Math.max(a, b)), normal);
                if (other != null && other.dot(normal) < SMOOTH) drawing.edge(faces, face, k);
            }
        }
        return drawing.facets();
    }

    @Override
    public Facets boundary(String... names) {
        Faces faces = (names.length == 0 ? mesh.withoutPeriods() : mesh).faces();
        int[] chosen = names.length == 0 ? faces.boundary() : mesh.boundary(names);
        // Each halving of the edges makes four triangles of one, and a face has up to two.
        int halvings = 32L * chosen.length < FEW_TRIANGLES ? 2 : 8L * chosen.length < FEW_TRIANGLES ? 1 : 0;
        Drawing drawing = new Drawing();
        for (int face : chosen) {
            int cell = faces.cell(face, 0);
            Vector[] corners = corners(faces, face);
            int depth = hasValues() || mesh.isCurved(cell) ? halvings : 0;
            for (int k = 2; k < corners.length; k++) drawing.patch(cell, corners[0], corners[k - 1], corners[k], depth);
            for (int k = 0; !hasValues() && k < corners.length; k++) drawing.edge(faces, face, k);
        }
        return drawing.facets();
    }

    /** A face's corners in its cell's reference shape. */
    private Vector[] corners(Faces faces, int face) {
        double[][] nodes = mesh.shape(faces.cell(face, 0)).sharedNodes();
        return Arrays.stream(faces.corners(face, 0))
                .mapToObj(k -> Vector.of(nodes[k]))
                .toArray(Vector[]::new);
    }

    @Override
    public Facets slice(int axis, double place) {
        // Points on the plane count as on the side of the nearer end, so that a plane at that end still cuts the cells.
        double sign = 2 * place < lower().get(axis) + upper().get(axis) ? 1 : -1;
        IntPredicate crossed = cell -> {
            var side = IntStream.range(0, mesh.shape(cell).vertexCount())
                    .mapToDouble(k -> mesh.node(cell, k, axis) - place)
                    .summaryStatistics();
            return mesh.isCurved(cell) || (side.getMin() <= 0 && side.getMax() >= 0);
        };
        Facets cut = cut(point -> sign * (point[axis] - place), crossed);
        return new Facets(cut.triangles(), cut.segments(), new double[0]);
    }

    @Override
    public Facets isosurface(double value) {
        return cut(point -> point[VALUE] - value, cell -> true);
    }

    /** Where a function of the place and the value is zero, by marching tetrahedra. */
    private Facets cut(ToDoubleFunction<double[]> height, IntPredicate candidates) {
        boolean fine = mesh.cellCount() < FEW_CELLS && hasValues();
        Map<Shape, int[][]> tetrahedra = new EnumMap<>(Shape.class);
        DoubleSummaryStatistics range = new DoubleSummaryStatistics();
        Drawing drawing = new Drawing();
        for (int cell = 0; cell < mesh.cellCount(); cell++) {
            if (!candidates.test(cell)) continue;
            Progress.checkInterrupt();
            Shape shape = mesh.shape(cell);
            double[][] points = new double[fine ? shape.sharedNodes().length : shape.vertexCount()][];
            double[] heights = new double[points.length];
            for (int n = 0; n < points.length; n++) {
                points[n] = drawing.point(cell, shape.sharedNodes()[n]);
                heights[n] = height.applyAsDouble(points[n]);
                if (Double.isFinite(points[n][VALUE])) range.accept(points[n][VALUE]);
            }
            for (int[] tetrahedron : tetrahedra.computeIfAbsent(shape, s -> Simplices.of(s, fine))) {
                List<double[]> found = crossings(tetrahedron, points, heights);
                for (int k = 2; k < found.size(); k++)
                    drawing.triangle(found.get(k - 2), found.get(k - 1), found.get(k));
            }
            if (!hasValues()) for (int[] face : shape.sharedEntities(2)) drawing.trace(face, points, heights);
        }
        Facets facets = drawing.facets();
        return new Facets(facets.triangles(), facets.segments(), new double[] {range.getMin(), range.getMax()});
    }

    /** Three or four points, or none, in the order of a strip of triangles. */
    private static List<double[]> crossings(int[] tetrahedron, double[][] points, double[] heights) {
        List<double[]> found = new ArrayList<>(0);
        for (int above : tetrahedron)
            for (int below : tetrahedron)
                if (heights[above] > 0 && heights[below] <= 0) found.add(zero(above, below, points, heights));
        return found;
    }

    private static double[] zero(int a, int b, double[][] points, double[] heights) {
        double part = heights[a] / (heights[a] - heights[b]);
        double[] point = new double[Facets.CORNER];
        Arrays.setAll(point, i -> points[a][i] + part * (points[b][i] - points[a][i]));
        return point;
    }

    /** Gathers triangles and segments. */
    private final class Drawing {
        private static final int CURVE_PIECES = 4;

        private final CellMap map = mesh.cellMap();
        private final DoubleList triangles = new DoubleList();
        private final DoubleList segments = new DoubleList();

        double[] point(int cell, double[] reference) {
            map.at(cell, reference);
            double value = values == null ? 0 : values.at(cell, reference);
            return new double[] {map.coordinate(0), map.coordinate(1), map.coordinate(2), value};
        }

        private double[] point(int cell, Vector reference) {
            return point(cell, new double[] {reference.x(), reference.y(), reference.z()});
        }

        void triangle(double[]... corners) {
            if (!Double.isFinite(corners[0][VALUE] + corners[1][VALUE] + corners[2][VALUE])) return;
            for (double[] corner : corners) for (double number : corner) triangles.add(number);
        }

        private void end(double[] point) {
            for (int axis = 0; axis < 3; axis++) segments.add(point[axis]);
        }

        /** A triangle of a reference cell, with its edges halved so many times. */
        void patch(int cell, Vector a, Vector b, Vector c, int halvings) {
            if (halvings == 0) {
                triangle(point(cell, a), point(cell, b), point(cell, c));
                return;
            }
            Vector ab = a.plus(b).times(0.5);
            Vector bc = b.plus(c).times(0.5);
            Vector ca = c.plus(a).times(0.5);
            patch(cell, a, ab, ca, halvings - 1);
            patch(cell, ab, b, bc, halvings - 1);
            patch(cell, ca, bc, c, halvings - 1);
            patch(cell, ab, bc, ca, halvings - 1);
        }

        /** The edge of a face that starts at its corner k. */
        void edge(Faces faces, int face, int k) {
            int cell = faces.cell(face, 0);
            Vector[] corners = corners(faces, face);
            int pieces = mesh.isCurved(cell) ? CURVE_PIECES : 1;
            Vector step = corners[(k + 1) % corners.length].minus(corners[k]).times(1.0 / pieces);
            for (int piece = 0; piece < pieces; piece++) {
                end(point(cell, corners[k].plus(step.times(piece))));
                end(point(cell, corners[k].plus(step.times(piece + 1))));
            }
        }

        /** The line along which the cut crosses a face. */
        void trace(int[] face, double[][] points, double[] heights) {
            for (int k = 0; k < face.length; k++) {
                int next = face[(k + 1) % face.length];
                if ((heights[face[k]] > 0) != (heights[next] > 0)) end(zero(face[k], next, points, heights));
            }
        }

        Facets facets() {
            return new Facets(triangles.toArray(), segments.toArray(), new double[0]);
        }
    }
}
