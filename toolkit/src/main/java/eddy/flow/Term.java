package eddy.flow;

import eddy.expr.Formula;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One part of a problem's statement. Declaring it is all that copies, refusals, time steps and checkpoints need.
 *
 * @param name as messages call it; checkpoints store it too
 * @param feature what a method must handle if the term is given; null if that follows from its value, or if all
 * methods do
 * @param data what its value consists of
 */
record Term<T>(String name, @Nullable Feature feature, Content<T> data) {
    /** Breaks a value up into numbers and formulas. */
    interface Content<T> {
        List<Datum> of(String name, T value, Geometry geometry);
    }

    static Term<Double> number(String name) {
        return new Term<>(name, null, (label, value, geometry) -> List.of(Datum.numbers(label, value)));
    }

    static Term<Boolean> flag(String name, Feature feature) {
        return new Term<>(name, feature, (label, value, geometry) -> List.of(Datum.numbers(label, value ? 1 : 0)));
    }

    static Term<Formula> formula(String name, @Nullable Feature feature, Datum.Role role) {
        return new Term<>(name, feature, (label, value, geometry) -> List.of(Datum.inCells(label, value, role)));
    }

    /** Names of boundaries. */
    static Term<Set<String>> boundaries(String name, @Nullable Feature feature) {
        return new Term<>(
                name,
                feature,
                (label, names, geometry) -> names.stream()
                        .map(boundary -> Datum.numbers(label + " \"" + boundary + '"', 1))
                        .toList());
    }

    /** A value for each of some regions. */
    static <V> Term<Map<String, V>> byRegion(String name, @Nullable Feature feature, Function<V, Formula> value) {
        return new Term<>(
                name,
                feature,
                (label, regions, geometry) -> regions.entrySet().stream()
                        .map(entry -> Datum.inCells(
                                label + " \"" + entry.getKey() + '"',
                                value.apply(entry.getValue()).times(geometry.indicator(entry.getKey())),
                                Datum.Role.AMOUNT))
                        .toList());
    }

    /** What is kept for messages alone, and does not change the problem. */
    static <T> Term<T> note(String name) {
        return new Term<>(name, null, (label, value, geometry) -> List.of());
    }
}
