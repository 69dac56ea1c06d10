package eddy.methods.pressuremesh;

import eddy.core.internal.Parallel;
import eddy.expr.Formula;
import eddy.flow.Condition;
import eddy.flow.Flow;
import eddy.flow.FlowSolution;
import eddy.flow.Simulation;
import eddy.flow.kit.Variables;
import eddy.mesh.Mesh;
import eddy.particles.internal.CellParticles;
import eddy.particles.internal.CellPlanes;
import eddy.particles.internal.CellWalk;
import eddy.time.State;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A step: diffuse and move the particles, find the pressure on the mesh, correct the particles, remove and add
 * some.
 */
final class Projection implements Simulation<FlowSolution> {
    /** Where the variables start in a particle's row, after its position. */
    private static final int VALUES = 2;

    /** A particle moves at most this part of its cell's inscribed radius in a step. */
    private static final double COURANT = 0.8;

    private final double alpha;
    private final Flow flow;
    private final Layout layout;
    /** Rows of position, velocity and scalars. */
    private final CellParticles particles;
    /** The same as columns, followed by the boundary particles. */
    private final Points points;

    private final double[][] atBoundary;
    private final Diffusion diffusion;
    private final Pressure pressure;
    private final Fields output;
    /** One for each thread. */
    private final CellWalk[] walks = new CellWalk[Parallel.workers()];

    private final Variables variables;
    /** The radius of the circle that is inscribed in each cell. */
    private final double[] radii;
    /** The variable that is the temperature, or -1. */
    private final int heat;

    /** What the last step conducted in through each face; empty without a temperature. */
    private final double[] heatFlows;

    Projection(double alpha, Flow flow, Mesh given) {
        this.alpha = alpha;
        this.flow = flow;
        Mesh mesh = given.straight();
        layout = new Layout(flow, mesh);
        variables = layout.variables;
        int count = variables.count();
        particles = new CellParticles(layout.cells, VALUES + count);
        points = new Points(layout.cells + layout.boundary.length, count);
        diffusion = new Diffusion(layout, points);
        pressure = new Pressure(layout);
        output = new Fields(layout);
        boolean[] open = new boolean[mesh.faces().count()];
        Arrays.fill(open, true);
        CellPlanes planes = new CellPlanes(mesh);
        Arrays.setAll(walks, worker -> new CellWalk(planes, open));
        heat = variables.temperature();
        radii = IntStream.range(0, layout.cells)
                .mapToDouble(c -> 2
                        * mesh.cellMeasure(c)
                        / IntStream.range(0, mesh.shape(c).faceCount())
                                .mapToDouble(
                                        k -> mesh.faces().measure(mesh.faces().of(c, k)))
                                .sum())
                .toArray();
        atBoundary = new double[count][layout.boundary.length];
        for (int c = 0; c < layout.cells; c++) particles.add(c, layout.centres[3 * c], layout.centres[3 * c + 1]);
        for (int k = 0; k < count; k++) {
            Formula initial = variables.get(k).initial();
            for (int c = 0; c < layout.cells; c++)
                particles.data[particles.stride * c + VALUES + k] =
                        initial.value(0, layout.centres[3 * c], layout.centres[3 * c + 1], 0, 0);
            for (int b = 0; b < layout.boundary.length; b++)
                atBoundary[k][b] = layout.sites[k].has(b, Condition.Kind.VALUE)
                        ? layout.given(k, b, 0)
                        : particles.data[particles.stride * layout.cellOf(b) + VALUES + k];
        }
        arrange();
        heatFlows = new double[heat < 0 ? 0 : open.length];
        measureHeat(0);
    }

    /** Sorts the particles, and copies them into the points. */
    private void arrange() {
        particles.sort();
        int n = particles.count(), stride = particles.stride;
        System.arraycopy(particles.start, 0, points.start, 0, layout.cells);
        for (int b = 0; b <= layout.boundary.length; b++) points.start[layout.cells + b] = n + b;
        points.reserve();
        double[] rows = particles.data;
        for (int column = 0; column < stride; column++) {
            double[] to = column == 0 ? points.x : column == 1 ? points.y : points.values[column - VALUES];
            for (int i = 0; i < n; i++) to[i] = rows[stride * i + column];
            for (int b = 0; b < layout.boundary.length; b++)
                to[n + b] = column < VALUES ? layout.middle(b, column) : atBoundary[column - VALUES][b];
        }
    }

    @Override
    public void step(double time, double dt) {
        diffuse(time + dt, dt);
        int stride = particles.stride;
        Parallel.each(particles.count(), 8 * Layout.GRAIN, (i, worker) -> {
            for (int k = 0; k < atBoundary.length; k++) particles.data[stride * i + VALUES + k] = points.values[k][i];
            move(walks[worker], i, dt * points.values[0][i], dt * points.values[1][i]);
        });
        arrange();
        pressure.solve(points, time + dt, dt);
        layout.forPieces(particles.count(), (fit, from, to) -> correct(fit, from, to, dt));
        // The new position (7) is the old one plus dt times the corrected velocity.
        Parallel.each(
                particles.count(),
                8 * Layout.GRAIN,
                (i, worker) -> move(
                        walks[worker],
                        i,
                        dt * (particles.data[stride * i + VALUES] - points.values[0][i]),
                        dt * (particles.data[stride * i + VALUES + 1] - points.values[1][i])));
        particles.sort();
        Thinning.apply(layout, particles, alpha);
        refill(dt);
        arrange();
    }

