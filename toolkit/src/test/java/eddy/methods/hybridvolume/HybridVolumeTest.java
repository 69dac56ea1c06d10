package eddy.methods.hybridvolume;

import static eddy.Refusals.assertRefused;
import static eddy.expr.Formulas.curl;
import static eddy.expr.Formulas.formula;
import static eddy.expr.Formulas.vector;
import static eddy.fem.Forms.integral;
import static eddy.fem.Forms.onBoundary;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import eddy.expr.Formula;
import eddy.flow.CheckpointTest;
import eddy.flow.Flow;
import eddy.flow.FlowMethod;
import eddy.flow.FlowSolution;
import eddy.flow.KEpsilon;
import eddy.flow.Rheology;
import eddy.flow.Simulation;
import eddy.linalg.Vectors;
import eddy.mesh.Domain;
import eddy.mesh.Mesh;
import eddy.mesh.Polygon;
import eddy.time.TimeLoop;
import eddy.volumes.FaceDual;
import eddy.volumes.Limiter;
import eddy.volumes.NumericalFlux;
import eddy.volumes.Reconstruction;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the explicit and the semi-implicit hybrid methods promise. */
class HybridVolumeTest {
    private static final HybridVolume LADER = HybridVolume.of(Reconstruction.lader());
    private static final List<FlowMethod> EXPLICIT = List.of(
            LADER,
            HybridVolume.of(Reconstruction.constant()).twoPointDiffusion(),
            HybridVolume.of(Reconstruction.kolgan()).flux(NumericalFlux.COUPLED_RUSANOV.plus(0.1)),
            HybridVolume.of(Reconstruction.lader().limiter(Limiter.VAN_LEER)).flux(NumericalFlux.UPWIND));
    private static final List<FlowMethod> BY_GRID = List.of(
            LADER,
            SemiImplicitHybrid.triangles(),
            SemiImplicitHybrid.cartesian(),
            SemiImplicitHybrid.cartesian().thinLayers());

    /** The integrals of the simulation's own unknowns: the velocity's components, k, ε and the species. */
    private static double[] totals(Simulation<FlowSolution> simulation, Mesh mesh) {
        double[] volumes = mesh.shape(0).isSimplex() ? FaceDual.of(mesh).volumes() : mesh.cellMeasures();
        return simulation.state().stream()
                .limit(mesh.dimension() + 3)
                .mapToDouble(w -> Vectors.dot(volumes, w))
                .toArray();
    }

    private static void assertConserves(FlowMethod method, Mesh mesh, double phase) {
        Formula wave = formula("sin(2*pi*(x + a)) * cos(2*pi*(y + z))").with("a", phase);
        Formula u = mesh.dimension() == 2
                ? vector(wave.plus(0.3), formula("cos(2*pi*x)"))
                : vector(wave.plus(0.3), formula("cos(2*pi*x)"), wave);
        Flow flow = Flow.on(mesh)
                .viscosity(0.01)
                .initial(u)
                .turbulence(KEpsilon.standard().initial(wave.times(0.1).plus(0.5), formula(1)))
                .species("dye", s -> s.diffusivity(0.02).initial(wave.plus(1)));
        Simulation<FlowSolution> simulation = method.start(flow, 1);
        double[] before = totals(simulation, mesh);
        TimeLoop.of(simulation).until(10 * simulation.stableTimeStep());
        double[] after = totals(simulation, mesh);
        for (int v = 0; v < before.length; v++)
            if (v < mesh.dimension() || v == before.length - 1)
                assertEquals(before[v], after[v], 1e-13, method + ", variable " + v);
    }

    @Property(tries = 4, seed = "9")
    void conservesMomentumAndSpecies(@ForAll long seed, @ForAll @DoubleRange(max = 1) double phase) {
        Domain torus = Domain.unitSquare().periodic();
        for (FlowMethod method : EXPLICIT) {
            assertConserves(method, torus.triangles(6).perturbed(0.2, seed), phase);
            assertConserves(method, Domain.unitCube().periodic().tetrahedra(3).perturbed(0.1, seed), phase);
        }
        assertConserves(SemiImplicitHybrid.triangles(), torus.triangles(6).perturbed(0.2, seed), phase);
        assertConserves(SemiImplicitHybrid.cartesian(), torus.graded("y", 3).quadrilaterals(7), phase);
    }

