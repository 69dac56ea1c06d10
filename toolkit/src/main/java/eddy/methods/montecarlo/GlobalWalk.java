package eddy.methods.montecarlo;

import eddy.core.EddyException;
import eddy.core.internal.Noise;
import eddy.core.internal.Require;
import eddy.core.internal.Text;
import eddy.flow.Feature;
import eddy.flow.Settings;
import eddy.flow.Simulation;
import eddy.flow.Transport;
import eddy.flow.TransportMethod;
import eddy.flow.TransportSolution;
import eddy.time.State;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/**
 * The global random walk (Vamoş, Suciu and Vereecken), for constant diffusion on a periodic interval. The part r =
 * 2 D dt/dx² of each node's particles leaves it, split between its neighbours by one binomial draw. At the default
 * step r = 1, which is the weak random walk: every particle hops.
 */
public final class GlobalWalk implements TransportMethod {
    private static final Settings.Key<Integer> PARTICLES =
            Settings.Key.of("particles", 0).inName();
    private static final Settings.Key<Long> SEED = Settings.Key.of("seed", 1L);

    private final Settings settings;
    private final int particles;
    private final long seed;

    private GlobalWalk(Settings settings) {
        this.settings = settings;
        particles = settings.get(PARTICLES);
        seed = settings.get(SEED);
    }

    /** With about so many particles in all. */
    public static GlobalWalk particles(int count) {
        return new GlobalWalk(Settings.NONE.with(PARTICLES, Require.atLeast("number of particles", count, 1)));
    }

    /** The limit of infinitely many particles, in which each draw is its mean. */
    public static GlobalWalk mean() {
        return new GlobalWalk(Settings.NONE);
    }

    /** With this seed; by default 1. */
    public GlobalWalk seed(long value) {
        return new GlobalWalk(settings.with(SEED, value));
    }

    @Override
    public String name() {
        return "GlobalWalk" + (particles == 0 ? "Mean" : particles);
    }

    @Override
    public Settings settings() {
        return settings;
    }

    @Override
    public Set<Feature> features() {
        return EnumSet.of(
                Feature.ONE_DIMENSION,
                Feature.PERIODIC,
                Feature.INITIAL_DATA,
                Feature.DIFFUSION,
                Feature.CONSERVATIVE_FORM);
    }

    @Override
    public double order() {
        return 2;
    }

    @Override
    public Simulation<TransportSolution> start(Transport transport, int resolution) {
        requireSolvable(transport);
        return new Walk(transport, new Line(transport, resolution));
    }

    @Override
    public String toString() {
        return settings.describe(name());
    }

    private final class Walk implements Simulation<TransportSolution> {
        private final Transport transport;
        private final Line line;
        private final double[] counts;
        private final double[] next;
        private final List<double[]> state;
        private final Noise random = new Noise().at(seed, 0, 0);
        /** What one particle adds to φ at its node. */
        private final double unit;

        Walk(Transport transport, Line line) {
            this.transport = transport;
            this.line = line;
            counts = line.sample(transport.initial());
            next = new double[counts.length];
            state = List.of(counts);
            unit = particles == 0
                    ? 1
                    : Math.max(Double.MIN_NORMAL, Arrays.stream(counts).sum() / particles);
            for (int i = 0; particles > 0 && i < counts.length; i++)
                if (counts[i] < 0)
                    throw new EddyException("Particles cannot stand for the negative initial value at x = "
                            + Text.number(line.place(i)) + ". Add a constant to it, or use GlobalWalk.mean().");
            Arrays.setAll(counts, i -> whole(counts[i] / unit));
        }

        /** Rounds up or down at random, without bias. */
        private double whole(double count) {
            return particles == 0 ? count : Math.floor(count + random.nextDouble());
        }

        /** The heads among so many tosses of a coin. */
        private double heads(double tosses) {
            if (particles == 0) return tosses / 2;
            long sum = 0;
            for (long left = (long) tosses; left > 0; left -= 64)
                sum += Long.bitCount(random.nextLong() >>> (64 - Math.min(64, left)));
            return (double) sum;
        }

        @Override
        public void step(double time, double dt) {
            double r = Math.min(1, dt / timeStepLimit());
            int n = counts.length;
            System.arraycopy(counts, 0, next, 0, n);
            for (int i = 0; i < n; i++) {
                double leaving = whole(r * counts[i]);
                double right = heads(leaving);
                next[i] -= leaving;
                next[(i + 1) % n] += right;
                next[(i + n - 1) % n] += leaving - right;
            }
            System.arraycopy(next, 0, counts, 0, n);
        }

        @Override
        public void exchange(State saved) {
            saved.arrays("counts", counts);
            random.moveTo(saved.value("random", random.position()));
        }

        @Override
        public List<double[]> state() {
            return state;
        }

        @Override
        public double stableTimeStep() {
            return timeStepLimit();
        }

        @Override
        public double timeStepLimit() {
            return line.width * line.width / (2 * transport.largestDiffusivity(0));
        }

        @Override
        public boolean fluctuates() {
            return particles > 0;
        }

        @Override
        public TransportSolution solution(double time) {
            return new TransportSolution(
                    transport,
                    time,
                    line.nodal(Arrays.stream(counts).map(c -> c * unit).toArray()));
        }
    }
}
