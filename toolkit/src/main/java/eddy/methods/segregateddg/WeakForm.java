package eddy.methods.segregateddg;

import eddy.core.internal.Parallel;
import eddy.fem.internal.BlockMatrix;
import eddy.mesh.Faces;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Integrates the fluxes: into the operator's action on a field, which needs no matrix, or into its matrix. */
final class WeakForm {
    final Fluxes fluxes;

    private final Patches patches;
    private final Faces faces;
    private final int m;
    private final int n;
    private final int block;
    /** What each side of each face adds to its cell. */
    private final double[] fromFaces;
    /** For each cell, where those of its sides begin. */
    private final int[][] sidesOf;

    private final double[][][] scratch = new double[Parallel.workers()][][];

    WeakForm(Fluxes fluxes) {
        this.fluxes = fluxes;
        patches = fluxes.patches;
        faces = patches.faces;
        m = fluxes.components;
        n = fluxes.modes;
        block = m * n;
        fromFaces = new double[2 * faces.count() * block];
        sidesOf = IntStream.range(0, patches.cells)
                .mapToObj(c -> IntStream.range(0, patches.mesh.shape(c).faceCount())
                        .map(k -> block * (2 * faces.of(c, k) + faces.sideOf(c, k)))
                        .toArray())
                .toArray(int[][]::new);
        // Longer than they need be, so that no two threads write into one cache line.
        Arrays.setAll(scratch, w -> new double[4][24]);
    }

    /** y = N x, less the data times a factor. */
    void apply(double[] x, double[] y, double given) {
        Patches.each(faces.count(), (f, worker) -> onFace(f, x, given, scratch[worker]));
        Patches.each(patches.cells, (c, worker) -> {
            double[] in = scratch[worker][0], out = scratch[worker][2];
            for (int i = 0; i < block; i++) {
                double sum = 0;
                for (int first : sidesOf[c]) sum += fromFaces[first + i];
                y[c * block + i] = sum;
            }
            for (int p = patches.start[c]; p < patches.start[c + 1]; p++) {
                patches.gather(c, p, x, m, n, in);
                fluxes.cell(p, in, out, given);
                patches.scatter(c, p, out, m, n, y, c * block);
            }
        });
    }

    private void onFace(int f, double[] x, double given, double[][] s) {
        int patch = patches.side(f, 0);
        int count = patches.start[patch + 1] - patches.start[patch];
        Arrays.fill(fromFaces, 2 * f * block, (2 * f + 2) * block, 0);
        for (int p = patches.start[patch]; p < patches.start[patch + 1]; p++) {
            patches.gather(patch, p, x, m, n, s[0]);
            if (faces.isBoundary(f)) {
                fluxes.boundary(f, p, s[0], s[2], given);
            } else {
                patches.gather(patch + 1, p + count, x, m, n, s[1]);
                fluxes.face(f, p, p + count, s[0], s[1], s[2], s[3]);
                patches.scatter(patch + 1, p + count, s[3], m, n, fromFaces, (2 * f + 1) * block);
            }
            patches.scatter(patch, p, s[2], m, n, fromFaces, 2 * f * block);
        }
    }

    /** The matrix N + shift × M, in the upper left corners of blocks with so many rows and columns. */
    BlockMatrix matrix(double shift, int blockSize) {
        BlockMatrix a = new BlockMatrix(patches.mesh, blockSize, blockSize);
        Patches.each(patches.cells, (c, worker) -> {
            double[][] s = scratch[worker];
            double[] column = new double[block];
            for (int j = 0; j < block; j++) {
                column[j] = shift * patches.area[c];
                for (int p = patches.start[c]; p < patches.start[c + 1]; p++) {
                    fluxes.cell(p, mode(c, p, j, s[0]), s[2], 0);
                    patches.scatter(c, p, s[2], m, n, column, 0);
                }
                move(column, a.cell(c), j, blockSize);
            }
            for (int first : sidesOf[c]) addSide(a, first / block / 2, first / block % 2, column, s);
        });
        return a;
    }

    /** The rows of the cell on one side of a face. */
    private void addSide(BlockMatrix a, int f, int side, double[] column, double[][] s) {
        int patch = patches.side(f, 0);
        int count = patches.start[patch + 1] - patches.start[patch];
        for (int from = 0; from < (faces.isBoundary(f) ? 1 : 2); from++) {
            Arrays.fill(s[1 - from], 0);
            for (int j = 0; j < block; j++) {
                for (int p = patches.start[patch]; p < patches.start[patch + 1]; p++) {
                    mode(patch + from, p + from * count, j, s[from]);
                    if (faces.isBoundary(f)) fluxes.boundary(f, p, s[0], s[2], 0);
                    else fluxes.face(f, p, p + count, s[0], s[1], s[2], s[3]);
                    patches.scatter(patch + side, p + side * count, s[2 + side], m, n, column, 0);
                }
                move(column, a.face(f, side, from), j, a.columns);
            }
        }
    }

    private double[] mode(int patch, int point, int j, double[] out) {
        int at = 3 * (patches.size * (point - patches.start[patch]) + j % n);
        for (int d = 0; d < 3; d++) {
            out[d] = j < n ? patches.table[patch][at + d] : 0;
            out[3 + d] = j < n ? 0 : patches.table[patch][at + d];
        }
        return out;
    }

    private static void move(double[] column, double[] block, int j, int stride) {
        for (int i = 0; i < column.length; i++) {
            block[i * stride + j] += column[i];
            column[i] = 0;
        }
    }
}
