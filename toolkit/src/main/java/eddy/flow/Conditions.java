package eddy.flow;

import eddy.core.EddyException;
import eddy.core.internal.Text;
import eddy.expr.Formulas;
import eddy.mesh.Mesh;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The boundary conditions of one unknown. */
public final class Conditions {
    static final Conditions NONE = new Conditions(List.of());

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
     * Each condition that holds somewhere on a mesh of the geometry, with its faces. Zero values come last, so that a wall
     * at rest has the last word in a corner.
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
        strongestLast.stream()
                .filter(found::containsKey)
                .sorted(Comparator.comparing(c -> c.value().isZero()))
                .forEach(c -> ordered.put(c, found.get(c)));
        return ordered;
    }

    /** The condition on each of these faces of a mesh of the geometry; a zero flux where there is none. */
    public Condition[] at(Mesh mesh, int[] faces) {
        Map<Integer, Condition> ofFace = new HashMap<>();
        on(mesh).forEach((c, own) -> Arrays.stream(own).forEach(f -> ofFace.put(f, c)));
        Condition none = new Condition("", Condition.Kind.FLUX, Formulas.formula(0));
        return Arrays.stream(faces).mapToObj(f -> ofFace.getOrDefault(f, none)).toArray(Condition[]::new);
    }

    void sign(Signature signature, String of) {
        signature.add(of + "boundary conditions", list.size());
        for (Condition c : list) {
            signature.add(of + "boundary conditions", (c.name() + c.kind().name()).hashCode() % 1009);
            signature.add(of + "boundary values", c.value());
        }
    }

    boolean dependOnTime() {
        return list.stream().anyMatch(c -> c.value().dependsOnTime());
    }

    /** Refuses a part of the boundary that has no condition. */
    void checkComplete(Mesh mesh, String choices) {
        BitSet open = new BitSet();
        for (int f : mesh.boundary()) open.set(f);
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
