package eddy.fem;

import eddy.core.EddyException;
import eddy.core.internal.Indices;
import eddy.expr.Expression;
import eddy.linalg.Inverse;
import eddy.linalg.Solver;
import eddy.linalg.SparseMatrix;
import eddy.linalg.Vectors;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A linear equation whose matrix has been assembled and factorised, for many solves. Each reads the fields of the
 * right-hand side and of the boundary values anew. It is for one caller at a time.
 *
 * <pre>{@code
 * var step = forms.with("old", u).equation("u*v + dt*dot(grad(u), grad(v)) = old*v").dirichlet(g).factored();
 * for (int k = 1; k <= 100; k++) u.set(step.solve(k * dt));
 * }</pre>
 */
public final class FactoredEquation {
    private final Equation equation;
    private final Space space;
    private final Form load;
    private final Dirichlet dirichlet;
    private final @Nullable FreeConstant constant;
    private final @Nullable HangingNodes nodes;
    /** The matrix's columns of the given unknowns, which carry their values to the right-hand side. */
    private final SparseMatrix lift;

    private final int[] given;
    private final Inverse inverse;
    private final boolean balanced;
    private final double time;

    FactoredEquation(
            Equation equation,
            SparseMatrix matrix,
            Form load,
            Dirichlet dirichlet,
            @Nullable FreeConstant constant,
            Solver solver,
            double time) {
        this.equation = equation;
        this.load = load;
        this.dirichlet = dirichlet;
        this.constant = constant;
        this.time = time;
        space = equation.space();
        boolean[] fixed = dirichlet.fixed();
        nodes = space.mesh().hasHangingNodes() ? new HangingNodes(space, fixed) : null;
        SparseMatrix a = nodes == null ? matrix : nodes.restrict(matrix);
        given = IntStream.range(0, fixed.length).filter(i -> fixed[i]).toArray();
        lift = a.select(Indices.upTo(fixed.length), given);
        a.fix(fixed);
        balanced = constant != null && constant.pin(a);
        inverse = solver.prepare(a);
    }

    /** The solution. */
    public Field solve() {
        return solve(load, time);
    }

    /** The solution with this t in the right-hand side and the boundary values. */
    public Field solve(double newTime) {
        if (newTime != time && equation.matrixDependsOnTime())
            throw new EddyException(
                    "The matrix holds t, so its factors serve one time only. Use equation.at(t).solve().");
        return solve(load, newTime);
    }

    /** The solution for another linear form, in place of the whole right-hand side, and the same boundary values. */
    public Field solve(Expression rightSide) {
        return solve(equation.load(rightSide), time);
    }

    private Field solve(Form form, double now) {
        double[] b = form.at(now).vector(new double[space.size()]);
        if (nodes != null) nodes.restrict(b);
        dirichlet.impose(b, now);
        double[] values = Arrays.stream(given).mapToDouble(i -> b[i]).toArray();
        Vectors.add(b, -1, lift.times(values));
        for (int k = 0; k < given.length; k++) b[given[k]] = values[k];
        if (constant != null) constant.pin(b, balanced);
        double[] x = inverse.solve(b);
        if (constant != null) constant.removeMean(x);
        return space.field(x).atTime(now);
    }

    @Override
    public String toString() {
        return "factored " + equation;
    }
}
