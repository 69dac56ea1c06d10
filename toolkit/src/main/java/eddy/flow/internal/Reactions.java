package eddy.flow.internal;

import static eddy.expr.Formulas.formula;
import static eddy.expr.Formulas.identity;

import eddy.core.Vector;
import eddy.expr.Formula;
import eddy.fem.Dirichlet;
import eddy.fem.Space;
import eddy.flow.Condition;
import eddy.flow.Flow;
import eddy.linalg.Vectors;
import eddy.mesh.Faces;
import eddy.mesh.Mesh;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Forces and heat flows from what is left of the equations at the unknowns that are given, which is more exact than
 * a gradient at the wall.
 */
final class Reactions {
    private final Flow flow;
    private final Space space;
    /** The part that is the temperature, or -1. */
    private final int heat;

    private final Map<String, Optional<double[][]>> bodies = new ConcurrentHashMap<>();

    Reactions(Flow flow, Space space) {
        this.flow = flow;
        this.space = space;
        heat = flow.scalars().contains("temperature")
                ? MixedSystem.FIRST_SCALAR + flow.scalars().indexOf("temperature")
                : -1;
    }

    /** The force on a body that touches no other boundary. */
    Optional<Vector> force(String name, double[] reactions) {
        return bodies.computeIfAbsent(name, this::unitVelocities)
                .map(units -> Vector.of(Arrays.stream(units)
                        .mapToDouble(unit -> -Vectors.dot(unit, reactions))
                        .toArray()));
    }

    /** The residual of a wall's unknowns, if it has a given temperature and touches no other such wall. */
    OptionalDouble heatFlow(String name, double[] reactions) {
        if (heat < 0 || flow.isOpen(name) || !space.mesh().boundaryNames().contains(name))
            return OptionalDouble.empty();
        Map<Condition, int[]> walls =
                new LinkedHashMap<>(flow.scalar("temperature").conditions().on(space.mesh()));
        walls.keySet().removeIf(c -> c.kind() != Condition.Kind.VALUE);
        if (walls.keySet().stream().noneMatch(c -> c.name().equals(name))
                || touches(name, walls.values().stream().flatMapToInt(Arrays::stream))) return OptionalDouble.empty();
        return OptionalDouble.of(Vectors.dot(unit(space.trial(heat), formula(1), name), reactions));
    }

    private Optional<double[][]> unitVelocities(String name) {
        Mesh mesh = space.mesh();
        if (!mesh.boundaryNames().contains(name)
                || flow.isAxisymmetric()
                || !flow.medium().solidCells().isEmpty()) return Optional.empty();
        boolean given = flow.conditions().on(mesh).keySet().stream()
                .anyMatch(c -> c.kind() == Condition.Kind.VALUE && c.name().equals(name));
        IntStream walls = flow.conditions().on(mesh).values().stream().flatMapToInt(Arrays::stream);
        if (touches(name, walls) || !given) return Optional.empty();
        return Optional.of(IntStream.range(0, mesh.dimension())
                .mapToObj(d -> unit(space.trial(0), identity(mesh.dimension()).component(d), name))
                .toArray(double[][]::new));
    }

    /** Whether a boundary shares a vertex with any of these faces that is not its own. */
    private boolean touches(String name, IntStream others) {
        Faces all = space.mesh().faces();
        int[] faces = space.mesh().boundary(name);
        Set<Integer> own = Arrays.stream(faces)
                .flatMap(f -> Arrays.stream(all.vertices(f)))
                .boxed()
                .collect(Collectors.toSet());
        return others.filter(f -> Arrays.binarySearch(faces, f) < 0)
                .flatMap(f -> Arrays.stream(all.vertices(f)))
                .anyMatch(own::contains);
    }

    /** The unknowns that give a part a unit value on a boundary. */
    private double[] unit(Formula trial, Formula value, String name) {
        double[] unit = new double[space.size()];
        Dirichlet.on(space).with(trial, space.mesh().boundary(name), value).impose(unit, 0);
        return unit;
    }
}
