package eddy.fem;

import eddy.core.EddyException;
import eddy.expr.Expression;
import eddy.expr.Formula;
import eddy.expr.Formulas;
import eddy.expr.internal.Coordinate;
import eddy.expr.internal.Node;
import eddy.mesh.Quadrature;
import eddy.mesh.Shape;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A finite element: polynomials, the functionals that are its unknowns and, if they are vectors, how they are mapped.
 * Neighbouring cells share those on
 * their common vertices, edges and faces. To define one:
 *
 * <pre>{@code
 * Element.of("Q1t", Shape.QUADRILATERAL, "1", "x", "y", "x^2 - y^2").onEdges(Functional.mean())
 * }</pre>
 */
public final class Element {
    private static final Map<String, Element> STANDARD = new ConcurrentHashMap<>();

    /** A function that is one constant on the whole mesh. */
    static final Element CONSTANT = new Element("Constant", shape -> NodalElements.discontinuous(shape, 0));

    /**
     * The element on one shape. The polynomials are in reference coordinates, a vector's components one after the
     * other, and may already be dual to the functionals.
     */
    record Definition(
            List<Node> polynomials, Function<Shape, List<Functional>> functionals, boolean dual, boolean parametric) {}

    private final String name;
    private final Function<Shape, Definition> definition;
    private final Map<Shape, Basis> bases = new ConcurrentHashMap<>();

    /** Null for a scalar element. */
    final @Nullable Piola piola;

    private Element(String name, Function<Shape, Definition> definition) {
        this(name, null, definition);
    }

    private Element(String name, @Nullable Piola piola, Function<Shape, Definition> definition) {
        this.piola = piola;
        this.name = name;
        this.definition = definition;
    }

    /** Continuous polynomials with evenly spaced nodes: P_k on simplices, Q_k on quadrilaterals and hexahedra. */
    public static Element lagrange(int degree) {
        if (degree < 1 || degree > 8)
            throw new EddyException("Lagrange elements have degrees 1 to 8, not " + degree
                    + ". For constants use Element.discontinuous(0).");
        return STANDARD.computeIfAbsent(
                "Lagrange" + degree, name -> new Element(name, shape -> NodalElements.continuous(shape, degree)));
    }

    /** P_k or Q_k in each cell on its own. Along lines, quadrilaterals and hexahedra the nodes are Gauss's. */
    public static Element discontinuous(int degree) {
        if (degree < 0 || degree > 28)
            throw new EddyException("Discontinuous elements have degrees 0 to 28, not " + degree + ".");
        return STANDARD.computeIfAbsent(
                "Discontinuous" + degree,
                name -> new Element(name, shape -> NodalElements.discontinuous(shape, degree)));
    }

    /**
     * The traces of {@link #lagrange} on the faces, for hybrid methods. It has no unknowns inside the cells, and its
     * values mean something only on faces; see {@link Forms#onCellBoundaries} and {@link Condensation}.
     */
    public static Element facets(int degree) {
        Element whole = lagrange(degree);
        return STANDARD.computeIfAbsent(
                "Facets" + degree,
                name -> new Element(name, shape -> {
                    Definition all = whole.definition.apply(shape);
                    int outer = all.polynomials.size()
                            - all.functionals.apply(shape).size();
                    return new Definition(
                            all.polynomials.subList(0, outer),
                            entity -> entity == shape ? List.of() : all.functionals.apply(entity),
                            true,
                            true);
                }));
    }

    /**
     * The polynomials of {@link #discontinuous} on each face on its own, for hybrid methods. Their values mean
     * something only on faces.
     */
    public static Element discontinuousFacets(int degree) {
        if (degree < 0 || degree > 8)
            throw new EddyException("Elements on faces have degrees 0 to 8, not " + degree + ".");
        return STANDARD.computeIfAbsent(
                "DiscontinuousFacets" + degree,
                name -> new Element(name, shape -> NodalElements.onFaces(shape, degree)));
    }

    /**
     * Vectors with a continuous normal component, whose divergence and normal component have this degree. The lowest is
     * 0.
     */
    public static Element raviartThomas(int degree) {
        if (degree < 0 || degree > 4)
            throw new EddyException("Raviart-Thomas elements have degrees 0 to 4, not " + degree + ".");
        return STANDARD.computeIfAbsent(
                "RaviartThomas" + degree,
                name -> new Element(name, Piola.CONTRAVARIANT, shape -> FluxElements.raviartThomas(shape, degree)));
    }

    /**
     * Brezzi, Douglas and Marini's element on triangles and tetrahedra: all vectors of this degree, with a continuous
     * normal component.
     */
    public static Element bdm(int degree) {
        if (degree < 1 || degree > 4) throw new EddyException("BDM elements have degrees 1 to 4, not " + degree + ".");
        return STANDARD.computeIfAbsent(
                "BDM" + degree,
                name -> new Element(
                        name, Piola.CONTRAVARIANT, shape -> FluxElements.brezziDouglasMarini(shape, degree)));
    }

    /**
     * The polynomials up to a total degree in each cell on its own, whatever its shape: on a quadrilateral (k + 1)(k +
     * 2)/2, where {@link #discontinuous} has (k + 1)². They are polynomials in x, y and z on any straight cell, and the
     * unknowns are values at points inside it.
     */
    public static Element totalDegree(int degree) {
        if (degree < 0 || degree > 8)
            throw new EddyException("Elements of a total degree have degrees 0 to 8, not " + degree + ".");
        return STANDARD.computeIfAbsent(
                "TotalDegree" + degree, name -> new Element(name, shape -> NodalElements.totalDegree(shape, degree)));
    }

