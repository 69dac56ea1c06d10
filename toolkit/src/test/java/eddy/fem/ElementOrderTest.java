package eddy.fem;

import static eddy.expr.Formulas.dot;
import static eddy.expr.Formulas.dx;
import static eddy.expr.Formulas.dy;
import static eddy.expr.Formulas.formula;
import static eddy.expr.Formulas.grad;
import static eddy.expr.Formulas.laplacian;
import static eddy.expr.Formulas.minus;
import static eddy.expr.Formulas.vector;
import static eddy.fem.Forms.average;
import static eddy.fem.Forms.faceMeasure;
import static eddy.fem.Forms.integral;
import static eddy.fem.Forms.jump;
import static eddy.fem.Forms.normal;
import static eddy.fem.Forms.onFaces;
import static org.junit.jupiter.api.Assertions.assertEquals;

import eddy.expr.Formula;
import eddy.mesh.Domain;
import eddy.mesh.Mesh;
import eddy.mesh.Shape;
import eddy.study.Convergence;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("slow")
@net.jqwik.api.Tag("slow")
class ElementOrderTest {
    private static final Formula EXACT = formula("sin(2*x + 1) * exp(y) * cos(z)");

    static Field poisson(Space space, Formula exact) {
        return Equation.of(
                        dot(grad(space.trial()), grad(space.test())),
                        minus(laplacian(exact)).times(space.test()))
                .dirichlet(exact)
                .solve();
    }

    @ParameterizedTest
    @CsvSource({
        "LINE,1",
        "LINE,2",
        "LINE,3",
        "LINE,4",
        "TRIANGLE,1",
        "TRIANGLE,2",
        "TRIANGLE,3",
        "TRIANGLE,4",
        "QUADRILATERAL,1",
        "QUADRILATERAL,2",
        "QUADRILATERAL,3",
        "QUADRILATERAL,4",
        "TETRAHEDRON,1",
        "TETRAHEDRON,2",
        "TETRAHEDRON,3",
        "TETRAHEDRON,4",
        "HEXAHEDRON,1",
        "HEXAHEDRON,2",
        "HEXAHEDRON,3",
        "PRISM,1",
        "PRISM,2",
        "PRISM,3"
    })
    void lagrangeElementsReachTheirOrders(Shape shape, int degree) {
        Domain domain = List.of(Domain.interval(0, 1), Domain.unitSquare(), Domain.unitCube())
                .get(shape.dimension() - 1);
        Formula exact = shape.dimension() == 3
                ? EXACT
                : shape.dimension() == 2
                        ? EXACT.with("z", 0)
                        : EXACT.with("z", 0).with("y", 0);
        int n = shape.dimension() < 3 ? 8 : degree == 1 ? 6 : 3;
        var study = Convergence.over("n", n, 2 * n)
                .run(k -> poisson(
                                Space.lagrange(
                                        domain.mesh(shape, k).mapped(vector("x + 0.2*x^2*(1 + y)", "y + 0.1*x*y", "z")),
                                        degree),
                                exact)
                        .errors(exact));
        assertEquals(degree + 1, study.order("L2"), 0.25);
        assertEquals(degree, study.order("H1"), 0.25);
    }

    /** Shared edges and faces are seen in every orientation only if the vertices are numbered at random. */
    @Property(tries = 20, seed = "1")
    void polynomialsAreExactHoweverVerticesAreNumbered(
            @ForAll long seed, @ForAll @IntRange(min = 2, max = 6) int kind) {
        Shape shape = Shape.values()[kind];
        Mesh grid = (shape.dimension() == 2 ? Domain.unitSquare() : Domain.unitCube()).mesh(shape, 2);
        List<Integer> order =
                new ArrayList<>(IntStream.range(0, grid.vertexCount()).boxed().toList());
        Collections.shuffle(order, new java.util.Random(seed));
        double[][] points = order.stream()
                .map(v -> IntStream.range(0, shape.dimension())
                        .mapToDouble(grid.vertex(v)::get)
                        .toArray())
                .toArray(double[][]::new);
        int[][] cells = IntStream.range(0, grid.cellCount())
                .mapToObj(c -> IntStream.range(0, shape.vertexCount())
                        .map(k -> order.indexOf(grid.vertexOf(c, k)))
                        .toArray())
                .toArray(int[][]::new);
        Formula cubic = formula(shape.dimension() == 2 ? "x^3 - 2*x*y^2 + y" : "x^3 - 2*x*y*z + y*z^2");
        assertEquals(
                0,
                poisson(Space.lagrange(Mesh.of(points, cells), shape == Shape.TETRAHEDRON ? 4 : 3), cubic)
                        .errors(cubic)
                        .get("H1"),
                1e-10);
    }

    @Test
    void curvedCellsKeepTheOrder() {
        Formula exact = EXACT.with("z", 0);
        var study = Convergence.over("n", 8, 16)
                .run(n -> poisson(
                                Space.lagrange(
                                        Domain.unitSquare()
                                                .triangles(n)
                                                .curved()
                                                .mapped(vector("(1 + x)*cos(y)", "(1 + x)*sin(y)")),
                                        2),
                                exact)
                        .errors(exact));
        assertEquals(3, study.order("L2"), 0.15);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 5})
    void periodicSpacesJoinEdgesAndCornersOnAnyNumberOfCells(int n) {
        assertEquals(
                9 * n * n,
                Space.lagrange(Domain.unitSquare().periodic().triangles(n), 3).size());
        assertEquals(
                27 * n * n * n,
                Space.lagrange(Domain.unitCube().periodic().tetrahedra(n), 3).size());
        Space space = Space.lagrange(Domain.unitCube().periodic().hexahedra(n), 3);
        Field rough = space.field(new SplittableRandom(n).doubles(space.size()).toArray());
        assertEquals(0, integral(onFaces(jump(rough).pow(2))), 1e-24);
    }

    @ParameterizedTest
    @CsvSource({"TRIANGLE,1", "TRIANGLE,3", "TRIANGLE,5", "QUADRILATERAL,2"})
    void interiorPenaltyReachesItsOrder(Shape shape, int degree) {
        Formula exact = formula("sin(2*pi*x) * cos(2*pi*y)");
        var study = Convergence.over("n", 8, 16).run(n -> {
            Space space = Space.discontinuous(Domain.unitSquare().periodic().mesh(shape, n), degree);
            Formula u = space.trial();
            Formula v = space.test();
            Formula faces = jump(u).times(jump(v))
                    .times(4.0 * (degree + 1) * (degree + 1))
                    .over(faceMeasure())
                    .minus(dot(average(grad(u)), normal()).times(jump(v)))
                    .minus(dot(average(grad(v)), normal()).times(jump(u)));
            return Equation.of(
                            dot(grad(u), grad(v)).plus(onFaces(faces)),
                            minus(laplacian(exact)).times(v))
                    .zeroMean()
                    .solve()
                    .errors(exact);
        });
        assertEquals(degree + 1, study.order("L2"), 0.2);
    }

    @Test
    void secondDerivativesAreRightOnBilinearCells() {
        Field f = Space.lagrange(Domain.unitSquare().quadrilaterals(4).perturbed(0.25, 3), 2)
                .interpolate(formula("x^2 + 3*x*y - 4*y^2"));
        assertEquals(
                0, integral(laplacian(f).plus(6).pow(2).plus(dx(dy(f)).minus(3).pow(2))), 1e-18);
    }
}
