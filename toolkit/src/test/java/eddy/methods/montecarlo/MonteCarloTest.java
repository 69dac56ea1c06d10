package eddy.methods.montecarlo;

import static eddy.Refusals.assertRefused;
import static eddy.expr.Formulas.formula;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import eddy.core.internal.Parallel;
import eddy.expr.Formula;
import eddy.fem.Field;
import eddy.flow.Transport;
import eddy.flow.TransportMethod;
import eddy.flow.TransportSolution;
import eddy.mesh.Domain;
import eddy.methods.streamlineupwind.StreamlineUpwind;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class MonteCarloTest {
    private static final Formula SINE = formula("2 + exp(-4*pi^2*t) * sin(2*pi*x)");
    private static final Transport RING =
            Transport.on(Domain.interval(0, 1).periodic()).diffusivity(1).initial(SINE);

    static Stream<Transport> problems() {
        Transport pipe = Transport.on(Domain.interval(0, 1))
                .diffusivity(formula("0.05 + 0.2*x"))
                .initial(formula("sin(pi*x)"))
                .value(0);
        return Stream.of(
                pipe.carriedBy(formula(1)).value("left", formula("5*t")),
                pipe.carriedBy(formula("2 - 4*x")).conservative());
    }

    @ParameterizedTest
    @MethodSource("problems")
    void walksAndFieldsAgreeWithTheReferenceMethod(Transport problem) {
        Field reference = problem.using(StreamlineUpwind.degree(2))
                .resolution(32)
                .until(0.1)
                .scalar();
        for (TransportMethod method : List.of(
                StrongWalk.particles(30_000), EulerianMonteCarlo.samples(2000).reseedEvery(10))) {
            Field found = problem.using(method)
                    .resolution(16)
                    .timeStep(1e-3)
                    .until(0.1)
                    .scalar();
            for (int i = 0; i < 16; i++)
                assertEquals(reference.at((i + 0.5) / 16), found.at((i + 0.5) / 16), 0.07, method + " in bin " + i);
        }
    }

    @Test
    void theGlobalWalkKeepsItsParticlesAndTendsToItsMean() {
        List<TransportSolution> states =
                RING.using(GlobalWalk.particles(1_000_000)).resolution(16).at(0, 0.01);
        assertEquals(states.get(0).total(), states.get(1).total(), 1e-12);
        assertEquals(
                0,
                states.get(1)
                        .scalar()
                        .errors(RING.using(GlobalWalk.mean())
                                .resolution(16)
                                .until(0.01)
                                .scalar())
                        .get("L2"),
                0.015);
        double[] errors = IntStream.of(40, 80)
                .mapToDouble(n -> RING.using(GlobalWalk.mean())
                        .resolution(n)
                        .until(0.01)
                        .scalar()
                        .errors(SINE)
                        .get("L2"))
                .toArray();
        assertEquals(4, errors[0] / errors[1], 0.2);
    }

    @Test
    void aSeedFixesTheResultWhateverTheThreads() {
        for (TransportMethod method : List.of(StrongWalk.particles(5000), EulerianMonteCarlo.samples(10_000))) {
            Supplier<double[]> values =
                    () -> RING.using(method).resolution(8).until(0.004).scalar().values();
            assertArrayEquals(Parallel.serially(values), values.get());
        }
    }

    @Test
    void refusesWhatItCannotDo() {
        assertRefused(
                "limit of 0.005",
                () -> RING.using(GlobalWalk.mean())
                        .resolution(10)
                        .timeStep(0.01)
                        .until(1));
        assertRefused(
                "limit of 0.005",
                () -> RING.using(EulerianMonteCarlo.samples(2))
                        .resolution(10)
                        .timeStep(0.01)
                        .until(1));
        assertRefused(
                "negative initial value",
                () -> RING.initial(formula("x - 1"))
                        .using(GlobalWalk.particles(10))
                        .until(1));
        assertRefused(
                "holds no particle", () -> RING.using(StrongWalk.particles(3)).until(0.001));
        assertRefused(
                "conservative form",
                () -> RING.carriedBy(formula("sin(2*pi*x)")).using(StrongWalk.particles(3)));
    }
}
