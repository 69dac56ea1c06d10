package eddy.fem;

import eddy.core.EddyException;
import eddy.expr.Expression;
import eddy.expr.Formula;
import eddy.expr.internal.Node;
import eddy.expr.internal.Symbol;
import eddy.fem.Leaves.Argument;
import eddy.fem.Leaves.Measure;
import eddy.fem.Leaves.Role;
import eddy.fem.Leaves.Value;
import eddy.linalg.SparseMatrix;
import eddy.mesh.Mesh;
import eddy.mesh.Quadrature;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A weak form, prepared for assembly: a matrix if it holds a trial and a test function, a vector if only a test
 * function, else a number. Each assembly reads the current values of its fields, so a time loop prepares a form
 * once. It uses all cores, and is for one caller at a time. On a mesh with hanging nodes its vectors and matrices
 * hold the constraints, so that the solution of A x = b is continuous.
 */
public final class Form {
    private final Mesh mesh;
    private final Node integrand;
    private final Rule quadrature;
    private final @Nullable Space trial;
    private final @Nullable Space test;
    private @Nullable List<Assembler> assemblers;
    private double time;
    private boolean ignoresHanging;
    private @Nullable HangingForm constrained;

    private Form(Mesh mesh, Node integrand, Rule quadrature) {
        this.mesh = mesh;
        this.integrand = integrand;
        this.quadrature = quadrature;
        trial = space(integrand, Role.TRIAL);
        test = space(integrand, Role.TEST);
        if (trial != null && test == null)
            throw new EddyException("The form has a trial function but no test function. Multiply it by space.test().");
        if (Stream.of(trial, test).anyMatch(s -> s != null && !s.mesh().equals(mesh)))
            throw new EddyException(
                    "The trial and test functions live on different meshes. Make the mesh once, and both spaces from it.");
    }

    /** A form on the mesh of its test function or, if it has none, of its first field. */
    public static Form of(Expression form) {
        Node node = integrand(form);
        Space test = space(node, Role.TEST);
        Mesh mesh = test != null
                ? test.mesh()
                : node.symbols().stream()
                        .filter(Value.class::isInstance)
                        .map(s -> ((Value) s).map().mesh)
                        .findFirst()
                        .orElseThrow(
                                () -> new EddyException(
                                        "The form " + node
                                                + " holds no test function and no field, so it has no mesh. Multiply it by a test function, or give the mesh: integral(mesh, f)."));
        return new Form(mesh, node, Rule.ESTIMATED);
    }

    /** A form on this mesh. Fields of other meshes are evaluated by finding each point. */
    public static Form of(Mesh mesh, Expression form) {
        return new Form(mesh, integrand(form), Rule.ESTIMATED);
    }

    private static Node integrand(Expression form) {
        return form.formula().scalar("A form (use dot or inner to contract it)");
    }

    static @Nullable Space space(Node node, Role role) {
        List<Space> spaces = node.symbols().stream()
                .filter(s -> s instanceof Value v && v.is(role))
                .map(s -> ((Argument) ((Value) s).owner()).space())
                .distinct()
                .toList();
        if (spaces.size() > 1)
            throw new EddyException(
                    "The form has " + role.name().toLowerCase(Locale.ROOT)
                            + " functions of several spaces. Join them with Space.mixed(a, b), and use its trial(i) and test(i).");
        return spaces.isEmpty() ? null : spaces.get(0);
    }

    /** With a rule of this degree, in place of the one estimated from the integrand. */
    public Form quadrature(int degree) {
        return with(Rule.of(degree));
    }

    /** With one's own rule on the reference cell, for the terms in the cells. */
    public Form quadrature(Quadrature rule) {
        return with(Rule.of(rule, mesh));
    }

    Form with(Rule rule) {
        return new Form(mesh, integrand, rule).at(time);
    }

    /** Sets the t of later assemblies, and returns this form. */
    public Form at(double newTime) {
        time = newTime;
        return this;
    }

    private List<Assembler> assemblers() {
        if (assemblers != null) return assemblers;
        Map<Measure, Node> parts = new LinkedHashMap<>();
        Node whole = integrand.symbols().stream().anyMatch(Leaves.Share.class::isInstance)
                ? integrand.replace(s -> s instanceof Leaves.Share ? Node.ONE : Node.of(s))
                : integrand;
        parts.put(Measure.ALL_CELLS, whole.replace(s -> s instanceof Measure ? Node.ZERO : Node.of(s)));
        for (Symbol symbol : whole.symbols()) {
            if (!(symbol instanceof Measure measure)) continue;
            Node part = whole.derivative(s -> s.equals(measure) ? Node.ONE : Node.ZERO);
            if (part.symbols().stream().anyMatch(Measure.class::isInstance))
                throw new EddyException(
                        "A term stands in onBoundary, onFaces or onRegion twice. Each term is integrated over one place.");
            parts.merge(measure, part, Node::plus);
        }
        parts.values().removeIf(Node::isZero);
        for (Node part : parts.values()) {
            if (test != null && space(part, Role.TEST) == null) throw Integral.missing(Role.TEST, part);
            if (trial != null && space(part, Role.TRIAL) == null) throw Integral.missing(Role.TRIAL, part);
        }
        assemblers = parts.entrySet().stream()
                .map(part -> new Assembler(new Integral(mesh, part.getKey(), part.getValue(), quadrature)))
                .toList();
        return assemblers;
    }

