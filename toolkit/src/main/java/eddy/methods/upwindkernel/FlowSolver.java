package eddy.methods.upwindkernel;

import eddy.flow.Feature;
import eddy.flow.Flow;
import eddy.flow.FlowMethod;
import eddy.flow.FlowSolution;
import eddy.flow.Simulation;
import eddy.flow.internal.CloudFields;
import eddy.flow.kit.Features;
import java.util.Collections;
import java.util.Optional;
import java.util.Set;

/** The upwind kernel as a method for flows. */
record FlowSolver(UpwindKernel kernel) implements FlowMethod {
    @Override
    public String name() {
        return kernel.label();
    }

    @Override
    public Set<Feature> features() {
        return Features.union(
                Features.PLANE_FLOW, Features.ANY_SHAPE, Features.OPENINGS, Set.of(Feature.STOKES, Feature.TRACTION));
    }

    @Override
    public Optional<String> objection(Flow flow) {
        return Collections.disjoint(flow.features(), Set.of(Feature.NO_SLIP, Feature.MOVING_WALLS, Feature.INFLOW))
                ? Optional.of("it needs a given velocity on some boundary, to fix the steady state")
                : CloudFields.objection(flow.geometry());
    }

    @Override
    public double order() {
        return 2;
    }

    @Override
    public Simulation<FlowSolution> start(Flow flow, int resolution) {
        requireSolvable(flow);
        return new CoupledFlow(
                flow,
                new ParticleOperators(flow.geometry(), resolution, kernel),
                new CloudFields(flow.geometry(), resolution));
    }

    @Override
    public String toString() {
        return name();
    }
}
