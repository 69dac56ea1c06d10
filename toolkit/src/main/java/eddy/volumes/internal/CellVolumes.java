package eddy.volumes.internal;

import static eddy.expr.Formulas.formula;

import eddy.core.EddyException;
import eddy.core.Vector;
import eddy.core.internal.Buckets;
import eddy.core.internal.DoubleList;
import eddy.core.internal.IntList;
import eddy.core.internal.Parallel;
import eddy.expr.Formula;
import eddy.fem.Field;
import eddy.fem.Space;
import eddy.mesh.Faces;
import eddy.mesh.Mesh;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * A mesh's cells as control volumes with plane faces, in flat arrays. A hanging face counts by its fine parts, a warped one as
 * two triangles, and a curved cell as straight. The boundary faces come last, and a vector of values has the cells' and then
 * theirs. A half is a face as one of its cells sees it. Vectors have x, y and z.
 */
public final class CellVolumes {
    public final Mesh mesh;
    public final int dimension, cells, faces, interior;
    /** For each face, the mesh's face that it is or is a part of. */
    public final int[] meshFace;
    /** For each face, its normal out of the mesh face's side 0, as long as it is large, and its centroid on that side. */
    public final double[] area, faceCentre;

    public final double[] volume, centre;
    /** Cell c has the halves from start[c] up to start[c + 1]. */
    public final int[] start;
    /** For each half: its face, 1 if the face's normal points out and else -1, and the place in a vector of the value beyond it. */
    public final int[] face, sign, other;
    /** For each half, the way from the centroid to that of the face, and to the value beyond it. */
    public final double[] toFace, toOther;

    /** The control volumes of a mesh. */
    public CellVolumes(Mesh mesh) {
        this.mesh = mesh;
        dimension = mesh.dimension();
        cells = mesh.cellCount();
        Faces all = mesh.faces();
        Pieces pieces = new Pieces(mesh);
        for (int f : all.interior()) pieces.add(f, all.cell(f, 1));
        int[] hanging = all.hanging();
        for (int k = 0; k < hanging.length; k += 2) pieces.add(hanging[k], all.cell(hanging[k + 1], 0));
        interior = pieces.faces.size();
        for (int f : all.boundary()) pieces.add(f, -1);
        meshFace = pieces.faces.toArray();
        faces = meshFace.length;
        area = pieces.areas.toArray();
        faceCentre = pieces.centres.toArray();
        int[] sides = pieces.sides.toArray();
        Buckets halves = Buckets.of(cells, sides);
        start = halves.start();
        int[] side = halves.items();
        face = Arrays.stream(side).map(s -> s / 2).toArray();
        sign = Arrays.stream(side).map(s -> 1 - 2 * (s % 2)).toArray();
        other = Arrays.stream(side)
                .map(s -> s / 2 < interior ? sides[s ^ 1] : cells + s / 2 - interior)
                .toArray();
        toFace = new double[3 * side.length];
        volume = new double[cells];
        centre = new double[3 * cells];
        boolean periodic = !mesh.periods().isEmpty();
        Parallel.range(cells, 1024, (from, to) -> {
            for (int c = from; c < to; c++) measure(c, periodic);
        });
        int[] halfOf = new int[sides.length];
        for (int h = 0; h < side.length; h++) halfOf[side[h]] = h;
        toOther = toFace.clone();
        for (int h = 0; h < side.length; h++)
            for (int d = 0; d < 3 && face[h] < interior; d++) toOther[3 * h + d] -= toFace[3 * halfOf[side[h] ^ 1] + d];
    }

    /** Sums the cones from a vertex over the faces. */
    private void measure(int c, boolean periodic) {
        Vector apex = mesh.vertex(mesh.vertexOf(c, 0));
        double[] moment = new double[3];
        for (int h = start[c]; h < start[c + 1]; h++) {
            Vector from = periodic && sign[h] < 0 ? apex.plus(mesh.faces().shift(meshFace[face[h]])) : apex;
            for (int d = 0; d < 3; d++) toFace[3 * h + d] = faceCentre[3 * face[h] + d] - from.get(d);
            double cone = outward(h, toFace) / dimension;
            volume[c] += cone;
            for (int d = 0; d < 3; d++) moment[d] += cone * toFace[3 * h + d] * dimension / (dimension + 1);
        }
        for (int d = 0; d < 3; d++) {
            centre[3 * c + d] = apex.get(d) + moment[d] / volume[c];
            for (int h = start[c]; h < start[c + 1]; h++) toFace[3 * h + d] -= moment[d] / volume[c];
        }
        for (int h = start[c]; h < start[c + 1]; h++)
            if (!(outward(h, toFace) > 0))
                throw new EddyException("Cell " + c + " at " + apex
                        + " is so bent that its centroid lies behind a face. Mend the mesh there.");
    }

    /** The product of a half's outward area vector with its entry of an array of vectors. */
    public double outward(int half, double[] vectors) {
        int f = 3 * face[half];
        return sign[half]
                * (area[f] * vectors[3 * half]
                        + area[f + 1] * vectors[3 * half + 1]
                        + area[f + 2] * vectors[3 * half + 2]);
    }

    /** What the fluxes carry out of a cell, with the faces' values counted from a base. */
    public double outflow(int cell, double[] flux, double[] onFaces, double base) {
        double sum = 0;
        for (int h = start[cell]; h < start[cell + 1]; h++) sum += sign[h] * flux[face[h]] * (onFaces[face[h]] - base);
        return sum;
    }

