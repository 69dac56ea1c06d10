package eddy.flow;

import static eddy.Refusals.assertRefused;
import static eddy.expr.Formulas.formula;
import static eddy.expr.Formulas.vector;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import eddy.core.Vector;
import eddy.expr.Formula;
import eddy.fem.Field;
import eddy.fem.Space;
import eddy.mesh.Domain;
import eddy.mesh.Mesh;
import eddy.mesh.TestMeshes;
import eddy.methods.hybridpressure.HybridPressure;
import eddy.methods.taylorhood.TaylorHood;
import eddy.plot.Curve;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Every method is right on real geometry, or refuses it by name, or warns. */
@Tag("slow")
class GeometryConformanceTest {
    private static final Formula UPPER_CHANNEL = vector("y > 0 ? 6*y*(1 - y) : 0", "0");
    private static final Mesh LAYERS = Domain.rectangle(0, -1, 2, 1).quadrilaterals(12);

    static Stream<FlowMethod> flowMethods() {
        return AnyMethod.listed()
                .filter(m -> m instanceof FlowMethod && m.features().contains(Feature.MESH))
                .map(FlowMethod.class::cast);
    }

    static Stream<TransportMethod> transportMethods() {
        return AnyMethod.listed().filter(TransportMethod.class::isInstance).map(TransportMethod.class::cast);
    }

    /** The flow on the quadrilaterals or on their triangles, whichever the method takes. */
    private static Optional<Flow> accepted(FlowMethod method, Mesh quadrilaterals, Function<Mesh, Flow> flow) {
        return Stream.of(quadrilaterals, quadrilaterals.triangulated())
                .map(flow)
                .filter(f -> AnyMethod.accepts(method, f))
                .findFirst();
    }

    private static Mesh walled(Mesh mesh) {
        return TestMeshes.withLine(mesh, "wall", p -> Math.abs(p.y()) < 1e-9);
    }

    private static Mesh parted(Mesh mesh) {
        return mesh.keep(p -> p.y() > 0 || p.y() < -0.5, "wall");
    }

    private static Flow channel(Mesh mesh) {
        return Flow.on(mesh)
                .viscosity(0.1)
                .velocity("left", UPPER_CHANNEL)
                .outflow("right")
                .noSlip("wall")
                .noSlip()
                .initial(UPPER_CHANNEL);
    }

    /** The upper channel has the flow that it has alone, and the fluid below the wall stays at rest. */
    private static void assertSealed(FlowMethod method, Function<Mesh, Mesh> divide, Feature... needed) {
        for (Feature feature : needed) {
            if (method.features().contains(feature)) continue;
            assertRefused(
                    feature.toString(), () -> channel(divide.apply(LAYERS)).using(method));
            return;
        }
        accepted(method, LAYERS, mesh -> channel(divide.apply(mesh))).ifPresent(flow -> {
            FlowSolution both = flow.using(method).timeStep(0.005).until(0.05);
            FlowSolution alone = accepted(method, LAYERS, mesh -> channel(mesh.keep(p -> p.y() > 0, "wall")))
                    .orElseThrow()
                    .using(method)
                    .timeStep(0.005)
                    .until(0.05);
            assertEquals(0, both.velocity().at(1.05, -0.7).norm(), 1e-8);
            assertEquals(
                    alone.velocity().at(1.05, 0.12).x(),
                    both.velocity().at(1.05, 0.12).x(),
                    0.01);
            assertEquals(alone.force("wall").x(), both.force("wall").x(), 0.02);
        });
    }

    @ParameterizedTest
    @MethodSource("flowMethods")
    void wallsInsideAndSeparateFlowsAreRightOrRefused(FlowMethod method) {
        Function<Mesh, Mesh> closed = mesh -> mesh.named("end", "x > 1.999 && y < 0");
        assertSealed(method, GeometryConformanceTest::walled, Feature.INTERIOR_WALLS);
        assertSealed(
                method,
                closed.compose(GeometryConformanceTest::walled),
                Feature.INTERIOR_WALLS,
                Feature.SEPARATE_FLOWS);
        assertSealed(method, GeometryConformanceTest::parted);
        assertSealed(method, closed.compose(GeometryConformanceTest::parted), Feature.SEPARATE_FLOWS);
    }

