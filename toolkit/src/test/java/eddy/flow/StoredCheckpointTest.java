package eddy.flow;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import eddy.linalg.Vectors;
import eddy.methods.semilagrangian.SemiLagrangian;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Opens a checkpoint of each method that release 78aab8d wrote, and goes on from it. The files stand for those that users keep,
 * so they are never made again.
 */
class StoredCheckpointTest {
    private static final Path FOLDER = Path.of("src/test/resources/eddy/flow/checkpoints-1");

    /** Each file holds a run to STOP, with the probe "time". */
    private static final double STOP = 0.04, END = 0.1;

    /** A file is named by its method and workout. */
    static String fileName(Method<?, ?> method, String workout) {
        return (method.name() + "_" + workout).replaceAll("[^\\w]+", "-") + ".gz";
    }

    static Run<?, ?> run(Problem problem, Method<?, ?> method) {
        return AnyMethod.run(problem, method).resolution(5).timeStep(step(method));
    }

    private static double step(Method<?, ?> method) {
        return method instanceof SemiLagrangian ? 0.0025 : 0.005;
    }

    static Stream<Arguments> stored() {
        return Stream.concat(AnyMethod.listed(), AnyMethod.variants())
                .flatMap(method -> Workouts.all().entrySet().stream()
                        .filter(e -> AnyMethod.accepts(method, e.getValue()))
                        .filter(e -> Files.exists(FOLDER.resolve(fileName(method, e.getKey()))))
                        .map(e -> Arguments.of(fileName(method, e.getKey()), method, e.getValue())));
    }

    @Test
    void noFileIsLeftOut() throws IOException {
        try (Stream<Path> files = Files.list(FOLDER)) {
            String only = System.getProperty("method", "");
            assertEquals(
                    files.filter(f -> f.getFileName().toString().startsWith(only))
                            .count(),
                    stored().count());
        }
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("stored")
    void opensAndGoesOn(String name, Method<?, ?> method, Problem problem, @TempDir Path folder) throws IOException {
        Path file = folder.resolve("run");
        try (InputStream stored = new GZIPInputStream(Files.newInputStream(FOLDER.resolve(name)))) {
            Files.copy(stored, file);
        }
        List<? extends Solution> whole = run(problem, method).at(STOP, END);
        // The second pass finds both times in the file that the first has extended.
        for (long stepsLeft : new long[] {Math.round((END - STOP) / step(method)), 0}) {
            long[] taken = {0};
            List<? extends Solution> resumed = run(problem, method)
                    .probe("time", s -> {
                        taken[0]++;
                        return s.time();
                    })
                    .checkpoint(file.toString())
                    .at(STOP, END);
            assertEquals(stepsLeft, taken[0]);
            for (int stop = 0; stop < 2; stop++) assertAlike(whole.get(stop), resumed.get(stop));
        }
    }

    private static void assertAlike(Solution expected, Solution found) {
        assertEquals(expected.steps(), found.history("time").y().length);
        expected.fields()
                .forEach((name, field) -> assertArrayEquals(
                        field.values(), found.field(name).values(), 1e-6 * Vectors.maxNorm(field.values()), name));
    }
}
