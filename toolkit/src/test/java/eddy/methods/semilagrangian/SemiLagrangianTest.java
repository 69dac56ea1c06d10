package eddy.methods.semilagrangian;

import static eddy.Refusals.assertRefused;
import static eddy.expr.Formulas.formula;
import static eddy.expr.Formulas.vector;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import eddy.expr.Formula;
import eddy.fem.Field;
import eddy.fem.Space;
import eddy.flow.Transport;
import eddy.mesh.Domain;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

@Tag("slow")
@net.jqwik.api.Tag("slow")
class SemiLagrangianTest {
    private static final Formula SINE = formula("sin(2*pi*(x - t))");
    private static final Transport RING =
            Transport.on(Domain.interval(0, 1).periodic()).carriedBy(formula(1)).initial(SINE);

    @ParameterizedTest
    @CsvSource({"0, 2.067e-3", "1, 8.02e-1", "2, 5.53e-3", "3, 2.64e-3"})
    void reproducesTable2(int massRowOrder, double published) {
        SemiLagrangian method = massRowOrder == 0
                ? SemiLagrangian.degree(4)
                : SemiLagrangian.degree(4).massRow().timeOrder(massRowOrder);
        double dt = method.timeStep(RING, 5);
        NodalNorms norms = method.norms(RING.using(method).resolution(5).until(dt * Math.floor(10 / dt)), SINE);
        assertEquals(1, norms.summed() / published, 0.01);
        assertEquals(0, norms.mass(), 1e-12);
    }

    /** Euler's rule has one stage, so the two readings agree; with more, the conservative one is the more accurate. */
    @ParameterizedTest
    @CsvSource({"1, 0.999999, 1.000001", "2, 0.5, 0.9", "3, 0.5, 0.9"})
    void conservativeFluxesChangeTheEarlierStages(int order, double least, double most) {
        SemiLagrangian plain = SemiLagrangian.degree(4).massRow().timeOrder(order);
        double[] errors = Stream.of(plain.conservativeFluxes(), plain)
                .mapToDouble(m ->
                        m.norms(RING.using(m).resolution(5).until(10), SINE).summed())
                .toArray();
        double ratio = errors[0] / errors[1];
        assertTrue(least < ratio && ratio < most, "ratio " + ratio);
    }

    /** A steady wind keeps each element's factors; one that changes, however little, is met by corrections. */
    @Test
    void correctionsGiveWhatFactorsDo() {
        Transport still = Transport.on(Domain.unitSquare().periodic()).initial(formula("sin(2*pi*x) * cos(2*pi*y)"));
        List<double[]> ends = Stream.of("1", "1 + 1e-20*t")
                .map(drift -> still.carriedBy(vector(drift + " + sin(2*pi*y)/2", "cos(2*pi*x)/2"))
                        .using(SemiLagrangian.degree(6))
                        .resolution(3)
                        .timeStep(1e-3)
                        .until(0.05)
                        .scalar()
                        .values())
                .toList();
        assertArrayEquals(ends.get(0), ends.get(1), 1e-11);
    }

    static Stream<SemiLagrangian> variants() {
        SemiLagrangian cubic = SemiLagrangian.degree(3).timeOrder(3);
        return Stream.of(
                cubic, cubic.massRow(), cubic.backtracking(), cubic.timeOrder(2).massRow(), cubic.timeOrder(1));
    }

    @ParameterizedTest
    @MethodSource("variants")
    void eachVariantConvergesInACompressibleWind(SemiLagrangian method) {
        Formula exact = formula("sin(2*x + t) * cos(2*y - t)");
        Transport steady = Transport.on(Domain.rectangle(0, 0, 1.4, 1))
                .carriedBy(vector("1 + x*y", "sin(3*x) - y"))
                .manufactured(exact);
        for (Transport problem : List.of(steady, steady.conservative().carriedBy(vector("cos(4*t) + x*y", "-y")))) {
            double[] errors = IntStream.of(5, 10)
                    .mapToDouble(n -> problem.using(method)
                            .resolution(n)
                            .until(0.1)
                            .scalar()
                            .errors(exact)
                            .get("L2"))
                    .toArray();
            assertTrue(Math.log(errors[0] / errors[1]) / Math.log(2) > method.order() - 0.3, Arrays.toString(errors));
        }
    }

