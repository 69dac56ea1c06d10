package eddy.methods.staggereddg;

import eddy.fem.internal.BlockMatrix;
import eddy.flow.Condition;
import eddy.linalg.Operator;
import eddy.linalg.PackedFactors;
import eddy.linalg.RowBuilder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The implicit stage (79, 80) of a scalar or a velocity. Each matrix is factorised once. */
final class Diffusion {
    private static final int KEPT = 4;

    private final Triangles grid;
    private final double coefficient;
    private final List<Staggering.Load> values = new ArrayList<>();
    private final List<Staggering.Load> fluxes = new ArrayList<>();
    private final BlockMatrix laplacian;
    /** What slip walls add for the components xx, xy and yy; empty if there are none, and the components are alike. */
    private final List<BlockMatrix> slip = new ArrayList<>();

    private final Map<Double, Operator> factors = new HashMap<>();
    private final double[] b;

    Diffusion(Staggering operators, double coefficient, Map<Condition, int[]> conditions) {
        grid = operators.grid;
        this.coefficient = coefficient;
        conditions.forEach((condition, edges) -> {
            if (condition.kind() == Condition.Kind.VALUE) values.add(operators.valueLoad(edges, condition.value()));
            if (condition.kind() == Condition.Kind.FLUX) fluxes.add(operators.load(edges, condition.value(), false));
        });
        laplacian = coefficient == 0
                ? new BlockMatrix(grid.mesh, 1, 1)
                : operators.laplacian(edges(conditions, Condition.Kind.VALUE));
        int[] walls = edges(conditions, Condition.Kind.SLIP);
        for (int ab = 0; ab < 3 && walls.length > 0; ab++) {
            slip.add(new BlockMatrix(grid.mesh, grid.size, grid.size));
            for (int edge : walls) {
                double part = operators.normal(edge).get(ab / 2)
                        * operators.normal(edge).get((ab + 1) / 2);
                if (Math.abs(part) > 1e-14) operators.addEdge(slip.get(ab), edge, part);
            }
        }
        b = new double[(slip.isEmpty() ? 1 : 2) * grid.cells * grid.size];
    }

    /** The edges that have a kind of condition. */
    static int[] edges(Map<Condition, int[]> conditions, Condition.Kind kind) {
        return conditions.entrySet().stream()
                .filter(e -> e.getKey().kind() == kind)
                .flatMapToInt(e -> Arrays.stream(e.getValue()))
                .toArray();
    }

    /** Replaces q by the solution of (M + τ κ K) x = M q. */
    void solve(double[][] q, double tau, double time) {
        if (coefficient == 0) return;
        if (factors.size() >= KEPT && !factors.containsKey(tau)) factors.clear();
        Operator inverse = factors.computeIfAbsent(tau, this::factorise);
        int n = q[0].length;
        int together = b.length / n;
        for (int first = 0; first < q.length; first += together) {
            for (int m = 0; m < together; m++) {
                for (int c = 0; c < grid.cells; c++)
                    for (int i = c * grid.size; i < (c + 1) * grid.size; i++)
                        b[m * n + i] = grid.area[c] * q[first + m][i];
                for (Staggering.Load load : values) load.addTo(b, m * n, tau * coefficient, first + m, time);
                for (Staggering.Load load : fluxes) load.addTo(b, m * n, tau, first + m, time);
            }
            inverse.apply(b, b);
            for (int m = 0; m < together; m++) System.arraycopy(b, m * n, q[first + m], 0, n);
        }
    }

    private Operator factorise(double tau) {
        int n = grid.cells * grid.size;
        return new PackedFactors(RowBuilder.build(b.length, b.length, (i, row) -> {
            row.add(i, grid.area[i % n / grid.size]);
            laplacian.addRow(i % n, tau * coefficient, i / n * n, row);
            for (int m = 0; m < 2 && !slip.isEmpty(); m++)
                slip.get(i / n + m).addRow(i % n, tau * coefficient, m * n, row);
        }));
    }
}
