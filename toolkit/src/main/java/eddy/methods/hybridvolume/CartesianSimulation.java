package eddy.methods.hybridvolume;

import eddy.core.internal.Parallel;
import eddy.fem.Space;
import eddy.flow.Condition;
import eddy.flow.Conditions;
import eddy.flow.Flow;
import eddy.flow.FlowSolution;
import eddy.flow.Simulation;
import eddy.linalg.SparseMatrix;
import eddy.mesh.Mesh;
import eddy.time.State;
import eddy.volumes.Limiter;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The steps of {@link SemiImplicitHybrid} on a Cartesian grid: Section 3.2 of Busto, Dumbser and Río-Martín (2021).
 */
final class CartesianSimulation implements Simulation<FlowSolution> {
    private static final double CFL = 0.5;

    private final Flow flow;
    private final Limiter limiter;
    private final CartesianGrid grid;
    private final List<Carried> variables;
    private final Sources sources;
    private final PressureSystem projection;
    private final @Nullable FaceProjection faceProjection;
    private final Closure closure;
    private final Stencils corners;
    private final SparseMatrix toVertices, toField;
    private final Space biquadratic;
    /** For the velocity, and then for each scalar. */
    private final ImplicitDiffusion[] diffusion;

    private final BoundaryData[] given, fluxes;
    private final BoundaryData slip;
    private final int[] boundary;
    private final double[][] w;
    private final double[] pressure, noPressure, speed, cornerShear, cellShear, cornerEddy;
    private final double leastRate;
    private final List<double[]> state;

    CartesianSimulation(SemiImplicitHybrid method, Flow flow, Mesh mesh) {
        this.flow = flow;
        limiter = method.limiter;
        boolean thinLayers = method.thinLayers;
        grid = new CartesianGrid(mesh);
        boundary = mesh.boundary();
        variables = Carried.of(flow);
        // Data are not asked for on the boundary, where they may be singular.
        double[] inside = grid.points.clone();
        for (int f : boundary) System.arraycopy(inside, 3 * grid.inner(f), inside, 3 * grid.outer(f), 3);
        sources = new Sources(flow, variables, inside);
        w = Sources.initial(variables, inside);
        projection = new PressureSystem(flow, grid.bilinear);
        faceProjection = thinLayers
                ? new FaceProjection(
                        grid, Arrays.stream(projection.openings.face).distinct().toArray())
                : null;
        closure = new Closure(flow, mesh, grid.points);
        corners = grid.cornerStencils(projection.masses, false);
        toVertices = grid.toVertices();
        biquadratic = Space.lagrange(mesh, 2);
        toField = grid.to(biquadratic, toVertices);
        pressure = new double[corners.count()];
        noPressure = pressure.clone();
        cornerShear = pressure.clone();
        cornerEddy = pressure.clone();
        cellShear = new double[grid.cells];
        speed = new double[grid.area.length];
        leastRate = flow.speed() / 4 / Math.sqrt(mesh.measure() / grid.cells);
        state = Stream.concat(Arrays.stream(w), Stream.of(pressure)).toList();
        slip = new BoundaryData(mesh, flow.conditions(), Condition.Kind.SLIP, BoundaryData.centres(mesh, grid::outer));
        diffusion = new ImplicitDiffusion[w.length - 1];
        given = new BoundaryData[diffusion.length];
        fluxes = new BoundaryData[diffusion.length];
        Stencils faces = grid.faceStencils();
        for (int s = 0; s < diffusion.length; s++) {
            Conditions conditions = variables.get(s + 1).conditions();
            given[s] =
                    new BoundaryData(mesh, conditions, Condition.Kind.VALUE, BoundaryData.centres(mesh, grid::outer));
            fluxes[s] =
                    new BoundaryData(mesh, conditions, Condition.Kind.FLUX, BoundaryData.centres(mesh, grid::inner));
            diffusion[s] = s == 0
                    ? new ImplicitDiffusion(
                            thinLayers ? grid.cornerStencils(projection.masses, true) : corners,
                            grid.volumes,
                            2,
                            closure.transposed,
                            false)
                    : new ImplicitDiffusion(faces, grid.volumes, 1, false, closure.turbulent && s <= 2);
            for (int c = 0; c < (s == 0 ? 2 : 1); c++) {
                for (int f : boundary) diffusion[s].bind(c, grid.outer(f), grid.inner(f));
                for (int node : given[s].unknown) diffusion[s].bind(c, node, -1);
            }
        }
        for (int f : slip.face) diffusion[0].bind(grid.axis[f], grid.outer(f), -1);
        derive(0);
    }

    /** Gives the boundary's nodes their values: those of the cells beside them, unless a condition says otherwise. */
    private void impose(double time) {
        for (double[] values : w) for (int f : boundary) values[grid.outer(f)] = values[grid.inner(f)];
        slip.removeNormal(w);
        for (int v = 0; v < w.length; v++) given[Math.max(0, v - 1)].impose(time, v == 1 ? 1 : 0, w[v]);
    }

    private void derive(double time) {
        impose(time);
        deriveVelocities();
        deriveEddy();
    }

