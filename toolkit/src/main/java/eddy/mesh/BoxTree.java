package eddy.mesh;

import eddy.core.Vector;
import java.util.Arrays;

/** Boxes around the cells, in a complete binary tree whose leaves follow a space-filling curve. */
final class BoxTree {
    /** The cell of each leaf, or -1; node i has children 2i and 2i + 1, and the leaves are the second half. */
    final int[] leaves;

    final PeriodicImages images;

    /** Measured from the lower corner of the mesh, so that single precision does for a mesh far from the origin. */
    private final float[] boxes;

    private final double[] bounds = new double[6];

    BoxTree(Cells cells) {
        int n = cells.count();
        images = new PeriodicImages(cells);
        Arrays.fill(bounds, 0, 3, Double.POSITIVE_INFINITY);
        Arrays.fill(bounds, 3, 6, Double.NEGATIVE_INFINITY);
        for (int i = 0; i < cells.points().length; i++) include(bounds, i % 3, cells.points()[i]);
        for (int c = 0; c < n; c++) {
            for (int i = 0; cells.isCurved(c) && i < 3 * cells.shapes()[c].nodes.length; i++)
                include(bounds, i % 3, cells.node(c, i / 3, i % 3));
        }
        long[] codes = new long[n];
        Arrays.setAll(codes, c -> morton(cells, c) << 32 | c);
        Arrays.sort(codes);
        leaves = new int[Math.max(1, Integer.highestOneBit(n - 1) << 1)];
        boxes = new float[12 * leaves.length];
        double[] box = new double[6];
        for (int leaf = 0; leaf < leaves.length; leaf++) {
            leaves[leaf] = leaf < n ? (int) codes[leaf] : -1;
            Arrays.fill(box, 0, 3, Double.POSITIVE_INFINITY);
            Arrays.fill(box, 3, 6, Double.NEGATIVE_INFINITY);
            if (leaf < n) enclose(cells, leaves[leaf], box);
            for (int d = 0; d < 6; d++)
                boxes[6 * (leaves.length + leaf) + d] = d < 3
                        ? Math.nextDown((float) (box[d] - bounds[d]))
                        : Math.nextUp((float) (box[d] - bounds[d - 3]));
        }
        for (int i = leaves.length - 1; i > 0; i--) {
            for (int d = 0; d < 6; d++)
                boxes[6 * i + d] = d < 3
                        ? Math.min(boxes[12 * i + d], boxes[12 * i + 6 + d])
                        : Math.max(boxes[12 * i + d], boxes[12 * i + 6 + d]);
        }
    }

    private static void include(double[] box, int axis, double x) {
        box[axis] = Math.min(box[axis], x);
        box[axis + 3] = Math.max(box[axis + 3], x);
    }

    private static void enclose(Cells cells, int c, double[] box) {
        Shape shape = cells.shapes()[c];
        for (int i = 0; i < 3 * (cells.isCurved(c) ? shape.nodes.length : shape.vertexCount()); i++)
            include(box, i % 3, cells.node(c, i / 3, i % 3));
        double margin = (cells.isCurved(c) ? 0.2 : 1e-7)
                * Math.max(box[3] - box[0], Math.max(box[4] - box[1], box[5] - box[2]));
        for (int d = 0; d < 6; d++) box[d] += (d < 3 ? -1 : 1) * (margin + Locator.LAST_PLACES * Math.ulp(box[d]));
    }

    private long morton(Cells cells, int c) {
        int dimension = cells.dimension();
        int bits = 30 / dimension;
        double size = Math.max(bounds[3] - bounds[0], Math.max(bounds[4] - bounds[1], bounds[5] - bounds[2]));
        long code = 0;
        for (int d = 0; d < dimension; d++) {
            long place = (long) ((cells.node(c, 0, d) - bounds[d]) / size * ((1 << bits) - 1));
            for (int b = 0; b < bits; b++) code |= (place >> b & 1) << (b * dimension + d);
        }
        return code;
    }

    Vector corner(int offset) {
        return new Vector(bounds[offset], bounds[offset + 1], bounds[offset + 2]);
    }

    /** Whether a point is in a node's box, or at most a margin from it along each axis. */
    boolean contains(int node, double x, double y, double z, double margin) {
        int i = 6 * node;
        double dx = x - bounds[0], dy = y - bounds[1], dz = z - bounds[2];
        return dx + margin >= boxes[i]
                && dx - margin <= boxes[i + 3]
                && dy + margin >= boxes[i + 1]
                && dy - margin <= boxes[i + 4]
                && dz + margin >= boxes[i + 2]
                && dz - margin <= boxes[i + 5];
    }
}
