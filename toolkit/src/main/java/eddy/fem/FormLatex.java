package eddy.fem;

import eddy.expr.Formula;
import eddy.expr.Formulas;
import eddy.expr.internal.Meaning;
import eddy.expr.internal.Printer;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Sets a weak form's text in LaTeX as it was written, with the integral signs that it implies. */
final class FormLatex implements Meaning<FormLatex.Piece> {
    /**
     * Some LaTeX.
     *
     * @param binding how tightly its outermost operation binds
     * @param placed whether it holds an integral sign
     */
    record Piece(String text, int binding, boolean placed) {
        String atLeast(int least) {
            return binding >= least ? text : "\\left(" + text + "\\right)";
        }

        /** As a term of an equation: integrated over the cells, unless it says where. */
        Piece integrated() {
            return placed || text.equals("0") ? this : integral("\\Omega", this, "x");
        }
    }

    private static final int CONDITION = 0;
    private static final int SUM = 1;
    private static final int PRODUCT = 2;
    /** A differential operator with its operand. */
    private static final int PREFIX = 3;

    private static final int ATOM = 4;
    private static final Map<String, String> RELATIONS =
            Map.of("<", "\\lt", "<=", "\\le", "==", "=", "!=", "\\ne", "&&", "\\land", "and", "\\land", "||", "\\lor");

    private final FormMeaning language;

    FormLatex(FormMeaning language) {
        this.language = language;
    }

    private static Piece integral(String domain, Piece term, String variable) {
        return new Piece("\\int_{" + domain + "} " + term.atLeast(PRODUCT) + " \\, d" + variable, PRODUCT, true);
    }

    /** The sides of an equation with the terms of the condition ∂u/∂n + α u = g. */
    static List<String> withRobin(List<String> sides, String boundary, Formula alpha, Formula g) {
        String domain = domain(List.of(boundary), "");
        return List.of(plus(sides.get(0), domain, alpha, "u \\, v"), plus(sides.get(1), domain, g, "v"));
    }

    private static String plus(String side, String domain, Formula coefficient, String functions) {
        if (coefficient.isZero()) return side;
        Piece term = new Piece("\\left(" + coefficient.latex() + "\\right) " + functions, PRODUCT, false);
        return side + " + " + integral(domain, term, "s").text;
    }

    @Override
    public Piece number(double value) {
        String text = Formulas.formula(value).latex();
        return new Piece(text, text.contains("cdot") ? PRODUCT : ATOM, false);
    }

    @Override
    public Piece name(String name, String source, int column) {
        return new Piece(name.equalsIgnoreCase("pi") ? "\\pi " : Printer.latexName(name), ATOM, false);
    }

    @Override
    public Piece operator(String sign, List<Piece> operands) {
        boolean placed = operands.stream().anyMatch(Piece::placed);
        Piece a = operands.get(0);
        Piece b = operands.get(operands.size() - 1);
        return switch (sign) {
            case "+", "-" ->
                operands.size() == 1
                        ? new Piece("-" + a.atLeast(PRODUCT), SUM, placed)
                        : placed ? sum(a.integrated(), sign, b.integrated()) : sum(a, sign, b);
            case "*" ->
                new Piece(
                        a.atLeast(PRODUCT)
                                + (Character.isDigit(b.atLeast(PRODUCT).charAt(0)) ? " \\cdot " : " \\, ")
                                + b.atLeast(PRODUCT),
                        PRODUCT,
                        placed);
            case "/" -> new Piece("\\frac{" + a.text + "}{" + b.text + "}", PRODUCT, placed);
            case "^" -> new Piece("{" + a.atLeast(ATOM) + "}^{" + b.text + "}", PREFIX, placed);
            case "[]" -> new Piece("{" + a.atLeast(ATOM) + "}_{" + b.text + "}", ATOM, placed);
            case "!" -> new Piece("\\lnot " + a.atLeast(ATOM), PREFIX, placed);
            case "?" ->
                new Piece(
                        "\\begin{cases}" + operands.get(1).text + " & " + a.text + " \\\\ " + b.text
                                + " & \\text{otherwise}\\end{cases}",
                        SUM,
                        placed);
            default -> new Piece(a.atLeast(SUM) + " " + RELATIONS.get(sign) + " " + b.atLeast(SUM), CONDITION, placed);
        };
    }

