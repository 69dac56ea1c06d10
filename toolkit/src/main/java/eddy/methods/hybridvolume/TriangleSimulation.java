package eddy.methods.hybridvolume;

import static eddy.methods.hybridvolume.Closure.EPSILON;
import static eddy.methods.hybridvolume.Closure.K;

import eddy.core.Vector;
import eddy.core.internal.IntList;
import eddy.core.internal.Parallel;
import eddy.flow.Flow;
import eddy.flow.FlowSolution;
import eddy.flow.Simulation;
import eddy.flow.kit.BoundarySites;
import eddy.flow.kit.Sources;
import eddy.flow.kit.Variables;
import eddy.mesh.Mesh;
import eddy.methods.hybridvolume.CellBlocks.Block;
import eddy.time.State;
import eddy.volumes.FaceDual;
import eddy.volumes.Reconstruction;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** The steps of {@link SemiImplicitHybrid} on triangles: Section 3.1 of Busto, Dumbser and Río-Martín (2021). */
final class TriangleSimulation implements Simulation<FlowSolution> {
    /**
     * Slopes and extrapolation undershoot beside a steep k or ε. A smooth one keeps this part of its least value
     * nearby.
     */
    private static final double SMOOTH_FALL = 0.9;

    private static final double[][] NO_SUMS = {};

    private final Flow flow;
    private final CellBlocks mesh;
    private final Variables variables;
    private final Sources sources;
    /** The conditions at the vertices, where diffusion acts, and slip at the nodes. */
    private final NodeConditions conditions;

    private final BoundarySites slipAtNodes;
    private final DualFluxes fluxes;
    private final PressureSystem projection;
    private final Closure closure;
    /** For the velocity, and then for each scalar. */
    private final ImplicitDiffusion[] diffusion;

    private final BoundarySites slip;
    private final int[] slipCorners;
    private final VertexMeans means;
    private final double[][] w, atVertices, floors;
    private final double[] pressure, noPressure, lengths, cellShear, nodeShear, cellEddy;
    private final List<double[]> state;
    private final double[][] slipNormal;

    TriangleSimulation(SemiImplicitHybrid method, Flow flow, Mesh cells) {
        this.flow = flow;
        FaceDual dual = FaceDual.of(cells);
        mesh = new CellBlocks(dual);
        variables = Variables.of(flow);
        sources = variables.sources(dual.points());
        // A third of the way to a vertex, a point integrates a linear flux times the vertex's function exactly.
        conditions = new NodeConditions(
                dual.mesh(),
                variables,
                BoundarySites.vertices(mesh.linear, 1),
                BoundarySites.vertices(mesh.linear, 1.0 / 3));
        slip = conditions.slip;
        slipAtNodes = NodeConditions.of(dual, variables).slip;
        projection = new PressureSystem(flow, mesh.linear);
        closure = new Closure(flow, dual.mesh(), dual.points());
        w = variables.initial(dual.points());
        fluxes = new DualFluxes(
                mesh,
                w,
                Reconstruction.lader().limiter(method.limiter),
                method.flux,
                flow.convects(),
                null,
                new double[0][],
                new AdvectiveForm(flow, variables, method.conservative, dual.volumes(), dual.size()));
        int vertices = mesh.linear.size();
        atVertices = new double[w.length][vertices];
        floors = new double[closure.turbulent ? 2 : 0][vertices];
        pressure = new double[vertices];
        noPressure = new double[vertices];
        lengths = mesh.lengths();
        cellShear = new double[mesh.cells];
        cellEddy = new double[mesh.cells];
        nodeShear = new double[dual.size()];
        means = new VertexMeans(mesh, projection.masses);
        state = Stream.concat(Arrays.stream(w), Stream.of(pressure)).toList();
        Stencils hats = hats();
        diffusion = new ImplicitDiffusion[w.length - 1];

        for (int s = 0; s < diffusion.length; s++) {
            diffusion[s] = new ImplicitDiffusion(
                    hats,
                    projection.masses,
                    s == 0 ? 2 : 1,
                    s == 0 && closure.transposed,
                    isPositive(Hybrids.firstVariable(s)));
            for (int v : conditions.given[Hybrids.firstVariable(s)].unknowns())
                for (int c = 0; c < (s == 0 ? 2 : 1); c++) diffusion[s].bind(c, v, -1);
        }

        slipNormal = new double[2][vertices];
        slipCorners = constrainSlip();
        impose(0);
        derive();
    }

