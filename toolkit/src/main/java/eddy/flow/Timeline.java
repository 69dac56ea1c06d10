package eddy.flow;

import eddy.expr.Formula;
import eddy.linalg.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The course of a problem's data over a span of time. The span is cut into pieces, and these again, until the data
 * are nearly linear in each or jump in it. The pieces then tell when to examine the data, how long a time step may
 * be, and when the data have settled.
 */
final class Timeline {
    private static final int FIRST_PIECES = 32, MOST_PIECES = 60_000, MOST_POINTS = 600, MOST_TIMES = 24;
    /** Where a piece is sampled and cut. The ratios are irrational, so that no wave can hide between the samples. */
    private static final double FIRST_CUT = 1 / Math.E, SECOND_CUT = Math.sqrt(0.5);
    /** A piece is cut while the data stray from a straight line by more than this part of their size. */
    private static final double STRAIGHT = 0.03;
    /** What still changes within this part of the span jumps. */
    private static final double INSTANT = 1e-9;

    private record Sample(double time, double[][] data, double[] signals) {}

    /**
     * A piece, with each datum's departure from a straight line and its change, and whether a signal changes its sign
     * in it.
     */
    record Piece(double start, double end, double[] bend, double[] change, boolean switches) {}

    final double horizon;
    final List<Piece> pieces = new ArrayList<>();
    private final List<DoubleFunction<double[]>> samplers = new ArrayList<>();
    private final List<Formula> signals;
    /**
     * For each datum: the level that it is measured from, its round-off, the size that its changes count against, its
     * own largest size, and the time of that.
     */
    private final double[] level, noise, size, peakSize, peak;

    private final double[] signalSize;
    private final int mostPieces;

    Timeline(List<Datum> all, Geometry geometry, double horizon, int mostPieces) {
        this.horizon = horizon;
        this.mostPieces = mostPieces;
        List<Datum> data =
                horizon > 0 ? all.stream().filter(Datum::dependsOnTime).toList() : List.of();
        signals = new Switches(data).signals.stream().map(Formula::of).toList();
        signalSize = new double[signals.size()];
        List<Datum> followed = data.stream()
                .flatMap(datum -> visible(datum, geometry).stream())
                .toList();
        level = new double[followed.size()];
        noise = level.clone();
        size = level.clone();
        peakSize = level.clone();
        peak = level.clone();
        for (int d = 0; d < followed.size(); d++) {
            DoubleFunction<double[]> sampler =
                    followed.get(d).sampler(followed.get(d).points(geometry, MOST_POINTS));
            samplers.add(sampler);
            if (followed.get(d).role() == Datum.Role.LEVEL)
                level[d] = Arrays.stream(sampler.apply(0)).average().orElse(0);
            noise[d] = noise(sampler);
            // The tail of a cloud that reaches a wall counts against the cloud, and not against itself.
            for (Datum initial : all)
                if (initial.role() == Datum.Role.INITIAL && followed.get(d).holds(initial))
                    size[d] = spread(initial, geometry);
        }
        if (followed.isEmpty()) return;
        List<Sample> first = IntStream.rangeClosed(0, FIRST_PIECES)
                .mapToObj(i -> sample(horizon * i / FIRST_PIECES))
                .toList();
        for (int i = 0; i < FIRST_PIECES; i++) cut(first.get(i), first.get(i + 1));
    }

    /** That of a problem up to a time, or if that is NaN as far as its formulas suggest. */
    static Timeline of(Statement<?> statement, double horizon) {
        Problem problem = statement.problem();
        if (horizon == 0 || !problem.dependsOnTime()) return new Timeline(List.of(), problem.geometry(), 0, 0);
        return new Timeline(
                statement.data(),
                problem.geometry(),
                Double.isNaN(horizon) ? outlook(statement) : horizon,
                MOST_PIECES);
    }

    static double outlook(Statement<?> statement) {
        double named = new Switches(
                        statement.data().stream().filter(Datum::dependsOnTime).toList())
                .outlook;
        return named > 0 ? named : statement.during(0, Offsets.NONE).timeScale();
    }

    private static double spread(Datum initial, Geometry geometry) {
        double[] values = initial.sampler(initial.points(geometry, MOST_POINTS)).apply(0);
        return distance(
                values,
                uniform(
                        values.length,
                        initial.formula().rank() == 0
                                ? Arrays.stream(values).average().orElse(0)
                                : 0));
    }

    private static double[] uniform(int count, double value) {
        double[] values = new double[count];
        Arrays.fill(values, value);
        return values;
    }

    /** A datum; and if it is too small a spot for the points to see its change, its factors in time as well. */
    private List<Datum> visible(Datum datum, Geometry geometry) {
        DoubleFunction<double[]> sampler = datum.sampler(datum.points(geometry, MOST_POINTS));
        if (distance(sampler.apply(FIRST_CUT * horizon), sampler.apply(SECOND_CUT * horizon)) > 0)
            return List.of(datum);
        Stream<Datum> factors = datum.formula().nodes().stream()
                .flatMap(node -> Switches.factorsInTime(node).stream())
                .distinct()
                .filter(factor -> factor.symbol() == null)
                .map(factor ->
                        new Datum(datum.name(), Formula.of(factor), datum.role(), datum.faces(), datum.numbers()));
        return Stream.concat(Stream.of(datum), factors).toList();
    }

