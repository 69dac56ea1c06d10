package eddy.linalg;

import static eddy.Refusals.assertRefused;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import eddy.core.internal.Parallel;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SolverTest {
    /** The five-point Laplacian with some convection; without a boundary it is singular. */
    private static SparseMatrix grid(int n, double wind, boolean boundary) {
        return RowBuilder.build(n * n, n * n, (i, row) -> {
            for (int j :
                    new int[] {i % n > 0 ? i - 1 : -1, i % n < n - 1 ? i + 1 : -1, i - n, i + n < n * n ? i + n : -1}) {
                if (j >= 0) row.add(j, -1 + (j == i + 1 ? wind : j == i - 1 ? -wind : 0));
                if (j >= 0 || boundary) row.add(i, 1);
            }
        });
    }

    private static int assertSolves(Solver solver, SparseMatrix a, double tolerance) {
        double[] x = new SplittableRandom(5).doubles(a.rowCount()).toArray();
        Inverse inverse = solver.prepare(a);
        assertArrayEquals(x, inverse.solve(a.times(x)), tolerance);
        return inverse.iterations();
    }

    @ParameterizedTest
    @CsvSource({"1,0", "2,0.3", "40,0", "40,5", "230,0", "230,0.4"})
    void theDirectSolverNeedsNoRefinement(int n, double wind) {
        assertEquals(0, assertSolves(Solver.direct(), grid(n, wind, true), 1e-9));
    }

    /** Shuffling the rows of a regular matrix leaves zeros on the diagonal, and forces pivots to be delayed. */
    @Property(tries = 60, seed = "1")
    void pivotsWhereTheDiagonalIsZero(@ForAll long seed, @ForAll @IntRange(min = 1, max = 500) int n) {
        SplittableRandom random = new SplittableRandom(seed);
        List<Integer> rows = new ArrayList<>(IntStream.range(0, n).boxed().toList());
        for (int i = 0; i < n; i++) Collections.swap(rows, i, Math.min(n - 1, i + random.nextInt(6)));
        SparseMatrix.Builder a = SparseMatrix.builder(n, n);
        for (int i = 0; i < n; i++) {
            double scale = Math.pow(10, random.nextInt(-6, 6));
            a.add(rows.get(i), i, 4 * scale);
            for (int k = random.nextInt(4); k > 0; k--)
                a.add(rows.get(i), Math.floorMod(i + random.nextInt(-9, 9), n), scale * random.nextDouble(-1, 1));
        }
        assertSolves(Solver.direct(), a.build(), 1e-9);
    }

    @Test
    void aDenseConstraintAndAnIndefiniteMatrix() {
        int n = 3600;
        SparseMatrix.Builder bordered = SparseMatrix.builder(n + 1, n + 1).add(0, 0, 1, grid(60, 0, false));
        for (int i = 0; i < n; i++) bordered.add(n, i, 1).add(i, n, 1);
        assertSolves(Solver.direct(), bordered.build(), 1e-8);
        assertSolves(
                Solver.direct(),
                grid(60, 0, true)
                        .plus(
                                -1.234,
                                SparseMatrix.diagonal(
                                        DoubleStream.generate(() -> 1).limit(n).toArray())),
                1e-8);
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 7, 150})
    void aSingularMatrixIsRefused(int n) {
        assertRefused(
                "singular", () -> Solver.direct().prepare(grid(n, 0, false).times(0.1)));
        assertRefused(
                "singular",
                () -> Solver.direct()
                        .prepare(SparseMatrix.diagonal(
                                        IntStream.range(0, n).asDoubleStream().toArray())
                                .times(grid(1, 0, true).get(0, 0))));
    }

    @Test
    void krylovSolvers() {
        assertSolves(Solver.cg(Preconditioner.jacobi()), grid(30, 0, true), 1e-9);
        assertSolves(Solver.bicgstab(Preconditioner.ilu()), grid(30, 0.5, true), 1e-9);
        assertTrue(assertSolves(Solver.gmres(Preconditioner.ilu()), grid(30, 0.5, true), 1e-9)
                < assertSolves(Solver.gmres(Preconditioner.none()), grid(30, 0.5, true), 1e-8) / 2);
        var failure = assertThrows(
                ConvergenceException.class,
                () -> assertSolves(Solver.cg(Preconditioner.none()).maxIterations(5), grid(30, 0, true), 1));
        assertEquals(6, failure.residuals().length);
    }

    @ParameterizedTest
    @ValueSource(ints = {100, 400})
    void multigridIterationsDoNotGrowWithTheGrid(int n) {
        int iterations = assertSolves(Solver.cg(Preconditioner.multigrid()), grid(n, 0, true), 1e-8);
        assertTrue(iterations <= 22, iterations + " iterations");
    }

    @Test
    void resultsDoNotDependOnThreads() {
        double[] b = new SplittableRandom(1).doubles(200 * 200).toArray();
        for (Solver solver : List.of(Solver.direct(), Solver.cg(Preconditioner.multigrid()))) {
            assertArrayEquals(
                    Parallel.serially(() -> solver.solve(grid(200, 0, true), b)), solver.solve(grid(200, 0, true), b));
        }
    }

    @Test
    void thePlainKernelAgreesWithTheVectorisedOne() {
        double[] plain = new SplittableRandom(2).doubles(301 * 301).toArray();
        double[] fast = plain.clone();
        Product.subtract(new Tile.Plain(), plain, 301, false, 140, 301, 140, 299, 0, 140);
        Product.subtract(Tile.fastest(), fast, 301, false, 140, 301, 140, 299, 0, 140);
        assertArrayEquals(plain, fast, 1e-11);
    }

    @Test
    void matricesGoToEjmlAndBack() {
        SparseMatrix a = grid(5, 0.3, true);
        assertEquals(a.get(1, 2), a.toEjml().get(1, 2));
        assertArrayEquals(a.values(), SparseMatrix.of(a.toEjml()).values());
    }

    @Test
    void newtonDampsAndReportsFailure() {
        double[] x = {3};
        new Newton((at, r) -> r[0] = Math.atan(at[0] - 1), at -> {
                    double slope = 1 / (1 + Math.pow(at[0] - 1, 2));
                    return (r, out) -> out[0] = r[0] / slope;
                })
                .solve(x);
        assertEquals(1, x[0], 1e-10);
        assertRefused(
                "Residuals: 10,",
                () -> new Newton((at, r) -> r[0] = at[0] * at[0] + 1, at -> {
                            double slope = 2 * at[0];
                            return (r, out) -> out[0] = r[0] / slope;
                        })
                        .solve(new double[] {3}));
    }
}
