package eddy.mesh;

import static eddy.Refusals.assertRefused;
import static eddy.expr.Formulas.formula;
import static eddy.expr.Formulas.vector;
import static eddy.fem.Forms.cellIntegrals;
import static eddy.fem.Forms.cellSize;
import static eddy.fem.Forms.integral;
import static eddy.fem.Forms.onBoundary;
import static eddy.fem.Forms.onRegion;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import eddy.core.Vector;
import eddy.fem.Form;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class BisectionTest {
    private static double area(Mesh mesh, String... names) {
        return Form.of(mesh, onBoundary(formula(1), names)).quadrature(16).value();
    }

    private static Mesh atRandom(Mesh start, int rounds, long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        Mesh mesh = start;
        for (int round = 0; round < rounds; round++)
            mesh = mesh.bisected(random.doubles(mesh.cellCount()).toArray(), 0.3);
        return mesh;
    }

    /** A face with a hanging vertex would have one cell only, and so add to the boundary. */
    @Property(tries = 12, seed = "1")
    void theMeshStaysConformingWithItsNamesAndPeriods(@ForAll long seed) {
        List<Mesh> meshes = List.of(
                Domain.interval(0, 1).segments(3),
                Domain.unitSquare().triangles(3).perturbed(0.2, seed),
                Domain.unitSquare().periodic("x").triangles(2).curved().mapped(vector("x", "y + 0.1*sin(2*pi*x)")),
                Domain.rectangle(1e3, 0, 1e3 + 0.3, 0.7).periodic().triangles(3),
                Domain.unitCube()
                        .tetrahedra(2)
                        .perturbed(0.1, seed)
                        .curved()
                        .mapped(vector("x + 0.2*y^2", "y", "z + 0.1*x*y")),
                Domain.box(0, 0, 0, 0.3, 0.3, 0.3).periodic("x", "z").tetrahedra(2));
        for (Mesh plain : meshes) {
            Mesh coarse =
                    plain.withRegion("first", p -> p.x() < plain.cellCentre(0).x() + 0.1);
            Mesh fine = atRandom(coarse, 5, seed);
            assertTrue(fine.cellCount() > coarse.cellCount());
            CellGeometry.check(fine.cells);
            assertEquals(coarse.periods().size(), fine.periods().size());
            assertEquals(coarse.measure(), fine.measure(), 1e-10);
            assertEquals(area(coarse), area(fine), 1e-3);
            assertEquals(
                    fine.boundary().length, fine.boundary(fine.boundaryNames().toArray(String[]::new)).length);
            for (String name : coarse.boundaryNames()) assertEquals(area(coarse, name), area(fine, name), 1e-3);
            assertEquals(
                    integral(coarse, onRegion(formula(1), "first")),
                    integral(fine, onRegion(formula(1), "first")),
                    1e-10);
        }
    }

    private static double worstShape(Mesh mesh) {
        return Arrays.stream(cellIntegrals(mesh, cellSize().pow(-mesh.dimension())))
                .min()
                .orElseThrow();
    }

    @Test
    void cellsKeepTheirShapeTowardsAPoint() {
        for (Mesh start : List.of(
                Domain.unitSquare().triangles(3).perturbed(0.2, 1),
                Domain.unitCube().tetrahedra(2).perturbed(0.1, 1))) {
            Mesh mesh = start;
            for (int round = 0; round < 40; round++) {
                Vector centre = mesh.cellCentre(mesh.locator().locate(0.31, 0.42, 0.53));
                mesh = mesh.bisected(centre::equals);
            }
            assertTrue(
                    worstShape(mesh) > 0.15 * worstShape(start),
                    worstShape(mesh) / worstShape(start) + " of the first");
            assertTrue(mesh.cellCount() < 30_000, mesh.toString());
        }
    }

    @Test
    void theFewestCellsAreMarked() {
        assertArrayEquals(new int[] {1}, Bisection.marked(new double[] {1, 3, 2, 2}, 0.5, 4));
        assertArrayEquals(new int[] {1, 2}, Bisection.marked(new double[] {1, 3, 2, 2}, 0.6, 4));
        assertArrayEquals(new int[] {0, 1}, Bisection.marked(new double[2], 0.5, 2));
    }

    @Test
    void mistakesAreNamed() {
        Mesh line = Domain.interval(0, 1).segments(2);
        assertRefused(
                "triangulated()", () -> Domain.unitSquare().quadrilaterals(2).bisected(p -> true));
        assertRefused("3 numbers", () -> line.bisected(new double[3], 0.5));
        assertRefused("at most 1", () -> line.bisected(new double[2], 50));
        assertRefused("NaN", () -> line.bisected(new double[] {1, Double.NaN}, 0.5));
    }
}
