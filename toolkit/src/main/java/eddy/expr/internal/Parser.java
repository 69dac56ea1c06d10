package eddy.expr.internal;

import eddy.core.EddyException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads a formula by recursive descent. It builds an expression and nothing else, so text cannot run code. */
public final class Parser<T> {
    /** One side of an equation, and the index at which it starts. */
    public record Side<T>(T value, int column) {}

    private static final int LENGTH_LIMIT = 100_000;
    private static final int NESTING_LIMIT = 100;
    private static final Pattern NUMBER = Pattern.compile("(\\d+\\.?\\d*|\\.\\d+)([eEdD][-+]?\\d+)?");
    /** Coordinates and constants, which multiply a parenthesis that follows them. */
    private static final Set<String> RESERVED = Set.of("x", "y", "z", "t", "pi", "Pi", "PI", "e");

    private final String source;
    private final String text;
    private final Meaning<T> meaning;
    private int at;
    private int nesting;

    private Parser(String source, Meaning<T> meaning) {
        if (source.length() > LENGTH_LIMIT)
            throw new EddyException(
                    "A formula has at most " + LENGTH_LIMIT + " characters; this one has " + source.length() + ".");
        this.source = source;
        this.meaning = meaning;
        // One character for one, so that columns stay true.
        text = source.replaceAll("[−–]", "-")
                .replaceAll("[×·⋅]", "*")
                .replaceAll("[\\h\\v]", " ")
                .replace('÷', '/');
    }

    /** A scalar formula. */
    public static Node parse(String source) {
        return parse(source, new ScalarMeaning());
    }

    /** An expression with any meaning. */
    public static <T> T parse(String source, Meaning<T> meaning) {
        Parser<T> parser = new Parser<>(source, meaning);
        T value = parser.conditional();
        parser.finish("unexpected '='. Give the right-hand side alone, or compare with ==");
        return value;
    }

    /** The two sides of an equation. */
    public static <T> List<Side<T>> equation(String source, Meaning<T> meaning) {
        Parser<T> parser = new Parser<>(source, meaning);
        Side<T> left = parser.side();
        if (!parser.eat("=")) {
            parser.finish("");
            throw parser.error("expected a single '=' and a right-hand side, which may be 0");
        }
        Side<T> right = parser.side();
        parser.finish("an equation has one '='. Add up the equations of a system, each with its own test function");
        return List.of(left, right);
    }

    /** Whether a name is that of a coordinate or a constant. */
    public static boolean isReserved(String name) {
        return RESERVED.contains(name);
    }

    private Side<T> side() {
        int start = next();
        return new Side<>(conditional(), start);
    }

    private void finish(String onEqualsSign) {
        char next = peek();
        if (at == source.length()) return;
        throw error(
                switch (next) {
                    case ')' -> "this ')' closes nothing";
                    case ',' ->
                        "unexpected ','. Decimals take a point, and vector(\"a\", \"b\") takes one text per component";
                    case '=' -> onEqualsSign;
                    default -> "expected an operator such as * before '" + next + "'";
                });
    }

    /** An error that points at an index of the text. */
    public static EddyException error(String source, int index, String problem) {
        int from = Math.max(0, index - 60);
        String excerpt =
                source.substring(from, Math.min(source.length(), index + 40)).replaceAll("\\s", " ");
        return new EddyException("In the formula, at column " + (index + 1) + ": " + problem + "\n    " + excerpt
                + "\n    " + " ".repeat(index - from) + "^");
    }

    private EddyException error(String problem) {
        return error(source, at, problem);
    }

    /** Asks the meaning for something, and points at an index if it refuses. */
    private <R> R pointingAt(int index, Supplier<R> question) {
        try {
            return question.get();
        } catch (EddyException e) {
            throw error(source, index, String.valueOf(e.getMessage()));
        }
    }

    private T apply(int index, String sign, List<T> operands) {
        return pointingAt(index, () -> meaning.operator(sign, operands));
    }

    /** The index of the next character that is no space. */
    private int next() {
        while (at < text.length() && text.charAt(at) == ' ') at++;
        return at;
    }

    private char peek() {
        return next() < text.length() ? text.charAt(at) : '\0';
    }

    private boolean eat(String token) {
        if (!text.startsWith(token, next())) return false;
        at += token.length();
        return true;
    }

    private void expect(String token) {
        if (!eat(token)) throw error("expected '" + token + "'");
    }

    private T nested(Supplier<T> part) {
        if (++nesting > NESTING_LIMIT) throw error("more than " + NESTING_LIMIT + " levels of nesting");
        T value = part.get();
        nesting--;
        return value;
    }

    private T conditional() {
        T condition = conjunction();
        for (int sign = next(); eat("||"); sign = next())
            condition = apply(sign, "||", List.of(condition, conjunction()));
        int sign = next();
        if (!eat("?")) return condition;
        T then = nested(this::conditional);
        expect(":");
        return apply(sign, "?", List.of(condition, then, nested(this::conditional)));
    }

