package eddy.particles.internal;

import eddy.core.internal.Parallel;
import eddy.fem.internal.TriangleMaps;
import eddy.mesh.Faces;
import eddy.mesh.Mesh;
import eddy.mesh.Quadrature;
import eddy.mesh.Shape;
import java.util.Arrays;

/**
 * Plane vector fields that are polynomials of degree 1 to 3 in each straight triangle, and the transfer between
 * them and particles. A field is an array with, for each cell and component, the coefficients of 1, ξ, η, ξ², ξη,
 * η², ξ³, ... in the reference coordinates.
 */
public final class TrianglePolynomials {
    /** A cell with fewer particles than this for each polynomial has its fit regularised. */
    private static final int SAFE = 4;

    private static final int HOPS = 6;

    /** The number of polynomials. */
    public final int size;

    private final TriangleMaps maps;
    /** The cell beyond each face, or -1 at a boundary and a periodic face. */
    private final int[] neighbours;
    /** The means of the polynomials' products. */
    private final double[] products;

    /** Those of a degree on a mesh. */
    public TrianglePolynomials(Mesh mesh, int degree) {
        size = (degree + 1) * (degree + 2) / 2;
        maps = new TriangleMaps(mesh);
        neighbours = new int[3 * mesh.cellCount()];
        Faces faces = mesh.faces();
        for (int c = 0; c < mesh.cellCount(); c++) {

            for (int k = 0; k < 3; k++) {
                int f = faces.of(c, k);
                neighbours[3 * c + k] = faces.isBoundary(f) || faces.shift(f).norm() > 0 ? -1 : faces.beyond(c, k);
            }
        }
        products = new double[size * size];
        Quadrature rule = Quadrature.of(Shape.TRIANGLE, 2 * degree);
        for (int q = 0; q < rule.size(); q++) {
            double[] p = rule.points()[q], values = monomials(p[0], p[1]);
            for (int i = 0; i < size; i++) add(products, size * i, 2 * rule.weights()[q] * values[i], p[0], p[1]);
        }
    }

    /** The means over a cell of the polynomials' products, row by row. */
    public double[] products() {
        return products.clone();
    }

    /** The polynomials at a reference point. */
    public double[] monomials(double xi, double eta) {
        double[] values = new double[size];
        add(values, 0, 1, xi, eta);
        return values;
    }

    /** A field of zeros. */
    public double[] zero() {
        return new double[neighbours.length / 3 * 2 * size];
    }

    /**
     * The cell of a point close to a cell, or -1 if a boundary is in the way or it is far; a {@link CellWalk} then
     * knows.
     */
    public int near(int from, double x, double y) {
        int c = from;
        for (int hop = 0; hop < HOPS && c >= 0; hop++) {
            double xi = maps.xi(c, x, y), eta = maps.eta(c, x, y);
            if (eta < 0) c = neighbours[3 * c];
            else if (xi < 0) c = neighbours[3 * c + 2];
            else if (xi + eta > 1) c = neighbours[3 * c + 1];
            else return c;
        }
        return -1;
    }

    /** A component of a field at a point, by a cell's polynomial. */
    public double value(double[] field, int component, int c, double x, double y) {
        double a = maps.xi(c, x, y), b = maps.eta(c, x, y);
        int k = (2 * c + component) * size;
        double sum = field[k] + field[k + 1] * a + field[k + 2] * b;
        if (size > 3) sum += a * (field[k + 3] * a + field[k + 4] * b) + field[k + 5] * b * b;
        if (size > 6)
            sum += a * a * (field[k + 6] * a + field[k + 7] * b) + b * b * (field[k + 8] * a + field[k + 9] * b);
        return sum;
    }

    private void add(double[] sums, int k, double weight, double a, double b) {
        double wa = weight * a, wb = weight * b;
        sums[k] += weight;
        sums[k + 1] += wa;
        sums[k + 2] += wb;
        if (size == 3) return;
        sums[k + 3] += wa * a;
        sums[k + 4] += wa * b;
        sums[k + 5] += wb * b;
        if (size == 6) return;
        sums[k + 6] += wa * a * a;
        sums[k + 7] += wa * a * b;
        sums[k + 8] += wb * a * b;
        sums[k + 9] += wb * b * b;
    }

    /**
     * Fits a field to the third and fourth numbers of sorted particles, by least squares in each cell. Where they are
     * few, the mean square distance from an earlier field counts as one more particle, so even an empty cell has a fit.
     */
    public void fit(CellParticles particles, double[] earlier, double[] field) {
        double[] data = particles.data;
        Parallel.range(particles.start.length - 1, 128, (from, to) -> {
            double[] gram = new double[size * size];
            for (int c = from; c < to; c++) {
                int k = 2 * size * c;
                Arrays.fill(gram, 0);
                Arrays.fill(field, k, k + 2 * size, 0);
                for (int p = particles.stride * particles.start[c], end = particles.stride * particles.start[c + 1];
                        p < end;
                        p += particles.stride) {
                    double a = maps.xi(c, data[p], data[p + 1]), b = maps.eta(c, data[p], data[p + 1]);
                    add(field, k, data[p + 2], a, b);
                    add(field, k + size, data[p + 3], a, b);
                    addProducts(gram, a, b);
                }
                if (size == 6) completeQuadratic(gram);
                for (int i = 0; particles.count(c) < SAFE * size && i < size * size; i++) {
                    gram[i] += products[i];
                    for (int d = k; d < k + 2 * size; d += size)
                        field[d + i / size] += products[i] * earlier[d + i % size];
                }
                SmallSystems.factor(gram, size);
                SmallSystems.solve(gram, size, field, k);
                SmallSystems.solve(gram, size, field, k + size);
            }
        });
    }

    private void addProducts(double[] gram, double a, double b) {
        add(gram, 0, 1, a, b);
        if (size != 6) {
            add(gram, size, a, a, b);
            add(gram, 2 * size, b, a, b);
            if (size == 3) return;
            add(gram, 4 * size, a * b, a, b);
            for (int i = 0; i < 4; i++)
                add(gram, (6 + i) * size, (i < 3 ? a : b) * (i < 2 ? a : b) * (i < 1 ? a : b), a, b);
        }
        add(gram, 3 * size, a * a, a, b);
        add(gram, 5 * size, b * b, a, b);
    }

    /** The rows of 1, ξ² and η² hold all the sums; this copies them into the rest of the lower triangle. */
    private static void completeQuadratic(double[] gram) {
        gram[6] = gram[1];
        gram[7] = gram[3];
        gram[12] = gram[2];
        gram[13] = gram[4];
        gram[14] = gram[5];
        gram[24] = gram[4];
        gram[25] = gram[20];
        gram[26] = gram[31];
        gram[27] = gram[22];
        gram[28] = gram[23];
    }
}
