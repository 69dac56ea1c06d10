package eddy.mesh;

import eddy.core.Vector;
import eddy.core.internal.Internal;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Quadrature on the intersections of a cell with the cells of another mesh, where fields of both are smooth. Use
 * one for each thread.
 */
@Internal
public final class Overlap {
    /** Takes the points of the rule. */
    public interface Visitor {
        /** A point in the reference coordinates of the cell and of one of the other mesh's, with its weight. */
        void point(double[] reference, int otherCell, double[] otherReference, double weight);
    }

    /** Lengths and volumes below this part of a cell's are round-off. */
    private static final double ROUND_OFF = 1e-11;

    private final Mesh mesh;
    private final Mesh other;
    private final int dimension;
    private final Quadrature rule;
    private final Locator locator;
    private final CellMap map;
    private final CellMap otherMap;

    /** The points x with normal · (x - point) ≤ 0, where a value below the tolerance is 0. */
    private record HalfSpace(Vector point, Vector normal, double tolerance) {
        double excess(Vector x) {
            double excess = x.minus(point).dot(normal);
            return Math.abs(excess) < tolerance ? 0 : excess;
        }
    }

    /** For two meshes of straight cells, with a rule of this degree on each piece. */
    public Overlap(Mesh mesh, Mesh other, int degree) {
        this.mesh = mesh;
        this.other = other;
        dimension = mesh.dimension();
        rule = Quadrature.of(Shape.of(dimension, dimension + 1), degree);
        locator = other.locator();
        map = mesh.cellMap();
        otherMap = other.cellMap();
    }

    /** Visits a cell's points, and tells whether their pieces make up the whole cell. */
    public boolean visit(int cell, Visitor visitor) {
        Vector centre = mesh.cellCentre(cell);
        if (!locator.find(centre.x(), centre.y(), centre.z())) return false;
        List<HalfSpace> walls = walls(cell);
        Faces faces = other.faces();
        Set<Integer> met = new HashSet<>(List.of(locator.cell()));
        Deque<Integer> open = new ArrayDeque<>(met);
        double covered = 0;
        while (!open.isEmpty()) {
            int candidate = open.pop();
            List<Vector[]> pieces = new ArrayList<>();
            for (Vector[] simplex : simplices(candidate)) clip(simplex, walls, 0, pieces);
            for (Vector[] piece : pieces) covered += integrate(piece, cell, candidate, visitor);
            for (int k = 0; k < other.shape(candidate).faceCount() && !pieces.isEmpty(); k++) {
                for (int side = 0; side < 2; side++) {
                    int neighbour = faces.cell(faces.of(candidate, k), side);
                    if (neighbour >= 0 && met.add(neighbour)) open.push(neighbour);
                }
            }
        }
        return Math.abs(covered / mesh.cellMeasure(cell) - 1) < 1e3 * ROUND_OFF;
    }

    private List<HalfSpace> walls(int cell) {
        List<HalfSpace> walls = new ArrayList<>();
        for (int[] face : mesh.shape(cell).faces) {
            Vector point = mesh.cells.node(cell, face[0]);
            Vector outward = point.minus(mesh.cellCentre(cell));
            Vector along =
                    mesh.cells.node(cell, face[Math.min(1, face.length - 1)]).minus(point);
            Vector across = dimension == 2
                    ? new Vector(0, 0, 1)
                    : mesh.cells.node(cell, face[face.length - 1]).minus(point);
            Vector normal = dimension == 1 ? outward : along.cross(across);
            walls.add(new HalfSpace(point, normal, ROUND_OFF * normal.dot(outward)));
        }
        return walls;
    }

    /** A cell of the other mesh as simplices: the cones from its first vertex over the faces that do not hold it. */
    private List<Vector[]> simplices(int cell) {
        List<Vector[]> simplices = new ArrayList<>();
        for (int[] face : other.shape(cell).faces) {
            for (int k = 1; (Shape.mask(face) & 1) == 0 && k + dimension - 1 <= face.length; k++) {
                Vector[] simplex = new Vector[dimension + 1];
                simplex[0] = other.cells.node(cell, 0);
                for (int v = 0; v < dimension; v++)
                    simplex[v + 1] = other.cells.node(cell, face[v == 0 ? 0 : k + v - 1]);
                simplices.add(simplex);
            }
        }
        return simplices;
    }

    /**
     * Collects the part of a simplex behind the walls from this one on. An edge that crosses a wall is cut there, which
     * gives two simplices.
     */
    private static void clip(Vector[] simplex, List<HalfSpace> walls, int wall, List<Vector[]> pieces) {
        if (wall == walls.size()) {
            pieces.add(simplex);
            return;
        }
        double[] excess = new double[simplex.length];
        int in = 0;
        int out = 0;
        for (int v = 0; v < simplex.length; v++) {
            excess[v] = walls.get(wall).excess(simplex[v]);
            if (excess[v] < excess[in]) in = v;
            if (excess[v] > excess[out]) out = v;
        }
        if (excess[in] >= 0) return;
        if (excess[out] <= 0) {
            clip(simplex, walls, wall + 1, pieces);
            return;
        }
        Vector crossing =
                simplex[in].plus(simplex[out].minus(simplex[in]).times(excess[in] / (excess[in] - excess[out])));
        for (int end : new int[] {in, out}) {
            Vector[] half = simplex.clone();
            half[end] = crossing;
            clip(half, walls, wall, pieces);
        }
    }

    /** Visits the rule's points on a simplex, and returns its measure. */
    private double integrate(Vector[] piece, int cell, int otherCell, Visitor visitor) {
        Vector[] axes = {new Vector(1, 0, 0), new Vector(0, 1, 0), new Vector(0, 0, 1)};
        for (int k = 0; k < dimension; k++) axes[k] = piece[k + 1].minus(piece[0]);
        double jacobian = Math.abs(axes[0].cross(axes[1]).dot(axes[2]));
        double[] here = mesh.shape(cell).centre();
        double[] there = other.shape(otherCell).centre();
        double measure = 0;
        for (int q = 0; q < rule.size(); q++) {
            Vector x = piece[0];
            for (int k = 0; k < dimension; k++) x = x.plus(axes[k].times(rule.points()[q][k]));
            invert(map, cell, mesh.shape(cell), x, here);
            invert(otherMap, otherCell, other.shape(otherCell), x, there);
            visitor.point(here, otherCell, there, jacobian * rule.weights()[q]);
            measure += jacobian * rule.weights()[q];
        }
        return measure;
    }

    private static void invert(CellMap map, int cell, Shape shape, Vector x, double[] reference) {
        for (int iteration = 0; iteration < 20; iteration++)
            if (map.at(cell, reference).improve(reference, x.x(), x.y(), x.z()) < 1e-8 || shape.isSimplex()) return;
    }
}
