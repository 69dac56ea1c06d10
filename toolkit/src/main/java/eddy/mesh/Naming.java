package eddy.mesh;

import eddy.core.EddyException;
import eddy.core.Vector;
import eddy.core.internal.Text;
import eddy.mesh.Mesh.Twins;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Looks up, gives and takes away the names of a mesh's boundaries and regions. */
final class Naming {
    private Naming() {}

    static int[] sides(Mesh mesh, String name) {
        int[] found = mesh.sides.get(name);
        if (found != null) return found;
        String advice = "";
        if (!mesh.periods().isEmpty()) advice = " Periodic sides are not boundaries.";
        else if (mesh.sides.isEmpty())
            advice = " Give it physical groups in Gmsh, or name a part: mesh.named(\"inlet\", \"x < 1e-9\").";
        throw new EddyException("The mesh has no boundary \"" + name + "\". Its boundaries are: "
                + Text.names(mesh.sides.keySet()) + "." + advice);
    }

    static Mesh region(Mesh mesh, String name, int[] cells) {
        if (name.isBlank()) throw new EddyException("A region needs a name that is not empty.");
        if (cells.length == 0)
            throw new EddyException("No cell meets the condition for the region \"" + name
                    + "\". It is tested at the cells' centroids, which lie between " + mesh.lower() + " and "
                    + mesh.upper() + ".");
        Map<String, int[]> all = new LinkedHashMap<>(mesh.regions);
        all.put(name, cells);
        return new Mesh(mesh.cells, mesh.sides, all, mesh.twins, mesh.hanging);
    }

    static Mesh boundary(Mesh mesh, String name, Predicate<Vector> test) {
        Faces faces = mesh.faces();
        Set<Integer> chosen = Arrays.stream(faces.boundary())
                .filter(f -> test.test(faces.centre(f)))
                .mapToObj(faces::side)
                .collect(Collectors.toCollection(TreeSet::new));
        if (chosen.isEmpty())
            throw new EddyException("No boundary face meets the condition for \"" + name
                    + "\". It is tested at the faces' centres; allow for round-off, as in x < 1e-9.");
        Map<String, int[]> names = without(mesh, chosen);
        names.merge(
                name,
                chosen.stream().mapToInt(s -> s).toArray(),
                (a, b) -> IntStream.concat(Arrays.stream(a), Arrays.stream(b)).toArray());
        return new Mesh(mesh.cells, names, mesh.regions, mesh.twins, mesh.hanging);
    }

    static Mesh joined(Mesh mesh, String from, String to) {
        if (from.equals(to)) throw new EddyException("A boundary cannot be periodic with itself: \"" + from + "\".");
        List<Twins> pairs = Stream.concat(
                        mesh.twins.stream().filter(Twins::joined),
                        Stream.of(new Twins(sides(mesh, from), sides(mesh, to), true)))
                .toList();
        Map<String, int[]> names = new LinkedHashMap<>(mesh.sides);
        names.keySet().removeAll(Set.of(from, to));
        return new Mesh(mesh.cells, names, mesh.regions, pairs);
    }

    static Mesh linksJoined(Mesh mesh) {
        if (mesh.twins.isEmpty())
            throw new EddyException(
                    "The mesh has no periodic links. Name the boundaries to join: periodic(\"left\", \"right\").");
        Set<Integer> joined = mesh.twins.stream()
                .flatMapToInt(t -> IntStream.concat(Arrays.stream(t.from()), Arrays.stream(t.to())))
                .boxed()
                .collect(Collectors.toSet());
        return new Mesh(
                mesh.cells,
                without(mesh, joined),
                mesh.regions,
                mesh.twins.stream().map(t -> new Twins(t.from(), t.to(), true)).toList());
    }

    private static Map<String, int[]> without(Mesh mesh, Set<Integer> taken) {
        Map<String, int[]> names = new LinkedHashMap<>();
        mesh.sides.forEach((name, group) -> names.put(
                name, Arrays.stream(group).filter(s -> !taken.contains(s)).toArray()));
        names.values().removeIf(group -> group.length == 0);
        return names;
    }
}
