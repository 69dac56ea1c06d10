package eddy.mesh;

import eddy.core.EddyException;
import eddy.core.Vector;
import eddy.core.internal.IntList;
import eddy.core.internal.Internal;
import eddy.core.internal.Parallel;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The faces of a mesh: points in 1D, edges in 2D. Side 0 of a face is the cell that its normal points out of; a
 * boundary face has no side 1. Periodic twins are one interior face, which lies where side 0 is. Every array that
 * it gives is a copy.
 */
public final class Faces {
    private final Cells cells;
    private final Entities entities;
    /** 8 cell + local face, for each side of each face. */
    private final int[] sides;

    private final int[] boundary;
    private final int[] hanging;
    private volatile double @Nullable [] measures;

    Faces(Cells cells, Entities entities, int[] hangingSides) {
        this.cells = cells;
        this.entities = entities;
        sides = new int[2 * entities.count()];
        Arrays.fill(sides, -1);
        Parallel.inOrder(cells.count(), (c, worker) -> attach(c));
        hanging =
                Arrays.stream(hangingSides).map(s -> entities.of(s >> 3, s & 7)).toArray();
        boundary = findBoundary();
    }

    private void attach(int cell) {
        for (int first = entities.start()[cell], k = first; k < entities.start()[cell + 1]; k++) {
            int f = entities.ids()[k];
            if (sides[2 * f + 1] >= 0)
                throw new EddyException("More than two cells share the face at " + centre(f)
                        + ". Remove the repeated or overlapping cells.");
            sides[sides[2 * f] < 0 ? 2 * f : 2 * f + 1] = 8 * cell + k - first;
        }
    }

    private int[] findBoundary() {
        BitSet inside = new BitSet();
        for (int f : hanging) inside.set(f);
        IntList outer = new IntList();
        for (int k = 1; k < sides.length; k += 2) if (sides[k] < 0 && !inside.get(k / 2)) outer.add(k / 2);
        return outer.toArray();
    }

    /** The number of faces. */
    public int count() {
        return entities.count();
    }

    /** A cell's k-th face, in the order of {@link Shape#faces()}. */
    public int of(int cell, int k) {
        return entities.of(cell, k);
    }

    /** The cell on side 0 or 1, or -1. */
    public int cell(int face, int side) {
        return sides[2 * face + side] >> 3;
    }

    /** Which face of the cell on that side it is. */
    public int local(int face, int side) {
        return sides[2 * face + side] & 7;
    }

    /** The side, 0 or 1, on which a cell lies of its k-th face. */
    @Internal
    public int sideOf(int cell, int k) {
        return sides[2 * of(cell, k)] == 8 * cell + k ? 0 : 1;
    }

    /** The cell beyond a cell's k-th face, or -1. */
    @Internal
    public int beyond(int cell, int k) {
        return cell(of(cell, k), 1 - sideOf(cell, k));
    }

    /** The {@link #areaVector} of a cell's k-th face, pointing out of that cell. */
    @Internal
    public Vector outward(int cell, int k) {
        return areaVector(of(cell, k)).times(1 - 2 * sideOf(cell, k));
    }

    /** Whether it has one cell only, as {@link #hanging} faces have too. */
    public boolean isBoundary(int face) {
        return sides[2 * face + 1] < 0;
    }

    /** Where nodes hang, pairs of faces: a fine one, then the coarse one that it is a part of. */
    public int[] hanging() {
        return hanging.clone();
    }

    /** The faces on the boundary. */
    public int[] boundary() {
        return boundary.clone();
    }

    /** The faces that have two cells. */
    public int[] interior() {
        return IntStream.range(0, count()).filter(f -> !isBoundary(f)).toArray();
    }

    /** A face's vertices, ordered so that the normal points out of side 0. */
    public int[] vertices(int face) {
        int[] vertices = corners(face, 0);
        for (int i = 0; i < vertices.length; i++) vertices[i] = cells.vertex(cell(face, 0), vertices[i]);
        return vertices;
    }