    private boolean isPositive(int v) {
        return closure.turbulent && (v == K || v == EPSILON);
    }

    /** The linear elements' gradients. */
    private Stencils hats() {
        Stencils.Builder hats = new Stencils.Builder();
        for (Block b : mesh.blocks) {
            for (int i = 0; i < b.n; i++) {
                hats.open(1 / b.inverseMeasure[i]);
                for (int a = 0; a < 3; a++) {
                    hats.add(
                            b.vertex[a][i],
                            -b.area[a][0][i] * b.inverseMeasure[i] / 2,
                            -b.area[a][1][i] * b.inverseMeasure[i] / 2);
                }
            }
        }
        return hats.build(true);
    }

    /** Gives each vertex of a slip wall its mean normal, and returns those in corners, where the fluid rests. */
    private int[] constrainSlip() {
        Map<Integer, List<Vector>> normals = new TreeMap<>();
        for (int s = 0; s < slip.count(); s++)
            normals.computeIfAbsent(slip.unknown(s), v -> new ArrayList<>())
                    .add(new Vector(slip.normal(s, 0), slip.normal(s, 1)).times(slip.measure(s)));
        IntList corners = new IntList();
        normals.forEach((v, sides) -> {
            Vector first = sides.get(0), last = sides.get(sides.size() - 1), mean = first.plus(last);
            // Where the wall turns by more than 45 degrees, it has a corner.
            if (first.dot(last) < 0.7 * first.norm() * last.norm()) {
                corners.add(v);
                for (int c = 0; c < 2; c++) diffusion[0].bind(c, v, -1);
            } else {
                diffusion[0].slip(v, mean.times(1 / mean.norm()));
                for (int c = 0; c < 2; c++) slipNormal[c][v] = mean.get(c) / mean.norm();
            }
        });
        return corners.toArray();
    }

    /**
     * An edge takes the mean of its ends' given values. That at its middle would act as a source in every passage to
     * the vertices.
     */
    private void impose(double time) {
        slipAtNodes.removeNormal(w);
        for (int v = 0; v < w.length; v++) {
            BoundarySites data = conditions.given[v];
            double[] values = data.values(time)[variables.get(v).component()];
            for (int s = 0; s < values.length; s += 2)
                w[v][mesh.dual.node(data.face(s))] = (values[s] + values[s + 1]) / 2;
        }
    }

    private void derive() {
        deriveShear();
        deriveScalars();
    }

    private void deriveShear() {
        fluxes.differentiate(0, 2);
        if (!closure.turbulent && !closure.dependsOnShear()) return;
        Parallel.range(cellShear.length, CellBlocks.GRAIN, (from, to) -> {
            double[] u = fluxes.gradients[0], v = fluxes.gradients[1];
            for (int c = from; c < to; c++) {
                double xx = u[2 * c], yy = v[2 * c + 1], xy = u[2 * c + 1] + v[2 * c];
                cellShear[c] = 2 * (xx * xx + yy * yy) + xy * xy;
            }
        });
        if (!closure.turbulent) return;
        Parallel.range(nodeShear.length, CellBlocks.GRAIN, (from, to) -> {
            int[] near = mesh.cell[0], far = mesh.cell[1];
            for (int i = from; i < to; i++) nodeShear[i] = (cellShear[near[i]] + cellShear[far[i]]) / 2;
        });
    }

    private void deriveScalars() {
        fluxes.differentiate(2, w.length);
        if (!closure.turbulent) return;
        closure.updateEddy(w[K], w[EPSILON]);
        double[] eddy = closure.eddy;
        Parallel.each(mesh.blocks.length, 16, (task, worker) -> {
            Block b = mesh.blocks[task];
            int[] p = b.node[0], q = b.node[1], r = b.node[2];
            for (int i = 0; i < b.n; i++) cellEddy[b.first + i] = (eddy[p[i]] + eddy[q[i]] + eddy[r[i]]) / 3;
        });
    }

