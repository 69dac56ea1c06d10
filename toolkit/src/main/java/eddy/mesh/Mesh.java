package eddy.mesh;

import eddy.core.EddyException;
import eddy.core.Vector;
import eddy.core.internal.Indices;
import eddy.core.internal.Internal;
import eddy.core.internal.Require;
import eddy.core.internal.Text;
import eddy.expr.Expression;
import eddy.expr.Formula;
import eddy.expr.Formulas;
import eddy.mesh.internal.GmshWriter;
import eddy.mesh.internal.MeshFile;
import eddy.mesh.internal.MeshSolid;
import eddy.plot.Picture;
import eddy.plot.Scene;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Cells with named boundaries. A mesh never changes: each operation returns a new one, and every array that it
 * gives is a copy. Everything counts from 0.
 */
public final class Mesh {
    /** A new place for a vertex, given its number and its place. */
    public interface Move {
        /** The new place. */
        Vector apply(int vertex, Vector place);
    }

    /** Two boundaries that are one, each as its cells' sides; a file's links wait to be joined. */
    record Twins(int[] from, int[] to, boolean joined) {}

    final Cells cells;
    /** The sides, as 8 cell + local face, of each name. */
    final Map<String, int[]> sides;

    final Map<String, int[]> regions;
    final List<Twins> twins;
    final LocalRefinement.Hanging hanging;
    private final @Nullable Entities[] entities = new Entities[4];
    private final Set<Shape> shapes = EnumSet.noneOf(Shape.class);
    private @Nullable Faces faces;
    private @Nullable BoxTree tree;
    private @Nullable RoundWalls roundWalls;
    private volatile double @Nullable [] measures;
    private double @Nullable [] centres;

    Mesh(Cells plain, Map<String, int[]> sides, Map<String, int[]> regions, List<Twins> twins) {
        this(plain, sides, regions, twins, LocalRefinement.Hanging.NONE);
    }

    Mesh(
            Cells plain,
            Map<String, int[]> sides,
            Map<String, int[]> regions,
            List<Twins> twins,
            LocalRefinement.Hanging hanging) {
        this.hanging = hanging;
        cells = Periodicity.joined(plain, twins);
        this.sides = sides;
        this.regions = regions;
        this.twins = twins;
    }

    /**
     * Reads a Gmsh, FreeFEM, Medit, SU2 or VTU file, and through meshio many others. Physical groups of the boundary's
     * dimension become boundary names, those of the cells' regions.
     */
    public static Mesh read(String file) {
        return MeshFile.read(file);
    }

    /** A mesh of these points, each with as many coordinates as the mesh has dimensions, and these cells' vertices. */
    public static Mesh of(double[][] points, int[][] cells) {
        MeshBuilder builder = new MeshBuilder();
        for (double[] point : points) builder.node(Vector.of(point));
        for (int[] cell : cells) builder.cell(Shape.of(points.length == 0 ? 0 : points[0].length, cell.length), cell);
        return builder.build();
    }

    /** 1, 2 or 3. */
    public int dimension() {
        return cells.dimension();
    }

    /** The number of cells. */
    public int cellCount() {
        return cells.count();
    }

    /** The number of vertices; periodic twins count twice. */
    public int vertexCount() {
        return cells.points().length / 3;
    }

    /** A vertex's place. */
    public Vector vertex(int vertex) {
        return cells.point(vertex);
    }

    /** The number of a cell's k-th vertex. */
    public int vertexOf(int cell, int k) {
        return cells.vertex(cell, k);
    }

    /** One coordinate of one of a cell's {@link Shape#nodes()}, which begin with its vertices. */
    public double node(int cell, int node, int axis) {
        return cells.node(cell, node, axis);
    }

    /** The coordinates of one node in the first n of some cells, which have one shape. */
    @Internal
    public void nodes(int[] chosen, int n, int node, double[] x, double[] y, double[] z) {
        cells.nodes(chosen, n, node, x, y, z);
    }

    /** A cell's shape. */
    public Shape shape(int cell) {
        return cells.shapes()[cell];
    }

