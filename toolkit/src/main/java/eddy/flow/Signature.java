package eddy.flow;

import static eddy.expr.Formulas.formula;

import eddy.core.EddyException;
import eddy.core.Vector;
import eddy.expr.Formula;
import eddy.time.State;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.stream.DoubleStream;

/**
 * The numbers by which a checkpoint of version 1 tells its run from others. They must stay as they are, or such
 * files would be refused.
 */
final class Signature {
    /** The terms that there were at version 1. A problem with any other cannot be that of such a file. */
    private static final Set<Term<?>> FLOW_TERMS = Set.of(
            FlowTerms.VISCOSITY,
            FlowTerms.RHEOLOGY,
            FlowTerms.DENSITY_LAW,
            FlowTerms.TURBULENCE,
            FlowTerms.STOKES,
            FlowTerms.AXIS,
            FlowTerms.INITIAL,
            FlowTerms.BODY_FORCE,
            FlowTerms.BUOYANCY,
            FlowTerms.REFERENCE_TEMPERATURE,
            FlowTerms.EXACT_VELOCITY,
            FlowTerms.EXACT_PRESSURE,
            FlowTerms.CONDITIONS,
            FlowTerms.OPEN,
            FlowTerms.OUTLETS,
            FlowTerms.OVERWRITTEN,
            FlowTerms.SCALARS);

    private static final Set<Term<?>> TRANSPORT_TERMS = Set.of(
            TransportTerms.VELOCITY,
            TransportTerms.CONSERVATIVE,
            TransportTerms.DIFFUSIVITY,
            TransportTerms.SOURCE,
            TransportTerms.INITIAL,
            TransportTerms.EXACT,
            TransportTerms.CONDITIONS);

    private static final int POINTS = 256;
    /** The steps of a sequence that fills a cube of space and time evenly. */
    private static final double[] STRIDES = {
        0.8566748838545029, 0.733891856627126, 0.6287067210378087, 0.5385972572236101
    };

    private final Map<String, Double> parts = new LinkedHashMap<>();
    private final Vector lower;
    private final Vector size;

    private Signature(Geometry geometry) {
        lower = geometry.isMesh()
                ? geometry.sample().lower()
                : geometry.domain().lower();
        size = (geometry.isMesh()
                        ? geometry.sample().upper()
                        : geometry.domain().upper())
                .minus(lower);
        add("geometry", lower.dot(Vector.of(1, 3, 7)) + size.dot(Vector.of(13, 29, 59)));
        if (geometry.isMesh())
            add("geometry", geometry.sample().cellCount() + geometry.sample().measure());
        else
            for (int i = 0; i < POINTS && !geometry.domain().bodies().isEmpty(); i++)
                add("geometry", geometry.domain().distanceToBodies(coordinate(i, 0), coordinate(i, 1)));
        add(
                "periodicity",
                geometry.sample().periods().stream()
                        .mapToDouble(p -> p.dot(Vector.of(1, 3, 7)))
                        .sum());
    }

    /** Refuses a file that is not of this run. Such a file does not tell a method's settings. */
    static void check(
            State stored,
            String file,
            Problem problem,
            String method,
            int resolution,
            double timeStep,
            Set<String> probes) {
        Signature signature = new Signature(problem.geometry());
        signature.add("method", method);
        signature.add("resolution", problem.geometry().isMesh() ? 0 : resolution);
        signature.add("time step", Double.isNaN(timeStep) ? 0 : timeStep);
        signature.add("probes", String.join(",", probes));
        if (problem instanceof Flow flow) signature.add(flow);
        else signature.add((Transport) problem, "");
        signature.compare(stored, file);
    }

    private void add(Flow flow) {
        if (!flow.terms().areAmong(FLOW_TERMS)) add("later terms", 1);
        add("viscosity", flow.viscosity());
        flow.rheology()
                .ifPresent(law -> DoubleStream.of(1e-3, 10).forEach(rate -> add("viscosity", law.viscosity(rate))));
        add("convection", flow.convects() ? 1 : 0);
        add("initial data", flow.initial());
        add("body force", flow.bodyForce());
        add("buoyancy", flow.buoyancyAt(formula("x")));
        add(flow.conditions(), "");
        for (String name : flow.carried().names()) add(flow.scalar(name), name + "'s ");
        flow.turbulence().ifPresent(model -> {
            for (double parameter : model.parameters()) add("turbulence model", parameter);
            model.wallFunctions().values().forEach(distance -> add("wall functions", distance));
        });
        Set<String> open = flow.terms().get(FlowTerms.OPEN, Set.of());
        if (flow.isAxisymmetric() || !open.isEmpty())
            add("symmetry or open boundaries", flow.isAxisymmetric() + " " + open);
        flow.density().ifPresent(law -> {
            Formula scalar = flow.scalar(law.scalar()).initial().plus(formula("x/10"));
            add("density", law.at(scalar).plus(law.viscosityFactorAt(scalar)).plus(law.ambient()));
        });
    }

    private void add(Transport transport, String of) {
        if (!transport.terms().areAmong(TRANSPORT_TERMS)) add("later terms", 1);
        add(of + "velocity", transport.velocity());
        add(of + "diffusivity", transport.diffusivity());
        add(of + "source", transport.source());
        add(of + "form", transport.isConservative() ? 1 : 0);
        add(of + "initial data", transport.initial());
        add(transport.conditions(), of);
    }

    private void add(Conditions conditions, String of) {
        add(of + "boundary conditions", conditions.list().size());
        for (Condition c : conditions.list()) {
            add(of + "boundary conditions", (c.name() + c.kind().name()).hashCode() % 1009);
            add(of + "boundary values", c.value());
        }
    }

    private double coordinate(int point, int axis) {
        double fraction = (0.5 + point * STRIDES[axis]) % 1;
        return axis == 3 ? fraction : lower.get(axis) + fraction * size.get(axis);
    }

    private void add(String part, double value) {
        parts.merge(part, value, (before, now) -> 1.01 * before + now);
    }

    private void add(String part, String text) {
        add(part, text.hashCode());
    }

    private void add(String part, Formula f) {
        for (int i = 0; i < POINTS; i++) {
            for (int c = 0; c < f.nodes().size(); c++) {
                double value;
                try {
                    value = f.value(c, coordinate(i, 0), coordinate(i, 1), coordinate(i, 2), coordinate(i, 3));
                } catch (EddyException outsideItsMesh) {
                    value = 0;
                }
                add(part, Double.isFinite(value) ? value : 0);
            }
        }
    }

    /** Refuses stored numbers that differ by more than round-off. */
    private void compare(State state, String file) {
        if (state.value("parts", parts.size()) != parts.size()) throw Identity.differs(file, "problem");
        parts.forEach((name, value) -> {
            if (Math.abs(state.value(name, value.doubleValue()) - value) > 1e-10 * Math.abs(value) + 1e-13)
                throw Identity.differs(file, name);
        });
    }
}
