package eddy.methods.pressuremesh;

import eddy.core.internal.Parallel;
import eddy.flow.Flow;
import eddy.flow.kit.BoundarySites;
import eddy.flow.kit.Variables;
import eddy.mesh.Faces;
import eddy.mesh.Mesh;
import java.util.Arrays;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What is fixed: the mesh's geometry, the stencils, the conditions at the boundary particles, and a fit for each
 * thread.
 */
final class Layout {
    /** The length of the pieces of a loop. */
    static final int GRAIN = 128;

    final Mesh mesh;
    final int cells;
    final double[] centres, extents;
    /** The boundary faces; each has a particle in its middle. */
    final int[] boundary;
    /** Each face's middle and its area vector, as x and y. */
    final double[] middles, normals;
    /** How far each boundary face is from its cell's centroid. */
    final double[] depths;

    final Variables variables;
    /** For each variable, its conditions at the boundary particles. */
    final BoundarySites[] sites;

    final Stencils.Three stencils;
    private final @Nullable Fit[] fits = new Fit[Parallel.workers()];

    Layout(Flow flow, Mesh mesh) {
        this.mesh = mesh;
        cells = mesh.cellCount();
        centres = mesh.cellCentres();
        boundary = mesh.boundary();
        Faces faces = mesh.faces();
        extents = IntStream.range(0, 2 * cells)
                .mapToDouble(i -> {
                    var range = IntStream.range(0, mesh.shape(i / 2).vertexCount())
                            .mapToDouble(v -> mesh.node(i / 2, v, i % 2))
                            .summaryStatistics();
                    return range.getMax() - range.getMin();
                })
                .toArray();
        middles = IntStream.range(0, 2 * faces.count())
                .mapToDouble(i -> faces.centre(i / 2).get(i % 2))
                .toArray();
        normals = IntStream.range(0, 2 * faces.count())
                .mapToDouble(i -> faces.areaVector(i / 2).get(i % 2))
                .toArray();
        variables = Variables.of(flow);
        sites = new BoundarySites[variables.count()];
        Arrays.setAll(
                sites,
                v -> BoundarySites.inOrder(
                        mesh,
                        variables.get(v).conditions(),
                        boundary,
                        b -> new BoundarySites.Site(cellOf(b), faces.centre(boundary[b]))));
        depths = IntStream.range(0, boundary.length)
                .mapToDouble(b -> depth(b, centres[3 * cellOf(b)], centres[3 * cellOf(b) + 1]))
                .toArray();
        stencils = Stencils.of(mesh);
    }

    int cellOf(int b) {
        return mesh.faces().cell(boundary[b], 0);
    }

    double normal(int b, int axis) {
        return sites[0].normal(b, axis);
    }

    double middle(int b, int axis) {
        return middles[2 * boundary[b] + axis];
    }

    /** How far a point is inside a boundary face. */
    double depth(int b, double x, double y) {
        return (middle(b, 0) - x) * normal(b, 0) + (middle(b, 1) - y) * normal(b, 1);
    }

    /** What a variable's condition gives at a boundary particle. */
    double given(int variable, int b, double time) {
        return sites[variable].value(b, variables.get(variable).component(), time);
    }

    /** A piece of a loop, with a fit at hand. */
    interface Piece {
        void run(Fit fit, int from, int to);
    }

    /** Runs the pieces of a loop on all cores. */
    void forPieces(int count, Piece body) {
        Parallel.tasks((count + GRAIN - 1) / GRAIN, body.getClass(), (task, worker) -> {
            Fit fit = fits[worker];
            if (fit == null) fits[worker] = fit = new Fit(stencils, extents);
            body.run(fit, task * GRAIN, Math.min(count, (task + 1) * GRAIN));
        });
    }

    /** The same index by index. */
    void forEach(int count, ObjIntConsumer<Fit> body) {
        forPieces(count, (fit, from, to) -> {
            for (int i = from; i < to; i++) body.accept(fit, i);
        });
    }
}
