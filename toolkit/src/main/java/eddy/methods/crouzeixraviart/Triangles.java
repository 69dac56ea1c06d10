package eddy.methods.crouzeixraviart;

import eddy.core.Vector;
import eddy.expr.Formula;
import eddy.fem.Space;
import eddy.mesh.Mesh;
import eddy.mesh.Quadrature;
import eddy.mesh.Shape;

/**
 * A mesh's triangles in flat arrays. Place 3c + k is edge k of cell c, which runs from its vertex k to the next.
 */
final class Triangles {
    private static final Quadrature GAUSS = Quadrature.of(Shape.LINE, 9);

    final Mesh mesh;
    final int cells;
    final int edges;
    /** The scalar velocity unknown at each place. */
    final int[] edge;
    /** The outward normal at each place, as long as the edge, by axis. */
    final double[][] normal;

    final double[] area;

    Triangles(Space scalar) {
        mesh = scalar.mesh();
        cells = mesh.cellCount();
        edges = scalar.size();
        edge = new int[3 * cells];
        normal = new double[2][3 * cells];
        area = mesh.cellMeasures();
        for (int c = 0; c < cells; c++) {
            System.arraycopy(scalar.unknowns(c), 0, edge, 3 * c, 3);
            for (int k = 0; k < 3; k++) {
                Vector outward = mesh.faces().outward(c, k);
                for (int axis = 0; axis < 2; axis++) normal[axis][3 * c + k] = outward.get(axis);
            }
        }
    }

    /** The place so many edges further round the same cell. */
    static int turned(int place, int by) {
        return place - place % 3 + (place + by) % 3;
    }

    /** The place of a boundary face. */
    int place(int face) {
        return 3 * mesh.faces().cell(face, 0) + mesh.faces().local(face, 0);
    }

    double product(int place, int other) {
        return normal[0][place] * normal[0][other] + normal[1][place] * normal[1][other];
    }

    /** A formula's value at a part, from 0 to 1, of the way along an edge. */
    double along(Formula f, int component, int place, double part, double time) {
        return f.value(
                component,
                mesh.node(place / 3, place % 3, 0) - part * normal[1][place],
                mesh.node(place / 3, place % 3, 1) + part * normal[0][place],
                0,
                time);
    }

    /** The integral of f·n between two parts of an edge, with a weight that runs linearly from one value to another. */
    double flux(Formula f, int place, double from, double to, double firstWeight, double lastWeight, double time) {
        double sum = 0;
        for (int q = 0; q < GAUSS.size(); q++) {
            double s = GAUSS.points()[q][0];
            for (int axis = 0; axis < 2; axis++)
                sum += GAUSS.weights()[q]
                        * (firstWeight + s * (lastWeight - firstWeight))
                        * normal[axis][place]
                        * along(f, axis, place, from + s * (to - from), time);
        }
        return (to - from) * sum;
    }
}
