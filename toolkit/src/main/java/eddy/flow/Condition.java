package eddy.flow;

import eddy.expr.Formula;

/** What holds on a named boundary. The name is empty for the condition on all of the boundary that has no other. */
public record Condition(String name, Kind kind, Formula value) {
    /** The kinds of condition. */
    public enum Kind {
        /** The value of the unknown is given; for a flow, the velocity. */
        VALUE,
        /** Its flux is given; for a flow, the traction ν ∂u/∂n - p n. */
        FLUX,
        /** No flow through the wall and no shear on it. */
        SLIP,
        /** ν ∂u/∂n - p n = -value n, which makes the value the pressure of a developed flow. An outflow has the value 0. */
        PRESSURE
    }
}
