package eddy.flow;

import static eddy.expr.Formulas.dot;
import static eddy.expr.Formulas.formula;
import static eddy.expr.Formulas.grad;
import static eddy.expr.Formulas.tensor;
import static eddy.expr.Formulas.vector;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import eddy.expr.Formula;
import eddy.fem.Field;
import eddy.mesh.Body;
import eddy.mesh.Domain;
import eddy.methods.Methods;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs every listed method, with its defaults, on each problem of a catalogue that it accepts, and asserts its order. */
class TransportConformanceTest {
    /** A problem with its exact solution, followed to a time, or to its steady state if that is 0. */
    private record Case(String name, Transport transport, Formula exact, double end, int coarse) {
        double error(TransportMethod method, int resolution) {
            var run = transport.using(method).resolution(resolution);
            Field scalar = (end > 0 ? run.until(end) : run.steady()).scalar();
            return scalar.errors(exact).get("L2") / scalar.norm();
        }

        @Override
        public String toString() {
            return name;
        }
    }

    private static List<Case> catalogue() {
        Formula wave = formula("sin(pi*(x - t)) * cos(2*pi*(y + 0.5*t))");
        Formula fading = wave.times(formula("exp(-0.05*pi^2*t)"));
        Formula density = formula("exp(t) / (cos(x/2)^2 + exp(2*t)*sin(x/2)^2)");
        Formula turning = formula("sin(2*(x*cos(t) + y*sin(t))) + (y*cos(t) - x*sin(t))^2");
        Formula smooth = formula("exp(x/2) * sin(2*y + x)");
        Formula swaying = formula("sin(3*x + t) * cos(2*y - t)");
        Formula line = formula("cos(3*x - 2*t) + x");
        Formula spatial = formula("2 + sin(2*pi*(x - t)) * cos(2*pi*y) * sin(2*pi*(z + 0.5*t)) * exp(-0.12*pi^2*t)");
        Formula tensor = tensor(vector("1 + x", "0.3"), vector("0.3", "0.5 + y^2"));
        Transport box =
                Transport.on(Domain.rectangle(-1, 0.5, 1, 1.5).periodic()).carriedBy(vector(1, -0.5));
        Transport square = Transport.on(Domain.unitSquare());
        return List.of(
                new Case("drifting wave", box.initial(wave), wave, 0.15, 6),
                new Case("fading wave", box.diffusivity(0.01).initial(fading), fading, 0.15, 6),
                new Case(
                        "compressed density",
                        Transport.on(Domain.interval(0, 2 * Math.PI).periodic())
                                .carriedBy(formula("-sin(x)"))
                                .conservative()
                                .initial(density),
                        density,
                        0.5,
                        16),
                new Case(
                        "rotation with inflow",
                        Transport.on(Domain.rectangle(-1, -1, 1, 1))
                                .carriedBy(vector("-y", "x"))
                                .initial(turning)
                                .value(turning),
                        turning,
                        0.3,
                        6),
                new Case(
                        "interval with a source",
                        Transport.on(Domain.interval(0, 2))
                                .carriedBy(formula("1 + x*t"))
                                .diffusivity(formula("0.02*(1 + x)"))
                                .manufactured(line),
                        line,
                        0.2,
                        8),
                new Case(
                        "changing wind",
                        square.carriedBy(vector("1 + x*cos(3*t)", "y*t"))
                                .conservative()
                                .diffusivity(0.01)
                                .manufactured(swaying),
                        swaying,
                        0.2,
                        4),
                new Case(
                        "steady advection",
                        square.carriedBy(vector("1", "0.5 + x")).manufactured(smooth),
                        smooth,
                        0,
                        4),
                new Case("steady diffusion", square.diffusivity(1).manufactured(smooth), smooth, 0, 8),
                new Case(
                        "diffusion around a body",
                        Transport.on(Domain.unitSquare().without("pin", Body.circle(0.45, 0.5, 0.2)))
                                .diffusivity(1)
                                .manufactured(smooth),
                        smooth,
                        0,
                        8),
                new Case(
                        "anisotropic diffusion with a flux",
                        square.diffusivity(tensor)
                                .manufactured(smooth)
                                .flux("right", dot(tensor, grad(smooth)).component(0)),
                        smooth,
                        0,
                        8),
                new Case(
                        "fading wave in 3D",
                        Transport.on(Domain.unitCube().periodic())
                                .carriedBy(vector(1, 0, -0.5))
                                .diffusivity(0.01)
                                .initial(spatial),
                        spatial,
                        0.1,
                        3));
    }

    static Stream<Arguments> pairs() {
        String only = System.getProperty("method", "");
        return catalogue().stream()
                .flatMap(c -> Methods.supporting(c.transport).stream()
                        .filter(m -> m.name().startsWith(only))
                        .map(m -> Arguments.of(m.name(), c, m)));
    }

    static Stream<Arguments> unsteadyPairs() {
        return pairs().filter(pair -> ((Case) pair.get()[1]).end > 0);
    }

    @ParameterizedTest(name = "{0}: {1}")
    @MethodSource("pairs")
    void convergesAtItsOrder(String name, Case c, TransportMethod method) {
        double coarse = c.error(method, c.coarse);
        double fine = c.error(method, 2 * c.coarse);
        String report = name + " on " + c + ": relative errors " + coarse + " and " + fine;
        assertTrue(Math.log(coarse / fine) / Math.log(2) > method.order() - 0.4, report);
        assertTrue(fine < 0.1, report);
    }

    @ParameterizedTest(name = "{0}: {1}", allowZeroInvocations = true)
    @MethodSource("unsteadyPairs")
    void resumesToTheSameBits(String name, Case c, TransportMethod method, @TempDir Path folder) {
        CheckpointTest.assertResumes(c.transport.using(method).resolution(c.coarse), c.end, folder);
    }

    @Test
    void eachMethodHasItsOwnNameAndSomeCase() {
        List<String> names =
                Methods.forTransport().stream().map(TransportMethod::name).toList();
        assertEquals(names.size(), Set.copyOf(names).size());
        for (TransportMethod method : Methods.forTransport()) {
            assertTrue(method.name().matches("\\S+") && method.order() >= 1, method.name());
            assertTrue(
                    catalogue().stream()
                            .anyMatch(c -> method.refusal(c.transport).isEmpty()),
                    method.name());
        }
    }
}