    private static Piece sum(Piece a, String sign, Piece b) {
        return new Piece(a.atLeast(SUM) + " " + sign + " " + b.atLeast(PRODUCT), SUM, a.placed);
    }

    @Override
    public Piece call(String function, List<Piece> arguments, List<String> labels) {
        Piece a = arguments.get(0);
        Piece b = arguments.get(arguments.size() - 1);
        return switch (function) {
            case "onBoundary" -> integral(domain(labels, "\\partial\\Omega"), a, "s");
            case "onFaces" -> integral(domain(labels, "\\mathcal{F}"), a, "s");
            case "onRegion" -> integral(domain(labels, "\\Omega"), a, "x");
            case "onCellBoundaries" -> new Piece("\\sum_K " + integral("\\partial K", a, "s").text, PRODUCT, true);
            case "atPoint" ->
                new Piece(
                        "\\left." + a.atLeast(ATOM) + "\\right|_{(" + list(arguments.subList(1, arguments.size()))
                                + ")}",
                        PRODUCT,
                        true);
            case "grad" -> prefix("\\nabla ", a);
            case "div" -> prefix("\\nabla \\cdot ", a);
            case "curl" -> prefix("\\nabla \\times ", a);
            case "laplacian" -> prefix("\\Delta ", a);
            case "dx", "dy", "dz", "dt" -> prefix("\\partial_" + function.charAt(1) + " ", a);
            case "dot" -> infix(a, " \\cdot ", b);
            case "inner" -> infix(a, " : ", b);
            case "outer" -> infix(a, " \\otimes ", b);
            case "cross" -> infix(a, " \\times ", b);
            case "transpose" -> new Piece("{" + a.atLeast(ATOM) + "}^T", PREFIX, a.placed);
            case "inverse" -> new Piece("{" + a.atLeast(ATOM) + "}^{-1}", PREFIX, a.placed);
            case "jump" -> between("[\\![", arguments, "]\\!]");
            case "average" -> between("\\{", arguments, "\\}");
            case "abs", "magnitude" -> between("\\left|", arguments, "\\right|");
            case "sqrt" -> between("\\sqrt{", arguments, "}");
            case "vector" -> between("\\left(", arguments, "\\right)");
            default -> between("\\operatorname{" + function + "}\\left(", arguments, "\\right)");
        };
    }

    /** A mesh's names are text, so whatever LaTeX would read as a command is left out of them. */
    private static String domain(List<String> labels, String whole) {
        return labels.isEmpty()
                ? whole
                : "\\text{" + String.join(", ", labels).replaceAll("[^\\p{L}\\p{N},.-]", " ") + "}";
    }

    private static Piece prefix(String operator, Piece operand) {
        return new Piece(operator + operand.atLeast(PREFIX), PREFIX, operand.placed);
    }

    private static Piece infix(Piece a, String operator, Piece b) {
        return new Piece(a.atLeast(PREFIX) + operator + b.atLeast(PREFIX), PRODUCT, a.placed || b.placed);
    }

    private static Piece between(String open, List<Piece> arguments, String close) {
        return new Piece(
                open + list(arguments) + close, ATOM, arguments.stream().anyMatch(Piece::placed));
    }

    private static String list(List<Piece> pieces) {
        return pieces.stream().map(Piece::text).collect(Collectors.joining(", "));
    }

    @Override
    public void checkFunction(String name) {
        language.checkFunction(name);
    }

    @Override
    public boolean needsArguments(String name) {
        return language.needsArguments(name);
    }

    @Override
    public boolean takesLabels(String function) {
        return language.takesLabels(function);
    }
}
