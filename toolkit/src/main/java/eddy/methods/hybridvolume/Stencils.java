package eddy.methods.hybridvolume;

import eddy.core.internal.DoubleList;
import eddy.core.internal.IntList;
import eddy.core.internal.Parallel;

/** Discrete gradients in the plane: each is a weighted sum of a few nodes' values, and stands for a part of the area. */
record Stencils(int[] start, int[] node, double[] dx, double[] dy, double[] measure, boolean triangles) {
    /** Collects the terms of one gradient after another. */
    static final class Builder {
        private final IntList start = new IntList(), node = new IntList();
        private final DoubleList dx = new DoubleList(), dy = new DoubleList(), measure = new DoubleList();

        Builder open(double area) {
            start.add(node.size());
            measure.add(area);
            return this;
        }

        Builder add(int at, double x, double y) {
            node.add(at);
            dx.add(x);
            dy.add(y);
            return this;
        }

        Stencils build() {
            return build(false);
        }

        /** Says whether the gradients are those of linear triangles. */
        Stencils build(boolean triangles) {
            start.add(node.size());
            return new Stencils(
                    start.toArray(), node.toArray(), dx.toArray(), dy.toArray(), measure.toArray(), triangles);
        }
    }

    int count() {
        return measure.length;
    }

    /** |∇u + ∇uᵀ|² / 2 for each gradient. */
    void shearSquared(double[] u, double[] v, double[] out) {
        Parallel.range(count(), CellBlocks.GRAIN / 2, (from, to) -> {
            for (int e = from; e < to; e++) {
                double xx = 0, yy = 0, xy = 0;
                for (int k = start[e]; k < start[e + 1]; k++) {
                    xx += dx[k] * u[node[k]];
                    yy += dy[k] * v[node[k]];
                    xy += dy[k] * u[node[k]] + dx[k] * v[node[k]];
                }
                out[e] = 2 * (xx * xx + yy * yy) + xy * xy;
            }
        });
    }

    /** Adds ∫ D ∇x·∇z for each node's z, where the weights are D times the measures and the nodes count from an offset. */
    void addLaplacian(double[] weights, int offset, double[] x, double[] out) {
        if (triangles) {
            TriangleStencils.addLaplacian(this, weights, offset, x, out);
            return;
        }
        for (int e = 0; e < weights.length; e++) {
            double gx = 0, gy = 0;
            for (int k = start[e]; k < start[e + 1]; k++) {
                double value = x[offset + node[k]];
                gx += dx[k] * value;
                gy += dy[k] * value;
            }
            gx *= weights[e];
            gy *= weights[e];
            for (int k = start[e]; k < start[e + 1]; k++) out[offset + node[k]] += dx[k] * gx + dy[k] * gy;
        }
    }

    /** The same with the stress ν (∇u + ∇uᵀ), for a velocity whose second component starts in the middle of x. */
    void addStress(double[] weights, double[] x, double[] out) {
        if (triangles) {
            TriangleStencils.addStress(this, weights, x, out);
            return;
        }
        int n = x.length / 2;
        for (int e = 0; e < weights.length; e++) {
            double xx = 0, yy = 0, xy = 0;
            for (int k = start[e]; k < start[e + 1]; k++) {
                double u = x[node[k]], v = x[n + node[k]];
                xx += dx[k] * u;
                yy += dy[k] * v;
                xy += dy[k] * u + dx[k] * v;
            }
            xx *= 2 * weights[e];
            yy *= 2 * weights[e];
            xy *= weights[e];
            for (int k = start[e]; k < start[e + 1]; k++) {
                out[node[k]] += dx[k] * xx + dy[k] * xy;
                out[n + node[k]] += dx[k] * xy + dy[k] * yy;
            }
        }
    }

    /** Adds the diagonal of either operator, in which the derivatives along x and y count so many times. */
    void addDiagonal(double[] weights, double alongX, double alongY, int offset, double[] out) {
        if (triangles) {
            TriangleStencils.addDiagonal(this, weights, alongX, alongY, offset, out);
            return;
        }
        for (int e = 0; e < weights.length; e++)
            for (int k = start[e]; k < start[e + 1]; k++)
                out[offset + node[k]] += weights[e] * (alongX * dx[k] * dx[k] + alongY * dy[k] * dy[k]);
    }

    /** The entry of one gradient's matrix between term k of component a and term l of component b. */
    double entry(int k, int a, int l, int b, boolean transposed) {
        return (a == b ? dx[k] * dx[l] + dy[k] * dy[l] : 0)
                + (transposed ? (b == 0 ? dx[k] : dy[k]) * (a == 0 ? dx[l] : dy[l]) : 0);
    }
}
