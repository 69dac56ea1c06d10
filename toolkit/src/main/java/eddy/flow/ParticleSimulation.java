package eddy.flow;

import eddy.particles.PointCloud;
import java.util.Arrays;

/** A flow on particles, whose own values can be read between the steps of a {@link eddy.time.TimeLoop}. */
public interface ParticleSimulation extends Simulation<FlowSolution> {
    /** The particles, where they are now. */
    PointCloud particles();

    /** A copy of the particles' velocity along x (0) or y (1). */
    double[] velocity(int axis);

    /** A copy of the particles' pressure, up to a constant. */
    double[] pressure();

    /** The pressure solver's iterations so far; a direct solve counts as one. */
    long iterations();

    /** The particles' speeds. */
    default double[] speed() {
        double[] u = velocity(0), v = velocity(1);
        Arrays.setAll(u, i -> Math.sqrt(u[i] * u[i] + v[i] * v[i]));
        return u;
    }
}
