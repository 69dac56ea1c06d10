package eddy.volumes;

import static eddy.Refusals.assertRefused;
import static eddy.expr.Formulas.formula;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import eddy.core.Vector;
import eddy.fem.Space;
import eddy.mesh.Domain;
import eddy.mesh.Faces;
import eddy.mesh.Mesh;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.junit.jupiter.api.Test;

class FaceDualTest {
    @Property(tries = 6, seed = "9")
    void controlVolumesAreClosedAndFillTheMesh(@ForAll long seed, @ForAll boolean solid) {
        Mesh flat = Domain.unitSquare().triangles(3).perturbed(0.2, seed),
                mesh = solid ? flat.extruded(0, 0.3, 1) : flat;
        FaceDual dual = FaceDual.of(mesh);
        assertEquals(1, Arrays.stream(dual.volumes()).sum(), 1e-13);
        Faces faces = mesh.faces();
        assertEquals(
                solid ? 6 : 4,
                Arrays.stream(faces.boundary())
                        .mapToDouble(f -> faces.measures()[f])
                        .sum(),
                1e-13);
        for (int f = 0; f < faces.count(); f++) {
            Vector sum = faces.isBoundary(f) ? faces.areaVector(f) : new Vector(0, 0);
            for (int side = 0; side < (faces.isBoundary(f) ? 1 : 2); side++)
                for (int j = 0; j <= mesh.dimension(); j++)
                    sum = sum.plus(dual.normal(faces.cell(f, side), faces.local(f, side), j));
            assertEquals(0, sum.norm(), 1e-14);
        }
    }

    @Test
    void errorsAreTakenAtTheUnknowns() {
        FaceDual dual = FaceDual.of(Domain.unitCube().tetrahedra(2));
        assertEquals(2, dual.error(dual.space().interpolate(formula("x + y")).atTime(2), formula("x + y + t")), 1e-13);
        assertEquals(
                0, dual.error(Space.lagrange(dual.mesh(), 1).interpolate(formula("x^2")), formula("x^2 + 5")), 1e-13);
        assertRefused(
                "field.errors", () -> dual.error(Space.lagrange(dual.mesh(), 2).zero(), formula(0)));
    }

    @Test
    void badCellsAreNamedWithTheirPlace() {
        double[][] points = {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}, {1, 1, 0}};
        assertRefused("Cell 1 at (0.5, 0.5", () -> Mesh.of(points, new int[][] {{0, 1, 2, 3}, {0, 1, 2, 4}}));
        assertRefused(
                "is inverted",
                () -> Domain.unitCube().tetrahedra(2).moved((v, p) -> v == 13 ? new Vector(2, 2, 2) : p));
        assertRefused("ascending", () -> Domain.unitSquare().triangles(2).extruded(1, 0));
        assertRefused("triangulated()", () -> FaceDual.of(Domain.unitSquare().quadrilaterals(2)));
    }

    @Property(tries = 100, seed = "9")
    void limitersStayBetweenZeroAndTheEstimates(
            @ForAll @DoubleRange(min = -5, max = 5) double a, @ForAll @DoubleRange(min = -5, max = 5) double b) {
        for (Limiter limiter : List.of(Limiter.MINMOD, Limiter.VAN_LEER)) {
            double change = limiter.change(a, b);
            assertTrue(
                    change * a >= 0 && change * b >= 0 && Math.abs(change) <= 2 * Math.abs(Limiter.ENO.change(a, b)));
            assertEquals(a, limiter.change(a, a), 1e-14);
        }
    }

    @Test
    void aSurfaceShowsTheSidesThatFaceTheViewer() {
        Space space = Space.lagrange(Domain.unitCube().tetrahedra(1), 2);
        Function<String, byte[]> drawn =
                f -> space.interpolate(formula(f)).surface().range(-1, 1).png();
        assertArrayEquals(drawn.apply("0.03"), drawn.apply("0.03 + (x > 0.9)*(y > 0.4)*(y < 0.6)*(z > 0.4)*(z < 0.6)"));
        assertFalse(Arrays.equals(
                drawn.apply("0.03"), drawn.apply("0.03 + (x < 0.1)*(y > 0.4)*(y < 0.6)*(z > 0.4)*(z < 0.6)")));
        assertRefused(
                "Only a 3D field",
                () -> Space.lagrange(Domain.unitSquare().triangles(1), 1).zero().surface());
    }
}
