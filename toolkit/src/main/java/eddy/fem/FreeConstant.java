package eddy.fem;

import eddy.core.EddyException;
import eddy.core.internal.Indices;
import eddy.core.internal.Internal;
import eddy.core.internal.Text;
import eddy.expr.Formulas;
import eddy.linalg.SparseMatrix;
import eddy.linalg.Vectors;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The constant that an equation leaves free in one component. One unknown is pinned, and the mean removed
 * afterwards.
 */
@Internal
public final class FreeConstant {
    /** An imbalance of the data above this part of their size is no error of quadrature. */
    private static final double IMBALANCE = 0.01;

    private final int pinned;
    /** The unknowns of the function 1. */
    private final double[] one;
    /** The integral of each basis function. */
    private final double[] integrals;

    /** The constant of one scalar component of a space. */
    public FreeConstant(Space space, int component) {
        this(space, component, Indices.upTo(space.mesh().cellCount()));
    }

    /** Its constant in some cells, which share no unknown with the others. */
    public FreeConstant(Space space, int component, int[] cells) {
        Space scalar = space.component(component);
        int offset = space.offset(component);
        one = new double[space.size()];
        integrals = new double[space.size()];
        System.arraycopy(scalar.interpolate(Formulas.formula(1)).store, 0, one, offset, scalar.size());
        System.arraycopy(Form.of(scalar.test()).vector(), 0, integrals, offset, scalar.size());
        DofMap map = scalar.map(0);
        boolean[] own = new boolean[one.length];
        for (int c : cells) for (int k = map.start[c]; k < map.start[c + 1]; k++) own[offset + map.dofs[k]] = true;
        for (int i = 0; i < own.length; i++) if (!own[i]) one[i] = integrals[i] = 0;
        pinned = IntStream.range(0, one.length)
                .filter(i -> Math.abs(one[i]) > 1e-6)
                .findFirst()
                .orElseThrow();
    }

    /** Makes A x = b regular, as a Lagrange multiplier for the mean would. */
    void remove(SparseMatrix a, double[] b) {
        pin(b, pin(a));
    }

    /** The part of that for the matrix. Tells whether right-hand sides have to be balanced. */
    boolean pin(SparseMatrix a) {
        if (!annihilates(a))
            throw new EddyException(
                    "zeroMean() removes a free constant, but this equation has none: its boundary conditions already fix the level. Leave it out.");
        boolean balanced = annihilates(a.transpose());
        boolean[] fixed = new boolean[one.length];
        fixed[pinned] = true;
        a.fix(fixed);
        return balanced;
    }

    /** The part of that for a right-hand side. */
    void pin(double[] b, boolean balanced) {
        if (balanced) {
            double imbalance = Vectors.dot(one, b);
            if (Math.abs(imbalance)
                    > IMBALANCE * Arrays.stream(b).map(Math::abs).sum()) {
                throw new EddyException(
                        "The equation has no solution: with a free constant, sources and boundary fluxes must add up to zero, but they give "
                                + Text.number(imbalance, 3) + ".");
            }
            balance(b);
        }

        b[pinned] = 0;
    }

    boolean annihilates(SparseMatrix a) {
        return Vectors.maxNorm(a.times(one)) <= 1e-10 * Vectors.maxNorm(a.values());
    }

    /** The unknown to hold at zero. */
    public int pinned() {
        return pinned;
    }

    /** Adds the uniform source that makes a right-hand side or a residual sum to zero. */
    public void balance(double[] b) {
        Vectors.add(b, -Vectors.dot(one, b) / Vectors.dot(one, integrals), integrals);
    }

    /** Shifts a solution to zero mean. */
    public void removeMean(double[] x) {
        Vectors.add(x, -Vectors.dot(integrals, x) / Vectors.dot(integrals, one), one);
    }
}
