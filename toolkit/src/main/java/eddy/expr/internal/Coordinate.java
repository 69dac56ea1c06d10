package eddy.expr.internal;

import java.util.Locale;

/** The independent variables. */
public enum Coordinate implements Symbol {
    X,
    Y,
    Z,
    T;

    @Override
    public Node derivative(int axis) {
        return axis == ordinal() ? Node.ONE : Node.ZERO;
    }

    @Override
    public double value(double x, double y, double z, double t) {
        return this == X ? x : this == Y ? y : this == Z ? z : t;
    }

    @Override
    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }
}
