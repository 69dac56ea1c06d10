package eddy.volumes;

/** The fluxes that {@link NumericalFlux} names. */
enum StandardFlux implements NumericalFlux {
    RUSANOV {
        @Override
        public double signalSpeed(double left, double right, boolean momentum) {
            return (momentum ? 2 : 1) * Math.max(Math.abs(left), Math.abs(right));
        }
    },
    COUPLED_RUSANOV {
        @Override
        public double signalSpeed(double left, double right, boolean momentum) {
            return 2 * Math.max(Math.abs(left), Math.abs(right));
        }
    },
    UPWIND {
        @Override
        public double signalSpeed(double left, double right, boolean momentum) {
            return Math.abs(left + right) / 2;
        }
    }
}