    @Override
    public void step(double time, double dt) {
        if (closure.turbulent) means.least(w[K], w[EPSILON], floors);
        fluxes.advance(dt);
        for (int v = 0; v < w.length; v++) sources.add(v, time, w, dt, w[v]);
        impose(time + dt);
        means.toVertices(w, atVertices);
        Parallel.range(mesh.cells, CellBlocks.GRAIN / 4, this::findDiffusivities);
        Parallel.tasks(diffusion.length, (s, worker) -> diffuse(s, time + dt, dt));
        means.toEdges(atVertices, w);
        mesh.weakDivergence(w, projection.divergence);
        projection.solve(time + dt, dt, noPressure, pressure);
        mesh.subtractGradient(pressure, dt, w, NO_SUMS);
        impose(time + dt);
        deriveShear();
        if (closure.turbulent) closure.react(w[K], w[EPSILON], nodeShear, dt);
        impose(time + dt);
        deriveScalars();
    }

    private void findDiffusivities(int from, int to) {
        for (int s = 0; s < diffusion.length; s++) {
            Variables.Variable variable = variables.get(Hybrids.firstVariable(s));
            double[] coefficient = diffusion[s].diffusivity;
            double ofEddy = variable.eddyShare(), molecular = s == 0 ? closure.molecular(0) : variable.diffusivity();
            if (s == 0 && closure.dependsOnShear())
                for (int c = from; c < to; c++) coefficient[c] = closure.molecular(cellShear[c]) + ofEddy * cellEddy[c];
            else for (int c = from; c < to; c++) coefficient[c] = molecular + ofEddy * cellEddy[c];
        }
    }

    /** Weak problem 1 with lumped masses, for the velocity (0) or a scalar. */
    private void diffuse(int s, double time, double dt) {
        int first = Hybrids.firstVariable(s), last = s == 0 ? 1 : first;
        if (s == 0) slide(atVertices[0], atVertices[1]);
        else conditions.fluxes[first].addFlux(time, dt, projection.masses, atVertices[first]);
        if (isPositive(first)) undoUndershoots(atVertices[first], SMOOTH_FALL, floors[first - K]);
        for (int v = first; v <= last; v++) conditions.given[v].impose(time, v - first, atVertices[v]);
        diffusion[s].advance(atVertices, first, dt);
        if (isPositive(first)) undoUndershoots(atVertices[first], 0, floors[first - K]);
    }

    /**
     * Takes back each fall to this part of the least value around, or below. Stopping it there would repeat in each
     * step.
     */
    private static void undoUndershoots(double[] values, double part, double[] least) {
        for (int i = 0; i < values.length; i++) if (values[i] <= part * least[i]) values[i] = least[i];
    }

    private void slide(double[] u, double[] v) {
        for (int site = 0; site < slip.count(); site++) {
            int i = slip.unknown(site);
            double part = u[i] * slipNormal[0][i] + v[i] * slipNormal[1][i];
            u[i] -= part * slipNormal[0][i];
            v[i] -= part * slipNormal[1][i];
        }
        for (int i : slipCorners) u[i] = v[i] = 0;
    }

    @Override
    public List<double[]> state() {
        return state;
    }

    /** The passage through the vertices smooths, which lets LADER take longer steps than it does alone. */
    @Override
    public double stableTimeStep() {
        double fastest = 0, least = flow.speed() / 4;
        for (int i = 0; i < lengths.length; i++) {
            double rate = Math.max(least, Math.sqrt(w[0][i] * w[0][i] + w[1][i] * w[1][i])) / lengths[i];
            if (rate > fastest) fastest = rate;
        }
        return closure.timeStep(flow.convects() ? fastest / 2 : 0, w, nodeShear);
    }

    @Override
    public void exchange(State saved) {
        saved.arrays("variables", w);
        saved.arrays("pressure", pressure);
        for (int s = 0; s < diffusion.length; s++) diffusion[s].exchange(saved.part("diffusion " + s));
        if (saved.isRestoring()) derive();
    }

    @Override
    public boolean mayBeExtrapolated() {
        return true;
    }

    @Override
    public FlowSolution solution(double time) {
        FlowSolution solution = variables.solution(time, mesh.dual.space(), w, mesh.linear.field(pressure.clone()));
        return closure.damped
                ? solution.with(
                        "viscosity",
                        mesh.dual
                                .space()
                                .field(Arrays.stream(closure.eddy)
                                        .map(e -> e + flow.viscosity())
                                        .toArray()))
                : solution;
    }
}
