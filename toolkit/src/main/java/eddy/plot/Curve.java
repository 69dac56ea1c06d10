package eddy.plot;

import eddy.core.EddyException;
import eddy.core.internal.Columns;
import eddy.core.internal.DoubleList;
import eddy.core.internal.Output;
import eddy.core.internal.Require;
import eddy.core.internal.Text;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Samples of one quantity against another: a profile along a line, a history in time. A curve never changes: it
 * copies the arrays that it takes and those that it gives. A value NaN between two numbers marks a gap, as where a
 * line crosses a hole.
 */
public record Curve(String xLabel, String yLabel, double[] x, double[] y) {
    /** Checks that there are as many values as places. */
    public Curve {
        if (x.length != y.length)
            throw new EddyException("A curve has " + x.length + " x values but " + y.length + " y values.");
        x = x.clone();
        y = y.clone();
    }

    /** A copy of the places. In a loop, use {@link #x(int)}. */
    @Override
    public double[] x() {
        return x.clone();
    }

    /** A copy of the values. In a loop, use {@link #y(int)}. */
    @Override
    public double[] y() {
        return y.clone();
    }

    /** One sample's place. */
    public double x(int sample) {
        return x[sample];
    }

    /** One sample's value. */
    public double y(int sample) {
        return y[sample];
    }

    /** The number of samples. */
    public int count() {
        return x.length;
    }

    /** A curve without labels. */
    public static Curve of(double[] x, double[] y) {
        return new Curve("x", "y", x, y);
    }

    /** A function at so many evenly spaced places, ends included. */
    public static Curve of(DoubleUnaryOperator function, double from, double to, int samples) {
        Require.atLeast("number of samples", samples, 2);
        double[] x = IntStream.range(0, samples)
                .mapToDouble(i -> from + (to - from) * i / (samples - 1))
                .toArray();
        return of(x, Arrays.stream(x).map(function).toArray());
    }

    /** The curve with other labels. */
    public Curve labelled(String newXLabel, String newYLabel) {
        return new Curve(newXLabel, newYLabel, x, y);
    }

    /** The curve with a function applied to its values. */
    public Curve map(DoubleUnaryOperator function) {
        return new Curve(xLabel, yLabel, x, Arrays.stream(y).map(function).toArray());
    }

    /** The curve with its axes exchanged. */
    public Curve swapped() {
        return new Curve(yLabel, xLabel, y, x);
    }

    /** The samples with x from one value to another. */
    public Curve between(double from, double to) {
        int[] inside = IntStream.range(0, x.length)
                .filter(i -> x[i] >= from && x[i] <= to && !isGap(i))
                .toArray();
        return where(i -> isGap(i)
                ? inside.length > 0 && inside[0] < i && i < inside[inside.length - 1]
                : x[i] >= from && x[i] <= to);
    }

    boolean isGap(int sample) {
        return Double.isNaN(y[sample])
                && sample > 0
                && sample + 1 < y.length
                && Double.isFinite(y[sample - 1] + y[sample + 1]);
    }

    Curve where(IntPredicate keep) {
        int[] kept = IntStream.range(0, x.length).filter(keep).toArray();
        return new Curve(
                xLabel,
                yLabel,
                Arrays.stream(kept).mapToDouble(i -> x[i]).toArray(),
                Arrays.stream(kept).mapToDouble(i -> y[i]).toArray());
    }

    /**
     * The value at a place, by linear interpolation; where the curve passes it more than once, the first. A gap has
     * none.
     */
    public double at(double place) {
        double slack = 1e-12 * Math.abs(x[0] - x[size() - 1]);
        int gap = -1;
        for (int i = 0; i < x.length; i++) {
            if (Math.abs(x[i] - place) <= slack && !isGap(i)) return y[i];
            if (i == 0 || (x[i - 1] < place) == (x[i] < place)) continue;
            if (isGap(i - 1) || isGap(i)) gap = isGap(i) ? i : i - 1;
            else return y[i - 1] + (y[i] - y[i - 1]) * (place - x[i - 1]) / (x[i] - x[i - 1]);
        }
        throw new EddyException(xLabel + " = " + Text.number(place) + " is "
                + (gap < 0
                        ? "outside " + this
                        : "in a gap of the curve, such as a hole in the mesh, from " + Text.number(x[gap - 1]) + " to "
                                + Text.number(x[gap + 1]))
                + ".");
    }

