package eddy.methods.hybridvolume;

import eddy.expr.Formula;
import eddy.flow.Conditions;
import eddy.flow.Feature;
import eddy.flow.Flow;
import eddy.flow.KEpsilon;
import eddy.flow.Transport;
import eddy.flow.kit.Features;
import eddy.mesh.Shape;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * A variable of the finite volumes: a component of the velocity or a scalar. It diffuses with molecular + ofEddy
 * ν_t.
 */
record Carried(String name, double molecular, double ofEddy, Formula initial, Formula source, Conditions conditions) {
    /** The velocity's components, then k and ε if the flow is turbulent, then the other scalars. */
    static List<Carried> of(Flow flow) {
        List<Carried> all = new ArrayList<>();
        for (int k = 0; k < flow.geometry().dimension(); k++)
            all.add(new Carried(
                    "velocity",
                    flow.viscosity(),
                    1,
                    flow.initial().component(k),
                    flow.bodyForce().component(k),
                    flow.conditions()));
        KEpsilon.Constants c = flow.turbulence().orElse(KEpsilon.standard()).constants();
        if (flow.turbulence().isPresent())
            all.addAll(List.of(scalar(flow, "k", c.sigmaK()), scalar(flow, "epsilon", c.sigmaEpsilon())));
        for (String name : flow.scalars()) all.add(scalar(flow, name, c.schmidt()));
        return all;
    }

    private static Carried scalar(Flow flow, String name, double prandtl) {
        Transport data = flow.scalar(name);
        return new Carried(
                name,
                data.diffusivity().value(0, 0, 0, 0, 0),
                1 / prandtl,
                data.initial(),
                data.source(),
                data.conditions());
    }

    /** What the methods handle in common. */
    static Set<Feature> features() {
        return Features.union(
                Features.UNSTEADY_FLOW,
                Features.OPENINGS,
                Features.HEAT,
                Set.of(
                        Feature.MESH,
                        Feature.STOKES,
                        Feature.NO_VISCOSITY,
                        Feature.SLIP,
                        Feature.NO_DIFFUSION,
                        Feature.TURBULENCE,
                        Feature.STRESS_WITHOUT_TRANSPOSE));
    }

    /** Why finite volumes that are built on simplices cannot solve a flow, if they cannot. */
    static Optional<String> objection(Flow flow, boolean needsSimplices) {
        if (!flow.convects() && of(flow).size() > flow.geometry().dimension())
            return Optional.of("it carries no scalars in a Stokes flow");
        if (needsSimplices
                && flow.geometry().isMesh()
                && !flow.geometry().sample().shapes().stream().allMatch(Shape::isSimplex))
            return Optional.of("it needs triangles or tetrahedra; in 2D use mesh.triangulated()");
        return Optional.empty();
    }
}
