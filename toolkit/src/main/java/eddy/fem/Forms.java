package eddy.fem;

import eddy.expr.Expression;
import eddy.expr.Formula;
import eddy.expr.Formulas;
import eddy.expr.internal.Node;
import eddy.expr.internal.Op;
import eddy.fem.Leaves.Geometry;
import eddy.fem.Leaves.Measure;
import eddy.fem.Leaves.Place;
import eddy.fem.Leaves.Quantity;
import eddy.fem.Leaves.Value;
import eddy.mesh.Mesh;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;

/**
 * The parts of weak forms that formulas lack. A term is integrated over the cells unless {@link #onBoundary} or
 * {@link #onFaces} says otherwise. A notebook imports all of this.
 */
public final class Forms {
    private Forms() {}

    /** The term, integrated over the named boundaries, or the whole boundary if none is named. */
    public static Formula onBoundary(Expression term, String... names) {
        return on(term, Place.BOUNDARY, names);
    }

    /** The term, integrated over all interior faces, or the named ones. */
    public static Formula onFaces(Expression term, String... names) {
        return on(term, Place.INTERIOR, names);
    }

    /**
     * The term, integrated over the boundary of each cell with its outward normal, and so twice over an interior face.
     */
    public static Formula onCellBoundaries(Expression term) {
        return onFaces(term.times(share(0)).plus(behind(term).times(share(1)))).plus(onBoundary(term));
    }

    /** The term as the other side of an interior face sees it, with its own outward normal. */
    static Formula behind(Expression term) {
        return neighbour(term)
                .map(n -> n.replace(s -> s instanceof Geometry g && g.quantity() == Quantity.NORMAL
                        ? Node.of(s).times(-1)
                        : Node.of(s)));
    }

    private static Formula share(int side) {
        return Formula.of(Node.of(new Leaves.Share(side)));
    }

    /** The term, integrated over the cells of these regions. */
    public static Formula onRegion(Expression term, String... names) {
        return on(term, Place.CELLS, names);
    }

    /**
     * The term's value at a point, as if it were integrated with Dirac's delta: {@code atPoint(v, 0.5, 0.5)} is a unit
     * source.
     */
    public static Formula atPoint(Expression term, double... point) {
        return term.times(Formula.of(Node.of(
                new Measure(Place.POINT, List.of(), Arrays.stream(point).boxed().toList()))));
    }

    private static Formula on(Expression term, Place place, String... names) {
        return term.times(Formula.of(Node.of(new Measure(place, List.of(names)))));
    }

    /** The integral of a scalar that holds a field. */
    public static double integral(Expression integrand) {
        return Form.of(integrand).value();
    }

    /** The integral of a scalar over a mesh. */
    public static double integral(Mesh mesh, Expression integrand) {
        return Form.of(mesh, integrand).value();
    }

    /**
     * The integral of a scalar that holds a field, cell by cell. The two cells of a face get half of a term in {@link
     * #onFaces} each, and their own sides of one in {@link #onCellBoundaries}.
     */
    public static double[] cellIntegrals(Expression integrand) {
        return Form.of(integrand).byCell();
    }

    /** The same on a mesh. */
    public static double[] cellIntegrals(Mesh mesh, Expression integrand) {
        return Form.of(mesh, integrand).byCell();
    }

    /** The unit normal of a face: out of the domain, or on an interior face towards the {@link #neighbour}. */
    public static Formula normal() {
        return Formula.of(1, 3, i -> geometry(Quantity.NORMAL, i));
    }

    /** The length of the cell's longest edge. */
    public static Formula cellSize() {
        return Formula.of(geometry(Quantity.CELL_SIZE, 0));
    }

    /** The cell's length, area or volume. */
    public static Formula cellMeasure() {
        return Formula.of(geometry(Quantity.CELL_MEASURE, 0));
    }

    /** The straight face's length or area. */
    public static Formula faceMeasure() {
        return Formula.of(geometry(Quantity.FACE_MEASURE, 0));
    }

    /** The vector that spans the cell along a reference axis (0, 1 or 2): ∂x/∂ξ, with ξ from 0 to 1. */
    public static Formula cellAxis(int axis) {
        return Formula.of(1, 3, i -> geometry(Quantity.CELL_AXIS, 3 * i + Objects.checkIndex(axis, 3)));
    }

    private static Node geometry(Quantity quantity, int index) {
        return Node.of(new Geometry(quantity, index, 0));
    }

    /** The value on the other side of an interior face. The normal stays as it is. */
    public static Formula neighbour(Expression f) {
        return f.formula()
                .map(n -> n.replace(s -> Node.of(
                        s instanceof Value v
                                ? new Value(v.owner(), v.map(), v.offset(), v.code(), 1 - v.side(), v.frozen())
                                : s instanceof Geometry g && g.quantity() != Quantity.NORMAL
                                        ? new Geometry(g.quantity(), g.index(), 1 - g.side())
                                        : s)));
    }

    /** The value minus the neighbour's. */
    public static Formula jump(Expression f) {
        return f.minus(neighbour(f));
    }

    /** The mean of the value and the neighbour's. */
    public static Formula average(Expression f) {
        return f.plus(neighbour(f)).times(0.5);
    }

    /** The value on the side of an interior face that a velocity comes from. */
    public static Formula upwind(Expression f, Expression velocity) {
        Node leaves = Node.of(
                Op.AT_MOST, Node.ZERO, Formulas.dot(average(velocity), normal()).scalar("The normal velocity"));
        return f.times(Formula.of(leaves)).plus(neighbour(f).times(Formula.of(Node.ONE.minus(leaves))));
    }

    /** The same value, but a constant to {@link #derivative} and so to Newton's method. */
    public static Formula frozen(Expression f) {
        return f.formula()
                .map(n -> n.replace(s -> Node.of(
                        s instanceof Value v
                                ? new Value(v.owner(), v.map(), v.offset(), v.code(), v.side(), true)
                                : s)));
    }

    /** The derivative of a form with respect to a field, in the direction of that field's trial function. */
    public static Formula derivative(Expression form, Field field) {
        Leaves.Argument trial = new Leaves.Argument(field.space(), Leaves.Role.TRIAL);
        return form.formula()
                .map(n -> n.linearised(s -> s instanceof Value v && !v.frozen() && field.owns(v)
                        ? Node.of(new Value(trial, v.map(), v.offset() - field.offset, v.code(), v.side(), false))
                        : Node.ZERO));
    }
}
