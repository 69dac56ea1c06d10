package eddy.mesh.internal;

import eddy.core.Vector;
import eddy.core.internal.IntList;
import eddy.core.internal.Text;
import eddy.mesh.MeshBuilder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/** Gmsh's formats 2.2, 4.0 and 4.1, as text or binary. */
final class Gmsh {
    private record Group(int dimension, long tag) {}

    private final Scanner in;
    private final MeshBuilder builder = new MeshBuilder();
    private final Map<Group, String> names = new LinkedHashMap<>();
    private final Map<Group, long[]> physicalOfEntity = new HashMap<>();
    private final Map<Group, IntList> members = new LinkedHashMap<>();
    private final Map<Long, CellType> types = new HashMap<>();
    /** Version 2 repeats a cell for each of its groups. */
    private final Map<Integer, Long> firstGroup = new HashMap<>();

    private final Map<List<Integer>, Integer> cellsByNodes = new HashMap<>();
    private final List<int[]> cellNodes = new ArrayList<>();
    private final Map<Long, Integer> farTags = new HashMap<>();
    private int[] nearTags = new int[0];
    private final Map<Group, Long> partitionOfEntity = new HashMap<>();
    private final boolean[] severalGroups = new boolean[4];
    private long partitionCount;
    private int indexed;
    private double version;
    private int sizeBytes = 4;
    private boolean binary;

    Gmsh(Scanner in) {
        this.in = in;
    }

    MeshBuilder read() {
        while (in.hasMore()) {
            String section = in.word();
            if (section.equals("$NOD")) throw in.error("Gmsh format 1 is not read. Save the mesh with -format msh41");
            if (!section.startsWith("$"))
                throw in.error("expected a section such as $Nodes but found \"" + section + "\"");
            in.line();
            switch (section) {
                case "$MeshFormat" -> format();
                case "$PhysicalNames" -> physicalNames();
                case "$Entities" -> entities(false);
                case "$PartitionedEntities" -> partitions();
                case "$Nodes" -> nodes(false);
                case "$ParametricNodes" -> nodes(true);
                case "$Elements" -> elements();
                case "$Periodic" -> periodic();
                default -> in.skipTo("$End" + section.substring(1));
            }
            in.binary = false;
            in.expect("$End" + section.substring(1));
        }
        names.keySet().forEach(this::name);
        List.copyOf(members.keySet()).forEach(this::name);
        CellType.warnOfReduction(in.file, types.values());
        return builder;
    }

    /** A group without a name goes by its number. */
    private void name(Group group) {
        IntList cells = members.remove(group);
        if (cells != null && !GmshWriter.NO_REGION.equals(names.get(group)))
            for (int cell : cells.toArray()) builder.name(cell, names.getOrDefault(group, Long.toString(group.tag)));
    }

    private void format() {
        version = in.real();
        binary = in.integer(4) == 1;
        long size = in.integer(4);
        if (version < 2 || version > 4.1 || (version > 2.2 && version < 4))
            throw in.error("Gmsh format " + Text.number(version) + " is not known. Save the mesh with -format msh41");
        sizeBytes = version < 4 || size == 4 ? 4 : 8;
        if (!binary) return;
        in.line();
        in.binary = true;
        if (in.integer(4) != 1) in.bigEndian();
    }

    private void physicalNames() {
        for (int n = in.count(4); n > 0; n--) {
            Group group = new Group((int) in.integer(4), in.integer(4));
            String name = in.line().replaceAll("^\"|\"$", "");
            if (!name.isEmpty()) names.put(group, name);
        }
    }

