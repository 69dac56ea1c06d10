package eddy.flow.kit;

import eddy.core.EddyException;
import eddy.core.internal.IntList;
import eddy.core.internal.Internal;
import eddy.linalg.Inverse;
import eddy.linalg.Operator;
import eddy.linalg.PackedFactors;
import eddy.linalg.Preconditioner;
import eddy.linalg.RowBuilder;
import eddy.linalg.Solver;
import eddy.linalg.SparseMatrix;
import eddy.mesh.Mesh;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Solves a projection's Poisson equation, given its matrix: a discrete -Δ whose rows are integrals over cells or
 * test functions. Where no opening fixes the level of the pressure, it spreads any net source evenly and returns
 * the pressure with zero mean; it does so for each part of a domain in several pieces. The matrix is factorised
 * once, but for large ones in 3D, which are solved by multigrid.
 */
public final class PressurePoisson {
    /** Beyond so many unknowns in 3D, the factors need more memory than multigrid and save no time. */
    private static final int MOST_FACTORED_3D = 100_000;
    /** Of the iteration; the divergence that it leaves is far below any error of discretisation. */
    private static final double TOLERANCE = 1e-9;
    /** An entry or a row's sum below this part of the diagonal is round-off. */
    private static final double ZERO_ENTRY = 1e-14, ZERO_SUM = 1e-9;

    private final double[] measures;
    private final int[] given;
    /** The given unknowns' columns of the matrix, as rows. */
    private final SparseMatrix lifting;
    /** The unknowns of each piece whose level is free. The first of them is held at zero while solving. */
    private final List<int[]> freePieces;

    private final double[] right;
    private final Operator approximate;
    private final @Nullable Inverse iteration;

    private PressurePoisson(int dimension, SparseMatrix laplacian, double[] measures, int[] given) {
        this.measures = measures.clone();
        this.given = Arrays.stream(given).distinct().toArray();
        right = new double[measures.length];
        SparseMatrix matrix = withoutZeros(laplacian);
        lifting = given.length == 0
                ? matrix
                : matrix.select(IntStream.range(0, right.length).toArray(), this.given)
                        .transpose();
        boolean[] fixed = new boolean[right.length];
        for (int unknown : given) fixed[unknown] = true;
        freePieces = freePieces(matrix, fixed);
        for (int[] piece : freePieces) fixed[piece[0]] = true;
        matrix.fix(fixed);
        boolean factored = dimension < 3 || right.length <= MOST_FACTORED_3D;
        Operator inverse = factored
                ? new PackedFactors(matrix)
                : Preconditioner.multigrid().of(matrix);
        approximate = inverse;
        iteration = factored
                ? null
                : Solver.cg(unused -> inverse).tolerance(TOLERANCE).prepare(matrix);
    }

    /**
     * The solver of a matrix, which is left unchanged.
     *
     * @param measures the area or volume that each unknown stands for; 0 for one that is no part of a constant, such as
     * a slope
     * @param given the unknowns whose pressure is given. Openings may instead be terms of the matrix.
     */
    public static PressurePoisson of(Mesh mesh, SparseMatrix laplacian, double[] measures, int... given) {
        if (laplacian.rowCount() != measures.length || laplacian.columnCount() != measures.length)
            throw new EddyException("The pressure needs a square matrix and one measure for each of its rows, not a "
                    + laplacian + " and " + measures.length + " measures.");
        return new PressurePoisson(mesh.dimension(), laplacian, measures, given);
    }

    /** Right angles give entries that are zero but for round-off, and would only add to the factors. */
    private static SparseMatrix withoutZeros(SparseMatrix a) {
        double[] diagonal = a.diagonal();
        return RowBuilder.build(diagonal.length, diagonal.length, (i, row) -> {
            row.add(i, diagonal[i]);
            for (int entry = a.rowStart()[i]; entry < a.rowStart()[i + 1]; entry++) {
                int j = a.columns()[entry];
                if (j != i && Math.abs(a.values()[entry]) > ZERO_ENTRY * Math.min(diagonal[i], diagonal[j]))
                    row.add(j, a.values()[entry]);
            }
        });
    }

    /** The connected pieces that hold no given unknown, and on which the matrix turns a constant into zero. */
    private List<int[]> freePieces(SparseMatrix a, boolean[] fixed) {
        double[] constant =
                Arrays.stream(measures).map(measure -> measure == 0 ? 0 : 1).toArray();
        double[] diagonal = a.diagonal();
        boolean[] seen = new boolean[measures.length];
        List<int[]> pieces = new ArrayList<>();
        for (int first = 0; first < seen.length; first++) {
            if (seen[first] || measures[first] == 0) continue;
            IntList piece = new IntList();
            piece.add(first);
            seen[first] = true;
            boolean free = true;
            for (int visited = 0; visited < piece.size(); visited++) {
                int i = piece.get(visited);
                free &= !fixed[i] && Math.abs(a.rowTimes(i, constant)) <= ZERO_SUM * diagonal[i];
                for (int entry = a.rowStart()[i]; entry < a.rowStart()[i + 1]; entry++) {
                    int j = a.columns()[entry];
                    if (!seen[j]) piece.add(j);
                    seen[j] = true;
                }
            }
            if (free)
                pieces.add(Arrays.stream(piece.toArray())
                        .filter(i -> measures[i] != 0)
                        .sorted()
                        .toArray());
        }
        return pieces;
    }

    /**
     * Finds the pressure of a source. The pressure's array brings the values of the given unknowns; the two may be one
     * array if there are none.
     */
    public void solve(double[] source, double[] pressure) {
        prepare(source, pressure);
        if (iteration == null) {
            approximate.apply(right, pressure);
        } else {
            Arrays.fill(pressure, 0);
            iteration.solve(right, pressure);
        }
        removeMeans(pressure);
    }

    /**
     * The same with one cycle of multigrid in place of the iteration, to precondition a matrix that is near this one.
     */
    @Internal
    public void precondition(double[] source, double[] pressure) {
        prepare(source, pressure);
        approximate.apply(right, pressure);
        removeMeans(pressure);
    }

    private void prepare(double[] source, double[] pressure) {
        System.arraycopy(source, 0, right, 0, right.length);
        for (int k = 0; k < given.length; k++)
            for (int entry = lifting.rowStart()[k]; entry < lifting.rowStart()[k + 1]; entry++)
                right[lifting.columns()[entry]] -= lifting.values()[entry] * pressure[given[k]];
        for (int unknown : given) right[unknown] = pressure[unknown];
        balance(right);
        for (int p = 0; p < freePieces.size(); p++) right[freePieces.get(p)[0]] = 0;
    }

    /** Spreads a net source evenly wherever it has no way out. */
    @Internal
    public void balance(double[] source) {
        for (int p = 0; p < freePieces.size(); p++) {
            int[] piece = freePieces.get(p);
            double net = 0, size = 0;
            for (int i : piece) {
                net += source[i];
                size += measures[i];
            }
            double density = net / size;
            for (int i : piece) source[i] -= density * measures[i];
        }
    }

    /** Shifts a pressure to zero mean wherever its level is free. */
    @Internal
    public void removeMeans(double[] pressure) {
        for (int p = 0; p < freePieces.size(); p++) {
            int[] piece = freePieces.get(p);
            double integral = 0, size = 0;
            for (int i : piece) {
                integral += pressure[i] * measures[i];
                size += measures[i];
            }
            double mean = integral / size;
            for (int i : piece) pressure[i] -= mean;
        }
    }
}
