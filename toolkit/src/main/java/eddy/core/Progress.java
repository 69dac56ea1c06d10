package eddy.core;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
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
    private static final ThreadLocal<List<Progress>> OPEN = ThreadLocal.withInitial(CopyOnWriteArrayList::new);
    private static final ThreadLocal<long[]> DEADLINE = ThreadLocal.withInitial(() -> new long[1]);
    /** The one outermost computation that is shown, if several threads have one. */
    private static final AtomicReference<@Nullable Progress> SHOWN = new AtomicReference<>();

    private static volatile @Nullable Listener listener;
    private static @Nullable Thread ticker;

    private final List<Progress> open = OPEN.get();
    private final long start = System.nanoTime();
    private final String title;
    private volatile double fraction;
    private volatile String stage = "";

    private Progress(String title) {
        this.title = title;
    }

    /** Starts a computation. Nothing is shown during its first second. */
    public static Progress start(String title) {
        Progress progress = new Progress(title);
        progress.open.add(progress);
        if (progress.open.size() == 1) SHOWN.compareAndSet(null, progress);
        return progress;
    }

    /** Sends all progress to this listener, or to none. It is called twice a second, from a thread of its own. */
    public static synchronized void listen(@Nullable Listener newListener) {
        listener = newListener;
        if (newListener == null || ticker != null) return;
        ticker = new Thread(Progress::tick, "eddy-progress");
        ticker.setDaemon(true);
        ticker.start();
    }

    private static void tick() {
        while (true) {
            LockSupport.parkNanos(REFRESH_NANOS);
            try {
                Progress outer = SHOWN.get();
                if (outer != null) outer.show();
            } catch (RuntimeException | OutOfMemoryError e) {
                // A bar that cannot be drawn now may be drawn the next time.
            }
        }
    }

    private synchronized void show() {
        Listener target = listener;
        long now = System.nanoTime();
        if (target == null || !equals(SHOWN.get()) || now - start < QUIET_NANOS) return;
        double done = open.stream()
                .mapToDouble(p -> p.fraction)
                .filter(f -> f > 0)
                .findFirst()
                .orElse(0);
        target.update(done, open.stream().map(p -> p.describe(now)).collect(Collectors.joining(" › ")));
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
    }

    /** Says what is being done now, such as "iteration 3, residual 2e-5", and checks for an interruption. */
    public void stage(String text) {
        checkInterrupt();
        stage = text;
    }

    private String describe(long now) {
        String name = stage.isEmpty() ? title : title + ": " + stage;
        double done = fraction;
        if (!(done > 0)) return name;
        long left = Math.round((now - start) * 1e-9 * (1 - done) / done);
        return name + " " + Math.round(100 * done) + "%, " + (left < 120 ? left + " s" : left / 60 + " min") + " left";
    }

    @Override
    public synchronized void close() {
        open.remove(this);
        Listener target = listener;
        if (SHOWN.compareAndSet(this, null) && target != null)
            target.finish(Thread.currentThread().isInterrupted());
    }
}
