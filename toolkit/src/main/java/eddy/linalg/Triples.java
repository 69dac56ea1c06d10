package eddy.linalg;

import eddy.core.internal.Parallel;

/**
 * A matrix that acts on three vectors at once, such as a velocity's components. Their entries alternate in one array.
 * The matrix is read once for all three, and in single precision, which is enough for a preconditioner.
 */
final class Triples implements Operator {
    static final int WIDTH = 3;

    private final int[] start, columns;
    private final float[] values;
    private final int grain;

    Triples(SparseMatrix a) {
        this(a, 0, a);
    }

    /** The sum of a matrix and a multiple of another with the same pattern. */
    Triples(SparseMatrix a, double factor, SparseMatrix other) {
        start = a.rowStart();
        columns = a.columns();
        values = new float[columns.length];
        for (int k = 0; k < values.length; k++) values[k] = (float) (a.values()[k] + factor * other.values()[k]);
        grain = a.rowGrain();
    }

    /** An operator for single vectors, applied to each of the three. */
    static Operator ofEach(Operator single, int size) {
        double[] in = new double[size], out = new double[size];
        return (x, y) -> {
            for (int place = 0; place < WIDTH; place++) {
                take(x, place, in, 0, size);
                if (Vectors.maxNorm(in) == 0) System.arraycopy(in, 0, out, 0, size);
                else single.apply(in, out);
                put(out, 0, size, y, place);
            }
        };
    }

    /** Copies a stretch of a plain array to one of the three places. */
    static void put(double[] plain, int first, int size, double[] triples, int place) {
        for (int i = 0; i < size; i++) triples[WIDTH * i + place] = plain[first + i];
    }

    /** Copies one of the three places to a stretch of a plain array. */
    static void take(double[] triples, int place, double[] plain, int first, int size) {
        for (int i = 0; i < size; i++) plain[first + i] = triples[WIDTH * i + place];
    }

    @Override
    public void apply(double[] x, double[] y) {
        Parallel.range(start.length - 1, grain, (from, to) -> multiply(from, to, x, y));
    }

    private void multiply(int from, int to, double[] x, double[] y) {
        for (int i = from; i < to; i++) {
            double first = 0, second = 0, third = 0;
            for (int k = start[i], end = start[i + 1]; k < end; k++) {
                int j = WIDTH * columns[k];
                double entry = values[k];
                first += entry * x[j];
                second += entry * x[j + 1];
                third += entry * x[j + 2];
            }
            y[WIDTH * i] = first;
            y[WIDTH * i + 1] = second;
            y[WIDTH * i + 2] = third;
        }
    }
}
