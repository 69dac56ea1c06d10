package eddy.fem;

import eddy.core.EddyException;
import eddy.linalg.SparseMatrix;
import org.jspecify.annotations.Nullable;

/** Applies the constraints of {@link HangingNodes} to what a form assembles by itself. */
final class HangingForm {
    private final Form plain;
    private final HangingNodes rows;
    /** Those of the trial space, unless that is the test space. */
    private final @Nullable HangingNodes columns;

    HangingForm(Form plain, Space test, @Nullable Space trial) {
        this.plain = plain;
        rows = new HangingNodes(test, new boolean[test.size()]);
        columns = trial == null || trial.equals(test) ? null : new HangingNodes(trial, new boolean[trial.size()]);
    }

    void restrict(double[] vector) {
        rows.restrict(vector);
    }

    SparseMatrix matrix(double time) {
        SparseMatrix a = plain.at(time).matrix();
        return columns == null ? rows.restrict(a) : rows.restrict(a, columns);
    }

    SparseMatrix addTo(SparseMatrix sum, double time) {
        SparseMatrix a = matrix(time);
        for (int i = 0; i < a.rowCount(); i++) {
            for (int k = a.rowStart()[i]; k < a.rowStart()[i + 1]; k++) {
                if (a.values()[k] == 0) continue;
                int place = sum.indexOf(i, a.columns()[k]);
                if (place < 0)
                    throw new EddyException(
                            "The matrix has no room for the constraints of the hanging nodes. Use matrix(), and add with plus.");
                sum.values()[place] += a.values()[k];
            }
        }
        return sum;
    }
}
