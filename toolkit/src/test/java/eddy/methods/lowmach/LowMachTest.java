package eddy.methods.lowmach;

import static eddy.Refusals.assertRefused;
import static eddy.expr.Formulas.formula;
import static eddy.expr.Formulas.vector;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import eddy.expr.Formula;
import eddy.fem.Field;
import eddy.flow.CheckpointTest;
import eddy.flow.Density;
import eddy.flow.Flow;
import eddy.flow.FlowSolution;
import eddy.mesh.Domain;
import eddy.mesh.Mesh;
import eddy.mesh.Shape;
import eddy.study.Data;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("slow")
@net.jqwik.api.Tag("slow")
class LowMachTest {
    @Test
    void aStepMayCrossManyCells() {
        for (Domain box : List.of(Domain.unitSquare(), Domain.unitCube())) {
            boolean plane = box.dimension() == 2;
            Formula u = plane
                    ? vector("3 + sin(2*pi*y)", "cos(2*pi*x)")
                    : vector("3 + sin(2*pi*y)", "cos(2*pi*z)", "sin(2*pi*x)");
            var states = Flow.on(box.periodic())
                    .viscosity(1e-5)
                    .initial(u)
                    .using(LowMach.standard())
                    .resolution(plane ? 32 : 6)
                    .timeStep(1)
                    .at(0, 3);
            assertEquals(3, states.get(1).velocity().x().mean(), 1e-4);
            assertTrue(states.get(1).kineticEnergy() < states.get(0).kineticEnergy());
        }
    }

    private static final Density MIXTURE =
            Density.of("y", y -> formula(1).over(y.times(3).plus(1)));

    private static Mesh random(long seed) {
        Shape shape = Shape.values()[new SplittableRandom(seed).nextInt(2, 6)];
        return (shape.dimension() == 2
                        ? Domain.unitSquare().mesh(shape, 5)
                        : Domain.unitCube().mesh(shape, 3))
                .perturbed(0.15, seed);
    }

    /** With this balance, the centred convection matrix is skew but for the change of mass, and creates no energy. */
    @Property(tries = 25, seed = "1")
    void eachHalfDiamondHasItsShareOfTheMassBalance(@ForAll long seed) {
        boolean rings = seed % 5 == 0;
        Diamonds grid =
                new Diamonds(rings ? Domain.unitSquare().graded("x", 3).quadrilaterals(4) : random(seed), rings);
        SplittableRandom random = new SplittableRandom(seed);
        double[] u = random.doubles(grid.area.length, -1, 1).toArray(),
                density = random.doubles(grid.size, 1, 9).toArray();
        double[] flux = IntStream.range(0, grid.size)
                .mapToDouble(i -> density[i] * grid.across(i, u))
                .toArray();
        double[] dual = new double[grid.pairs[grid.cells]];
        for (int c = 0; c < grid.cells; c++) {
            grid.dualFluxes(c, flux, density, u, dual);
            for (int h = grid.start[c], n = grid.start[c + 1] - h, row = grid.pairs[c];
                    h < grid.start[c + 1];
                    h++, row += n)
                assertEquals(
                        grid.halfVolume[h] / grid.volume[c] * grid.outflow(c, flux),
                        grid.sign[h] * flux[grid.unknown[h]]
                                + Arrays.stream(dual, row, row + n).sum(),
                        1e-12);
        }
    }

    @Property(tries = 12, seed = "2")
    void anInviscidFlowGainsNoEnergyAtAnyStep(@ForAll long seed) {
        Mesh mesh = random(seed);
        Diamonds grid = new Diamonds(mesh, false);
        Field noise = grid.space
                .vector()
                .field(new SplittableRandom(seed)
                        .doubles(grid.area.length, -1, 1)
                        .toArray());
        double[] ones = DoubleStream.generate(() -> 1).limit(grid.cells).toArray();
        double dt = 0.02 * (1 + (seed & 15));
        // The norm (2.37), in which the pressure's gradient counts too.
        double[] energy = Flow.on(mesh)
                .viscosity(0)
                .initial(noise)
                .slip()
                .using(LowMach.standard())
                .timeStep(dt)
                .probe("energy", s -> {
                    double[] u = s.field("velocity").values(), p = s.pressure().values();
                    return IntStream.range(0, u.length)
                            .mapToDouble(k -> {
                                int i = k % grid.size;
                                return grid.integral(i, ones) * u[k] * u[k]
                                        + (grid.isBoundary(i)
                                                ? 0
                                                : Math.pow(dt * grid.jump(i, p) * grid.area[k], 2)
                                                        / grid.integral(i, ones));
                            })
                            .sum();
                })
                .until(8 * dt)
                .history("energy")
                .y();
        for (int n = 1; n < energy.length; n++)
            assertTrue(energy[n] <= energy[n - 1] && energy[n] > 0.5 * energy[n - 1], Arrays.toString(energy));
    }

