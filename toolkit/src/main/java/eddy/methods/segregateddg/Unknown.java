package eddy.methods.segregateddg;

import eddy.core.EddyException;
import eddy.fem.internal.BlockIlu;
import eddy.linalg.ConvergenceException;
import eddy.linalg.Inverse;
import eddy.linalg.Preconditioner;
import eddy.linalg.Solver;
import eddy.linalg.Vectors;
import eddy.time.Bdf;
import eddy.time.State;
import java.util.Arrays;

/**
 * A velocity or a scalar, with its earlier levels and the solver of its implicit step: GMRES for the correction to the
 * predictor, with incomplete factors that serve for several steps.
 */
final class Unknown {
    private static final int LONGEST_USE = 40;

    final Fluxes fluxes;
    final WeakForm form;
    final double[] now;
    /** What the known levels, and for a velocity the pressure, add to the equations, divided by the cell's area. */
    final double[] known;

    private final double[] before;
    private final double[] residual;
    private final double[] correction;
    private final double[] work;
    private final BlockIlu factors;
    private final Inverse gmres;
    private final double[][] coefficients;
    /** The coefficients from which the factors were made, which a checkpoint needs to make them again. */
    private final double[][] factorised;

    private double shift;
    private double factorisedShift;
    private int uses;
    private int freshIterations;

    Unknown(Fluxes fluxes, double[] initial, double tolerance) {
        this.fluxes = fluxes;
        form = new WeakForm(fluxes);
        now = initial;
        before = initial.clone();
        known = new double[now.length];
        residual = known.clone();
        correction = known.clone();
        work = known.clone();
        Fluxes.Wind wind = fluxes.wind;
        coefficients = new double[][] {fluxes.diffusivity, fluxes.damping, wind.u(), wind.v(), wind.through()};
        factorised = new double[coefficients.length][fluxes.damping.length];
        factors = new BlockIlu(fluxes.patches.mesh, fluxes.components * fluxes.modes);
        gmres = Solver.gmres(Preconditioner.none())
                .tolerance(tolerance)
                .maxIterations(1000)
                .prepare((x, y) -> evaluate(x, y, 0), factors, now.length);
    }

    /** Begins a step: the solution becomes its predictor (37). */
    void predict(Bdf bdf) {
        shift = bdf.derivative(0);
        Vectors.combine(known, bdf.derivative(1), now, bdf.derivative(2), before);
        Vectors.combine(work, bdf.extrapolation(1), now, bdf.extrapolation(2), before);
        System.arraycopy(now, 0, before, 0, now.length);
        System.arraycopy(work, 0, now, 0, now.length);
    }

    /** The equations are divided by the cell's area, so that small cells count in the norm. */
    private void evaluate(double[] x, double[] y, double given) {
        form.apply(x, y, given);
        double[] area = fluxes.patches.area;
        int block = now.length / area.length;
        for (int c = 0; c < area.length; c++) {
            double scale = 1 / area[c];
            for (int i = c * block; i < (c + 1) * block; i++) y[i] = y[i] * scale + shift * x[i];
        }
    }

    private void factorise(double withShift) {
        for (int k = 0; k < coefficients.length; k++) fluxes.patches.reorder(coefficients[k], factorised[k], false);
        factorisedShift = withShift;
        factors.factorise(form.matrix(withShift, fluxes.components * fluxes.modes), fluxes.patches.area);
    }

    /** Solves (41) or its like for a scalar. */
    void solve() {
        evaluate(now, residual, 1);
        Vectors.combine(residual, -1, residual, -1, known);
        if (uses >= LONGEST_USE || Math.abs(shift - factorisedShift) > 0.1 * shift) {
            factorise(shift);
            uses = 0;
        }
        Arrays.fill(correction, 0);
        try {
            gmres.solve(residual, correction);
        } catch (ConvergenceException e) {
            throw new EddyException(
                    "The equations of a time step could not be solved. The step is probably too large, or the flow"
                            + " has blown up; use a smaller timeStep(...).",
                    e);
        }
        Vectors.add(now, 1, correction);
        if (uses++ == 0) freshIterations = gmres.iterations();
        else if (gmres.iterations() > 1.5 * freshIterations + 1) uses = LONGEST_USE;
    }

    /** On restoring, the coefficients are overwritten; each step finds its own. */
    void exchange(State state) {
        state.arrays("levels", now, before);
        state.arrays("coefficients", factorised);
        for (int k = 0; state.isRestoring() && k < coefficients.length; k++)
            fluxes.patches.reorder(coefficients[k], factorised[k], true);
        factorisedShift = state.value("shift", factorisedShift);
        uses = state.value("uses", uses);
        freshIterations = state.value("iterations", freshIterations);
        if (state.isRestoring() && factorisedShift > 0) factorise(factorisedShift);
    }
}
