package eddy.expr.internal;

import java.util.List;
import java.util.function.Function;

/**
 * The rules of differentiation. A root has no derivative at zero; for Newton's method it gets a finite one there, so that a term
 * such as |u| u can start from rest.
 */
record Derivative(Function<Symbol, Node> ofSymbol, boolean forNewton) {
    Node of(Node root) {
        return root.fold(this::rule);
    }

    private Node rule(Node f, List<Node> d) {
        Symbol symbol = f.symbol();
        if (symbol != null) return ofSymbol.apply(symbol);
        if (d.stream().allMatch(Node::isZero)) return Node.ZERO;
        Node a = f.args[0];
        Node b = f.args[Math.min(1, d.size() - 1)];
        Node da = d.get(0);
        Node db = d.get(Math.min(1, d.size() - 1));
        return switch (f.op) {
            case NUMBER, SYMBOL, LESS, AT_MOST, EQUAL, SIGN, FLOOR -> Node.ZERO;
            case ADD -> da.plus(db);
            case SUB -> da.minus(db);
            case MUL -> da.times(b).plus(a.times(db));
            case DIV -> da.over(b).minus(a.times(db).over(square(b)));
            case POW ->
                b.times((b.isConstant() && (b.value >= 1 || b.value < 0) ? a : nonzero(a)).pow(b.minus(Node.ONE)))
                        .times(da)
                        .plus(f.times(Node.of(Op.LOG, a)).times(db));
            case NEG -> da.negated();
            case IF -> Node.of(Op.IF, a, db, d.get(2));
            case SIN -> da.times(Node.of(Op.COS, a));
            case COS -> da.times(Node.of(Op.SIN, a)).negated();
            case TAN -> da.times(Node.ONE.plus(square(f)));
            case ASIN -> da.over(Node.of(Op.SQRT, Node.ONE.minus(square(a))));
            case ACOS -> da.over(Node.of(Op.SQRT, Node.ONE.minus(square(a)))).negated();
            case ATAN -> da.over(Node.ONE.plus(square(a)));
            case SINH -> da.times(Node.of(Op.COSH, a));
            case COSH -> da.times(Node.of(Op.SINH, a));
            case TANH -> da.times(Node.ONE.minus(square(f)));
            case EXP -> da.times(f);
            case LOG -> da.over(a);
            case SQRT -> da.over(nonzero(f).times(2));
            case ABS -> da.times(Node.of(Op.SIGN, a));
            case ERF -> da.times(gaussian(a));
            case ERFC -> da.times(gaussian(a)).negated();
            case MIN -> Node.of(Op.IF, Node.of(Op.AT_MOST, a, b), da, db);
            case MAX -> Node.of(Op.IF, Node.of(Op.AT_MOST, b, a), da, db);
            case BESSELJ, BESSELY ->
                db.times(order(f.op, f, -1).minus(order(f.op, f, 1))).times(0.5);
            case BESSELI -> db.times(order(f.op, f, -1).plus(order(f.op, f, 1))).times(0.5);
            case BESSELK -> db.times(order(f.op, f, -1).plus(order(f.op, f, 1))).times(-0.5);
            case KELVINBER ->
                db.times(rise(Op.KELVINBER, f).plus(rise(Op.KELVINBEI, f))).times(Math.sqrt(0.125));
            case KELVINBEI ->
                db.times(rise(Op.KELVINBEI, f).minus(rise(Op.KELVINBER, f))).times(Math.sqrt(0.125));
            case ATAN2 -> b.times(da).minus(a.times(db)).over(square(a).plus(square(b)));
        };
    }

    private Node nonzero(Node a) {
        return forNewton ? Node.of(Op.IF, a, a, Node.ONE) : a;
    }

    /** A Bessel function with the argument of f, and its order changed. */
    private static Node order(Op function, Node f, int change) {
        return Node.of(function, f.args[0].plus(Node.of(change)), f.args[1]);
    }

    private static Node rise(Op function, Node f) {
        return order(function, f, 1).minus(order(function, f, -1));
    }

    private static Node square(Node a) {
        return a.pow(Node.of(2));
    }

    private static Node gaussian(Node a) {
        return Node.of(2)
                .over(Node.of(Op.SQRT, Node.PI))
                .times(Node.of(Op.EXP, square(a).negated()));
    }
}
