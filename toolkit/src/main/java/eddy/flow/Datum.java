package eddy.flow;

import eddy.core.EddyException;
import eddy.core.Vector;
import eddy.expr.Formula;
import eddy.expr.Formulas;
import eddy.expr.internal.PointSampler;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.DoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A formula of a problem's statement, with the place where it holds.
 *
 * @param faces those of the geometry's sample; null if it holds in the cells
 * @param numbers what else belongs to it; for a condition, its kind comes first
 */
record Datum(String name, Formula formula, Role role, int @Nullable [] faces, double[] numbers) {
    /** How a change of it in time is to be judged. */
    enum Role {
        /** It counts at t = 0 alone. */
        INITIAL,
        /** Against its size, as for a force. */
        AMOUNT,
        /** Against its spread, as for a temperature, whose zero means nothing. */
        LEVEL
    }

    static Datum inCells(String name, Formula formula, Role role) {
        return new Datum(name, formula, role, null, new double[0]);
    }

    static Datum numbers(String name, double... numbers) {
        return new Datum(name, Formulas.formula(0), Role.AMOUNT, new int[0], numbers);
    }

    Datum with(Formula other) {
        return new Datum(name, other, role, faces, numbers);
    }

    /** Whether it is a boundary value of the unknown that has this initial one. */
    boolean holds(Datum initial) {
        String owner = initial.name.substring(0, initial.name.lastIndexOf(TransportTerms.INITIAL.name()));
        return name.startsWith(owner + Conditions.TERM.name()) && numbers[0] == Condition.Kind.VALUE.ordinal();
    }

    boolean dependsOnTime() {
        return role != Role.INITIAL && formula.dependsOnTime();
    }

    /** The centres of its cells or faces as x, y and z, thinned out to about so many. */
    double[] points(Geometry geometry, int most) {
        List<Vector> all = new ArrayList<>();
        if (faces == null) geometry.forEachSample(all::add);
        else for (int face : faces) all.add(geometry.sample().faces().centre(face));
        // The golden ratio spreads the choice evenly, and does not fall into step with the rows of a grid.
        return IntStream.range(0, Math.min(most, all.size()))
                .mapToObj(i -> all.get(all.size() <= most ? i : (int) (i * 0.6180339887498949 % 1 * all.size())))
                .flatMapToDouble(p -> DoubleStream.of(p.x(), p.y(), p.z()))
                .toArray();
    }

    /**
     * A function of time that gives all components at the points in one array, with 0 where the formula has no value.
     */
    DoubleFunction<double[]> sampler(double[] points) {
        AtomicReference<@Nullable PointSampler> kept = new AtomicReference<>();
        return time -> {
            try {
                PointSampler sampler = kept.getAndSet(null);
                if (sampler == null) sampler = new PointSampler(formula.nodes(), points);
                double[] values = Arrays.stream(sampler.at(time))
                        .flatMapToDouble(Arrays::stream)
                        .toArray();
                kept.set(sampler);
                return values;
            } catch (EddyException somewhereUndefined) {

                int count = points.length / 3;
                return IntStream.range(0, formula.nodes().size() * count)
                        .mapToDouble(i -> valueOrZero(formula, i / count, points, i % count, time))
                        .toArray();
            }
        };
    }

    /** A method that needs the value there will report why there is none. */
    static double valueOrZero(Formula formula, int component, double[] points, int point, double time) {
        try {
            return formula.value(component, points[3 * point], points[3 * point + 1], points[3 * point + 2], time);
        } catch (EddyException undefined) {
            return 0;
        }
    }
}
