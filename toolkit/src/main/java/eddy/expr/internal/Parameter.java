package eddy.expr.internal;

import eddy.core.EddyException;

/** A name that waits for its value. It remembers where it stood, in case it is a typo. */
public record Parameter(String label, String source, int column) implements Symbol {
    @Override
    public Node derivative(int axis) {
        return Node.ZERO;
    }

    @Override
    public double value(double x, double y, double z, double t) {
        throw unbound();
    }

    EddyException unbound() {
        return Parser.error(
                source,
                column,
                "\"" + label + "\" is not x, y, z, t, pi or e. If it is a parameter, give it a value: .with(\"" + label
                        + "\", 1.0)");
    }
}
