package eddy.flow;

import static eddy.expr.Formulas.vector;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import eddy.expr.Formula;
import eddy.linalg.Vectors;
import eddy.mesh.Body;
import eddy.mesh.Domain;
import eddy.methods.Methods;
import eddy.methods.crouzeixraviart.CrouzeixRaviart;
import eddy.methods.pressuremesh.PressureMesh;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Runs every listed method, with its defaults, on each exact case that it accepts, and asserts its orders in space
 * and in time.
 */
@Tag("slow")
class ConformanceTest {
    /** An observed order may fall short by this much on the coarse cells of the cases. */
    private static final double SLACK = 0.4;

    /** The order of a steady solution, where it is above the method's own, which the time steps bound. */
    private static final Map<String, Double> IN_SPACE = Map.ofEntries(
            Map.entry("TaylorHood2", 3.0),
            Map.entry("DivergenceFree", 3.0),
            Map.entry("Q2tbP1", 3.0),
            Map.entry("NodalUpwind", 3.0),
            Map.entry("SegregatedDg2", 3.0),
            Map.entry("LowMach", 2.0),
            Map.entry("CrouzeixRaviart", 2.0),
            Map.entry("CrouzeixRaviartEnriched", 2.0),
            Map.entry("CrouzeixRaviartMultipoint", 2.0),
            Map.entry("StreamlineUpwind2", 3.0));

    /**
     * The order in time on fixed cells. Methods on particles, on trajectories or with an approximate projection have
     * none, as their error in space changes with the step; the default step holds them to their order.
     */
    private static final Map<String, Integer> IN_TIME = Map.ofEntries(
            Map.entry("TaylorHood2", 2),
            Map.entry("DivergenceFree", 2),
            Map.entry("Q2tbP1", 2),
            Map.entry("Q1tP0", 2),
            Map.entry("NodalUpwind", 2),
            Map.entry("SegregatedDg2", 2),
            Map.entry("LowMach", 1),
            Map.entry("CrouzeixRaviart", 1),
            Map.entry("CrouzeixRaviartEnriched", 1),
            Map.entry("CrouzeixRaviartMultipoint", 1),
            Map.entry("StreamlineUpwind2", 2),
            Map.entry("MultislopeMuscl", 1),
            Map.entry("HybridVolume(lader)", 1),
            Map.entry("SemiImplicitHybrid(cartesian)", 1));

    static Stream<Arguments> pairs() {
        return ExactCase.all().stream()
                .flatMap(c -> AnyMethod.listed()
                        .filter(m -> AnyMethod.accepts(m, c.problem()))
                        .map(m -> Arguments.of(m.name(), c, m)));
    }

    static Stream<Arguments> unsteadyPairs() {
        return pairs().filter(pair -> ((ExactCase) pair.get()[1]).end() > 0);
    }

    static Stream<Arguments> steppedPairs() {
        return pairs().filter(pair -> IN_TIME.containsKey((String) pair.get()[0])
                && Set.of("drifting vortices", "fading wave").contains(pair.get()[1].toString()));
    }

    @ParameterizedTest(name = "{0}: {1}", allowZeroInvocations = true)
    @MethodSource("pairs")
    void convergesAtItsOrder(String name, ExactCase c, Method<?, ?> method) {
        double coarse = c.error(method, c.coarse());
        double fine = c.error(method, 2 * c.coarse());
        double order = c.end() > 0 ? method.order() : IN_SPACE.getOrDefault(name, method.order());
        String report = name + " on " + c + ": relative errors " + coarse + " and " + fine;
        assertTrue(Math.log(coarse / fine) / Math.log(2) > order - SLACK, report);
        assertTrue(fine < (c.problem().geometry().dimension() == 3 ? 0.3 : 0.1), report);
    }

    /** The differences between runs with halved steps shrink at the order in time, whatever the error in space. */
    @ParameterizedTest(name = "{0}: {1}", allowZeroInvocations = true)
    @MethodSource("steppedPairs")
    void stepsAtItsOrder(String name, ExactCase c, Method<?, ?> method) {
        Run<?, ?> run = AnyMethod.run(c.problem(), method).resolution(6);
        long steps = 2 * c.solve(run).steps();
        List<double[]> values = Stream.of(1, 2, 4)
                .map(more -> c.solve(run.timeStep(c.end() / (double) (more * steps)))
                        .main()
                        .values())
                .toList();
        Vectors.add(values.get(0), -1, values.get(1));
        Vectors.add(values.get(1), -1, values.get(2));
        double order = Math.log(Vectors.norm(values.get(0)) / Vectors.norm(values.get(1))) / Math.log(2);
        assertEquals(IN_TIME.get(name), order, SLACK, name);
    }

    @ParameterizedTest(name = "{0}: {1}", allowZeroInvocations = true)
    @MethodSource("unsteadyPairs")
    void resumesToTheSameBits(String name, ExactCase c, Method<?, ?> method, @TempDir Path folder) {
        CheckpointTest.assertResumes(
                AnyMethod.run(c.problem(), method).resolution(Math.max(4, c.coarse() / 2)), c.end(), folder);
    }

    @Test
    void eachMethodHasItsOwnNameAndSomeCase() {
        for (List<? extends Method<?, ?>> methods : List.of(Methods.forFlows(), Methods.forTransport())) {
            assertEquals(
                    methods.size(),
                    methods.stream().map(Method::name).distinct().count());
            for (Method<?, ?> method : methods) {
                assertTrue(method.name().matches("\\S+") && method.order() >= 1, method.name());
                assertTrue(
                        ExactCase.all().stream().anyMatch(c -> AnyMethod.accepts(method, c.problem())), method.name());
            }
        }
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
            convergesAtItsOrder(method.name(), new ExactCase("a pin", flow, exact, 0, 10), method);
            assertTrue(method.refusal(flow.slip("pin")).orElseThrow().contains("\"pin\" does not"));
        }
    }
}
