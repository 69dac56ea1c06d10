package eddy.expr.internal;

import eddy.core.EddyException;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A scalar expression. Equal expressions are one object, so common parts are evaluated once. */
@SuppressWarnings("ReferenceEquality")
public final class Node {
    private static final int DEPTH_LIMIT = 1000;
    private static final Map<Node, WeakReference<Node>> POOL = new WeakHashMap<>();
    public static final Node ZERO = of(0);
    public static final Node ONE = of(1);
    /** Numbers with a name are not folded, so that they print by it. */
    public static final Node PI = intern(Op.NUMBER, Math.PI, null);

    public static final Node E = intern(Op.NUMBER, Math.E, null);

    final Op op;
    final Node[] args;
    /** The value, if {@link #isConstant()}. */
    final double value;

    private final @Nullable Symbol symbol;
    private final boolean constant;
    private final int depth;
    private final int hash;

    private Node(Op op, double number, @Nullable Symbol symbol, Node[] args) {
        this.op = op;
        this.symbol = symbol;
        this.args = args;
        boolean fixed = symbol == null;
        int deepest = 0;
        for (Node arg : args) {
            fixed &= arg.constant;
            deepest = Math.max(deepest, arg.depth);
        }
        int n = args.length;
        constant = fixed;
        depth = deepest + 1;
        value = fixed && n > 0 ? op.apply(args[0].value, args[Math.min(1, n - 1)].value, args[n - 1].value) : number;
        hash = ((op.ordinal() * 31 + Double.hashCode(number)) * 31 + Objects.hashCode(symbol)) * 31
                + Arrays.hashCode(args) * 0x9E3779B1;
    }

    private static synchronized Node intern(Op op, double number, @Nullable Symbol symbol, Node... args) {
        Node node = new Node(op, number, symbol, args);
        if (node.depth > DEPTH_LIMIT)
            throw new EddyException("The formula chains more than " + DEPTH_LIMIT
                    + " operations. Write it as a Java function: formula((x, y) -> ...).");
        WeakReference<Node> known = POOL.get(node);
        Node existing = known == null ? null : known.get();
        if (existing != null) return existing;
        POOL.put(node, new WeakReference<>(node));
        return node;
    }

    public static Node of(double number) {
        return intern(Op.NUMBER, number + 0.0, null);
    }

    public static Node of(Symbol symbol) {
        return intern(Op.SYMBOL, 0, symbol);
    }

    /** The operation applied to the arguments, simplified. */
    public static Node of(Op op, Node... args) {
        Node a = args[0];
        return switch (op) {
            case ADD -> a.plus(args[1]);
            case SUB -> a.minus(args[1]);
            case MUL -> a.times(args[1]);
            case DIV -> a.over(args[1]);
            case POW -> a.pow(args[1]);
            case NEG -> a.negated();
            case IF ->
                args[1] == args[2] ? args[1] : a.isPlain() ? args[a.value != 0 ? 1 : 2] : intern(op, 0, null, args);
            default -> {
                Node node = intern(op, 0, null, args);
                yield node.constant && (node.value == 0 || node.value == 1) ? of(node.value) : node;
            }
        };
    }

    public Op op() {
        return op;
    }

    public List<Node> arguments() {
        return List.of(args);
    }

    /** The symbol of a leaf, or null. */
    public @Nullable Symbol symbol() {
        return symbol;
    }

    public boolean isConstant() {
        return constant;
    }

    /** The value of a constant. */
    public double value() {
        return value;
    }

    public boolean isZero() {
        return constant && value == 0;
    }

    boolean isPlain() {
        return op == Op.NUMBER && this != PI && this != E;
    }

    private boolean isScaled() {
        return op == Op.MUL && args[0].isPlain();
    }

    /** The number that this is a multiple of {@link #unscaled()} by. */
    private double scale() {
        return isPlain() ? value : op == Op.NEG ? -args[0].scale() : isScaled() ? args[0].value : 1;
    }

    private Node unscaled() {
        return isPlain() ? ONE : op == Op.NEG ? args[0].unscaled() : isScaled() ? args[1] : this;
    }

