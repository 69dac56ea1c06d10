package eddy.fem;

import static eddy.Refusals.assertRefused;
import static eddy.expr.Formulas.formula;
import static eddy.fem.Forms.integral;
import static org.junit.jupiter.api.Assertions.assertEquals;

import eddy.expr.Formula;
import eddy.mesh.Domain;
import eddy.mesh.Mesh;
import java.util.List;
import org.junit.jupiter.api.Test;

class FactoredEquationTest {
    @Test
    void eachSolveReadsTheFieldsAndTheTime() {
        Formula exact = formula("x^2 + y^2 + 4*t");
        Mesh square = Domain.unitSquare().quadrilaterals(4);
        for (Mesh mesh : List.of(square, square.refined(p -> p.x() < 0.5))) {
            Field u = Space.lagrange(mesh, 2).interpolate(exact);
            FactoredEquation step = WeakForm.on(u.space())
                    .with("old", u)
                    .equation("u*v + 0.1*dot(grad(u), grad(v)) = old*v")
                    .dirichlet(exact)
                    .factored();
            for (int k = 1; k <= 3; k++) u.set(step.solve(0.1 * k));
            assertEquals(0, u.atTime(0.3).errors(exact).get("L2"), 1e-12);
        }
    }

    @Test
    void anotherRightSideMayBeGiven() {
        WeakForm forms = WeakForm.on(Space.lagrange(Domain.unitSquare().triangles(4), 2));
        FactoredEquation free =
                forms.equation("dot(grad(u), grad(v)) = 0").zeroMean().factored();
        assertEquals(
                0,
                free.solve(forms.formula("onBoundary(v*n[0])"))
                        .errors("x - 0.5")
                        .get("L2"),
                1e-12);
        assertRefused("add up to zero", () -> free.solve(forms.formula("v")));
        assertRefused("no trial function", () -> free.solve(forms.formula("u*v")));
        assertRefused(
                "holds t", () -> forms.equation("(1 + t)*u*v = v").factored().solve(1));
        assertRefused("nonlinear", () -> forms.equation("exp(u)*v = v").factored());
    }

    /** The pressure gradient that drives a unit flow through a square duct is 28.454 times the viscosity. */
    @Test
    void aConstantIsTheMultiplierOfAGlobalConstraint() {
        Mesh mesh = Domain.unitSquare().triangles(24);
        WeakForm forms = WeakForm.on(Space.mixed(Space.lagrange(mesh, 2), Space.constant(mesh)))
                .trial("u", "G")
                .test("v", "m");
        Field duct = forms.equation("dot(grad(u), grad(v)) + u*m = G*v + m")
                .dirichlet(forms.formula("u"), formula(0))
                .solve();
        assertEquals(1, integral(duct.part(0)), 1e-12);
        assertEquals(28.454, duct.part(1).mean(), 1e-3);
        Field floating = forms.equation(
                        "dot(grad(u), grad(v)) + G*v + onBoundary((u - 7)*m, left) = onBoundary(v*n[0])")
                .solve();
        assertEquals(0, floating.part(0).errors("x + 7").get("L2"), 1e-10);
    }
}
