package eddy.flow;

import static eddy.expr.Formulas.div;
import static eddy.expr.Formulas.formula;
import static eddy.expr.Formulas.grad;
import static eddy.expr.Formulas.inner;
import static eddy.expr.Formulas.sym;

import eddy.core.internal.Require;
import eddy.expr.Expression;
import eddy.expr.Formula;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/**
 * The k-ε model of turbulence, with its constants, initial data and boundary conditions. The eddy viscosity ν_t =
 * C_μ k²/ε adds to ν in the stress, and with the production P = ν_t |∇u + ∇uᵀ|² / 2,
 *
 * <p>Dk/Dt = ∇·((ν + ν_t/σ_k) ∇k) + P - ε and Dε/Dt = ∇·((ν + ν_t/σ_ε) ∇ε) + (C₁ P - C₂ ε) ε/k.
 *
 * <p>The pressure of such a flow holds 2k/3. Both need initial values, and values where the flow enters; a boundary
 * without a condition lets none diffuse through. Each call returns a new model.
 */
public final class KEpsilon {
    /** C_μ, C₁, C₂, σ_k, σ_ε, and the Schmidt number by which ν_t is divided to diffuse a carried scalar. */
    public record Constants(double cMu, double c1, double c2, double sigmaK, double sigmaEpsilon, double schmidt) {
        /** Refuses a constant that is not positive. */
        public Constants {
            for (double c : new double[] {cMu, c1, c2, sigmaK, sigmaEpsilon, schmidt})
                Require.positive("constant of the k-epsilon model", c);
        }
    }

    private Constants constants = new Constants(0.09, 1.44, 1.92, 1, 1.3, 0.7);
    private Function<Transport, Transport> k = t -> t;
    private Function<Transport, Transport> epsilon = t -> t;
    private Map<String, Double> walls = Map.of();
    private boolean damped;
    private boolean transposes = true;

    private KEpsilon() {}

    private KEpsilon with(Consumer<KEpsilon> change) {
        KEpsilon copy = new KEpsilon();
        copy.constants = constants;
        copy.k = k;
        copy.epsilon = epsilon;
        copy.walls = walls;
        copy.damped = damped;
        copy.transposes = transposes;
        change.accept(copy);
        return copy;
    }

    /** The model with the constants 0.09, 1.44, 1.92, 1, 1.3 and 0.7. */
    public static KEpsilon standard() {
        return new KEpsilon();
    }

    /** With other constants. */
    public KEpsilon constants(double cMu, double c1, double c2, double sigmaK, double sigmaEpsilon, double schmidt) {
        return with(m -> m.constants = new Constants(cMu, c1, c2, sigmaK, sigmaEpsilon, schmidt));
    }

    /** The constants. */
    public Constants constants() {
        return constants;
    }

    /** With further data for k alone, as in {@code k(k -> k.value("wall", 1e-14))}. */
    public KEpsilon k(UnaryOperator<Transport> data) {
        return with(m -> m.k = k.andThen(data));
    }

    /** With further data for ε alone. */
    public KEpsilon epsilon(UnaryOperator<Transport> data) {
        return with(m -> m.epsilon = epsilon.andThen(data));
    }

    /** With these values at t = 0. */
    public KEpsilon initial(Expression k, Expression epsilon) {
        return k(t -> t.initial(k)).epsilon(t -> t.initial(epsilon));
    }

    /** With constant values at t = 0. */
    public KEpsilon initial(double k, double epsilon) {
        return initial(formula(k), formula(epsilon));
    }

    /** With these values on a boundary. */
    public KEpsilon value(String boundary, Expression k, Expression epsilon) {
        return k(t -> t.value(boundary, k)).epsilon(t -> t.value(boundary, epsilon));
    }

    /** With constant values on a boundary. */
    public KEpsilon value(String boundary, double k, double epsilon) {
        return value(boundary, formula(k), formula(epsilon));
    }

    /** With the sources, and the initial and boundary values, that make these the solution of a manufactured flow. */
    public KEpsilon manufactured(Expression k, Expression epsilon) {
        return initial(k, epsilon).k(t -> t.manufactured(k)).epsilon(t -> t.manufactured(epsilon));
    }

    /**
     * With the logarithmic law in place of no slip on a wall, which is taken to lie this distance beyond the boundary.
     * The fluid then slides along the boundary against the law's friction, and the law gives ε there.
     */
    public KEpsilon wallFunction(String wall, double distance) {
        Map<String, Double> all = new LinkedHashMap<>(walls);
        all.put(wall, Require.positive("distance of a wall function", distance));
        return with(m -> m.walls = Collections.unmodifiableMap(all));
    }

    /** The walls that have a wall function, with its distance. */
    public Map<String, Double> wallFunctions() {
        return walls;
    }

    /** With Lam and Bremhorst's damping, for a mesh that resolves the viscous sublayer of the no-slip walls. */
    public KEpsilon damped() {
        return with(m -> m.damped = true);
    }

    /** Whether it has Lam and Bremhorst's damping. */
    public boolean isDamped() {
        return damped;
    }

    /** With the stress (ν + ν_t) ∇u, as some codes have it, in place of (ν + ν_t) (∇u + ∇uᵀ). */
    public KEpsilon withoutTranspose() {
        return with(m -> m.transposes = false);
    }

    /** Whether the stress has ∇uᵀ. */
    public boolean hasTranspose() {
        return transposes;
    }

    /** C_μ k²/ε. */
    public Formula eddyViscosity(Expression k, Expression epsilon) {
        return k.times(k).times(constants.cMu).over(epsilon);
    }

    /** The data of k and ε, in this order. */
    List<Transport> data(Transport blank) {
        return List.of(k.apply(blank), epsilon.apply(blank));
    }

    /** The right-hand sides of the equations of k and ε without their molecular diffusion. */
    List<Formula> rates(Formula u, Formula k, Formula epsilon) {
        Formula eddy = eddyViscosity(k, epsilon);
        Formula production = inner(sym(grad(u)), sym(grad(u))).times(eddy).times(2);
        return List.of(
                div(grad(k).times(eddy.over(constants.sigmaK))).plus(production).minus(epsilon),
                div(grad(epsilon).times(eddy.over(constants.sigmaEpsilon)))
                        .plus(production
                                .times(constants.c1)
                                .minus(epsilon.times(constants.c2))
                                .times(epsilon.over(k))));
    }

    /** The constants and the switches. */
    double[] parameters() {
        Constants c = constants;
        return new double[] {c.cMu, c.c1, c.c2, c.sigmaK, c.sigmaEpsilon, c.schmidt, damped ? 1 : 0, transposes ? 1 : 0
        };
    }

    List<Datum> data(String name, Geometry geometry) {
        List<Datum> data = new ArrayList<>(List.of(Datum.numbers(name, parameters())));
        walls.forEach((wall, distance) -> data.add(Datum.numbers("wall function on \"" + wall + '"', distance)));
        List<Transport> both = data(new Transport(geometry));
        for (int i = 0; i < 2; i++) data.addAll(both.get(i).terms().data(Scalars.TURBULENT.get(i) + "'s ", geometry));
        return data;
    }

    Set<Feature> features() {
        Set<Feature> features = EnumSet.of(Feature.TURBULENCE);
        if (!walls.isEmpty()) features.add(Feature.WALL_FUNCTIONS);
        if (damped) features.add(Feature.WALL_DAMPING);
        if (!transposes) features.add(Feature.STRESS_WITHOUT_TRANSPOSE);
        return features;
    }
}
