package eddy.methods.upwindkernel;

import eddy.flow.FlowMethod;
import eddy.flow.TransportMethod;
import java.util.Locale;

/**
 * Huang and Sheu's (2012) MPS operators on particles at rest, for steady problems. The kernel of the convection term can lean
 * upstream. The paper's formulas for that do not give its tables, so both forms are here.
 */
public enum UpwindKernel {
    /** No upwinding, for cell Péclet numbers below 2. */
    CENTRE,
    /** Equations (26), (27) and (31): nodally exact on a line of particles. */
    PRINTED,
    /** The form that gives Tables IV and V. It depends on the unit of length, and suits domains of size 1. */
    TABULATED;

    /** The method for steady flows. */
    public FlowMethod forFlows() {
        return new FlowSolver(this);
    }

    /** The method for steady transport. */
    public TransportMethod forTransport() {
        return new TransportSolver(this);
    }

    String label() {
        return "UpwindKernel-" + name().toLowerCase(Locale.ROOT);
    }

    /** The size of the upwind addition, over the kernel's value at one spacing h, for a cell Péclet number. */
    double strength(double peclet, double h) {
        return switch (this) {
            case CENTRE -> 0;
            case PRINTED -> langevin(peclet / 2);
            case TABULATED -> 4.370688 * h * langevin(2 * peclet);
        };
    }

    private static double langevin(double g) {
        return g < 1e-3 ? g / 3 : 1 / Math.tanh(g) - 1 / g;
    }
}
