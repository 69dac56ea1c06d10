package eddy.fem;

import eddy.core.EddyException;
import eddy.core.internal.Text;
import java.util.AbstractMap;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Norms of an error by their names, in order. */
public final class Errors extends AbstractMap<String, Double> {
    private final Map<String, Double> norms;

    private Errors(Map<String, Double> norms) {
        this.norms = Collections.unmodifiableMap(norms);
    }

    /** One named number; add more by {@link #and}. */
    public static Errors of(String name, double value) {
        return new Errors(Map.of()).and(name, value);
    }

    /** With one more number. */
    public Errors and(String name, double value) {
        return and(Map.of(name, value));
    }

    /** With more numbers. */
    public Errors and(Map<String, Double> others) {
        Map<String, Double> all = new LinkedHashMap<>(norms);
        all.putAll(others);
        return new Errors(all);
    }

    /** Only these norms. */
    public Errors only(String... names) {
        Errors kept = new Errors(Map.of());
        for (String name : names) kept = kept.and(name, get(name));
        return kept;
    }

    /** With a variable in each name: "L2" becomes "L2(u)". */
    public Errors named(String variable) {
        Errors renamed = new Errors(Map.of());
        for (var entry : entrySet()) renamed = renamed.and(entry.getKey() + "(" + variable + ")", entry.getValue());
        return renamed;
    }

    /** A norm; an unknown name is an error. */
    @Override
    public Double get(@Nullable Object name) {
        Double value = norms.get(name);
        if (value == null)
            throw new EddyException(
                    "There is no error \"" + name + "\". There are: " + Text.names(norms.keySet()) + ".");
        return value;
    }

    @Override
    public Double getOrDefault(@Nullable Object name, Double otherwise) {
        return norms.getOrDefault(name, otherwise);
    }

    @Override
    public Set<Map.Entry<String, Double>> entrySet() {
        return norms.entrySet();
    }

    @Override
    public String toString() {
        return norms.entrySet().stream()
                .map(e -> e.getKey() + " = " + Text.number(e.getValue(), 4))
                .collect(Collectors.joining(", "));
    }
}
