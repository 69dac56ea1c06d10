package eddy.methods.lowmach;

import static eddy.expr.Formulas.formula;

import eddy.core.EddyException;
import eddy.core.internal.Parallel;
import eddy.core.internal.Text;
import eddy.expr.Formula;
import eddy.flow.Flow;
import eddy.linalg.Vectors;
import eddy.volumes.internal.CellVolumes;
import java.util.Arrays;

/** The density and the viscosity in the cells and the density on the faces, from the scalar that they depend on. */
final class Fluid {
    final double[] density, faceDensity, factor, viscosity;
    final boolean viscosityVaries;
    private final Diamonds grid;
    private final Walls walls;
    private final double mu;
    /** The laws, with x for the scalar. */
    private final Formula law, factorLaw;

    Fluid(Flow flow, Diamonds grid, Walls walls) {
        this.grid = grid;
        this.walls = walls;
        mu = flow.viscosity();
        law = flow.density().map(d -> d.at(formula("x"))).orElse(formula(1));
        factorLaw = flow.density().map(d -> d.viscosityFactorAt(formula("x"))).orElse(formula(1));
        viscosityVaries = !factorLaw.isConstant();
        density = filled(grid.cells, 1);
        faceDensity = filled(grid.size, 1);
        factor = filled(grid.cells, 1);
        viscosity = filled(grid.cells, mu);
    }

    private static double[] filled(int count, double value) {
        double[] array = new double[count];
        Arrays.fill(array, value);
        return array;
    }

    /** Takes the cells' density from the scalar (2.43), and a face's as the mean of its two cells' (2.17). */
    void update(CarriedScalar scalar, double time) {
        Parallel.range(grid.cells, Diamonds.GRAIN, (from, to) -> {
            for (int c = from; c < to; c++) {
                density[c] = positive("density", law, scalar.values[c], grid.unknown[grid.start[c]], time);
                factor[c] = positive(
                        "factor of the viscosity", factorLaw, scalar.values[c], grid.unknown[grid.start[c]], time);
                viscosity[c] = mu * factor[c];
            }
        });
        scalar.onBoundary(faceDensity);
        for (int i = 0; i < grid.size; i++) {
            double inside = density[grid.cell[grid.halves[2 * i]]];
            faceDensity[i] = !grid.isBoundary(i)
                    ? inside - grid.jump(i, density) / 2
                    : walls.closed[i] ? positive("density", law, faceDensity[i], i, time) : inside;
        }
    }

    private double positive(String what, Formula function, double scalar, int near, double time) {
        double value = function.value(0, scalar, 0, 0, 0);
        if (value > 0 && Double.isFinite(value)) return value;
        throw new EddyException("The " + what + " is " + Text.number(value) + " near "
                + CellVolumes.at(grid.centre, near) + " at t = " + Text.number(time) + ", where its scalar is "
                + Text.number(scalar) + ". Give a law that is positive there, or a smaller time step.");
    }

    /**
     * In a closed domain, scales the density so that the mass has changed by what the boundary's velocity lets in, and
     * returns that mass.
     */
    double keepMass(double before, double dt, double[] u) {
        double lost = 0;
        for (int i : walls.unknowns) lost += dt * faceDensity[i] * grid.across(i, u);
        double scale = before / (Vectors.dot(density, grid.volume) + lost);
        Vectors.combine(density, scale, density, 0, density);
        Vectors.combine(faceDensity, scale, faceDensity, 0, faceDensity);
        return before - scale * lost;
    }
}
