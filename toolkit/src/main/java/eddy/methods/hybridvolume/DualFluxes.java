package eddy.methods.hybridvolume;

import eddy.core.internal.Parallel;
import eddy.expr.internal.Lanes;
import eddy.flow.kit.Variables;
import eddy.mesh.Faces;
import eddy.methods.hybridvolume.CellBlocks.Block;
import eddy.volumes.Limiter;
import eddy.volumes.NumericalFlux;
import eddy.volumes.Reconstruction;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The explicit finite volume update on a face-based dual mesh. Every dual face lies inside one cell, so a block of
 * cells finds all its fluxes alone, and each node then adds what its two cells send. The first variables are the
 * velocity's. Equation numbers are those of Busto, Ferrín, Toro and Vázquez-Cendón (2018).
 */
final class DualFluxes {
    /** Diffusion with the coefficient molecular + ofEddy ν_t for each variable; ν_t is empty in a laminar flow. */
    record Diffusion(Variables variables, double[] eddy, boolean transposed, boolean twoPoint) {}

    private final CellBlocks mesh;
    private final int d;
    private final double[][] w;
    private final Reconstruction.Kind kind;
    private final Limiter limiter;
    private final NumericalFlux flux;
    private final boolean convects;
    private final @Nullable Diffusion diffusion;
    /** The velocity's rate of change by pressure and body force; empty to leave it out. */
    private final double[][] forcing;

    final double[][] gradients;
    private final double[][] divergences;
    private final double[][] sent;
    private final @Nullable AdvectiveForm advective;
    /** The volume that is sent by slot, and that which enters each control volume; empty in conservative form. */
    private final double[] sentVolume, inflow;

    private final double[] inverseVolumes;
    private final int[] boundary;
    private final double[][] boundaryArea;
    private final Worker[] workers = new Worker[Parallel.workers()];
    private double dt;

    DualFluxes(
            CellBlocks mesh,
            double[][] w,
            Reconstruction reconstruction,
            NumericalFlux flux,
            boolean convects,
            @Nullable Diffusion diffusion,
            double[][] forcing,
            @Nullable AdvectiveForm form) {
        this.mesh = mesh;
        this.w = w;
        this.flux = flux;
        this.convects = convects;
        this.diffusion = diffusion;
        this.forcing = forcing;
        d = mesh.dimension;
        kind = reconstruction.kind();
        limiter = reconstruction.limiter();
        gradients = new double[w.length][d * mesh.cells];
        divergences = new double[w.length][evolvesDiffusion() ? mesh.cells : 0];
        sent = new double[w.length][];
        Arrays.setAll(sent, v -> mesh.bySlot());
        advective = convects && form != null && form.isUsed() ? form : null;
        sentVolume = advective == null ? new double[0] : mesh.bySlot();
        inflow = new double[advective == null ? 0 : mesh.dual.size()];
        inverseVolumes =
                Arrays.stream(mesh.dual.volumes()).map(volume -> 1 / volume).toArray();
        Faces faces = mesh.dual.mesh().faces();
        int[] outer = faces.boundary();
        boundary = Arrays.stream(outer).map(mesh.dual::node).toArray();
        boundaryArea = new double[d][];
        Arrays.setAll(
                boundaryArea,
                k -> Arrays.stream(outer)
                        .mapToDouble(f -> faces.areaVector(f).get(k))
                        .toArray());
        Arrays.setAll(workers, i -> new Worker());
    }

    private boolean evolvesDiffusion() {
        return kind == Reconstruction.Kind.LADER && diffusion != null && !diffusion.twoPoint;
    }

    /** A stable dt 2|u| / L for convection alone. LADER with fixed stencils fails from about 1.4. */
    double safeCfl() {
        return kind == Reconstruction.Kind.LADER ? 1 : 2;
    }

    /** Brings the cells' gradients of some variables up to date; a step needs all of them. */
    void differentiate(int from, int to) {
        mesh.gradients(w, from, to, gradients);
    }

