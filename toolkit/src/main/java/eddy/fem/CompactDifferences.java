package eddy.fem;

import eddy.core.EddyException;
import eddy.core.internal.Parallel;
import eddy.core.internal.Require;
import eddy.linalg.Vectors;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * First and second derivatives at the centres of a line of equal cells, found together from a block tridiagonal system that is
 * factored once. A line has a slot before its first and after its last cell, for what is given at its ends.
 */
public final class CompactDifferences {
    /** What the slot at an end holds. */
    public enum End {
        /** The value on the end, half a cell from the centre. */
        VALUE,
        /** The slope there, towards the inside and times the spacing. */
        SLOPE,
        /** The value of the cell at the other end. */
        PERIODIC
    }

    /**
     * With z = (h φ', h² φ''), a cell's equations are A z[i-1] + z[i] + C z[i+1] = R (φ[i-1], φ[i], φ[i+1]). These are C and R of an
     * inner cell, and of a first one with each kind of end. A is the mirror image of C.
     */
    private static final double[][] SIXTH = {
        {7 / 16.0, -1 / 16.0, 9 / 8.0, -1 / 8.0, -15 / 16.0, 0, 15 / 16.0, 3, -6, 3},
        {8 / 9.0, -1 / 6.0, 2 / 3.0, 0, -16 / 27.0, -1, 43 / 27.0, 32 / 9.0, -6, 22 / 9.0},
        {31 / 27.0, -2 / 9.0, -8 / 9.0, 1 / 3.0, 4 / 27.0, -2, 2, -8 / 9.0, 0, 0}
    };

    private static final double[][] SECOND = {
        {0, 0, 0, 0, -0.5, 0, 0.5, 1, -2, 1},
        {0, 0, 0, 0, -4 / 3.0, 1, 1 / 3.0, 8 / 3.0, -4, 4 / 3.0},
        {0, 0, 0, 0, 0.5, -0.5, 0.5, -1, -1, 1}
    };
    private static final double[][] FOURTH = {{0.25, 0, 0, 0.1, -0.75, 0, 0.75, 1.2, -2.4, 1.2}, SIXTH[1], SIXTH[2]};
    private static final int LINES = 32;

    private final int cells;
    private final boolean periodic;
    /** For each cell, with D its eliminated diagonal block: D⁻¹ R, D⁻¹ A, D⁻¹ C and, on a periodic line, how it follows the last cell. */
    private final double[][] right, lower, upper, spike;

    private CompactDifferences(double[][] scheme, int cells, End first, End last) {
        this.cells = cells;
        periodic = first == End.PERIODIC;
        right = new double[cells + 1][];
        lower = new double[cells + 1][];
        upper = new double[cells + 1][];
        spike = new double[cells + 1][4];
        upper[0] = new double[4];
        if (periodic) spike[0] = new double[] {1, 0, 0, 1};
        for (int i = 1; i <= cells; i++) {
            boolean atFirst = i == 1 && !periodic, atLast = i == cells && !periodic;
            double[] row = scheme[atFirst ? 1 + first.ordinal() : atLast ? 1 + last.ordinal() : 0];
            double[] a = atFirst ? new double[4] : new double[] {row[0], -row[1], -row[2], row[3]};
            double[] c = atLast ? new double[4] : Arrays.copyOf(row, 4);
            double[] r = atLast
                    ? new double[] {-row[6], -row[5], -row[4], row[9], row[8], row[7]}
                    : Arrays.copyOfRange(row, 4, 10);
            double[] d = new double[] {1, 0, 0, 1};
            if (periodic && i == cells) {
                spike[i] = d.clone();
                for (int k = i - 1; k > 0; k--) Vectors.add(spike[k], -1, times(upper[k], spike[k + 1]));
                Vectors.add(d, 1, times(a, spike[i - 1]));
                Vectors.add(d, 1, times(c, spike[1]));
            } else Vectors.add(d, -1, times(a, upper[i - 1]));
            double determinant = d[0] * d[3] - d[1] * d[2];
            double[] inverse = {d[3] / determinant, -d[1] / determinant, -d[2] / determinant, d[0] / determinant};
            right[i] = times(inverse, r);
            lower[i] = times(inverse, a);
            upper[i] = times(inverse, c);
            Vectors.add(spike[i], -1, times(lower[i], spike[i - 1]));
        }
    }

