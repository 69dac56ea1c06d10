package eddy.particles.internal;

/** L D Lᵀ factors of the small normal equations of a fit, in place and without allocation. */
public final class SmallSystems {
    private SmallSystems() {}

    /** Factors the lower triangle of an n x n matrix, row by row, and returns the least ratio of a pivot to its diagonal entry. */
    public static double factor(double[] a, int n) {
        double least = 1;
        for (int i = 0; i < n; i++) {
            double pivot = a[n * i + i];
            for (int j = 0; j < i; j++) {
                // The upper triangle takes L D, and the diagonal the pivots' inverses.
                double sum = a[n * i + j];
                for (int k = 0; k < j; k++) sum -= a[n * k + i] * a[n * j + k];
                a[n * j + i] = sum;
                a[n * i + j] = sum * a[n * j + j];
                pivot -= sum * a[n * i + j];
            }
            if (!(pivot >= least * a[n * i + i] && pivot > 0)) least = pivot > 0 ? pivot / a[n * i + i] : 0;
            a[n * i + i] = 1 / pivot;
        }
        return least;
    }

    /** Replaces the n numbers from an offset on by the solution for them. */
    public static void solve(double[] a, int n, double[] x, int offset) {
        for (int i = 1; i < n; i++) {
            double sum = x[offset + i];
            for (int j = 0; j < i; j++) sum -= a[n * i + j] * x[offset + j];
            x[offset + i] = sum;
        }
        for (int i = n - 1; i >= 0; i--) {
            double sum = x[offset + i] * a[n * i + i];
            for (int j = i + 1; j < n; j++) sum -= a[n * j + i] * x[offset + j];
            x[offset + i] = sum;
        }
    }
}
