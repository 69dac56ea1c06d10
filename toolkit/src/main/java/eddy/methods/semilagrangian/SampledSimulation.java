package eddy.methods.semilagrangian;

import eddy.core.EddyException;
import eddy.core.Progress;
import eddy.core.internal.Noise;
import eddy.core.internal.Parallel;
import eddy.core.internal.Require;
import eddy.core.internal.Text;
import eddy.flow.Simulation;
import eddy.flow.Transport;
import eddy.flow.TransportSolution;
import eddy.linalg.Vectors;
import eddy.time.State;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The Monte Carlo form. Samples are independent between re-seedings, so a step is only noted, and when the mean is needed
 * one block of samples after the other runs through all noted steps in the cache. A small ensemble is kept for the steps
 * that follow. A large one is run again from its last common state, so that memory does not grow with the samples.
 */
final class SampledSimulation implements Simulation<TransportSolution> {
    private static final boolean HAS_VECTORS =
            ModuleLayer.boot().findModule("jdk.incubator.vector").isPresent();
    private static final double MOST_KEPT_BYTES = 16e6;
    private static final int MOST_NOTED = 100;
    private static final int ROUND = 64;

    private record Step(double time, Motion motion, double[] boundary) {}

    private record Worker(Samples samples, Noise random, double[] noise, double[] block) {}

    private final SemiLagrangian method;
    private final Transport transport;
    private final ElementGrid grid;
    private final Paths paths;
    private final int perBlock;
    private final int blocks;
    private final Worker[] workers;
    private final double @Nullable [][] kept;
    private final List<Step> noted = new ArrayList<>();
    /** What all samples were at the start or at the last re-seeding. */
    private final double[] common;

    private final double[] mean;
    private final List<double[]> state;
    private Motion motion;
    private boolean fromCommon = true;
    private long steps;
    private long averaged;
    private double now;

    SampledSimulation(SemiLagrangian method, Transport transport, ElementGrid grid) {
        this.method = method;
        this.transport = transport;
        this.grid = grid;
        paths = new Paths(method, transport, grid);
        motion = new Motion(grid, grid.size);
        common = grid.sample(transport.initial());
        mean = common.clone();
        state = List.of(mean);
        // Blocks that fit the first cache, and at least two of them.
        perBlock = Samples.MULTIPLE
                * Math.max(
                        1, Math.min(Math.min(32, 256 / grid.size), (method.samples - 1) / (2 * Samples.MULTIPLE) + 1));
        blocks = (method.samples - 1) / perBlock + 1;
        int length = Require.length("A block of samples", (double) perBlock * mean.length, 8 * Parallel.workers());
        Fit fit = new Fit(grid, false);
        workers = Stream.generate(() -> new Worker(
                        samples(fit), new Noise(), new double[grid.dimension * perBlock], new double[length]))
                .limit(Parallel.workers())
                .toArray(Worker[]::new);
        kept = 8.0 * blocks * length < MOST_KEPT_BYTES ? new double[blocks][length] : null;
    }

    private Samples samples(Fit fit) {
        boolean powers = HAS_VECTORS && paths.uniform && transport.source().isZero() && VectorSamples.suitsPowers(grid);
        return powers || (HAS_VECTORS && grid.dimension == 1)
                ? new VectorSamples(grid, fit, perBlock, powers)
                : new Samples.OneByOne(new Remap(grid, paths, fit, Double.NaN), perBlock);
    }

    @Override
    public void step(double time, double dt) {
        note(time, dt);
        steps++;
        now = time + dt;
        if (method.reseeding > 0 && steps % method.reseeding == 0) {
            average();
            System.arraycopy(mean, 0, common, 0, mean.length);
            fromCommon = true;
            noted.clear();
        } else if (kept != null && noted.size() == MOST_NOTED) {
            average();
        }
    }

    private void note(double time, double dt) {
        if (paths.changes || motion.step != dt) motion = paths.forward(new Motion(grid, grid.size), time, dt);
        paths.checkStep(motion, time);
        noted.add(new Step(time, motion, paths.boundary(time + dt, new double[grid.across.length])));
    }

    @Override
    public void exchange(State saved) {
        saved.arrays("means", common, mean);
        if (kept != null) saved.arrays("samples", kept);
        fromCommon = saved.value("fromCommon", fromCommon);
        steps = saved.value("steps", steps);
        averaged = saved.value("averaged", averaged);
        now = saved.value("time", now);
        double[] times = saved.values(
                "notedTimes", noted.stream().mapToDouble(Step::time).toArray());
        double[] lengths = saved.values(
                "notedSteps", noted.stream().mapToDouble(s -> s.motion.step).toArray());
        if (!saved.isRestoring()) return;
        noted.clear();
        for (int k = 0; k < times.length; k++) note(times[k], lengths[k]);
    }

    /** Brings the mean up to date. The blocks' sums are added in their order, whichever thread made them. */
    private void average() {
        if (averaged == steps) return;
        Arrays.fill(mean, 0);
        double[][] sums = new double[Math.min(blocks, ROUND)][];
        try (Progress progress = Progress.start("Samples")) {
            for (int done = 0; done < blocks; done += ROUND) {
                int first = done;
                int count = Math.min(ROUND, blocks - first);
                Parallel.tasks(count, (k, worker) -> sums[k] = run(first + k, workers[worker]));
                for (int k = 0; k < count; k++) Vectors.add(mean, 1.0 / method.samples, sums[k]);
                progress.update((double) (first + count) / blocks);
            }
        }
        averaged = steps;
        if (kept != null) {
            fromCommon = false;
            noted.clear();
        }
        if (!(Vectors.maxNorm(mean) < 1e100))
            throw new EddyException("The samples blew up before t = " + Text.number(now)
                    + ". Use a smaller timeStep(...), or reseedEvery(100).");
    }

    private double[] run(int index, Worker worker) {
        double[] block = kept == null ? worker.block : kept[index];
        if (fromCommon) worker.samples.fill(block, common);
        for (int k = 0; k < noted.size(); k++) {
            worker.random.at(method.seed, index, steps - noted.size() + k).normals(worker.noise);
            worker.samples.step(block, noted.get(k).motion, noted.get(k).boundary, worker.noise);
        }
        return worker.samples.sum(block, Math.min(perBlock, method.samples - index * perBlock));
    }

    /** The mean when it was last taken. */
    @Override
    public List<double[]> state() {
        return state;
    }

    @Override
    public double stableTimeStep() {
        return paths.stableStep(now);
    }

    @Override
    public double timeStepLimit() {
        return paths.stepLimit(now);
    }

    @Override
    public boolean fluctuates() {
        return true;
    }

    @Override
    public TransportSolution solution(double time) {
        average();
        return new TransportSolution(transport, time, grid.field(mean));
    }
}
