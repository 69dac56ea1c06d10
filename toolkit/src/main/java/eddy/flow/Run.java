package eddy.flow;

import eddy.core.EddyException;
import eddy.core.internal.DoubleList;
import eddy.core.internal.Require;
import eddy.flow.internal.Catalogue;
import eddy.plot.Curve;
import eddy.time.TimeLoop;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;

/** A problem with a method for it. Each setting returns a new run; {@link #steady} and {@link #until} compute. */
public final class Run<P extends Problem, S extends Solution> {
    private final P problem;
    private final Method<P, S> method;
    private final int resolution;
    private final double timeStep;
    private final Map<String, ToDoubleFunction<S>> probes;

    Run(P problem, Method<P, S> method) {
        this(problem, method, problem.geometry().defaultResolution(), Double.NaN, Map.of());
        method.refusal(problem).ifPresent(reason -> {
            throw refused(reason, m -> true);
        });
    }

    private Run(
            P problem, Method<P, S> method, int resolution, double timeStep, Map<String, ToDoubleFunction<S>> probes) {
        this.problem = problem;
        this.method = method;
        this.resolution = resolution;
        this.timeStep = timeStep;
        this.probes = probes;
    }

    private EddyException refused(String reason, Predicate<Method<?, ?>> fit) {
        List<String> others = ServiceLoader.load(Catalogue.class, Catalogue.class.getClassLoader()).stream()
                .flatMap(c -> c.get().supporting(problem).stream())
                .filter(fit)
                .map(m -> m.name())
                .toList();
        return new EddyException(method.name() + " cannot solve this problem: " + reason + ". "
                + (others.isEmpty() ? "No other method can." : "These can: " + String.join(", ", others) + "."));
    }

    /** With so many cells or particle spacings across the shortest side; by default 32, and 8 in 3D. */
    public Run<P, S> resolution(int cells) {
        if (problem.geometry().isMesh())
            throw new EddyException(
                    "The problem is stated on a mesh, which sets the resolution. Leave out resolution(...), and use mesh.refined() for a finer one.");
        return new Run<>(problem, method, Require.atLeast("resolution", cells, 1), timeStep, probes);
    }

    /** With this time step, shortened a little if it does not divide the final time. The default is a stable one. */
    public Run<P, S> timeStep(double dt) {
        return new Run<>(problem, method, resolution, Require.positive("time step", dt), probes);
    }

    /** With a number recorded after each step, which {@link Solution#history} then gives. */
    public Run<P, S> probe(String name, ToDoubleFunction<S> quantity) {
        Map<String, ToDoubleFunction<S>> all = new LinkedHashMap<>(probes);
        all.put(name, quantity);
        return new Run<>(problem, method, resolution, timeStep, all);
    }

    /** The solution at a time. */
    public S until(double end) {
        return at(end).get(0);
    }

    /** The solutions at several times, in ascending order, from one run. */
    public List<S> at(double... times) {
        if (!method.features().contains(Feature.INITIAL_DATA))
            throw refused("it is for steady problems only", m -> m.features().contains(Feature.INITIAL_DATA));
        return Require.heap(toString(), () -> {
            Recording recording = new Recording();
            double end = Arrays.stream(times).max().orElse(0);
            if (end > 0) recording.loop.longestStep(end / Math.max(4, resolution / 2));
            return Arrays.stream(times)
                    .mapToObj(t -> recording.finish(recording.simulation.solution(
                            recording.loop.until(t).time())))
                    .toList();
        });
    }

    /** The steady solution: solved for directly if the method can and the data do not hold t, else marched to. */
    public S steady() {
        return Require.heap(toString(), () -> {
            Recording recording = new Recording();
            Simulation<S> simulation = recording.simulation;
            return recording.finish(
                    !problem.dependsOnTime() && simulation.solveSteady()
                            ? simulation.solution(0)
                            : new Marching<>(simulation, recording.loop, problem.timeScale()).run());
        });
    }

    @Override
    public String toString() {
        return method.name()
                + (problem.geometry().isMesh() ? " on " + problem.geometry() : " at resolution " + resolution);
    }

    /** A simulation in its time loop, with the probes' records. */
    private final class Recording {
        final Simulation<S> simulation = method.start(problem, resolution);
        final TimeLoop loop = TimeLoop.of(simulation);
        private final DoubleList times = new DoubleList();
        private final Map<String, DoubleList> values = new HashMap<>();

        Recording() {
            if (!Double.isNaN(timeStep)) loop.timeStep(timeStep);
            if (probes.isEmpty()) return;
            loop.afterEachStep(time -> {
                S now = simulation.solution(time);
                times.add(time);
                probes.forEach((name, probe) ->
                        values.computeIfAbsent(name, key -> new DoubleList()).add(probe.applyAsDouble(now)));
            });
        }

        S finish(S solution) {
            for (String name : probes.keySet())
                solution.histories.put(
                        name,
                        new Curve(
                                "t",
                                name,
                                times.toArray(),
                                values.getOrDefault(name, new DoubleList()).toArray()));
            solution.steps = loop.steps();
            solution.unknowns =
                    simulation.state().stream().mapToLong(a -> a.length).sum();
            return solution;
        }
    }
}
