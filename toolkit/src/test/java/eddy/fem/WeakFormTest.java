package eddy.fem;

import static eddy.Refusals.assertRefused;
import static eddy.expr.Formulas.det;
import static eddy.expr.Formulas.div;
import static eddy.expr.Formulas.dot;
import static eddy.expr.Formulas.dx;
import static eddy.expr.Formulas.formula;
import static eddy.expr.Formulas.grad;
import static eddy.expr.Formulas.identity;
import static eddy.expr.Formulas.inner;
import static eddy.expr.Formulas.inverse;
import static eddy.expr.Formulas.magnitude;
import static eddy.expr.Formulas.sym;
import static eddy.expr.Formulas.trace;
import static eddy.expr.Formulas.vector;
import static eddy.fem.Forms.atPoint;
import static eddy.fem.Forms.average;
import static eddy.fem.Forms.cellSize;
import static eddy.fem.Forms.integral;
import static eddy.fem.Forms.jump;
import static eddy.fem.Forms.normal;
import static eddy.fem.Forms.onBoundary;
import static eddy.fem.Forms.onFaces;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;

import eddy.expr.Formula;
import eddy.mesh.Domain;
import eddy.mesh.Mesh;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class WeakFormTest {
    private final Mesh mesh = Domain.unitSquare().triangles(4);
    private final Space space = Space.lagrange(mesh, 2);
    private final WeakForm forms = WeakForm.on(space);

    @Test
    void textBuildsTheGraphOfTheFluentCalls() {
        Space vectors = space.vector();
        Formula u = vectors.trial();
        Formula v = vectors.test();
        Formula fluent = inner(sym(grad(u)), grad(v))
                .times(2)
                .plus(onBoundary(dot(u, normal()).times(v.component(1)), "left", "top"))
                .minus(onFaces(dot(jump(u), average(v)).over(cellSize())))
                .plus(trace(grad(u)).times(div(v)).times(formula("x < 0.5 ? 1 : 2")));
        Formula read = WeakForm.on(vectors)
                .with("strain", "sym(grad(u))")
                .formula(
                        "inner(strain, grad(v))*2 + onBoundary(dot(u, n)*v[1], left, 'top') - onFaces(dot(jump(u), average(v))/h)"
                                + " + trace(grad(u))*div(v)*(x < 0.5 ? 1 : 2)");
        assertSame(fluent.node(0), read.node(0));
    }

    @Test
    void termsMayStandOnEitherSide() {
        Formula exact = formula("x^2 - x*y");
        Field u = forms.with("f", formula("a*(x^2 - x*y) - 2"))
                .with("a", 3)
                .equation("dot(grad(u), grad(v)) - f*v = -a*u*v")
                .dirichlet(exact)
                .solve();
        assertEquals(0, u.errors(exact).get("L2"), 1e-13);
    }

    @Test
    void newtonFindsTheBranchThatItStartsNear() {
        Space line = Space.lagrange(Domain.interval(0, 1).segments(20), 3);
        String bratu = "dx(u)*dx(v) = exp(u)*v";
        assertEquals(
                0.1405392,
                WeakForm.on(line).equation(bratu).dirichlet(0).solve().at(0.5),
                1e-6);
        WeakForm high = WeakForm.on(line).startingFrom(line.interpolate(formula("4*sin(pi*x)")));
        assertEquals(4.0914672, high.equation(bratu).dirichlet(0).solve().at(0.5), 1e-4);
    }

    @Test
    void aSwitchOnTheUnknownIsNotLinear() {
        assertEquals(
                1, forms.equation("(u > 0.5 ? 2*u - 0.5 : u)*v = 1.5*v").solve().at(0.3, 0.3), 1e-12);
    }

    @Test
    void aMixedNonlinearSystemIsSolved() {
        Space mixed = Space.mixed(space.vector(), Space.lagrange(mesh, 1));
        Formula velocity = vector("y^2", "x^2");
        WeakForm flow = WeakForm.on(mixed).trial("u", "p").test("v", "q").with("w", velocity);
        Field solution = flow.with("f", "grad(w)*w - laplacian(w) + vector(1, 0)")
                .equation("dot(grad(u)*u, v) + inner(grad(u), grad(v)) - p*div(v) - q*div(u) = dot(f, v)")
                .dirichlet(flow.formula("u"), velocity)
                .zeroMean(flow.formula("p"))
                .solve();
        assertEquals(0, solution.part(1).errors("x - 0.5").get("L2"), 1e-9);
    }

    @Test
    void aPointSourceGivesGreensFunction() {
        Space line = Space.lagrange(Domain.interval(0, 4000).segments(4), 1);
        Field u = WeakForm.on(line)
                .equation("dx(u)*dx(v) = atPoint(2*v, 1000)")
                .dirichlet(0)
                .solve();
        assertEquals(1500, u.at(1000), 1e-9);
        Field f = Space.lagrange(Domain.unitSquare().quadrilaterals(3).perturbed(0.2, 1), 2)
                .interpolate(formula("x*y"));
        assertEquals(0.3 * 0.8 + 0.8, integral(atPoint(f.plus(dx(f)), 0.3, 0.8)), 1e-13);
        assertRefused("outside the mesh", () -> integral(atPoint(f, 2, 0)));
        assertRefused("2 coordinates", () -> integral(atPoint(f, 0.5)));
    }

    @Test
    void mistakesArePointedAt() {
        assertRefused("column 8: Two vectors", () -> forms.equation("grad(u)*grad(v) = v"));
        assertRefused("column 5: Cannot add a scalar and a vector", () -> forms.equation("u*v + grad(v) = v"));
        assertRefused("column 7: Each side", () -> forms.equation("u*v = grad(v)"));
        assertRefused("column 7: \"f\" has no value", () -> forms.equation("u*v = f*v"));
        assertRefused("column 7: Every term", () -> forms.equation("u*v = 1"));
        assertRefused("column 1: The argument of sin", () -> forms.formula("sin(grad(u))"));
        assertRefused("column 1: The mesh has no boundary", () -> forms.formula("onBoundary(v, inlet)"));
        assertRefused("column 8: the index", () -> forms.formula("grad(u)[2]"));
        assertRefused("needs no dx", () -> forms.equation("u*v*dx = v*dx"));
        assertRefused("single '='", () -> forms.equation("u*v"));
        assertRefused("does not hold the unknown", () -> forms.equation("v = 0"));
        assertRefused("given twice", () -> forms.with("u", 1).formula("u"));
        assertRefused("coordinate", () -> forms.trial("t"));
        assertRefused("need names", () -> WeakForm.on(Space.mixed(space, space)).equation("u*v = v"));
    }

    @Test
    void anEquationShowsAsItWasWritten() {
        assertEquals(
                "\\int_{\\Omega} \\nu  \\, \\nabla u \\cdot \\nabla v \\, dx + \\int_{\\text{left}} u \\, v \\, ds = 0",
                forms.with("nu", 2)
                        .equation("nu*dot(grad(u), grad(v)) + onBoundary(u*v, left) = 0")
                        .latex());
    }

    @Property(tries = 20, seed = "1")
    void theInverseAndTheDeterminantAgree(@ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        int n = 1 + random.nextInt(3);
        Formula a = Formula.of(2, n, k -> formula(random.nextDouble()).node(0))
                .plus(identity(n).times(3));
        assertEquals(0, magnitude(a.times(inverse(a)).minus(identity(n))).at(), 1e-14);
        assertEquals(det(a).pow(2).at(), det(a.times(a)).at(), 1e-10);
    }
}
