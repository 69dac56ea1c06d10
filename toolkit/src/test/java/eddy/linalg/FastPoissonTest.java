package eddy.linalg;

import static eddy.Refusals.assertRefused;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class FastPoissonTest {
    private static FastPoisson with(FastPoisson grid, int kind, int cells, double length) {
        return kind == 0
                ? grid.periodic(cells, length)
                : kind == 1 ? grid.neumann(cells, length) : grid.dirichlet(cells, length);
    }

    @Property(tries = 120, seed = "1")
    void invertsTheDifferencesOnAnyGrid(@ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        int dimension = random.nextInt(1, 4);
        int[]
                n =
                        random.ints(dimension, 1, new int[] {700, 60, 14}[dimension - 1])
                                .toArray(),
                kind = random.ints(dimension, 0, 3).toArray();
        FastPoisson grid = FastPoisson.grid().differences(2);
        for (int d = 0; d < dimension; d++) grid = with(grid, kind[d], n[d], n[d] * (d + 1));
        double[] p = random.doubles(Arrays.stream(n).reduce(1, (a, b) -> a * b)).toArray(), b = new double[p.length];
        double mean = Arrays.stream(kind).anyMatch(k -> k == 2)
                ? 0
                : Arrays.stream(p).average().orElseThrow();
        Arrays.setAll(p, i -> p[i] - mean);
        for (int d = 0, stride = 1; d < dimension; stride *= n[d++]) {
            for (int i = 0; i < p.length; i++) {
                int at = i / stride % n[d];
                for (int to : new int[] {at - 1, at + 1}) {
                    double other = kind[d] == 0 || (to >= 0 && to < n[d])
                            ? p[i + (Math.floorMod(to, n[d]) - at) * stride]
                            : kind[d] == 1 ? p[i] : -p[i];
                    b[i] += (other - p[i]) / ((d + 1) * (d + 1));
                }
            }
        }
        assertArrayEquals(p, grid.solve(b), 1e-9);
    }

    private static double error(FastPoisson grid, int n) {
        double[] p = IntStream.range(0, n * n)
                .mapToDouble(i -> Math.sin(2 * Math.PI * (i % n + 0.5) / n)
                        * Math.cos(3 * Math.PI * (Math.floorDiv(i, n) + 0.5) / n))
                .toArray();
        double[] found = grid.periodic(n, 2)
                .neumann(n, 1)
                .solve(Arrays.stream(p).map(v -> -10 * Math.PI * Math.PI * v).toArray());
        Vectors.add(found, -1, p);
        return Vectors.maxNorm(found);
    }

    @Test
    void eigenvaluesHaveTheirOrders() {
        assertTrue(error(FastPoisson.grid(), 11) < 1e-13);
        assertEquals(
                16,
                error(FastPoisson.grid().differences(4), 20)
                        / error(FastPoisson.grid().differences(4), 40),
                1);
    }

    @Test
    void refusesBadInput() {
        assertRefused("no direction", () -> FastPoisson.grid().solve(new double[1]));
        assertRefused("has 4 cells", () -> FastPoisson.grid().periodic(4, 1).solve(new double[5]));
        assertRefused("2 or 4", () -> FastPoisson.grid().differences(3));
    }
}
