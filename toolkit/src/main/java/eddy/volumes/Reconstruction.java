package eddy.volumes;

import eddy.core.EddyException;

/** How the values on the two sides of a dual face come from those at the nodes. */
public record Reconstruction(Kind kind, Limiter limiter) {
    /** The kinds of reconstruction. */
    public enum Kind {
        /** The nodes' values as they are. */
        CONSTANT,
        /** Values half way to the other node, in the dissipation only; the centred part of the flux keeps the nodes'. */
        KOLGAN,
        /** Values at the centre of the face and at the middle of the time step. */
        LADER
    }

    /** Of first order. */
    public static Reconstruction constant() {
        return new Reconstruction(Kind.CONSTANT, Limiter.ZERO);
    }

    /** Cea and Vázquez-Cendón's form of Kolgan's scheme, with minmod. */
    public static Reconstruction kolgan() {
        return new Reconstruction(Kind.KOLGAN, Limiter.MINMOD);
    }

    /** The local ADER scheme, with fixed stencils. */
    public static Reconstruction lader() {
        return new Reconstruction(Kind.LADER, Limiter.NONE);
    }

    /** With another limiter. */
    public Reconstruction limiter(Limiter other) {
        if (kind == Kind.CONSTANT)
            throw new EddyException(
                    "A constant reconstruction has no slopes to limit. Start from kolgan() or lader().");
        return new Reconstruction(kind, other);
    }
}