    /** Advances all variables by their fluxes, and the velocity by its forcing: (26) to (29) without the scalars' sources. */
    void advance(double step) {
        dt = step;
        Parallel.tasks(mesh.blocks.length, (b, worker) -> workers[worker].fluxes(mesh.blocks[b]));
        if (evolvesDiffusion())
            Parallel.tasks(mesh.blocks.length, (b, worker) -> workers[worker].evolvedDiffusion(mesh.blocks[b]));
        for (int f = 0; f < boundary.length && convects; f++) {
            int i = boundary[f];
            double leaving = 0;
            for (int k = 0; k < d; k++) leaving += w[k][i] * boundaryArea[k][f];
            for (int v = 0; v < w.length; v++) sent[v][mesh.slot[0][i]] -= leaving * w[v][i];
            if (advective != null) sentVolume[mesh.slot[0][i]] -= leaving;
        }
        double[] volumes = mesh.dual.volumes();
        int[] one = mesh.slot[0], other = mesh.slot[1];
        Parallel.range(volumes.length, CellBlocks.GRAIN / 4, (from, to) -> {
            for (int i = from; i < Math.min(to, inflow.length); i++)
                inflow[i] = sentVolume[one[i]] + sentVolume[other[i]];
            for (int v = 0; v < w.length; v++) {
                if (advective != null && advective.keepsTotal(v)) continue;
                double[] value = w[v];
                if (advective != null && advective.appliesTo(v))
                    for (int i = from; i < to; i++) value[i] -= step * value[i] * inflow[i] * inverseVolumes[i];
                update(v, from, to);
                if (v < forcing.length) Rows.addMultiple(value, step, forcing[v], from, to);
            }
        });
        for (int v = d; advective != null && v < w.length; v++) {
            if (!advective.keepsTotal(v)) continue;
            advective.remember(w[v]);
            update(v, 0, volumes.length);
            advective.correct(v, w[v], inflow, step);
        }
    }

    private void update(int v, int from, int to) {
        double[] value = w[v], parts = sent[v];
        int[] one = mesh.slot[0], other = mesh.slot[1];
        double step = dt;
        for (int i = from; i < to; i++) value[i] += step * inverseVolumes[i] * (parts[one[i]] + parts[other[i]]);
    }

    /** One thread's rows. The letters a and b count a cell's faces, and the dual face between them lies in the cell. */
    private final class Worker {
        private static final int N = CellBlocks.SIZE;
        private final double[][][] value = new double[w.length][d + 1][N];
        /** The values half a step on. */
        private final double[][][] later = new double[w.length][d + 1][N];

        private final double[][] rise = new double[d][N];
        private final double[][][] slope = new double[w.length][d][N];
        private final double[][][][] slopeBeyond = new double[w.length][d + 1][d][N];
        private final double[][][] gain = new double[w.length][d + 1][N];
        private final double[][] gainedVolume = new double[d + 1][N];
        private final double[][] rate = new double[w.length][N];
        private final double[][] mean = new double[w.length][N];
        private final double[][] meanVelocity = Arrays.copyOf(mean, d);
        private final double[][] eddy = new double[d + 1][N];
        private final double[][] coefficient = new double[d + 1][N];
        private final double[][] byFace = new double[d + 1][N];
        private final double[][][] stress = new double[d + 1][d][N];
        private final double[][] normal = new double[d][N];
        private final double[][] span = new double[d][N];
        private final double[][] left = new double[w.length][N], right = new double[w.length][N];
        private final double[][] nodeLeft = new double[w.length][], nodeRight = new double[w.length][];
        private final double[] speedLeft = new double[N], speedRight = new double[N], signal = new double[N];
        private final double[] weightLeft = new double[N], weightRight = new double[N];
        private final double[] size = new double[N], row = new double[N], other = new double[N];
        private int n;