    /** Takes dt times the pressure's gradient off the velocities of some particles. */
    private void correct(Fit fit, int from, int to, double dt) {
        FitBatch batch = fit.batch;
        if (batch != null) {
            for (int i = from; i < to; i++)
                batch.addScalar(i - from, layout, pressure.points, particles.cell[i], points.x[i], points.y[i]);
            batch.solveValues(to - from);
        }
        for (int i = from; i < to; i++) {
            double[] gradient = fit.weights;
            if (batch == null || batch.hasFailed(i - from))
                fit.gradient(pressure.points, particles.cell[i], points.x[i], points.y[i], gradient);
            else for (int d = 0; d < 2; d++) gradient[d] = batch.coefficients[1 + d][i - from];
            for (int d = 0; d < 2; d++) particles.data[particles.stride * i + VALUES + d] -= dt * gradient[d];
        }
    }

    private void diffuse(double time, double dt) {
        int n = particles.count();
        double[][] values = points.values;
        for (int k = 0; k < values.length; k++) {
            if (!variables.hasSource(k)) continue;
            int variable = k;
            Parallel.range(n, 512, (from, to) -> {
                for (int i = from; i < to; i++)
                    values[variable][i] += dt * variables.source(variable, points.x[i], points.y[i], time, values, i);
            });
        }
        diffusion.prepare(particles.cell);
        diffusion.solve(0, time, dt);
        for (int scalar = variables.dimension(); scalar < values.length; scalar++) diffusion.solve(scalar, time, dt);
        for (int k = 0; k < values.length; k++)
            System.arraycopy(values[k], n, atBoundary[k], 0, layout.boundary.length);
        measureHeat(time);
    }

    /** Takes the gradient at the boundary particles before the others move, which would steepen it by O(dt). */
    private void measureHeat(double time) {
        if (heat < 0) return;
        layout.forEach(
                layout.boundary.length,
                (fit, b) -> heatFlows[layout.boundary[b]] = layout.mesh.faces().measure(layout.boundary[b])
                        * (layout.sites[heat].has(b, Condition.Kind.FLUX)
                                ? layout.given(heat, b, time)
                                : variables.get(heat).diffusivity()
                                        * fit.slope(
                                                points,
                                                layout.cellOf(b),
                                                particles.count() + b,
                                                points.values[heat],
                                                layout.normal(b, 0),
                                                layout.normal(b, 1))));
    }

    /** A particle that crosses the boundary is removed. */
    private void move(CellWalk walk, int i, double dx, double dy) {
        double[] data = particles.data;
        int row = particles.stride * i;
        particles.cell[i] = walk.move(particles.cell[i], data[row], data[row + 1], data[row] + dx, data[row + 1] + dy);
        data[row] = walk.at[0];
        data[row + 1] = walk.at[1];
    }

    /** Puts a particle with the values (36) at the centroid of each empty cell. */
    private void refill(double dt) {
        int first = particles.count();
        for (int c = 0; c < layout.cells; c++) {
            int i = particles.start[c];
            while (i < particles.start[c + 1] && particles.cell[i] < 0) i++;
            if (i == particles.start[c + 1]) particles.add(c, layout.centres[3 * c], layout.centres[3 * c + 1]);
        }
        layout.forEach(particles.count() - first, (fit, j) -> {
            int c = particles.cell[first + j], row = particles.stride * (first + j);
            fit.value(points, c, layout.centres[3 * c], layout.centres[3 * c + 1]);
            for (int k = 0; k < atBoundary.length; k++)
                particles.data[row + VALUES + k] = fit.of(points.values[k])
                        - (k < 2 ? dt * pressure.gradient[k].rowTimes(c, pressure.points.values[0]) : 0);
        });
    }

    @Override
    public List<double[]> state() {
        return Arrays.stream(points.values)
                .map(values -> Arrays.copyOf(values, particles.count()))
                .toList();
    }

    @Override
    public double stableTimeStep() {
        double typical = Arrays.stream(radii).average().orElseThrow();
        double rate = flow.geometry().length() / flow.timeScale() / typical;
        for (int i = 0; i < particles.count(); i++)
            rate = Math.max(
                    rate,
                    Math.sqrt(points.values[0][i] * points.values[0][i] + points.values[1][i] * points.values[1][i])
                            / radii[particles.cell[i]]);
        return COURANT / rate;
    }

    @Override
    public boolean fluctuates() {
        return true;
    }

    @Override
    public void exchange(State state) {
        state.arrays("boundary", atBoundary);
        state.arrays("heat flows", heatFlows);
        state.arrays("pressure", pressure.points.values);
        double[] rows = state.values("particles", particles.rows());
        int[] cells = state.values("cells", particles.cells());
        if (!state.isRestoring()) return;
        particles.set(rows, cells);
        arrange();
    }

    @Override
    public FlowSolution solution(double time) {
        return output.solution(time, points, pressure.points, heatFlows);
    }
}
