package eddy.methods.lowmach;

import eddy.core.Vector;
import eddy.fem.Element;
import eddy.fem.Space;
import eddy.mesh.Faces;
import eddy.mesh.Mesh;
import eddy.mesh.Shape;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The faces as the velocity's unknowns, each with its diamond: the cones to the centres of its cells. A half is one
 * such cone. About an axis, areas and volumes are those of a full turn. A vector of velocities has one component
 * after the other.
 */
final class Diamonds {
    static final int GRAIN = 1024;

    final Mesh mesh;
    final Space space;
    final boolean axisymmetric;
    final int dimension, cells, size;
    /** Cell c has the halves from start[c] up to start[c + 1], and its dual fluxes from pairs[c] on. */
    final int[] start, pairs;
    /** For each half, its unknown, its cell, and 1 if the face's normal points out of that, else -1. */
    final int[] unknown, cell, sign;
    /** For each unknown, its two halves; the second is -1 on the boundary. */
    final int[] halves;
    /** The unknown of each of the mesh's faces. */
    final int[] ofFace;
    /** The normals, as long as the faces are large, by component; and the centres as x, y and z. */
    final double[] area, centre;

    final double[] volume, halfVolume;
    /** By the number of faces, the face opposite each. */
    private final int[][] opposite = new int[7][];

    Diamonds(Mesh mesh, boolean axisymmetric) {
        this.mesh = mesh;
        this.axisymmetric = axisymmetric;
        space = Space.of(mesh, Element.crouzeixRaviart());
        dimension = mesh.dimension();
        cells = mesh.cellCount();
        size = space.size();
        start = new int[cells + 1];
        pairs = new int[cells + 1];
        for (int c = 0; c < cells; c++) {
            int n = mesh.shape(c).faceCount();
            start[c + 1] = start[c] + n;
            pairs[c + 1] = pairs[c] + n * n;
        }
        unknown = new int[start[cells]];
        cell = new int[unknown.length];
        sign = new int[unknown.length];
        halfVolume = new double[unknown.length];
        halves = new int[2 * size];
        Arrays.fill(halves, -1);
        ofFace = new int[size];
        area = new double[dimension * size];
        centre = new double[3 * size];
        volume = mesh.cellMeasures();
        for (int c = 0; c < cells; c++) connect(c);
        for (Shape shape : mesh.shapes()) {
            int[][] faces = shape.faces();
            if (!shape.isSimplex())
                opposite[faces.length] = Arrays.stream(faces)
                        .mapToInt(a -> IntStream.range(0, faces.length)
                                .filter(b -> Arrays.stream(faces[b])
                                        .noneMatch(v -> Arrays.stream(a).anyMatch(w -> w == v)))
                                .findFirst()
                                .orElseThrow())
                        .toArray();
        }
    }

    private void connect(int c) {
        Faces faces = mesh.faces();
        int[] own = space.unknowns(c);
        double radius = mesh.cellCentre(c).x();
        for (int k = 0, h = start[c]; k < own.length; k++, h++) {
            int f = faces.of(c, k), i = own[k];
            int side = faces.sideOf(c, k);
            Vector middle = faces.centre(f), normal = faces.areaVector(f);
            unknown[h] = i;
            cell[h] = c;
            sign[h] = 1 - 2 * side;
            halves[2 * i + side] = h;
            ofFace[f] = i;
            for (int d = 0; d < 3; d++) centre[3 * i + d] = middle.get(d);
            for (int d = 0; d < dimension; d++) area[d * size + i] = normal.get(d) * turn(middle.x());
            halfVolume[h] = volume[c] / own.length * turn((2 * middle.x() + radius) / 3);
        }
        volume[c] *= turn(radius);
    }

    /** The length of the circle at a radius; 1 without an axis. */
    double turn(double radius) {
        return axisymmetric ? 2 * Math.PI * radius : 1;
    }

    boolean isBoundary(int i) {
        return halves[2 * i + 1] < 0;
    }

