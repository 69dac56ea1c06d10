package eddy.fem.internal;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/** {@link Panels} in vector instructions. */
final class VectorPanels extends Panels {
    private static final VectorSpecies<Float> SPECIES =
            FloatVector.SPECIES_PREFERRED.length() > SLACK ? FloatVector.SPECIES_512 : FloatVector.SPECIES_PREFERRED;
    private static final int LANES = SPECIES.length();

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
