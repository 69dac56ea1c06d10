package eddy.methods.particlehdg;

import static eddy.expr.Formulas.div;
import static eddy.expr.Formulas.dot;
import static eddy.expr.Formulas.formula;
import static eddy.expr.Formulas.grad;
import static eddy.expr.Formulas.inner;
import static eddy.expr.Formulas.minus;
import static eddy.expr.Formulas.sym;
import static eddy.fem.Forms.cellSize;
import static eddy.fem.Forms.normal;
import static eddy.fem.Forms.onBoundary;
import static eddy.fem.Forms.onCellBoundaries;

import eddy.core.Vector;
import eddy.expr.Formula;
import eddy.fem.Condensation;
import eddy.fem.Dirichlet;
import eddy.fem.Element;
import eddy.fem.Field;
import eddy.fem.Form;
import eddy.fem.Space;
import eddy.flow.Condition;
import eddy.flow.Flow;
import eddy.flow.FlowSolution;
import eddy.linalg.Inverse;
import eddy.linalg.PackedFactors;
import eddy.linalg.Solver;
import eddy.linalg.SparseMatrix;
import eddy.linalg.Vectors;
import eddy.mesh.Mesh;
import eddy.mesh.Shape;
import eddy.particles.internal.TrianglePolynomials;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;

/** The backward Euler step (42)-(47) of the Stokes equations, from and to polynomials in each cell. */
final class StokesStep {
    /**
     * The pressure's jumps are penalised with β h/(ν + U L). The paper has 1 for U L, as its flows are of that size.
     */
    private static final double BETA = 1e-6;

    /** The velocity, the pressure and, if hybrid, their values on the facets. */
    final double[] x;

    private final Flow flow;
    private final Space space;
    private final Solver solver;
    private final Form steady, mass;
    private final @Nullable Form load;
    private final boolean loadChanges, byResidual;
    private final Dirichlet dirichlet;
    private final int size;
    /** Each cell's unknowns of the velocity. */
    private final int[] unknowns;
    /** The basis functions' coefficients, and their means against the polynomials. */
    private final double[] coefficients, moments;

    private final double[] right, forcing, given;
    private final int[] fixed;
    private final Formula traction;
    private final Map<String, double[][]> forces = new ConcurrentHashMap<>();
    private SparseMatrix lifting = SparseMatrix.diagonal(new double[1]);
    private @Nullable Inverse inverse;
    private double factoredStep = Double.NaN;

    StokesStep(ParticleHdg method, Flow flow, Mesh mesh, TrianglePolynomials polynomials) {
        this.flow = flow;
        int k = method.degree;
        boolean hybrid = method.hybrid;
        byResidual = hybrid && !method.fluxForces;
        Space cells = Space.discontinuous(mesh, k), facets = Space.of(mesh, Element.facets(k));
        space = hybrid
                ? Space.mixed(cells.vector(), cells, facets.vector(), facets)
                : Space.mixed(Space.lagrange(mesh, k).vector(), Space.lagrange(mesh, k - 1));
        solver = hybrid ? Condensation.of(space) : PackedFactors::checked;
        double nu = flow.viscosity();
        int outer = hybrid ? 2 : 0;
        Formula u = space.trial(0), p = space.trial(1), w = space.test(0), q = space.test(1), n = normal();
        Formula form = inner(sym(grad(u)), sym(grad(w)))
                .times(2 * nu)
                .minus(p.times(div(w)))
                .minus(q.times(div(u)));
        Formula wJump = w.minus(space.test(outer)), uJump = u.minus(space.trial(outer));
        Formula penalty = formula(2 * nu * 6 * k * k).over(cellSize());
        // The numerical flux (32), and the same of the test functions but for the penalty.
        Formula flux = space.trial(outer + 1)
                .times(n)
                .minus(dot(sym(grad(u)), n).times(2 * nu))
                .plus(uJump.times(penalty));
        traction = space.test(outer + 1)
                .times(n)
                .minus(dot(sym(grad(w)), n).times(2 * nu))
                .plus(wJump.times(penalty));
        if (hybrid)
            form = form.plus(onCellBoundaries(dot(flux, wJump)
                    .plus(dot(uJump, traction.minus(wJump.times(penalty))))
                    .minus(space.trial(3)
                            .minus(p)
                            .times(space.test(3).minus(q))
                            .times(cellSize())
                            .times(BETA / (nu + flow.speed() * flow.geometry().length())))));
        Formula source = dot(flow.bodyForce(), w);
        Dirichlet values = Dirichlet.on(space);
        for (var entry : flow.conditions().on(mesh).entrySet()) {
            Condition c = entry.getKey();
            switch (c.kind()) {
                case VALUE -> values = values.with(space.trial(outer), entry.getValue(), c.value());
                case SLIP -> {
                    for (int axis : new int[] {0, 1})
                        values = values.with(
                                space.trial(outer).component(axis),
                                Arrays.stream(entry.getValue())
                                        .filter(f -> mesh.faces().normalAxis(f) == axis)
                                        .toArray(),
                                formula(0));
                }
                case FLUX, PRESSURE -> {
                    // A flow's openings give ν ∂u/∂n - p n, which lacks the transposed part of the stress.
                    form = form.minus(onBoundary(
                            dot(dot(n, grad(u)), space.test(outer)).times(nu), c.name()));
                    source = source.plus(onBoundary(
                            dot(
                                    c.kind() == Condition.Kind.FLUX
                                            ? c.value()
                                            : minus(c.value().times(n)),
                                    space.test(outer)),
                            c.name()));
                }
            }
        }
        dirichlet = flow.isEnclosed() ? values.pin(corner(hybrid ? 5 : 2)) : values;
        fixed = IntStream.range(0, space.size())
                .filter(i -> dirichlet.fixed()[i])
                .toArray();
        steady = Form.of(form);
        mass = Form.of(dot(u, w));
        load = source.isZero() ? null : Form.of(source);
        loadChanges = source.dependsOnTime();
        x = new double[space.size()];
        right = new double[x.length];
        forcing = load == null ? new double[x.length] : load.vector();
        given = new double[fixed.length];
        size = polynomials.size;
        unknowns = IntStream.range(0, mesh.cellCount())
                .flatMap(c -> Arrays.stream(space.unknowns(c), 0, 2 * size))
                .toArray();
        DMatrixRMaj nodes = new DMatrixRMaj(space.element(0).functionals(Shape.TRIANGLE).stream()
                .map(node -> polynomials.monomials(node.points()[0][0], node.points()[0][1]))
                .toArray(double[][]::new));
        CommonOps_DDRM.invert(nodes);
        coefficients = nodes.data;
        moments = CommonOps_DDRM.multTransA(nodes, DMatrixRMaj.wrap(size, size, polynomials.products()), null).data;
    }