    /** Makes this form ignore hanging nodes, for a caller that applies their constraints itself, and returns it. */
    Form unconstrained() {
        ignoresHanging = true;
        return this;
    }

    private @Nullable HangingForm constrained() {
        if (constrained == null && test != null && mesh.hasHangingNodes() && !ignoresHanging)
            constrained = new HangingForm(with(quadrature).unconstrained(), test, trial);
        return constrained;
    }

    private void expect(int arguments) {
        int own = trial != null ? 2 : test != null ? 1 : 0;
        if (own == arguments || integrand.isZero()) return;
        List<String> holds =
                List.of("neither a trial nor a test function", "a test function only", "a trial and a test function");
        List<String> gives = List.of("value", "vector", "matrix");
        throw new EddyException("A " + gives.get(arguments) + " comes from a form with " + holds.get(arguments)
                + ", but this has " + holds.get(own) + ", and gives a " + gives.get(own) + ".");
    }

    /** The integral. */
    public double value() {
        expect(0);
        return assemblers().stream().mapToDouble(a -> a.value(time)).sum();
    }

    /** The integral over each cell: the form tested with the cells' indicator functions. */
    double[] byCell() {
        expect(0);
        Formula indicator = Space.discontinuous(mesh, 0).test();
        Node own = indicator.node(0);
        Node other = Forms.neighbour(indicator).node(0);
        Node onFaces = integrand.derivative(
                s -> s instanceof Measure m && m.place() == Leaves.Place.INTERIOR ? Node.of(s) : Node.ZERO);
        Node elsewhere = integrand.replace(
                s -> s instanceof Measure m && m.place() == Leaves.Place.INTERIOR ? Node.ZERO : Node.of(s));
        Node halved = onFaces.replace(s -> s instanceof Leaves.Share ? Node.ZERO : Node.of(s))
                .times(own.plus(other))
                .times(0.5);
        Node sided = onFaces.derivative(
                s -> s instanceof Leaves.Share share ? (share.side() == 0 ? own : other) : Node.ZERO);
        return new Form(mesh, elsewhere.times(own).plus(halved).plus(sided), quadrature)
                .at(time)
                .vector(new double[mesh.cellCount()]);
    }

    /** The form applied to each test function. */
    public double[] vector() {
        if (test == null)
            throw new EddyException("The form " + integrand + " has no test function, so it gives no vector.");
        return vector(new double[test.size()]);
    }

    /** Overwrites an array with {@link #vector()}, and returns it. */
    public double[] vector(double[] into) {
        expect(1);
        if (test != null && into.length != test.size())
            throw new EddyException(
                    "The array has " + into.length + " entries, but the space " + test.size() + " unknowns.");
        Arrays.fill(into, 0);
        for (Assembler assembler : assemblers()) assembler.addTo(into, time);
        HangingForm hanging = constrained();
        if (hanging != null) hanging.restrict(into);
        return into;
    }

    /** The matrix, with a row for each test function and a column for each trial function. */
    public SparseMatrix matrix() {
        if (test == null || trial == null)
            throw new EddyException("A matrix needs a form with a trial and a test function, not " + integrand + ".");
        HangingForm hanging = constrained();
        if (hanging != null) return hanging.matrix(time);
        return addTo(Sparsity.of(
                test,
                trial,
                assemblers().stream().flatMap(a -> a.integral().blocks.stream()).toList()));
    }

    /** Overwrites a matrix whose pattern holds this form's with {@link #matrix()}, and returns it. */
    public SparseMatrix matrix(SparseMatrix into) {
        Arrays.fill(into.values(), 0);
        return addTo(into);
    }

    /** Adds {@link #matrix()} to a matrix whose pattern holds this form's, and returns that. */
    public SparseMatrix addTo(SparseMatrix matrix) {
        expect(2);
        if (test != null && trial != null && (matrix.rowCount() != test.size() || matrix.columnCount() != trial.size()))
            throw new EddyException(
                    "The form is " + test.size() + " x " + trial.size() + ", and does not fit a " + matrix + ".");
        HangingForm hanging = constrained();
        if (hanging != null && trial != null) return hanging.addTo(matrix, time);
        for (Assembler assembler : assemblers()) assembler.addTo(matrix, time);
        return matrix;
    }
}
