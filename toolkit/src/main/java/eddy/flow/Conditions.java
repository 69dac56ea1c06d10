package eddy.flow;

import static eddy.fem.Forms.onBoundary;

import eddy.core.EddyException;
import eddy.core.internal.Internal;
import eddy.core.internal.Text;
import eddy.expr.Formula;
import eddy.expr.Formulas;
import eddy.fem.Dirichlet;
import eddy.mesh.Mesh;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The boundary conditions of one unknown. */
public final class Conditions {
    static final Conditions NONE = new Conditions(List.of());

    static final Term<Conditions> TERM =
            new Term<>("boundary values", null, (name, conditions, geometry) -> conditions.data(name, geometry));

    private final List<Condition> list;

    private Conditions(List<Condition> list) {
        this.list = list;
    }

    /** With a condition in place of an earlier one of that name. */
    Conditions with(Geometry geometry, Condition condition) {
        if (!condition.name().isEmpty()) geometry.sample().boundary(condition.name());
        return new Conditions(Stream.concat(
                        list.stream().filter(c -> !c.name().equals(condition.name())), Stream.of(condition))
                .toList());
    }

    /** With another value for each condition. */
    Conditions mapped(Function<Condition, Formula> value) {
        return new Conditions(list.stream()
                .map(c -> new Condition(c.name(), c.kind(), value.apply(c)))
                .toList());
    }

    /** As they were given, the latest last. */
    List<Condition> list() {
        return list;
    }

    private List<Datum> data(String name, Geometry geometry) {
        List<Datum> data = new ArrayList<>();
        on(geometry.sample()).forEach((c, faces) -> {
            boolean level = c.value().rank() == 0 && c.kind() != Condition.Kind.FLUX;
            String where = c.name().isEmpty() ? name : name + " on \"" + c.name() + '"';
            data.add(new Datum(where, c.value(), level ? Datum.Role.LEVEL : Datum.Role.AMOUNT, faces, new double[] {
                c.kind().ordinal(), data.size()
            }));
        });
        return data;
    }

    /** Whether a named boundary has a condition. */
    public boolean covers(String name) {
        return list.stream().anyMatch(c -> c.name().equals(name) || c.name().isEmpty());
    }

    /** The condition on a named boundary. */
    public Condition on(String name) {
        return list.stream()
                .filter(c -> c.name().equals(name) || c.name().isEmpty())
                .max(Comparator.comparingInt(c -> c.name().length()))
                .orElseThrow(() -> new EddyException("The boundary \"" + name + "\" has no condition."));
    }

    /**
     * Orders conditions by their claim to a corner in which they meet, the strongest last. A given value beats a flux,
     * a named condition beats the one for the rest of the boundary, and a later one an earlier. Above all stands a wall
     * at rest, and for a scalar its lowest constant value, which does not depend on the scalar's zero.
     */
    @Internal
    public Comparator<Condition> precedence() {
        double lowest = list.stream()
                .filter(Conditions::isConstantScalar)
                .mapToDouble(c -> c.value().at())
                .min()
                .orElse(0);
        return Comparator.<Condition, Boolean>comparing(c -> c.kind() == Condition.Kind.VALUE)
                .thenComparing(c -> isConstantScalar(c)
                        ? c.value().at() == lowest
                        : c.value().isZero())
                .thenComparing(c -> !c.name().isEmpty())
                .thenComparing(list::indexOf);
    }

    private static boolean isConstantScalar(Condition c) {
        return c.kind() == Condition.Kind.VALUE
                && c.value().rank() == 0
                && c.value().isConstant();
    }

