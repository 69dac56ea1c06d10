package eddy.methods.staggereddg;

import eddy.core.internal.Parallel;
import eddy.expr.Formula;
import eddy.flow.Condition;
import eddy.flow.kit.StepLimits;
import eddy.linalg.Vectors;
import eddy.mesh.Mesh;
import eddy.time.ImexTableau;
import eddy.time.State;
import eddy.time.Stepper;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The semi-Lagrangian IMEX step (70 to 87) of some fields. A subclass has the stage velocity and the implicit
 * stage.
 */
abstract class Stages implements Stepper {
    private static final int GRAIN = 64;

    final Triangles grid;
    final Staggering operators;
    /** The fields on the triangles. */
    final double[][] q;
    /** The flux H of the last stage. */
    final double[][] lastFlux;

    /** The side of the square that two mean triangles make. */
    final double spacing;
    /** That of the tableau. */
    final int order;

    private final double[][] explicit;
    private final double[][] implicit;
    private final double[] implicitTimes;
    private final Walker[] walkers = new Walker[Parallel.workers()];
    /** The fields at the start of the step, and the flux of each stage, in monomials. */
    private final double[][] old;

    private final double[][][] fluxes;
    /** For each stage, its velocity along x and y at one quadrature point after the other. */
    private final double[][] velocities;
    /** For each field, the value that is given on each edge, if any, and which component of it. */
    private final @Nullable Formula[][] given;

    private final int[] component;

    Stages(Triangles grid, ImexTableau tableau, int fields) {
        this.grid = grid;
        Mesh mesh = grid.mesh;
        operators = new Staggering(grid);
        spacing = Math.sqrt(2) * StepLimits.meanCell(mesh);
        order = tableau.order();
        int stages = tableau.stages();
        explicit = IntStream.range(0, stages).mapToObj(tableau::explicit).toArray(double[][]::new);
        implicit = IntStream.range(0, stages).mapToObj(tableau::implicit).toArray(double[][]::new);
        implicitTimes = Arrays.stream(implicit)
                .mapToDouble(row -> Arrays.stream(row).sum())
                .toArray();
        q = grid.zeros(fields);
        old = grid.zeros(fields);
        lastFlux = grid.zeros(fields);
        fluxes = IntStream.range(0, stages).mapToObj(s -> grid.zeros(fields)).toArray(double[][][]::new);
        velocities = new double[stages][2 * grid.x.length];
        given = new Formula[fields][mesh.faces().count()];
        component = new int[fields];
        double[] edges = Walker.edges(operators);
        int[] neighbours = Walker.neighbours(mesh);
        Arrays.setAll(
                walkers,
                w -> new Walker(
                        grid, edges, neighbours, (f, x, y, t) -> enters(f, x, y, t, edges[4 * f], edges[4 * f + 1])));
    }

    /** Notes the boundary values that a field takes from a component of some conditions. */
    final void bound(int field, int ofComponent, Map<Condition, int[]> conditions) {
        component[field] = ofComponent;
        conditions.forEach((condition, edges) -> {
            if (condition.kind() == Condition.Kind.VALUE) for (int f : edges) given[field][f] = condition.value();
        });
    }

    /** Whether a velocity points inwards at a point of the boundary, by more than round-off. */
    static boolean inwards(
            Formula velocity, double typicalSpeed, double x, double y, double time, double nx, double ny) {
        double u = velocity.value(0, x, y, 0, time), v = velocity.value(1, x, y, 0, time);
        return u * nx + v * ny < -1e-9 * (Math.abs(u) + Math.abs(v)) - 1e-13 * typicalSpeed;
    }

    /** Whether the flow enters at a point of a boundary edge with this normal. */
    abstract boolean enters(int edge, double x, double y, double time, double nx, double ny);

    /** Prepares the velocity of an explicit stage. */
    abstract void prepareVelocity(double[] row, double time, double dt);

    /** A component of that velocity where a path has ended. */
    abstract double velocity(Walker foot, int axis, double time);

    /** Solves the implicit stage in place, and leaves in {@code start} what its change is measured from. */
    abstract void solve(double[][] start, double tau, double time);

