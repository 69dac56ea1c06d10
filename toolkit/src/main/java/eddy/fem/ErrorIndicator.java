package eddy.fem;

import static eddy.expr.Formulas.grad;
import static eddy.expr.Formulas.inner;
import static eddy.fem.Forms.average;
import static eddy.fem.Forms.cellIntegrals;
import static eddy.fem.Forms.cellMeasure;
import static eddy.fem.Forms.faceMeasure;
import static eddy.fem.Forms.jump;
import static eddy.fem.Forms.onFaces;

import eddy.expr.Formula;
import java.util.Arrays;

/** Kelly's indicator: what should be continuous jumps across a face by about as much as it is wrong beside it. */
final class ErrorIndicator {
    private ErrorIndicator() {}

    /** For each cell, an estimate of the error's H1 seminorm; for piecewise constants and vector elements, of its L2 norm. */
    static double[] of(Field field) {
        DofMap map = field.space().single("An error indicator").map(0);
        // The height of the cells over the face, which suits stretched cells too.
        Formula height = average(cellMeasure())
                .over(faceMeasure())
                .times(field.mesh().shape(0).isSimplex() ? field.mesh().dimension() : 1);
        Formula gap = inner(jump(field), jump(field));
        Formula kink = inner(jump(grad(field)), jump(grad(field)));
        int degree = map.degree();
        // A parabola's linear interpolant has the squared error h [u']²/12 in one dimension.
        Formula square;
        if (degree == 0 || map.isVector()) square = gap.times(height).over(12);
        else if (degree <= 8 && map.element.equals(Element.lagrange(degree)))
            square = kink.times(height).over(12 * degree);
        else square = kink.times(height).over(12 * degree).plus(gap.over(height));
        double[] indicator = cellIntegrals(field.mesh(), onFaces(square));
        Arrays.setAll(indicator, cell -> Math.sqrt(indicator[cell]));
        return indicator;
    }
}