    @Property(tries = 20, seed = "1")
    void aPolynomialOfItsDegreeIsCarriedExactly(
            @ForAll @IntRange(min = 1, max = 6) int degree,
            @ForAll @DoubleRange(min = -2, max = 2) double a,
            @ForAll @DoubleRange(min = -2, max = 2) double b) {
        Formula exact = formula("((x - a*t) * (y - b*t))^p + x - a*t")
                .with("a", a)
                .with("b", b)
                .with("p", degree);
        Transport problem = Transport.on(Domain.rectangle(-0.7, 0, 0.6, 1))
                .carriedBy(vector(a, b))
                .initial(exact)
                .value(exact);
        assertEquals(
                0,
                problem.using(SemiLagrangian.degree(degree))
                        .resolution(2)
                        .until(0.05)
                        .scalar()
                        .errors(exact)
                        .get("Linf"),
                1e-11);
    }

    @Test
    void theHighestDegreeGivesAField() {
        assertEquals(
                0,
                RING.using(SemiLagrangian.degree(28))
                        .resolution(1)
                        .until(0.01)
                        .scalar()
                        .errors(SINE)
                        .get("L2"),
                1e-12);
    }

    @Test
    void aComputedVelocityCarriesAsItsFormulaDoes() {
        Formula wind = vector("y*(1 - y)", "0.2*x");
        Field computed =
                Space.lagrange(Domain.unitSquare().triangles(2), 2).vector().interpolate(wind);
        Transport problem =
                Transport.on(Domain.unitSquare()).initial(formula("x*y")).value(formula("x*y"));
        SemiLagrangian method = SemiLagrangian.degree(3).backtracking();
        Field expected =
                problem.carriedBy(wind).using(method).resolution(2).until(0.2).scalar();
        assertArrayEquals(
                expected.values(),
                problem.carriedBy(computed)
                        .using(method)
                        .resolution(2)
                        .until(0.2)
                        .scalar()
                        .values(),
                1e-12);
    }

    @Test
    void aStepPastTheLimitIsRefusedWithTheLimit() {
        SemiLagrangian linear = SemiLagrangian.degree(1).nodes(0.25, 0.75);
        assertRefused(
                "limit of 0.025",
                () -> RING.using(linear).resolution(10).timeStep(0.026).until(1));
        assertEquals(
                20,
                RING.using(linear.courantLimit(1.5))
                        .resolution(10)
                        .timeStep(0.03)
                        .until(0.6)
                        .steps());
        assertRefused(
                "limit of 0.00125",
                () -> RING.carriedBy(formula(0))
                        .diffusivity(0.25)
                        .using(linear.samples(9))
                        .resolution(10)
                        .timeStep(0.002)
                        .until(1));
        assertRefused(
                "At t = 1.26",
                () -> RING.carriedBy(formula("t"))
                        .using(linear)
                        .resolution(10)
                        .timeStep(0.02)
                        .until(2));
        assertTrue(RING.carriedBy(formula("t^3"))
                        .using(linear)
                        .resolution(4)
                        .until(3)
                        .steps()
                > 0);
    }

    @Test
    void refusesBadSettings() {
        assertRefused("0 to 28", () -> SemiLagrangian.degree(29));
        assertRefused("3 nodes", () -> SemiLagrangian.degree(2).nodes(0.1, 0.1, 0.9));
        assertRefused("1, 2 or 3", () -> SemiLagrangian.degree(2).timeOrder(4));
        assertRefused("laxFriedrichs(3)", () -> RING.using(SemiLagrangian.degree(0)));
        assertRefused(
                "These can: StreamlineUpwind2",
                () -> RING.diffusivity(1).using(SemiLagrangian.degree(2).massRow()));
    }
}