    /** Writes a component of a formula at each of the points. */
    public static void sample(Formula f, int component, double time, double[] points, double[] into) {
        Parallel.range(points.length / 3, 2048, (from, to) -> {
            for (int i = from; i < to; i++)
                into[i] = f.value(component, points[3 * i], points[3 * i + 1], points[3 * i + 2], time);
        });
    }

    /** A scalar, or each entry of a tensor, at the centroids. */
    public double[][] sample(Formula f, double time) {
        double[][] entries = new double[f.rank() == 0 ? 1 : dimension * dimension][cells];
        for (int e = 0; e < entries.length; e++) sample(f, e, time, centre, entries[e]);
        return entries;
    }

    /** One vector of an array. */
    public static Vector at(double[] vectors, int index) {
        return new Vector(vectors[3 * index], vectors[3 * index + 1], vectors[3 * index + 2]);
    }

    /** The length of a vector of values. */
    public int size() {
        return cells + faces - interior;
    }

    /** Solves (Σ v vᵀ) x = b for the x in the span of the vectors; directions that they miss get zero. */
    static Vector solveNormal(List<Vector> vectors, Vector b) {
        Vector[] rows = new Vector[3];
        double trace = vectors.stream().mapToDouble(v -> v.dot(v)).sum();
        for (int d = 0; d < 3; d++) {
            double[] row = new double[3];
            row[d] = 1e-13 * trace + Double.MIN_VALUE;
            for (Vector v : vectors) for (int e = 0; e < 3; e++) row[e] += v.get(d) * v.get(e);
            rows[d] = Vector.of(row).times(trace > 0 ? 1 / trace : 0);
        }
        double determinant = rows[0].dot(rows[1].cross(rows[2]));
        return !(determinant > 0)
                ? new Vector(0, 0)
                : new Vector(
                                b.dot(rows[1].cross(rows[2])),
                                b.dot(rows[2].cross(rows[0])),
                                b.dot(rows[0].cross(rows[1])))
                        .times(1 / (determinant * trace));
    }

    /** The cells' values as a field that is constant in each. */
    public Field means(double[] values) {
        return Space.discontinuous(mesh, 0).field(Arrays.copyOf(values, cells));
    }

    /**
     * The field that is linear in each cell, with the cell's value at the centroid. Its slope is fitted to the neighbours and
     * to the boundary values that are known, and cut so that no vertex leaves the range of all these values.
     */
    public Field linear(double[] values, IntPredicate known) {
        var range = IntStream.range(0, size())
                .filter(i -> i < cells || known.test(i))
                .mapToDouble(i -> values[i])
                .summaryStatistics();
        double[][] parts = new double[4][cells];
        Parallel.range(cells, 512, (from, to) -> {
            for (int c = from; c < to; c++) {
                List<Vector> ways = new ArrayList<>();
                Vector sum = new Vector(0, 0);
                for (int h = start[c]; h < start[c + 1]; h++) {
                    if (other[h] >= cells && !known.test(other[h])) continue;
                    Vector way = at(toOther, h);
                    ways.add(way.times(1 / way.norm()));
                    sum = sum.plus(way.times((values[other[h]] - values[c]) / way.dot(way)));
                }
                Vector slope = solveNormal(ways, sum);
                for (int v = 0; v < mesh.shape(c).vertexCount(); v++) {
                    double rise = slope.dot(mesh.vertex(mesh.vertexOf(c, v)).minus(at(centre, c)));
                    double room = (rise > 0 ? range.getMax() : range.getMin()) - values[c];
                    if (Math.abs(rise) > Math.abs(room)) slope = slope.times(room / rise);
                }
                for (int d = 0; d < 3; d++) parts[d][c] = slope.get(d);
                parts[3][c] = values[c] - slope.dot(at(centre, c));
            }
        });
        Space constants = Space.discontinuous(mesh, 0);
        Formula linear = constants.field(parts[3]).formula();
        for (int d = 0; d < dimension; d++)
            linear = linear.plus(constants.field(parts[d]).times(formula("xyz".substring(d, d + 1))));
        return Space.discontinuous(mesh, 1).interpolate(linear);
    }

    /** Collects the plane faces. */
    private static final class Pieces {
        final IntList faces = new IntList(), sides = new IntList();
        final DoubleList areas = new DoubleList(), centres = new DoubleList();
        private final Mesh mesh;

        Pieces(Mesh mesh) {
            this.mesh = mesh;
        }

        void add(int f, int beyond) {
            Vector whole = mesh.faces().areaVector(f);
            int[] v = mesh.faces().vertices(f);
            if (v.length < 4) {
                add(f, beyond, whole, mesh.faces().centre(f));
                return;
            }
            Vector a = mesh.vertex(v[0]), b = mesh.vertex(v[1]), c = mesh.vertex(v[2]), d = mesh.vertex(v[3]);
            Vector first = b.minus(a).cross(c.minus(a)).times(0.5), second = whole.minus(first);
            Vector p = a.plus(b).plus(c).times(1.0 / 3), q = a.plus(c).plus(d).times(1.0 / 3);
            if (first.cross(second).norm() > 1e-9 * whole.dot(whole)) {
                add(f, beyond, first, p);
                add(f, beyond, second, q);
            } else {
                add(f, beyond, whole, q.plus(p.minus(q).times(first.dot(whole) / whole.dot(whole))));
            }
        }

        private void add(int f, int beyond, Vector area, Vector centre) {
            faces.add(f);
            sides.add(mesh.faces().cell(f, 0));
            sides.add(beyond);
            for (int d = 0; d < 3; d++) {
                areas.add(area.get(d));
                centres.add(centre.get(d));
            }
        }
    }
}
