package eddy.flow;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import eddy.linalg.Vectors;
import eddy.methods.hybridvolume.HybridVolume;
import eddy.methods.hybridvolume.SemiImplicitHybrid;
import eddy.methods.semilagrangian.SemiLagrangian;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Opens a checkpoint of each method that release 78aab8d wrote, and goes on from it. The files stand for those that users keep,
 * so they are never made again.
 */
@Tag("slow")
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

    /** In that release the hybrid methods carried their scalars in the conservative form, which is now an option. */
    private static Method<?, ?> asReleased(Method<?, ?> method) {
        if (method instanceof HybridVolume hybrid) return hybrid.conservativeScalars();
        return method instanceof SemiImplicitHybrid hybrid ? hybrid.conservativeScalars() : method;
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("stored")
    void opensAndGoesOn(String name, Method<?, ?> method, Problem problem, @TempDir Path folder) throws IOException {
        Method<?, ?> released = asReleased(method);
        List<? extends Solution> whole = run(problem, released).at(STOP, END);
        Path file = unpacked(name, folder.resolve("run"));
        // The second pass finds both times in the file that the first has extended.
        for (long stepsLeft : new long[] {Math.round((END - STOP) / step(method)), 0}) {
            List<? extends Solution> resumed = resumed(run(problem, released), file, stepsLeft);
            for (int stop = 0; stop < 2; stop++) assertAlike(name, whole.get(stop), resumed.get(stop));
        }
        if (!released.settings().equals(method.settings())) {
            Path again = unpacked(name, folder.resolve("again"));
            long stepsLeft = Math.round((END - STOP) / step(method));
            assertAlike(
                    name,
                    whole.get(0),
                    resumed(run(problem, method), again, stepsLeft).get(0));
        }
    }

    private static Path unpacked(String name, Path file) throws IOException {
        try (InputStream stored = new GZIPInputStream(Files.newInputStream(FOLDER.resolve(name)))) {
            Files.copy(stored, file);
        }
        return file;
    }

    private static List<? extends Solution> resumed(Run<?, ?> run, Path file, long stepsLeft) {
        long[] taken = {0};
        List<? extends Solution> solutions = run.probe("time", s -> {
                    taken[0]++;
                    return s.time();
                })
                .checkpoint(file.toString())
                .at(STOP, END);
        assertEquals(stepsLeft, taken[0]);
        return solutions;
    }

    private static void assertAlike(String file, Solution expected, Solution found) {
        assertEquals(expected.steps(), found.history("time").y().length);
        expected.fields()
                .forEach((name, field) -> assertArrayEquals(
                        field.values(),
                        found.field(name).values(),
                        1e-6 * Vectors.maxNorm(field.values()),
                        file + ": " + name));
    }
}
