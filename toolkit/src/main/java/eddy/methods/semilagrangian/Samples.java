package eddy.methods.semilagrangian;

import java.util.Arrays;

/** Steps a block of sample fields, which are laid out as the implementation likes. Each thread has its own. */
interface Samples {
    /** Samples in a block are a multiple of this, so that they fill any machine's vectors. */
    int MULTIPLE = 8;

    /** Sets all samples of a block to these nodal values. */
    void fill(double[] block, double[] values);

    /** Advances the block. Sample k has the standard normal numbers {@code noise[d * count + k]}. */
    void step(double[] block, Motion motion, double[] boundary, double[] noise);

    /** The sum of the nodal values of the first so many samples. */
    double[] sum(double[] block, int used);

    /** One sample after the other, by the plain step. */
    final class OneByOne implements Samples {
        private final Remap remap;
        private final int count;
        private final double[] in;
        private final double[] out;
        private final double[] drawn = new double[2];

        OneByOne(Remap remap, int count) {
            this.remap = remap;
            this.count = count;
            in = new double[remap.moved.length];
            out = new double[in.length];
        }

        @Override
        public void fill(double[] block, double[] values) {
            for (int k = 0; k < count; k++) System.arraycopy(values, 0, block, k * in.length, in.length);
        }

        @Override
        public void step(double[] block, Motion motion, double[] boundary, double[] noise) {
            for (int k = 0; k < count; k++) {
                for (int d = 0; d < motion.drift.length; d++) drawn[d] = noise[d * count + k];
                System.arraycopy(block, k * in.length, in, 0, in.length);
                Arrays.fill(out, 0);
                remap.move(motion, drawn, in);
                remap.fit(motion, drawn, remap.traces, boundary, 1, out);
                System.arraycopy(out, 0, block, k * in.length, in.length);
            }
        }

        @Override
        public double[] sum(double[] block, int used) {
            double[] sum = new double[in.length];
            for (int k = 0; k < used; k++) for (int i = 0; i < sum.length; i++) sum[i] += block[k * sum.length + i];
            return sum;
        }
    }
}
