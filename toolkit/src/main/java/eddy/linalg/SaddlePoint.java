package eddy.linalg;

import eddy.core.internal.Internal;
import eddy.core.internal.Parallel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A block triangular preconditioner for a flow whose unknowns are the velocity's components, the pressure and any
 * scalars, in this order. It finds the pressure by {@link Commutator}, and then each other component by one cycle of
 * {@link ConvectionMultigrid}.
 *
 * <p>The velocity's components all get the mean of their diagonal blocks. Newton's term (δu·∇)u, which makes those
 * blocks indefinite, has the trace div u = 0, so the mean is Oseen's operator.
 */
@Internal
public final class SaddlePoint implements Operator {
    /** A component's unknowns: the first, which of them are given, and the first coarse level, if there is one. */
    public static final class Component {
        final int first, size;
        final boolean[] fixed;
        final @Nullable SparseMatrix prolongation;

        /** The prolongation is null where aggregates make all coarse levels. */
        public Component(int first, boolean[] fixed, @Nullable SparseMatrix prolongation) {
            this.first = first;
            this.fixed = fixed;
            this.prolongation = prolongation;
            size = fixed.length;
        }
    }

    /** A diagonal block, its approximate inverse, and the diagonal that it has after upwinding. */
    private static final class Block {
        final SparseMatrix matrix;
        final Operator cycle;
        final double[] diagonal, in, out;

        Block(SparseMatrix matrix, @Nullable SparseMatrix prolongation) {
            this.matrix = matrix;
            SparseMatrix upwinded = ConvectionMultigrid.upwinded(matrix);
            diagonal = Arrays.stream(upwinded.diagonal()).map(Math::abs).toArray();
            if (Arrays.stream(diagonal).anyMatch(d -> d == 0)) throw new SingularMatrixException(matrix);
            cycle = prolongation == null
                    ? ConvectionMultigrid.of(upwinded)
                    : new ConvectionMultigrid(matrix, upwinded, prolongation);
            in = new double[matrix.rowCount()];
            out = new double[matrix.rowCount()];
        }
    }

    private final SparseMatrix a, gradient;
    private final List<Component> velocity, scalars;
    private final List<Block> velocityBlocks = new ArrayList<>(), scalarBlocks = new ArrayList<>();
    private final Commutator schur;
    private final int firstPressure;
    private final double[] pressure, force;

    /** The pressure's unknowns are those between the velocity's and the scalars'. The matrix is not copied. */
    public SaddlePoint(SparseMatrix a, List<Component> velocity, List<Component> scalars) {
        this.a = Systems.checked(a);
        this.velocity = velocity;
        this.scalars = scalars;
        firstPressure = velocity.size() * velocity.get(0).size;
        int end = scalars.isEmpty() ? a.rowCount() : scalars.get(0).first;
        double[] diagonal = new double[firstPressure];
        for (Component c : velocity) {
            boolean likeFirst = c.first > 0 && Arrays.equals(c.fixed, velocity.get(0).fixed);
            Block block = likeFirst ? velocityBlocks.get(0) : new Block(meanBlock(c), c.prolongation);
            velocityBlocks.add(block);
            System.arraycopy(block.diagonal, 0, diagonal, c.first, c.size);
        }
        for (Component c : scalars)
            scalarBlocks.add(new Block(block(c.first, c.first + c.size, c.first, c.first + c.size), c.prolongation));
        gradient = block(0, firstPressure, firstPressure, end);
        schur = new Commutator(
                (x, y) -> eachComponent(x, y, false),
                gradient,
                block(firstPressure, end, 0, firstPressure),
                block(firstPressure, end, firstPressure, end),
                diagonal);
        pressure = new double[end - firstPressure];
        force = new double[firstPressure];
    }

    private SparseMatrix block(int firstRow, int endRow, int firstColumn, int endColumn) {
        return RowBuilder.build(endRow - firstRow, endColumn - firstColumn, (i, row) -> {
            for (int k = a.rowStart()[firstRow + i]; k < a.rowStart()[firstRow + i + 1]; k++) {
                int j = a.columns()[k];
                if (j >= firstColumn && j < endColumn && (a.values()[k] != 0 || j == firstRow + i))
                    row.add(j - firstColumn, a.values()[k]);
            }
        });
    }

