package eddy.flow;

import static eddy.Refusals.assertRefused;
import static eddy.expr.Formulas.formula;
import static eddy.expr.Formulas.vector;
import static eddy.fem.Forms.integral;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import eddy.expr.Formula;
import eddy.fem.Field;
import eddy.linalg.Vectors;
import eddy.mesh.Domain;
import eddy.mesh.Mesh;
import eddy.mesh.Shape;
import eddy.methods.lowmach.LowMach;
import eddy.methods.pressuremesh.PressureMesh;
import eddy.methods.streamlineupwind.StreamlineUpwind;
import eddy.methods.taylorhood.TaylorHood;
import java.nio.file.Path;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Real fluids, regions and coupled terms, each against an exact solution or a published value. */
class EngineeringTest {
    private static final TaylorHood REFERENCE = TaylorHood.degree(2);

    private static Flow tank() {
        return Flow.on(Domain.rectangle(10, 20, 11, 21))
                .density(998)
                .viscosity(1)
                .gravity(vector(0, -9.81))
                .noSlip();
    }

    static Stream<FlowMethod> flowMethods() {
        return AnyMethod.listed().filter(FlowMethod.class::isInstance).map(FlowMethod.class::cast);
    }

    private static FlowSolution solve(Flow flow, FlowMethod method) {
        Run<Flow, FlowSolution> run = flow.using(method).resolution(5);
        return Workouts.stepsInTime(method) ? run.until(0.1) : run.steady();
    }

    @ParameterizedTest
    @MethodSource("flowMethods")
    void aTankStaysAtRestAndCarriesItsWeight(FlowMethod method) {
        FlowSolution solution = solve(tank(), method);
        assertEquals(0, Vectors.maxNorm(solution.field("velocity").values()), 1e-12);
        assertEquals(
                998 * 9.81 * 0.8,
                solution.pressure().at(10.51, 20.1) - solution.pressure().at(10.51, 20.9),
                1e-6);
        assertEquals(
                -998 * 9.81,
                solution.force("bottom").y() + solution.force("top").y(),
                1e-6);
        assertEquals(List.of(), solution.warnings());
    }

    @Tag("slow")
    @ParameterizedTest
    @MethodSource("flowMethods")
    void aDensityScalesPressuresAndForcesAlone(FlowMethod method) {
        Flow lid = Flow.on(Domain.unitSquare()).noSlip().velocity("top", vector("16*x^2*(1 - x)^2", "0"));
        FlowSolution unit = solve(lid.viscosity(0.125), method),
                heavy = solve(lid.density(800).viscosity(100), method);
        assertArrayEquals(
                unit.field("velocity").values(), heavy.field("velocity").values(), 1e-10);
        assertEquals(800 * unit.pressure().at(0.8, 0.7), heavy.pressure().at(0.8, 0.7), 1e-7);
        assertEquals(800 * unit.force("top").x(), heavy.force("top").x(), 1e-7);
        assertEquals(800 * unit.kineticEnergy(), heavy.kineticEnergy(), 1e-7);
    }

    @Test
    void aUniformForceThatStirsATankNamesGravity() {
        Flow stirred = Flow.on(Domain.unitSquare()).viscosity(1e-3).noSlip().bodyForce(vector(0, -9.81));
        assertTrue(
                solve(stirred, PressureMesh.onePerCell()).warnings().toString().contains("gravity("));
        assertEquals(List.of(), solve(stirred, REFERENCE).warnings());
    }

    @Test
    void gravityAlongAPeriodDrivesAFilm() {
        Flow film = Flow.on(Domain.rectangle(0, 0, 2e-3, 1e-3).periodic("x"))
                .density(1000)
                .viscosity(0.1)
                .gravity(vector(3, -9))
                .noSlip("bottom")
                .slip("top");
        FlowSolution solution = film.using(REFERENCE).resolution(3).steady();
        assertEquals(1000 * 3 * 1e-6 / 0.2, solution.velocity().at(1e-3, 1e-3).x(), 1e-12);
        assertEquals(9, solution.pressure().at(1e-3, 0) - solution.pressure().at(1e-3, 1e-3), 1e-9);
        assertEquals(1000 * 3 * 1e-9 / 0.3, solution.flowRate("right"), 1e-15);
        assertEquals(-solution.flowRate("right"), solution.flowRate("left"));
    }

