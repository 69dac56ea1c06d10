package eddy.expr.internal;

import eddy.core.EddyException;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/** The meaning of a scalar formula's text. Unknown names become parameters. */
public final class ScalarMeaning implements Meaning<Node> {
    private static final Map<String, Op> FUNCTIONS = new TreeMap<>(
            Map.of("ln", Op.LOG, "pow", Op.POW, "if", Op.IF, "arcsin", Op.ASIN, "arccos", Op.ACOS, "arctan", Op.ATAN));
    private static final Set<String> DERIVED = Set.of("log10", "ceil", "mod", "hypot");

    static {
        for (Op op : EnumSet.range(Op.SIN, Op.ATAN2)) FUNCTIONS.put(op.label(), op);
    }

    @Override
    public Node number(double value) {
        return Node.of(value);
    }

    @Override
    public Node name(String name, String source, int column) {
        return switch (name) {
            case "x", "y", "z", "t" -> Node.of(Coordinate.valueOf(name.toUpperCase(Locale.ROOT)));
            case "pi", "Pi", "PI" -> Node.PI;
            case "e" -> Node.E;
            default -> Node.of(new Parameter(name, source, column));
        };
    }

    @Override
    public Node operator(String sign, List<Node> operands) {
        Node a = operands.get(0);
        Node b = operands.get(operands.size() - 1);
        return switch (sign) {
            case "+" -> a.plus(b);
            case "-" -> operands.size() == 1 ? a.negated() : a.minus(b);
            case "*", "and" -> a.times(b);
            case "/" -> a.over(b);
            case "^" -> a.pow(b);
            case "<" -> Node.of(Op.LESS, a, b);
            case "<=" -> Node.of(Op.AT_MOST, a, b);
            case "==" -> Node.of(Op.EQUAL, a, b);
            case "!=" -> Node.ONE.minus(Node.of(Op.EQUAL, a, b));
            case "!" -> Node.of(Op.EQUAL, a, Node.ZERO);
            case "&&" -> Node.of(Op.IF, a, b, Node.ZERO);
            case "||" -> Node.of(Op.IF, a, Node.ONE, b);
            case "?" -> Node.of(Op.IF, a, operands.get(1), b);
            default -> throw new EddyException("a scalar has no components. Group with ( and )");
        };
    }

    @Override
    public Node call(String name, List<Node> arguments, List<String> labels) {
        String function = name.toLowerCase(Locale.ROOT);
        Op op = FUNCTIONS.get(function);
        int arity = op != null ? op.arity : function.equals("mod") || function.equals("hypot") ? 2 : 1;
        checkCount(name, arity, arguments.size());
        if (op != null) return Node.of(op, arguments.toArray(Node[]::new));
        Node a = arguments.get(0);
        Node b = arguments.get(arity - 1);
        return switch (function) {
            case "log10" -> Node.of(Op.LOG, a).over(Node.of(Op.LOG, Node.of(10)));
            case "ceil" -> Node.of(Op.FLOOR, a.negated()).negated();
            case "mod" -> a.minus(b.times(Node.of(Op.FLOOR, a.over(b))));
            default -> Node.of(Op.SQRT, a.pow(Node.of(2)).plus(b.pow(Node.of(2))));
        };
    }

    /** Refuses a call with the wrong number of arguments. */
    public static void checkCount(String function, int arity, int given) {
        if (given != arity)
            throw new EddyException(
                    function + " takes " + arity + (arity == 1 ? " argument" : " arguments") + ", not " + given);
    }

    @Override
    public void checkFunction(String name) {
        if (!needsArguments(name)) throw noFunction(name, List.of());
    }

    /** The error for an unknown function, in a language that has these others too. */
    public static EddyException noFunction(String name, List<String> others) {
        List<String> known = new ArrayList<>(others);
        known.addAll(FUNCTIONS.keySet());
        known.addAll(new TreeSet<>(DERIVED));
        return new EddyException("there is no function \"" + name + "\". For a product write " + name
                + "*(...). The functions are " + String.join(", ", known));
    }

    @Override
    public boolean needsArguments(String name) {
        String function = name.toLowerCase(Locale.ROOT);
        return FUNCTIONS.containsKey(function) || DERIVED.contains(function);
    }
}
