package eddy.fem.multigrid;

import eddy.core.EddyException;
import eddy.core.internal.Buckets;
import eddy.core.internal.IntList;
import eddy.expr.Formula;
import eddy.fem.Space;
import eddy.linalg.RowBuilder;
import eddy.linalg.SparseMatrix;
import eddy.mesh.Mesh;
import eddy.mesh.Quadrature;
import eddy.mesh.Shape;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/** The canonical transfer to a refined mesh: each fine functional is applied to the coarse function. */
final class Prolongation {
    private Prolongation() {}

    /** An unknown that several cells share takes the mean of their values. Masked rows and columns stay empty. */
    static SparseMatrix of(Space coarse, Space fine, boolean[] coarseMask, boolean[] fineMask) {
        check(coarse, fine);
        Mesh mesh = fine.mesh();
        int parents = coarse.mesh().cellCount();
        int others = (1 << mesh.dimension()) - 1;
        double[][][][] local = new double[Shape.values().length][][][];
        for (Shape shape : mesh.shapes())
            local[shape.ordinal()] = Arrays.stream(shape.children())
                    .map(corners -> local(fine, shape, corners))
                    .toArray(double[][][]::new);
        int[][] from = IntStream.range(0, parents).mapToObj(coarse::unknowns).toArray(int[][]::new);
        double[][] fromSigns =
                IntStream.range(0, parents).mapToObj(coarse::signs).toArray(double[][]::new);
        // One place for each unknown of each fine cell.
        IntList unknowns = new IntList();
        IntList cells = new IntList();
        BitSet flipped = new BitSet();
        int[] first = new int[mesh.cellCount()];
        for (int c = 0; c < first.length; c++) {
            first[c] = unknowns.size();
            int[] own = fine.unknowns(c);
            double[] signs = fine.signs(c);
            for (int i = 0; i < own.length; i++) {
                if (signs[i] < 0) flipped.set(unknowns.size());
                unknowns.add(own[i]);
                cells.add(c);
            }
        }
        Buckets places = Buckets.of(fine.size(), unknowns.toArray());
        return RowBuilder.build(fine.size(), coarse.size(), (i, row) -> {
            if (fineMask[i]) return;
            int shares = places.start()[i + 1] - places.start()[i];
            for (int k = places.start()[i]; k < places.start()[i + 1]; k++) {
                int place = places.items()[k];
                int c = cells.get(place);
                int parent = c < parents ? c : (c - parents) / others;
                double[] weights =
                        local[mesh.shape(c).ordinal()][c < parents ? 0 : (c - parents) % others + 1][place - first[c]];
                double factor = (flipped.get(place) ? -1.0 : 1.0) / shares;
                for (int j = 0; j < weights.length; j++)
                    if (Math.abs(weights[j]) > 1e-12 && !coarseMask[from[parent][j]])
                        row.add(from[parent][j], factor * fromSigns[parent][j] * weights[j]);
            }
        });
    }

    /** Each functional of a child applied to each basis function of its parent. */
    private static double[][] local(Space space, Shape shape, int[] corners) {
        int size = IntStream.range(0, space.componentCount())
                .map(c -> space.element(c).functionals(shape).size())
                .sum();
        double[][] weights = new double[size][size];
        int offset = 0;
        for (int c = 0; c < space.componentCount(); c++) {
            List<Formula> basis = space.element(c).basis(shape);
            for (int i = 0; i < basis.size(); i++) {
                Quadrature functional = space.element(c).functionals(shape).get(i);
                for (int q = 0; q < functional.size(); q++) {
                    double[] point = shape.embed(corners, functional.points()[q], shape.dimension());
                    for (int j = 0; j < basis.size(); j++)
                        weights[offset + i][offset + j] +=
                                functional.weights()[q] * basis.get(j).at(point);
                }
            }
            offset += basis.size();
        }
        return weights;
    }

    private static void check(Space coarse, Space fine) {
        Mesh parent = coarse.mesh();
        boolean nested = fine.mesh().cellCount() == parent.cellCount() << parent.dimension()
                && IntStream.range(0, parent.cellCount())
                        .allMatch(c -> fine.mesh().vertexOf(c, 0) == parent.vertexOf(c, 0)
                                && fine.mesh().vertexOf(c, 1) >= parent.vertexCount());
        if (!nested)
            throw new EddyException(
                    "The mesh of " + fine.mesh().cellCount() + " cells is not the refinement of the one of "
                            + parent.cellCount()
                            + ". List the coarsest level first, and make each next one with refined(); its vertices may then be moved.");
        if (coarse.componentCount() != fine.componentCount()
                || IntStream.range(0, fine.componentCount())
                        .anyMatch(c ->
                                !fine.element(c).name().equals(coarse.element(c).name())))
            throw new EddyException(
                    "All levels need the same elements, but one has a " + coarse + " and the next a " + fine + ".");
    }
}
