package eddy.core.internal;

import eddy.core.Progress;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Loops on all cores. Work is cut into pieces that do not depend on the number of threads, so neither do results. A
 * loop inside a loop runs on its caller's thread. The property {@code eddy.threads} limits the threads.
 */
public final class Parallel {
    /** One task of many; {@code worker} is below {@link #workers()} and picks the scratch space to use. */
    public interface Task {
        void run(int task, int worker);
    }

    /** The body of a loop over {@code from <= i < to}. */
    public interface Range {
        void run(int from, int to);
    }

    /** A partial sum over {@code from <= i < to}. */
    public interface Sum {
        double over(int from, int to);
    }

    private static final int WORKERS =
            Math.max(1, Integer.getInteger("eddy.threads", Runtime.getRuntime().availableProcessors()));
    private static final int SPINS = 2000;
    private static final AtomicReference<@Nullable Job> CURRENT = new AtomicReference<>();
    private static final List<Thread> THREADS = new ArrayList<>();

    static {
        for (int w = 1; w < WORKERS; w++) {
            int worker = w;
            Thread thread = new Thread(() -> serve(worker), "eddy-worker-" + w);
            thread.setDaemon(true);
            thread.start();
            THREADS.add(thread);
        }
    }

    private Parallel() {}

    /** How many threads share a loop. */
    public static int workers() {
        return WORKERS;
    }

    /** Runs tasks 0 to count - 1 and waits for them. Of several failures, that of the first task is thrown. */
    public static void tasks(int count, Task task) {
        Progress.checkInterrupt();
        Job job = count > 1 && WORKERS > 1 && CURRENT.get() == null ? new Job(count, task) : null;
        if (job == null || !CURRENT.compareAndSet(null, job)) {
            for (int i = 0; i < count; i++) task.run(i, 0);
            return;
        }
        for (int w = 0; w < THREADS.size(); w++) LockSupport.unpark(THREADS.get(w));
        job.work(0);
        for (int spin = 0; job.unfinished.get() > 0; spin++) pause(spin);
        CURRENT.set(null);
        if (job.failure instanceof Error error) throw error;
        if (job.failure instanceof RuntimeException exception) throw exception;
    }

    /** Runs the body over 0 to n in pieces of {@code grain}; a piece should take 20 microseconds or more. */
    public static void range(int n, int grain, Range body) {
        if (n <= grain) body.run(0, n);
        else tasks((n - 1) / grain + 1, (i, worker) -> body.run(i * grain, (int) Math.min(n, (i + 1L) * grain)));
    }

    /** Adds up the pieces' sums in a fixed order. */
    public static double sum(int n, int grain, Sum body) {
        if (n <= grain) return body.over(0, n);
        double[] parts = new double[(n - 1) / grain + 1];
        range(n, grain, (from, to) -> parts[from / grain] = body.over(from, to));
        double sum = 0;
        for (double part : parts) sum += part;
        return sum;
    }

    /** Does the work with every loop in it on one thread. */
    public static <T> T serially(Supplier<T> work) {
        Job idle = new Job(0, (task, worker) -> {});
        boolean claimed = CURRENT.compareAndSet(null, idle);
        try {
            return work.get();
        } finally {
            if (claimed) CURRENT.set(null);
        }
    }

    private static void serve(int worker) {
        for (int spin = 0; ; spin = Math.min(spin + 1, SPINS)) {
            Job job = CURRENT.get();
            if (job != null && job.next.get() < job.count) {
                job.work(worker);
                spin = 0;
            } else {
                pause(spin);
            }
        }
    }

    private static void pause(int spin) {
        if (spin < SPINS) Thread.onSpinWait();
        else LockSupport.park();
    }

    private static final class Job {
        final Thread owner = Thread.currentThread();
        final AtomicInteger next = new AtomicInteger();
        final AtomicInteger unfinished;
        final int count;
        final Task task;
        volatile int failedTask = Integer.MAX_VALUE;
        volatile @Nullable Throwable failure;

        Job(int count, Task task) {
            this.count = count;
            this.task = task;
            unfinished = new AtomicInteger(count);
        }

        void work(int worker) {
            for (int i = next.getAndIncrement(); i < count; i = next.getAndIncrement()) {
                try {
                    if (worker == 0) Progress.checkInterrupt();
                    if (i < failedTask) task.run(i, worker);
                } catch (RuntimeException | Error e) {
                    fail(i, e);
                }
                if (unfinished.decrementAndGet() == 0 && worker != 0) LockSupport.unpark(owner);
            }
        }

        synchronized void fail(int index, Throwable cause) {
            if (index < failedTask) {
                failure = cause;
                failedTask = index;
            }
        }
    }
}
