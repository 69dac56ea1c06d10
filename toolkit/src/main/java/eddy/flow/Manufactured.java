package eddy.flow;

import static eddy.expr.Formulas.div;
import static eddy.expr.Formulas.dot;
import static eddy.expr.Formulas.dt;
import static eddy.expr.Formulas.formula;
import static eddy.expr.Formulas.grad;
import static eddy.expr.Formulas.laplacian;
import static eddy.expr.Formulas.sym;
import static eddy.flow.FlowTerms.EXACT_PRESSURE;
import static eddy.flow.FlowTerms.EXACT_VELOCITY;

import eddy.core.EddyException;
import eddy.expr.Formula;

/** The forces that make given formulas the solution of a flow. */
final class Manufactured {
    private final Flow flow;

    /** Those of a flow as it was stated. */
    Manufactured(Flow flow) {
        this.flow = flow;
    }

    /** Refuses a velocity that has a divergence, at an arbitrary time after the start, when it may still be at rest. */
    static void checkDivergence(Geometry geometry, Formula u) {
        for (double time : u.dependsOnTime() ? new double[] {0.37} : new double[1])
            if (geometry.largest(div(u), time) > 1e-6 * geometry.largest(grad(u), time))
                throw new EddyException("A manufactured velocity must be free of divergence, but that of " + u + " is "
                        + div(u) + ". The curl of any formula is.");
    }

    /** A force per unit mass, plus that of the manufactured solution if there is one. */
    Formula addedTo(Formula given) {
        Formula u = flow.terms().find(EXACT_VELOCITY).orElse(null);
        if (u == null) return given;
        Formula viscosity = flow.medium().viscosity(u, flow.carried()::exact);
        Formula force = given.plus(dt(u))
                .minus(friction(u, viscosity))
                .plus(grad(pressure()))
                .plus(u.times(flow.medium().drag(u, viscosity)))
                .minus(buoyancy());
        return flow.convects() ? force.plus(dot(grad(u), u)) : force;
    }

    /** The force per unit volume, for a density that varies. */
    Formula forcePerVolume() {
        Formula u = flow.terms().find(EXACT_VELOCITY).orElse(null);
        if (u == null) return flow.rest();
        Density law = flow.density().orElseThrow();
        Formula scalar = flow.carried().exact(law.scalar());
        Formula mu = law.viscosityFactorAt(scalar).times(flow.viscosity());
        return (flow.convects() ? dt(u).plus(dot(grad(u), u)) : dt(u))
                .times(law.at(scalar))
                .plus(grad(pressure().minus(div(u).times(mu).over(3))))
                .minus(div(grad(u).times(mu)))
                .minus(buoyancy().times(law.at(scalar)));
    }

    private Formula pressure() {
        return flow.reduction().reducedPressure(flow.terms().get(EXACT_PRESSURE, formula(0)));
    }

    private Formula buoyancy() {
        return flow.buoyancy().isZero()
                ? flow.rest()
                : flow.buoyancyAt(flow.carried().exact(Scalars.TEMPERATURE));
    }

    /** The divergence of the viscous stress. */
    private Formula friction(Formula u, Formula viscosity) {
        if (!flow.medium().viscosityVaries() && flow.turbulence().isEmpty())
            return laplacian(u).times(viscosity);
        boolean transposed = flow.turbulence().map(KEpsilon::hasTranspose).orElse(true);
        return div((transposed ? sym(grad(u)).times(2) : grad(u))
                .times(viscosity.plus(flow.carried().exactEddyViscosity())));
    }
}
