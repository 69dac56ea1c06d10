package eddy.flow;

import static eddy.expr.Formulas.formula;

import eddy.expr.Formula;
import eddy.flow.Datum.Role;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Every term that a {@link Flow} can be given. A new one is a constant here, with its call and its accessor in the
 * flow.
 */
final class FlowTerms {
    /** The viscosity is one of these three. With a constant density it is the dynamic one. */
    static final Term<Double> VISCOSITY = Term.number("viscosity");

    static final Term<Formula> VISCOSITY_FORMULA =
            Term.formula("viscosity formula", Feature.VARIABLE_VISCOSITY, Role.AMOUNT);
    static final Term<Rheology> RHEOLOGY = new Term<>(
            "viscosity law",
            Feature.NON_NEWTONIAN,
            (name, law, geometry) -> List.of(Datum.numbers(name, law.parameters())));

    static final Term<Double> DENSITY = Term.number("density");
    static final Term<Density> DENSITY_LAW =
            new Term<>("density law", Feature.VARIABLE_DENSITY, (name, law, geometry) -> law.data(name));
    static final Term<KEpsilon> TURBULENCE =
            new Term<>("turbulence model", Feature.TURBULENCE, (name, model, geometry) -> model.data(name, geometry));

    static final Term<Boolean> STOKES = Term.flag("lack of convection", Feature.STOKES);
    static final Term<Boolean> AXIS = Term.flag("symmetry about an axis", Feature.AXISYMMETRY);

    static final Term<Formula> INITIAL = Term.formula("initial data", Feature.INITIAL_DATA, Role.INITIAL);
    static final Term<Formula> BODY_FORCE = Term.formula("body force", null, Role.AMOUNT);
    static final Term<Formula> GRAVITY = Term.formula("gravity", null, Role.AMOUNT);
    static final Term<Formula> BUOYANCY = Term.formula("buoyancy", null, Role.AMOUNT);
    static final Term<Double> REFERENCE_TEMPERATURE = Term.number("reference temperature");
    static final Term<Formula> MEAN_VELOCITY = Term.formula("mean velocity", Feature.MEAN_VELOCITY, Role.AMOUNT);
    static final Term<Formula> EXACT_VELOCITY = Term.formula("manufactured velocity", null, Role.AMOUNT);
    static final Term<Formula> EXACT_PRESSURE = Term.formula("manufactured pressure", null, Role.LEVEL);

    static final Term<Map<String, Boolean>> SOLIDS = Term.byRegion("solid", Feature.SOLIDS, solid -> formula(1));
    /** By region, the factors of Darcy's and of Forchheimer's drag: 1/K and c/√K. */
    static final Term<Map<String, Formula>> POROUS =
            Term.byRegion("porous region", Feature.POROUS_REGIONS, factors -> factors);

    static final Term<Conditions> CONDITIONS = Conditions.TERM;
    static final Term<Set<String>> OPEN = Term.boundaries("open boundary", Feature.OPEN_BOUNDARY);
    /** The openings that were given no pressure. Under gravity theirs is hydrostatic. */
    static final Term<Set<String>> OUTLETS = Term.boundaries("outlet", null);
    /** The boundaries whose own condition a call without names has replaced. */
    static final Term<Set<String>> OVERWRITTEN = Term.note("overwritten condition");

    static final Term<Map<String, Transport>> SCALARS = new Term<>(
            "",
            Feature.SCALARS,
            (name, scalars, geometry) -> scalars.entrySet().stream()
                    .flatMap(entry -> entry.getValue().terms().data(entry.getKey() + "'s ", geometry).stream())
                    .toList());

    private FlowTerms() {}
}
