package eddy.particles;

import static eddy.expr.Formulas.formula;
import static eddy.expr.Formulas.vector;

import eddy.core.EddyException;
import eddy.core.Vector;
import eddy.core.internal.Require;
import eddy.expr.Expression;
import eddy.expr.Formula;
import eddy.fem.VectorField;
import eddy.mesh.Mesh;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Particles in a given velocity: tracers that follow it, or Langevin particles that a turbulence scatters about it. Walls reflect
 * them, and outlets remove and count them. Each call returns a new tracking; {@link #release} or {@link #fill} starts it.
 */
public final class Tracking {
    /** How a time step is taken. All but {@link #RUNGE_KUTTA} take the fields as constant in each cell. */
    public enum Algorithm {
        /** A sub-step for each cell that a noise-free partner crosses (Balvet et al. 2023). The default for Langevin particles. */
        CELL_TO_CELL,
        /** One update with the fields of the cell in which the step starts. */
        SINGLE_STEP,
        /** Sub-steps that end where the noisy path leaves a cell. They depend on their own noise, so the statistics are wrong. */
        ANTICIPATING,
        /** The classical fourth-order scheme in the velocity's point values. The default for tracers, and only for them. */
        RUNGE_KUTTA
    }

    final Mesh mesh;
    /** The velocity's formula about a time. */
    final DoubleFunction<Formula> velocity;

    final double startTime;
    final double endTime;

    @Nullable
    Formula timeScale;

    Formula deviation = formula(0);

    @Nullable
    Formula pressure;

    @Nullable
    Vector initialVelocity;

    @Nullable
    Algorithm algorithm;

    @Nullable
    List<String> outlets;

    List<String> recorded = List.of();
    double timeStep = Double.NaN;
    long seed = 1;
    int followed = 50;

    private Tracking(Mesh mesh, DoubleFunction<Formula> velocity, double startTime, double endTime) {
        this.mesh = mesh;
        this.velocity = velocity;
        this.startTime = startTime;
        this.endTime = endTime;
    }

    private Tracking with(Consumer<Tracking> change) {
        Tracking copy = new Tracking(mesh, velocity, startTime, endTime);
        copy.timeScale = timeScale;
        copy.deviation = deviation;
        copy.pressure = pressure;
        copy.initialVelocity = initialVelocity;
        copy.algorithm = algorithm;
        copy.outlets = outlets;
        copy.recorded = recorded;
        copy.timeStep = timeStep;
        copy.seed = seed;
        copy.followed = followed;
        change.accept(copy);
        return copy;
    }

    /** In a velocity on a mesh, from t = 0. The formula may hold t. */
    public static Tracking in(Mesh mesh, Expression velocity) {
        Formula u = mesh.dimension() == 1 && velocity.formula().rank() == 0
                ? vector(velocity)
                : velocity.formula().ofRank(1, "The velocity");
        if (u.size() < mesh.dimension())
            throw new EddyException("The velocity needs " + mesh.dimension() + " components, but it is " + u + ".");
        return new Tracking(mesh, t -> u, 0, Double.POSITIVE_INFINITY);
    }

    /** In a computed velocity, held fixed, on its own mesh. */
    public static Tracking in(VectorField velocity) {
        return in(velocity.mesh(), velocity);
    }

    /** In computed velocities of increasing times, linear in between; it starts at the time of the first. */
    public static Tracking in(List<VectorField> velocities) {
        List<VectorField> u = List.copyOf(velocities);
        double[] times = u.stream().mapToDouble(v -> v.field().time()).toArray();
        if (times.length < 2 || IntStream.range(1, times.length).anyMatch(i -> times[i] <= times[i - 1]))
            throw new EddyException("Tracking needs two or more velocities of increasing times, but their times are "
                    + Arrays.toString(times) + ". Take them from run.at(t0, t1, ...).");
        List<Formula> between = IntStream.range(1, times.length)
                .mapToObj(i -> u.get(i - 1)
                        .plus(u.get(i)
                                .minus(u.get(i - 1))
                                .times(formula("t").minus(times[i - 1]).over(times[i] - times[i - 1]))))
                .toList();
        return new Tracking(
                u.get(0).mesh(),
                t -> {
                    int i = Arrays.binarySearch(times, t);
                    return between.get(Math.max(0, Math.min(between.size() - 1, i < 0 ? -i - 2 : i)));
                },
                times[0],
                times[times.length - 1]);
    }

    /** With Langevin particles, whose velocity relaxes to the flow's over a time scale and scatters about it with a standard deviation. */
    public Tracking langevin(Expression newTimeScale, Expression newDeviation) {
        return with(t -> {
            t.timeScale = newTimeScale.formula().ofRank(0, "The time scale");
            t.deviation = newDeviation.formula().ofRank(0, "The velocity's deviation");
        });
    }

    /** The same for a uniform turbulence. */
    public Tracking langevin(double newTimeScale, double newDeviation) {
        return langevin(formula(Require.positive("time scale", newTimeScale)), formula(newDeviation));
    }

    /**
     * With a mean pressure over the density, whose gradient accelerates Langevin particles. By default they get the acceleration
     * that keeps them well mixed: the flow's own, and the gradient of their velocity's variance.
     */
    public Tracking pressure(Expression mean) {
        return with(t -> t.pressure = mean.formula().ofRank(0, "The pressure"));
    }

    /** With Langevin particles released at this velocity, and not at one drawn from the flow's. */
    public Tracking initialVelocity(Vector value) {
        if (!Double.isFinite(value.norm()))
            throw new EddyException("The initial velocity must be finite, not " + value + ".");
        return with(t -> t.initialVelocity = value);
    }

    /** With this algorithm. */
    public Tracking using(Algorithm chosen) {
        return with(t -> t.algorithm = chosen);
    }

    /** With these outlets and no others. By default they are the boundaries through which the flow leaves at the start. */
    public Tracking outlets(String... names) {
        for (String name : names) mesh.boundary(name);
        return with(t -> t.outlets = List.of(names));
    }

    /** With this time step. By default no particle gets much further than half its cell in one. */
    public Tracking timeStep(double dt) {
        return with(t -> t.timeStep = Require.positive("time step", dt));
    }

    /** With other random numbers. */
    public Tracking seed(long newSeed) {
        return with(t -> t.seed = newSeed);
    }

    /** With these {@linkplain Swarm#moment moments} recorded after each step. */
    public Tracking recording(String... moments) {
        for (String name : moments) Moment.parse(name, mesh.dimension());
        return with(t -> t.recorded = List.of(moments));
    }

    /** With the trajectories of so many particles kept, spread evenly over the first release; 50 by default. */
    public Tracking following(int count) {
        return with(t -> t.followed = Require.atLeast("number of trajectories", count, 0));
    }

    /** Starts with so many particles at each of these points. */
    public Swarm release(int count, Vector... points) {
        return new Swarm(this).release(count, points);
    }

    /** Starts with so many particles placed at random, uniformly over the mesh. */
    public Swarm fill(int count) {
        return new Swarm(this).fill(count);
    }

    Algorithm algorithm() {
        if (timeScale != null && algorithm == Algorithm.RUNGE_KUTTA)
            throw new EddyException("RUNGE_KUTTA is for tracers. Langevin particles take CELL_TO_CELL, their default.");
        return algorithm != null ? algorithm : timeScale == null ? Algorithm.RUNGE_KUTTA : Algorithm.CELL_TO_CELL;
    }

    @Override
    public String toString() {
        return "tracking of " + (timeScale == null ? "tracers" : "Langevin particles") + " on a " + mesh;
    }
}
