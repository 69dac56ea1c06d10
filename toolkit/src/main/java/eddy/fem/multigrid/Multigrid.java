package eddy.fem.multigrid;

import static eddy.expr.Formulas.formula;

import eddy.core.EddyException;
import eddy.core.Progress;
import eddy.core.internal.DoubleList;
import eddy.core.internal.Require;
import eddy.core.internal.Text;
import eddy.fem.Equation;
import eddy.fem.Field;
import eddy.fem.FreeConstant;
import eddy.fem.LinearSystem;
import eddy.fem.Space;
import eddy.linalg.ConvergenceException;
import eddy.linalg.Inverse;
import eddy.linalg.Operator;
import eddy.linalg.Solver;
import eddy.linalg.SparseMatrix;
import eddy.linalg.Vectors;
import eddy.mesh.Mesh;
import eddy.plot.Curve;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Geometric multigrid for a linear equation, which is assembled anew on each level and solved directly on the coarsest.
 * Each setting returns a new solver that shares the assembled levels.
 *
 * <pre>{@code
 * Multigrid.on(mesh, 5, m -> poisson(m)).cycle(Multigrid.Cycle.F).smoother(Smoother.sor(1.2), 2).solve().field()
 * }</pre>
 */
public final class Multigrid {
    private static final int MOST_CYCLES = 200;
    private static final double DIVERGED = 1e8;
    /** An imbalance of the data above this part of their size is no error of quadrature. */
    private static final double IMBALANCE = 0.01;

    /** How a level visits the next coarser one. */
    public enum Cycle {
        /** Once. */
        V,
        /** With an F cycle, then a V cycle. */
        F,
        /** Twice. */
        W
    }

    /** A solution, with the residual's norm against the number of cycles. */
    public record Result(Field field, Curve residuals) {
        /** The cycles that it took. */
        public int cycles() {
            return residuals.x().length - 1;
        }

        /** The mean factor by which a cycle reduced the residual. */
        public double rate() {
            return cycles() == 0 ? 0 : Math.pow(residuals.last() / residuals.y()[0], 1.0 / cycles());
        }

        @Override
        public String toString() {
            return cycles() + " cycles at the rate " + Text.number(rate(), 3) + " for a " + field.space();
        }
    }

    /** The transfers lead from and to the level below; the coarsest has empty ones. */
    private record Level(LinearSystem system, SparseMatrix up, SparseMatrix down) {}

    private final List<Level> levels;
    private final Cycle cycle;
    private final Smoother smoother;
    private final int sweeps;
    private final double tolerance;

    private Multigrid(List<Level> levels, Cycle cycle, Smoother smoother, int sweeps, double tolerance) {
        this.levels = levels;
        this.cycle = cycle;
        this.smoother = smoother;
        this.sweeps = sweeps;
        this.tolerance = tolerance;
    }

    /** On a mesh and its refinements, so many levels in all. */
    public static Multigrid on(Mesh coarsest, int levels, Function<Mesh, Equation> equation) {
        return on(
                Stream.iterate(coarsest, Mesh::refined)
                        .limit(Require.atLeast("number of levels", levels, 1))
                        .toList(),
                equation);
    }

    /**
     * On meshes of which each is the one before, {@link Mesh#refined()} and perhaps moved. The default is the V cycle with
     * two Gauss-Seidel sweeps, and for a mixed space the F cycle with four of Vanka's.
     */
    public static Multigrid on(List<Mesh> meshes, Function<Mesh, Equation> equation) {
        Require.atLeast("number of levels", meshes.size(), 1);
        List<Level> levels = new ArrayList<>();
        for (Mesh mesh : meshes) {
            levels.add(Require.heap("Multigrid on " + mesh.cellCount() + " cells", () -> {
                LinearSystem fine = equation.apply(mesh).assemble();
                SparseMatrix up = SparseMatrix.diagonal(new double[0]);
                if (levels.isEmpty()) return new Level(fine, up, up);
                LinearSystem coarse = levels.get(levels.size() - 1).system;
                up = Prolongation.of(coarse.space(), fine.space(), coarse.fixed(), fine.fixed());
                return new Level(fine, up, up.transpose());
            }));
        }
        return levels.get(0).system.space().partCount() > 1
                ? new Multigrid(levels, Cycle.F, Smoother.vanka(0.7), 4, 1e-10)
                : new Multigrid(levels, Cycle.V, Smoother.sor(1), 2, 1e-10);
    }

    /** The matrix that takes a space's unknowns to those of the same elements on the refined mesh. */
    public static SparseMatrix prolongation(Space coarse, Space fine) {
        return Prolongation.of(coarse, fine, new boolean[coarse.size()], new boolean[fine.size()]);
    }

    /** With only the coarsest levels, so many of them. */
    public Multigrid levels(int count) {
        if (count < 1 || count > levels.size())
            throw new EddyException("The number of levels must be from 1 to the " + levels.size()
                    + " that were assembled, not " + count + ".");
        return new Multigrid(levels.subList(0, count), cycle, smoother, sweeps, tolerance);
    }

    /** With this cycle. */
    public Multigrid cycle(Cycle kind) {
        return new Multigrid(levels, kind, smoother, sweeps, tolerance);
    }

