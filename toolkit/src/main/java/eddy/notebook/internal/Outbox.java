package eddy.notebook.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.TimeUnit;
import org.dflib.jjava.jupyter.channels.JupyterSocket;
import org.dflib.jjava.jupyter.channels.ShellChannel;
import org.dflib.jjava.jupyter.channels.ShellReplyEnvironment;
import org.dflib.jjava.jupyter.channels.StdinChannel;
import org.dflib.jjava.jupyter.messages.ContentType;
import org.dflib.jjava.jupyter.messages.Message;
import org.dflib.jjava.jupyter.messages.MessageContext;
import org.dflib.jjava.jupyter.messages.publish.PublishStatus;
import org.dflib.jjava.jupyter.messages.publish.PublishStream;
import org.dflib.jjava.jupyter.messages.publish.PublishStream.StreamType;
import org.jspecify.annotations.Nullable;

/**
 * A cell's output, sent in order and in batches. With a message for each line, Jupyter would drop the end of a long
 * output. Nor does the cell's own thread send anything, so Stop cannot tear a message.
 */
final class Outbox extends ShellReplyEnvironment {
    private static final long PERIOD_MILLIS = 50;
    /** A cell that prints more between two batches waits, so that an endless loop cannot fill the heap. */
    private static final int MOST_CHARACTERS = 1 << 18;

    private static final ScheduledExecutorService COURIER = Executors.newSingleThreadScheduledExecutor(work -> {
        Thread thread = new Thread(work, "eddy-output");
        thread.setDaemon(true);
        return thread;
    });

    private final Object sending = new Object();
    private final List<Message<?>> waiting = new ArrayList<>();
    private final StringBuilder text = new StringBuilder();
    private StreamType stream = StreamType.OUT;
    private int characters;
    private @Nullable ScheduledFuture<?> rounds;

    Outbox(ShellChannel shell, StdinChannel stdin, JupyterSocket iopub, MessageContext context) {
        super(shell, stdin, iopub, context);
    }

    /** Gathers the output until {@link #close}. */
    synchronized void open() {
        rounds = COURIER.scheduleWithFixedDelay(this::send, PERIOD_MILLIS, PERIOD_MILLIS, TimeUnit.MILLISECONDS);
    }

    void close() {
        synchronized (this) {
            if (rounds != null) rounds.cancel(false);
            rounds = null;
        }
        send();
    }

    @Override
    public void writeToStdOut(String more) {
        write(StreamType.OUT, more);
    }

    @Override
    public void writeToStdErr(String more) {
        write(StreamType.ERR, more);
    }

    @Override
    public String readFromStdIn(String prompt, boolean isPassword) {
        send();
        return super.readFromStdIn(prompt, isPassword);
    }

    private synchronized void write(StreamType type, String more) {
        if (rounds == null) {
            super.publish(new PublishStream(type, more));
            return;
        }
        if (type != stream) seal();
        stream = type;
        text.append(more);
        characters += more.length();
        boolean interrupted = false;
        while (characters > MOST_CHARACTERS) {
            try {
                wait();
            } catch (InterruptedException e) {
                interrupted = true;
            }
        }
        if (interrupted) Thread.currentThread().interrupt();
    }

    @Override
    public synchronized <T extends ContentType<T>> void publish(T content) {
        if (rounds == null || content instanceof PublishStatus) {
            super.publish(content);
        } else {
            seal();
            waiting.add(new Message<>(getContext(), content.getType(), content));
        }
    }

    private void seal() {
        if (text.isEmpty()) return;
        waiting.add(
                new Message<>(getContext(), PublishStream.MESSAGE_TYPE, new PublishStream(stream, text.toString())));
        text.setLength(0);
    }

    private synchronized List<Message<?>> take() {
        seal();
        List<Message<?>> batch = List.copyOf(waiting);
        waiting.clear();
        characters = 0;
        notifyAll();
        return batch;
    }

    private void send() {
        synchronized (sending) {
            for (Message<?> message : take()) getIopub().sendMessage(message);
        }
    }
}
