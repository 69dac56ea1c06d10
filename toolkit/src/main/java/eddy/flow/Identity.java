package eddy.flow;

import static eddy.expr.Formulas.formula;

import eddy.core.EddyException;
import eddy.mesh.Mesh;
import eddy.time.Checkpoint;
import eddy.time.State;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * What tells one run from another, so that a checkpoint is not resumed with other data. It holds numbers and no
 * text of a formula, so it does not depend on how a formula is written.
 */
final class Identity {
    /** Numbers that differ by less than this part of their size differ by round-off. */
    private static final double ROUND_OFF = 1e-11;

    private static final int ALL_POINTS = Integer.MAX_VALUE, POINTS_IN_TIME = 600;
    /**
     * Between the times that followed them, data stray from a straight line by far less than this part of their size.
     */
    private static final double BETWEEN_TIMES = 0.15;

    private final Statement<?> statement;
    private final Geometry geometry;
    private final List<Datum> data;
    private final double[] someCells;
    /** Lists of pairs: a number, and the size that its round-off is a part of. */
    private final Map<String, double[]> parts = new LinkedHashMap<>();

    /** That of a problem, and of the choices for its run by their names. */
    Identity(Statement<?> statement, Map<String, double[]> choices) {
        this.statement = statement;
        geometry = statement.problem().geometry();
        data = statement.data();
        someCells = Datum.inCells("", formula(0), Datum.Role.AMOUNT).points(geometry, 16);
        choices.forEach((name, numbers) -> parts.put(name, exact(numbers)));
        Mesh mesh = geometry.sample();
        parts.put(
                "periodicity",
                digest(mesh.periods().stream()
                        .flatMapToDouble(p -> DoubleStream.of(p.x(), p.y(), p.z()))
                        .toArray()));
        parts.put(
                "geometry",
                joined(
                        exact(mesh.cellCount(), geometry.isMesh() ? 1 : 0),
                        digest(mesh.cellCentres()),
                        digest(mesh.cellMeasures())));
        for (Datum datum : data) {
            double[] points = datum.points(geometry, ALL_POINTS);
            parts.put(
                    datum.name(),
                    joined(exact(datum.numbers()), digest(points), digests(datum, points, new double[1])));
        }
    }

    private static double[] exact(double... numbers) {
        return Arrays.stream(numbers)
                .flatMap(number -> DoubleStream.of(number, Math.abs(number)))
                .toArray();
    }

    private static double[] joined(double[]... lists) {
        return Arrays.stream(lists).flatMapToDouble(Arrays::stream).toArray();
    }

    /** A sum with weights that all differ, and the size of its terms. */
    private static double[] digest(double[] values) {
        double sum = 0, size = 0;
        for (int i = 0; i < values.length; i++) {
            sum += (1 + i * 0.6180339887498949 % 1) * values[i];
            size += 2 * Math.abs(values[i]);
        }
        return new double[] {sum, size};
    }

    /** Stores it, with the course of the data along a timeline. */
    void save(Checkpoint checkpoint, Timeline timeline) {
        State identity = checkpoint.saving("identity");
        parts.forEach(identity::values);
        State course = checkpoint.saving("course");
        double[] times = course.values("times", times(timeline));
        for (Datum datum : data)
            if (datum.dependsOnTime()) course.part("data").values(datum.name(), series(datum, times));
    }

    private static double[] times(Timeline timeline) {
        return DoubleStream.concat(DoubleStream.of(0), timeline.pieces.stream().mapToDouble(Timeline.Piece::end))
                .toArray();
    }

    private double[] series(Datum datum, double[] times) {
        return digests(datum, datum.points(geometry, POINTS_IN_TIME), times);
    }

    /**
     * A boundary value may be the round-off of a formula that vanishes there, so it is measured against that formula's
     * values in the cells too.
     */
    private double[] digests(Datum datum, double[] points, double[] times) {
        DoubleFunction<double[]> own = datum.sampler(points), inside = datum.sampler(someCells);
        return Arrays.stream(times)
                .flatMap(time -> {
                    double[] digest = digest(own.apply(time));
                    return DoubleStream.of(digest[0], digest[1] + digest(inside.apply(time))[1]);
                })
                .toArray();
    }

    /** Refuses a checkpoint of another run. */
    void check(Checkpoint checkpoint, String file) {
        State identity = checkpoint.restoring("identity");
        parts.forEach((name, own) -> {
            if (!identity.names().contains(name) || !alike(identity.values(name, own), own)) throw differs(file, name);
        });
        for (String name : identity.names()) if (!parts.containsKey(name)) throw differs(file, name);
        State course = checkpoint.restoring("course");
        double[] times = course.values("times", new double[0]);
        // Data of this run may do something between the stored times, which its own timeline then finds.
        double[] ownTimes = times(Timeline.of(statement, times[times.length - 1]));
        for (Datum datum : data) {
            if (datum.dependsOnTime() != course.part("data").names().contains(datum.name()))
                throw differs(file, datum.name());
            if (!datum.dependsOnTime()) continue;
            double[] stored = course.part("data").values(datum.name(), new double[0]);
            if (!alike(stored, series(datum, times)) || !liesAlong(times, stored, ownTimes, series(datum, ownTimes)))
                throw differs(file, datum.name() + " at later times");
        }
    }

    private static boolean alike(double[] stored, double[] own) {
        if (stored.length != own.length) return false;
        for (int i = 0; i < own.length; i += 2)
            if (Math.abs(stored[i] - own[i]) > ROUND_OFF * Math.max(stored[i + 1], own[i + 1])) return false;
        return true;
    }

    /** Whether a series stays near the straight lines through a stored one. */
    private static boolean liesAlong(double[] times, double[] stored, double[] ownTimes, double[] own) {
        double size = IntStream.range(0, times.length)
                        .mapToDouble(i -> Math.abs(stored[2 * i] - stored[0]))
                        .max()
                        .orElse(0)
                + ROUND_OFF * stored[1];
        for (int k = 0; k < ownTimes.length; k++) {
            int after = -1 - Arrays.binarySearch(times, ownTimes[k]);
            if (after <= 0 || after >= times.length) continue;
            double a = stored[2 * after - 2], b = stored[2 * after];
            if (own[2 * k] < Math.min(a, b) - BETWEEN_TIMES * size
                    || own[2 * k] > Math.max(a, b) + BETWEEN_TIMES * size) return false;
        }
        return true;
    }

    static EddyException differs(String file, String part) {
        return new EddyException("The checkpoint " + file + " is of a run that differs from this one in its " + part
                + ". Name another file, or delete this one to start again.");
    }
}