    /** Face means as unknowns: Crouzeix and Raviart's element on simplices, Rannacher and Turek's on other cells. */
    public static Element crouzeixRaviart() {
        return STANDARD.computeIfAbsent(
                "CrouzeixRaviart",
                name -> new Element(name, shape -> {
                    int d = shape.dimension();
                    List<String> span =
                            new ArrayList<>(List.of("1", "x", "y", "z").subList(0, d + 1));
                    if (!shape.isSimplex())
                        span.addAll(List.of("x^2 - y^2", "y^2 - z^2").subList(0, d - 1));
                    return of(name, shape, span.toArray(String[]::new))
                            .on(d - 1, Functional.mean())
                            .definition
                            .apply(shape);
                }));
    }

    /** An element spanned by these polynomials, in coordinates that run from -1 to 1. Give it as many functionals. */
    public static Element of(String name, Shape shape, String... polynomials) {
        return spannedBy(
                name,
                shape,
                null,
                onReference(Arrays.stream(polynomials).map(Formulas::formula).toList(), 1));
    }

    /**
     * An element spanned by these vectors, and mapped in this way. Its functionals need a direction, such as {@link
     * Functional#normal()}.
     */
    public static Element of(String name, Shape shape, Piola mapping, Expression... vectors) {
        List<Formula> span = Arrays.stream(vectors)
                .map(v -> v.formula().ofRank(1, "A function of a vector element"))
                .toList();
        return spannedBy(name, shape, mapping, onReference(span, shape.dimension()));
    }

    /** The components of functions of coordinates from -1 to 1, in those from 0 to 1. */
    static List<Node> onReference(List<Formula> functions, int components) {
        return functions.stream()
                .flatMap(f -> IntStream.range(0, components).mapToObj(f::node))
                .map(node -> node.replace(
                        s -> s instanceof Coordinate ? Node.of(s).times(2).minus(Node.ONE) : Node.of(s)))
                .toList();
    }

    private static Element spannedBy(String name, Shape shape, @Nullable Piola piola, List<Node> span) {
        return new Element(name, piola, cell -> {
            if (cell != shape)
                throw new EddyException(
                        "The element " + name + " lives on a " + shape + ", but the mesh has a " + cell + ".");
            return new Definition(span, entity -> List.of(), false, true);
        });
    }

    /** With these functionals on each vertex. */
    public Element onVertices(Functional... functionals) {
        return on(0, functionals);
    }

    /** With these functionals on each edge. Reversing the edge must permute them, up to sign. */
    public Element onEdges(Functional... functionals) {
        return on(1, functionals);
    }

    /** With these functionals on each face: an edge in 2D, a surface in 3D. */
    public Element onFaces(Functional... functionals) {
        return with(name, cell -> cell.dimension() - 1, functionals);
    }

    /** With these functionals inside each cell. */
    public Element onCells(Functional... functionals) {
        return with(name, Shape::dimension, functionals);
    }

    private Element on(int dimension, Functional... functionals) {
        return with(name, cell -> dimension, functionals);
    }

    private Element with(String newName, ToIntFunction<Shape> dimension, Functional... functionals) {
        List<Functional> list = List.of(functionals);
        return new Element(newName, piola, cell -> {
            Definition d = definition.apply(cell);
            return new Definition(
                    d.polynomials,
                    entity -> entity.dimension() == dimension.applyAsInt(cell) ? list : d.functionals.apply(entity),
                    false,
                    d.parametric);
        });
    }

    /**
     * With the polynomials in the affine coordinates that fit each cell at its centre, and so polynomial in x and y on
     * any cell. The basis is then found for each cell.
     */
    public Element nonparametric(String newName) {
        if (piola != null) throw new EddyException("Only a scalar element can be nonparametric, not " + name + ".");
        return new Element(newName, cell -> {
            Definition d = definition.apply(cell);
            return new Definition(d.polynomials, d.functionals, false, false);
        });
    }

    /** The element's name. */
    public String name() {
        return name;
    }

    /** How its vectors are mapped from the reference cell; nothing for a scalar element. */
    public Optional<Piola> mapping() {
        return Optional.ofNullable(piola);
    }

    /** The degree of its polynomials: in all on a simplex, else in each direction. */
    public int degree(Shape shape) {
        return on(shape).degree;
    }

    /**
     * The basis functions on a reference cell, in its coordinates from 0 to 1: those of vertices, edges, faces, the
     * cell.
     */
    public List<Formula> basis(Shape shape) {
        return on(shape).functions(on(shape).dual);
    }

    /** The functionals of {@link #basis}, as points of the reference cell with weights. */
    public List<Quadrature> functionals(Shape shape) {
        if (piola != null)
            throw new EddyException(
                    "The functionals of " + name + " take vectors, so they are more than points with weights.");
        return on(shape).functionals;
    }

    Basis on(Shape shape) {
        Basis basis = bases.get(shape);
        return basis != null
                ? basis
                : bases.computeIfAbsent(shape, s -> new Basis(name, s, definition.apply(s), piola));
    }

    @Override
    public String toString() {
        return name;
    }
}
