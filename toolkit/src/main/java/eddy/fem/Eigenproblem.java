package eddy.fem;

import static eddy.expr.Formulas.formula;

import eddy.core.EddyException;
import eddy.core.internal.Indices;
import eddy.core.internal.Require;
import eddy.core.internal.Text;
import eddy.expr.Expression;
import eddy.expr.Formula;
import eddy.expr.internal.Node;
import eddy.linalg.Eigenpair;
import eddy.linalg.SparseMatrix;
import java.util.List;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The problem to find λ and u with a(u, v) = λ m(u, v) for all v. The forms need not be symmetric, and m may leave
 * out some unknowns, such as a pressure. Each call returns a new one. An eigenvalue that does not converge is an
 * error.
 *
 * <pre>{@code
 * Eigenproblem.of(dot(grad(u), grad(v)), u.times(v)).dirichlet(0).smallest(6)
 * }</pre>
 */
public final class Eigenproblem {
    /** An eigenvalue and its function, each as a real and an imaginary part. The function has |m(u, ū)| = 1. */
    public record Mode(double value, double imaginaryValue, Field field, Field imaginaryField) {
        @Override
        public String toString() {
            return "mode of the " + new Eigenpair(value, imaginaryValue, new double[0], new double[0]);
        }
    }

    private final Space space;
    private final Formula stiffness;
    private final Formula mass;
    private final Dirichlet dirichlet;
    private final @Nullable FreeConstant constant;

    private Eigenproblem(
            Space space, Formula stiffness, Formula mass, Dirichlet dirichlet, @Nullable FreeConstant constant) {
        this.space = space;
        this.stiffness = stiffness;
        this.mass = mass;
        this.dirichlet = dirichlet;
        this.constant = constant;
    }

    /** The problem of two bilinear forms on one space. */
    public static Eigenproblem of(Expression a, Expression m) {
        Node left = a.formula().scalar("The first form (use dot or inner to contract it)");
        Node right = m.formula().scalar("The second form (use dot or inner to contract it)");
        Space space = Form.space(left, Leaves.Role.TRIAL);
        for (Node form : List.of(left, right))
            for (Leaves.Role role : Leaves.Role.values())
                if (space == null || !space.equals(Form.space(form, role)))
                    throw new EddyException(
                            "Both forms of an eigenproblem need the trial and the test function of one space, but one is "
                                    + form + ".");
        return new Eigenproblem(Objects.requireNonNull(space), a.formula(), m.formula(), Dirichlet.on(space), null);
    }

    /** With the value zero, the only one that an eigenfunction can be given, on the whole boundary. */
    public Eigenproblem dirichlet(double zero) {
        return dirichlet(space.trial(), zero);
    }

    /** With zero on a boundary. */
    public Eigenproblem dirichlet(String boundary, double zero) {
        return dirichlet(space.trial(), boundary, zero);
    }

    /** With zero on the whole boundary for one part or component, given by its trial function. */
    public Eigenproblem dirichlet(Expression unknown, double zero) {
        return with(unknown, space.mesh().boundary(), zero);
    }

    /** With zero on a boundary for one part or component, given by its trial function. */
    public Eigenproblem dirichlet(Expression unknown, String boundary, double zero) {
        return with(unknown, space.mesh().boundary(boundary), zero);
    }

    private Eigenproblem with(Expression unknown, int[] faces, double value) {
        if (value != 0)
            throw new EddyException(
                    "An eigenfunction has no scale, so its boundary value must be 0, not " + Text.number(value) + ".");
        return new Eigenproblem(space, stiffness, mass, dirichlet.with(unknown, faces, formula(0)), constant);
    }

    /** With zero mean for a scalar part whose constant is in neither form, such as the pressure of an enclosed flow. */
    public Eigenproblem zeroMean(Expression unknown) {
        return new Eigenproblem(space, stiffness, mass, dirichlet, new FreeConstant(space, space.componentOf(unknown)));
    }

    /**
     * The lowest modes in ascending order if the forms are symmetric; otherwise, and with a pressure, those nearest to
     * zero.
     */
    public List<Mode> smallest(int count) {
        return solve((a, m) -> Eigenpair.smallest(a, m, count));
    }

    /** The modes whose eigenvalues are nearest to a number, the nearest first. */
    public List<Mode> nearest(double shift, int count) {
        return nearest(shift, 0, count);
    }

    /** The modes whose eigenvalues are nearest to a complex number, the nearest first. */
    public List<Mode> nearest(double shift, double imaginaryShift, int count) {
        return solve((a, m) -> Eigenpair.nearest(a, m, shift, imaginaryShift, count));
    }

    private List<Mode> solve(BiFunction<SparseMatrix, SparseMatrix, List<Eigenpair>> solver) {
        return Require.heap("An eigenproblem with " + space.size() + " unknowns", () -> {
            SparseMatrix a = Form.of(stiffness).unconstrained().matrix();
            SparseMatrix m = Form.of(mass).unconstrained().matrix();
            if (space.mesh().hasHangingNodes()) {
                HangingNodes nodes = new HangingNodes(space, dirichlet.fixed());
                a = nodes.restrict(a);
                m = nodes.restrict(m, nodes);
            }
            boolean[] fixed = (constant == null ? dirichlet : dirichlet.pin(constant.pinned())).fixed();
            int[] free = IntStream.range(0, fixed.length).filter(i -> !fixed[i]).toArray();
            if (constant != null) checkFree(constant, a, m);
            return solver.apply(a.select(free, free), m.select(free, free)).stream()
                    .map(pair -> new Mode(
                            pair.value(),
                            pair.imaginaryValue(),
                            field(free, pair.vector()),
                            field(free, pair.imaginaryVector())))
                    .toList();
        });
    }

    private void checkFree(FreeConstant free, SparseMatrix a, SparseMatrix m) {
        int[] rows = IntStream.range(0, space.size())
                .filter(i -> !dirichlet.fixed()[i])
                .toArray();
        int[] all = Indices.upTo(space.size());
        if (!free.annihilates(a.select(rows, all)) || !free.annihilates(m.select(rows, all)))
            throw new EddyException(
                    "zeroMean removes a constant that is in neither form, but this problem has none. Leave it out.");
    }

    private Field field(int[] free, double[] values) {
        double[] all = new double[space.size()];
        for (int k = 0; k < free.length; k++) all[free[k]] = values[k];
        if (constant != null) constant.removeMean(all);
        return space.field(all);
    }

    @Override
    public String toString() {
        return "eigenproblem on a " + space;
    }
}
