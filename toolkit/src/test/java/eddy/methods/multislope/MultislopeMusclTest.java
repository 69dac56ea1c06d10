package eddy.methods.multislope;

import static eddy.Refusals.assertRefused;
import static eddy.expr.Formulas.formula;
import static eddy.expr.Formulas.tensor;
import static eddy.expr.Formulas.vector;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import eddy.expr.Formula;
import eddy.fem.Field;
import eddy.fem.Space;
import eddy.flow.Run;
import eddy.flow.Transport;
import eddy.flow.TransportSolution;
import eddy.mesh.Domain;
import eddy.mesh.LocalRefinementTest;
import eddy.mesh.Mesh;
import eddy.study.Data;
import eddy.volumes.internal.CellVolumes;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("slow")
@net.jqwik.api.Tag("slow")
class MultislopeMusclTest {
    private static final List<MultislopeMuscl> VARIANTS = List.of(
            MultislopeMuscl.centre(),
            MultislopeMuscl.intersection(),
            MultislopeMuscl.structured(),
            MultislopeMuscl.upwind());

    @Property(tries = 30, seed = "1")
    void noiseKeepsItsBounds(@ForAll long seed) {
        Mesh mesh = LocalRefinementTest.random(seed);
        SplittableRandom random = new SplittableRandom(seed);
        Field noise = Space.discontinuous(mesh, 0)
                .field(random.ints(mesh.cellCount(), 0, 2).asDoubleStream().toArray());
        Formula wind = mesh.dimension() == 2
                ? vector("sin(4*y + t) + x", "cos(3*x)")
                : vector("sin(4*y + t) + x", "cos(3*z)", "x - y");
        double[] means = Transport.on(mesh)
                .carriedBy(wind)
                .initial(noise)
                .value(formula("x"))
                .using(VARIANTS.get(random.nextInt(4)).courant(5))
                .until(0.05)
                .field("means")
                .values();
        assertTrue(Arrays.stream(means).allMatch(v -> v >= -1e-12 && v <= 1 + 1e-12));
    }

    @Property(tries = 20, seed = "2")
    void diffusionIsExactForLinearFunctions(@ForAll long seed) {
        Mesh mesh = LocalRefinementTest.random(seed);
        Formula exact = formula(mesh.dimension() == 2 ? "1 + x - 2*y" : "1 + x - 2*y + z");
        Formula k = mesh.dimension() == 2
                ? tensor(vector(2, 1), vector(1, 3))
                : tensor(vector(2, 1, 0), vector(1, 3, 0), vector(0, 0, 1));
        Field means = Transport.on(mesh)
                .diffusivity(k)
                .value(exact)
                .flux("top", -5)
                .using(MultislopeMuscl.centre())
                .steady()
                .field("means");
        CellVolumes grid = new CellVolumes(mesh);
        for (int c = 0; c < grid.cells; c++)
            assertEquals(exact.at(Arrays.copyOfRange(grid.centre, 3 * c, 3 * c + 3)), means.values()[c], 1e-9);
    }

    @Property(tries = 8, seed = "3")
    void theTotalIsKept(@ForAll long seed) {
        Run<Transport, TransportSolution> run = Transport.on(
                        Domain.unitSquare().periodic().triangles(8).perturbed(0.2, seed))
                .carriedBy(vector("1 + sin(2*pi*x)", "t"))
                .conservative()
                .diffusivity(formula("0.01*(1 + y)"))
                .initial(formula("x < 0.5"))
                .using(VARIANTS.get((int) (seed & 3)));
        assertEquals(
                run.until(0).field("means").mean(),
                run.until(0.2).field("means").mean(),
                1e-11);
    }

    @Test
    void slopesHalveTheErrorOfUpwindingOnAGmshMesh() {
        Formula wave = formula("sin(12*(x - t))");
        Transport problem = Transport.on(Data.mesh("cylinder"))
                .carriedBy(vector(1, 0))
                .initial(wave)
                .value(wave);
        double[] errors = VARIANTS.stream()
                .mapToDouble(
                        m -> problem.using(m).until(0.4).scalar().errors(wave).get("L2"))
                .toArray();
        assertTrue(errors[0] < errors[3] / 2 && errors[1] < errors[3] / 2, Arrays.toString(errors));
        assertRefused(
                "past the method's limit",
                () -> problem.using(MultislopeMuscl.centre()).timeStep(0.1).until(1));
        assertRefused(
                "indefinite or negative at",
                () -> problem.diffusivity(tensor(vector("1", "x"), vector("x", "1")))
                        .using(MultislopeMuscl.centre()));
    }
}
