package eddy.methods.lowmach;

import eddy.flow.Feature;
import eddy.flow.Flow;
import eddy.flow.FlowMethod;
import eddy.flow.FlowSolution;
import eddy.flow.Settings;
import eddy.flow.Simulation;
import eddy.flow.kit.Features;
import eddy.mesh.Mesh;
import eddy.mesh.Shape;
import eddy.volumes.Limiter;
import eddy.volumes.internal.FaceValues;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Face means of the velocity with a pressure, a density and scalars in each cell (Ansanay-Alex, 2009): Crouzeix and
 * Raviart's element on simplices, and Rannacher and Turek's on quadrilaterals and hexahedra. Convection is centred,
 * on a diamond around each face, and creates no kinetic energy. A step is a semi-implicit prediction and one
 * projection, and is stable at any length.
 *
 * <p>Curved cells count as straight. The solution has the field "density" if that varies.
 */
public final class LowMach implements FlowMethod {
    private static final Settings.Key<Boolean> SIMPLICES =
            Settings.Key.of("simplices", false).inName();
    private static final Settings.Key<FaceValues.Kind> SCALARS =
            Settings.Key.of("scheme of the scalars", FaceValues.Kind.CENTRE).inName();

    private final Settings settings;
    private final boolean simplices;
    private final FaceValues.Kind kind;

    private LowMach(Settings settings) {
        this.settings = settings;
        simplices = settings.get(SIMPLICES);
        kind = settings.get(SCALARS);
    }

    private <T> LowMach with(Settings.Key<T> key, T value) {
        return new LowMach(settings.with(key, value));
    }

    /** With rectangles or bricks in a domain, and multislope MUSCL for the scalars. */
    public static LowMach standard() {
        return new LowMach(Settings.NONE);
    }

    /** With triangles or tetrahedra in a domain. */
    public LowMach simplices() {
        return with(SIMPLICES, true);
    }

    /** With implicit upwinding for the scalars. */
    public LowMach upwind() {
        return with(SCALARS, FaceValues.Kind.UPWIND);
    }

    /** With the classical MUSCL scheme and van Leer's limiter for the scalars, on rectangles or bricks. */
    public LowMach structured() {
        return with(SCALARS, FaceValues.Kind.STRUCTURED);
    }

    @Override
    public String name() {
        return "LowMach" + (simplices ? "Simplices" : "")
                + (kind == FaceValues.Kind.UPWIND ? "Upwind" : kind == FaceValues.Kind.STRUCTURED ? "Structured" : "");
    }

    @Override
    public Settings settings() {
        return settings;
    }

    @Override
    public Set<Feature> features() {
        return Features.union(
                Features.UNSTEADY_FLOW,
                Features.ANY_SHAPE,
                Features.OPENINGS,
                Features.HEAT,
                Features.ANY_DIFFUSIVITY,
                Set.of(
                        Feature.THREE_DIMENSIONS,
                        Feature.AXISYMMETRY,
                        Feature.STOKES,
                        Feature.NO_VISCOSITY,
                        Feature.SLIP,
                        Feature.TRACTION,
                        Feature.OPEN_BOUNDARY,
                        Feature.VARIABLE_DENSITY,
                        Feature.NO_DIFFUSION));
    }

    @Override
    public Optional<String> objection(Flow flow) {
        if (flow.scalars().stream()
                .anyMatch(name -> flow.scalar(name).diffusivity().dependsOnTime()))
            return Optional.of("it needs diffusivities that do not hold t");
        if (!flow.geometry().isMesh() && !flow.isAxisymmetric()) return Optional.empty();
        Mesh mesh = mesh(flow, 24);
        if (mesh.shapes().contains(Shape.PRISM)) return Optional.of("it has no element for prisms");
        boolean upright = !flow.isAxisymmetric()
                || (mesh.shapes().equals(Set.of(Shape.QUADRILATERAL))
                        && IntStream.range(0, mesh.faces().count())
                                .mapToObj(mesh.faces()::areaVector)
                                .allMatch(a -> Math.abs(a.x() * a.y()) <= 1e-9 * a.dot(a)));
        return upright ? Optional.empty() : Optional.of("it needs rectangles along the axes for an axisymmetric flow");
    }

    /** That of the time steps; a steady velocity converges with order 2. */
    @Override
    public double order() {
        return 1;
    }

    private Mesh mesh(Flow flow, int resolution) {
        Mesh mesh = simplices
                ? flow.geometry().mesh(resolution, Shape.TRIANGLE, Shape.TETRAHEDRON)
                : flow.geometry().mesh(resolution);
        return mesh.straight();
    }

    @Override
    public Simulation<FlowSolution> start(Flow flow, int resolution) {
        requireSolvable(flow);
        Limiter limiter = kind == FaceValues.Kind.STRUCTURED ? Limiter.VAN_LEER : Limiter.MINMOD;
        return new Correction(flow, new Diamonds(mesh(flow, resolution), flow.isAxisymmetric()), kind, limiter);
    }

    @Override
    public String toString() {
        return settings.describe(name());
    }
}
