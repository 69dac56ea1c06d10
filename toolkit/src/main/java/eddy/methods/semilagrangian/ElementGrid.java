package eddy.methods.semilagrangian;

import eddy.core.Vector;
import eddy.core.internal.Require;
import eddy.expr.Formula;
import eddy.fem.Field;
import eddy.fem.Space;
import eddy.mesh.Domain;
import eddy.mesh.Quadrature;
import eddy.mesh.Shape;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Equal elements of an interval or a rectangle. Elements, and the nodes in each, count along x first. A slot is a point of a
 * face as one element sees it; an element's slots run over its left, right, bottom and top faces.
 */
final class ElementGrid {
    final NodalBasis basis;
    final int dimension;
    final int elements;
    /** Nodes in an element, points on a face, and slots of an element. */
    final int size;

    final int perFace;
    final int slots;
    final double[] width = {1, 1};
    /** x and y of the nodes and of the slots. Both sides of a periodic face have the same. */
    final double[][] nodes;

    final double[][] facePoints;
    /** The neighbour's slot at the same point, or -1 on the boundary. */
    final int[] across;
    /** The quadrature weights of an element's nodes, which add up to 1. */
    final double[] weights;

    private final Domain domain;
    private final int[] counts;
    private final double[] lower;
    private @Nullable Space space;

    ElementGrid(Domain domain, int resolution, NodalBasis basis) {
        this.domain = domain;
        this.basis = basis;
        dimension = domain.dimension();
        counts = domain.counts(resolution);
        lower = new double[] {domain.lower().x(), domain.lower().y()};
        perFace = dimension == 1 ? 1 : basis.size;
        size = perFace * basis.size;
        slots = 2 * dimension * perFace;
        Require.length(
                "A grid of " + Arrays.toString(counts) + " elements",
                (double) counts[0] * (dimension == 1 ? 1 : counts[1]) * (size + slots),
                100);
        elements = counts[0] * (dimension == 1 ? 1 : counts[1]);
        nodes = new double[2][elements * size];
        facePoints = new double[2][elements * slots];
        across = new int[elements * slots];
        weights = new double[size];
        for (int i = 0; i < size; i++)
            weights[i] = basis.weights[i % basis.size] * (dimension == 1 ? 1 : basis.weights[i / basis.size]);
        for (int d = 0; d < dimension; d++) width[d] = domain.length(d) / counts[d];
        for (int e = 0; e < elements; e++) place(e);
    }

    private void place(int e) {
        int[] at = {e % counts[0], e / counts[0]};
        for (int d = 0; d < dimension; d++)
            for (int i = 0; i < size; i++) nodes[d][e * size + i] = lower[d] + width[d] * (at[d] + reference(i, d));
        for (int s = 0; s < slots; s++) {
            int axis = axis(s);
            int beyond = at[axis] + 2 * end(s) - 1;
            int wrapped = Math.floorMod(beyond, counts[axis]);
            int neighbour = e + (wrapped - at[axis]) * (axis == 0 ? 1 : counts[0]);
            boolean joined = wrapped == beyond || domain.isPeriodic(axis);
            across[e * slots + s] = joined ? neighbour * slots + s + (1 - 2 * end(s)) * perFace : -1;
            for (int d = 0; d < dimension; d++)
                facePoints[d][e * slots + s] = lower[d]
                        + width[d] * (d == axis && joined && end(s) == 1 ? wrapped : at[d] + slotReference(s, d));
        }
    }

    /** The direction that is normal to the face of one of an element's slots. */
    int axis(int slot) {
        return slot / (2 * perFace);
    }

    /** 0 on the lower face and 1 on the upper. */
    int end(int slot) {
        return slot / perFace % 2;
    }

    /** The distance in the array between neighbouring nodes along a direction. */
    int stride(int axis) {
        return axis == 0 ? 1 : basis.size;
    }

    /** The first node of the k-th line along a direction. */
    int line(int axis, int k) {
        return axis == 0 ? k * basis.size : k;
    }

    double reference(int node, int axis) {
        return basis.nodes[axis == 0 ? node % basis.size : node / basis.size];
    }

    double slotReference(int slot, int axis) {
        return axis == axis(slot) ? end(slot) : basis.nodes[slot % perFace];
    }

    /** A coordinate brought back into the domain, outside of which a computed velocity does not exist. */
    double inside(int axis, double x) {
        if (axis >= dimension) return 0;
        double length = width[axis] * counts[axis];
        double part = (x - lower[axis]) / length;
        if (part >= 0 && part <= 1) return x;
        return lower[axis] + length * (domain.isPeriodic(axis) ? part - Math.floor(part) : part < 0 ? 0 : 1);
    }

    double[] sample(Formula f) {
        double[] values = new double[elements * size];
        for (int i = 0; i < values.length; i++) values[i] = f.value(0, nodes[0][i], nodes[1][i], 0, 0);
        return values;
    }

    /** The values after one matrix has been applied along each direction of each element. */
    double[] transformed(double[][] matrix, double[] values) {
        double[] in = values;
        for (int d = 0; d < dimension; d++) {
            double[] out = new double[values.length];
            for (int first = 0; first < values.length; first += size)
                for (int k = 0; k < perFace; k++)
                    NodalBasis.apply(matrix, in, first + line(d, k), out, first + line(d, k), stride(d));
            in = out;
        }
        return in;
    }

    /** The same polynomials as a discontinuous field, whose unknowns are the values at the Gauss-Legendre points. */
    Field field(double[] values) {
        if (space == null) {
            Vector upper = domain.upper();
            Domain even = dimension == 1
                    ? Domain.interval(lower[0], upper.x())
                    : Domain.rectangle(lower[0], lower[1], upper.x(), upper.y());
            for (int d = 0; d < dimension; d++)
                if (domain.isPeriodic(d)) even = even.periodic("xy".substring(d, d + 1));
            space = Space.discontinuous(even.mesh(Shape.of(dimension, 1 << dimension), counts), basis.size - 1);
        }
        double[] atGauss = transformed(
                Arrays.stream(Quadrature.gauss(basis.size).points())
                        .map(p -> basis.at(p[0]))
                        .toArray(double[][]::new),
                values);
        double[] unknowns = new double[atGauss.length];
        for (int e = 0; e < elements; e++) {
            int[] own = space.unknowns(e);
            for (int i = 0; i < size; i++) unknowns[own[i]] = atGauss[e * size + i];
        }
        return space.field(unknowns);
    }
}
