package eddy.core;

import java.util.Arrays;

/** A mistake in the input, or a computation that cannot go on. The message names the cause and the fix. */
public class EddyException extends RuntimeException {
    private static final long serialVersionUID = 1;

    /** An error with this message. */
    public EddyException(String message) {
        super(message);
    }

    /** An error with this message, brought about by another. */
    public EddyException(String message, Throwable cause) {
        super(message, cause);
    }

    /** In a notebook the message stands alone, without the toolkit's stack frames. */
    @Override
    public StackTraceElement[] getStackTrace() {
        StackTraceElement[] frames = super.getStackTrace();
        if (!Boolean.getBoolean("eddy.briefErrors")) return frames;
        return Arrays.stream(frames)
                .filter(f -> f.getClassName().startsWith("REPL."))
                .toArray(StackTraceElement[]::new);
    }
}
