package eddy.flow;

import eddy.core.EddyException;
import eddy.core.internal.DoubleList;
import eddy.core.internal.Input;
import eddy.core.internal.Text;
import eddy.time.Checkpoint;
import eddy.time.State;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * A run's checkpoint. Its parts are the run's {@link Identity} and {@link Offsets}, the latest state ("now"), the
 * state at each output time ("stop0", "stop1", ...), and the probes' records in pieces ("records0", ...). So a save
 * writes only what is new.
 *
 * <p>A file of version 1 has its {@link Signature} in the part "run", no offsets, and all earlier records in each
 * state. It is migrated when it is next saved.
 */
final class Archive {
    private final String file;
    private final double seconds;
    private final boolean exists;
    private final Checkpoint checkpoint;
    private final Map<Double, String> stops = new HashMap<>();
    private int recordPieces, recordsSaved;
    private long savedAt;

    /** Reads the file if it exists. It is saved after so many seconds of computing. */
    Archive(String file, double seconds) {
        this.file = file;
        this.seconds = seconds;
        exists = Files.exists(Input.expanded(Path.of(file)));
        checkpoint = exists ? Checkpoint.read(file) : new Checkpoint();
    }

    private boolean has(String part) {
        return !checkpoint.restoring(part).names().isEmpty();
    }

    /**
     * Refuses the file of another run, and gives the offsets that this one has.
     *
     * @param versionOne refuses a stored signature that is not this run's
     */
    Offsets open(Statement<?> statement, Identity identity, Consumer<State> versionOne) {
        List<String> scalars = List.copyOf(statement.scalars().keySet());
        if (!exists) return statement.offsets().exchange(checkpoint.saving("offsets"), scalars);
        if (has("identity")) {
            identity.check(checkpoint, file);
            return Offsets.NONE.exchange(checkpoint.restoring("offsets"), scalars);
        }
        versionOne.accept(checkpoint.restoring("run"));
        return Offsets.NONE.exchange(checkpoint.saving("offsets"), scalars);
    }

    /** The solutions at these times, from the file's states as far as it has them. */
    <S extends Solution> List<S> resume(Recording<S> recording, Identity identity, Timeline timeline, double[] ends) {
        if (exists) load(recording);
        // The data are known as far as the longest of the runs has looked at them.
        if (!has("course")
                || timeline.horizon
                        > Arrays.stream(checkpoint.restoring("course").values("times", new double[0]))
                                .max()
                                .orElse(0)) identity.save(checkpoint, timeline);
        if (!exists) save(recording);
        savedAt = System.nanoTime();
        recording.loop.afterEachStep(time -> {
            if (System.nanoTime() - savedAt >= 1e9 * seconds) save(recording);
        });
        List<S> solutions = new ArrayList<>();
        boolean current = !exists;
        for (double end : ends) {
            String stop = stops.get(end);
            if (stop != null || !current) recording.exchange(checkpoint.restoring(stop != null ? stop : "now"));
            current = stop == null;
            if (current && end >= 0 && end < recording.loop.time())
                throw new EddyException("The checkpoint " + file + " has reached t = "
                        + Text.number(recording.loop.time()) + ", and does not hold t = " + Text.number(end)
                        + ". Ask for a later time, or name another file.");
            solutions.add(recording.until(end));
            if (!current) continue;
            String name = "stop" + stops.size();
            recording.exchange(checkpoint.saving(name));
            stops.put(end, name);
            save(recording);
        }
        return List.copyOf(solutions);
    }

    private void load(Recording<?> recording) {
        for (String name = "stop0"; has(name); name = "stop" + stops.size())
            stops.put(checkpoint.restoring(name).value("time", 0.0), name);
        if (!has("identity")) loadRecords(recording, checkpoint.restoring("now"));
        for (; has("records" + recordPieces); recordPieces++)
            loadRecords(recording, checkpoint.restoring("records" + recordPieces));
        recordsSaved = recordPieces == 0 ? 0 : recording.times.size();
    }

    private static void loadRecords(Recording<?> recording, State piece) {
        for (double time : piece.values("times", new double[0])) recording.times.add(time);
        recording.records.forEach((name, values) ->
                Arrays.stream(piece.part("probes").values(name, new double[0])).forEach(values::add));
    }

    private void save(Recording<?> recording) {
        recording.exchange(checkpoint.saving("now"));
        if (recording.times.size() > recordsSaved) {
            State piece = checkpoint.saving("records" + recordPieces++);
            piece.values("times", unsaved(recording.times));
            recording.records.forEach((name, values) -> piece.part("probes").values(name, unsaved(values)));
            recordsSaved = recording.times.size();
        }
        checkpoint.update(file);
        savedAt = System.nanoTime();
    }

    private double[] unsaved(DoubleList values) {
        return IntStream.range(recordsSaved, values.size())
                .mapToDouble(values::get)
                .toArray();
    }
}
