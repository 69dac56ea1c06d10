package eddy.methods.semilagrangian;

import eddy.core.EddyException;
import eddy.core.internal.Parallel;
import eddy.core.internal.Text;
import eddy.expr.Formula;
import eddy.expr.Formulas;
import eddy.expr.internal.Coordinate;
import eddy.flow.Condition;
import eddy.flow.Transport;
import eddy.linalg.Vectors;
import eddy.mesh.Domain;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Evaluates a problem's data on a grid: integrates along the particles' paths, and finds the steps that keep them near home. */
final class Paths {
    /** Butcher's tableaux of orders 1 to 3, with the weights as the last row. */
    private static final double[][][] TABLEAUX = {
        {{}, {1}}, {{}, {1}, {0.5, 0.5}}, {{}, {1}, {0.25, 0.25}, {1.0 / 6, 1.0 / 6, 2.0 / 3}}
    };

    private static final int GRAIN = 256;

    /** Whether all particles move alike and keep their values. */
    final boolean uniform;

    final boolean diffuses;
    final boolean changes;
    private final SemiLagrangian method;
    private final Transport transport;
    private final ElementGrid grid;
    private final Formula[] velocity;
    private final Formula growth;
    private final Formula source;
    private final @Nullable Formula[] boundaryValues;
    private final double[][][] rates = new double[Parallel.workers()][4][4];
    private final boolean speedChanges;
    /** The largest |u_d|/h_d, the largest sum of those, and the largest 2D/h², at {@code surveyed}. */
    private final double[] fastest = new double[3];

    private double surveyed = Double.NaN;

    Paths(SemiLagrangian method, Transport transport, ElementGrid grid) {
        this.method = method;
        this.transport = transport;
        this.grid = grid;
        Formula u = transport.velocity();
        velocity = new Formula[] {u.component(0), u.component(1)};
        growth = transport.isConservative() ? Formulas.minus(Formulas.div(u)) : Formulas.formula(0);
        source = transport.source();
        uniform = isUniform(u) && isUniform(transport.diffusivity());
        diffuses = !transport.diffusivity().isZero();
        speedChanges = u.dependsOnTime() || transport.diffusivity().dependsOnTime();
        changes = speedChanges || source.dependsOnTime();
        boundaryValues = new Formula[2 * grid.dimension];
        for (int side = 0; side < boundaryValues.length; side++) {
            String name = Domain.side(side / 2, side % 2);
            if (transport.conditions().covers(name)
                    && transport.conditions().on(name).kind() == Condition.Kind.VALUE)
                boundaryValues[side] = transport.conditions().on(name).value();
        }
    }

    private static boolean isUniform(Formula f) {
        return f.symbols().stream().allMatch(s -> s == Coordinate.T);
    }

    /** Fills in the motion of the nodes over a step, unless it holds that already. */
    Motion forward(Motion motion, double time, double dt) {
        if (!changes && motion.step == dt) return motion;
        follow(motion, grid.nodes, time, dt);
        double middle = method.timeOrder == 1 ? time : time + dt / 2;
        for (int slot = 0; slot < grid.across.length; slot++) {
            double h = grid.width[grid.axis(slot % grid.slots)];
            int other = grid.across[slot];
            motion.faceDrift[slot] =
                    other >= 0 && other < slot ? motion.faceDrift[other] : normalVelocity(slot, middle) * dt / h;
            if (diffuses) motion.faceSpread[slot] = deviation(grid.facePoints, slot, time, dt) / h;
        }
        for (int i = 0; diffuses && i < motion.gain.length; i++) {
            double deviation = deviation(grid.nodes, i, time, dt);
            for (int d = 0; d < grid.dimension; d++) motion.spread[d][i] = deviation / grid.width[d];
        }
        return motion;
    }

    /** Fills in the motion of the slots, back from the end of a step. */
    Motion backward(Motion motion, double time, double dt) {
        if (changes || motion.step != -dt) follow(motion, grid.facePoints, time + dt, -dt);
        return motion;
    }

    double normalVelocity(int slot, double time) {
        return velocity[grid.axis(slot % grid.slots)].value(
                0, grid.facePoints[0][slot], grid.facePoints[1][slot], 0, time);
    }

    private double deviation(double[][] points, int i, double time, double dt) {
        return Math.sqrt(2 * Math.max(0, transport.diffusivity().value(0, points[0][i], points[1][i], 0, time)) * dt);
    }

    private void follow(Motion motion, double[][] points, double time, double dt) {
        motion.version++;
        motion.step = dt;
        int count = motion.gain.length;
        Parallel.tasks((count - 1) / GRAIN + 1, (task, worker) -> {
            for (int i = task * GRAIN; i < Math.min(count, (task + 1) * GRAIN); i++)
                follow(motion, i, points[0][i], points[1][i], time, dt, rates[worker]);
        });
    }

