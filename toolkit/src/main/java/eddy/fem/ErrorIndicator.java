package eddy.fem;

import static eddy.expr.Formulas.grad;
import static eddy.expr.Formulas.inner;
import static eddy.fem.Forms.average;
import static eddy.fem.Forms.cellIntegrals;
import static eddy.fem.Forms.cellMeasure;
import static eddy.fem.Forms.faceMeasure;
import static eddy.fem.Forms.jump;
import static eddy.fem.Forms.onFaces;

import eddy.core.internal.Internal;
import eddy.expr.Formula;
import eddy.mesh.Mesh;
import java.util.Arrays;

/** Kelly's indicator: what should be continuous jumps across a face by about as much as it is wrong beside it. */
@Internal
public final class ErrorIndicator {
    private ErrorIndicator() {}

    /**
     * For each cell, an estimate of the error's H1 seminorm; for an element that lacks some linear functions, of its L2
     * norm.
     */
    static double[] of(Field field) {
        return hasGradient(field) ? roots(field, ofGradient(field)) : inL2(field);
    }

    /** For each cell, an estimate of the error's L2 norm. */
    public static double[] inL2(Field field) {
        Formula height = height(field.mesh());
        if (!hasGradient(field))
            return roots(field, inner(jump(field), jump(field)).times(height).over(12));
        // The error varies over the distance between nodes. With that length the estimate is about right for
        // Kovasznay's flow.
        return roots(
                field,
                ofGradient(field)
                        .times(height.over(field.space().map(0).degree()).pow(2)));
    }

    private static boolean hasGradient(Field field) {
        Basis basis = field.space().single("An error indicator").map(0).basis(0);
        return basis.size >= basis.width * (field.mesh().dimension() + 1);
    }

    /** In one dimension, a parabola's linear interpolant has the squared error h [u']²/12 in each cell. */
    private static Formula ofGradient(Field field) {
        DofMap map = field.space().map(0);
        Formula height = height(field.mesh());
        Formula kink = inner(jump(grad(field)), jump(grad(field))).times(height).over(12 * map.degree());
        boolean hasVertexValues = map.basis(0).first[1][0] > 0;
        return hasVertexValues
                ? kink
                : kink.plus(inner(jump(field), jump(field)).over(height));
    }

    /** The height of the cells over a face, which suits stretched cells too. */
    private static Formula height(Mesh mesh) {
        return average(cellMeasure()).over(faceMeasure()).times(mesh.shape(0).isSimplex() ? mesh.dimension() : 1);
    }

    private static double[] roots(Field field, Formula square) {
        double[] indicator = cellIntegrals(field.mesh(), onFaces(square));
        Arrays.setAll(indicator, cell -> Math.sqrt(indicator[cell]));
        return indicator;
    }
}