    /**
     * The faces' velocities and the shear. The cells keep their own velocities: averaging them back would smear the
     * flow.
     */
    private void deriveVelocities() {
        for (int f = 0; f < speed.length; f++) speed[f] = grid.atFace(w[grid.axis[f]], f);
        if (faceProjection != null) faceProjection.apply(speed);
        if (!closure.turbulent && !closure.dependsOnShear()) return;
        corners.shearSquared(w[0], w[1], cornerShear);
        int[][] at = grid.corner;
        for (int c = 0; c < grid.cells; c++)
            cellShear[c] =
                    (cornerShear[at[0][c]] + cornerShear[at[1][c]] + cornerShear[at[2][c]] + cornerShear[at[3][c]]) / 4;
    }

    private void deriveEddy() {
        if (!closure.turbulent) return;
        closure.updateEddy(w[2], w[3]);
        toVertices.apply(closure.eddy, cornerEddy);
    }

    @Override
    public void step(double time, double dt) {
        for (double[] values : w) grid.convect(values, speed, limiter, dt);
        for (int v = 0; v < w.length; v++) sources.add(v, time, w, dt, w[v]);
        for (int s = 1; s < fluxes.length; s++) fluxes[s].addFlux(time, dt, grid.volumes, w[s + 1]);
        impose(time + dt);
        Parallel.tasks(diffusion.length, (s, worker) -> diffuse(s, dt));
        project(time + dt, dt);
        impose(time + dt);
        deriveVelocities();
        if (!closure.turbulent) return;
        closure.react(w[2], w[3], cellShear, dt);
        impose(time + dt);
        deriveEddy();
    }

    /** (30), for the velocity (0) or a scalar. */
    private void diffuse(int s, double dt) {
        double[] coefficient = diffusion[s].diffusivity;
        if (s == 0)
            for (int v = 0; v < coefficient.length; v++)
                coefficient[v] = v < pressure.length
                        ? closure.molecular(cornerShear[v]) + cornerEddy[v]
                        : coefficient[v - pressure.length];
        else
            grid.diffusivity(
                    variables.get(s + 1).molecular(), variables.get(s + 1).ofEddy(), closure.eddy, coefficient);
        diffusion[s].advance(w, s == 0 ? 0 : s + 1, dt);
    }

    /** (31), and the correction by each cell's mean gradient of the pressure. */
    private void project(double time, double dt) {
        double[] b = projection.divergence, u = w[0], v = w[1], dx = grid.width[0], dy = grid.width[1], p = pressure;
        int[] sw = grid.corner[0], se = grid.corner[1], nw = grid.corner[2], ne = grid.corner[3];
        Arrays.fill(b, 0);
        for (int c = 0; c < grid.cells; c++) {
            double x = u[c] * dy[c] / 2, y = v[c] * dx[c] / 2;
            b[sw[c]] -= x + y;
            b[se[c]] += x - y;
            b[nw[c]] += y - x;
            b[ne[c]] += x + y;
        }
        projection.solve(time, dt, noPressure, pressure);
        for (int c = 0; c < grid.cells; c++) {
            u[c] -= dt * (p[se[c]] - p[sw[c]] + p[ne[c]] - p[nw[c]]) / (2 * dx[c]);
            v[c] -= dt * (p[nw[c]] - p[sw[c]] + p[ne[c]] - p[se[c]]) / (2 * dy[c]);
        }
    }

    @Override
    public List<double[]> state() {
        return state;
    }

    @Override
    public double stableTimeStep() {
        return closure.timeStep(Math.max(leastRate, grid.inflowRate(speed)) / CFL, w, cellShear);
    }

    @Override
    public void exchange(State saved) {
        saved.arrays("variables", w);
        saved.arrays("pressure", pressure);
        for (int s = 0; s < diffusion.length; s++) diffusion[s].exchange(saved.part("diffusion " + s));
        if (!saved.isRestoring()) return;
        deriveVelocities();
        deriveEddy();
    }

    /** The viscous force on each face that has a given velocity, by the scheme's own difference across it. */
    private double[][] friction() {
        int[] faces = given[0].face;
        double[][] friction = new double[2][faces.length];
        for (int s = 0; s < faces.length; s++) {
            int f = faces[s], along = 1 - grid.axis[f];
            double rate = (w[along][grid.inner(f)] - w[along][grid.outer(f)]) / grid.distance[f];
            friction[along][s] = (closure.molecular(rate * rate) + closure.eddy[grid.outer(f)]) * rate * grid.area[f];
        }
        return friction;
    }

    @Override
    public FlowSolution solution(double time) {
        double[] u = DoubleStream.concat(Arrays.stream(toField.times(w[0])), Arrays.stream(toField.times(w[1])))
                .toArray();
        FlowSolution solution =
                new FlowSolution(flow, time, biquadratic.vector().field(u), grid.bilinear.field(pressure.clone()));
        double[][] viscous = friction();
        solution.withForces(name -> given[0].force(name, viscous, solution.pressure()));
        for (int v = 2; v < w.length; v++)
            solution.with(variables.get(v).name(), biquadratic.field(toField.times(w[v])));
        return closure.damped
                ? solution.with(
                        "viscosity",
                        grid.bilinear.field(Arrays.stream(cornerEddy)
                                .map(e -> e + flow.viscosity())
                                .toArray()))
                : solution;
    }
}
