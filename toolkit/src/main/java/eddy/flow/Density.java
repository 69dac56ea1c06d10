package eddy.flow;

import static eddy.expr.Formulas.formula;

import eddy.core.EddyException;
import eddy.core.internal.Require;
import eddy.expr.Expression;
import eddy.expr.Formula;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * A density that is a function of a carried scalar φ, as in a mixture or a heated gas at low Mach number. The flow
 * then obeys ∂ρ/∂t + ∇·(ρ u) = 0, ρ Du/Dt = -∇p + ∇·(μ ∇u) + ∇(μ ∇·u)/3 + (ρ - ρ₀) f, and for each scalar ρ Dφ/Dt =
 * ∇·(D ∇φ) + s. So its viscosity and diffusivities are the dynamic ones. In a closed domain the density is scaled
 * to keep the mass.
 */
public final class Density {
    private final String scalar;
    private final UnaryOperator<Formula> law;
    private final UnaryOperator<Formula> factor;
    private final double ambient;

    private Density(String scalar, UnaryOperator<Formula> law, UnaryOperator<Formula> factor, double ambient) {
        this.scalar = scalar;
        this.law = law;
        this.factor = factor;
        this.ambient = ambient;
    }

    /** A function of the scalar with this name, as in {@code Density.of("temperature", T -> formula(353).over(T))}. */
    public static Density of(String scalar, UnaryOperator<Formula> law) {
        return new Density(scalar, checked(law), s -> formula(1), 0);
    }

    private static UnaryOperator<Formula> checked(UnaryOperator<Formula> law) {
        if (!law.apply(formula(0.37)).ofRank(0, "A fluid's law").isConstant())
            throw new EddyException("A fluid's law is a function of its scalar alone. Leave out x, y, z and t.");
        return law;
    }

    /** With the viscosity and all diffusivities multiplied by a function of the same scalar. */
    public Density viscosityFactor(UnaryOperator<Formula> function) {
        return new Density(scalar, law, checked(function), ambient);
    }

    /** With the weight of an ambient density ρ₀ taken out of the pressure, as open boundaries under gravity need. */
    public Density ambient(double density) {
        return new Density(scalar, law, factor, Require.positive("ambient density", density));
    }

    /** ρ₀; 0 unless it was given. */
    public double ambient() {
        return ambient;
    }

    /** The name of the scalar. */
    public String scalar() {
        return scalar;
    }

    /** The density for a value of the scalar. */
    public Formula at(Expression value) {
        return law.apply(value.formula());
    }

    /** The factor of the viscosity for a value of the scalar. */
    public Formula viscosityFactorAt(Expression value) {
        return factor.apply(value.formula());
    }

    /** The laws are told apart by their values over twelve decades of their scalar. */
    List<Datum> data(String name) {
        Formula scalar = formula("x");
        double[] points = IntStream.rangeClosed(-12, 12)
                .boxed()
                .flatMapToDouble(k -> DoubleStream.of(Math.pow(10, k / 2.0), 0, 0))
                .toArray();
        Function<Formula, double[]> sampled =
                f -> Datum.inCells(name, f, Datum.Role.AMOUNT).sampler(points).apply(0);
        return List.of(
                Datum.numbers(name + " of \"" + this.scalar + '"', sampled.apply(at(scalar))),
                Datum.numbers("factor of the viscosity", sampled.apply(viscosityFactorAt(scalar))),
                Datum.numbers("ambient density", ambient));
    }
}
