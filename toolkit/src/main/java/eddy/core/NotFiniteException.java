package eddy.core;

/** A formula, a matrix or a solution holds a number that is infinite or NaN. */
public final class NotFiniteException extends EddyException {
    private static final long serialVersionUID = 1;

    /** An error with this message. */
    public NotFiniteException(String message) {
        super(message);
    }
}
