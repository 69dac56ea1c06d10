package eddy.plot;

import eddy.core.EddyException;
import eddy.core.internal.Require;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jtransforms.fft.DoubleFFT_1D;

/** The amplitude spectrum of a history, under Hann's window. */
final class Spectrum {
    private static final int FEWEST_SAMPLES = 8;
    /** Zeros make the signal at least this many times as long, so that a peak's height is missed by under 0.1%. */
    private static final int PADDING = 16;

    private Spectrum() {}

    static Curve of(Curve history) {
        int n = history.count();
        if (n < FEWEST_SAMPLES
                || !IntStream.range(1, n).allMatch(i -> history.x(i) > history.x(i - 1))
                || !Arrays.stream(history.y()).allMatch(Double::isFinite))
            throw new EddyException("A spectrum needs " + FEWEST_SAMPLES
                    + " or more finite samples in ascending order and without gaps, not " + history + ".");
        double step = (history.x(n - 1) - history.x(0)) / (n - 1);
        double[] signal = new double[Require.length("A spectrum", 2.0 * PADDING * Integer.highestOneBit(n), 40)];
        double[] window = new double[n];
        Arrays.setAll(window, i -> 1 - Math.cos(2 * Math.PI * i / (n - 1)));
        double weight = Arrays.stream(window).sum();
        double mean = 0;
        for (int i = 0, right = 1; i < n; i++) {
            double time = history.x(0) + i * step;
            while (right < n - 1 && history.x(right) < time) right++;
            signal[i] = cubic(history, Math.max(0, Math.min(n - 4, right - 2)), time);
            mean += window[i] * signal[i] / weight;
        }
        for (int i = 0; i < n; i++) signal[i] = window[i] * (signal[i] - mean);
        new DoubleFFT_1D(signal.length).realForward(signal);
        double[] frequencies = new double[signal.length / 2 - 1];
        double[] amplitudes = new double[frequencies.length];
        for (int k = 1; k <= frequencies.length; k++) {
            frequencies[k - 1] = k / (signal.length * step);
            amplitudes[k - 1] = 2 * Math.hypot(signal[2 * k], signal[2 * k + 1]) / weight;
        }
        return new Curve("frequency", "amplitude of " + history.yLabel(), frequencies, amplitudes);
    }

    /** The value of the cubic through four samples in a row. */
    private static double cubic(Curve curve, int first, double place) {
        double sum = 0;
        for (int i = first; i < first + 4; i++) {
            double term = curve.y(i);
            for (int j = first; j < first + 4; j++)
                if (j != i) term *= (place - curve.x(j)) / (curve.x(i) - curve.x(j));
            sum += term;
        }
        return sum;
    }
}
