package eddy.flow.internal;

import static eddy.expr.Formulas.dot;
import static eddy.expr.Formulas.inner;
import static eddy.fem.Forms.cellMeasure;
import static eddy.fem.Forms.cellSize;

import eddy.expr.Formula;

/** The weight of streamline upwinding. */
public final class Upwinding {
    private Upwinding() {}

    /**
     * τ, which for linear elements in 1D tends to the optimal h/(2|u|) and h²/(12 D). Diffusion sees a cell's
     * thickness.
     */
    public static Formula intrinsicTime(Formula velocity, Formula diffusivity, int dimension, int degree) {
        Formula length = cellSize().over(degree);
        Formula thickness = cellMeasure().over(cellSize().pow(dimension - 1)).over(degree);
        // The last term keeps τ finite where nothing moves or diffuses.
        return dot(velocity, velocity)
                .times(4)
                .over(length.pow(2))
                .plus(inner(diffusivity, diffusivity).times(144).over(thickness.pow(4)))
                .plus(1e-200)
                .pow(-0.5);
    }
}
