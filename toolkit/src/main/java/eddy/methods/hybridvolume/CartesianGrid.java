package eddy.methods.hybridvolume;

import eddy.core.Vector;
import eddy.core.internal.Parallel;
import eddy.fem.Space;
import eddy.linalg.SparseMatrix;
import eddy.mesh.Faces;
import eddy.mesh.Mesh;
import eddy.mesh.Shape;
import eddy.volumes.Limiter;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A mesh of upright rectangles as finite volumes. Its nodes are the cells' centres, and after them the centres of
 * the faces on the boundary, which hold the boundary values. Equation numbers are those of Busto, Dumbser and
 * Río-Martín (2021).
 */
final class CartesianGrid {
    final Mesh mesh;
    final Space bilinear;
    final int cells;
    /** The nodes on the lower and the upper side of each face, and the axis of its normal. */
    final int[] low, high, axis;
    /** Each cell's faces and its vertices' unknowns: by 2 axis + side, and by x side + 2 y side. */
    final int[][] face, corner;

    final double[] area, distance, points;
    /** By axis and node; zero on the boundary. */
    final double[][] width;
    /** By node; zero on the boundary. */
    final double[] volumes;

    private final double[][] slope;
    private final double[] middle, flux;

    CartesianGrid(Mesh mesh) {
        this.mesh = mesh;
        bilinear = Space.lagrange(mesh, 1);
        cells = mesh.cellCount();
        Faces faces = mesh.faces();
        int nodes = cells + faces.boundary().length;
        low = new int[faces.count()];
        high = low.clone();
        axis = low.clone();
        face = new int[4][cells];
        corner = new int[4][cells];
        area = faces.measures();
        width = new double[2][nodes];
        points = Arrays.copyOf(mesh.cellCentres(), 3 * nodes);
        volumes = Arrays.copyOf(mesh.cellMeasures(), nodes);
        for (int f = 0, next = cells; f < low.length; f++) {
            Vector normal = faces.areaVector(f);
            axis[f] = Math.abs(normal.x()) > Math.abs(normal.y()) ? 0 : 1;
            int inner = faces.cell(f, 0), outer = faces.isBoundary(f) ? next++ : faces.cell(f, 1);
            low[f] = normal.get(axis[f]) > 0 ? inner : outer;
            high[f] = inner + outer - low[f];
            for (int k = 0; k < 3 && outer >= cells; k++)
                points[3 * outer + k] = faces.centre(f).get(k);
            if (low[f] < cells) face[2 * axis[f] + 1][low[f]] = f;
            if (high[f] < cells) face[2 * axis[f]][high[f]] = f;
        }
        for (int c = 0; c < cells; c++) {
            int[] unknowns = bilinear.unknowns(c);
            for (int k = 0; k < 2; k++) width[k][c] = area[face[2 - 2 * k][c]];
            for (int k = 0; k < 4; k++) corner[(side(c, k, 0) + 1) / 2 + side(c, k, 1) + 1][c] = unknowns[k];
        }
        distance = IntStream.range(0, low.length)
                .mapToDouble(f -> (width[axis[f]][low[f]] + width[axis[f]][high[f]]) / 2)
                .toArray();
        slope = new double[2][nodes];
        middle = new double[nodes];
        flux = new double[low.length];
    }

    /** Whether one of a cell's nine nodes lies below its centre, level with it or above it: -1, 0 or 1. */
    private int side(int cell, int node, int along) {
        return (int) Math.round(2 * (mesh.node(cell, node, along) - points[3 * cell + along]) / width[along][cell]);
    }

    static boolean fits(Mesh mesh) {
        return mesh.shapes().equals(Set.of(Shape.QUADRILATERAL))
                && IntStream.range(0, mesh.faces().count())
                        .mapToObj(mesh.faces()::areaVector)
                        .allMatch(n -> Math.abs(n.x() * n.y()) <= 1e-8 * n.dot(n));
    }

    /** The node of a face on the boundary. */
    int outer(int f) {
        return Math.max(low[f], high[f]);
    }

