package eddy.flow;

import static eddy.expr.Formulas.dot;
import static eddy.expr.Formulas.formula;
import static eddy.expr.Formulas.vector;
import static eddy.fem.Forms.integral;
import static eddy.fem.Forms.onBoundary;
import static eddy.flow.FlowTerms.BODY_FORCE;
import static eddy.flow.FlowTerms.CONDITIONS;
import static eddy.flow.FlowTerms.DENSITY;
import static eddy.flow.FlowTerms.DENSITY_LAW;
import static eddy.flow.FlowTerms.GRAVITY;
import static eddy.flow.FlowTerms.OUTLETS;
import static eddy.flow.FlowTerms.RHEOLOGY;
import static eddy.flow.FlowTerms.VISCOSITY;
import static eddy.flow.FlowTerms.VISCOSITY_FORMULA;

import eddy.core.EddyException;
import eddy.core.Vector;
import eddy.core.internal.Text;
import eddy.expr.Formula;
import eddy.fem.Field;
import eddy.fem.Space;
import eddy.flow.internal.Periods;
import eddy.linalg.Vectors;
import eddy.mesh.Mesh;
import java.util.DoubleSummaryStatistics;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Turns a flow as it was stated into the form that every method solves, and that form's results back. The reduced
 * flow has unit density, and its pressure is p/ρ less the hydrostatic part and an offset.
 */
final class Reduction {
    private final Flow flow;
    private final Terms terms;
    private final Offsets offsets;
    private final double density;
    /** The part of gravity that a pressure can balance: none along a periodic direction. */
    private final Vector balanced;

    private @Nullable Conditions conditions;
    private @Nullable Formula hydrostatic;
    private volatile double viscosity = Double.NaN;

    Reduction(Flow flow, Offsets offsets) {
        this.flow = flow;
        this.offsets = offsets;
        terms = flow.terms();
        density = terms.get(DENSITY, 1.0);
        balanced = terms.find(GRAVITY)
                .map(g -> g.vectorAt().minus(Periods.projection(flow.geometry().sample(), g.vectorAt())))
                .orElse(new Vector(0, 0));
    }

    /** The constant density; 1 if there is none. */
    double density() {
        return density;
    }

    double viscosity() {
        if (Double.isNaN(viscosity))
            viscosity = terms.find(VISCOSITY)
                    .map(given -> given / density)
                    .or(() -> rheology().map(law -> law.viscosity(1)))
                    .or(() -> terms.find(VISCOSITY_FORMULA).map(this::mean))
                    .orElseThrow(() -> new EddyException("The flow has no viscosity. Give it one: .viscosity(0.01)."));
        return viscosity;
    }

    private double mean(Formula law) {
        Formula typical = flow.medium().typical(law, flow.rest());
        DoubleSummaryStatistics values = new DoubleSummaryStatistics();
        flow.geometry().forEachSample(p -> {
            double value = typical.at(p.x(), p.y(), p.z());
            if (!(value > 0))
                throw new EddyException(
                        "The viscosity " + law + " is " + Text.number(value) + " at " + p + ". It must be positive.");
            values.accept(value);
        });
        return values.getAverage() / density;
    }

    Optional<Rheology> rheology() {
        return terms.find(RHEOLOGY).map(law -> density == 1 ? law : law.over(density));
    }

    /**
     * Under gravity alone, a density that varies is measured from that of the fluid at the start, unless an ambient one
     * is given.
     */
    Optional<Density> densityLaw() {
        return terms.find(DENSITY_LAW).map(law -> {
            if (law.ambient() > 0
                    || !terms.has(GRAVITY)
                    || terms.has(BODY_FORCE)
                    || balanced.norm()
                            < terms.get(GRAVITY, flow.rest()).vectorAt().norm()) return law;
            return law.ambient(flow.geometry()
                    .largest(law.at(flow.carried().stated(law.scalar()).initial())));
        });
    }

    /** What is left of gravity as a body force. If the density varies, that is all of it, and it acts on ρ - ρ₀. */
    Formula unbalancedGravity() {
        Formula gravity = terms.get(GRAVITY, flow.rest());
        if (terms.has(DENSITY_LAW)) return gravity;
        Vector left = gravity.vectorAt().minus(balanced);
        return vector(IntStream.range(0, gravity.size()).mapToDouble(left::get).toArray());
    }

    /**
     * What the reduced pressure lacks of p/ρ. The hydrostatic part is zero in the middle of the outlets, or else of the
     * domain.
     */
    private synchronized Formula lacking() {
        if (hydrostatic == null) hydrostatic = balanced.norm() == 0 ? formula(0) : hydrostatic();
        return hydrostatic.plus(offsets.pressure());
    }

    private Formula hydrostatic() {
        Mesh mesh = flow.geometry().sample();
        String[] outlets = terms.get(OUTLETS, Set.of()).toArray(String[]::new);
        Formula weight = outlets.length == 0 ? formula(1) : onBoundary(formula(1), outlets);
        Formula head = dot(vector(balanced.x(), balanced.y(), balanced.z()), vector("x", "y", "z"));
        double fluid = densityLaw().map(Density::ambient).orElse(1.0);
        return head.minus(integral(mesh, head.times(weight)) / integral(mesh, weight))
                .times(fluid);
    }

    Formula reducedPressure(Formula whole) {
        return whole.over(density).minus(lacking());
    }

    synchronized Conditions conditions() {
        if (conditions == null) {
            Conditions stated = terms.get(CONDITIONS, Conditions.NONE);
            conditions = density == 1 && lacking().isZero() ? stated : stated.mapped(this::reducedValue);
        }
        return conditions;
    }

    private Formula reducedValue(Condition c) {
        return switch (c.kind()) {
            case VALUE, SLIP -> c.value();
            case FLUX -> c.value().over(density);
            case PRESSURE ->
                terms.get(OUTLETS, Set.of()).contains(c.name())
                        ? formula(-offsets.pressure())
                        : reducedPressure(c.value());
        };
    }

    /** The whole pressure of a reduced one, in a richer space if the method's own cannot hold the hydrostatic part. */
    Field pressure(Field reduced) {
        if (density == 1 && lacking().isZero()) return reduced;
        Mesh mesh = reduced.mesh();
        int needed = lacking().isConstant()
                ? 0
                : IntStream.range(0, mesh.cellCount()).anyMatch(mesh::isCurved) ? 2 : 1;
        int degree = reduced.space().element(0).degree(mesh.shape(0));
        Field held = degree < needed ? Space.discontinuous(mesh, needed).interpolate(reduced) : reduced;
        return scaled(held, density, lacking());
    }

    /** The part of the whole pressure that a method's own forces do not know of. */
    Formula unseenPressure() {
        return lacking().times(density);
    }

    /** A scalar with its offset, or the dynamic viscosity of the kinematic one. */
    Field restored(String name, Field reduced) {
        if (name.equals("viscosity") && density != 1) return scaled(reduced, density, formula(0));
        return offsets.of(name) == 0 ? reduced : scaled(reduced, 1, formula(offsets.of(name)));
    }

    /** factor × (field + added). */
    private static Field scaled(Field field, double factor, Formula added) {
        double[] values = field.space().interpolate(added).values();
        Vectors.combine(values, factor, values, factor, field.values());
        return field.space().field(values);
    }
}
