package eddy.time;

import eddy.core.internal.Internal;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;

/** The content of a checkpoint file: named arrays, in parts. {@code CheckpointFile} has the format. */
public final class Checkpoint {
    private final NavigableMap<String, Object> entries = new TreeMap<>();
    /** The parts that have been saved into since the file was read or written. */
    private final Set<String> changed = new LinkedHashSet<>();

    /** The file that holds all but those parts, with its length and its length when it was last written whole. */
    private String extendable = "";

    private long length, wholeLength;

    /** An empty checkpoint. */
    public Checkpoint() {}

    /** The entries whose names start so. */
    static NavigableMap<String, Object> below(NavigableMap<String, Object> entries, String prefix) {
        return entries.subMap(prefix, true, prefix + Character.MAX_VALUE, false);
    }

    /** A state that saves into a part of this checkpoint, in place of what that part held. */
    public State saving(String part) {
        below(entries, part + "/").clear();
        changed.add(part + "/");
        return new State(entries, part + "/", false);
    }

    /** A state that restores from a part of this checkpoint. */
    public State restoring(String part) {
        return new State(entries, part + "/", true);
    }

    /** All its floating-point numbers, in one array. */
    @Internal
    public double[] numbers() {
        return reals().flatMapToDouble(Arrays::stream).toArray();
    }

    /** Overwrites them. */
    @Internal
    public void setNumbers(double[] numbers) {
        int next = 0;
        for (double[] entry : reals().toList()) {
            System.arraycopy(numbers, next, entry, 0, entry.length);
            next += entry.length;
        }
    }

    private Stream<double[]> reals() {
        return entries.values().stream().filter(double[].class::isInstance).map(double[].class::cast);
    }

    /** Replaces the file; a crash leaves either the old one or the new. */
    public void save(String file) {
        wholeLength = length = CheckpointFile.write(file, entries);
        extendable = file;
        changed.clear();
    }

    /**
     * Brings the file up to date by appending the parts that have changed; a crash leaves either the old content or the
     * new. Once it has trebled, the file is written anew without what has been replaced, so the cost stays linear.
     */
    @Internal
    public void update(String file) {
        if (!file.equals(extendable) || length > 3 * wholeLength || !CheckpointFile.hasLength(file, length)) {
            save(file);
            return;
        }
        length = CheckpointFile.append(file, length, changed, entries);
        changed.clear();
    }

    /** Reads a file, and refuses one that is damaged or of a later version. */
    public static Checkpoint read(String file) {
        Checkpoint checkpoint = new Checkpoint();
        CheckpointFile.read(file, checkpoint.entries);
        return checkpoint;
    }
}