        void fluxes(Block block) {
            n = block.n;
            gatherEddy(block);
            for (int v = 0; v < w.length; v++) {
                for (int a = 0; a <= d; a++) {
                    Rows.gather(value[v][a], w[v], block.node[a], n);
                    if (kind != Reconstruction.Kind.CONSTANT || (diffusion != null && diffusion.transposed))
                        Rows.gather(slopeBeyond[v][a], gradients[v], block.beyond[a], n);
                    Arrays.fill(gain[v][a], 0, n, 0);
                }
                gradient(block, value[v], slope[v]);
            }
            if (kind == Reconstruction.Kind.LADER) {
                halfStep(block);
                for (int v = 0; v < w.length; v++)
                    for (int a = 0; a <= d; a++) Lanes.combine(later[v][a], value[v][a], 1, rate[v], n);
            }
            boolean transposed = diffusion != null && diffusion.transposed;
            for (int a = 0; a <= d && advective != null; a++) Arrays.fill(gainedVolume[a], 0, n, 0);
            for (int a = 0; a <= d; a++) for (int b = a + 1; b <= d; b++) dualFace(block, a, b);
            for (int a = 0; a <= d && advective != null; a++)
                System.arraycopy(gainedVolume[a], 0, sentVolume, a * mesh.cells + block.first, n);
            for (int v = 0; v < w.length; v++) {
                if (transposed && v < d) transposedStress(block, v);
                if (diffusion != null && !diffusion.twoPoint) galerkin(block, v, slope[v], gain[v]);
                for (int a = 0; a <= d; a++) System.arraycopy(gain[v][a], 0, sent[v], a * mesh.cells + block.first, n);
            }
        }

        /** The Crouzeix-Raviart gradient of values on the faces. As the areas sum to zero, rises from the last one serve. */
        private void gradient(Block block, double[][] values, double[][] out) {
            for (int a = 0; a < d; a++) Rows.scaledDifference(rise[a], block.inverseMeasure, values[a], values[d], n);
            for (int k = 0; k < d; k++) Rows.dot(out[k], rise, block.areaByAxis[k], n);
        }

        private void gatherEddy(Block block) {
            if (diffusion != null && diffusion.eddy.length > 0)
                for (int a = 0; a <= d; a++) Rows.gather(eddy[a], diffusion.eddy, block.node[a], n);
        }

        /** Fills the coefficients at the nodes and returns NaN, or returns the one coefficient of a laminar flow. */
        private double diffusivity(int v) {
            Diffusion given = Objects.requireNonNull(diffusion);
            Variables.Variable variable = given.variables.get(v);
            if (given.eddy.length == 0) return variable.diffusivity();
            for (int a = 0; a <= d; a++) affine(coefficient[a], variable.diffusivity(), variable.eddyShare(), eddy[a]);
            return Double.NaN;
        }

        private void affine(double[] out, double constant, double factor, double[] a) {
            for (int i = 0; i < n; i++) out[i] = constant + factor * a[i];
        }

        /**
         * (43) and (44) as Cauchy and Kovalevskaya's procedure gives them: the change over half a step, in {@link #rate}.
         */
        private void halfStep(Block block) {
            for (int v = 0; v < w.length; v++) {
                Rows.mix(mean[v], 1.0 / (d + 1), value[v][0], 1.0 / (d + 1), value[v][1], n);
                for (int a = 2; a <= d; a++) Lanes.combine(mean[v], mean[v], 1.0 / (d + 1), value[v][a], n);
            }
            for (int v = 0; v < w.length; v++) {
                Rows.dot(rate[v], meanVelocity, slope[v], n);
                if (v < forcing.length) CellBlocks.sumOverFaces(block, forcing[v], row);
                Rows.mix(rate[v], -dt / 2, rate[v], v < forcing.length ? dt / 2 / (d + 1) : 0, row, n);
                if (!evolvesDiffusion()) continue;
                // (58) and (59). Diffusion counts twice here, as in (99), since its own half step leaves convection
                // out.
                double constant = diffusivity(v);
                Arrays.fill(row, 0, n, 0);
                for (int a = 0; a <= d; a++) {
                    if (Double.isNaN(constant)) {
                        Rows.dot(other, slope[v], block.area[a], n);
                        Rows.addDot(other, other, slopeBeyond[v][a], block.area[a], n);
                        Lanes.addProduct(row, coefficient[a], other, n);
                    } else {
                        Rows.addDot(row, row, slopeBeyond[v][a], block.area[a], n);
                    }
                }
                Lanes.multiply(row, row, block.inverseMeasure, n);
                Lanes.scale(row, dt / 8 * (Double.isNaN(constant) ? 1 : constant), row, n);
                System.arraycopy(row, 0, divergences[v], block.first, n);
                Lanes.combine(rate[v], rate[v], 4, row, n);
            }
        }

