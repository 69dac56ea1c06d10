package eddy.mesh;

import eddy.core.EddyException;
import eddy.core.Vector;
import eddy.plot.Picture;
import java.awt.Color;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/**
 * The edge-based dual of a mesh of triangles. Each triangle is cut at its centroid into three, and the one or two pieces
 * at an edge form the dual cell that has the edge's number. Curved triangles count as straight.
 */
public final class StaggeredMesh {
    private final Mesh mesh;

    private StaggeredMesh(Mesh mesh) {
        this.mesh = mesh;
    }

    /** The dual of a mesh of triangles. */
    public static StaggeredMesh of(Mesh mesh) {
        if (!mesh.shapes().equals(Set.of(Shape.TRIANGLE)))
            throw new EddyException("An edge-based dual mesh needs triangles, not " + mesh.shapes()
                    + ". Quadrilaterals can be cut with triangulated().");
        return new StaggeredMesh(mesh);
    }

    /** The number of dual cells. */
    public int cellCount() {
        return mesh.faces().count();
    }

    /** The corners of a dual cell's piece on side 0 or 1 of its edge: the edge's ends, counterclockwise, then the centroid. */
    public List<Vector> piece(int edge, int side) {
        int cell = mesh.faces().cell(edge, side);
        if (cell < 0) return List.of();
        int k = mesh.faces().local(edge, side);
        Vector a = mesh.cells.node(cell, k);
        Vector b = mesh.cells.node(cell, (k + 1) % 3);
        return List.of(a, b, a.plus(b).plus(mesh.cells.node(cell, (k + 2) % 3)).times(1.0 / 3));
    }

    /** The area of that piece; 0 on the outer side of a boundary. */
    public double measure(int edge, int side) {
        List<Vector> p = piece(edge, side);
        return p.isEmpty()
                ? 0
                : p.get(1).minus(p.get(0)).cross(p.get(2).minus(p.get(0))).z() / 2;
    }

    /** The dual cells in red, over the triangles. */
    public Picture plot() {
        List<double[]> lines = new ArrayList<>();
        for (int edge = 0; edge < 2 * cellCount(); edge++) {
            List<Vector> p = piece(edge / 2, edge % 2);
            if (!p.isEmpty())
                lines.add(new double[] {
                    p.get(0).x(), p.get(0).y(), p.get(2).x(), p.get(2).y()
                });
        }
        return mesh.plot().lines(lines, new Color(0xD55E00), 0.7);
    }

    @Override
    public String toString() {
        return cellCount() + " dual cells on " + mesh.cellCount() + " triangles";
    }
}
