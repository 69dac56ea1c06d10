package eddy.flow;

import static eddy.expr.Formulas.div;
import static eddy.expr.Formulas.dot;
import static eddy.expr.Formulas.formula;
import static eddy.expr.Formulas.grad;

import eddy.core.EddyException;
import eddy.core.Vector;
import eddy.core.internal.DoubleList;
import eddy.core.internal.Text;
import eddy.expr.Formula;
import eddy.mesh.Mesh;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** The scalars that a flow carries, with k and ε if it is turbulent: completes their data and checks them. */
final class Scalars {
    static final String TEMPERATURE = "temperature";
    static final List<String> TURBULENT = List.of("k", "epsilon");
    private static final Set<Feature> SHARED =
            EnumSet.of(Feature.SOURCE, Feature.VARIABLE_DIFFUSIVITY, Feature.TENSOR_DIFFUSIVITY, Feature.INITIAL_DATA);

    private final Flow flow;
    private final Map<String, Transport> given;
    private final Map<String, Transport> turbulent = new LinkedHashMap<>();

    Scalars(Flow flow, Map<String, Transport> given) {
        this.flow = flow;
        this.given = given;
        flow.turbulence().ifPresent(model -> {
            List<Transport> data = model.data(
                    new Transport(flow.geometry()).diffusivity(flow.viscosity()).flux(0));
            for (int i = 0; i < 2; i++) turbulent.put(TURBULENT.get(i), data.get(i));
        });
    }

    /** The eddy viscosity of a manufactured flow; zero if it is laminar. */
    Formula exactEddyViscosity() {
        return flow.turbulence()
                .map(model -> model.eddyViscosity(exact("k"), exact("epsilon")))
                .orElse(formula(0));
    }

    /** The formula that a scalar was manufactured from. */
    Formula exact(String name) {
        Formula exact = stated(name).exact();
        if (exact == null)
            throw new EddyException("The flow is manufactured and depends on \"" + name
                    + "\", so that needs a formula too. Give it one with manufactured(...).");
        return exact;
    }

    private Transport stated(String name) {
        Transport data = given.getOrDefault(name, turbulent.get(name));
        if (data == null)
            throw new EddyException("The flow does not carry \"" + name + "\". Add it with "
                    + (name.equals(TEMPERATURE)
                            ? "temperature(...)."
                            : TURBULENT.contains(name) ? "turbulence(...)." : "species(...)."));
        return data;
    }

    /** A scalar's data, with the part of a manufactured source that comes from the flow. */
    Transport complete(String name) {
        Transport data = stated(name);
        if (data.diffusivity().isZero() && !data.conditions().covers("")) data = data.flux(0);
        Formula exact = data.exact();
        if (exact == null) return data;
        Formula u = flow.exactVelocity();
        if (u == null)
            throw new EddyException(
                    "\"" + name
                            + "\" is manufactured, and its source depends on the velocity. Make the flow manufactured(velocity, pressure) too.");
        Formula rate = flow.turbulence()
                .map(model -> turbulent.containsKey(name)
                        ? model.rates(u, exact("k"), exact("epsilon")).get(TURBULENT.indexOf(name))
                        : div(grad(exact)
                                .times(exactEddyViscosity()
                                        .over(model.constants().schmidt()))))
                .orElse(formula(0));
        return data.withFurtherSource(dot(u, grad(exact)).minus(rate));
    }

    List<String> names() {
        return Stream.concat(given.keySet().stream(), turbulent.keySet().stream())
                .toList();
    }

    /** About the least and the largest value that a scalar's initial and boundary values have. */
    double[] range(String name) {
        Transport data = stated(name);
        DoubleList values = new DoubleList();
        Mesh mesh = flow.geometry().sample();
        flow.geometry().forEachSample(p -> values.add(data.initial().value(0, p.x(), p.y(), p.z(), 0)));
        data.conditions().on(mesh).forEach((c, faces) -> {
            for (int f : c.kind() == Condition.Kind.VALUE ? faces : new int[0]) {
                Vector p = mesh.faces().centre(f);
                values.add(c.value().value(0, p.x(), p.y(), p.z(), 0));
            }
        });
        var all = Arrays.stream(values.toArray()).summaryStatistics();
        return new double[] {all.getMin(), all.getMax()};
    }

    /** What the scalars ask of a method, after refusing data that are incomplete. */
    Set<Feature> features(Map<Integer, String> inlets) {
        Set<Feature> features = EnumSet.noneOf(Feature.class);
        Mesh mesh = flow.geometry().sample();
        for (String name : names()) {
            Transport data = complete(name);
            try {
                data.features().stream().filter(SHARED::contains).forEach(features::add);
            } catch (EddyException e) {
                throw new EddyException("For \"" + name + "\": " + e.getMessage(), e);
            }
            boolean diffuses = !data.diffusivity().isZero() && given.containsKey(name);
            if (given.containsKey(name)) features.add(Feature.SCALARS);
            if (given.containsKey(name) && !diffuses) features.add(Feature.NO_DIFFUSION);
            data.conditions().on(mesh).forEach((c, faces) -> {
                if (c.kind() == Condition.Kind.VALUE) return;
                if (!c.value().isZero()) features.add(Feature.BOUNDARY_FLUX);
                for (int f : faces)
                    if (!diffuses && inlets.containsKey(f))
                        throw new EddyException("The flow enters through \"" + inlets.get(f) + "\", where \"" + name
                                + "\" has no value. Give it one with value(...).");
            });
        }
        turbulent.forEach(this::checkPositive);
        return features;
    }

    private void checkPositive(String name, Transport data) {
        Mesh mesh = flow.geometry().sample();
        flow.geometry().forEachSample(p -> checkPositive("initial " + name, data.initial(), p));
        data.conditions().on(mesh).forEach((c, faces) -> {
            for (int f : c.kind() == Condition.Kind.VALUE ? faces : new int[0])
                checkPositive(
                        name + " on " + (c.name().isEmpty() ? "the boundary" : '"' + c.name() + '"'),
                        c.value(),
                        mesh.faces().centre(f));
        });
    }

    private static void checkPositive(String what, Formula f, Vector p) {
        double value = f.value(0, p.x(), p.y(), p.z(), 0);
        if (!(value > 0))
            throw new EddyException(
                    "The " + what + " is " + Text.number(value) + " at " + p
                            + ", but the k-epsilon model needs it positive. Give it with initial(k, epsilon) and value(boundary, k, epsilon).");
    }
}
