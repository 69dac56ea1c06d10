package eddy.fem;

import eddy.core.Vector;
import eddy.expr.Expression;
import eddy.expr.Formula;
import eddy.expr.Formulas;
import eddy.mesh.Quadrature;
import eddy.mesh.Shape;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A degree of freedom: a weighted sum of a function's values on a vertex, an edge, a face or a cell. Its
 * coordinates x, y and z run from -1 to 1 along that entity's own axes.
 */
public final class Functional {
    private static final int MOMENT_DEGREE = 9;

    private final Function<Shape, Quadrature> rule;

    /** Null for a scalar element. */
    private final @Nullable Direction direction;

    /** The vector whose product with a function is taken, given an entity's axes and a point in its own coordinates. */
    private interface Direction {
        Vector at(List<Vector> axes, double[] point);
    }

    private Functional(Function<Shape, Quadrature> rule) {
        this(rule, null);
    }

    private Functional(Function<Shape, Quadrature> rule, @Nullable Direction direction) {
        this.rule = rule;
        this.direction = direction;
    }

    /** The value at a point; without coordinates, at a vertex or in the middle of an edge. */
    public static Functional value(double... coordinates) {
        double[] centred = Arrays.copyOf(coordinates, 3);
        return new Functional(shape -> new Quadrature(
                new double[][] {
                    IntStream.range(0, 3)
                            .mapToDouble(d -> d < shape.dimension() ? (centred[d] + 1) / 2 : 0)
                            .toArray()
                },
                new double[] {1}));
    }

    /** The mean value. */
    public static Functional mean() {
        return moment("1");
    }

    /** The mean of the function times a weight, such as {@code "x"}. */
    public static Functional moment(String weight) {
        Formula w = Formulas.formula(weight);
        return weighted(p -> w.at(2 * p[0] - 1, 2 * p[1] - 1, 2 * p[2] - 1));
    }

    /** The same for a weight in coordinates from 0 to 1. */
    static Functional weighted(ToDoubleFunction<double[]> weight) {
        return new Functional(shape -> {
            Quadrature gauss = Quadrature.of(shape, MOMENT_DEGREE);
            double measure = Arrays.stream(gauss.weights()).sum();
            double[][] p = gauss.points();
            return new Quadrature(
                    p,
                    IntStream.range(0, p.length)
                            .mapToDouble(q -> gauss.weights()[q] / measure * weight.applyAsDouble(p[q]))
                            .toArray());
        });
    }

    /** The same of a vector's component normal to a face. */
    public Functional normal() {
        return new Functional(rule, (axes, point) -> switch (axes.size()) {
            case 0 -> new Vector(1, 0);
            case 1 -> new Vector(axes.get(0).y(), -axes.get(0).x());
            default -> axes.get(0).cross(axes.get(1));
        });
    }

    /**
     * The same of a vector's product with another, whose components lie along the entity's own axes: on an edge, {@code
     * vector(1)} is the tangent.
     */
    public Functional along(Expression vector) {
        Formula w = vector.formula().ofRank(1, "The direction of a functional");
        return new Functional(rule, (axes, p) -> {
            Vector sum = new Vector(0, 0);
            for (int k = 0; k < axes.size(); k++)
                sum = sum.plus(axes.get(k).times(w.value(k, 2 * p[0] - 1, 2 * p[1] - 1, 2 * p[2] - 1, 0)));
            return sum;
        });
    }

    static Functional atReference(double[] point) {
        return new Functional(shape -> new Quadrature(new double[][] {point}, new double[] {1}));
    }

    /** Its points in a cell's reference coordinates, and weights, on the entity with these vertices. */
    Quadrature on(Shape cell, int[] vertices, int dimension) {
        Quadrature own = rule.apply(Shape.of(dimension, vertices.length));
        return new Quadrature(
                Arrays.stream(own.points())
                        .map(p -> cell.embed(vertices, p, dimension))
                        .toArray(double[][]::new),
                own.weights());
    }

    /** Its direction in a cell's reference coordinates at each of those points; none for a scalar element. */
    List<Vector> directions(Shape cell, int[] vertices, int dimension) {
        Direction own = direction;
        if (own == null) return List.of();
        Vector origin = Vector.of(cell.nodes()[vertices[0]]);
        List<Vector> axes = IntStream.range(0, dimension)
                .mapToObj(k -> {
                    double[] end = new double[3];
                    end[k] = 1;
                    return Vector.of(cell.embed(vertices, end, dimension)).minus(origin);
                })
                .toList();
        return Arrays.stream(rule.apply(Shape.of(dimension, vertices.length)).points())
                .map(p -> own.at(axes, p))
                .toList();
    }
}