    @Property(tries = 15, seed = "9")
    void eachStageKeepsTurbulencePositive(
            @ForAll long seed,
            @ForAll @DoubleRange(min = 1, max = 6) double grading,
            @ForAll @DoubleRange(min = 0.1, max = 0.99) double part) {
        Mesh mesh = Domain.unitSquare().periodic().graded("x", grading).quadrilaterals(8);
        TurbulenceStages stages = TurbulenceStages.of(mesh, formula("sin(2*pi*x) * cos(2*pi*y) + cos(4*pi*x)/3"), 1e-5);
        SplittableRandom random = new SplittableRandom(seed);
        double[] k = random.doubles(64, -6, 0).map(e -> Math.pow(10, e)).toArray(),
                epsilon = random.doubles(64, -6, 0).map(e -> Math.pow(10, e)).toArray();
        double dt = part * stages.timeStepLimit();
        for (int stage = 0; stage < 30; stage++) {
            if (stage % 3 == 0) stages.convect(k, epsilon, dt);
            if (stage % 3 == 1) stages.diffuse(k, epsilon, dt);
            if (stage % 3 == 2) stages.react(k, epsilon, dt);
            for (int i = 0; i < k.length; i++) assertTrue(k[i] > 0 && epsilon[i] > 0, "stage " + stage);
        }
    }

    @Property(tries = 200, seed = "9")
    void findsTheRootOfTheSources(
            @ForAll @DoubleRange(min = -12, max = 12) double production,
            @ForAll @DoubleRange(min = -12, max = 12) double decay) {
        double a = Math.pow(10, production), b = Math.pow(10, decay), e = Closure.growthOfRatio(a, b);
        assertEquals(0, (Math.log(e) + a * e - b / e) / (1 + a * e + b / e), 1e-13);
    }

    @Test
    void keepsSteepTurbulencePositiveInAWholeRun() {
        Formula spot = formula("1e-6 + 0.01*exp(-200*((x - 0.5)^2 + (y - 0.5)^2))");
        Flow flow = Flow.on(Domain.unitSquare().periodic())
                .viscosity(1e-5)
                .initial(vector("1", "sin(2*pi*x)"))
                .turbulence(KEpsilon.standard().initial(spot, spot));
        for (FlowMethod method : BY_GRID.subList(1, 4)) {
            Simulation<FlowSolution> simulation = method.start(flow, 12);
            TimeLoop loop = TimeLoop.of(simulation);
            loop.afterEachStep(t -> {
                        assertTrue(
                                simulation.state().subList(2, 4).stream()
                                        .flatMapToDouble(Arrays::stream)
                                        .allMatch(v -> v > 1e-8),
                                method + " undershoots");
                        assertTrue(loop.steps() < 300, method + " stalls");
                    })
                    .until(0.5);
        }
        assertRefused(
                "does not keep it positive",
                () -> flow.using(LADER).resolution(12).until(0.5));
    }

    @Test
    void convergesWithTheWholeTurbulentStressAndBuoyancy() {
        Formula u = curl(formula("0.2*sin(pi*x)*sin(pi*y) + y")),
                k = formula("0.5 + 0.2*sin(2*x + y)"),
                heat = formula("cos(x + 2*y)");
        Flow flow = Flow.on(Domain.unitSquare())
                .viscosity(0.01)
                .manufactured(u, formula(0))
                .initial(u)
                .turbulence(KEpsilon.standard().manufactured(k, formula("0.5 + 0.3*x*y")))
                .temperature(s -> s.diffusivity(0.02).manufactured(heat).initial(heat))
                .buoyancy(vector(0, 2), 0.5);
        for (FlowMethod method : BY_GRID) {
            List<FlowSolution> s = Stream.of(8, 16)
                    .map(n -> flow.using(method)
                            .resolution(n)
                            .timeStep(0.1 / n / n)
                            .until(0.1))
                    .toList();
            Map.of("velocity", u, "k", k, "temperature", heat).forEach((name, exact) -> {
                double gain = s.get(0).field(name).errors(exact).get("L2")
                        / s.get(1).field(name).errors(exact).get("L2");
                assertTrue(gain > 3, method + ": the error of " + name + " falls by " + gain);
            });
        }
    }

