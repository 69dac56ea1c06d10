package eddy.fem;

import eddy.core.Vector;
import eddy.expr.Expression;
import eddy.expr.Formula;
import eddy.mesh.Mesh;
import eddy.plot.Picture;
import eddy.plot.Scene;

/** A field whose values are vectors, such as a velocity. */
public final class VectorField implements Expression {
    private final Field field;

    VectorField(Field field) {
        this.field = field;
    }

    /** The field behind it, with the space, the unknowns and the time. */
    public Field field() {
        return field;
    }

    /** The mesh. */
    public Mesh mesh() {
        return field.mesh();
    }

    @Override
    public Formula formula() {
        return field.formula();
    }

    /** The value at a point. */
    public Vector at(double... point) {
        Vector p = field.point(point);
        return new Vector(
                field.value(0, p.x(), p.y(), p.z()),
                field.value(1, p.x(), p.y(), p.z()),
                field.value(2, p.x(), p.y(), p.z()));
    }

    /** The component along x. */
    public Field x() {
        return field.component(0);
    }

    /** The component along y. */
    public Field y() {
        return field.component(1);
    }

    /** The component along z. */
    public Field z() {
        return field.component(2);
    }

    /** The errors, as {@link Field#errors(Expression)} gives them. */
    public Errors errors(Expression exact) {
        return field.errors(exact);
    }

    /** For each cell an estimate of the error, as {@link Field#errorIndicator()} gives it. */
    public double[] errorIndicator() {
        return field.errorIndicator();
    }

    /** The L2 norm. */
    public double norm() {
        return field.norm();
    }

    /** The largest length. */
    public double max() {
        return field.max();
    }

    /** A place where the length is largest. */
    public Vector argMax() {
        return field.argMax();
    }

    /** The length as filled contours, with streamlines. */
    public Picture plot() {
        return field.plot();
    }

    /** The same in the plane on which "x", "y" or "z" has this value. */
    public Picture slice(String normal, double place) {
        return field.slice(normal, place);
    }

    /** In 3D, the vector's length as a scene that turns and zooms. */
    public Scene view() {
        return field.view();
    }

    /** Writes a .vtu, .npz or .csv file, as {@link Field#save(String)} does. */
    public void save(String file) {
        field.save(file);
    }

    @Override
    public String toString() {
        return field.toString();
    }
}
