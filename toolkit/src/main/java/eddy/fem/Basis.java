package eddy.fem;

import eddy.core.EddyException;
import eddy.core.Vector;
import eddy.expr.Formula;
import eddy.expr.Formulas;
import eddy.expr.internal.Coordinate;
import eddy.expr.internal.Node;
import eddy.expr.internal.Op;
import eddy.expr.internal.Tape;
import eddy.mesh.Quadrature;
import eddy.mesh.Shape;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;

/**
 * An element on one reference cell. Derivatives have codes: 0 none, 1 + a along axis a, 4 + 3a + b along a and b.
 * Component c of a vector element adds c times {@link #CODES}.
 */
final class Basis {
    static final int CODES = 13;
    private static final String PROBE = "exp(1.1*x + 2.3*y - 1.7*z) + sin(7*x - 3*y + 5*z)";

    final String name;
    final Shape shape;
    /** Whether a function has the same values in every cell as on the reference cell. */
    final boolean parametric;

    final @Nullable Piola piola;
    /** The components of each function. */
    final int width;

    final int size;
    /** The degree: total on a simplex, else in each direction. */
    final int degree;

    final List<Quadrature> functionals;
    /** For each functional of a vector element, its direction at each of its points. */
    final List<List<Vector>> directions = new ArrayList<>();

    final List<Node> dual;
    /** The first function of each entity of each dimension, and at the end the one after the last. */
    final int[][] first = new int[4][];

    private final Element.Definition definition;
    private final int[][] onFaces;
    private final @Nullable Tape[] tapes = new Tape[CODES];
    private final Map<Long, int[]> orientations = new ConcurrentHashMap<>();

    Basis(String name, Shape shape, Element.Definition definition, @Nullable Piola piola) {
        this.name = name;
        this.shape = shape;
        this.definition = definition;
        this.piola = piola;
        width = piola == null ? 1 : shape.dimension();
        parametric = definition.parametric() && piola == null;
        List<Quadrature> all = new ArrayList<>();
        for (int d = 0; d <= shape.dimension(); d++) {
            int[][] entities = shape.entities(d);
            first[d] = new int[entities.length + 1];
            first[d][0] = all.size();
            for (int e = 0; e < entities.length; e++) {
                for (Functional functional : functionals(entities[e], d)) {
                    all.add(functional.on(shape, entities[e], d));
                    directions.add(functional.directions(shape, entities[e], d));
                }
                first[d][e + 1] = all.size();
            }
        }
        functionals = List.copyOf(all);
        onFaces =
                IntStream.range(0, shape.faceCount()).mapToObj(this::findOnFace).toArray(int[][]::new);
        size = all.size();
        List<Node> span = definition.polynomials();
        if (span.size() != size * width)
            throw new EddyException("The element " + name + " has " + span.size() / width + " polynomials but " + size
                    + " functionals on a " + shape + ". It needs as many of each.");
        if (directions.stream().anyMatch(own -> own.isEmpty() != (piola == null)))
            throw new EddyException("The functionals of the element " + name
                    + " need a direction, normal() or along(...), if and only if its polynomials are vectors.");
        dual = definition.dual() ? span : dualBasis(span);
        List<Set<Coordinate>> axes = shape.isSimplex() || shape == Shape.PRISM
                ? List.of(EnumSet.allOf(Coordinate.class))
                : List.of(Set.of(Coordinate.X), Set.of(Coordinate.Y), Set.of(Coordinate.Z));
        degree = span.stream()
                // A function that lives on one face is a polynomial under a condition.
                .map(p -> p.op() == Op.IF ? p.arguments().get(1) : p)
                .flatMapToInt(p -> axes.stream().mapToInt(set -> Degree.of(p, s -> set.contains(s) ? 1 : 0)))
                .max()
                .orElse(0);
    }

    private List<Functional> functionals(int[] vertices, int dimension) {
        return definition.functionals().apply(Shape.of(dimension, vertices.length));
    }

