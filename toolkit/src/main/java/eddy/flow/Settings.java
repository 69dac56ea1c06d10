package eddy.flow;

import eddy.core.EddyException;
import eddy.core.internal.Text;
import eddy.linalg.Solver;
import eddy.particles.Kernel;
import eddy.time.ImexTableau;
import eddy.volumes.Limiter;
import eddy.volumes.NumericalFlux;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A method's options as one immutable value. A method keeps nothing else, so its copies, its display and the
 * identity of its checkpoints all follow from this:
 *
 * <pre>{@code
 * static final Settings.Key<Double> COURANT = Settings.Key.of("Courant number", 0.5);
 * Settings faster = Settings.NONE.with(COURANT, 0.9);
 * double courant = faster.get(COURANT);
 * }</pre>
 */
public final class Settings {
    /** Every option at its standard value. */
    public static final Settings NONE = new Settings(Map.of());

    /**
     * An option. Its name is stored in checkpoints. A value of a type of your own is told apart by its {@code
     * toString()}.
     */
    public static final class Key<T> {
        private final String name;
        private final @Nullable T standard;
        private final boolean displayed;

        private Key(String name, @Nullable T standard, boolean displayed) {
            this.name = name;
            this.standard = standard;
            this.displayed = displayed;
        }

        /** An option with a standard value. */
        public static <T> Key<T> of(String name, T standard) {
            return new Key<>(name, standard, true);
        }

        /** An option that has no value until it is set. */
        public static <T> Key<T> of(String name) {
            return new Key<>(name, null, true);
        }

        /** The same for an option that the method's name tells already, so that the display leaves it out. */
        public Key<T> inName() {
            return new Key<>(name, standard, false);
        }

        @Override
        public String toString() {
            return name;
        }
    }

    /** The options that differ from their standard values. */
    private final Map<Key<?>, Object> values;

    private Settings(Map<Key<?>, Object> values) {
        this.values = values;
    }

    /** With an option set. */
    public <T> Settings with(Key<T> key, T value) {
        Map<Key<?>, Object> changed = new LinkedHashMap<>(values);
        if (Objects.requireNonNull(value, key.name).equals(key.standard)) changed.remove(key);
        else changed.put(key, value);
        return new Settings(changed);
    }

    /** An option's value, if it has one. */
    @SuppressWarnings("unchecked") // with() stores only a T under a Key<T>
    public <T> Optional<T> find(Key<T> key) {
        return Optional.ofNullable((T) values.get(key)).or(() -> Optional.ofNullable(key.standard));
    }

    /** An option's value. */
    public <T> T get(Key<T> key) {
        return find(key)
                .orElseThrow(() -> new EddyException(
                        "The setting \"" + key + "\" has no value. Give it one with with(key, value)."));
    }

    /** A method's display: its name, and the options that have been changed. */
    public String describe(String name) {
        String changes = list(key -> key.displayed);
        return changes.isEmpty() ? name : name + " with " + changes;
    }

    private String list(Predicate<Key<?>> wanted) {
        return values.entrySet().stream()
                .filter(entry -> wanted.test(entry.getKey()))
                .map(entry -> entry.getValue().equals(true)
                        ? entry.getKey().name
                        : entry.getKey() + " = " + shown(entry.getValue()))
                .collect(Collectors.joining(", "));
    }

    private static String shown(Object value) {
        if (value instanceof Double number) return Text.number(number);
        return value.getClass().isSynthetic() ? "a Java function" : value.toString();
    }

    /** For each changed option, by its name, numbers that tell its value from others in any later run of Java. */
    Map<String, double[]> identity() {
        Map<String, double[]> identity = new TreeMap<>();
        values.forEach((key, value) -> identity.put(key.name, numbers(value)));
        return identity;
    }

    /** Functions are told apart by their values at a few arguments, which are arbitrary but for their signs. */
    private static double[] numbers(Object value) {
        if (value instanceof Double number) return new double[] {number};
        if (value instanceof Limiter f)
            return new double[] {f.change(0.3, 0.7), f.change(0.9, 0.2), f.change(-0.4, 0.5)};
        if (value instanceof NumericalFlux f)
            return new double[] {f.signalSpeed(0.3, -0.7, true), f.signalSpeed(0.9, 0.2, false)};
        if (value instanceof Kernel f) return new double[] {f.support(), f.value(0.1), f.value(0.7), f.value(1.6)};
        if (value instanceof ImexTableau pair)
            return IntStream.range(0, pair.stages())
                    .boxed()
                    .flatMap(stage -> Stream.of(pair.explicit(stage), pair.implicit(stage)))
                    .flatMapToDouble(Arrays::stream)
                    .toArray();
        // Any solver gives the same answer, to its tolerance.
        if (value instanceof Solver) return new double[0];
        return new double[] {shown(value).hashCode()};
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Settings settings && values.equals(settings.values);
    }

    @Override
    public int hashCode() {
        return values.hashCode();
    }

    @Override
    public String toString() {
        return values.isEmpty() ? "standard settings" : list(key -> true);
    }
}
