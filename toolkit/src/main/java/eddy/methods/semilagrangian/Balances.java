package eddy.methods.semilagrangian;

import eddy.core.EddyException;
import eddy.core.Vector;
import eddy.expr.Formula;
import eddy.expr.Formulas;
import eddy.flow.Transport;
import eddy.linalg.Vectors;
import java.util.Arrays;

/** The rows for each element's mass and energy, whose targets follow from the fluxes through its faces. */
final class Balances {
    /**
     * For each time order, the parts of the step at which the flux is taken, with their weights. By default only
     * the last is upwinded: this is the reading of the paper that gives its Table 2.
     */
    private static final double[][][] STAGES = {
        {{0, 1}}, {{0, 0.5}, {1, 0.5}}, {{0, 1.0 / 6}, {1, 1.0 / 6}, {0.5, 2.0 / 3}}
    };

    private static final double TOLERANCE = 1e-8;
    private static final int ITERATIONS = 2000;

    private final SemiLagrangian method;
    private final ElementGrid grid;
    private final Paths paths;
    private final Fit fit;
    private final Remap stage;
    private final Formula source;
    private final Formula divergence;
    private final Motion[] motions;
    private final double[] boundary;
    private final double[] masses;
    private final double[] energies;
    private final double[] row;
    private final double[] response;
    private final double[] iterate;

    Balances(SemiLagrangian method, Transport transport, ElementGrid grid, Paths paths, Fit fit) {
        this.method = method;
        this.grid = grid;
        this.paths = paths;
        this.fit = fit;
        stage = new Remap(grid, paths, fit, Double.NaN);
        source = transport.source();
        divergence = transport.isConservative() ? Formulas.formula(0) : Formulas.div(transport.velocity());
        motions = new Motion[method.timeOrder];
        for (int k = 0; k < motions.length; k++) {
            motions[k] = new Motion(grid, grid.size);
            // The stages share one store of factors, which tells motions apart by their versions.
            motions[k].version = (long) k << 48;
        }
        boundary = new double[grid.across.length];
        masses = new double[grid.elements];
        energies = new double[grid.elements];
        row = new double[grid.size];
        response = new double[grid.size];
        iterate = new double[grid.size];
    }

    /** Finds the means of φ and φ² that each element should have after the step. */
    void predict(double[] values, double time, double dt) {
        Arrays.fill(masses, 0);
        Arrays.fill(energies, 0);
        for (int e = 0, node = 0; e < grid.elements; e++) {
            for (double weight : grid.weights) {
                masses[e] += weight * values[node];
                energies[e] += weight * values[node] * values[node];
                node++;
            }
        }
        double[][] stages = STAGES[method.timeOrder - 1];
        for (int k = 0; k < stages.length; k++) {
            double part = stages[k][0] * dt;
            if (k == 0) stage.stay(values);
            else stage.move(paths.forward(motions[k], time, part), Remap.NO_NOISE, values);
            addRates(time + part, stages[k][1] * dt, method.sharesFluxes || k == stages.length - 1);
        }
    }

    private void addRates(double time, double span, boolean upwinded) {
        paths.boundary(time, boundary);
        for (int slot = 0; slot < boundary.length; slot++) {
            int s = slot % grid.slots;
            double inward = (1 - 2 * grid.end(s)) * paths.normalVelocity(slot, time) * span / grid.width[grid.axis(s)];
            double value = upwinded ? stage.shared(slot, inward, stage.traces, boundary) : stage.traces[slot];
            double flux = inward * value * (grid.dimension == 1 ? 1 : grid.basis.weights[s % grid.perFace]);
            masses[slot / grid.slots] += flux;
            energies[slot / grid.slots] += flux * value;
        }
        if (source.isZero() && divergence.isZero()) return;
        for (int i = 0; i < stage.moved.length; i++) {
            double x = grid.nodes[0][i];
            double y = grid.nodes[1][i];
            masses[i / grid.size] += span
                    * grid.weights[i % grid.size]
                    * (source.value(0, x, y, 0, time) + divergence.value(0, x, y, 0, time) * stage.moved[i]);
        }
    }

    /** Completes a fit that has the faces' rows so far. */
    void correct(double[] moved, double[] values) {
        int scale = 1 << grid.dimension;
        for (int e = 0; e < grid.elements; e++) {
            int first = e * grid.size;
            double residual = scale * masses[e];
            for (int i = 0; i < grid.size; i++) residual -= fit.mass[i] * moved[first + i];
            for (int i = 0; i < grid.size; i++) values[first + i] += residual * fit.response[grid.slots][i];
            if (method.energyRow) addEnergyRow(first, scale * energies[e], values);
        }
    }

    /** The row holds the last iterate. One more row changes a least-squares solution as Sherman and Morrison say. */
    private void addEnergyRow(int first, double target, double[] values) {
        System.arraycopy(values, first, iterate, 0, grid.size);
        for (int k = 0; k < ITERATIONS; k++) {
            double residual = target;
            for (int i = 0; i < grid.size; i++) {
                row[i] = fit.mass[i] * iterate[i];
                residual -= row[i] * values[first + i];
            }
            NodalBasis.apply(fit.inverse, row, 0, response, 0, 1);
            double factor = residual / (1 + Vectors.dot(row, response));
            double change = 0;
            for (int i = 0; i < grid.size; i++) {
                double next = values[first + i] + factor * response[i];
                change = Math.max(change, Math.abs(next - iterate[i]));
                iterate[i] = next;
            }
            if (change < TOLERANCE) {
                System.arraycopy(iterate, 0, values, first, grid.size);
                return;
            }
        }
        throw new EddyException("The iteration for the energy row did not settle in the element at "
                + new Vector(grid.nodes[0][first], grid.nodes[1][first])
                + ". It converges only for values of about 1: scale the scalar, or leave out energyRow().");
    }
}
