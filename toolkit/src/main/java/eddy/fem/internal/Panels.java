package eddy.fem.internal;

import eddy.core.internal.Simd;

/**
 * Products of small dense blocks with vectors. A panel is a row of square blocks, which is stored column by column. This
 * is the version in plain Java.
 */
class Panels {
    /** The other version reads and writes up to so many numbers past the end of a panel and of a vector. */
    static final int SLACK = 16;

    static Panels fastest() {
        return Simd.AVAILABLE ? new VectorPanels() : new Panels();
    }

    /**
     * Adds a panel's product to the vector at {@code from}, and writes the sum at {@code to}. Each of its blocks
     * multiplies the vector that begins at one of the sources. All the vectors lie in one array.
     */
    void multiplyAdd(float[] panel, int first, int n, int[] sources, float[] vectors, int from, int to) {
        for (int i = 0; i < n; i++) {
            float sum = vectors[from + i];
            int at = first + i;
            for (int source : sources) for (int j = 0; j < n; j++, at += n) sum += panel[at] * vectors[source + j];
            vectors[to + i] = sum;
        }
    }
}
