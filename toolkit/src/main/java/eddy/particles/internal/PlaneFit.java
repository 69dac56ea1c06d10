package eddy.particles.internal;

/**
 * Weighted least squares with 1, x, y, x², xy and y² about one place. The caller fills in the points, factors, and
 * then asks for coefficients or for the weights that give them. It allocates nothing; use one for each thread.
 */
public class PlaneFit {
    /** For {@link #weigh}: the coefficients of 1, of x and of y, and the sum of those of x² and y². */
    public static final int VALUE = 1, SLOPE_X = 1 << 1, SLOPE_Y = 1 << 2, HALF_LAPLACIAN = 1 << 3 | 1 << 5;

    /** For {@link #factor}: how many polynomials there are up to degree 0, 1 and 2. */
    public static final int CONSTANT = 1, LINEAR = 3, QUADRATIC = 6;

    /** The number of points. */
    public int count;
    /** Their places in arrays of values. */
    public int[] points = new int[64];
    /** Their offsets, and their weights in the sum of squares. */
    public double[] dx = new double[64], dy = new double[64], w = new double[64];
    /** What {@link #weigh} found. */
    public double[] weights = new double[64];

    private final PlaneMoments sums = new PlaneMoments();
    private final double[] gram = new double[36], c = new double[6];

    /** Factors the normal equations of the polynomials from one to before another; false if they are singular. */
    public final boolean factor(int from, int to) {
        PlaneMoments m = sums;
        m.sumLow(dx, dy, w, count);
        m.sumHigh(dx, dy, w, count);
        row(0, m.one, 0, 0, 0, 0, 0);
        row(1, m.x, m.xx, 0, 0, 0, 0);
        row(2, m.y, m.xy, m.yy, 0, 0, 0);
        row(3, m.xx, m.x3, m.x2y, m.x4, 0, 0);
        row(4, m.xy, m.x2y, m.xy2, m.x3y, m.x2y2, 0);
        row(5, m.yy, m.xy2, m.y3, m.x2y2, m.xy3, m.y4);
        for (int i = 0; to - from < 6 && i < 6; i++)
            for (int j = 0; (i < from || i >= to) && j < 6; j++) gram[6 * i + j] = gram[6 * j + i] = i == j ? 1 : 0;
        return SmallSystems.factor(gram, 6);
    }

    private void row(int i, double a, double b, double d, double e, double f, double g) {
        gram[6 * i] = a;
        gram[6 * i + 1] = b;
        gram[6 * i + 2] = d;
        gram[6 * i + 3] = e;
        gram[6 * i + 4] = f;
        gram[6 * i + 5] = g;
    }

    /** Makes the weights those of the sum of the coefficients in a mask, and returns the sum of their sizes. */
    public final double weigh(int mask) {
        for (int i = 0; i < 6; i++) c[i] = mask >> i & 1;
        SmallSystems.solve(gram, 6, c, 0);
        double size = 0;
        for (int j = 0; j < count; j++) {
            weights[j] = w[j] * (c[0] + dx[j] * (c[1] + c[3] * dx[j] + c[4] * dy[j]) + dy[j] * (c[2] + c[5] * dy[j]));
            size += Math.abs(weights[j]);
        }
        return size;
    }

    /** The coefficients of the fit to some values less the first point's. The array is reused. */
    public final double[] coefficients(double[] values) {
        double s = 0, sx = 0, sy = 0, sxx = 0, sxy = 0, syy = 0;
        for (int j = 0; j < count; j++) {
            double f = w[j] * (values[points[j]] - values[points[0]]), fx = f * dx[j], fy = f * dy[j];
            s += f;
            sx += fx;
            sy += fy;
            sxx += fx * dx[j];
            sxy += fx * dy[j];
            syy += fy * dy[j];
        }
        c[0] = s;
        c[1] = sx;
        c[2] = sy;
        c[3] = sxx;
        c[4] = sxy;
        c[5] = syy;
        SmallSystems.solve(gram, 6, c, 0);
        return c;
    }

    /** The weighted sum of some values. */
    public final double of(double[] values) {
        double sum = 0;
        for (int j = 0; j < count; j++) sum += weights[j] * values[points[j]];
        return sum;
    }
}
