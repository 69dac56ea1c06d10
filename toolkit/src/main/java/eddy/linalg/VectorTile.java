package eddy.linalg;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/** The kernel on the processor's widest vectors: two of them by four columns. */
final class VectorTile implements Tile {
    private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;
    private static final int LANES = SPECIES.length();

    private VectorTile() {}

    /** An x86 processor with short vectors may lack fused multiply-add, which Java would then emulate, slowly. */
    static Tile create() {
        return LANES >= 4 || "aarch64".equals(System.getProperty("os.arch")) ? new VectorTile() : new Tile.Plain();
    }

    @Override
    public int rows() {
        return 2 * LANES;
    }

    @Override
    public void subtract(int k, double[] a, int aStart, double[] b, double[] c, int at, int stride) {
        DoubleVector c00 = DoubleVector.zero(SPECIES),
                c01 = c00,
                c02 = c00,
                c03 = c00,
                c10 = c00,
                c11 = c00,
                c12 = c00,
                c13 = c00;
        for (int p = 0; p < k; p++) {
            DoubleVector a0 = DoubleVector.fromArray(SPECIES, a, aStart + 2 * LANES * p);
            DoubleVector a1 = DoubleVector.fromArray(SPECIES, a, aStart + 2 * LANES * p + LANES);
            DoubleVector factor = DoubleVector.broadcast(SPECIES, b[4 * p]);
            c00 = a0.fma(factor, c00);
            c10 = a1.fma(factor, c10);
            factor = DoubleVector.broadcast(SPECIES, b[4 * p + 1]);
            c01 = a0.fma(factor, c01);
            c11 = a1.fma(factor, c11);
            factor = DoubleVector.broadcast(SPECIES, b[4 * p + 2]);
            c02 = a0.fma(factor, c02);
            c12 = a1.fma(factor, c12);
            factor = DoubleVector.broadcast(SPECIES, b[4 * p + 3]);
            c03 = a0.fma(factor, c03);
            c13 = a1.fma(factor, c13);
        }
        // Written out, as a vector that is passed to a method which is not inlined is boxed.
        int i = at;
        DoubleVector.fromArray(SPECIES, c, i).sub(c00).intoArray(c, i);
        DoubleVector.fromArray(SPECIES, c, i + LANES).sub(c10).intoArray(c, i + LANES);
        i += stride;
        DoubleVector.fromArray(SPECIES, c, i).sub(c01).intoArray(c, i);
        DoubleVector.fromArray(SPECIES, c, i + LANES).sub(c11).intoArray(c, i + LANES);
        i += stride;
        DoubleVector.fromArray(SPECIES, c, i).sub(c02).intoArray(c, i);
        DoubleVector.fromArray(SPECIES, c, i + LANES).sub(c12).intoArray(c, i + LANES);
        i += stride;
        DoubleVector.fromArray(SPECIES, c, i).sub(c03).intoArray(c, i);
        DoubleVector.fromArray(SPECIES, c, i + LANES).sub(c13).intoArray(c, i + LANES);
    }
}
