package eddy.notebook.internal;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;

/** The Stop button. It interrupts the running cell, and ends by force code that takes no notice. */
final class Stopper {
    static final String DISPLAY_THREAD = "eddy-display";
    /** Whether loops need {@link LoopGuards}. */
    static final boolean GUARDS = Runtime.version().feature() >= 20 || Boolean.getBoolean("eddy.guardLoops");

    private static final long POLL_NANOS = 20_000_000;
    /** Time for code that heeds an interruption to end in good order. */
    private static final long GRACE_NANOS = 1_000_000_000;

    private static final long PATIENCE_NANOS = 15_000_000_000L;
    /** Ended by force in one of these, a thread could leave shared state broken. */
    private static final List<String> DELICATE = List.of(
            "eddy.core.internal.Parallel",
            "eddy.core.internal.Aside",
            "eddy.core.internal.Output",
            "eddy.notebook.internal.Outbox",
            "java.lang.ClassLoader",
            "java.util.concurrent.",
            "jdk.jshell.");

    private final Runnable cancel;
    private boolean running;
    private volatile boolean requested;

    /** {@code cancel} interrupts the snippet that runs, and stops waiting for it. */
    Stopper(Runnable cancel) {
        this.cancel = cancel;
    }

    synchronized void begin() {
        running = true;
        requested = false;
    }

    synchronized void end() {
        running = false;
    }

    boolean requested() {
        return requested;
    }

    synchronized void request() {
        if (!running || requested) return;
        requested = true;
        // A snippet that is still being compiled cannot be cancelled yet.
        Thread insisting = new Thread(() -> {
            while (cancelled()) LockSupport.parkNanos(POLL_NANOS);
        });
        insisting.setDaemon(true);
        insisting.start();
    }

    private synchronized boolean cancelled() {
        if (running && requested) cancel.run();
        return running && requested;
    }

    /** Waits for the cell's code to end, and tells whether it has. */
    boolean finish() {
        try {
            for (long start = System.nanoTime(); System.nanoTime() - start < PATIENCE_NANOS; ) {
                var busy = Thread.getAllStackTraces().entrySet().stream()
                        .filter(Stopper::runsCell)
                        .toList();
                if (busy.isEmpty()) return true;
                boolean overdue = System.nanoTime() - start > GRACE_NANOS;
                LoopGuards.stopping = overdue;
                for (var thread : busy) {
                    if (overdue && !GUARDS && !isDelicate(thread.getValue())) force(thread.getKey());
                    if (overdue || thread.getKey().getName().equals(DISPLAY_THREAD))
                        thread.getKey().interrupt();
                }
                LockSupport.parkNanos(POLL_NANOS);
            }
            return false;
        } finally {
            LoopGuards.stopping = false;
        }
    }

    /**
     * The cell's own thread, or one that helps it with a parallel loop. Threads that the user has started are left
     * alone.
     */
    private static boolean runsCell(Map.Entry<Thread, StackTraceElement[]> thread) {
        String name = thread.getKey().getName();
        return name.equals(DISPLAY_THREAD)
                || ((name.startsWith("jjava-exec") || name.startsWith("ForkJoinPool.commonPool"))
                        && Arrays.stream(thread.getValue()).anyMatch(Stopper::isUsers));
    }

    private static boolean isUsers(StackTraceElement frame) {
        return frame.getClassName().startsWith("REPL.");
    }

    /** Judges what the user's code has called; an exception from that code itself is one that its callers expect. */
    private static boolean isDelicate(StackTraceElement[] stack) {
        return Arrays.stream(stack)
                .takeWhile(frame -> !isUsers(frame))
                .anyMatch(frame -> frame.getMethodName().equals("<clinit>")
                        || DELICATE.stream().anyMatch(frame.getClassName()::startsWith));
    }

    /** By reflection, since later releases of Java have no such method. */
    private static void force(Thread thread) {
        try {
            Thread.class.getMethod("stop").invoke(thread);
        } catch (ReflectiveOperationException e) {
            thread.interrupt();
        }
    }
}