    @Test
    void waterRisesThroughAPipe() {
        Flow pipe = Flow.on(Domain.rectangle(0, 0, 0.002, 0.02))
                .axisymmetric()
                .density(998)
                .viscosity(1e-3)
                .gravity(vector(0, -9.81))
                .velocity("bottom", vector("0", "0.1*(1 - (x/0.002)^2)"))
                .slip("left")
                .noSlip("right");
        FlowSolution given =
                pipe.pressure("top", 101325).using(REFERENCE).resolution(2).steady();
        assertEquals(101325 + 2 + 998 * 9.81 * 0.02, given.pressure().at(0.001, 0), 1e-6);
        assertEquals(8e-6 * Math.PI, given.force("right").y(), 1e-12);
        assertEquals(
                0,
                pipe.outflow("top")
                        .using(REFERENCE)
                        .resolution(2)
                        .steady()
                        .pressure()
                        .at(0.001, 0.02),
                1e-9);
    }

    private static Flow cooledPlate() {
        Mesh mesh =
                Domain.rectangle(0, -0.5, 2, 1).periodic("x").triangles(4, 6).withRegion("plate", "y < 0");
        return Flow.on(mesh)
                .viscosity(0.05)
                .solid("plate")
                .noSlip()
                .meanVelocity(vector(1, 0))
                .temperature(t -> t.diffusivity(0.1)
                        .diffusivity("plate", 1)
                        .capacity("plate", 3)
                        .value("bottom", 301)
                        .transfer("top", 0.2, 300)
                        .initial(formula(300)));
    }

    @Test
    void heatCrossesLayersUnderAChannelOfAGivenMeanVelocity() {
        FlowSolution solution = cooledPlate().using(REFERENCE).steady();
        double flux = 1 / (0.5 / 1 + 1 / 0.1 + 1 / 0.2);
        assertEquals(0.6, solution.drivingForce().x(), 1e-10);
        assertEquals(0, solution.velocity().at(1, -0.2).norm());
        assertEquals(301 - 0.5 * flux, solution.temperature().at(1, 0), 1e-10);
        assertEquals(2 * flux, solution.heatFlow("plate"), 1e-9);
        assertEquals(-2 * flux, solution.heatFlow("top"), 1e-9);
        assertEquals(0.6, solution.force("plate").x(), 1e-9);
        assertEquals(1, solution.flowRate("right"), 1e-10);
        FlowSolution marched =
                cooledPlate().refined().using(REFERENCE).timeStep(0.5).until(30);
        assertEquals(0.6, marched.drivingForce().x(), 1e-5);
    }

    @Test
    void aCapacityStoresWhatARegionsSourceGives() {
        Mesh mesh = Domain.unitSquare().quadrilaterals(4).withRegion("chip", "x < 0.25");
        UnaryOperator<Transport> data = t -> t.diffusivity(0.5)
                .capacity(2)
                .capacity("chip", 10)
                .source("chip", 8)
                .flux(0);
        // The chip makes 2 in unit time, and the capacities add up to 4; what is left is the shape that conducts it.
        Field alone = data.apply(Transport.on(mesh))
                .using(StreamlineUpwind.degree(2))
                .until(3)
                .scalar();
        Field carried = Flow.on(mesh)
                .viscosity(1)
                .noSlip()
                .solid("chip")
                .temperature(data)
                .using(REFERENCE)
                .timeStep(0.1)
                .until(3)
                .temperature();
        for (Field t : List.of(alone, carried)) assertEquals(6, integral(t.times(formula("x < 0.25 ? 10 : 2"))), 1e-8);
    }

    @Test
    void porousChannelsFollowBrinkmanAndForchheimer() {
        Mesh bed = Domain.unitSquare().periodic("x").quadrilaterals(2, 32).withRegion("sand", "y > -1");
        Flow flow = Flow.on(bed).viscosity(1).bodyForce(vector(1, 0));
        assertEquals(
                0.01 * (1 - 1 / Math.cosh(5)),
                flow.noSlip()
                        .porous("sand", 0.01)
                        .using(REFERENCE)
                        .steady()
                        .velocity()
                        .at(0.5, 0.5)
                        .x(),
                1e-7);
        // u/K + c u²/√K = 1, with K = 4 and c = 6.
        assertEquals(
                (Math.sqrt(1.0 / 16 + 12) - 0.25) / 6,
                flow.slip()
                        .porous("sand", 4, 6)
                        .using(REFERENCE)
                        .steady()
                        .velocity()
                        .at(0.5, 0.5)
                        .x(),
                1e-9);
    }

