package eddy.methods.staggereddg;

import eddy.fem.internal.ModalSpace;
import eddy.flow.Condition;
import eddy.flow.kit.PressurePoisson;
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
    private final Transfers transfers;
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
        transfers = new Transfers(operators, open);
        poisson = PressurePoisson.of(
                grid.mesh, operators.laplacian(open).sparse(), ModalSpace.measures(grid.area, grid.size));
        pressure = grid.zeros(1)[0];
        work = pressure.clone();
        gradient = grid.zeros(2);
    }

    /** Sends a field to the dual cells and back. */
    void smooth(double[] q) {
        transfers.smooth(q);
    }

    /** Finds the pressure that frees the velocity of divergence within the time τ, and lets it act. */
    void project(double[][] velocity, double tau, double time) {
        transfers.smoothAndFindConvergence(velocity, pressure);
        Vectors.combine(pressure, 1 / tau, pressure, 0, pressure);
        for (Staggering.Load load : crossing) load.addTo(pressure, 0, -1 / tau, 0, time);
        for (Staggering.Load load : openings) load.addTo(pressure, 0, 1, 0, time);
        poisson.solve(pressure, pressure);
        transfers.gradient(pressure, gradient);
        for (int axis = 0; axis < 2; axis++) {
            if (!pushes.isEmpty()) addPushes(axis, time);
            Vectors.add(velocity[axis], -tau, gradient[axis]);
        }
    }

    /** Adds the part of the gradient that comes from the openings' pressures. */
    private void addPushes(int axis, double time) {
        Arrays.fill(work, 0);
        for (Staggering.Load load : pushes) load.addTo(work, 0, 1, axis, time);
        for (int c = 0; c < grid.cells; c++)
            for (int i = c * grid.size; i < (c + 1) * grid.size; i++) gradient[axis][i] += work[i] / grid.area[c];
    }
}
