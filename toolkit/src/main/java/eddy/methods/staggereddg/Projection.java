package eddy.methods.staggereddg;

import eddy.fem.internal.ModalSpace;
import eddy.flow.Condition;
import eddy.flow.kit.PressurePoisson;
import eddy.linalg.SparseMatrix;
import eddy.linalg.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/**
 * The pressure stage (81): a velocity goes to the dual cells, loses its divergence there, and returns to the
 * triangles.
 */
final class Projection {
    final double[] pressure;
    /** The pressure's dual gradient, on the triangles. */
    final double[][] gradient;

    private final Triangles grid;
    private final SparseMatrix roundTrip;
    private final SparseMatrix[] slopes = new SparseMatrix[2];
    private final SparseMatrix[] divergence = new SparseMatrix[2];
    private final PressurePoisson poisson;
    private final List<Staggering.Load> crossing = new ArrayList<>();
    private final List<Staggering.Load> openings = new ArrayList<>();
    private final List<Staggering.Load> pushes = new ArrayList<>();
    private final double[] work;

    Projection(Staggering operators, Map<Condition, int[]> conditions) {
        grid = operators.grid;
        int[] open = Diffusion.edges(conditions, Condition.Kind.PRESSURE);
        conditions.forEach((condition, edges) -> {
            if (condition.kind() == Condition.Kind.VALUE) crossing.add(operators.load(edges, condition.value(), true));
            if (condition.kind() != Condition.Kind.PRESSURE) return;
            openings.add(operators.valueLoad(edges, condition.value()));
            pushes.add(operators.load(edges, condition.value(), true));
        });
        roundTrip = operators.roundTrip();
        for (int axis = 0; axis < 2; axis++) {
            slopes[axis] = operators.gradient(axis, open);
            divergence[axis] = slopes[axis].transpose();
        }
        poisson = PressurePoisson.of(
                grid.mesh, operators.laplacian(open).sparse(), ModalSpace.measures(grid.area, grid.size));
        pressure = grid.zeros(1)[0];
        work = pressure.clone();
        gradient = grid.zeros(2);
    }

    /** Sends a field to the dual cells and back. */
    void smooth(double[] q) {
        roundTrip.apply(q, work);
        for (int i = 0; i < q.length; i++) q[i] = work[i] / grid.area[i / grid.size];
    }

    /** Finds the pressure that frees the velocity of divergence within the time τ, and lets it act. */
    void project(double[][] velocity, double tau, double time) {
        Arrays.fill(pressure, 0);
        for (int axis = 0; axis < 2; axis++) {
            divergence[axis].apply(velocity[axis], work);
            Vectors.add(pressure, 1 / tau, work);
        }
        for (Staggering.Load load : crossing) load.addTo(pressure, 0, -1 / tau, 0, time);
        for (Staggering.Load load : openings) load.addTo(pressure, 0, 1, 0, time);
        poisson.solve(pressure, pressure);
        for (int axis = 0; axis < 2; axis++) {
            double[] g = gradient[axis];
            slopes[axis].apply(pressure, g);
            for (Staggering.Load load : pushes) load.addTo(g, 0, 1, axis, time);
            for (int i = 0; i < g.length; i++) g[i] /= grid.area[i / grid.size];
            smooth(velocity[axis]);
            Vectors.add(velocity[axis], -tau, g);
        }
    }
}