    @ParameterizedTest
    @MethodSource("flowMethods")
    void aVelocityThroughALineInsideIsKept(FlowMethod method) {
        Formula u = vector("6*y*(1 - y)", "0");
        accepted(
                        method,
                        Domain.unitSquare().quadrilaterals(8),
                        mesh -> Flow.on(TestMeshes.withLine(mesh, "fan", p -> Math.abs(p.x() - 0.5) < 1e-9))
                                .viscosity(1)
                                .velocity("fan", u)
                                .outflow("left", "right")
                                .noSlip()
                                .initial(u))
                .ifPresent(flow -> {
                    FlowSolution solution = flow.using(method).until(0.1);
                    assertEquals(-1, solution.flowRate("left"), 0.03);
                    assertEquals(1, solution.flowRate("right"), 0.03);
                });
    }

    /** Between a turning cylinder and one at rest, the torque on the inner one is 16π ν/3, and its shear 8ν/3. */
    @ParameterizedTest
    @MethodSource("flowMethods")
    void theShearAndTorqueOfTaylorCouetteFlow(FlowMethod method) {
        Formula u = vector("-y", "x").times(formula("(4/(x^2 + y^2) - 1)/3"));
        accepted(
                        method,
                        TestMeshes.ring(10),
                        mesh -> Flow.on(mesh).viscosity(0.1).velocity(u).initial(u))
                .ifPresent(flow -> {
                    FlowSolution solution = flow.using(method).until(0.02);
                    Curve shear = solution.wallShear("inner");
                    assertEquals(2 * Math.PI, shear.x(shear.count() - 1), 0.01);
                    assertEquals(0, shear.zeros().length);
                    // A gradient of first order is off by the cell size, 0.1, times the shear's slope at the wall,
                    // twice itself.
                    assertEquals(1, shear.mean() / (0.8 / 3), 0.2);
                    assertEquals(1, solution.moment("inner", new Vector(0, 0)).z() / (-1.6 * Math.PI / 3), 0.2);
                });
    }

    @ParameterizedTest
    @MethodSource("flowMethods")
    void slipOnARoundWallIsRightOrWarnsOrIsRefused(FlowMethod method) {
        Formula turning = vector("-y", "x");
        for (boolean curved : new boolean[] {false, true})
            accepted(
                            method,
                            TestMeshes.ring(3),
                            mesh -> Flow.on(curved ? TestMeshes.rounded(mesh) : mesh)
                                    .viscosity(1)
                                    .velocity("inner", turning)
                                    .slip("outer")
                                    .initial(turning))
                    .ifPresent(flow -> {
                        FlowSolution solution = flow.using(method).until(0.1);
                        boolean warns = solution.warnings().stream().anyMatch(w -> w.contains("slip wall \"outer\""));
                        if (!warns)
                            assertEquals(1.9, solution.velocity().at(1.9, 0).y(), 0.02, "curved: " + curved);
                        assertFalse(warns && curved && method instanceof TaylorHood);
                    });
    }

    /** A shear wave across slanted periods, on a mirrored mesh, decays as it would anywhere. */
    @ParameterizedTest
    @MethodSource("flowMethods")
    void slantedPeriodsOfAMirroredMesh(FlowMethod method) {
        Formula wave = vector("sin(2*pi*y)", "0");
        accepted(
                        method,
                        Domain.unitSquare().periodic().quadrilaterals(16),
                        mesh -> Flow.on(mesh.mapped(vector("0.3*y - x", "y")))
                                .viscosity(0.1)
                                .initial(wave))
                .ifPresent(flow -> {
                    if (method instanceof HybridPressure) {
                        assertRefused("period", () -> flow.using(method).until(0.05));
                        return;
                    }
                    double speed = flow.using(method)
                            .until(0.05)
                            .velocity()
                            .at(7.3, -2.75)
                            .x();
                    assertEquals(Math.exp(-0.4 * Math.PI * Math.PI * 0.05), speed, 0.03);
                });
    }

