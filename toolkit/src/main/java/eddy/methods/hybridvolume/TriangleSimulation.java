package eddy.methods.hybridvolume;

import eddy.core.Vector;
import eddy.core.internal.IntList;
import eddy.core.internal.Parallel;
import eddy.expr.internal.Lanes;
import eddy.flow.Condition;
import eddy.flow.Flow;
import eddy.flow.FlowSolution;
import eddy.flow.Simulation;
import eddy.linalg.Vectors;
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

    private final Flow flow;
    private final CellBlocks mesh;
    private final List<Carried> variables;
    private final Sources sources;
    private final NodeConditions conditions;
    private final DualFluxes fluxes;
    private final PressureSystem projection;
    private final Closure closure;
    /** For the velocity, and then for each scalar. */
    private final ImplicitDiffusion[] diffusion;

    private final BoundaryData[] given, givenFlux;
    private final BoundaryData slip;
    private final int[] slipCorners;
    private final int[][] ends;
    private final double[][] w, atVertices, floors, pressureGradient;
    private final double[] pressure, noPressure, lengths, cellShear, nodeShear, cellEddy;
    private final List<double[]> state;
    private final double[][] slipNormal;

    TriangleSimulation(SemiImplicitHybrid method, Flow flow, Mesh cells) {
        this.flow = flow;
        FaceDual dual = FaceDual.of(cells);
        mesh = new CellBlocks(dual);
        variables = Carried.of(flow);
        sources = new Sources(flow, variables, dual.points());
        conditions = new NodeConditions(flow, dual, variables);
        projection = new PressureSystem(flow, mesh.linear);
        closure = new Closure(flow, dual.mesh(), dual.points());
        w = Sources.initial(variables, dual.points());
        fluxes = new DualFluxes(
                mesh,
                w,
                Reconstruction.lader().limiter(method.limiter),
                method.flux,
                flow.convects(),
                null,
                new double[0][]);
        int vertices = mesh.linear.size();
        atVertices = new double[w.length][vertices];
        floors = new double[closure.turbulent ? 2 : 0][vertices];
        pressure = new double[vertices];
        noPressure = new double[vertices];
        pressureGradient = new double[2][dual.size()];
        lengths = mesh.lengths();
        cellShear = new double[mesh.cells];
        cellEddy = new double[mesh.cells];
        nodeShear = new double[dual.size()];
        ends = new int[2][dual.size()];
        state = Stream.concat(Arrays.stream(w), Stream.of(pressure)).toList();
        Stencils hats = hats();
        diffusion = new ImplicitDiffusion[w.length - 1];
        given = new BoundaryData[w.length - 1];
        givenFlux = new BoundaryData[w.length - 1];
        for (int s = 0; s < diffusion.length; s++) {
            diffusion[s] = new ImplicitDiffusion(
                    hats, projection.masses, s == 0 ? 2 : 1, s == 0 && closure.transposed, isPositive(s + 1));
            given[s] = new BoundaryData(
                    dual.mesh(),
                    variables.get(s + 1).conditions(),
                    Condition.Kind.VALUE,
                    BoundaryData.vertices(mesh.linear, 1));
            givenFlux[s] = new BoundaryData(
                    dual.mesh(),
                    variables.get(s + 1).conditions(),
                    Condition.Kind.FLUX,
                    BoundaryData.vertices(mesh.linear, 1.0 / 3));
            for (int v : given[s].unknown) for (int c = 0; c < (s == 0 ? 2 : 1); c++) diffusion[s].bind(c, v, -1);
        }
        slip = new BoundaryData(
                dual.mesh(), flow.conditions(), Condition.Kind.SLIP, BoundaryData.vertices(mesh.linear, 1));
        slipNormal = new double[2][vertices];
        slipCorners = constrainSlip();
        impose(0);
        derive();
    }

    private boolean isPositive(int v) {
        return closure.turbulent && (v == 2 || v == 3);
    }

    /** The linear elements' gradients; also notes the two ends of each edge. */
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
                    for (int end = 0; end < 2; end++) ends[end][b.node[a][i]] = b.vertex[(a + 1 + end) % 3][i];
                }
            }
        }
        return hats.build();
    }

    /** Gives each vertex of a slip wall its mean normal, and returns those in corners, where the fluid rests. */
    private int[] constrainSlip() {
        Map<Integer, List<Vector>> normals = new TreeMap<>();
        for (int s = 0; s < slip.unknown.length; s++)
            normals.computeIfAbsent(slip.unknown[s], v -> new ArrayList<>())
                    .add(new Vector(slip.area[0][s], slip.area[1][s]));
        IntList corners = new IntList();
        normals.forEach((v, sides) -> {
            Vector first = sides.get(0), last = sides.get(sides.size() - 1), mean = first.plus(last);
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
        conditions.slide(w);
        for (int v = 0; v < w.length; v++) {
            BoundaryData data = given[Math.max(0, v - 1)];
            double[] values = data.at(time)[v == 1 ? 1 : 0];
            for (int s = 0; s < values.length; s += 2)
                w[v][mesh.dual.node(data.face[s])] = (values[s] + values[s + 1]) / 2;
        }
    }

    private void derive() {
        deriveShear();
        deriveScalars();
    }

    private void deriveShear() {
        fluxes.differentiate(0, 2);
        if (!closure.turbulent && !closure.dependsOnShear()) return;
        for (int c = 0; c < cellShear.length; c++) cellShear[c] = mesh.shearSquared(fluxes.gradients, c, c);
        for (int i = 0; i < nodeShear.length; i++)
            nodeShear[i] = (cellShear[mesh.cell[0][i]] + cellShear[mesh.cell[1][i]]) / 2;
    }

    private void deriveScalars() {
        fluxes.differentiate(2, w.length);
        if (!closure.turbulent) return;
        closure.updateEddy(w[2], w[3]);
        double[] eddy = closure.eddy;
        for (Block b : mesh.blocks)
            for (int i = 0; i < b.n; i++)
                cellEddy[b.first + i] = (eddy[b.node[0][i]] + eddy[b.node[1][i]] + eddy[b.node[2][i]]) / 3;
    }

    @Override
    public void step(double time, double dt) {
        for (int s = 0; s < floors.length; s++) findLeast(w[2 + s], floors[s]);
        fluxes.advance(dt);
        for (int v = 0; v < w.length; v++) sources.add(v, time, w, dt, w[v]);
        impose(time + dt);
        for (int v = 0; v < w.length; v++) {
            mesh.weightedAtVertices(w[v], atVertices[v]);
            Lanes.divide(atVertices[v], atVertices[v], projection.masses, pressure.length);
        }
        Parallel.tasks(diffusion.length, (s, worker) -> diffuse(s, time + dt, dt));
        mesh.weakDivergence(w, projection.divergence);
        projection.solve(time + dt, dt, noPressure, pressure);
        mesh.gradientAtNodes(pressure, pressureGradient);
        for (int k = 0; k < 2; k++) Vectors.add(w[k], -dt, pressureGradient[k]);
        impose(time + dt);
        deriveShear();
        if (closure.turbulent) closure.react(w[2], w[3], nodeShear, dt);
        impose(time + dt);
        deriveScalars();
    }

    /**
     * Weak problem 1 with lumped masses, for the velocity (0) or a scalar. Each edge then takes the mean of its ends.
     */
    private void diffuse(int s, double time, double dt) {
        int first = s == 0 ? 0 : s + 1;
        Carried variable = variables.get(first);
        double[] coefficient = diffusion[s].diffusivity;
        double ofEddy = variable.ofEddy(), molecular = variable.molecular();
        for (int c = 0; c < coefficient.length; c++)
            coefficient[c] = (s == 0 ? closure.molecular(cellShear[c]) : molecular) + ofEddy * cellEddy[c];
        if (s == 0) slide(atVertices[0], atVertices[1]);
        else givenFlux[s].addFlux(time, dt, projection.masses, atVertices[first]);
        if (isPositive(first)) undoUndershoots(atVertices[first], SMOOTH_FALL, floors[first - 2]);
        for (int v = first; v <= s + 1; v++) given[s].impose(time, v - first, atVertices[v]);
        diffusion[s].advance(atVertices, first, dt);
        if (isPositive(first)) undoUndershoots(atVertices[first], 0, floors[first - 2]);
        for (int v = first; v <= s + 1; v++) {
            double[] value = w[v], vertex = atVertices[v];
            for (int i = 0; i < value.length; i++) value[i] = (vertex[ends[0][i]] + vertex[ends[1][i]]) / 2;
        }
    }

    /** The least value on the edges around each vertex. */
    private void findLeast(double[] values, double[] least) {
        Arrays.fill(least, Double.POSITIVE_INFINITY);
        for (int[] end : ends)
            for (int i = 0; i < end.length; i++) if (values[i] < least[end[i]]) least[end[i]] = values[i];
    }

    /**
     * Takes back each fall to this part of the least value around, or below. Stopping it there would repeat in each
     * step.
     */
    private static void undoUndershoots(double[] values, double part, double[] least) {
        for (int i = 0; i < values.length; i++) if (values[i] <= part * least[i]) values[i] = least[i];
    }

    private void slide(double[] u, double[] v) {
        for (int i : slip.unknown) {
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
    public FlowSolution solution(double time) {
        FlowSolution solution = conditions.solution(time, w, mesh.linear.field(pressure.clone()));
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
