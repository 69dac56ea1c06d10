package eddy.flow.internal;

import static eddy.expr.Formulas.dot;

import eddy.expr.Formula;
import eddy.expr.internal.Coordinate;
import eddy.fem.Form;
import eddy.fem.Space;
import eddy.linalg.Vectors;
import eddy.mesh.Mesh;

/**
 * The body force, integrated with a rule of high degree and only once for each time. Velocities without divergence
 * are blind to a gradient only as far as its integral is exact.
 */
final class FineLoad {
    /** How far the rule goes beyond twice the velocity's degree, in 2D and in 3D, where its points cost more. */
    private static final int SURPLUS_2D = 12, SURPLUS_3D = 6;

    private final Form form;
    private final double[] values;
    private final boolean steady;
    private double time = Double.NaN;

    FineLoad(Formula force, Space space) {
        Mesh mesh = space.mesh();
        int degree = 2 * space.element(0).degree(mesh.shape(0)) + (mesh.dimension() == 2 ? SURPLUS_2D : SURPLUS_3D);
        form = Form.of(mesh, dot(force, space.test(0))).quadrature(degree);
        values = new double[space.size()];
        steady = force.symbols().stream().allMatch(s -> s instanceof Coordinate && s != Coordinate.T);
    }

    void subtractFrom(double[] residual, double now) {
        if (Double.isNaN(time) || (!steady && now != time)) form.at(now).vector(values);
        time = now;
        Vectors.add(residual, -1, values);
    }
}