        private void dualFace(Block block, int a, int b) {
            for (int k = 0; k < d; k++)
                Rows.mix(normal[k], 1.0 / (d + 1), block.area[b][k], -1.0 / (d + 1), block.area[a][k], n);
            if (!flux.equals(NumericalFlux.RUSANOV) || (diffusion != null && diffusion.twoPoint))
                Rows.dot(size, normal, normal, n);
            if (diffusion != null && diffusion.twoPoint) twoPoint(block, a, b);
            if (!convects) return;
            if (kind == Reconstruction.Kind.KOLGAN)
                for (int k = 0; k < d; k++) Rows.mix(span[k], 0.5, block.offset[b][k], -0.5, block.offset[a][k], n);
            for (int v = 0; v < w.length; v++) {
                nodeLeft[v] = value[v][a];
                nodeRight[v] = value[v][b];
                if (kind == Reconstruction.Kind.KOLGAN) {
                    // (36) and (37)
                    Lanes.combine(other, value[v][b], -1, value[v][a], n);
                    Rows.dot(row, slopeBeyond[v][a], span, n);
                    Rows.limit(left[v], value[v][a], 1, limiter, row, other, n);
                    Rows.dot(row, slopeBeyond[v][b], span, n);
                    Rows.limit(right[v], value[v][b], -1, limiter, row, other, n);
                } else if (kind == Reconstruction.Kind.LADER) {
                    extrapolate(left[v], block, v, a, b);
                    extrapolate(right[v], block, v, b, a);
                }
            }
            convect(
                    a,
                    b,
                    kind == Reconstruction.Kind.CONSTANT ? nodeLeft : left,
                    kind == Reconstruction.Kind.CONSTANT ? nodeRight : right);
        }

        /**
         * The value at the dual face and half a step on (41). From node a to the centre of its face with b is as far as
         * from the cell's centre to node b.
         */
        private void extrapolate(double[] out, Block block, int v, int a, int b) {
            if (limiter.equals(Limiter.NONE)) {
                Rows.addDot(out, later[v][a], slopeBeyond[v][a], block.offset[b], n);
            } else {
                Rows.dot(row, slopeBeyond[v][a], block.offset[b], n);
                Lanes.combine(other, value[v][b], -1, mean[v], n);
                Rows.limit(out, later[v][a], 1, limiter, row, other, n);
            }
        }

        /** The numerical flux of each variable: of first order (32), Kolgan's (38) or LADER's (45). */
        private void convect(int a, int b, double[][] l, double[][] r) {
            boolean kolgan = kind == Reconstruction.Kind.KOLGAN;
            Rows.dot(speedLeft, normal, l, n);
            Rows.dot(speedRight, normal, r, n);
            if (kolgan) {
                Rows.dot(weightLeft, normal, nodeLeft, n);
                Rows.dot(weightRight, normal, nodeRight, n);
            }
            for (int v = 0; v < w.length; v++) {
                if (v == 0 || v == d) {
                    signalSpeeds(v == 0);
                    if (!kolgan) {
                        Lanes.combine(weightLeft, speedLeft, 1, signal, n);
                        Lanes.combine(weightRight, speedRight, -1, signal, n);
                    }
                }
                Rows.dot2(row, weightLeft, kolgan ? nodeLeft[v] : l[v], weightRight, kolgan ? nodeRight[v] : r[v], n);
                if (kolgan) Rows.addDifference(row, signal, l[v], r[v], n);
                Rows.move(gain[v][a], gain[v][b], 0.5, row, n);
            }
            if (advective == null) return;
            Lanes.combine(row, weightLeft, 1, weightRight, n);
            Rows.move(gainedVolume[a], gainedVolume[b], 0.5, row, n);
        }