    private void entities(boolean partitioned) {
        in.binary = binary;
        int[] counts = {in.count(sizeBytes), in.count(sizeBytes), in.count(sizeBytes), in.count(sizeBytes)};
        for (int d = 0; d < 4; d++) {
            for (int n = 0; n < counts[d]; n++) {
                long tag = in.integer(4);
                // A border between partitions has the groups of the entity that it cuts, which are of a higher
                // dimension.
                boolean isBorder = partitioned && in.integer(4) != d;
                if (partitioned) {
                    in.integer(4);
                    long[] partitions = tags();
                    if (!isBorder && partitions.length == 1) partitionOfEntity.put(new Group(d, tag), partitions[0]);
                }
                for (int i = d == 0 && version > 4 ? 3 : 6; i > 0; i--) in.real();
                long[] physical = Arrays.stream(tags()).map(Math::abs).toArray();
                if (!isBorder) physicalOfEntity.put(new Group(d, tag), physical);
                if (d > 0) tags();
            }
        }
    }

    private void partitions() {
        in.binary = binary;
        partitionCount = in.integer(sizeBytes);
        List<Long> ghosts = new ArrayList<>();
        for (int n = in.count(sizeBytes); n > 0; n--) {
            ghosts.add(in.integer(4));
            in.integer(4);
        }
        entities(true);
        partitionOfEntity.keySet().removeIf(entity -> ghosts.contains(entity.tag));
    }

    private long[] tags() {
        return IntStream.range(0, in.count(sizeBytes))
                .mapToLong(i -> in.integer(4))
                .toArray();
    }

    /** Reads a section's head, and returns its number of blocks. */
    private int blocks() {
        in.binary = binary;
        int blocks = in.count(sizeBytes);
        for (int i = version > 4 ? 3 : 1; i > 0; i--) in.integer(sizeBytes);
        return blocks;
    }

    private Group entity() {
        long first = in.integer(4);
        long second = in.integer(4);
        return version > 4 ? new Group((int) first, second) : new Group((int) second, first);
    }

    private int tagBytes() {
        return version > 4 ? sizeBytes : 4;
    }

    private void nodes(boolean parametric) {
        if (version < 4) {
            int count = in.count(4);
            in.line();
            in.binary = binary;
            for (; count > 0; count--) {
                node(in.integer(4), 0);
                if (!parametric) continue;
                // A node on a curve or a surface has its parameters after the entity's dimension and tag.
                long dimension = in.integer(4);
                in.integer(4);
                for (long i = dimension % 3; i > 0; i--) in.real();
            }
            return;
        }
        for (int block = blocks(); block > 0; block--) {
            int dimension = entity().dimension;
            int parameters = in.integer(4) == 0 ? 0 : dimension;
            int count = in.count(sizeBytes);
            long[] tags = version > 4
                    ? IntStream.range(0, count)
                            .mapToLong(i -> in.integer(sizeBytes))
                            .toArray()
                    : new long[0];
            for (int i = 0; i < count; i++) node(version > 4 ? tags[i] : in.integer(4), parameters);
        }
    }

    private void node(long tag, int parameters) {
        Vector place = in.point(3);
        for (int i = 0; i < parameters; i++) in.real();
        if (find(tag) >= 0) throw in.error("node " + tag + " is listed twice");
        int number = builder.node(place);
        if (tag < 0 || tag > 8L * number + 100_000) {
            farTags.put(tag, number);
            return;
        }
        if (tag >= nearTags.length) nearTags = Arrays.copyOf(nearTags, (int) (2 * tag + 1));
        nearTags[(int) tag] = number + 1;
    }

    private int find(long tag) {
        return tag >= 0 && tag < nearTags.length && nearTags[(int) tag] > 0
                ? nearTags[(int) tag] - 1
                : farTags.isEmpty() ? -1 : farTags.getOrDefault(tag, -1);
    }

