package eddy.study;

import eddy.core.EddyException;
import eddy.core.Progress;
import eddy.core.internal.Require;
import eddy.core.internal.Text;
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
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** One problem, solved by several methods at several resolutions, with the error and the cost of each run. */
public final class Comparison<P extends Problem, S extends Solution> {
    private final List<? extends Method<P, S>> methods;
    private final Function<Method<P, S>, Run<P, S>> start;
    private final int[] resolutions;
    private final double end;
    private final double budget;

    private Comparison(
            List<? extends Method<P, S>> methods,
            Function<Method<P, S>, Run<P, S>> start,
            int[] resolutions,
            double end,
            double budget) {
        this.methods = methods;
        this.start = start;
        this.resolutions = resolutions;
        this.end = end;
        this.budget = budget;
    }

    /** A comparison of these methods on a flow; if none is given, of all that can solve it. */
    public static Comparison<Flow, FlowSolution> of(Flow flow, FlowMethod... methods) {
        return of(
                flow,
                methods.length == 0 ? Methods.supporting(flow) : List.of(methods),
                m -> flow.using((FlowMethod) m));
    }

    /** A comparison of these methods on a transport problem; if none is given, of all that can solve it. */
    public static Comparison<Transport, TransportSolution> of(Transport transport, TransportMethod... methods) {
        return of(
                transport,
                methods.length == 0 ? Methods.supporting(transport) : List.of(methods),
                m -> transport.using((TransportMethod) m));
    }

    private static <P extends Problem, S extends Solution> Comparison<P, S> of(
            P problem, List<? extends Method<P, S>> methods, Function<Method<P, S>, Run<P, S>> start) {
        boolean given = problem.geometry().isMesh();
        return new Comparison<>(methods, start, given ? new int[] {0} : new int[] {8, 16, 32}, Double.NaN, 60);
    }

    /** With one more method, such as one's own. */
    public Comparison<P, S> and(Method<P, S> method) {
        return new Comparison<>(
                Stream.<Method<P, S>>concat(methods.stream(), Stream.of(method)).toList(),
                start,
                resolutions,
                end,
                budget);
    }

    /** At these resolutions, by default 8, 16 and 32. A problem on a given mesh has that one only. */
    public Comparison<P, S> resolutions(int... cells) {
        Require.atLeast("number of resolutions", cells.length, 1);
        for (int n : cells) Require.atLeast("resolution", n, 1);
        return new Comparison<>(
                methods, start, Arrays.stream(cells).sorted().distinct().toArray(), end, budget);
    }

    /** Of the solutions at a time, and not of the steady states. */
    public Comparison<P, S> until(double time) {
        return new Comparison<>(methods, start, resolutions, Require.positive("final time", time), budget);
    }

    /** With so many seconds for each run, by default 60. A method that exceeds them is not tried at finer resolutions. */
    public Comparison<P, S> budget(double seconds) {
        return new Comparison<>(methods, start, resolutions, end, Require.positive("time budget", seconds));
    }

    /** Runs all, and measures the L2 error of the velocity or the scalar against a formula or a field. */
    public WorkPrecision against(Expression exact) {
        return measuring(solution -> main(solution).errors(exact).get("L2"));
    }

    /** The same against the first method at twice the finest resolution, which has no time budget. */
    public WorkPrecision againstFinest() {
        if (methods.isEmpty() || resolutions[0] == 0)
            throw new EddyException(
                    "A finer run needs a method, and a problem on a domain. On a mesh, solve on mesh.refined() and use against(thatField).");
        return against(main(solve(methods.get(0), 2 * resolutions[resolutions.length - 1])));
    }

    /** Runs all, with one's own measure of the error, such as the distance of a drag from its reference value. */
    public WorkPrecision measuring(ToDoubleFunction<S> error) {
        List<WorkPrecision.Row> rows = new ArrayList<>();
        try (Progress progress = Progress.start("Comparison")) {
            for (Method<P, S> method : methods) {
                boolean exhausted = false;
                for (int n : resolutions) {
                    progress.update((double) rows.size() / methods.size() / resolutions.length);
                    WorkPrecision.Row row = exhausted
                            ? WorkPrecision.Row.failed(method.name(), n, "not tried")
                            : attempt(method, n, error);
                    exhausted |= row.note().startsWith("over");
                    rows.add(row);
                }
            }
        }
        return new WorkPrecision(rows);
    }

    private static Field main(Solution solution) {
        return solution.fields().values().iterator().next();
    }

    private S solve(Method<P, S> method, int resolution) {
        Run<P, S> run =
                resolution == 0 ? start.apply(method) : start.apply(method).resolution(resolution);
        return Double.isNaN(end) ? run.steady() : run.until(end);
    }

    private WorkPrecision.Row attempt(Method<P, S> method, int resolution, ToDoubleFunction<S> error) {
        long begun = System.nanoTime();
        S solution;
        try {
            solution = Progress.within(budget, () -> solve(method, resolution));
        } catch (RuntimeException e) {
            Progress.checkInterrupt();
            boolean late = (System.nanoTime() - begun) * 1e-9 >= budget;
            return WorkPrecision.Row.failed(
                    method.name(),
                    resolution,
                    late
                            ? "over the budget of " + Text.number(budget) + " s"
                            : e instanceof EddyException ? String.valueOf(e.getMessage()) : e.toString());
        }
        double seconds = (System.nanoTime() - begun) * 1e-9;
        return new WorkPrecision.Row(
                method.name(),
                resolution,
                (double) solution.unknowns(),
                seconds,
                Math.abs(error.applyAsDouble(solution)),
                "");
    }
}
