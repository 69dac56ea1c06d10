package eddy.methods.hybridvolume;

import eddy.core.Vector;
import eddy.core.internal.Buckets;
import eddy.core.internal.Parallel;
import eddy.fem.Space;
import eddy.mesh.Faces;
import eddy.mesh.Mesh;
import eddy.volumes.FaceDual;
import java.util.Arrays;

/**
 * The cells of a dual mesh in blocks of flat rows, and the linear operators between its nodes, cells and vertices.
 */
final class CellBlocks {
    static final int SIZE = 256;
    static final int GRAIN = 8192;

    /** Rows by face, or by face and axis. */
    static final class Block {
        final int first;
        final int n;
        final int[][] node;
        /** The vertex opposite the face. */
        final int[][] vertex;
        /** The cell beyond the face; on the boundary, the cell itself. */
        final int[][] beyond;

        final double[][][] area;
        final double[][][] areaByAxis;
        /** From the cell's centre to the node. */
        final double[][][] offset;

        final double[] inverseMeasure;

        Block(FaceDual dual, Space linear, int first) {
            Mesh mesh = dual.mesh();
            Faces faces = mesh.faces();
            int d = mesh.dimension();
            this.first = first;
            n = Math.min(SIZE, mesh.cellCount() - first);
            node = new int[d + 1][n];
            vertex = new int[d + 1][n];
            beyond = new int[d + 1][n];
            area = new double[d + 1][d][n];
            offset = new double[d + 1][d][n];
            inverseMeasure = new double[n];
            areaByAxis = new double[d][d + 1][];
            for (int a = 0; a <= d; a++) for (int k = 0; k < d; k++) areaByAxis[k][a] = area[a][k];
            for (int i = 0, c = first; i < n; i++, c++) {
                int[] vertices = linear.unknowns(c);
                inverseMeasure[i] = 1 / mesh.cellMeasure(c);
                for (int a = 0; a <= d; a++) {
                    int f = faces.of(c, a);
                    node[a][i] = dual.node(f);
                    vertex[a][i] = vertices[dual.opposite(a)];
                    beyond[a][i] = faces.isBoundary(f) ? c : faces.beyond(c, a);
                    Vector normal = dual.areaVector(c, a);
                    for (int k = 0; k < d; k++) {
                        area[a][k][i] = normal.get(k);
                        offset[a][k][i] = (mesh.cellCentre(c).get(k) - mesh.node(c, dual.opposite(a), k)) / d;
                    }
                }
            }
        }

        /** The triangles' gradients of the values at some places, into an array by cell. The areas sum to zero. */
        void planeGradient(double[] values, int[][] at, double[] out) {
            int[] a = at[0], b = at[1], c = at[2];
            double[] ax = area[0][0], ay = area[0][1], bx = area[1][0], by = area[1][1];
            for (int i = 0; i < n; i++) {
                double last = values[c[i]];
                double riseA = (values[a[i]] - last) * inverseMeasure[i],
                        riseB = (values[b[i]] - last) * inverseMeasure[i];
                out[2 * (first + i)] = riseA * ax[i] + riseB * bx[i];
                out[2 * (first + i) + 1] = riseA * ay[i] + riseB * by[i];
            }
        }
    }

    final FaceDual dual;
    final Space linear;
    final int dimension;
    final int cells;
    final Block[] blocks;
    /** The cells on the two sides of each node; on the boundary, one cell twice. */
    final int[][] cell;
    /** Each node's two places in an array by face and cell, whose last entry is zero and serves the boundary. */
    final int[][] slot;

    private final double[] firstShare;
    private final Buckets slotsOfVertex;
    private final double[] bySlot;
    private final double[] byCell;
    private final double[][][][] scratch;

