package eddy.core.internal;

import jdk.incubator.vector.DoubleVector;

/** Whether kernels may use the vector module. Each has a twin in plain Java. */
public final class Simd {
    /** True if the JVM was given {@code --add-modules jdk.incubator.vector}, and the processor suits it. */
    public static final boolean AVAILABLE =
            ModuleLayer.boot().findModule("jdk.incubator.vector").isPresent() && Processor.fusesProducts();

    private Simd() {}

    /** Loaded only if the module is there. */
    private static final class Processor {
        /** An x86 processor with short vectors may lack fused multiply-add, which Java would then emulate, slowly. */
        static boolean fusesProducts() {
            return DoubleVector.SPECIES_PREFERRED.length() >= 4 || "aarch64".equals(System.getProperty("os.arch"));
        }
    }
}
