package eddy.fem;

import static eddy.Refusals.assertRefused;
import static eddy.expr.Formulas.vector;
import static org.junit.jupiter.api.Assertions.assertEquals;

import eddy.core.Vector;
import eddy.fem.CompactDifferences.End;
import eddy.linalg.Vectors;
import eddy.mesh.Domain;
import eddy.mesh.Mesh;
import eddy.mesh.Shape;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DifferencesTest {
    /** The largest error of the second derivative of sin(2πx + 1), and that of the first. */
    private static double[] errors(int order, int n, End first, End last) {
        double h = 1.0 / n, k = 2 * Math.PI;
        double[]
                f =
                        IntStream.range(0, n + 2)
                                .mapToDouble(i -> Math.sin(k * (i - 0.5) * h + 1))
                                .toArray(),
                a = new double[n + 2],
                b = new double[n + 2];
        if (first != End.PERIODIC) {
            f[0] = first == End.VALUE ? Math.sin(1) : h * k * Math.cos(1);
            f[n + 1] = last == End.VALUE ? Math.sin(1) : -h * k * Math.cos(1);
        }
        CompactDifferences.of(order, n, first, last).apply(f, 0, 1, 0, 1, a, b);
        return new double[] {
            IntStream.rangeClosed(1, n)
                    .mapToDouble(i -> Math.abs(b[i] / (h * h) + k * k * f[i]))
                    .max()
                    .orElseThrow(),
            IntStream.rangeClosed(1, n)
                    .mapToDouble(i -> Math.abs(a[i] / h - k * Math.cos(k * (i - 0.5) * h + 1)))
                    .max()
                    .orElseThrow()
        };
    }

    @ParameterizedTest
    @CsvSource({
        "6, PERIODIC, PERIODIC, 6, 6",
        "4, PERIODIC, PERIODIC, 4, 4",
        "2, PERIODIC, PERIODIC, 2, 2",
        "6, VALUE, SLOPE, 3, 4",
        "6, SLOPE, VALUE, 3, 4",
        "2, VALUE, SLOPE, 1, 2"
    })
    void compactDifferencesHaveTheirOrders(int order, End first, End last, int secondOrder, int firstOrder) {
        double[] coarse = errors(order, 32, first, last), fine = errors(order, 64, first, last);
        assertEquals(secondOrder, Math.log(coarse[0] / fine[0]) / Math.log(2), 0.35);
        assertEquals(firstOrder, Math.log(coarse[1] / fine[1]) / Math.log(2), 0.35);
    }

    @Property(tries = 10, seed = "2")
    void finiteVolumesAreExactForLinearFunctionsAndConservative(
            @ForAll @IntRange(max = 1000) int seed, @ForAll boolean triangles) {
        Mesh mesh = Domain.unitSquare()
                .mesh(triangles ? Shape.TRIANGLE : Shape.QUADRILATERAL, 5)
                .perturbed(0.2, seed)
                .mapped(vector("x + y/2", "y"));
        int n = mesh.cellCount();
        int[] boundary = mesh.boundary();
        double[] centres = mesh.cellCentres();
        double[] linear = IntStream.range(0, n + boundary.length)
                .mapToObj(i -> i < n
                        ? new Vector(centres[3 * i], centres[3 * i + 1])
                        : mesh.faces().centre(boundary[i - n]))
                .mapToDouble(p -> 1 + 2 * p.x() - 3 * p.y())
                .toArray();
        FiniteVolumes volumes = FiniteVolumes.on(mesh, boundary);
        assertEquals(0, Vectors.maxNorm(volumes.laplacian().times(linear)), 1e-10);
        for (double slope : volumes.gradient(1).times(linear)) assertEquals(-3, slope, 1e-9);
        assertEquals(
                0,
                Arrays.stream(FiniteVolumes.on(mesh)
                                .laplacian()
                                .times(new SplittableRandom(seed).doubles(n).toArray()))
                        .sum(),
                1e-11);
    }

    @Test
    void badInputIsRefused() {
        assertRefused("at both ends", () -> CompactDifferences.of(6, 8, End.PERIODIC, End.VALUE));
        assertRefused("2D mesh", () -> FiniteVolumes.on(Domain.unitCube().hexahedra(1)));
    }
}
