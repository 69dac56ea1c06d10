package eddy.linalg;

import eddy.core.internal.Internal;
import java.util.ArrayList;
import java.util.List;

/**
 * Anderson's acceleration of an iteration x ← g(x), after Walker and Ni (SIAM J. Numer. Anal. 49, 2011). It continues
 * from that combination of the last results whose changes g(x) - x cancel best.
 */
@Internal
public final class Anderson {
    /** An older difference that adds less than this part to the newer ones is left out. */
    private static final double DEPENDENT = 1e-5;

    private final int depth;
    /** The differences between consecutive results, and between their changes; the newest first. */
    private final List<double[]> results = new ArrayList<>(), changes = new ArrayList<>();

    private double[] lastResult = {}, lastChange = {};

    /** Remembers so many earlier iterations. */
    public Anderson(int depth) {
        this.depth = depth;
    }

    /** Starts afresh, as it must when the iteration itself has changed. */
    public void forget() {
        results.clear();
        changes.clear();
        lastResult = lastChange = new double[0];
    }

    /**
     * Turns the iteration's result into the next start.
     *
     * @param change the result minus its start, or the part of that which matters, in any fixed weights
     */
    public void improve(double[] result, double[] change) {
        if (lastResult.length != result.length) forget();
        else {
            remember(results, result, lastResult);
            remember(changes, change, lastChange);
        }
        lastResult = result.clone();
        lastChange = change.clone();
        double[] amounts = fit(change);
        for (int k = 0; k < amounts.length; k++) if (amounts[k] != 0) Vectors.add(result, -amounts[k], results.get(k));
    }

    private void remember(List<double[]> differences, double[] now, double[] before) {
        Vectors.combine(before, 1, now, -1, before);
        differences.add(0, before);
        if (differences.size() > depth) differences.remove(depth);
    }

    /** The least-squares fit of the remembered differences to a change, by Cholesky's factor L of their products. */
    private double[] fit(double[] change) {
        int count = changes.size();
        double[][] lower = new double[count][count];
        double[] amounts = new double[count];
        for (int i = 0; i < count; i++) {
            double square = Vectors.dot(changes.get(i), changes.get(i)),
                    own = square,
                    along = Vectors.dot(changes.get(i), change);
            for (int j = 0; j < i; j++) {
                if (lower[j][j] == 0) continue;
                double product = Vectors.dot(changes.get(i), changes.get(j));
                for (int k = 0; k < j; k++) product -= lower[i][k] * lower[j][k];
                lower[i][j] = product / lower[j][j];
                own -= lower[i][j] * lower[i][j];
                along -= lower[i][j] * amounts[j];
            }
            if (!(own > DEPENDENT * DEPENDENT * square)) continue;
            lower[i][i] = Math.sqrt(own);
            amounts[i] = along / lower[i][i];
        }
        for (int i = count - 1; i >= 0; i--) {
            if (lower[i][i] == 0) continue;
            amounts[i] /= lower[i][i];
            for (int j = 0; j < i; j++) amounts[j] -= lower[i][j] * amounts[i];
        }
        return amounts;
    }
}
