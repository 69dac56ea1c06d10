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
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Writes a mesh with its names as Gmsh 2.2 text, the version that most programs read. Users call {@link Mesh#save}. */
public final class GmshWriter {
    /**
     * The group of the cells that are in no region. Gmsh would drop them when it saves the mesh again; Eddy reads no
     * such region.
     */
    static final String NO_REGION = "(no region)";

    private final Mesh mesh;
    private final Map<List<Integer>, Integer> entities = new HashMap<>();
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
        Map<Integer, List<Integer>> groupsOfFace = new TreeMap<>();
        for (String name : mesh.boundaryNames()) {
            int tag = group(d - 1, name);
            for (int f : mesh.boundary(name))
                groupsOfFace.computeIfAbsent(f, key -> new ArrayList<>()).add(tag);
        }
        groupsOfFace.forEach(
                (f, tags) -> elements(mesh.faces().cell(f, 0), mesh.faces().corners(f, 0), d - 1, tags));
        Map<Integer, BitSet> regions = new LinkedHashMap<>();
        BitSet rest = new BitSet();
        rest.set(0, mesh.cellCount());
        for (String name : mesh.regionNames())
            regions.put(group(d, name), Arrays.stream(mesh.region(name)).collect(BitSet::new, BitSet::set, BitSet::or));
        regions.values().forEach(rest::andNot);
        if (!rest.isEmpty()) regions.put(group(d, NO_REGION), rest);
        for (int c = 0; c < mesh.cellCount(); c++) {
            int cell = c;
            List<Integer> tags = regions.keySet().stream()
                    .filter(tag -> regions.getOrDefault(tag, rest).get(cell))
                    .toList();
            elements(c, mesh.shape(c).sharedEntities(d)[0], d, tags);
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

    /**
     * The format repeats an element for each of its groups. Gmsh gives groups to entities, so each set of groups is
     * one.
     */
    private void elements(int cell, int[] corners, int dimension, List<Integer> tags) {
        int entity = entities.computeIfAbsent(tags, key -> entities.size() + 1);
        for (int tag : tags) element(cell, corners, dimension, tag, entity);
    }

    private void element(int cell, int[] corners, int dimension, int tag, int entity) {
        Shape shape = Shape.of(dimension, corners.length);
        int code = CellType.gmshCode(shape, curved);
        elements.append(++elementCount)
                .append(' ')
                .append(code)
                .append(" 2 ")
                .append(tag)
                .append(' ')
                .append(entity);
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
