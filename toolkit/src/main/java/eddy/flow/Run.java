package eddy.flow;

import eddy.core.EddyException;
import eddy.core.Progress;
import eddy.core.internal.Require;
import eddy.core.internal.Warnings;
import eddy.flow.internal.Catalogue;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** A problem with a method for it. Each setting returns a new run; {@link #steady} and {@link #until} compute. */
public final class Run<P extends Problem, S extends Solution> {
    private final P problem;
    private final Method<P, S> method;
    private final Consumer<Signature> data;
    private int resolution;
    private double timeStep = Double.NaN;
    private Map<String, ToDoubleFunction<S>> probes = Map.of();
    private @Nullable String checkpoint;
    private double seconds;

    Run(P problem, Method<P, S> method, Consumer<Signature> data) {
        this.problem = problem;
        this.method = method;
        this.data = data;
        resolution = problem.geometry().defaultResolution();
        method.refusal(problem).ifPresent(reason -> {
            throw refused(reason, m -> true);
        });
    }

    private Run(Run<P, S> other) {
        problem = other.problem;
        method = other.method;
        data = other.data;
        resolution = other.resolution;
        timeStep = other.timeStep;
        probes = other.probes;
        checkpoint = other.checkpoint;
        seconds = other.seconds;
    }

    private Run<P, S> with(Consumer<Run<P, S>> change) {
        Run<P, S> copy = new Run<>(this);
        change.accept(copy);
        return copy;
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
                    "The problem is stated on a mesh, which sets the resolution. Leave out resolution(...), and use the problem's refined() for a finer one.");
        return with(r -> r.resolution = Require.atLeast("resolution", cells, 1));
    }

    /** With this time step, shortened a little if it does not divide the final time. The default is a stable one. */
    public Run<P, S> timeStep(double dt) {
        return with(r -> r.timeStep = Require.positive("time step", dt));
    }

    /** With a number recorded after each step, which {@link Solution#history} then gives. */
    public Run<P, S> probe(String name, ToDoubleFunction<S> quantity) {
        Map<String, ToDoubleFunction<S>> all = new LinkedHashMap<>(probes);
        all.put(name, quantity);
        return with(r -> r.probes = all);
    }

    /**
     * With its state saved in a file every minute and at each time asked for. If the file exists, {@link #until} and
     * {@link #at} go on from it, to the same bits as without the break. A file of another run is refused.
     */
    public Run<P, S> checkpoint(String file) {
        return checkpoint(file, 60);
    }

    /** With a checkpoint after so many seconds of computing; 0 saves after each step. */
    public Run<P, S> checkpoint(String file, double seconds) {
        if (!(seconds >= 0))
            throw new EddyException("The seconds between checkpoints must be positive or 0, not " + seconds + ".");
        return with(r -> {
            r.checkpoint = file;
            r.seconds = seconds;
        });
    }

    /** The solution at a time. */
    public S until(double end) {
        return at(end).get(0);
    }

    /** The solutions at several times, in ascending order, from one run. */
    public List<S> at(double... times) {
        if (!method.features().contains(Feature.INITIAL_DATA))
            throw refused("it is for steady problems only", m -> m.features().contains(Feature.INITIAL_DATA));
        return computed(() -> {
            Recording<S> recording = start();
            double end = Arrays.stream(times).max().orElse(0);
            if (end > 0) recording.loop.longestStep(end / Math.max(4, resolution / 2));
            return checkpoint == null
                    ? Arrays.stream(times).mapToObj(recording::until).toList()
                    : recording.resume(checkpoint, seconds, signature(), times);
        });
    }

    /** The steady solution: solved for directly if the method can and the data do not hold t, else marched to. */
    public S steady() {
        if (checkpoint != null)
            throw new EddyException("A checkpoint is for a run in time. Leave it out, or use until(t).");
        S found = computed(() -> {
                    Recording<S> recording = start();
                    Simulation<S> simulation = recording.simulation;
                    return List.of(recording.finish(
                            !problem.dependsOnTime() && simulation.solveSteady()
                                    ? simulation.solution(0)
                                    : new Marching<>(simulation, recording.loop, problem.timeScale()).run()));
                })
                .get(0);
        found.steady = true;
        return found;
    }

    /** Does the work, gives its warnings to its solutions, and prints them. */
    private List<S> computed(Supplier<List<S>> work) {
        Set<String> warnings = new LinkedHashSet<>();
        List<S> solutions;
        try (Progress progress = Progress.start(method.name())) {
            progress.update(0);
            solutions = Warnings.gather(warnings, () -> Require.heap(toString(), work));
        }
        for (S solution : solutions) Warnings.gather(warnings, solution::review);
        for (S solution : solutions) solution.warnings = List.copyOf(warnings);
        warnings.forEach(Warnings::add);
        return solutions;
    }

    @Override
    public String toString() {
        return method.name()
                + (problem.geometry().isMesh() ? " on " + problem.geometry() : " at resolution " + resolution);
    }

    private Recording<S> start() {
        Recording<S> recording = new Recording<>(method.start(problem, resolution), probes);
        if (!Double.isNaN(timeStep)) recording.loop.timeStep(timeStep);
        return recording;
    }

    private Signature signature() {
        Signature signature = new Signature(problem.geometry());
        signature.add("method", method.name());
        signature.add("resolution", problem.geometry().isMesh() ? 0 : resolution);
        signature.add("time step", Double.isNaN(timeStep) ? 0 : timeStep);
        signature.add("probes", String.join(",", probes.keySet()));
        data.accept(signature);
        return signature;
    }
}
