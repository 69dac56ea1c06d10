package eddy.expr.internal;

import eddy.core.EddyException;
import eddy.core.internal.Text;
import org.hipparchus.complex.Complex;

/**
 * Bessel's and Kelvin's functions of whole order; Hipparchus has only J of a real argument. Each is a power series or an
 * integral of a smooth periodic or fast-decaying function, for which the trapezoidal rule converges exponentially.
 */
final class Bessel {
    private static final int HIGHEST_ORDER = 30;
    /** The work grows with the argument, so a larger one is refused. */
    private static final double LARGEST_ARGUMENT = 1e5;
    /** A term of e to minus this power is lost in a sum of size 1. */
    private static final double NEGLIGIBLE = 40;

    private Bessel() {}

    static double of(Op function, double order, double x) {
        if (Double.isNaN(order + x)) return Double.NaN;
        if (order != Math.rint(order) || Math.abs(order) > HIGHEST_ORDER || Math.abs(x) > LARGEST_ARGUMENT)
            throw new EddyException(function.label() + "(n, x) takes a whole order n up to " + HIGHEST_ORDER
                    + " and then an argument up to " + Text.number(LARGEST_ARGUMENT) + ", not " + Text.number(order)
                    + " and " + Text.number(x) + ".");
        int n = (int) Math.abs(order);
        double sign = order < 0 && n % 2 == 1 ? -1 : 1;
        return switch (function) {
            case BESSELJ -> sign * first(n, new Complex(x)).getReal();
            case BESSELY -> sign * second(n, x);
            // I_n(x) = i^-n J_n(i x).
            case BESSELI -> {
                Complex turned = first(n, new Complex(0, x));
                yield (n % 4 < 2 ? 1 : -1) * (n % 2 == 0 ? turned.getReal() : turned.getImaginary());
            }
            case BESSELK -> modifiedSecond(n, x);
            // ber_n(x) + i bei_n(x) = J_n(x e^(3πi/4)).
            default -> {
                Complex value = first(n, new Complex(-x * Math.sqrt(0.5), x * Math.sqrt(0.5)));
                yield sign * (function == Op.KELVINBER ? value.getReal() : value.getImaginary());
            }
        };
    }

    /** J_n(z): the series while it loses few digits, else the mean of exp(i z sin τ - i n τ) over a turn. */
    private static Complex first(int n, Complex z) {
        if (z.norm() < 4 + 0.8 * n) {
            Complex term = Complex.ONE;
            for (int k = 1; k <= n; k++) term = term.multiply(z).divide(2.0 * k);
            Complex sum = term;
            for (int k = 1; term.norm() > 1e-17 * sum.norm(); k++) {
                term = term.multiply(z).multiply(z).divide(-4.0 * k * (k + n));
                sum = sum.add(term);
            }
            return sum;
        }
        // The rule's error is J of the order points - n, which is negligible well beyond |z|.
        int points = (int) (1.5 * z.norm() + 2 * n + NEGLIGIBLE);
        double real = 0, imaginary = 0;
        for (int k = 0; k < points; k++) {
            double angle = 2 * Math.PI * k / points, sine = Math.sin(angle);
            double size = Math.exp(-z.getImaginary() * sine), phase = z.getReal() * sine - n * angle;
            real += size * Math.cos(phase);
            imaginary += size * Math.sin(phase);
        }
        return new Complex(real / points, imaginary / points);
    }

    /** Y_n(x), from Y_0 and Y_1 by the recurrence, which is stable upwards. */
    private static double second(int n, double x) {
        if (!(x > 0)) return x == 0 ? Double.NEGATIVE_INFINITY : Double.NaN;
        double below = 0, value = 0;
        // Hankel's integral along the path of steepest descent w = t + i φ, with cos φ = -tanh t.
        double step = step(x);
        int steps = (int) (reach(x) / step);
        for (int k = -steps; k <= steps; k++) {
            double t = k * step, sech = 1 / Math.cosh(t), turn = 2 * Math.atan(Math.exp(t));
            double weight = -step / Math.PI * Math.exp(-x * Math.sinh(t) * Math.tanh(t));
            below += weight * (Math.cos(x) - sech * Math.sin(x));
            value += weight * Math.exp(-t) * (Math.cos(x - turn) - sech * Math.sin(x - turn));
        }
        for (int k = 1; k < n; k++) {
            double above = 2 * k / x * value - below;
            below = value;
            value = above;
        }
        return n == 0 ? below : value;
    }

    /** K_n(x) = ∫ exp(-x cosh t) cosh(n t) dt over t > 0, for the orders 0 and 1, and then by the recurrence. */
    private static double modifiedSecond(int n, double x) {
        if (!(x > 0)) return x == 0 ? Double.POSITIVE_INFINITY : Double.NaN;
        double below = 0, value = 0;
        double step = step(x);
        for (int k = (int) (reach(x) / step); k >= 0; k--) {
            double cosh = Math.cosh(k * step), weight = (k == 0 ? 0.5 : 1) * step * Math.exp(-x * cosh);
            below += weight;
            value += weight * cosh;
        }
        for (int k = 1; k < n; k++) {
            double above = 2 * k / x * value + below;
            below = value;
            value = above;
        }
        return n == 0 ? below : value;
    }

    /** Both integrands are bells of the width 1/√x, or about 1 for a small x. */
    private static double step(double x) {
        return 0.4 / Math.sqrt(x + 8);
    }

    /** The t beyond which x (cosh t - 1) is negligible. */
    private static double reach(double x) {
        double cosh = 1 + NEGLIGIBLE / x;
        return Math.log(cosh + Math.sqrt(cosh - 1) * Math.sqrt(cosh + 1));
    }
}
