package eddy.methods.segregateddg;

import eddy.expr.Formula;
import java.util.Arrays;
import java.util.stream.IntStream;

/** A formula whose values go into the data of some patches; they are found again only if it holds t. */
final class Data {
    private final Patches patches;
    private final int[] where;
    private final Formula formula;
    private final double[][] target;
    private final boolean changes;
    private double time = Double.NaN;

    private Data(Patches patches, int[] where, Formula formula, double[][] target) {
        this.patches = patches;
        this.where = where;
        this.formula = formula;
        this.target = target;
        changes = formula.dependsOnTime();
    }

    static Data inCells(Patches patches, Formula formula, double[]... target) {
        return new Data(patches, IntStream.range(0, patches.cells).toArray(), formula, target);
    }

    static Data onFaces(Patches patches, int[] faces, Formula formula, double[]... target) {
        return new Data(
                patches, Arrays.stream(faces).map(f -> patches.side(f, 0)).toArray(), formula, target);
    }

    /** A scalar that goes into two components is a pressure, and becomes the traction -p n. */
    void update(double now) {
        if (now == time || (!changes && !Double.isNaN(time))) return;
        boolean pressure = formula.rank() == 0 && target.length == 2;
        Patches.each(where.length, (k, worker) -> {
            for (int p = patches.start[where[k]]; p < patches.start[where[k] + 1]; p++)
                for (int a = 0; a < target.length; a++)
                    target[a][p] = formula.value(pressure ? 0 : a, patches.x[p], patches.y[p], 0, now)
                            * (!pressure ? 1 : a == 0 ? -patches.nx[p] : -patches.ny[p]);
        });
        time = now;
    }
}