    /** The shapes that occur. */
    public synchronized Set<Shape> shapes() {
        if (shapes.isEmpty()) {
            Shape last = null;
            for (Shape shape : cells.shapes()) {
                if (shape != last) shapes.add(shape);
                last = shape;
            }
        }
        return Collections.unmodifiableSet(shapes);
    }

    /** The cells in an order in which those that follow each other mostly lie close together. */
    @Internal
    public int[] nearbyOrder() {
        int samples = Math.min(200, cellCount() - 1);
        int touching = 0;
        for (int s = 0; s < samples; s++) {
            int c = (int) ((cellCount() - 1L) * s / samples);
            if (follows(c) && follows(c + 1)) touching++;
        }
        return touching >= 0.9 * samples ? Indices.upTo(cellCount()) : Arrays.copyOf(tree().leaves, cellCount());
    }

    private boolean follows(int cell) {
        return cells.touch(Math.max(0, cell - 1), cell) || cells.touch(Math.max(0, cell - 2), cell);
    }

    /** Whether a cell is of second order. */
    public boolean isCurved(int cell) {
        return cells.isCurved(cell);
    }

    /** Orders vertices so that all cells, across periodic boundaries too, agree on an edge's direction. */
    @Internal
    public long vertexKey(int vertex) {
        return cells.keys()[vertex];
    }

    /** The vertices (0), edges (1), surfaces (2) or volumes (3) of the cells. */
    @Internal
    public synchronized Entities entities(int dimension) {
        Entities known = entities[dimension];
        if (known == null) entities[dimension] = known = Entities.number(cells, dimension);
        return known;
    }

    /** The faces, and the cells beside them. */
    public synchronized Faces faces() {
        if (faces == null) faces = new Faces(cells, entities(dimension() - 1), hanging.pairs());
        return faces;
    }

    /** The names of boundaries, and of named faces inside. */
    public List<String> boundaryNames() {
        return List.copyOf(sides.keySet());
    }

    /** The faces with any of these names, or the whole boundary if none is given. */
    public int[] boundary(String... names) {
        if (names.length == 0) return faces().boundary();
        return Arrays.stream(names)
                .flatMapToInt(name -> Arrays.stream(sides(name)))
                .map(s -> faces().of(s >> 3, s & 7))
                .sorted()
                .distinct()
                .toArray();
    }

    /** Of the faces with these names, those whose line or surface has its normal pointing out of side 1. */
    @Internal
    public BitSet reversed(String... names) {
        return Orientation.reversed(
                faces(), Arrays.stream(names).map(this::sides).toList());
    }

    private int[] sides(String name) {
        return Naming.sides(this, name);
    }

    /** The names of groups of cells. */
    public List<String> regionNames() {
        return List.copyOf(regions.keySet());
    }

    /** The cells of a region. */
    public int[] region(String name) {
        int[] found = regions.get(name);
        if (found == null)
            throw new EddyException(
                    "The mesh has no region \"" + name + "\". Its regions are: " + Text.names(regions.keySet()) + ".");
        return found.clone();
    }

    /** With a region of the cells at whose centroid a condition holds, such as {@code "y < 0"}. */
    public Mesh withRegion(String name, String condition) {
        return withRegion(name, holds(condition));
    }

    /** With a region of the cells whose centroid passes a test, in place of one of that name. Regions may overlap. */
    public Mesh withRegion(String name, Predicate<Vector> test) {
        return Naming.region(this, name, cellsWhere(test));
    }

    private int[] cellsWhere(Predicate<Vector> test) {
        return IntStream.range(0, cellCount())
                .filter(c -> test.test(cellCentre(c)))
                .toArray();
    }

    private static Predicate<Vector> holds(String condition) {
        Formula test = Formulas.formula(condition);
        return p -> test.at(p.x(), p.y(), p.z()) != 0;
    }

    /** The translations under which the mesh is periodic. */
    public List<Vector> periods() {
        return cells.periods();
    }

    /** The length, area or volume. */
    public double measure() {
        return Arrays.stream(sharedMeasures()).sum();
    }

    /** A cell's length, area or volume. */
    public double cellMeasure(int cell) {
        return sharedMeasures()[cell];
    }

    /** A cell's centroid. */
    public Vector cellCentre(int cell) {
        double[] all = sharedCentres();
        return new Vector(all[3 * cell], all[3 * cell + 1], all[3 * cell + 2]);
    }