    /** A continuous component's unknown in the lower left corner. */
    private int corner(int component) {
        Mesh mesh = space.mesh();
        int first = IntStream.range(0, 3 * mesh.cellCount())
                .boxed()
                .min(Comparator.comparingDouble(i -> mesh.node(i / 3, i % 3, 0) + mesh.node(i / 3, i % 3, 1)))
                .orElseThrow();
        return space.offset(component) + space.component(component).unknowns(first / 3)[first % 3];
    }

    /** Takes the flow's initial velocity, and writes its polynomials. */
    void initialise(double[] velocity) {
        space.field(x).part(0).set(space.part(0).interpolate(flow.initial()));
        extract(velocity);
    }

    private Inverse prepared(double dt) {
        if (inverse == null || dt != factoredStep) {
            SparseMatrix a = steady.matrix().plus(1 / dt, mass.matrix());
            if (fixed.length > 0)
                lifting =
                        a.select(IntStream.range(0, x.length).toArray(), fixed).transpose();
            a.fix(dirichlet.fixed());
            inverse = solver.prepare(a);
            factoredStep = dt;
        }
        return inverse;
    }

    /** Steps from the fitted velocity to the new one, at the given time. */
    void solve(double[] fitted, double time, double dt, double[] velocity) {
        Inverse factors = prepared(dt);
        if (load != null && loadChanges) load.at(time).vector(forcing);
        System.arraycopy(forcing, 0, right, 0, right.length);
        for (int k = 0; k < unknowns.length; k += size) {
            double scale = space.mesh().cellMeasure(k / (2 * size)) / dt;
            for (int i = 0; i < size; i++) right[unknowns[k + i]] += scale * row(moments, i, fitted, k);
        }
        dirichlet.impose(x, time);
        for (int i = 0; i < fixed.length; i++) {
            given[i] = x[fixed[i]];
            for (int k = lifting.rowStart()[i]; k < lifting.rowStart()[i + 1]; k++)
                right[lifting.columns()[k]] -= lifting.values()[k] * given[i];
        }
        for (int i = 0; i < fixed.length; i++) right[fixed[i]] = given[i];
        factors.solve(right, x);
        extract(velocity);
    }

    private double row(double[] matrix, int i, double[] vector, int offset) {
        double sum = 0;
        for (int j = 0; j < size; j++) sum += matrix[size * i + j] * vector[offset + j];
        return sum;
    }

    private void extract(double[] velocity) {
        for (int k = 0; k < unknowns.length; k += size)
            for (int i = 0; i < size; i++) {
                double sum = 0;
                for (int j = 0; j < size; j++) sum += coefficients[size * i + j] * x[unknowns[k + j]];
                velocity[k + i] = sum;
            }
    }

    /**
     * The flux (32) is conserved only against continuous functions, so its integral over a wall is of first order. The
     * residual of the wall's own unknowns is better, if they belong to no other boundary.
     */
    private double[] forceWeights(String boundary, int axis) {
        Mesh mesh = space.mesh();
        if (byResidual && flow.conditions().on(boundary).kind() == Condition.Kind.VALUE) {
            int[] own = mesh.boundary(boundary),
                    others =
                            Arrays.stream(mesh.boundary())
                                    .filter(f -> Arrays.binarySearch(own, f) < 0)
                                    .toArray();
            Formula unknown = space.trial(2).component(axis);
            double[] test = new double[x.length];
            Dirichlet.on(space).with(unknown, own, formula(-1)).impose(test, 0);
            boolean[] shared =
                    Dirichlet.on(space).with(unknown, others, formula(0)).fixed();
            if (IntStream.range(0, x.length).noneMatch(i -> shared[i] && test[i] != 0))
                return steady.matrix().transpose().times(test);
        }
        return Form.of(onBoundary(traction.component(axis), boundary)).vector();
    }

    FlowSolution solution(double time) {
        double[] now = x.clone();
        Field all = space.field(now);
        return new FlowSolution(flow, time, all.part(0), all.part(1)).withForces(name -> {
            double[][] weights = forces.computeIfAbsent(
                    name,
                    key -> IntStream.range(0, 2)
                            .mapToObj(d -> forceWeights(key, d))
                            .toArray(double[][]::new));
            return Optional.of(new Vector(Vectors.dot(weights[0], now), Vectors.dot(weights[1], now)));
        });
    }
}
