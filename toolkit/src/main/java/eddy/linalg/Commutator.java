package eddy.linalg;

import eddy.expr.internal.Lanes;
import java.util.Arrays;

/**
 * The least-squares commutator of Elman and others, for the Schur complement S = C - B F⁻¹ G of a flow:
 * S⁻¹ ≈ -L⁻¹ (B D F D G - C) L⁻¹ with L = B D G - C. D is the inverse of a diagonal like F's, so that a varying viscosity, a
 * drag or a time step needs nothing of its own.
 */
final class Commutator implements Operator {
    /** For the two Poisson problems. A tighter one saves no outer iterations. */
    private static final double TOLERANCE = 0.01;

    private static final int ITERATIONS = 20;

    /** For each pressure unknown, one over the root of the size of S's diagonal. */
    final double[] weights;

    private final Operator momentum, poisson;
    private final SparseMatrix gradient, divergence, own;
    private final double[] scale, velocity, force, pressure, source;

    /** For F, G, B and C, and the inverse of D. */
    Commutator(Operator momentum, SparseMatrix gradient, SparseMatrix divergence, SparseMatrix own, double[] diagonal) {
        this.momentum = momentum;
        this.gradient = gradient;
        this.divergence = divergence;
        this.own = own;
        scale = Arrays.stream(diagonal).map(d -> 1 / d).toArray();
        velocity = new double[scale.length];
        force = new double[scale.length];
        pressure = new double[own.rowCount()];
        source = new double[own.rowCount()];
        SparseMatrix laplacian = laplacian();
        weights = Arrays.stream(laplacian.diagonal())
                .map(d -> 1 / Math.sqrt(Math.abs(d)))
                .toArray();
        if (!Double.isFinite(Vectors.maxNorm(weights))) throw new SingularMatrixException(laplacian);
        poisson = inverse(laplacian);
    }

    private SparseMatrix laplacian() {
        return RowBuilder.build(own.rowCount(), own.rowCount(), (i, row) -> {
            row.add(-1, own, i);
            for (int k = divergence.rowStart()[i]; k < divergence.rowStart()[i + 1]; k++)
                row.add(
                        divergence.values()[k] * scale[divergence.columns()[k]],
                        gradient,
                        divergence.columns()[k]);
        });
    }

    /** Multigrid wants a positive diagonal, and the equation of continuity may be written with either sign. */
    private Operator inverse(SparseMatrix laplacian) {
        double[] signs = Arrays.stream(laplacian.diagonal()).map(Math::signum).toArray();
        SparseMatrix positive = SparseMatrix.diagonal(signs).times(laplacian);
        RecyclingGmres gmres = new RecyclingGmres(positive, AlgebraicMultigrid.of(positive), weights, ITERATIONS);
        return (b, x) -> {
            Lanes.multiply(x, b, signs, b.length);
            gmres.forget();
            gmres.solve(x, x, TOLERANCE, ITERATIONS);
        };
    }

    @Override
    public void apply(double[] b, double[] x) {
        poisson.apply(b, pressure);
        gradient.apply(pressure, velocity);
        Lanes.multiply(velocity, velocity, scale, velocity.length);
        momentum.apply(velocity, force);
        Lanes.multiply(force, force, scale, force.length);
        own.apply(pressure, source);
        divergence.residual(source, force, source);
        poisson.apply(source, x);
    }
}
