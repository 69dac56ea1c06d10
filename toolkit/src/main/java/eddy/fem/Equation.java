package eddy.fem;

import static eddy.expr.Formulas.formula;
import static eddy.expr.Formulas.inner;
import static eddy.expr.Formulas.minus;

import eddy.core.EddyException;
import eddy.core.internal.Aside;
import eddy.core.internal.Require;
import eddy.expr.Expression;
import eddy.expr.Formula;
import eddy.expr.internal.Node;
import eddy.linalg.Newton;
import eddy.linalg.Solver;
import eddy.linalg.SparseMatrix;
import eddy.mesh.Quadrature;
import java.util.List;
import org.ejml.data.DMatrixSparseCSC;
import org.jspecify.annotations.Nullable;

/**
 * The problem to find u with a(u, v) = L(v) for all v, with its boundary conditions. Each call returns a new one.
 */
public final class Equation {
    private final Space space;
    private final Formula bilinear;
    private final Formula linear;
    private final Dirichlet dirichlet;
    private final Options options;
    /** The two sides in LaTeX, if the equation was read from text. */
    private final List<String> written;

    /** {@code iterate} is the field of a nonlinear equation, and {@code meanFree} a component or -1. */
    private record Options(
            @Nullable Solver solver,
            Rule quadrature,
            int meanFree,
            double time,
            @Nullable Field iterate) {}

    private Equation(
            Space space, Formula bilinear, Formula linear, Dirichlet dirichlet, Options options, List<String> written) {
        this.written = written;
        this.space = space;
        this.bilinear = bilinear;
        this.linear = linear;
        this.dirichlet = dirichlet;
        this.options = options;
    }

    /** The equation of a bilinear form, in a trial and a test function, and a linear form, in the test function. */
    public static Equation of(Expression bilinear, Expression linear) {
        Node a = bilinear.formula().scalar("The bilinear form (use dot or inner to contract it)");

        Space space = Form.space(a, Leaves.Role.TRIAL);
        if (space == null || !space.equals(Form.space(a, Leaves.Role.TEST)))
            throw new EddyException(
                    "The first form of an equation needs the trial and the test function of one space, but it is " + a
                            + ".");
        checkRightSide(space, linear);
        return new Equation(
                space,
                bilinear.formula(),
                linear.formula(),
                Dirichlet.on(space),
                new Options(null, Rule.ESTIMATED, -1, 0, null),
                List.of());
    }

    private static void checkRightSide(Space space, Expression linear) {
        Node l = linear.formula().scalar("The right-hand side (use dot or inner to contract it)");
        if (Form.space(l, Leaves.Role.TRIAL) != null
                || !(l.isZero() || space.equals(Form.space(l, Leaves.Role.TEST)))) {
            throw new EddyException(
                    "The right-hand side needs the test function of the same space and no trial function, as in f.times(v), but it is "
                            + l + ".");
        }
    }

    /** The equation a(u, v) = 0. */
    public static Equation of(Expression bilinear) {
        return of(bilinear, formula(0));
    }

    /**
     * The equation F(w; v) = 0 for a field w that stands in the form. Newton's method, with the symbolic derivative,
     * starts from the field's values and leaves the solution in it.
     */
    public static Equation nonlinear(Expression residual, Field field) {
        if (Forms.derivative(residual, field).isZero())
            throw new EddyException(
                    "The residual does not depend on the field. Write the field itself where the unknown stands.");
        Equation checked = of(Forms.derivative(residual, field), minus(residual));
        return checked.with(new Options(null, Rule.ESTIMATED, -1, 0, field));
    }

    private Equation with(Options changed) {
        return new Equation(space, bilinear, linear, dirichlet, changed, written);
    }

    Equation written(List<String> sides) {
        return new Equation(space, bilinear, linear, dirichlet, options, sides);
    }

    /** With this value on the whole boundary. */
    public Equation dirichlet(Expression value) {
        return dirichlet(space.trial(), value);
    }

