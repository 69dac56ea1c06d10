package eddy.volumes;

/** Chooses the change of a quantity from a node to a face from two estimates. A lambda serves too. */
public interface Limiter {
    /** No change, which makes a scheme of first order. */
    Limiter ZERO = (upwind, across) -> 0;

    /** The upwind estimate as it is: a fixed stencil, of second order and with overshoots. */
    Limiter NONE = (upwind, across) -> upwind;

    /** The smaller of the two in size. */
    Limiter ENO = (upwind, across) -> Math.abs(upwind) <= Math.abs(across) ? upwind : across;

    /** The smaller of the two in size, and zero if their signs differ. */
    Limiter MINMOD = (upwind, across) -> upwind * across > 0 ? ENO.change(upwind, across) : 0;

    /** Their harmonic mean, and zero if their signs differ. */
    Limiter VAN_LEER = (upwind, across) -> upwind * across > 0 ? 2 * upwind * across / (upwind + across) : 0;

    /** The change, given that by the slope behind the node and that by the slope across the face. */
    double change(double upwind, double across);
}
