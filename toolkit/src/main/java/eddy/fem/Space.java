package eddy.fem;

import eddy.core.EddyException;
import eddy.core.internal.Indices;
import eddy.core.internal.Internal;
import eddy.core.internal.Require;
import eddy.expr.Expression;
import eddy.expr.Formula;
import eddy.expr.Formulas;
import eddy.expr.internal.Node;
import eddy.fem.Leaves.Argument;
import eddy.fem.Leaves.Role;
import eddy.fem.Leaves.Value;
import eddy.mesh.Mesh;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Finite element functions on a mesh: scalar, vector, or a mixed space of such parts. Unknowns are numbered
 * component by component, and within one by vertices, edges, faces, then cells. The components of a vector element,
 * such as Raviart and Thomas's, share their unknowns.
 */
public final class Space {
    private final List<DofMap> maps;
    private final int[] offsets;
    private final boolean isVector;
    /** Empty unless the space is mixed. */
    private final List<Space> parts;

    /** For each component, which one of its element's it is. */
    private final int[] axes;

    private Space(List<DofMap> maps, int[] axes, boolean isVector, List<Space> parts) {
        this.axes = axes;
        this.maps = maps;
        this.isVector = isVector;
        this.parts = parts;
        offsets = new int[maps.size() + 1];
        for (int c = 0; c < maps.size(); c++)
            offsets[c + 1] =
                    Math.addExact(offsets[c], c + 1 < maps.size() && !hasOwnUnknowns(c + 1) ? 0 : maps.get(c).size);
    }

    /** Whether a component does not share the unknowns of the one before. */
    boolean hasOwnUnknowns(int component) {
        return component == 0 || axes[component] == 0;
    }

    /** The code of a component's value; see {@link Basis}. */
    int code(int component) {
        return Basis.CODES * axes[component];
    }

    /** The space of an element. */
    public static Space of(Mesh mesh, Element element) {
        DofMap map = Require.heap("A space on " + mesh.cellCount() + " cells", () -> new DofMap(mesh, element));
        int components = map.isVector() ? mesh.dimension() : 1;
        return new Space(Collections.nCopies(components, map), Indices.upTo(components), map.isVector(), List.of());
    }

    /** Continuous piecewise polynomials. */
    public static Space lagrange(Mesh mesh, int degree) {
        return of(mesh, Element.lagrange(degree));
    }

    /** Discontinuous piecewise polynomials. With degree 0, unknown c is the value in cell c. */
    public static Space discontinuous(Mesh mesh, int degree) {
        return of(mesh, Element.discontinuous(degree));
    }

    /**
     * Vectors with a continuous normal component. Their divergences are those of {@code discontinuous(mesh, degree)}.
     */
    public static Space raviartThomas(Mesh mesh, int degree) {
        return of(mesh, Element.raviartThomas(degree));
    }

    /**
     * All vectors of this degree with a continuous normal component. Their divergences are those of {@code
     * discontinuous(mesh, degree - 1)}.
     */
    public static Space bdm(Mesh mesh, int degree) {
        return of(mesh, Element.bdm(degree));
    }

    /** One number for the whole mesh. As a part of a mixed space it is the multiplier of a global constraint. */
    public static Space constant(Mesh mesh) {
        return of(mesh, Element.CONSTANT);
    }

    /** The product of scalar and vector spaces, such as a velocity's and a pressure's. */
    public static Space mixed(Space... parts) {
        Require.atLeast("number of parts", parts.length, 2);
        for (Space part : parts) {
            part.single("A part of a mixed space").whole();
            if (!part.mesh().equals(parts[0].mesh()))
                throw new EddyException(
                        "The parts of a mixed space live on different meshes. Make the mesh once, and all spaces from it.");
        }
        return new Space(
                Arrays.stream(parts).flatMap(p -> p.maps.stream()).toList(),
                Arrays.stream(parts).flatMapToInt(p -> Arrays.stream(p.axes)).toArray(),
                false,
                List.of(parts));
    }

    /** The vectors with a component from this scalar space for each dimension of the mesh. */
    public Space vector() {
        if (maps.size() > 1 || isVector)
            throw new EddyException("Only a scalar space makes a vector space, not " + this + ".");
        return new Space(
                Collections.nCopies(mesh().dimension(), whole().map(0)), new int[mesh().dimension()], true, List.of());
    }

    /** The same elements on another mesh. */
    public Space on(Mesh other) {
        if (!parts.isEmpty())
            return mixed(parts.stream().map(part -> part.on(other)).toArray(Space[]::new));
        Space space = of(other, whole().element(0));
        return isVector && !space.isVector ? space.vector() : space;
    }

    /** This space, unless it is one component of a vector element, which can only be evaluated. */
    Space whole() {
        if (parts.isEmpty() && !isVector && map(0).isVector())
            throw new EddyException(
                    "One component of " + element(0)
                            + " has no unknowns of its own. Use the whole vector, or a scalar space such as Space.discontinuous.");
        return this;
    }

    /** This scalar space, free to jump across some faces, and where cells touch in no face. */
    @Internal
    public Space cutAlong(BitSet faces) {
        return new Space(List.of(Cut.of(maps.get(0), faces)), new int[1], false, List.of());
    }

    /** The mesh. */
    public Mesh mesh() {
        return maps.get(0).mesh;
    }

    /** The number of unknowns. */
    public int size() {
        return offsets[maps.size()];
    }

