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
 *
 * <p>A loop is left to its caller for some milliseconds after its code has first run, {@code eddy.soloMillis}. Until the JIT
 * compiler has finished with it, that code counts its branches in memory which all threads share. A second thread then
 * makes it slower, and takes the compiler's core.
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
    private static final long SOLO_NANOS = 1_000_000L * Integer.getInteger("eddy.soloMillis", 60);
    private static final ClassValue<Long> SHARED_FROM = new ClassValue<>() {
        @Override
        protected Long computeValue(Class<?> code) {
            return System.nanoTime() + SOLO_NANOS;
        }
    };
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

    /** Whether a loop that started now would be shared. */
    static boolean isFree() {
        return WORKERS > 1 && CURRENT.get() == null;
    }

    /** Runs tasks 0 to count - 1 and waits for them. Of several failures, that of the first task is thrown. */
    public static void tasks(int count, Task task) {
        tasks(count, task.getClass(), task);
    }

    /** The same for tasks that spend their time in the code of another class. */
    public static void tasks(int count, Class<?> code, Task task) {
        Progress.checkInterrupt();
        for (int i = 0; i < count; i++) {
            // Another caller's loop may hold the threads at first, and let go of them later.
            if (i + 1 < count && isFree() && share(new Job(i, count, task, SHARED_FROM.get(code)))) return;
            task.run(i, 0);
        }
    }

    /** Does a job with all threads; false if they are taken. */
    private static boolean share(Job job) {
        if (!CURRENT.compareAndSet(null, job)) return false;
        for (int w = 0; w < THREADS.size(); w++) LockSupport.unpark(THREADS.get(w));
        job.work(0);
        for (int spin = 0; job.unfinished.get() > 0; spin++) pause(spin);
        CURRENT.set(null);
        if (job.failure instanceof Error error) throw error;
        if (job.failure instanceof RuntimeException exception) throw exception;
        return true;
    }

    /** Runs the body over 0 to n in pieces of {@code grain}; a piece should take 20 microseconds or more. */
    public static void range(int n, int grain, Range body) {
        if (n <= grain) body.run(0, n);
        else tasks((n - 1) / grain + 1, body.getClass(), (i, worker) -> body.run(i * grain, end(i, grain, n)));
    }

    /**
     * Calls the body for each index below n, in pieces of {@code grain}. This suits a loop that runs only a few times: the
     * calls cost some nanoseconds each, but the body is compiled sooner than a long loop, and only once.
     */
    public static void each(int n, int grain, Task body) {
        tasks((n - 1) / grain + 1, body.getClass(), (i, worker) -> each(i * grain, end(i, grain, n), worker, body));
    }

    /** The same in order, on the caller's thread. */
    public static void inOrder(int n, Task body) {
        each(0, n, 0, body);
    }

    private static void each(int from, int to, int worker, Task body) {
        for (int i = from; i < to; i++) body.run(i, worker);
    }

    private static int end(int piece, int grain, int n) {
        return (int) Math.min(n, (piece + 1L) * grain);
    }

    /** Adds up the pieces' sums in a fixed order. */
    public static double sum(int n, int grain, Sum body) {
        if (n <= grain) return body.over(0, n);
        double[] parts = new double[(n - 1) / grain + 1];
        tasks(parts.length, body.getClass(), (i, worker) -> parts[i] = body.over(i * grain, end(i, grain, n)));
        double sum = 0;
        for (double part : parts) sum += part;
        return sum;
    }

    /** Does the work with every loop in it on one thread. */
    public static <T> T serially(Supplier<T> work) {
        Job idle = new Job(0, 0, (task, worker) -> {}, 0);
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
            if (job == null || job.next.get() >= job.count) {
                pause(spin);
            } else if (job.sharedFrom - System.nanoTime() > 0) {
                LockSupport.parkNanos(job.sharedFrom - System.nanoTime());
            } else {
                job.work(worker);
                spin = 0;
            }
        }
    }

    private static void pause(int spin) {
        if (spin < SPINS) Thread.onSpinWait();
        else LockSupport.park();
    }

    private static final class Job {
        final Thread owner = Thread.currentThread();
        final AtomicInteger next;
        final AtomicInteger unfinished;
        final int count;
        final Task task;
        final long sharedFrom;
        volatile int failedTask = Integer.MAX_VALUE;
        volatile @Nullable Throwable failure;

        Job(int first, int count, Task task, long sharedFrom) {
            this.count = count;
            this.task = task;
            this.sharedFrom = sharedFrom;
            next = new AtomicInteger(first);
            unfinished = new AtomicInteger(count - first);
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
