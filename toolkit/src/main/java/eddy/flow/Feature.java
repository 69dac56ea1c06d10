package eddy.flow;

/** Something that a problem may have. A method lists those that it handles, and so refuses any that are added later. */
public enum Feature {
    ONE_DIMENSION("one dimension"),
    TWO_DIMENSIONS("two dimensions"),
    THREE_DIMENSIONS("three dimensions"),
    MESH("a given mesh"),
    PERIODIC("periodic directions"),
    INITIAL_DATA("initial data"),
    BODY_FORCE("a body force"),
    STOKES("Stokes flow"),
    NO_VISCOSITY("zero viscosity"),
    NO_SLIP("no-slip walls"),
    MOVING_WALLS("walls that move along themselves"),
    INFLOW("a given velocity through the boundary"),
    SLIP("slip walls"),
    OUTFLOW("outflow boundaries"),
    PRESSURE("a given boundary pressure"),
    TRACTION("a given traction");

    private final String description;

    Feature(String description) {
        this.description = description;
    }

    @Override
    public String toString() {
        return description;
    }
}
