package eddy.fem.internal;

import eddy.core.internal.Simd;

/** Products of small dense blocks, which are stored column by column, with vectors. This is the version in plain Java. */
public class Blocks {
    /** In single precision, the other version reads and writes up to so many numbers past the end of a panel and of a vector. */
    static final int SLACK = 16;

    Blocks() {}

    public static Blocks fastest() {
        return Simd.AVAILABLE ? new VectorBlocks() : new Blocks();
    }

    /** Writes the product of the block that begins at an index with a part of x into a part of y, apart from it. */
    public void multiply(double[] block, int first, int rows, int columns, double[] x, int from, double[] y, int to) {
        for (int i = 0; i < rows; i++) {
            double sum = 0;
            for (int j = 0; j < columns; j++) sum += block[first + j * rows + i] * x[from + j];
            y[to + i] = sum;
        }
    }

    /**
     * Adds the product of a panel, a row of square blocks, to the vector at {@code from}, and writes the sum at {@code to}. Each of its blocks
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