    /**
     * A formula that cancels to zero leaves round-off, which changes fully within an instant and would never look
     * straight.
     */
    private double noise(DoubleFunction<double[]> sampler) {
        return 100
                * DoubleStream.of(FIRST_CUT, SECOND_CUT, FIRST_CUT * SECOND_CUT)
                        .map(part -> distance(sampler.apply(part * horizon), sampler.apply((part + INSTANT) * horizon)))
                        .max()
                        .orElseThrow();
    }

    /** The root mean square of the difference. */
    private static double distance(double[] a, double[] b) {
        double sum = 0;
        for (int i = 0; i < a.length; i++) sum += (a[i] - b[i]) * (a[i] - b[i]);
        return Math.sqrt(sum / Math.max(1, a.length));
    }

    private Sample sample(double time) {
        double[][] data = new double[samplers.size()][];
        for (int d = 0; d < data.length; d++) {
            data[d] = samplers.get(d).apply(time);
            double now = distance(data[d], uniform(data[d].length, level[d]));
            size[d] = Math.max(size[d], now);
            if (now > peakSize[d]) {
                peakSize[d] = now;
                peak[d] = time;
            }
        }
        double[] values = new double[signals.size()];
        for (int s = 0; s < values.length; s++) {
            values[s] = Datum.valueOrZero(signals.get(s), 0, new double[3], 0, time);
            signalSize[s] = Math.max(signalSize[s], Math.abs(values[s]));
        }
        return new Sample(time, data, values);
    }

    private void cut(Sample start, Sample end) {
        double width = end.time - start.time;
        Sample first = sample(start.time + FIRST_CUT * width), second = sample(start.time + SECOND_CUT * width);
        double[] bend = new double[size.length], change = new double[size.length];
        boolean crooked = false;
        for (int d = 0; d < size.length; d++) {
            bend[d] = Math.max(
                    bend(start.data[d], first.data[d], end.data[d], FIRST_CUT),
                    bend(start.data[d], second.data[d], end.data[d], SECOND_CUT));
            change[d] = distance(start.data[d], first.data[d])
                    + distance(first.data[d], second.data[d])
                    + distance(second.data[d], end.data[d]);
            crooked |= bend[d] > STRAIGHT * size[d] + noise[d];
        }
        boolean switches = false;
        for (int s = 0; s < signals.size(); s++) {
            double a = start.signals[s], b = first.signals[s], c = second.signals[s], e = end.signals[s];
            double least = Math.min(Math.min(a, b), Math.min(c, e)), most = Math.max(Math.max(a, b), Math.max(c, e));
            double stray = Math.max(Math.abs(b - a - FIRST_CUT * (e - a)), Math.abs(c - a - SECOND_CUT * (e - a)));
            switches |= least <= 0 && most >= 0 && least < most;
            // A signal that bends by as much as its distance from zero may touch zero between the samples.
            crooked |= stray > Math.min(STRAIGHT * signalSize[s], Math.max(least, -most)) + 1e-12 * signalSize[s];
        }
        if ((crooked || switches) && width > INSTANT * horizon && pieces.size() < mostPieces) {
            cut(start, first);
            cut(first, second);
            cut(second, end);
        } else {
            pieces.add(new Piece(start.time, end.time, bend, change, switches));
        }
    }

    /** How far the middle of a parabola through three samples lies from its chord. */
    private static double bend(double[] start, double[] inner, double[] end, double part) {
        double[] chord = new double[inner.length];
        Vectors.combine(chord, 1 - part, start, part, end);
        return distance(inner, chord) / (4 * part * (1 - part));
    }

    /** Whether the data were followed to the end of the span before the pieces ran out. */
    boolean isComplete() {
        return pieces.size() < mostPieces || pieces.isEmpty();
    }

    boolean isInstant(Piece piece) {
        return piece.end - piece.start <= INSTANT * horizon;
    }

    /** The largest of some amounts, one for each datum, as a part of that datum's size. Round-off does not count. */
    double relative(double[] amounts) {
        double largest = 0;
        for (int d = 0; d < amounts.length; d++)
            if (size[d] > noise[d]) largest = Math.max(largest, (amounts[d] - noise[d]) / size[d] - 1e-9);
        return largest;
    }

    boolean jumps(Piece piece) {
        return isInstant(piece) && relative(piece.change) > STRAIGHT;
    }

    /** Whether the data at two times are further apart than a part of their size. */
    boolean differs(double one, double other, double part) {
        return IntStream.range(0, size.length)
                .anyMatch(d ->
                        !(distance(samplers.get(d).apply(one), samplers.get(d).apply(other))
                                <= part * size[d] + noise[d]));
    }

    /** The largest size that any datum reaches. */
    double largest() {
        return Arrays.stream(size).max().orElse(0);
    }

    /** 0, and the times at which the data are largest. */
    double[] peaks() {
        return DoubleStream.concat(DoubleStream.of(0), Arrays.stream(peak))
                .sorted()
                .distinct()
                .toArray();
    }

    /**
     * The peaks, and times that are spread over the pieces and so lie densest where most happens. They ascend from 0.
     */
    double[] times() {
        int count = Math.min(MOST_TIMES, pieces.size());
        DoubleStream spread = IntStream.range(0, count)
                .mapToObj(i -> pieces.get((i + 1) * pieces.size() / count - 1))
                .mapToDouble(piece -> (piece.start + piece.end) / 2);
        return DoubleStream.concat(Arrays.stream(peaks()), spread)
                .sorted()
                .distinct()
                .toArray();
    }
}
