package eddy.methods.remeshed;

import eddy.core.EddyException;
import eddy.core.internal.Require;
import eddy.flow.Feature;
import eddy.flow.Flow;
import eddy.flow.FlowMethod;
import eddy.flow.FlowSolution;
import eddy.flow.Settings;
import eddy.flow.Simulation;
import eddy.flow.kit.Features;
import java.util.Set;

/**
 * A particle leaves each cell's centre, and is remeshed after one step by moving least squares (Liu, Ng and Sheu
 * 2018). So there is neither a convection term nor a search for neighbours. Diffusion is explicit, by compact
 * differences. The solution is bilinear between the centres.
 */
public final class RemeshedParticles implements FlowMethod {
    private static final Settings.Key<Integer> FIT =
            Settings.Key.of("degree of the fit", 2).inName();
    private static final Settings.Key<Integer> DIFFERENCES =
            Settings.Key.of("order of the Laplacian", 6).inName();

    private final Settings settings;
    final int fit;
    final int differences;

    private RemeshedParticles(Settings settings) {
        this.settings = settings;
        fit = settings.get(FIT);
        differences = settings.get(DIFFERENCES);
    }

    private <T> RemeshedParticles with(Settings.Key<T> key, T value) {
        return new RemeshedParticles(settings.with(key, value));
    }

    /** The paper's IMLE: quadratic fits and differences of sixth order. */
    public static RemeshedParticles standard() {
        return new RemeshedParticles(Settings.NONE);
    }

    /** With fits of degree 0, 1 or 2. Below 2 each remeshing smooths the flow, and the method does not converge. */
    public RemeshedParticles fit(int degree) {
        if (degree < 0 || degree > 2)
            throw new EddyException("The degree of the fit must be 0, 1 or 2, not " + degree + ".");
        return with(FIT, degree);
    }

    /** With a Laplacian of order 2, 4 or 6. */
    public RemeshedParticles laplacian(int order) {
        if (order != 2 && order != 4 && order != 6)
            throw new EddyException("The order of the Laplacian must be 2, 4 or 6, not " + order + ".");
        return with(DIFFERENCES, order);
    }

    @Override
    public String name() {
        return "RemeshedParticles" + (fit == 2 ? "" : "Fit" + fit)
                + (differences == 6 ? "" : "Laplacian" + differences);
    }

    @Override
    public Settings settings() {
        return settings;
    }

    @Override
    public Set<Feature> features() {
        return Features.union(Features.UNSTEADY_FLOW, Features.OPENINGS, Features.HEAT, Set.of(Feature.SLIP));
    }

    @Override
    public double order() {
        return fit == 2 ? 1 : 0;
    }

    @Override
    public Simulation<FlowSolution> start(Flow flow, int resolution) {
        requireSolvable(flow);
        return new Remeshing(
                this,
                flow,
                new Lattice(flow.geometry().domain(), Require.atLeast("resolution of " + name(), resolution, 4)));
    }

    @Override
    public String toString() {
        return settings.describe(name());
    }
}
