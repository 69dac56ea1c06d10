package eddy.volumes;

/** Chooses the change of a quantity from a node to a face from two estimates. A lambda serves too. */
public interface Limiter {
    /** No change, which makes a scheme of first order. */
    Limiter ZERO = StandardLimiter.ZERO;

    /** The upwind estimate as it is: a fixed stencil, of second order and with overshoots. */
    Limiter NONE = StandardLimiter.NONE;

    /** The smaller of the two in size. */
    Limiter ENO = StandardLimiter.ENO;

    /** The smaller of the two in size, and zero if their signs differ. */
    Limiter MINMOD = StandardLimiter.MINMOD;

    /** Their harmonic mean, and zero if their signs differ. */
    Limiter VAN_LEER = StandardLimiter.VAN_LEER;

    /** The change, given that by the slope behind the node and that by the slope across the face. */
    double change(double upwind, double across);
}