    /** Of order 2 (three points), 4 (Padé's) or 6 (Chu and Fan's combined scheme). The last two end with Liu, Ng and Sheu's closures. */
    public static CompactDifferences of(int order, int cells, End first, End last) {
        if (order != 2 && order != 4 && order != 6)
            throw new EddyException("Compact differences have the order 2, 4 or 6, not " + order + ".");
        if ((first == End.PERIODIC) != (last == End.PERIODIC))
            throw new EddyException("A line is periodic at both ends or at none.");
        return new CompactDifferences(
                order == 2 ? SECOND : order == 4 ? FOURTH : SIXTH,
                Require.atLeast("number of cells along a line", cells, 4),
                first,
                last);
    }

    /** The product of two matrices of two rows. */
    private static double[] times(double[] a, double[] b) {
        int n = b.length / 2;
        return IntStream.range(0, 2 * n)
                .mapToDouble(k -> a[k / n * 2] * b[k % n] + a[k / n * 2 + 1] * b[n + k % n])
                .toArray();
    }

    /**
     * Writes h φ' and h² φ'' at the cells of several lines, in the values' own layout: slot i of line l is at
     * {@code start + i * along + l * across}.
     */
    public void apply(double[] values, int start, int along, int across, int lines, double[] first, double[] second) {
        Parallel.range(lines, LINES * Math.max(1, 128 / cells), (from, to) -> {
            for (int l = from; l < to; l += LINES)
                solve(values, start + l * across, along, across, Math.min(LINES, to - l), first, second);
        });
    }

    /** Several lines go side by side, as each is one long chain of dependent operations. */
    private void solve(double[] f, int start, int along, int across, int lines, double[] a, double[] b) {
        int n = periodic ? cells - 1 : cells;
        for (int l = 0; l < lines; l++) a[start + l * across] = b[start + l * across] = 0;
        for (int i = 1; i <= n; i++) forward(i, f, start + i * along, along, across, lines, a, b);
        for (int i = n - 1; i > 0; i--) subtract(upper[i], 1, start + i * along, along, across, lines, a, b);
        if (!periodic) return;
        forward(cells, f, start + cells * along, along, across, lines, a, b);
        subtract(upper[cells], 1, start + cells * along, (1 - cells) * along, across, lines, a, b);
        for (int i = 1; i < cells; i++)
            subtract(spike[i], -1, start + i * along, (cells - i) * along, across, lines, a, b);
    }

    private void forward(int i, double[] f, int at, int along, int across, int lines, double[] a, double[] b) {
        double[] r = right[i], m = lower[i];
        double r0 = r[0],
                r1 = r[1],
                r2 = r[2],
                r3 = r[3],
                r4 = r[4],
                r5 = r[5],
                m0 = m[0],
                m1 = m[1],
                m2 = m[2],
                m3 = m[3];
        for (int l = 0, k = at; l < lines; l++, k += across) {
            double before = f[k - along], own = f[k], after = f[k + along], p = a[k - along], q = b[k - along];
            a[k] = r0 * before + r1 * own + r2 * after - (m0 * p + m1 * q);
            b[k] = r3 * before + r4 * own + r5 * after - (m2 * p + m3 * q);
        }
    }

    private static void subtract(
            double[] m, double sign, int at, int other, int across, int lines, double[] a, double[] b) {
        double m0 = sign * m[0], m1 = sign * m[1], m2 = sign * m[2], m3 = sign * m[3];
        for (int l = 0, k = at; l < lines; l++, k += across) {
            double p = a[k + other], q = b[k + other];
            a[k] -= m0 * p + m1 * q;
            b[k] -= m2 * p + m3 * q;
        }
    }
}
