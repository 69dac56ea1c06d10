package eddy.mesh;

import eddy.core.Vector;
import eddy.core.internal.Internal;
import java.util.Arrays;

/** The map from a reference cell to a mesh's cell, at one point. It allocates nothing; use one for each thread. */
@Internal
public final class CellMap {
    private final Cells cells;
    private final double[] function = new double[4];
    private final double[] position = new double[3];
    /** ∂x_i/∂ξ_j at 3i + j, continued by the identity in unused directions. */
    private final double[] j = new double[9];

    CellMap(Cells cells) {
        this.cells = cells;
    }

    /** Moves to a reference point, given by three coordinates, of a cell. */
    public CellMap at(int cell, double[] reference) {
        Shape shape = cells.shapes()[cell];
        boolean curved = cells.isCurved(cell);
        Arrays.fill(position, 0);
        Arrays.fill(j, 0);
        for (int n = 0, count = curved ? shape.nodes.length : shape.vertexCount(); n < count; n++) {
            shape.function(n, curved, reference, function);
            for (int i = 0; i < cells.dimension(); i++) {
                double x = cells.node(cell, n, i);
                position[i] += function[3] * x;
                for (int d = 0; d < 3; d++) j[3 * i + d] += function[d] * x;
            }
        }
        for (int d = cells.dimension(); d < 3; d++) j[4 * d] = 1;
        return this;
    }

    /** One coordinate of the point. */
    public double coordinate(int axis) {
        return position[axis];
    }

    /** The point. */
    public Vector point() {
        return Vector.of(position);
    }

    /** The Jacobian determinant. */
    public double determinant() {
        return j[0] * cofactor(0, 0) + j[1] * cofactor(0, 1) + j[2] * cofactor(0, 2);
    }

    /** The Jacobian determinant at a point, quickly for a straight triangle or tetrahedron; it leaves the map undefined. */
    double determinant(int cell, double[] reference) {
        if (cells.dimension() < 2 || !cells.shapes()[cell].isSimplex() || cells.isCurved(cell))
            return at(cell, reference).determinant();
        double[] p = cells.points();
        int a = 3 * cells.vertex(cell, 0), b = 3 * cells.vertex(cell, 1), c = 3 * cells.vertex(cell, 2);
        double ux = p[b] - p[a], uy = p[b + 1] - p[a + 1], vx = p[c] - p[a], vy = p[c + 1] - p[a + 1];
        if (cells.dimension() == 2) return ux * vy - uy * vx;
        int d = 3 * cells.vertex(cell, 3);
        double uz = p[b + 2] - p[a + 2], vz = p[c + 2] - p[a + 2];
        return (uy * vz - uz * vy) * (p[d] - p[a])
                + (uz * vx - ux * vz) * (p[d + 1] - p[a + 1])
                + (ux * vy - uy * vx) * (p[d + 2] - p[a + 2]);
    }

    private double cofactor(int row, int column) {
        int a = (row + 1) % 3 * 3, b = (row + 2) % 3 * 3, c = (column + 1) % 3, d = (column + 2) % 3;
        return j[a + c] * j[b + d] - j[a + d] * j[b + c];
    }

    /** By how much the reference coordinates can change, in sum, if each coordinate of the point changes by 1. */
    double sensitivity() {
        double sum = 0;
        for (int i = 0; i < cells.dimension(); i++)
            for (int d = 0; d < cells.dimension(); d++) sum += Math.abs(cofactor(i, d));
        return sum / Math.abs(determinant());
    }

    /** One step of Newton's method towards the reference point of (x, y, z); returns its length. */
    double improve(double[] reference, double x, double y, double z) {
        double scale = 1 / determinant();
        double length = 0;
        for (int d = 0; d < cells.dimension(); d++) {
            double step = scale
                    * (cofactor(0, d) * (x - position[0])
                            + cofactor(1, d) * (y - position[1])
                            + cofactor(2, d) * (z - position[2]));
            reference[d] += step;
            length += Math.abs(step);
        }
        return length;
    }
}