    @Override
    public void step(double time, double dt) {
        for (int m = 0; m < q.length; m++) grid.toMonomials(q[m], old[m]);
        for (int s = 0; s < implicit.length; s++) {
            prepareVelocity(explicit[s], time, dt);
            stageVelocity(s, time, dt);
            double tau = implicit[s][s] * dt;
            // The last flux is needed beside an inlet, and the slot of this stage is still free.
            for (int m = 0; m < q.length; m++) grid.toMonomials(lastFlux[m], fluxes[s][m]);
            carry(q, implicit[s], s, time, dt);
            for (int m = 0; m < q.length; m++) System.arraycopy(q[m], 0, lastFlux[m], 0, q[m].length);
            solve(lastFlux, tau, time + implicitTimes[s] * dt);
            for (int m = 0; m < q.length; m++) {
                Vectors.combine(lastFlux[m], 1 / tau, q[m], -1 / tau, lastFlux[m]);
                grid.toMonomials(lastFlux[m], fluxes[s][m]);
            }
        }
    }

    /** Equations (70) and (72). A prescribed flow is taken at the times that a path passes on its way back. */
    private void stageVelocity(int s, double time, double dt) {
        double span = Arrays.stream(explicit[s]).sum() * dt;
        double[] own = velocities[s];
        Parallel.each(grid.cells, GRAIN, (cell, worker) -> {
            Walker walker = aim(worker, cell, explicit[s], dt);
            for (int k = 0, point = cell * grid.points; k < grid.points; k++, point++) {
                walker.walk(cell, k, walker.paths[2 * k], walker.paths[2 * k + 1], time + dt, span);
                own[2 * point] = velocity(walker, 0, time + dt - span);
                own[2 * point + 1] = velocity(walker, 1, time + dt - span);
            }
        });
    }

    /** A worker's walker, with the paths back from a cell's points by a row of a tableau. */
    private Walker aim(int worker, int cell, double[] row, double dt) {
        double[] paths = walkers[worker].paths;
        int count = 2 * grid.points;
        Arrays.fill(paths, 0);
        for (int j = 0; j < row.length; j++) {
            if (row[j] == 0) continue;
            double[] stage = velocities[j];
            double span = dt * row[j];
            for (int i = 0; i < count; i++) paths[i] -= span * stage[count * cell + i];
        }
        return walkers[worker];
    }

    /**
     * Projects the old fields at the feet, plus the fluxes of the earlier stages, each shifted along its own velocity
     * (74 to 78). A path that has come in through an inlet starts there with the given value, and gathers flux only
     * since then.
     */
    final void carry(double[][] out, double[] row, int stage, double time, double dt) {
        double reach = Arrays.stream(row).sum();
        double end = time + reach * dt;
        double own = stage < row.length ? row[stage] * dt : 0;
        for (double[] field : out) Arrays.fill(field, 0);
        int points = grid.points;
        grid.addProjection(out, 1, (cell, worker, values) -> {
            Walker walker = aim(worker, cell, row, dt);
            for (int k = 0; k < points; k++) {
                walker.walk(cell, k, walker.paths[2 * k], walker.paths[2 * k + 1], end, reach * dt);
                int inlet = walker.inlet;
                double inside = walker.inside;
                for (int m = 0; m < out.length; m++) {
                    Formula value = inlet < 0 ? null : given[m][inlet];
                    values[m * points + k] = value == null
                            ? walker.value(old[m])
                            : value.value(component[m], walker.x, walker.y, 0, end - inside * reach * dt)
                                    - (1 - inside) * own * walker.value(fluxes[stage][m]);
                }
                for (int j = 0, at = 2 * (cell * points + k); j < stage; j++) {
                    if (row[j] == 0) continue;
                    double span = (reach - implicitTimes[j]) * dt;
                    walker.walk(cell, k, -span * velocities[j][at], -span * velocities[j][at + 1], end, span);
                    for (int m = 0; m < out.length; m++)
                        values[m * points + k] += (inlet < 0 || given[m][inlet] == null ? 1 : inside)
                                * dt
                                * row[j]
                                * walker.value(fluxes[j][m]);
                }
            }
        });
    }

    @Override
    public void exchange(State state) {
        state.arrays("fields", q);
        state.arrays("fluxes", lastFlux);
    }

    @Override
    public List<double[]> state() {
        return List.of(q);
    }
}
