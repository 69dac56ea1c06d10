package eddy.study;

import eddy.core.EddyException;
import eddy.plot.Curve;
import java.util.stream.IntStream;
import tech.tablesaw.api.Table;

/**
 * The two layouts of an airfoil's coordinates. Selig's goes round from the trailing edge over the upper side.
 * Lednicer's has a row with the two sides' numbers of points, and then each side from the leading edge.
 */
final class Airfoil {
    /** An outline whose ends are further apart than this part of the chord does not go round. */
    private static final double OPEN = 0.1;

    private Airfoil() {}

    /** A table of Lednicer's layout in Selig's order, and any other as it is. */
    static Table inSeligsOrder(Table table) {
        if (table.columnCount() != 2 || table.numericColumns().size() != 2) return table;
        double[] x = table.numberColumn(0).asDoubleArray(),
                y = table.numberColumn(1).asDoubleArray();
        int upper = (int) x[0], lower = (int) y[0];
        if (upper != x[0] || lower != y[0] || Math.min(upper, lower) < 3 || (long) upper + lower != x.length - 1)
            return table;
        boolean eachSideAscends =
                IntStream.range(2, x.length).allMatch(i -> i == upper + 1 ? x[i] < x[i - 1] : x[i] >= x[i - 1]);
        if (!eachSideAscends) return table;
        boolean sharedNose = x[1] == x[upper + 1] && y[1] == y[upper + 1];
        int[] order = IntStream.concat(
                        IntStream.range(0, upper).map(i -> upper - i),
                        IntStream.range(upper + (sharedNose ? 2 : 1), x.length))
                .toArray();
        return Table.create(
                table.name(),
                Tables.numbers(
                        table.column(0).name(),
                        IntStream.of(order).mapToDouble(i -> x[i]).toArray()),
                Tables.numbers(
                        table.column(1).name(),
                        IntStream.of(order).mapToDouble(i -> y[i]).toArray()));
    }

    /** The outline in a table of Selig's order. */
    static Curve outline(String file, Table table) {
        if (table.columnCount() != 2 || table.numericColumns().size() != 2 || table.rowCount() < 3)
            throw new EddyException(file + " is no airfoil: it needs two columns, x and y, and three rows or more.");
        Curve outline = Curve.of(
                table.numberColumn(0).asDoubleArray(), table.numberColumn(1).asDoubleArray());
        Curve chord = outline.swapped();
        boolean closes = Math.abs(outline.x(0) - chord.last()) < OPEN * (chord.max() - chord.min());
        if (!closes
                || table.numberColumn(0).countMissing() + table.numberColumn(1).countMissing() > 0)
            throw new EddyException(file
                    + " is no airfoil: its points do not go round from the trailing edge and back (Selig's layout),"
                    + " nor does its first row count the points of two sides that start at the nose (Lednicer's).");
        return outline;
    }
}
