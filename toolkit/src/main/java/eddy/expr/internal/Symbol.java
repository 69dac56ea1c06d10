package eddy.expr.internal;

/** A leaf of an expression: a coordinate, a parameter, a Java function, a field, a trial or a test function. */
public interface Symbol {
    /** The derivative along x, y, z or t, counted from 0. */
    Node derivative(int axis);

    /** The value at a point; throws if the symbol has none outside an integral. */
    double value(double x, double y, double z, double t);

    /** The name in plain text. */
    String label();

    /** The name in LaTeX. */
    default String latex() {
        return Printer.latexName(label());
    }

    /** The dimension of the mesh that it lives on, or 0. */
    default int dimension() {
        return 0;
    }
}
