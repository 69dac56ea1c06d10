package eddy.expr;

import static eddy.Refusals.assertRefused;
import static eddy.expr.Formulas.curl;
import static eddy.expr.Formulas.div;
import static eddy.expr.Formulas.dot;
import static eddy.expr.Formulas.dt;
import static eddy.expr.Formulas.dx;
import static eddy.expr.Formulas.dy;
import static eddy.expr.Formulas.formula;
import static eddy.expr.Formulas.grad;
import static eddy.expr.Formulas.laplacian;
import static eddy.expr.Formulas.vector;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import eddy.core.EddyException;
import eddy.core.Vector;
import java.util.List;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FormulaTest {
    private static final String[] FUNCTIONS = "sin cos tanh atan erf erfc".split(" ");

    private static String random(SplittableRandom r, int depth) {
        if (depth == 0) return List.of("x", "y", "z", "t", "0.7", "pi").get(r.nextInt(6));
        String a = random(r, depth - 1);
        String b = random(r, r.nextInt(depth));
        return List.of(
                        "(" + a + " + " + b + ")",
                        "(" + a + " - " + b + ")",
                        "(-" + a + "*" + b + ")",
                        "(" + a + "/(2 + " + b + "^2))",
                        FUNCTIONS[r.nextInt(FUNCTIONS.length)] + "(" + a + ")",
                        "sqrt(1 + " + a + "^2)",
                        "log(3 + sin(" + a + "))",
                        "(2 + cos(" + a + "))^sin(" + b + ")",
                        "atan2(" + a + ", 1 + exp(tanh(" + b + ")))",
                        "asin(sin(" + a + ")/2)")
                .get(r.nextInt(10));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "-x^2;-4",
                "2^-1;0.5",
                "2^3^2;512",
                "x**3;8",
                "2x;4",
                "2x^2;8",
                "x(1 − y);-4",
                "2π;6.283185307179586",
                "PI/pi;1",
                "1.5D-1;0.15",
                "x²;4",
                "1-2-3;-4",
                "12/3/2;2",
                "x < y ? 1 : 2;1",
                "0 < x < 1;0",
                "if(x > 1 && y > 5, 1, 7);7",
                "x < 0 ? sqrt(-x) : y;3",
                "!(x == 2) || y != 3;0",
                "mod(-1, y);2",
                "max(x, y) + min(x, y);5",
                "2e-1;0.2",
                "ln(e);1",
                "hypot(y, 4);5"
            })
    void readsWhatPeopleType(String text, double expected) {
        assertEquals(expected, formula(text).at(2, 3), 1e-14);
    }

    @Property(tries = 150, seed = "1")
    void derivativesAgreeWithDifferences(@ForAll long seed) {
        Formula f = formula(random(new SplittableRandom(seed), 4));
        double h = 1e-6;
        assertEquals(
                (f.at(0.3 + h, 0.5, 0.2, 0.9) - f.at(0.3 - h, 0.5, 0.2, 0.9)) / (2 * h),
                dx(f).at(0.3, 0.5, 0.2, 0.9),
                1e-6);
        assertEquals(
                (f.at(0.3, 0.5, 0.2, 0.9 + h) - f.at(0.3, 0.5, 0.2, 0.9 - h)) / (2 * h),
                dt(f).at(0.3, 0.5, 0.2, 0.9),
                1e-6);
        assertEquals(laplacian(f).at(0.3, 0.5, 0.2), div(grad(f)).at(0.3, 0.5, 0.2), 1e-9);
    }

    @Property(tries = 150, seed = "2")
    void textCanBeParsedAgain(@ForAll long seed) {
        Formula f = dy(formula(random(new SplittableRandom(seed), 3)));
        assertEquals(f.at(0.3, 0.5, 0.2, 0.9), formula(f.toString()).at(0.3, 0.5, 0.2, 0.9), 1e-10);
    }

    @Property(tries = 2000, seed = "3")
    void aDamagedFormulaGivesAValueOrAMessage(@ForAll long seed) {
        SplittableRandom r = new SplittableRandom(seed);
        StringBuilder text = new StringBuilder(random(r, 3));
        String noise = "()+-*/^?:<>=!&|,.eπ²\0\"\\ x1";
        for (int k = 0; k < 2; k++) text.setCharAt(r.nextInt(text.length()), noise.charAt(r.nextInt(noise.length())));
        try {
            assertTrue(Double.isFinite(
                    formula(text.substring(0, r.nextInt(text.length() + 1))).at(0.3, 0.5)));
        } catch (EddyException e) {
            assertTrue(e.getMessage().contains("formula"), e.getMessage());
        }
    }

    @Test
    void vectorCalculus() {
        Formula u = vector("x*y", "y*z^2", "sin(x)");
        assertEquals(0, div(curl(u)).at(0.3, 0.4, 0.5), 1e-14);
        assertEquals(
                new Vector(2 * 1 + 1 * 5, 5 * 9, Math.cos(1)),
                dot(grad(u), vector(1, 5, 0)).vectorAt(1, 2, 3));
        assertEquals(2, curl(vector("-y", "x")).at(0, 0));
        assertEquals(
                -Math.sin(0.4), laplacian(formula((x, y) -> Math.sin(x) + y)).at(0.4, 0), 1e-7);
        assertEquals(6, formula("a*x").with("a", 3).at(2));
        assertEquals(
                Math.sin(3),
                formula((x, y) -> Math.sin(x)).with("x", formula("y + 1")).at(0, 2));
    }

    @Test
    void latex() {
        assertEquals(
                "\\frac{\\nu  \\, x^{2}}{\\sqrt{y}}", formula("nu*x^2/sqrt(y)").latex());
    }

    @Test
    void mistakesPointAtTheirColumn() {
        assertRefused("column 5: there is no function \"sinn\"", () -> formula("1 + sinn(x)"));
        assertRefused("column 8: \"xx\" is not x", () -> formula("sin(pi*xx)").at(1));
        assertRefused("column 6: expected ')'", () -> formula("sin(x"));
        assertRefused("two ways", () -> formula("1/2x"));
        assertRefused("Decimals take a point", () -> formula("0,5"));
        assertRefused("nesting", () -> formula("(".repeat(5000) + "x"));
        assertRefused("chains more than", () -> formula("x" + "+y*x+z".repeat(5000)));
        assertRefused("is NaN at (-1, 0)", () -> formula("sqrt(x) > 0 ? 1 : 0").at(-1));
        assertRefused("Cannot add a scalar and a vector", () -> formula("x").plus(vector(1, 2)));
    }
}
