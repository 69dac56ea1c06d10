package eddy.linalg;

import eddy.core.internal.Indices;
import eddy.core.internal.Internal;
import eddy.core.internal.Parallel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A block triangular preconditioner for a flow whose unknowns are the velocity's components, the pressure and any
 * scalars, in this order. It finds the pressure by {@link StokesPart} for the viscosity and {@link Commutator} for all else, and then each other component by one cycle of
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

    /** Components with one diagonal block: its approximate inverse, and the diagonal that it has after upwinding. */
    private static final class Block {
        final List<Component> components;
        final Operator cycle;
        final double[] diagonal, in, out;

        Block(List<Component> components, SparseMatrix matrix) {
            this.components = components;
            SparseMatrix upwinded = ConvectionMultigrid.upwinded(matrix), prolongation = components.get(0).prolongation;
            diagonal = Arrays.stream(upwinded.diagonal()).map(Math::abs).toArray();
            if (Arrays.stream(diagonal).anyMatch(d -> d == 0)) throw new SingularMatrixException(matrix);
            cycle = prolongation == null
                    ? ConvectionMultigrid.of(upwinded)
                    : new ConvectionMultigrid(matrix, upwinded, prolongation);
            in = new double[Triples.WIDTH * matrix.rowCount()];
            out = new double[in.length];
        }

        /** Applies an operator for triples to these components of a vector. */
        void apply(Operator operator, double[] x, double[] y) {
            for (int place = 0; place < components.size(); place++)
                Triples.put(x, components.get(place).first, diagonal.length, in, place);
            operator.apply(in, out);
            for (int place = 0; place < components.size(); place++)
                Triples.take(out, place, y, components.get(place).first, diagonal.length);
        }
    }

    /** The share of the viscosity that the mass matrix takes. The commutator does better with a little of it on coarse meshes. */
    private static final double STOKES_SHARE = 0.85;

    private final SparseMatrix a, gradient;
    private final List<Component> velocity;
    private final StokesPart stokes;
    private final double massFactor;
    private final List<Block> velocityBlocks = new ArrayList<>(), scalarBlocks = new ArrayList<>();
    private final Commutator schur;
    private final int firstPressure;
    private final double[] pressure, continuity, force;

    /** The pressure's unknowns are those between the velocity's and the scalars'. The matrix is not copied. */
    public SaddlePoint(SparseMatrix a, List<Component> velocity, List<Component> scalars, StokesPart stokes) {
        this.a = Systems.checked(a);
        this.velocity = velocity;
        this.stokes = stokes;
        firstPressure = velocity.size() * velocity.get(0).size;
        int end = scalars.isEmpty() ? a.rowCount() : scalars.get(0).first;
        gradient = block(0, firstPressure, firstPressure, end);
        SparseMatrix divergence = block(firstPressure, end, 0, firstPressure);
        double coupling = stokes.coupling(gradient, divergence), viscosity = Double.NaN;
        double[] scaling = new double[firstPressure];
        List<Triples> inertial = new ArrayList<>();
        for (List<Component> alike : byGivenUnknowns(velocity)) {
            boolean[] fixed = alike.get(0).fixed;
            SparseMatrix matrix = meanBlock(alike.get(0));
            Block block = new Block(alike, matrix);
            if (velocityBlocks.isEmpty()) viscosity = Math.abs(coupling) > 0 ? stokes.viscosity(matrix, fixed) : 0;
            velocityBlocks.add(block);
            inertial.add(new Triples(matrix, -STOKES_SHARE * viscosity, stokes.stiffness));
            double[] own = commutatorScaling(block.diagonal, fixed, viscosity);
            for (Component c : alike) System.arraycopy(own, 0, scaling, c.first, c.size);
        }
        massFactor = viscosity > 0 ? -STOKES_SHARE * viscosity / coupling : 0;
        for (Component c : scalars)
            scalarBlocks.add(new Block(List.of(c), block(c.first, c.first + c.size, c.first, c.first + c.size)));
        Operator momentum = (x, y) -> {
            for (int k = 0; k < inertial.size(); k++) velocityBlocks.get(k).apply(inertial.get(k), x, y);
        };
        schur = new Commutator(momentum, gradient, divergence, block(firstPressure, end, firstPressure, end), scaling);
        pressure = new double[end - firstPressure];
        continuity = new double[pressure.length];
        force = new double[a.rowCount()];
    }

    private static List<List<Component>> byGivenUnknowns(List<Component> components) {
        List<List<Component>> groups = new ArrayList<>();
        for (Component c : components)
            groups.stream()
                    .filter(group -> Arrays.equals(group.get(0).fixed, c.fixed))
                    .findFirst()
                    .ifPresentOrElse(group -> group.add(c), () -> groups.add(new ArrayList<>(List.of(c))));
        return groups;
    }

    /** The block's diagonal, in which a mass matrix of the same typical size stands for the constant viscosity. */
    private double[] commutatorScaling(double[] diagonal, boolean[] fixed, double viscosity) {
        double[] stiffness = stokes.stiffnessDiagonal, mass = stokes.massDiagonal, scaling = diagonal.clone();
        double rate = viscosity * typical(stiffness, fixed) / typical(mass, fixed);
        for (int i = 0; i < scaling.length; i++)
            if (!fixed[i]) scaling[i] = Math.max(0, diagonal[i] - viscosity * stiffness[i]) + rate * mass[i];
        return scaling;
    }

    /** The matrix itself, with a quicker product where the velocity has three components. */
    public Operator matrix() {
        return velocity.size() == 3 ? new NodeRows(a, velocity.get(0).size) : a;
    }

    private SparseMatrix block(int firstRow, int endRow, int firstColumn, int endColumn) {
        int[] start = new int[endRow - firstRow + 1];
        Parallel.each(
                start.length - 1,
                a.rowGrain(),
                (i, worker) -> start[i + 1] = place(firstRow + i, endColumn) - place(firstRow + i, firstColumn));
        int[] columns = new int[(int) Indices.accumulate(start)];
        double[] values = new double[columns.length];
        Parallel.each(start.length - 1, a.rowGrain(), (i, worker) -> {
            for (int k = start[i], from = place(firstRow + i, firstColumn); k < start[i + 1]; k++, from++) {
                columns[k] = a.columns()[from] - firstColumn;
                values[k] = a.values()[from];
            }
        });
        return SparseMatrix.of(endColumn - firstColumn, start, columns, values);
    }

    /** Where a row's entries from a column on start. */
    private int place(int row, int column) {
        int found = a.indexOf(row, column);
        return found < 0 ? -found - 1 : found;
    }

    /**
     * Each entry is the mean over the components in which neither its row nor its column is given. It has the pattern
     * of the stiffness matrix, and so leaves out any terms between cells.
     */
    private SparseMatrix meanBlock(Component own) {
        int[] start = stokes.stiffness.rowStart(), columns = stokes.stiffness.columns();
        double[] values = new double[columns.length];
        Parallel.each(own.size, a.rowGrain(), (i, worker) -> {
            if (own.fixed[i]) values[stokes.stiffness.indexOf(i, i)] = 1;
            else
                for (int c = 0; c < velocity.size(); c++)
                    if (!velocity.get(c).fixed[i]) addShare(velocity.get(c), own, i, values);
        });
        return SparseMatrix.of(own.size, start, columns, values);
    }

    /** Walks along row i of a component's block and of the mean together. */
    private void addShare(Component c, Component own, int i, double[] mean) {
        int[] start = stokes.stiffness.rowStart(), columns = stokes.stiffness.columns();
        int from = place(c.first + i, c.first), end = a.rowStart()[c.first + i + 1];
        for (int k = start[i]; k < start[i + 1]; k++) {
            int j = columns[k];
            while (from < end && a.columns()[from] < c.first + j) from++;
            if (from < end && a.columns()[from] == c.first + j && !own.fixed[j] && !c.fixed[j])
                mean[k] += a.values()[from] / free(i, j);
        }
    }

    private int free(int i, int j) {
        int count = 0;
        for (int c = 0; c < velocity.size(); c++) if (!velocity.get(c).fixed[i] && !velocity.get(c).fixed[j]) count++;
        return count;
    }

    @Override
    public void apply(double[] b, double[] x) {
        System.arraycopy(b, firstPressure, continuity, 0, pressure.length);
        schur.apply(continuity, pressure);
        stokes.addInverseMass(massFactor, continuity, pressure);
        Parallel.each(
                firstPressure, gradient.rowGrain(), (i, worker) -> force[i] = b[i] - gradient.rowTimes(i, pressure));
        Arrays.fill(x, 0);
        for (Block block : velocityBlocks) block.apply(block.cycle, force, x);
        System.arraycopy(pressure, 0, x, firstPressure, pressure.length);
        for (Block block : scalarBlocks) {
            int first = block.components.get(0).first;
            Parallel.each(
                    block.diagonal.length,
                    a.rowGrain(),
                    (i, worker) -> force[first + i] = b[first + i] - a.rowTimes(first + i, x));
            block.apply(block.cycle, force, x);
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
        for (Block block : velocityBlocks) for (Component c : block.components) weigh(c, block, 1, weights);
        System.arraycopy(schur.weights, 0, weights, firstPressure, pressure.length);
        double flowSize = speed * Math.sqrt(typical(velocityBlocks.get(0).diagonal, velocity.get(0).fixed));
        for (Block block : scalarBlocks) {
            Component c = block.components.get(0);
            double size = 0;
            for (int i = 0; i < c.size; i++)
                size = Math.max(
                        size, Math.abs(state[c.first + i]) + Math.abs(residual[c.first + i]) / block.diagonal[i]);
            weigh(c, block, flowSize / ((size > 0 ? size : 1) * Math.sqrt(typical(block.diagonal, c.fixed))), weights);
        }
        return weights;
    }

    private static void weigh(Component c, Block block, double factor, double[] weights) {
        for (int i = 0; i < c.size; i++) weights[c.first + i] = factor / Math.sqrt(block.diagonal[i]);
    }

    /** The geometric mean over the free unknowns. */
    private static double typical(double[] values, boolean[] fixed) {
        return Math.exp(IntStream.range(0, values.length)
                .filter(i -> !fixed[i])
                .mapToDouble(i -> Math.log(values[i]))
                .average()
                .orElse(0));
    }
}
