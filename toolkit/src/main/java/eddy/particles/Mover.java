package eddy.particles;

import eddy.core.internal.Noise;
import eddy.expr.Formula;
import eddy.mesh.Locator;
import eddy.mesh.Mesh;
import eddy.particles.Tracking.Algorithm;
import eddy.particles.internal.CellWalk;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Takes one particle at a time through a time step, by a tracking's algorithm. The particle is in {@link #walk}. */
final class Mover {
    /** So many sub-steps in a row that each cover less than a small part of a cell mean that the fields trap the partner. */
    private static final int TRAPPED = 8;

    private static final double SMALL = 1e-3, ESCAPE = 0.1;

    final CellWalk walk;
    final Noise noise = new Noise();
    long crossings;

    private final Algorithm algorithm;
    private final int dimension;
    private final double[] fields, x, u;
    private final double[] scratch = new double[32];
    private final LangevinStep step = new LangevinStep();
    private final @Nullable Locator curved;

    Mover(Tracking tracking, CellWalk walk, CellFields cells) {
        this.walk = walk;
        algorithm = tracking.algorithm();
        Mesh mesh = tracking.mesh;
        dimension = mesh.dimension();
        fields = cells.values;
        x = walk.position;
        u = walk.velocity;
        curved = algorithm == Algorithm.RUNGE_KUTTA
                        && IntStream.range(0, mesh.cellCount())
                                .anyMatch(c -> mesh.isCurved(c)
                                        || (dimension == 3 && !mesh.shape(c).isSimplex()))
                ? mesh.locator()
                : null;
    }

    /** False if the particle left by an outlet. */
    boolean advance(Formula velocity, double t, double dt) {
        for (int d = 0; d < 3; d++) walk.at[d] = x[d];
        switch (algorithm) {
            case RUNGE_KUTTA -> rungeKutta(velocity, t, dt);
            case SINGLE_STEP -> {
                draw();
                update(dt, x, u);
            }
            case CELL_TO_CELL, ANTICIPATING -> {
                if (!cellToCell(dt)) return false;
            }
        }
        for (int d = 0; d < 3; d++) walk.to[d] = x[d];
        return walk.finish();
    }

    private boolean cellToCell(double dt) {
        double[] at = walk.at, to = walk.to;
        double rest = dt;
        for (int stalls = 0; ; crossings++) {
            int k = CellFields.STRIDE * walk.cell;
            double scale = fields[k + CellFields.TIME_SCALE], size = fields[k + CellFields.SIZE];
            draw();
            if (algorithm == Algorithm.ANTICIPATING) update(rest, to, scratch);
            else {
                double reach = scale == 0 ? 0 : scale * LangevinStep.relaxed(rest / scale);
                for (int d = 0; d < dimension; d++)
                    to[d] = x[d] + fields[k + d] * rest + (u[d] - fields[k + d]) * reach;
            }
            double theta = walk.exit(), squared = 0;
            for (int d = 0; d < dimension; d++) squared += (to[d] - at[d]) * (to[d] - at[d]);
            stalls = theta * theta * squared < SMALL * SMALL * size * size ? stalls + 1 : 0;
            boolean trapped = stalls > TRAPPED && theta < 1;
            if (trapped) theta = Math.min(1, ESCAPE * size / Math.sqrt(squared));
            update(theta * rest, x, u);
            if (theta >= 1) return walk.finish();
            rest *= 1 - theta;
            if (trapped) {
                // A short flight that ignores the faces lets the particle slide along the one that holds it.
                for (int d = 0; d < dimension; d++) to[d] = at[d] + theta * (to[d] - at[d]);
                stalls = 0;
            }
            if (!(trapped ? walk.finish() : walk.cross(theta))) return false;
        }
    }

    private void draw() {
        if (fields[CellFields.STRIDE * walk.cell + CellFields.TIME_SCALE] > 0)
            for (int i = 0; i < 2 * dimension; i++) scratch[4 + i] = noise.nextGaussian();
    }

    /** The exponential scheme (17) with the fields of the walk's cell and the last draws. */
    private void update(double s, double[] newX, double[] newU) {
        int k = CellFields.STRIDE * walk.cell;
        double scale = fields[k + CellFields.TIME_SCALE];
        if (scale == 0) {
            for (int d = 0; d < dimension; d++) {
                newX[d] = x[d] + fields[k + d] * s;
                newU[d] = fields[k + d];
            }
            return;
        }
        step.over(s, scale, fields[k + CellFields.DEVIATION]);
        for (int d = 0; d < dimension; d++) {
            double mean = fields[k + d], own = u[d] - mean, a = scratch[4 + 2 * d], b = scratch[5 + 2 * d];
            newX[d] = x[d] + mean * s + own * step.reach() + step.xa() * a + step.xb() * b;
            newU[d] = mean + own * step.decay() + step.ua() * a;
        }
    }

    private void rungeKutta(Formula velocity, double t, double dt) {
        int cell = walk.cell;
        // The scratch holds the start, the shift before the step, the last slope and the slopes' sum.
        for (int d = 0; d < 3; d++) {
            scratch[d] = x[d];
            scratch[3 + d] = walk.shift[d];
            scratch[6 + d] = scratch[9 + d] = 0;
        }
        for (int stage = 0; stage < 4; stage++) {
            double ahead = stage == 0 ? 0 : stage == 3 ? dt : dt / 2;
            for (int d = 0; d < 3; d++) walk.to[d] = scratch[d] + ahead * scratch[6 + d];
            walk.finish();
            sample(velocity, t + ahead, scratch, 6);
            walk.cell = cell;
            for (int d = 0; d < 3; d++) {
                scratch[9 + d] += scratch[6 + d] * (stage % 3 == 0 ? 1.0 / 6 : 1.0 / 3);
                walk.at[d] = scratch[d];
            }
        }
        for (int d = 0; d < 3; d++) {
            x[d] = scratch[d] + dt * scratch[9 + d];
            u[d] = scratch[6 + d];
            walk.shift[d] = scratch[3 + d];
        }
    }

    /** The velocity where the walk is; that of its cell in the sliver between a flat face and a curved wall. */
    private void sample(Formula velocity, double t, double[] into, int offset) {
        double[] p = walk.at;
        boolean inside = curved == null || curved.findInCells(p[0], p[1], p[2]);
        for (int d = 0; d < dimension; d++)
            into[offset + d] =
                    inside ? velocity.value(d, p[0], p[1], p[2], t) : fields[CellFields.STRIDE * walk.cell + d];
    }
}