    private static Node scaled(double factor, Node node) {
        if (factor == 0 || node == ONE) return of(factor);
        if (factor < 0) return intern(Op.NEG, 0, null, scaled(-factor, node));
        return factor == 1 ? node : intern(Op.MUL, 0, null, of(factor), node);
    }

    public Node plus(Node other) {
        if (isZero()) return other;
        if (other.isZero()) return this;
        if (unscaled() == other.unscaled()) return scaled(scale() + other.scale(), unscaled());
        return other.scale() < 0
                ? intern(Op.SUB, 0, null, this, other.negated())
                : intern(Op.ADD, 0, null, this, other);
    }

    public Node minus(Node other) {
        return plus(other.negated());
    }

    public Node negated() {
        return scaled(-scale(), unscaled());
    }

    public Node times(double factor) {
        return times(of(factor));
    }

    public Node times(Node other) {
        if (isZero() || other.isZero()) return ZERO;
        Node a = unscaled();
        Node b = other.unscaled();
        Node product = a == ONE ? b : b == ONE ? a : b.constant && !a.constant ? product(b, a) : product(a, b);
        return scaled(scale() * other.scale(), product);
    }

    /** Gathers constants in front, so that π (π x) reads π² x. */
    private static Node product(Node a, Node b) {
        if (a.constant && a == b) return a.pow(of(2));
        if (a.constant && b.op == Op.MUL && b.args[0].constant)
            return intern(Op.MUL, 0, null, product(a, b.args[0]), b.args[1]);
        return intern(Op.MUL, 0, null, a, b);
    }

    public Node over(Node other) {
        if (other == ONE || (isZero() && !other.isZero())) return this;
        if (scale() < 0) return negated().over(other).negated();
        Node quotient = intern(Op.DIV, 0, null, this, other);
        return quotient.constant && quotient.value == Math.rint(quotient.value) ? of(quotient.value) : quotient;
    }

    public Node pow(Node exponent) {
        if (exponent.isZero()) return ONE;
        if (exponent == ONE) return this;
        if (this == E) return of(Op.EXP, exponent);
        return isPlain() && exponent.isPlain() && exponent.value == 2
                ? of(value * value)
                : intern(Op.POW, 0, null, this, exponent);
    }

    /** The derivative along x, y, z or t, counted from 0. */
    public Node derivative(int axis) {
        return derivative(s -> s.derivative(axis));
    }

    /** The derivative by the chain rule, given that of each symbol. */
    public Node derivative(Function<Symbol, Node> ofSymbol) {
        return new Derivative(ofSymbol, false).of(this);
    }

    /** The same for Newton's method, which needs a finite slope where a root's argument is zero. */
    public Node linearised(Function<Symbol, Node> ofSymbol) {
        return new Derivative(ofSymbol, true).of(this);
    }

    /** This with each symbol replaced. */
    public Node replace(Function<Symbol, Node> replacement) {
        return fold((node, parts) -> node.symbol != null
                ? replacement.apply(node.symbol)
                : parts.isEmpty() ? node : of(node.op, parts.toArray(Node[]::new)));
    }

    /** The symbols, in order of first appearance. */
    public Set<Symbol> symbols() {
        Set<Symbol> found = new LinkedHashSet<>();
        fold((Node node, List<Boolean> parts) -> node.symbol != null && found.add(node.symbol));
        return found;
    }

    /** Computes something of each distinct part from what was computed of its arguments. */
    public <R> R fold(BiFunction<Node, List<R>, R> combine) {
        return fold(combine, new IdentityHashMap<>());
    }

    <R> R fold(BiFunction<Node, List<R>, R> combine, IdentityHashMap<Node, R> done) {
        R result = done.get(this);
        if (result == null) {
            List<R> parts = new ArrayList<>(args.length);
            for (Node arg : args) parts.add(arg.fold(combine, done));
            result = combine.apply(this, parts);
            done.put(this, result);
        }
        return result;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        if (this == other) return true;
        if (!(other instanceof Node node) || op != node.op || !Objects.equals(symbol, node.symbol)) return false;
        for (int i = 0; i < args.length; i++) if (args[i] != node.args[i]) return false;
        return Double.compare(value, node.value) == 0;
    }

    @Override
    public int hashCode() {
        return hash;
    }

    @Override
    public String toString() {
        return Printer.text(this);
    }
}
