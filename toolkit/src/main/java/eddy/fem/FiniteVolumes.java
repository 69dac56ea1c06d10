package eddy.fem;

import eddy.core.EddyException;
import eddy.core.Vector;
import eddy.linalg.RowBuilder;
import eddy.linalg.SparseMatrix;
import eddy.mesh.Faces;
import eddy.mesh.Mesh;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Cell-centred finite volumes on straight triangles and quadrilaterals. The matrices act on the values at the
 * centroids, followed by those on the boundary faces that have one. Nothing flows through the rest of the boundary.
 */
public final class FiniteVolumes {
    private final Mesh mesh;
    private final Faces faces;
    /** The column of each face's value, or -1. */
    private final int[] column;

    private final int columns;
    private final SparseMatrix[] gradient = new SparseMatrix[2];

    private FiniteVolumes(Mesh mesh, int[] valueFaces) {
        this.mesh = mesh;
        faces = mesh.faces();
        column = new int[faces.count()];
        Arrays.fill(column, -1);
        for (int i = 0; i < valueFaces.length; i++) column[valueFaces[i]] = mesh.cellCount() + i;
        columns = mesh.cellCount() + valueFaces.length;
        for (int axis : new int[] {0, 1})
            gradient[axis] = RowBuilder.build(mesh.cellCount(), columns, (c, row) -> fit(c, axis, row));
    }

    /** On a mesh, with values given on these boundary faces. */
    public static FiniteVolumes on(Mesh mesh, int... valueFaces) {
        if (mesh.dimension() != 2) throw new EddyException("These finite volumes need a 2D mesh, not a " + mesh + ".");
        for (int f : valueFaces)
            if (f < 0 || f >= mesh.faces().count() || !mesh.faces().isBoundary(f))
                throw new EddyException(
                        "Face " + f + " is not on the boundary. Take the faces from mesh.boundary(name).");
        return new FiniteVolumes(mesh, valueFaces);
    }

    /** From the middle of a face to the centroid on one side. */
    private Vector arm(int face, int side) {
        int c = faces.cell(face, side);
        Vector arm = mesh.cellCentre(c).minus(faces.centre(face));
        return side == 0 ? arm : arm.plus(faces.shift(face));
    }

    private record Neighbour(int column, Vector offset) {}

    private void addNeighbours(int cell, Vector origin, List<Neighbour> found) {
        for (int k = 0; k < mesh.shape(cell).faceCount(); k++) {
            int f = faces.of(cell, k), side = faces.sideOf(cell, k);
            Vector middle = origin.minus(arm(f, side));
            if (!faces.isBoundary(f)) found.add(new Neighbour(faces.cell(f, 1 - side), middle.plus(arm(f, 1 - side))));
            else if (column[f] >= 0) found.add(new Neighbour(column[f], middle));
        }
    }

    /** Least squares over the neighbours across faces, and theirs too if they are fewer than three. */
    private void fit(int cell, int axis, RowBuilder row) {
        List<Neighbour> found = new ArrayList<>();
        addNeighbours(cell, new Vector(0, 0), found);
        if (found.size() < 3)
            for (Neighbour n : List.copyOf(found))
                if (n.column < mesh.cellCount()) addNeighbours(n.column, n.offset, found);
        double along = 0, mixed = 0, across = 0;
        for (Neighbour n : found) {
            along += n.offset.get(axis) * n.offset.get(axis);
            mixed += n.offset.x() * n.offset.y();
            across += n.offset.get(1 - axis) * n.offset.get(1 - axis);
        }
        // In a single row of cells, the gradient across it is zero.
        double ridge = 1e-13 * (along + across) + Double.MIN_NORMAL,
                determinant = (along + ridge) * (across + ridge) - mixed * mixed;
        for (Neighbour n : found) {
            double weight = ((across + ridge) * n.offset.get(axis) - mixed * n.offset.get(1 - axis)) / determinant;
            row.add(n.column, weight);
            row.add(cell, -weight);
        }
    }

    /** The derivative along x (0) or y (1) at each centroid, exact for linear functions. */
    public SparseMatrix gradient(int axis) {
        return gradient[axis].copy();
    }

    /**
     * The integral of the Laplacian over each cell. A face's flux is the difference between two points on the normal
     * through its middle, to which the centroids' values are extrapolated, so the mesh need not be orthogonal.
     */
    public SparseMatrix laplacian() {
        return RowBuilder.build(mesh.cellCount(), columns, (c, row) -> {
            for (int k = 0; k < mesh.shape(c).faceCount(); k++) {
                int f = faces.of(c, k), sides = faces.isBoundary(f) ? 1 : 2;
                if (sides == 1 && column[f] < 0) continue;
                double length = faces.measure(f);
                Vector n = faces.areaVector(f).times(1 / length);
                double weight = (1 - 2 * faces.sideOf(c, k))
                        * length
                        / ((sides == 2 ? arm(f, 1).dot(n) : 0) - arm(f, 0).dot(n));
                if (sides == 1) row.add(column[f], weight);
                for (int side = 0; side < sides; side++) {
                    Vector arm = arm(f, side), slide = n.times(arm.dot(n)).minus(arm);
                    double signed = (2 * side - 1) * weight;
                    row.add(faces.cell(f, side), signed);
                    for (int d = 0; slide.norm() > 1e-10 * length && d < 2; d++)
                        row.add(signed * slide.get(d), gradient[d], faces.cell(f, side));
                }
            }
        });
    }
}