    /** A copy of each cell's length, area or volume. In a loop, use {@link #cellMeasure}. */
    public double[] cellMeasures() {
        return sharedMeasures().clone();
    }

    /** A copy of each cell's centroid, as x, y and z. In a loop, use {@link #cellCentre}. */
    public double[] cellCentres() {
        return sharedCentres().clone();
    }

    private double[] sharedMeasures() {
        double[] known = measures;
        return known != null ? known : measureCells();
    }

    private double[] sharedCentres() {
        sharedMeasures();
        return Objects.requireNonNull(centres);
    }

    private synchronized double[] measureCells() {
        if (measures == null) {
            centres = new double[3 * cellCount()];
            measures = CellGeometry.measure(cells, centres);
        }
        return measures;
    }

    /** The lower corner of the box around the mesh. */
    public Vector lower() {
        return tree().corner(0);
    }

    /** The upper corner of the box around the mesh. */
    public Vector upper() {
        return tree().corner(3);
    }

    private synchronized BoxTree tree() {
        if (tree == null) tree = new BoxTree(cells);
        return tree;
    }

    /** A new finder of points, for one thread. */
    public Locator locator() {
        return new Locator(this, tree());
    }

    /** The boundary faces that stand for a round wall. */
    @Internal
    public synchronized RoundWalls roundWalls() {
        if (roundWalls == null) roundWalls = new RoundWalls(this);
        return roundWalls;
    }

    /** A new map from reference cells, for one thread. */
    @Internal
    public CellMap cellMap() {
        return new CellMap(cells);
    }

    /** With this name for the boundary faces at whose centre a condition holds, such as {@code "x < 1e-9"}. */
    public Mesh named(String name, String condition) {
        return named(name, holds(condition));
    }

    /** With this name, and no other, for the boundary faces whose centre passes a test. */
    public Mesh named(String name, Predicate<Vector> test) {
        return Naming.boundary(this, name, test);
    }

    /** With two boundaries, one a translate of the other, joined. They lose their names. */
    public Mesh periodic(String from, String to) {
        return Naming.joined(conforming(), from, to);
    }

    /** With the boundaries joined that its Gmsh file links by translations. They lose their names. */
    public Mesh periodic() {
        return Naming.linksJoined(this);
    }

    /** The same cells with no boundaries joined; those that were have no names. */
    public Mesh withoutPeriods() {
        return twins.isEmpty() ? this : new Mesh(cells, sides, regions, List.of());
    }

    /** Only the cells whose centroid passes a test. The faces that this lays bare get a name. */
    public Mesh keep(Predicate<Vector> test, String cutName) {
        return Submesh.of(conforming(), cellsWhere(test), cutName);
    }

    /**
     * With each cell cut into 2, 4 or 8. Vertices keep their numbers, and are followed by the middles of edges, faces
     * and cells. Of n cells with k {@link Shape#children()} each, cell c's first child is c and child j is n + (k-1)c +
     * j - 1.
     */
    public Mesh refined() {
        return hasHangingNodes() ? refined(p -> true) : Refinement.of(this);
    }

    /**
     * With the cells refined whose centroid passes a test, and as many more as keep cells that touch within one level.
     * This leaves hanging nodes, and is to be the last change to a mesh.
     */
    public Mesh refined(Predicate<Vector> where) {
        return LocalRefinement.of(this, c -> where.test(cellCentre(c)));
    }

    /**
     * With the fewest triangles or tetrahedra cut in two that hold this part of the sum of the indicator's squares, and
     * as many more as leave no hanging nodes. Names, regions, curved walls and periods are kept.
     */
    public Mesh bisected(double[] indicator, double fraction) {
        return Bisection.of(this, Bisection.marked(indicator, fraction, cellCount()));
    }

    /** The same for the cells whose centroid passes a test. */
    public Mesh bisected(Predicate<Vector> where) {
        return Bisection.of(this, cellsWhere(where));
    }

    /** Whether a local refinement has left vertices in the middle of other cells' faces. */
    public boolean hasHangingNodes() {
        return hanging.pairs().length > 0;
    }

