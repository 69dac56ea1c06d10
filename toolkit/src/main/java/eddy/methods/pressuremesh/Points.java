package eddy.methods.pressuremesh;

import java.util.Arrays;

/** Points that are grouped by cell and then by boundary face, with values at them. */
final class Points {
    /** Each group's first point. */
    final int[] start;

    final double[][] values;
    double[] x = new double[0], y = new double[0];

    /** So many groups from the first on have one point each, whose number is then the group's. */
    int singles;

    Points(int groups, int valueCount) {
        start = new int[groups + 1];
        values = new double[valueCount][0];
    }

    int count() {
        return start[start.length - 1];
    }

    /** Makes room for the points that {@link #start} counts. */
    void reserve() {
        singles = 0;
        while (singles + 1 < start.length && start[singles + 1] == singles + 1) singles++;
        if (count() <= x.length) return;
        x = new double[count() + count() / 8];
        y = new double[x.length];
        Arrays.setAll(values, i -> new double[x.length]);
    }
}
