package eddy.expr;

import eddy.core.EddyException;
import eddy.core.NotFiniteException;
import eddy.core.Vector;
import eddy.core.internal.Internal;
import eddy.core.internal.Text;
import eddy.expr.internal.Coordinate;
import eddy.expr.internal.Lambda;
import eddy.expr.internal.Node;
import eddy.expr.internal.Parameter;
import eddy.expr.internal.Printer;
import eddy.expr.internal.Symbol;
import eddy.expr.internal.Tape;
import eddy.plot.Chart;
import eddy.plot.Picture;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BinaryOperator;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A scalar, vector or tensor function of x, y, z and t, held symbolically. {@link Formulas} makes and
 * differentiates them. Components that a vector or tensor lacks count as zero, so a formula need not know its
 * mesh's dimension.
 */
public final class Formula implements Expression {
    /** A Java function of x, y and z. */
    public interface Function3 {
        /** The value. */
        double at(double x, double y, double z);
    }

    /** A Java function of x, y, z and t. */
    public interface Function4 {
        /** The value. */
        double at(double x, double y, double z, double t);
    }

    private record Compiled(Tape tape, ThreadLocal<double[]> registers) {}

    private static final List<String> KINDS = List.of("scalar", "vector", "tensor");

    private final int rank;
    private final int size;
    private final List<Node> nodes;
    private volatile @Nullable Compiled compiled;

    private Formula(int rank, int size, List<Node> nodes) {
        this.rank = rank;
        this.size = size;
        this.nodes = nodes;
    }

    /** For the toolkit's own layers; not part of the API. */
    @Internal
    public static Formula of(Node node) {
        return new Formula(0, 1, List.of(node));
    }

    /** For the toolkit's own layers; not part of the API. */
    @Internal
    public static Formula of(int rank, int size, IntFunction<Node> component) {
        int count = rank == 0 ? 1 : rank == 1 ? size : size * size;
        return new Formula(
                rank,
                rank == 0 ? 1 : size,
                IntStream.range(0, count).mapToObj(component).toList());
    }

    /** For the toolkit's own layers; not part of the API. */
    @Internal
    public List<Node> nodes() {
        return nodes;
    }

    /** For the toolkit's own layers; not part of the API. */
    @Internal
    public Node node(int index) {
        return index < nodes.size() ? nodes.get(index) : Node.ZERO;
    }

    Node node(int row, int column) {
        return row < size && column < size ? nodes.get(row * size + column) : Node.ZERO;
    }

    /** For the toolkit's own layers; not part of the API. */
    @Internal
    public Node scalar(String role) {
        return ofRank(0, role).node(0);
    }

    /** For the toolkit's own layers; not part of the API. */
    public Formula ofRank(int expected, String role) {
        if (rank != expected)
            throw new EddyException(
                    role + " must be a " + KINDS.get(expected) + ", but this is a " + KINDS.get(rank) + ": " + this);
        return this;
    }

    /** For the toolkit's own layers; not part of the API. */
    @Internal
    public Formula map(UnaryOperator<Node> operation) {
        return of(rank, size, i -> operation.apply(nodes.get(i)));
    }

    /** For the toolkit's own layers; not part of the API. */
    @Internal
    public Set<Symbol> symbols() {
        Set<Symbol> symbols = new LinkedHashSet<>();
        for (Node node : nodes) symbols.addAll(node.symbols());
        return symbols;
    }

    Formula zip(Formula other, String verb, BinaryOperator<Node> operation) {
        if (rank != other.rank) {
            if (other.rank == 0 && other.isZero()) return zip(map(n -> Node.ZERO), verb, operation);
            if (rank == 0 && isZero()) return other.map(n -> Node.ZERO).zip(other, verb, operation);
            throw new EddyException("Cannot " + verb + " a " + KINDS.get(rank) + " and a " + KINDS.get(other.rank)
                    + ": " + this + " and " + other);
        }
        int n = Math.max(size, other.size);
        return of(
                rank,
                n,
                i -> rank < 2
                        ? operation.apply(node(i), other.node(i))
                        : operation.apply(node(i / n, i % n), other.node(i / n, i % n)));
    }

    /** How many directions its gradient has. */
    int dimension() {
        int meshes = symbols().stream().mapToInt(Symbol::dimension).max().orElse(0);
        return Math.max(size, dependsOn(2) ? 3 : meshes > 0 ? meshes : 2);
    }

    boolean dependsOn(int axis) {
        return symbols().stream()
                .anyMatch(
                        s -> s instanceof Coordinate c ? c.ordinal() == axis : s instanceof Lambda f && f.takes(axis));
    }

    @Override
    public Formula formula() {
        return this;
    }

    /** 0 for a scalar, 1 for a vector, 2 for a tensor. */
    public int rank() {
        return rank;
    }

    /** A vector's components, or a tensor's rows; 1 for a scalar. */
    public int size() {
        return size;
    }

    /** A vector's component or a tensor's row, counted from 0. */
    public Formula component(int index) {
        if (rank == 0 || index < 0 || index > 2)
            throw new EddyException("There is no component " + index + " in " + this + ".");
        return rank == 1 ? of(node(index)) : of(1, size, j -> node(index, j));
    }

    /** Whether it is the same everywhere and at all times. */
    public boolean isConstant() {
        return nodes.stream().allMatch(Node::isConstant);
    }

    /** Whether it simplifies to zero. */
    public boolean isZero() {
        return nodes.stream().allMatch(Node::isZero);
    }

    /** Whether t occurs in it. */
    public boolean dependsOnTime() {
        return dependsOn(3);
    }

