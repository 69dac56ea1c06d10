package eddy.fem;

import static eddy.Refusals.assertRefused;
import static eddy.expr.Formulas.dx;
import static eddy.fem.Forms.integral;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import eddy.linalg.Eigenpair;
import eddy.linalg.RowBuilder;
import eddy.linalg.SparseMatrix;
import eddy.mesh.Domain;
import eddy.mesh.Mesh;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("slow")
@net.jqwik.api.Tag("slow")
class EigenproblemTest {
    private static final double PI2 = Math.PI * Math.PI;

    private static Eigenproblem problem(Space space, String a, String m) {
        WeakForm forms = WeakForm.on(space);
        return Eigenproblem.of(forms.formula(a), forms.formula(m));
    }

    private static Eigenproblem drum(Mesh mesh, int degree) {
        return problem(Space.lagrange(mesh, degree), "dot(grad(u), grad(v))", "u*v");
    }

    private static double[] values(List<Eigenproblem.Mode> modes, double unit) {
        return modes.stream().mapToDouble(m -> m.value() / unit).toArray();
    }

    @Test
    void everyCopyOfAMultipleEigenvalueIsFound() {
        Eigenproblem cube = drum(Domain.unitCube().hexahedra(5), 2).dirichlet(0);
        double[] exact = {3, 6, 6, 6, 9, 9, 9, 11, 11, 11};
        for (int count : new int[] {2, 4, 7, 10})
            assertArrayEquals(Arrays.copyOf(exact, count), values(cube.smallest(count), PI2), 0.15);
        List<Eigenproblem.Mode> modes = cube.smallest(4);
        for (int i = 0; i < 4; i++)
            for (int j = 0; j <= i; j++)
                assertEquals(
                        i == j ? 1 : 0,
                        integral(modes.get(i).field().times(modes.get(j).field())),
                        1e-9);
    }

    @Property(tries = 4, seed = "1")
    void aFreeDrumOfAnySizeHasAZeroMode(@ForAll long seed) {
        double side = Math.pow(10, new SplittableRandom(seed).nextDouble(-6, 6));
        Eigenproblem free = drum(Domain.rectangle(0, 0, side, side).triangles(6).perturbed(0.1, seed), 3);
        double unit = PI2 / (side * side);
        assertArrayEquals(new double[] {0, 1, 1, 2}, values(free.smallest(4), unit), 1e-3);
        assertArrayEquals(new double[] {0, 1, 1}, values(free.nearest(0, 3), unit), 1e-3);
        assertArrayEquals(new double[] {5, 5, 4}, values(free.nearest(4.9 * unit, 3), unit), 1e-2);
    }

    @Test
    void theSmallestMayBeNegative() {
        Space line = Space.lagrange(Domain.interval(-8, 8).segments(60), 4);
        assertArrayEquals(
                new double[] {-19, -17, -15},
                values(problem(line, "dx(u)*dx(v) + (x^2 - 20)*u*v", "u*v").smallest(3), 1),
                1e-6);
    }

    @Test
    void theMassMayLieOnTheBoundaryAlone() {
        Space space = Space.lagrange(Domain.unitSquare().quadrilaterals(8), 3);
        assertArrayEquals(
                new double[] {0, Math.tanh(Math.PI), 2 * Math.tanh(2 * Math.PI)},
                values(
                        problem(space, "dot(grad(u), grad(v))", "onBoundary(u*v, top)")
                                .smallest(3),
                        Math.PI),
                1e-4);
    }

    @Test
    void stokesHasItsKnownEigenvalue() {
        Mesh mesh = Domain.unitSquare().quadrilaterals(6);
        WeakForm forms = WeakForm.on(Space.mixed(Space.lagrange(mesh, 3).vector(), Space.lagrange(mesh, 2)))
                .trial("u", "p")
                .test("v", "q");
        Eigenproblem stokes = Eigenproblem.of(
                        forms.formula("inner(grad(u), grad(v)) - p*div(v) - q*div(u)"), forms.formula("dot(u, v)"))
                .dirichlet(forms.formula("u"), 0);
        assertEquals(
                52.3447, stokes.zeroMean(forms.formula("p")).smallest(2).get(0).value(), 5e-3);
        assertRefused("zeroMean", () -> stokes.smallest(1));
    }

    /** On a ring, -u'' + 3u' has the eigenvalues k² + 3ik. */
    @Test
    void complexEigenvaluesAreFoundNearAnyShift() {
        for (int cells : new int[] {8, 60}) {
            Space ring =
                    Space.lagrange(Domain.interval(0, 2 * Math.PI).periodic().segments(cells), 5);
            Eigenproblem drift = problem(ring, "dx(u)*dx(v) + 3*dx(u)*v", "u*v");
            List<Eigenproblem.Mode> modes = drift.nearest(4, 6, 4);
            int[] waves = {2, 1, 3, 0};
            for (int i = 0; i < waves.length; i++) {
                assertEquals(waves[i] * waves[i], modes.get(i).value(), 1e-4);
                assertEquals(3 * waves[i], modes.get(i).imaginaryValue(), 1e-4);
            }
            Eigenproblem.Mode mode = modes.get(0);
            assertEquals(
                    0,
                    integral(dx(mode.field())
                            .plus(mode.imaginaryField().times(2))
                            .pow(2)),
                    1e-6);
            assertArrayEquals(
                    new double[] {0, 3, -3},
                    drift.smallest(3).stream()
                            .mapToDouble(Eigenproblem.Mode::imaginaryValue)
                            .toArray(),
                    1e-6);
            assertArrayEquals(new double[] {1, 0}, values(drift.nearest(0, 3, 2), 1), 1e-6);
        }
    }

    @Test
    void hangingNodesAddNoModes() {
        Mesh mesh = Domain.unitSquare().quadrilaterals(4).refined(p -> p.x() < 0.5);
        assertArrayEquals(
                new double[] {2, 5, 5, 8}, values(drum(mesh, 3).dirichlet(0).smallest(4), PI2), 1e-2);
    }

    @Test
    void whatDoesNotConvergeIsAnError() {
        // The eigenvalues of a cyclic shift all have the modulus 1, so none is nearest to zero.
        int n = 400;
        SparseMatrix cycle = RowBuilder.build(n, n, (i, row) -> row.add((i + 1) % n, 1));
        double[] ones = new double[n];
        Arrays.fill(ones, 1);
        assertRefused("did not converge", () -> Eigenpair.smallest(cycle, SparseMatrix.diagonal(ones), 3));
    }

    @Test
    void mistakesAreNamed() {
        Eigenproblem small = drum(Domain.unitSquare().quadrilaterals(3), 1);
        assertEquals(4, small.dirichlet(0).smallest(4).size());
        assertRefused("at most 4", () -> small.dirichlet(0).smallest(5));
        assertRefused("must be 0", () -> small.dirichlet(1));
        assertRefused("at least 1", () -> small.smallest(0));
        assertRefused(
                "Both forms", () -> problem(Space.lagrange(Domain.unitSquare().triangles(2), 1), "u*v", "v"));
    }
}
