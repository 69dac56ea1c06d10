package eddy.flow;

import static eddy.expr.Formulas.div;
import static eddy.expr.Formulas.dot;
import static eddy.expr.Formulas.formula;
import static eddy.expr.Formulas.grad;
import static eddy.fem.Forms.normal;
import static eddy.fem.Forms.onBoundary;

import eddy.expr.Formula;
import eddy.fem.BoundarySamples;
import eddy.fem.Dirichlet;
import eddy.fem.Field;
import eddy.fem.Form;
import eddy.fem.Space;
import eddy.linalg.Solver;
import eddy.linalg.SparseMatrix;
import eddy.mesh.Mesh;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Map;
import java.util.function.IntPredicate;

/**
 * The flows of a scalar through its boundaries. Where the value is given, a gradient at the wall is a poor measure
 * of what diffuses. In a steady state the equation, tested with a smooth function that is 1 on that wall and 0 on
 * the others, gives a far better one (Babuška and Miller 1984). These functions add up to 1, so the flows balance,
 * whatever the method.
 */
final class Outflows {
    private final Transport transport;
    private final Field scalar;
    private final Mesh mesh;
    private final boolean steady;
    private final Map<Condition, int[]> conditions;
    /** The faces with a given value, if there is diffusion. */
    private final BitSet held = new BitSet();
    /** The scalar as a continuous field with the given boundary values; one value in each cell has no gradient. */
    private final Field smooth;

    Outflows(Transport transport, Field scalar, boolean steady) {
        this.transport = transport;
        this.scalar = scalar;
        this.steady = steady;
        mesh = scalar.mesh();
        conditions = transport.conditions().on(mesh);
        smooth = transport.diffusivity().isZero() ? scalar : smoothed();
    }

    private Field smoothed() {
        Space space = Space.lagrange(mesh, Math.max(1, scalar.space().element(0).degree(mesh.shape(0))));
        Dirichlet given = Dirichlet.on(space);
        for (var entry : conditions.entrySet()) {
            if (entry.getKey().kind() != Condition.Kind.VALUE) continue;
            given = given.with(space.trial(), entry.getValue(), entry.getKey().value());
            for (int f : entry.getValue()) held.set(f);
        }
        double[] values = space.interpolate(scalar).values();
        given.impose(values, scalar.time());
        return space.field(values);
    }

    double through(String boundary) {
        BitSet own = new BitSet();
        for (int f : mesh.boundary(boundary)) own.set(f);
        boolean isSection = own.stream().noneMatch(mesh.faces()::isBoundary)
                && conditions.values().stream().flatMapToInt(Arrays::stream).noneMatch(own::get);
        if (isSection) return integral(onBoundary(dot(flux(smooth.formula()), normal()), boundary));
        double estimate = estimate(own::get, formula(1));
        return steady && own.intersects(held) ? estimate + defect(lifting(own)) : estimate;
    }

    private double integral(Formula integrand) {
        return Form.of(mesh, integrand).at(scalar.time()).value();
    }

    private Formula flux(Formula carried) {
        return transport.velocity().times(transport.capacity()).times(carried).minus(transport.diffusiveFlux(smooth));
    }

    /** The weighted outflow through some of the faces, from the data and the field at the wall. */
    private double estimate(IntPredicate chosen, Formula weight) {
        BitSet free = new BitSet();
        for (int f : mesh.boundary()) free.set(f);
        Formula speed = dot(transport.velocity(), normal()).times(transport.capacity());
        double sum = 0;
        for (var entry : conditions.entrySet()) {
            Condition c = entry.getKey();
            Formula leaving = dot(flux(smooth.formula()), normal());
            if (c.kind() == Condition.Kind.FLUX) {
                // A line inside the mesh counts from both sides, and has its source once.
                boolean inside = !mesh.faces().isBoundary(entry.getValue()[0]);
                leaving = speed.times(scalar).minus(transport.inflow(c, scalar).over(inside ? 2 : 1));
            } else if (transport.diffusivity().isZero()) {
                leaving = formula("w < 0 ? w*given : w*own")
                        .with("w", speed)
                        .with("given", c.value())
                        .with("own", scalar);
            }
            sum += over(Arrays.stream(entry.getValue()).filter(chosen).toArray(), leaving.times(weight));
            for (int f : entry.getValue()) free.clear(f);
        }
        return sum
                + over(
                        free.stream().filter(chosen).toArray(),
                        speed.times(scalar).times(weight));
    }

    private double over(int[] faces, Formula integrand) {
        return BoundarySamples.integral(mesh, faces, integrand, scalar.time());
    }

    /** What the estimate lacks of the weighted outflow that the steady equation demands. */
    private double defect(Field weight) {
        Formula made = transport.isConservative()
                ? transport.source()
                : transport
                        .source()
                        .plus(div(transport.velocity())
                                .times(transport.capacity())
                                .times(scalar));
        return integral(made.times(weight).plus(dot(flux(scalar.formula()), grad(weight))))
                - estimate(f -> true, weight.formula());
    }

    /** The harmonic function that is 1 on these of the held faces and 0 on the others; where they meet, their share. */
    private Field lifting(BitSet own) {
        Space space = Space.lagrange(mesh, 1);
        Dirichlet given = Dirichlet.on(space).with(space.trial(), held.stream().toArray(), formula(0));
        double[] all = new double[space.size()];
        double[] shares = new double[space.size()];
        held.stream().forEach(f -> {
            int[] unknowns = space.unknowns(mesh.faces().cell(f, 0));
            for (int corner : mesh.faces().corners(f, 0)) {
                all[unknowns[corner]]++;
                if (own.get(f)) shares[unknowns[corner]]++;
            }
        });
        for (int i = 0; i < all.length; i++) if (all[i] > 0) shares[i] /= all[i];
        SparseMatrix laplacian =
                Form.of(dot(grad(space.trial()), grad(space.test()))).matrix();
        // A trace on the diagonal keeps a part of the mesh regular that has no held face.
        double[] diagonal = laplacian.diagonal();
        for (int i = 0; i < all.length; i++) laplacian.values()[laplacian.indexOf(i, i)] += 1e-13 * diagonal[i];
        laplacian.fix(given.fixed(), shares);
        return space.field(Solver.direct().solve(laplacian, shares));
    }
}
