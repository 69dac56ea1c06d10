package eddy.flow;

import eddy.core.EddyException;
import eddy.core.Progress;
import eddy.core.internal.Require;
import eddy.core.internal.Warnings;
import eddy.flow.internal.Catalogue;
import eddy.flow.internal.MixedSimulation;
import eddy.mesh.Shape;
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
    /** When a run is made its span is not known, and its data are examined over this part of their time scale. */
    private static final double BEGINNING = 1e-3;

    private final Statement<P> statement;
    private final P problem;
    private final Method<P, S> method;
    private int resolution;
    private double timeStep = Double.NaN;
    private double averagedFrom = Double.NaN;
    private Map<String, ToDoubleFunction<S>> probes = Map.of();
    private @Nullable String checkpoint;
    private double seconds;

    Run(Statement<P> statement, Method<P, S> method) {
        this.statement = statement;
        this.method = method;
        problem = statement.problem();
        resolution = problem.geometry().defaultResolution();
        prepared(
                statement,
                problem.dependsOnTime()
                        ? BEGINNING * statement.during(0, Offsets.NONE).timeScale()
                        : 0,
                Offsets.NONE);
    }

    private Run(Run<P, S> other) {
        statement = other.statement;
        problem = other.problem;
        method = other.method;
        resolution = other.resolution;
        timeStep = other.timeStep;
        averagedFrom = other.averagedFrom;
        probes = other.probes;
        checkpoint = other.checkpoint;
        seconds = other.seconds;
    }

    /** The problem for a run up to a time. It refuses data within that span that the method cannot take. */
    private P prepared(Statement<P> stated, double horizon, Offsets offsets) {
        P plain = stated.during(horizon, Offsets.NONE);
        method.refusal(plain).ifPresent(reason -> {
            throw refused(plain, reason, m -> true);
        });
        return offsets.equals(Offsets.NONE) ? plain : stated.during(horizon, offsets);
    }

    private Run<P, S> with(Consumer<Run<P, S>> change) {
        Run<P, S> copy = new Run<>(this);
        change.accept(copy);
        return copy;
    }

    private EddyException refused(P stated, String reason, Predicate<Method<?, ?>> fit) {
        List<String> others = ServiceLoader.load(Catalogue.class, Catalogue.class.getClassLoader()).stream()
                .flatMap(c -> c.get().supporting(stated).stream())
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

    /**
     * With this time step, shortened a little if it does not divide the final time. The default is a stable one that
     * follows the data.
     */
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
     * With the mean and the variance of each field from a time on, which {@link Solution#mean} and {@link
     * Solution#variance} give.
     */
    public Run<P, S> averagedFrom(double time) {
        if (!(time >= 0 && Double.isFinite(time)))
            throw new EddyException("Statistics start at a time from 0 on, not at " + time + ".");
        return with(r -> r.averagedFrom = time);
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
            throw refused(
                    problem, "it is for steady problems only", m -> m.features().contains(Feature.INITIAL_DATA));
        double end = Arrays.stream(times).filter(Double::isFinite).reduce(0, Math::max);
        String file = checkpoint;
        return computed(() -> {
            if (file != null) return resumed(new Archive(file, seconds), file, end, times);
            P prepared = prepared(statement, end, statement.offsets());
            return reviewed(
                    prepared,
                    Arrays.stream(times)
                            .mapToObj(startSpan(prepared, end, times)::until)
                            .toList());
        });
    }

    private List<S> resumed(Archive archive, String file, double end, double[] times) {
        Identity identity = new Identity(statement, choices());
        P prepared = prepared(statement, end, archive.open(statement, identity, stored -> {
            if (!Double.isNaN(averagedFrom)) throw Identity.differs(file, "statistics");
            Signature.check(stored, file, problem, method.name(), resolution, timeStep, probes.keySet());
        }));
        return reviewed(
                prepared,
                archive.resume(startSpan(prepared, end, times), identity, statement.timeline(prepared), times));
    }

    /**
     * The steady solution: solved for directly if the method can and the data do not hold t. Else it is marched to,
     * until the data, the flow and every scalar have settled.
     */
    public S steady() {
        return computed(() -> List.of(steady(statement, null))).get(0);
    }

    /** The steady solution of this problem or its like on another mesh, perhaps helped by that on a third. */
    private S steady(Statement<P> given, @Nullable S guess) {
        Statement<P> stated = method.features().contains(Feature.INITIAL_DATA) ? given.forSteadyState() : given;
        if (checkpoint != null)
            throw new EddyException("A checkpoint is for a run in time. Leave it out, or use until(t).");
        if (!Double.isNaN(averagedFrom))
            throw new EddyException("Statistics are for a run in time. Leave averagedFrom(...) out, or use until(t).");
        double settled = problem.dependsOnTime() ? DataSteps.settlingTime(stated) : 0;
        if (Double.isNaN(settled))
            Warnings.add(
                    "The data go on changing for ever, so there is no steady state, and this is only the state at which marching paused. Follow the problem in time with until(t).");
        Offsets offsets = stated.offsets();
        // Some time after the last change, the data have their final size.
        P prepared = prepared(stated, settled > 0 ? 2 * settled : Double.NaN, offsets);
        Recording<S> recording = start(prepared, new double[0]);
        Simulation<S> simulation = recording.simulation;
        boolean solved = !problem.dependsOnTime()
                && ((simulation instanceof MixedSimulation mixed
                                && guess instanceof FlowSolution flow
                                && mixed.solveSteadyFrom(flow, offsets::of))
                        || simulation.solveSteady());
        S found = solved
                ? simulation.solution(0)
                : new Marching<>(simulation, recording.loop, prepared, stated.scalars()).run(settled > 0 ? settled : 0);
        found.steady = true;
        return reviewed(prepared, List.of(recording.finish(found))).get(0);
    }

    private List<S> reviewed(P prepared, List<S> solutions) {
        // What has gone wrong stays wrong, so the last solution speaks for all.
        if (!solutions.isEmpty()) statement.review(prepared, method, solutions.get(solutions.size() - 1));
        return solutions;
    }

    /**
     * The steady solution on triangles or tetrahedra that are bisected where its error is, until the estimated relative
     * L2 error is within a tolerance, or the unknowns would pass a budget. With the tolerance 0 the budget is used up.
     * Its history "error" has each round's estimate.
     */
    public S adapt(double tolerance, int unknowns) {
        if (!method.features().contains(Feature.MESH))
            throw refused(
                    problem,
                    "it takes no mesh, so none can be adapted",
                    m -> m.features().contains(Feature.MESH));
        Adaptation<S> adaptation = new Adaptation<>(
                (mesh, guess) -> steady(statement.movedTo(new Geometry(mesh)), guess), tolerance, unknowns);
        return computed(() -> List.of(adaptation.from(
                        problem.geometry().mesh(resolution, Shape.TRIANGLE, Shape.TETRAHEDRON, Shape.LINE))))
                .get(0);
    }

    /**
     * So many modes of small disturbances of the steady flow: those whose growth rate and angular frequency are nearest
     * to 0 and to this one. The fastest growing comes first. Modes far from there are not looked at.
     */
    public List<FlowMode> stability(double angularFrequency, int count) {
        Require.atLeast("number of modes", count, 1);
        if (!(problem instanceof Flow flow) || flow.dependsOnTime())
            throw new EddyException(
                    "Stability is that of a steady flow, whose data do not hold t. For a scalar alone use Eigenproblem.");
        Recording<S> recording = start(prepared(statement, 0, statement.offsets()), new double[0]);
        if (!(recording.simulation instanceof MixedSimulation mixed))
            throw new EddyException(
                    method.name()
                            + " has no Jacobian, which stability needs. Use TaylorHood, DivergenceFree, NonconformingPair or NodalUpwind.");
        FlowSolution base = (FlowSolution) computed(() -> {
                    S found = mixed.solveSteadyEvenIfFree()
                            ? recording.simulation.solution(0)
                            : new Marching<>(recording.simulation, recording.loop, problem, statement.scalars()).run(0);
                    found.steady = true;
                    return reviewed(problem, List.of(recording.finish(found)));
                })
                .get(0);
        return Require.heap(
                "The stability of " + this, () -> FlowMode.near(mixed, flow, base, angularFrequency, count));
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

    private Recording<S> startSpan(P prepared, double end, double[] outputs) {
        Recording<S> recording = start(prepared, outputs);
        if (end > 0) recording.loop.longestStep(end / Math.max(4, resolution / 2));
        return recording;
    }

    private Recording<S> start(P prepared, double[] outputs) {
        Recording<S> recording = new Recording<>(method.start(prepared, resolution), probes, averagedFrom);
        if (!Double.isNaN(timeStep)) recording.loop.timeStep(timeStep);
        if (prepared instanceof Flow flow)
            new CellReynolds(flow, method).ofData(resolution).ifPresent(recording.loop::blame);
        Timeline timeline = statement.timeline(prepared);
        // Data that start late may build up over the whole span, and a pressure goes with the square of a speed.
        double size = Math.pow(Math.max(1, timeline.largest() * Math.max(1, timeline.horizon)), 2);
        recording.loop.following(DataSteps.of(timeline, recording.simulation.timeOrder(), resolution, outputs), size);
        return recording;
    }

    /** All that the user has chosen for this run, beside the problem. */
    private Map<String, double[]> choices() {
        Map<String, double[]> choices = new LinkedHashMap<>();
        choices.put("method", new double[] {method.name().hashCode()});
        method.settings().identity().forEach((name, numbers) -> choices.put("method's " + name, numbers));
        choices.put("resolution", new double[] {problem.geometry().isMesh() ? 0 : resolution});
        if (!Double.isNaN(timeStep)) choices.put("time step", new double[] {timeStep});
        if (!Double.isNaN(averagedFrom)) choices.put("statistics", new double[] {averagedFrom});
        choices.put(
                "probes", probes.keySet().stream().mapToDouble(String::hashCode).toArray());
        return choices;
    }
}
