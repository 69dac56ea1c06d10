package eddy.methods.staggereddg;

import eddy.core.EddyException;
import eddy.flow.Feature;
import eddy.flow.Flow;
import eddy.flow.FlowMethod;
import eddy.flow.FlowSolution;
import eddy.flow.Method;
import eddy.flow.Problem;
import eddy.flow.Settings;
import eddy.flow.Simulation;
import eddy.flow.Solution;
import eddy.flow.Transport;
import eddy.flow.TransportMethod;
import eddy.flow.TransportSolution;
import eddy.flow.kit.Features;
import eddy.mesh.Mesh;
import eddy.mesh.Shape;
import eddy.time.ImexTableau;
import java.util.Optional;
import java.util.Set;

/**
 * Tavelli and Boscheri's semi-Lagrangian IMEX method in 2D. Scalars and the pressure are discontinuous polynomials
 * on triangles, and velocities and gradients live on the {@link eddy.mesh.StaggeredMesh}. Convection follows the
 * trajectories, and diffusion and pressure are implicit, so the time step has no limit.
 *
 * <p>A trajectory that is traced back to the boundary takes the given value there if the flow enters, at the time
 * of its crossing. Anywhere else it slides along the boundary.
 */
public final class StaggeredDg {
    private static final Settings.Key<Integer> DEGREE =
            Settings.Key.<Integer>of("degree").inName();
    private static final Settings.Key<ImexTableau> TABLEAU =
            Settings.Key.of("tableau", ImexTableau.SSP2).inName();
    private static final Settings.Key<Boolean> GAUSS =
            Settings.Key.of("Gauss points", false).inName();

    private final Settings settings;
    private final int degree;
    private final ImexTableau tableau;
    private final boolean gauss;

    private StaggeredDg(Settings settings) {
        this.settings = settings;
        degree = settings.get(DEGREE);
        tableau = settings.get(TABLEAU);
        gauss = settings.get(GAUSS);
    }

    private <T> StaggeredDg with(Settings.Key<T> key, T value) {
        return new StaggeredDg(settings.with(key, value));
    }

    /** With polynomials of this degree, 0 to 5, and the second-order pair {@link ImexTableau#SSP2}. */
    public static StaggeredDg degree(int degree) {
        if (degree < 0 || degree > 5)
            throw new EddyException("The staggered DG method has degrees 0 to 5, not " + degree + ".");
        return new StaggeredDg(Settings.NONE.with(DEGREE, degree));
    }

    /** With these Runge-Kutta stages. */
    public StaggeredDg tableau(ImexTableau pair) {
        return with(TABLEAU, pair);
    }

    /**
     * With (p + 1)² Gauss points in the projection, in place of Lobatto's. No trajectory then starts on an edge, so in
     * short steps the cells hardly see their neighbours, and a long run without diffusion is unstable.
     */
    public StaggeredDg gaussPoints() {
        return with(GAUSS, true);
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

        @Override
        public Settings settings() {
            return settings;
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
            return Features.union(
                    Features.UNSTEADY_FLOW,
                    Features.ANY_SHAPE,
                    Features.OPENINGS,
                    Features.HEAT,
                    Set.of(Feature.STOKES, Feature.NO_VISCOSITY, Feature.SLIP, Feature.NO_DIFFUSION));
        }

        @Override
        public Simulation<FlowSolution> start(Flow flow, int resolution) {
            requireSolvable(flow);
            return new FlowStages(flow, triangles(flow, resolution), tableau);
        }
    }

    private final class ForTransport extends Variant<Transport, TransportSolution> implements TransportMethod {
        @Override
        public Set<Feature> features() {
            return Features.union(
                    Features.TRANSPORT,
                    Features.ANY_SHAPE,
                    Features.PURE_ADVECTION,
                    Set.of(Feature.TWO_DIMENSIONS, Feature.SOURCE, Feature.BOUNDARY_FLUX));
        }

        @Override
        public Simulation<TransportSolution> start(Transport transport, int resolution) {
            requireSolvable(transport);
            return new TransportStages(transport, triangles(transport, resolution), tableau);
        }
    }
}
