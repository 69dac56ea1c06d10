package eddy.flow;

import static eddy.expr.Formulas.curl;
import static eddy.expr.Formulas.dot;
import static eddy.expr.Formulas.formula;
import static eddy.expr.Formulas.grad;
import static eddy.expr.Formulas.tensor;
import static eddy.expr.Formulas.vector;

import eddy.expr.Formula;
import eddy.fem.Field;
import eddy.mesh.Body;
import eddy.mesh.Domain;
import java.util.List;
import java.util.stream.Stream;

/** A problem with its exact velocity or scalar, followed to a time, or to its steady state if that is 0. */
record ExactCase(String name, Problem problem, Formula exact, double end, int coarse) {
    Solution solve(Run<?, ?> run) {
        return end > 0 ? run.until(end) : run.steady();
    }

    /** The relative L2 error at the method's default step. */
    double error(Method<?, ?> method, int resolution) {
        Field computed =
                solve(AnyMethod.run(problem, method).resolution(resolution)).main();
        return computed.errors(exact).get("L2") / computed.norm();
    }

    static List<ExactCase> all() {
        return Stream.concat(flows().stream(), transports().stream()).toList();
    }

    private static List<ExactCase> flows() {
        Formula drifting = ExactFlow.taylorGreen(0.02).drifting(0.8, -0.4).velocity();
        Formula kovasznay = ExactFlow.kovasznay(0.05).velocity();
        Formula eddies = curl(formula("0.4*sin(pi*x/1.5)^2 * sin(pi*y)^2 * (1 + 0.3*x) * cos(2*t)"));
        Formula wavy = curl(formula("0.3*sin(pi*x)*sin(pi*y)^2*(1 + t)")).plus(vector("y", "0"));
        Formula cells = curl(formula("0.3*sin(pi*x)*sin(pi*y) + 0.1*sin(2*pi*x)*sin(pi*y)*t"));
        Formula beltrami = vector(
                        "sin(2*pi*(z - t)) + cos(2*pi*y)",
                        "sin(2*pi*x) + cos(2*pi*(z - t))",
                        "sin(2*pi*y) + cos(2*pi*x)")
                .times(formula("0.3*exp(-0.08*pi^2*t)"))
                .plus(vector(0, 0, 1));
        return List.of(
                new ExactCase(
                        "drifting vortices",
                        Flow.on(Domain.rectangle(-1, 0.5, 1, 1.5).periodic())
                                .viscosity(0.02)
                                .initial(drifting),
                        drifting,
                        0.15,
                        16),
                new ExactCase(
                        "eddies between walls",
                        Flow.on(Domain.rectangle(0, 0, 1.5, 1))
                                .viscosity(0.05)
                                .manufactured(eddies, formula("0.2*cos(pi*y)*cos(pi*x/1.5)")),
                        eddies,
                        0.2,
                        16),
                new ExactCase(
                        "wavy Couette flow",
                        Flow.on(Domain.rectangle(0, 0, 2, 1).periodic("x"))
                                .viscosity(0.05)
                                .manufactured(wavy, formula(0)),
                        wavy,
                        0.15,
                        12),
                new ExactCase(
                        "cells between slip walls",
                        Flow.on(Domain.unitSquare())
                                .viscosity(0.02)
                                .manufactured(cells, formula(0))
                                .slip(),
                        cells,
                        0.2,
                        16),
                new ExactCase(
                        "Kovasznay",
                        Flow.on(Domain.rectangle(-0.5, -0.5, 1, 0.5))
                                .viscosity(0.05)
                                .velocity(kovasznay),
                        kovasznay,
                        0,
                        12),
                new ExactCase(
                        "drifting Beltrami flow",
                        Flow.on(Domain.unitCube().periodic()).viscosity(0.02).initial(beltrami),
                        beltrami,
                        0.05,
                        4));
    }

    private static List<ExactCase> transports() {
        Formula wave = formula("sin(pi*(x - t)) * cos(2*pi*(y + 0.5*t))");
        Formula fading = wave.times(formula("exp(-0.05*pi^2*t)"));
        Formula density = formula("exp(t) / (cos(x/2)^2 + exp(2*t)*sin(x/2)^2)");
        Formula turning = formula("sin(2*(x*cos(t) + y*sin(t))) + (y*cos(t) - x*sin(t))^2");
        Formula smooth = formula("exp(x/2) * sin(2*y + x)");
        Formula swaying = formula("sin(3*x + t) * cos(2*y - t)");
        Formula line = formula("cos(3*x - 2*t) + x");
        Formula spatial = formula("2 + sin(2*pi*(x - t)) * cos(2*pi*y) * sin(2*pi*(z + 0.5*t)) * exp(-0.12*pi^2*t)");
        Formula tensor = tensor(vector("1 + x", "0.3"), vector("0.3", "0.5 + y^2"));
        Transport box =
                Transport.on(Domain.rectangle(-1, 0.5, 1, 1.5).periodic()).carriedBy(vector(1, -0.5));
        Transport square = Transport.on(Domain.unitSquare());
        return List.of(
                new ExactCase("drifting wave", box.initial(wave), wave, 0.15, 6),
                new ExactCase("fading wave", box.diffusivity(0.01).initial(fading), fading, 0.15, 6),
                new ExactCase(
                        "compressed density",
                        Transport.on(Domain.interval(0, 2 * Math.PI).periodic())
                                .carriedBy(formula("-sin(x)"))
                                .conservative()
                                .initial(density),
                        density,
                        0.5,
                        16),
                new ExactCase(
                        "rotation with inflow",
                        Transport.on(Domain.rectangle(-1, -1, 1, 1))
                                .carriedBy(vector("-y", "x"))
                                .initial(turning)
                                .value(turning),
                        turning,
                        0.3,
                        6),
                new ExactCase(
                        "interval with a source",
                        Transport.on(Domain.interval(0, 2))
                                .carriedBy(formula("1 + x*t"))
                                .diffusivity(formula("0.02*(1 + x)"))
                                .manufactured(line),
                        line,
                        0.2,
                        8),
                new ExactCase(
                        "changing wind",
                        square.carriedBy(vector("1 + x*cos(3*t)", "y*t"))
                                .conservative()
                                .diffusivity(0.01)
                                .manufactured(swaying),
                        swaying,
                        0.2,
                        4),
                new ExactCase(
                        "steady advection",
                        square.carriedBy(vector("1", "0.5 + x")).manufactured(smooth),
                        smooth,
                        0,
                        4),
                new ExactCase("steady diffusion", square.diffusivity(1).manufactured(smooth), smooth, 0, 8),
                new ExactCase(
                        "diffusion around a body",
                        Transport.on(Domain.unitSquare().without("pin", Body.circle(0.45, 0.5, 0.2)))
                                .diffusivity(1)
                                .manufactured(smooth),
                        smooth,
                        0,
                        8),
                new ExactCase(
                        "anisotropic diffusion with a flux",
                        square.diffusivity(tensor)
                                .manufactured(smooth)
                                .flux("right", dot(tensor, grad(smooth)).component(0)),
                        smooth,
                        0,
                        8),
                new ExactCase(
                        "fading wave in 3D",
                        Transport.on(Domain.unitCube().periodic())
                                .carriedBy(vector(1, 0, -0.5))
                                .diffusivity(0.01)
                                .initial(spatial),
                        spatial,
                        0.1,
                        3));
    }

    @Override
    public String toString() {
        return name;
    }
}
