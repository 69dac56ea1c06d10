package eddy.methods.hybridvolume;

/** Applies the operators of {@link Stencils} that have three terms each, as the linear triangles' gradients do. */
final class TriangleStencils {
    private TriangleStencils() {}

    /** As {@link Stencils#addLaplacian}. The three terms sum to zero for a constant, so two differences serve. */
    static void addLaplacian(Stencils s, double[] weights, int offset, double[] x, double[] out) {
        int[] node = s.node();
        double[] dx = s.dx(), dy = s.dy();
        for (int e = 0; e < weights.length; e++) {
            int a = offset + node[3 * e], b = offset + node[3 * e + 1], c = offset + node[3 * e + 2];
            double ax = dx[3 * e], ay = dy[3 * e], bx = dx[3 * e + 1], by = dy[3 * e + 1];
            double riseA = weights[e] * (x[a] - x[c]), riseB = weights[e] * (x[b] - x[c]);
            double gx = ax * riseA + bx * riseB, gy = ay * riseA + by * riseB;
            double toA = ax * gx + ay * gy, toB = bx * gx + by * gy;
            out[a] += toA;
            out[b] += toB;
            out[c] -= toA + toB;
        }
    }

    /** As {@link Stencils#addStress}. */
    static void addStress(Stencils s, double[] weights, double[] x, double[] out) {
        int[] node = s.node();
        double[] dx = s.dx(), dy = s.dy();
        int n = x.length / 2;
        for (int e = 0; e < weights.length; e++) {
            int a = node[3 * e], b = node[3 * e + 1], c = node[3 * e + 2];
            double ax = dx[3 * e], ay = dy[3 * e], bx = dx[3 * e + 1], by = dy[3 * e + 1];
            double ua = x[a] - x[c], ub = x[b] - x[c], va = x[n + a] - x[n + c], vb = x[n + b] - x[n + c];
            double xx = 2 * weights[e] * (ax * ua + bx * ub), yy = 2 * weights[e] * (ay * va + by * vb);
            double xy = weights[e] * (ay * ua + by * ub + (ax * va + bx * vb));
            double aAlongX = ax * xx + ay * xy, bAlongX = bx * xx + by * xy;
            double aAlongY = ax * xy + ay * yy, bAlongY = bx * xy + by * yy;
            out[a] += aAlongX;
            out[b] += bAlongX;
            out[c] -= aAlongX + bAlongX;
            out[n + a] += aAlongY;
            out[n + b] += bAlongY;
            out[n + c] -= aAlongY + bAlongY;
        }
    }

    /** As {@link Stencils#addDiagonal}. */
    static void addDiagonal(Stencils s, double[] weights, double alongX, double alongY, int offset, double[] out) {
        int[] node = s.node();
        double[] dx = s.dx(), dy = s.dy();
        for (int e = 0; e < weights.length; e++) {
            double wx = alongX * weights[e], wy = alongY * weights[e];
            int a = 3 * e, b = a + 1, c = a + 2;
            out[offset + node[a]] += wx * dx[a] * dx[a] + wy * dy[a] * dy[a];
            out[offset + node[b]] += wx * dx[b] * dx[b] + wy * dy[b] * dy[b];
            out[offset + node[c]] += wx * dx[c] * dx[c] + wy * dy[c] * dy[c];
        }
    }
}
