package eddy.mesh;

import eddy.core.EddyException;
import eddy.core.Vector;
import eddy.core.internal.Internal;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Finds the cell that holds a point. A point on a face belongs to one of its cells, always the same. A point of a round wall,
 * which lies just outside the cells, belongs to the nearest. Inside the mesh it allocates nothing; use one for each thread.
 */
public final class Locator {
    /** A coordinate is taken to be uncertain by so many units of its last place. */
    static final int LAST_PLACES = 8;

    // These three are distances from the reference cell.
    private static final double ROUND_OFF = 1e-8;
    private static final double CURVED_WALL = 2e-3;
    /** Polynomials are continued this far beyond their cell; further out, the nearest point of the wall stands in. */
    private static final double CONTINUED = 0.25;

    private static final double[][] CENTRES =
            Arrays.stream(Shape.values()).map(Shape::centre).toArray(double[][]::new);

    private final Mesh mesh;
    private final Cells cells;
    private final BoxTree tree;
    private final PeriodicImages images;
    private final CellMap map;
    private final double[] trial = new double[3];
    private final double[] reference = new double[3];
    private @Nullable RoundWalls walls;
    private int cell = -1;
    private double excess;
    /** What round-off does to the reference coordinates of the last inversion; far from the origin it is large. */
    private double noise;

    private @Nullable Vector foot;

    Locator(Mesh mesh, BoxTree tree) {
        this.mesh = mesh;
        this.tree = tree;
        cells = mesh.cells;
        images = tree.images;
        map = new CellMap(cells);
    }

    /** Whether the point, or a periodic image of it, is in the mesh. Coordinates that the mesh lacks are ignored. */
    public boolean find(double x, double y, double z) {
        return findInCells(x, y, z) || findBeside(x, y, z, false);
    }

    /** As {@link #find}, but without the sliver between straight cells and a round wall. */
    @Internal
    public boolean findInCells(double x, double givenY, double givenZ) {
        double y = cells.dimension() > 1 ? givenY : 0;
        double z = cells.dimension() > 2 ? givenZ : 0;
        if (cell >= 0 && invert(cell, x, y, z) < -noise) {
            System.arraycopy(trial, 0, reference, 0, 3);
            return true;
        }
        return search(x, y, z) || (!images.periods.isEmpty() && searchImages(0, x, y, z));
    }

    /** As {@link #find}, for a point of another mesh of the same domain, whose round walls may be much coarser. */
    @Internal
    public boolean findFromOtherMesh(double x, double y, double z) {
        return findInCells(x, y, z) || findBeside(x, y, z, true);
    }

    /** Finds a point that must be in the mesh, and returns its cell. */
    public int locate(double x, double y, double z) {
        if (find(x, y, z)) return cell;
        throw outside(x, y, z);
    }

    /** The refusal of a point that was not found. */
    @Internal
    public EddyException outside(double x, double y, double z) {
        return new EddyException("The point " + new Vector(x, y, z) + " is outside the mesh, which lies between "
                + tree.corner(0) + " and " + tree.corner(3) + " and may have holes. Choose a point inside it.");
    }

    /** The cell of the last point found. */
    public int cell() {
        return cell;
    }

    /** The three reference coordinates of the last point found. The array is reused. */
    public double[] reference() {
        return reference;
    }

    /** Tries the images along period k and the later ones. */
    private boolean searchImages(int k, double x, double y, double z) {
        if (k == images.periods.size()) return search(x, y, z);
        Vector p = images.periods.get(k);
        double turns = images.turns(k, x, y, z);
        for (int i = 0; i < images.candidates(k); i++, turns--)
            if (searchImages(k + 1, x - turns * p.x(), y - turns * p.y(), z - turns * p.z())) return true;
        return false;
    }

    private boolean search(double x, double y, double z) {
        cell = -1;
        excess = Double.POSITIVE_INFINITY;
        descend(1, x, y, z);
        return cell >= 0;
    }

    private void descend(int node, double x, double y, double z) {
        if (excess <= 0 || !tree.contains(node, x, y, z, 0)) return;
        if (node < tree.leaves.length) {
            descend(2 * node, x, y, z);
            descend(2 * node + 1, x, y, z);
            return;
        }
        int c = tree.leaves[node - tree.leaves.length];
        double outside = invert(c, x, y, z);
        if (outside < excess && outside < Math.max(noise, cells.isCurved(c) ? CURVED_WALL : 0)) {
            excess = outside;
            cell = c;
            System.arraycopy(trial, 0, reference, 0, 3);
        }
    }

    /** Finds the nearest face of a round wall that has the point within its reach. */
    private boolean findBeside(double x, double y, double z, boolean otherMesh) {
        if (walls == null) walls = mesh.roundWalls();
        if (walls.largestReach(otherMesh) == 0) return false;
        Vector p = new Vector(x, y, cells.dimension() > 2 ? z : 0);
        foot = null;
        approach(1, p, walls, otherMesh);
        Vector nearest = foot;
        if (nearest == null) return false;
        if (!(invert(cell, p.x(), p.y(), p.z()) < CONTINUED)) invert(cell, nearest.x(), nearest.y(), nearest.z());
        System.arraycopy(trial, 0, reference, 0, 3);
        return true;
    }

    private void approach(int node, Vector p, RoundWalls round, boolean otherMesh) {
        double margin =
                foot == null ? round.largestReach(otherMesh) : foot.minus(p).norm();
        if (!tree.contains(node, p.x(), p.y(), p.z(), margin)) return;
        if (node < tree.leaves.length) {
            approach(2 * node, p, round, otherMesh);
            approach(2 * node + 1, p, round, otherMesh);
            return;
        }
        int c = tree.leaves[node - tree.leaves.length];
        for (int k = 0; k < cells.shapes()[c].faces.length; k++) {
            double reach = round.reach(round.face(c, k), otherMesh);
            if (reach == 0) continue;
            Vector nearest = round.nearest(round.face(c, k), p);
            if (nearest.minus(p).norm() > Math.min(reach, margin)) continue;
            margin = nearest.minus(p).norm();
            foot = nearest;
            cell = c;
        }
    }

    /** Puts a point's reference coordinates into {@link #trial}, and returns how far outside the cell they are. */
    private double invert(int c, double x, double y, double z) {
        Shape shape = cells.shapes()[c];
        boolean affine = shape.isSimplex() && !cells.isCurved(c);
        System.arraycopy(CENTRES[shape.ordinal()], 0, trial, 0, 3);
        map.at(c, trial);
        noise = ROUND_OFF + LAST_PLACES * Math.ulp(Math.abs(x) + Math.abs(y) + Math.abs(z)) * map.sensitivity();
        for (int iteration = 0; iteration < 25; iteration++) {
            double step = map.improve(trial, x, y, z);
            if (affine || step < noise) return shape.excess(trial);
            if (!(step < 50)) break;
            map.at(c, trial);
        }
        return Double.POSITIVE_INFINITY;
    }
}
