package eddy.flow.kit;

import eddy.flow.Feature;
import java.util.EnumSet;
import java.util.Set;

/**
 * Features that methods tend to handle together: {@code Features.union(Features.PLANE_FLOW, Set.of(Feature.SLIP))}.
 */
public final class Features {
    /** A plane flow between walls, or a periodic one, under a force. */
    public static final Set<Feature> PLANE_FLOW =
            Set.of(Feature.TWO_DIMENSIONS, Feature.PERIODIC, Feature.BODY_FORCE, Feature.NO_SLIP, Feature.MOVING_WALLS);

    /** The same in time. */
    public static final Set<Feature> UNSTEADY_FLOW = Set.copyOf(union(PLANE_FLOW, Set.of(Feature.INITIAL_DATA)));

    /** A given mesh, and a domain with bodies. */
    public static final Set<Feature> ANY_SHAPE = Set.of(Feature.MESH, Feature.BODIES);

    /** Inlets, outlets, and openings at a given pressure. */
    public static final Set<Feature> OPENINGS = Set.of(Feature.INFLOW, Feature.OUTFLOW, Feature.PRESSURE);

    /** A temperature and species that a flow carries, with sources, boundary fluxes and buoyancy. */
    public static final Set<Feature> HEAT =
            Set.of(Feature.SCALARS, Feature.BUOYANCY, Feature.SOURCE, Feature.BOUNDARY_FLUX);

    /** A diffusivity that is any scalar or tensor formula. */
    public static final Set<Feature> ANY_DIFFUSIVITY = Set.of(Feature.VARIABLE_DIFFUSIVITY, Feature.TENSOR_DIFFUSIVITY);

    /** A scalar that any velocity carries in time, with diffusion and given boundary values. */
    public static final Set<Feature> TRANSPORT = Set.of(
            Feature.PERIODIC,
            Feature.INITIAL_DATA,
            Feature.ADVECTION,
            Feature.VARIABLE_VELOCITY,
            Feature.DIFFUSION,
            Feature.BOUNDARY_VALUE);

    /** A scalar that does not diffuse, and so needs no condition where it leaves. */
    public static final Set<Feature> PURE_ADVECTION = Set.of(Feature.NO_DIFFUSION, Feature.FREE_BOUNDARY);

    private Features() {}

    /** A new set with the features of all these. */
    @SafeVarargs
    public static Set<Feature> union(Set<Feature>... sets) {
        Set<Feature> all = EnumSet.noneOf(Feature.class);
        for (Set<Feature> set : sets) all.addAll(set);
        return all;
    }
}
