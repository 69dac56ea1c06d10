package eddy.mesh;

import static eddy.Refusals.assertRefused;
import static eddy.expr.Formulas.dot;
import static eddy.expr.Formulas.formula;
import static eddy.expr.Formulas.grad;
import static eddy.expr.Formulas.laplacian;
import static eddy.expr.Formulas.minus;
import static eddy.fem.Forms.integral;
import static eddy.fem.Forms.jump;
import static eddy.fem.Forms.onBoundary;
import static eddy.fem.Forms.onFaces;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import eddy.expr.Formula;
import eddy.fem.Dirichlet;
import eddy.fem.Equation;
import eddy.fem.Field;
import eddy.fem.Form;
import eddy.fem.Space;
import eddy.flow.Flow;
import eddy.linalg.Solver;
import eddy.linalg.SparseMatrix;
import eddy.methods.taylorhood.TaylorHood;
import eddy.study.Convergence;
import java.util.Map;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

public class LocalRefinementTest {
    /** A distorted mesh of the unit square or cube, refined twice at random. */
    public static Mesh random(long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        Shape shape = Shape.values()[random.nextInt(2, 7)];
        Mesh mesh = (shape.dimension() == 2
                        ? Domain.unitSquare().mesh(shape, 5)
                        : Domain.unitCube().mesh(shape, 2))
                .perturbed(0.15, seed);
        return mesh.refined(p -> random.nextInt(4) == 0).refined(p -> random.nextInt(8) == 0);
    }

    @Property(tries = 25, seed = "5")
    void theBoundaryStaysWholeAndElementsStayExact(@ForAll long seed) {
        Mesh mesh = random(seed);
        assertEquals(1, mesh.measure(), 1e-12);
        assertEquals(2 * mesh.dimension(), integral(mesh, onBoundary(formula(1))), 1e-12);
        assertEquals(1, integral(mesh, onBoundary(formula(1), "left")), 1e-12);
        Formula exact = formula("1 + x - 2*y + 3*z");
        Space space = Space.lagrange(mesh, 1 + (int) (seed & 1));
        assertEquals(
                0,
                Equation.of(dot(grad(space.trial()), grad(space.test())))
                        .dirichlet(exact)
                        .solve()
                        .errors(exact)
                        .get("L2"),
                1e-9);
    }

    @Test
    void nonlinearAndNeumannProblemsConverge() {
        Formula exact = formula("cos(pi*x)*cos(pi*y)");
        Convergence study = Convergence.over("n", 8, 16).run(n -> {
            Space space =
                    Space.lagrange(Domain.unitSquare().quadrilaterals(n).refined(p -> p.x() < 0.5 && p.y() < 0.25), 2);
            Formula v = space.test();
            Field w = space.zero();
            Equation.nonlinear(
                            dot(grad(w), grad(v))
                                    .plus(w.pow(3)
                                            .plus(laplacian(exact))
                                            .minus(exact.pow(3))
                                            .times(v)),
                            w)
                    .dirichlet(exact)
                    .solve();
            Field free = Equation.of(
                            dot(grad(space.trial()), grad(v)),
                            minus(laplacian(exact)).times(v))
                    .zeroMean()
                    .solve();
            return Map.of(
                    "nonlinear",
                    w.errors(exact).get("L2"),
                    "free",
                    free.errors(exact).get("L2"));
        });
        assertEquals(3, study.order("nonlinear"), 0.1);
        assertEquals(3, study.order("free"), 0.1);
    }

    @Test
    void whatWouldTearTheMeshIsRefused() {
        Mesh mesh = Domain.unitSquare().triangles(2).refined(p -> p.x() < 0.5);
        assertTrue(mesh.refined().hasHangingNodes());
        assertFalse(mesh.refined(p -> p.x() > 0.5).hasHangingNodes());
        assertRefused("refine locally last", () -> mesh.perturbed(0.1, 1));
        assertRefused("hanging nodes", () -> Flow.on(mesh).viscosity(1).noSlip().using(TaylorHood.degree(2)));
        assertRefused(
                "hanging nodes",
                () -> Form.of(onFaces(jump(Space.discontinuous(mesh, 1).test())))
                        .vector());
        assertRefused("sum must be 0.5", () -> Form.of(mesh, formula(1)).quadrature(Quadrature.gauss(2)));
    }

    @Test
    void aMatrixAssembledByHandHoldsTheConstraints() {
        Space space = Space.lagrange(Domain.unitSquare().quadrilaterals(4).refined(p -> p.x() < 0.5 && p.y() < 0.5), 2);
        Formula exact = formula("x^2 + x*y - 2*y^2"), u = space.trial(), v = space.test();
        Form stiffness = Form.of(dot(grad(u), grad(v)));
        SparseMatrix a =
                stiffness.matrix(stiffness.matrix()).plus(3, Form.of(u.times(v)).matrix());
        double[] b = Form.of(exact.times(3).plus(2).times(v)).vector();
        Dirichlet.on(space).with(u, space.mesh().boundary(), exact).apply(a, b, 0);
        assertEquals(0, space.field(Solver.direct().solve(a, b)).errors(exact).get("H1"), 1e-11);
    }
}