    /** Version 4.0's binary links are passed over. */
    private void periodic() {
        if (binary && version == 4) {
            in.skipTo("$EndPeriodic");
            return;
        }
        in.binary = binary && version > 4;
        for (int link = in.count(sizeBytes); link > 0; link--) {
            int dimension = (int) in.integer(4);
            in.integer(4);
            in.integer(4);
            int affine = version > 4 ? in.count(sizeBytes) : in.startsWith("Affine") ? 16 : 0;
            if (version <= 4 && affine > 0) in.word();
            double[] map =
                    IntStream.range(0, affine).mapToDouble(i -> in.real()).toArray();
            if (affine == 16 && Math.abs(map[0] + map[5] + map[10] - 3) < 1e-9)
                builder.link(dimension, new Vector(map[3], map[7], map[11]));
            for (int pairs = in.count(sizeBytes), i = 0; i < pairs; i++) {
                int image = find(in.integer(sizeBytes));
                int original = find(in.integer(sizeBytes));
                if (i == 0 && affine == 0 && image >= 0 && original >= 0)
                    builder.link(dimension, builder.place(image).minus(builder.place(original)));
            }
        }
    }

    private void elements() {
        if (version < 4) {
            oldElements();
            return;
        }
        Set<Long> partitions = new HashSet<>();
        for (int block = blocks(); block > 0; block--) {
            Group entity = entity();
            long[] physical = physicalOfEntity.getOrDefault(entity, new long[0]);
            if (partitionOfEntity.containsKey(entity)) partitions.add(partitionOfEntity.get(entity));
            CellType type = type(in.integer(4));
            for (int n = in.count(sizeBytes); n > 0; n--) {
                in.integer(tagBytes());
                int[] nodes = nodesOf(type);
                // What was repeated in a file of version 2 stays so when Gmsh converts it.
                int cell = physical.length < 2
                        ? type.addTo(builder, nodes)
                        : cellsByNodes.computeIfAbsent(key(nodes), key -> type.addTo(builder, nodes));
                for (long tag : physical) join(type, tag, cell);
            }
        }
        if (partitionCount > 1 && partitions.size() <= 1)
            throw in.error("the file holds one of " + partitionCount
                    + " partitions. Save all in one file, without Mesh.PartitionSplitMeshFiles");
    }

    private void oldElements() {
        int left = in.count(4);
        in.line();
        in.binary = binary;
        while (left > 0) {
            if (!binary) in.integer(4);
            CellType type = type(in.integer(4));
            int run = binary ? Math.max(1, in.count(4)) : 1;
            int tagCount = in.count(4);
            for (; run > 0; run--, left--) {
                if (binary) in.integer(4);
                long physical = tagCount > 0 ? in.integer(4) : 0;
                for (int i = 1; i < tagCount; i++) in.integer(4);
                int cell = oldCell(type, physical, nodesOf(type));
                if (physical != 0) join(type, Math.abs(physical), cell);
            }
        }
    }

    /** A cell can be a repeat only once its dimension has a second group, so only then are cells looked up. */
    private int oldCell(CellType type, long physical, int[] nodes) {
        int dimension = type.shape().dimension();
        severalGroups[dimension] |= firstGroup.computeIfAbsent(dimension, key -> physical) != physical;
        if (severalGroups[dimension] && dimension > 1) {
            for (int c = indexed; c < cellNodes.size(); c++) cellsByNodes.putIfAbsent(key(cellNodes.get(c)), c);
            indexed = cellNodes.size();
            Integer known = cellsByNodes.get(key(nodes));
            if (known != null) return known;
        }
        cellNodes.add(nodes);
        return type.addTo(builder, nodes);
    }

    private static List<Integer> key(int[] nodes) {
        return Arrays.stream(nodes).sorted().boxed().toList();
    }

    private void join(CellType type, long physical, int cell) {
        members.computeIfAbsent(new Group(type.shape().dimension(), physical), key -> new IntList())
                .add(cell);
    }

    private int[] nodesOf(CellType type) {
        int[] nodes = new int[type.nodes().length];
        for (int k : type.nodes()) {
            long tag = in.integer(tagBytes());
            nodes[k] = find(tag);
            if (nodes[k] < 0) throw in.error("an element uses node " + tag + ", which the file does not list");
        }
        return nodes;
    }

    private CellType type(long code) {
        return types.computeIfAbsent(code, key -> CellType.gmsh(key, in::error));
    }
}
