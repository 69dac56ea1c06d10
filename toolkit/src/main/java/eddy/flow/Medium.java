package eddy.flow;

import static eddy.expr.Formulas.div;
import static eddy.expr.Formulas.formula;
import static eddy.expr.Formulas.grad;
import static eddy.expr.Formulas.inner;
import static eddy.expr.Formulas.magnitude;
import static eddy.expr.Formulas.sym;
import static eddy.expr.Formulas.vector;
import static eddy.flow.FlowTerms.MEAN_VELOCITY;
import static eddy.flow.FlowTerms.POROUS;
import static eddy.flow.FlowTerms.RHEOLOGY;
import static eddy.flow.FlowTerms.SOLIDS;
import static eddy.flow.FlowTerms.VISCOSITY_FORMULA;

import eddy.core.internal.Internal;
import eddy.expr.Formula;
import eddy.expr.internal.Node;
import eddy.expr.internal.Parameter;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/**
 * What fills a flow's domain beyond a plain fluid, and what in its data depends on the solution. For the methods
 * that handle these.
 */
@Internal
public final class Medium {
    private static final List<String> COMPONENTS = List.of("u", "v", "w");

    private final Flow flow;

    Medium(Flow flow) {
        this.flow = flow;
    }

    /** The cells of the given mesh that are solid. */
    public BitSet solidCells() {
        return flow.solidCells();
    }

    /** 1 in the fluid and 0 in the solids. */
    public Formula fluid() {
        Map<String, Formula> solids = new LinkedHashMap<>();
        flow.terms().get(SOLIDS, Map.of()).keySet().forEach(region -> solids.put(region, formula(0)));
        return flow.geometry().byRegion(formula(1), solids);
    }

    /** The rate at which the porous regions slow a velocity down: ν/K + c |u|/√K. */
    public Formula drag(Formula velocity, Formula viscosity) {
        Formula factors = flow.geometry().byRegion(vector(0, 0), flow.terms().get(POROUS, Map.of()));
        return factors.component(0).times(viscosity).plus(factors.component(1).times(magnitude(velocity)));
    }

    /** The mean velocity, if it is given. */
    public Optional<Formula> meanVelocity() {
        return flow.terms().find(MEAN_VELOCITY);
    }

    /**
     * The fluid's law, if it is not Newtonian, with a least shear rate that suits this flow. A manufactured force has
     * fixed that rate already.
     */
    public Optional<Rheology> rheology() {
        if (flow.rheology().isEmpty() || flow.terms().has(FlowTerms.EXACT_VELOCITY) || flow.speed() == 0)
            return flow.rheology();
        return flow.rheology()
                .map(law -> law.forRatesNear(flow.speed() / flow.geometry().length()));
    }

    /** Whether the viscosity varies, so that the stress needs its transposed part. */
    public boolean viscosityVaries() {
        return flow.terms().has(VISCOSITY_FORMULA) || flow.terms().has(RHEOLOGY);
    }

    /** The kinematic viscosity without that of eddies, for a velocity and the scalars by their names. */
    public Formula viscosity(Formula velocity, Function<String, Formula> scalars) {
        Optional<Formula> given = flow.terms().find(VISCOSITY_FORMULA);
        if (given.isPresent())
            return bound(given.get(), velocity, scalars).over(flow.reduction().density());
        if (flow.rheology().isEmpty()) return formula(flow.viscosity());
        Formula squaredRate = inner(sym(grad(velocity)), sym(grad(velocity))).times(2);
        // About an axis the hoop strain u/r is what the other two leave of a divergence of zero.
        Formula withHoop =
                flow.isAxisymmetric() ? squaredRate.plus(div(velocity).pow(2).times(2)) : squaredRate;
        return rheology().orElseThrow().atSquaredRate(withHoop);
    }

    /** A formula of the data, with a velocity and the scalars in place of the names that stand for them. */
    public Formula bound(Formula data, Formula velocity, Function<String, Formula> scalars) {
        return data.map(node -> node.replace(symbol -> {
            String name = symbol instanceof Parameter ? symbol.label() : "";
            if (flow.scalars().contains(name)) return scalars.apply(name).node(0);
            if (name.equals("T") && flow.scalars().contains(Scalars.TEMPERATURE))
                return scalars.apply(Scalars.TEMPERATURE).node(0);
            return COMPONENTS.contains(name) ? velocity.node(COMPONENTS.indexOf(name)) : Node.of(symbol);
        }));
    }

    /** Whether a formula holds such names. */
    public boolean dependsOnSolution(Formula data) {
        return data.symbols().stream().anyMatch(Parameter.class::isInstance)
                && !bound(data, flow.rest(), name -> formula(1)).nodes().equals(data.nodes());
    }

    /**
     * A formula of the data for a velocity and for typical values of the scalars: the middle of their data's range, or
     * 1 if that is 0.
     */
    Formula typical(Formula data, Formula velocity) {
        if (!dependsOnSolution(data)) return data;
        return bound(data, velocity, name -> {
            double[] range = ScalarValues.givenRange(flow.carried().stated(name));
            return formula(range[0] == 0 && range[1] == 0 ? 1 : (range[0] + range[1]) / 2);
        });
    }
}
