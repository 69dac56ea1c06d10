package eddy.mesh;

import eddy.core.EddyException;
import eddy.core.internal.DoubleList;
import eddy.core.internal.IntList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;

/** A part of a mesh as a mesh of its own. */
final class Submesh {
    private Submesh() {}

    static Mesh of(Mesh mesh, int[] kept, String cutName) {
        if (kept.length == 0)
            throw new EddyException(
                    "No cell passes the test, so the mesh would be empty. It is applied to the cells' centroids.");
        Cells cells = mesh.cells;
        int[] cellNumber = new int[cells.count()];
        int[] vertexNumber = new int[mesh.vertexCount()];
        Arrays.fill(cellNumber, -1);
        Arrays.fill(vertexNumber, -1);
        DoubleList points = new DoubleList();
        IntList vertices = new IntList();
        for (int i = 0; i < kept.length; i++) {
            cellNumber[kept[i]] = i;
            for (int k = 0; k < mesh.shape(kept[i]).vertexCount(); k++) {
                int v = cells.vertex(kept[i], k);
                if (vertexNumber[v] < 0) {
                    vertexNumber[v] = points.size() / 3;
                    for (int d = 0; d < 3; d++) points.add(cells.points()[3 * v + d]);
                }
                vertices.add(vertexNumber[v]);
            }
        }
        double[][] all = cells.curved();
        double[][] curved =
                all == null ? null : Arrays.stream(kept).mapToObj(c -> all[c]).toArray(double[][]::new);
        UnaryOperator<int[]> renumber = sides -> Arrays.stream(sides)
                .filter(s -> cellNumber[s >> 3] >= 0)
                .map(s -> 8 * cellNumber[s >> 3] + (s & 7))
                .toArray();
        Faces faces = mesh.faces();
        IntList cut = new IntList();
        for (int f : faces.interior()) {
            for (int side = 0; side < 2; side++)
                if (cellNumber[faces.cell(f, 1 - side)] < 0) cut.add(8 * faces.cell(f, side) + faces.local(f, side));
        }
        for (int side : mesh.sides.getOrDefault(cutName, new int[0])) cut.add(side);
        Map<String, int[]> sides = new LinkedHashMap<>(mesh.sides);
        sides.put(cutName, cut.toArray());
        // A named line inside the mesh keeps its name where it becomes a boundary, whichever side stays.
        sides.replaceAll((name, group) -> Arrays.stream(group)
                .map(s -> cellNumber[s >> 3] >= 0 ? s : opposite(faces, s))
                .toArray());
        sides.replaceAll((name, group) -> renumber.apply(group));
        sides.values().removeIf(group -> group.length == 0);
        Map<String, int[]> regions = new LinkedHashMap<>(mesh.regions);
        regions.replaceAll((name, group) ->
                Arrays.stream(group).map(c -> cellNumber[c]).filter(c -> c >= 0).toArray());
        regions.values().removeIf(group -> group.length == 0);
        Shape[] shapes = Arrays.stream(kept).mapToObj(mesh::shape).toArray(Shape[]::new);
        List<Mesh.Twins> twins = mesh.twins.stream()
                .map(t -> new Mesh.Twins(renumber.apply(t.from()), renumber.apply(t.to()), t.joined()))
                .toList();
        return new Mesh(
                new Cells(cells.dimension(), points.toArray(), shapes, vertices.toArray(), curved),
                sides,
                regions,
                twins);
    }

    /** The other side of a side's face, or on the boundary itself. */
    private static int opposite(Faces faces, int side) {
        int face = faces.of(side >> 3, side & 7);
        int other = faces.side(face) == side && !faces.isBoundary(face) ? 1 : 0;
        return 8 * faces.cell(face, other) + faces.local(face, other);
    }
}