    /** With this number on the whole boundary. */
    public Equation dirichlet(double value) {
        return dirichlet(formula(value));
    }

    /** With this value on a boundary. Where two conditions meet, the later one holds. */
    public Equation dirichlet(String boundary, Expression value) {
        return dirichlet(space.trial(), boundary, value);
    }

    /** With this number on a boundary. */
    public Equation dirichlet(String boundary, double value) {
        return dirichlet(boundary, formula(value));
    }

    /** With a value on the whole boundary for one part or component, given by its trial function. */
    public Equation dirichlet(Expression unknown, Expression value) {
        return new Equation(
                space, bilinear, linear, dirichlet.with(unknown, space.mesh().boundary(), value), options, written);
    }

    /** With a value on a boundary for one part or component, given by its trial function. */
    public Equation dirichlet(Expression unknown, String boundary, Expression value) {
        return new Equation(
                space,
                bilinear,
                linear,
                dirichlet.with(unknown, space.mesh().boundary(boundary), value),
                options,
                written);
    }

    /** With the flux out of a boundary, such as ∂u/∂n = g: adds ∫ g v to the right-hand side. It may hold normal(). */
    public Equation neumann(String boundary, Expression flux) {
        return robin(boundary, formula(0), flux);
    }

    /** With a constant flux. */
    public Equation neumann(String boundary, double flux) {
        return neumann(boundary, formula(flux));
    }

    /** With ∂u/∂n + α u = g on a boundary: adds ∫ α u v on the left and ∫ g v on the right. */
    public Equation robin(String boundary, Expression alpha, Expression g) {
        space.mesh().boundary(boundary);
        Formula v = space.test();
        Formula known = options.iterate == null ? g.formula() : g.minus(alpha.times(options.iterate));
        return new Equation(
                space,
                bilinear.plus(Forms.onBoundary(inner(alpha.times(space.trial()), v), boundary)),
                linear.plus(Forms.onBoundary(inner(known, v), boundary)),
                dirichlet,
                options,
                written.isEmpty() ? written : FormLatex.withRobin(written, boundary, alpha.formula(), g.formula()));
    }

    /** With a constant α. */
    public Equation robin(String boundary, double alpha, Expression g) {
        return robin(boundary, formula(alpha), g);
    }

    /** With the free constant of a scalar solution chosen so that its mean is zero. */
    public Equation zeroMean() {
        return zeroMean(space.trial());
    }

    /** The same for one scalar part, given by its trial function, such as the pressure of an enclosed flow. */
    public Equation zeroMean(Expression unknown) {
        int component = space.componentOf(unknown);
        return with(new Options(options.solver, options.quadrature, component, options.time, options.iterate));
    }

    /** With this solver. The default is direct, or multigrid with CG for a large definite problem. */
    public Equation solver(Solver solver) {
        return with(new Options(solver, options.quadrature, options.meanFree, options.time, options.iterate));
    }

    /** With a rule of this degree for both forms. */
    public Equation quadrature(int degree) {
        return with(new Options(options.solver, Rule.of(degree), options.meanFree, options.time, options.iterate));
    }

    /** With one's own rule on the reference cell, for the terms in the cells. */
    public Equation quadrature(Quadrature rule) {
        return with(new Options(
                options.solver, Rule.of(rule, space.mesh()), options.meanFree, options.time, options.iterate));
    }

    /** With this t in all formulas. */
    public Equation at(double time) {
        return with(new Options(options.solver, options.quadrature, options.meanFree, time, options.iterate));
    }

    private Form form(Formula integrand) {
        return Form.of(space.mesh(), integrand)
                .at(options.time)
                .with(options.quadrature)
                .unconstrained();
    }

