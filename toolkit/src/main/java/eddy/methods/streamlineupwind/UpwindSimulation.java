package eddy.methods.streamlineupwind;

import eddy.flow.Simulation;
import eddy.flow.Transport;
import eddy.flow.TransportSolution;
import eddy.flow.kit.StepLimits;
import eddy.linalg.Inverse;
import eddy.linalg.Operator;
import eddy.linalg.Preconditioner;
import eddy.linalg.SingularMatrixException;
import eddy.linalg.Solver;
import eddy.linalg.SparseMatrix;
import eddy.linalg.Vectors;
import eddy.time.State;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Steps by Alexander's two-stage diagonally implicit scheme, which is of second order, damps stiff modes and needs
 * one matrix. Its factors are kept while the step and the coefficients stay the same, and precondition GMRES when
 * they change.
 */
final class UpwindSimulation implements Simulation<TransportSolution> {
    private static final double GAMMA = 1 - Math.sqrt(0.5);
    private static final int STALE = 12;

    private final Transport transport;
    private final UpwindForms forms;
    private final boolean coefficientsChange;
    private final double[] x;
    private final double[] known;
    private final double[] load;
    private final double[] residual;
    private final double[] work;
    private final List<double[]> state;
    private final SparseMatrix mass;
    private final SparseMatrix stiffness;
    private @Nullable Operator factors;
    private double factoredRate;
    private double factoredTime;

    UpwindSimulation(Transport transport, UpwindForms forms) {
        this.transport = transport;
        this.forms = forms;
        coefficientsChange = transport.velocity().dependsOnTime()
                || transport.diffusivity().dependsOnTime()
                || transport.conditions().on(forms.space.mesh()).keySet().stream()
                        .anyMatch(c -> transport.transfer(c).dependsOnTime());
        x = forms.space.interpolate(transport.initial()).values();
        state = List.of(x);
        known = new double[x.length];
        load = new double[x.length];
        residual = new double[x.length];
        work = new double[x.length];
        mass = forms.mass.matrix();
        stiffness = forms.stiffness.matrix();
        forms.load(0, load);
    }

    @Override
    public void exchange(State saved) {
        saved.arrays("unknowns", x);
        factoredRate = saved.value("factoredRate", factors == null ? 0 : factoredRate);
        factoredTime = saved.value("factoredTime", factoredTime);
        if (!saved.isRestoring()) return;
        assemble(factoredTime);
        factors = factoredRate > 0 ? Preconditioner.factors().of(matrix(factoredRate)) : null;
    }

    @Override
    public List<double[]> state() {
        return state;
    }

    @Override
    public TransportSolution solution(double time) {
        return new TransportSolution(transport, time, forms.space.field(x.clone()));
    }

    /** Any step is stable; this one moves the scalar by half a cell, and resolves its decay. */
    @Override
    public double stableTimeStep() {
        return 0.5 * StepLimits.resolving(transport, StepLimits.meanCell(forms.space.mesh()));
    }

    @Override
    public int timeOrder() {
        return 2;
    }

    @Override
    public boolean solveSteady() {
        // Without a boundary value or a transfer, the total is that of the initial data, which only marching knows.
        if (!transport.isHeld()) return false;
        SparseMatrix a = stiffness.copy();
        double[] b = load.clone();
        forms.dirichlet.apply(a, b, 0);
        try {
            System.arraycopy(Solver.direct().solve(a, b), 0, x, 0, x.length);
            return true;
        } catch (SingularMatrixException e) {
            // Where the fluid stands still and nothing diffuses, the same holds.
            return false;
        }
    }

    @Override
    public void step(double time, double dt) {
        System.arraycopy(x, 0, known, 0, x.length);
        stage(time + GAMMA * dt, 1 / (GAMMA * dt));
        Vectors.combine(known, 2 - 1 / GAMMA, known, 1 / GAMMA - 1, x);
        stage(time + dt, 1 / (GAMMA * dt));
    }

    /** Solves rate M (x - known) + K x = F. */
    private void stage(double time, double rate) {
        assemble(time);
        if (forms.loadChanges) forms.load(time, load);
        forms.dirichlet.impose(x, time);
        Vectors.combine(residual, rate, known, -rate, x);
        mass.apply(residual, work);
        stiffness.residual(load, x, residual);
        Vectors.add(residual, 1, work);
        forms.dirichlet.clear(residual);
        Operator kept = Math.abs(rate - factoredRate) <= 1e-9 * rate ? factors : null;
        if (kept == null) {
            factors = kept = Preconditioner.factors().of(matrix(rate));
            factoredRate = rate;
            factoredTime = time;
            kept.apply(residual, work);
        } else if (coefficientsChange) {
            Operator earlier = kept;
            Inverse inverse = Solver.gmres(a -> earlier).prepare(matrix(rate));
            Arrays.fill(work, 0);
            inverse.solve(residual, work);
            if (inverse.iterations() > STALE) factors = null;
        } else {
            kept.apply(residual, work);
        }
        Vectors.add(x, 1, work);
    }

    private void assemble(double time) {
        if (!coefficientsChange) return;
        transport.largestDiffusivity(time);
        forms.mass.at(time).matrix(mass);
        forms.stiffness.at(time).matrix(stiffness);
    }

    private SparseMatrix matrix(double rate) {
        SparseMatrix a = stiffness.plus(rate, mass);
        a.fix(forms.dirichlet.fixed());
        return a;
    }
}