    private int size() {
        if (x.length == 0) throw new EddyException("The curve of " + yLabel + " has no samples.");
        return x.length;
    }

    /** The last value. */
    public double last() {
        return y[size() - 1];
    }

    /** The largest value. */
    public double max() {
        return y[highest()];
    }

    /** The smallest value. */
    public double min() {
        return -map(v -> -v).max();
    }

    /** Where the value is largest. */
    public double argMax() {
        return x[highest()];
    }

    private int highest() {
        int best = 0;
        for (int i = 1; i < size(); i++) if (y[i] > y[best] || Double.isNaN(y[best])) best = i;
        return best;
    }

    /** The mean over x, by the trapezoidal rule and without the gaps. */
    public double mean() {
        double sum = 0;
        double span = x[size() - 1] - x[0];
        for (int i = 1; i < x.length; i++) {
            if (isGap(i - 1) || isGap(i)) span -= x[i] - x[i - 1];
            else sum += 0.5 * (y[i] + y[i - 1]) * (x[i] - x[i - 1]);
        }
        return x.length == 1 ? y[0] : sum / span;
    }

    /** Where the curve changes sign. */
    public double[] zeros() {
        DoubleList zeros = new DoubleList();
        for (int i = 0, last = -1; i < x.length; i++) {
            if (y[i] == 0) continue;
            if (last >= 0 && y[last] * y[i] < 0) zeros.add(x[last] + (x[i] - x[last]) * y[last] / (y[last] - y[i]));
            last = i;
        }
        return zeros.toArray();
    }

    /** Oscillations per unit of x, from the crossings of the mean. Cut off the transient with {@link #between}. */
    public double frequency() {
        double mean = mean();
        double[] crossings = map(v -> v - mean).zeros();
        int periods = (crossings.length - 1) / 2;
        if (periods < 1)
            throw new EddyException(this + " holds no whole period, so it has no frequency. Run for longer.");
        return periods / (crossings[crossings.length - 1] - crossings[crossings.length - 1 - 2 * periods]);
    }

    /**
     * The amplitude of the oscillation about the mean against its frequency, in cycles per unit of x: {@code a sin(2π f
     * x)} gives a peak of height a at f, which {@link #argMax} finds. The samples need not be evenly spaced. Cut off
     * the transient with {@link #between}; peaks are told apart if they are 2 / (the span of x) apart.
     */
    public Curve spectrum() {
        return Spectrum.of(this);
    }

    /** Writes a .csv file with the labels as its header, or NumPy's .npz with the arrays "x" and "y". */
    public void save(String file) {
        boolean labelled = Output.extension(file).equals("csv");
        new Columns(x.length)
                .scalar(labelled ? xLabel : "x", x)
                .scalar(labelled ? yLabel : "y", y)
                .save(file);
    }

    /** The curve as a chart. */
    public Chart plot() {
        return Chart.linear(xLabel, yLabel).line(yLabel, this);
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Curve c
                && xLabel.equals(c.xLabel)
                && yLabel.equals(c.yLabel)
                && Arrays.equals(x, c.x)
                && Arrays.equals(y, c.y);
    }

    @Override
    public int hashCode() {
        return Objects.hash(xLabel, yLabel, Arrays.hashCode(x), Arrays.hashCode(y));
    }

    @Override
    public String toString() {
        return yLabel + " at " + x.length + " values of " + xLabel
                + (x.length == 0 ? "" : " from " + Text.number(x[0]) + " to " + Text.number(x[x.length - 1]));
    }
}