    @Test
    void drivesAChannelByItsPressuresAndHeatsItThroughAWall() {
        Flow flow = Flow.on(Domain.rectangle(0, 0, 1, 0.5))
                .viscosity(0.1)
                .pressure("left", 0.8)
                .outflow("right")
                .noSlip("bottom")
                .slip("top");
        Flow heated = Flow.on(Domain.unitSquare())
                .viscosity(0.1)
                .noSlip()
                .temperature(
                        s -> s.diffusivity(1).flux("left", 2).value("right", 1).flux(0));
        for (FlowMethod method : BY_GRID) {
            FlowSolution s = flow.using(method).resolution(8).steady();
            assertEquals(1.0 / 3, s.flowRate("right"), 0.012, method.name());
            assertEquals(0.4, s.force("bottom").x(), 0.04, method.name());
            assertEquals(
                    2.2,
                    heated.using(method).resolution(5).steady().temperature().at(0.4, 0.3),
                    0.03,
                    method.name());
        }
    }

    @Test
    void keepsAUniformFlowAlongSlantedSlipWalls() {
        Formula u = vector(0.8, 0.6);
        Mesh mesh = Domain.rectangle(0, 0, 2, 1)
                .triangles(5)
                .perturbed(0.2, 1)
                .mapped(vector("0.8*x - 0.6*y", "0.6*x + 0.8*y"));
        Flow flow = Flow.on(mesh)
                .viscosity(0.1)
                .initial(u)
                .velocity("left", u)
                .outflow("right")
                .slip("top", "bottom");
        assertEquals(0, flow.using(LADER).until(0.2).velocity().errors(u).get("Linf"), 1e-12);
        Flow stiff = flow.viscosity(Rheology.herschelBulkley(0.1, 1, 1)).initial(u.times(formula("1 + 1e-3*y")));
        assertEquals(
                0,
                stiff.using(SemiImplicitHybrid.triangles())
                        .until(0.2)
                        .velocity()
                        .errors(u)
                        .get("Linf"),
                1e-4);
    }

    @Test
    void theDefaultStepIsStableWithoutViscosity() {
        Flow flow = Flow.on(Domain.unitSquare().periodic()).viscosity(0).initial(vector("1", "-1 + 0.05*sin(2*pi*x)"));
        for (FlowMethod method : BY_GRID)
            assertEquals(1, flow.using(method).resolution(10).until(3).kineticEnergy(), 7e-4, method.name());
    }

    /** A loose iteration once left the plug of a shear-thinning fluid swinging on irregular meshes. */
    @Test
    void nonNewtonianChannelsSettleOnTheirProfiles() {
        Domain strip = Domain.rectangle(0, 0, 0.25, 1).periodic("x");
        for (double n : new double[] {0.5, 1.5}) {
            double peak = Math.pow(0.4, 1 + 1 / n) / (1 + 1 / n);
            for (FlowMethod method : BY_GRID.subList(1, 3)) {
                Mesh mesh = method.name().contains("triangles")
                        ? strip.triangles(4, 20).perturbed(0.2, 1)
                        : strip.quadrilaterals(3, 20);
                Flow flow = Flow.on(mesh)
                        .viscosity(Rheology.herschelBulkley(1, n, 0.1))
                        .bodyForce(vector(1, 0))
                        .noSlip();
                assertEquals(
                        peak,
                        flow.using(method)
                                .timeStep(0.01)
                                .steady()
                                .velocity()
                                .at(0.1, 0.5)
                                .x(),
                        0.02 * peak,
                        method + ", n = " + n);
            }
        }
    }

