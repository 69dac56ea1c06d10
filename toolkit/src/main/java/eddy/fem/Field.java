package eddy.fem;

import static eddy.expr.Formulas.minus;

import eddy.core.EddyException;
import eddy.core.Vector;
import eddy.core.internal.Columns;
import eddy.core.internal.Text;
import eddy.expr.Expression;
import eddy.expr.Formula;
import eddy.expr.Formulas;
import eddy.mesh.CellMap;
import eddy.mesh.Mesh;
import eddy.mesh.internal.VtuWriter;
import eddy.plot.Curve;
import eddy.plot.Picture;
import eddy.plot.Scene;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * A function of a finite element space; every method's solution is one. It can stand in formulas and forms, on
 * other meshes too. It changes only by {@link #set}, or with the array that was given to {@link Space#field}; the
 * views that its methods give change with it.
 */
public final class Field implements Expression {
    final double[] store;
    final int offset;
    private final Space space;
    private final double time;
    private final boolean freeConstant;

    Field(Space space, double[] store, int offset, double time, boolean freeConstant) {
        this.space = space;
        this.store = store;
        this.offset = offset;
        this.time = time;
        this.freeConstant = freeConstant;
    }

    /** The space. */
    public Space space() {
        return space;
    }

    /** The mesh. */
    public Mesh mesh() {
        return space.mesh();
    }

    /** The time at which {@link #errors} takes the exact solution. */
    public double time() {
        return time;
    }

    /** A copy of the unknowns. To change a field, edit the copy and call {@code field.set(space.field(copy))}. */
    public double[] values() {
        return Arrays.copyOfRange(store, offset, offset + space.size());
    }

    /** Overwrites the unknowns with those of another field of this space. */
    public void set(Field other) {
        if (other.space.size() != space.size())
            throw new EddyException("Cannot copy a " + other + " into a " + this + ". Use space.interpolate(field).");
        System.arraycopy(other.store, other.offset, store, offset, space.size());
    }

    /** A field with its own copy of the unknowns. */
    public Field copy() {
        return new Field(space, values(), 0, time, freeConstant);
    }

    /** A view that belongs to another time. */
    public Field atTime(double newTime) {
        return new Field(space, store, offset, newTime, freeConstant);
    }

    /** A view whose {@link #errors} ignore the difference of the means, as for the pressure of an enclosed flow. */
    public Field upToConstant() {
        return new Field(space, store, offset, time, true);
    }

    /** A view of one part of a mixed field. */
    public Field part(int index) {
        return new Field(
                space.part(index), store, offset + space.offset(space.firstComponent(index)), time, freeConstant);
    }

    /** A view of one scalar component. */
    public Field component(int index) {
        if (index < 0 || index >= space.componentCount())
            throw new EddyException("There is no component " + index + " in a " + this + "; components count from 0.");
        return new Field(space.component(index), store, offset + space.offset(index), time, freeConstant);
    }

    /** This field of a vector space, with vectors as its values. */
    public VectorField vector() {
        formula().ofRank(1, "What vector() is called on");
        return new VectorField(this);
    }

    boolean owns(Leaves.Value v) {
        return v.owner().equals(new Leaves.Data(store)) && v.offset() >= offset && v.offset() < offset + space.size();
    }

    @Override
    public Formula formula() {
        return space.single("A formula").formula(new Leaves.Data(store), offset);
    }

    /** A scalar's value at a point. */
    public double at(double... point) {
        if (space.componentCount() > 1)
            throw new EddyException(
                    "A " + this + " has several values at a point. Use vector().at(...), part(i) or component(i).");
        Vector p = point(point);
        return value(0, p.x(), p.y(), p.z());
    }

    Vector point(double[] coordinates) {
        int dimension = mesh().dimension();
        if (coordinates.length < dimension
                || Arrays.stream(coordinates).skip(dimension).anyMatch(c -> c != 0)) {
            throw new EddyException("A point of a " + dimension + "D mesh has " + dimension + " coordinates, not "
                    + coordinates.length + ".");
        }
        return Vector.of(coordinates);
    }

    /** One component at a point, for loops: it allocates nothing, and any thread may call it. */
    public double value(int component, double x, double y, double z) {
        return value(component, Probe.of(mesh()).locate(x, y, z));
    }

    /** One component at a reference point of a cell, which saves the search. */
    public double value(int component, int cell, double[] reference) {
        return value(component, Probe.of(mesh()).at(cell, reference));
    }

    private double value(int component, Probe probe) {
        return component < space.componentCount()
                ? probe.value(space.map(component), store, offset + space.offset(component), space.code(component))
                : 0;
    }

    /** As {@link #value}, but NaN outside the mesh. */
    double valueOrNan(int component, double x, double y, double z) {
        Probe probe = Probe.of(mesh());
        return probe.find(x, y, z) ? value(component, probe) : Double.NaN;
    }

    /** As {@link #valueOrNan}, but a round wall beside the cells has values too. */
    double valueUpToWall(int component, Vector p) {
        Probe probe = Probe.of(mesh());
        return probe.findUpToWall(p.x(), p.y(), p.z()) ? value(component, probe) : Double.NaN;
    }

    /**
     * The absolute errors "L2", "H1" (the seminorm, cell by cell) and "Linf" (over quadrature points and vertices),
     * against a formula at this field's time, or against another field.
     */
    public Errors errors(Expression exact) {
        Formula error = minus(space.checked(exact));
        if (freeConstant) error = error.minus(Form.of(mesh(), error).at(time).value() / mesh().measure());
        return Norms.of(mesh(), error, space.map(0).degree(), time);
    }

    /** The errors against a formula's text. */
    public Errors errors(String exact) {
        return errors(Formulas.formula(exact));
    }

    /**
     * For each cell an estimate of the error, from the jumps across its faces, for {@link Mesh#bisected(double[],
     * double)}.
     */
    public double[] errorIndicator() {
        return ErrorIndicator.of(this);
    }

    /**
     * This field, mixed or not, interpolated into the same elements on another mesh. On a refinement of its own it
     * stays the same function.
     */
    public Field on(Mesh other) {
        return Transfer.interpolated(this, other);
    }

    /** The L2 norm. */
    public double norm() {
        return Math.sqrt(Forms.integral(Formulas.inner(this, this)));
    }

    /** A scalar's mean over the mesh. */
    public double mean() {
        return Forms.integral(this) / mesh().measure();
    }

    /** A scalar's largest value; of a vector, the largest length. */
    public double max() {
        return Extreme.of(this, 1).value();
    }

    /** A scalar's smallest value; of a vector, the smallest length. */
    public double min() {
        return Extreme.of(this, -1).value();
    }

    /** A place where the field has its {@link #max}. */
    public Vector argMax() {
        return Extreme.of(this, 1).place();
    }

    /** A place where the field has its {@link #min}. */
    public Vector argMin() {
        return Extreme.of(this, -1).place();
    }

    /**
     * A scalar along a named boundary or line of a 2D mesh, against the arc length. A closed body is gone round
     * clockwise from its leftmost vertex. An open wall is followed towards larger x, or larger y if it is taller than
     * wide. Between the pieces of a boundary the curve has a gap.
     */
    public Curve along(String boundary) {
        return along(boundary, "s");
    }

    /** The same samples in the same order, against "x", "y" or the arc length "s". */
    public Curve along(String boundary, String against) {
        formula().scalar("A field that is sampled along a boundary (take a component)");
        return WallCurve.ofValues(mesh(), boundary, formula(), time).against(against);
    }

    /**
     * A scalar along a straight line, against x, y or z if the line follows that axis, else against the distance. Where
     * the line crosses a hole, the curve has a gap.
     */
    public Curve along(Vector from, Vector to) {
        formula().scalar("A field that is sampled along a line (take a component)");
        return new LineSamples(this, from, to).curve();
    }

    /** A scalar along the line from (x0, y0) to (x1, y1). */
    public Curve along(double x0, double y0, double x1, double y1) {
        return along(new Vector(x0, y0), new Vector(x1, y1));
    }

    /** A scalar of an interval, from end to end. */
    public Curve curve() {
        if (mesh().dimension() > 1)
            throw new EddyException("Only a 1D field is a curve. Choose a line: along(x0, y0, x1, y1).");
        return along(mesh().lower(), mesh().upper());
    }

    /** Filled contours; of a vector, its length with streamlines. A 3D field is cut through the middle of z. */
    public Picture plot() {
        if (mesh().dimension() == 1) throw new EddyException("A 1D field is drawn as a chart: field.curve().plot().");
        return slice("z", (mesh().lower().z() + mesh().upper().z()) / 2);
    }

    /** The picture of the plane on which "x", "y" or "z" has this value. */
    public Picture slice(String normal, double place) {
        space.single("A picture");
        return FieldPicture.of(copy(), normal, place);
    }

    /** A 3D field on these boundaries, or on all, seen at a slant; of a vector, its length. */
    public Picture surface(String... boundaries) {
        space.single("A picture");
        return new SurfacePicture(copy(), boundaries).picture();
    }

    /** A 3D field as a scene that turns and zooms, with surfaces, slices and isosurfaces; of a vector, its length. */
    public Scene view() {
        space.single("A picture");
        return FieldPicture.scene(copy());
    }

    /** Writes the values at the nodes of second-order cells: as .vtu for ParaView, as NumPy's .npz, or as .csv. */
    public void save(String file) {
        Map<String, Field> parts = new LinkedHashMap<>();
        for (int i = 0; i < space.partCount(); i++) parts.put(i == 0 ? "u" : "u" + i, part(i));
        save(file, parts);
    }

    /** Writes named scalar and vector fields into one .vtu, .npz or .csv file, on the mesh of the first. */
    public static void save(String file, Map<String, Field> fields) {
        Mesh mesh = fields.values().stream()
                .findFirst()
                .orElseThrow(() -> new EddyException("There is no field to save."))
                .mesh();
        if (Columns.writes(file)) {
            FieldArrays.save(file, mesh, fields);
            return;
        }
        CellMap map = mesh.cellMap();
        VtuWriter writer = new VtuWriter(mesh);
        fields.forEach((name, f) -> writer.add(
                name,
                f.space.single("A saved field").isVector() ? 3 : 1,
                f.mesh().equals(mesh)
                        ? f::value
                        : (c, cell, reference) ->
                                f.valueUpToWall(c, map.at(cell, reference).point())));
        writer.save(file);
    }

    @Override
    public String toString() {
        return "field of a " + space + (time == 0 ? "" : " at t = " + Text.number(time));
    }
}
