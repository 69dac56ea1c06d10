package eddy.plot;

import eddy.core.internal.Text;
import java.awt.Font;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Round values along an axis or a colour bar, and their labels. */
record Ticks(double[] values, List<Label> labels) {
    /** At most about so many in a range. */
    static Ticks of(double low, double high, boolean log, int count) {
        double decades = Math.log10(high) - Math.log10(low);
        if (!log || decades < 0.8) return at(round(low, high, count), Ticks::plain);
        int stride = (int) Math.ceil(decades / (Math.max(2, count) + 2));
        boolean between = 3 * decades <= count + 2 || decades < 1.5;
        double[] values = IntStream.rangeClosed((int) Math.floor(Math.log10(low)), (int) Math.ceil(Math.log10(high)))
                .filter(e -> e % stride == 0)
                .boxed()
                .flatMapToDouble(
                        e -> (between ? DoubleStream.of(1, 2, 5) : DoubleStream.of(1)).map(m -> m * Math.pow(10, e)))
                .filter(v -> v >= low * (1 - 1e-9) && v <= high * (1 + 1e-9))
                .toArray();
        return at(values, low < 1e-3 || high > 1e5 ? Ticks::power : Ticks::plain);
    }

    /** Those of a horizontal axis: fewer where the labels would touch. */
    static Ticks across(double low, double high, boolean log, Font font, double length) {
        for (int count = (int) Math.min(7, length / 50); ; count--) {
            Ticks ticks = of(low, high, log, count);
            if (count <= 2 || ticks.values.length * (ticks.width(font) + 10) <= length) return ticks;
        }
    }

    static Ticks at(double[] values, DoubleFunction<String> text) {
        return new Ticks(
                values, Arrays.stream(values).mapToObj(text).map(Label::of).toList());
    }

    static String plain(double value) {
        return Text.number(value, 10);
    }

    private static String power(double value) {
        int exponent = (int) Math.floor(Math.log10(value) + 1e-9);
        long factor = Math.round(value / Math.pow(10, exponent));
        return (factor == 1 ? "" : factor + "·") + "10^{" + exponent + "}";
    }

    /** Round numbers in a range, at most about so many. */
    static double[] round(double low, double high, int count) {
        double rough = (high - low) / Math.max(2, count);
        double decade = Math.pow(10, Math.floor(Math.log10(rough)));
        double step = decade * (rough > 5.01 * decade ? 10 : rough > 2.01 * decade ? 5 : rough > 1.01 * decade ? 2 : 1);
        double first = Math.ceil(low / step - 1e-3);
        int last = (int) (Math.floor(high / step + 1e-3) - first);
        // One tick gives no scale.
        if (last < 1 && count < 4) return round(low, high, Math.max(2, count) + 1);
        return IntStream.rangeClosed(0, last)
                .mapToDouble(i -> (first + i) * step)
                .toArray();
    }

    /** The widest label's. */
    int width(Font font) {
        return (int) Math.ceil(
                labels.stream().mapToDouble(label -> label.width(font)).max().orElse(0));
    }
}
