package eddy.fem.internal;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/** {@link Blocks} in vector instructions. */
final class VectorBlocks extends Blocks {
    private static final VectorSpecies<Float> SPECIES =
            FloatVector.SPECIES_PREFERRED.length() > SLACK ? FloatVector.SPECIES_512 : FloatVector.SPECIES_PREFERRED;
    private static final int LANES = SPECIES.length();

    private static final VectorSpecies<Double> DOUBLES = DoubleVector.SPECIES_PREFERRED;

    @Override
    public void multiply(double[] block, int first, int rows, int columns, double[] x, int from, double[] y, int to) {
        int last = rows - DOUBLES.length();
        if (last < 0) {
            super.multiply(block, first, rows, columns, x, from, y, to);
            return;
        }
        // Two vectors of rows at a time. At the end they overlap, and some rows are found twice.
        for (int i = 0; i < rows; i += 2 * DOUBLES.length()) {
            int upper = Math.min(i, last), lower = Math.min(i + DOUBLES.length(), last);
            DoubleVector a = DoubleVector.zero(DOUBLES), b = a;
            for (int j = 0, at = first; j < columns; j++, at += rows) {
                DoubleVector factor = DoubleVector.broadcast(DOUBLES, x[from + j]);
                a = DoubleVector.fromArray(DOUBLES, block, at + upper).fma(factor, a);
                b = DoubleVector.fromArray(DOUBLES, block, at + lower).fma(factor, b);
            }
            a.intoArray(y, to + upper);
            b.intoArray(y, to + lower);
        }
    }

    @Override
    void multiplyAdd(float[] panel, int first, int n, int[] sources, float[] vectors, int from, int to) {
        for (int i = 0; i < n; i += LANES) {
            FloatVector.fromArray(SPECIES, vectors, from + i).intoArray(vectors, to + i);
            // A sum that lived through both of the inner loops would be boxed.
            for (int block = 0; block < sources.length; block++) {
                FloatVector sum = FloatVector.zero(SPECIES);
                for (int j = 0, at = first + block * n * n + i, source = sources[block]; j < n; j++, at += n)
                    sum = FloatVector.fromArray(SPECIES, panel, at)
                            .fma(FloatVector.broadcast(SPECIES, vectors[source + j]), sum);
                FloatVector.fromArray(SPECIES, vectors, to + i).add(sum).intoArray(vectors, to + i);
            }
        }
    }
}