    @Test
    void keepsTheBalanceOfATurbulentShearFlow() {
        Mesh squares = Domain.unitSquare().periodic("x").quadrilaterals(6);
        Formula u = vector("0.1*y", "0");
        for (FlowMethod method : BY_GRID.subList(1, 3)) {
            FlowSolution s = Flow.on(method.name().contains("triangles") ? squares.triangulated(c -> true) : squares)
                    .viscosity(1e-5)
                    .initial(u)
                    .velocity(u)
                    .turbulence(KEpsilon.standard()
                            .constants(0.09, 1.92, 1.92, 1, 1.3, 0.7)
                            .initial(5e-5, 1.5e-6))
                    .using(method)
                    .until(10);
            assertEquals(0, s.velocity().errors(u).get("L2"), 1e-14);
            assertEquals(0, s.field("k").errors("5e-5").get("L2"), 1e-17);
        }
    }

    @Test
    void aCartesianGridMayHaveAStep() {
        Mesh mesh = Domain.rectangle(0, 0, 4, 1).quadrilaterals(12).keep(p -> p.x() > 1 || p.y() > 0.5, "step");
        FlowSolution s = Flow.on(mesh)
                .viscosity(0.02)
                .velocity("left", vector("24*(y - 0.5)*(1 - y)", "0"))
                .outflow("right")
                .noSlip()
                .using(SemiImplicitHybrid.cartesian())
                .steady();
        assertEquals(0.5, s.flowRate("right"), 0.01);
        assertEquals(0.75, s.velocity().at(3.5, 0.5).x(), 0.03);
    }

    @Test
    void resumesStiffAndTurbulentRunsToTheSameBits(@TempDir Path folder) throws IOException {
        Flow cavity = Flow.on(Domain.unitSquare())
                .viscosity(0.01)
                .velocity("top", vector(1, 0))
                .noSlip();
        int count = 0;
        for (FlowMethod method : BY_GRID) {
            Flow turbulent = cavity.turbulence(KEpsilon.standard().initial(0.1, 0.05))
                    .species("dye", s -> s.initial(formula("x")));
            for (Flow flow : List.of(turbulent, cavity.viscosity(Rheology.herschelBulkley(0.01, 0.7, 0.5))))
                if (method.refusal(flow).isEmpty())
                    CheckpointTest.assertResumes(
                            flow.using(method).resolution(8),
                            0.3,
                            Files.createDirectory(folder.resolve("run" + count++)));
        }
        assertEquals(7, count);
    }

    @Test
    void theCylinderInADuctHasItsDrag() {
        Mesh duct = Polygon.of(0, 0, 1.2, 0, 1.2, 0.41, 0, 0.41)
                .sides("walls", "outlet", "walls", "inlet")
                .circularHole("cylinder", 0.5, 0.2, 0.05)
                .triangles(0.13)
                .extruded(0, 0.06, 0.205, 0.35, 0.41);
        FlowSolution s = Flow.on(duct)
                .viscosity(1e-3)
                .velocity("inlet", vector("7.2*y*z*(0.41 - y)*(0.41 - z)/0.41^4", "0", "0"))
                .outflow("outlet")
                .noSlip()
                .using(LADER)
                .until(1);
        assertEquals(6.185, s.force("cylinder").x() * 500 / 0.41, 0.6);
        assertEquals(0.41 * 0.41, integral(duct, onBoundary(formula(1), "inlet")), 1e-12);
    }

    @Test
    void refusesWhatItCannotDo() {
        Flow onSquares = Flow.on(Domain.unitSquare().quadrilaterals(3).perturbed(0.2, 1))
                .viscosity(1)
                .noSlip();
        assertRefused("triangulated()", () -> onSquares.using(LADER));
        assertRefused("sides follow the axes", () -> onSquares.using(SemiImplicitHybrid.cartesian()));
        assertRefused(
                "Start from cartesian()", () -> SemiImplicitHybrid.triangles().thinLayers());
        assertRefused("no slopes", () -> Reconstruction.constant().limiter(Limiter.ENO));
        assertRefused(
                "without a boundary",
                () -> TurbulenceStages.of(Domain.unitSquare().quadrilaterals(3), formula("x"), 0));
    }
}