    /** The number of scalar components of all parts. */
    public int componentCount() {
        return maps.size();
    }

    /** The first unknown of a scalar component. */
    public int offset(int component) {
        return offsets[component];
    }

    /** The element of a scalar component. */
    public Element element(int component) {
        return maps.get(component).element;
    }

    /** The scalar space of a component. */
    public Space component(int component) {
        return new Space(List.of(maps.get(component)), new int[] {axes[component]}, false, List.of());
    }

    /** The number of parts; 1 unless the space is mixed. */
    public int partCount() {
        return Math.max(1, parts.size());
    }

    /** A part of a mixed space, as a space of its own. */
    public Space part(int index) {
        if (index < 0 || index >= partCount())
            throw new EddyException("There is no part " + index + " in " + this + "; parts count from 0.");
        return parts.isEmpty() ? this : parts.get(index);
    }

    /** The unknowns of a cell, component by component, each in the order of {@link Element#basis}. */
    public int[] unknowns(int cell) {
        return IntStream.range(0, maps.size())
                .filter(this::hasOwnUnknowns)
                .flatMap(c -> Arrays.stream(map(c).dofs, map(c).start[cell], map(c).start[cell + 1])
                        .map(i -> offsets[c] + i))
                .toArray();
    }

    /**
     * For each of a cell's {@link #unknowns}, -1 if the cell's basis function is the negative of the global one, else
     * 1.
     */
    public double[] signs(int cell) {
        return IntStream.range(0, maps.size())
                .filter(this::hasOwnUnknowns)
                .mapToObj(maps::get)
                .flatMapToDouble(map ->
                        IntStream.range(map.start[cell], map.start[cell + 1]).mapToDouble(map::sign))
                .toArray();
    }

    DofMap map(int component) {
        return maps.get(component);
    }

    boolean isVector() {
        return isVector;
    }

    int firstComponent(int part) {
        part(part);
        return parts.stream().limit(part).mapToInt(Space::componentCount).sum();
    }

    /** The component that a scalar trial function is. */
    int componentOf(Expression unknown) {
        for (int c = 0; c < maps.size(); c++)
            if (new Value(new Argument(this, Role.TRIAL), maps.get(c), offsets[c])
                    .equals(unknown.formula()
                            .scalar("An unknown with zero mean")
                            .symbol())) return c;
        throw new EddyException("zeroMean takes a trial function, not " + unknown + ".");
    }

    Space single(String role) {
        if (!parts.isEmpty())
            throw new EddyException(
                    role
                            + " needs one scalar or vector, but the space is mixed. Choose a part: trial(0), test(1), part(0).");
        return this;
    }

    /** The unknown function of a scalar or vector space. */
    public Formula trial() {
        return single("trial()").trial(0);
    }

    /** The test function of a scalar or vector space. */
    public Formula test() {
        return single("test()").test(0);
    }

    /** The unknown function of one part. */
    public Formula trial(int part) {
        return part(part).formula(new Argument(this, Role.TRIAL), offsets[firstComponent(part)]);
    }

    /** The test function of one part. */
    public Formula test(int part) {
        return part(part).formula(new Argument(this, Role.TEST), offsets[firstComponent(part)]);
    }

    Formula formula(Leaves.Owner owner, int offset) {
        return Formula.of(
                isVector ? 1 : 0,
                maps.size(),
                c -> Node.of(new Value(owner, maps.get(c), offset + offsets[c], code(c), 0, false)));
    }

    /** The field with these unknowns. It keeps the array, so later changes to it show in the field and its forms. */
    public Field field(double[] unknowns) {
        if (unknowns.length != size())
            throw new EddyException(
                    "The array has " + unknowns.length + " entries, but the space " + size() + " unknowns.");
        return new Field(this, unknowns, 0, 0, false);
    }

    /** A new field of zeros. */
    public Field zero() {
        return field(new double[size()]);
    }

    /** The field that agrees with a function in all functionals; where that jumps, with the mean of its values. */
    public Field interpolate(Expression function) {
        return interpolate(function, 0);
    }

    /** The same at a time, which the field remembers. */
    public Field interpolate(Expression function, double time) {
        return field(Interpolation.of(whole(), checked(function), time)).atTime(time);
    }

    /** The field that is nearest to a function in the L2 norm. */
    public Field project(Expression function) {
        return Equation.of(Formulas.inner(trial(), test()), Formulas.inner(checked(function), test()))
                .solve();
    }

    /**
     * The projection of a field from another mesh of the same domain, with the same integral. Between straight cells it
     * is integrated exactly, over their intersections, so that a discontinuous space keeps the integral over each of
     * its cells.
     */
    public Field projectKeepingIntegral(Field field) {
        return Transfer.conserved(field, this);
    }

    Formula checked(Expression function) {
        Formula f = function.formula();
        if (single("This").isVector && f.rank() == 0 && (f.isZero() || maps.size() == 1)) return Formulas.vector(f);
        return f.ofRank(isVector ? 1 : 0, "A function for a " + (isVector ? "vector" : "scalar") + " space");
    }

    @Override
    public String toString() {
        return describe() + " space with " + size() + " unknowns on " + mesh().cellCount() + " cells";
    }

    private String describe() {
        return parts.isEmpty()
                ? element(0) + (isVector && !map(0).isVector() ? " vector" : "")
                : parts.stream().map(Space::describe).collect(Collectors.joining(" x "));
    }
}
