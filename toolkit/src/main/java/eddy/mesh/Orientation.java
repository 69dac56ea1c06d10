package eddy.mesh;

import eddy.core.Vector;
import eddy.core.internal.IntList;
import eddy.core.internal.Parallel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** Turns cells the right way round, and gives each named line or surface inside a mesh one normal. */
final class Orientation {
    private Orientation() {}

    /** Mirrors the order of each inverted cell's vertices and nodes, in place. */
    static void turnInverted(Cells cells) {
        double[][] centres = Arrays.stream(Shape.values()).map(Shape::centre).toArray(double[][]::new);
        Parallel.range(cells.count(), 4096, (from, to) -> {
            CellMap map = new CellMap(cells);
            for (int c = from; c < to; c++)
                if (map.determinant(c, centres[cells.shapes()[c].ordinal()]) < 0) turn(cells, c);
        });
    }

    private static void turn(Cells cells, int c) {
        Shape shape = cells.shapes()[c];
        int[] old = Arrays.copyOfRange(cells.vertices(), cells.start()[c], cells.start()[c + 1]);
        for (int k = 0; k < old.length; k++) cells.vertices()[cells.start()[c] + k] = old[shape.mirror[k]];
        double[][] curved = cells.curved();
        if (curved == null || curved[c] == null) return;
        double[] before = curved[c].clone();
        for (int n = 0; n < shape.nodes.length; n++)
            System.arraycopy(before, 3 * shape.nodeOf(mirror(shape, shape.nodeVertices[n])), curved[c], 3 * n, 3);
    }

    private static int[] mirror(Shape shape, int[] corners) {
        return Arrays.stream(corners).map(v -> shape.mirror[v]).toArray();
    }

    /** Whether every cell is inverted. */
    static boolean isMirrored(Cells cells) {
        CellMap map = new CellMap(cells);
        return IntStream.range(0, cells.count()).allMatch(c -> map.determinant(c, cells.shapes()[c].centre()) < 0);
    }

    /** The mesh with these mirror images of its cells, whose curved nodes are reordered in place. */
    static Mesh mirrored(Mesh mesh, Cells images) {
        Cells cells = new Cells(
                images.dimension(),
                images.points(),
                images.shapes(),
                images.vertices().clone(),
                images.curved());
        turnInverted(cells);
        CellGeometry.check(cells);
        UnaryOperator<int[]> turned = sides -> Arrays.stream(sides)
                .map(s -> (s & ~7) + mirroredFace(cells.shapes()[s >> 3], s & 7))
                .toArray();
        Map<String, int[]> sides = new LinkedHashMap<>(mesh.sides);
        sides.replaceAll((name, group) -> turned.apply(group));
        List<Mesh.Twins> twins = mesh.twins.stream()
                .map(t -> new Mesh.Twins(turned.apply(t.from()), turned.apply(t.to()), t.joined()))
                .toList();
        return new Mesh(cells, sides, mesh.regions, twins);
    }

    private static int mirroredFace(Shape shape, int face) {
        int wanted = Shape.mask(mirror(shape, shape.faces[face]));
        return IntStream.range(0, shape.faces.length)
                .filter(k -> Shape.mask(shape.faces[k]) == wanted)
                .findFirst()
                .orElseThrow();
    }

    /** The faces that the first group to hold them names by their side 1. */
    static BitSet reversed(Faces faces, List<int[]> groups) {
        BitSet reversed = new BitSet();
        for (int g = groups.size() - 1; g >= 0; g--) {
            for (int side : groups.get(g)) {
                int face = faces.of(side >> 3, side & 7);
                reversed.set(face, faces.side(face) != side);
            }
        }
        return reversed;
    }

    /**
     * Changes a name's sides, in place, so that those inside the mesh lie on one side of their line or surface. The normal out
     * of them points out of a closed piece, and on the whole up the axis that an open piece faces most. Refinement keeps that.
     */
    static void align(Mesh mesh, int[] sides) {
        Faces faces = mesh.faces();
        int[] face = Arrays.stream(sides).map(s -> faces.of(s >> 3, s & 7)).toArray();
        int[] inner =
                Arrays.stream(face).filter(f -> !faces.isBoundary(f)).distinct().toArray();
        Map<Long, List<Integer>> atRidge = new HashMap<>();
        for (int f : inner)
            for (long ridge : ridges(faces, f))
                atRidge.computeIfAbsent(Math.abs(ridge), key -> new ArrayList<>())
                        .add(f);
        BitSet seen = new BitSet();
        BitSet reversed = new BitSet();
        for (int f : inner) {
            if (seen.get(f)) continue;
            int[] piece = spread(faces, f, atRidge, seen, reversed);
            if (direction(faces, piece, reversed) < 0) for (int member : piece) reversed.flip(member);
        }
        for (int i = 0; i < sides.length; i++) {
            int side = reversed.get(face[i]) ? 1 : 0;
            sides[i] = 8 * faces.cell(face[i], side) + faces.local(face[i], side);
        }
    }

    /** A code for each end or edge of a face, whose sign tells the direction in which the face runs through it. */
    private static long[] ridges(Faces faces, int face) {
        int[] v = faces.vertices(face);
        if (v.length < 3) return v.length == 1 ? new long[0] : new long[] {-(v[0] + 1L), v[1] + 1L};
        long[] codes = new long[v.length];
        for (int k = 0; k < v.length; k++) {
            long from = v[k], to = v[(k + 1) % v.length];
            codes[k] = from < to ? from << 32 | to : -(to << 32 | from);
        }
        return codes;
    }

    /** The faces that hang together with a first one, each reversed where it must be to agree with it. A branch ends a piece. */
    private static int[] spread(
            Faces faces, int first, Map<Long, List<Integer>> atRidge, BitSet seen, BitSet reversed) {
        IntList piece = new IntList();
        piece.add(first);
        seen.set(first);
        for (int i = 0; i < piece.size(); i++) {
            int f = piece.get(i);
            for (long ridge : ridges(faces, f)) {
                List<Integer> meeting = atRidge.getOrDefault(Math.abs(ridge), List.of());
                for (int other : meeting) {
                    if (meeting.size() != 2 || seen.get(other)) continue;
                    boolean sameWay = Arrays.stream(ridges(faces, other)).anyMatch(r -> r == ridge);
                    reversed.set(other, reversed.get(f) != sameWay);
                    seen.set(other);
                    piece.add(other);
                }
            }
        }
        return piece.toArray();
    }

    /** Positive if a piece's normal points the way that {@link #align} wants. */
    private static double direction(Faces faces, int[] piece, BitSet reversed) {
        Vector origin = faces.centre(piece[0]);
        Vector sum = new Vector(0, 0);
        double size = 0;
        double enclosed = 0;
        for (int f : piece) {
            Vector area = faces.areaVector(f).times(reversed.get(f) ? -1 : 1);
            sum = sum.plus(area);
            size += area.norm();
            enclosed += area.dot(faces.centre(f).minus(origin));
        }
        if (sum.norm() < 1e-6 * size) return enclosed;
        int axis = 0;
        for (int d = 1; d < 3; d++) if (Math.abs(sum.get(d)) > (1 + 1e-6) * Math.abs(sum.get(axis))) axis = d;
        return sum.get(axis);
    }
}
