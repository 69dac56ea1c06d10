package eddy.methods.hybridvolume;

import static eddy.expr.Formulas.dot;
import static eddy.expr.Formulas.grad;

import eddy.expr.internal.Lanes;
import eddy.fem.Form;
import eddy.fem.Space;
import eddy.flow.Condition;
import eddy.flow.Flow;
import eddy.flow.kit.BoundarySites;
import eddy.flow.kit.PressurePoisson;
import eddy.mesh.Mesh;

/** The Poisson problem of the projection with continuous linear or bilinear elements. */
final class PressureSystem {
    /** The integral of each basis function. */
    final double[] masses;
    /** The caller puts ∫ u·∇z here. */
    final double[] divergence;

    final BoundarySites openings;
    private final BoundarySites inflow;
    private final int dimension;
    private final PressurePoisson poisson;

    PressureSystem(Flow flow, Space space) {
        Mesh mesh = space.mesh();
        dimension = mesh.dimension();
        // These points integrate a linear u·n times a basis function exactly.
        inflow = BoundarySites.of(mesh, flow.conditions(), BoundarySites.vertices(space, 1.0 / (dimension + 1)))
                .only(Condition.Kind.VALUE);
        openings = BoundarySites.of(mesh, flow.conditions(), BoundarySites.vertices(space, 1))
                .only(Condition.Kind.PRESSURE);
        masses = Form.of(space.test()).vector();
        divergence = new double[space.size()];
        poisson = PressurePoisson.of(
                mesh, Form.of(dot(grad(space.trial()), grad(space.test()))).matrix(), masses, openings.unknowns());
    }

    /**
     * What to add to a pressure so that the velocity is free of divergence after a step of dt that ends at this time.
     */
    void solve(double time, double dt, double[] pressure, double[] change) {
        double[][] velocity = inflow.values(time);
        for (int axis = 0; axis < dimension; axis++)
            for (int s = 0; s < inflow.count(); s++)
                divergence[inflow.unknown(s)] -= velocity[axis][s] * inflow.normal(s, axis) * inflow.measure(s);
        Lanes.scale(divergence, 1 / dt, divergence, divergence.length);
        double[] given = openings.values(time)[0];
        for (int s = 0; s < openings.count(); s++)
            change[openings.unknown(s)] = given[s] - pressure[openings.unknown(s)];
        poisson.solve(divergence, change);
    }
}
