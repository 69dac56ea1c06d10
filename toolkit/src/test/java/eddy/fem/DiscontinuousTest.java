package eddy.fem;

import static eddy.Refusals.assertRefused;
import static eddy.expr.Formulas.dot;
import static eddy.expr.Formulas.formula;
import static eddy.expr.Formulas.grad;
import static eddy.expr.Formulas.laplacian;
import static eddy.expr.Formulas.minus;
import static eddy.expr.Formulas.vector;
import static eddy.fem.Forms.average;
import static eddy.fem.Forms.cellMeasure;
import static eddy.fem.Forms.faceMeasure;
import static eddy.fem.Forms.jump;
import static eddy.fem.Forms.normal;
import static eddy.fem.Forms.onBoundary;
import static eddy.fem.Forms.onFaces;
import static eddy.fem.Forms.upwind;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import eddy.expr.Formula;
import eddy.mesh.Domain;
import eddy.mesh.Mesh;
import eddy.mesh.Quadrature;
import eddy.mesh.Shape;
import eddy.mesh.StaggeredMesh;
import java.awt.image.BufferedImage;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Interior penalty and upwinding in the form algebra hold every polynomial of the space's degree. */
@Tag("slow")
class DiscontinuousTest {
    static Stream<Arguments> spaces() {
        return IntStream.rangeClosed(1, 5)
                .boxed()
                .flatMap(k -> Stream.of(
                        Arguments.of(Shape.TRIANGLE, Element.discontinuous(k), k),
                        Arguments.of(Shape.QUADRILATERAL, Element.discontinuous(k), k),
                        Arguments.of(Shape.QUADRILATERAL, Element.totalDegree(k), k)));
    }

    @ParameterizedTest
    @MethodSource("spaces")
    void polynomialsAreExactOnDistortedCells(Shape shape, Element element, int degree) {
        Space space = Space.of(Domain.unitSquare().mesh(shape, 3).perturbed(0.2, 1), element);
        Formula exact = formula("0.3 + x - 0.7*y").pow(degree);
        Formula u = space.trial(), v = space.test(), n = normal(), wind = vector(1, 0.4);
        Formula penalty = faceMeasure().over(cellMeasure()).times(4.0 * (degree + 1) * (degree + 1));
        Formula inside = average(penalty)
                .times(jump(u))
                .times(jump(v))
                .minus(dot(average(grad(u)), n).times(jump(v)))
                .minus(dot(average(grad(v)), n).times(jump(u)));
        Formula nitsche = penalty.times(v).minus(dot(grad(v), n));
        Field diffused = Equation.of(
                        dot(grad(u), grad(v))
                                .plus(onFaces(inside))
                                .plus(onBoundary(
                                        u.times(nitsche).minus(dot(grad(u), n).times(v)))),
                        minus(laplacian(exact)).times(v).plus(onBoundary(exact.times(nitsche))))
                .solve();
        assertEquals(0, diffused.errors(exact).get("L2"), 1e-8);
        Field carried = Equation.of(
                        minus(u.times(dot(wind, grad(v))))
                                .plus(onFaces(
                                        dot(wind, n).times(upwind(u, wind)).times(jump(v))))
                                .plus(onBoundary(dot(wind, n).times(u).times(v), "right", "top")),
                        dot(wind, grad(exact))
                                .times(v)
                                .minus(onBoundary(dot(wind, n).times(exact).times(v), "left", "bottom")))
                .solve();
        assertEquals(0, carried.errors(exact).get("L2"), 1e-8);
    }

    @Test
    void aPictureShowsWhatIsInsideACell() {
        Formula bump = formula("16*x*(1 - x)*y*(1 - y)");
        Function<Integer, BufferedImage> picture =
                cells -> Space.of(Domain.unitSquare().quadrilaterals(cells), Element.totalDegree(4))
                        .interpolate(bump)
                        .plot()
                        .range(0, 1)
                        .image();
        BufferedImage one = picture.apply(1), many = picture.apply(8);
        long different = IntStream.range(0, one.getWidth() * one.getHeight())
                .filter(i -> one.getRGB(i % one.getWidth(), i / one.getWidth())
                        != many.getRGB(i % one.getWidth(), i / one.getWidth()))
                .count();
        assertTrue(different < 1e-3 * one.getWidth() * one.getHeight(), different + " pixels differ");
    }

    @Test
    void theDualCellsFillTheMesh() {
        Mesh mesh = Domain.unitSquare().periodic("x").triangles(4).perturbed(0.2, 2);
        StaggeredMesh dual = StaggeredMesh.of(mesh);
        assertEquals(
                1,
                IntStream.range(0, 2 * dual.cellCount())
                        .mapToDouble(k -> dual.measure(k / 2, k % 2))
                        .sum(),
                1e-13);
        assertRefused(
                "triangulated()", () -> StaggeredMesh.of(Domain.unitSquare().quadrilaterals(2)));
    }

    @Test
    void lobattosRulesReachTheirDegree() {
        for (int n = 2; n <= 12; n++) {
            Quadrature rule = Quadrature.lobatto(n);
            double sum = 0;
            for (int q = 0; q < n; q++) sum += rule.weights()[q] * Math.pow(rule.points()[q][0], 2 * n - 3);
            assertEquals(1.0 / (2 * n - 2), sum, 1e-14);
            assertEquals(1, rule.points()[n - 1][0] - rule.points()[0][0], 1e-15);
        }
    }
}
