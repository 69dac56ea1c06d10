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
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads a formula by recursive descent. It builds an expression and nothing else, so text cannot run code. */
public final class Parser {
    private static final int LENGTH_LIMIT = 100_000;
    private static final int NESTING_LIMIT = 100;
    private static final Pattern NUMBER = Pattern.compile("(\\d+\\.?\\d*|\\.\\d+)([eEdD][-+]?\\d+)?");
    private static final Map<String, Op> FUNCTIONS = new TreeMap<>(
            Map.of("ln", Op.LOG, "pow", Op.POW, "if", Op.IF, "arcsin", Op.ASIN, "arccos", Op.ACOS, "arctan", Op.ATAN));
    private static final Set<String> DERIVED = Set.of("log10", "ceil", "mod", "hypot");

    static {
        for (Op op : EnumSet.range(Op.SIN, Op.ATAN2)) FUNCTIONS.put(op.label(), op);
    }

    private final String source;
    private final String text;
    private int at;
    private int nesting;

    private Parser(String source) {
        this.source = source;
        // One character for one, so that columns stay true.
        text = source.replaceAll("[−–]", "-")
                .replaceAll("[×·⋅]", "*")
                .replaceAll("[\\h\\v]", " ")
                .replace('÷', '/');
    }

    public static Node parse(String source) {
        if (source.length() > LENGTH_LIMIT)
            throw new EddyException(
                    "A formula has at most " + LENGTH_LIMIT + " characters; this one has " + source.length() + ".");
        Parser parser = new Parser(source);
        Node node = parser.conditional();
        char next = parser.peek();
        if (parser.at == source.length()) return node;
        throw parser.error(
                next == ')'
                        ? "this ')' closes nothing"
                        : next == ','
                                ? "unexpected ','. Decimals take a point, and vector(\"a\", \"b\") takes one text per component"
                                : next == '='
                                        ? "unexpected '='. Give the right-hand side alone, or compare with =="
                                        : "expected an operator such as * before '" + next + "'");
    }

    static EddyException error(String source, int index, String problem) {
        int from = Math.max(0, index - 60);
        String excerpt =
                source.substring(from, Math.min(source.length(), index + 40)).replaceAll("\\s", " ");
        return new EddyException("In the formula, at column " + (index + 1) + ": " + problem + "\n    " + excerpt
                + "\n    " + " ".repeat(index - from) + "^");
    }

    private EddyException error(String problem) {
        return error(source, at, problem);
    }

    private char peek() {
        while (at < text.length() && text.charAt(at) == ' ') at++;
        return at < text.length() ? text.charAt(at) : '\0';
    }

    private boolean eat(String token) {
        peek();
        if (!text.startsWith(token, at)) return false;
        at += token.length();
        return true;
    }

    private void expect(String token) {
        if (!eat(token)) throw error("expected '" + token + "'");
    }

    private Node nested(Supplier<Node> part) {
        if (++nesting > NESTING_LIMIT) throw error("more than " + NESTING_LIMIT + " levels of nesting");
        Node node = part.get();
        nesting--;
        return node;
    }

    private Node conditional() {
        Node condition = conjunction();
        while (eat("||")) condition = Node.of(Op.IF, condition, Node.ONE, conjunction());
        if (!eat("?")) return condition;
        Node then = nested(this::conditional);
        expect(":");
        return Node.of(Op.IF, condition, then, nested(this::conditional));
    }

    private Node conjunction() {
        Node node = comparison();
        while (eat("&&")) node = Node.of(Op.IF, node, comparison(), Node.ZERO);
        return node;
    }

    /** {@code 0 < x < 1} means what it does in mathematics. */
    private Node comparison() {
        Node left = sum();
        Node all = null;
        while (true) {
            String sign = Stream.of("<=", ">=", "==", "!=", "<", ">", "≤", "≥")
                    .filter(this::eat)
                    .findFirst()
                    .orElse(null);
            if (sign == null) return all == null ? left : all;
            Node right = sum();
            Node test =
                    switch (sign) {
                        case "<" -> Node.of(Op.LESS, left, right);
                        case ">" -> Node.of(Op.LESS, right, left);
                        case "<=", "≤" -> Node.of(Op.AT_MOST, left, right);
                        case ">=", "≥" -> Node.of(Op.AT_MOST, right, left);
                        case "==" -> Node.of(Op.EQUAL, left, right);
                        default -> Node.ONE.minus(Node.of(Op.EQUAL, left, right));
                    };
            all = all == null ? test : all.times(test);
            left = right;
        }
    }