    /** With so many sweeps of a smoother before each coarse correction, and as many after it. */
    public Multigrid smoother(Smoother kind, int count) {
        return new Multigrid(levels, cycle, kind, Require.atLeast("number of sweeps", count, 1), tolerance);
    }

    /** Stopping when the residual's norm has fallen by this factor; by default 1e-10. */
    public Multigrid tolerance(double reduction) {
        return new Multigrid(levels, cycle, smoother, sweeps, Require.positive("tolerance", reduction));
    }

    /**
     * Cycles from zero on the finest level. A component that the equation leaves free by a constant gets zero mean.
     *
     * @throws ConvergenceException if the residual grows, or 200 cycles do not suffice
     */
    public Result solve() {
        int top = levels.size() - 1;
        LinearSystem system = levels.get(top).system;
        Work work = Require.heap("Multigrid for " + system.space().size() + " unknowns", Work::new);
        List<FreeConstant> constants =
                work.free.stream().map(c -> new FreeConstant(system.space(), c)).toList();
        double[] b = work.b[top];
        double[] x = work.x[top];
        System.arraycopy(system.rightSide(), 0, b, 0, b.length);
        constants.forEach(constant -> constant.balance(b));
        if (!constants.isEmpty()) checkBalance(system.rightSide(), b);
        for (int i = 0; i < x.length; i++) if (system.fixed()[i]) x[i] = b[i];
        DoubleList norms = new DoubleList();
        try (Progress progress = Progress.start("Multigrid")) {
            while (true) {
                system.matrix().residual(b, x, work.r[top]);
                double norm = Vectors.norm(work.r[top]);
                norms.add(norm);
                if (norm <= tolerance * norms.get(0)) break;
                if (norms.size() > MOST_CYCLES || !(norm < DIVERGED * norms.get(0)))
                    throw new ConvergenceException(
                            "Multigrid",
                            norms.toArray(),
                            "Smooth with more sweeps or more damping, or start from a finer coarsest mesh.");
                progress.update(Math.max(0, Math.log(norm / norms.get(0)) / Math.log(tolerance)));
                work.visit(top, cycle);
            }
        }
        constants.forEach(constant -> constant.removeMean(x));
        return new Result(
                system.space().field(x),
                new Curve(
                        "cycle",
                        "residual",
                        IntStream.range(0, norms.size()).asDoubleStream().toArray(),
                        norms.toArray()));
    }

    private static void checkBalance(double[] given, double[] balanced) {
        double change = IntStream.range(0, given.length)
                .mapToDouble(i -> Math.abs(given[i] - balanced[i]))
                .sum();
        if (change > IMBALANCE * Arrays.stream(given).map(Math::abs).sum())
            throw new EddyException(
                    "The equation has no solution: it leaves a constant free, so sources and boundary fluxes must add up to zero. Balance them, or add a boundary condition.");
    }

    @Override
    public String toString() {
        return cycle + "(" + sweeps + "," + sweeps + ") multigrid on " + levels.size() + " levels for a "
                + levels.get(levels.size() - 1).system.space();
    }

    /** The vectors and smoothers of one solve. */
    private final class Work {
        final double[][] x = vectors();
        final double[][] b = vectors();
        final double[][] r = vectors();
        /** The components that are free by a constant. */
        final List<Integer> free = new ArrayList<>();

        private final List<Operator> smoothers =
                levels.stream().skip(1).map(l -> smoother.on(l.system)).toList();
        private final boolean[] pinned = new boolean[x[0].length];
        private final Inverse coarsest;

        Work() {
            Space space = levels.get(0).system.space();
            SparseMatrix a = levels.get(0).system.matrix().copy();
            for (int c = 0; c < space.componentCount(); c++) {
                double[] one = new double[space.size()];
                double[] own = space.component(c).interpolate(formula(1)).values();
                System.arraycopy(own, 0, one, space.offset(c), own.length);
                if (Vectors.maxNorm(a.times(one)) > 1e-12 * Vectors.maxNorm(a.values())) continue;
                free.add(c);
                pinned[new FreeConstant(space, c).pinned()] = true;
            }
            a.fix(pinned);
            coarsest = Solver.direct().prepare(a);
        }

        private double[][] vectors() {
            return levels.stream().map(l -> new double[l.system.space().size()]).toArray(double[][]::new);
        }

        void visit(int l, Cycle kind) {
            if (l == 0) {
                for (int i = 0; i < pinned.length; i++) r[0][i] = pinned[i] ? 0 : b[0][i];
                coarsest.solve(r[0], x[0]);
                return;
            }
            Level level = levels.get(l);
            for (int s = 0; s < sweeps; s++) smoothers.get(l - 1).apply(b[l], x[l]);
            level.system.matrix().residual(b[l], x[l], r[l]);
            level.down.apply(r[l], b[l - 1]);
            Arrays.fill(x[l - 1], 0);
            visit(l - 1, kind);
            if (kind != Cycle.V && l > 1) visit(l - 1, kind == Cycle.F ? Cycle.V : kind);
            level.up.apply(x[l - 1], r[l]);
            Vectors.add(x[l], 1, r[l]);
            for (int s = 0; s < sweeps; s++) smoothers.get(l - 1).apply(b[l], x[l]);
        }
    }
}
