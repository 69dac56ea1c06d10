package eddy.linalg;

import eddy.core.EddyException;
import java.util.Arrays;

/** ILU(0). */
final class IncompleteLu implements Operator {
    private final int[] start;
    private final int[] columns;
    private final double[] values;
    private final int[] diagonal;

    IncompleteLu(SparseMatrix a) {
        start = a.rowStart();
        columns = a.columns();
        values = a.values().clone();
        diagonal = new int[a.rowCount()];
        int[] place = new int[a.rowCount()];
        Arrays.fill(place, -1);
        for (int i = 0; i < diagonal.length; i++) {
            for (int k = start[i]; k < start[i + 1]; k++) place[columns[k]] = k;
            diagonal[i] = place[i];
            if (place[i] < start[i]) throw zeroPivot("ILU", i);
            for (int k = start[i]; k < diagonal[i]; k++) {
                int j = columns[k];
                values[k] /= values[diagonal[j]];
                for (int q = diagonal[j] + 1; q < start[j + 1]; q++)
                    if (place[columns[q]] >= start[i]) values[place[columns[q]]] -= values[k] * values[q];
            }
            if (values[diagonal[i]] == 0) throw zeroPivot("ILU", i);
        }
    }

    static EddyException zeroPivot(String preconditioner, int row) {
        return new EddyException("The " + preconditioner + " preconditioner meets a zero on the diagonal, in row " + row
                + ". For a saddle point use Solver.direct().");
    }

    @Override
    public void apply(double[] x, double[] y) {
        for (int i = 0; i < diagonal.length; i++) {
            double sum = x[i];
            for (int k = start[i]; k < diagonal[i]; k++) sum -= values[k] * y[columns[k]];
            y[i] = sum;
        }
        for (int i = diagonal.length - 1; i >= 0; i--) {
            double sum = y[i];
            for (int k = diagonal[i] + 1; k < start[i + 1]; k++) sum -= values[k] * y[columns[k]];
            y[i] = sum / values[diagonal[i]];
        }
    }
}
