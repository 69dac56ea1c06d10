package eddy.mesh;

import eddy.core.EddyException;
import eddy.core.internal.DoubleList;
import eddy.core.internal.IntList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Refines some cells and leaves hanging nodes beside them. Cells that touch differ by one level at most, so a node hangs on
 * nodes that do not.
 */
final class LocalRefinement {
    /** The vertex in the middle of each set of vertices, and pairs of sides: a fine one, then the coarse one that holds it. */
    record Hanging(Map<Set<Integer>, Integer> middles, int[] pairs) {
        static final Hanging NONE = new Hanging(Map.of(), new int[0]);
    }

    private final Mesh mesh;
    private final Cells cells;
    private final Map<Set<Integer>, Integer> middles;

    private LocalRefinement(Mesh mesh) {
        this.mesh = mesh;
        cells = mesh.cells;
        middles = new HashMap<>(mesh.hanging.middles);
    }

    static Mesh of(Mesh mesh, IntPredicate chosen) {
        if (!mesh.periods().isEmpty())
            throw new EddyException(
                    "A periodic mesh cannot be refined locally. Use refined() for all of it, or grade it with mapped(...).");
        LocalRefinement r = new LocalRefinement(mesh);
        BitSet marked = new BitSet();
        IntStream.range(0, mesh.cellCount()).filter(chosen).forEach(marked::set);
        r.balance(marked);
        return r.refine(marked);
    }

    private static Set<Integer> key(Cells cells, int cell, int[] corners) {
        return Arrays.stream(corners).mapToObj(v -> cells.vertex(cell, v)).collect(Collectors.toUnmodifiableSet());
    }

    /** Also marks each cell on which a vertex of a marked one hangs. */
    private void balance(BitSet marked) {
        for (int before = -1; before < marked.cardinality() && !middles.isEmpty(); ) {
            before = marked.cardinality();
            BitSet touched = new BitSet();
            marked.stream()
                    .flatMap(c -> Arrays.stream(cells.vertices(), cells.start()[c], cells.start()[c + 1]))
                    .forEach(touched::set);
            for (int c = marked.nextClearBit(0); c < cells.count(); c = marked.nextClearBit(c + 1)) {
                Shape shape = cells.shapes()[c];
                for (int n = shape.vertexCount(); n < shape.nodes.length; n++) {
                    Integer middle = middles.get(key(cells, c, shape.nodeVertices[n]));
                    if (middle != null && touched.get(middle)) marked.set(c);
                }
            }
        }
    }

    /** Takes the marked cells' children from the uniform refinement. The first child has its parent's number. */
    private Mesh refine(BitSet marked) {
        Mesh all = Refinement.of(mesh);
        int n = cells.count();
        int others = (1 << cells.dimension()) - 1;
        IntUnaryOperator parent = c -> c < n ? c : (c - n) / others;
        int[] kept = IntStream.range(0, all.cellCount())
                .filter(c -> c < n || marked.get(parent.applyAsInt(c)))
                .toArray();
        DoubleList points = new DoubleList();
        for (double x : cells.points()) points.add(x);
        IntList vertices = new IntList();
        Shape[] shapes = new Shape[kept.length];
        double[][] curved = new double[kept.length][];
        for (int i = 0; i < kept.length; i++) {
            int c = kept[i];
            int p = parent.applyAsInt(c);
            Shape shape = cells.shapes()[p];
            shapes[i] = shape;
            double[][] bent = (marked.get(p) ? all.cells : cells).curved();
            if (bent != null) curved[i] = bent[c];
            for (int k = 0; k < shape.vertexCount(); k++) {
                int node = marked.get(p) ? shape.children[c < n ? 0 : (c - n) % others + 1][k] : k;
                vertices.add(
                        node < shape.vertexCount()
                                ? cells.vertex(p, node)
                                : middles.computeIfAbsent(key(cells, p, shape.nodeVertices[node]), ends -> {
                                    for (int d = 0; d < 3; d++) points.add(cells.node(p, node, d));
                                    return points.size() / 3 - 1;
                                }));
            }
        }
        Map<String, int[]> sides = new LinkedHashMap<>();
        all.sides.forEach((name, fine) -> sides.put(
                name,
                IntStream.concat(
                                Arrays.stream(mesh.sides.get(name)).filter(s -> !marked.get(s >> 3)),
                                Arrays.stream(fine)
                                        .filter(s -> marked.get(parent.applyAsInt(s >> 3)))
                                        .map(s -> 8 * Arrays.binarySearch(kept, s >> 3) + (s & 7)))
                        .toArray()));
        Map<String, int[]> regions = new LinkedHashMap<>();
        all.regions.forEach((name, fine) -> regions.put(
                name,
                Arrays.stream(fine)
                        .map(c -> Arrays.binarySearch(kept, c))
                        .filter(c -> c >= 0)
                        .toArray()));
        Cells refined = new Cells(
                cells.dimension(),
                points.toArray(),
                shapes,
                vertices.toArray(),
                cells.curved() == null ? null : curved);
        return new Mesh(refined, sides, regions, List.of(), hanging(refined));
    }

    /** Pairs each side that has no neighbour with those that are its parts, and forgets the middles that hang no more. */
    private Hanging hanging(Cells refined) {
        Faces faces = new Mesh(refined, Map.of(), Map.of(), List.of()).faces();
        Map<Set<Integer>, Integer> single = new LinkedHashMap<>();
        for (int f : faces.boundary()) single.put(key(refined, faces.cell(f, 0), faces.corners(f, 0)), faces.side(f));
        Map<Set<Integer>, Integer> left = new HashMap<>();
        IntList pairs = new IntList();
        for (int side : refined.dimension() == 1 ? List.<Integer>of() : single.values()) {
            int[] corners = refined.shapes()[side >> 3].faces[side & 7];
            Shape face = Shape.of(refined.dimension() - 1, corners.length);
            int[] nodes = new int[face.nodes.length];
            for (int k = 0; k < nodes.length; k++) {
                Set<Integer> ends = key(
                        refined,
                        side >> 3,
                        Arrays.stream(face.nodeVertices[k]).map(v -> corners[v]).toArray());
                nodes[k] = k < corners.length ? ends.iterator().next() : middles.getOrDefault(ends, -1);
                if (k >= corners.length && nodes[k] >= 0) left.put(ends, nodes[k]);
            }
            for (int[] child : face.children) {
                Integer part =
                        single.get(Arrays.stream(child).mapToObj(k -> nodes[k]).collect(Collectors.toSet()));
                if (part == null) continue;
                pairs.add(part);
                pairs.add(side);
            }
        }
        return pairs.size() == 0 ? Hanging.NONE : new Hanging(left, pairs.toArray());
    }
}
