package eddy.volumes;

import eddy.core.EddyException;
import eddy.core.Vector;
import eddy.expr.Expression;
import eddy.expr.Formula;
import eddy.expr.internal.PointSampler;
import eddy.fem.Element;
import eddy.fem.Field;
import eddy.fem.Space;
import eddy.mesh.Faces;
import eddy.mesh.Mesh;
import eddy.mesh.Shape;
import eddy.plot.Picture;
import java.awt.Color;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * The face-based dual of a mesh of triangles or tetrahedra. Each face has a node at its centre, whose control
 * volume joins the face to the centres of the cells beside it. Values at the nodes are the unknowns of a
 * Crouzeix-Raviart field. Do not change the arrays.
 */
public final class FaceDual {
    private final Mesh mesh;
    private final Space space;
    private final int corners;
    private final int[] nodeOfFace;
    private final int[] opposite;
    private final double[] points;
    private final double[] volumes;

    private FaceDual(Mesh mesh) {
        this.mesh = mesh;
        space = Space.of(mesh, Element.crouzeixRaviart());
        corners = mesh.dimension() + 1;
        opposite = Arrays.stream(mesh.shape(0).faces())
                .mapToInt(f -> corners * (corners - 1) / 2 - IntStream.of(f).sum())
                .toArray();
        nodeOfFace = new int[space.size()];
        points = new double[3 * space.size()];
        volumes = new double[space.size()];
        Faces faces = mesh.faces();
        double[] measures = mesh.cellMeasures();
        for (int c = 0; c < mesh.cellCount(); c++) {
            int[] nodes = space.unknowns(c);
            for (int k = 0; k < corners; k++) {
                nodeOfFace[faces.of(c, k)] = nodes[k];
                volumes[nodes[k]] += measures[c] / corners;
            }
        }
        for (int f = 0; f < faces.count(); f++) {
            Vector centre = faces.centre(f);
            for (int d = 0; d < 3; d++) points[3 * nodeOfFace[f] + d] = centre.get(d);
        }
    }

    /** The dual of a mesh, whose curved cells are made straight. */
    public static FaceDual of(Mesh mesh) {
        if (mesh.dimension() < 2 || !mesh.shapes().stream().allMatch(Shape::isSimplex))
            throw new EddyException("A face-based dual needs triangles or tetrahedra, not " + mesh.shapes()
                    + ". In 2D use mesh.triangulated().");
        return new FaceDual(mesh.straight());
    }

    /** The mesh of triangles or tetrahedra. */
    public Mesh mesh() {
        return mesh;
    }

    /** The space whose unknowns are the values at the nodes. */
    public Space space() {
        return space;
    }

    /** The number of nodes. */
    public int size() {
        return volumes.length;
    }

    /** The node on a face of the mesh. */
    public int node(int face) {
        return nodeOfFace[face];
    }

    /** The nodes' places, as x, y and z. */
    public double[] points() {
        return points;
    }

    /** The areas or volumes of the control volumes. */
    public double[] volumes() {
        return volumes;
    }

    /** Which of a cell's vertices lies opposite its k-th face. */
    public int opposite(int k) {
        return opposite[k];
    }

    /** The outward normal of a cell's k-th face, as long as the face is large. */
    public Vector areaVector(int cell, int k) {
        return mesh.faces().outward(cell, k);
    }

    /**
     * The normal, as long as it is large, of the dual face in a cell that leads from its i-th face's node to its
     * j-th's.
     */
    public Vector normal(int cell, int i, int j) {
        return areaVector(cell, j).minus(areaVector(cell, i)).times(1.0 / corners);
    }

    /**
     * The L2 error by the rule whose points are the field's own unknowns: the nodes for a Crouzeix-Raviart field, and
     * the vertices for a linear Lagrange field. The latter is taken for a pressure, and its mean error is left out.
     */
    public double error(Field field, Expression exact) {
        Space own = field.space();
        boolean atNodes = own.element(0).equals(space.element(0));
        if (field.mesh().cellCount() != mesh.cellCount()
                || !(atNodes || own.element(0).equals(Element.lagrange(1))))
            throw new EddyException("A " + field
                    + " has no unknowns at the nodes or vertices of this dual mesh. Use field.errors(exact).");
        double[] values = field.values();
        int n = values.length / own.componentCount();
        double[] weights = atNodes ? volumes : new double[n];
        double[] places = atNodes ? points : new double[3 * n];
        for (int c = 0; c < mesh.cellCount() && !atNodes; c++) {
            int[] unknowns = own.unknowns(c);
            for (int k = 0; k < corners; k++) {
                weights[unknowns[k]] += mesh.cellMeasure(c) / corners;
                for (int d = 0; d < 3; d++) places[3 * unknowns[k] + d] = mesh.node(c, k, d);
            }
        }
        Formula now = exact.formula()
                .ofRank(field.formula().rank(), "The exact solution")
                .with("t", field.time());
        double[][] wanted = new PointSampler(now.nodes(), places).at(0);
        double sum = 0;
        for (int c = 0; c < own.componentCount(); c++) {
            double mean = 0;
            for (int i = 0; i < n; i++) values[c * n + i] -= c < wanted.length ? wanted[c][i] : 0;
            for (int i = 0; i < n && !atNodes; i++) mean += weights[i] * values[c * n + i];
            mean /= mesh.measure();
            for (int i = 0; i < n; i++) sum += weights[i] * (values[c * n + i] - mean) * (values[c * n + i] - mean);
        }
        return Math.sqrt(sum);
    }

    /** The triangles, and over them the control volumes with their nodes. */
    public Picture plot() {
        if (corners != 3)
            throw new EddyException("Only a 2D dual mesh is drawn. Draw the tetrahedra with mesh().plot().");
        double[] centres = mesh.cellCentres();
        List<double[]> spokes = IntStream.range(0, 3 * mesh.cellCount())
                .mapToObj(s -> new double[] {
                    centres[s - s % 3], centres[s - s % 3 + 1], mesh.node(s / 3, s % 3, 0), mesh.node(s / 3, s % 3, 1)
                })
                .toList();
        IntFunction<double[]> axis = d ->
                IntStream.range(0, size()).mapToDouble(i -> points[3 * i + d]).toArray();
        Color red = new Color(0xC8452C);
        return mesh.plot().lines(spokes, red, 1.2).dots(axis.apply(0), axis.apply(1), red);
    }

    @Override
    public String toString() {
        return size() + " control volumes on the faces of a " + mesh;
    }
}
