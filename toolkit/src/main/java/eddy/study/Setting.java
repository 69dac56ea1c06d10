package eddy.study;

import eddy.core.internal.Text;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Collectors;

/** What a number belongs to, written as "element=Q2; N=8". Values that are numbers compare as numbers. */
record Setting(Map<String, String> values) {
    static Setting parse(String text) {
        Map<String, String> values = new LinkedHashMap<>();
        for (String pair : text.split(";", -1)) {
            if (pair.isBlank()) continue;
            String[] parts = pair.split("=", 2);
            String value = parts.length < 2 ? "" : parts[1].strip();
            values.put(parts[0].strip(), Double.isNaN(number(value)) ? value : Text.number(number(value), 7));
        }
        return new Setting(values);
    }

    static double number(String text) {
        return text.matches("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?") ? Double.parseDouble(text) : Double.NaN;
    }

    boolean includes(Setting other) {
        return values.entrySet().containsAll(other.values.entrySet());
    }

    String get(String key) {
        return values.getOrDefault(key, "");
    }

    Setting without(Collection<String> keys) {
        Map<String, String> rest = new LinkedHashMap<>(values);
        rest.keySet().removeAll(keys);
        return new Setting(rest);
    }

    @Override
    public String toString() {
        return values.entrySet().stream()
                .map(e -> e.getKey() + "=" + e.getValue())
                .collect(Collectors.joining("; "));
    }
}
