package eddy.expr;

import static eddy.Refusals.assertRefused;
import static eddy.expr.Formulas.dt;
import static eddy.expr.Formulas.dx;
import static eddy.expr.Formulas.formula;
import static eddy.expr.Formulas.laplacian;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

/** Bessel's functions, and Java functions as formulas. */
class SpecialFunctionTest {
    /** From the tables of Abramowitz and Stegun, chapter 9. */
    @Test
    void besselFunctionsHaveTheirTabulatedValues() {
        assertEquals(0.765197686557967, formula("besselj(0, x)").at(1), 1e-14);
        assertEquals(0, formula("besselj(0, x)").at(2.4048255577), 1e-10);
        assertEquals(0.0434727462, formula("besselj(1, x)").at(10), 1e-10);
        assertEquals(0.0882569642, formula("bessely(0, x)").at(1), 1e-10);
        assertEquals(1.2660658778, formula("besseli(0, x)").at(1), 1e-10);
        assertEquals(0.6019072302, formula("besselk(1, x)").at(1), 1e-10);
        assertEquals(-6.23008248, formula("kelvinber(0, x)").at(5), 1e-8);
        assertEquals(0.11603438, formula("kelvinbei(0, x)").at(5), 1e-8);
        assertRefused("whole order", () -> formula("besselj(x, 0)").at(0.5));
    }

    @Property(tries = 200, seed = "1")
    void besselFunctionsKeepTheirWronskians(
            @ForAll @IntRange(min = -3, max = 28) int n, @ForAll @DoubleRange(min = -4, max = 2.5) double decade) {
        double x = Math.pow(10, decade);
        Formula j = formula("besselj(n, x)").with("n", n),
                y = formula("bessely(n, x)").with("n", n);
        Formula i = formula("besseli(n, x)").with("n", n),
                k = formula("besselk(n, x)").with("n", n);
        assertEquals(2 / Math.PI, x * j.times(dx(y)).minus(y.times(dx(j))).at(x), 1e-9);
        assertEquals(1, x * k.times(dx(i)).minus(i.times(dx(k))).at(x), 1e-9);
        Formula ber = formula("kelvinber(0, x)"), bei = formula("kelvinbei(0, x)");
        assertEquals(ber.at(x), dx(dx(bei)).plus(dx(bei).over(x)).at(x), 1e-11 * Math.hypot(ber.at(x), bei.at(x)));
    }

    @Property(tries = 300, seed = "2")
    void aJavaFunctionsDerivativesDoNotDependOnItsUnits(
            @ForAll @IntRange(min = -18, max = 16) int halfDecades,
            @ForAll @IntRange(min = 0, max = 100) int hundredths,
            @ForAll boolean far) {
        double length = Math.pow(10, halfDecades / 2.0), origin = far ? 1e4 * length : 0, s = hundredths / 100.0;
        for (String text : List.of(
                "sin(2*pi*x)",
                "300 + exp(-10*(x - 0.5)^2)",
                "1 - cos(x)",
                "x*(1 - x)",
                "sqrt(x + 0.1)",
                "(300 + x^3) - 299",
                "7")) {
            Formula unit = formula(text);
            Formula scaled = formula((double x) -> unit.value(0, (x - origin) / length, 0, 0, 0));
            if (text.startsWith("sqrt")) scaled = formula((double x) -> Math.sqrt((x - origin) / length + 0.1));
            double place = origin + s * length;
            assertEquals(dx(unit).at(s), dx(scaled).at(place) * length, 1e-6, text);
            assertEquals(laplacian(unit).at(s), laplacian(scaled).at(place) * length * length, 1e-3, text);
        }
        Formula pulse = formula((x, y, z, t) -> x * Math.sin(t / length));
        assertEquals(Math.cos(s), dx(dt(pulse)).at(2, 0, 0, s * length) * length, 1e-6);
    }

    @Test
    void aKinkNearbyDoesNotSpoilADerivative() {
        Formula ramp = formula((double x) -> Math.max(0, x - 2e-6) * 1e6);
        assertEquals(0, dx(ramp).at(1e-6), 1e-9);
        assertEquals(1e6, dx(ramp).at(3e-6), 1e-3);
    }
}