    CellBlocks(FaceDual dual) {
        this.dual = dual;
        Mesh mesh = dual.mesh();
        linear = Space.lagrange(mesh, 1);
        dimension = mesh.dimension();
        cells = mesh.cellCount();
        blocks = new Block[(cells + SIZE - 1) / SIZE];
        Arrays.setAll(blocks, b -> new Block(dual, linear, b * SIZE));
        cell = new int[2][dual.size()];
        slot = new int[2][dual.size()];
        firstShare = new double[dual.size()];
        bySlot = bySlot();
        byCell = new double[dimension * cells];
        Faces faces = mesh.faces();
        double[] measures = mesh.cellMeasures();
        for (int f = 0; f < faces.count(); f++) {
            int i = dual.node(f);
            for (int side = 0; side < 2; side++) {
                boolean outside = faces.cell(f, side) < 0;
                cell[side][i] = faces.cell(f, outside ? 0 : side);
                slot[side][i] = outside ? bySlot.length - 1 : faces.local(f, side) * cells + cell[side][i];
            }
            firstShare[i] = measures[cell[0][i]] / (measures[cell[0][i]] + measures[cell[1][i]]);
        }
        int[] vertexOfSlot = new int[bySlot.length - 1];
        for (Block b : blocks)
            for (int a = 0; a <= dimension; a++)
                System.arraycopy(b.vertex[a], 0, vertexOfSlot, a * cells + b.first, b.n);
        slotsOfVertex = Buckets.of(linear.size(), vertexOfSlot);
        scratch = new double[Parallel.workers()][][][];
        Arrays.setAll(scratch, w -> new double[][][] {new double[dimension + 1][SIZE], new double[dimension][SIZE]});
    }

    double[] bySlot() {
        return new double[(dimension + 1) * cells + 1];
    }

    /** Each cell's gradients of some of the variables at the nodes, component after component. */
    void gradients(double[][] values, int first, int end, double[][] out) {
        if (first == end) return;
        Parallel.tasks(blocks.length, (task, worker) -> {
            for (int v = first; v < end; v++) gradient(blocks[task], values[v], blocks[task].node, out[v], worker);
        });
    }

    private void gradient(Block b, double[] values, int[][] at, double[] out, int worker) {
        if (dimension == 2) {
            b.planeGradient(values, at, out);
            return;
        }
        double[][] rises = scratch[worker][0], slopes = scratch[worker][1];
        Rows.gatherRises(rises, values, at, b.n);
        for (int k = 0; k < dimension; k++) Rows.dot(slopes[k], rises, b.areaByAxis[k], 3, b.n);
        Rows.store(slopes, b.inverseMeasure, out, b.first, b.n);
    }

    /**
     * Takes dt times the gradient of values at the vertices off the velocity, which is the first arrays of u. At a node
     * that gradient is the mean over its two cells, weighted by their measures. It is added to the sums, if there are any.
     */
    void subtractGradient(double[] atVertices, double dt, double[][] u, double[][] sums) {
        Parallel.tasks(
                blocks.length,
                (task, worker) -> gradient(blocks[task], atVertices, blocks[task].vertex, byCell, worker));
        int d = dimension;
        // A vertex's hat function has -1/d times the gradient of the opposite face's function.
        double scale = -1.0 / d;
        Parallel.range(dual.size(), GRAIN / 4, (from, to) -> {
            int[] near = cell[0], far = cell[1];
            for (int k = 0; k < d; k++) {
                double[] velocity = u[k], sum = sums.length == 0 ? null : sums[k];
                for (int i = from; i < to; i++) {
                    double beyond = byCell[d * far[i] + k];
                    double slope = scale * (beyond + firstShare[i] * (byCell[d * near[i] + k] - beyond));
                    velocity[i] -= dt * slope;
                    if (sum != null) sum[i] += slope;
                }
            }
        });
    }

