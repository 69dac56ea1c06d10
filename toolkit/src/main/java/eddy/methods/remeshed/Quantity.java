package eddy.methods.remeshed;

import eddy.expr.Formula;
import eddy.expr.Formulas;
import eddy.fem.CompactDifferences;
import eddy.fem.CompactDifferences.End;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/** A component of the velocity, a scalar or the pressure on the lattice, with what each side gives it. */
final class Quantity {
    /** A side's value, or its outward slope. */
    record Side(End end, Formula given, int precedence) {}

    final double[] values;
    final List<Side> sides;
    private final Lattice lattice;
    private final CompactDifferences[] differences;
    /**
     * The order in which the sides are filled, of which the later sets a corner: values by their precedence, and then
     * copies.
     */
    private final int[] order;

    private final double[][] given = new double[4][];
    private final double[] times = {Double.NaN, Double.NaN, Double.NaN, Double.NaN};
    private final boolean[] changes = new boolean[4];

    Quantity(Lattice lattice, int accuracy, Function<Integer, Side> onSide) {
        this.lattice = lattice;
        values = new double[lattice.size];
        sides = IntStream.range(0, 4)
                .mapToObj(s -> lattice.isPeriodic(s) ? new Side(End.PERIODIC, Formulas.formula(0), 0) : onSide.apply(s))
                .toList();
        differences = IntStream.range(0, 2)
                .mapToObj(d -> CompactDifferences.of(
                        accuracy, lattice.counts[d], sides.get(2 * d).end, sides.get(2 * d + 1).end))
                .toArray(CompactDifferences[]::new);
        for (int side = 0; side < 4; side++) {
            given[side] = new double[lattice.length(side)];
            changes[side] = sides.get(side).given.dependsOnTime();
        }
        order = IntStream.range(0, 4)
                .boxed()
                .sorted(Comparator.<Integer, End>comparing(s -> sides.get(s).end)
                        .thenComparing(s -> sides.get(s).precedence))
                .mapToInt(s -> s)
                .toArray();
    }

    /** What is given along a side at a time. */
    private double[] given(int side, double time) {
        if (Double.isNaN(times[side]) || (changes[side] && time != times[side])) {
            Formula f = sides.get(side).given;
            Arrays.setAll(
                    given[side],
                    m -> f.value(0, lattice.x[lattice.frame(side, m)], lattice.y[lattice.frame(side, m)], 0, time));
            times[side] = time;
        }
        return given[side];
    }

    /** Fills the frame of an array with the boundary's values. */
    void frame(double[] array, double time) {
        for (int side : order) {
            End end = sides.get(side).end;
            double[] along = given(side, time);
            if (end != End.VALUE) lattice.copy(side, array);
            for (int m = 0; end != End.PERIODIC && m < lattice.length(side); m++) {
                int k = lattice.frame(side, m);
                array[k] = end == End.VALUE ? along[m] : array[k] + along[m] * lattice.spacing[side / 2] / 2;
            }
        }
    }

    /** Writes h ∂/∂x and h² ∂²/∂x² along an axis. The frame must be filled, and is so again afterwards. */
    void differentiate(int axis, double time, double[] first, double[] second) {
        for (int side = 2 * axis; side < 2 * axis + 2; side++)
            for (int m = 0; sides.get(side).end == End.SLOPE && m < lattice.length(side); m++)
                values[lattice.frame(side, m)] = -lattice.spacing[axis] * given(side, time)[m];
        int across = lattice.stride[1 - axis];
        differences[axis].apply(values, across, lattice.stride[axis], across, lattice.counts[1 - axis], first, second);
        if (sides.get(2 * axis).end == End.SLOPE || sides.get(2 * axis + 1).end == End.SLOPE) frame(values, time);
    }
}
