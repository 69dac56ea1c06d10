package eddy.study;

import eddy.core.EddyException;
import eddy.core.Progress;
import eddy.core.internal.Require;
import eddy.core.internal.Text;
import eddy.plot.Chart;
import eddy.plot.Curve;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import tech.tablesaw.api.Table;

/** Errors at a sequence of resolutions or step sizes, and the orders at which they fall. */
public final class Convergence {
    /** Resolutions, such as cells across, waiting for the computation. */
    public static final class Resolutions {
        private final String name;
        private final double[] values;

        private Resolutions(String name, double[] values) {
            this.name = name;
            this.values = values;
        }

        /** Computes the named errors at each resolution. */
        public Convergence run(IntFunction<? extends Map<String, Double>> errors) {
            return compute(name, values, -1, n -> errors.apply((int) n));
        }
    }

    /** Step sizes, in space or time, waiting for the computation. */
    public static final class Steps {
        private final String name;
        private final double[] values;

        private Steps(String name, double[] values) {
            this.name = name;
            this.values = values;
        }

        /** Computes the named errors at each step size. */
        public Convergence run(DoubleFunction<? extends Map<String, Double>> errors) {
            return compute(name, values, 1, errors);
        }
    }

    private final String parameter;
    private final double[] values;
    /** An error of order p goes as the parameter to the power sign p. */
    private final int sign;

    private final Map<String, double[]> errors = new LinkedHashMap<>();

    private Convergence(String parameter, double[] values, int sign) {
        this.parameter = parameter;
        this.values = values;
        this.sign = sign;
    }

    /** A study over whole numbers n; an error of order p goes as n^-p. */
    public static Resolutions over(String name, int... resolutions) {
        return new Resolutions(
                name, checked(name, Arrays.stream(resolutions).asDoubleStream().toArray()));
    }

    /** A study over step sizes h; an error of order p goes as h^p. */
    public static Steps over(String name, double... steps) {
        return new Steps(name, checked(name, steps.clone()));
    }

    /** A study over whole numbers that double from the first up to the last. */
    public static Resolutions doubling(String name, int first, int last) {
        return over(
                name,
                IntStream.iterate(Require.atLeast("first " + name, first, 1), n -> n > 0 && n <= last, n -> 2 * n)
                        .toArray());
    }

    private static double[] checked(String name, double[] values) {
        for (double value : values) Require.positive("value of " + name, value);
        if (values.length == 0 || Arrays.stream(values).distinct().count() < values.length)
            throw new EddyException(
                    "A study needs values of " + name + " that differ, not " + Arrays.toString(values) + ".");
        return values;
    }

    private static Convergence compute(
            String name, double[] values, int sign, DoubleFunction<? extends Map<String, Double>> errors) {
        Convergence study = new Convergence(name, values, sign);
        // The cost is taken to grow as in 2D, for the time left.
        double total = Arrays.stream(values).map(v -> Math.pow(v, -2.0 * sign)).sum();
        double done = 0;
        try (Progress progress = Progress.start("Convergence in " + name)) {
            for (int i = 0; i < values.length; i++) {
                progress.update(done / total);
                for (var error : errors.apply(values[i]).entrySet()) {
                    study.errors
                                    .computeIfAbsent(
                                            error.getKey(),
                                            key -> DoubleStream.generate(() -> Double.NaN)
                                                    .limit(values.length)
                                                    .toArray())[i] =
                            error.getValue();
                }
                done += Math.pow(values[i], -2.0 * sign);
            }
        }
        return study;
    }

    /** The name of what varies. */
    public String parameter() {
        return parameter;
    }

    /** The names of the errors. */
    public List<String> quantities() {
        return List.copyOf(errors.keySet());
    }

    /** One error against the parameter. */
    public Curve curve(String quantity) {
        double[] found = errors.get(quantity);
        if (found == null)
            throw new EddyException(
                    "The study has no error \"" + quantity + "\". It has " + Text.names(errors.keySet()) + ".");
        return new Curve(parameter, quantity, values.clone(), found.clone());
    }

    /** The order between each level and the one before; NaN for the first, and where an error is zero. */
    public double[] orders(String quantity) {
        double[] e = curve(quantity).y();
        return IntStream.range(0, e.length)
                .mapToDouble(i -> i == 0
                        ? Double.NaN
                        : sign * Math.log(Math.abs(e[i] / e[i - 1])) / Math.log(values[i] / values[i - 1]))
                .map(p -> Double.isFinite(p) ? p : Double.NaN)
                .toArray();
    }

    /** The order between the last two levels. */
    public double order(String quantity) {
        double order = orders(quantity)[values.length - 1];
        if (Double.isNaN(order))
            throw new EddyException("An order needs two levels whose errors are neither zero nor NaN, but " + quantity
                    + " is " + Arrays.toString(curve(quantity).y()) + ".");
        return order;
    }

    /**
     * The limit of a recorded quantity, such as a drag, and its error band, from the last three levels. It warns if the observed
     * order shows that they are too coarse: if the three levels before the last give another, or without those if it is below
     * 0.75 or above 6.5.
     */
    public Extrapolation extrapolate(String quantity) {
        Require.atLeast("number of levels of an extrapolation", values.length, 3);
        return Extrapolation.of(
                quantity,
                Arrays.stream(values).map(v -> Math.pow(v, sign)).toArray(),
                curve(quantity).y());
    }

    /** The errors and the observed orders. */
    public Table table() {
        Table table = Table.create("Convergence", Tables.numbers(parameter, values));
        errors.forEach(
                (name, e) -> table.addColumns(Tables.numbers(name, e), Tables.numbers("order " + name, orders(name))));
        return table;
    }

    /** The errors on logarithmic axes, with reference slopes at the observed orders, rounded to a half. */
    public Chart plot() {
        Chart chart = Chart.logLog(parameter, errors.size() == 1 ? quantities().get(0) : "error");
        for (String name : errors.keySet()) chart = chart.marked(name, curve(name));
        for (double order : errors.keySet().stream()
                .mapToDouble(name -> Math.rint(2 * orders(name)[values.length - 1]) / 2)
                .filter(p -> p > 0)
                .distinct()
                .toArray()) chart = chart.slope(sign * order);
        return chart;
    }

    @Override
    public String toString() {
        return Tables.text(table());
    }
}
