package eddy.flow;

import static eddy.expr.Formulas.formula;

import eddy.time.State;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * The levels that a run takes out of a flow's reduced pressure and its scalars, and that its solutions get back.
 * With an outlet at 101325 Pa or walls at 300 K and 301 K, a method would else measure its tolerances and its
 * round-off against the level.
 */
record Offsets(double pressure, Map<String, Double> scalars) {
    static final Offsets NONE = new Offsets(0, Map.of());

    /** The least of the data at t = 0, for each quantity whose data lie far from zero. */
    static Offsets of(Flow flow) {
        Map<String, Double> scalars = new TreeMap<>();
        // A law or a source that holds a scalar needs the scalar itself.
        boolean named = flow.density().isPresent()
                || flow.terms().data("", flow.geometry()).stream()
                        .anyMatch(datum -> flow.medium().dependsOnSolution(datum.formula()));
        for (String name : named ? List.<String>of() : flow.scalars()) {
            double level = level(flow.carried().range(name, 0));
            if (level != 0) scalars.put(name, level);
        }
        // A traction holds the pressure too, along a normal that only the method knows.
        boolean tractions =
                flow.conditions().have(Condition.Kind.FLUX, flow.geometry().sample());
        return new Offsets(tractions ? 0 : level(FlowSurvey.pressureRange(flow, 0)), scalars);
    }

    /** Data that are no further from zero than twice their spread lose nothing by staying as they are. */
    static double level(double[] range) {
        return Math.abs(range[0]) > 2 * (range[1] - range[0]) ? range[0] : 0;
    }

    double of(String scalar) {
        return scalars.getOrDefault(scalar, 0.0);
    }

    /** A scalar's problem, for the scalar less its offset. */
    Transport takenFrom(String name, Transport data) {
        double level = of(name);
        if (level == 0) return data;
        Conditions conditions = data.conditions()
                .mapped(c ->
                        c.kind() == Condition.Kind.VALUE ? c.value().minus(level) : data.inflow(c, formula(level)));
        Terms terms = data.terms()
                .with(TransportTerms.CONDITIONS, conditions)
                .with(TransportTerms.INITIAL, data.initial().minus(level));
        return data.with(data.manufactured()
                .map(exact -> terms.with(TransportTerms.EXACT, exact.minus(level)))
                .orElse(terms));
    }

    /** Saves these, or gives the stored ones. */
    Offsets exchange(State state, List<String> names) {
        Map<String, Double> exchanged = new TreeMap<>();
        for (String name : names) {
            double level = state.part("scalars").value(name, of(name));
            if (level != 0) exchanged.put(name, level);
        }
        return new Offsets(state.value("pressure", pressure), exchanged);
    }
}
