package eddy.bench;

import static eddy.expr.Formulas.formula;
import static eddy.expr.Formulas.vector;

import eddy.expr.Formula;
import eddy.flow.Flow;
import eddy.flow.FlowMethod;
import eddy.flow.KEpsilon;
import eddy.flow.Simulation;
import eddy.mesh.Domain;
import eddy.mesh.Mesh;
import eddy.mesh.Polygon;
import eddy.methods.Methods;
import eddy.methods.hybridvolume.HybridVolume;
import eddy.methods.hybridvolume.SemiImplicitHybrid;
import eddy.methods.lowmach.LowMach;
import eddy.methods.particlehdg.ParticleHdg;
import eddy.methods.pressuremesh.PressureMesh;
import eddy.methods.segregateddg.SegregatedDg;
import eddy.methods.staggereddg.StaggeredDg;
import eddy.study.Data;
import eddy.time.ImexTableau;
import eddy.volumes.Reconstruction;

/**
 * Times a method after a warm-up: a step in a case of its paper, or steady() in the cavity or round the cylinder. It
 * also runs with the release 78aab8d, so it keeps to that API. Arguments: "step", "cavity" or "cylinder", and the method.
 */
public final class MethodCases {
    /** A simulation with its time step, and the steps that the JIT compiler gets before as many are timed. */
    private record Case(Simulation<?> simulation, double dt, int steps) {}

    private MethodCases() {}

    public static void main(String[] args) {
        System.out.println("seconds " + (args[0].equals("step") ? step(paperCase(args[1])) : steady(args[0], args[1])));
    }

    private static double step(Case c) {
        for (int i = 0; i < c.steps; i++) c.simulation.step(i * c.dt, c.dt);
        long start = System.nanoTime();
        for (int i = c.steps; i < 2 * c.steps; i++) c.simulation.step(i * c.dt, c.dt);
        return (System.nanoTime() - start) * 1e-9 / c.steps;
    }

    private static Case paperCase(String method) {
        return switch (method) {
            case "HybridVolume" -> sphere();
            case "SemiImplicitHybrid" -> manufactured();
            case "LowMach" -> backwardStep();
            case "PressureMesh" -> skewedCavity();
            case "ParticleHdg" -> vortices();
            case "SegregatedDg" -> square();
            case "StaggeredDg" -> densityCurrent();
            default -> throw new IllegalArgumentException("No case for " + method);
        };
    }

    /** Busto's Gaussian sphere on the finest mesh, of 182,250 tetrahedra. */
    private static Case sphere() {
        Mesh mesh = Domain.box(-0.9, -0.9, -0.3, 0.9, 0.9, 0.3)
                .tetrahedra(45, 45, 15)
                .mapped(vector("x", "-y", "-z"));
        Formula rotation = vector("-y", "x", "0");
        Formula cloud = formula("(0.08^2/v)^1.5 * exp(-((x + 0.25*cos(t))^2 + (y + 0.25*sin(t))^2 + z^2) / (2*v))")
                .with("v", formula("0.08^2 + 0.002*t"));
        Flow flow = Flow.on(mesh)
                .viscosity(1e-3)
                .initial(rotation)
                .velocity(rotation)
                .bodyForce(vector("-x", "-y", "0"))
                .species("y", y -> y.diffusivity(1e-3).initial(cloud).value(cloud));
        return new Case(HybridVolume.of(Reconstruction.lader()).start(flow, 1), 2e-4, 40);
    }

    /** Busto's manufactured turbulent flow on 131,072 triangles. */
    private static Case manufactured() {
        Formula vortices = vector("sin(x) * cos(y)", "-cos(x) * sin(y)");
        Flow flow = Flow.on(Domain.rectangle(0, 0, 2 * Math.PI, 2 * Math.PI).periodic())
                .viscosity(1e-5)
                .initial(vortices)
                .manufactured(vortices, formula("(cos(2*x) + cos(2*y)) / 4"))
                .turbulence(KEpsilon.standard()
                        .manufactured(
                                formula("1e-3 * (2 + sin(x) * cos(y))"), formula("1e-3 * (2 - sin(x) * cos(y))")));
        return new Case(SemiImplicitHybrid.triangles().start(flow, 256), 0.04 / 256, 40);
    }

    /** Ansanay's step at Re = 200, on a quarter of the thesis's cells. */
    private static Case backwardStep() {
        Flow flow = Flow.on(Domain.rectangle(0, -0.9423, 60, 1).quadrilaterals(300, 146))
                .viscosity(1.0 / 200)
                .velocity("left", vector("max(0, 4*y*(1 - y))", "0"))
                .outflow("right")
                .noSlip();
        return new Case(LowMach.standard().start(flow, 1), 0.05, 40);
    }

