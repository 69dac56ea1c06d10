package eddy.mesh;

import eddy.core.Vector;
import eddy.core.internal.Require;
import eddy.plot.Picture;
import java.awt.Color;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/** Draws a mesh's edges. */
final class MeshPicture {
    /** The mesh itself, its faces, their lines and the path that is drawn. */
    private static final int BYTES_PER_CELL = 500;

    private static final int CURVE_PIECES = 6;
    /** Where the viewer of a 3D mesh stands, to match {@link #project}. */
    private static final Vector EYE = new Vector(0.4, 0.3, -1);

    private MeshPicture() {}

    static Picture of(Mesh mesh, boolean inside) {
        Cells cells = mesh.cells.withoutPeriods();
        if (cells.dimension() == 1) {
            double[] x = IntStream.range(0, mesh.vertexCount())
                    .mapToDouble(v -> mesh.vertex(v).x())
                    .toArray();
            double a = mesh.lower().x();
            double b = mesh.upper().x();
            return Picture.of(a, (a - b) / 40, b, (b - a) / 40)
                    .lines(List.of(new double[] {a, 0, b, 0}), Color.GRAY, 1)
                    .dots(x, new double[x.length], Color.BLACK);
        }
        Require.memory(
                "A picture of " + mesh.cellCount() + " cells", (inside ? BYTES_PER_CELL : 0.0) * mesh.cellCount());
        Faces faces = mesh.withoutPeriods().faces();
        BitSet outer = new BitSet();
        for (int f : faces.boundary()) outer.set(f);
        CellMap map = new CellMap(cells);
        List<double[]> thin = new ArrayList<>();
        List<double[]> thick = new ArrayList<>();
        for (int f = 0; f < faces.count(); f++) {
            boolean shown = cells.dimension() == 2
                    ? inside || outer.get(f)
                    : outer.get(f) && faces.areaVector(f).dot(EYE) > 0;
            if (!shown) continue;
            int[] corners = faces.corners(f, 0);
            for (int k = 0; k < (corners.length == 2 ? 1 : corners.length); k++) {
                (corners.length == 2 && outer.get(f) ? thick : thin)
                        .add(edge(cells, map, faces.cell(f, 0), corners[k], corners[(k + 1) % corners.length]));
            }
        }
        double[] box = {
            Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY, Double.NEGATIVE_INFINITY
        };
        for (double[] line : thick.isEmpty() ? thin : thick) {
            for (int i = 0; i < line.length; i++) {
                box[i % 2] = Math.min(box[i % 2], line[i]);
                box[2 + i % 2] = Math.max(box[2 + i % 2], line[i]);
            }
        }
        return Picture.of(box[0], box[1], box[2], box[3])
                .lines(thin, new Color(0x37536B), thin.size() > 5000 ? 0.3 : 0.7)
                .lines(thick, Color.BLACK, 1.2);
    }

    private static double[] edge(Cells cells, CellMap map, int cell, int from, int to) {
        int pieces = cells.isCurved(cell) ? CURVE_PIECES : 1;
        double[] line = new double[2 * pieces + 2];
        for (int i = 0; i <= pieces; i++) {
            project(
                    map.at(
                                    cell,
                                    cells.shapes()[cell].embed(
                                            new int[] {from, to}, new double[] {(double) i / pieces, 0, 0}, 1))
                            .point(),
                    line,
                    2 * i);
        }
        return line;
    }

    private static void project(Vector p, double[] line, int at) {
        line[at] = p.x() + EYE.x() * p.z();
        line[at + 1] = p.y() + EYE.y() * p.z();
    }
}
