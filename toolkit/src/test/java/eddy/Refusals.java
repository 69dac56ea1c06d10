package eddy;

import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import eddy.core.EddyException;

/** Asserts that bad input gives a message with certain words. */
public final class Refusals {
    private Refusals() {}

    public static EddyException assertRefused(String words, Runnable action) {
        EddyException e = assertThrows(EddyException.class, action::run);
        assertTrue(e.getMessage().contains(words), e.getMessage());
        return e;
    }
}
