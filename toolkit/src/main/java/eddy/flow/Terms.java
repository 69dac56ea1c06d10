package eddy.flow;

import java.util.Collection;
import java.util.Collections;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;

/** The terms that a problem has been given, with their values. It never changes. */
final class Terms {
    static final Terms NONE = new Terms(Map.of());

    private record Given<T>(Term<T> term, T value) {
        List<Datum> data(String prefix, Geometry geometry) {
            return term.data().of(prefix + term.name(), value, geometry);
        }
    }

    private final Map<Term<?>, Given<?>> given;

    private Terms(Map<Term<?>, Given<?>> given) {
        this.given = given;
    }

    <T> Terms with(Term<T> term, T value) {
        Map<Term<?>, Given<?>> all = new LinkedHashMap<>(given);
        all.put(term, new Given<>(term, value));
        return new Terms(all);
    }

    Terms without(Term<?>... terms) {
        Map<Term<?>, Given<?>> all = new LinkedHashMap<>(given);
        for (Term<?> term : terms) all.remove(term);
        return new Terms(all);
    }

    /** With one more entry in a term that is a map. */
    <V> Terms withEntry(Term<Map<String, V>> term, String key, V value) {
        Map<String, V> entries = new LinkedHashMap<>(get(term, Map.of()));
        entries.put(key, value);
        return with(term, Collections.unmodifiableMap(entries));
    }

    /** With names added to a term that is a set, or taken out of it. An empty set is no term. */
    Terms withNames(Term<Set<String>> term, Collection<String> names, boolean included) {
        Set<String> all = new TreeSet<>(get(term, Set.of()));
        if (included) all.addAll(names);
        else all.removeAll(names);
        return all.isEmpty() ? without(term) : with(term, Collections.unmodifiableSet(all));
    }

    @SuppressWarnings("unchecked") // with() stores only a T under a Term<T>
    <T> Optional<T> find(Term<T> term) {
        return Optional.ofNullable(given.get(term)).map(entry -> (T) entry.value);
    }

    <T> T get(Term<T> term, T otherwise) {
        return find(term).orElse(otherwise);
    }

    boolean has(Term<?> term) {
        return given.containsKey(term);
    }

    /** Whether it has none but these. */
    boolean areAmong(Set<Term<?>> terms) {
        return terms.containsAll(given.keySet());
    }

    /** The features of the given terms. */
    Set<Feature> features() {
        Set<Feature> features = EnumSet.noneOf(Feature.class);
        for (Term<?> term : given.keySet()) if (term.feature() != null) features.add(term.feature());
        return features;
    }

    /** All numbers and formulas of the given terms, with a prefix to their names. */
    List<Datum> data(String prefix, Geometry geometry) {
        return given.values().stream()
                .flatMap(entry -> entry.data(prefix, geometry).stream())
                .toList();
    }
}
