package eddy.fem;

import eddy.core.EddyException;
import eddy.expr.Formula;
import eddy.expr.Formulas;
import eddy.expr.internal.Coordinate;
import eddy.expr.internal.Node;
import eddy.expr.internal.Tape;
import eddy.mesh.Quadrature;
import eddy.mesh.Shape;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;

/** An element on one reference cell. Derivatives have codes: 0 none, 1 + a along axis a, 4 + 3a + b along a and b. */
final class Basis {
    final String name;
    final Shape shape;
    final boolean parametric;
    final int size;
    /** The degree: total on a simplex, else in each direction. */
    final int degree;

    final List<Quadrature> functionals;
    final List<Node> dual;
    /** The first function of each entity of each dimension, and at the end the one after the last. */
    final int[][] first = new int[4][];

    private final Element.Definition definition;
    private final int[][] onFaces;
    private final @Nullable Tape[] tapes = new Tape[13];
    private final Map<Long, int[]> orientations = new ConcurrentHashMap<>();

    Basis(String name, Shape shape, Element.Definition definition) {
        this.name = name;
        this.shape = shape;
        this.definition = definition;
        parametric = definition.parametric();
        List<Quadrature> all = new ArrayList<>();
        for (int d = 0; d <= shape.dimension(); d++) {
            int[][] entities = shape.entities(d);
            first[d] = new int[entities.length + 1];
            first[d][0] = all.size();
            for (int e = 0; e < entities.length; e++) {
                all.addAll(functionals(entities[e], d));
                first[d][e + 1] = all.size();
            }
        }
        functionals = List.copyOf(all);
        onFaces =
                IntStream.range(0, shape.faceCount()).mapToObj(this::findOnFace).toArray(int[][]::new);
        size = all.size();
        List<Node> span = definition.polynomials();
        if (span.size() != size)
            throw new EddyException("The element " + name + " has " + span.size() + " polynomials but " + size
                    + " functionals on a " + shape + ". It needs as many of each.");
        dual = definition.dual() ? span : dualBasis(span, name, functionals);
        List<Set<Coordinate>> directions = shape.isSimplex() || shape == Shape.PRISM
                ? List.of(EnumSet.allOf(Coordinate.class))
                : List.of(Set.of(Coordinate.X), Set.of(Coordinate.Y), Set.of(Coordinate.Z));
        degree = span.stream()
                .flatMapToInt(p -> directions.stream().mapToInt(set -> Degree.of(p, s -> set.contains(s) ? 1 : 0)))
                .max()
                .orElse(0);
    }

    private List<Quadrature> functionals(int[] vertices, int dimension) {
        return definition.functionals().apply(Shape.of(dimension, vertices.length)).stream()
                .map(f -> f.on(shape, vertices, dimension))
                .toList();
    }

    static double apply(Quadrature functional, Formula f) {
        double sum = 0;
        for (int q = 0; q < functional.size(); q++)
            sum += functional.weights()[q] * f.at(functional.points()[q]);
        return sum;
    }

    private static List<Node> dualBasis(List<Node> span, String name, List<Quadrature> functionals) {
        int n = span.size();
        DMatrixRMaj matrix = new DMatrixRMaj(n, n);
        for (int j = 0; j < n; j++) {
            Formula p = Formula.of(span.get(j));
            for (int i = 0; i < n; i++) matrix.set(i, j, apply(functionals.get(i), p));
        }
        if (!CommonOps_DDRM.invert(matrix) || !(CommonOps_DDRM.elementMaxAbs(matrix) < 1e10)) {
            throw new EddyException("The functionals of the element " + name
                    + " do not determine its polynomials: one of those gives zero under all. Change either.");
        }
        return IntStream.range(0, n)
                .mapToObj(k -> IntStream.range(0, n)
                        .filter(j -> Math.abs(matrix.get(j, k)) > 1e-13)
                        .mapToObj(j -> span.get(j).times(matrix.get(j, k)))
                        .reduce(Node.ZERO, Node::plus))
                .toList();
    }

    /** A derivative of the basis functions or, if these differ from cell to cell, of the polynomials that span them. */
    Tape tape(int derivative) {
        Tape tape = tapes[derivative];
        if (tape == null) {
            Stream<Node> nodes = (parametric ? dual : definition.polynomials()).stream();
            tape = new Tape(nodes.map(n -> derivative == 0
                            ? n
                            : derivative < 4
                                    ? n.derivative(derivative - 1)
                                    : n.derivative((derivative - 4) / 3).derivative((derivative - 4) % 3))
                    .toList());
            tapes[derivative] = tape;
        }
        return tape;
    }

    /**
     * For each functional of an entity, which one it is when the entity's vertices are taken in the order that all
     * cells agree on: k for the k-th, ~k for its negative.
     */
    int[] orientation(int dimension, int entity, int[] agreed) {
        long key = 16L * dimension + entity;
        for (int v : agreed) key = 8 * key + v;
        return orientations.computeIfAbsent(8 * key + agreed.length, k -> {
            Formula probe = Formulas.formula("exp(1.1*x + 2.3*y - 1.7*z) + sin(7*x - 3*y + 5*z)");
            double[] shared = functionals(agreed, dimension).stream()
                    .mapToDouble(f -> apply(f, probe))
                    .toArray();
            return IntStream.range(first[dimension][entity], first[dimension][entity + 1])
                    .map(i -> {
                        double own = apply(functionals.get(i), probe);
                        for (int j = 0; j < shared.length; j++)
                            if (Math.abs(Math.abs(own) - Math.abs(shared[j])) < 1e-11)
                                return own * shared[j] > 0 ? j : ~j;
                        throw new EddyException(
                                "The functionals of the element " + name
                                        + " depend on which way an edge or face runs. Place points symmetrically, and use even or odd weights.");
                    })
                    .toArray();
        });
    }

    /** The functions whose functionals lie on a face, its edges and vertices included. */
    int[] onFace(int face) {
        return onFaces[face];
    }

    private int[] findOnFace(int face) {
        int[] corners = shape.faces()[face];
        return IntStream.range(0, shape.dimension())
                .flatMap(d -> IntStream.range(0, shape.entities(d).length)
                        .filter(e -> Arrays.stream(shape.entities(d)[e])
                                .allMatch(v -> Arrays.stream(corners).anyMatch(c -> c == v)))
                        .flatMap(e -> IntStream.range(first[d][e], first[d][e + 1])))
                .toArray();
    }
}