    private Node sum() {
        Node node = product();
        while (true) {
            if (eat("+")) node = node.plus(product());
            else if (eat("-")) node = node.minus(product());
            else return node;
        }
    }

    private Node product() {
        Node node = unary();
        boolean divided = false;
        while (true) {
            if (eat("*")) {
                node = node.times(unary());
                divided = false;
            } else if (eat("/")) {
                node = node.over(unary());
                divided = true;
            } else if (peek() == '(' || Character.isLetter(peek())) {
                if (divided) throw error("a/bc can be read in two ways. Write a/(b*c) or a/b*c");
                node = node.times(unary());
            } else {
                return node;
            }
        }
    }

    private Node unary() {
        if (eat("-")) return nested(this::unary).negated();
        if (eat("+")) return nested(this::unary);
        if (eat("!")) return Node.of(Op.EQUAL, nested(this::unary), Node.ZERO);
        Node base = atom();
        if (eat("²")) base = base.pow(Node.of(2));
        else if (eat("³")) base = base.pow(Node.of(3));
        return eat("^") || eat("**") ? base.pow(nested(this::unary)) : base;
    }

    private Node atom() {
        if (eat("(")) {
            Node inner = nested(this::conditional);
            expect(")");
            return inner;
        }
        if (eat("π")) return Node.PI;
        Matcher number = NUMBER.matcher(text).region(at, text.length());
        if (number.lookingAt()) {
            at = number.end();
            return Node.of(Double.parseDouble(number.group().replaceAll("[dD]", "e")));
        }
        if (!Character.isLetter(peek()))
            throw error("expected a number, a name or '('" + (at == text.length() ? ", but the formula ends" : ""));
        int start = at;
        while (at < text.length() && (Character.isLetterOrDigit(text.charAt(at)) || text.charAt(at) == '_')) at++;
        String name = text.substring(start, at);
        return switch (name) {
            case "x", "y", "z", "t" -> Node.of(Coordinate.valueOf(name.toUpperCase(Locale.ROOT)));
            case "pi", "Pi", "PI" -> Node.PI;
            case "e" -> Node.E;
            default -> named(name, start);
        };
    }

    private Node named(String name, int start) {
        String function = name.toLowerCase(Locale.ROOT);
        Op op = FUNCTIONS.get(function);
        boolean known = op != null || DERIVED.contains(function);
        if (!eat("(")) {
            if (known) throw error("expected '(' after " + name);
            return Node.of(new Parameter(name, source, start));
        }
        if (!known)
            throw error(
                    source,
                    start,
                    "there is no function \"" + name + "\". For a product write " + name + "*(...). The functions are "
                            + String.join(", ", FUNCTIONS.keySet()) + ", " + String.join(", ", new TreeSet<>(DERIVED)));
        List<Node> args = new ArrayList<>();
        do {
            args.add(nested(this::conditional));
        } while (eat(","));
        expect(")");
        int arity = op != null ? op.arity : function.equals("mod") || function.equals("hypot") ? 2 : 1;
        if (args.size() != arity)
            throw error(
                    source,
                    start,
                    name + " takes " + arity + (arity == 1 ? " argument" : " arguments") + ", not " + args.size());
        if (op != null) return Node.of(op, args.toArray(Node[]::new));
        Node a = args.get(0);
        Node b = args.get(arity - 1);
        return switch (function) {
            case "log10" -> Node.of(Op.LOG, a).over(Node.of(Op.LOG, Node.of(10)));
            case "ceil" -> Node.of(Op.FLOOR, a.negated()).negated();
            case "mod" -> a.minus(b.times(Node.of(Op.FLOOR, a.over(b))));
            default -> Node.of(Op.SQRT, a.pow(Node.of(2)).plus(b.pow(Node.of(2))));
        };
    }
}
