package eddy.expr;

import static eddy.Refusals.assertRefused;
import static eddy.expr.Formulas.formula;
import static org.junit.jupiter.api.Assertions.assertEquals;

import eddy.expr.internal.PointSampler;
import java.util.List;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class PointSamplerTest {
    @Property(tries = 5, seed = "9")
    void agreesWithTheFormula(@ForAll long seed) {
        double[] points = new SplittableRandom(seed)
                .ints(3 * 700, 1, 9)
                .mapToDouble(i -> i / 8.0)
                .toArray();
        Formula inTime = formula((x, y, z, t) -> x * t + y), still = formula((x, y) -> x - y * y);
        for (Formula f : List.of(
                formula("sin(pi*y*t) * exp(-x*t^2) + cos(t) * log(z)"),
                formula("cos(t*(x + y + z)) + (x + t)^1.5 / sqrt(y*t + z)"),
                formula("exp(t*a) + sin(b)").with("a", still).with("b", inTime),
                formula("exp(t*y + y)"),
                formula("sin(x)"),
                formula(2))) {
            PointSampler sampler = new PointSampler(f.nodes(), points);
            for (double t : new double[] {0.3, 0.7}) {
                double[] values = sampler.at(t)[0];
                for (int i = 0; i < values.length; i++)
                    assertEquals(
                            f.at(points[3 * i], points[3 * i + 1], points[3 * i + 2], t),
                            values[i],
                            1e-13,
                            f.toString());
            }
        }
    }

    @Test
    void namesThePlaceOfAValueThatIsNotFinite() {
        assertRefused(
                "at (0, 2", () -> new PointSampler(formula("log(x*t)").nodes(), new double[] {1, 1, 0, 0, 2, 0}).at(1));
    }
}
