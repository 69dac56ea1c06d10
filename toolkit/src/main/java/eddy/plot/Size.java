package eddy.plot;

import eddy.core.EddyException;

/** A figure's size in pixels, of which 96 make an inch. */
record Size(int width, int height) {
    private static final int LEAST = 150;
    private static final int MOST = 4000;

    /** A size that a user has asked for. */
    static Size checked(int width, int height) {
        if (Math.min(width, height) < LEAST || Math.max(width, height) > MOST)
            throw new EddyException("A figure cannot be " + width + " by " + height + " pixels. Give " + LEAST + " to "
                    + MOST + " each way; 96 pixels are an inch, and 321 are 85 mm.");
        return new Size(width, height);
    }
}
