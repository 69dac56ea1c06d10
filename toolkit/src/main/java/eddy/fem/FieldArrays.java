package eddy.fem;

import eddy.core.Vector;
import eddy.core.internal.Columns;
import eddy.core.internal.DoubleList;
import eddy.core.internal.IntList;
import eddy.linalg.Vectors;
import eddy.mesh.CellMap;
import eddy.mesh.Mesh;
import eddy.mesh.Shape;
import eddy.mesh.internal.Simplices;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Fields as plain arrays, for NumPy and CSV: their values at the vertices and the middles of the cells' edges and
 * faces, and the simplices between these points. A point occurs once, or where a field jumps, once for each of its
 * values.
 */
final class FieldArrays {
    /** Places and values that differ by less than this part of their range are the same. */
    private static final double SAME = 1e-10;

    private record Place(long x, long y, long z) {}

    private record Column(Field field, int component, double tolerance) {}

    private final Mesh mesh;
    private final CellMap map;
    private final Vector lower;
    private final double grain;
    private final List<Column> columns = new ArrayList<>();
    private final DoubleList points = new DoubleList();
    private final List<double[]> rows = new ArrayList<>();
    private final Map<Place, List<Integer>> rowsAt = new HashMap<>();

    private FieldArrays(Mesh mesh, Map<String, Field> fields) {
        this.mesh = mesh;
        map = mesh.cellMap();
        lower = mesh.lower();
        grain = SAME * mesh.upper().minus(lower).norm();
        for (Field field : fields.values()) {
            double tolerance = SAME * Vectors.maxNorm(field.values());
            for (int c = 0; c < width(field); c++) columns.add(new Column(field, c, tolerance));
        }
    }

    private static int width(Field field) {
        return field.space().single("A saved field").isVector() ? field.mesh().dimension() : 1;
    }

    static void save(String file, Mesh mesh, Map<String, Field> fields) {
        FieldArrays arrays = new FieldArrays(mesh, fields);
        int[] simplices = arrays.sample();
        Columns table = new Columns(arrays.rows.size())
                .vector("points", arrays.points.toArray(), mesh.dimension())
                .indices("cells", simplices, mesh.dimension() + 1);
        int first = 0;
        for (var named : fields.entrySet()) {
            int width = width(named.getValue());
            double[] values = new double[width * arrays.rows.size()];
            for (int row = 0; row < arrays.rows.size(); row++)
                System.arraycopy(arrays.rows.get(row), first, values, width * row, width);
            table.vector(named.getKey(), values, named.getValue().space().isVector() ? width : 0);
            first += width;
        }
        table.save(file);
    }

    private int[] sample() {
        Map<Shape, int[][]> cuts = new EnumMap<>(Shape.class);
        IntList simplices = new IntList();
        for (int cell = 0; cell < mesh.cellCount(); cell++) {
            double[][] nodes = mesh.shape(cell).sharedNodes();
            int[] rowOfNode = new int[nodes.length];
            for (int n = 0; n < nodes.length; n++) rowOfNode[n] = row(cell, nodes[n]);
            for (int[] simplex : cuts.computeIfAbsent(mesh.shape(cell), shape -> Simplices.of(shape, true)))
                for (int node : simplex) simplices.add(rowOfNode[node]);
        }
        return simplices.toArray();
    }

    private int row(int cell, double[] reference) {
        Vector point = map.at(cell, reference).point();
        double[] values = new double[columns.size()];
        for (int i = 0; i < values.length; i++) {
            Column column = columns.get(i);
            values[i] = column.field.mesh().equals(mesh)
                    ? column.field.value(column.component, cell, reference)
                    : column.field.valueOrNan(column.component, point.x(), point.y(), point.z());
        }
        Vector steps = point.minus(lower).times(1 / grain);
        Place place = new Place(Math.round(steps.x()), Math.round(steps.y()), Math.round(steps.z()));
        List<Integer> earlier = rowsAt.computeIfAbsent(place, key -> new ArrayList<>(1));
        for (int row : earlier) if (agree(rows.get(row), values)) return row;
        earlier.add(rows.size());
        rows.add(values);
        for (int axis = 0; axis < mesh.dimension(); axis++) points.add(point.get(axis));
        return rows.size() - 1;
    }

    private boolean agree(double[] a, double[] b) {
        for (int i = 0; i < a.length; i++) if (Math.abs(a[i] - b[i]) > columns.get(i).tolerance) return false;
        return true;
    }
}
