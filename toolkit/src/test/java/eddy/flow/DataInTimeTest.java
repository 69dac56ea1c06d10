package eddy.flow;

import static eddy.Refusals.assertRefused;
import static eddy.expr.Formulas.formula;
import static eddy.expr.Formulas.vector;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import eddy.expr.Formula;
import eddy.mesh.Domain;
import eddy.methods.Methods;
import eddy.methods.semilagrangian.SemiLagrangian;
import eddy.methods.streamlineupwind.StreamlineUpwind;
import eddy.methods.taylorhood.TaylorHood;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Every method follows data that oscillate, come late or last a moment, at its default step. */
class DataInTimeTest {
    static Stream<Method<?, ?>> unsteadyMethods() {
        return AnyMethod.listed().filter(Workouts::stepsInTime);
    }

    /** A uniform force or source in a periodic square, whose integral over time is then the mean velocity or scalar. */
    private static double integrated(Method<?, ?> method, Formula rate, double end) {
        Domain box = Domain.unitSquare().periodic();
        Problem problem = method instanceof FlowMethod
                ? Flow.on(box).viscosity(1e-3).bodyForce(vector(rate, formula(0)))
                : Transport.on(box).diffusivity(1e-5).source(rate);
        return AnyMethod.run(problem, method)
                .resolution(5)
                .until(end)
                .main()
                .component(0)
                .mean();
    }

    @Tag("slow")
    @ParameterizedTest
    @MethodSource("unsteadyMethods")
    void theDefaultStepFollowsAWaveAndCatchesAPulse(Method<?, ?> method) {
        assertEquals(1e-4 / Math.PI, integrated(method, formula("1e-4*sin(2*pi*t)"), 1.5), 1e-6);
        assertEquals(1e-5, integrated(method, formula("t > 7 && t < 7.01 ? 1e-3 : 0"), 20), 2e-7);
    }

    @Test
    void pulsesOfAnyKindAreFound() {
        Method<?, ?> method = StreamlineUpwind.degree(1);
        assertEquals(0.01 * Math.sqrt(Math.PI), integrated(method, formula("exp(-((t - 613)/0.01)^2)"), 1000), 1e-4);
        assertEquals(0.05, integrated(method, formula("t - floor(t) < 0.01 ? 1 : 0"), 4.5), 1e-3);
        assertEquals(3, integrated(method, formula((x, y, z, t) -> t > 40 && t < 43 ? 1 : 0), 100), 0.01);
    }

    @Test
    void aTideCarriesACloudToAndFro() {
        Transport estuary = Transport.on(Domain.interval(0, 4e4).periodic())
                .carriedBy(formula("sin(2*pi*t/44712)"))
                .initial(formula("exp(-((x - 1e4)/2000)^2)"));
        for (TransportMethod method : List.of(StreamlineUpwind.degree(2), SemiLagrangian.degree(3)))
            assertEquals(
                    1e4 + 44712 / Math.PI,
                    estuary.using(method)
                            .resolution(48)
                            .until(1.5 * 44712)
                            .scalar()
                            .argMax()
                            .x(),
                    150,
                    method.name());
    }

    @Test
    void refusalsLookAtTheSpanOfTheRun() {
        Formula late = vector("t > 200 ? 4*y*(1 - y) : 0", "0");
        Flow closed = Flow.on(Domain.unitSquare()).viscosity(1).noSlip().velocity("left", late);
        assertRefused(
                "net inflow",
                () -> closed.using(TaylorHood.degree(2)).resolution(2).until(201));
        assertEquals(
                0, closed.using(TaylorHood.degree(2)).resolution(2).until(1).kineticEnergy());
        Flow through = closed.velocity("right", late);
        for (FlowMethod method : Methods.forFlows()) {
            if (method.features().contains(Feature.INFLOW)) continue;
            assertRefused("through the boundary", () -> through.using(method).until(201));
            assertFalse(
                    Methods.supporting(through).stream().anyMatch(m -> m.name().equals(method.name())));
        }
    }

    @Test
    void aSteadyStateWaitsForItsData() {
        Function<Formula, TransportSolution> heated = wall -> Transport.on(Domain.interval(0, 1))
                .diffusivity(1)
                .value("left", wall)
                .value("right", 0)
                .using(StreamlineUpwind.degree(1))
                .resolution(2)
                .steady();
        for (Formula wall : List.of(
                formula("t > 5 ? 1 : 0"),
                formula("0.5 + 0.5*tanh(t - 50)"),
                formula("t > 9 ? 1 : 0.99"),
                formula((x, y, z, t) -> t > 70 ? 1 : 0))) {
            assertEquals(0.5, heated.apply(wall).scalar().at(0.5), 1e-4);
            assertEquals(List.of(), heated.apply(wall).warnings());
        }
        assertTrue(heated.apply(formula("sin(t/100) > 0.5 ? 1 : 0"))
                .warnings()
                .get(0)
                .contains("no steady state"));
    }

    @Tag("slow")
    @ParameterizedTest
    @MethodSource("unsteadyMethods")
    void aSteadyStateWaitsForASlowScalar(Method<?, ?> method) {
        Flow still = Flow.on(Domain.unitSquare())
                .viscosity(0.1)
                .noSlip()
                .temperature(t -> t.diffusivity(0.004)
                        .value("left", 301)
                        .value("right", 300)
                        .flux(0));
        if (AnyMethod.accepts(method, still))
            assertEquals(
                    300.5,
                    AnyMethod.run(still, method)
                            .resolution(4)
                            .steady()
                            .field("temperature")
                            .mean(),
                    5e-3);
    }

    @Tag("slow")
    @ParameterizedTest
    @MethodSource("unsteadyMethods")
    void anEarlyOutputChangesLittle(Method<?, ?> method) {
        Flow cavity = Flow.on(Domain.unitSquare())
                .viscosity(0.05)
                .velocity("top", vector(1, 0))
                .noSlip();
        if (!AnyMethod.accepts(method, cavity)) return;
        Run<?, ?> run = AnyMethod.run(cavity, method).resolution(8);
        double plain = run.until(0.5).main().norm();
        assertEquals(plain, run.at(1e-6, 0.5).get(1).main().norm(), 0.05 * plain);
    }

    @Test
    void largeDataAreNoBlowUp() {
        Run<Transport, TransportSolution> small = late(1), large = late(1e15);
        assertEquals(1e15 * small.until(3).total(), large.until(3).total(), 1e6);
    }

    private static Run<Transport, TransportSolution> late(double size) {
        return Transport.on(Domain.interval(0, 1))
                .diffusivity(0.1)
                .value(0)
                .source(formula("t > 1 ? 1 : 0").times(size))
                .using(StreamlineUpwind.degree(2))
                .resolution(4);
    }
}
