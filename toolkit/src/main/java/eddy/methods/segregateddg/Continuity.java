package eddy.methods.segregateddg;

import eddy.fem.internal.BlockMatrix;
import eddy.fem.internal.ModalSpace;
import eddy.fem.internal.Modes;
import eddy.flow.kit.PressurePoisson;
import eddy.linalg.SparseMatrix;
import eddy.linalg.Vectors;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The divergence D (32, 33), in the form (46) that keeps a constant scalar under any quadrature, and the pressure
 * correction.
 */
final class Continuity {
    final int modes;
    final double[] pressure;
    final SparseMatrix divergence;
    final SparseMatrix gradient;
    final boolean enclosed;
    /** The right-hand side (33). */
    final double[] inflow;

    private final Patches patches;
    private final Fluxes momentum;
    private final double[] inverseMass;
    private final double[] change;
    private final double[] work;
    private @Nullable PressurePoisson poisson;

    Continuity(Fluxes momentum, int degree) {
        this.momentum = momentum;
        patches = momentum.patches;
        modes = Modes.count(degree);
        pressure = new double[patches.cells * modes];
        inflow = pressure.clone();
        change = pressure.clone();
        enclosed = Arrays.stream(patches.boundary).noneMatch(f -> momentum.sides[f] == Fluxes.Side.FLUX);
        divergence = blocks().sparse();
        gradient = divergence.transpose();
        work = new double[gradient.rowCount()];
        inverseMass = IntStream.range(0, work.length)
                .mapToDouble(i -> 1 / patches.area[i / (2 * momentum.modes)])
                .toArray();
    }

    BlockMatrix blocks() {
        int n = momentum.modes;
        BlockMatrix d = new BlockMatrix(patches.mesh, modes, 2 * n);
        Patches.each(patches.cells, (c, worker) -> {
            double[] t = patches.table[c];
            double[] block = d.cell(c);
            for (int p = patches.start[c], at = 0; p < patches.end[c]; p++, at += 3 * n)
                for (int i = 0; i < modes; i++)
                    for (int j = 0; j < 2 * n; j++)
                        block[2 * n * i + j] += patches.weight[p] * t[at + 3 * i + 1 + j / n] * t[at + 3 * (j % n)];
        });
        double[] jump = new double[2 * modes];
        double[] mean = new double[4 * n];
        for (int f = 0; f < patches.faces.count(); f++) {
            int sides = patches.faces.isBoundary(f) ? 1 : 2;
            if (sides == 1 && momentum.sides[f] != Fluxes.Side.FLUX) continue;
            int patch = patches.side(f, 0);
            for (int p = patches.start[patch], at = 0; p < patches.end[patch]; p++, at += 3 * n) {
                for (int side = 0; side < sides; side++) {
                    for (int i = 0; i < n; i++) {
                        double value = patches.table[patch + side][at + 3 * i];
                        if (i < modes) jump[side * modes + i] = side == 0 ? value : -value;
                        mean[2 * n * side + i] = value * patches.nx[p] / sides;
                        mean[2 * n * side + n + i] = value * patches.ny[p] / sides;
                    }
                }
                d.add(f, -patches.weight[p], jump, mean);
            }
        }
        return d;
    }

    /** Takes the right-hand side from the velocity's boundary values. */
    void update() {
        Arrays.fill(inflow, 0);
        double[] factors = new double[6];
        for (int f : patches.boundary) {
            int patch = patches.side(f, 0);
            for (int p = patches.start[patch]; p < patches.end[patch] && momentum.sides[f] == Fluxes.Side.VALUE; p++) {
                factors[0] = momentum.data[0][p] * patches.nx[p] + momentum.data[1][p] * patches.ny[p];
                patches.scatter(patch, p, factors, 1, modes, inflow, patches.owner[patch] * modes);
            }
        }
        if (!enclosed) return;
        // What quadrature leaves of the net flow is spread evenly.
        double net = 0;
        for (int c = 0; c < patches.cells; c++) net += inflow[c * modes];
        net /= Arrays.stream(patches.area).sum();
        for (int c = 0; c < patches.cells; c++) inflow[c * modes] -= net * patches.area[c];
    }

    /** Adds a multiple of M⁻¹ Dᵀ p to a velocity's array. */
    void addGradient(double[] target, double factor, double[] p) {
        gradient.apply(p, work);
        for (int i = 0; i < work.length; i++) target[i] += factor * inverseMass[i] * work[i];
    }

    /**
     * Frees a velocity of divergence (42, 44), and returns Δt/γ₀ times the change of the pressure, in an array that is
     * reused.
     */
    double[] project(double[] velocity) {
        if (poisson == null)
            poisson = PressurePoisson.of(
                    patches.mesh,
                    divergence.times(SparseMatrix.diagonal(inverseMass).times(gradient)),
                    ModalSpace.measures(patches.area, modes));
        divergence.apply(velocity, change);
        Vectors.add(change, -1, inflow);
        poisson.solve(change, change);
        addGradient(velocity, -1, change);
        return change;
    }

    /** Shifts the pressure to zero mean. */
    void removeMean() {
        double mean = Vectors.dot(pressure, ModalSpace.measures(patches.area, modes))
                / Arrays.stream(patches.area).sum();
        for (int c = 0; c < patches.cells; c++) pressure[c * modes] -= mean;
    }
}
