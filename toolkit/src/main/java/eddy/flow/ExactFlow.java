package eddy.flow;

import static eddy.expr.Formulas.formula;
import static eddy.expr.Formulas.vector;

import eddy.expr.Formula;
import java.util.function.UnaryOperator;

/** A solution of the Navier-Stokes equations without a body force. */
public record ExactFlow(Formula velocity, Formula pressure) {
    /** Taylor and Green's decaying vortices, with period 1. Their convection is a gradient, and so hardly tested. */
    public static ExactFlow taylorGreen(double viscosity) {
        Formula decay = formula("exp(-8*pi^2*nu*t)").with("nu", viscosity);
        return new ExactFlow(
                vector("-cos(2*pi*x)*sin(2*pi*y)", "sin(2*pi*x)*cos(2*pi*y)").times(decay),
                formula("-(cos(4*pi*x) + cos(4*pi*y))/4").times(decay.pow(2)));
    }

    /** Kovasznay's steady wake behind a grid, at Re = 1/viscosity. */
    public static ExactFlow kovasznay(double viscosity) {
        double lambda = 0.5 / viscosity - Math.hypot(0.5 / viscosity, 2 * Math.PI);
        return new ExactFlow(
                vector("1 - exp(lambda*x)*cos(2*pi*y)", "lambda/(2*pi)*exp(lambda*x)*sin(2*pi*y)")
                        .with("lambda", lambda),
                formula("(1 - exp(2*lambda*x))/2").with("lambda", lambda));
    }

    /** The same flow carried along by a uniform stream, which gives it real convection. */
    public ExactFlow drifting(double u, double v) {
        UnaryOperator<Formula> shift = f -> f.with("x", formula("x - u*t").with("u", u))
                .with("y", formula("y - v*t").with("v", v));
        return new ExactFlow(shift.apply(velocity).plus(vector(u, v)), shift.apply(pressure));
    }
}
