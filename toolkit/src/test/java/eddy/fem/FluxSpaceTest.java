package eddy.fem;

import static eddy.Refusals.assertRefused;
import static eddy.expr.Formulas.curl;
import static eddy.expr.Formulas.div;
import static eddy.expr.Formulas.dot;
import static eddy.expr.Formulas.dx;
import static eddy.expr.Formulas.formula;
import static eddy.expr.Formulas.grad;
import static eddy.expr.Formulas.laplacian;
import static eddy.expr.Formulas.minus;
import static eddy.expr.Formulas.vector;
import static eddy.fem.Forms.cellIntegrals;
import static eddy.fem.Forms.integral;
import static eddy.fem.Forms.jump;
import static eddy.fem.Forms.normal;
import static eddy.fem.Forms.onBoundary;
import static eddy.fem.Forms.onCellBoundaries;
import static eddy.fem.Forms.onFaces;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import eddy.expr.Formula;
import eddy.linalg.Vectors;
import eddy.mesh.Domain;
import eddy.mesh.Mesh;
import eddy.mesh.Shape;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Tag("slow")
class FluxSpaceTest {
    private static final String MIXED = "dot(sigma, tau) + u*div(tau) - div(sigma)*v = f*v + onBoundary(g*dot(tau, n))";

    /** The same cells, with the vertices numbered at random and each cell started at another one. */
    static Mesh shuffled(Mesh mesh) {
        Random random = new Random(mesh.cellCount());
        List<Integer> number =
                new ArrayList<>(IntStream.range(0, mesh.vertexCount()).boxed().toList());
        Collections.shuffle(number, random);
        double[][] points = new double[mesh.vertexCount()][];
        for (int v = 0; v < points.length; v++)
            points[number.get(v)] = IntStream.range(0, mesh.dimension())
                    .mapToDouble(mesh.vertex(v)::get)
                    .toArray();
        int[][] cells = new int[mesh.cellCount()][];
        for (int c = 0; c < cells.length; c++) {
            int n = mesh.shape(c).vertexCount();
            int ring = Math.min(n, 4);
            int turn = random.nextInt(ring);
            cells[c] = new int[n];
            for (int k = 0; k < n; k++) cells[c][k] = number.get(mesh.vertexOf(c, k - k % ring + (k + turn) % ring));
        }
        return Mesh.of(points, cells);
    }

    private static Mesh mesh(String kind, int n) {
        Formula bend = vector("x + 0.3*y^2", "y + 0.2*sin(2*x)", "z");
        return switch (kind) {
            case "line" -> Domain.interval(0, 1).segments(n).perturbed(0.2, 1);
            case "triangles" -> shuffled(Domain.unitSquare().triangles(n).perturbed(0.15, 1));
            case "quadrilaterals" ->
                shuffled(Domain.unitSquare().quadrilaterals(n).perturbed(0.15, 1));
            case "tetrahedra" -> shuffled(Domain.unitCube().tetrahedra(n).perturbed(0.08, 1));
            case "hexahedra" -> shuffled(Domain.unitCube().hexahedra(n));
            default -> mesh(kind.substring("curved ".length()), n).curved().mapped(bend);
        };
    }

    private static Formula exact(Mesh mesh) {
        return formula(
                List.of("sin(2*x)", "sin(2*x)*exp(y)", "sin(2*x)*exp(y)*cos(z)").get(mesh.dimension() - 1));
    }

    private static WeakForm forms(Space flux, int degree, Formula exact) {
        return WeakForm.on(Space.mixed(flux, Space.discontinuous(flux.mesh(), degree)))
                .trial("sigma", "u")
                .test("tau", "v")
                .with("f", minus(laplacian(exact)))
                .with("g", exact);
    }

    private static void assertOrder(double order, int n, IntToDoubleFunction error) {
        double found = Math.log(error.applyAsDouble(n) / error.applyAsDouble(2 * n)) / Math.log(2);
        assertTrue(found > order - 0.25, "order " + found);
    }

