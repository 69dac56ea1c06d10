package eddy.flow;

/**
 * Something that a problem may have. A method lists those that it handles, and so refuses any that are added later.
 */
public enum Feature {
    ONE_DIMENSION("one dimension"),
    TWO_DIMENSIONS("two dimensions"),
    THREE_DIMENSIONS("three dimensions"),
    AXISYMMETRY("symmetry about an axis"),
    MESH("a given mesh"),
    HANGING_NODES("hanging nodes"),
    BODIES("bodies in the domain"),
    PERIODIC("periodic directions"),
    INITIAL_DATA("initial data"),
    ADVECTION("advection"),
    VARIABLE_VELOCITY("a carrying velocity that varies"),
    CONSERVATIVE_FORM("the conservative form"),
    DIFFUSION("diffusion"),
    NO_DIFFUSION("zero diffusivity"),
    VARIABLE_DIFFUSIVITY("a diffusivity that varies"),
    TENSOR_DIFFUSIVITY("a tensor diffusivity"),
    SOURCE("a source"),
    BOUNDARY_VALUE("a given boundary value"),
    BOUNDARY_FLUX("a given boundary flux"),
    FREE_BOUNDARY("boundaries without a condition"),
    BODY_FORCE("a body force"),
    STOKES("Stokes flow"),
    NO_VISCOSITY("zero viscosity"),
    NO_SLIP("no-slip walls"),
    MOVING_WALLS("walls that move along themselves"),
    INFLOW("a given velocity through the boundary"),
    SLIP("slip walls"),
    OUTFLOW("outflow boundaries"),
    PRESSURE("a given boundary pressure"),
    TRACTION("a given traction"),
    SCALARS("a temperature or species that the flow carries"),
    BUOYANCY("buoyancy"),
    VARIABLE_DENSITY("a density that varies"),
    OPEN_BOUNDARY("open boundaries"),
    NON_NEWTONIAN("a viscosity that depends on the shear rate"),
    TURBULENCE("the k-epsilon model"),
    WALL_FUNCTIONS("wall functions"),
    WALL_DAMPING("the damping of turbulence at walls"),
    STRESS_WITHOUT_TRANSPOSE("a turbulent stress without its transposed part"),
    INTERIOR_WALLS("walls or other conditions inside the mesh"),
    SEPARATE_FLOWS("several disconnected flows, one of them enclosed"),
    SOLIDS("solid regions"),
    POROUS_REGIONS("porous regions"),
    HEAT_CAPACITY("a heat capacity other than 1"),
    BOUNDARY_TRANSFER("transfer to the surroundings through a boundary"),
    MEAN_VELOCITY("a given mean velocity"),
    COUPLED_SOURCES("sources or forces that depend on the solution"),
    VARIABLE_VISCOSITY("a viscosity that is a formula");

    private final String description;

    Feature(String description) {
        this.description = description;
    }

    @Override
    public String toString() {
        return description;
    }
}
