package eddy.methods.semilagrangian;

import eddy.linalg.SingularMatrixException;
import eddy.linalg.Solver;
import eddy.linalg.SparseMatrix;
import eddy.linalg.Vectors;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** Solves x = step(x) for an affine step that joins only elements with a common face. */
final class FixedPoint {
    private FixedPoint() {}

    /** The solution, unless it is not unique. Each step gives a column for all elements of one colour. */
    static Optional<double[]> of(ElementGrid grid, UnaryOperator<double[]> step) {
        int n = grid.elements * grid.size;
        int[][] reach =
                IntStream.range(0, grid.elements).mapToObj(e -> reach(grid, e)).toArray(int[][]::new);
        int[] colours = colours(reach);
        double[] constant = step.apply(new double[n]);
        // A probe as large as the constant part, so that their difference keeps its digits.
        double probe = Math.max(1, Vectors.maxNorm(constant));
        SparseMatrix.Builder matrix = SparseMatrix.builder(n, n);
        for (int colour : Arrays.stream(colours).distinct().toArray()) {
            int[] members = IntStream.range(0, grid.elements)
                    .filter(e -> colours[e] == colour)
                    .toArray();
            for (int j = 0; j < grid.size; j++) {
                double[] x = new double[n];
                for (int e : members) x[e * grid.size + j] = probe;
                double[] y = step.apply(x);
                for (int e : members)
                    for (int other : reach[e])
                        for (int i = other * grid.size; i < (other + 1) * grid.size; i++)
                            matrix.add(i, e * grid.size + j, (x[i] - y[i] + constant[i]) / probe);
            }
        }
        try {
            return Optional.of(Solver.direct().solve(matrix.build(), constant));
        } catch (SingularMatrixException e) {
            return Optional.empty();
        }
    }

    private static int[] reach(ElementGrid grid, int e) {
        return IntStream.concat(
                        IntStream.of(e),
                        Arrays.stream(grid.across, e * grid.slots, (e + 1) * grid.slots)
                                .filter(s -> s >= 0)
                                .map(s -> s / grid.slots))
                .distinct()
                .toArray();
    }

    /** Colours from 1 on, such that no element is reached by two of one colour. */
    private static int[] colours(int[][] reach) {
        int[] colours = new int[reach.length];
        for (int e = 0; e < reach.length; e++) {
            BitSet taken = new BitSet();
            for (int near : reach[e]) for (int far : reach[near]) taken.set(colours[far]);
            colours[e] = taken.nextClearBit(1);
        }
        return colours;
    }
}