    /** ∫ u·∇z for each vertex's hat function z, with u constant in each cell; u is the first arrays of those given. */
    void weakDivergence(double[][] u, double[] out) {
        Parallel.tasks(blocks.length, (task, worker) -> {
            Block b = blocks[task];
            double[][] sum = scratch[worker][1];
            double[] row = scratch[worker][0][0];
            for (int k = 0; k < dimension; k++) sumOverFaces(b, u[k], sum[k]);
            for (int a = 0; a <= dimension; a++) {
                Rows.dot(row, sum, b.area[a], b.n);
                System.arraycopy(row, 0, bySlot, a * cells + b.first, b.n);
            }
        });
        sumAtVertices(-1.0 / (dimension * (dimension + 1)), out);
    }

    static void sumOverFaces(Block b, double[] values, double[] out) {
        int[] p = b.node[0], q = b.node[1], r = b.node[2], s = b.node[b.node.length - 1];
        if (b.node.length == 3) for (int i = 0; i < b.n; i++) out[i] = values[p[i]] + values[q[i]] + values[r[i]];
        else for (int i = 0; i < b.n; i++) out[i] = values[p[i]] + values[q[i]] + (values[r[i]] + values[s[i]]);
    }

    private void sumAtVertices(double factor, double[] out) {
        int[] start = slotsOfVertex.start(), items = slotsOfVertex.items();
        Parallel.range(linear.size(), GRAIN / 8, (from, to) -> {
            for (int v = from; v < to; v++) {
                double sum = 0;
                for (int s = start[v]; s < start[v + 1]; s++) sum += bySlot[items[s]];
                out[v] = factor * sum;
            }
        });
    }

    /** |∇u + ∇uᵀ|² / 2 of the mean of two cells' gradients. */
    double shearSquared(double[][] gradients, int one, int other) {
        int p = dimension * one, q = dimension * other;
        double[] u = gradients[0], v = gradients[1], w = gradients[dimension - 1];
        double xx = u[p] + u[q], yy = v[p + 1] + v[q + 1], xy = u[p + 1] + u[q + 1] + v[p] + v[q];
        double plane = (xx * xx + yy * yy) / 2 + xy * xy / 4;
        if (dimension == 2) return plane;
        double zz = w[p + 2] + w[q + 2],
                xz = u[p + 2] + u[q + 2] + w[p] + w[q],
                yz = v[p + 2] + v[q + 2] + w[p + 1] + w[q + 1];
        return plane + zz * zz / 2 + (xz * xz + yz * yz) / 4;
    }

    /** For each node, the sum over the cells beside it of a number of the cell and its face. */
    double[] sumAtNodes(OfFace term) {
        double[] sums = new double[dual.size()];
        for (Block b : blocks)
            for (int a = 0; a <= dimension; a++) for (int i = 0; i < b.n; i++) sums[b.node[a][i]] += term.of(b, a, i);
        return sums;
    }

    /** A number of face a of a block's i-th cell. */
    interface OfFace {
        double of(Block block, int a, int i);
    }

    /** Each control volume's measure over that of its surface. */
    double[] lengths() {
        double[] lengths = sumAtNodes((b, a, i) -> {
            double surface = b.beyond[a][i] == b.first + i ? Math.sqrt(product(b, a, a, i)) : 0;
            for (int j = 0; j <= dimension; j++)
                if (j != a)
                    surface += Math.sqrt(product(b, a, a, i) + product(b, j, j, i) - 2 * product(b, a, j, i))
                            / (dimension + 1);
            return surface;
        });
        Arrays.setAll(lengths, i -> dual.volumes()[i] / lengths[i]);
        return lengths;
    }

    /** Gershgorin's bound, row by row, on the eigenvalues of the discrete Laplacian. */
    double[] stiffness() {
        double[] rates = sumAtNodes((b, a, i) -> {
            double sum = 0;
            for (int j = 0; j <= dimension; j++) sum += Math.abs(product(b, a, j, i));
            return sum * b.inverseMeasure[i];
        });
        Arrays.setAll(rates, i -> rates[i] / dual.volumes()[i]);
        return rates;
    }

    private double product(Block b, int a, int j, int i) {
        double sum = 0;
        for (int k = 0; k < dimension; k++) sum += b.area[a][k][i] * b.area[j][k][i];
        return sum;
    }
}
