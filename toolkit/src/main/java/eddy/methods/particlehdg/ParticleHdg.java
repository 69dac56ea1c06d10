package eddy.methods.particlehdg;

import eddy.core.EddyException;
import eddy.core.internal.Require;
import eddy.core.internal.Text;
import eddy.flow.Feature;
import eddy.flow.Flow;
import eddy.flow.FlowMethod;
import eddy.flow.FlowSolution;
import eddy.flow.Simulation;
import eddy.flow.internal.SlipWalls;
import eddy.mesh.Shape;
import java.util.EnumSet;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/**
 * Particles carry the momentum, and a hybridised discontinuous Galerkin method takes a Stokes step on triangles (Maljaars,
 * Labeur and Möller 2018). Its velocity is nearly free of divergence at every point, which keeps the particles evenly spread.
 * The solution's field "particles" counts those of each cell.
 */
public final class ParticleHdg implements FlowMethod {
    final int degree;
    double theta = 0.5;
    /** The mean number in a cell if they are uniform and left alone, else 0. */
    double perCell;

    boolean extrapolates;
    boolean hybrid = true;
    long seed = 1;

    private ParticleHdg(int degree) {
        this.degree = degree;
    }

    private ParticleHdg with(Consumer<ParticleHdg> change) {
        ParticleHdg copy = new ParticleHdg(degree);
        copy.theta = theta;
        copy.perCell = perCell;
        copy.extrapolates = extrapolates;
        copy.hybrid = hybrid;
        copy.seed = seed;
        change.accept(copy);
        return copy;
    }

    /**
     * With polynomials of degree 1, 2 or 3. Each cell starts with six particles for each polynomial, and is refilled or thinned
     * when it has under half or over twice that, so graded meshes need no care.
     */
    public static ParticleHdg degree(int degree) {
        if (degree < 1 || degree > 3)
            throw new EddyException("The degree of ParticleHdg must be 1, 2 or 3, not " + degree + ".");
        return new ParticleHdg(degree);
    }

    /** With the paper's particles: uniform over the mesh, so many to a cell on average, and added only at inlets. */
    public ParticleHdg particlesPerCell(double mean) {
        return with(m -> m.perCell = Require.positive("number of particles per cell", mean));
    }

    /** With this weight of the new acceleration against the old, from 1/2 (the default) to 1. */
    public ParticleHdg theta(double weight) {
        if (!(weight >= 0.5 && weight <= 1))
            throw new EddyException("Theta must lie between 0.5 and 1, not " + Text.number(weight) + ".");
        return with(m -> m.theta = weight);
    }

    /** With particles moved by the velocity extrapolated to the middle of the step. The paper's frozen one is of first order. */
    public ParticleHdg extrapolated() {
        return with(m -> m.extrapolates = true);
    }

    /** With Taylor-Hood elements of this degree for the Stokes step, to see what a divergence does to the particles. */
    public ParticleHdg taylorHood() {
        Require.atLeast("degree of Taylor-Hood velocities", degree, 2);
        return with(m -> m.hybrid = false);
    }

    /** With other random places for the particles. */
    public ParticleHdg seed(long newSeed) {
        return with(m -> m.seed = newSeed);
    }

    @Override
    public String name() {
        return (hybrid ? "ParticleHdg" : "ParticleTaylorHood") + degree;
    }

    @Override
    public Set<Feature> features() {
        return EnumSet.of(
                Feature.TWO_DIMENSIONS,
                Feature.MESH,
                Feature.BODIES,
                Feature.PERIODIC,
                Feature.INITIAL_DATA,
                Feature.BODY_FORCE,
                Feature.NO_SLIP,
                Feature.MOVING_WALLS,
                Feature.INFLOW,
                Feature.SLIP,
                Feature.OUTFLOW,
                Feature.PRESSURE,
                Feature.TRACTION);
    }

    @Override
    public double order() {
        return extrapolates && theta == 0.5 ? 2 : 1;
    }

    @Override
    public Optional<String> objection(Flow flow) {
        return flow.geometry().isMesh() && flow.geometry().sample().shapes().size() > 1
                ? Optional.of("it needs a mesh of one shape of cell")
                : SlipWalls.slanted(flow);
    }

    @Override
    public Simulation<FlowSolution> start(Flow flow, int resolution) {
        return new Splitting(this, flow, flow.geometry().mesh(resolution, Shape.TRIANGLE));
    }

    @Override
    public String toString() {
        return name() + " with theta = " + Text.number(theta) + (extrapolates ? ", extrapolated" : "")
                + (perCell > 0 ? ", " + Text.number(perCell) + " particles per cell" : "") + ", seed " + seed;
    }
}
