package eddy.fem;

import static eddy.Refusals.assertRefused;
import static eddy.expr.Formulas.formula;
import static eddy.expr.Formulas.vector;
import static eddy.fem.Forms.cellIntegrals;
import static eddy.fem.Forms.integral;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import eddy.expr.Formula;
import eddy.linalg.Vectors;
import eddy.mesh.Domain;
import eddy.mesh.Mesh;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class AdaptivityTest {
    private static final Formula CORNER = formula("(x^2 + y^2)^(1/3) * sin(2/3*(pi - atan2(y, -x)))");

    private static Field solve(Mesh mesh, int degree) {
        return WeakForm.on(Space.lagrange(mesh, degree))
                .equation("dot(grad(u), grad(v)) = 0")
                .dirichlet(CORNER)
                .dirichlet("corner", 0)
                .solve();
    }

    /** The order of the H1 error in the number of unknowns. Uniform refinement gives 1/3. */
    private static double order(int degree, Function<Field, double[]> indicator) {
        Field u =
                solve(Domain.rectangle(-1, -1, 1, 1).triangles(4).keep(p -> p.x() < 0 || p.y() > 0, "corner"), degree);
        Field early = u;
        while (u.space().size() < 3000) {
            if (u.space().size() < 500) early = u;
            u = solve(u.mesh().bisected(indicator.apply(u), 0.5), degree);
        }
        double error = u.errors(CORNER).get("H1");
        double efficiency = Vectors.norm(u.errorIndicator()) / error;
        assertTrue(efficiency > 0.3 && efficiency < 3, "efficiency " + efficiency);
        return Math.log(early.errors(CORNER).get("H1") / error)
                / Math.log((double) u.space().size() / early.space().size());
    }

    @Test
    void theRateAtAReentrantCornerIsOptimal() {
        assertEquals(0.5, order(1, Field::errorIndicator), 0.06);
        assertEquals(1, order(2, Field::errorIndicator), 0.1);
    }

    @Test
    void soIsThatOfAResidualEstimator() {
        assertEquals(
                1,
                order(
                        2,
                        u -> Arrays.stream(cellIntegrals(WeakForm.on(u.space())
                                        .with("w", u)
                                        .formula("h^2*laplacian(w)^2 + onFaces(faceMeasure*dot(jump(grad(w)), n)^2)")))
                                .map(Math::sqrt)
                                .toArray()),
                0.1);
    }

    @Test
    void aMixedFieldStaysTheSameOnARefinement() {
        Mesh mesh = Domain.unitSquare().triangles(3).perturbed(0.2, 1);
        Space space = Space.mixed(
                Space.bdm(mesh, 2),
                Space.discontinuous(mesh, 1),
                Space.lagrange(mesh, 2).vector());
        Field coarse = space.field(new SplittableRandom(1).doubles(space.size()).toArray());
        Field fine = coarse.on(mesh.bisected(p -> p.x() < 0.5));
        for (int part = 0; part < 3; part++)
            assertEquals(0, fine.part(part).errors(coarse.part(part)).get("L2"), 1e-11);
    }

    @Property(tries = 3, seed = "1")
    void aProjectionKeepsTheIntegralAndIsOrthogonal(@ForAll long seed) {
        Domain square = Domain.unitSquare();
        Mesh[][] pairs = {
            {Domain.interval(0, 1).segments(5), Domain.interval(0, 1).segments(3)},
            {square.triangles(5).perturbed(0.2, seed), square.quadrilaterals(3)},
            {square.quadrilaterals(3), square.triangles(4).perturbed(0.2, seed)},
            {Domain.unitCube().hexahedra(3), Domain.unitCube().tetrahedra(2).perturbed(0.1, seed)}
        };
        for (Mesh[] pair : pairs) {
            Space from = Space.discontinuous(pair[0], 0);
            Field rough =
                    from.field(new SplittableRandom(seed).doubles(from.size()).toArray());
            Field moved = Space.lagrange(pair[1], 1).projectKeepingIntegral(rough);
            for (String weight : List.of("1", "x"))
                assertEquals(integral(rough.times(formula(weight))), integral(moved.times(formula(weight))), 1e-12);
        }
    }

    @Test
    void soDoesOneBetweenCurvedMeshes() {
        Formula bend = vector("x*cos(y)", "x*sin(y)");
        Mesh coarse = Domain.rectangle(1, 0, 2, 1).triangles(4).curved().mapped(bend);
        Field step = Space.discontinuous(coarse.refined(), 0).interpolate(formula("x > 1.4"));
        assertEquals(integral(step), integral(Space.lagrange(coarse, 2).projectKeepingIntegral(step)), 1e-12);
        assertRefused(
                "one domain",
                () -> Space.lagrange(Domain.rectangle(0, 0, 3, 1).triangles(2), 1)
                        .projectKeepingIntegral(step));
    }
}
