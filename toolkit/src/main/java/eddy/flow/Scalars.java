package eddy.flow;

import static eddy.expr.Formulas.div;
import static eddy.expr.Formulas.dot;
import static eddy.expr.Formulas.dt;
import static eddy.expr.Formulas.formula;
import static eddy.expr.Formulas.grad;

import eddy.core.EddyException;
import eddy.core.internal.Text;
import eddy.expr.Formula;
import eddy.mesh.Mesh;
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
    private static final Set<Feature> SHARED = EnumSet.of(
            Feature.SOURCE,
            Feature.VARIABLE_DIFFUSIVITY,
            Feature.TENSOR_DIFFUSIVITY,
            Feature.INITIAL_DATA,
            Feature.HEAT_CAPACITY,
            Feature.BOUNDARY_TRANSFER);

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
        Formula exact = stated(name).manufactured().orElse(null);
        if (exact == null)
            throw new EddyException("The flow is manufactured and depends on \"" + name
                    + "\", so that needs a formula too. Give it one with manufactured(...).");
        return exact;
    }

    Transport stated(String name) {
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
        Formula exact = data.manufactured().orElse(null);
        if (exact == null) return data;
        Formula u = flow.terms().find(FlowTerms.EXACT_VELOCITY).orElse(null);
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
        Formula further = dot(u, grad(exact)).times(data.capacity()).minus(rate);
        Density law = flow.density().orElse(null);
        if (law == null) return withFurtherSource(data, further);
        Formula own = exact(law.scalar());
        return withFurtherSource(
                data,
                further.plus(dt(exact))
                        .times(law.at(own))
                        .minus(dt(exact))
                        .minus(div(data.diffusiveFlux(exact)
                                .times(law.viscosityFactorAt(own).minus(1)))));
    }

    private static Transport withFurtherSource(Transport data, Formula further) {
        Terms terms = data.terms()
                .with(
                        TransportTerms.SOURCE,
                        data.terms().get(TransportTerms.SOURCE, formula(0)).plus(further));
        for (var entry :
                data.terms().get(TransportTerms.REGIONAL_SOURCE, Map.of()).entrySet())
            terms = terms.withEntry(
                    TransportTerms.REGIONAL_SOURCE,
                    entry.getKey(),
                    entry.getValue().plus(further));
        return data.with(terms);
    }

    /** Refuses a density that is not positive for the data, or that a manufactured velocity does not carry. */
    void check(Density law) {
        Transport data = stated(law.scalar());
        Formula function = law.at(formula("x"));
        ScalarValues.forEach(data, 0, (where, value, p) -> {
            double density = function.value(0, value, 0, 0, 0);
            if (!(density > 0 && Double.isFinite(density)))
                throw new EddyException(
                        "The density is " + Text.number(density) + " at " + p + ", where \"" + law.scalar() + "\" is "
                                + Text.number(value) + ". It must be positive; change its law or the data.");
        });
        Formula u = flow.terms().find(FlowTerms.EXACT_VELOCITY).orElse(null);
        if (u != null) {
            Formula density = law.at(exact(law.scalar())),
                    flux = u.times(density).with("t", 0.37);
            if (flow.geometry().largest(dt(density).with("t", 0.37).plus(div(flux)))
                    > 1e-6 * flow.geometry().largest(grad(flux)) + 1e-14)
                throw new EddyException(
                        "The manufactured velocity and density do not conserve mass. Choose them so that ∂ρ/∂t + ∇·(ρ u) = 0.");
        }
    }

    List<String> names() {
        return Stream.concat(given.keySet().stream(), turbulent.keySet().stream())
                .toList();
    }

    /** The same problem with typical values in place of the solution in its sources. */
    Transport withoutSolution(Transport data) {
        Terms plain = data.terms().without(TransportTerms.REGIONAL_SOURCE, TransportTerms.EXACT);
        return data.with(plain.with(TransportTerms.SOURCE, flow.medium().typical(data.source(), flow.rest())));
    }

    /** What the scalars ask of a method, after refusing data that are incomplete. */
    Set<Feature> features(Map<Integer, String> inlets) {
        Set<Feature> features = EnumSet.noneOf(Feature.class);
        Mesh mesh = flow.geometry().sample();
        for (String name : names()) {
            Transport data = flow.scalar(name);
            if (flow.medium().dependsOnSolution(data.source()))
                features.addAll(Set.of(Feature.SOURCE, Feature.COUPLED_SOURCES));
            try {
                withoutSolution(data).features().stream()
                        .filter(SHARED::contains)
                        .forEach(features::add);
            } catch (EddyException e) {
                throw new EddyException("For \"" + name + "\": " + e.getMessage(), e);
            }
            boolean diffuses = !data.diffusivity().isZero() && given.containsKey(name);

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
        ScalarValues.forEach(data, 0, (where, value, p) -> {
            if (!(value > 0))
                throw new EddyException(
                        "The "
                                + (where == null
                                        ? "initial " + name
                                        : name + " on " + (where.isEmpty() ? "the boundary" : '"' + where + '"'))
                                + " is " + Text.number(value) + " at " + p
                                + ", but the k-epsilon model needs it positive. Give it with initial(k, epsilon) and value(boundary, k, epsilon).");
        });
    }

    /** About the least and the largest value that a scalar's initial and boundary values have at some times. */
    double[] range(String name, double... times) {
        return ScalarValues.range(stated(name), times);
    }
}
