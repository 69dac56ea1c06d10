package eddy.mesh;

import static eddy.Refusals.assertRefused;
import static eddy.expr.Formulas.formula;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class PolygonTest {
    @Test
    void aChannelWithHoles() {
        Mesh mesh = Polygon.of(0, 0, 2.2, 0, 2.2, 0.41, 0, 0.41)
                .sides("walls", "outlet", "walls", "inlet")
                .circularHole("cylinder", 0.2, 0.2, 0.05)
                .hole("block", 1, 0.1, 1.2, 0.1, 1.2, 0.3, 1, 0.3)
                .triangles(formula("0.02 + 0.03*x"));
        assertEquals(2.2 * 0.41 - Math.PI * 0.0025 - 0.04, mesh.measure(), 1e-6);
        assertEquals(List.of("walls", "outlet", "inlet", "cylinder", "block"), mesh.boundaryNames());
        assertEquals(0.41 / 0.02, mesh.boundary("inlet").length, 4);
        assertEquals(0.41 / 0.086, mesh.boundary("outlet").length, 2);
    }

    @Property(tries = 25, seed = "1")
    void starsAreFilledWithSoundTriangles(
            @ForAll long seed, @ForAll @IntRange(min = 3, max = 12) int corners, @ForAll boolean clockwise) {
        SplittableRandom random = new SplittableRandom(seed);
        double[] xy = new double[2 * corners];
        for (int i = 0; i < corners; i++) {
            double radius = random.nextDouble(0.6, 1);
            xy[2 * i] = 100 + radius * Math.cos(2 * Math.PI * i / corners);
            xy[2 * i + 1] = radius * Math.sin((clockwise ? -2 : 2) * Math.PI * i / corners);
        }
        double area = Math.abs(IntStream.range(0, corners)
                        .mapToDouble(i ->
                                xy[2 * i] * xy[(2 * i + 3) % xy.length] - xy[2 * i + 1] * xy[(2 * i + 2) % xy.length])
                        .sum())
                / 2;
        Mesh mesh = Polygon.of(xy).triangles(0.1);
        assertEquals(area, mesh.measure(), 1e-10);
        assertEquals(mesh.boundary().length, mesh.boundary("wall").length);
        for (int c = 0; c < mesh.cellCount(); c++) {
            int cell = c;
            double longest = IntStream.range(0, 3)
                    .mapToDouble(k -> mesh.faces().measures()[mesh.faces().of(cell, k)])
                    .max()
                    .orElseThrow();
            assertTrue(longest < 0.17 && mesh.cellMeasures()[c] > 0.08 * longest * longest, "cell " + c);
        }
    }

    @Test
    void badShapesAreNamed() {
        Polygon square = Polygon.of(0, 0, 1, 0, 1, 1, 0, 1);
        assertRefused("crosses itself", () -> Polygon.of(0, 0, 1, 1, 1, 0, 0, 1));
        assertRefused("crosses itself", () -> square.circularHole("c", 1, 0.5, 0.1));
        assertRefused("\"c\" is outside", () -> square.circularHole("c", 3, 0.5, 0.1));
        assertRefused("must be positive", () -> square.triangles(formula("x - 0.5")));
    }
}
