package eddy.fem;

import eddy.core.EddyException;
import eddy.core.Vector;
import eddy.expr.Formula;
import eddy.linalg.RowBuilder;
import eddy.linalg.SparseMatrix;
import eddy.linalg.Vectors;
import eddy.mesh.Faces;
import eddy.mesh.Mesh;
import eddy.mesh.Quadrature;
import eddy.mesh.Shape;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Keeps a space continuous where a fine face lies in a coarse one. P gives the fine face's unknowns the values of the coarse
 * cell's function. A system A x = b becomes (Pᵀ A P + Cᵀ C) x = Pᵀ b, where C is a multiple of I - P: it stays symmetric, and
 * its solution has x = P x exactly.
 */
final class HangingNodes {
    private final BitSet hangs = new BitSet();
    private final SparseMatrix spread;
    private final SparseMatrix gather;
    /** Cᵀ C, without the rows of C whose unknowns are given. */
    private final SparseMatrix ties;

    HangingNodes(Space space, boolean[] fixed) {
        SparseMatrix.Builder p = SparseMatrix.builder(space.size(), space.size());
        int[] pairs = space.mesh().faces().hanging();
        for (int c = 0; c < space.componentCount(); c++)
            for (int k = 0; k < pairs.length; k += 2)
                constrain(space.map(c), space.offset(c), pairs[k], pairs[k + 1], p);
        for (int i = hangs.nextClearBit(0); i < space.size(); i = hangs.nextClearBit(i + 1)) p.add(i, i, 1);
        spread = p.build();
        gather = spread.transpose();
        SparseMatrix c = RowBuilder.build(space.size(), space.size(), (i, row) -> {
            if (!hangs.get(i) || fixed[i]) return;
            row.add(i, 1);
            row.add(-1, spread, i);
        });
        // A given unknown needs a place on the diagonal.
        ties = c.transpose().times(c).plus(1, SparseMatrix.diagonal(new double[space.size()]));
    }

    private void constrain(DofMap map, int offset, int fineFace, int coarseFace, SparseMatrix.Builder p) {
        Mesh mesh = map.mesh;
        Faces faces = mesh.faces();
        int fine = faces.cell(fineFace, 0);
        int coarse = faces.cell(coarseFace, 0);
        int[] corners = faces.corners(fineFace, 0);
        List<Formula> hats = Element.lagrange(1).basis(mesh.shape(fine));
        List<Formula> functions = map.element.basis(mesh.shape(coarse));
        double[][] places = Arrays.stream(corners)
                .mapToObj(v -> mesh.shape(coarse)
                        .sharedNodes()[nearestNode(mesh, coarse, mesh.vertex(mesh.vertexOf(fine, v)))])
                .toArray(double[][]::new);
        for (int i : map.basis(fine).onFace(faces.local(fineFace, 0))) {
            int dof = map.dofs[map.start[fine] + i];
            Quadrature functional = map.basis(fine).functionals.get(i);
            if (functional.size() > 1)
                throw new EddyException("The element " + map.element
                        + " is not for a mesh with hanging nodes. Use Lagrange or discontinuous elements.");
            if (hangs.get(offset + dof)
                    || Arrays.stream(map.dofs, map.start[coarse], map.start[coarse + 1])
                            .anyMatch(d -> d == dof)) continue;
            hangs.set(offset + dof);
            double[] point = new double[3];
            for (int v = 0; v < corners.length; v++)
                Vectors.add(point, hats.get(corners[v]).at(functional.points()[0]), places[v]);
            for (int j = 0; j < functions.size(); j++) {
                double weight = functions.get(j).at(point);
                if (Math.abs(weight) > 1e-13) p.add(offset + dof, offset + map.dofs[map.start[coarse] + j], weight);
            }
        }
    }

    /** The node of a cell that lies at a place. */
    private static int nearestNode(Mesh mesh, int cell, Vector place) {
        return IntStream.range(0, mesh.shape(cell).sharedNodes().length)
                .boxed()
                .min(Comparator.comparingDouble(
                        n -> new Vector(mesh.node(cell, n, 0), mesh.node(cell, n, 1), mesh.node(cell, n, 2))
                                .minus(place)
                                .norm()))
                .orElseThrow();
    }

    /** In 3D a coarse cell may touch some faces along an edge only, whose halves are theirs. Gives such cells, with that edge's unknowns. */
    static List<Map.Entry<Integer, int[]>> coarseEdges(DofMap map, int[] chosen) {
        Mesh mesh = map.mesh;
        List<Map.Entry<Integer, int[]>> found = new ArrayList<>();
        if (mesh.dimension() < 3 || !mesh.hasHangingNodes()) return found;
        Set<Set<Integer>> edges = new HashSet<>();
        for (int f : chosen) {
            int[] v = mesh.faces().vertices(f);
            for (int k = 0; k < v.length; k++) edges.add(Set.of(v[k], v[(k + 1) % v.length]));
        }
        int[] pairs = mesh.faces().hanging();
        for (int k = 0; k < pairs.length; k += 2) {
            int cell = mesh.faces().cell(pairs[k + 1], 0);
            Shape shape = mesh.shape(cell);
            for (int middle : mesh.faces().vertices(pairs[k])) {
                int e = nearestNode(mesh, cell, mesh.vertex(middle)) - shape.vertexCount();
                if (e >= 0
                        && e < shape.entities(1).length
                        && Arrays.stream(shape.entities(1)[e])
                                .allMatch(end -> edges.contains(Set.of(middle, mesh.vertexOf(cell, end)))))
                    found.add(Map.entry(
                            cell,
                            IntStream.range(map.basis(cell).first[1][e], map.basis(cell).first[1][e + 1])
                                    .toArray()));
            }
        }
        return found;
    }

    boolean hangs(int unknown) {
        return hangs.get(unknown);
    }

    /** P x. */
    double[] continuous(double[] x) {
        return spread.times(x);
    }

    /** Changes b to Pᵀ b in place. */
    void restrict(double[] b) {
        System.arraycopy(gather.times(b), 0, b, 0, b.length);
    }

    /** Pᵀ A Q, for a matrix whose columns belong to another space, with Q in place of P. */
    SparseMatrix restrict(SparseMatrix a, HangingNodes columns) {
        return gather.times(a).times(columns.spread);
    }

    SparseMatrix restrict(SparseMatrix a) {
        double[] diagonal = a.diagonal();
        double scale =
                hangs.stream().mapToDouble(i -> Math.abs(diagonal[i])).max().orElse(0);
        return gather.times(a).times(spread).plus(scale > 0 ? scale : 1, ties);
    }
}