    int inner(int f) {
        return Math.min(low[f], high[f]);
    }

    /** A value at a face as Section 3.2.1 has it, weighted by the cells' widths; on the boundary, that there. */
    double atFace(double[] values, int f) {
        if (outer(f) >= cells) return values[outer(f)];
        return (width[axis[f]][low[f]] * values[low[f]] + width[axis[f]][high[f]] * values[high[f]])
                / (2 * distance[f]);
    }

    /** The two-point gradients, one for each face. */
    Stencils faceStencils() {
        Stencils.Builder stencils = new Stencils.Builder();
        for (int f = 0; f < low.length; f++)
            stencils.open(area[f] * distance[f])
                    .add(low[f], -1 / distance[f], 0)
                    .add(high[f], 1 / distance[f], 0);
        return stencils.build();
    }

    /** The faces that end in each vertex. */
    private List<Set<Integer>> facesOfVertices() {
        List<Set<Integer>> around = Stream.<Set<Integer>>generate(TreeSet::new)
                .limit(bilinear.size())
                .toList();
        for (int c = 0; c < cells; c++)
            for (int k = 0; k < 4; k++) around.get(corner[k][c]).addAll(List.of(face[k % 2][c], face[2 + k / 2][c]));
        return around;
    }

    /**
     * The corner gradients, one for each vertex: the mean of the differences across the faces that end there. If they
     * are to be compact, two more rounds over the vertices follow, with what the means along x and along y have lost.
     */
    Stencils cornerStencils(double[] measures, boolean compact) {
        Stencils.Builder stencils = new Stencils.Builder();
        List<Set<Integer>> around = facesOfVertices();
        for (int v = 0; v < around.size(); v++) {
            Map<Integer, double[]> terms = new TreeMap<>();
            for (int f : around.get(v)) {
                terms.computeIfAbsent(high[f], node -> new double[2])[axis[f]] += area[f] / 2 / measures[v];
                terms.computeIfAbsent(low[f], node -> new double[2])[axis[f]] -= area[f] / 2 / measures[v];
            }
            stencils.open(measures[v]);
            terms.forEach((node, g) -> stencils.add(node, g[0], g[1]));
        }
        for (int e = 0; compact && e < 2 * around.size(); e++) {
            int k = e / around.size();
            int[] pair = around.get(e % around.size()).stream()
                    .mapToInt(f -> f)
                    .filter(f -> axis[f] == k)
                    .toArray();
            if (pair.length < 2) {
                stencils.open(0);
                continue;
            }
            stencils.open(0.5 / (1 / (area[pair[0]] * distance[pair[0]]) + 1 / (area[pair[1]] * distance[pair[1]])));
            for (int f : pair) {
                double g = (f == pair[0] ? 1 : -1) / distance[f];
                stencils.add(high[f], (1 - k) * g, k * g).add(low[f], (k - 1) * g, -k * g);
            }
        }
        return stencils.build();
    }

    /** Linear interpolation from the nodes to the vertices; on the boundary, along it. */
    SparseMatrix toVertices() {
        SparseMatrix.Builder matrix = SparseMatrix.builder(bilinear.size(), volumes.length);
        List<Set<Integer>> around = facesOfVertices();
        for (int v = 0; v < around.size(); v++) {
            Map<Integer, Double> weights = new TreeMap<>();
            for (int f : around.get(v)) if (outer(f) >= cells) weights.put(outer(f), 1 / area[f]);
            if (weights.isEmpty())
                for (int f : around.get(v)) for (int c : new int[] {low[f], high[f]}) weights.put(c, 1 / volumes[c]);
            double sum = weights.values().stream().mapToDouble(x -> x).sum();
            for (var weight : weights.entrySet()) matrix.add(v, weight.getKey(), weight.getValue() / sum);
        }
        return matrix.build();
    }