    private static Flow sinking(Mesh mesh) {
        return Flow.on(mesh)
                .viscosity(0.01)
                .density(MIXTURE.viscosityFactor(y -> y.plus(1)))
                .species("y", y -> y.initial(formula("x < 0.5")))
                .bodyForce(mesh.dimension() == 2 ? vector(0, -1) : vector(0, -1, 0))
                .noSlip();
    }

    @Property(tries = 8, seed = "3")
    void aMixtureKeepsItsMassAndItsBounds(@ForAll long seed) {
        List<FlowSolution> states = sinking(random(seed))
                .using(
                        (seed & 64) == 0
                                ? LowMach.standard()
                                : LowMach.standard().upwind())
                .timeStep(0.05)
                .at(0, 0.6);
        assertEquals(
                states.get(0).field("density").mean(),
                states.get(1).field("density").mean(),
                1e-12);
        assertTrue(Arrays.stream(states.get(1).field("y").values()).allMatch(y -> y > -1e-9 && y < 1 + 1e-9)
                && states.get(1).kineticEnergy() > 1e-4);
    }

    @Test
    void aMixtureResumes(@TempDir Path folder) {
        CheckpointTest.assertResumes(sinking(Domain.unitSquare().triangles(5)).using(LowMach.standard()), 1, folder);
    }

    @Test
    void aPipeHasPoiseuillesProfileAndFriction() {
        Formula exact = vector("0", "1 - x^2");
        Flow pipe = Flow.on(Domain.rectangle(0, 0, 1, 2))
                .axisymmetric()
                .viscosity(0.1)
                .slip("left")
                .noSlip("right")
                .velocity("bottom", exact)
                .open("top");
        FlowSolution coarse = pipe.using(LowMach.standard()).resolution(6).steady(),
                fine = pipe.using(LowMach.standard()).resolution(12).steady();
        assertEquals(
                4,
                coarse.velocity().errors(exact).get("L2")
                        / fine.velocity().errors(exact).get("L2"),
                0.4);
        assertEquals(0.8 * Math.PI, fine.force("right").y(), 0.03);
        assertEquals(Math.PI / 2, fine.flowRate("top"), 1e-4);
        assertRefused("rectangles", () -> pipe.using(LowMach.standard().simplices()));
    }

    @Test
    void theHeatedCavityAndTheCylinderOfAGmshMesh() {
        FlowSolution warm = Flow.on(Domain.unitSquare())
                .viscosity(0.71)
                .noSlip()
                .buoyancy(vector(0, 7100), 0.5)
                .temperature(
                        t -> t.diffusivity(1).value("left", 1).value("right", 0).flux(0))
                .using(LowMach.standard())
                .resolution(24)
                .timeStep(2e-3)
                .until(0.6);
        assertEquals(2.243, warm.nusselt("left", 1, 1), 0.05);
        Flow wake = Flow.on(Data.mesh("cylinder-coarse"))
                .viscosity(1e-3)
                .velocity("inlet", vector("1.2*y*(0.41 - y)/0.41^2", "0"))
                .outflow("outlet")
                .noSlip();
        double[] errors = Stream.of(wake, wake.refined())
                .mapToDouble(f -> Math.abs(500
                                * f.using(LowMach.standard())
                                        .until(5)
                                        .force("cylinder")
                                        .x()
                                / 5.5795
                        - 1))
                .toArray();
        assertTrue(errors[1] < errors[0] / 2.5, Arrays.toString(errors));
    }

    @Test
    void aDensityThatIsNotPositiveIsRefusedWithItsPlace() {
        Flow box = Flow.on(Domain.unitSquare()).viscosity(1).noSlip().density(Density.of("y", y -> y));
        assertRefused(
                "The density is -0.479167 at (0.0208333, 0.0208333)",
                () -> box.species("y", y -> y.initial(formula("x - 0.5"))).features());
        assertRefused("does not carry \"y\"", box::features);
        assertRefused(
                "where its scalar is",
                () -> box.species("y", y -> y.initial(formula(1)).source(-3))
                        .using(LowMach.standard())
                        .resolution(4)
                        .until(1));
    }
}
