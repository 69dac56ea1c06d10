package eddy.methods.hybridvolume;

import eddy.core.internal.Parallel;
import eddy.linalg.SparseMatrix;
import eddy.methods.hybridvolume.CellBlocks.Block;

/** The passages between values on the edges of a mesh of triangles and values at its vertices. */
final class VertexMeans {
    private static final int GRAIN = CellBlocks.GRAIN / 4;

    /** The weights of the edges that end at each vertex are positive, and those of the edges opposite it negative. */
    private final SparseMatrix toVertices;

    /** The edges that end at each vertex. */
    private final SparseMatrix touching;

    private final int[] oneEnd, otherEnd;

    /** The masses are the integrals of the vertices' hat functions. */
    VertexMeans(CellBlocks mesh, double[] masses) {
        oneEnd = new int[mesh.dual.size()];
        otherEnd = new int[oneEnd.length];
        SparseMatrix.Builder weights = SparseMatrix.builder(masses.length, oneEnd.length);
        for (Block b : mesh.blocks) {
            for (int i = 0; i < b.n; i++) {
                for (int a = 0; a < 3; a++) {
                    int vertex = b.vertex[a][i];
                    double share = 1 / (3 * b.inverseMeasure[i] * masses[vertex]);
                    for (int edge = 0; edge < 3; edge++)
                        weights.add(vertex, b.node[edge][i], edge == a ? -share : share);
                    oneEnd[b.node[a][i]] = b.vertex[(a + 1) % 3][i];
                    otherEnd[b.node[a][i]] = b.vertex[(a + 2) % 3][i];
                }
            }
        }
        toVertices = weights.build();
        SparseMatrix.Builder ends = SparseMatrix.builder(masses.length, oneEnd.length);
        for (int edge = 0; edge < oneEnd.length; edge++)
            ends.add(oneEnd[edge], edge, 1).add(otherEnd[edge], edge, 1);
        touching = ends.build();
    }

    /** At each vertex, the mean of the values that its triangles' linear functions have there, weighted by area. */
    void toVertices(double[][] onEdges, double[][] out) {
        Parallel.range(out[0].length, GRAIN, (from, to) -> {
            // Two variables at a time share the reading of the weights; an odd last one is done twice.
            for (int v = 0; v < out.length; v += 2) {
                int next = Math.min(v + 1, out.length - 1);
                toVertices(onEdges[v], onEdges[next], out[v], out[next], from, to);
            }
        });
    }

    private void toVertices(double[] first, double[] second, double[] firstOut, double[] secondOut, int from, int to) {
        int[] start = toVertices.rowStart(), edges = toVertices.columns();
        double[] weights = toVertices.values();
        for (int vertex = from; vertex < to; vertex++) {
            double a = 0, b = 0;
            for (int k = start[vertex]; k < start[vertex + 1]; k++) {
                a += weights[k] * first[edges[k]];
                b += weights[k] * second[edges[k]];
            }
            firstOut[vertex] = a;
            secondOut[vertex] = b;
        }
    }

    /** Each edge takes the mean of its ends. */
    void toEdges(double[][] atVertices, double[][] out) {
        Parallel.range(oneEnd.length, 2 * GRAIN, (from, to) -> {
            for (int v = 0; v < out.length; v++) {
                double[] value = out[v], vertex = atVertices[v];
                for (int i = from; i < to; i++) value[i] = (vertex[oneEnd[i]] + vertex[otherEnd[i]]) / 2;
            }
        });
    }

    /** At each vertex, the least values of two positive variables on the edges that end there. */
    void least(double[] first, double[] second, double[][] out) {
        int[] start = touching.rowStart(), edges = touching.columns();
        Parallel.range(out[0].length, GRAIN, (from, to) -> {
            for (int vertex = from; vertex < to; vertex++) {
                // Positive numbers are ordered as their bits are, whose minimum needs no branch.
                long a = Long.MAX_VALUE, b = Long.MAX_VALUE;
                for (int k = start[vertex]; k < start[vertex + 1]; k++) {
                    a = Math.min(a, Double.doubleToRawLongBits(first[edges[k]]));
                    b = Math.min(b, Double.doubleToRawLongBits(second[edges[k]]));
                }
                out[0][vertex] = Double.longBitsToDouble(a);
                out[1][vertex] = Double.longBitsToDouble(b);
            }
        });
    }
}
