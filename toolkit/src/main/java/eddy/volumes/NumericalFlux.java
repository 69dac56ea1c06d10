package eddy.volumes;

import eddy.core.internal.Require;

/**
 * The flux of a carried quantity w through a face, ½ (u_L w_L + u_R w_R) - ½ α (w_R - w_L), where u is the normal
 * velocity. Fluxes differ in their signal speed α. A lambda serves too.
 */
public interface NumericalFlux {
    /** Rusanov's flux with each equation's own speed: twice the larger |u| for momentum, and that |u| for a scalar. */
    NumericalFlux RUSANOV = StandardFlux.RUSANOV;

    /** Rusanov's flux with the speed of momentum for all equations. */
    NumericalFlux COUPLED_RUSANOV = StandardFlux.COUPLED_RUSANOV;

    /** Upwinding by the mean normal velocity, which damps least. */
    NumericalFlux UPWIND = StandardFlux.UPWIND;

    /** α from the normal velocities on the two sides, for a component of momentum or for a scalar. */
    double signalSpeed(double left, double right, boolean momentum);

    /** With an artificial viscosity, as a speed that is added to α. */
    default NumericalFlux plus(double speed) {
        Require.positive("added signal speed", speed);
        return (left, right, momentum) -> signalSpeed(left, right, momentum) + speed;
    }
}
