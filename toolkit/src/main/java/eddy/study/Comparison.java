package eddy.study;

import eddy.core.EddyException;
import eddy.core.Progress;
import eddy.core.internal.Require;
import eddy.core.internal.Text;
import eddy.core.internal.Warnings;
import eddy.expr.Expression;
import eddy.fem.Field;
import eddy.flow.Flow;
import eddy.flow.FlowMethod;
import eddy.flow.FlowSolution;
import eddy.flow.Method;
import eddy.flow.Problem;
import eddy.flow.Run;
import eddy.flow.Solution;
import eddy.flow.Transport;
import eddy.flow.TransportMethod;
import eddy.flow.TransportSolution;
import eddy.methods.Methods;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** One problem, solved by several methods at several resolutions, with the error and the cost of each run. */
public final class Comparison<P extends Problem, S extends Solution> {
    /**
     * Seconds of untimed runs, in which Java compiles a method's loops. A short run is repeated, and a long one cut
     * off.
     */
    private static final double SHORTEST_WARM_UP = 0.5, LONGEST_WARM_UP = 2;
    /** A run is timed again while it gets faster by a tenth, unless its runs would take more seconds than this. */
    private static final double REPEATS = 2;
    /** The same for a method's coarsest run, in which a slow or busy computer may still be compiling. */
    private static final double FIRST_REPEATS = 6;

    private final boolean onMesh;
    /** A method's run at a resolution; on a mesh, after so many refinements. */
    private final BiFunction<Method<P, S>, Integer, Run<P, S>> start;

    private List<? extends Method<P, S>> methods;
    private int[] levels;
    private double end = Double.NaN;
    private double budget = 60;

    private Comparison(
            boolean onMesh, List<? extends Method<P, S>> methods, BiFunction<Method<P, S>, Integer, Run<P, S>> start) {
        this.onMesh = onMesh;
        this.methods = methods;
        this.start = start;
        levels = onMesh ? new int[] {0} : new int[] {8, 16, 32};
    }

    private Comparison<P, S> with(Consumer<Comparison<P, S>> change) {
        Comparison<P, S> copy = new Comparison<>(onMesh, methods, start);
        copy.levels = levels;
        copy.end = end;
        copy.budget = budget;
        change.accept(copy);
        return copy;
    }

    /** A comparison of these methods on a flow; if none is given, of all that can solve it. */
    public static Comparison<Flow, FlowSolution> of(Flow flow, FlowMethod... methods) {
        return of(
                flow,
                methods.length == 0 ? Methods.supporting(flow) : List.of(methods),
                Flow::refined,
                (f, m) -> f.using((FlowMethod) m));
    }

    /** A comparison of these methods on a transport problem; if none is given, of all that can solve it. */
    public static Comparison<Transport, TransportSolution> of(Transport transport, TransportMethod... methods) {
        return of(
                transport,
                methods.length == 0 ? Methods.supporting(transport) : List.of(methods),
                Transport::refined,
                (t, m) -> t.using((TransportMethod) m));
    }

    private static <P extends Problem, S extends Solution> Comparison<P, S> of(
            P problem,
            List<? extends Method<P, S>> methods,
            UnaryOperator<P> refined,
            BiFunction<P, Method<P, S>, Run<P, S>> using) {
        if (!problem.geometry().isMesh())
            return new Comparison<>(
                    false, methods, (m, n) -> using.apply(problem, m).resolution(n));
        List<P> finer = new ArrayList<>(List.of(problem));
        return new Comparison<>(true, methods, (m, n) -> {
            while (finer.size() <= n) finer.add(refined.apply(finer.get(finer.size() - 1)));
            return using.apply(finer.get(n), m);
        });
    }

    /** With one more method, such as one's own. */
    public Comparison<P, S> and(Method<P, S> method) {
        return with(c -> c.methods =
                Stream.<Method<P, S>>concat(methods.stream(), Stream.of(method)).toList());
    }

    /** For a problem on a domain: at these resolutions, by default 8, 16 and 32. */
    public Comparison<P, S> resolutions(int... cells) {
        if (onMesh)
            throw new EddyException(
                    "The problem is stated on a mesh, which sets the resolution. Use refinements(0, 1, 2).");
        return levels("resolution", cells, 1);
    }

    /** For a problem on a mesh: after so many refinements, by default none. */
    public Comparison<P, S> refinements(int... times) {
        if (!onMesh)
            throw new EddyException(
                    "The problem is stated on a domain, and has no mesh to refine. Use resolutions(8, 16, 32).");
        return levels("refinement", times, 0);
    }

