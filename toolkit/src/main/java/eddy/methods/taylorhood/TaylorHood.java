package eddy.methods.taylorhood;

import eddy.core.internal.Require;
import eddy.expr.Formulas;
import eddy.fem.Space;
import eddy.flow.Feature;
import eddy.flow.Flow;
import eddy.flow.FlowMethod;
import eddy.flow.FlowSolution;
import eddy.flow.Simulation;
import eddy.flow.internal.MixedSimulation;
import eddy.flow.internal.MixedSystem;
import eddy.mesh.Mesh;
import eddy.mesh.Shape;
import java.util.EnumSet;
import java.util.Set;

/**
 * Continuous velocities of degree k and pressures of degree k - 1, in 2D and 3D and on any mesh: the reference method.
 * It is implicit and of second order in time, and finds steady flows by Newton's method.
 */
public final class TaylorHood implements FlowMethod {
    private final int degree;

    private TaylorHood(int degree) {
        this.degree = degree;
    }

    /** With velocities of this degree, 2 or more. */
    public static TaylorHood degree(int degree) {
        return new TaylorHood(Require.atLeast("degree of Taylor-Hood velocities", degree, 2));
    }

    @Override
    public String name() {
        return "TaylorHood" + degree;
    }

    @Override
    public Set<Feature> features() {
        return EnumSet.of(
                Feature.TWO_DIMENSIONS,
                Feature.THREE_DIMENSIONS,
                Feature.MESH,
                Feature.PERIODIC,
                Feature.INITIAL_DATA,
                Feature.BODY_FORCE,
                Feature.STOKES,
                Feature.NO_SLIP,
                Feature.MOVING_WALLS,
                Feature.INFLOW,
                Feature.SLIP,
                Feature.OUTFLOW,
                Feature.PRESSURE,
                Feature.TRACTION,
                Feature.BODIES,
                Feature.SCALARS,
                Feature.BUOYANCY,
                Feature.SOURCE,
                Feature.BOUNDARY_FLUX,
                Feature.VARIABLE_DIFFUSIVITY,
                Feature.TENSOR_DIFFUSIVITY);
    }

    /** That of the time steps; a steady flow converges with degree + 1. */
    @Override
    public double order() {
        return 2;
    }

    @Override
    public Simulation<FlowSolution> start(Flow flow, int resolution) {
        Mesh mesh = flow.geometry().mesh(resolution, Shape.TRIANGLE, Shape.HEXAHEDRON);
        return new MixedSimulation(new MixedSystem(
                flow,
                Space.lagrange(mesh, degree).vector(),
                Space.lagrange(mesh, degree - 1),
                terms -> Formulas.formula(0),
                -1));
    }

    @Override
    public String toString() {
        return name();
    }
}
