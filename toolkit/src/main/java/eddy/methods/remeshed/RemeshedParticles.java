package eddy.methods.remeshed;

import eddy.core.EddyException;
import eddy.core.internal.Require;
import eddy.flow.Feature;
import eddy.flow.Flow;
import eddy.flow.FlowMethod;
import eddy.flow.FlowSolution;
import eddy.flow.Simulation;
import java.util.EnumSet;
import java.util.Set;

/**
 * A particle leaves each cell's centre, and is remeshed after one step by moving least squares (Liu, Ng and Sheu 2018). So there is
 * neither a convection term nor a search for neighbours. Diffusion is explicit, by compact differences. The solution is bilinear
 * between the centres.
 */
public final class RemeshedParticles implements FlowMethod {
    final int fit;
    final int differences;

    private RemeshedParticles(int fit, int differences) {
        this.fit = fit;
        this.differences = differences;
    }

    /** The paper's IMLE: quadratic fits and differences of sixth order. */
    public static RemeshedParticles standard() {
        return new RemeshedParticles(2, 6);
    }

    /** With fits of degree 0, 1 or 2. Below 2 each remeshing smooths the flow, and the method does not converge. */
    public RemeshedParticles fit(int degree) {
        if (degree < 0 || degree > 2)
            throw new EddyException("The degree of the fit must be 0, 1 or 2, not " + degree + ".");
        return new RemeshedParticles(degree, differences);
    }

    /** With a Laplacian of order 2, 4 or 6. */
    public RemeshedParticles laplacian(int order) {
        if (order != 2 && order != 4 && order != 6)
            throw new EddyException("The order of the Laplacian must be 2, 4 or 6, not " + order + ".");
        return new RemeshedParticles(fit, order);
    }

    @Override
    public String name() {
        return "RemeshedParticles" + (fit == 2 ? "" : "Fit" + fit)
                + (differences == 6 ? "" : "Laplacian" + differences);
    }

    @Override
    public Set<Feature> features() {
        return EnumSet.of(
                Feature.TWO_DIMENSIONS,
                Feature.PERIODIC,
                Feature.INITIAL_DATA,
                Feature.BODY_FORCE,
                Feature.NO_SLIP,
                Feature.MOVING_WALLS,
                Feature.INFLOW,
                Feature.SLIP,
                Feature.OUTFLOW,
                Feature.PRESSURE,
                Feature.SCALARS,
                Feature.BUOYANCY,
                Feature.SOURCE,
                Feature.BOUNDARY_FLUX);
    }

    @Override
    public double order() {
        return fit == 2 ? 1 : 0;
    }

    @Override
    public Simulation<FlowSolution> start(Flow flow, int resolution) {
        return new Remeshing(
                this,
                flow,
                new Lattice(flow.geometry().domain(), Require.atLeast("resolution of " + name(), resolution, 4)));
    }

    @Override
    public String toString() {
        return name();
    }
}
