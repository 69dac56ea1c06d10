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

    /** The number of polynomials. */
    public final int size;

    public final TriangleMaps maps;
    /** The cell beyond each face, or the cell itself at a boundary and a periodic face. */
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
                neighbours[3 * c + k] = faces.isBoundary(f) || faces.shift(f).norm() > 0 ? c : faces.beyond(c, k);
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

    /** The cell beyond a side, or the cell itself where only a {@link CellWalk} knows the way. */
    public int beyondOrSelf(int c, int side) {
        return neighbours[3 * c + side];
    }

    /** A component of a field at a point, by a cell's polynomial. */
    public double value(double[] field, int component, int c, double x, double y) {
        return at(field, component, c, maps.xi(c, x, y), maps.eta(c, x, y));
    }

    /** The same at reference coordinates. */
    public double at(double[] field, int component, int c, double a, double b) {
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
                int first = particles.stride * particles.start[c], end = particles.stride * particles.start[c + 1];
                if (size == 6) sumQuadratic(c, data, first, end, particles.stride, gram, field);
                else sum(c, data, first, end, particles.stride, gram, field);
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

    /** Writes the matrix of a cell's normal equations, and their right-hand sides into the field. */
    private void sum(int c, double[] data, int first, int end, int stride, double[] gram, double[] field) {
        int k = 2 * size * c;
        Arrays.fill(gram, 0);
        Arrays.fill(field, k, k + 2 * size, 0);
        for (int p = first; p < end; p += stride) {
            double a = maps.xi(c, data[p], data[p + 1]), b = maps.eta(c, data[p], data[p + 1]);
            add(field, k, data[p + 2], a, b);
            add(field, k + size, data[p + 3], a, b);
            add(gram, 0, 1, a, b);
            add(gram, size, a, a, b);
            add(gram, 2 * size, b, a, b);
            if (size == 3) continue;
            add(gram, 3 * size, a * a, a, b);
            add(gram, 4 * size, a * b, a, b);
            add(gram, 5 * size, b * b, a, b);
            for (int i = 0; i < 4; i++)
                add(gram, (6 + i) * size, (i < 3 ? a : b) * (i < 2 ? a : b) * (i < 1 ? a : b), a, b);
        }
    }

    /** The same for degree 2, with the sums in registers: sIJ is that of ξ^I η^J, and uIJ has a component too. */
    private void sumQuadratic(int c, double[] data, int first, int end, int stride, double[] gram, double[] field) {
        double s10 = 0, s01 = 0, s20 = 0, s11 = 0, s02 = 0, s30 = 0, s21 = 0, s12 = 0, s03 = 0;
        double s40 = 0, s31 = 0, s22 = 0, s13 = 0, s04 = 0;
        for (int p = first; p < end; p += stride) {
            double a = maps.xi(c, data[p], data[p + 1]), b = maps.eta(c, data[p], data[p + 1]);
            double aa = a * a, ab = a * b, bb = b * b;
            s10 += a;
            s01 += b;
            s20 += aa;
            s11 += ab;
            s02 += bb;
            s30 += aa * a;
            s21 += aa * b;
            s12 += bb * a;
            s03 += bb * b;
            s40 += aa * aa;
            s31 += aa * ab;
            s22 += aa * bb;
            s13 += ab * bb;
            s04 += bb * bb;
        }
        put(gram, 0, (double) (end - first) / stride, s10, s01, s20, s11, s02);
        put(gram, 6, s10, s20, s11, s30, s21, s12);
        put(gram, 12, s01, s11, s02, s21, s12, s03);
        put(gram, 18, s20, s30, s21, s40, s31, s22);
        put(gram, 24, s11, s21, s12, s31, s22, s13);
        put(gram, 30, s02, s12, s03, s22, s13, s04);
        for (int component = 0; component < 2; component++) {
            double u00 = 0, u10 = 0, u01 = 0, u20 = 0, u11 = 0, u02 = 0;
            for (int p = first; p < end; p += stride) {
                double a = maps.xi(c, data[p], data[p + 1]), b = maps.eta(c, data[p], data[p + 1]);
                double u = data[p + 2 + component], ua = u * a, ub = u * b;
                u00 += u;
                u10 += ua;
                u01 += ub;
                u20 += ua * a;
                u11 += ua * b;
                u02 += ub * b;
            }
            put(field, 6 * (2 * c + component), u00, u10, u01, u20, u11, u02);
        }
    }

    private static void put(double[] row, int k, double one, double a, double b, double aa, double ab, double bb) {
        row[k] = one;
        row[k + 1] = a;
        row[k + 2] = b;
        row[k + 3] = aa;
        row[k + 4] = ab;
        row[k + 5] = bb;
    }
}
