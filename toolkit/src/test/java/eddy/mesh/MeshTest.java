package eddy.mesh;

import static eddy.Refusals.assertRefused;
import static eddy.expr.Formulas.vector;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import eddy.core.Vector;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class MeshTest {
    private static Domain box(Shape shape) {
        return List.of(Domain.interval(0, 2), Domain.rectangle(0, 0, 2, 1), Domain.box(0, 0, 0, 2, 1, 1))
                .get(shape.dimension() - 1);
    }

    @ParameterizedTest
    @EnumSource(names = "POINT", mode = EnumSource.Mode.EXCLUDE)
    void rulesAreExactToTheirDegree(Shape shape) {
        for (int degree = 0; degree <= 9; degree++) {
            for (int code = 0; code < Math.pow(degree + 1, shape.dimension()); code++) {
                int[] power = {
                    code % (degree + 1), code / (degree + 1) % (degree + 1), code / (degree + 1) / (degree + 1)
                };
                if (Arrays.stream(power).sum() > degree) continue;
                double exact = 1;
                for (int f = 0, axis = 0; f < shape.factors().length; f++) {
                    int count = 0;
                    for (int i = 0; i < shape.factors()[f]; i++, axis++) {
                        for (int k = 1; k <= power[axis]; k++) exact *= (double) k / ++count;
                        exact /= ++count;
                    }
                }
                Quadrature rule = Quadrature.of(shape, degree);
                assertEquals(
                        exact,
                        IntStream.range(0, rule.size())
                                .mapToDouble(q -> rule.weights()[q]
                                        * Math.pow(rule.points()[q][0], power[0])
                                        * Math.pow(rule.points()[q][1], power[1])
                                        * Math.pow(rule.points()[q][2], power[2]))
                                .sum(),
                        1e-14);
            }
        }
    }

    @ParameterizedTest
    @EnumSource(names = "POINT", mode = EnumSource.Mode.EXCLUDE)
    void refinementKeepsMeasureSidesAndOrientation(Shape shape) {
        Mesh mesh = box(shape).graded("x", 3).mesh(shape, 2).refined(2).perturbed(0.1, 1);
        assertEquals(2, mesh.measure(), 1e-12);
        mesh.faces().checkUnfolded();
        assertEquals(Domain.SIDES.subList(0, 2 * shape.dimension()), mesh.boundaryNames());
        Vector area = Arrays.stream(mesh.boundary("right"))
                .mapToObj(mesh.faces()::areaVector)
                .reduce(Vector::plus)
                .orElseThrow();
        assertEquals(0, area.minus(new Vector(1, 0)).norm(), 1e-12);
        assertEquals(mesh.boundary().length, mesh.boundary(mesh.boundaryNames().toArray(String[]::new)).length);
        Mesh torus = box(shape).periodic().mesh(shape, 1).refined();
        assertEquals(0, torus.boundary().length);
        assertEquals(shape.dimension(), torus.periods().size());
    }

    @Property(tries = 40, seed = "1")
    void findsPointsInsideAndOnEdgesOfCurvedCells(@ForAll long seed, @ForAll @IntRange(min = 1, max = 6) int kind) {
        Shape shape = Shape.values()[kind];
        Mesh mesh = box(shape)
                .mesh(shape, 3)
                .perturbed(0.15, seed)
                .curved()
                .mapped(vector("x + 0.1*sin(2*y)", "y + 0.1*sin(2*x)", "z + 0.1*x*y"));
        Locator locator = mesh.locator();
        SplittableRandom random = new SplittableRandom(seed);
        for (int i = 0; i < 30; i++) {
            double[] reference = i % 2 == 0
                    ? shape.nodes()[random.nextInt(shape.nodes().length)]
                    : Quadrature.of(shape, 5).points()[random.nextInt(3)];
            Vector p = mesh.cellMap()
                    .at(random.nextInt(mesh.cellCount()), reference)
                    .point();
            assertEquals(
                    0,
                    mesh.cellMap()
                            .at(locator.locate(p.x(), p.y(), p.z()), locator.reference())
                            .point()
                            .minus(p)
                            .norm(),
                    1e-12);
        }
        assertFalse(locator.find(-0.5, 0.5, 0.5));
    }

    @Test
    void periodicPointsWrapAndFacesKnowTheirShift() {
        Mesh mesh = Domain.rectangle(1, 0, 3, 1).periodic("x").quadrilaterals(2);
        assertEquals(List.of("bottom", "top"), mesh.boundaryNames());
        assertEquals(3, mesh.locator().locate(-3.1, 0.2, 0));
        assertEquals(new Vector(-2, 0), mesh.faces().shift(mesh.faces().of(0, 3)));
    }

    @Test
    void snappingBendsABoundary() {
        Mesh square = Domain.rectangle(-1, -1, 1, 1)
                .quadrilaterals(6)
                .named("rim", p -> true)
                .mapped(p -> p.norm() == 0
                        ? p
                        : p.times(Math.pow(Math.max(Math.abs(p.x()), Math.abs(p.y())) / p.norm(), 0.8)));
        assertEquals(
                Math.PI,
                square.curved().snapped("rim", p -> p.times(1 / p.norm())).measure(),
                1e-4);
    }

    @Test
    void cuttingNamesWhatItLaysBare() {
        Mesh step = Domain.unitSquare().triangles(4).keep(p -> p.x() > 0.5 || p.y() > 0.5, "step");
        assertEquals(0.75, step.measure(), 1e-14);
        assertEquals(4, step.boundary("step").length);
        assertEquals(2, step.boundary("left").length);
    }

    @Test
    void badInputIsNamed() {
        Mesh mesh = Domain.unitSquare().triangles(2);
        assertRefused("no boundary \"Left\". Its boundaries are: \"left\"", () -> mesh.boundary("Left"));
        assertRefused("is inverted", () -> mesh.moved((v, p) -> v == 4 ? new Vector(2, 2) : p));
        assertRefused("(x0, y0, x1, y1)", () -> Domain.rectangle(0, 1, 0, 1));
        assertRefused(
                "has no twin", () -> mesh.mapped(vector("x", "y + 0.1*x*y")).periodic("left", "right"));
        assertRefused("EDDY_HEAP", () -> Domain.unitCube().tetrahedra(5000));
        assertRefused(
                "overlap",
                () -> Mesh.of(new double[][] {{0, 0}, {1, 0}, {0, 1}, {0.5, 2}}, new int[][] {{0, 1, 2}, {0, 1, 3}}));
    }
}
