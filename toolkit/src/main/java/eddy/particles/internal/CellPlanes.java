package eddy.particles.internal;

import eddy.core.Vector;
import eddy.core.internal.DoubleList;
import eddy.core.internal.IntList;
import eddy.mesh.Faces;
import eddy.mesh.Mesh;
import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The planes that bound each cell of a mesh, for {@link CellWalk}. Curved cells count as straight. A cell with a
 * warped face has all its four-sided faces fanned into triangles about their centres.
 */
public final class CellPlanes {
    private static final double ROUND_OFF = 1e-14;

    final int dimension;
    /** Each cell's first plane. */
    final int[] start;
    /** The outward unit normal and the offset of each plane. */
    final double[] planes;
    /** The cell beyond each plane: c, or -1 at the boundary, or -2 - c across a periodic face. */
    final int[] beyond;
    /** Twice the face of each plane, plus the cell's side of it. */
    final int[] sides;
    /** For a cell with a warped face, the nine coordinates of each plane's triangle. */
    final double @Nullable [][] fans;
    /** The mean of each cell's vertices. */
    final double[] centres;
    /** A point that is no further than this beyond a plane lies on it. */
    final double tolerance;

    final double[] shifts;
    private final Mesh mesh;

    /** The planes of a mesh. */
    public CellPlanes(Mesh mesh) {
        this.mesh = mesh;
        dimension = mesh.dimension();
        tolerance = ROUND_OFF * (mesh.lower().norm() + mesh.upper().norm());
        int cells = mesh.cellCount();
        Faces faces = mesh.faces();
        start = new int[cells + 1];
        centres = new double[3 * cells];
        shifts = new double[mesh.periods().isEmpty() ? 0 : 3 * faces.count()];
        for (int i = 0; i < shifts.length; i++) shifts[i] = faces.shift(i / 3).get(i % 3);
        double[][] found = new double[cells][];
        DoubleList equations = new DoubleList();
        IntList next = new IntList(), side = new IntList();
        for (int c = 0; c < cells; c++) {
            Vector[] corners = new Vector[mesh.shape(c).vertexCount()];
            for (int v = 0; v < corners.length; v++) corners[v] = mesh.vertex(mesh.vertexOf(c, v));
            for (Vector p : corners) for (int d = 0; d < 3; d++) centres[3 * c + d] += p.get(d) / corners.length;
            int[][] local = mesh.shape(c).faces();
            boolean warped = Arrays.stream(local).anyMatch(f -> isWarped(corners, f));
            DoubleList fan = new DoubleList();
            for (int k = 0; k < local.length; k++) {
                int f = faces.of(c, k), s = faces.sideOf(c, k);
                int other = faces.cell(f, 1 - s);
                boolean periodic = shifts.length > 0 && faces.shift(f).norm() > 0;
                for (Vector[] piece : pieces(corners, local[k], warped)) {
                    Vector n = dimension == 1 ? new Vector(2 * k - 1, 0) : normal(piece);
                    for (int d = 0; d < 3; d++) equations.add(n.get(d));
                    equations.add(n.dot(piece[0]));
                    next.add(periodic ? -2 - other : other);
                    side.add(2 * f + s);
                    for (int i = 0; warped && i < 9; i++) fan.add(piece[i / 3].get(i % 3));
                }
            }
            start[c + 1] = next.size();
            if (warped) found[c] = fan.toArray();
        }
        fans = Arrays.stream(found).allMatch(Objects::isNull) ? null : found;
        planes = equations.toArray();
        beyond = next.toArray();
        sides = side.toArray();
    }

    private boolean isWarped(Vector[] corners, int[] face) {
        if (face.length < 4) return false;
        Vector n = normal(pieces(corners, face, false)[0]);
        return Math.abs(n.dot(corners[face[1]].minus(corners[face[0]]))) > tolerance;
    }

    private static Vector[][] pieces(Vector[] corners, int[] face, boolean fanned) {
        Vector[] p = Arrays.stream(face).mapToObj(v -> corners[v]).toArray(Vector[]::new);
        if (!fanned || p.length < 4) return new Vector[][] {p};
        Vector centre = p[0].plus(p[2]).plus(p[1].plus(p[3])).times(0.25);
        return IntStream.range(0, 4)
                .mapToObj(i -> new Vector[] {centre, p[i], p[(i + 1) % 4]})
                .toArray(Vector[][]::new);
    }

    private static Vector normal(Vector[] p) {
        Vector a = p[p.length == 4 ? 2 : 1].minus(p[0]);
        Vector n = p.length == 2 ? new Vector(a.y(), -a.x()) : a.cross(p[p.length - 1].minus(p[p.length == 4 ? 1 : 0]));
        return n.times(1 / n.norm());
    }

    /** The mesh. */
    public Mesh mesh() {
        return mesh;
    }
}