        /** α times the face's area. Rusanov's scales with the area, which saves the root. */
        private void signalSpeeds(boolean momentum) {
            if (flux.equals(NumericalFlux.RUSANOV)) {
                Rows.largerSize(signal, momentum ? 2 : 1, speedLeft, speedRight, n);
                return;
            }
            for (int i = 0; i < n; i++) {
                double area = Math.sqrt(size[i]);
                signal[i] = area * flux.signalSpeed(speedLeft[i] / area, speedRight[i] / area, momentum);
            }
        }

        /** The orthogonal part, D (w_b - w_a) |η|² / η·(N_b - N_a), whose denominator is 2 |T| / (d + 1). */
        private void twoPoint(Block block, int a, int b) {
            Lanes.multiply(other, size, block.inverseMeasure, n);
            for (int v = 0; v < w.length; v++) {
                Diffusion given = Objects.requireNonNull(diffusion);
                Lanes.combine(row, value[v][a], -1, value[v][b], n);
                Lanes.multiply(row, row, other, n);
                double factor = given.variables.get(v).diffusivity();
                if (given.eddy.length > 0) {
                    Lanes.combine(signal, eddy[a], 1, eddy[b], n);
                    affine(signal, factor, given.variables.get(v).eddyShare() / 2, signal);
                    Lanes.multiply(row, row, signal, n);
                    factor = 1;
                }
                Rows.move(gain[v][a], gain[v][b], factor * (d + 1) / 2, row, n);
            }
        }

        /** Adds (48) or (53) for a gradient. */
        private void galerkin(Block block, int v, double[][] gradient, double[][] to) {
            double constant = diffusivity(v);
            for (int a = 0; a <= d; a++) Rows.dot(byFace[a], gradient, block.area[a], n);
            for (int a = 0; a <= d; a++) {
                if (!Double.isNaN(constant)) Lanes.combine(to[a], to[a], -constant, byFace[a], n);
                for (int b = a + 1; b <= d && Double.isNaN(constant); b++) {
                    Rows.sumTimesDifference(row, coefficient[a], coefficient[b], byFace[a], byFace[b], n);
                    Rows.move(to[a], to[b], 0.5 / (d + 1), row, n);
                }
            }
        }

        /**
         * ν_t ∇uᵀ of (46), from the gradients' means at the nodes: a cell's own would make motions free of stress that are
         * not rigid. Each node's own value is taken off, which lets this stress pass through an outlet.
         */
        private void transposedStress(Block block, int v) {
            for (int a = 0; a <= d; a++) {
                for (int k = 0; k < d; k++) {
                    Rows.mix(row, 0.5, slope[k][v], 0.5, slopeBeyond[k][a][v], n);
                    Lanes.multiply(stress[a][k], row, eddy[a], n);
                }
            }
            for (int a = 0; a <= d; a++) {
                for (int b = a + 1; b <= d; b++) {
                    for (int k = 0; k < d; k++) {
                        Lanes.combine(normal[k], block.area[b][k], -1, block.area[a][k], n);
                        Lanes.combine(span[k], stress[b][k], -1, stress[a][k], n);
                    }
                    Rows.dot(row, normal, span, n);
                    Lanes.combine(gain[v][a], gain[v][a], 0.5 / (d + 1), row, n);
                    Lanes.combine(gain[v][b], gain[v][b], 0.5 / (d + 1), row, n);
                }
            }
        }

        /**
         * What the diffusive flux gains from values half a step on, (60) and (61). The cell's own divergence shifts its nodes alike,
         * and drops out.
         */
        void evolvedDiffusion(Block block) {
            n = block.n;
            gatherEddy(block);
            for (int v = 0; v < w.length; v++) {
                for (int a = 0; a <= d; a++) {
                    Rows.gather(value[0][a], divergences[v], block.beyond[a], n);
                    System.arraycopy(sent[v], a * mesh.cells + block.first, gain[0][a], 0, n);
                }
                gradient(block, value[0], slope[0]);
                galerkin(block, v, slope[0], gain[0]);
                for (int a = 0; a <= d; a++) System.arraycopy(gain[0][a], 0, sent[v], a * mesh.cells + block.first, n);
            }
        }
    }
}
