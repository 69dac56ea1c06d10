package eddy.expr.internal;

import eddy.expr.Formula;

/** A Java function inside a formula. Its derivatives are {@link Differences}. */
public record Lambda(Formula.Function4 function, int axes) implements Symbol {
    /** Whether the function takes x, y, z or t, counted from 0. */
    public boolean takes(int axis) {
        return (axes >> axis & 1) == 1;
    }

    @Override
    public Node derivative(int axis) {
        if (!takes(axis)) return Node.ZERO;
        return Node.of(new Lambda(Differences.of(function, axis), axes));
    }

    @Override
    public double value(double x, double y, double z, double t) {
        return function.at(x, y, z, t);
    }

    @Override
    public String label() {
        return "f";
    }
}
