package eddy.methods.remeshed;

import eddy.core.Vector;
import eddy.core.internal.Parallel;
import eddy.core.internal.Require;
import eddy.fem.Space;
import eddy.mesh.Domain;
import eddy.mesh.Mesh;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The centres of a rectangle's cells with a frame of one more point, row by row in one array. The frame lies on the
 * boundary, or in a periodic direction repeats the other end. Sides are numbered 2 axis + end.
 */
final class Lattice {
    final Domain domain;
    final int[] counts;
    final double[] spacing;
    /** From a point to the next along each axis. */
    final int[] stride;

    final int size;
    final double[] x, y;
    /** The bilinear functions between the points. */
    final Space space;

    private final int[] points;

    Lattice(Domain domain, int resolution) {
        this.domain = domain;
        counts = domain.counts(resolution);
        spacing = new double[] {domain.length(0) / counts[0], domain.length(1) / counts[1]};
        stride = new int[] {1, counts[0] + 2};
        size = Require.length("The lattice", (counts[0] + 2.0) * (counts[1] + 2), 400);
        x = IntStream.range(0, size).mapToDouble(k -> place(0, k % stride[1])).toArray();
        y = IntStream.range(0, size).mapToDouble(k -> place(1, k / stride[1])).toArray();
        Mesh mesh = domain.quadrilaterals(counts[0] + 1, counts[1] + 1).moved((k, p) -> new Vector(x[k], y[k]));
        space = Space.lagrange(mesh, 1);
        points = new int[space.size()];
        for (int c = 0; c < mesh.cellCount(); c++) {
            int[] own = space.unknowns(c);
            for (int v = 0; v < 4; v++) points[own[v]] = mesh.vertexOf(c, v);
        }
    }

    private double place(int axis, int i) {
        return i > counts[axis]
                ? domain.upper().get(axis)
                : domain.lower().get(axis) + Math.max(0, i - 0.5) * spacing[axis];
    }

    /** Point m of a side's frame, from 0 to {@link #length} - 1. */
    int frame(int side, int m) {
        return side % 2 * (counts[side / 2] + 1) * stride[side / 2] + m * stride[1 - side / 2];
    }

    /** The points of a side, corners included. */
    int length(int side) {
        return counts[1 - side / 2] + 2;
    }

    /** From a side's frame to the cells beside it. */
    int inward(int side) {
        return (1 - 2 * (side % 2)) * stride[side / 2];
    }

    boolean isPeriodic(int side) {
        return domain.isPeriodic(side / 2);
    }

    /** Copies into a side's frame the cells beside it, or on a periodic side those at the other end. */
    void copy(int side, double[] values) {
        int offset = inward(side) * (isPeriodic(side) ? counts[side / 2] : 1);
        for (int m = 0; m < length(side); m++) values[frame(side, m)] = values[frame(side, m) + offset];
    }

    /** Runs a loop over the cells on all cores, giving it a row at a time. */
    void rows(Parallel.Range row) {
        Parallel.range(counts[1], Math.max(1, 8192 / counts[0]), (from, to) -> {
            for (int j = from + 1; j <= to; j++) row.run(j * stride[1] + 1, (j + 1) * stride[1] - 1);
        });
    }

    /** The unknowns in {@link #space} of an array with a filled frame. */
    double[] nodal(double[] array) {
        double[] values = array.clone();
        for (int side = 0; side < 4; side++)
            for (int m = 0; isPeriodic(side) && m < length(side); m++)
                values[frame(side, m)] = (values[frame(side, m)] + values[frame(side, m) + inward(side)]) / 2;
        return Arrays.stream(points).mapToDouble(k -> values[k]).toArray();
    }

    /** The points as x, y and z, with the nearest cell's centre for those of the frame, where data may be singular. */
    double[] innerPoints() {
        double[] places = new double[3 * size];
        for (int k = 0; k < size; k++) {
            places[3 * k] = place(0, Math.max(1, Math.min(counts[0], k % stride[1])));
            places[3 * k + 1] = place(1, Math.max(1, Math.min(counts[1], k / stride[1])));
        }
        return places;
    }
}
