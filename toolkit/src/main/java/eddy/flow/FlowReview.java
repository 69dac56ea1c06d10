package eddy.flow;

import static eddy.expr.Formulas.dot;
import static eddy.fem.Forms.integral;

import eddy.core.Vector;
import eddy.core.internal.Text;
import eddy.core.internal.Warnings;
import eddy.expr.Formula;
import eddy.flow.internal.Periods;
import eddy.linalg.Vectors;
import java.util.Arrays;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.Set;

/** Holds a computed flow against its data, whatever the method, and warns of what they cannot explain. */
final class FlowReview {
    /**
     * The mean speed may exceed the given ones by this factor in a closed flow, and by the second where a nozzle may
     * speed an inflow up.
     */
    private static final double CLOSED_MARGIN = 2, OPEN_MARGIN = 20;

    /**
     * A peak beyond this factor is looked into, and is noise if the estimated relative error is above the second
     * number.
     */
    private static final double PEAK_MARGIN = 4, ROUGH = 0.2;

    private final Flow flow;
    private final FlowSolution solution;
    private final FlowSurvey survey;

    FlowReview(Flow flow, FlowSolution solution) {
        this.flow = flow;
        this.solution = solution;
        survey = flow.survey();
    }

    void warn(Method<?, ?> method) {
        Set<String> overwritten = flow.terms().get(FlowTerms.OVERWRITTEN, Set.of());
        if (!overwritten.isEmpty())
            Warnings.add("A condition without names, such as slip() or outflow(), has replaced those given earlier on "
                    + Text.names(overwritten) + ". Name its boundaries, or give it before the others.");
        double fastest = Vectors.maxNorm(solution.field("velocity").values());
        // Each of these would show as the next one too.
        if (warnOfWeight(fastest) || warnOfGrowth(fastest)) return;
        new CellReynolds(flow, method).review(solution);
        flow.scalars().forEach(this::warnOfOvershoot);
    }

    /** A uniform force in a closed vessel is a gradient, and should only change the pressure. */
    private boolean warnOfWeight(double fastest) {
        Formula force = flow.terms().get(FlowTerms.BODY_FORCE, flow.rest());
        if (!force.isConstant()
                || force.isZero()
                || !flow.isEnclosed()
                || flow.density().isPresent()
                || flow.terms().has(FlowTerms.EXACT_VELOCITY)) return false;
        Vector g = force.vectorAt();
        if (Periods.projection(flow.geometry().sample(), g).norm() > 0) return false;
        double otherwise = flow.with(flow.terms().without(FlowTerms.BODY_FORCE)).speed();
        if (fastest <= CLOSED_MARGIN * otherwise + 1e-6 * flow.speed()) return false;
        Warnings.add("The uniform body force stirs this enclosed flow at up to " + Text.number(fastest, 2)
                + ", where the pressure should balance it. State it as gravity(...), which is balanced exactly.");
        return true;
    }

    /**
     * No flow gains more speed than its forces give in the time that has passed, or than they hold against friction.
     */
    private boolean warnOfGrowth(double fastest) {
        Set<Feature> features = flow.features();
        if (!Collections.disjoint(
                features, Set.of(Feature.VARIABLE_DENSITY, Feature.COUPLED_SOURCES, Feature.TRACTION))) return false;
        Geometry geometry = flow.geometry();
        double acceleration = survey.largestHead() / geometry.length();
        if (!flow.buoyancy().isZero()) {
            Formula lift = flow.stated().buoyancyAt(solution.temperature());
            if (flow.buoyancy().dependsOnTime()) return false;
            acceleration +=
                    Math.sqrt(integral(dot(lift, lift)) / solution.mesh().measure());
        }
        boolean held = features.contains(Feature.NO_SLIP) && !flow.medium().viscosityVaries();
        double duration = Math.min(
                solution.steady ? Double.POSITIVE_INFINITY : solution.time(),
                held ? Math.pow(geometry.extent(), 2) / flow.viscosity() : Double.POSITIVE_INFINITY);
        double driven = acceleration == 0 ? 0 : acceleration * duration;
        double most = (features.contains(Feature.INFLOW) || features.contains(Feature.MEAN_VELOCITY)
                                ? OPEN_MARGIN
                                : CLOSED_MARGIN)
                        * survey.givenSpeed()
                + CLOSED_MARGIN * driven;
        if (fastest <= PEAK_MARGIN * (survey.givenSpeed() + driven) || most == 0) return false;
        double mean =
                solution.field("velocity").norm() / Math.sqrt(solution.mesh().measure());
        // A nozzle makes a high peak too, but a smooth one.
        if (mean <= most && Vectors.norm(solution.errorIndicator()) <= ROUGH) return false;
        Warnings.add(
                "The flow has grown to a speed of " + Text.number(fastest, 2) + ", far beyond the "
                        + Text.number(survey.givenSpeed() + driven, 2)
                        + " that its data can drive. The run is probably unstable: raise the resolution or shorten the time step, and use open(...) where fluid comes back through an outlet.");
        return true;
    }

    /**
     * Without sources, a scalar stays between the least and the largest of its data. An overshoot by their whole spread
     * is no wiggle.
     */
    private void warnOfOvershoot(String name) {
        Transport data = flow.stated().scalar(name);
        boolean fed = data.conditions().list().stream()
                .anyMatch(c -> !data.isHeldBy(c) && !c.value().isZero());
        if (fed || !data.source().isZero()) return;
        double[] range = flow.carried().range(name, survey.timeline.times());
        double spread = range[1] - range[0];
        DoubleSummaryStatistics found =
                Arrays.stream(solution.field(name).values()).summaryStatistics();
        if (spread > 0 && (found.getMin() < range[0] - spread || found.getMax() > range[1] + spread))
            Warnings.add(
                    '"' + name + "\" ranges from " + Text.number(found.getMin(), 4) + " to "
                            + Text.number(found.getMax(), 4) + ", though its data lie between "
                            + Text.number(range[0], 4) + " and " + Text.number(range[1], 4)
                            + ". The cells are too coarse for its diffusivity: refine them, or choose a method with upwinding.");
    }
}
