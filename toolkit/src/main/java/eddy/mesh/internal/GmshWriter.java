package eddy.mesh.internal;

import eddy.core.EddyException;
import eddy.core.Vector;
import eddy.core.internal.Output;
import eddy.mesh.Mesh;
import eddy.mesh.Shape;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Writes a mesh with its names as Gmsh 2.2 text, the version that most programs read. Users call {@link Mesh#save}. */
public final class GmshWriter {
    private final Mesh mesh;
    private final boolean curved;
    private final StringBuilder nodes = new StringBuilder();
    private final StringBuilder elements = new StringBuilder();
    private final List<String> names = new ArrayList<>();
    private final Map<List<Integer>, Integer> middles = new HashMap<>();
    private final Map<Shape, CellType> types = new EnumMap<>(Shape.class);
    private int elementCount;

    private GmshWriter(Mesh mesh) {
        this.mesh = mesh;
        curved = IntStream.range(0, mesh.cellCount()).anyMatch(mesh::isCurved);
    }

    /** Writes the file. */
    public static void save(Mesh mesh, String file) {
        if (!Output.extension(file).equals("msh"))
            throw new EddyException("Cannot save a mesh as \"" + file
                    + "\". End the name in .msh; for ParaView, save a field as .vtu.");
        Output.write(Path.of(file), new GmshWriter(mesh).text());
    }

    private String text() {
        int d = mesh.dimension();
        for (int v = 0; v < mesh.vertexCount(); v++) node(v + 1, mesh.vertex(v));
        for (String name : mesh.boundaryNames()) {
            int tag = group(d - 1, name);
            for (int f : mesh.boundary(name))
                element(mesh.faces().cell(f, 0), mesh.faces().corners(f, 0), d - 1, tag);
        }
        Map<Integer, BitSet> regions = new LinkedHashMap<>();
        for (String name : mesh.regionNames())
            regions.put(group(d, name), Arrays.stream(mesh.region(name)).collect(BitSet::new, BitSet::set, BitSet::or));
        for (int c = 0; c < mesh.cellCount(); c++) {
            int before = elementCount;
            for (var region : regions.entrySet())
                if (region.getValue().get(c)) element(c, mesh.shape(c).entities(d)[0], d, region.getKey());
            if (elementCount == before) element(c, mesh.shape(c).entities(d)[0], d, 0);
        }
        return "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$PhysicalNames\n" + names.size() + "\n" + String.join("", names)
                + "$EndPhysicalNames\n$Nodes\n" + (mesh.vertexCount() + middles.size()) + "\n" + nodes
                + "$EndNodes\n$Elements\n" + elementCount + "\n" + elements + "$EndElements\n";
    }

    private int group(int dimension, String name) {
        if (name.matches("(?s).*[\"\\r\\n].*"))
            throw new EddyException(
                    "Gmsh cannot store the name " + name + ", which holds a quote or a line break. Rename it.");
        names.add(dimension + " " + (names.size() + 1) + " \"" + name + "\"\n");
        return names.size();
    }

    private int node(int tag, Vector p) {
        nodes.append(tag)
                .append(' ')
                .append(p.x())
                .append(' ')
                .append(p.y())
                .append(' ')
                .append(p.z())
                .append('\n');
        return tag;
    }

    private void element(int cell, int[] corners, int dimension, int tag) {
        Shape shape = Shape.of(dimension, corners.length);
        int code = CellType.gmshCode(shape, curved);
        elements.append(++elementCount)
                .append(' ')
                .append(code)
                .append(" 2 ")
                .append(tag)
                .append(' ')
                .append(Math.max(1, tag));
        for (int n : types.computeIfAbsent(shape, key -> CellType.gmsh(code, EddyException::new))
                .nodes()) {
            elements.append(' ')
                    .append(
                            n < corners.length
                                    ? mesh.vertexOf(cell, corners[n]) + 1
                                    : middle(
                                            cell,
                                            Arrays.stream(shape.nodeVertices(n))
                                                    .map(v -> corners[v])
                                                    .toArray()));
        }
        elements.append('\n');
    }

    private int middle(int cell, int[] ends) {
        int n = mesh.shape(cell).nodeOf(ends);
        int next = mesh.vertexCount() + middles.size() + 1;
        return middles.computeIfAbsent(
                Arrays.stream(ends)
                        .map(v -> mesh.vertexOf(cell, v))
                        .sorted()
                        .boxed()
                        .toList(),
                key -> node(next, new Vector(mesh.node(cell, n, 0), mesh.node(cell, n, 1), mesh.node(cell, n, 2))));
    }
}