    /** Runge-Kutta for x, y, and the gain and the addition of dφ/dt = growth φ + source. */
    private void follow(Motion motion, int i, double x0, double y0, double time, double dt, double[][] k) {
        double[][] tableau = TABLEAUX[method.timeOrder - 1];
        double[] change = k[3];
        for (int stage = 0; stage < tableau.length; stage++) {
            Arrays.fill(change, 0);
            double t = time;
            for (int j = 0; j < stage; j++) {
                t += tableau[stage][j] * dt;
                for (int c = 0; c < 4; c++) change[c] += tableau[stage][j] * dt * k[j][c];
            }
            if (stage == method.timeOrder) break;
            double x = grid.inside(0, x0 + change[0]);
            double y = grid.inside(1, y0 + change[1]);
            double rate = growth.value(0, x, y, 0, t);
            k[stage][0] = velocity[0].value(0, x, y, 0, t);
            k[stage][1] = velocity[1].value(0, x, y, 0, t);
            k[stage][2] = rate * (1 + change[2]);
            k[stage][3] = rate * change[3] + source.value(0, x, y, 0, t);
        }
        for (int d = 0; d < grid.dimension; d++) motion.drift[d][i] = change[d] / grid.width[d];
        motion.gain[i] = 1 + change[2];
        motion.added[i] = change[3];
    }

    /** Writes the given value of each slot on the boundary, and NaN where there is none. */
    double[] boundary(double time, double[] into) {
        for (int slot = 0; slot < into.length; slot++) {
            if (grid.across[slot] >= 0) continue;
            Formula value = boundaryValues[slot % grid.slots / grid.perFace];
            into[slot] = value == null
                    ? Double.NaN
                    : value.value(0, grid.facePoints[0][slot], grid.facePoints[1][slot], 0, time);
        }
        return into;
    }

    private void survey(double time) {
        if (time == surveyed || (!speedChanges && !Double.isNaN(surveyed))) return;
        surveyed = time;
        transport.largestDiffusivity(time);
        Arrays.fill(fastest, 0);
        survey(grid.nodes, time);
        survey(grid.facePoints, time);
    }

    private void survey(double[][] points, double time) {
        double h = narrowest();
        for (int i = 0; i < (uniform ? 1 : points[0].length); i++) {
            double a = Math.abs(velocity[0].value(0, points[0][i], points[1][i], 0, time)) / grid.width[0];
            double b = Math.abs(velocity[1].value(0, points[0][i], points[1][i], 0, time)) / grid.width[1];
            fastest[0] = Math.max(fastest[0], Math.max(a, b));
            fastest[1] = Math.max(fastest[1], a + b);
            fastest[2] = Math.max(
                    fastest[2], 2 * transport.diffusivity().value(0, points[0][i], points[1][i], 0, time) / (h * h));
        }
    }

    private double narrowest() {
        return Math.min(grid.width[0], grid.width[grid.dimension - 1]);
    }

    /** The dt for which speed dt + √(diffusion dt) is a distance. */
    private static double stepFor(double speed, double diffusion, double distance) {
        double root = 2 * distance / (Math.sqrt(diffusion) + Math.sqrt(diffusion + 4 * speed * distance));
        return root * root;
    }

    /** Data that change get half the step, as they may grow before the loop asks again. */
    double stableStep(double time) {
        survey(time);
        double speed = speedChanges ? Math.max(fastest[1], transport.speed() / narrowest()) : fastest[1];
        double step = stepFor(speed, fastest[2], method.gap() * Math.min(1, method.courantLimit));
        return Double.isInfinite(step) ? transport.timeScale() : speedChanges ? step / 2 : step;
    }

    double stepLimit(double time) {
        survey(time);
        return stepFor(fastest[0], fastest[2], method.gap() * Math.min(1e100, method.courantLimit));
    }

    /** The loop checks the limit at the start, but a velocity or a diffusivity may grow later. */
    void checkStep(Motion motion, double time) {
        if (!speedChanges) return;
        if (diffuses) transport.largestDiffusivity(time);
        double drift = Vectors.maxNorm(motion.faceDrift);
        for (double[] along : motion.drift) drift = Math.max(drift, Vectors.maxNorm(along));
        double spread = Vectors.maxNorm(motion.faceSpread);
        for (double[] along : motion.spread) spread = Math.max(spread, Vectors.maxNorm(along));
        double dt = motion.step;
        if (drift + spread > method.gap() * method.courantLimit && dt > stepLimit(time) * (1 + 1e-9))
            throw new EddyException("At t = " + Text.number(time) + " the time step " + Text.number(dt)
                    + " is past the method's limit of " + Text.number(stepLimit(time))
                    + ". Give a smaller timeStep(...).");
    }
}
