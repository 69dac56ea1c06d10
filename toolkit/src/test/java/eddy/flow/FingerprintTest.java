package eddy.flow;

import static eddy.expr.Formulas.dot;
import static eddy.expr.Formulas.formula;
import static eddy.expr.Formulas.vector;
import static eddy.fem.Forms.integral;
import static org.junit.jupiter.api.Assertions.assertAll;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotNull;

import eddy.core.Vector;
import eddy.core.internal.Text;
import eddy.expr.Formula;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Holds every method to the numbers that it gave before, on the exact cases and the workouts. A change that is
 * meant to move them renews the file with -Drenew=true (and -Dmethod=Name for one method), and its commit says why.
 */
class FingerprintTest {
    private static final Path FILE = Path.of("src/test/resources/eddy/flow/fingerprints.txt");
    private static final boolean RENEW = Boolean.getBoolean("renew");

    /** Of a field's size. Processors differ in their last bits, and iterations stop at tolerances below this. */
    private static final double TOLERANCE = 1e-6;

    /**
     * This run flickers at its steady tolerance of 1e-4, so a change in the last bit of its data moves the step that it
     * ends at.
     */
    private static final String FLICKERS = "StaggeredDg2-SSP2|Kovasznay|";

    static Stream<Arguments> methods() {
        return Stream.concat(AnyMethod.listed(), AnyMethod.variants()).map(m -> Arguments.of(m.name(), m));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("methods")
    void givesItsEarlierNumbers(String name, Method<?, ?> method) throws IOException {
        Map<String, double[]> computed = new TreeMap<>();
        for (ExactCase c : ExactCase.all()) {
            if (!AnyMethod.accepts(method, c.problem())) continue;
            int resolution = c.problem().geometry().dimension() == 3 ? 3 : Math.min(6, c.coarse());
            add(
                    computed,
                    name + "|" + c,
                    c.solve(AnyMethod.run(c.problem(), method).resolution(resolution)));
        }
        Workouts.all().forEach((workout, problem) -> {
            if (!AnyMethod.accepts(method, problem)) return;
            Run<?, ?> run = AnyMethod.run(problem, method).resolution(6);
            if (Workouts.stepsInTime(method)) add(computed, name + "|" + workout, run.until(0.1));
            else add(computed, name + "|" + workout, run.steady());
        });
        assertFalse(computed.isEmpty());

        Map<String, double[]> stored = read();
        if (RENEW) {
            stored.putAll(computed);
            write(stored);
        }
        assertAll(computed.keySet().stream().map(key -> () -> compare(key, stored.get(key), computed.get(key))));
    }

    /** The first number of a row is its size, to which the tolerance refers. */
    private static void compare(String key, double[] stored, double[] computed) {
        assertNotNull(stored, key + " has no fingerprint");
        if (!key.startsWith(FLICKERS)) assertArrayEquals(stored, computed, TOLERANCE * stored[0] + 1e-12, key);
        else if (!key.endsWith("steps")) assertArrayEquals(stored, computed, 1e-4 * stored[0], key);
    }

    /** For each field its norm and two moments, which do not depend on how the unknowns are numbered. */
    private static void add(Map<String, double[]> rows, String run, Solution solution) {
        rows.put(run + "|steps", new double[] {solution.steps()});
        solution.fields().forEach((name, field) -> {
            Formula sum = field.formula().rank() == 0 ? field.formula() : dot(field, vector(1, 0.7, 0.4));
            rows.put(run + "|" + name, new double[] {
                field.norm(),
                integral(sum.times(formula("cos(3*x + 2*y + z)"))),
                integral(sum.times(formula("sin(7*x - 5*y + 1)")))
            });
        });
        if (solution instanceof FlowSolution flow && flow.mesh().boundaryNames().contains("bottom")) {
            Vector force = flow.force("bottom");
            rows.put(
                    run + "|force", new double[] {force.norm() + flow.pressure().norm(), force.x(), force.y()});
            if (flow.fields().containsKey("temperature"))
                rows.put(run + "|heat flow", new double[] {Math.abs(flow.heatFlow("left"))});
        }
    }

    private static Map<String, double[]> read() throws IOException {
        Map<String, double[]> rows = new TreeMap<>();
        for (String line : Files.readAllLines(FILE)) {
            int cut = line.lastIndexOf('|');
            rows.put(
                    line.substring(0, cut),
                    Arrays.stream(line.substring(cut + 1).split(" ", -1))
                            .mapToDouble(Double::parseDouble)
                            .toArray());
        }
        return rows;
    }

    private static void write(Map<String, double[]> rows) throws IOException {
        List<String> lines = new ArrayList<>();
        rows.forEach((key, numbers) -> lines.add(key + "|"
                + Arrays.stream(numbers).mapToObj(v -> Text.number(v, 10)).collect(Collectors.joining(" "))));
        Files.write(FILE, lines);
    }
}
