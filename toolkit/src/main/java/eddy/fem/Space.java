package eddy.fem;

import eddy.core.EddyException;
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
 * Finite element functions on a mesh: scalar, vector, or a mixed space of such parts. Unknowns are numbered component by
 * component, and within one by vertices, edges, faces, then cells.
 */
public final class Space {
    private final List<DofMap> maps;
    private final int[] offsets;
    private final boolean isVector;
    /** Empty unless the space is mixed. */
    private final List<Space> parts;

    private Space(List<DofMap> maps, boolean isVector, List<Space> parts) {
        this.maps = maps;
        this.isVector = isVector;
        this.parts = parts;
        offsets = new int[maps.size() + 1];
        for (int c = 0; c < maps.size(); c++) offsets[c + 1] = Math.addExact(offsets[c], maps.get(c).size);
    }

    /** The scalar space of an element. */
    public static Space of(Mesh mesh, Element element) {
        return new Space(
                List.of(Require.heap("A space on " + mesh.cellCount() + " cells", () -> new DofMap(mesh, element))),
                false,
                List.of());
    }

    /** Continuous piecewise polynomials. */
    public static Space lagrange(Mesh mesh, int degree) {
        return of(mesh, Element.lagrange(degree));
    }

    /** Discontinuous piecewise polynomials. With degree 0, unknown c is the value in cell c. */
    public static Space discontinuous(Mesh mesh, int degree) {
        return of(mesh, Element.discontinuous(degree));
    }

    /** The product of scalar and vector spaces, such as a velocity's and a pressure's. */
    public static Space mixed(Space... parts) {
        Require.atLeast("number of parts", parts.length, 2);
        for (Space part : parts) {
            part.single("A part of a mixed space");
            if (!part.mesh().equals(parts[0].mesh()))
                throw new EddyException(
                        "The parts of a mixed space live on different meshes. Make the mesh once, and all spaces from it.");
        }
        return new Space(Arrays.stream(parts).flatMap(p -> p.maps.stream()).toList(), false, List.of(parts));
    }

    /** The vectors with a component from this scalar space for each dimension of the mesh. */
    public Space vector() {
        if (maps.size() > 1 || isVector)
            throw new EddyException("Only a scalar space makes a vector space, not " + this + ".");
        return new Space(Collections.nCopies(mesh().dimension(), maps.get(0)), true, List.of());
    }

    /** This scalar space, free to jump across some faces, and where cells touch in no face. */
    @Internal
    public Space cutAlong(BitSet faces) {
        return new Space(List.of(Cut.of(maps.get(0), faces)), false, List.of());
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
        return new Space(List.of(maps.get(component)), false, List.of());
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
                .flatMap(c -> Arrays.stream(map(c).dofs, map(c).start[cell], map(c).start[cell + 1])
                        .map(i -> offsets[c] + i))
                .toArray();
    }

    /** For each of a cell's {@link #unknowns}, -1 if the cell's basis function is the negative of the global one, else 1. */
    public double[] signs(int cell) {
        return maps.stream()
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
                isVector ? 1 : 0, maps.size(), c -> Node.of(new Value(owner, maps.get(c), offset + offsets[c])));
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
        return field(Interpolation.of(this, checked(function), time)).atTime(time);
    }

    /** The field that is nearest to a function in the L2 norm. */
    public Field project(Expression function) {
        return Equation.of(Formulas.inner(trial(), test()), Formulas.inner(checked(function), test()))
                .solve();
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
                ? element(0) + (isVector ? " vector" : "")
                : parts.stream().map(Space::describe).collect(Collectors.joining(" x "));
    }
}
