package eddy.expr.internal;

import eddy.expr.Formula;

/** A Java function inside a formula. Its derivatives are fourth-order differences. */
public record Lambda(Formula.Function4 function, int axes) implements Symbol {
    private static final double STEP = 5e-4;

    /** Whether the function takes x, y, z or t, counted from 0. */
    public boolean takes(int axis) {
        return (axes >> axis & 1) == 1;
    }

    @Override
    public Node derivative(int axis) {
        if (!takes(axis)) return Node.ZERO;
        return Node.of(new Lambda(
                (x, y, z, t) ->
                        (8 * difference(axis, STEP, x, y, z, t) - difference(axis, 2 * STEP, x, y, z, t)) / (12 * STEP),
                axes));
    }

    private double difference(int axis, double h, double x, double y, double z, double t) {
        double dx = axis == 0 ? h : 0;
        double dy = axis == 1 ? h : 0;
        double dz = axis == 2 ? h : 0;
        double dt = axis == 3 ? h : 0;
        return function.at(x + dx, y + dy, z + dz, t + dt) - function.at(x - dx, y - dy, z - dz, t - dt);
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
