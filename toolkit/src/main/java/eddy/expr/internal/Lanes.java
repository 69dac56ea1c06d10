package eddy.expr.internal;

/** Arithmetic on the first n entries of arrays. Each loop is a method of its own, so that it is compiled early. */
public final class Lanes {
    private Lanes() {}

    static void apply(Op op, double[] out, double[] a, double[] b, double[] c, double[] scratch, int n) {
        switch (op) {
            case ADD -> combine(out, a, 1, b, n);
            case SUB -> combine(out, a, -1, b, n);
            case MUL -> multiply(out, a, b, n);
            case DIV -> divide(out, a, b, n);
            case NEG -> scale(out, -1, a, n);
            case SIN -> Elementary.sine(out, a, 0, scratch, n);
            case COS -> Elementary.sine(out, a, 1, scratch, n);
            case EXP -> Elementary.exp(out, a, scratch, n);
            default -> {
                for (int i = 0; i < n; i++) out[i] = op.apply(a[i], b[i], c[i]);
            }
        }
    }

    /** out = a + factor b. */
    public static void combine(double[] out, double[] a, double factor, double[] b, int n) {
        for (int i = 0; i < n; i++) out[i] = a[i] + factor * b[i];
    }

    /** out = factor a. */
    public static void scale(double[] out, double factor, double[] a, int n) {
        for (int i = 0; i < n; i++) out[i] = factor * a[i];
    }

    /** out = a b. */
    public static void multiply(double[] out, double[] a, double[] b, int n) {
        for (int i = 0; i < n; i++) out[i] = a[i] * b[i];
    }

    /** out += a b. */
    public static void addProduct(double[] out, double[] a, double[] b, int n) {
        for (int i = 0; i < n; i++) out[i] += a[i] * b[i];
    }

    /** out = a / b. */
    public static void divide(double[] out, double[] a, double[] b, int n) {
        for (int i = 0; i < n; i++) out[i] = a[i] / b[i];
    }

    /** The first entry that is infinite or NaN, or -1. */
    public static int firstNotFinite(double[] a, int n) {
        for (int i = 0; i < n; i++) if (!(Math.abs(a[i]) <= Double.MAX_VALUE)) return i;
        return -1;
    }
}
