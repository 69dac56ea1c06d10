package eddy.methods.lowmach;

import eddy.core.internal.Parallel;
import eddy.flow.kit.PressurePoisson;
import eddy.linalg.Inverse;
import eddy.linalg.Preconditioner;
import eddy.linalg.RowBuilder;
import eddy.linalg.Solver;
import eddy.linalg.SparseMatrix;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The Poisson problem of (2.28). Its coefficients are ratios of two densities at one face and thus near 1, so the
 * factors of the matrix for a constant density, made once, solve it or precondition it.
 */
final class Projection {

    private final Diamonds grid;
    private final Walls walls;
    private final boolean constantDensity;
    private final double[] conductance;
    private final PressurePoisson poisson;
    private final Inverse iteration;
    final Forecast forecast;

    Projection(Diamonds grid, Walls walls, boolean constantDensity) {
        this.grid = grid;
        this.walls = walls;
        this.constantDensity = constantDensity;
        conductance = new double[grid.size];
        double[] ones = new double[Math.max(grid.cells, grid.size)];
        Arrays.fill(ones, 1);
        weigh(
                ones,
                IntStream.range(0, grid.size)
                        .mapToDouble(i -> grid.integral(i, ones))
                        .toArray());

        SparseMatrix matrix = RowBuilder.build(grid.cells, grid.cells, (c, row) -> {
            for (int h = grid.start[c]; h < grid.start[c + 1]; h++) {
                int i = grid.unknown[h];
                row.add(c, conductance[i]);
                if (!grid.isBoundary(i))
                    row.add(grid.cell[grid.halves[2 * i + (grid.sign[h] + 1) / 2]], -conductance[i]);
            }
        });
        poisson = PressurePoisson.of(grid.mesh, matrix, grid.volume);
        forecast = new Forecast(constantDensity ? 0 : grid.cells);
        iteration = Solver.cg(Preconditioner.none())
                .tolerance(1e-10)
                .maxIterations(500)
                .prepare(this::apply, poisson::precondition, grid.cells);
    }

    private void weigh(double[] faceDensity, double[] mass) {
        for (int i = 0; i < grid.size; i++)
            conductance[i] = walls.closed[i] ? 0 : faceDensity[i] * grid.across(i, grid.area) / mass[i];
    }

    private void apply(double[] in, double[] out) {
        Parallel.range(grid.cells, Diamonds.GRAIN, (from, to) -> {
            for (int c = from; c < to; c++) {
                double sum = 0;
                for (int h = grid.start[c]; h < grid.start[c + 1]; h++)
                    sum += grid.sign[h] * conductance[grid.unknown[h]] * grid.jump(grid.unknown[h], in);
                out[c] = sum;
            }
        });
    }

    /**
     * Corrects a velocity by an impulse, the pressure's change times the step, and writes its mass fluxes.
     *
     * @param outflow what is to leave each cell; it is used up
     * @param impulse brings a guess, where the density varies
     */
    void solve(double[] faceDensity, double[] mass, double[] outflow, double[] u, double[] flux, double[] impulse) {
        Parallel.range(grid.size, 4 * Diamonds.GRAIN, (from, to) -> {
            for (int i = from; i < to; i++) flux[i] = faceDensity[i] * grid.across(i, u);
        });
        Parallel.range(grid.cells, 2 * Diamonds.GRAIN, (from, to) -> {
            for (int c = from; c < to; c++) outflow[c] -= grid.outflow(c, flux);
        });
        if (constantDensity) {
            poisson.solve(outflow, impulse);
        } else {
            weigh(faceDensity, mass);
            poisson.balance(outflow);
            iteration.solve(outflow, impulse);
        }
        Parallel.range(grid.size, 2 * Diamonds.GRAIN, (from, to) -> {
            for (int i = from; i < to; i++) {
                if (walls.closed[i]) continue;
                double push = grid.jump(i, impulse) / mass[i];
                for (int k = i; k < u.length; k += grid.size) u[k] += push * grid.area[k];
                flux[i] = faceDensity[i] * grid.across(i, u);
            }
        });
    }
}
