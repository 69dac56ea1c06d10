package eddy.flow;

import eddy.expr.Formula;
import eddy.expr.internal.Coordinate;
import eddy.expr.internal.Node;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** What the formulas of the data tell of their own course in time, where sampling might step over a short event. */
final class Switches {
    /** Functions of t alone at whose zeros something happens: a comparison changes, or a pulse has its middle. */
    final List<Node> signals = new ArrayList<>();
    /**
     * About the time by which every switch has been thrown and every wave has been through a period; 0 if the formulas
     * name none.
     */
    double outlook;

    private final Set<Node> seen = new HashSet<>();

    Switches(List<Datum> data) {
        for (Datum datum : data)
            for (Node node : datum.formula().nodes()) node.fold((Node part, List<Boolean> below) -> visit(part));
    }

    private boolean visit(Node node) {
        List<Node> arguments = node.arguments();
        switch (node.op()) {
            case NUMBER, SYMBOL, ADD, SUB, MUL, NEG, IF -> {}
            case LESS, AT_MOST, EQUAL, MIN, MAX -> add(arguments.get(0).minus(arguments.get(1)), true, 0);
            case DIV -> add(arguments.get(1), false, 2);
            case POW, ABS, SIGN -> add(arguments.get(0), true, 0);
            case SIN, COS -> add(arguments.get(0), false, 2 * Math.PI);
            default -> add(arguments.get(0), false, 2);
        }
        return true;
    }

    /**
     * Notes an argument of a function.
     *
     * @param always whether its zeros matter even if it is not linear in t
     * @param reach how far the argument must go for the function to show what it does
     */
    private void add(Node argument, boolean always, double reach) {
        if (!Formula.of(argument).dependsOnTime()) return;
        Node slope = argument.derivative(3);
        boolean linear = slope.isConstant() && !slope.isZero();
        if (linear) outlook = Math.max(outlook, reach / Math.abs(slope.value()));
        if (!isOfTimeAlone(argument) || !(linear || always) || !seen.add(argument)) return;
        signals.add(argument);
        if (linear) outlook = Math.max(outlook, -2 * Formula.of(argument).at() / slope.value());
    }

    static boolean isOfTimeAlone(Node node) {
        return node.symbols().stream().allMatch(symbol -> symbol == Coordinate.T);
    }

    /** The largest parts of a formula that hold t and nothing else. */
    static List<Node> factorsInTime(Node node) {
        if (node.isConstant()) return List.of();
        if (isOfTimeAlone(node)) return List.of(node);
        return node.arguments().stream()
                .filter(part -> Formula.of(part).dependsOnTime())
                .flatMap(part -> factorsInTime(part).stream())
                .distinct()
                .toList();
    }
}
