package eddy.fem;

import eddy.core.internal.IntList;
import eddy.mesh.Faces;
import eddy.mesh.Mesh;
import eddy.mesh.Quadrature;
import eddy.mesh.Shape;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Cells, or faces with the cells on their sides, that share their reference geometry. The corners are a face's
 * vertices in each side's cell; a batch of cells has none.
 */
record Batch(int[][] cells, int[][] corners, int[] faces) {
    int size() {
        return cells[0].length;
    }

    /** A number that batches share if they can share a quadrature rule. */
    long kind(Mesh mesh) {
        long kind = mesh.isCurved(cells[0][0]) ? 2 : 1;
        for (int[] side : cells) kind = 8 * kind + mesh.shape(side[0]).ordinal();
        for (int[] side : corners) for (int corner : side) kind = 8 * kind + corner;
        return kind;
    }

    /** Where the rule's points lie in the reference cell of one side. */
    double[][] points(Mesh mesh, Quadrature rule, int side) {
        if (corners.length == 0) return rule.points();
        return Arrays.stream(rule.points())
                .map(p -> mesh.shape(cells[side][0]).embed(corners[side], p, mesh.dimension() - 1))
                .toArray(double[][]::new);
    }

    /** The shape that is integrated over. */
    Shape shape(Mesh mesh) {
        return corners.length == 0 ? mesh.shape(cells[0][0]) : Shape.of(mesh.dimension() - 1, corners[0].length);
    }

    static List<Batch> of(Mesh mesh, Leaves.Measure measure, int lanes) {
        String[] names = measure.names().toArray(String[]::new);
        return switch (measure.place()) {
            case CELLS ->
                ofCells(
                        mesh,
                        names.length == 0
                                ? mesh.nearbyOrder()
                                : Arrays.stream(names)
                                        .flatMapToInt(n -> Arrays.stream(mesh.region(n)))
                                        .sorted()
                                        .distinct()
                                        .toArray(),
                        lanes);
            case POINT -> List.of(ofCells(new int[] {measure.locate(mesh).cell()}));
            case BOUNDARY -> ofFaces(mesh, mesh.boundary(names), mesh.reversed(names), 1, lanes);
            case INTERIOR ->
                ofFaces(
                        mesh,
                        names.length == 0
                                ? mesh.faces().interior()
                                : Arrays.stream(mesh.boundary(names))
                                        .filter(f -> !mesh.faces().isBoundary(f))
                                        .toArray(),
                        mesh.reversed(names),
                        2,
                        lanes);
        };
    }

    private static List<Batch> ofCells(Mesh mesh, int[] cells, int lanes) {
        List<Batch> batches = new ArrayList<>();
        IntList[] open =
                Stream.generate(IntList::new).limit(2L * Shape.values().length).toArray(IntList[]::new);
        for (int from = 0; from < cells.length; ) {
            int kind = kind(mesh, cells[from]);
            IntList group = open[kind];
            int to = endOfKind(mesh, cells, from, Math.min(cells.length, from + lanes - group.size()));
            if (to - from == lanes) batches.add(ofCells(Arrays.copyOfRange(cells, from, to)));
            else for (int i = from; i < to; i++) group.add(cells[i]);
            from = to;
            if (group.size() < lanes) continue;
            batches.add(ofCells(group.toArray()));
            group.clear();
        }
        for (IntList group : open) if (group.size() > 0) batches.add(ofCells(group.toArray()));
        return batches;
    }

    private static Batch ofCells(int[] cells) {
        return new Batch(new int[][] {cells}, new int[0][], new int[0]);
    }

    private static int kind(Mesh mesh, int cell) {
        return 2 * mesh.shape(cell).ordinal() + (mesh.isCurved(cell) ? 1 : 0);
    }

    private static int endOfKind(Mesh mesh, int[] cells, int from, int limit) {
        int kind = kind(mesh, cells[from]);
        int to = from + 1;
        while (to < limit && kind(mesh, cells[to]) == kind) to++;
        return to;
    }

    /** Batches of faces with the cells on one side or both. A reversed face is seen from its side 1. */
    static List<Batch> ofFaces(Mesh mesh, int[] chosen, BitSet reversed, int sides, int lanes) {
        Faces faces = mesh.faces();
        List<Batch> batches = new ArrayList<>();
        Map<Long, IntList> open = new LinkedHashMap<>();
        Consumer<IntList> close = group -> {
            int[] own = group.toArray();
            if (own.length == 0) return;
            batches.add(new Batch(
                    IntStream.range(0, sides)
                            .mapToObj(s -> Arrays.stream(own)
                                    .map(f -> faces.cell(f, reversed.get(f) ? 1 - s : s))
                                    .toArray())
                            .toArray(int[][]::new),
                    IntStream.range(0, sides)
                            .mapToObj(s -> corners(faces, own[0], s, reversed.get(own[0])))
                            .toArray(int[][]::new),
                    own));
            group.clear();
        };
        for (int f : chosen) {
            long key = 1;
            for (int s = 0; s < sides; s++) {
                key = 8 * key
                        + mesh.shape(faces.cell(f, reversed.get(f) ? 1 - s : s)).ordinal();
                for (int corner : corners(faces, f, s, reversed.get(f))) key = 8 * key + corner;
            }
            IntList group = open.computeIfAbsent(key, k -> new IntList());
            group.add(f);
            if (group.size() == lanes) close.accept(group);
        }
        open.values().forEach(close);
        return batches;
    }

    private static int[] corners(Faces faces, int face, int side, boolean reversed) {
        if (!reversed) return faces.corners(face, side);
        int[] corners = faces.corners(face, 1 - side);
        return IntStream.range(0, corners.length)
                .map(k -> corners[corners.length - 1 - k])
                .toArray();
    }
}
