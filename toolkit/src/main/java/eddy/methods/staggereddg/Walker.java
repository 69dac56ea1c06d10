package eddy.methods.staggereddg;

import eddy.core.NotFiniteException;
import eddy.core.Vector;
import eddy.fem.internal.TriangleMaps;
import eddy.mesh.Faces;
import eddy.mesh.Mesh;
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
    /** A path's end is looked for among so many cells before the path is followed. */
    private static final int HOPS = 6;

    int cell;
    double x;
    double y;
    /** The boundary edge on which the path has ended, or -1. */
    int inlet;
    /** The part of the path that lies before the inlet. */
    double inside;
    /** Room for a path, along x and y, from each point of a cell. */
    final double[] paths;

    private final Triangles grid;
    private final Faces faces;
    private final Inlets inlets;
    /** For each edge its unit normal, then the periodic shift of its side 1. */
    private final double[] edges;

    /** The cell beyond each side of each cell; -1 if the cell touches the boundary, and at a periodic edge. */
    private final int[] neighbours;
    /** Where the path has ended, in the coordinates of the monomials. */
    private double ownA, ownB;

    Walker(Triangles grid, double[] edges, int[] neighbours, Inlets inlets) {
        this.grid = grid;
        this.edges = edges;
        this.neighbours = neighbours;
        this.inlets = inlets;
        faces = grid.mesh.faces();
        // Longer than it need be, so that no two threads write into one cache line.
        paths = new double[2 * grid.points + 16];
    }

    /** The neighbours that all walkers of a mesh share. */
    static int[] neighbours(Mesh mesh) {
        Faces faces = mesh.faces();
        boolean[] onBoundary = new boolean[mesh.vertexCount()];
        for (int f : faces.boundary()) for (int vertex : faces.vertices(f)) onBoundary[vertex] = true;
        int[] neighbours = new int[3 * mesh.cellCount()];
        for (int c = 0; c < mesh.cellCount(); c++) {
            boolean touches = false;
            for (int k = 0; k < 3; k++) touches |= onBoundary[mesh.vertexOf(c, k)];
            for (int k = 0; k < 3; k++)
                neighbours[3 * c + k] = touches || faces.shift(faces.of(c, k)).norm() > 0 ? -1 : faces.beyond(c, k);
        }
        return neighbours;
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

    /** Goes from a cell's k-th quadrature point by (dx, dy), while the time goes back from one instant by a span. */
    void walk(int start, int k, double dx, double dy, double time, double span) {
        int point = start * grid.points + k;
        if (!hop(start, grid.x[point] + dx, grid.y[point] + dy)) follow(start, point, dx, dy, time, span);
    }

    /**
     * Finds the cell of a path's end by stepping towards it, and gives up beside a boundary, which the path may have met.
     */
    private boolean hop(int start, double toX, double toY) {
        for (int c = start, hops = 0; hops < HOPS && c >= 0; hops++) {
            double a = grid.maps.xi(c, toX, toY), b = grid.maps.eta(c, toX, toY), rest = 1 - a - b;
            if (a >= -EDGE && b >= -EDGE && rest >= -EDGE) {
                cell = c;
                x = toX;
                y = toY;
                endAt(a, b);
                inlet = -1;
                inside = 1;
                return true;
            }
            c = neighbours[3 * c + (b < -EDGE ? 0 : rest < -EDGE ? 1 : 2)];
        }
        return false;
    }

    private void follow(int start, int point, double dx, double dy, double time, double span) {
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
            endAt(xi + part * dXi, eta + part * dEta);
            return;
        }
    }

    private void endAt(double xi, double eta) {
        ownA = grid.modes.first(xi);
        ownB = grid.modes.second(xi, eta);
    }

    /** The part of a path after which a barycentric coordinate is 0; 1 if it stays positive. */
    private static double reach(double from, double change) {
        return from + change >= -EDGE || change >= -EDGE ? 1 : from > 0 ? -from / change : 0;
    }

    /** The value where the path has ended, of a field in monomials. It is written out, as loops so short are slow. */
    double value(double[] f) {
        int degree = grid.degree, i = cell * grid.size;
        if (degree == 0) return f[i];
        double a = ownA, b = ownB, b2 = b * b, b3 = b2 * b, b4 = b2 * b2;
        double sum = f[i] + f[i + 1] * a + f[i + 2] * b;
        if (degree == 1) return sum;
        sum += (f[i + 3] * a + f[i + 4] * b) * a + f[i + 5] * b2;
        if (degree == 2) return sum;
        sum += ((f[i + 6] * a + f[i + 7] * b) * a + f[i + 8] * b2) * a + f[i + 9] * b3;
        if (degree == 3) return sum;
        sum += (((f[i + 10] * a + f[i + 11] * b) * a + f[i + 12] * b2) * a + f[i + 13] * b3) * a + f[i + 14] * b4;
        if (degree == 4) return sum;
        double fifth = ((f[i + 15] * a + f[i + 16] * b) * a + f[i + 17] * b2) * a + f[i + 18] * b3;
        return sum + (fifth * a + f[i + 19] * b4) * a + f[i + 20] * b4 * b;
    }
}
