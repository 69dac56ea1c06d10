package eddy.volumes;

import eddy.core.internal.Require;

/**
 * The flux of a carried quantity w through a face, ½ (u_L w_L + u_R w_R) - ½ α (w_R - w_L), where u is the normal
 * velocity. Fluxes differ in their signal speed α. A lambda serves too.
 */
public interface NumericalFlux {
    /** Rusanov's flux with each equation's own speed: twice the larger |u| for momentum, and that |u| for a scalar. */
    NumericalFlux RUSANOV =
            named("RUSANOV", (left, right, momentum) -> (momentum ? 2 : 1) * Math.max(Math.abs(left), Math.abs(right)));

    /** Rusanov's flux with the speed of momentum for all equations. */
    NumericalFlux COUPLED_RUSANOV =
            named("COUPLED_RUSANOV", (left, right, momentum) -> 2 * Math.max(Math.abs(left), Math.abs(right)));

    /** Upwinding by the mean normal velocity, which damps least. */
    NumericalFlux UPWIND = named("UPWIND", (left, right, momentum) -> Math.abs(left + right) / 2);

    /** α from the normal velocities on the two sides, for a component of momentum or for a scalar. */
    double signalSpeed(double left, double right, boolean momentum);

    /** With an artificial viscosity, as a speed that is added to α. */
    default NumericalFlux plus(double speed) {
        Require.positive("added signal speed", speed);
        return (left, right, momentum) -> signalSpeed(left, right, momentum) + speed;
    }

    /** A flux that a method's display can name. */
    private static NumericalFlux named(String name, NumericalFlux flux) {
        return new NumericalFlux() {
            @Override
            public double signalSpeed(double left, double right, boolean momentum) {
                return flux.signalSpeed(left, right, momentum);
            }

            @Override
            public String toString() {
                return name;
            }
        };
    }
}
