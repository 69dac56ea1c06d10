package eddy.methods.semilagrangian;

import static eddy.expr.Formulas.formula;
import static eddy.expr.Formulas.vector;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import eddy.core.internal.Noise;
import eddy.core.internal.Parallel;
import eddy.expr.Formula;
import eddy.fem.Field;
import eddy.flow.Run;
import eddy.flow.Transport;
import eddy.flow.TransportSolution;
import eddy.mesh.Domain;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class SamplingTest {
    private static final Transport LINE = Transport.on(Domain.interval(0, 1).periodic())
            .carriedBy(formula(3))
            .diffusivity(0.1)
            .initial(formula("sin(2*pi*x)"));
    private static final Transport PLANE = Transport.on(
                    Domain.rectangle(0, 0, 1.3, 1).periodic("y"))
            .carriedBy(vector(1, -2))
            .diffusivity(0.1)
            .initial(formula("x*sin(2*pi*y)"))
            .value(formula("x*sin(2*pi*y) + t"));

    static Stream<Transport> problems() {
        Formula uneven = formula("0.1*(1.2 + sin(2*pi*x))");
        return Stream.of(
                LINE,
                LINE.diffusivity(uneven)
                        .carriedBy(formula("cos(2*pi*x + t)"))
                        .conservative()
                        .source(1),
                PLANE,
                PLANE.diffusivity(uneven));
    }

    private static Run<Transport, TransportSolution> run(Transport problem, SemiLagrangian method) {
        return problem.using(method).resolution(2).timeStep(5e-4);
    }

    @ParameterizedTest
    @MethodSource("problems")
    void theMeanOfManySamplesIsTheNoiseFreeSolution(Transport problem) {
        SemiLagrangian method = SemiLagrangian.degree(2);
        Field limit = run(problem, method).until(0.005).scalar();
        Field mean =
                run(problem, method.samples(4001).reseedEvery(4)).until(0.005).scalar();
        double oneSample = run(problem, method.samples(1))
                .until(0.005)
                .scalar()
                .errors(limit)
                .get("L2");
        double error = mean.errors(limit).get("L2");
        // A shift of √(2 D t) = 0.03 times a slope of 5, over √4001, is 0.0024.
        assertTrue(error < 0.006 && error < oneSample / 3, error + " and " + oneSample);
    }

    @Property(tries = 12, seed = "1")
    void vectorsAndThePlainStepAgree(
            @ForAll @IntRange(min = 0, max = 2) int which,
            @ForAll @IntRange(min = 1, max = 8) int degree,
            @ForAll @IntRange(min = 1, max = 3) int cells) {
        Transport problem = problems().toList().get(which);
        SemiLagrangian method = SemiLagrangian.degree(degree);
        ElementGrid grid = new ElementGrid(problem.geometry().domain(), cells, method.basis);
        Paths paths = new Paths(method, problem, grid);
        Fit fit = new Fit(grid, false);
        Motion motion = paths.forward(new Motion(grid, grid.size), 0, paths.stableStep(0));
        List<double[]> sums = Stream.of(
                        new VectorSamples(grid, fit, 16, paths.uniform),
                        new Samples.OneByOne(new Remap(grid, paths, fit, Double.NaN), 16))
                .map(samples -> {
                    double[] block = new double[16 * grid.elements * grid.size];
                    double[] noise = new double[16 * grid.dimension];
                    samples.fill(block, grid.sample(problem.initial()));
                    for (int step = 0; step < 3; step++) {
                        new Noise().at(1, 0, step).normals(noise);
                        samples.step(block, motion, paths.boundary(0.1, new double[grid.across.length]), noise);
                    }
                    return samples.sum(block, 13);
                })
                .toList();
        assertArrayEquals(sums.get(0), sums.get(1), 1e-9);
    }

    @ParameterizedTest
    @ValueSource(ints = {100, 400_000})
    void aSeedFixesTheResultWhateverTheThreadsAndTheStops(int samples) {
        var run = run(LINE, SemiLagrangian.degree(2).samples(samples));
        double[] direct = Parallel.serially(() -> run.until(0.002).scalar().values());
        assertArrayEquals(direct, run.at(0.001, 0.002).get(1).scalar().values());
        assertNotEquals(
                direct[0],
                run(LINE, SemiLagrangian.degree(2).samples(samples).seed(2))
                        .until(0.002)
                        .scalar()
                        .values()[0]);
    }

    @Test
    void memoryDoesNotGrowWithTheSamples() {
        var threads = (com.sun.management.ThreadMXBean) java.lang.management.ManagementFactory.getThreadMXBean();
        long before = threads.getCurrentThreadAllocatedBytes();
        SemiLagrangian.degree(8).samples(Integer.MAX_VALUE).start(LINE, 1).step(0, 1e-5);
        assertTrue(threads.getCurrentThreadAllocatedBytes() - before < 20e6);
    }

    @Property(tries = 20, seed = "1")
    void theRuleHasTheMomentsOfANormalNumber(
            @ForAll @DoubleRange(min = -12, max = 12) double split, @ForAll @IntRange(min = 3, max = 12) int half) {
        NormalRule rule = NormalRule.of(split, half);
        double[] moments = IntStream.rangeClosed(0, 4)
                .mapToDouble(m -> IntStream.range(0, 2 * half)
                        .mapToDouble(q -> rule.weights()[q] * Math.pow(rule.points()[q], m))
                        .sum())
                .toArray();
        assertArrayEquals(new double[] {1, 0, 1, 0, 3}, moments, 1e-11);
    }
}