    /** The local numbers that the cell on one side has for the face's {@link #vertices}. */
    public int[] corners(int face, int side) {
        int[] own = cells.shapes()[cell(face, side)].faces[local(face, side)];
        if (side == 0) return own.clone();
        int[] first = cells.shapes()[cell(face, 0)].faces[local(face, 0)];
        int[] matched = new int[own.length];
        for (int i = 0; i < own.length; i++) {
            for (int v : own) if (rank(cell(face, 1), own, v) == rank(cell(face, 0), first, first[i])) matched[i] = v;
        }
        return matched;
    }

    private int rank(int cell, int[] corners, int corner) {
        int rank = 0;
        for (int v : corners) if (key(cell, v) < key(cell, corner)) rank++;
        return rank;
    }

    /** The mean of a face's vertices. */
    public Vector centre(int face) {
        return centre(face, 0);
    }

    private Vector centre(int face, int side) {
        int[] corners = cells.shapes()[cell(face, side)].faces[local(face, side)];
        Vector sum = new Vector(0, 0);
        for (int v : corners) sum = sum.plus(cells.node(cell(face, side), v));
        return sum.times(1.0 / corners.length);
    }

    /** The normal out of side 0, as long as the straight face is large. */
    public Vector areaVector(int face) {
        int[] v = vertices(face);
        if (v.length == 1) return new Vector(2 * local(face, 0) - 1, 0);
        Vector a = cells.point(v[v.length == 4 ? 2 : 1]).minus(cells.point(v[0]));
        if (v.length == 2) return new Vector(a.y(), -a.x());
        return a.cross(cells.point(v[v.length - 1]).minus(cells.point(v[v.length == 4 ? 1 : 0])))
                .times(0.5);
    }

    /** The axis along which a face's normal points, or -1. */
    public int normalAxis(int face) {
        Vector n = areaVector(face);
        for (int d = 0; d < 3; d++) if (Math.abs(n.get(d)) > (1 - 1e-14) * n.norm()) return d;
        return -1;
    }

    /** A straight face's length or area; 1 for a point. */
    public double measure(int face) {
        double[] known = measures;
        return (known != null ? known : sharedMeasures())[face];
    }

    /** A copy of each face's {@link #measure}. */
    public double[] measures() {
        return sharedMeasures().clone();
    }

    private synchronized double[] sharedMeasures() {
        if (measures == null)
            measures = IntStream.range(0, count())
                    .mapToDouble(f -> areaVector(f).norm())
                    .toArray();
        return measures;
    }

    /** What to add to a point of side 1 to bring it beside side 0: zero unless the face is periodic. */
    public Vector shift(int face) {
        if (isBoundary(face)
                || cells.vertex(cell(face, 0), corners(face, 0)[0]) == cells.vertex(cell(face, 1), corners(face, 1)[0]))
            return new Vector(0, 0);
        return centre(face, 0).minus(centre(face, 1));
    }

    int side(int face) {
        return sides[2 * face];
    }

    /** Two cells that run through their common face the same way round lie on the same side of it. */
    void checkUnfolded() {
        Parallel.range(count(), 8192, (from, to) -> {
            for (int f = from; f < to; f++)
                if (!isBoundary(f) && ascends(f, 0) == ascends(f, 1))
                    throw new EddyException("Cells " + cell(f, 0) + " and " + cell(f, 1) + " overlap at " + centre(f)
                            + ": one of them is inverted. Mend the mesh there.");
        });
    }

    /** Whether a side's cell goes from the face's lowest vertex to the lower of its neighbours. */
    private boolean ascends(int face, int side) {
        int c = cell(face, side);
        int[] own = cells.shapes()[c].faces[local(face, side)];
        int n = own.length;
        if (n == 1) return local(face, side) == 0;
        int lowest = 0;
        for (int i = 1; i < n; i++) if (key(c, own[i]) < key(c, own[lowest])) lowest = i;
        return n == 2 ? lowest == 0 : key(c, own[(lowest + 1) % n]) < key(c, own[(lowest + n - 1) % n]);
    }

    private long key(int cell, int corner) {
        return cells.keys()[cells.vertex(cell, corner)];
    }
}
