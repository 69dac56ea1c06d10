package eddy.particles.internal;

/** Applies one stencil at consecutive places, with SIMD if the JVM has the vector module. */
public class Sweep {
    /** The fastest that this JVM can run. */
    public static Sweep best() {
        return Best.SWEEP;
    }

    private static final class Best {
        static final Sweep SWEEP =
                ModuleLayer.boot().findModule("jdk.incubator.vector").isPresent() ? VectorSweep.create() : new Sweep();
    }

    Sweep() {}

    /** out[to + i] = Σ weights[k] in[from + i + offsets[k]], for i below count and k from first up to end. */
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
        for (int i = 0; i < count; i++) {
            double even = 0, odd = 0;
            int k = first;
            for (; k + 1 < end; k += 2) {
                even += weights[k] * in[from + i + offsets[k]];
                odd += weights[k + 1] * in[from + i + offsets[k + 1]];
            }
            out[to + i] = even + odd + (k < end ? weights[k] * in[from + i + offsets[k]] : 0);
        }
    }
}
