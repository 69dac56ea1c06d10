package eddy.expr;

import eddy.core.EddyException;
import eddy.expr.internal.Node;

/** Whatever can stand in a formula: a formula, a computed field, a trial or a test function. */
public interface Expression {
    /** This as a formula. */
    Formula formula();

    /** The sum. */
    default Formula plus(Expression other) {
        return formula().zip(other.formula(), "add", Node::plus);
    }

    /** The sum with a number. */
    default Formula plus(double number) {
        return plus(Formulas.formula(number));
    }

    /** The difference. */
    default Formula minus(Expression other) {
        return formula().zip(other.formula(), "subtract", Node::minus);
    }

    /** The difference from a number. */
    default Formula minus(double number) {
        return plus(-number);
    }

    /** The product with a scalar, or that of a tensor with a vector or a tensor. */
    default Formula times(Expression other) {
        Formula a = formula();
        Formula b = other.formula();
        if (a.rank() == 0) return b.map(n -> a.node(0).times(n));
        if (b.rank() == 0) return a.map(n -> n.times(b.node(0)));
        if (a.rank() == 1 && b.rank() == 1)
            throw new EddyException("Two vectors have no plain product. Use dot(a, b) or outer(a, b).");
        return Formulas.dot(a, b);
    }

    /** A multiple. */
    default Formula times(double factor) {
        return formula().map(n -> n.times(factor));
    }

    /** The quotient by a scalar. */
    default Formula over(Expression divisor) {
        Node scalar = divisor.formula().scalar("A divisor");
        return formula().map(n -> n.over(scalar));
    }

    /** The quotient by a number. */
    default Formula over(double divisor) {
        return over(Formulas.formula(divisor));
    }

    /** A scalar's power. */
    default Formula pow(double exponent) {
        return Formula.of(formula().scalar("The base of a power").pow(Node.of(exponent)));
    }
}