    private static Flow pipe(int cells) {
        return Flow.on(Domain.rectangle(0, 0, 1, 0.5).periodic("y").quadrilaterals(cells, 2))
                .axisymmetric()
                .slip("left")
                .noSlip("right");
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.4, 0.7, 1.5})
    void aPowerLawFluidFillsAPipeWithItsProfile(double n) {
        double axis = pipe(16).viscosity(Rheology.powerLaw(0.3, n))
                .bodyForce(vector(0, 1))
                .using(REFERENCE)
                .steady()
                .velocity()
                .at(0, 0.2)
                .y();
        assertEquals(n / (n + 1) * Math.pow(1 / 0.6, 1 / n), axis, 1e-3 * axis);
    }

    @Test
    void aPowerLawFluidFlowsInThreeDimensions() {
        Mesh slab = Domain.unitCube().periodic("x", "z").mesh(Shape.HEXAHEDRON, 2, 8, 2);
        double middle = Flow.on(slab)
                .viscosity(Rheology.powerLaw(1, 0.5))
                .noSlip()
                .bodyForce(vector(0.6, 0, 0.8))
                .using(REFERENCE)
                .steady()
                .velocity()
                .at(0.3, 0.5, 0.3)
                .norm();
        assertEquals(1.0 / 24, middle, 1e-4);
    }

    @Test
    void anOscillatingPipeFollowsWomersley() {
        // On the axis u is the real part of (1 - 1/J0(i^1.5 α)) exp(iωt)/(iω), and J0(i^1.5 α) = ber α + i bei α. Here
        // α = 3.
        double ber = -0.2213802496, bei = 1.9375867853, omega = 9, size = ber * ber + bei * bei;
        double end = 4 * 2 * Math.PI / omega;
        FlowSolution solution = pipe(6).viscosity(1)
                .bodyForce(vector("0", "cos(9*t)"))
                .using(REFERENCE)
                .until(end);
        assertEquals(bei / size / omega, solution.velocity().at(0, 0.2).y(), 3e-4);
    }

    @Test
    void aViscosityFollowsThePlaceOrTheTemperature() {
        Flow couette =
                Flow.on(Domain.unitSquare().periodic("x")).noSlip("bottom").velocity("top", vector(1, 0));
        Flow heated =
                couette.temperature(t -> t.diffusivity(1).value("bottom", 300).value("top", 301));
        for (Flow flow : List.of(couette.viscosity(formula("1 + y")), heated.viscosity(formula("T - 299")))) {
            FlowSolution solution = flow.using(REFERENCE).resolution(6).steady();
            assertEquals(
                    Math.log(1.5) / Math.log(2),
                    solution.velocity().at(0.3, 0.5).x(),
                    1e-5);
            assertEquals(1 / Math.log(2), solution.force("bottom").x(), 1e-5);
        }
    }

    @Test
    void twoSpeciesReactAndAForceFollowsTheVelocity() {
        Flow vessel = Flow.on(Domain.unitSquare().periodic())
                .viscosity(0.1)
                .initial(vector(1, 0))
                .bodyForce(vector("-2*u", "0"))
                .species("a", a -> a.diffusivity(0.1).initial(formula(2)).source(formula("-a*b")))
                .species("b", b -> b.diffusivity(0.1).initial(formula(1)).source(formula("-a*b")));
        FlowSolution solution =
                vessel.using(REFERENCE).resolution(2).timeStep(0.01).until(1);
        assertEquals(1 / (2 * Math.E - 1), solution.field("b").mean(), 1e-4);
        assertEquals(Math.exp(-2), solution.velocity().at(0.5, 0.5).x(), 1e-4);
        assertRefused("depend on the solution", () -> vessel.using(LowMach.standard()));
    }

    @Test
    void anOpenBoundaryLetsFluidAndItsHeatIn() {
        // Entering at the speed U costs the pressure U²/2, which the force f L makes up for.
        Flow duct = Flow.on(Domain.rectangle(0, 0, 2, 1))
                .viscosity(0.1)
                .slip("bottom", "top")
                .open("left", "right")
                .bodyForce(vector(1, 0))
                .temperature(t ->
                        t.diffusivity(0.01).value("left", 1).value("right", 5).flux(0));
        FlowSolution solution = duct.using(REFERENCE).resolution(3).until(15);
        assertEquals(2, solution.velocity().at(1, 0.5).x(), 1e-4);
        assertEquals(1, solution.temperature().at(1.9, 0.5), 1e-3);
    }

    @Tag("slow")
    @Test
    void stabilisationKeepsTheOrderAndCalmsALayer() {
        Formula exact = ExactFlow.kovasznay(0.02).velocity();
        Run<Flow, FlowSolution> run = Flow.on(Domain.rectangle(-0.5, -0.5, 1, 0.5))
                .viscosity(0.02)
                .velocity(exact)
                .using(REFERENCE.stabilised());
        assertTrue(run.resolution(8).steady().velocity().errors(exact).get("L2")
                > 7 * run.resolution(16).steady().velocity().errors(exact).get("L2"));
        Flow layer = Flow.on(Domain.unitSquare())
                .viscosity(1)
                .velocity(vector(1, 0))
                .temperature(t ->
                        t.diffusivity(1e-4).value("left", 0).value("right", 1).flux(0));
        assertEquals(
                0,
                layer.using(REFERENCE.stabilised())
                        .resolution(8)
                        .steady()
                        .temperature()
                        .at(0.5, 0.5),
                0.01);
        assertTrue(Math.abs(layer.using(REFERENCE)
                        .resolution(8)
                        .steady()
                        .temperature()
                        .at(0.375, 0.5))
                > 0.1);
    }

    @Tag("slow")
    @Test
    void airInKelvinAndMetresGivesDeVahlDavissNusseltNumber() {
        double side = 0.04,
                density = 1.2,
                viscosity = 1.8e-5,
                capacity = density * 1005,
                conductivity = viscosity * 1005 / 0.71;
        double difference = 1e5 * (viscosity / density) * (conductivity / capacity) / (9.81 / 300 * Math.pow(side, 3));
        Mesh mesh = Domain.rectangle(0, 0, side, side).graded("x", 3).quadrilaterals(14);
        FlowSolution solution = Flow.on(mesh)
                .density(density)
                .viscosity(viscosity)
                .gravity(vector(0, -9.81))
                .noSlip()
                .buoyancy(vector(0, 9.81 / 300), 300)
                .temperature(t -> t.diffusivity(conductivity)
                        .capacity(capacity)
                        .value("left", 300 + difference / 2)
                        .value("right", 300 - difference / 2)
                        .flux(0))
                .using(REFERENCE)
                .steady();
        assertEquals(4.519, solution.nusselt("left", difference, side), 0.01);
    }

    @Test
    void statisticsAreThoseOfTheTimeSinceTheirStart(@TempDir Path folder) {
        Run<Flow, FlowSolution> run = Flow.on(Domain.unitSquare().periodic())
                .viscosity(0.1)
                .initial(vector(2, 0))
                .bodyForce(vector("cos(t)", "0"))
                .using(REFERENCE)
                .resolution(2)
                .timeStep(Math.PI / 100)
                .averagedFrom(Math.PI);
        FlowSolution whole = run.at(2 * Math.PI, 3 * Math.PI).get(1);
        assertEquals(2, whole.mean("velocity").vector().at(0.3, 0.3).x(), 2e-3);
        assertEquals(0.5, whole.variance("velocity").vector().at(0.3, 0.3).x(), 2e-3);
        String file = folder.resolve("run").toString();
        run.checkpoint(file).until(2 * Math.PI);
        assertArrayEquals(
                whole.variance("velocity").values(),
                run.checkpoint(file).until(3 * Math.PI).variance("velocity").values());
        assertRefused("statistics", () -> run.averagedFrom(1).checkpoint(file).until(10));
        assertRefused("averagedFrom", () -> run.until(1).mean("velocity"));
    }

    @Test
    void mistakesAreRefusedByName() {
        Flow flow = Flow.on(Domain.unitSquare().triangles(2).withRegion("all", "x > -1"))
                .viscosity(1)
                .noSlip();
        assertRefused("\"rock\"", () -> flow.solid("rock"));
        assertRefused("\"all\" leaves no fluid", () -> flow.solid("all"));
        assertRefused("permeability of \"all\"", () -> flow.porous("all", 0));
        assertRefused("withRegion", () -> tank().porous("sand", 1));
        assertRefused("periodic", () -> flow.meanVelocity(vector(1, 0)).using(REFERENCE));
        assertRefused("porous regions", () -> flow.porous("all", 1).using(LowMach.standard()));
    }
}
