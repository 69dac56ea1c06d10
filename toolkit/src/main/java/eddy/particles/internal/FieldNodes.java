package eddy.particles.internal;

import eddy.fem.Space;
import eddy.mesh.CellMap;
import eddy.mesh.Mesh;
import eddy.mesh.Quadrature;
import java.util.List;

/**
 * Where the unknowns of a plane Lagrange space lie, so that a method on particles or a lattice can fill a field.
 */
public final class FieldNodes {
    public final Space space;
    /** Each unknown's place. Of the images of a periodic node it is the one in {@link #cell}. */
    public final double[] x, y;
    /** A cell that holds each unknown. */
    public final int[] cell;

    public FieldNodes(Mesh mesh, int degree) {
        space = Space.lagrange(mesh, degree);
        x = new double[space.size()];
        y = new double[x.length];
        cell = new int[x.length];
        CellMap map = mesh.cellMap();
        for (int c = 0; c < mesh.cellCount(); c++) {
            int[] unknowns = space.unknowns(c);
            List<Quadrature> nodes = space.element(0).functionals(mesh.shape(c));
            for (int k = 0; k < unknowns.length; k++) {
                cell[unknowns[k]] = c;
                x[unknowns[k]] = map.at(c, nodes.get(k).points()[0]).coordinate(0);
                y[unknowns[k]] = map.coordinate(1);
            }
        }
    }
}
