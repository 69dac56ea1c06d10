package eddy.fem;

import eddy.expr.internal.Node;
import eddy.expr.internal.Symbol;
import java.util.function.ToIntFunction;

/** Estimates the polynomial degree of an expression. What is no polynomial counts as two more than its argument. */
final class Degree {
    private Degree() {}

    static int of(Node node, ToIntFunction<Symbol> ofSymbol) {
        return node.<Integer>fold((n, parts) -> {
            Symbol symbol = n.symbol();
            if (symbol != null) return ofSymbol.applyAsInt(symbol);
            int highest = parts.stream().mapToInt(d -> d).max().orElse(0);
            if (highest == 0) return 0;
            Node last = n.arguments().get(parts.size() - 1);
            return Math.min(
                    99,
                    switch (n.op()) {
                        case ADD, SUB, NEG, IF, ABS, MIN, MAX -> highest;
                        case MUL, DIV -> parts.get(0) + parts.get(1);
                        case POW ->
                            last.isConstant() && last.value() > 0 && last.value() == Math.rint(last.value())
                                    ? ((int) Math.min(99, last.value())) * highest
                                    : highest + 2;
                        default -> highest + 2;
                    });
        });
    }
}