    /** Linear interpolation from the nodes to a biquadratic space, which keeps the values at the cells' centres. */
    SparseMatrix to(Space biquadratic, SparseMatrix toVertices) {
        SparseMatrix.Builder matrix = SparseMatrix.builder(biquadratic.size(), volumes.length);
        BitSet done = new BitSet();
        for (int c = 0; c < cells; c++) {
            int[] unknowns = biquadratic.unknowns(c);
            for (int k = 0; k < 9; k++) {
                int row = unknowns[k], x = side(c, k, 0), y = side(c, k, 1);
                if (done.get(row)) continue;
                done.set(row);
                if (x == 0 && y == 0) {
                    matrix.add(row, c, 1);
                } else if (x == 0 || y == 0) {
                    int f = face[x != 0 ? (x + 1) / 2 : 2 + (y + 1) / 2][c];
                    double part = width[axis[f]][low[f]] / (2 * distance[f]);
                    matrix.add(row, low[f], 1 - part).add(row, high[f], part);
                } else {
                    int v = corner[(x + 1) / 2 + y + 1][c];
                    for (int e = toVertices.rowStart()[v]; e < toVertices.rowStart()[v + 1]; e++)
                        matrix.add(row, toVertices.columns()[e], toVertices.values()[e]);
                }
            }
        }
        return matrix.build();
    }

    /**
     * The largest rate at which the faces' normal velocities bring fluid into a cell: the inverse of the limit (46).
     */
    double inflowRate(double[] speed) {
        double fastest = 0;
        for (int c = 0; c < cells; c++) {
            double rate = 0;
            for (int k = 0; k < 2; k++)
                rate += (Math.max(0, speed[face[2 * k][c]]) + Math.max(0, -speed[face[2 * k + 1][c]])) / width[k][c];
            if (rate > fastest) fastest = rate;
        }
        return fastest;
    }

    /** The volume that the faces' normal velocities bring into each node in unit time. */
    void inflow(double[] speed, double[] into) {
        Arrays.fill(into, 0);
        for (int f = 0; f < speed.length; f++) {
            into[low[f]] -= speed[f] * area[f];
            into[high[f]] += speed[f] * area[f];
        }
    }

    /**
     * A MUSCL-Hancock step of Section 3.2.2, upwinded by the faces' normal velocities. Its half step may be in
     * advective form.
     */
    void convect(double[] q, double[] speed, Limiter limiter, double dt, boolean advective) {
        System.arraycopy(q, 0, middle, 0, q.length);
        if (!limiter.equals(Limiter.ZERO))
            Parallel.range(cells, CellBlocks.GRAIN / 2, (from, to) -> {
                for (int k = 0; k < 2; k++) {
                    for (int c = from; c < to; c++) {
                        int below = face[2 * k][c], above = face[2 * k + 1][c];
                        double back = (q[c] - q[low[below]]) / distance[below],
                                ahead = (q[high[above]] - q[c]) / distance[above];
                        double half = width[k][c]
                                / 2
                                * (speed[below] + speed[above] >= 0
                                        ? limiter.change(back, ahead)
                                        : limiter.change(ahead, back));
                        slope[k][c] = half;
                        double own = advective ? 0 : q[c];
                        middle[c] -= dt / 2 * (speed[above] * (own + half) - speed[below] * (own - half)) / width[k][c];
                    }
                }
            });
        Parallel.range(flux.length, CellBlocks.GRAIN, (from, to) -> {
            for (int f = from; f < to; f++)
                flux[f] = area[f]
                        * speed[f]
                        * (speed[f] > 0
                                ? middle[low[f]] + slope[axis[f]][low[f]]
                                : middle[high[f]] - slope[axis[f]][high[f]]);
        });
        Parallel.range(cells, CellBlocks.GRAIN, (from, to) -> {
            for (int c = from; c < to; c++)
                q[c] -= dt / volumes[c] * (flux[face[1][c]] - flux[face[0][c]] + flux[face[3][c]] - flux[face[2][c]]);
        });
    }

    /** A scalar's diffusivity at each face, with the mean of the eddy viscosities on its two sides. */
    void diffusivity(double molecular, double ofEddy, double[] eddy, double[] out) {
        for (int f = 0; f < out.length; f++) out[f] = molecular + ofEddy * (eddy[low[f]] + eddy[high[f]]) / 2;
    }
}
