package eddy.flow;

import static eddy.expr.Formulas.formula;
import static eddy.expr.Formulas.vector;
import static org.junit.jupiter.api.Assertions.assertAll;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import eddy.core.internal.DoubleList;
import eddy.expr.Formula;
import eddy.fem.Field;
import eddy.linalg.Vectors;
import eddy.mesh.Domain;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import net.jqwik.api.EdgeCasesMode;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * No listed method's answer may depend on units, on the zero of a temperature or a pressure, or on how the problem
 * lies.
 */
class InvarianceTest {
    private static final double TOLERANCE = 1e-3, END = 0.3;
    private static final int RESOLUTION = 6;

    /**
     * The units of length, time and temperature, the zeros of temperature and pressure, the origin, and a way to lay
     * the square down.
     */
    private record Frame(
            double length, double time, double degree, double zero, double pressure, double origin, Turn turn) {
        static final Frame PLAIN = new Frame(1, 1, 1, 0, 0, 0, Turn.NONE);

        double speed() {
            return length / time;
        }

        Domain square() {
            return Domain.rectangle(origin, origin, origin + length, origin + length);
        }

        /** A formula of the plain frame's x, y and t, which stand in it as X, Y and S. */
        Formula scalar(String text) {
            Formula x = formula("x").minus(origin).over(length),
                    y = formula("y").minus(origin).over(length);
            return formula(text)
                    .with(
                            "X",
                            turn == Turn.NONE
                                    ? x
                                    : turn == Turn.MIRROR ? y : formula(1).minus(x))
                    .with(
                            "Y",
                            turn == Turn.NONE
                                    ? y
                                    : turn == Turn.MIRROR ? x : formula(1).minus(y))
                    .with("S", formula("t").over(time));
        }

        Formula velocity(String u, String v) {
            Formula plain = turn == Turn.MIRROR ? vector(scalar(v), scalar(u)) : vector(scalar(u), scalar(v));
            return plain.times(turn == Turn.HALF ? -speed() : speed());
        }

        Formula temperature(String text) {
            return scalar(text).times(degree).plus(zero);
        }

        String side(String plain) {
            return turn.sides.get(Turn.NONE.sides.indexOf(plain));
        }

        double at(Field field, int component, double x, double y) {
            double a = turn == Turn.NONE ? x : turn == Turn.MIRROR ? y : 1 - x,
                    b = turn == Turn.NONE ? y : turn == Turn.MIRROR ? x : 1 - y;
            return field.value(component, origin + a * length, origin + b * length, 0);
        }
    }

    /** The mirror in the diagonal and the half turn map every method's cells onto themselves. */
    private enum Turn {
        NONE("left", "right", "bottom", "top"),
        MIRROR("bottom", "top", "left", "right"),
        HALF("right", "left", "top", "bottom");

        @SuppressWarnings("ImmutableEnumChecker")
        final List<String> sides;

        Turn(String... sides) {
            this.sides = List.of(sides);
        }
    }

    /** Problems with ever fewer terms. A method runs the first that it accepts, and the cavity too. */
    private static List<Problem> problems(Frame f) {
        Flow plain = Flow.on(f.square()).viscosity(0.05 * f.speed() * f.length).noSlip();
        Flow cavity = plain.velocity(f.side("top"), f.velocity("16*X^2*(1 - X)^2", "0"))
                .bodyForce(f.velocity("Y", "-X^2").over(f.time));
        Flow channel = plain.velocity(f.side("left"), f.velocity("4*Y*(1 - Y)", "0"))
                .pressure(
                        f.side("right"),
                        f.scalar("0.1*Y").times(f.speed() * f.speed()).plus(f.pressure));
        Flow heated = channel.initial(f.velocity("4*Y*(1 - Y)", "0"))
                .velocity(f.side("left"), f.velocity("4*Y*(1 - Y)*(1 + 0.3*sin(9*S))", "0"))
                .temperature(t -> t.diffusivity(0.04 * f.speed() * f.length)
                        .value(f.side("left"), f.temperature("0"))
                        .value(f.side("bottom"), f.temperature("1"))
                        .flux(0)
                        .initial(f.temperature("X*(1 - Y)")))
                .buoyancy(f.velocity("0.2", "1").over(f.time * f.degree), f.zero + 0.4 * f.degree);
        Transport plume = Transport.on(f.square())
                .carriedBy(f.velocity("1", "0.5*X"))
                .diffusivity(0.02 * f.speed() * f.length)
                .value(f.temperature("Y^2"));
        return List.of(
                heated,
                channel,
                cavity,
                plume.initial(f.temperature("Y^2"))
                        .source(f.scalar("X*sin(9*S)").times(f.degree / f.time)),
                plume);
    }

