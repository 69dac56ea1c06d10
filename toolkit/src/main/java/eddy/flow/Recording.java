package eddy.flow;

import eddy.core.EddyException;
import eddy.core.internal.DoubleList;
import eddy.core.internal.Input;
import eddy.core.internal.Text;
import eddy.plot.Curve;
import eddy.time.Checkpoint;
import eddy.time.State;
import eddy.time.TimeLoop;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToDoubleFunction;

/** A simulation in its time loop, with the probes' records and, if asked for, its checkpoint. */
final class Recording<S extends Solution> {
    final Simulation<S> simulation;
    final TimeLoop loop;
    private final Map<String, DoubleList> records = new LinkedHashMap<>();
    private DoubleList times = new DoubleList();
    private long savedAt;

    Recording(Simulation<S> simulation, Map<String, ToDoubleFunction<S>> probes) {
        this.simulation = simulation;
        loop = TimeLoop.of(simulation);
        probes.keySet().forEach(name -> records.put(name, new DoubleList()));
        if (probes.isEmpty()) return;
        loop.afterEachStep(time -> {
            S now = simulation.solution(time);
            times.add(time);
            records.forEach((name, values) ->
                    values.add(Objects.requireNonNull(probes.get(name)).applyAsDouble(now)));
        });
    }

    /** The solution at a time from the present on. */
    S until(double end) {
        return finish(simulation.solution(loop.until(end).time()));
    }

    S finish(S solution) {
        records.forEach((name, values) ->
                solution.histories.put(name, new Curve("t", name, times.toArray(), values.toArray())));
        solution.steps = loop.steps();
        solution.unknowns = simulation.state().stream().mapToLong(a -> a.length).sum();
        return solution;
    }

    /** The solutions at these times, from the file's states as far as it has them, saving every so many seconds. */
    List<S> resume(String file, double seconds, Signature signature, double[] ends) {
        boolean exists = Files.exists(Input.expanded(Path.of(file)));
        Checkpoint checkpoint = exists ? Checkpoint.read(file) : new Checkpoint();
        signature.exchange(exists ? checkpoint.restoring("run") : checkpoint.saving("run"), file);
        DoubleList stops = list(exists ? checkpoint.restoring("stops").values("times", new double[0]) : new double[0]);
        Runnable save = () -> {
            exchange(checkpoint.saving("now"));
            checkpoint.saving("stops").values("times", stops.toArray());
            checkpoint.save(file);
            savedAt = System.nanoTime();
        };
        if (!exists) save.run();
        savedAt = System.nanoTime();
        loop.afterEachStep(time -> {
            if (System.nanoTime() - savedAt >= 1e9 * seconds) save.run();
        });
        List<S> solutions = new ArrayList<>();
        boolean current = !exists;
        for (double end : ends) {
            int stop = Arrays.binarySearch(stops.toArray(), end);
            if (stop >= 0 || !current) exchange(checkpoint.restoring(stop >= 0 ? "stop" + stop : "now"));
            current = stop < 0;
            if (current && end >= 0 && end < loop.time())
                throw new EddyException("The checkpoint " + file + " has reached t = " + Text.number(loop.time())
                        + ", and does not hold t = " + Text.number(end)
                        + ". Ask for a later time, or name another file.");
            solutions.add(until(end));
            if (!current) continue;
            exchange(checkpoint.saving("stop" + stops.size()));
            stops.add(end);
            save.run();
        }
        return List.copyOf(solutions);
    }

    private void exchange(State state) {
        loop.exchange(state);
        times = list(state.values("times", times.toArray()));
        records.replaceAll((name, values) -> list(state.part("probes").values(name, values.toArray())));
    }

    private static DoubleList list(double[] values) {
        DoubleList list = new DoubleList();
        for (double v : values) list.add(v);
        return list;
    }
}
