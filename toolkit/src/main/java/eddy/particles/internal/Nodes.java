package eddy.particles.internal;

import static eddy.expr.Formulas.formula;

import eddy.fem.Space;

/** Where the unknowns of a Lagrange space lie. */
public final class Nodes {
    private Nodes() {}

    /** One coordinate, "x" or "y", of each unknown. Of the images of a periodic node it takes any one. */
    public static double[] of(Space space, int degree, String coordinate) {
        Space open = Space.lagrange(space.mesh().withoutPeriods(), degree);
        double[] all = open.interpolate(formula(coordinate)).values(), own = new double[space.size()];
        for (int c = 0; c < space.mesh().cellCount(); c++) {
            int[] from = open.unknowns(c), to = space.unknowns(c);
            for (int k = 0; k < to.length; k++) own[to[k]] = all[from[k]];
        }
        return own;
    }
}
