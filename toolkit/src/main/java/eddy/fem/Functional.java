package eddy.fem;

import eddy.expr.Formula;
import eddy.expr.Formulas;
import eddy.mesh.Quadrature;
import eddy.mesh.Shape;
import java.util.Arrays;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * A degree of freedom: a weighted sum of a function's values on a vertex, an edge, a face or a cell. Its coordinates x,
 * y and z run from -1 to 1 along that entity's own axes.
 */
public final class Functional {
    private static final int MOMENT_DEGREE = 9;

    private final Function<Shape, Quadrature> rule;

    private Functional(Function<Shape, Quadrature> rule) {
        this.rule = rule;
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
        return new Functional(shape -> {
            Quadrature gauss = Quadrature.of(shape, MOMENT_DEGREE);
            double measure = Arrays.stream(gauss.weights()).sum();
            double[][] p = gauss.points();
            return new Quadrature(
                    p,
                    IntStream.range(0, p.length)
                            .mapToDouble(q -> gauss.weights()[q]
                                    / measure
                                    * w.at(2 * p[q][0] - 1, 2 * p[q][1] - 1, 2 * p[q][2] - 1))
                            .toArray());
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
}
