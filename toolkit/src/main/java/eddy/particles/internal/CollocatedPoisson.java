package eddy.particles.internal;

import eddy.core.EddyException;
import eddy.linalg.Inverse;
import eddy.linalg.Operator;
import eddy.linalg.Preconditioner;
import eddy.linalg.RowBuilder;
import eddy.linalg.Solver;
import eddy.linalg.SparseMatrix;
import eddy.linalg.Vectors;
import eddy.particles.Operators;
import eddy.particles.PointCloud;
import java.util.Optional;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Poisson's equation collocated on a cloud. A wall point has the stabilised Neumann row of Fang and Parriaux (2008),
 * γ Δp - (2/h) ∂p/∂n, where h is its distance from the fluid points. The equations are singular and never quite compatible,
 * so a constant is taken off the source as a further unknown.
 */
public final class CollocatedPoisson {
    private final double[] source, normalX, normalY;
    private final ToDoubleBiFunction<double[], double[]> solver;

    /** @param iterative a solver that starts from its last result; without one the solution is direct */
    public CollocatedPoisson(PointCloud cloud, Operators operators, double gamma, @Nullable Solver iterative) {
        int n = cloud.size();
        source = new double[n];
        normalX = new double[n];
        normalY = new double[n];
        SparseMatrix laplacian = operators.laplacian();
        for (int i = 0; i < n; i++) {
            source[i] = cloud.isWall(i) ? gamma : 1;
            if (!cloud.isWall(i)) continue;
            double h = 3 * cloud.spacing();
            for (int k = laplacian.rowStart()[i]; k < laplacian.rowStart()[i + 1]; k++)
                if (!cloud.isWall(laplacian.columns()[k]))
                    h = Math.min(h, cloud.offset(i, laplacian.columns()[k]).norm());
            normalX[i] = -2 / h * cloud.normal(i).x();
            normalY[i] = -2 / h * cloud.normal(i).y();
        }
        int pin = IntStream.range(0, n)
                .filter(i -> !cloud.isWall(i))
                .findFirst()
                .orElseThrow(() -> new EddyException("All points lie on walls. Raise the resolution."));
        SparseMatrix a = RowBuilder.build(n, n, (i, row) -> {
            row.add(source[i], laplacian, i);
            row.add(normalX[i], operators.dx(), i);
            row.add(normalY[i], operators.dy(), i);
        });
        Optional<Capacitance> fast = iterative == null ? Capacitance.of(cloud, a, source) : Optional.empty();
        solver = fast.isPresent() ? fast.get()::solve : pinned(a, pin, source, iterative);
    }

    /** Doubling one diagonal entry makes the matrix regular. The constant is then the one that gives zero at that point. */
    private static ToDoubleBiFunction<double[], double[]> pinned(
            SparseMatrix a, int pin, double[] source, @Nullable Solver iterative) {
        a.values()[a.indexOf(pin, pin)] *= 2;
        Operator inverse = iterative == null ? Preconditioner.factors().of(a) : iterating(a, iterative);
        double[] response = new double[source.length], y = new double[source.length];
        inverse.apply(source, response);
        return (b, p) -> {
            inverse.apply(b, y);
            double constant = y[pin] / response[pin];
            Vectors.combine(p, 1, y, -constant, response);
            return constant;
        };
    }

    /** The solver gets -a, since multigrid needs a positive diagonal. */
    private static Operator iterating(SparseMatrix a, Solver iterative) {
        Inverse inverse = iterative.prepare(a.times(-1));
        double[] negated = new double[a.rowCount()];
        return (b, x) -> {
            for (int i = 0; i < negated.length; i++) negated[i] = -b[i];
            inverse.solve(negated, x);
        };
    }

    /** Row i's combination of a Laplacian and a gradient. */
    public double row(int i, double laplacian, double dx, double dy) {
        return source[i] * laplacian + normalX[i] * dx + normalY[i] * dy;
    }

    /** Solves for a right-hand side made by {@link #row}, and returns the constant taken off the source. */
    public double solve(double[] b, double[] p) {
        return solver.applyAsDouble(b, p);
    }
}
