package eddy.flow;

import static eddy.Refusals.assertRefused;
import static eddy.expr.Formulas.formula;
import static eddy.expr.Formulas.vector;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import eddy.core.EddyException;
import eddy.mesh.Domain;
import eddy.mesh.Mesh;
import eddy.methods.finitepoint.FinitePoint;
import eddy.methods.montecarlo.EulerianMonteCarlo;
import eddy.methods.montecarlo.GlobalWalk;
import eddy.methods.montecarlo.StrongWalk;
import eddy.methods.semilagrangian.SemiLagrangian;
import eddy.methods.taylorhood.TaylorHood;
import eddy.time.Checkpoint;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

public class CheckpointTest {
    @TempDir
    Path folder;

    /**
     * Breaks a run after some steps, resumes it, and compares it with one that was not broken and had no checkpoint.
     */
    public static <S extends Solution> void assertResumes(Run<?, S> run, double end, Path folder) {
        String file = folder.resolve("run.checkpoint").toString();
        S whole = run.probe("time", Solution::time).until(end);
        int before = (int) Math.min(5, whole.steps() - 1);
        int[] seen = {0};
        assertRefused(
                "power cut",
                () -> run.checkpoint(file, 0)
                        .probe("time", s -> {
                            if (seen[0]++ == before) throw new EddyException("power cut");
                            return s.time();
                        })
                        .until(end));
        seen[0] = 0;
        S resumed = run.checkpoint(file)
                .probe("time", s -> {
                    seen[0]++;
                    return s.time();
                })
                .until(end);
        assertEquals(whole.steps() - before, seen[0]);
        assertSame(whole, resumed);
        assertArrayEquals(whole.history("time").y(), resumed.history("time").y());
        assertSame(whole, run.checkpoint(file).probe("time", s -> Double.NaN).until(end));
    }

    private static void assertSame(Solution expected, Solution found) {
        assertEquals(expected.steps(), found.steps());
        expected.fields()
                .forEach((name, field) ->
                        assertArrayEquals(field.values(), found.field(name).values(), name));
    }

    private static Flow cavity() {
        return Flow.on(Domain.unitSquare()).viscosity(0.01).noSlip().velocity("top", vector("4*x*(1 - x)", "0"));
    }

    private static Run<Flow, FlowSolution> run(Flow flow) {
        return flow.using(TaylorHood.degree(2)).resolution(4).timeStep(0.05);
    }

    static Stream<TransportMethod> randomMethods() {
        return Stream.of(
                StrongWalk.particles(2000),
                GlobalWalk.particles(2000),
                EulerianMonteCarlo.samples(20),
                SemiLagrangian.degree(2).samples(40),
                SemiLagrangian.degree(2).samples(40).reseedEvery(3));
    }

    @ParameterizedTest
    @MethodSource("randomMethods")
    void randomStreamsGoOn(TransportMethod method) {
        assertResumes(
                Transport.on(Domain.interval(0, 1).periodic())
                        .diffusivity(0.1)
                        .initial(formula("2 + sin(2*pi*x)"))
                        .using(method)
                        .resolution(8),
                0.5,
                folder);
    }

    @Test
    void particlesThatAreJitteredAgainGoOn() {
        assertResumes(cavity().using(FinitePoint.standard().rejittered(0.1, 3)).resolution(12), 0.5, folder);
    }

    @Test
    void aHeatedFlowGoesOn() {
        assertResumes(
                run(cavity().temperature(
                                t -> t.diffusivity(0.02).value("left", 1).flux(0))
                        .buoyancy(vector(0, 1), 0)),
                0.5,
                folder);
    }

    @Test
    void keepsEachTimeThatWasAskedForAndGoesFurther() {
        String file = folder.resolve("deep/er.checkpoint").toString();
        List<FlowSolution> whole = run(cavity()).at(0.1, 0.2, 0.4);
        run(cavity()).checkpoint(file).at(0.1, 0.2);
        List<FlowSolution> resumed = run(cavity()).checkpoint(file).at(0.1, 0.2, 0.4);
        for (int i = 0; i < 3; i++) assertSame(whole.get(i), resumed.get(i));
        assertRefused(
                "does not hold t = 0.3", () -> run(cavity()).checkpoint(file).until(0.3));
    }

    @Test
    void refusesTheFileOfAnotherRunAndLeavesItAlone() throws IOException {
        Path path = folder.resolve("c");
        String file = path.toString();
        run(cavity()).checkpoint(file).until(0.1);
        byte[] stored = Files.readAllBytes(path);
        assertRefused(
                "viscosity",
                () -> run(cavity().viscosity(0.011)).checkpoint(file).until(1));
        assertRefused(
                "boundary values",
                () -> run(cavity().velocity("top", vector(1, 0)))
                        .checkpoint(file)
                        .until(1));
        assertRefused(
                "body force",
                () -> run(cavity().bodyForce(vector("y*t", "0")))
                        .checkpoint(file)
                        .until(1));
        assertRefused(
                "resolution", () -> run(cavity()).resolution(5).checkpoint(file).until(1));
        assertRefused(
                "time step", () -> run(cavity()).timeStep(0.1).checkpoint(file).until(1));
        assertRefused(
                "method",
                () -> cavity().using(TaylorHood.degree(3))
                        .resolution(4)
                        .timeStep(0.05)
                        .checkpoint(file)
                        .until(1));
        assertRefused("until(t)", () -> run(cavity()).checkpoint(file).steady());
        assertArrayEquals(stored, Files.readAllBytes(path));
    }

