package eddy.methods.hybridvolume;

import eddy.core.EddyException;
import eddy.core.Vector;
import eddy.core.internal.Parallel;
import eddy.core.internal.Text;
import eddy.fem.Field;
import eddy.flow.Flow;
import eddy.flow.FlowSolution;
import eddy.flow.KEpsilon;
import eddy.flow.Simulation;
import eddy.flow.kit.BoundarySites;
import eddy.flow.kit.Sources;
import eddy.flow.kit.Variables;
import eddy.linalg.Vectors;
import eddy.mesh.Mesh;
import eddy.time.State;
import eddy.volumes.FaceDual;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The steps of {@link HybridVolume}. Equation numbers are those of Busto, Ferrín, Toro and Vázquez-Cendón (2018).
 */
final class ExplicitSimulation implements Simulation<FlowSolution> {
    /** Euler's step is stable up to dt λ = 2 for the largest eigenvalue λ; the loop may overstep by a fifth. */
    private static final double DIFFUSIVE_LIMIT = 1.6;

    private final Flow flow;
    private final double cfl;
    private final int d;
    private final CellBlocks mesh;
    private final Variables variables;
    private final Sources sources;
    private final NodeConditions conditions;
    private final DualFluxes fluxes;
    private final PressureSystem projection;
    private final KEpsilon.@Nullable Constants model;
    private final double[][] w;
    private final double[] pressure;
    private final double[] increment;
    private final double[][] pressureGradient;
    private final double[][] forcing;
    private final double[] eddy;
    private final double[][] oldTurbulence;
    /** The viscous force on each face that has a given velocity: the momentum that imposing it takes away. */
    private final double[][] friction;

    private final double[] lengths;
    private final double[] stiffness;
    private final List<double[]> state;

    ExplicitSimulation(HybridVolume method, Flow flow, Mesh cells) {
        this.flow = flow;
        cfl = method.cfl;
        FaceDual dual = FaceDual.of(cells);
        mesh = new CellBlocks(dual);
        d = mesh.dimension;
        variables = Variables.of(flow);
        sources = variables.sources(dual.points());
        conditions = NodeConditions.of(dual, variables);
        projection = new PressureSystem(flow, mesh.linear);
        model = flow.turbulence().map(KEpsilon::constants).orElse(null);
        w = variables.initial(dual.points());
        pressure = new double[mesh.linear.size()];
        increment = new double[pressure.length];
        pressureGradient = new double[d][dual.size()];
        forcing = new double[d][dual.size()];
        eddy = new double[model == null ? 0 : dual.size()];
        oldTurbulence = new double[2][eddy.length];
        friction = new double[d][conditions.given[0].count()];
        boolean transposed = flow.turbulence().map(KEpsilon::hasTranspose).orElse(false);
        fluxes = new DualFluxes(
                mesh,
                w,
                method.reconstruction(),
                method.flux,
                flow.convects(),
                new DualFluxes.Diffusion(variables, eddy, transposed, method.twoPoint),
                forcing,
                new AdvectiveForm(flow, variables, method.conservative, dual.volumes(), dual.size()));
        lengths = mesh.lengths();
        stiffness = mesh.stiffness();
        state = Stream.concat(Arrays.stream(w), Stream.of(pressure)).toList();
        conditions.imposeVelocity(0, w);
        conditions.imposeScalars(0, w);
        derive(0);
    }

    /** The gradients of the variables from this one on, and the eddy viscosity. */
    private void derive(int from) {
        fluxes.differentiate(from, w.length);
        if (model == null) return;
        double[] k = w[d], epsilon = w[d + 1];
        double cMu = model.cMu();
        Parallel.range(eddy.length, CellBlocks.GRAIN, (first, end) -> {
            for (int i = first; i < end; i++) eddy[i] = cMu * k[i] * k[i] / epsilon[i];
        });
    }

    @Override
    public void step(double time, double dt) {
        int n = w[0].length;
        double[] volumes = mesh.dual.volumes();
        sources.sample(time);
        Parallel.range(n, CellBlocks.GRAIN / 2, (from, to) -> {
            for (int k = 0; k < d; k++) {
                double[] force = forcing[k], gradient = pressureGradient[k];
                for (int i = from; i < to; i++) force[i] = -gradient[i];
                sources.add(k, w, 1, force, from, to);
            }
        });
        for (int s = 0; s < 2 && model != null; s++) System.arraycopy(w[d + s], 0, oldTurbulence[s], 0, n);
        fluxes.advance(dt);
        BoundarySites walls = conditions.given[0];
        for (int k = 0; k < d; k++) {
            double[] given = walls.values(time + dt)[k];
            for (int s = 0; s < walls.count(); s++)
                friction[k][s] = (w[k][walls.unknown(s)] - given[s]) * volumes[walls.unknown(s)] / dt;
        }
        conditions.imposeVelocity(time + dt, w);
        project(time + dt, dt);
        if (model != null) fluxes.differentiate(0, d);
        for (int v = d; v < w.length; v++) sources.add(v, time, w, dt, w[v]);
        conditions.addFluxes(time, dt, volumes, w);
        if (model != null) react(model, dt);
        conditions.imposeScalars(time + dt, w);
        if (model != null) checkPositive(time + dt);
        derive(model == null ? 0 : d);
    }

