package eddy.particles.internal;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/** A sweep that takes four vectors at a time. At the end of a row they overlap, which only repeats a result. */
final class VectorSweep extends Sweep {
    private static final VectorSpecies<Double> LANES = DoubleVector.SPECIES_PREFERRED;

    static Sweep create() {
        return new VectorSweep();
    }

    @Override
    public void apply(
            int[] offsets,
            double[] weights,
            int first,
            int end,
            double[] in,
            int from,
            double[] out,
            int to,
            int count) {
        if (count < LANES.length()) super.apply(offsets, weights, first, end, in, from, out, to, count);
        else
            for (int i = 0; i < count; i += 4 * LANES.length())
                block(offsets, weights, first, end, in, from, out, to, i, count - LANES.length());
    }

    private static void block(
            int[] offsets,
            double[] weights,
            int first,
            int end,
            double[] in,
            int from,
            double[] out,
            int to,
            int i,
            int last) {
        int n = LANES.length();
        int i0 = Math.min(i, last),
                i1 = Math.min(i + n, last),
                i2 = Math.min(i + 2 * n, last),
                i3 = Math.min(i + 3 * n, last);
        DoubleVector s0 = DoubleVector.zero(LANES), s1 = s0, s2 = s0, s3 = s0;
        for (int k = first; k < end; k++) {
            DoubleVector w = DoubleVector.broadcast(LANES, weights[k]);
            int at = from + offsets[k];
            s0 = DoubleVector.fromArray(LANES, in, at + i0).fma(w, s0);
            s1 = DoubleVector.fromArray(LANES, in, at + i1).fma(w, s1);
            s2 = DoubleVector.fromArray(LANES, in, at + i2).fma(w, s2);
            s3 = DoubleVector.fromArray(LANES, in, at + i3).fma(w, s3);
        }
        s0.intoArray(out, to + i0);
        s1.intoArray(out, to + i1);
        s2.intoArray(out, to + i2);
        s3.intoArray(out, to + i3);
    }
}