    /** Ng's skewed cavity on some 10,000 cells. */
    private static Case skewedCavity() {
        double cos = Math.cos(Math.PI / 12), sin = Math.sin(Math.PI / 12);
        Mesh mesh = Polygon.of(0, 0, 1, 0, 1 + cos, sin, cos, sin)
                .sides("wall", "wall", "lid", "wall")
                .triangles(1.65 * 0.005);
        return new Case(
                PressureMesh.onePerCell()
                        .start(
                                Flow.on(mesh)
                                        .viscosity(1e-3)
                                        .velocity("lid", vector(1, 0))
                                        .noSlip(),
                                1),
                0.0025,
                150);
    }

    /** Maljaars's Taylor-Green vortices with 325,000 particles. */
    private static Case vortices() {
        Flow flow = Flow.on(Domain.rectangle(-1, -1, 1, 1).periodic())
                .viscosity(2e-3)
                .initial(vector("-cos(pi*x) * sin(pi*y)", "sin(pi*x) * cos(pi*y)"));
        return new Case(ParticleHdg.degree(2).particlesPerCell(50).start(flow, 57), 0.0125, 40);
    }

    /** Tiberga's square with k-ε, on 1,900 triangles of degree 3. */
    private static Case square() {
        Polygon tunnel = Polygon.of(-20, -15, 40, -15, 40, 15, -20, 15)
                .sides("sides", "outlet", "sides", "inlet")
                .hole("square", -0.5, -0.5, 0.5, -0.5, 0.5, 0.5, -0.5, 0.5);
        Formula sizes = formula(
                "0.07*min(1 + 3.6*sqrt((abs(x) - 0.5)^2 + (abs(y) - 0.5)^2), 4.6 + 6*max(max(0, abs(y) - 1.2), max(-x, (x - 4)/3)))");
        double k = 6e-4, epsilon = 7.128e-5;
        Flow flow = Flow.on(tunnel.triangles(sizes))
                .viscosity(1.0 / 22000)
                .velocity("inlet", vector("min(t, 0.2)/0.2", "0"))
                .outflow("outlet")
                .slip("sides")
                .turbulence(KEpsilon.standard()
                        .initial(k, epsilon)
                        .value("inlet", k, epsilon)
                        .wallFunction("square", 0.015));
        return new Case(SegregatedDg.degree(3).start(flow, 1), 0.005, 80);
    }

    /** Tavelli's density current, on 2,300 triangles of degree 4. */
    private static Case densityCurrent() {
        Flow flow = Flow.on(Polygon.of(0, 0, 25.6, 0, 25.6, 6.4, 0, 6.4).triangles(0.41))
                .viscosity(7.5e-5)
                .slip()
                .temperature(t -> t.diffusivity(7.5e-5)
                        .flux(0)
                        .initial(formula("-7.5*(1 + cos(pi*min(1, sqrt((x/4)^2 + ((y - 3)/2)^2))))")))
                .buoyancy(vector(0, 3.41223e-3 * 9.81e-3), 0);
        return new Case(
                StaggeredDg.degree(4).tableau(ImexTableau.SDIRK3).forFlows().start(flow, 1), 10, 15);
    }

    /** The problems of the comparison, with the method as it is listed. The first, coarser run is the warm-up. */
    private static double steady(String problem, String name) {
        boolean cavity = problem.equals("cavity"), costly = name.endsWith("Dg") || name.endsWith("Hdg");
        double seconds = 0;
        for (int level = 0; level < 2; level++) {
            Flow flow = cavity
                    ? Flow.on(Domain.unitSquare())
                            .viscosity(0.01)
                            .velocity("top", vector(1, 0))
                            .noSlip()
                    : Flow.on(Data.mesh("cylinder-coarse").refined(costly ? 0 : level))
                            .viscosity(1e-3)
                            .velocity("inlet", vector("1.2*y*(0.41 - y)/0.41^2", "0"))
                            .noSlip("walls", "cylinder")
                            .outflow("outlet");
            FlowMethod method = Methods.supporting(flow).stream()
                    .filter(m -> m.name().startsWith(name))
                    .findFirst()
                    .orElseThrow();
            long start = System.nanoTime();
            (cavity ? flow.using(method).resolution((costly ? 8 : 16) << level) : flow.using(method)).steady();
            seconds = (System.nanoTime() - start) * 1e-9;
        }
        return seconds;
    }
}