    /** This mesh, for an operation that would tear it apart at hanging nodes. */
    Mesh conforming() {
        if (!hasHangingNodes()) return this;
        throw new EddyException(
                "A mesh with hanging nodes cannot be moved, cut, joined or saved. Do that first, and refine locally last.");
    }

    /** Refined so many times. */
    public Mesh refined(int times) {
        Require.memory(
                "Refining " + cellCount() + " cells " + times + " times",
                100 * cellCount() * Math.pow(2, (double) dimension() * times));
        return Require.atLeast("number of refinements", times, 0) == 0
                ? this
                : refined().refined(times - 1);
    }

    /** With each quadrilateral cut along its shorter diagonal, as {@link #triangulated(IntPredicate)} does. */
    public Mesh triangulated() {
        return triangulated(c -> Triangulation.firstIsShorter(this, c));
    }

    /**
     * With quadrilateral c cut into the straight triangles 2c and 2c + 1: from its first vertex (in a domain's grid,
     * the lower left one) if c passes the test, else along the other diagonal. A cell in a corner of the boundary is
     * cut through that corner.
     */
    public Mesh triangulated(IntPredicate fromFirstVertex) {
        return Triangulation.of(conforming(), fromFirstVertex);
    }

    /**
     * Straight tetrahedra from triangles, in layers between these values of z. Boundaries and regions keep their names,
     * and the two ends are named as those of a box.
     */
    public Mesh extruded(double... levels) {
        return Extrusion.of(conforming(), levels);
    }

    /** With every cell of second order, so that {@link #mapped} bends them. */
    public Mesh curved() {
        return new Mesh(CellGeometry.curved(conforming().cells), sides, regions, twins);
    }

    /** With all cells straight; this mesh itself if they are. */
    public Mesh straight() {
        return IntStream.range(0, cellCount()).anyMatch(this::isCurved) ? moved((v, p) -> p) : this;
    }

    /**
     * With each node at the value of a vector formula; {@code vector("x^2", "y")} grades the unit square. It may
     * mirror.
     */
    public Mesh mapped(Expression map) {
        Formula f = map.formula().ofRank(1, "A mesh's map");
        return mapped(p -> f.vectorAt(p.x(), p.y(), p.z()));
    }

    /** With each node at the value of a function. */
    public Mesh mapped(UnaryOperator<Vector> map) {
        return with(CellGeometry.mapped(cells, map));
    }

    /** With each vertex moved, and all cells straight. */
    public Mesh moved(Move move) {
        return with(cells.moved(CellGeometry.movedPoints(cells, move), null));
    }

    /** With a boundary's nodes projected onto a curve or a surface. Call {@link #curved()} first to bend its faces. */
    public Mesh snapped(String name, UnaryOperator<Vector> projection) {
        return with(CellGeometry.snapped(cells, cells.verticesOf(sides(name)), sides(name), projection));
    }

    /** With each vertex off the boundary moved at random, in each direction by up to this part of its shortest edge. */
    public Mesh perturbed(double fraction, long seed) {
        return moved(CellGeometry.perturbation(this, fraction, seed));
    }

    private Mesh with(Cells moved) {
        conforming();
        if (Orientation.isMirrored(moved)) return Orientation.mirrored(this, moved);
        CellGeometry.check(moved);
        return new Mesh(moved, sides, regions, twins);
    }

    /** Writes a Gmsh file, with the names but without periodicity. */
    public void save(String file) {
        GmshWriter.save(conforming(), file);
    }

    /** The cells' edges. A 3D mesh is seen at a slant, with the faces that look at the viewer. */
    public Picture plot() {
        return MeshPicture.of(this, true);
    }

    /** A 3D mesh as a scene that turns and zooms. */
    public Scene view() {
        return Scene.of(new MeshSolid(this, null));
    }

    /** The boundary alone. */
    public Picture outline() {
        return MeshPicture.of(this, false);
    }

    @Override
    public String toString() {
        return dimension() + "D mesh of " + cellCount() + " cells " + shapes() + ", " + vertexCount()
                + " vertices; boundaries: " + Text.names(sides.keySet())
                + (twins.isEmpty()
                        ? ""
                        : periods().isEmpty()
                                ? "; has periodic links, which periodic() joins"
                                : "; periods " + periods());
    }
}