    @ParameterizedTest
    @CsvSource({
        "line, RT, 1, 4",
        "triangles, RT, 0, 6",
        "triangles, RT, 1, 4",
        "triangles, RT, 2, 4",
        "triangles, RT, 3, 4",
        "triangles, RT, 4, 3",
        "triangles, BDM, 1, 6",
        "triangles, BDM, 2, 4",
        "triangles, BDM, 3, 4",
        "triangles, BDM, 4, 3",
        "quadrilaterals, RT, 0, 6",
        "quadrilaterals, RT, 1, 6",
        "quadrilaterals, RT, 2, 6",
        "quadrilaterals, RT, 3, 6",
        "tetrahedra, RT, 0, 3",
        "tetrahedra, RT, 1, 2",
        "tetrahedra, RT, 2, 2",
        "tetrahedra, BDM, 1, 3",
        "tetrahedra, BDM, 2, 2",
        "tetrahedra, BDM, 3, 2",
        "hexahedra, RT, 1, 2",
        "curved triangles, RT, 2, 4",
        "curved triangles, BDM, 2, 4",
        "curved quadrilaterals, RT, 1, 6",
        "curved tetrahedra, BDM, 1, 3"
    })
    void theMixedMethodHasItsOrderAndBalancesEachCell(String kind, String family, int degree, int n) {
        assertOrder(degree + 1, n, cells -> {
            Mesh mesh = mesh(kind, cells);
            boolean bdm = family.equals("BDM");
            Formula exact = exact(mesh);
            Space space = bdm ? Space.bdm(mesh, degree) : Space.raviartThomas(mesh, degree);
            Field flux = forms(space, bdm ? degree - 1 : degree, exact)
                    .equation(MIXED)
                    .solve()
                    .part(0);
            assertEquals(0, integral(onFaces(dot(jump(flux), normal()).pow(2))), 1e-18);
            assertEquals(
                    0,
                    Vectors.maxNorm(
                            cellIntegrals(onCellBoundaries(dot(flux, normal())).minus(div(flux)))),
                    1e-9);
            return flux.errors(grad(exact)).get("L2");
        });
    }

    @ParameterizedTest
    @CsvSource({"curved triangles", "curved quadrilaterals", "curved tetrahedra"})
    void gradientsAgreeWithDifferences(String kind) {
        Mesh mesh = mesh(kind, 2);
        Field u = Space.raviartThomas(mesh, 1).interpolate(vector("sin(x + y)", "x*exp(y)", "x*z"));
        double[] centre = mesh.cellCentres();
        for (int c = 0; c < mesh.dimension(); c++) {
            double difference = (u.value(c, centre[0] + 1e-5, centre[1], centre[2])
                            - u.component(c).value(0, centre[0] - 1e-5, centre[1], centre[2]))
                    / 2e-5;
            assertEquals(difference, dx(u).component(c).at(centre[0], centre[1], centre[2]), 1e-6);
        }
    }

    @ParameterizedTest
    @CsvSource({"line", "triangles", "tetrahedra", "curved quadrilaterals"})
    void aNormalValueIsAVectorsOrAScalar(String kind) {
        Mesh mesh = mesh(kind, 2);
        Space space = Space.raviartThomas(mesh, 1);
        Equation mass = Equation.of(dot(space.trial(), space.test()));
        Field outward = mass.dirichlet(dot(space.trial(), normal()), formula(3)).solve();
        assertEquals(3 * integral(mesh, onBoundary(formula(1))), integral(div(outward)), 1e-4);
        Formula given = vector("x^2", "x*y", "z");
        assertEquals(
                integral(
                        mesh,
                        mesh.dimension() == 1 ? formula("2*x") : formula("3*x").plus(mesh.dimension() - 2)),
                integral(div(mass.dirichlet(given).solve())),
                1e-9);
    }

