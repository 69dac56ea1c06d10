package eddy.flow;

import eddy.core.internal.DoubleList;
import eddy.plot.Curve;
import eddy.time.State;
import eddy.time.TimeLoop;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * A simulation in its time loop, with what is recorded after each step: the probes, and the statistics of its
 * fields.
 */
final class Recording<S extends Solution> {
    final Simulation<S> simulation;
    final TimeLoop loop;
    /** The times after the steps, and what each probe gave then. */
    final DoubleList times = new DoubleList();

    final Map<String, DoubleList> records = new LinkedHashMap<>();

    private final @Nullable Averages averages;
    /** How many of the records lie before the present state, which a checkpoint may set back. */
    private int recorded;

    /** With statistics from a time on, unless that is NaN. */
    Recording(Simulation<S> simulation, Map<String, ToDoubleFunction<S>> probes, double averagedFrom) {
        this.simulation = simulation;
        loop = TimeLoop.of(simulation);
        probes.keySet().forEach(name -> records.put(name, new DoubleList()));
        if (!probes.isEmpty())
            loop.afterEachStep(time -> {
                S now = simulation.solution(time);
                records.forEach((name, values) ->
                        values.add(Objects.requireNonNull(probes.get(name)).applyAsDouble(now)));
                times.add(time);
                recorded = times.size();
            });
        Averages statistics = Double.isNaN(averagedFrom) ? null : new Averages(averagedFrom, simulation.solution(0));
        if (statistics != null) loop.afterEachStep(time -> statistics.add(time, () -> simulation.solution(time)));
        averages = statistics;
    }

    /** The solution at a time from the present on. */
    S until(double end) {
        return finish(simulation.solution(loop.until(end).time()));
    }

    S finish(S solution) {
        double[] past = Arrays.copyOf(times.toArray(), recorded);
        records.forEach((name, values) ->
                solution.histories.put(name, new Curve("t", name, past, Arrays.copyOf(values.toArray(), recorded))));
        if (averages != null) averages.giveTo(solution);
        solution.steps = loop.steps();
        solution.unknowns =
                simulation.state().stream().mapToLong(array -> array.length).sum();
        return solution;
    }

    /** Saves or restores all but the records, of which there is one for each step. */
    void exchange(State state) {
        loop.exchange(state);
        if (averages != null) averages.exchange(state.part("averages"));
        recorded = records.isEmpty() ? 0 : (int) loop.steps();
    }
}
