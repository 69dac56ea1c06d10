package eddy.flow;

import static eddy.fem.Forms.integral;

import eddy.core.EddyException;
import eddy.core.Progress;
import eddy.core.Vector;
import eddy.core.internal.DoubleList;
import eddy.core.internal.Require;
import eddy.core.internal.Text;
import eddy.core.internal.Warnings;
import eddy.fem.ErrorIndicator;
import eddy.linalg.Vectors;
import eddy.mesh.Locator;
import eddy.mesh.Mesh;
import eddy.plot.Curve;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** Solves a steady problem, bisects the cells that hold most of its error, and solves again. */
final class Adaptation<S extends Solution> {
    /** The part of the squared error whose cells are cut in a round. */
    private static final double FRACTION = 0.8;
    /** A round that would refine less than this, to stay within the budget, is not worth its solve. */
    private static final double LEAST_FRACTION = 0.1;
    /** The unknowns grow a little faster than the cells where a mesh has few of them on the boundary. */
    private static final double MARGIN = 1.02;

    private final BiFunction<Mesh, @Nullable S, S> solver;
    private final double tolerance;
    private final int budget;

    /** The solver takes a mesh, and the solution on the one before. */
    Adaptation(BiFunction<Mesh, @Nullable S, S> solver, double tolerance, int budget) {
        if (!(tolerance >= 0 && tolerance < 1))
            throw new EddyException(
                    "The tolerance is a relative error, at least 0 and below 1, not " + Text.number(tolerance) + ".");
        this.solver = solver;
        this.tolerance = tolerance;
        this.budget = Require.atLeast("budget of unknowns", budget, 1);
    }

    /**
     * For each cell, the estimated L2 error of each field that has its own equation, over that field's size; their
     * squares are added.
     */
    static double[] indicator(Solution solution, double speed) {
        Mesh mesh = solution.mesh();
        double[] sum = new double[mesh.cellCount()];
        solution.fields.forEach((name, field) -> {
            if (List.of("pressure", "viscosity", "density").contains(name)
                    || !field.mesh().equals(mesh)) return;
            // The lower bounds keep round-off in a fluid at rest, or in a uniform scalar, from counting as error.
            double size = name.equals("velocity")
                    ? Math.max(field.norm(), 1e-3 * speed * Math.sqrt(mesh.measure()))
                    : Math.max(Math.sqrt(integral(field.minus(field.mean()).pow(2))), 1e-6 * field.norm());
            double[] own = ErrorIndicator.inL2(field);
            for (int cell = 0; cell < sum.length && size > 0; cell++)
                sum[cell] = Math.hypot(sum[cell], own[cell] / size);
        });
        return sum;
    }

    S from(Mesh start) {
        // A mesh that cannot be bisected is refused before the first solve.
        start.bisected(p -> false);
        DoubleList unknowns = new DoubleList();
        DoubleList errors = new DoubleList();
        Set<String> warnings = new LinkedHashSet<>();
        S solution = null;
        double error = 0;
        try (Progress progress = Progress.start("Adapting the mesh")) {
            for (Mesh mesh = start; mesh != null; ) {
                // What was doubtful on a coarser mesh no longer counts.
                Set<String> own = new LinkedHashSet<>();
                Mesh current = mesh;
                S before = solution;
                S next = Warnings.gather(own, () -> solver.apply(current, before));
                if (next.unknowns() > budget && before != null) break;
                if (next.unknowns() > budget)
                    throw new EddyException(
                            "The first mesh has " + next.unknowns() + " unknowns already, more than the budget of "
                                    + budget + ". Start from a coarser mesh, or a lower resolution(...).");
                solution = next;
                warnings = own;
                double[] indicator = next.errorIndicator();
                error = Vectors.norm(indicator);
                unknowns.add((double) next.unknowns());
                errors.add(error);
                progress.update((double) next.unknowns() / budget);
                mesh = error <= tolerance
                        ? null
                        : refined(
                                mesh,
                                onCellsOf(mesh, next.mesh(), indicator),
                                (double) budget / (double) next.unknowns());
            }
        }
        warnings.forEach(Warnings::add);
        if (tolerance > 0 && error > tolerance)
            Warnings.add("The estimated error is " + Text.number(error, 2) + ", above the tolerance "
                    + Text.number(tolerance) + ", because the budget of " + budget
                    + " unknowns is used up. Raise it, or the method's degree.");
        Objects.requireNonNull(solution)
                .histories
                .put("error", new Curve("unknowns", "estimated error", unknowns.toArray(), errors.toArray()));
        return solution;
    }

    /** Some methods give their fields on cells of their own. */
    private static double[] onCellsOf(Mesh mesh, Mesh own, double[] indicator) {
        if (own.equals(mesh)) return indicator;
        double[] gathered = new double[mesh.cellCount()];
        Locator locator = mesh.locator();
        for (int cell = 0; cell < indicator.length; cell++) {
            Vector p = own.cellCentre(cell);
            if (locator.find(p.x(), p.y(), p.z()))
                gathered[locator.cell()] = Math.hypot(gathered[locator.cell()], indicator[cell]);
        }
        return gathered;
    }

    /** The next mesh, with at most so many times the cells, or null. */
    private static @Nullable Mesh refined(Mesh mesh, double[] indicator, double growth) {
        for (double fraction = FRACTION; fraction > LEAST_FRACTION; fraction *= 0.7) {
            Mesh finer = mesh.bisected(indicator, fraction);
            if (MARGIN * finer.cellCount() <= growth * mesh.cellCount()) return finer;
        }
        return null;
    }
}
