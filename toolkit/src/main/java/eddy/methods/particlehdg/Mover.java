package eddy.methods.particlehdg;

import eddy.particles.internal.CellParticles;
import eddy.particles.internal.CellWalk;
import eddy.particles.internal.TrianglePolynomials;

/**
 * Moves a block of particles by Ralston's third-order scheme (40). Half of them change cells in a step, and no processor
 * can guess which. So each stage runs over the whole block without a branch, and lists those that must look further. Use
 * one for each thread.
 */
final class Mover {
    /** The particles of a block, which then fits the fastest cache. */
    static final int BLOCK = 256;
    /** A point is looked for in so many cells before its path is followed. */
    private static final int HOPS = 6;
    /**
     * A particle's numbers in the work array: its start, the stage's place, its reference coordinates, and the way that the
     * stages so far add to the step. With one array and fixed offsets, the compiler checks the bounds once.
     */
    private static final int X0 = 0, Y0 = 1, X = 2, Y = 3, XI = 4, ETA = 5, WAY_X = 6, WAY_Y = 7, ROW = 8;

    private final TrianglePolynomials polynomials;
    private final CellWalk walk;
    private final double[] work = new double[ROW * BLOCK];
    private final int[] cell = new int[BLOCK], pending = new int[BLOCK];

    Mover(TrianglePolynomials polynomials, CellWalk walk) {
        this.polynomials = polynomials;
        this.walk = walk;
    }

    /** Moves the particles from one index up to another, at most a block, through a velocity that is frozen. */
    void move(CellParticles particles, int from, int to, double[] velocity, double dt) {
        int count = to - from;
        double[] data = particles.data;
        System.arraycopy(particles.cell, from, cell, 0, count);
        settle(first(data, from, count, velocity, dt), particles.cell, from);
        settle(second(count, velocity, dt), particles.cell, from);
        settle(third(count, velocity, dt), particles.cell, from);
        System.arraycopy(cell, 0, particles.cell, from, count);
        for (int i = 0; i < count; i++) {
            data[Population.STRIDE * (from + i)] = work[ROW * i + X];
            data[Population.STRIDE * (from + i) + 1] = work[ROW * i + Y];
        }
    }

    /** Each stage finds the next one's places, and returns how many are pending as they lie outside their cells. */
    private int first(double[] data, int from, int count, double[] velocity, double dt) {
        double[] w = work;
        double weight = 2 * dt / 9, reach = dt / 2;
        int left = 0;
        for (int i = 0; i < count; i++) {
            int c = cell[i], at = ROW * i, row = Population.STRIDE * (from + i);
            if (c < 0) continue;
            double x = data[row],
                    y = data[row + 1],
                    xi = polynomials.maps.xi(c, x, y),
                    eta = polynomials.maps.eta(c, x, y);
            double u = polynomials.at(velocity, 0, c, xi, eta), v = polynomials.at(velocity, 1, c, xi, eta);
            w[at + X0] = x;
            w[at + Y0] = y;
            w[at + WAY_X] = weight * u;
            w[at + WAY_Y] = weight * v;
            pending[left] = i;
            left += goTo(w, at, c, x + reach * u, y + reach * v);
        }
        return left;
    }

    private int second(int count, double[] velocity, double dt) {
        double[] w = work;
        double weight = dt / 3, reach = 0.75 * dt;
        int left = 0;
        for (int i = 0; i < count; i++) {
            int c = cell[i], at = ROW * i;
            if (c < 0) continue;
            double u = polynomials.at(velocity, 0, c, w[at + XI], w[at + ETA]);
            double v = polynomials.at(velocity, 1, c, w[at + XI], w[at + ETA]);
            w[at + WAY_X] += weight * u;
            w[at + WAY_Y] += weight * v;
            pending[left] = i;
            left += goTo(w, at, c, w[at + X0] + reach * u, w[at + Y0] + reach * v);
        }
        return left;
    }

    private int third(int count, double[] velocity, double dt) {
        double[] w = work;
        double weight = 4 * dt / 9;
        int left = 0;
        for (int i = 0; i < count; i++) {
            int c = cell[i], at = ROW * i;
            if (c < 0) continue;
            double wayX = w[at + WAY_X] + weight * polynomials.at(velocity, 0, c, w[at + XI], w[at + ETA]);
            double wayY = w[at + WAY_Y] + weight * polynomials.at(velocity, 1, c, w[at + XI], w[at + ETA]);
            pending[left] = i;
            left += goTo(w, at, c, w[at + X0] + wayX, w[at + Y0] + wayY);
        }
        return left;
    }

    /** Notes a place with its reference coordinates in a cell, and returns 1 if it is outside, else 0. */
    private int goTo(double[] w, int at, int c, double x, double y) {
        double xi = polynomials.maps.xi(c, x, y), eta = polynomials.maps.eta(c, x, y);
        w[at + X] = x;
        w[at + Y] = y;
        w[at + XI] = xi;
        w[at + ETA] = eta;
        return sign(xi) | sign(eta) | sign(1 - (xi + eta));
    }

    private static int sign(double value) {
        return (int) (Double.doubleToRawLongBits(value) >>> 63);
    }

    /** Finds the cells of the pending places. */
    private void settle(int count, int[] homes, int from) {
        int left = count;
        for (int hop = 1; hop < HOPS && left > 0; hop++) left = lookFurther(left);
        for (int k = 0; k < left; k++) follow(pending[k], homes[from + pending[k]]);
    }

    /** Tries the next cell for each pending place. One that a boundary stops stays pending. */
    private int lookFurther(int count) {
        double[] w = work;
        int left = 0;
        for (int k = 0; k < count; k++) {
            int i = pending[k], at = ROW * i;
            // Side 0 lies at η = 0, side 2 at ξ = 0, and side 1 between them.
            int c = polynomials.beyondOrSelf(cell[i], (1 - sign(w[at + ETA])) * (1 + sign(w[at + XI])));
            cell[i] = c;
            pending[left] = i;
            left += goTo(w, at, c, w[at + X], w[at + Y]);
        }
        return left;
    }

    /** Follows a path from its start, as it may be mirrored, shifted or ended by a boundary. */
    private void follow(int i, int home) {
        int at = ROW * i;
        cell[i] = walk.move(home, work[at + X0], work[at + Y0], work[at + X], work[at + Y]);
        if (cell[i] >= 0) goTo(work, at, cell[i], walk.at[0], walk.at[1]);
    }
}