    /** The scalars or vectors with these components. */
    List<Formula> functions(List<Node> components) {
        return IntStream.range(0, size)
                .mapToObj(i -> Formula.of(piola == null ? 0 : 1, width, c -> components.get(i * width + c)))
                .toList();
    }

    private static double apply(Quadrature functional, List<Vector> directions, Formula f) {
        if (directions.isEmpty()) return apply(functional, f);
        double sum = 0;
        for (int q = 0; q < functional.size(); q++)
            sum += functional.weights()[q]
                    * directions.get(q).dot(f.vectorAt(functional.points()[q]));
        return sum;
    }

    /**
     * The weight, in a vector element's functional, of one component of the function at the frame's point, which is the
     * functional's q-th.
     */
    double weight(int functional, int q, int axis, Frame frame, int lane) {
        double sum = 0;
        for (int r = 0; r < width; r++)
            sum += directions.get(functional).get(q).get(r)
                    * Objects.requireNonNull(piola).pullBack(frame, r, axis, lane);
        return functionals.get(functional).weights()[q] * sum;
    }

    static double apply(Quadrature functional, Formula f) {
        double sum = 0;
        for (int q = 0; q < functional.size(); q++)
            sum += functional.weights()[q] * f.at(functional.points()[q]);
        return sum;
    }

    private List<Node> dualBasis(List<Node> span) {
        int n = size;
        List<Formula> functions = functions(span);
        DMatrixRMaj matrix = new DMatrixRMaj(n, n);
        for (int j = 0; j < n; j++)
            for (int i = 0; i < n; i++)
                matrix.set(i, j, apply(functionals.get(i), directions.get(i), functions.get(j)));
        if (!CommonOps_DDRM.invert(matrix) || !(CommonOps_DDRM.elementMaxAbs(matrix) < 1e10)) {
            throw new EddyException("The functionals of the element " + name
                    + " do not determine its polynomials: one of those gives zero under all. Change either.");
        }
        return IntStream.range(0, n * width)
                .mapToObj(k -> IntStream.range(0, n)
                        .filter(j -> Math.abs(matrix.get(j, k / width)) > 1e-13)
                        .mapToObj(j -> span.get(j * width + k % width).times(matrix.get(j, k / width)))
                        .reduce(Node.ZERO, Node::plus))
                .toList();
    }

    /** A derivative of the basis functions or, if these differ from cell to cell, of the polynomials that span them. */
    Tape tape(int derivative) {
        Tape tape = tapes[derivative];
        if (tape == null) {
            Stream<Node> nodes = (definition.parametric() ? dual : definition.polynomials()).stream();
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
            Formula probe = piola == null ? Formulas.formula(PROBE) : vectorProbe();
            double[] shared = functionals(agreed, dimension).stream()
                    .mapToDouble(
                            f -> apply(f.on(shape, agreed, dimension), f.directions(shape, agreed, dimension), probe))
                    .toArray();
            return IntStream.range(first[dimension][entity], first[dimension][entity + 1])
                    .map(i -> {
                        double own = apply(functionals.get(i), directions.get(i), probe);
                        for (int j = 0; j < shared.length; j++)
                            if (Math.abs(Math.abs(own) - Math.abs(shared[j])) < (piola == null ? 1e-11 : 1e-6))
                                return own * shared[j] > 0 ? j : ~j;
                        throw new EddyException(
                                "The functionals of the element " + name
                                        + " depend on which way an edge or face runs. Place points symmetrically, and use even or odd weights.");
                    })
                    .toArray();
        });
    }

    /**
     * A function of the element whose unknowns all differ. Its moments are exact, whichever way their rule is turned.
     */
    private Formula vectorProbe() {
        List<Formula> functions = functions(dual);
        return IntStream.range(0, size)
                .mapToObj(i -> functions.get(i).times(Math.sqrt(i + 2)))
                .reduce(Formula::plus)
                .orElseThrow();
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
