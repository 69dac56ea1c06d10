package eddy.core.internal;

import eddy.core.EddyException;
import java.util.function.Supplier;

/** Checks of arguments and of the memory that a computation needs. */
public final class Require {
    private Require() {}

    /** The value, if it is positive and finite. */
    public static double positive(String what, double value) {
        if (value > 0 && Double.isFinite(value)) return value;
        throw new EddyException("The " + what + " must be a positive number, not " + Text.number(value) + ".");
    }

    /** The value, if it is no smaller than the least. */
    public static int atLeast(String what, int value, int least) {
        if (value >= least) return value;
        throw new EddyException("The " + what + " must be at least " + least + ", not " + value + ".");
    }

    /** The length of an array of so many entries of so many bytes, if Java and the heap can hold it. */
    public static int length(String what, double entries, int bytesEach) {
        memory(what, entries * bytesEach);
        if (entries < Integer.MAX_VALUE - 16) return (int) entries;
        throw new EddyException(what + " needs " + Text.number(entries, 3)
                + " entries in one array, more than Java allows. Use a coarser mesh.");
    }

    /** Refuses what can never fit in the heap. */
    public static void memory(String what, double bytes) {
        if (bytes > 0.9 * Runtime.getRuntime().maxMemory()) {
            throw tooLarge(what + " needs about " + Text.number(bytes / (1 << 30), 2) + " GB and");
        }
    }

    /** Runs the work, and turns an exhausted heap into advice. */
    public static <T> T heap(String what, Supplier<T> work) {
        try {
            return work.get();
        } catch (OutOfMemoryError e) {
            throw tooLarge(what);
        }
    }

    /** The advice for an exhausted heap. */
    public static EddyException tooLarge(String what) {
        return new EddyException(what + " does not fit in the heap of "
                + Text.number(Runtime.getRuntime().maxMemory() / (double) (1 << 30), 2)
                + " GB. Use a coarser mesh, or raise the limit: start Eddy with EDDY_HEAP=16g, or java with -Xmx16g.");
    }
}
