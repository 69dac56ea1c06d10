package eddy.fem;

import eddy.core.EddyException;
import eddy.core.internal.Buckets;
import eddy.expr.Formula;
import eddy.linalg.Preconditioner;
import eddy.linalg.RowBuilder;
import eddy.linalg.SparseMatrix;
import eddy.mesh.Entities;
import eddy.mesh.Faces;
import eddy.mesh.Shape;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** An assembled equation. The rows and columns of the unknowns that Dirichlet conditions fix are the identity's. */
public record LinearSystem(Space space, SparseMatrix matrix, double[] rightSide, boolean[] fixed) {
    /** The unknowns that are neither given nor hanging. */
    public int[] free() {
        HangingNodes nodes = space.mesh().hasHangingNodes() ? new HangingNodes(space, fixed) : null;
        return IntStream.range(0, fixed.length)
                .filter(i -> !fixed[i] && (nodes == null || !nodes.hangs(i)))
                .toArray();
    }

    /** Algebraic multigrid for a scalar space of any degree. Its first coarse level is the mesh's continuous linear functions. */
    public Preconditioner multigrid() {
        if (space.componentCount() > 1)
            throw new EddyException("Multigrid is for scalar spaces, not for a " + space + ". Use Solver.direct().");
        SparseMatrix linear = linearFunctions(space, fixed);
        return linear == null ? Preconditioner.multigrid() : Preconditioner.multigrid(linear);
    }

    /**
     * A block preconditioner for GMRES on Stokes's or the linearised Navier-Stokes equations. The space's parts are a
     * continuous velocity, a pressure and any continuous scalars, in this order.
     */
    public Preconditioner saddlePoint() {
        return new FlowBlocks(space, fixed)::of;
    }

    /** The mesh's continuous linear functions in a scalar space, as columns; null unless they are a coarser level. */
    static @Nullable SparseMatrix linearFunctions(Space space, boolean[] fixed) {
        DofMap fine = space.map(0);
        Element linear = Element.lagrange(1);
        if (fine.element.equals(linear) || fine.degree() == 0) return null;
        Entities coarse = fine.mesh.entities(0);
        double[][][] local = new double[Shape.values().length][][];
        for (Shape shape : fine.mesh.shapes())
            local[shape.ordinal()] = embedding(fine.element.on(shape), linear.basis(shape));
        boolean[] dropped = fixedVertices(fine, coarse, fixed);
        Buckets cellsOf = fine.cellsOf();
        return RowBuilder.build(fine.size, coarse.count(), (dof, row) -> {
            if (fixed[dof]) return;
            int cell = cellsOf.items()[cellsOf.start()[dof]];
            int place = fine.start[cell];
            while (fine.dofs[place] != dof) place++;
            double[] weights = local[fine.mesh.shape(cell).ordinal()][place - fine.start[cell]];
            for (int v = 0; v < weights.length; v++) {
                int vertex = coarse.of(cell, v);
                if (Math.abs(weights[v]) > 1e-12 && !dropped[vertex]) row.add(vertex, fine.sign(place) * weights[v]);
            }
        });
    }

    /** Each functional's value of each linear function. */
    private static double[][] embedding(Basis basis, List<Formula> linear) {
        return basis.functionals.stream()
                .map(functional -> linear.stream()
                        .mapToDouble(f -> Basis.apply(functional, f))
                        .toArray())
                .toArray(double[][]::new);
    }

    /** The vertices of the boundary faces whose unknowns are all fixed. */
    private static boolean[] fixedVertices(DofMap fine, Entities coarse, boolean[] fixed) {
        boolean[] dropped = new boolean[coarse.count()];
        Faces faces = fine.mesh.faces();
        for (int f : faces.boundary()) {
            int cell = faces.cell(f, 0);
            int[] own = fine.basis(cell).onFace(faces.local(f, 0));
            boolean all = own.length > 0;
            for (int i : own) all &= fixed[fine.dofs[fine.start[cell] + i]];
            for (int v : faces.corners(f, 0)) dropped[coarse.of(cell, v)] |= all;
        }
        return dropped;
    }

    @Override
    public String toString() {
        return "linear system with a " + matrix;
    }
}
