package eddy.flow;

import eddy.core.EddyException;
import eddy.core.Vector;
import eddy.expr.Formula;
import eddy.expr.Formulas;
import eddy.expr.internal.Node;
import eddy.expr.internal.Op;
import eddy.fem.Space;
import eddy.mesh.Domain;
import eddy.mesh.Mesh;
import eddy.mesh.Shape;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Where a problem lives: a domain that each method fills in its own way, or a given mesh. */
public final class Geometry {
    private static final int SAMPLES = 24;

    private final @Nullable Domain domain;
    private @Nullable Mesh mesh;
    private final Map<String, Formula> indicators = new ConcurrentHashMap<>();

    Geometry(Domain domain) {
        this.domain = domain;
    }

    Geometry(Mesh mesh) {
        domain = null;
        this.mesh = mesh;
    }

    Geometry refined() {
        if (domain != null)
            throw new EddyException(
                    "The problem is stated on a domain, and has no mesh to refine. Raise its run's resolution(...).");
        return new Geometry(sample().refined());
    }

    /** Whether a mesh was given. */
    public boolean isMesh() {
        return domain == null;
    }

    /** The domain, for a method that does not handle {@link Feature#MESH}. */
    public Domain domain() {
        if (domain == null) throw new EddyException("The problem is stated on a mesh, and has no rectangular domain.");
        return domain;
    }

    /**
     * The given mesh, or one of the domain with so many cells across its shortest side, of the first shape that fits.
     * Around bodies it has triangles.
     */
    public Mesh mesh(int resolution, Shape... shapes) {
        if (domain == null) return sample();
        if (!domain.bodies().isEmpty()) return domain.mesh(Shape.TRIANGLE, resolution);
        return domain.mesh(
                Arrays.stream(shapes)
                        .filter(s -> s.dimension() == dimension())
                        .findFirst()
                        .orElse(Shape.of(dimension(), 1 << dimension())),
                resolution);
    }

    /** The given mesh, or a coarse one of the domain on which to examine the data. */
    public synchronized Mesh sample() {
        if (mesh == null && !domain().bodies().isEmpty()) mesh = fittedSample(SAMPLES);
        if (mesh == null) {
            Domain box = domain();
            mesh = box.mesh(
                    Shape.of(dimension(), 1 << dimension()),
                    Arrays.stream(box.counts(dimension() == 3 ? SAMPLES / 3 : SAMPLES))
                            .map(n -> Math.min(n, 4 * SAMPLES))
                            .toArray());
        }
        return mesh;
    }

    /** Refines until each body shows. */
    private Mesh fittedSample(int resolution) {
        try {
            return domain().triangles(resolution);
        } catch (EddyException tooCoarse) {
            if (resolution >= 8 * SAMPLES) throw tooCoarse;
            return fittedSample(2 * resolution);
        }
    }

    /** 1 in the cells of a region and 0 elsewhere. It refuses a region that the mesh lacks. */
    Formula indicator(String region) {
        if (!isMesh())
            throw new EddyException("A domain has no region \"" + region
                    + "\". State the problem on a mesh, and name the region with mesh.withRegion(name, test).");
        return indicators.computeIfAbsent(region, name -> {
            double[] inside = new double[sample().cellCount()];
            for (int cell : sample().region(name)) inside[cell] = 1;
            return Space.discontinuous(sample(), 0).field(inside).formula();
        });
    }

    /**
     * A formula with others in its place in some regions; where these overlap, the later holds. A scalar beside a
     * tensor is that multiple of the identity.
     */
    Formula byRegion(Formula elsewhere, Map<String, Formula> regions) {
        Formula whole = elsewhere;
        for (var entry : regions.entrySet()) {
            Formula inside = entry.getValue().rank() < whole.rank()
                    ? Formulas.identity(dimension()).times(entry.getValue())
                    : entry.getValue();
            Formula outside = whole.rank() < inside.rank()
                    ? Formulas.identity(dimension()).times(whole)
                    : whole;
            Node test = Node.of(Op.LESS, Node.of(0.5), indicator(entry.getKey()).node(0));
            whole = Formula.of(
                    inside.rank(), inside.size(), i -> Node.of(Op.IF, test, inside.node(i), outside.node(i)));
        }
        return whole;
    }

    /** The longest side of the box around it. */
    double extent() {
        Vector size = sample().upper().minus(sample().lower());
        return Math.max(size.x(), Math.max(size.y(), size.z()));
    }

    /** Visits the centres of the sample's cells. */
    void forEachSample(Consumer<Vector> visit) {
        double[] c = sample().cellCentres();
        for (int i = 0; i < c.length; i += 3)
            // Beside a body the sample may reach beyond the mesh of a field.
            if (domain == null || domain.distanceToBodies(c[i], c[i + 1]) > length() / SAMPLES / 2)
                visit.accept(new Vector(c[i], c[i + 1], c[i + 2]));
    }

    /** The largest length of a formula's value at the centres of the sample's cells, at t = 0. */
    double largest(Formula f) {
        return largest(f, 0);
    }

    /** The same at a time. */
    double largest(Formula f, double time) {
        if (f.isZero()) return 0;
        Formula size = Formulas.magnitude(f);
        double[] largest = {0};
        forEachSample(p -> largest[0] = Math.max(largest[0], size.value(0, p.x(), p.y(), p.z(), time)));
        return largest[0];
    }

    /** 1, 2 or 3. */
    public int dimension() {
        return domain != null ? domain.dimension() : sample().dimension();
    }

    /** The shortest side of the box around it. */
    public double length() {
        Vector size = domain != null
                ? domain.upper().minus(domain.lower())
                : sample().upper().minus(sample().lower());
        return IntStream.range(0, dimension()).mapToDouble(size::get).min().orElseThrow();
    }

    /** The names of its boundaries, without those of lines and surfaces inside. */
    public List<String> boundaryNames() {
        return sample().boundaryNames().stream()
                .filter(name -> Arrays.stream(sample().boundary(name)).anyMatch(sample().faces()::isBoundary))
                .toList();
    }

    /** The cells across the shortest side if the user names none. */
    int defaultResolution() {
        if (domain != null) return dimension() == 3 ? 8 : 32;
        return (int) Math.max(
                1, Math.round(length() / Math.pow(sample().measure() / sample().cellCount(), 1.0 / dimension())));
    }

    Set<Feature> features() {
        Set<Feature> features =
                EnumSet.of(List.of(Feature.ONE_DIMENSION, Feature.TWO_DIMENSIONS, Feature.THREE_DIMENSIONS)
                        .get(dimension() - 1));
        if (isMesh()) features.add(Feature.MESH);
        else if (!domain().bodies().isEmpty()) features.add(Feature.BODIES);
        if (sample().hasHangingNodes()) features.add(Feature.HANGING_NODES);
        if (!sample().periods().isEmpty()) features.add(Feature.PERIODIC);
        return features;
    }

    @Override
    public String toString() {
        return domain != null ? domain.toString() : "a " + mesh;
    }
}