    @ParameterizedTest
    @MethodSource("flowMethods")
    void aFlowStartsFromOneOnACoarserMeshOfItsRoundDomain(FlowMethod method) {
        Formula turning = vector("-y", "x");
        Field coarse = Space.lagrange(TestMeshes.ring(2), 2).vector().interpolate(turning);
        accepted(
                        method,
                        TestMeshes.ring(6),
                        mesh -> Flow.on(mesh).viscosity(0.1).velocity(turning).initial(coarse))
                .ifPresent(flow -> assertEquals(
                        1.5,
                        flow.using(method).until(0.01).velocity().at(1.5, 0.05).y(),
                        0.1));
    }

    /** φ = x² + x, with a value at both ends; what leaves there is 0.1 and 2 - 0.3. */
    @ParameterizedTest
    @MethodSource("transportMethods")
    void aScalarsOutflowsBalance(TransportMethod method) {
        Formula exact = formula("x^2 + x");
        Transport values = Transport.on(Domain.unitSquare())
                .carriedBy(vector(1, 0))
                .diffusivity(0.1)
                .manufactured(exact);
        for (Transport problem : List.of(values, values.flux("top", 0).flux("right", 0.3))) {
            if (!AnyMethod.accepts(method, problem)) continue;
            TransportSolution solution = problem.using(method).resolution(16).steady();
            assertEquals(
                    1.8,
                    Stream.of("left", "right", "bottom", "top")
                            .mapToDouble(solution::outflow)
                            .sum(),
                    1e-9);
            assertEquals(0.1, solution.outflow("left"), 0.03);
            assertEquals(1.7, solution.outflow("right"), 0.03);
            assertEquals(0, solution.outflow("top"), 0.03);
        }
    }

    @ParameterizedTest
    @MethodSource("transportMethods")
    void aValueOnALineInsideIsKeptOrRefused(TransportMethod method) {
        Transport problem = Transport.on(walled(LAYERS))
                .diffusivity(1)
                .value("wall", 1)
                .value("top", 0)
                .flux("bottom", 0.5)
                .flux(0);
        if (!method.features().contains(Feature.INTERIOR_VALUES)) {
            assertRefused("inside the mesh", () -> problem.using(method));
            return;
        }
        TransportSolution solution = problem.using(method).steady();
        assertEquals(0.75, solution.scalar().at(1, 0.25), 1e-9);
        assertEquals(-1, solution.outflow("wall"), 1e-9);
        assertEquals(2, solution.outflow("top"), 1e-9);
    }

    @Test
    void heatCrossesAWallThatTheFluidCannot() {
        FlowSolution solution = channel(walled(LAYERS).named("end", "x > 1.999 && y < 0"))
                .temperature(t ->
                        t.diffusivity(1).value("top", 1).value("bottom", -1).flux(0))
                .using(TaylorHood.degree(2))
                .steady();
        assertEquals(-0.5, solution.temperature().at(1, -0.5), 1e-9);
        assertEquals(1.2, solution.force("wall").x(), 1e-9);
        assertEquals(0.6, solution.wallShear("wall").mean(), 1e-9);
    }

    @Test
    void whatMeansNothingInsideAMeshIsRefused() {
        Mesh mesh = walled(LAYERS);
        FlowMethod method = TaylorHood.degree(2);
        assertRefused("only a velocity", () -> channel(mesh).slip("wall").using(method));
        assertRefused(
                "cannot insulate",
                () -> channel(mesh)
                        .temperature(t -> t.diffusivity(1).value(0).flux("wall", 0))
                        .using(method));
        assertRefused(
                "is closed",
                () -> channel(mesh.named("end", "x > 1.999 && y > 0")).using(method));
        assertTrue(method.refusal(Flow.on(mesh).viscosity(1).slip()).isEmpty());
    }
}
