package eddy.flow.kit;

import static eddy.expr.Formulas.formula;

import eddy.fem.Space;
import eddy.flow.Feature;
import eddy.flow.Flow;
import eddy.flow.FlowSolution;
import eddy.flow.Simulation;
import eddy.flow.internal.MixedSimulation;
import eddy.flow.internal.MixedSystem;
import java.util.Set;

/**
 * A flow in any stable pair of finite element spaces for the velocity and the pressure. Scalars take the space of a
 * velocity component. Steady flows are found by Newton's method, and time steps are implicit and of second order.
 */
public final class MixedElements {
    private final Space velocity;
    private final Space pressure;

    private final boolean stabilised;

    private MixedElements(Space velocity, Space pressure, boolean stabilised) {
        this.stabilised = stabilised;
        this.velocity = velocity;
        this.pressure = pressure;
    }

    /** With a vector space for the velocity and a scalar one for the pressure, on one mesh of the flow's geometry. */
    public static MixedElements of(Space velocity, Space pressure) {
        return new MixedElements(velocity, pressure, false);
    }

    /** With streamline upwinding for the velocity and the scalars, and a penalty on the divergence. */
    public MixedElements stabilised() {
        return new MixedElements(velocity, pressure, true);
    }

    /** What it handles if the velocity is continuous. */
    public static Set<Feature> features() {
        return Features.union(
                Features.UNSTEADY_FLOW,
                Features.ANY_SHAPE,
                Features.OPENINGS,
                Features.HEAT,
                Features.ANY_DIFFUSIVITY,
                Set.of(
                        Feature.THREE_DIMENSIONS,
                        Feature.STOKES,
                        Feature.SLIP,
                        Feature.TRACTION,
                        Feature.AXISYMMETRY,
                        Feature.OPEN_BOUNDARY,
                        Feature.NON_NEWTONIAN,
                        Feature.VARIABLE_VISCOSITY,
                        Feature.SOLIDS,
                        Feature.POROUS_REGIONS,
                        Feature.HEAT_CAPACITY,
                        Feature.BOUNDARY_TRANSFER,
                        Feature.MEAN_VELOCITY,
                        Feature.COUPLED_SOURCES));
    }

    /** The simulation of a flow. */
    public Simulation<FlowSolution> start(Flow flow) {
        return new MixedSimulation(new MixedSystem(flow, velocity, pressure, terms -> formula(0), -1, stabilised));
    }
}
