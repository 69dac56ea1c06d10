package eddy.core.internal;

import java.util.Arrays;

/** Operations on arrays of indices. */
public final class Indices {
    private static final int SHORT = 48;

    private Indices() {}

    /** Sorts a range, mostly a short one such as a matrix's row, for which the JDK's sort takes longer to compile than to run. */
    public static void sort(int[] items, int from, int to) {
        if (to - from > SHORT) {
            Arrays.sort(items, from, to);
            return;
        }
        for (int i = from + 1; i < to; i++) {
            int item = items[i];
            int j = i;
            for (; j > from && items[j - 1] > item; j--) items[j] = items[j - 1];
            items[j] = item;
        }
    }

    /** Replaces each count with the sum up to it, and returns the total, which may be too large for an int. */
    public static long accumulate(int[] counts) {
        long sum = 0;
        for (int i = 0; i < counts.length; i++) {
            sum += counts[i];
            counts[i] = (int) sum;
        }
        return sum;
    }

    /** The numbers from 0 up to n. */
    public static int[] upTo(int n) {
        int[] all = new int[n];
        for (int i = 0; i < n; i++) all[i] = i;
        return all;
    }
}
