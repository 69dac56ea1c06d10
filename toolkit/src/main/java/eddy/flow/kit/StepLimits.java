package eddy.flow.kit;

import eddy.flow.Flow;
import eddy.flow.Problem;
import eddy.linalg.Vectors;
import eddy.mesh.Mesh;

/** The parts from which a simulation makes its {@link eddy.time.Stepper#stableTimeStep}. */
public final class StepLimits {
    /** The slowest mode in a square of side L decays at the rate 2π² ν/L², which is about 20 ν/L². */
    private static final double DECAY = 20;

    private StepLimits() {}

    /** The side of a square or a cube that is as large as the mesh's mean cell. */
    public static double meanCell(Mesh mesh) {
        return Math.pow(mesh.measure() / mesh.cellCount(), 1.0 / mesh.dimension());
    }

    /**
     * The largest value in these arrays of velocities, or the speed that the flow's data will drive if that is larger.
     */
    public static double speed(Flow flow, double[]... velocities) {
        double speed = flow.speed();
        for (double[] values : velocities) speed = Math.max(speed, Vectors.maxNorm(values));
        return speed;
    }

    /**
     * A step for a scheme that is stable at any step: it moves the fluid by a distance, and resolves viscous decay as
     * finely.
     */
    public static double resolving(Flow flow, double distance, double speed, double viscosity) {
        return distance / (speed + DECAY * viscosity / flow.geometry().length());
    }

    /**
     * The same from the data alone: the part of the problem's time scale that the distance is of the domain's length.
     */
    public static double resolving(Problem problem, double distance) {
        return problem.timeScale() * Math.min(1, distance / problem.geometry().length());
    }

    /** The limit 2ν/u² of Euler's explicit step with centred convection, which takes away the diffusivity dt u²/2. */
    public static double centredEuler(double speed, double viscosity) {
        return 2 * viscosity / (speed * speed);
    }
}
