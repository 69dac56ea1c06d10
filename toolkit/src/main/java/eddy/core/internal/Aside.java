package eddy.core.internal;

import eddy.core.EddyException;
import eddy.core.Progress;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Work that goes on beside the caller's. It is for set-up that parallel loops cannot share out, above all making large arrays:
 * the thread that makes one also waits while the system maps each of its pages.
 */
public final class Aside<T> implements AutoCloseable {
    private static final int LARGE = 1 << 18;

    private final FutureTask<T> task;
    private final @Nullable Thread thread;

    private Aside(FutureTask<T> task, @Nullable Thread thread) {
        this.task = task;
        this.thread = thread;
    }

    /** Starts work on so many numbers. If they are few, or no thread is free, {@link #get} does it. */
    public static <T> Aside<T> start(long size, Supplier<T> work) {
        FutureTask<T> task = new FutureTask<>(work::get);
        if (size < LARGE || !Parallel.isFree()) return new Aside<>(task, null);
        Thread thread = new Thread(task, "eddy-aside");
        thread.setDaemon(true);
        thread.start();
        return new Aside<>(task, thread);
    }

    /** Waits for the result, or throws what the work threw. */
    public T get() {
        if (thread == null) task.run();
        try {
            while (!task.isDone()) {
                Progress.checkInterrupt();
                Objects.requireNonNull(thread).join(100);
            }
            return task.get();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new EddyException("The computation was interrupted.");
        } catch (ExecutionException e) {
            if (e.getCause() instanceof Error error) throw error;
            throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e);
        }
    }

    /** Interrupts work that is no longer wanted, as after an error of the caller's, and gives it time to let go of its memory. */
    @Override
    public void close() {
        if (!task.cancel(true) || thread == null) return;
        try {
            thread.join(2000);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
