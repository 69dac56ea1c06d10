package eddy.particles;

import eddy.core.internal.Require;
import eddy.expr.Formula;
import eddy.expr.Formulas;
import eddy.particles.internal.Support;
import eddy.plot.Curve;
import java.util.function.DoubleUnaryOperator;

/** A radial weight W(q), with q = r/h, that vanishes from its support on. An SPH kernel is W(q)/h², and integrates to 1. */
public final class Kernel {
    private final String name;
    private final double support;
    private final DoubleUnaryOperator value, slope;

    private Kernel(String name, double support, DoubleUnaryOperator value, DoubleUnaryOperator slope) {
        this.name = name;
        this.support = Require.positive("kernel's support", support);
        this.value = value;
        this.slope = slope;
    }

    /** A kernel of your own, as a formula in which x stands for q. */
    public static Kernel of(String name, double support, String formula) {
        Formula w = Formulas.formula(formula), slope = Formulas.dx(w);
        return new Kernel(name, support, q -> w.at(q), q -> slope.at(q));
    }

    /** The quintic spline, of second order, with support 3. */
    public static Kernel quintic() {
        double c = 7 / (478 * Math.PI);
        return new Kernel("quintic", 3, q -> c * spline(q, 5), q -> -5 * c * spline(q, 4));
    }

    private static double spline(double q, int power) {
        return Math.pow(3 - q, power)
                - 6 * Math.pow(Math.max(0, 2 - q), power)
                + 15 * Math.pow(Math.max(0, 1 - q), power);
    }

    /** Wendland's C2 kernel, of second order, with support 2. */
    public static Kernel wendland() {
        return of("Wendland", 2, "7/(4*pi) * (1 - x/2)^4 * (1 + 2*x)");
    }

    /** G4, the Gaussian of fourth order, (2 - q²) exp(-q²)/π, cut at q = 4. */
    public static Kernel gaussian4() {
        return of("G4", 4, "(2 - x^2) * exp(-x^2) / pi");
    }

    /** Huang and Sheu's (2012) MPS weight, with support 1. With h of two spacings it gives the compact nine-point Laplacian. */
    public static Kernel quartic() {
        return of("quartic", 1, "1.2511552061 - 7.5207937096*x^2 + 10.0369665949*x^3 - 3.7673280913*x^4");
    }

    /** The same kernel, cut at another q. */
    public Kernel cutAt(double q) {
        return new Kernel(name, q, value, slope);
    }

    /** The q from which it is zero. */
    public double support() {
        return support;
    }

    /** W(q). */
    public double value(double q) {
        return q * Support.RIM < support ? value.applyAsDouble(q) : 0;
    }

    /** dW/dq. */
    public double slope(double q) {
        return q * Support.RIM < support ? slope.applyAsDouble(q) : 0;
    }

    /** W against q. */
    public Curve curve() {
        return Curve.of(this::value, 0, support, 200).labelled("r/h", name);
    }

    @Override
    public String toString() {
        return name;
    }
}
