package eddy.methods.hybridvolume;

import static eddy.methods.hybridvolume.Closure.EPSILON;
import static eddy.methods.hybridvolume.Closure.K;

import eddy.core.internal.Parallel;
import eddy.fem.Field;
import eddy.fem.Space;
import eddy.flow.Flow;
import eddy.flow.FlowSolution;
import eddy.flow.Simulation;
import eddy.flow.kit.BoundarySites;
import eddy.flow.kit.Sources;
import eddy.flow.kit.StepLimits;
import eddy.flow.kit.Variables;
import eddy.linalg.SparseMatrix;
import eddy.mesh.Mesh;
import eddy.time.State;
import eddy.volumes.Limiter;
import java.util.Arrays;
import java.util.List;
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
    private final Variables variables;
    private final Sources sources;
    private final PressureSystem projection;
    private final @Nullable FaceProjection faceProjection;
    private final Closure closure;
    private final Stencils corners;
    private final SparseMatrix toVertices, toField;
    private final Space biquadratic;
    /** For the velocity, and then for each scalar. */
    private final ImplicitDiffusion[] diffusion;

    private final NodeConditions conditions;
    private final int[] boundary;
    private final double[][] w;
    private final double[] pressure, noPressure, speed, cornerShear, cellShear, cornerEddy;
    private final AdvectiveForm advective;
    private final double[] inflow;
    private final double leastRate;
    private final List<double[]> state;

    CartesianSimulation(SemiImplicitHybrid method, Flow flow, Mesh mesh) {
        this.flow = flow;
        limiter = method.limiter;
        boolean thinLayers = method.thinLayers;
        grid = new CartesianGrid(mesh);
        boundary = mesh.boundary();
        variables = Variables.of(flow);
        // Data are not asked for on the boundary, where they may be singular.
        double[] inside = grid.points.clone();
        for (int f : boundary) System.arraycopy(inside, 3 * grid.inner(f), inside, 3 * grid.outer(f), 3);
        sources = variables.sources(inside);
        w = variables.initial(inside);
        projection = new PressureSystem(flow, grid.bilinear);
        faceProjection = thinLayers ? new FaceProjection(grid, projection.openings) : null;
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
        advective = new AdvectiveForm(flow, variables, method.conservative, grid.volumes, grid.cells);
        inflow = new double[grid.volumes.length];
        leastRate = flow.speed() / 4 / StepLimits.meanCell(mesh);
        state = Stream.concat(Arrays.stream(w), Stream.of(pressure)).toList();
        conditions = new NodeConditions(
                mesh, variables, BoundarySites.centres(mesh, grid::outer), BoundarySites.centres(mesh, grid::inner));
        diffusion = new ImplicitDiffusion[w.length - 1];

        Stencils faces = grid.faceStencils();
        for (int s = 0; s < diffusion.length; s++) {
            int first = Hybrids.firstVariable(s);
            diffusion[s] = s == 0
                    ? new ImplicitDiffusion(
                            thinLayers ? grid.cornerStencils(projection.masses, true) : corners,
                            grid.volumes,
                            2,
                            closure.transposed,
                            false)
                    : new ImplicitDiffusion(faces, grid.volumes, 1, false, closure.turbulent && first <= EPSILON);
            for (int c = 0; c < (s == 0 ? 2 : 1); c++) {
                for (int f : boundary) diffusion[s].bind(c, grid.outer(f), grid.inner(f));
                for (int node : conditions.given[first].unknowns()) diffusion[s].bind(c, node, -1);
            }
        }
        for (int s = 0; s < conditions.slip.count(); s++)
            diffusion[0].bind(grid.axis[conditions.slip.face(s)], conditions.slip.unknown(s), -1);
        derive(0);
    }

    /** Gives the boundary's nodes their values: those of the cells beside them, unless a condition says otherwise. */
    private void impose(double time) {
        for (double[] values : w) for (int f : boundary) values[grid.outer(f)] = values[grid.inner(f)];
        conditions.imposeVelocity(time, w);
        conditions.imposeScalars(time, w);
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
        closure.updateEddy(w[K], w[EPSILON]);
        toVertices.apply(closure.eddy, cornerEddy);
    }

    @Override
    public void step(double time, double dt) {
        if (advective.isUsed()) grid.inflow(speed, inflow);
        for (int v = 0; v < w.length; v++) {
            if (advective.appliesTo(v)) advective.remember(w[v]);
            grid.convect(w[v], speed, limiter, dt, advective.appliesTo(v));
            if (advective.appliesTo(v)) advective.correct(v, w[v], inflow, dt);
        }
        for (int v = 0; v < w.length; v++) sources.add(v, time, w, dt, w[v]);
        conditions.addFluxes(time, dt, grid.volumes, w);
        impose(time + dt);
        Parallel.tasks(diffusion.length, (s, worker) -> diffuse(s, dt));
        project(time + dt, dt);
        impose(time + dt);
        deriveVelocities();
        if (!closure.turbulent) return;
        closure.react(w[K], w[EPSILON], cellShear, dt);
        impose(time + dt);
        deriveEddy();
    }

    /** The implicit diffusion (30) of one equation. */
    private void diffuse(int s, double dt) {
        double[] coefficient = diffusion[s].diffusivity;
        int first = Hybrids.firstVariable(s);
        if (s == 0)
            for (int v = 0; v < coefficient.length; v++)
                coefficient[v] = v < pressure.length
                        ? closure.molecular(cornerShear[v]) + cornerEddy[v]
                        : coefficient[v - pressure.length];
        else
            grid.diffusivity(
                    variables.get(first).diffusivity(), variables.get(first).eddyShare(), closure.eddy, coefficient);
        diffusion[s].advance(w, first, dt);
    }

    /** The pressure equation (31), and the correction by each cell's mean gradient of the pressure. */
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
        BoundarySites walls = conditions.given[0];
        double[][] friction = new double[2][walls.count()];
        for (int s = 0; s < walls.count(); s++) {
            int f = walls.face(s), along = 1 - grid.axis[f];
            double rate = (w[along][grid.inner(f)] - w[along][grid.outer(f)]) / grid.distance[f];
            friction[along][s] = (closure.molecular(rate * rate) + closure.eddy[grid.outer(f)]) * rate * grid.area[f];
        }
        return friction;
    }

    @Override
    public boolean mayBeExtrapolated() {
        return true;
    }

    @Override
    public FlowSolution solution(double time) {
        Field p = grid.bilinear.field(pressure.clone());
        double[][] nodal = Arrays.stream(w).map(toField::times).toArray(double[][]::new);
        double[][] viscous = friction();
        FlowSolution solution = variables
                .solution(time, biquadratic, nodal, p)
                .withForces(name -> Hybrids.force(name, conditions.given[0], viscous, p));
        return closure.damped
                ? solution.with(
                        "viscosity",
                        grid.bilinear.field(Arrays.stream(cornerEddy)
                                .map(e -> e + flow.viscosity())
                                .toArray()))
                : solution;
    }
}