    /** The integral over a diamond of what is constant in each cell, (2.19). */
    double integral(int i, double[] inCells) {
        int a = halves[2 * i], b = halves[2 * i + 1];
        return halfVolume[a] * inCells[cell[a]] + (b < 0 ? 0 : halfVolume[b] * inCells[cell[b]]);
    }

    /** The value on side 0 less that on side 1, which is 0 outside. */
    double jump(int i, double[] inCells) {
        return inCells[cell[halves[2 * i]]] - (isBoundary(i) ? 0 : inCells[cell[halves[2 * i + 1]]]);
    }

    /** A vector's flux through a face. */
    double across(int i, double[] vectors) {
        double sum = 0;
        for (int k = i; k < area.length; k += size) sum += area[k] * vectors[k];
        return sum;
    }

    /** What leaves a cell. */
    double outflow(int c, double[] flux) {
        double sum = 0;
        for (int h = start[c]; h < start[c + 1]; h++) sum += sign[h] * flux[unknown[h]];
        return sum;
    }

    /**
     * Writes the mass flux from each half of a cell to each other, so that each has its share of the cell's balance.
     */
    void dualFluxes(int c, double[] flux, double[] density, double[] u, double[] dual) {
        int s = start[c], n = start[c + 1] - s;
        if (axisymmetric) {
            rings(c, flux, dual);
        } else if (n == dimension + 1) {
            simplex(s, n, density, u, dual, pairs[c]);
        } else {
            // (2.22), and its like for a hexahedron.
            double near = n == 4 ? 3.0 / 8 : 5.0 / 24, far = n == 4 ? 1.0 / 8 : 1.0 / 24;
            int[] facing = opposite[n];
            for (int a = 0; a < n; a++)
                for (int b = a + 1; b < n; b++)
                    put(
                            dual,
                            pairs[c],
                            n,
                            a,
                            b,
                            facing[a] == b
                                    ? 0
                                    : near * (out(s + b, flux) - out(s + a, flux))
                                            + far * (out(s + facing[a], flux) - out(s + facing[b], flux)));
        }
    }

    private double out(int half, double[] flux) {
        return sign[half] * flux[unknown[half]];
    }

    private static void put(double[] dual, int first, int n, int from, int to, double value) {
        dual[first + from * n + to] = value;
        dual[first + to * n + from] = -value;
    }

    /** (2.21) at the centroid of each dual face, whose area vector is the difference of two faces' over n. */
    private void simplex(int s, int n, double[] density, double[] u, double[] dual, int first) {
        for (int a = 0; a < n; a++) {
            for (int b = a + 1; b < n; b++) {
                int i = unknown[s + a], j = unknown[s + b];
                double sum = 0;
                for (int d = 0; d < area.length; d += size) {
                    double w = density[i] * u[d + i] + density[j] * u[d + j];
                    for (int h = s; h < s + n; h++) w -= density[unknown[h]] * u[d + unknown[h]] / n;
                    sum += w * (sign[s + b] * area[d + j] - sign[s + a] * area[d + i]);
                }
                put(dual, first, n, a, b, sum / n);
            }
        }
    }

    /** The table of (2.23), in which the two ends of a ring play the same part. */
    private void rings(int c, double[] flux, double[] dual) {
        int s = start[c], inner = 0;
        for (int k = 1; k < 4; k++) if (centre[3 * unknown[s + k]] < centre[3 * unknown[s + inner]]) inner = k;
        for (int side = inner; side < inner + 4; side += 2) {
            int a = side % 4, facing = (side + 2) % 4;
            double share = halfVolume[s + a] / volume[c];
            double radius =
                    centre[3 * unknown[s + a]] / (4 * (centre[3 * unknown[s + a]] + centre[3 * unknown[s + facing]]));
            for (int end = side + 1; end < side + 4; end += 2)
                put(
                        dual,
                        pairs[c],
                        4,
                        a,
                        end % 4,
                        (share - 1) / 2 * out(s + a, flux)
                                + share / 2 * out(s + facing, flux)
                                + (2 * share - radius) * out(s + end % 4, flux)
                                + (radius - share) * out(s + (end + 2) % 4, flux));
        }
    }
}
