package eddy.methods.particlehdg;

import eddy.core.internal.Simd;
import eddy.particles.internal.CellParticles;
import eddy.particles.internal.CellWalk;
import eddy.particles.internal.TrianglePolynomials;
import java.util.Arrays;

/**
 * Moves a block of particles by Ralston's third-order scheme (40). As long as they stay in their cell, {@link HomeStages}
 * can move many at once. The others go on in lists, a stage at a time and without branches, as no processor can guess
 * who changes cells. Use one for each thread.
 */
final class Mover {
    /** The particles of a block, which then fits the fastest cache. */
    static final int BLOCK = 256;
    /** The length of a row of the work array. A vector may reach past the last particle. */
    private static final int ROW = BLOCK + 40;
    /**
     * The rows: a particle's start, the last stage's place, the way that the stages so far add to the step, how many they
     * are, and the place's reference coordinates.
     */
    static final int X0 = 0, Y0 = ROW, X = 2 * ROW, Y = 3 * ROW, WAY_X = 4 * ROW, WAY_Y = 5 * ROW, DONE = 6 * ROW;

    private static final int XI = 7 * ROW, ETA = 8 * ROW;

    static final int STAGES = 3;
    /** Counts as the stages done by a particle that has ended the step in its own cell. */
    static final int ARRIVED = STAGES + 1;
    /** The weight of each stage's velocity in the way. The next place is the start plus parts of that velocity and of the way. */
    static final double[] WEIGHT = {2.0 / 9, 3.0 / 9, 4.0 / 9}, OF_VELOCITY = {0.5, 0.75, 0}, OF_WAY = {0, 0, 1};

    /** A point is looked for in so many cells before its path is followed. */
    private static final int HOPS = 6;

    private final TrianglePolynomials polynomials;
    private final CellWalk walk;
    private final double[] work = new double[9 * ROW];
    private final int[] cell = new int[BLOCK];
    /** The particles by the stages that they have done in their own cell, and how many there are of each. */
    private final int[] byStages = new int[(ARRIVED + 1) * BLOCK], counts = new int[32];
    /** Those that go on one by one, and those among them whose place lies outside their cell. */
    private final int[] away = new int[BLOCK], pending = new int[BLOCK + 1];

    Mover(TrianglePolynomials polynomials, CellWalk walk) {
        this.polynomials = polynomials;
        this.walk = walk;
    }

    /** Moves the particles from one index up to another, at most a block, through a velocity that is frozen. */
    void move(CellParticles particles, int from, int to, double[] velocity, double dt) {
        int count = to - from;
        double[] data = particles.data, w = work;
        System.arraycopy(particles.cell, from, cell, 0, count);
        for (int i = 0; i < count; i++) {
            w[X0 + i] = data[Population.STRIDE * (from + i)];
            w[Y0 + i] = data[Population.STRIDE * (from + i) + 1];
        }
        startAtHome(count, velocity, dt);
        for (int done = 0, going = 0; done <= STAGES; done++) {
            int left = done == 0 ? 0 : advance(going, velocity, done - 1, dt);
            for (int k = 0; k < counts[done]; k++) {
                int i = byStages[BLOCK * done + k];
                if (cell[i] < 0) continue;
                away[going++] = pending[left] = i;
                left += goTo(i, cell[i], w[X + i], w[Y + i]);
            }
            // At the start a particle is in its cell, even if round-off says otherwise.
            if (done > 0) settle(left, particles.cell, from);
        }
        System.arraycopy(cell, 0, particles.cell, from, count);
        for (int i = 0; i < count; i++) {
            data[Population.STRIDE * (from + i)] = w[X + i];
            data[Population.STRIDE * (from + i) + 1] = w[Y + i];
        }
    }

    /** Takes the stages that can be taken in the particles' own cells, and lists the particles by their number. */
    private void startAtHome(int count, double[] velocity, double dt) {
        if (Simd.AVAILABLE && polynomials.size <= HomeStages.MOST_POLYNOMIALS) {
            for (int first = 0, end = 0; first < count; first = end) {
                while (end < count && cell[end] == cell[first]) end++;
                HomeStages.take(polynomials, velocity, Math.max(0, cell[first]), dt, work, first, end);
            }
        } else {
            System.arraycopy(work, X0, work, X, 2 * ROW);
            Arrays.fill(work, WAY_X, XI, 0);
        }
        Arrays.fill(counts, 0);
        for (int i = 0; i < count; i++) {
            int done = (int) work[DONE + i];
            byStages[BLOCK * done + counts[done]++] = i;
        }
    }

    /** Takes a stage for those that are away, and returns how many are then pending. */
    private int advance(int going, double[] velocity, int stage, double dt) {
        double[] w = work;
        double weight = dt * WEIGHT[stage], ofVelocity = dt * OF_VELOCITY[stage], ofWay = OF_WAY[stage];
        int left = 0;
        for (int k = 0; k < going; k++) {
            int i = away[k], c = cell[i];
            if (c < 0) continue;
            double u = polynomials.at(velocity, 0, c, w[XI + i], w[ETA + i]);
            double v = polynomials.at(velocity, 1, c, w[XI + i], w[ETA + i]);
            w[WAY_X + i] += weight * u;
            w[WAY_Y + i] += weight * v;
            pending[left] = i;
            left += goTo(
                    i,
                    c,
                    w[X0 + i] + ofVelocity * u + ofWay * w[WAY_X + i],
                    w[Y0 + i] + ofVelocity * v + ofWay * w[WAY_Y + i]);
        }
        return left;
    }

    /** Notes a place with its reference coordinates in a cell, and returns 1 if it is outside, else 0. */
    private int goTo(int i, int c, double x, double y) {
        double xi = polynomials.maps.xi(c, x, y), eta = polynomials.maps.eta(c, x, y);
        work[X + i] = x;
        work[Y + i] = y;
        work[XI + i] = xi;
        work[ETA + i] = eta;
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
        int left = 0;
        for (int k = 0; k < count; k++) {
            int i = pending[k];
            // Side 0 lies at η = 0, side 2 at ξ = 0, and side 1 between them.
            int c = polynomials.beyondOrSelf(cell[i], (1 - sign(work[ETA + i])) * (1 + sign(work[XI + i])));
            cell[i] = c;
            pending[left] = i;
            left += goTo(i, c, work[X + i], work[Y + i]);
        }
        return left;
    }

    /** Follows a path from its start, as it may be mirrored, shifted or ended by a boundary. */
    private void follow(int i, int home) {
        cell[i] = walk.move(home, work[X0 + i], work[Y0 + i], work[X + i], work[Y + i]);
        if (cell[i] >= 0) goTo(i, cell[i], walk.at[0], walk.at[1]);
    }
}
