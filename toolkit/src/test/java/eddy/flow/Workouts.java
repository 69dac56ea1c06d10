package eddy.flow;

import static eddy.expr.Formulas.curl;
import static eddy.expr.Formulas.formula;
import static eddy.expr.Formulas.vector;

import eddy.expr.Formula;
import eddy.mesh.Domain;
import java.util.LinkedHashMap;
import java.util.Map;

/** Small problems without exact solutions, which between them have every physical term and kind of boundary. */
final class Workouts {
    private Workouts() {}

    /** The problems by name, those with more terms first. Each is meant for the resolution 6, up to the time 0.1. */
    static Map<String, Problem> all() {
        Flow cavity = Flow.on(Domain.unitSquare())
                .viscosity(0.05)
                .velocity("top", vector("16*x^2*(1 - x)^2", "0"))
                .noSlip();
        Flow channel = Flow.on(Domain.rectangle(0, 0, 1.5, 1))
                .viscosity(0.05)
                .initial(vector("y*(2 - y)", "0"))
                .velocity("left", vector("y*(2 - y)", "0"))
                .noSlip("bottom")
                .slip("top")
                .pressure("right", formula("0.1*(y - 0.4)"));
        Flow heated = channel.temperature(t -> t.diffusivity(0.04)
                        .value("left", formula("y"))
                        .flux("bottom", 0.02)
                        .flux(0)
                        .source(formula("x*y"))
                        .initial(formula("y")))
                .buoyancy(vector(0.1, 0.5), 0.3);
        Formula bump = formula("2 + sin(2*pi*x)");

        Map<String, Problem> all = new LinkedHashMap<>();
        all.put("heated channel", heated);
        all.put(
                "turbulent channel",
                channel.turbulence(KEpsilon.standard().initial(0.05, 0.02).value("left", 0.05, 0.02)));
        all.put(
                "light gas",
                heated.density(Density.of("temperature", t -> formula(3).over(t.plus(3))))
                        .open("right"));
        all.put(
                "thinning cavity",
                cavity.viscosity(Rheology.powerLaw(0.05, 0.8)).initial(curl(formula("x^2*(1 - x)^2*y^2*(1 - y)*16"))));
        all.put("channel", channel);
        all.put("pulled channel", channel.traction("right", vector("0.1*y", "0.02")));
        all.put("stirred cavity", cavity.bodyForce(vector("y", "-x*x")));
        all.put(
                "plume",
                Transport.on(Domain.unitSquare())
                        .carriedBy(vector("1", "0.5*x"))
                        .diffusivity(0.02)
                        .source(formula("x"))
                        .initial(formula("y*y"))
                        .value(formula("y*y")));
        all.put(
                "fading bump",
                Transport.on(Domain.interval(0, 1).periodic()).diffusivity(0.1).initial(bump));
        return all;
    }

    static boolean stepsInTime(Method<?, ?> method) {
        return method.features().contains(Feature.INITIAL_DATA);
    }
}