    /** This with a number in place of a parameter, or of x, y, z or t. */
    public Formula with(String name, double value) {
        return with(name, Formulas.formula(value));
    }

    /** This with a scalar formula or field in place of a parameter, or of x, y, z or t. */
    public Formula with(String name, Expression value) {
        Node replacement = value.formula().scalar("The value of " + name);
        Predicate<Symbol> named = s ->
                (s instanceof Parameter || s instanceof Coordinate) && s.label().equals(name);
        int axis = name.length() == 1 ? "xyzt".indexOf(name) : -1;
        if (axis < 0 && symbols().stream().noneMatch(named)) {
            Set<String> open = symbols().stream()
                    .filter(Parameter.class::isInstance)
                    .map(Symbol::label)
                    .collect(Collectors.toCollection(TreeSet::new));
            // A parameter may have been simplified away; only a name beside others that wait is surely a slip.
            if (name.equals("e") || name.equalsIgnoreCase("pi"))
                throw new EddyException(name + " is a constant. Give the parameter another name.");
            if (open.stream().anyMatch(name::equalsIgnoreCase))
                throw new EddyException(
                        "There is no parameter \"" + name + "\", but there is " + Text.names(open) + ".");
        }
        return map(n ->
                n.replace(s -> named.test(s) ? replacement : axis < 0 ? Node.of(s) : composed(s, axis, replacement)));
    }

    /** A field or a Java function with one of its arguments replaced. */
    private static Node composed(Symbol symbol, int axis, Node argument) {
        if (!(symbol instanceof Lambda f ? f.takes(axis) : axis < symbol.dimension())) return Node.of(symbol);
        Formula inner = of(argument);
        int axes = IntStream.range(0, 4)
                .filter(a -> inner.dependsOn(a)
                        || (a != axis && (symbol instanceof Lambda g ? g.takes(a) : a < symbol.dimension())))
                .map(a -> 1 << a)
                .sum();
        return Node.of(new Lambda(
                (x, y, z, t) -> {
                    double v = inner.value(0, x, y, z, t);
                    return symbol.value(axis == 0 ? v : x, axis == 1 ? v : y, axis == 2 ? v : z, axis == 3 ? v : t);
                },
                axes));
    }

    /** A scalar's value at (x), (x, y), (x, y, z) or (x, y, z, t); what is left out is 0. */
    public double at(double... point) {
        return ofRank(0, "What at(...) evaluates (vectorAt is for vectors)").value(0, point);
    }

    /** A vector's value at (x), (x, y), (x, y, z) or (x, y, z, t); what is left out is 0. */
    public Vector vectorAt(double... point) {
        ofRank(1, "What vectorAt(...) evaluates");
        return new Vector(value(0, point), value(1, point), value(2, point));
    }

    private double value(int component, double[] point) {
        if (point.length > 4)
            throw new EddyException("A formula takes x, y, z and t, not " + point.length + " numbers.");
        double[] p = Arrays.copyOf(point, 4);
        return value(component, p[0], p[1], p[2], p[3]);
    }

    /**
     * One component's value (a tensor's are counted row by row), for loops: it allocates nothing, and any thread may
     * call it.
     *
     * @throws EddyException if the value is infinite or not a number
     */
    public double value(int component, double x, double y, double z, double t) {
        if (component >= nodes.size()) return 0;
        Compiled code = compiled;
        if (code == null) {
            Tape tape = new Tape(nodes);
            double[] start = tape.registers();
            compiled = code = new Compiled(tape, ThreadLocal.withInitial(start::clone));
        }
        Node node = nodes.get(component);
        double value = node.value();
        if (!node.isConstant()) {
            double[] registers = code.registers.get();
            code.tape.run(registers, x, y, z, t);
            value = registers[code.tape.output(component)];
        }
        if (Double.isFinite(value)) return value;
        throw notFinite(node, value, new Vector(x, y, z), t);
    }

    /** For the toolkit's own layers; not part of the API. */
    @Internal
    public static EddyException notFinite(Node node, double value, Vector point, double t) {
        String text = node.toString();
        return new NotFiniteException("The formula " + (text.length() > 200 ? text.substring(0, 200) + "…" : text)
                + " is " + value + " at " + point + (t == 0 ? "" : " and t = " + Text.number(t))
                + ". Look for a division by zero, or a root or logarithm of a negative number.");
    }

    /** This in LaTeX, without dollar signs. */
    public String latex() {
        if (rank == 0) return Printer.latex(node(0));
        return IntStream.range(0, size)
                .mapToObj(i -> component(i).nodes.stream().map(Printer::latex).collect(Collectors.joining(" & ")))
                .collect(Collectors.joining(" \\\\ ", "\\begin{pmatrix}", "\\end{pmatrix}"));
    }

    /** A chart against x from one value to another; against t if the formula has t and no x. */
    public Chart plot(double from, double to) {
        return FormulaPlots.chart(this, from, to);
    }

    /** A picture in the plane z = 0 at t = 0, from a lower left to an upper right corner; a vector gets streamlines. */
    public Picture plot(double x0, double y0, double x1, double y1) {
        return FormulaPlots.picture(this, x0, y0, x1, y1);
    }

    /** The picture of the unit square. */
    public Picture plot() {
        return plot(0, 0, 1, 1);
    }

    @Override
    public String toString() {
        if (rank == 0) return node(0).toString();
        return IntStream.range(0, size)
                .mapToObj(i -> component(i).toString())
                .collect(Collectors.joining(", ", "(", ")"));
    }
}