    /**
     * Each condition that holds somewhere on a mesh of the geometry, with its faces. Where two meet in a corner, the
     * later takes precedence: for a flow that is a wall at rest.
     */
    public Map<Condition, int[]> on(Mesh mesh) {
        Map<Condition, int[]> found = new LinkedHashMap<>();
        BitSet taken = new BitSet();
        List<Condition> strongestLast = list.stream()
                .sorted(Comparator.comparing(c -> !c.name().isEmpty()))
                .toList();
        for (int i = strongestLast.size() - 1; i >= 0; i--) {
            Condition c = strongestLast.get(i);
            int[] faces = Arrays.stream(c.name().isEmpty() ? mesh.boundary() : mesh.boundary(c.name()))
                    .filter(f -> !taken.get(f))
                    .toArray();
            for (int f : faces) taken.set(f);
            if (faces.length > 0) found.put(c, faces);
        }
        Map<Condition, int[]> ordered = new LinkedHashMap<>();
        found.keySet().stream().sorted(precedence()).forEach(c -> ordered.put(c, found.get(c)));
        return ordered;
    }

    /** The condition on each of these faces of a mesh of the geometry; a zero flux where there is none. */
    public Condition[] at(Mesh mesh, int[] faces) {
        Map<Integer, Condition> ofFace = new HashMap<>();
        on(mesh).forEach((c, own) -> Arrays.stream(own).forEach(f -> ofFace.put(f, c)));
        Condition none = new Condition("", Condition.Kind.FLUX, Formulas.formula(0));
        return Arrays.stream(faces).mapToObj(f -> ofFace.getOrDefault(f, none)).toArray(Condition[]::new);
    }

    /** Whether any part of a mesh of the geometry has a condition of this kind. */
    @Internal
    public boolean have(Condition.Kind kind, Mesh mesh) {
        return on(mesh).keySet().stream().anyMatch(c -> c.kind() == kind);
    }

    /** The given values, for a scalar or a vector of a space, added to others. */
    @Internal
    public Dirichlet values(Dirichlet others, Mesh mesh, Formula trial) {
        Dirichlet all = others;
        for (var entry : on(mesh).entrySet())
            if (entry.getKey().kind() == Condition.Kind.VALUE)
                all = all.with(trial, entry.getValue(), entry.getKey().value());
        return all;
    }

    /** An integrand on the faces of a condition. The one without a name holds wherever no other does. */
    @Internal
    public Formula onFacesOf(Condition condition, Mesh mesh, Formula integrand) {
        if (!condition.name().isEmpty()) return onBoundary(integrand, condition.name());
        String[] others = on(mesh).entrySet().stream()
                .filter(entry -> Arrays.stream(entry.getValue()).anyMatch(mesh.faces()::isBoundary))
                .map(entry -> entry.getKey().name())
                .filter(name -> !name.isEmpty())
                .toArray(String[]::new);
        return others.length == 0
                ? onBoundary(integrand)
                : onBoundary(integrand).minus(onBoundary(integrand, others));
    }

    /** Refuses a face of the boundary that needs a condition and has none. */
    void checkComplete(Mesh mesh, IntPredicate needed, String choices) {
        BitSet open = new BitSet();
        for (int f : mesh.boundary()) open.set(f, needed.test(f));
        on(mesh).values().forEach(faces -> Arrays.stream(faces).forEach(open::clear));
        if (open.isEmpty()) return;
        List<String> names = mesh.boundaryNames().stream()
                .filter(n -> Arrays.stream(mesh.boundary(n)).anyMatch(open::get))
                .toList();
        throw new EddyException(
                names.isEmpty()
                        ? "The boundary at " + mesh.faces().centre(open.nextSetBit(0))
                                + " has no name and no condition. Name it with mesh.named(...), or give a value for the whole boundary."
                        : "The boundary " + Text.names(names) + " has no condition. Give it one with " + choices + ".");
    }

    @Override
    public String toString() {
        return list.stream()
                .map(c -> (c.name().isEmpty() ? "boundary" : c.name()) + ": "
                        + c.kind().name().toLowerCase(Locale.ROOT)
                        + (c.kind() == Condition.Kind.SLIP ? "" : " " + c.value()))
                .collect(Collectors.joining(", "));
    }
}