    @Test
    void aPeriodicMeshHasTheOrderToo() {
        Formula exact = formula("sin(2*pi*x)*exp(y)");
        assertOrder(
                3,
                4,
                n -> forms(
                                Space.bdm(
                                        Domain.unitSquare()
                                                .periodic("x")
                                                .triangles(n)
                                                .perturbed(0.1, 1),
                                        2),
                                1,
                                exact)
                        .equation(MIXED)
                        .solve()
                        .part(0)
                        .errors(grad(exact))
                        .get("L2"));
    }

    @Test
    void interpolationKeepsPolynomialsAndCommutesWithTheDivergence() {
        Mesh mesh = mesh("tetrahedra", 2);
        Formula quadratic = vector("x*y", "z^2", "x - y^2");
        Field u = Space.bdm(mesh, 2).interpolate(quadratic);
        assertEquals(0, u.errors(quadratic).get("H1"), 1e-10);
        assertEquals(2, laplacian(u).component(1).at(0.3, 0.4, 0.2), 1e-8);
        assertEquals(
                0,
                integral(div(Space.bdm(mesh, 2).interpolate(curl(vector("y^5*z", "x^3*z^2", "x^4*y"))))
                        .pow(2)),
                1e-20);
    }

    @ParameterizedTest
    @CsvSource({"triangles, 0, 8", "triangles, 2, 4", "quadrilaterals, 1, 6", "tetrahedra, 1, 2"})
    void unknownsOnFacesMakeAHybridMethod(String kind, int degree, int n) {
        assertOrder(degree + 1, n, cells -> {
            Mesh mesh = mesh(kind, cells);
            Space inside = Space.discontinuous(mesh, degree);
            Space space = Space.mixed(inside.vector(), inside, Space.of(mesh, Element.discontinuousFacets(degree)));
            WeakForm forms = WeakForm.on(space)
                    .trial("q", "u", "w")
                    .test("r", "v", "m")
                    .with("f", minus(laplacian(exact(mesh))));
            return forms.equation(
                            "dot(q, r) - u*div(r) + div(q)*v + onCellBoundaries(w*dot(r, n) + (u - w)*(v - m) - dot(q, n)*m) = f*v")
                    .dirichlet(forms.formula("w"), exact(mesh))
                    .solver(Condensation.of(space))
                    .solve()
                    .part(1)
                    .errors(exact(mesh))
                    .get("L2");
        });
    }

    /** Nédélec's lowest element finds the eigenvalues of Maxwell's equations, without spurious ones. */
    @Test
    void aUserCanAddAFamily() {
        Element edges = Element.of(
                        "Nedelec", Shape.TRIANGLE, Piola.COVARIANT, vector(1, 0), vector(0, 1), vector("-y", "x"))
                .onEdges(Functional.mean().along(vector(1)));
        Mesh mesh = mesh("triangles", 12).curved().mapped(vector("x + 0.05*sin(pi*x)*sin(pi*y)", "y"));
        WeakForm forms = WeakForm.on(Space.of(mesh, edges));
        double[] found =
                Eigenproblem.of(forms.formula("curl(u)*curl(v)"), forms.formula("dot(u, v)"))
                        .dirichlet(0)
                        .nearest(25, 5)
                        .stream()
                        .mapToDouble(mode -> mode.value() / Math.PI / Math.PI)
                        .sorted()
                        .toArray();
        assertArrayEquals(new double[] {1, 1, 2, 4, 4}, found, 0.05);
    }

    @Test
    void mistakesAreNamed() {
        Space space = Space.raviartThomas(mesh("triangles", 2), 0);
        assertRefused("Use Raviart-Thomas", () -> Space.bdm(mesh("quadrilaterals", 2), 1));
        assertRefused("degrees 1 to 4", () -> Element.bdm(0));
        assertRefused("no unknowns of its own", () -> space.component(1).interpolate(formula(1)));
        assertRefused(
                "its own unknowns",
                () -> Dirichlet.on(space)
                        .with(space.trial().component(0), space.mesh().boundary(), formula(1)));
        assertRefused(
                "need a direction",
                () -> Element.of("E", Shape.LINE, Piola.COVARIANT, vector(1))
                        .onCells(Functional.mean())
                        .basis(Shape.LINE));
    }
}