    /** The assembled system with its Dirichlet conditions, and with the constraints of hanging nodes. */
    public LinearSystem assemble() {
        SparseMatrix a;
        double[] b;
        try (Aside<double[]> load = Aside.start(space.size(), () -> form(linear).vector(new double[space.size()]))) {
            a = form(bilinear).matrix();
            b = load.get();
        }
        if (space.mesh().hasHangingNodes()) {
            HangingNodes nodes = new HangingNodes(space, dirichlet.fixed());
            a = nodes.restrict(a);
            nodes.restrict(b);
        }
        dirichlet.apply(a, b, options.time);
        return new LinearSystem(space, a, b, dirichlet.fixed().clone());
    }

    /** The matrix with its Dirichlet conditions, for EJML. {@code Form.of(a).matrix()} is the one without. */
    public DMatrixSparseCSC matrix() {
        return assemble().matrix().toEjml();
    }

    /** The solution. */
    public Field solve() {
        return Require.heap("An equation with " + space.size() + " unknowns", () -> {
            FreeConstant constant = options.meanFree < 0 ? null : new FreeConstant(space, options.meanFree);
            double[] x = options.iterate == null ? solveLinear(constant) : solveNonlinear(options.iterate, constant);
            if (constant != null) constant.removeMean(x);
            if (options.iterate != null) options.iterate.set(space.field(x));
            return space.field(x).atTime(options.time);
        });
    }

    /** Assembles and factorises the matrix once, with the values that its fields have now, for many solves. */
    public FactoredEquation factored() {
        if (options.iterate != null)
            throw new EddyException(
                    "A nonlinear equation has no one matrix to factorise. Use solve(), or put a known field into the nonlinear terms.");
        return Require.heap(
                "An equation with " + space.size() + " unknowns",
                () -> new FactoredEquation(
                        this,
                        form(bilinear).matrix(),
                        form(linear),
                        dirichlet,
                        options.meanFree < 0 ? null : new FreeConstant(space, options.meanFree),
                        options.solver == null ? Solver.direct() : options.solver,
                        options.time));
    }

    Space space() {
        return space;
    }

    boolean matrixDependsOnTime() {
        return bilinear.dependsOnTime();
    }

    Form load(Expression rightSide) {
        checkRightSide(space, rightSide);
        return form(rightSide.formula());
    }

    private double[] solveLinear(@Nullable FreeConstant constant) {
        LinearSystem system = assemble();
        if (constant != null) constant.remove(system.matrix(), system.rightSide());
        return options.solver == null
                ? DefaultSolver.solve(system)
                : options.solver.solve(system.matrix(), system.rightSide());
    }

    private double[] solveNonlinear(Field iterate, @Nullable FreeConstant constant) {
        Dirichlet given = constant == null ? dirichlet : dirichlet.pin(constant.pinned());
        Form residual = form(minus(linear));
        Form jacobian = form(bilinear);
        HangingNodes nodes = space.mesh().hasHangingNodes() ? new HangingNodes(space, given.fixed()) : null;
        double[] start = iterate.values();
        given.impose(start, options.time);
        double[] x = nodes == null ? start : nodes.continuous(start);
        SparseMatrix[] matrix = new SparseMatrix[1];
        new Newton(
                        (at, r) -> {
                            iterate.set(space.field(at));
                            residual.vector(r);
                            if (constant != null) constant.balance(r);
                            if (nodes != null) nodes.restrict(r);
                            given.clear(r);
                        },
                        at -> {
                            iterate.set(space.field(at));
                            matrix[0] = matrix[0] == null ? jacobian.matrix() : jacobian.matrix(matrix[0]);
                            SparseMatrix a = nodes == null ? matrix[0] : nodes.restrict(matrix[0]);
                            a.fix(given.fixed());
                            return (options.solver != null ? options.solver : Solver.direct()).prepare(a)::solve;
                        })
                .solve(x);
        return x;
    }

    /** The weak form in LaTeX, without dollar signs: as it was written, or else component by component. */
    public String latex() {
        if (!written.isEmpty()) return String.join(" = ", written);
        return options.iterate == null
                ? bilinear.latex() + " = " + linear.latex()
                : minus(linear).latex() + " = 0";
    }

    @Override
    public String toString() {
        return "equation on a " + space;
    }
}
