package eddy.flow;

import eddy.expr.Formula;
import eddy.flow.Datum.Role;
import java.util.Map;

/** Every term that a {@link Transport} problem, or a scalar of a flow, can be given. */
final class TransportTerms {
    static final Term<Formula> VELOCITY = Term.formula("velocity", null, Role.AMOUNT);
    static final Term<Boolean> CONSERVATIVE = Term.flag("conservative form", Feature.CONSERVATIVE_FORM);
    static final Term<Formula> DIFFUSIVITY = Term.formula("diffusivity", null, Role.AMOUNT);
    static final Term<Formula> SOURCE = Term.formula("source", null, Role.AMOUNT);
    static final Term<Formula> CAPACITY = Term.formula("capacity", Feature.HEAT_CAPACITY, Role.AMOUNT);
    static final Term<Map<String, Formula>> REGIONAL_DIFFUSIVITY =
            Term.byRegion("diffusivity in", null, value -> value);
    static final Term<Map<String, Formula>> REGIONAL_SOURCE = Term.byRegion("source in", null, value -> value);
    static final Term<Map<String, Formula>> REGIONAL_CAPACITY =
            Term.byRegion("capacity in", Feature.HEAT_CAPACITY, value -> value);
    static final Term<Formula> INITIAL = Term.formula("initial data", Feature.INITIAL_DATA, Role.INITIAL);
    static final Term<Formula> EXACT = Term.formula("manufactured solution", null, Role.LEVEL);
    static final Term<Conditions> CONDITIONS = Conditions.TERM;
    /** By boundary, the coefficient h of its transfer. The condition there is the flux h × ambient. */
    static final Term<Map<String, Formula>> TRANSFER = new Term<>(
            "transfer through",
            Feature.BOUNDARY_TRANSFER,
            (name, boundaries, geometry) -> boundaries.entrySet().stream()
                    .map(entry -> new Datum(
                            name + " \"" + entry.getKey() + '"',
                            entry.getValue(),
                            Role.AMOUNT,
                            entry.getKey().isEmpty()
                                    ? geometry.sample().boundary()
                                    : geometry.sample().boundary(entry.getKey()),
                            new double[0]))
                    .toList());

    private TransportTerms() {}
}
