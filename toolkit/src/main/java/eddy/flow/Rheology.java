package eddy.flow;

import static eddy.expr.Formulas.formula;

import eddy.core.EddyException;
import eddy.core.internal.Require;
import eddy.core.internal.Text;
import eddy.expr.Formula;

/**
 * A Herschel-Bulkley fluid, whose viscosity at the shear rate γ = |∇u + ∇uᵀ| / √2 is κ γⁿ⁻¹ + σ (1 - exp(-m γ)) /
 * γ. The second term is Papanastasiou's smooth form of the yield stress σ.
 */
public final class Rheology {
    /**
     * Keeps the viscosity of a shear-thinning fluid at rest finite. In a run it is this part of the flow's typical
     * rate.
     */
    private static final double LEAST_RATE = 1e-8;

    private final double consistency;
    private final double index;
    private final double yieldStress;
    private final double regularisation;
    private final double leastRate;

    private Rheology(double consistency, double index, double yieldStress, double regularisation, double leastRate) {
        this.leastRate = leastRate;
        if (!(yieldStress >= 0 && Double.isFinite(yieldStress)))
            throw new EddyException("The yield stress must be positive or 0, not " + Text.number(yieldStress) + ".");
        this.consistency = Require.positive("consistency", consistency);
        this.index = Require.positive("flow index", index);
        this.yieldStress = yieldStress;
        this.regularisation = Require.positive("regularisation", regularisation);
    }

    /** A fluid without a yield stress, which thins under shear if the index n is below 1. */
    public static Rheology powerLaw(double consistency, double index) {
        return herschelBulkley(consistency, index, 0);
    }

    /** A fluid with a yield stress, and m = 1000. */
    public static Rheology herschelBulkley(double consistency, double index, double yieldStress) {
        return new Rheology(consistency, index, yieldStress, 1000, LEAST_RATE);
    }

    /** With another m. */
    public Rheology regularisation(double m) {
        return new Rheology(consistency, index, yieldStress, m, leastRate);
    }

    /** The viscosity at a shear rate, or at 1e-8 if the rate is lower. */
    public double viscosity(double shearRate) {
        double rate = Math.max(shearRate, leastRate);
        double viscous = index == 1 ? consistency : consistency * Math.pow(rate, index - 1);
        return yieldStress == 0 ? viscous : viscous - yieldStress * Math.expm1(-regularisation * rate) / rate;
    }

    double[] parameters() {
        return new double[] {consistency, index, yieldStress, regularisation};
    }

    /** The kinematic law of a fluid of this density, if this is its dynamic one. */
    Rheology over(double density) {
        return new Rheology(consistency / density, index, yieldStress / density, regularisation, leastRate);
    }

    /** The same fluid, for a flow of this typical shear rate. */
    Rheology forRatesNear(double rate) {
        return new Rheology(consistency, index, yieldStress, regularisation, LEAST_RATE * rate);
    }

    /** The viscosity as a formula of γ². */
    Formula atSquaredRate(Formula squared) {
        Formula rate = squared.plus(leastRate * leastRate).pow(0.5);
        Formula viscous = rate.pow(index - 1).times(consistency);
        // Where m γ is small, the closed form would cancel.
        return viscous.plus(formula("m*g < 1e-4 ? m*(1 - m*g/2) : (1 - exp(-m*g))/g")
                .with("m", regularisation)
                .with("g", rate)
                .times(yieldStress));
    }

    @Override
    public String toString() {
        return "of a Herschel-Bulkley fluid with consistency " + Text.number(consistency) + ", index "
                + Text.number(index) + " and yield stress " + Text.number(yieldStress);
    }
}
