package eddy.linalg;

import eddy.core.internal.Internal;

/**
 * The exact factors of one matrix after another, as in Newton's method. Each takes over the arrays of the one before,
 * which must not be used again, so the memory holds only one set.
 */
@Internal
public final class Refactoriser implements Preconditioner {
    private Factors.Block[] spent = {};

    /** With no factors yet. */
    public Refactoriser() {}

    @Override
    public Operator of(SparseMatrix a) {
        Factors factors = DirectInverse.factor(Systems.checked(a), spent);
        spent = factors.blocks;
        return factors;
    }
}
