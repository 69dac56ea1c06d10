package eddy.expr.internal;

import eddy.core.internal.Text;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** Writes an expression as text that can be parsed again, or as LaTeX. */
public final class Printer {
    private static final int LENGTH_LIMIT = 20_000;
    private static final Set<String> GREEK = Set.of(
            "alpha beta gamma delta epsilon zeta eta theta kappa lambda mu nu xi rho sigma tau phi chi psi omega Gamma Delta Theta Lambda Sigma Phi Psi Omega"
                    .split(" "));
    private static final int COMPARISON = 0;
    private static final int SUM = 1;
    private static final int PRODUCT = 2;
    private static final int POWER = 3;
    private static final int ATOM = 4;

    /** Text, and how tightly its outermost operation binds. */
    private record Piece(String text, int binding) {}

    private final boolean latex;

    private Printer(boolean latex) {
        this.latex = latex;
    }

    public static String text(Node node) {
        return node.fold(new Printer(false)::piece).text;
    }

    public static String latex(Node node) {
        return node.fold(new Printer(true)::piece).text;
    }

    /** A name with Greek letters and a subscript set as such. */
    public static String latexName(String name) {
        int split = name.indexOf('_');
        if (split > 0 && split < name.length() - 1)
            return "{" + latexName(name.substring(0, split)) + "}_{" + latexName(name.substring(split + 1)) + "}";
        if (GREEK.contains(name)) return "\\" + name + " ";
        return name.length() == 1 ? name : "\\mathrm{" + name.replace("_", "\\_") + "}";
    }

    private Piece piece(Node node, List<Piece> parts) {
        Symbol symbol = node.symbol();
        if (symbol != null) return new Piece(latex ? symbol.latex() : symbol.label(), ATOM);
        if (parts.isEmpty()) return number(node);
        if (parts.stream().mapToInt(p -> p.text.length()).sum() > LENGTH_LIMIT) return new Piece("…", ATOM);
        Piece a = parts.get(0);
        Piece b = parts.get(Math.min(1, parts.size() - 1));
        return switch (node.op) {
            case ADD -> new Piece(wrap(a, SUM) + " + " + wrap(b, SUM), SUM);
            case SUB -> new Piece(wrap(a, SUM) + " - " + wrap(b, PRODUCT), SUM);
            case NEG -> new Piece("-" + wrap(a, PRODUCT), SUM);
            case MUL ->
                new Piece(
                        wrap(a, PRODUCT)
                                + (!latex
                                        ? "*"
                                        : Character.isDigit(wrap(b, PRODUCT).charAt(0)) ? " \\cdot " : " \\, ")
                                + wrap(b, PRODUCT),
                        PRODUCT);
            case DIV ->
                new Piece(
                        latex ? "\\frac{" + a.text + "}{" + b.text + "}" : wrap(a, PRODUCT) + "/" + wrap(b, POWER),
                        PRODUCT);
            case POW -> new Piece(wrap(a, ATOM) + "^" + (latex ? "{" + b.text + "}" : wrap(b, ATOM)), POWER);
            case LESS -> new Piece(wrap(a, SUM) + (latex ? " \\lt " : " < ") + wrap(b, SUM), COMPARISON);
            case AT_MOST -> new Piece(wrap(a, SUM) + (latex ? " \\le " : " <= ") + wrap(b, SUM), COMPARISON);
            case EQUAL -> new Piece(wrap(a, SUM) + (latex ? " = " : " == ") + wrap(b, SUM), COMPARISON);
            default -> call(node.op, parts);
        };
    }

    private Piece call(Op op, List<Piece> parts) {
        String list = parts.stream().map(Piece::text).collect(Collectors.joining(", "));
        if (!latex) return new Piece(op.label() + "(" + list + ")", ATOM);
        return switch (op) {
            case IF ->
                new Piece(
                        "\\begin{cases}" + parts.get(1).text + " & " + parts.get(0).text + " \\\\ " + parts.get(2).text
                                + " & \\text{otherwise}\\end{cases}",
                        SUM);
            case SQRT -> new Piece("\\sqrt{" + list + "}", ATOM);
            case ABS -> new Piece("\\left|" + list + "\\right|", ATOM);
            case EXP -> new Piece("e^{" + list + "}", POWER);
            default -> new Piece("\\operatorname{" + op.label() + "}\\left(" + list + "\\right)", ATOM);
        };
    }

    private Piece number(Node node) {
        if (!node.isPlain()) return new Piece(node.equals(Node.E) ? "e" : latex ? "\\pi " : "pi", ATOM);
        String text = Text.number(node.value, latex ? 6 : 15);
        if (latex && text.contains("e"))
            return new Piece(text.replaceAll("e(.*)", " \\\\cdot 10^{$1}"), node.value < 0 ? SUM : PRODUCT);
        return new Piece(text, node.value < 0 ? SUM : ATOM);
    }

    private String wrap(Piece piece, int least) {
        return piece.binding >= least
                ? piece.text
                : latex ? "\\left(" + piece.text + "\\right)" : "(" + piece.text + ")";
    }
}
