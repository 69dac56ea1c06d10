package eddy.methods.montecarlo;

import eddy.core.EddyException;
import eddy.core.internal.Noise;
import eddy.core.internal.Parallel;
import eddy.core.internal.Require;
import eddy.core.internal.Text;
import eddy.expr.Formula;
import eddy.expr.Formulas;
import eddy.flow.Feature;
import eddy.flow.Settings;
import eddy.flow.Simulation;
import eddy.flow.Transport;
import eddy.flow.TransportMethod;
import eddy.flow.TransportSolution;
import eddy.flow.kit.Features;
import eddy.time.State;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * The strong random walk in 1D. Particles are seeded uniformly, each follows its own Brownian path with the drift u
 * + D', and the solution is constant in each bin. With a constant velocity it is the mean of the values that the
 * bin's particles carry. With one that varies, the values count as masses, which solves the conservative form.
 */
public final class StrongWalk implements TransportMethod {
    private static final Settings.Key<Integer> PARTICLES =
            Settings.Key.<Integer>of("particles").inName();
    private static final Settings.Key<Long> SEED = Settings.Key.of("seed", 1L);

    private final Settings settings;
    private final int particles;
    private final long seed;

    private StrongWalk(Settings settings) {
        this.settings = settings;
        particles = settings.get(PARTICLES);
        seed = settings.get(SEED);
    }

    /** With so many particles in all. The resolution is the number of bins. */
    public static StrongWalk particles(int count) {
        return new StrongWalk(Settings.NONE.with(PARTICLES, Require.atLeast("number of particles", count, 1)));
    }

    /** With this seed; by default 1. */
    public StrongWalk seed(long value) {
        return new StrongWalk(settings.with(SEED, value));
    }

    @Override
    public String name() {
        return "StrongWalk" + particles;
    }

    @Override
    public Settings settings() {
        return settings;
    }

    @Override
    public Set<Feature> features() {
        return Features.union(
                Features.TRANSPORT,
                Set.of(Feature.ONE_DIMENSION, Feature.CONSERVATIVE_FORM, Feature.VARIABLE_DIFFUSIVITY));
    }

    @Override
    public Optional<String> objection(Transport transport) {
        if (transport.velocity().isConstant()) return Optional.empty();
        boolean absorbs = transport.geometry().boundaryNames().stream()
                .allMatch(name -> transport.conditions().on(name).value().isZero());
        return transport.isConservative() && absorbs
                ? Optional.empty()
                : Optional.of("a velocity that varies needs the conservative form and boundary values of 0");
    }

    /** That of the bins, until the sampling error takes over. */
    @Override
    public double order() {
        return 1;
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
        private static final int GRAIN = 1024;

        private final Transport transport;
        private final Line line;
        private final Formula slope;
        private final boolean masses;
        private final double[] x = new double[Require.length("The particles", particles, 16)];
        private final double[] carried = new double[particles];
        private final double[] given = new double[2];
        private final List<double[]> state = List.of(carried, x);
        private long steps;

        Walk(Transport transport, Line line) {
            this.transport = transport;
            this.line = line;
            slope = Formulas.dx(transport.diffusivity());
            masses = !transport.velocity().isConstant();
            Noise random = new Noise().at(seed, -1, 0);
            for (int p = 0; p < particles; p++) {
                x[p] = line.lower + line.length * random.nextDouble();
                carried[p] = transport.initial().value(0, x[p], 0, 0, 0);
            }
        }

        @Override
        public void step(double time, double dt) {
            transport.largestDiffusivity(time);
            line.boundary(time + dt, given);
            Parallel.range(particles, GRAIN, (from, to) -> {
                Noise random = new Noise().at(seed, from, steps);
                for (int p = from; p < to; p++) move(p, time, dt, random.nextGaussian());
            });
            steps++;
        }

        /**
         * A wall reflects diffusion, and what the flow takes out comes back at the other end, so the particles stay
         * uniform.
         */
        private void move(int p, double time, double dt, double normal) {
            double drift = transport.velocity().value(0, x[p], 0, 0, time) * dt;
            double place = x[p]
                    - line.lower
                    + slope.value(0, x[p], 0, 0, time) * dt
                    + Math.sqrt(2 * Math.max(0, transport.diffusivity().value(0, x[p], 0, 0, time)) * dt) * normal;
            if (!line.periodic && (place < 0 || place > line.length)) {
                carried[p] = given[place < 0 ? 0 : 1];
                place = Math.abs(Math.IEEEremainder(place, 2 * line.length));
            }
            place += drift;
            if (place < 0 || place > line.length) {
                if (!line.periodic) carried[p] = given[place < 0 ? 1 : 0];
                place -= line.length * Math.floor(place / line.length);
            }
            x[p] = line.lower + place;
        }

        @Override
        public void exchange(State saved) {
            saved.arrays("particles", x, carried);
            steps = saved.value("steps", steps);
        }

        @Override
        public List<double[]> state() {
            return state;
        }

        @Override
        public double stableTimeStep() {
            return Math.min(
                    line.width * line.width / (8 * transport.largestDiffusivity(0)),
                    Math.min(line.width / transport.speed(), transport.timeScale()));
        }

        @Override
        public boolean fluctuates() {
            return true;
        }

        @Override
        public TransportSolution solution(double time) {
            double[] sums = new double[line.cells];
            int[] counts = new int[line.cells];
            for (int p = 0; p < particles; p++) {
                int bin = Math.min(line.cells - 1, (int) ((x[p] - line.lower) / line.width));
                sums[bin] += carried[p];
                counts[bin]++;
            }
            for (int bin = 0; bin < line.cells; bin++) {
                if (!masses && counts[bin] == 0)
                    throw new EddyException("The bin at x = " + Text.number(line.place(bin + 0.5))
                            + " holds no particle. Use more particles, or a lower resolution.");
                sums[bin] /= masses ? (double) particles / line.cells : counts[bin];
            }
            return new TransportSolution(transport, time, line.bins(sums));
        }
    }
}
