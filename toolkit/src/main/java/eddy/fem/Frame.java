package eddy.fem;

import eddy.core.Vector;
import eddy.expr.internal.Lanes;
import eddy.mesh.Mesh;
import eddy.mesh.Shape;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Geometry and basis functions at one reference point of a batch of cells of one shape. Each quantity is an array with a
 * lane for each cell, so that all arithmetic is in long simple loops. Use one for each thread.
 */
final class Frame {
    private static final Element LINEAR = Element.lagrange(1);
    private static final Element QUADRATIC = Element.lagrange(2);

    final Mesh mesh;
    final int dimension;
    final int capacity;
    final int[] cells;
    final double[][] x;
    /** ∂x_i/∂ξ_j at 3i + j. */
    final double[][] jacobian;
    /** ∂ξ_i/∂x_j at 3i + j. */
    final double[][] inverse;

    final double[] determinant;
    final double[] reference = new double[3];
    Shape shape = Shape.POINT;
    int count;
    boolean affine;
    /** These count loads and moves, so that what was derived from the frame can tell when it is stale. */
    long loads;

    long moves;

    private final double[][] nodes;
    private final double[] scratch;
    private final IdentityHashMap<Basis, BasisValues> bases = new IdentityHashMap<>();
    private @Nullable BasisValues geometry;
    private boolean mapped;

    Frame(Mesh mesh, int capacity) {
        this.mesh = mesh;
        this.capacity = capacity;
        dimension = mesh.dimension();
        cells = new int[capacity];
        x = new double[3][capacity];
        jacobian = new double[9][capacity];
        inverse = new double[9][capacity];
        determinant = new double[capacity];
        scratch = new double[capacity];
        nodes = new double[dimension == 3 ? 81 : 27][capacity];
    }

    void load(int[] source, int from, int n) {
        System.arraycopy(source, from, cells, 0, n);
        count = n;
        shape = mesh.shape(cells[0]);
        boolean curved = anyCurved();
        affine = !curved && shape.isSimplex();
        geometry = values((curved ? QUADRATIC : LINEAR).on(shape));
        for (int k = 0; k < geometry.basis.size; k++)
            mesh.nodes(cells, n, k, nodes[3 * k], nodes[3 * k + 1], nodes[3 * k + 2]);
        mapped = false;
        loads++;
    }

    private boolean anyCurved() {
        for (int lane = 0; lane < count; lane++) if (mesh.isCurved(cells[lane])) return true;
        return false;
    }

    void moveTo(double[] point) {
        System.arraycopy(point, 0, reference, 0, 3);
        moves++;
        for (int i = 0; i < dimension; i++) position(0, i, x[i]);
        if (mapped && affine) return;
        mapped = true;
        for (int i = 0; i < dimension; i++) for (int j = 0; j < dimension; j++) position(1 + j, i, jacobian[3 * i + j]);
        invert();
    }

    /** A reference derivative of a physical coordinate. */
    void position(int derivative, int axis, double[] out) {
        double[] weights = Objects.requireNonNull(geometry).onReference(derivative);
        Lanes.scale(out, weights[0], nodes[axis], count);
        for (int k = 1; k < weights.length; k++)
            if (weights[k] != 0) Lanes.combine(out, out, weights[k], nodes[3 * k + axis], count);
    }

    private void invert() {
        int n = count;
        if (dimension == 1) {
            Arrays.fill(inverse[0], 0, n, 1);
        } else if (dimension == 2) {
            for (int i = 0; i < 2; i++)
                for (int j = 0; j < 2; j++)
                    Lanes.scale(inverse[3 * i + j], i == j ? 1 : -1, jacobian[3 * (1 - j) + 1 - i], n);
        } else {
            for (int k = 0; k < 9; k++) {
                int a = (k + 1) % 3 * 3, b = (k + 2) % 3 * 3, c = (k / 3 + 1) % 3, d = (k / 3 + 2) % 3;
                Lanes.multiply(inverse[k], jacobian[a + c], jacobian[b + d], n);
                Lanes.multiply(scratch, jacobian[a + d], jacobian[b + c], n);
                Lanes.combine(inverse[k], inverse[k], -1, scratch, n);
            }
        }
        Lanes.multiply(determinant, inverse[0], jacobian[0], n);
        for (int j = 1; j < dimension; j++) Lanes.addProduct(determinant, inverse[j], jacobian[3 * j], n);
        for (int i = 0; i < dimension; i++)
            for (int j = 0; j < dimension; j++) Lanes.divide(inverse[3 * i + j], inverse[3 * i + j], determinant, n);
    }

    BasisValues values(Basis basis) {
        BasisValues values = bases.get(basis);
        if (values == null) {
            values = new BasisValues(this, basis);
            bases.put(basis, values);
        }
        return values;
    }

    void longestEdges(double[] out) {
        Arrays.fill(out, 0, count, 0);
        for (int[] edge : shape.sharedEntities(1)) {
            for (int lane = 0; lane < count; lane++) {
                double square = 0;
                for (int d = 0; d < dimension; d++) {
                    double difference = nodes[3 * edge[0] + d][lane] - nodes[3 * edge[1] + d][lane];
                    square += difference * difference;
                }
                out[lane] = Math.max(out[lane], Math.sqrt(square));
            }
        }
    }

    Vector point(int lane) {
        return new Vector(x[0][lane], x[1][lane], x[2][lane]);
    }
}
