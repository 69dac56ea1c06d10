package eddy.time;

import eddy.core.EddyException;
import eddy.core.internal.Internal;
import java.util.Arrays;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;

/**
 * The numbers that a stepper needs to go on, on their way to or from a checkpoint. One call serves both ways: when
 * saving it stores what it is given and returns it, and when restoring it returns what was stored under the name.
 * Names are part of the file's format.
 */
public final class State {
    private final NavigableMap<String, Object> entries;
    private final String prefix;
    private final boolean restoring;

    State(NavigableMap<String, Object> entries, String prefix, boolean restoring) {
        this.entries = entries;
        this.prefix = prefix;
        this.restoring = restoring;
    }

    /** Whether numbers come from the checkpoint, so that what is derived from them must be computed again. */
    public boolean isRestoring() {
        return restoring;
    }

    /** The same state, with names of its own for a part of the stepper. */
    public State part(String name) {
        return new State(entries, prefix + name + "/", restoring);
    }

    /** The names of what {@link #values} has stored in it. */
    @Internal
    public Set<String> names() {
        return Checkpoint.below(entries, prefix).keySet().stream()
                .map(name -> name.substring(prefix.length()))
                .collect(Collectors.toCollection(TreeSet::new));
    }

    /** Exchanges arrays of fixed lengths, in place. */
    public void arrays(String name, double[]... arrays) {
        for (int i = 0; i < arrays.length; i++) {
            double[] stored = values(name + "#" + i, arrays[i]);
            if (stored.length != arrays[i].length)
                throw mismatch(name + " has " + stored.length + " numbers there and " + arrays[i].length + " here");
            if (restoring) System.arraycopy(stored, 0, arrays[i], 0, stored.length);
        }
    }

    /** Exchanges an array whose length may change: {@code x = state.values("x", x)}. */
    public double[] values(String name, double[] values) {
        return restoring ? stored(name, double[].class).clone() : store(name, values, values.clone());
    }

    /** Exchanges an array of integers whose length may change. */
    public int[] values(String name, int[] values) {
        return Arrays.stream(values(name, Arrays.stream(values).asLongStream().toArray()))
                .mapToInt(v -> (int) v)
                .toArray();
    }

    /** Exchanges an array of long integers whose length may change. */
    public long[] values(String name, long[] values) {
        return restoring ? stored(name, long[].class).clone() : store(name, values, values.clone());
    }

    /** Exchanges a number: {@code dt = state.value("dt", dt)}. */
    public double value(String name, double value) {
        double[] one = {value};
        arrays(name, one);
        return one[0];
    }

    /** Exchanges a count. */
    public long value(String name, long value) {
        long[] one = values(name, new long[] {value});
        if (one.length != 1) throw mismatch(name + " is no single number there");
        return one[0];
    }

    /** Exchanges a count. */
    public int value(String name, int value) {
        return (int) value(name, (long) value);
    }

    /** Exchanges a flag. */
    public boolean value(String name, boolean value) {
        return value(name, value ? 1 : 0) != 0;
    }

    private <T> T store(String name, T given, T copy) {
        if (entries.put(prefix + name, copy) != null)
            throw new EddyException(
                    "The state has \"" + prefix + name + "\" twice. Give each entry a name of its own.");
        return given;
    }

    private <T> T stored(String name, Class<T> type) {
        Object entry = entries.get(prefix + name);
        if (!type.isInstance(entry)) throw mismatch("it lacks " + prefix + name);
        return type.cast(entry);
    }

    private static EddyException mismatch(String detail) {
        return new EddyException("The checkpoint is of another run: " + detail
                + ". Name another file, or delete this one to start again.");
    }
}
