package eddy.methods.lowmach;

import static eddy.expr.Formulas.dot;
import static eddy.expr.Formulas.formula;
import static eddy.expr.Formulas.grad;

import eddy.core.internal.IntList;
import eddy.expr.Formula;
import eddy.fem.Form;
import eddy.fem.Space;
import eddy.flow.Flow;
import eddy.flow.kit.BoundarySites;
import eddy.flow.kit.PressurePoisson;
import eddy.linalg.SparseMatrix;
import eddy.linalg.Vectors;
import eddy.mesh.Mesh;
import java.util.stream.IntStream;

/**
 * Adds the potential flow that a sudden start sets up. The method's own projection changes only the velocity's
 * normal part on each face. From rest it would leave noise as large as the flow, which on coarse cells viscosity
 * takes long to remove.
 */
final class ImpulsiveStart {
    private ImpulsiveStart() {}

    /** Changes a velocity that is the initial one but for the boundary's values. */
    static void apply(Flow flow, Diamonds grid, Walls walls, double[] u) {
        Mesh mesh = grid.mesh;
        Space linear = Space.lagrange(mesh, 1);
        Formula turn = formula(grid.axisymmetric ? "2*pi*x" : "1");
        double[] initial = grid.space.vector().interpolate(flow.initial()).values();
        double[] fluxes = IntStream.range(0, grid.size)
                .mapToDouble(i -> grid.across(i, initial))
                .toArray();
        double[] source = new double[linear.size()];
        for (int c = 0; c < grid.cells; c++) {
            int[] vertices = linear.unknowns(c);
            for (int vertex : vertices) source[vertex] += grid.outflow(c, fluxes) / vertices.length;
        }
        BoundarySites sites = BoundarySites.of(mesh, flow.conditions(), BoundarySites.vertices(linear, 1));
        IntList openings = new IntList();
        for (int site = 0; site < sites.count(); site++) {
            int face = sites.face(site), i = grid.ofFace[face];
            if (!walls.closed[i]) openings.add(sites.unknown(site));
            else if (grid.isBoundary(i))
                source[sites.unknown(site)] += (grid.across(i, u) - fluxes[i])
                        * sites.measure(site)
                        / mesh.faces().measure(face);
        }
        // Initial data that fit the boundary leave only an error of quadrature.
        if (Vectors.maxNorm(source) <= 1e-4 * Vectors.maxNorm(fluxes)) return;
        SparseMatrix laplacian = Form.of(
                        dot(grad(linear.trial()), grad(linear.test())).times(turn))
                .matrix();
        double[] potential = new double[source.length];
        PressurePoisson.of(mesh, laplacian, Form.of(linear.test().times(turn)).vector(), openings.toArray())
                .solve(source, potential);
        double[] change =
                grid.space.vector().interpolate(grad(linear.field(potential))).values();
        walls.clear(change);
        Vectors.add(u, 1, change);
    }
}
