package eddy.core.internal;

import java.util.random.RandomGenerator;

/** SplitMix64 streams that are addressed by a seed and two counters, so that what is drawn does not depend on the threads. */
public final class Noise implements RandomGenerator {
    private static final long GOLDEN = 0x9e3779b97f4a7c15L;

    private long state;

    /** Moves to the start of a stream. */
    public Noise at(long seed, long first, long second) {
        state = mix(mix(mix(seed + GOLDEN) + first * GOLDEN) + second * GOLDEN);
        return this;
    }

    /** How far it has come, for {@link #moveTo}. */
    public long position() {
        return state;
    }

    public void moveTo(long position) {
        state = position;
    }

    /** Scattered bits for a counter, without a stream. */
    public static long bits(long counter) {
        return mix((counter + 1) * GOLDEN);
    }

    private static long mix(long bits) {
        long z = (bits ^ (bits >>> 30)) * 0xbf58476d1ce4e5b9L;
        z = (z ^ (z >>> 27)) * 0x94d049bb133111ebL;
        return z ^ (z >>> 31);
    }

    @Override
    public long nextLong() {
        state += GOLDEN;
        return mix(state);
    }

    /** Fills an array with standard normal numbers. */
    public void normals(double[] into) {
        for (int i = 0; i < into.length; i++) into[i] = nextGaussian();
    }
}
