package eddy.methods.montecarlo;

import eddy.core.internal.Noise;
import eddy.core.internal.Parallel;
import eddy.core.internal.Require;
import eddy.expr.Formula;
import eddy.flow.Feature;
import eddy.flow.Settings;
import eddy.flow.Simulation;
import eddy.flow.Transport;
import eddy.flow.TransportMethod;
import eddy.flow.TransportSolution;
import eddy.flow.kit.Features;
import eddy.linalg.Vectors;
import eddy.time.State;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Stochastic fields (Valiño; Sabel'nikov and Soulard) in 1D, by central differences and Euler-Maruyama steps. Each
 * field obeys the transport equation with the further term -√(2D) φ_x dW, and has one Wiener process for all its
 * points.
 */
public final class EulerianMonteCarlo implements TransportMethod {
    private static final Settings.Key<Integer> SAMPLES =
            Settings.Key.<Integer>of("samples").inName();
    private static final Settings.Key<Integer> RESEEDING = Settings.Key.of("steps between re-seedings", 0);
    private static final Settings.Key<Long> SEED = Settings.Key.of("seed", 1L);

    private final Settings settings;
    private final int samples;
    private final int reseeding;
    private final long seed;

    private EulerianMonteCarlo(Settings settings) {
        this.settings = settings;
        samples = settings.get(SAMPLES);
        reseeding = settings.get(RESEEDING);
        seed = settings.get(SEED);
    }

    private <T> EulerianMonteCarlo with(Settings.Key<T> key, T value) {
        return new EulerianMonteCarlo(settings.with(key, value));
    }

    /** The mean of so many fields. */
    public static EulerianMonteCarlo samples(int count) {
        return new EulerianMonteCarlo(Settings.NONE.with(SAMPLES, Require.atLeast("number of samples", count, 1)));
    }

    /** With every field reset to the mean after so many steps. */
    public EulerianMonteCarlo reseedEvery(int steps) {
        return with(RESEEDING, Require.atLeast("number of steps between re-seedings", steps, 1));
    }

    /** With this seed; by default 1. */
    public EulerianMonteCarlo seed(long value) {
        return with(SEED, value);
    }

    @Override
    public String name() {
        return "EulerianMonteCarlo" + samples;
    }

    @Override
    public Settings settings() {
        return settings;
    }

    @Override
    public Set<Feature> features() {
        return Features.union(
                Features.TRANSPORT,
                Set.of(Feature.ONE_DIMENSION, Feature.CONSERVATIVE_FORM, Feature.VARIABLE_DIFFUSIVITY, Feature.SOURCE));
    }

    /** That of the differences, until the sampling error takes over. */
    @Override
    public double order() {
        return 2;
    }

    @Override
    public Simulation<TransportSolution> start(Transport transport, int resolution) {
        requireSolvable(transport);
        return new Fields(transport, new Line(transport, resolution));
    }

    @Override
    public String toString() {
        return settings.describe(name());
    }

    private final class Fields implements Simulation<TransportSolution> {
        private final Transport transport;
        private final Line line;
        private final Formula source;
        private final int n;
        private final double[][] fields;
        private final List<double[]> state;
        /**
         * For each node, a step's weights on the left, own and right value, its source, and the factor of the noise.
         */
        private final double[][] stencil;

        private final double[] given = new double[2];
        private final double[] noise = new double[samples];
        private final Noise random = new Noise();
        private final boolean changes;
        private double stencilStep = Double.NaN;
        private long steps;

        Fields(Transport transport, Line line) {
            this.transport = transport;
            this.line = line;
            source = transport.source();
            changes = source.dependsOnTime()
                    || transport.velocity().dependsOnTime()
                    || transport.diffusivity().dependsOnTime();
            double[] initial = line.sample(transport.initial());
            n = initial.length;
            Require.memory("The stochastic fields", 8.0 * samples * n);
            fields = Stream.generate(initial::clone).limit(samples).toArray(double[][]::new);
            state = List.of(fields[0]);
            stencil = new double[5][n];
        }

        private void weigh(double time, double dt) {
            transport.largestDiffusivity(time);
            double h = line.width;
            int reach = transport.isConservative() ? 1 : 0;
            for (int i = line.periodic ? 0 : 1; i < line.cells; i++) {
                double left = at(transport.diffusivity(), i - 0.5, time) * dt / (h * h);
                double right = at(transport.diffusivity(), i + 0.5, time) * dt / (h * h);
                stencil[0][i] = left + at(transport.velocity(), i - reach, time) * dt / (2 * h);
                stencil[1][i] = 1 - left - right;
                stencil[2][i] = right - at(transport.velocity(), i + reach, time) * dt / (2 * h);
                stencil[3][i] = at(source, i, time) * dt;
                stencil[4][i] = Math.sqrt(2 * Math.max(0, at(transport.diffusivity(), i, time)) * dt) / (2 * h);
            }
            stencilStep = dt;
        }

        private double at(Formula f, double node, double time) {
            return f.value(0, line.place(node < 0 ? node + line.cells : node), 0, 0, time);
        }

        @Override
        public void step(double time, double dt) {
            if (changes || dt != stencilStep) weigh(time, dt);
            line.boundary(time + dt, given);
            random.at(seed, 0, steps++).normals(noise);
            Parallel.range(samples, 1 + 40_000 / n, (from, to) -> {
                for (int s = from; s < to; s++) advance(fields[s], noise[s]);
            });
            if (reseeding == 0 || steps % reseeding != 0) return;
            double[] mean = mean();
            for (double[] field : fields) System.arraycopy(mean, 0, field, 0, n);
        }

        private void advance(double[] phi, double normal) {
            double first = phi[0];
            double left = line.periodic ? phi[n - 1] : first;
            for (int i = line.periodic ? 0 : 1; i < line.cells; i++) {
                double own = phi[i];
                double right = i + 1 < n ? phi[i + 1] : first;
                phi[i] = stencil[0][i] * left
                        + stencil[1][i] * own
                        + stencil[2][i] * right
                        + stencil[3][i]
                        - stencil[4][i] * normal * (right - left);
                left = own;
            }
            if (line.periodic) return;
            phi[0] = given[0];
            phi[n - 1] = given[1];
        }

        private double[] mean() {
            double[] mean = new double[n];
            for (double[] field : fields) Vectors.add(mean, 1.0 / samples, field);
            return mean;
        }

        @Override
        public void exchange(State saved) {
            saved.arrays("fields", fields);
            steps = saved.value("steps", steps);
        }

        @Override
        public List<double[]> state() {
            return state;
        }

        @Override
        public double stableTimeStep() {
            double speed = transport.speed();
            return Math.min(
                    transport.timeScale(),
                    Math.min(
                            timeStepLimit() / 4,
                            speed == 0
                                    ? Double.POSITIVE_INFINITY
                                    : 0.1
                                            * Math.min(
                                                    line.width / speed,
                                                    transport.largestDiffusivity(0) / (speed * speed))));
        }

        @Override
        public double timeStepLimit() {
            return line.width * line.width / (2 * transport.largestDiffusivity(0));
        }

        @Override
        public boolean fluctuates() {
            return true;
        }

        @Override
        public TransportSolution solution(double time) {
            return new TransportSolution(transport, time, line.nodal(mean()));
        }
    }
}
