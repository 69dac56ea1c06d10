package eddy.flow;

import static eddy.expr.Formulas.curl;
import static eddy.expr.Formulas.formula;
import static eddy.expr.Formulas.vector;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import eddy.expr.Formula;
import eddy.mesh.Body;
import eddy.mesh.Domain;
import eddy.methods.Methods;
import eddy.methods.crouzeixraviart.CrouzeixRaviart;
import eddy.methods.pressuremesh.PressureMesh;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs every listed method, with its defaults, on each flow of a catalogue that it accepts, and asserts its order. */
class ConformanceTest {
    /** A flow with its exact velocity, followed to a time, or to its steady state if that is 0. */
    private record Case(String name, Flow flow, Formula exact, double end, int coarse) {
        double error(FlowMethod method, int resolution) {
            var run = flow.using(method).resolution(resolution);
            FlowSolution solution = end > 0 ? run.until(end) : run.steady();
            return solution.velocity().errors(exact).get("L2")
                    / solution.velocity().norm();
        }

        @Override
        public String toString() {
            return name;
        }
    }

    private static List<Case> catalogue() {
        Formula drifting = ExactFlow.taylorGreen(0.02).drifting(0.8, -0.4).velocity();
        Formula kovasznay = ExactFlow.kovasznay(0.05).velocity();
        Formula eddies = curl(formula("0.4*sin(pi*x/1.5)^2 * sin(pi*y)^2 * (1 + 0.3*x) * cos(2*t)"));
        Formula wavy = curl(formula("0.3*sin(pi*x)*sin(pi*y)^2*(1 + t)")).plus(vector("y", "0"));
        Formula cells = curl(formula("0.3*sin(pi*x)*sin(pi*y) + 0.1*sin(2*pi*x)*sin(pi*y)*t"));
        Formula beltrami = vector(
                        "sin(2*pi*(z - t)) + cos(2*pi*y)",
                        "sin(2*pi*x) + cos(2*pi*(z - t))",
                        "sin(2*pi*y) + cos(2*pi*x)")
                .times(formula("0.3*exp(-0.08*pi^2*t)"))
                .plus(vector(0, 0, 1));
        return List.of(
                new Case(
                        "drifting vortices",
                        Flow.on(Domain.rectangle(-1, 0.5, 1, 1.5).periodic())
                                .viscosity(0.02)
                                .initial(drifting),
                        drifting,
                        0.15,
                        16),
                new Case(
                        "eddies between walls",
                        Flow.on(Domain.rectangle(0, 0, 1.5, 1))
                                .viscosity(0.05)
                                .manufactured(eddies, formula("0.2*cos(pi*y)*cos(pi*x/1.5)")),
                        eddies,
                        0.2,
                        16),
                new Case(
                        "wavy Couette flow",
                        Flow.on(Domain.rectangle(0, 0, 2, 1).periodic("x"))
                                .viscosity(0.05)
                                .manufactured(wavy, formula(0)),
                        wavy,
                        0.15,
                        12),
                new Case(
                        "cells between slip walls",
                        Flow.on(Domain.unitSquare())
                                .viscosity(0.02)
                                .manufactured(cells, formula(0))
                                .slip(),
                        cells,
                        0.2,
                        16),
                new Case(
                        "Kovasznay",
                        Flow.on(Domain.rectangle(-0.5, -0.5, 1, 0.5))
                                .viscosity(0.05)
                                .velocity(kovasznay),
                        kovasznay,
                        0,
                        12),
                new Case(
                        "drifting Beltrami flow",
                        Flow.on(Domain.unitCube().periodic()).viscosity(0.02).initial(beltrami),
                        beltrami,
                        0.05,
                        4));
    }

    static Stream<Arguments> pairs() {
        String only = System.getProperty("method", "");
        return catalogue().stream()
                .flatMap(c -> Methods.supporting(c.flow).stream()
                        .filter(m -> m.name().startsWith(only))
                        .map(m -> Arguments.of(m.name(), c, m)));
    }

    static Stream<Arguments> unsteadyPairs() {
        return pairs().filter(pair -> ((Case) pair.get()[1]).end > 0);
    }

    @ParameterizedTest(name = "{0}: {1}")
    @MethodSource("pairs")
    void convergesAtItsOrder(String name, Case c, FlowMethod method) {
        double coarse = c.error(method, c.coarse);
        double fine = c.error(method, 2 * c.coarse);
        String report = name + " on " + c + ": relative errors " + coarse + " and " + fine;
        assertTrue(Math.log(coarse / fine) / Math.log(2) > method.order() - 0.4, report);
        assertTrue(fine < (c.flow.geometry().dimension() == 3 ? 0.3 : 0.1), report);
    }

    @ParameterizedTest(name = "{0}: {1}", allowZeroInvocations = true)
    @MethodSource("unsteadyPairs")
    void resumesToTheSameBits(String name, Case c, FlowMethod method, @TempDir Path folder) {
        CheckpointTest.assertResumes(c.flow.using(method).resolution(Math.max(4, c.coarse * 3 / 4)), c.end, folder);
    }

    @Test
    void noisyParticlesSettleInACoarseCavity() {
        Flow cavity = Flow.on(Domain.unitSquare())
                .viscosity(0.01)
                .velocity("top", vector(1, 0))
                .noSlip();
        for (int resolution : new int[] {8, 12})
            assertEquals(
                    -0.21,
                    cavity.using(PressureMesh.onePerCell())
                            .resolution(resolution)
                            .steady()
                            .velocity()
                            .at(0.5, 0.4531)
                            .x(),
                    0.4 / resolution);
    }

    @Test
    void edgeElementsConvergeAroundABody() {
        Formula exact = ExactFlow.kovasznay(0.05).velocity();
        Flow flow = Flow.on(Domain.unitSquare().without("pin", Body.circle(0.45, 0.5, 0.2)))
                .viscosity(0.05)
                .velocity(exact);
        for (FlowMethod method :
                List.of(CrouzeixRaviart.classical(), CrouzeixRaviart.enriched(), CrouzeixRaviart.multipoint())) {
            convergesAtItsOrder(method.name(), new Case("a pin", flow, exact, 0, 10), method);
            assertTrue(method.refusal(flow.slip("pin")).orElseThrow().contains("\"pin\" does not"));
        }
    }

    @Test
    void eachMethodHasItsOwnNameAndSomeCase() {
        List<String> names = Methods.forFlows().stream().map(FlowMethod::name).toList();
        assertEquals(names.size(), Set.copyOf(names).size());
        for (FlowMethod method : Methods.forFlows()) {
            assertTrue(method.name().matches("\\S+") && method.order() >= 1, method.name());
            assertTrue(catalogue().stream().anyMatch(c -> method.refusal(c.flow).isEmpty()), method.name());
        }
    }
}
