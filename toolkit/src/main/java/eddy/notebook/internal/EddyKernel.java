package eddy.notebook.internal;

import eddy.core.EddyException;
import eddy.core.internal.Require;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.locks.LockSupport;
import jdk.jshell.JShell;
import org.dflib.jjava.jupyter.channels.JupyterConnection;
import org.dflib.jjava.jupyter.channels.ShellChannel;
import org.dflib.jjava.jupyter.channels.ShellHandler;
import org.dflib.jjava.jupyter.channels.ShellReplyEnvironment;
import org.dflib.jjava.jupyter.kernel.BaseKernel;
import org.dflib.jjava.jupyter.kernel.ReplacementOptions;
import org.dflib.jjava.jupyter.kernel.display.DisplayData;
import org.dflib.jjava.jupyter.kernel.display.Renderer;
import org.dflib.jjava.jupyter.kernel.util.StringStyler;
import org.dflib.jjava.jupyter.messages.Message;
import org.dflib.jjava.jupyter.messages.MessageType;
import org.dflib.jjava.jupyter.messages.request.ExecuteRequest;
import org.jspecify.annotations.Nullable;

/**
 * The kernel that Jupyter talks to. JJava's stands behind it, compiles and runs the code, and has the magics and
 * the displays.
 */
final class EddyKernel extends BaseKernel {
    /** Time for the rest of a "Run All" to arrive, if its first cell fails at once. */
    private static final long QUEUE_NANOS = 100_000_000;

    private static final long POLL_MILLIS = 50;

    private final BaseKernel jjava;
    private final JupyterConnection connection;
    private final JShell shell;
    private final Stopper stopper;
    private final Cells cells;
    private final List<Message<?>> queued = new ArrayList<>();
    private final Set<Message<?>> cancelled = Collections.newSetFromMap(new IdentityHashMap<>());
    private Runnable afterError = () -> {};

    EddyKernel(BaseKernel jjava, JupyterConnection connection) {
        super(
                jjava.getName(),
                jjava.getVersion(),
                jjava.getLanguageInfo(),
                jjava.getHelpLinks(),
                jjava.getHistoryManager(),
                jjava.getIO(),
                jjava.getCommManager(),
                new Renderer(),
                jjava.getMagicsResolver(),
                jjava.getMagicsRegistry(),
                false,
                new StringStyler.Builder().build());
        this.jjava = jjava;
        this.connection = connection;
        shell = (JShell) Reflection.get(jjava, "getJShell");
        stopper = new Stopper(jjava::interrupt);
        ClassLoader loader = (ClassLoader) Reflection.get(Reflection.get(jjava, "getEvaluator"), "getClassLoader");
        cells = new Cells(shell, code -> jjava.evalBuilder(code).eval(), new Variables(shell, loader), stopper);
    }

    @Override
    protected synchronized void handleExecuteRequest(ShellReplyEnvironment env, Message<ExecuteRequest> request) {
        if (cancelled.remove(request)) {
            env.setBusyDeferIdle();
            env.reply(aborted(request));
            return;
        }
        ShellChannel channel = (ShellChannel) env.getShell();
        afterError = request.getContent().shouldStopOnError() ? () -> takeQueue(channel) : () -> {};
        // Deferred work runs in reverse order, so this follows the cell's reply.
        env.defer(() -> answerQueue(channel));
        Outbox outbox = (Outbox) env;
        outbox.open();
        try {
            super.handleExecuteRequest(env, request);
        } finally {
            outbox.close();
        }
    }

    /** Reads the requests that were sent before the error became known. */
    private void takeQueue(ShellChannel channel) {
        LockSupport.parkNanos(QUEUE_NANOS);
        int readable = 1; // ZeroMQ's POLLIN
        while ((channel.getEvents() & readable) != 0) queued.add(channel.readMessage());
    }

    private void answerQueue(ShellChannel channel) {
        List<Message<?>> requests = List.copyOf(queued);
        queued.clear();
        for (Message<?> request : requests) {
            if (request.getContent() instanceof ExecuteRequest) cancelled.add(request);
            answer(channel, request);
        }
    }

    private <T> void answer(ShellChannel channel, Message<T> request) {
        ShellHandler<T> handler = connection.getHandler(request.getHeader().getType());
        if (handler == null) return;
        ShellReplyEnvironment env = connection.prepareReplyEnv(channel, request);
        handler.handle(env, request);
        env.resolveDeferrals();
    }

    /** JJava has no class for this reply. */
    @SuppressWarnings("unchecked")
    private static Message<?> aborted(Message<?> request) {
        MessageType<Object> type = (MessageType<Object>) (MessageType<?>) MessageType.EXECUTE_REPLY;
        return new Message<>(request, type, Map.of("status", "aborted"));
    }

    @Override
    protected @Nullable Object doEval(String source) {
        stopper.begin();
        try {
            Object value = cells.run(executionCount.get() - 1, source);
            return value == null || value instanceof DisplayData ? value : shown(value);
        } catch (RuntimeException | Error e) {
            afterError.run();
            if (e instanceof CellError known) throw known;
            throw new CellError(e instanceof OutOfMemoryError ? tooLarge("The cell") : e.toString());
        } finally {
            stopper.end();
        }
    }

    /** Draws a value on a thread of its own, which Stop can end. */
    private DisplayData shown(Object value) {
        FutureTask<DisplayData> drawing =
                new FutureTask<>(() -> jjava.getRenderer().render(value));
        new Thread(drawing, Stopper.DISPLAY_THREAD).start();
        String what = "Showing the " + value.getClass().getSimpleName();
        while (!stopper.requested()) {
            try {
                return drawing.get(POLL_MILLIS, TimeUnit.MILLISECONDS);
            } catch (TimeoutException e) {
                // It is still drawing.
            } catch (ExecutionException | InterruptedException e) {
                Throwable cause = Objects.requireNonNullElse(e.getCause(), e);
                if (cause instanceof OutOfMemoryError) throw new CellError(tooLarge(what));
                throw new CellError(
                        cause instanceof EddyException
                                ? String.valueOf(cause.getMessage())
                                : what + " failed: " + cause);
            }
        }
        stopper.finish();
        throw new CellError(what + " was interrupted.");
    }

    private static String tooLarge(String what) {
        return String.valueOf(Require.tooLarge(what).getMessage());
    }

    @Override
    protected List<String> formatError(Throwable error) {
        return Objects.toString(error.getMessage(), error.toString()).lines().toList();
    }

    @Override
    public @Nullable DisplayData inspect(String code, int at, boolean extraDetail) {
        return Inspector.explain(shell, code, at).map(DisplayData::new).orElseGet(() -> {
            // JJava looks at the character after its cursor.
            return code.isEmpty()
                    ? null
                    : jjava.inspect(code, Math.max(0, Math.min(at, code.length()) - 1), extraDetail);
        });
    }

    @Override
    public ReplacementOptions complete(String code, int at) {
        return jjava.complete(code, at);
    }

    @Override
    public String isComplete(String code) {
        return jjava.isComplete(code);
    }

    @Override
    public void interrupt() {
        stopper.request();
    }

    @Override
    public void onShutdown(boolean isRestarting) {
        stopper.request();
        jjava.onShutdown(isRestarting);
    }
}
