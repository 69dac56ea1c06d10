package eddy.fem.internal;

import eddy.core.Vector;
import eddy.mesh.Mesh;

/** The reference coordinates ξ and η of straight triangles, for loops over many points. */
public final class TriangleMaps {
    /** A cell's entries: its first vertex, then ∂ξ/∂x, ∂ξ/∂y, ∂η/∂x and ∂η/∂y. */
    private static final int STRIDE = 6;

    private final double[] maps;

    public TriangleMaps(Mesh mesh) {
        maps = new double[STRIDE * mesh.cellCount()];
        for (int c = 0; c < mesh.cellCount(); c++) {
            Vector origin = mesh.vertex(mesh.vertexOf(c, 0));
            Vector a = mesh.vertex(mesh.vertexOf(c, 1)).minus(origin);
            Vector b = mesh.vertex(mesh.vertexOf(c, 2)).minus(origin);
            double determinant = a.cross(b).z();
            double[] own = {
                origin.x(),
                origin.y(),
                b.y() / determinant,
                -b.x() / determinant,
                -a.y() / determinant,
                a.x() / determinant
            };
            System.arraycopy(own, 0, maps, STRIDE * c, STRIDE);
        }
    }

    public double xi(int cell, double x, double y) {
        int at = STRIDE * cell;
        return maps[at + 2] * (x - maps[at]) + maps[at + 3] * (y - maps[at + 1]);
    }

    public double eta(int cell, double x, double y) {
        int at = STRIDE * cell;
        return maps[at + 4] * (x - maps[at]) + maps[at + 5] * (y - maps[at + 1]);
    }

    /** A coordinate of the vertex at which ξ and η are zero. */
    public double origin(int cell, int axis) {
        return maps[STRIDE * cell + axis];
    }

    /** The derivative of ξ (0) or η (1) along an axis. */
    public double slope(int cell, int coordinate, int axis) {
        return maps[STRIDE * cell + 2 + 2 * coordinate + axis];
    }
}