    /** The fields at some points, in the plain frame's units and directions. */
    private static Map<String, double[]> answer(Frame f, Method<?, ?> method, int problem) {
        Run<?, ?> run = AnyMethod.run(problems(f).get(problem), method).resolution(RESOLUTION);
        Solution solution = Workouts.stepsInTime(method) ? run.until(END * f.time) : run.steady();
        Map<String, DoubleList> values = new TreeMap<>();
        for (double[] p : new double[][] {{0.23, 0.31}, {0.57, 0.43}, {0.71, 0.88}, {0.11, 0.79}, {0.91, 0.13}}) {
            solution.fields().forEach((name, field) -> {
                DoubleList own = values.computeIfAbsent(name, key -> new DoubleList());
                switch (name) {
                    case "velocity" -> {
                        for (int axis = 0; axis < 2; axis++)
                            own.add(f.at(field, f.turn == Turn.MIRROR ? 1 - axis : axis, p[0], p[1])
                                    / (f.turn == Turn.HALF ? -f.speed() : f.speed()));
                    }
                    case "pressure" ->
                        own.add((f.at(field, 0, p[0], p[1]) - f.at(field, 0, 0.48, 0.61)) / (f.speed() * f.speed()));
                    case "temperature", "scalar" -> own.add((f.at(field, 0, p[0], p[1]) - f.zero) / f.degree);
                    default -> {}
                }
            });
        }
        Map<String, double[]> answer = new TreeMap<>();
        values.forEach((name, list) -> answer.put(name, list.toArray()));
        return answer;
    }

    private static final Map<String, Map<String, double[]>> PLAIN_ANSWERS = new ConcurrentHashMap<>();

    private static void assertInvariant(Frame frame, ToDoubleFunction<Method<?, ?>> tolerance) {
        List<Problem> plain = problems(Frame.PLAIN);
        List<Executable> checks = new ArrayList<>();
        AnyMethod.listed().forEach(method -> {
            int first = IntStream.range(0, plain.size())
                    .filter(i -> AnyMethod.accepts(method, plain.get(i)))
                    .findFirst()
                    .orElseThrow();
            for (int problem : first < 2 ? new int[] {first, 2} : new int[] {first})
                checks.add(() -> {
                    String what = method.name() + " on problem " + problem;
                    Map<String, double[]> found = answer(frame, method, problem);
                    PLAIN_ANSWERS
                            .computeIfAbsent(what, key -> answer(Frame.PLAIN, method, problem))
                            .forEach((name, expected) -> assertArrayEquals(
                                    expected,
                                    found.get(name),
                                    tolerance.applyAsDouble(method) * Vectors.maxNorm(expected),
                                    what + ", " + name + ", " + frame));
                });
        });
        assertAll(checks);
    }

    @net.jqwik.api.Tag("slow")
    @Property(tries = 3, seed = "19", shrinking = ShrinkingMode.OFF, edgeCases = EdgeCasesMode.NONE)
    void unitsAndZerosDoNotMatter(@ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        double length = Math.pow(10, random.nextDouble(-6, 5)),
                time = Math.pow(10, random.nextDouble(-5, 6)),
                degree = Math.pow(10, random.nextDouble(-4, 8));
        double speed = length / time;
        assertInvariant(
                new Frame(
                        length,
                        time,
                        degree,
                        300 * degree,
                        1e6 * speed * speed,
                        random.nextDouble(-1000, 1000) * length,
                        Turn.NONE),
                method -> TOLERANCE);
    }

    /**
     * Four methods have a direction of their own, and agree to their error on these cells: StaggeredDg in its collapsed
     * rule, SpectralSph in the ghosts of its corners, and the two with particles in their places and order.
     */
    @Tag("slow")
    @ParameterizedTest
    @EnumSource(names = {"MIRROR", "HALF"})
    void directionsDoNotMatter(Turn turn) {
        assertInvariant(
                new Frame(1, 1, 1, 0, 0, 0, turn),
                method -> method.name().matches("(StaggeredDg|SpectralSph|ParticleHdg|PressureMesh).*")
                        ? 0.05
                        : TOLERANCE);
    }
}
