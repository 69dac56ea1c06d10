package eddy.mesh;

import eddy.core.EddyException;
import eddy.core.Vector;
import java.util.Arrays;

/**
 * Finds the cell that holds a point. A point on a face belongs to one of its cells, always the same. A point just outside
 * a curved cell, as those of the true wall may be, counts as inside. It allocates nothing; use one for each thread.
 */
public final class Locator {
    private static final double ROUND_OFF = 1e-8;
    private static final double CURVED_WALL = 2e-3;
    private static final double[][] CENTRES =
            Arrays.stream(Shape.values()).map(Shape::centre).toArray(double[][]::new);

    private final Cells cells;
    private final BoxTree tree;
    private final CellMap map;
    private final double[] periodStart;
    private final double[] trial = new double[3];
    private final double[] reference = new double[3];
    private int cell = -1;
    private double excess;

    Locator(Cells cells, BoxTree tree) {
        this.cells = cells;
        this.tree = tree;
        map = new CellMap(cells);
        periodStart = tree.periodStart;
    }

    /** Whether the point, or a periodic image of it, is in the mesh. Coordinates that the mesh lacks are ignored. */
    public boolean find(double x, double givenY, double givenZ) {
        double y = cells.dimension() > 1 ? givenY : 0;
        double z = cells.dimension() > 2 ? givenZ : 0;
        if (cell >= 0 && invert(cell, x, y, z) < -ROUND_OFF) {
            System.arraycopy(trial, 0, reference, 0, 3);
            return true;
        }
        if (search(x, y, z) || periodStart.length == 0) return cell >= 0;
        double px = x, py = y, pz = z;
        for (int k = 0; k < periodStart.length; k++) {
            Vector p = cells.periods().get(k);
            double turns = Math.floor((px * p.x() + py * p.y() + pz * p.z() - periodStart[k]) / p.dot(p));
            px -= turns * p.x();
            py -= turns * p.y();
            pz -= turns * p.z();
        }
        return search(px, py, pz);
    }

    /** Finds a point that must be in the mesh, and returns its cell. */
    public int locate(double x, double y, double z) {
        if (find(x, y, z)) return cell;
        throw new EddyException("The point " + new Vector(x, y, z) + " is outside the mesh, which lies between "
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

    private boolean search(double x, double y, double z) {
        cell = -1;
        excess = Double.POSITIVE_INFINITY;
        descend(1, x, y, z);
        return cell >= 0;
    }

    private void descend(int node, double x, double y, double z) {
        if (excess <= 0 || !tree.contains(node, x, y, z)) return;
        if (node < tree.leaves.length) {
            descend(2 * node, x, y, z);
            descend(2 * node + 1, x, y, z);
            return;
        }
        int c = tree.leaves[node - tree.leaves.length];
        double outside = invert(c, x, y, z);
        if (outside < excess && outside < (cells.isCurved(c) ? CURVED_WALL : ROUND_OFF)) {
            excess = outside;
            cell = c;
            System.arraycopy(trial, 0, reference, 0, 3);
        }
    }

    private double invert(int c, double x, double y, double z) {
        Shape shape = cells.shapes()[c];
        boolean affine = shape.isSimplex() && !cells.isCurved(c);
        System.arraycopy(CENTRES[shape.ordinal()], 0, trial, 0, 3);
        for (int iteration = 0; iteration < 25; iteration++) {
            double step = map.at(c, trial).improve(trial, x, y, z);
            if (affine || step < 1e-8) return shape.excess(trial);
            if (!(step < 50)) break;
        }
        return Double.POSITIVE_INFINITY;
    }
}