    private void assertToldApart(String part, Flow first, Flow second) {
        Path file =
                folder.resolve("apart" + Objects.requireNonNull(folder.toFile().list()).length);
        first.using(TaylorHood.degree(2))
                .timeStep(0.5)
                .checkpoint(file.toString())
                .until(3);
        first.using(TaylorHood.degree(2))
                .timeStep(0.5)
                .checkpoint(file.toString())
                .until(3.5);
        assertRefused(
                part,
                () -> second.using(TaylorHood.degree(2))
                        .timeStep(0.5)
                        .checkpoint(file.toString())
                        .until(4));
    }

    @Test
    void tellsLaterDataAnotherMeshAndAMovedBoundaryApart() {
        Mesh square =
                Domain.unitSquare().triangles(4).withRegion("a", "x < 0.5").withRegion("b", "x > 0.5");
        BiFunction<Mesh, String, Flow> lid =
                (mesh, speed) -> Flow.on(mesh).viscosity(0.05).noSlip().velocity("top", vector(speed, "0"));
        assertToldApart("later times", lid.apply(square, "min(t, 2)"), lid.apply(square, "min(t, 3)"));
        assertToldApart(
                "later times", lid.apply(square, "sin(t)"), lid.apply(square, "t > 2.31 && t < 2.311 ? 0 : sin(t)"));
        assertToldApart(
                "geometry",
                lid.apply(square, "1"),
                lid.apply(Domain.unitSquare().graded("y", 1.1).triangles(4), "1"));
        Function<String, Flow> inlet = where ->
                lid.apply(square.named("in", where), "0").outflow("right").velocity("in", vector(1, 0));
        assertToldApart("boundary values", inlet.apply("x < 1e-9 && y < 0.25"), inlet.apply("x < 1e-9 && y > 0.75"));
        Flow plain = lid.apply(square, "1");
        assertToldApart("porous", plain.porous("a", 1), plain.porous("b", 1));
        assertToldApart("density", plain.density(2), plain);
    }

    @Test
    void growsInProportionToItsOutputTimesAndIgnoresACutOffAppend() throws IOException {
        long[] sizes = new long[2];
        for (int k = 0; k < 2; k++) {
            Path file = folder.resolve("many" + k);
            double[] times =
                    IntStream.rangeClosed(1, 40 << k).mapToDouble(i -> 0.05 * i).toArray();
            Run<Flow, FlowSolution> run =
                    run(cavity()).resolution(2).probe("time", Solution::time).checkpoint(file.toString());
            run.at(times);
            sizes[k] = Files.size(file);
            Files.write(file, new byte[] {1, 2, 3}, StandardOpenOption.APPEND);
            assertEquals(
                    times.length + 1,
                    run.until(times[times.length - 1] + 0.05).history("time").y().length);
            assertEquals(7, run.until(times[6]).history("time").y().length);
        }
        assertTrue(sizes[1] < 3 * sizes[0], Arrays.toString(sizes));
    }

    /** The stored file must never be made again: it stands for those that users keep. */
    @Test
    void aFileOfVersionOneGoesOn() throws IOException {
        Path path = folder.resolve("old");
        try (var stored = CheckpointTest.class.getResourceAsStream("cavity-1.checkpoint")) {
            Files.copy(stored, path);
        }
        int[] steps = {0};
        FlowSolution resumed = run(cavity())
                .probe("steps", s -> ++steps[0])
                .checkpoint(path.toString())
                .until(0.3);
        assertEquals(3, steps[0]);
        assertArrayEquals(
                run(cavity()).until(0.3).field("velocity").values(),
                resumed.field("velocity").values(),
                1e-6);
    }

    @Test
    void refusesEveryDamagedOrNewerFile() throws IOException {
        Path path = folder.resolve("c");
        run(cavity()).checkpoint(path.toString()).until(0.1);
        byte[] whole = Files.readAllBytes(path);
        SplittableRandom random = new SplittableRandom(1);
        for (int trial = 0; trial < 400; trial++) {
            byte[] bytes = Arrays.copyOf(whole, trial % 2 == 0 ? whole.length : random.nextInt(whole.length));
            if (trial % 2 == 0)
                bytes[trial < 80 ? trial / 2 : random.nextInt(bytes.length)] ^= (byte) (1 << random.nextInt(8));
            Files.write(path, bytes);
            assertRefused("damaged", () -> Checkpoint.read(path.toString()));
        }
        whole[11] = 3;
        Files.write(path, whole);
        assertRefused("version 3", () -> Checkpoint.read(path.toString()));
    }

    @Test
    void aKilledProcessResumes() throws IOException, InterruptedException {
        Path path = folder.resolve("killed");
        Process process = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "--add-modules",
                        "jdk.incubator.vector",
                        "-cp",
                        System.getProperty("java.class.path"),
                        Endless.class.getName(),
                        path.toString())
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
        try {
            assertEquals('!', process.getInputStream().read());
        } finally {
            process.destroyForcibly().waitFor();
        }
        int[] steps = {0};
        FlowSolution resumed = run(cavity())
                .probe("p", s -> steps[0]++)
                .checkpoint(path.toString())
                .until(10);
        assertTrue(steps[0] < resumed.steps());
        assertSame(run(cavity()).until(10), resumed);
    }

    /** Tells when it is well under way, and never ends of itself. */
    static final class Endless {
        private Endless() {}

        public static void main(String[] arguments) {
            run(cavity())
                    .checkpoint(arguments[0], 0)
                    .probe("p", s -> {
                        if (s.time() > 0.5) System.out.println("!");
                        while (s.time() > 9) LockSupport.park();
                        return 0;
                    })
                    .until(10);
        }
    }
}