    private T conjunction() {
        T value = comparison();
        for (int sign = next(); eat("&&"); sign = next()) value = apply(sign, "&&", List.of(value, comparison()));
        return value;
    }

    /** {@code 0 < x < 1} means what it does in mathematics. */
    private T comparison() {
        T left = sum();
        T all = null;
        while (true) {
            int start = next();
            String sign = Stream.of("<=", ">=", "==", "!=", "<", ">", "≤", "≥")
                    .filter(this::eat)
                    .findFirst()
                    .orElse(null);
            if (sign == null) return all == null ? left : all;
            T right = sum();
            T test =
                    switch (sign) {
                        case ">" -> apply(start, "<", List.of(right, left));
                        case ">=", "≥" -> apply(start, "<=", List.of(right, left));
                        case "≤" -> apply(start, "<=", List.of(left, right));
                        default -> apply(start, sign, List.of(left, right));
                    };
            all = all == null ? test : apply(start, "and", List.of(all, test));
            left = right;
        }
    }

    private T sum() {
        T value = product();
        while (true) {
            int sign = next();
            if (eat("+")) value = apply(sign, "+", List.of(value, product()));
            else if (eat("-")) value = apply(sign, "-", List.of(value, product()));
            else return value;
        }
    }

    private T product() {
        T value = unary();
        boolean divided = false;
        while (true) {
            int sign = next();
            if (eat("*")) {
                value = apply(sign, "*", List.of(value, unary()));
                divided = false;
            } else if (eat("/")) {
                value = apply(sign, "/", List.of(value, unary()));
                divided = true;
            } else if (peek() == '(' || Character.isLetter(peek())) {
                if (divided) throw error("a/bc can be read in two ways. Write a/(b*c) or a/b*c");
                value = apply(sign, "*", List.of(value, unary()));
            } else {
                return value;
            }
        }
    }

    private T unary() {
        int start = next();
        if (eat("-")) return apply(start, "-", List.of(nested(this::unary)));
        if (eat("+")) return nested(this::unary);
        if (eat("!")) return apply(start, "!", List.of(nested(this::unary)));
        T base = indexed(atom());
        int sign = next();
        if (eat("²")) base = apply(sign, "^", List.of(base, meaning.number(2)));
        else if (eat("³")) base = apply(sign, "^", List.of(base, meaning.number(3)));
        sign = next();
        return eat("^") || eat("**") ? apply(sign, "^", List.of(base, nested(this::unary))) : base;
    }

    /** Reads the indices of {@code u[0]}, {@code A[0, 1]} or {@code A[0][1]}. */
    private T indexed(T whole) {
        T value = whole;
        for (int bracket = next(); eat("["); bracket = next()) {
            do {
                value = apply(bracket, "[]", List.of(value, nested(this::sum)));
            } while (eat(","));
            expect("]");
        }
        return value;
    }

    private T atom() {
        if (eat("(")) {
            T inner = nested(this::conditional);
            expect(")");
            return inner;
        }
        int start = next();
        if (eat("π")) return meaning.name("pi", source, start);
        Matcher number = NUMBER.matcher(text).region(at, text.length());
        if (number.lookingAt()) {
            at = number.end();
            return meaning.number(Double.parseDouble(number.group().replaceAll("[dD]", "e")));
        }
        if (!Character.isLetter(peek()))
            throw error("expected a number, a name or '('" + (at == text.length() ? ", but the formula ends" : ""));
        String name = word();
        if (!isReserved(name) && eat("(")) return call(name, start);
        if (meaning.needsArguments(name)) throw error("expected '(' after " + name);
        return pointingAt(start, () -> meaning.name(name, source, start));
    }

    private String word() {
        int start = next();
        while (at < text.length() && (Character.isLetterOrDigit(text.charAt(at)) || text.charAt(at) == '_')) at++;
        return text.substring(start, at);
    }

    private T call(String function, int start) {
        boolean labelled = pointingAt(start, () -> {
            meaning.checkFunction(function);
            return meaning.takesLabels(function);
        });
        List<T> arguments = new ArrayList<>(List.of(nested(this::conditional)));
        List<String> labels = new ArrayList<>();
        while (eat(",")) {
            if (labelled) labels.add(label());
            else arguments.add(nested(this::conditional));
        }
        expect(")");
        return pointingAt(start, () -> meaning.call(function, arguments, labels));
    }

    /** A word, or any text in single or double quotes. */
    private String label() {
        char quote = peek();
        if (Character.isLetterOrDigit(quote)) return word();
        if (quote != '\'' && quote != '"') throw error("expected the name of a boundary or a region");
        int end = text.indexOf(quote, at + 1);
        if (end < 0) throw error("this quote is never closed");
        String label = source.substring(at + 1, end);
        at = end + 1;
        return label;
    }
}
