package eddy.expr.internal;

import java.util.Locale;
import org.hipparchus.special.Erf;

/** The operations of an expression. Truth is 1 and falsehood 0. */
public enum Op {
    NUMBER(0),
    SYMBOL(0),
    ADD(2),
    SUB(2),
    MUL(2),
    DIV(2),
    POW(2),
    NEG(1),
    LESS(2),
    AT_MOST(2),
    EQUAL(2),
    IF(3),
    // From here on, functions that a formula calls by their name in lower case.
    SIN(1),
    COS(1),
    TAN(1),
    ASIN(1),
    ACOS(1),
    ATAN(1),
    SINH(1),
    COSH(1),
    TANH(1),
    EXP(1),
    LOG(1),
    SQRT(1),
    ABS(1),
    SIGN(1),
    FLOOR(1),
    ERF(1),
    ERFC(1),
    // These take a whole order first.
    BESSELJ(2),
    BESSELY(2),
    BESSELI(2),
    BESSELK(2),
    KELVINBER(2),
    KELVINBEI(2),
    MIN(2),
    MAX(2),
    ATAN2(2);

    final int arity;

    Op(int arity) {
        this.arity = arity;
    }

    String label() {
        return name().toLowerCase(Locale.ROOT);
    }

    double apply(double a, double b, double c) {
        return switch (this) {
            case NUMBER, SYMBOL -> a;
            case ADD -> a + b;
            case SUB -> a - b;
            case MUL -> a * b;
            case DIV -> a / b;
            case POW -> Math.pow(a, b);
            case NEG -> -a;
            case LESS -> truth(a < b, a, b);
            case AT_MOST -> truth(a <= b, a, b);
            case EQUAL -> truth(a == b, a, b);
            case IF -> Double.isNaN(a) ? a : a != 0 ? b : c;
            case SIN -> Math.sin(a);
            case COS -> Math.cos(a);
            case TAN -> Math.tan(a);
            case ASIN -> Math.asin(a);
            case ACOS -> Math.acos(a);
            case ATAN -> Math.atan(a);
            case SINH -> Math.sinh(a);
            case COSH -> Math.cosh(a);
            case TANH -> Math.tanh(a);
            case EXP -> Math.exp(a);
            case LOG -> Math.log(a);
            case SQRT -> Math.sqrt(a);
            case ABS -> Math.abs(a);
            case SIGN -> Math.signum(a);
            case FLOOR -> Math.floor(a);
            case ERF -> Double.isNaN(a) ? a : Erf.erf(a);
            case ERFC -> Double.isNaN(a) ? a : Erf.erfc(a);
            case BESSELJ, BESSELY, BESSELI, BESSELK, KELVINBER, KELVINBEI -> Bessel.of(this, a, b);
            case MIN -> Math.min(a, b);
            case MAX -> Math.max(a, b);
            case ATAN2 -> Math.atan2(a, b);
        };
    }

    /** A comparison with NaN is NaN, so that a conditional cannot hide it. */
    private static double truth(boolean holds, double a, double b) {
        return holds ? 1 : Double.isNaN(a) || Double.isNaN(b) ? Double.NaN : 0;
    }
}
