package eddy.methods.pressuremesh;

import eddy.particles.internal.CellParticles;

/** Chooses the particles to remove after a step. */
final class Thinning {
    private Thinning() {}

    /** Marks sorted particles as removed: those that nearly touch the boundary, and those that crowd others. */
    static void apply(Layout layout, CellParticles particles, double alpha) {
        double[] data = particles.data;
        int[] cell = particles.cell, start = particles.start;
        int stride = particles.stride;
        for (int b = 0; b < layout.boundary.length; b++)
            for (int i = start[layout.cellOf(b)]; i < start[layout.cellOf(b) + 1]; i++)
                if (layout.depth(b, data[stride * i], data[stride * i + 1]) < layout.depths[b] / 2) cell[i] = -1;
        for (int c = 0; c < layout.cells; c++) {
            int nearest = -1;
            double least = Double.POSITIVE_INFINITY;
            for (int i = start[c]; i < start[c + 1]; i++) {
                if (cell[i] < 0) continue;
                if (alpha > 0) {
                    if (isCrowded(layout, particles, i, alpha)) cell[i] = -1;
                    continue;
                }
                double distance = squared(
                        data[stride * i] - layout.centres[3 * c], data[stride * i + 1] - layout.centres[3 * c + 1]);
                cell[i] = -1;
                if (distance < least) {
                    least = distance;
                    nearest = i;
                }
            }
            if (nearest >= 0) cell[nearest] = c;
        }
    }

    private static double squared(double x, double y) {
        return x * x + y * y;
    }

    /** Whether an earlier particle that stays is too close. */
    private static boolean isCrowded(Layout layout, CellParticles particles, int i, double alpha) {
        Stencils near = layout.stencils.cells();
        double[] data = particles.data;
        int c = particles.cell[i], stride = particles.stride;
        double reach = alpha * squared(layout.extents[2 * c], layout.extents[2 * c + 1]);
        for (int k = near.start[c]; k < near.start[c + 1]; k++) {
            int other = near.members[k];
            if (other > c) continue;
            double x = data[stride * i] - (near.shifts.length > 0 ? near.shifts[2 * k] : 0),
                    y = data[stride * i + 1] - (near.shifts.length > 0 ? near.shifts[2 * k + 1] : 0);
            for (int j = particles.start[other]; j < Math.min(i, particles.start[other + 1]); j++)
                if (particles.cell[j] >= 0 && squared(data[stride * j] - x, data[stride * j + 1] - y) < reach)
                    return true;
        }
        return false;
    }
}
