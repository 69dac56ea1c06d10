package eddy.volumes;

/** The limiters that {@link Limiter} names. */
enum StandardLimiter implements Limiter {
    ZERO {
        @Override
        public double change(double upwind, double across) {
            return 0;
        }
    },
    NONE {
        @Override
        public double change(double upwind, double across) {
            return upwind;
        }
    },
    ENO {
        @Override
        public double change(double upwind, double across) {
            return Math.abs(upwind) <= Math.abs(across) ? upwind : across;
        }
    },
    MINMOD {
        @Override
        public double change(double upwind, double across) {
            return upwind * across > 0 ? ENO.change(upwind, across) : 0;
        }
    },
    VAN_LEER {
        @Override
        public double change(double upwind, double across) {
            return upwind * across > 0 ? 2 * upwind * across / (upwind + across) : 0;
        }
    }
}
