package eddy.fem;

import static eddy.Refusals.assertRefused;
import static eddy.expr.Formulas.div;
import static eddy.expr.Formulas.dot;
import static eddy.expr.Formulas.formula;
import static eddy.expr.Formulas.grad;
import static eddy.expr.Formulas.inner;
import static eddy.expr.Formulas.laplacian;
import static eddy.expr.Formulas.minus;
import static eddy.expr.Formulas.tensor;
import static eddy.expr.Formulas.vector;
import static eddy.fem.Forms.integral;
import static eddy.fem.Forms.jump;
import static eddy.fem.Forms.normal;
import static eddy.fem.Forms.onBoundary;
import static eddy.fem.Forms.onFaces;
import static eddy.fem.Forms.upwind;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import eddy.core.internal.Parallel;
import eddy.expr.Formula;
import eddy.linalg.Inverse;
import eddy.linalg.Solver;
import eddy.linalg.SparseMatrix;
import eddy.mesh.Domain;
import eddy.mesh.Mesh;
import eddy.mesh.Shape;
import java.util.List;
import org.ejml.data.DMatrixSparseCSC;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class EquationTest {
    private final Mesh mesh = Domain.unitSquare().triangles(6).perturbed(0.2, 1);
    private final Space space = Space.lagrange(mesh, 2);
    private final Formula u = space.trial();
    private final Formula v = space.test();
    private final Formula laplace = dot(grad(u), grad(v));
    private final Formula exact = formula("x^2 + 3*x*y - y");

    @Test
    void tensorCoefficientsWithNeumannAndRobinConditions() {
        Formula k = tensor(vector("2 + x", "0.5"), vector("-0.3", "1 + y"));
        Formula flux = dot(k.times(grad(exact)), normal());
        Field solution = Equation.of(
                        dot(k.times(grad(u)), grad(v)),
                        minus(div(k.times(grad(exact)))).times(v))
                .dirichlet("left", exact)
                .neumann("top", flux)
                .neumann("bottom", flux)
                .robin("right", 3, flux.plus(exact.times(3)))
                .solve();
        assertEquals(0, solution.errors(exact).get("H1"), 1e-11);
        assertEquals(exact.at(1, 0.3), solution.along(1, 0, 1, 1).at(0.3), 1e-11);
    }

    @ParameterizedTest
    @EnumSource(names = "POINT", mode = EnumSource.Mode.EXCLUDE)
    void theDivergenceTheoremHoldsOnCurvedCells(Shape shape) {
        Mesh bent = List.of(Domain.interval(0, 1), Domain.unitSquare(), Domain.unitCube())
                .get(shape.dimension() - 1)
                .mesh(shape, 2)
                .curved()
                .mapped(vector("x + 0.2*y^2 + 0.1*x^2", "y + 0.1*x*z", "z + 0.2*x^2"));
        assertEquals(
                shape.dimension() * bent.measure(),
                integral(bent, onBoundary(dot(vector("x", "y", "z"), normal()))),
                1e-12);
    }

    @Test
    void stokesFlowInAMixedSpace() {
        Space mixed = Space.mixed(space.vector(), Space.lagrange(mesh, 1));
        Formula velocity = vector("y^2", "x^2");
        Formula form = inner(grad(mixed.trial(0)), grad(mixed.test(0)))
                .minus(mixed.trial(1).times(div(mixed.test(0))))
                .minus(mixed.test(1).times(div(mixed.trial(0))));
        Equation stokes = Equation.of(form, dot(vector(-1, -2), mixed.test(0))).dirichlet(mixed.trial(0), velocity);
        Field solution = stokes.zeroMean(mixed.trial(1)).solve();
        assertEquals(0, solution.part(0).errors(velocity).get("H1"), 1e-11);
        assertEquals(0, solution.part(1).errors("x - 0.5").get("L2"), 1e-11);
        assertRefused("singular", stokes::solve);
    }

    @Test
    void aNonlinearEquation() {
        Field w = space.zero();
        Formula source = minus(div(exact.pow(2).plus(1).times(grad(exact))));
        Equation.nonlinear(dot(w.pow(2).plus(1).times(grad(w)), grad(v)).minus(source.times(v)), w)
                .dirichlet(exact)
                .quadrature(6)
                .solve();
        assertEquals(0, w.errors(exact).get("H1"), 1e-9);
    }

    @Test
    void normsAreAbsolute() {
        Errors errors = space.zero().errors("3*x");
        assertEquals(Math.sqrt(3), errors.get("L2"), 1e-13);
        assertEquals(3, errors.get("H1"), 1e-13);
        assertEquals(3, errors.get("Linf"), 1e-13);
    }

    @Test
    void fieldsOfAnotherMeshCanStandInForms() {
        Field other = Space.lagrange(Domain.unitSquare().quadrilaterals(5), 2).interpolate(exact);
        assertEquals(0, space.project(other).errors(other).get("H1"), 1e-10);
    }

    @Test
    void upwindAdvectionIsExactForPolynomials() {
        Space broken = Space.discontinuous(mesh, 2);
        Formula wind = vector(1, 0.4);
        Formula w = broken.trial();
        Formula q = broken.test();
        Formula through = dot(wind, normal());
        Formula form = minus(w.times(dot(wind, grad(q))))
                .plus(onFaces(through.times(upwind(w, wind)).times(jump(q))))
                .plus(onBoundary(through.times(w).times(q), "right", "top"));
        assertEquals(
                0,
                Equation.of(
                                form,
                                dot(wind, grad(exact))
                                        .times(q)
                                        .minus(onBoundary(through.times(exact).times(q), "left", "bottom")))
                        .solve()
                        .errors(exact)
                        .get("L2"),
                1e-12);
    }

    @ParameterizedTest
    @CsvSource({"TRIANGLE,1,100", "TRIANGLE,3,40", "QUADRILATERAL,4,24", "TETRAHEDRON,2,12", "HEXAHEDRON,2,10"})
    void multigridServesHighOrders(Shape shape, int degree, int n) {
        Space big = Space.lagrange(
                (shape.dimension() == 2 ? Domain.unitSquare() : Domain.unitCube()).mesh(shape, n), degree);
        LinearSystem system = Equation.of(dot(grad(big.trial()), grad(big.test())), big.test())
                .dirichlet("left", 1)
                .assemble();
        Inverse inverse = Solver.cg(system.multigrid()).tolerance(1e-11).prepare(system.matrix());
        assertEquals(1.5, big.field(inverse.solve(system.rightSide())).value(0, 1, 0.5, 0), 1e-4);
        assertTrue(inverse.iterations() < 15 + 8 * degree, inverse.iterations() + " iterations");
    }

    @Test
    void assemblyDoesNotDependOnThreadsAndAllocatesNothingPerCell() {
        Space big = Space.lagrange(Domain.unitSquare().triangles(20).refined(2), 2);
        Form form = Form.of(formula("exp(x)").times(dot(grad(big.trial()), grad(big.test()))));
        SparseMatrix matrix = form.matrix();
        double[] shared = matrix.values().clone();
        var threads = (com.sun.management.ThreadMXBean) java.lang.management.ManagementFactory.getThreadMXBean();
        Parallel.serially(() -> form.matrix(matrix));
        long before = threads.getCurrentThreadAllocatedBytes();
        Parallel.serially(() -> form.matrix(matrix));
        assertTrue(threads.getCurrentThreadAllocatedBytes() - before
                < 4L * big.mesh().cellCount());
        assertArrayEquals(shared, matrix.values());
    }

    @Test
    void aLargeSolveIsTheSameWithItsSetUpDoneSideBySide() {
        Space big = Space.lagrange(Domain.unitSquare().triangles(260), 2);
        Formula exact = formula("sin(pi*x) * exp(y)");
        Formula stiffness = dot(grad(big.trial()), grad(big.test()));
        Equation poisson = Equation.of(stiffness, minus(laplacian(exact)).times(big.test()))
                .dirichlet(exact);
        Field shared = poisson.solve();
        assertArrayEquals(Parallel.serially(poisson::solve).values(), shared.values());
        // The constant of the error h³ is that of coarse meshes, where the direct solver is used.
        Space small = Space.lagrange(Domain.unitSquare().triangles(26), 2);
        Field coarse = Equation.of(
                        dot(grad(small.trial()), grad(small.test())),
                        minus(laplacian(exact)).times(small.test()))
                .dirichlet(exact)
                .solve();
        assertEquals(1000, coarse.errors(exact).get("L2") / shared.errors(exact).get("L2"), 20);
        assertRefused(
                "sqrt",
                () -> Equation.of(stiffness, formula("sqrt(x - 0.5)").times(big.test()))
                        .solve());
    }

    @Test
    void theMatrixIsWithinReach() {
        Space line = Space.lagrange(Domain.interval(0, 1).segments(4), 1);
        DMatrixSparseCSC matrix =
                Equation.of(dot(grad(line.trial()), grad(line.test()))).matrix();
        assertEquals(8, matrix.get(1, 1), 1e-13);
        assertEquals(-4, matrix.get(1, 2), 1e-13);
    }

    @Test
    void mistakesAreNamed() {
        assertRefused("singular", () -> Equation.of(laplace, v).solve());
        assertRefused("no boundary \"lft\"", () -> Equation.of(laplace, v).dirichlet("lft", 0));
        assertRefused("(1.5, 0.5) is outside the mesh", () -> space.zero().at(1.5, 0.5));
        assertRefused(
                "sqrt(x - 0.5) is NaN at",
                () -> Equation.of(formula("sqrt(x - 0.5)").times(laplace), v)
                        .dirichlet(0)
                        .solve());
        assertRefused(
                "is NaN at",
                () -> Equation.of(laplace, v).dirichlet(formula("log(x - 2)")).solve());
        assertRefused("not linear", () -> Equation.of(u.times(u).times(v), v).solve());
        assertRefused(
                "Move this to the right-hand side",
                () -> Equation.of(laplace.plus(v), v).solve());
        assertRefused("onFaces", () -> Form.of(jump(u).times(v)).matrix());
        assertRefused("add up to zero", () -> Equation.of(laplace, v).zeroMean().solve());
        assertRefused(
                "has none",
                () -> Equation.of(laplace, v).dirichlet(0).zeroMean().solve());
        assertRefused("no error \"l2\"", () -> space.zero().errors(exact).get("l2"));
        assertRefused(
                "as many of each",
                () -> Space.of(mesh, Element.of("E", Shape.TRIANGLE, "1", "x").onVertices(Functional.value())));
    }

    @Test
    void aLargeSingularSystemIsRefusedToo() {
        Space big = Space.lagrange(Domain.unitCube().tetrahedra(13), 2);
        assertRefused(
                "singular",
                () -> Equation.of(dot(grad(big.trial()), grad(big.test())), big.test())
                        .solve());
    }
}
