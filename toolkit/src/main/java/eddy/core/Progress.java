package eddy.core;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Tells the user how far a long computation is. Open one in a try-with-resources statement. */
public final class Progress implements AutoCloseable {
    /** Shows progress; a notebook installs one that draws a bar. */
    public interface Listener {
        /** The outermost computation is this far; the text names it, what runs inside it and the time left. */
        void update(double fraction, String text);

        /** The outermost computation has ended, perhaps because it was interrupted. */
        void finish(boolean interrupted);
    }

    private static final long QUIET_NANOS = 1_000_000_000L;
    private static final long REFRESH_NANOS = 500_000_000L;
    private static final ThreadLocal<List<Progress>> OPEN = ThreadLocal.withInitial(ArrayList::new);
    private static final ThreadLocal<long[]> DEADLINE = ThreadLocal.withInitial(() -> new long[1]);
    private static volatile @Nullable Listener listener;

    private final List<Progress> open = OPEN.get();
    private final long start = System.nanoTime();
    private final String title;
    private long due = start + QUIET_NANOS;
    private double fraction;

    private Progress(String title) {
        this.title = title;
    }

    /** Starts a computation. Nothing is shown during its first second. */
    public static Progress start(String title) {
        Progress progress = new Progress(title);
        progress.open.add(progress);
        return progress;
    }

    /** Sends all progress to this listener, or to none. */
    public static void listen(@Nullable Listener newListener) {
        listener = newListener;
    }

    /** Ends the computation if its thread was interrupted, as by a notebook's stop button. */
    public static void checkInterrupt() {
        if (Thread.currentThread().isInterrupted()) throw new EddyException("The computation was interrupted.");
        long deadline = DEADLINE.get()[0];
        if (deadline != 0 && System.nanoTime() - deadline > 0)
            throw new EddyException("The computation ran out of time.");
    }

    /** Does the work, but ends it with an error at the first check after so many seconds. */
    public static <T> T within(double seconds, Supplier<T> work) {
        long[] deadline = DEADLINE.get();
        long outer = deadline[0];
        long own = System.nanoTime() + (long) (1e9 * Math.min(seconds, 1e9));
        deadline[0] = outer != 0 && own - outer > 0 ? outer : own;
        try {
            return work.get();
        } finally {
            deadline[0] = outer;
        }
    }

    /** Reports the part that is done, from 0 to 1, and checks for an interruption. */
    public void update(double done) {
        checkInterrupt();
        fraction = done;
        Listener target = listener;
        long now = System.nanoTime();
        Progress outer = open.get(0);
        if (target == null || now - outer.due < 0) return;
        outer.due = now + REFRESH_NANOS;
        target.update(outer.fraction, open.stream().map(p -> p.describe(now)).collect(Collectors.joining(" › ")));
    }

    private String describe(long now) {
        if (!(fraction > 0)) return title;
        long left = Math.round((now - start) * 1e-9 * (1 - fraction) / fraction);
        return title + " " + Math.round(100 * fraction) + "%, " + (left < 120 ? left + " s" : left / 60 + " min")
                + " left";
    }

    @Override
    public void close() {
        open.remove(this);
        Listener target = listener;
        if (open.isEmpty() && target != null)
            target.finish(Thread.currentThread().isInterrupted());
    }
}
