package eddy.methods.streamlineupwind;

import static eddy.expr.Formulas.dot;
import static eddy.expr.Formulas.formula;
import static eddy.expr.Formulas.grad;
import static eddy.expr.Formulas.minus;
import static eddy.fem.Forms.normal;
import static eddy.fem.Forms.onBoundary;

import eddy.expr.Formula;
import eddy.fem.Dirichlet;
import eddy.fem.Form;
import eddy.fem.Space;
import eddy.flow.Condition;
import eddy.flow.Conditions;
import eddy.flow.Transport;
import eddy.flow.internal.Upwinding;
import org.jspecify.annotations.Nullable;

/**
 * The forms of M dφ/dt + K φ = F. The whole residual is tested with τ u·∇v, so that the exact solution satisfies
 * them.
 */
final class UpwindForms {
    final Space space;
    final Form mass;
    final Form stiffness;
    final Dirichlet dirichlet;
    final boolean loadChanges;
    private final @Nullable Form load;

    UpwindForms(Transport transport, Space space, int degree) {
        this.space = space;
        Formula phi = space.trial();
        Formula v = space.test();
        Formula u = transport.velocity();
        Formula capacity = transport.capacity();
        Formula upwind = dot(u, grad(v))
                .times(Upwinding.intrinsicTime(
                        u, transport.diffusivity().over(capacity), space.mesh().dimension(), degree));
        Formula un = dot(u, normal());
        // Integrated by parts, the conservative form keeps the total whatever the error of quadrature.
        Formula carried = transport.isConservative()
                ? minus(phi.times(dot(u, grad(v))))
                        .plus(
                                space.mesh().boundary().length == 0
                                        ? formula(0)
                                        : onBoundary(un.times(phi).times(v)))
                : dot(u, grad(phi)).times(capacity).times(v);
        Formula left = carried.plus(dot(transport.diffusiveFlux(phi), grad(v)))
                .plus(transport.operator(phi).times(upwind));
        Formula right = transport.source().times(v.plus(upwind));
        Dirichlet given = Dirichlet.on(space);
        Conditions conditions = transport.conditions();
        for (var entry : conditions.on(space.mesh()).entrySet()) {
            Condition c = entry.getKey();
            if (c.kind() == Condition.Kind.FLUX) {
                // The part of a transfer that grows with φ is on the left.
                left = left.plus(conditions.onFacesOf(
                        c, space.mesh(), transport.transfer(c).times(phi).times(v)));
                right = right.plus(
                        conditions.onFacesOf(c, space.mesh(), c.value().times(v)));
            } else if (!transport.diffusivity().isZero()) {
                given = given.with(phi, entry.getValue(), c.value());
            } else {
                Formula entering =
                        formula("max(-w, 0)").with("w", un).times(capacity).times(v);
                left = left.plus(conditions.onFacesOf(c, space.mesh(), entering.times(phi)));
                right = right.plus(conditions.onFacesOf(c, space.mesh(), entering.times(c.value())));
            }
        }
        dirichlet = given;
        int rule = 2 * degree + 1;
        mass = Form.of(phi.times(capacity).times(v.plus(upwind))).quadrature(rule);
        // The mass term, times a zero that is not simplified away, keeps this a form when nothing moves.
        stiffness = Form.of(left.isZero() ? phi.times(v).times(formula(() -> 0)) : left)
                .quadrature(rule);
        load = right.isZero() ? null : Form.of(space.mesh(), right).quadrature(rule);
        loadChanges = right.dependsOnTime();
    }

    void load(double time, double[] into) {
        if (load != null) load.at(time).vector(into);
    }
}
