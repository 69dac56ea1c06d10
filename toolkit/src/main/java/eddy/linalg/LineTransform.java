package eddy.linalg;

import java.util.stream.IntStream;
import org.jtransforms.fft.DoubleFFT_1D;

/** The real Fourier, cosine (DCT-II) or sine (DST-II) transform of one line of a grid, in place, for one thread. */
final class LineTransform {
    enum Ends {
        PERIODIC,
        NEUMANN,
        DIRICHLET
    }

    private final Ends ends;
    private final int n;
    private final DoubleFFT_1D fft;
    private final double[] work, cos, sin;

    LineTransform(Ends ends, int n) {
        this.ends = ends;
        this.n = n;
        fft = new DoubleFFT_1D(n);
        work = new double[n];
        cos = IntStream.rangeClosed(0, n / 2)
                .mapToDouble(k -> Math.cos(Math.PI * k / (2 * n)))
                .toArray();
        sin = IntStream.rangeClosed(0, n / 2)
                .mapToDouble(k -> Math.sin(Math.PI * k / (2 * n)))
                .toArray();
    }

    /** The half waves along the line of the coefficient at a place. */
    static int halfWaves(Ends ends, int n, int place) {
        return switch (ends) {
            case PERIODIC -> 2 * (place == 1 ? n / 2 : place / 2);
            case NEUMANN -> place;
            case DIRICHLET -> n - place;
        };
    }

    /** Where JTransforms keeps the imaginary part of coefficient k. */
    private int imaginary(int k) {
        return 2 * k + 1 == n ? 1 : 2 * k + 1;
    }

    /** Makhoul's (1980) reordering gives the cosine transform by one FFT; alternating signs make it the sine transform. */
    void forward(double[] a) {
        if (n == 1) return;
        if (ends == Ends.PERIODIC) {
            fft.realForward(a);
            return;
        }
        double odd = ends == Ends.NEUMANN ? 1 : -1;
        for (int i = 0; 2 * i < n; i++) work[i] = a[2 * i];
        for (int i = 0; 2 * i + 1 < n; i++) work[n - 1 - i] = odd * a[2 * i + 1];
        fft.realForward(work);
        a[0] = work[0];
        if (n % 2 == 0) a[n / 2] = work[1];
        for (int k = 1; 2 * k < n; k++) {
            double re = work[2 * k], im = work[imaginary(k)];
            a[k] = cos[k] * re + sin[k] * im;
            a[n - k] = sin[k] * re - cos[k] * im;
        }
    }

    void backward(double[] a) {
        if (n == 1) return;
        if (ends == Ends.PERIODIC) {
            fft.realInverse(a, true);
            return;
        }
        work[0] = a[0];
        if (n % 2 == 0) work[1] = a[n / 2];
        for (int k = 1; 2 * k < n; k++) {
            work[2 * k] = cos[k] * a[k] + sin[k] * a[n - k];
            work[imaginary(k)] = sin[k] * a[k] - cos[k] * a[n - k];
        }
        fft.realInverse(work, true);
        double odd = ends == Ends.NEUMANN ? 1 : -1;
        for (int i = 0; 2 * i < n; i++) a[2 * i] = work[i];
        for (int i = 0; 2 * i + 1 < n; i++) a[2 * i + 1] = odd * work[n - 1 - i];
    }
}
