package eddy.methods.pressuremesh;

import eddy.fem.FiniteVolumes;
import eddy.flow.Condition;
import eddy.flow.kit.PressurePoisson;
import eddy.linalg.SparseMatrix;
import eddy.mesh.Faces;
import java.util.Arrays;
import java.util.stream.IntStream;

/** The Poisson equation (20) on the cells. Its matrix is factored once. */
final class Pressure {
    /** The centroids and the middles of the open faces, with the pressure there. */
    final Points points;

    final SparseMatrix[] gradient;
    private final Layout layout;
    private final int[] open, interior;
    private final SparseMatrix fromOpenings;
    private final PressurePoisson poisson;
    private final double[] fluxes, right, inside, outside;

    Pressure(Layout layout) {
        this.layout = layout;
        int n = layout.cells;
        interior = layout.mesh.faces().interior();
        open = IntStream.range(0, layout.boundary.length)
                .filter(b -> layout.sites[0].has(b, Condition.Kind.PRESSURE))
                .toArray();
        points = new Points(n + layout.boundary.length, 1);
        for (int g = 0; g < points.start.length - 1; g++)
            points.start[g + 1] = points.start[g] + (g < n || Arrays.binarySearch(open, g - n) >= 0 ? 1 : 0);
        points.reserve();
        for (int i = 0; i < points.count(); i++) {
            points.x[i] = i < n ? layout.centres[3 * i] : layout.middle(open[i - n], 0);
            points.y[i] = i < n ? layout.centres[3 * i + 1] : layout.middle(open[i - n], 1);
        }
        FiniteVolumes volumes = FiniteVolumes.on(
                layout.mesh, Arrays.stream(open).map(b -> layout.boundary[b]).toArray());
        gradient = new SparseMatrix[] {volumes.gradient(0), volumes.gradient(1)};
        fromOpenings = volumes.laplacian();
        int[] own = IntStream.range(0, n).toArray();
        poisson = PressurePoisson.of(layout.mesh, fromOpenings.select(own, own).times(-1), layout.mesh.cellMeasures());
        fluxes = new double[layout.mesh.faces().count()];
        right = new double[n];
        inside = new double[n];
        outside = new double[points.count()];
    }

    /** The flux of the particles' velocity through some of the interior faces. */
    private void interpolateFluxes(Points particles, Fit fit, int from, int to) {
        Faces faces = layout.mesh.faces();
        FitBatch batch = fit.batch;
        if (batch != null) {
            for (int i = from; i < to; i++) {
                int f = interior[i];
                batch.addVelocity(i - from, layout, f, particles, faces.cell(f, 0), faces.cell(f, 1));
            }
            batch.solveValues(to - from);
            batch.limitAmplification();
        }
        for (int i = from; i < to; i++) {
            int f = interior[i];
            if (batch != null && !batch.hasFailed(i - from)) {
                fluxes[f] = batch.coefficients[0][i - from];
                continue;
            }
            fit.onFace(
                    particles, f, faces.cell(f, 0), faces.cell(f, 1), layout.middles[2 * f], layout.middles[2 * f + 1]);
            fluxes[f] = fit.of(particles.values[0]) * layout.normals[2 * f]
                    + fit.of(particles.values[1]) * layout.normals[2 * f + 1];
        }
    }

    /** Finds the pressure that frees the particles' velocity of divergence over a step. */
    void solve(Points particles, double time, double dt) {
        Faces faces = layout.mesh.faces();
        double[] u = particles.values[0], v = particles.values[1], normals = layout.normals;
        layout.forPieces(interior.length, (fit, from, to) -> interpolateFluxes(particles, fit, from, to));
        for (int b = 0, i = particles.start[layout.cells]; b < layout.boundary.length; b++, i++)
            fluxes[layout.boundary[b]] =
                    u[i] * normals[2 * layout.boundary[b]] + v[i] * normals[2 * layout.boundary[b] + 1];
        Arrays.fill(right, 0);
        if (open.length > 0) {
            for (int k = 0; k < open.length; k++)
                points.values[0][layout.cells + k] = outside[layout.cells + k] = layout.given(0, open[k], time);
            fromOpenings.apply(outside, right);
        }
        for (int f = 0; f < fluxes.length; f++) {
            right[faces.cell(f, 0)] -= fluxes[f] / dt;
            if (!faces.isBoundary(f)) right[faces.cell(f, 1)] += fluxes[f] / dt;
        }
        poisson.solve(right, inside);
        System.arraycopy(inside, 0, points.values[0], 0, inside.length);
    }
}
