package eddy.linalg;

import eddy.core.EddyException;

/** A solver was given, or produced, a number that is infinite or NaN. */
public final class NotFiniteException extends EddyException {
    private static final long serialVersionUID = 1;

    NotFiniteException(String message) {
        super(message);
    }
}