    /**
     * Solves for the pressure's increment (63) and corrects the velocity by it (64), with the sign that (18) asks for.
     */
    private void project(double time, double dt) {
        mesh.weakDivergence(w, projection.divergence);
        projection.solve(time, dt, pressure, increment);
        Vectors.add(pressure, 1, increment);
        mesh.subtractGradient(increment, dt, w, pressureGradient);
        conditions.imposeVelocity(time, w);
    }

    /** Production and dissipation: explicit for k (65), and with an implicit sink for ε (66). */
    private void react(KEpsilon.Constants c, double dt) {
        double[] k = w[d], epsilon = w[d + 1];
        Parallel.range(k.length, CellBlocks.GRAIN / 2, (from, to) -> {
            for (int i = from; i < to; i++) {
                double production = eddy[i] * mesh.shearSquared(fluxes.gradients, mesh.cell[0][i], mesh.cell[1][i]);
                double decay = dt * oldTurbulence[1][i] / oldTurbulence[0][i];
                k[i] += dt * (production - oldTurbulence[1][i]);
                epsilon[i] = (epsilon[i] + c.c1() * decay * production) / (1 + c.c2() * decay);
            }
        });
    }

    private void checkPositive(double time) {
        for (int s = d; s < d + 2; s++) {
            for (int i = 0; i < eddy.length; i++) {
                if (w[s][i] <= 0)
                    throw new EddyException(
                            variables.get(s).name() + " fell to " + Text.number(w[s][i], 3) + " at "
                                    + Vector.of(Arrays.copyOfRange(mesh.dual.points(), 3 * i, 3 * i + 3)) + " and t = "
                                    + Text.number(time)
                                    + ", as this method does not keep it positive. Refine the mesh there, limit the reconstruction by Limiter.MINMOD, or use SemiImplicitHybrid.");
            }
        }
    }

    @Override
    public List<double[]> state() {
        return state;
    }

    /** (67) if a CFL number is given; else the limits of convection, diffusion and the turbulent sources together. */
    @Override
    public double stableTimeStep() {
        double fastest = 0, least = Double.isNaN(cfl) ? flow.speed() / 4 : 0;
        for (int i = 0; i < lengths.length; i++) {
            double squared = 0, diffusivity = 0;
            for (int k = 0; k < d; k++) squared += w[k][i] * w[k][i];
            for (int v = d - 1; v < w.length; v++) {
                double own = variables.get(v).diffusivity()
                        + (model == null ? 0 : variables.get(v).eddyShare() * eddy[i]);
                if (own > diffusivity) diffusivity = own;
            }
            double convective = 2 * Math.max(least, Math.sqrt(squared)) / lengths[i];
            double rate = Double.isNaN(cfl)
                    ? convective / fluxes.safeCfl()
                            + diffusivity * stiffness[i] / DIFFUSIVE_LIMIT
                            + (model == null ? 0 : 10 * w[d + 1][i] / w[d][i])
                    : (convective + diffusivity / (lengths[i] * lengths[i])) / cfl;
            if (rate > fastest) fastest = rate;
        }
        return 1 / fastest;
    }

    @Override
    public void exchange(State saved) {
        saved.arrays("variables", w);
        saved.arrays("pressure", pressure);
        saved.arrays("pressure gradient", pressureGradient);
        saved.arrays("friction", friction);
        if (saved.isRestoring()) derive(0);
    }

    @Override
    public boolean mayBeExtrapolated() {
        return true;
    }

    @Override
    public FlowSolution solution(double time) {
        Field p = mesh.linear.field(pressure.clone());
        double[][] viscous = Arrays.stream(friction).map(double[]::clone).toArray(double[][]::new);
        return variables
                .solution(time, mesh.dual.space(), w, p)
                .withForces(
                        name -> time == 0 ? Optional.empty() : Hybrids.force(name, conditions.given[0], viscous, p));
    }
}
