package eddy.methods.segregateddg;

import static eddy.methods.segregateddg.Horner.WIDTH;

import eddy.core.internal.Parallel;
import eddy.fem.internal.BlockMatrix;
import eddy.mesh.Faces;
import java.util.Arrays;

/** Integrates the fluxes: into the operator's action on a field, which needs no matrix, or into its matrix. */
final class WeakForm {
    /** The faces in one task. */
    private static final int GRAIN = 256;

    final Fluxes fluxes;

    private final Patches patches;
    private final Groups groups;
    private final Polynomials polynomials;
    private final Faces faces;
    private final int block;
    /** For each group, the samples on the sides of its cells, and then the fluxes there. */
    private final double[][] traces;
    /** The faces in the order of the groups, and for each of their sides its group and where its samples begin. */
    private final int[] order, groupOf, firstOf;
    /** Longer than they need be, so that no two threads write into one cache line. */
    private final double[][][] scratch = new double[Parallel.workers()][2][24];

    WeakForm(Fluxes fluxes) {
        this.fluxes = fluxes;
        patches = fluxes.patches;
        groups = patches.groups;
        polynomials = fluxes.polynomials;
        faces = patches.faces;
        block = fluxes.components * fluxes.modes;
        traces = newTraces();
        order = patches.faceOrder;
        groupOf = new int[2 * order.length];
        firstOf = new int[2 * order.length];
        for (int k = 0; k < groupOf.length; k++) {
            int patch = patches.side(order[k / 2], k % 2), cell = patches.owner[patch];
            groupOf[k] = cell < 0 ? -1 : groups.placeOf[cell] / WIDTH;
            firstOf[k] = cell < 0 ? -1 : polynomials.stride * groups.firstSlot[patch] + groups.placeOf[cell] % WIDTH;
        }
    }

    private double[][] newTraces() {
        return new double[groups.count][polynomials.stride * groups.sideSlots];
    }

    /** y = N x, less the data times a factor. */
    void apply(double[] x, double[] y, double given) {
        sampleSides(x);
        Parallel.each(order.length, GRAIN, (k, worker) -> onFace(k, traces, traces, given, worker));
        integrate(x, y, given);
    }

    private void sampleSides(double[] x) {
        groups.each((group, worker) -> {
            polynomials.load(group, x, worker);
            polynomials.evaluate(groups.sides[group], traces[group], worker);
        });
    }

    /** Turns the samples on the k-th face into fluxes. Each side has them in traces of its own. */
    private void onFace(int k, double[][] first, double[][] second, double given, int worker) {
        double[] own = first[groupOf[2 * k]];
        if (groupOf[2 * k + 1] < 0)
            fluxes.boundary(order[k], own, firstOf[2 * k], given, scratch[worker][0], scratch[worker][1]);
        else fluxes.face(order[k], own, firstOf[2 * k], second[groupOf[2 * k + 1]], firstOf[2 * k + 1]);
    }

    /** The integrals of the terms in the cells, and of the fluxes that the traces hold. */
    private void integrate(double[] x, double[] y, double given) {
        groups.each((group, worker) -> {
            double[] samples = polynomials.inside(group, x, worker);
            for (int lane = 0; lane < Math.min(WIDTH, patches.cells - WIDTH * group); lane++)
                fluxes.cell(groups.cellAt[WIDTH * group + lane], samples, lane, given);
            polynomials.clear(worker);
            polynomials.integrate(groups.inside[group], 0, groups.insideSlots, samples, worker);
            polynomials.integrate(groups.sides[group], 0, groups.sideSlots, traces[group], worker);
            polynomials.store(group, y, worker);
        });
    }

    /**
     * The matrix N + shift × M, in the upper left corners of blocks with so many rows and columns. It is found a column
     * of all blocks at a time, from a field that has the same single mode in each cell.
     */
    BlockMatrix matrix(double shift, int blockSize) {
        BlockMatrix a = new BlockMatrix(patches.mesh, blockSize, blockSize);
        double[] mode = new double[patches.cells * block], column = new double[mode.length];
        double[][] foreign = newTraces();
        for (int j = 0; j < block; j++) {
            int index = j;
            Arrays.setAll(mode, i -> i % block == index ? 1 : 0);
            sampleSides(mode);
            for (double[] samples : foreign) Arrays.fill(samples, 0);
            // Each side meets zero on the other, where it leaves the flux that it causes in its neighbour.
            Parallel.each(order.length, GRAIN, (k, worker) -> {
                onFace(k, traces, foreign, 0, worker);
                if (groupOf[2 * k + 1] >= 0) onFace(k, foreign, traces, 0, worker);
            });
            integrate(mode, column, 0);
            groups.each((group, worker) -> {
                for (int place = WIDTH * group; place < Math.min(WIDTH * (group + 1), patches.cells); place++) {
                    int c = groups.cellAt[place];
                    column[c * block + index] += shift * patches.area[c];
                    addColumn(column, c, a.cell(c), index, blockSize);
                }
                addNeighbours(group, foreign[group], column, a, index, worker);
            });
        }
        return a;
    }

    /** Integrates the foreign fluxes of a group, one side of its cells after the other. */
    private void addNeighbours(int group, double[] foreign, double[] column, BlockMatrix a, int j, int worker) {
        int points = patches.points(patches.side(0, 0));
        for (int slot = 0; slot < groups.sideSlots; slot += points) {
            polynomials.clear(worker);
            polynomials.integrate(groups.sides[group], slot, slot + points, foreign, worker);
            polynomials.store(group, column, worker);
            for (int place = WIDTH * group; place < Math.min(WIDTH * (group + 1), patches.cells); place++) {
                int c = groups.cellAt[place];
                for (int patch : patches.sidesOf[c]) {
                    int f = (patch - patches.cells) / 2, side = (patch - patches.cells) % 2;
                    if (groups.firstSlot[patch] == slot && !faces.isBoundary(f))
                        addColumn(column, c, a.face(f, side, 1 - side), j, a.columns);
                }
            }
        }
    }

    private void addColumn(double[] column, int cell, double[] target, int j, int stride) {
        for (int i = 0; i < block; i++) target[i * stride + j] += column[cell * block + i];
    }
}