    private Comparison<P, S> levels(String what, int[] given, int least) {
        Require.atLeast("number of " + what + "s", given.length, 1);
        for (int n : given) Require.atLeast(what, n, least);
        return with(c -> c.levels = Arrays.stream(given).sorted().distinct().toArray());
    }

    /** Of the solutions at a time, and not of the steady states. */
    public Comparison<P, S> until(double time) {
        return with(c -> c.end = Require.positive("final time", time));
    }

    /**
     * With so many seconds for each run, by default 60. A method that exceeds them is not tried at finer resolutions.
     */
    public Comparison<P, S> budget(double seconds) {
        return with(c -> c.budget = Require.positive("time budget", seconds));
    }

    /** Runs all, and measures the L2 error of the velocity or the scalar against a formula or a field. */
    public WorkPrecision against(Expression exact) {
        return measuring(solution -> main(solution).errors(exact).get("L2"));
    }

    /** The same against the first method at twice the finest resolution, which has no time budget. */
    public WorkPrecision againstFinest() {
        if (methods.isEmpty()) throw new EddyException("No method solves this problem, so there is no finest run.");
        int finest = levels[levels.length - 1];
        return against(main(solve(start.apply(methods.get(0), onMesh ? finest + 1 : 2 * finest))));
    }

    /** Runs all, with one's own measure of the error, such as the distance of a drag from its reference value. */
    public WorkPrecision measuring(ToDoubleFunction<S> error) {
        List<WorkPrecision.Row> rows = new ArrayList<>();
        try (Progress progress = Progress.start("Comparison")) {
            for (Method<P, S> method : methods) {
                progress.stage(method.name());
                warmUp(method);
                boolean exhausted = false;
                for (int n : levels) {
                    progress.update((double) rows.size() / methods.size() / levels.length);
                    WorkPrecision.Row row = exhausted
                            ? WorkPrecision.Row.failed(method.name(), n, "not tried")
                            : attempt(method, n, error);
                    exhausted |= row.note().startsWith("over");
                    rows.add(row);
                }
            }
        }
        return new WorkPrecision(rows, onMesh, Double.isNaN(end));
    }

    private static Field main(Solution solution) {
        return solution.fields().values().iterator().next();
    }

    private S solve(Run<P, S> run) {
        return Double.isNaN(end) ? run.steady() : run.until(end);
    }

    private static double since(long nanoTime) {
        return (System.nanoTime() - nanoTime) * 1e-9;
    }

    private void warmUp(Method<P, S> method) {
        try {
            Run<P, S> run = start.apply(method, levels[0]);
            long begun = System.nanoTime();
            while (Double.isFinite(again(run, LONGEST_WARM_UP)) && since(begun) < SHORTEST_WARM_UP)
                Progress.checkInterrupt();
        } catch (RuntimeException e) {
            // The timed run reports what is wrong.
            Progress.checkInterrupt();
        }
    }

    /** The seconds of a run whose result and warnings are not wanted; infinite if it does not end within the limit. */
    private double again(Run<P, S> run, double limit) {
        long begun = System.nanoTime();
        try {
            Warnings.gather(new ArrayList<>(), () -> Progress.within(limit, () -> solve(run)));
            return since(begun);
        } catch (EddyException e) {
            Progress.checkInterrupt();
            return Double.POSITIVE_INFINITY;
        }
    }

    private WorkPrecision.Row attempt(Method<P, S> method, int level, ToDoubleFunction<S> error) {
        long begun = System.nanoTime();
        S solution;
        double seconds;
        try {
            Run<P, S> run = start.apply(method, level);
            begun = System.nanoTime();
            solution = Progress.within(budget, () -> solve(run));
            seconds = since(begun);
            double allowed = level == levels[0] ? FIRST_REPEATS : REPEATS;
            for (double before = Double.POSITIVE_INFINITY;
                    seconds < 0.9 * before && since(begun) + seconds < allowed; ) {
                before = seconds;
                seconds = Math.min(seconds, again(run, allowed));
            }
        } catch (RuntimeException e) {
            Progress.checkInterrupt();
            return WorkPrecision.Row.failed(
                    method.name(),
                    level,
                    since(begun) >= budget
                            ? "over the budget of " + Text.number(budget) + " s"
                            : e instanceof EddyException ? String.valueOf(e.getMessage()) : e.toString());
        }
        return new WorkPrecision.Row(
                method.name(),
                level,
                (double) solution.unknowns(),
                seconds,
                Math.abs(error.applyAsDouble(solution)),
                solution.steps() == 0 ? "solved" : "marched",
                "");
    }
}
