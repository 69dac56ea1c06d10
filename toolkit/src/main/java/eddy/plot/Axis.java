package eddy.plot;

import eddy.core.EddyException;
import eddy.core.internal.Text;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** An axis of a chart. An end that is null follows the data. */
record Axis(
        String label,
        boolean log,
        @Nullable Double low,
        @Nullable Double high,
        boolean reversed) {
    Axis(String label, boolean log) {
        this(label, log, null, null, false);
    }

    Axis between(double from, double to) {
        if (!shows(from) || !shows(to) || from == to)
            throw new EddyException("An axis cannot run from " + Text.number(from) + " to " + Text.number(to)
                    + ". Give two different " + (log ? "positive " : "") + "numbers.");
        return new Axis(label, log, Math.min(from, to), Math.max(from, to), reversed || from > to);
    }

    Axis flipped() {
        return new Axis(label, log, low, high, !reversed);
    }

    boolean shows(double value) {
        return Double.isFinite(value) && (!log || value > 0);
    }

    boolean covers(double value) {
        return shows(value) && (low == null || value >= low) && (high == null || value <= high);
    }

    private double scaled(double value) {
        return log ? Math.log10(value) : value;
    }

    /**
     * The ends that were given, or else the values' range with a margin; one that is only round-off wide is opened up.
     */
    Span span(DoubleStream values) {
        var range = values.filter(this::covers).map(this::scaled).summaryStatistics();
        for (Double end : new Double[] {low, high}) {
            if (end == null) continue;
            if (!shows(end))
                throw new EddyException("The axis \"" + label + "\" cannot end at " + Text.number(end) + ".");
            range.accept(scaled(end));
        }
        if (range.getCount() == 0) range.accept(0);
        double size = Math.max(log ? 1 : 0, Math.max(-range.getMin(), range.getMax()));
        double width = range.getMax() - range.getMin();
        double margin = width > 1e-9 * size ? 0.05 * width : size > 0 ? 0.1 * size : 1;
        double from = low != null ? low : log ? Math.pow(10, range.getMin() - margin) : range.getMin() - margin;
        double to = high != null ? high : log ? Math.pow(10, range.getMax() + margin) : range.getMax() + margin;
        if (!(from < to))
            throw new EddyException("The axis \"" + label + "\" has a minimum that is not below its maximum.");
        return new Span(this, from, to);
    }

    /** An axis with both its ends. */
    record Span(Axis axis, double low, double high) {
        /** How far along a value is: 0 on the left or at the bottom, and 1 at the other end. */
        double place(double value) {
            double part = (axis.scaled(value) - axis.scaled(low)) / (axis.scaled(high) - axis.scaled(low));
            return axis.reversed ? 1 - part : part;
        }
    }
}
