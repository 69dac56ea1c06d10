package eddy.core.internal;

import java.util.Collection;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Sentences about an answer that was computed but is doubtful. A run gathers them for its solution; elsewhere they are printed. */
public final class Warnings {
    private static final ThreadLocal<@Nullable Collection<String>> GATHERED = new ThreadLocal<>();

    private Warnings() {}

    /** Adds a sentence that names the cause and the fix. Call it on the thread that started the work. */
    public static void add(String sentence) {
        Collection<String> gathered = GATHERED.get();
        if (gathered == null) System.err.println("Warning: " + sentence);
        else gathered.add(sentence);
    }

    /** Does the work, with its warnings put into a collection and not printed. */
    public static <T> T gather(Collection<String> into, Supplier<T> work) {
        Collection<String> outer = GATHERED.get();
        GATHERED.set(into);
        try {
            return work.get();
        } finally {
            GATHERED.set(outer);
        }
    }
}
