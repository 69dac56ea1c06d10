package eddy.methods.staggereddg;

import eddy.core.EddyException;
import eddy.flow.Feature;
import eddy.flow.Flow;
import eddy.flow.FlowMethod;
import eddy.flow.FlowSolution;
import eddy.flow.Method;
import eddy.flow.Problem;
import eddy.flow.Simulation;
import eddy.flow.Solution;
import eddy.flow.Transport;
import eddy.flow.TransportMethod;
import eddy.flow.TransportSolution;
import eddy.mesh.Mesh;
import eddy.mesh.Shape;
import eddy.time.ImexTableau;
import java.util.EnumSet;
import java.util.Optional;
import java.util.Set;

/**
 * Tavelli and Boscheri's semi-Lagrangian IMEX method in 2D. Scalars and the pressure are discontinuous polynomials on
 * triangles, and velocities and gradients live on the {@link eddy.mesh.StaggeredMesh}. Convection follows the trajectories, and
 * diffusion and pressure are implicit, so the time step has no limit.
 *
 * <p>A trajectory that is traced back to the boundary takes the given value there if the flow enters, at the time of its
 * crossing. Anywhere else it slides along the boundary.
 */
public final class StaggeredDg {
    private final int degree;
    private final ImexTableau tableau;

    private final boolean gauss;

    private StaggeredDg(int degree, ImexTableau tableau, boolean gauss) {
        this.gauss = gauss;
        this.degree = degree;
        this.tableau = tableau;
    }

    /** With polynomials of this degree, 0 to 5, and the second-order pair {@link ImexTableau#SSP2}. */
    public static StaggeredDg degree(int degree) {
        if (degree < 0 || degree > 5)
            throw new EddyException("The staggered DG method has degrees 0 to 5, not " + degree + ".");
        return new StaggeredDg(degree, ImexTableau.SSP2, false);
    }

    /** With these Runge-Kutta stages. */
    public StaggeredDg tableau(ImexTableau pair) {
        return new StaggeredDg(degree, pair, gauss);
    }

    /**
     * With (p + 1)² Gauss points in the projection, in place of Lobatto's. No trajectory then starts on an edge, so in short
     * steps the cells hardly see their neighbours, and a long run without diffusion is unstable.
     */
    public StaggeredDg gaussPoints() {
        return new StaggeredDg(degree, tableau, true);
    }

    /** As a method for flows. */
    public FlowMethod forFlows() {
        return new ForFlows();
    }

    /** As a method for a scalar. */
    public TransportMethod forTransport() {
        return new ForTransport();
    }

    @Override
    public String toString() {
        return "StaggeredDg" + degree + "-" + tableau.toString().replaceAll("\\s", "") + (gauss ? "-Gauss" : "");
    }

    private abstract class Variant<P extends Problem, S extends Solution> implements Method<P, S> {
        @Override
        public String name() {
            return StaggeredDg.this.toString();
        }

        /** The third order needs a steady carrying flow. */
        @Override
        public double order() {
            return Math.min(Math.min(2, tableau.order()), degree + 1);
        }

        @Override
        public Optional<String> objection(P problem) {
            return problem.geometry().isMesh()
                            && problem.geometry().sample().shapes().size() > 1
                    ? Optional.of("it needs triangles, or quadrilaterals to cut into triangles, and not a mixture")
                    : Optional.empty();
        }

        Triangles triangles(P problem, int resolution) {
            Mesh mesh = problem.geometry().mesh(resolution, Shape.TRIANGLE);
            return new Triangles(mesh.shape(0) == Shape.TRIANGLE ? mesh : mesh.triangulated(), degree, gauss);
        }

        @Override
        public String toString() {
            return name();
        }
    }

    private final class ForFlows extends Variant<Flow, FlowSolution> implements FlowMethod {
        @Override
        public Set<Feature> features() {
            return EnumSet.of(
                    Feature.TWO_DIMENSIONS,
                    Feature.MESH,
                    Feature.BODIES,
                    Feature.PERIODIC,
                    Feature.INITIAL_DATA,
                    Feature.BODY_FORCE,
                    Feature.STOKES,
                    Feature.NO_VISCOSITY,
                    Feature.NO_SLIP,
                    Feature.MOVING_WALLS,
                    Feature.INFLOW,
                    Feature.SLIP,
                    Feature.OUTFLOW,
                    Feature.PRESSURE,
                    Feature.SCALARS,
                    Feature.BUOYANCY,
                    Feature.SOURCE,
                    Feature.NO_DIFFUSION,
                    Feature.BOUNDARY_FLUX);
        }

        @Override
        public Simulation<FlowSolution> start(Flow flow, int resolution) {
            return new FlowStages(flow, triangles(flow, resolution), tableau);
        }
    }

    private final class ForTransport extends Variant<Transport, TransportSolution> implements TransportMethod {
        @Override
        public Set<Feature> features() {
            return EnumSet.of(
                    Feature.TWO_DIMENSIONS,
                    Feature.MESH,
                    Feature.BODIES,
                    Feature.PERIODIC,
                    Feature.INITIAL_DATA,
                    Feature.ADVECTION,
                    Feature.VARIABLE_VELOCITY,
                    Feature.DIFFUSION,
                    Feature.NO_DIFFUSION,
                    Feature.SOURCE,
                    Feature.BOUNDARY_VALUE,
                    Feature.BOUNDARY_FLUX,
                    Feature.FREE_BOUNDARY);
        }

        @Override
        public Simulation<TransportSolution> start(Transport transport, int resolution) {
            return new TransportStages(transport, triangles(transport, resolution), tableau);
        }
    }
}