    /** Each entry is the mean over the components in which neither its row nor its column is given. */
    private SparseMatrix meanBlock(Component own) {
        return RowBuilder.build(own.size, own.size, (i, row) -> {
            if (own.fixed[i]) {
                row.add(i, 1);
                return;
            }
            for (Component c : velocity) {
                for (int k = a.rowStart()[c.first + i]; k < a.rowStart()[c.first + i + 1] && !c.fixed[i]; k++) {
                    int j = a.columns()[k] - c.first;
                    if (j >= 0 && j < c.size && !own.fixed[j] && !c.fixed[j]) row.add(j, a.values()[k] / free(i, j));
                }
            }
        });
    }

    private int free(int i, int j) {
        int count = 0;
        for (int c = 0; c < velocity.size(); c++) if (!velocity.get(c).fixed[i] && !velocity.get(c).fixed[j]) count++;
        return count;
    }

    /** Applies each velocity block, or its approximate inverse. */
    private void eachComponent(double[] x, double[] y, boolean inverse) {
        for (int c = 0; c < velocity.size(); c++) {
            Block block = velocityBlocks.get(c);
            System.arraycopy(x, velocity.get(c).first, block.in, 0, block.in.length);
            (inverse ? block.cycle : block.matrix).apply(block.in, block.out);
            System.arraycopy(block.out, 0, y, velocity.get(c).first, block.out.length);
        }
    }

    @Override
    public void apply(double[] b, double[] x) {
        System.arraycopy(b, firstPressure, pressure, 0, pressure.length);
        schur.apply(pressure, pressure);
        gradient.residual(b, pressure, force);
        Arrays.fill(x, 0);
        eachComponent(force, x, true);
        System.arraycopy(pressure, 0, x, firstPressure, pressure.length);
        for (int s = 0; s < scalars.size(); s++) {
            Block block = scalarBlocks.get(s);
            int first = scalars.get(s).first;
            Parallel.each(
                    block.in.length,
                    a.rowGrain(),
                    (i, worker) -> block.in[i] = b[first + i] - a.rowTimes(first + i, x));
            block.cycle.apply(block.in, block.out);
            System.arraycopy(block.out, 0, x, first, block.out.length);
        }
    }

    /**
     * Weights for the equations, with which the norm of a residual does not depend on units.
     *
     * @param speed a typical size of the velocity
     * @param state tells the size of each scalar, or else the residual does
     */
    public double[] weights(double speed, double[] state, double[] residual) {
        double[] weights = new double[a.rowCount()];
        for (int c = 0; c < velocity.size(); c++) weigh(velocity.get(c), velocityBlocks.get(c), 1, weights);
        System.arraycopy(schur.weights, 0, weights, firstPressure, pressure.length);
        double flowSize = speed * Math.sqrt(typicalDiagonal(velocity.get(0), velocityBlocks.get(0)));
        for (int s = 0; s < scalars.size(); s++) {
            Component c = scalars.get(s);
            Block block = scalarBlocks.get(s);
            double size = 0;
            for (int i = 0; i < c.size; i++)
                size = Math.max(
                        size, Math.abs(state[c.first + i]) + Math.abs(residual[c.first + i]) / block.diagonal[i]);
            weigh(c, block, flowSize / ((size > 0 ? size : 1) * Math.sqrt(typicalDiagonal(c, block))), weights);
        }
        return weights;
    }

    private static void weigh(Component c, Block block, double factor, double[] weights) {
        for (int i = 0; i < c.size; i++) weights[c.first + i] = factor / Math.sqrt(block.diagonal[i]);
    }

    /** The geometric mean over the free unknowns. */
    private static double typicalDiagonal(Component c, Block block) {
        return Math.exp(IntStream.range(0, c.size)
                .filter(i -> !c.fixed[i])
                .mapToDouble(i -> Math.log(block.diagonal[i]))
                .average()
                .orElse(0));
    }
}
