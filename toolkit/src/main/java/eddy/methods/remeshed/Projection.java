package eddy.methods.remeshed;

import eddy.expr.Formulas;
import eddy.fem.CompactDifferences.End;
import eddy.flow.Condition;
import eddy.linalg.FastPoisson;
import eddy.linalg.Inverse;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;

/** The five-point pressure equation (23), solved directly. */
final class Projection {
    final Quantity pressure;
    private final Lattice lattice;
    private final Inverse inverse;
    private final double[] right, solution;

    Projection(Lattice lattice, Function<Integer, Condition> conditions) {
        this.lattice = lattice;
        pressure = new Quantity(
                lattice,
                6,
                side -> conditions.apply(side).kind() == Condition.Kind.PRESSURE
                        ? new Quantity.Side(End.VALUE, conditions.apply(side).value(), 0)
                        : new Quantity.Side(End.SLOPE, Formulas.formula(0), 0));
        right = new double[lattice.counts[0] * lattice.counts[1]];
        solution = new double[right.length];
        inverse = end(0) == end(1) && end(2) == end(3)
                ? transforms()
                : new SeparableSolver(new DMatrixRMaj[] {line(0), line(1)}, end(0) == end(1) ? 1 : 0);
    }

    private End end(int side) {
        return pressure.sides.get(side).end();
    }

    private Inverse transforms() {
        FastPoisson grid = FastPoisson.grid();
        for (int d = 0; d < 2; d++)
            grid = switch (end(2 * d)) {
                case PERIODIC -> grid.periodic(lattice.counts[d], lattice.domain.length(d));
                case SLOPE -> grid.neumann(lattice.counts[d], lattice.domain.length(d));
                case VALUE -> grid.dirichlet(lattice.counts[d], lattice.domain.length(d));
            };
        return grid.eigenvalues(k -> IntStream.range(0, 2)
                .mapToDouble(d -> Math.pow(2 * Math.sin(k[d] * lattice.spacing[d] / 2) / lattice.spacing[d], 2))
                .sum());
    }

    /** The negative second difference along an axis. */
    private DMatrixRMaj line(int axis) {
        int n = lattice.counts[axis];
        double weight = Math.pow(lattice.spacing[axis], -2);
        DMatrixRMaj matrix = new DMatrixRMaj(n, n);
        for (int i = 0; i < n; i++)
            for (int side = 2 * axis; side < 2 * axis + 2; side++) {
                int next = i + 2 * (side % 2) - 1;
                if ((next >= 0 && next < n) || end(side) == End.PERIODIC) {
                    matrix.add(i, i, weight);
                    matrix.add(i, Math.floorMod(next, n), -weight);
                } else if (end(side) == End.VALUE) matrix.add(i, i, 2 * weight);
            }
        return matrix;
    }

    private int cell(int k) {
        return (k / lattice.stride[1] - 1) * lattice.counts[0] + k % lattice.stride[1] - 1;
    }

    /** Finds the pressure of a velocity with filled frames. */
    void solve(double[] u, double[] v, double time, double dt) {
        int up = lattice.stride[1];
        double a = 0.5 / (lattice.spacing[0] * dt), b = 0.5 / (lattice.spacing[1] * dt);
        double[] p = pressure.values;
        lattice.rows((from, to) -> {
            for (int k = from, c = cell(from); k < to; k++, c++)
                right[c] = a * (u[k - 1] - u[k + 1]) + b * (v[k - up] - v[k + up]);
        });
        pressure.frame(p, time);
        for (int side = 0; side < 4; side++) {
            double[] normal = side < 2 ? u : v;
            double h = lattice.spacing[side / 2];
            // A boundary face has the frame's own velocity, not its mean with the cell's.
            for (int m = 1; end(side) != End.PERIODIC && m < lattice.length(side) - 1; m++) {
                int k = lattice.frame(side, m), inner = k + lattice.inward(side);
                right[cell(inner)] += (1 - 2 * (side % 2)) * (normal[k] - normal[inner]) / (2 * h * dt)
                        + (end(side) == End.VALUE ? 2 * p[k] / (h * h) : 0);
            }
        }
        inverse.solve(right, solution);
        lattice.rows((from, to) -> System.arraycopy(solution, cell(from), p, from, to - from));
        pressure.frame(p, time);
    }
}
