package eddy.methods.staggereddg;

import eddy.core.NotFiniteException;
import eddy.core.Vector;
import eddy.fem.internal.TriangleMaps;
import eddy.mesh.Faces;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Follows a straight path from triangle to triangle, across periodic edges too. Where the path meets the boundary,
 * it ends if the flow enters there, and else slides along the wall with what is left of it. Use one for each
 * thread.
 *
 * <p>It walks in reference coordinates, which the polynomials need anyway. With the general {@link
 * eddy.particles.internal.CellWalk} a step of the method takes 13 to 25% longer.
 */
final class Walker {
    /** Tells whether the flow enters through a boundary edge. */
    interface Inlets {
        boolean enters(int edge, double x, double y, double time);
    }

    /** A barycentric coordinate above minus this is round-off. */
    private static final double EDGE = 1e-12;
    /** A path that has met the wall so often is caught in a corner, and ends there. */
    private static final int SLIDES = 16;

    int cell;
    double x;
    double y;
    /** The boundary edge on which the path has ended, or -1. */
    int inlet;
    /** The part of the path that lies before the inlet. */
    double inside;

    private final Triangles grid;
    private final Faces faces;
    private final Inlets inlets;
    /** For each edge its unit normal, then the periodic shift of its side 1. */
    private final double[] edges;

    private final double[] monomials;

    Walker(Triangles grid, double[] edges, Inlets inlets) {
        this.grid = grid;
        this.edges = edges;
        this.inlets = inlets;
        faces = grid.mesh.faces();
        monomials = new double[grid.size];
    }

    /** The table that all walkers of a mesh share. */
    static double[] edges(Staggering operators) {
        return IntStream.range(0, operators.faces.count())
                .boxed()
                .flatMapToDouble(f -> {
                    Vector normal = operators.normal(f);
                    Vector shift = operators.faces.shift(f);
                    return DoubleStream.of(normal.x(), normal.y(), shift.x(), shift.y());
                })
                .toArray();
    }

    /** Goes from a quadrature point by (dx, dy), while the time goes back from one instant by a span. */
    void walk(int start, int point, double dx, double dy, double time, double span) {
        if (!Double.isFinite(dx + dy)) throw new NotFiniteException("A trajectory has no end.");
        cell = start;
        x = grid.x[point];
        y = grid.y[point];
        inlet = -1;
        TriangleMaps maps = grid.maps;
        double left = 1;
        for (int slides = 0, crossed = 0; ; crossed++) {
            double xi = maps.xi(cell, x, y), eta = maps.eta(cell, x, y);
            double dXi = maps.slope(cell, 0, 0) * dx + maps.slope(cell, 0, 1) * dy;
            double dEta = maps.slope(cell, 1, 0) * dx + maps.slope(cell, 1, 1) * dy;
            double a = reach(eta, dEta), b = reach(1 - xi - eta, -dXi - dEta), c = reach(xi, dXi);
            int side = a <= b && a <= c ? 0 : b <= c ? 1 : 2;
            double part = side == 0 ? a : side == 1 ? b : c;
            x += part * dx;
            y += part * dy;
            if (part < 1) {
                dx *= 1 - part;
                dy *= 1 - part;
                left *= 1 - part;
                int f = faces.of(cell, side);
                if (!faces.isBoundary(f)) {
                    if (crossed > 1000L + 100L * grid.cells) throw new NotFiniteException("A trajectory has no end.");
                    int to = 1 - faces.sideOf(cell, side);
                    x += (1 - 2 * to) * edges[4 * f + 2];
                    y += (1 - 2 * to) * edges[4 * f + 3];
                    cell = faces.cell(f, to);
                    continue;
                }
                if (inlets.enters(f, x, y, time - (1 - left) * span)) {
                    inlet = f;
                } else if (slides++ < SLIDES) {
                    double across = dx * edges[4 * f] + dy * edges[4 * f + 1];
                    dx -= across * edges[4 * f];
                    dy -= across * edges[4 * f + 1];
                    continue;
                }
            }
            inside = inlet < 0 ? 1 : 1 - left;
            grid.modes.monomials(xi + part * dXi, eta + part * dEta, monomials);
            return;
        }
    }

    /** The part of a path after which a barycentric coordinate is 0; 1 if it stays positive. */
    private static double reach(double from, double change) {
        return from + change >= -EDGE || change >= -EDGE ? 1 : from > 0 ? -from / change : 0;
    }

    /** The value where the path has ended, of a field that is given in monomials. */
    double value(double[] field) {
        double sum = 0;
        for (int i = 0, first = cell * monomials.length; i < monomials.length; i++)
            sum += monomials[i] * field[first + i];
        return sum;
    }
}
